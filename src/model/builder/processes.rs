//! Transfer lots, unlimited machines, loads, longest waits and forbidden changeovers.

use super::{InstanceBuilder, amount, family, positive};
use crate::model::plant::Plant;
use crate::model::processes::{MachineProcess, StepProcess};
use crate::model::{MachineId, OperationId, Time};
use crate::{Result, fallible};

impl InstanceBuilder {
    /// Makes an operation hand its pieces on in `lots` equal lots, so that the next step can overlap it.
    ///
    /// The next step may start once the first lot is done and the lag has passed, but no earlier than lets it work
    /// without running dry. The default is 1, and on a job's last step it means nothing.
    pub fn set_lots(&mut self, operation: OperationId, lots: i64) -> Result<()> {
        self.edit_operation(operation, |plant| {
            positive("lots", lots)?;
            step_process(plant, operation).map(|process| process.lots = lots)
        })
    }

    /// Sets how long after an operation's end and its lag the next step is to start at the latest.
    ///
    /// Like a deadline it is a limit: a schedule that waits longer is valid, but has an overrun.
    pub fn set_max_wait(&mut self, operation: OperationId, max_wait: Time) -> Result<()> {
        self.edit_operation(operation, |plant| {
            amount("max_wait", max_wait)?;
            step_process(plant, operation).map(|process| process.max_wait = Some(max_wait))
        })
    }

    /// Sets the room that an operation takes in a [load](Self::set_batch). It is 1 by default.
    pub fn set_size(&mut self, operation: OperationId, size: i64) -> Result<()> {
        self.edit_operation(operation, |plant| {
            positive("size", size)?;
            step_process(plant, operation).map(|process| process.size = size)
        })
    }

    /// Says whether a machine does any number of operations at once, as a subcontractor does.
    ///
    /// Such a machine takes no setups, forbidden changeovers or loads.
    pub fn set_unlimited(&mut self, machine: MachineId, is_unlimited: bool) -> Result<()> {
        self.edit_machine(machine, |plant| {
            machine_process(plant, machine).map(|process| process.is_unlimited = is_unlimited)
        })
    }

    /// Makes a machine work in loads, as an oven does: operations of one family that start and end together, and whose
    /// [sizes](Self::set_size) add up to at most `batch`.
    ///
    /// A step that it can do takes no needs and no lots, and the step before that one no lots.
    pub fn set_batch(&mut self, machine: MachineId, batch: i64) -> Result<()> {
        self.edit_machine(machine, |plant| {
            positive("batch", batch)?;
            machine_process(plant, machine).map(|process| process.batch = Some(batch))
        })
    }

    /// Says that on a machine the family `to` is not to follow `from` directly. Each time it does adds 1 to the
    /// overrun.
    pub fn add_forbidden(&mut self, machine: MachineId, from: &str, to: &str) -> Result<()> {
        self.edit_machine(machine, |plant| {
            machine_process(plant, machine)?;
            let changeover = (family(plant, from)?, family(plant, to)?);
            fallible::push(&mut machine_process(plant, machine)?.forbidden, changeover)
        })
    }
}

const FEATURE: &str = "processes";

fn machine_process(plant: &mut Plant, machine: MachineId) -> Result<&mut MachineProcess> {
    plant.machines[machine.index()].process.edit(FEATURE)
}

fn step_process(plant: &mut Plant, operation: OperationId) -> Result<&mut StepProcess> {
    plant.terms_mut(operation)?.process.edit(FEATURE)
}
