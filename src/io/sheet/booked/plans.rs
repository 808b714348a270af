//! A dispatch list as a plan.

use alloc::vec::Vec;

use super::{Booking, DispatchList, Report, ticks};
use crate::error::error;
use crate::model::keyword;
use crate::{Instance, MachineId, Operation, OperationId, Placement, Plan, ResourceId, Result, Time};

keyword! {
    /// What gives each machine's order in a [`DispatchList`].
    pub enum ListOrder: "order", InvalidConfig {
        /// The starts. A row without one follows the row above it.
        Start = "start",
        /// The column `Position`. A row without one follows the row above it.
        Position = "position",
        /// The rows, from top to bottom.
        Row = "row",
    }
}

impl DispatchList {
    /// The plan with the listed starts, and the ends that the rules give them. It has not been checked.
    ///
    /// A list without starts is [`timed`](Self::timed) in the order of its positions, or else of its rows.
    pub fn plan(&self, instance: &Instance) -> Result<Plan> {
        if !self.has_starts() && !self.bookings.is_empty() {
            return self.timed(instance, ListOrder::Position);
        }
        let mut plan = Plan::new(instance)?;
        let mut is_listed = crate::fallible::filled(instance.operations().len(), false)?;
        self.bookings.iter().for_each(|booking| is_listed[booking.operation.index()] = booking.start.is_some());
        for operation in instance.operations().filter(|operation| !is_listed[operation.id().index()]) {
            place_fixed(&mut plan, operation)?;
        }
        for booking in &self.bookings {
            self.book(&mut plan, booking)?;
        }
        plan.join_loads()?;
        Ok(plan)
    }

    /// The plan that was handed out, to replan from: like [`plan`](Self::plan), but with the listed ends, since
    /// durations and calendars may have changed since. An end that a moved start has left too near is not taken.
    pub fn handed_out(&self, instance: &Instance) -> Result<Plan> {
        let ruled = self.plan(instance)?;
        let mut plan = Plan::new(instance)?;
        let mut ends = crate::fallible::filled(instance.operations().len(), None)?;
        for booking in &self.bookings {
            let duration = instance.plant().duration_on(booking.operation, booking.machine);
            let shortest = duration.filter(|_| !booking.was_fixed).unwrap_or(0);
            ends[booking.operation.index()] = booking.end.map(|end| (ticks(instance, end), shortest));
        }
        for &placement in ruled.placements() {
            let operation = placement.operation;
            let listed = ends[operation.index()].filter(|&(end, shortest)| end - placement.start >= shortest);
            let end = listed.map_or(placement.end, |(end, _)| end);
            plan.try_push(Placement { end, ..placement }, ruled.resources(operation))?;
            plan.put_setup(operation, ruled.setup(operation), ruled.setup_resources(operation));
        }
        Ok(plan)
    }

    /// The ends that it lists.
    pub fn ends<'a>(&'a self, instance: &'a Instance) -> impl Iterator<Item = (OperationId, Time)> + 'a {
        self.bookings.iter().filter_map(|booking| Some((booking.operation, ticks(instance, booking.end?))))
    }

    /// The plan that keeps each machine's order and starts everything as early as the rules allow. Orders that wait
    /// for each other in a circle are refused, and the circle is named.
    pub fn timed(&self, instance: &Instance, order: ListOrder) -> Result<Plan> {
        let is_free = |booking: &&Booking| instance.operation(booking.operation).is_some_and(|it| it.fixed().is_none());
        let sorted: Vec<_> = self.sorted(order).into_iter().filter(is_free).collect();
        if let Some(stray) = sorted.iter().find(|booking| booking.machine == MachineId::GONE) {
            return Err(instance.plant().blame(stray.operation, error!(InvalidSchedule, "its machine is unknown")));
        }
        let operations: Vec<_> = sorted.iter().map(|booking| booking.operation).collect();
        let mut rest = &operations[..];
        let queues = sorted
            .chunk_by(|left, right| left.machine == right.machine)
            .map(|queue| (queue[0].machine, rest.split_off(..queue.len()).unwrap_or_default()));
        Plan::from_queues(instance, &queues.collect::<Vec<_>>())
    }

    /// Machine by machine, in `order`.
    fn sorted(&self, order: ListOrder) -> Vec<&Booking> {
        let mut above = (MachineId::GONE, f64::MIN);
        let keyed = self.bookings.iter().map(|booking| {
            let key = match order {
                ListOrder::Start => booking.start.map(|start| start.approximate()),
                ListOrder::Position => booking.position,
                ListOrder::Row => None,
            };
            above = (
                booking.machine,
                key.unwrap_or(if above.0 == booking.machine || order == ListOrder::Row { above.1 } else { f64::MIN }),
            );
            (above.1, booking)
        });
        let mut keyed: Vec<_> = keyed.collect();
        keyed.sort_by(|left, right| left.1.machine.cmp(&right.1.machine).then(left.0.total_cmp(&right.0)));
        keyed.into_iter().map(|(_, booking)| booking).collect()
    }

    /// A machine whose positions say something else than its starts.
    pub(super) fn contradicting_position(&self) -> Option<MachineId> {
        let mut sorted = self.sorted(ListOrder::Position);
        sorted.retain(|booking| booking.position.and(booking.start).is_some());
        let start = |booking: &Booking| booking.start.map(|start| start.approximate());
        let contradicts = |pair: &&[&Booking]| pair[0].machine == pair[1].machine && start(pair[0]) > start(pair[1]);
        sorted.windows(2).find(contradicts).map(|pair| pair[0].machine)
    }

    fn book(&self, plan: &mut Plan, booking: &Booking) -> Result<()> {
        let instance = plan.instance().clone();
        let Some((operation, start)) = instance.operation(booking.operation).zip(booking.start) else { return Ok(()) };
        let machine = booking.machine;
        let start = ticks(&instance, start);
        let is_reported = self.reports[operation.id().index()] != Report::default();
        if operation.fixed().is_some_and(|fixed| is_reported || (fixed.machine, fixed.start) == (machine, start)) {
            return place_fixed(plan, operation);
        }
        if instance.plant().duration_on(operation.id(), machine).is_none() {
            // It is for the checker to refuse, and for replanning to accept.
            let shortest = operation.durations().iter().map(|choice| choice.1).min().unwrap_or(0);
            return plan.try_push(Placement::new(operation.id(), machine, start, start + shortest), &[]);
        }
        plan.place_from(operation.id(), machine, start, &resources(operation, booking, &instance))?;
        match booking.setup.filter(|_| !booking.setup_resources.is_empty()) {
            Some((start, end)) => plan.place_setup(
                operation.id(),
                ticks(&instance, start),
                ticks(&instance, end),
                &booking.setup_resources,
            ),
            None => Ok(()),
        }
    }
}

/// Those that the row names, or else the only ones that can serve.
fn resources(operation: Operation<'_>, booking: &Booking, instance: &Instance) -> Vec<ResourceId> {
    if !booking.resources.is_empty() {
        return booking.resources.clone();
    }
    let needs =
        instance.machine(booking.machine).into_iter().flat_map(|machine| machine.needs()).chain(operation.needs());
    let only = needs.map(|need| if let [resource] = need.from() { Some(*resource) } else { None });
    only.collect::<Option<_>>().unwrap_or_default()
}

/// Places an operation where the instance has it fixed, if it does.
fn place_fixed(plan: &mut Plan, operation: Operation<'_>) -> Result<()> {
    let Some(fixed) = operation.fixed() else { return Ok(()) };
    let resources = operation.fixed_resources();
    match fixed.end {
        Some(end) => plan.place(Placement::new(operation.id(), fixed.machine, fixed.start, end), resources),
        None => plan.place_from(operation.id(), fixed.machine, fixed.start, resources),
    }
}
