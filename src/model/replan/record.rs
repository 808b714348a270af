//! Writes the state of the shop floor into an instance: its fixed work, and what each machine is set up for.

use alloc::vec::Vec;

use super::floor::{Floor, State, Work};
use super::resources::SetupHold;
use crate::model::{Fixed, InstanceBuilder, Machine, Placement, Time};
use crate::{Result, fallible};

/// The fewest lots that let fixed work overlap. Between two fixed steps they mean nothing else.
const OVERLAPPING_LOTS: i64 = 2;

impl<'a> Floor<'a> {
    pub fn record(&self, builder: &mut InstanceBuilder) -> Result<()> {
        let plant = self.instance.plant();
        for together in
            self.work.chunk_by(|left, right| (left.at.machine, left.at.start) == (right.at.machine, right.at.start))
        {
            let duration =
                |work: &Work<'a>| plant.duration_on(work.at.operation, work.at.machine).unwrap_or(work.duration);
            let longest = together.iter().filter(|work| work.is_fixed()).map(duration).max();
            let load_length = plant.batch(together[0].at.machine).and(longest);
            for work in together {
                let length = load_length.filter(|_| duration(work) > 0).unwrap_or(duration(work));
                self.record_work(builder, work, length)?;
            }
        }
        for facts in &mut builder.plant.machines {
            facts.ready = facts.ready.filter(|&ready| ready > self.now);
        }
        let mut holds = Vec::new();
        for queue in self.work.chunk_by(|left, right| left.at.machine == right.at.machine) {
            if let Some(machine) = self.instance.machine(queue[0].at.machine) {
                self.record_family(builder, machine, queue, &mut holds)?;
            }
        }
        if self.instance.needs_resources() { self.record_setters(builder, &mut holds) } else { Ok(()) }
    }

    /// Without an end, `work` would be worked for `length`.
    fn record_work(&self, builder: &mut InstanceBuilder, work: &Work<'a>, length: Time) -> Result<()> {
        let Placement { operation, machine, start, end } = work.at;
        if !work.is_fixed() {
            builder.plant.unfix(operation);
            return Ok(());
        }
        if self.instance.plant().duration_on(operation, machine).is_none() {
            builder.plant.add_duration(operation, machine, work.duration)?;
        }
        // Work that is still running gets no end if it needs none, so that it follows later changes to the calendar.
        let needs_end = end <= self.now
            || work.operation.fixed().is_some_and(|fixed| fixed.end == Some(end))
            || self.hours(work).finish(start, length)? != Some(end);
        builder.set_fixed(operation, Fixed::new(machine, start, needs_end.then_some(end)))?;
        builder.set_fixed_resources(operation, work.resources)?;
        if work.overlaps_next { builder.set_lots(operation, OVERLAPPING_LOTS) } else { Ok(()) }
    }

    /// Says what a machine is set up for, unless its fixed work tells that.
    fn record_family(
        &self,
        builder: &mut InstanceBuilder,
        machine: Machine<'a>,
        queue: &[Work<'a>],
        holds: &mut Vec<SetupHold>,
    ) -> Result<()> {
        let (past, coming) = queue.split_at(queue.iter().rposition(Work::is_fixed).map_or(0, |last| last + 1));
        let mut telling = past.iter().rev().filter(|work| work.is_fixed() && work.operation.family().is_some());
        let (last, before) = (telling.next(), telling.next());
        let evident = last.and_then(|last| last.operation.family());
        // Work whose times are unknown may be listed after the work that is running.
        let timeless_inside = |work: &&Work<'a>| {
            work.is_timeless() && past.iter().any(|other| other.is_fixed() && other.at.end > work.at.end)
        };
        let latest = last.into_iter().chain(before).chain(telling).find(|work| !timeless_inside(work));
        let is_newer = latest.is_some_and(|latest| latest.operation.fixed().is_none());
        let worked = latest.and_then(|latest| latest.operation.family());
        let mut family = if is_newer { worked } else { machine.initial_family().or(worked) };

        if let Some(next) = coming.first().filter(|next| next.state == State::Spoilt) {
            family = next.operation.family().or(family);
        } else if let Some(next) = coming.first().filter(|next| !next.is_reported || next.at.start >= self.now) {
            let free = past.iter().filter(|work| work.is_fixed()).map(|work| work.at.end).max().max(machine.ready());
            let ticks = self.checker.setup(machine.id(), family, next.operation.family());
            if let Some((end, coming_family)) =
                self.begun_setup(machine, next, ticks, free, holds)?.zip(next.operation.family())
            {
                if end > self.now {
                    builder.set_ready(machine.id(), end.max(machine.ready().unwrap_or(end)))?;
                }
                return self.record_fresh_setup(builder, machine, coming_family);
            }
        }
        // Fixed operations that tie in time do not tell which came last.
        let tied = last
            .zip(before)
            .is_some_and(|(last, before)| last.at.end == before.at.start || last.at.start == before.at.start);
        builder.plant.machines[machine.id().index()].initial_family = None;
        family
            .filter(|_| tied || family != evident)
            .map_or(Ok(()), |name| builder.set_initial_family(machine.id(), name))
    }

    /// When the setup of `ticks` before `next` ends, if it has begun. What it still holds is added to `holds`.
    fn begun_setup(
        &self,
        machine: Machine<'a>,
        next: &Work<'a>,
        ticks: Time,
        free: Option<Time>,
        holds: &mut Vec<SetupHold>,
    ) -> Result<Option<Time>> {
        let operation = next.at.operation;
        let placed = self.plan.setup(operation).filter(|&(start, _)| free.is_none_or(|free| free <= start));
        let Some((start, _)) = placed else {
            return Ok(self.setup_under_way(next, ticks, free).filter(|_| machine.setup_needs().len() == 0));
        };
        let resources = self.plan.setup_resources(operation);
        let hours = self.checker.joint_hours(machine.id(), resources);
        if start >= self.now || hours.open(start, self.now, ticks)? == 0 {
            return Ok(None);
        }
        let end = hours.finish(start, ticks)?;
        if let Some(until) = end.filter(|&end| end > self.now) {
            for (need, &resource) in machine.setup_needs().zip(resources) {
                if need.from().contains(&resource) {
                    fallible::push(holds, SetupHold { resource, amount: need.amount(), until })?;
                }
            }
        }
        Ok(end)
    }

    /// For a setup that the plan does not place: when the `ticks` before `next` end, if they must have begun by now.
    /// The machine is `free` for them.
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
