//! Operations' ids, and their places in the plan that was handed out.

use super::{InstanceBuilder, known, moment};
use crate::error::ensure;
use crate::model::plant::Label;
use crate::model::{MAX_NEEDS, OperationId, Planned, ResourceId};
use crate::{Result, fallible};

const FEATURE: &str = "old plans";

impl InstanceBuilder {
    /// Gives an operation the text by which other systems know it, such as an ERP's operation number.
    ///
    /// With it an old plan finds the operation again after steps have been dropped or put in. Two steps of one job
    /// with the same id are refused when the instance is built.
    pub fn set_external_id(&mut self, operation: OperationId, id: &str) -> Result<()> {
        self.edit_operation(operation, |plant| {
            ensure!(!id.is_empty(), InvalidInstance, "the id is empty");
            let label = Label::new(plant.operation_names.intern("operation", id)?);
            plant.terms_mut(operation).map(|terms| terms.external_id = Some(label))
        })
    }

    /// Says where a free operation stood in the plan that was handed out. The search starts from there, and the
    /// objective `moves` counts from it. [Replanning](crate::Instance::replan_from) does this for every operation.
    ///
    /// Unless it is frozen it binds nothing. What frozen work waits for must be fixed, or frozen and planned no later.
    pub fn set_planned(&mut self, operation: OperationId, planned: Planned) -> Result<()> {
        self.edit_operation(operation, |plant| {
            known("machine", planned.machine.index(), plant.machines.len())?;
            moment("planned start", planned.start)?;
            let facts = plant.terms_mut(operation)?.planned.edit(FEATURE)?;
            if facts.place.replace(planned).is_some_and(|earlier| earlier.machine != planned.machine) {
                facts.resources.clear();
            }
            Ok(())
        })
    }

    /// Says which resources a planned operation had: one for each need of its machine and then for each of its own, or
    /// none at all. Planning it on another machine afterwards forgets them.
    pub fn set_planned_resources(&mut self, operation: OperationId, resources: &[ResourceId]) -> Result<()> {
        self.edit_operation(operation, |plant| {
            resources.iter().try_for_each(|resource| known("resource", resource.index(), plant.resources.len()))?;
            let count = resources.len();
            ensure!(count <= MAX_NEEDS, TooLarge, "it is planned with {count} resources; the limit is {MAX_NEEDS}");
            let facts = plant.terms_mut(operation)?.planned.edit(FEATURE)?;
            ensure!(facts.place.is_some(), InvalidInstance, "it is given planned resources, but is not planned");
            facts.resources = fallible::copied(resources)?;
            Ok(())
        })
    }
}
