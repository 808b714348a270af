//! The rules of resources: who may serve a need, where a setup lies, and the capacities.

use alloc::vec::Vec;

use super::rules::Faults;
use super::{Checker, Setup};
use crate::error::{ensure, error};
use crate::model::{Machine, Need, Operation, Plan, Resource, ResourceId, Time};
use crate::sort::Sort;
use crate::{Result, fallible};

/// An operation or its setup takes an amount of a resource, or with a negative amount gives it back.
#[derive(Clone, Copy)]
pub(super) struct Booking<'a> {
    resource: ResourceId,
    time: Time,
    amount: i64,
    operation: Operation<'a>,
    is_setup: bool,
}

/// The resources that an operation or its setup holds, and for how long.
pub(super) struct Hold<'a, 'p> {
    pub operation: Operation<'a>,
    pub is_setup: bool,
    pub span: (Time, Time),
    pub resources: &'p [ResourceId],
}

impl<'a> Checker<'a> {
    /// Checks that each need is given one of its resources, and books them.
    pub(super) fn book(
        &self,
        Hold { operation, is_setup, span: (start, end), resources }: Hold<'a, '_>,
        needs: impl Iterator<Item = Need<'a>> + Clone,
        bookings: &mut Vec<Booking<'a>>,
    ) -> Result<()> {
        let count = needs.clone().count();
        ensure!(resources.len() == count, InvalidSchedule, "it takes {} resources for {count} needs", resources.len());
        for (number, (need, &resource)) in (1..).zip(needs.zip(resources)) {
            let name = self.instance.resource(resource).map(Resource::name);
            let name =
                name.ok_or_else(|| error!(InvalidSchedule, "it takes a resource that the instance does not have"))?;
            ensure!(
                need.from().contains(&resource),
                InvalidSchedule,
                "resource {name} does not serve its need {number}"
            );
            for (time, amount) in [(start, need.amount()), (end, -need.amount())].into_iter().filter(|_| start < end) {
                fallible::push(bookings, Booking { resource, time, amount, operation, is_setup })?;
            }
        }
        Ok(())
    }

    /// Checks the span that the plan gives for a setup of `ticks`, which must lie within `room`.
    pub(super) fn check_setup(
        &self,
        plan: &Plan,
        (operation, machine): (Operation<'a>, Machine<'a>),
        ticks: Time,
        room: (Time, Time),
        bookings: &mut Vec<Booking<'a>>,
    ) -> Result<Setup> {
        let span = plan.setup(operation.id());
        let span = span.ok_or_else(|| error!(InvalidSchedule, "it needs resources, but is given no time"))?;
        let (start, end) = span;
        let name = machine.name();
        let at = |time| self.scale.moment(time);
        ensure!(
            start >= room.0,
            InvalidSchedule,
            "it starts at {}, before machine {name} is free at {}",
            at(start),
            at(room.0)
        );
        ensure!(end <= room.1, InvalidSchedule, "it ends at {}, after the operation starts at {}", at(end), at(room.1));
        let resources = plan.setup_resources(operation.id());
        self.book(Hold { operation, is_setup: true, span, resources }, machine.setup_needs(), bookings)?;
        self.check_open_at(machine, resources, start)?;
        self.check_length(machine, resources, span, ticks)?;
        Ok(Setup { ticks, start, end })
    }

    /// Fixed work is taken as told, so a resource may be overbooked while no free work holds it.
    pub(super) fn check_capacities(&self, bookings: &mut [Booking<'a>], faults: &mut Faults) -> Result<()> {
        bookings.sort_once_on(|booking| (booking.resource, booking.time, booking.amount, booking.operation.id()));
        for bookings in bookings.chunk_by(|left, right| left.resource == right.resource) {
            let Some(resource) = self.instance.resource(bookings[0].resource) else { continue };
            let capacity = resource.capacity();
            let mut held = 0_i128;
            let mut free_holders = 0;
            for &Booking { time, amount, operation, is_setup, .. } in bookings {
                held += i128::from(amount);
                free_holders += if operation.fixed().is_none() { amount.signum() } else { 0 };
                if amount > 0 && free_holders > 0 && held > capacity.into() {
                    let fault = error!(
                        InvalidSchedule,
                        "{} takes resource {} to {} at {}, beyond its capacity of {capacity}",
                        if is_setup { "its setup" } else { "it" },
                        resource.name(),
                        i64::try_from(held).unwrap_or(i64::MAX),
                        self.scale.moment(time)
                    );
                    faults.note(operation, Err(fault))?;
                }
            }
        }
        Ok(())
    }
}
