//! Splits a job's time, step by step. Each tick from its release to its completion goes to exactly one share.

use super::Scene;
use super::queues::Queues;
use super::share::{Asset, Cause, Shares};
use crate::Result;
use crate::model::{Operation, Placement, Time};

impl Scene<'_> {
    /// Splits the part of `span` that lies before the end of `operation`.
    pub(super) fn split_step(
        &self,
        queues: &Queues,
        operation: Operation<'_>,
        (mut from, until): (Time, Time),
        shares: &mut Shares,
    ) -> Result<()> {
        let placement = self.placement(operation.id());
        let machine = Asset::Machine(placement.machine);
        let start = placement.start.min(until);
        let arrival = self.arrivals[operation.id().index()];
        for (cause, end) in [(Cause::Lag, arrival.handed_on), (arrival.cause, arrival.ready)] {
            let end = end.min(start);
            shares.add(cause, machine, (from, end), end - from)?;
            from = from.max(end);
        }
        let past = (from, start.min(self.instance.now()));
        let ticks = self.calendars.sift(placement.machine, &[], past, shares)?;
        shares.add(Cause::Past, machine, past, ticks)?;
        from = from.max(past.1);
        let index = queues.turn_of[operation.id().index()];
        if let Some(turn) = queues.turns.get(index).filter(|_| from < start) {
            self.split_queue(queues, index, from, shares)?;
            self.split_gap(turn, from.max(turn.free), shares)?;
            let last_in_load = self.instance.operation(turn.operation).map(|member| member.job().id());
            shares
                .list
                .iter_mut()
                .filter(|share| share.cause == Cause::Load)
                .for_each(|load| load.other = last_in_load);
        }
        shares.list.iter_mut().filter(|share| share.cause == Cause::Part).for_each(|wait| wait.other = arrival.part);
        self.split_work(operation, placement, (from.max(start), placement.end.min(until)), shares)
    }

    /// Splits the time from `from` until the machine is free for the turn at `index`. While the work ahead stands
    /// still for a resource, the whole queue waits for that resource.
    fn split_queue(&self, queues: &Queues, index: usize, from: Time, shares: &mut Shares) -> Result<()> {
        let own = &queues.turns[index];
        let span = (from, own.free);
        let mut ticks = self.calendars.sift(own.machine, &[], span, shares)?;
        let next = queues.turns.partition_point(|turn| (turn.machine, turn.start) <= (own.machine, from));
        let has_queue = !self.instance.plant().is_unlimited(own.machine);
        if has_queue && next < index && ticks > 0 && self.instance.needs_resources() {
            ticks -= queues.add_stalls(own.machine, next + 1..index, shares)?;
            // The job may arrive in the middle of the first gap.
            let turn = &queues.turns[next];
            let mut first = Shares { operation: turn.operation, list: alloc::vec::Vec::new() };
            self.split_gap(turn, from.max(turn.free), &mut first)?;
            for stall in first.list.iter().filter(|share| matches!(share.asset, Asset::Resource(_))) {
                shares.add(stall.cause, stall.asset, (stall.start, stall.end), stall.ticks)?;
                ticks -= stall.ticks;
            }
        }
        shares.add(Cause::Machine, Asset::Machine(own.machine), span, ticks)
    }

    fn split_work(
        &self,
        operation: Operation<'_>,
        placement: Placement,
        span: (Time, Time),
        shares: &mut Shares,
    ) -> Result<()> {
        let machine = placement.machine;
        let team = self.plan.resources(operation.id());
        // Work with a told end may have gone on in closed hours, and then the calendars say nothing of it.
        let is_off_calendar = operation.fixed().is_some_and(|fixed| fixed.end.is_some())
            && self.calendars.open(machine, team, (placement.start, placement.end))? < self.duration(placement);
        let ticks = if is_off_calendar { span.1 - span.0 } else { self.calendars.sift(machine, team, span, shares)? };
        shares.add(Cause::Work, Asset::Machine(machine), span, ticks)
    }
}
