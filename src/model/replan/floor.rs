//! Which of a schedule's work has begun, and which of that stands.

use alloc::vec::Vec;

use crate::error::ensure;
use crate::model::check::{Checker, Named, positions};
use crate::model::{Fixed, Instance, Operation, Placement, Shop, Time, Transfer};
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
    pub state: State,
    /// Whether the facts put it elsewhere than the plan does.
    moved: bool,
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
    pub checker: Checker<'a>,
    pub now: Time,
    /// Machine by machine, in the order of their turns.
    pub work: Vec<Work<'a>>,
    /// Where each operation is in `work`.
    indexes: Vec<Option<usize>>,
}

impl<'a> Floor<'a> {
    pub fn new(instance: &'a Instance, schedule: &[Placement], now: Time) -> Result<Self> {
        let mut indexes = positions(instance, schedule)?;
        let work = fallible::with_capacity(indexes.len())?;
        let mut floor = Self { instance, checker: Checker::new(instance)?, now, work, indexes: Vec::new() };
        for (operation, position) in instance.operations().zip(&mut indexes) {
            let planned = position.map(|position| schedule[position]);
            let work = match (operation.fixed(), planned) {
                (Some(fixed), _) => Some(floor.told(operation, fixed, planned)),
                (None, Some(planned)) => floor.planned(operation, planned)?,
                (None, None) => None,
            };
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
        floor.free_within_jobs()?;
        // Freeing only ever adds to what is free, so this ends.
        while floor.free_on_machines()? {
            floor.free_within_jobs()?;
        }
        Ok(floor)
    }

    /// Whether downtime has taken ticks that the plan counted on.
    fn is_hit(&self, Placement { machine, start, end, .. }: Placement, duration: Time) -> bool {
        let hours = self.checker.hours(machine);
        hours.open(start, end) < duration.min(hours.on_shift(start, end))
    }

    fn told(&self, operation: Operation<'a>, fixed: Fixed, planned: Option<Placement>) -> Work<'a> {
        let Fixed { machine, start, end } = fixed;
        let duration = self.instance.plant().duration_on(operation.id(), machine).unwrap_or(0);
        let ends = end.or_else(|| self.checker.hours(machine).finish(start, duration)).unwrap_or(start);
        let at = Placement::new(operation.id(), machine, start, ends);
        // Work that an earlier replanning left running can still be spoilt.
        let running = planned.filter(|plan| (plan.machine, plan.start) == (machine, start) && end.is_none());
        let spoilt = !operation.is_pausable()
            && running.is_some_and(|plan| plan.end > self.instance.now() && self.is_hit(plan, duration));
        let state = if spoilt { State::Spoilt } else { State::Told };
        Work { operation, at, duration, state, moved: planned != Some(at), position: 0 }
    }

    /// `None` if its machine can no longer do it.
    fn planned(&self, operation: Operation<'a>, planned: Placement) -> Result<Option<Work<'a>>> {
        let Placement { machine, start, end, .. } = planned;
        let Some(duration) = self.instance.plant().duration_on(operation.id(), machine) else {
            ensure!(
                start >= self.now || end > self.now,
                InvalidSchedule,
                "{}: it was done on a machine that the instance no longer has for it; keep that machine, and give \
                 it downtime",
                Named(operation)
            );
            return Ok(None);
        };
        let (hours, hit) = (self.checker.hours(machine), self.is_hit(planned, duration));
        let ends = if hit || end > self.now { hours.finish(start, duration) } else { Some(end) };
        let unreleased = operation.step() == 0 && start < operation.job().release();
        let state = match ends {
            _ if start >= self.now || unreleased || (duration > 0 && hours.down_since(start).is_some()) => {
                State::Waiting
            }
            Some(_) if operation.is_pausable() || !hit => State::Begun,
            _ => State::Spoilt,
        };
        let at = Placement { end: ends.filter(|_| state == State::Begun).unwrap_or(end), ..planned };
        Ok(Some(Work { operation, at, duration, state, moved: at != planned, position: 0 }))
    }

    fn find(&self, operation: Operation<'a>) -> Option<Work<'a>> {
        self.indexes[operation.id().index()].map(|index| self.work[index])
    }

    /// Frees the steps that their job cannot have reached.
    fn free_within_jobs(&mut self) -> Result<()> {
        for job in self.instance.jobs() {
            for (before, operation) in job.operations().zip(job.operations().skip(1)) {
                let Some(index) = self.indexes[operation.id().index()] else { continue };
                let work = self.work[index];
                let reached = match self.find(before).filter(Work::is_fixed) {
                    _ if matches!(work.state, State::Told | State::Waiting) => continue,
                    Some(earlier) if work.at.start < earlier.at.end => work.excuse_overlap(&earlier).map(|()| false)?,
                    Some(earlier) => !earlier.moved || work.at.start >= earlier.at.end + before.lag(),
                    None => false,
                };
                if !reached {
                    self.work[index].state = State::Waiting;
                }
            }
        }
        Ok(())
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
