//! What each machine and resource does in a plan.

use alloc::vec::Vec;

use super::calendars::Calendars;
use super::share::Asset;
use crate::model::{CheckedSchedule, MachineId, Need, OperationId, Plan, ResourceId, Time};
use crate::sort::Sort;
use crate::{Result, fallible};

/// How a machine or resource spends a span of time. The four add up to its length, times a resource's capacity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Usage {
    /// The ticks in which work goes on. Operations that share a machine count once.
    pub work: Time,
    /// The ticks in which a setup goes on.
    pub setups: Time,
    /// The other ticks in which it is open.
    pub idle: Time,
    /// The ticks in which it is off shift or down.
    pub closed: Time,
}

impl Usage {
    /// The part of its open time in which it works or is set up, from 0 to 1.
    pub fn utilisation(&self) -> f64 {
        let busy = self.work as f64 + self.setups as f64;
        busy / (busy + self.idle as f64).max(1.0)
    }
}

/// An operation or its setup, on one of the assets that it holds.
#[derive(Clone, Copy)]
pub(super) struct Booking {
    pub asset: Asset,
    pub operation: OperationId,
    pub is_setup: bool,
    pub amount: i64,
    pub start: Time,
    pub end: Time,
    /// The latest end of the asset's bookings up to this one.
    reach: Time,
    machine: MachineId,
    /// The ticks in which it goes on.
    ticks: Time,
}

/// Sorted by asset and start. Work that takes no time is left out.
pub(super) struct Bookings(Vec<Booking>);

/// The resources of an operation or its setup, each with the amount that it takes.
pub(super) fn holdings(
    plan: &Plan,
    operation: OperationId,
    is_setup: bool,
) -> impl Iterator<Item = (ResourceId, i64)> + Clone {
    let instance = plan.instance();
    let machine = plan.placement(operation).and_then(|placement| instance.machine(placement.machine));
    let of_setup = machine.filter(|_| is_setup).into_iter().flat_map(|machine| machine.setup_needs());
    let of_machine = machine.filter(|_| !is_setup).into_iter().flat_map(|machine| machine.needs());
    let own = instance.operation(operation).filter(|_| !is_setup).into_iter().flat_map(|step| step.needs());
    team(plan, operation, is_setup).iter().copied().zip(of_setup.chain(of_machine).chain(own).map(Need::amount))
}

pub(super) fn team(plan: &Plan, operation: OperationId, is_setup: bool) -> &[ResourceId] {
    if is_setup { plan.setup_resources(operation) } else { plan.resources(operation) }
}

impl Bookings {
    pub fn new(plan: &Plan, checked: &CheckedSchedule, calendars: &Calendars) -> Result<Self> {
        let mut bookings = fallible::with_capacity(plan.placements().len())?;
        for placement in plan.placements() {
            let operation = placement.operation;
            let machine = placement.machine;
            let setup = checked.setup(operation).map(|setup| (true, setup.start, setup.end));
            for (is_setup, start, end) in setup.into_iter().chain([(false, placement.start, placement.end)]) {
                let ticks = calendars.open(machine, team(plan, operation, is_setup), (start, end))?;
                let held = holdings(plan, operation, is_setup).map(|(id, amount)| (Asset::Resource(id), amount));
                for (asset, amount) in held.chain([(Asset::Machine(machine), 1)]).filter(|_| start < end) {
                    let booking =
                        Booking { asset, operation, is_setup, amount, start, end, reach: end, machine, ticks };
                    fallible::push(&mut bookings, booking)?;
                }
            }
        }
        bookings.sort_on(|booking| (booking.asset, booking.start, booking.end, booking.operation, booking.is_setup));
        for index in 1..bookings.len() {
            if bookings[index].asset == bookings[index - 1].asset {
                bookings[index].reach = bookings[index].end.max(bookings[index - 1].reach);
            }
        }
        Ok(Self(bookings))
    }

    pub fn all(&self) -> &[Booking] {
        &self.0
    }

    /// Those of `asset` that have a tick in `span`, by their starts.
    pub fn within(&self, asset: Asset, (start, end): (Time, Time)) -> impl Iterator<Item = &Booking> + Clone {
        let first = self.0.partition_point(|booking| (booking.asset, booking.reach) <= (asset, start));
        let begun = self.0[first..].iter().take_while(move |booking| booking.asset == asset && booking.start < end);
        begun.filter(move |booking| booking.end > start)
    }

    pub fn usage(&self, plan: &Plan, calendars: &Calendars, asset: Asset, span: (Time, Time)) -> Result<Usage> {
        let capacity = match asset {
            Asset::Machine(_) => 1,
            Asset::Resource(id) => plan.instance().resource(id).map_or(1, |resource| resource.capacity()),
        };
        let mut usage = Usage::default();
        let mut counted_until = span.0;
        for booking in self.within(asset, span) {
            let part = (booking.start.max(counted_until), booking.end.min(span.1));
            let ticks = if part == (booking.start, booking.end) {
                booking.ticks
            } else {
                calendars.open(booking.machine, team(plan, booking.operation, booking.is_setup), part)?
            };
            let sum = if booking.is_setup { &mut usage.setups } else { &mut usage.work };
            *sum = sum.saturating_add(ticks.saturating_mul(booking.amount));
            if matches!(asset, Asset::Machine(_)) {
                counted_until = counted_until.max(part.1);
            }
        }
        let open = calendars.of(asset).open(span.0, span.1);
        let supply = open.saturating_mul(capacity);
        // Fixed work is taken as told, and may overbook a resource.
        usage.work = usage.work.min(supply - usage.setups);
        usage.idle = supply - usage.work - usage.setups;
        usage.closed = (span.1 - span.0 - open).saturating_mul(capacity);
        Ok(usage)
    }
}
