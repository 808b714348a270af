//! When an operation's job is there for it, and what it has waited for until then.

use super::Scene;
use super::share::{Asset, Cause};
use crate::model::{JobId, Operation, OperationId, Placement, Time};

#[derive(Clone, Copy)]
pub(super) struct Arrival {
    /// When the step before lets it start.
    pub handed_on: Time,
    /// When its material and its parts are there as well.
    pub ready: Time,
    /// What comes last, if `ready` is the later.
    pub cause: Cause,
    pub part: Option<JobId>,
    /// The operation whose end decides `ready`.
    pub source: Option<OperationId>,
}

impl Scene<'_> {
    pub(super) fn arrival(&self, operation: Operation<'_>) -> Arrival {
        let job = operation.job();
        let before = operation.step().checked_sub(1).and_then(|step| job.operation(step));
        let handed_on = before.map_or(job.release(), |before| self.handed_on(before, operation));
        let source = before.map(Operation::id);
        let mut arrival = Arrival { handed_on, ready: handed_on, cause: Cause::Lag, part: None, source };
        if let Some(ready) = operation.release().filter(|&release| release > arrival.ready) {
            arrival = Arrival { ready, cause: Cause::Material, source: None, ..arrival };
        }
        for last in operation.after().iter().filter_map(|&part| self.instance.job(part)?.operations().next_back()) {
            let ready = self.placement(last.id()).end + last.lag();
            if ready > arrival.ready {
                let part = Some(last.job().id());
                arrival = Arrival { handed_on, ready, cause: Cause::Part, part, source: Some(last.id()) };
            }
        }
        arrival
    }

    /// With transfer lots, `next` may start once the first is there, and late enough not to run dry.
    fn handed_on(&self, before: Operation<'_>, next: Operation<'_>) -> Time {
        let placed = self.placement(before.id());
        let last_lot = placed.end + before.lag();
        let lots = before.lots();
        if lots == 1 {
            return last_lot;
        }
        let lot = |placement: Placement| (self.duration(placement) + lots - 1) / lots;
        let hours = self.calendars.joint(placed.machine, self.plan.resources(before.id()));
        let first_lot = hours.finish(placed.start, lot(placed)).ok().flatten().unwrap_or(placed.end) + before.lag();
        let following = self.placement(next.id());
        let head_start = self.duration(following) - lot(following);
        let fed = self.calendars.of(Asset::Machine(following.machine)).latest_start(last_lot, head_start);
        first_lot.max(fed.unwrap_or(first_lot)).min(last_lot)
    }
}
