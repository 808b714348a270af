//! The facts of transfer lots, unlimited machines, loads, longest waits and forbidden changeovers, and the mixes of
//! them that are refused.

use alloc::vec::Vec;

use super::plant::{Label, Plant};
use super::{MachineId, OperationId, Time};
use crate::error::ensure;
use crate::sort::Sort;
use crate::{Result, fallible};

#[derive(Debug, Default)]
pub(crate) struct MachineProcess {
    pub is_unlimited: bool,
    pub batch: Option<i64>,
    /// In an instance, sorted and without repeats.
    pub forbidden: Vec<(Label, Label)>,
}

impl MachineProcess {
    pub fn try_clone(&self) -> Result<Self> {
        Ok(Self { forbidden: fallible::copied(&self.forbidden)?, ..*self })
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct StepProcess {
    pub lots: i64,
    pub max_wait: Option<Time>,
    pub size: i64,
}

impl Default for StepProcess {
    fn default() -> Self {
        Self { lots: 1, max_wait: None, size: 1 }
    }
}

impl Plant {
    /// Whether any of the five rules has an effect.
    pub fn has_processes(&self) -> bool {
        self.uses_processes.get().is_some_and(|&uses| uses)
    }

    /// As they were told, even on a last step.
    pub(super) fn step_process(&self, operation: OperationId) -> StepProcess {
        self.terms(operation).and_then(|terms| terms.process.get().copied()).unwrap_or_default()
    }

    /// The lots in which an operation hands its pieces on. A job's last step has 1.
    pub fn lots(&self, operation: OperationId) -> i64 {
        Some(self.step_process(operation).lots).filter(|_| self.step_after(operation).is_some()).unwrap_or(1)
    }

    /// The longest wait for the next step. A job's last step has none.
    pub fn max_wait(&self, operation: OperationId) -> Option<Time> {
        self.step_process(operation).max_wait.filter(|_| self.step_after(operation).is_some())
    }

    pub fn size(&self, operation: OperationId) -> i64 {
        self.step_process(operation).size
    }

    pub fn is_unlimited(&self, machine: MachineId) -> bool {
        self.machines[machine.index()].process.get().is_some_and(|process| process.is_unlimited)
    }

    pub fn batch(&self, machine: MachineId) -> Option<i64> {
        self.machines[machine.index()].process.get()?.batch
    }

    /// The changeovers `(from, to)` that are forbidden on a machine, sorted.
    pub fn forbidden(&self, machine: MachineId) -> &[(Label, Label)] {
        self.machines[machine.index()].process.get().map_or(&[], |process| &process.forbidden)
    }

    /// Whether an operation is small enough for an eligible machine. One of duration 0 joins no load, so it always is.
    pub fn fits(&self, operation: OperationId, machine: MachineId) -> bool {
        self.batch(machine).is_none_or(|batch| self.size(operation) <= batch)
            || self.duration_on(operation, machine) == Some(0)
    }

    /// Sorts the forbidden changeovers, and refuses the mixes that have no meaning.
    pub(super) fn settle_processes(&mut self) -> Result<()> {
        if !cfg!(feature = "processes") {
            return Ok(());
        }
        for process in self.machines.iter_mut().filter_map(|machine| machine.process.get_mut()) {
            process.forbidden.sort_once_on(|&pair| pair);
            process.forbidden.dedup();
        }
        let mut machines = (0..self.machines.len()).map(MachineId::new);
        for machine in machines.clone() {
            self.verify_machine(machine).map_err(|error| error.at(self.machine_place(machine)))?;
        }
        if machines.clone().any(|machine| self.batch(machine).is_some()) {
            for &operation in &self.routes {
                self.verify_loads(operation).map_err(|error| self.blame(operation, error))?;
            }
        }
        let is_special = |machine| {
            self.is_unlimited(machine) || self.batch(machine).is_some() || !self.forbidden(machine).is_empty()
        };
        let hands_on_specially =
            |&operation: &OperationId| self.lots(operation) > 1 || self.max_wait(operation).is_some();
        let uses = machines.any(is_special) || self.routes.iter().any(hands_on_specially);
        self.uses_processes.set(uses);
        Ok(())
    }

    fn verify_machine(&self, machine: MachineId) -> Result<()> {
        let facts = &self.machines[machine.index()];
        if self.is_unlimited(machine) {
            let clashes = [
                ("setups", !facts.setups.is_empty()),
                ("forbidden", !self.forbidden(machine).is_empty()),
                ("batch", self.batch(machine).is_some()),
            ];
            for (key, is_given) in clashes {
                ensure!(!is_given, InvalidInstance, "it is \"unlimited\", so it takes no \"{key}\"");
            }
        }
        let loads_need = self.batch(machine).is_some() && !facts.needs.is_empty();
        ensure!(!loads_need, InvalidInstance, "it works in loads (\"batch\"), so it takes no \"needs\"");
        Ok(())
    }

    fn verify_loads(&self, operation: OperationId) -> Result<()> {
        let machines = self.durations(operation).iter().map(|entry| entry.0);
        let ovens = machines.clone().filter_map(|machine| Some((self.batch(machine)?, machine)));
        let Some((batch, largest)) = ovens.max() else { return Ok(()) };
        let oven = self.machine_place(largest);
        let clashes = [
            ("it takes no \"needs\"", !self.own_needs(operation).is_empty()),
            ("it takes no \"lots\"", self.step_process(operation).lots > 1),
            (
                "the step before it takes no \"lots\"",
                self.step_before(operation).is_some_and(|before| self.lots(before) > 1),
            ),
        ];
        for (rule, is_broken) in clashes {
            ensure!(!is_broken, InvalidInstance, "{oven} works in loads (\"batch\"), so {rule}");
        }
        let fits = self.fixed(operation).is_some() || machines.clone().any(|machine| self.fits(operation, machine));
        let size = self.size(operation);
        ensure!(fits, InvalidInstance, "its size of {size} fits no machine; the largest load is {batch}, on {oven}");
        Ok(())
    }
}
