//! The rules of one piece of work: its machine, its resources, and its times by their calendars.

use alloc::vec::Vec;

use super::Checker;
use super::resources::{Booking, Hold};
use crate::Result;
use crate::error::{ensure, error};
use crate::model::{Machine, Operation, Placement, ResourceId, Time};

impl<'a> Checker<'a> {
    pub(super) fn check_operation(
        &self,
        operation: Operation<'a>,
        Placement { machine, start, end, .. }: Placement,
        resources: &[ResourceId],
        load_length: Option<Time>,
        bookings: &mut Vec<Booking<'a>>,
    ) -> Result<()> {
        let machine = self.instance.machine(machine);
        let machine =
            machine.ok_or_else(|| error!(InvalidSchedule, "it is on a machine that the instance does not have"))?;
        let name = machine.name();
        let eligible = operation.durations().iter().find(|entry| entry.0 == machine.id());
        let &(_, duration) = eligible.ok_or_else(|| error!(InvalidSchedule, "machine {name} cannot do it"))?;
        let duration = load_length.unwrap_or(duration);
        let starts = self.scale.moment(start);

        let fixed = operation.fixed();
        if let Some(fixed) = fixed {
            let home = self.instance.machine(fixed.machine).map_or("", Machine::name);
            ensure!(
                machine.id() == fixed.machine,
                InvalidSchedule,
                "it is fixed on machine {home}, but runs on {name}"
            );
            ensure!(
                start == fixed.start,
                InvalidSchedule,
                "it is fixed to start at {}, but starts at {starts}",
                self.scale.moment(fixed.start)
            );
            let is_as_told = resources == operation.fixed_resources();
            ensure!(is_as_told, InvalidSchedule, "it is fixed with other resources than it takes");
        }
        if self.instance.needs_resources() && (fixed.is_none() || !resources.is_empty()) {
            let hold = Hold { operation, is_setup: false, span: (start, end), resources };
            self.book(hold, machine.needs().chain(operation.needs()), bookings)?;
        }
        if let Some(told) = fixed.and_then(|fixed| fixed.end) {
            ensure!(
                end == told,
                InvalidSchedule,
                "it is fixed to end at {}, but ends at {}",
                self.scale.moment(told),
                self.scale.moment(end)
            );
            return Ok(());
        }
        if fixed.is_none() {
            let now = self.instance.now();
            ensure!(start >= now, InvalidSchedule, "it starts at {starts}, before now ({})", self.scale.moment(now));
            if duration > 0 {
                self.check_open_at(machine, resources, start)?;
            }
            if !operation.is_pausable()
                && let Some((noun, name)) = self.first_closed(machine, resources, (start, start + duration))
            {
                return Err(error!(InvalidSchedule, "it may not pause, but {noun} {name} closes before it is done"));
            }
        }
        self.check_length(machine, resources, (start, end), duration)
    }

    /// Frozen work keeps its machine and its resources, and starts no earlier than planned.
    pub(super) fn check_frozen(&self, operation: Operation<'a>, at: Placement, resources: &[ResourceId]) -> Result<()> {
        let Some(planned) = operation.planned().filter(|planned| planned.frozen) else { return Ok(()) };
        let name = |machine| self.instance.machine(machine).map_or("another", Machine::name);
        ensure!(
            at.machine == planned.machine,
            InvalidSchedule,
            "it is frozen on machine {}, but runs on {}",
            name(planned.machine),
            name(at.machine)
        );
        ensure!(
            at.start >= planned.start,
            InvalidSchedule,
            "it is frozen to start no earlier than {}, but starts at {}",
            self.scale.moment(planned.start),
            self.scale.moment(at.start)
        );
        let kept = operation.planned_resources();
        ensure!(
            kept.is_empty() || kept == resources,
            InvalidSchedule,
            "it is frozen with other resources than it takes"
        );
        Ok(())
    }

    /// The kind and name of the machine or a resource that is closed at some time in `[start, end)`.
    fn first_closed(
        &self,
        machine: Machine<'a>,
        resources: &[ResourceId],
        (start, end): (Time, Time),
    ) -> Option<(&'static str, &'a str)> {
        if self.hours(machine.id()).open(start, end) < end - start {
            return Some(("machine", machine.name()));
        }
        let closed =
            resources.iter().find(|resource| self.resource_hours[resource.index()].open(start, end) < end - start)?;
        Some(("resource", self.instance.resource(*closed)?.name()))
    }

    pub(super) fn check_open_at(&self, machine: Machine<'a>, resources: &[ResourceId], start: Time) -> Result<()> {
        match self.first_closed(machine, resources, (start, start + 1)) {
            Some((noun, name)) => {
                Err(error!(InvalidSchedule, "it starts at {}, while {noun} {name} is closed", self.scale.moment(start)))
            }
            None => Ok(()),
        }
    }

    /// Work ends as soon as it has had `ticks` in which its machine and its resources are all open.
    pub(super) fn check_length(
        &self,
        machine: Machine<'a>,
        resources: &[ResourceId],
        (start, end): (Time, Time),
        ticks: Time,
    ) -> Result<()> {
        let name = machine.name();
        let with = if resources.is_empty() { "" } else { " with its resources" };
        let hours = self.joint_hours(machine.id(), resources);
        let takes = self.scale.duration(ticks);
        let ends = self.scale.moment(end);
        let had = hours.open(start, end, ticks)?;
        ensure!(
            had >= ticks,
            InvalidSchedule,
            "it takes {takes} on machine {name}, but gets {}{with} from {} to {ends}",
            self.scale.duration(had),
            self.scale.moment(start)
        );
        let done = hours.finish(start, ticks)?.unwrap_or(end);
        ensure!(
            end == done,
            InvalidSchedule,
            "it ends at {ends}, but its {takes} on machine {name} are done at {}",
            self.scale.moment(done)
        );
        Ok(())
    }
}
