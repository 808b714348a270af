//! What an instance knows of the plan that was handed out: its operations' ids, and where they stood.

use alloc::vec::Vec;

use super::plant::Plant;
use super::{MachineId, OperationId, ResourceId, Time};
use crate::error::{ensure, error};
use crate::{Result, fallible};

/// Where a free operation stood in the plan that was handed out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Planned {
    /// The machine that was to do it.
    pub machine: MachineId,
    /// When it was to start.
    pub start: Time,
    /// Whether it keeps its machine, its resources and its turn there, and starts no earlier.
    pub frozen: bool,
}

impl Planned {
    /// Work that was to start on `machine` at `start`.
    pub const fn new(machine: MachineId, start: Time, frozen: bool) -> Self {
        Self { machine, start, frozen }
    }
}

#[derive(Debug, Default)]
pub(crate) struct PlannedFacts {
    pub place: Option<Planned>,
    pub resources: Vec<ResourceId>,
}

impl PlannedFacts {
    pub fn try_clone(&self) -> Result<Self> {
        Ok(Self { place: self.place, resources: fallible::copied(&self.resources)? })
    }
}

impl Plant {
    /// Whether any free operation is planned.
    pub fn has_planned(&self) -> bool {
        self.uses_planned.get().is_some_and(|&uses| uses)
    }

    fn planned_facts(&self, operation: OperationId) -> Option<&PlannedFacts> {
        self.terms(operation)?.planned.get().filter(|_| self.fixed(operation).is_none())
    }

    /// `None` for fixed work. Unless it is frozen, the machine may be one that cannot do it.
    pub fn planned(&self, operation: OperationId) -> Option<Planned> {
        self.planned_facts(operation)?.place
    }

    pub fn is_frozen(&self, operation: OperationId) -> bool {
        self.planned(operation).is_some_and(|planned| planned.frozen)
    }

    /// For frozen work a resource for each need, or none. Those of other work may no longer serve it.
    pub fn planned_resources(&self, operation: OperationId) -> &[ResourceId] {
        self.planned_facts(operation).map_or(&[], |facts| &facts.resources)
    }

    /// Refuses an id that two steps of one job have.
    pub(super) fn settle_ids(&self) -> Result<()> {
        if self.terms.iter().all(|terms| terms.external_id.is_none()) {
            return Ok(());
        }
        let mut holders = fallible::filled(self.operation_names.len(), None::<OperationId>)?;
        for &operation in &self.routes {
            let Some(label) = self.terms(operation).and_then(|terms| terms.external_id) else { continue };
            let earlier =
                holders[label.index() as usize].replace(operation).map(|other| self.operations[other.index()]);
            if let Some(earlier) = earlier.filter(|earlier| earlier.job == self.operations[operation.index()].job) {
                let id = self.operation_names.get(label.index());
                let error = error!(InvalidInstance, "step {} has the id \"{id}\" too", earlier.step + 1);
                return Err(self.blame(operation, error));
            }
        }
        Ok(())
    }

    /// Refuses work that is frozen where it cannot be done.
    pub(super) fn settle_planned(&mut self) -> Result<()> {
        if !cfg!(feature = "old-plans") {
            return Ok(());
        }
        for &operation in &self.routes {
            if let Some(planned) = self.planned(operation).filter(|planned| planned.frozen) {
                let verdict = self.verify_frozen(operation, planned.machine, self.planned_resources(operation));
                verdict.map_err(|error| self.blame(operation, error))?;
            }
        }
        self.uses_planned.set(self.routes.iter().any(|&operation| self.planned(operation).is_some()));
        Ok(())
    }

    /// Refuses a machine or resources that `operation` cannot be held to.
    pub(super) fn verify_frozen(&self, operation: OperationId, machine: MachineId, held: &[ResourceId]) -> Result<()> {
        let place = self.machine_place(machine);
        ensure!(
            self.duration_on(operation, machine).is_some(),
            InvalidInstance,
            "frozen on {place}, which cannot do it"
        );
        let size = self.size(operation);
        ensure!(
            self.fits(operation, machine),
            InvalidInstance,
            "frozen on {place}, which its size of {size} does not fit"
        );
        if self.resources.is_empty() {
            return Ok(());
        }
        let holds_nothing = self.duration_on(operation, machine) == Some(0);
        ensure!(
            holds_nothing || self.has_capacity_for(operation, machine),
            InvalidInstance,
            "frozen on {place}, where it needs more than there is"
        );
        self.verify_held("frozen", operation, machine, held)?;
        if holds_nothing {
            return Ok(());
        }
        let taken = self.needs_on(operation, machine).zip(held);
        for &resource in held {
            let amount: i64 = taken.clone().filter(|entry| *entry.1 == resource).map(|entry| entry.0.amount).sum();
            let capacity = self.resources[resource.index()].capacity;
            let place = self.resource_place(resource);
            ensure!(
                amount <= capacity,
                InvalidInstance,
                "frozen with {amount} of {place}, whose capacity is {capacity}"
            );
        }
        Ok(())
    }
}
