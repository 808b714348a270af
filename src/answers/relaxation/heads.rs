//! Times a job alone in the plant: under the calendars, after its parts, and behind nothing but fixed and frozen work.

use super::{Mode, Relaxation, lot};
use crate::model::problem::{Joint, Patience};
use crate::model::{MachineId, Need, Operation, ResourceId, Time};

/// The work of placing a mode under one set of calendars.
const PLACING: usize = 12;

/// What a step leaves for the next. The lag has passed at both times.
#[derive(Clone, Copy)]
struct Handover {
    first_lot: Time,
    last_lot: Time,
    lots: i64,
}

impl Relaxation {
    /// Sets the `start`, `end` and `tail` of an open job's steps, and its completion. Returns the work that this took.
    pub(super) fn time_alone(&mut self, job: usize) -> usize {
        let instance = self.instance.clone();
        let problem = instance.problem();
        let id = problem.jobs[job].id;
        let mut handover = self.first_handover(job);
        let mut work = 0;
        for step in problem.jobs[job].tasks() {
            let Some(operation) = instance.operation(problem.tasks[step].operation) else { continue };
            let from = handover.first_lot.max(self.arrival(operation));
            let lots = self.steps[step].lots;
            let mut earliest = [Time::MAX; 3];
            for (index, mode) in self.modes(step).iter().enumerate() {
                let ready = self.changeovers(step).get(index).map_or(self.free[mode.machine as usize], |own| own.ready);
                let (start, end) = self.place(operation, mode, from.max(ready), handover, &mut work);
                let first_lot = if lots > 1 { self.finish(mode, start, lot(mode.duration, lots)) } else { end };
                earliest = [start.min(earliest[0]), first_lot.min(earliest[1]), end.min(earliest[2])];
            }
            let [start, first_lot, end] = earliest;
            let lag = self.steps[step].lag;
            handover = Handover { first_lot: first_lot + lag, last_lot: end + lag, lots };
            self.steps[step].start = start;
            self.steps[step].end = end;
            self.routes[id.index()].completion = end;
            work += operation.after().len();
        }
        for step in problem.jobs[job].tasks().skip(1).rev() {
            let next = &self.steps[step];
            let before = &self.steps[step - 1];
            self.steps[step - 1].tail = before.lag + lot(next.shortest, before.lots) + next.tail;
        }
        work
    }

    /// The job's release, or what its fixed and frozen work leaves.
    fn first_handover(&self, job: usize) -> Handover {
        let plant = self.instance.plant();
        let problem = self.problem();
        let id = problem.jobs[job].id;
        let Some(fixed) = self.routes[id.index()].last_settled else {
            let release = plant.jobs[id.index()].release - problem.origin;
            return Handover { first_lot: release, last_lot: release, lots: 1 };
        };
        let lots = plant.lots(fixed.operation);
        let shift = plant.operations[fixed.operation.index()].lag - problem.origin;
        // The calendars have forgotten the past, so the first lot is taken not to have paused.
        let duration = plant.duration_on(fixed.operation, fixed.machine).unwrap_or(0);
        let first_lot = if lots > 1 { fixed.end.min(fixed.start + lot(duration, lots)) } else { fixed.end };
        Handover { first_lot: first_lot + shift, last_lot: fixed.end + shift, lots }
    }

    /// When an operation has its material and its parts, and is past the start at which it is frozen.
    fn arrival(&self, operation: Operation<'_>) -> Time {
        let frozen = operation.planned().filter(|planned| planned.frozen).map(|planned| planned.start);
        let told = operation.release().into_iter().chain(frozen).fold(self.instance.now(), Time::max);
        let parts = operation.after().iter().filter_map(|&part| {
            let last = self.instance.job(part)?.operations().next_back()?;
            Some(self.routes[part.index()].completion + last.lag())
        });
        parts.fold(told - self.problem().origin, Time::max)
    }

    /// The earliest start and the earliest end of a mode.
    fn place(
        &self,
        operation: Operation<'_>,
        mode: &Mode,
        from: Time,
        handover: Handover,
        work: &mut usize,
    ) -> (Time, Time) {
        let machine = self.instance.machine(MachineId(mode.machine));
        let needs = machine.into_iter().flat_map(|machine| machine.needs()).chain(operation.needs());
        let (start, end) = self.place_with(needs.clone(), mode, from, operation.is_pausable(), work);
        if handover.lots == 1 {
            return (start, end);
        }
        let fed = self.finish(mode, handover.last_lot.max(start), lot(mode.duration, handover.lots));
        if fed <= end {
            return (start, end);
        }
        // It starts later rather than run dry. Pauses for a resource may stretch it instead.
        if needs.count() > 0 {
            return (start, fed);
        }
        let from = start.max(self.latest_start(mode, fed, mode.duration));
        let (start, end) = self.place_with(core::iter::empty(), mode, from, operation.is_pausable(), work);
        (start, end.max(fed))
    }

    /// Needs that leave no choice are met together, and each of the others is tried beside them on its own.
    fn place_with<'a>(
        &self,
        needs: impl Iterator<Item = Need<'a>> + Clone,
        mode: &Mode,
        mut from: Time,
        pausable: bool,
        work: &mut usize,
    ) -> (Time, Time) {
        let mut place = |joint: &Joint<'_>, from: Time| {
            *work += PLACING;
            joint.place(from, mode.duration, pausable, Patience::SHORT).unwrap_or((from, from + mode.duration))
        };
        let mut joint = Joint::default();
        if self.has_calendar(mode.machine) {
            joint.add(self.calendar(mode.machine));
        }
        let resources = match self.problem().resources() {
            _ if mode.duration == 0 => return (from, from),
            None => return place(&joint, from),
            Some(resources) => resources,
        };
        let now = self.instance.now() - self.problem().origin;
        // What is held is listed with the fixed work first, and frozen work may leave room before it.
        let available = |resource: ResourceId, amount: i64| {
            let room = resources.supplies[resource.index()].capacity - amount;
            let begun = resources.held.iter().take_while(|held| held.2.0 <= now);
            let in_the_way = begun.filter(|held| held.0 == resource && held.1 > room);
            in_the_way.map(|held| held.2.1).fold(Time::MIN, Time::max)
        };
        for need in needs.clone() {
            if let &[only] = need.from() {
                joint.add(&resources.supplies[only.index()].calendar);
                from = from.max(available(only, need.amount()));
            }
        }
        let mut earliest = place(&joint, from);
        for need in needs.filter(|need| need.from().len() > 1) {
            let large = need.from().iter().filter(|id| resources.supplies[id.index()].capacity >= need.amount());
            let spans = large.map(|&resource| {
                let mut joint = joint.clone();
                joint.add(&resources.supplies[resource.index()].calendar);
                place(&joint, from.max(available(resource, need.amount())))
            });
            let best = spans.reduce(|best, span| (best.0.min(span.0), best.1.min(span.1))).unwrap_or(earliest);
            earliest = (earliest.0.max(best.0), earliest.1.max(best.1));
        }
        earliest
    }
}
