//! Moves an instance on in time, fixing the work that a schedule has begun.
//!
//! The schedule is the plan and the instance holds the facts, which may be newer. Where they disagree, the facts
//! decide what can have happened.

use alloc::vec::Vec;

use super::check::{Checker, Named, positions};

use super::{Fixed, Instance, InstanceBuilder, Machine, Operation, Placement, Shop, Time, Transfer};
use crate::error::ensure;
use crate::{Result, fallible};

impl Instance {
    /// The instance at `now`, with all work fixed that `schedule` starts before then. Ids stay the same.
    ///
    /// If the schedule is valid here, it is valid there too: a machine that must be in the middle of a setup is
    /// given the new family, and is ready when the setup ends.
    ///
    /// The instance may have changed since the schedule was made. Operations that the schedule lacks stay free.
    /// Work that is hit by new downtime ends later, or is freed to be done again if it may not pause; whatever
    /// could then not have started is freed as well.
    ///
    /// ```
    /// use shopfront::{Fixed, InstanceBuilder, Placement};
    ///
    /// let mut builder = InstanceBuilder::new();
    /// let (saw, job) = (builder.add_machine("Saw")?, builder.add_job("frame")?);
    /// let sawing = builder.add_operation(job, &[(saw, 20)])?;
    ///
    /// let later = builder.finish()?.replan(&[Placement::new(sawing, saw, 0, 20)], 30)?;
    /// assert_eq!(later.operation(sawing).unwrap().fixed(), Some(Fixed::new(saw, 0, Some(20))));
    /// # Ok::<(), shopfront::Error>(())
    /// ```
    pub fn replan(&self, schedule: &[Placement], now: Time) -> Result<Instance> {
        let mut builder = self.to_builder()?;
        builder.set_now(now)?;
        ensure!(now >= self.now(), InvalidInstance, "now ({now}) is before the instance's now ({})", self.now());
        let mut floor = Floor::new(self, schedule, now)?;
        floor.free_within_jobs()?;
        while floor.free_on_machines()? && floor.free_within_jobs()? {}
        floor.record(&mut builder)?;
        builder.finish()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// The instance has it fixed already.
    Told,
    Begun,
    /// It began, was broken off, and must be done again.
    Spoilt,
    Waiting,
}

/// An operation that has a place in the schedule or is fixed.
#[derive(Clone, Copy)]
struct Work<'a> {
    operation: Operation<'a>,
    /// With the end that the facts give it.
    at: Placement,
    duration: Time,
    state: State,
    /// Whether the facts put it elsewhere than the plan does.
    moved: bool,
    /// Its place in the schedule's list, which settles ties.
    position: usize,
}

impl Work<'_> {
    fn is_fixed(&self) -> bool {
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
struct Floor<'a> {
    instance: &'a Instance,
    checker: Checker<'a>,
    now: Time,
    /// Machine by machine, in the order of their turns.
    work: Vec<Work<'a>>,
    /// Where each operation is in `work`.
    indexes: Vec<Option<usize>>,
}

impl<'a> Floor<'a> {
    fn new(instance: &'a Instance, schedule: &[Placement], now: Time) -> Result<Self> {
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
        floor.work.sort_unstable_by_key(|&Work { at, state, position, .. }| {
            (at.machine, at.start, at.end, state != State::Told, position, at.operation)
        });
        for (index, work) in floor.work.iter().enumerate() {
            indexes[work.at.operation.index()] = Some(index);
        }
        Ok(Self { indexes, ..floor })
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

    /// Frees the steps that their job cannot have reached. Says whether the machines need another look.
    fn free_within_jobs(&mut self) -> Result<bool> {
        let mut changed = false;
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
                    (self.work[index].state, changed) = (State::Waiting, true);
                }
            }
        }
        // Under blocking, a step that is freed on one machine holds up another.
        Ok(changed || self.instance.transfer() == Transfer::Blocking)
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

    fn record(&self, builder: &mut InstanceBuilder) -> Result<()> {
        for &Work { at, state, .. } in &self.work {
            match state {
                // Work that is still running gets no end, so that it follows later changes to the calendar.
                State::Begun => {
                    let end = Some(at.end).filter(|&end| end <= self.now);
                    builder.set_fixed(at.operation, Fixed::new(at.machine, at.start, end))?;
                }
                State::Spoilt | State::Waiting => builder.plant.operations[at.operation.index()].fixed = None,
                State::Told => {}
            }
        }
        for facts in &mut builder.plant.machines {
            facts.ready = facts.ready.filter(|&ready| ready > self.now);
        }
        for queue in self.work.chunk_by(|left, right| left.at.machine == right.at.machine) {
            if let Some(machine) = self.instance.machine(queue[0].at.machine) {
                self.record_family(builder, machine, queue)?;
            }
        }
        Ok(())
    }

    /// Says what a machine is set up for, unless its fixed work tells that.
    fn record_family(&self, builder: &mut InstanceBuilder, machine: Machine<'a>, queue: &[Work<'a>]) -> Result<()> {
        let (past, coming) = queue.split_at(queue.iter().rposition(Work::is_fixed).map_or(0, |last| last + 1));
        let mut telling = past.iter().rev().filter(|work| work.is_fixed() && work.operation.family().is_some());
        let (last, before) = (telling.next(), telling.next());
        let evident = last.and_then(|last| last.operation.family());
        let is_newer = last.is_some_and(|last| last.state == State::Begun);
        let mut family = if is_newer { evident } else { machine.initial_family().or(evident) };

        if let Some(next) = coming.first().filter(|next| next.state == State::Spoilt) {
            family = next.operation.family().or(family);
        } else if let Some(next) = coming.first() {
            let free = past.last().map(|last| last.at.end).max(machine.ready());
            let ticks = self.checker.setup(machine.id(), family, next.operation.family());
            if let Some((end, coming_family)) = self.setup_under_way(next, ticks, free).zip(next.operation.family()) {
                if end > self.now {
                    builder.set_ready(machine.id(), end.max(machine.ready().unwrap_or(end)))?;
                }
                return self.record_fresh_setup(builder, machine, coming_family);
            }
        }
        // Fixed operations that tie in time do not tell which came last.
        let tied = last.zip(before).is_some_and(|(last, before)| last.at.end == before.at.start);
        builder.plant.machines[machine.id().index()].initial_family = None;
        family
            .filter(|_| tied || family != evident)
            .map_or(Ok(()), |name| builder.set_initial_family(machine.id(), name))
    }

    /// When the setup of `ticks` before `next` ends, if the plan needs it begun by now. The machine is `free` for it.
    fn setup_under_way(&self, next: &Work<'a>, ticks: Time, free: Option<Time>) -> Option<Time> {
        let (hours, start) = (self.checker.hours(next.at.machine), next.at.start);
        // Downtime over a planned start is newer than the plan, which counted on those ticks.
        let down = hours.down_since(start).filter(|_| next.duration > 0).unwrap_or(start);
        let cut = down.min(self.now);
        let planned_after = hours.open(cut, down) + hours.on_shift(down, start);
        let done = (ticks - planned_after).min(free.map_or(ticks, |free| hours.open(free.min(cut), cut)));
        hours.finish(cut, ticks - done).filter(|_| done > 0)
    }

    /// Leaves a machine just set up for `family`. If it needs a setup even between two operations of that family,
    /// this state is a family of its own, which differs only in needing none for the first.
    fn record_fresh_setup(&self, builder: &mut InstanceBuilder, machine: Machine<'a>, family: &'a str) -> Result<()> {
        const MARK: &str = " (set up)";
        let id = machine.id();
        if self.checker.setup(id, Some(family), Some(family)) == 0 {
            return builder.set_initial_family(id, family);
        }
        let mut fresh = fallible::string(family)?;
        // The name may be left from an earlier replanning, but it must not be that of any work.
        while fresh == family || self.is_worked_on(&fresh) {
            fresh.try_reserve(MARK.len())?;
            fresh.push_str(MARK);
        }
        builder.set_initial_family(id, &fresh)?;
        let facts = &mut builder.plant.machines[id.index()];
        let label = facts.initial_family;
        facts.setups.retain(|setup| Some(setup.from) != label);
        let mut row = machine.setups().filter(|&(from, to, _)| from == family && to != family);
        row.try_for_each(|(_, to, ticks)| builder.set_setup(id, &fresh, to, ticks))
    }

    fn is_worked_on(&self, family: &str) -> bool {
        self.instance.plant().families.find(family).is_some()
            && self.instance.operations().any(|operation| operation.family() == Some(family))
    }
}
