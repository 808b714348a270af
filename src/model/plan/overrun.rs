//! A job's share of a plan's overrun, found without the checker and without memory.

use super::Plan;
use crate::model::{Job, JobId, Operation, Placement, Time};

impl Plan {
    /// What a job's free operations add to the overrun: the ticks by which they miss deadlines or wait too long, and
    /// one for each that follows a family that it is not to follow.
    ///
    /// It allocates nothing, so each operation on a machine with forbidden changeovers costs a pass over the plan.
    /// [`CheckedSchedule::breaches`](crate::CheckedSchedule::breaches) finds those of all jobs at once.
    pub fn overrun(&self, job: JobId) -> Time {
        let operations = self.instance.job(job).into_iter().flat_map(Job::operations);
        let free = operations.filter(|operation| operation.fixed().is_none());
        let placed = free.filter_map(|operation| Some((operation, self.placement(operation.id())?)));
        let amounts = placed.flat_map(|(operation, at)| {
            [operation.overrun(at.end), self.excess_wait(at).unwrap_or(0), self.follows_forbidden(operation, at).into()]
        });
        amounts.fold(0, Time::saturating_add)
    }

    fn excess_wait(&self, at: Placement) -> Option<Time> {
        let plant = self.instance.plant();
        let before = plant.step_before(at.operation)?;
        let allowed = plant.max_wait(before)? + plant.operations[before.index()].lag;
        Some(at.start.saturating_sub(self.placement(before)?.end).saturating_sub(allowed).max(0))
    }

    fn follows_forbidden(&self, operation: Operation<'_>, at: Placement) -> bool {
        let plant = self.instance.plant();
        let forbidden = if self.instance.machine(at.machine).is_some() { plant.forbidden(at.machine) } else { &[] };
        let Some(family) = plant.family(operation.id()).filter(|&to| forbidden.iter().any(|pair| pair.1 == to)) else {
            return false;
        };
        let is_free = |other: &Placement| plant.fixed(other.operation).is_none();
        let turn = |other: &Placement| (is_free(other), other.start, other.end, self.position(other.operation));
        let initial = plant.machines[at.machine.index()].initial_family;
        let telling = self.placements.iter().filter(|other| {
            other.machine == at.machine
                && turn(other) < turn(&at)
                && plant.family(other.operation).is_some()
                && (is_free(other) || initial.is_none())
        });
        let last = telling.max_by_key(|other| turn(other));
        let shares_load = |last: &Placement| {
            plant.batch(at.machine).is_some() && is_free(last) && last.start == at.start && last.start < last.end
        };
        let present = last.map_or(initial, |last| plant.family(last.operation));
        !last.is_some_and(shares_load) && present.is_some_and(|from| forbidden.contains(&(from, family)))
    }
}
