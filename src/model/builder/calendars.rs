//! When machines and resources are open.

use super::{InstanceBuilder, moment, span};
use crate::error::ensure;
use crate::model::plant::MachineFacts;
use crate::model::{MachineId, ResourceId, Time};
use crate::{Result, fallible};

impl InstanceBuilder {
    /// Opens a machine only in the spans `[start, end)` of each `period`, counted from tick 0.
    ///
    /// Spans may overlap and come in any order. One starts inside the period and may run past its end.
    pub fn set_shifts(&mut self, machine: MachineId, period: Time, open: &[(Time, Time)]) -> Result<()> {
        self.edit_machine(machine, |plant| plant.machines[machine.index()].set_shifts(period, open))
    }

    /// Closes a machine for `[start, end)`. Spans may overlap and come in any order.
    pub fn add_downtime(&mut self, machine: MachineId, start: Time, end: Time) -> Result<()> {
        self.edit_machine(machine, |plant| plant.machines[machine.index()].add_downtime(start, end))
    }

    /// Opens a machine for `[start, end)` beyond its shifts. Downtime wins over both.
    pub fn add_overtime(&mut self, machine: MachineId, start: Time, end: Time) -> Result<()> {
        self.edit_machine(machine, |plant| plant.machines[machine.index()].add_overtime(start, end))
    }

    /// Like [`set_shifts`](Self::set_shifts), for a resource.
    pub fn set_resource_shifts(&mut self, resource: ResourceId, period: Time, open: &[(Time, Time)]) -> Result<()> {
        self.edit_resource(resource, |facts| facts.calendar.set_shifts(period, open))
    }

    /// Like [`add_downtime`](Self::add_downtime), for a resource.
    pub fn add_resource_downtime(&mut self, resource: ResourceId, start: Time, end: Time) -> Result<()> {
        self.edit_resource(resource, |facts| facts.calendar.add_downtime(start, end))
    }

    /// Like [`add_overtime`](Self::add_overtime), for a resource.
    pub fn add_resource_overtime(&mut self, resource: ResourceId, start: Time, end: Time) -> Result<()> {
        self.edit_resource(resource, |facts| facts.calendar.add_overtime(start, end))
    }
}

impl MachineFacts {
    fn set_shifts(&mut self, period: Time, open: &[(Time, Time)]) -> Result<()> {
        ensure!(period > 0, InvalidInstance, "shift period {period} is not positive");
        moment("shift period", period)?;
        for &(start, end) in open {
            span("shift", (start, end))?;
            let inside = (0..period).contains(&start);
            ensure!(inside, InvalidInstance, "shift [{start}, {end}] starts outside its period of {period}");
            let fits = end - start <= period;
            ensure!(fits, InvalidInstance, "shift [{start}, {end}] is longer than its period of {period}");
        }
        self.shifts = fallible::copied(open)?;
        self.period = Some(period);
        Ok(())
    }

    fn add_downtime(&mut self, start: Time, end: Time) -> Result<()> {
        span("downtime", (start, end))?;
        fallible::push(&mut self.downtime, (start, end))
    }

    fn add_overtime(&mut self, start: Time, end: Time) -> Result<()> {
        span("overtime", (start, end))?;
        fallible::push(&mut self.overtime, (start, end))
    }
}
