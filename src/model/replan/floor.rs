//! Which of a schedule's work has begun, and which of that stands.

use alloc::vec::Vec;

use crate::error::ensure;
use crate::model::check::{Checker, JointHours, Named};
use crate::model::{Fixed, Instance, JobId, Operation, Placement, Plan, ResourceId, Shop, Time, Transfer};
use crate::sort::Sort;
use crate::{Result, fallible};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    /// The instance has it fixed already.
    Told,
    Begun,
    /// It began, was broken off, and must be done again.
    Spoilt,
    Waiting,
}

/// An operation that has a place in the schedule or is fixed.
#[derive(Clone, Copy)]
pub(super) struct Work<'a> {
    pub operation: Operation<'a>,
    /// With the end that the facts give it.
    pub at: Placement,
    pub duration: Time,
    /// One for each need, or none.
    pub resources: &'a [ResourceId],
    pub state: State,
    /// Whether the facts put it elsewhere than the plan does.
    pub moved: bool,
    /// Its place in the schedule's list, which settles ties.
    position: usize,
}

impl Work<'_> {
    pub fn is_fixed(&self) -> bool {
        matches!(self.state, State::Told | State::Begun)
    }

    /// Refuses an overlap with `earlier` that the schedule itself has.
    fn excuse_overlap(&self, earlier: &Self) -> Result<()> {
        let (this, that, start) = (Named(self.operation), Named(earlier.operation), self.at.start);
        ensure!(earlier.moved || self.moved, InvalidSchedule, "{this}: it starts at {start}, before {that} ends");
        Ok(())
    }
}

/// What has happened on the shop floor by `now`.
pub(super) struct Floor<'a> {
    pub instance: &'a Instance,
    pub plan: &'a Plan,
    pub checker: Checker<'a>,
    pub now: Time,
    /// Machine by machine, in the order of their turns.
    pub work: Vec<Work<'a>>,
    /// Where each operation is in `work`.
    indexes: Vec<Option<usize>>,
}

impl<'a> Floor<'a> {
    pub fn new(plan: &'a Plan, now: Time) -> Result<Self> {
        let instance = plan.instance();
        let schedule = plan.placements();
        let mut indexes = plan.positions()?;
        let work = fallible::with_capacity(indexes.len())?;
        let mut floor = Self { instance, plan, checker: Checker::new(instance)?, now, work, indexes: Vec::new() };
        for (operation, position) in instance.operations().zip(&mut indexes) {
            let planned = position.map(|position| schedule[position]);
            let work = match (operation.fixed(), planned) {
                (Some(fixed), _) => floor.told(operation, fixed, planned).map(Some),
                (None, Some(planned)) => floor.planned(operation, planned),
                (None, None) => Ok(None),
            };
            let work = work.map_err(|error| error.at(Named(operation)))?;
            floor.work.extend(work.map(|work| Work { position: position.unwrap_or(0), ..work }));
            *position = None;
        }
        floor.work.sort_once_on(|&Work { at, state, position, .. }| {
            (at.machine, at.start, at.end, state != State::Told, position, at.operation)
        });
        for (index, work) in floor.work.iter().enumerate() {
            indexes[work.at.operation.index()] = Some(index);
        }
        floor.indexes = indexes;
        let plant = instance.plant();
        let jobs = if plant.has_assemblies() {
            plant.parts_first()?
        } else {
            fallible::collect(instance.jobs().map(|job| job.id()))?
        };
        floor.free_within_jobs(&jobs)?;
        // Freeing only ever adds to what is free, so this ends.
        while floor.free_on_machines()? || floor.free_on_resources()? {
            floor.free_within_jobs(&jobs)?;
        }
        Ok(floor)
    }

    /// Whether downtime has taken ticks that the plan counted on.
    fn is_hit(hours: &JointHours<'_>, Placement { start, end, .. }: Placement, duration: Time) -> Result<bool> {
        Ok(hours.open(start, end, duration)? < hours.without_downtime().open(start, end, duration)?)
    }

    fn told(&self, operation: Operation<'a>, fixed: Fixed, planned: Option<Placement>) -> Result<Work<'a>> {
        let Fixed { machine, start, end } = fixed;
        let duration = self.instance.plant().duration_on(operation.id(), machine).unwrap_or(0);
        let resources = operation.fixed_resources();
        let hours = self.checker.joint_hours(machine, resources);
        let ends = if end.is_some() { end } else { hours.finish(start, duration)? };
        let at = Placement::new(operation.id(), machine, start, ends.unwrap_or(start));
        // Work that an earlier replanning left running can still be spoilt.
        let running = planned.filter(|plan| (plan.machine, plan.start) == (machine, start) && end.is_none());
        let at_risk = running.filter(|plan| !operation.is_pausable() && plan.end > self.instance.now());
        let spoilt = at_risk.map_or(Ok(false), |plan| Self::is_hit(&hours, plan, duration))?;
        let state = if spoilt { State::Spoilt } else { State::Told };
        Ok(Work { operation, at, duration, resources, state, moved: planned != Some(at), position: 0 })
    }

    /// `None` if its machine can no longer do it.
    fn planned(&self, operation: Operation<'a>, planned: Placement) -> Result<Option<Work<'a>>> {
        let Placement { machine, start, end, .. } = planned;
        let Some(duration) = self.instance.plant().duration_on(operation.id(), machine) else {
            ensure!(
                start >= self.now || end > self.now,
                InvalidSchedule,
                "it was done on a machine that the instance no longer has for it; keep that machine, and give it \
                 downtime"
            );
            return Ok(None);
        };
        let named = self.plan.resources(operation.id());
        let plant = self.instance.plant();
        let still_serve = plant.are_candidates(operation.id(), machine, named);
        let lost_them = !still_serve && !named.is_empty() && plant.needs_on(operation.id(), machine).next().is_some();
        let resources = if still_serve { named } else { &[] };
        let hours = self.checker.joint_hours(machine, resources);
        let hit = Self::is_hit(&hours, planned, duration)?;
        let ends = if hit || end > self.now { hours.finish(start, duration)? } else { Some(end) };
        let unreleased = (operation.step() == 0 && start < operation.job().release())
            || operation.release().is_some_and(|release| start < release);
        let state = match ends {
            _ if start >= self.now || unreleased || (duration > 0 && hours.is_down(start)) => State::Waiting,
            // Running work cannot go on with resources that no longer serve it.
            _ if end > self.now && lost_them => State::Spoilt,
            Some(_) if operation.is_pausable() || !hit => State::Begun,
            _ => State::Spoilt,
        };
        let at = Placement { end: ends.filter(|_| state == State::Begun).unwrap_or(end), ..planned };
        Ok(Some(Work { operation, at, duration, resources, state, moved: at != planned, position: 0 }))
    }

    fn find(&self, operation: Operation<'a>) -> Option<Work<'a>> {
        self.indexes[operation.id().index()].map(|index| self.work[index])
    }

    /// Frees the steps that their job cannot have reached. `jobs` has each part ahead of its assemblies.
    fn free_within_jobs(&mut self, jobs: &[JobId]) -> Result<()> {
        for job in jobs.iter().filter_map(|&job| self.instance.job(job)) {
            for operation in job.operations() {
                let Some(index) = self.indexes[operation.id().index()] else { continue };
                let work = self.work[index];
                if matches!(work.state, State::Told | State::Waiting) {
                    continue;
                }
                if !self.is_reached(&work)? || !self.has_its_parts(&work) {
                    self.work[index].state = State::Waiting;
                }
            }
        }
        Ok(())
    }

    /// Whether the step before lets `work` start when it does.
    fn is_reached(&self, work: &Work<'a>) -> Result<bool> {
        let step_before = work.operation.step().checked_sub(1);
        let Some(before) = step_before.and_then(|step| work.operation.job().operation(step)) else { return Ok(true) };
        match self.find(before).filter(Work::is_fixed) {
            Some(earlier) if work.at.start < earlier.at.end => work.excuse_overlap(&earlier).map(|()| false),
            Some(earlier) => Ok(!earlier.moved || work.at.start >= earlier.at.end + before.lag()),
            None => Ok(false),
        }
    }

    /// Whether the jobs that `work` waits for are there when it starts.
    fn has_its_parts(&self, work: &Work<'a>) -> bool {
        work.operation.after().iter().all(|&part| {
            let last = self.instance.job(part).and_then(|part| self.find(part.operations().next_back()?));
            last.is_some_and(|last| last.is_fixed() && work.at.start >= last.at.end + last.operation.lag())
        })
    }

    /// Frees the work that its machine cannot have taken up. Says whether there was any.
    fn free_on_machines(&mut self) -> Result<bool> {
        let mut changed = false;
        let (mut last, mut stalled) = (None::<usize>, false);
        for index in 0..self.work.len() {
            let work = self.work[index];
            if index > 0 && self.work[index - 1].at.machine != work.at.machine {
                (last, stalled) = (None, false);
            }
            if let Some(earlier) = last.filter(|&last| work.is_fixed() && work.at.start < self.work[last].at.end) {
                work.excuse_overlap(&self.work[earlier])?;
                // What the instance says stands against what the plan says.
                self.work[if work.state == State::Told { earlier } else { index }].state = State::Waiting;
                changed = true;
            } else if stalled && work.state == State::Begun {
                (self.work[index].state, changed) = (State::Waiting, true);
            }
            last = if self.work[index].is_fixed() { Some(index) } else { last };
            stalled |= self.stalls(&self.work[index]);
        }
        Ok(changed)
    }

    /// Whether no later work can have begun on the machine of `work`.
    fn stalls(&self, work: &Work<'a>) -> bool {
        let (job, step) = (work.operation.job(), work.operation.step());
        if work.is_fixed() {
            let next = job.operation(step + 1).and_then(|next| self.find(next));
            let stuck = next.is_some_and(|next| next.state == State::Waiting && next.at.start < self.now);
            return stuck && self.instance.transfer() == Transfer::Blocking;
        }
        // In a flow shop, no job passes one that has begun ahead of it.
        let begun = job.operation(0).and_then(|first| self.find(first)).is_some_and(|first| first.is_fixed());
        begun && self.instance.shop() == Shop::Flow
    }
}
