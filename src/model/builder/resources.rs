//! Operators, tools and the like, and the work that needs them.

use alloc::vec::Vec;

use super::{InstanceBuilder, known, positive};
use crate::error::ensure;
use crate::model::plant::{MachineFacts, NeedFact, Plant, ResourceFacts};
use crate::model::{MAX_CANDIDATES, MAX_NEEDS, MAX_RESOURCES, MachineId, OperationId, ResourceId};
use crate::{Result, fallible};

impl InstanceBuilder {
    /// Adds a resource that is always open and has a capacity of 1.
    ///
    /// ```
    /// let mut builder = shopfront::InstanceBuilder::new();
    /// let fitters = builder.add_resource("Fitters")?;
    /// builder.set_capacity(fitters, 2)?;
    /// builder.set_resource_shifts(fitters, 1440, &[(360, 1320)])?;
    /// let press = builder.add_machine("Press")?;
    /// builder.add_machine_need(press, &[fitters], 1)?;
    /// # Ok::<(), shopfront::Error>(())
    /// ```
    pub fn add_resource(&mut self, name: &str) -> Result<ResourceId> {
        ensure!(cfg!(feature = "resources"), Unsupported, "resource {name}: this build leaves out resources");
        ensure!(self.find_resource(name).is_none(), InvalidInstance, "resource {name}: the name is used twice");
        let plant = &mut self.plant;
        let has_room = plant.resources.len() < MAX_RESOURCES;
        ensure!(has_room, TooLarge, "resource {name}: more than {MAX_RESOURCES} resources");
        plant.resources.try_reserve(1)?;
        let index = plant.resource_names.intern("resource", name)?;
        plant.resources.push(ResourceFacts { capacity: 1, calendar: MachineFacts::default() });
        Ok(ResourceId(index))
    }

    /// The resource called `name`.
    pub fn find_resource(&self, name: &str) -> Option<ResourceId> {
        self.plant.resource_names.find(name).map(ResourceId)
    }

    /// Sets how much of a resource can be held at once.
    pub fn set_capacity(&mut self, resource: ResourceId, capacity: i64) -> Result<()> {
        self.edit_resource(resource, |facts| positive("capacity", capacity).map(|()| facts.capacity = capacity))
    }

    /// Makes every operation on a machine hold `amount` of one resource of `from`.
    pub fn add_machine_need(&mut self, machine: MachineId, from: &[ResourceId], amount: i64) -> Result<()> {
        self.edit_machine(machine, |plant| {
            add_need(plant, from, amount, &|plant| Ok(&mut plant.machines[machine.index()].needs))
        })
    }

    /// Makes every setup on a machine hold `amount` of one resource of `from`.
    pub fn add_setup_need(&mut self, machine: MachineId, from: &[ResourceId], amount: i64) -> Result<()> {
        self.edit_machine(machine, |plant| {
            add_need(plant, from, amount, &|plant| Ok(&mut plant.machines[machine.index()].setup_needs))
        })
    }

    /// Makes an operation hold `amount` of one resource of `from`, besides what its machine needs.
    pub fn add_operation_need(&mut self, operation: OperationId, from: &[ResourceId], amount: i64) -> Result<()> {
        self.edit_operation(operation, |plant| {
            add_need(plant, from, amount, &|plant| Ok(&mut plant.terms_mut(operation)?.needs))
        })
    }

    /// Says what a fixed operation holds: a resource for each need of its machine and then for each of its own, or
    /// none at all. Fixing it on another machine afterwards forgets them.
    pub fn set_fixed_resources(&mut self, operation: OperationId, resources: &[ResourceId]) -> Result<()> {
        self.edit_operation(operation, |plant| {
            ensure!(
                plant.fixed(operation).is_some(),
                InvalidInstance,
                "it is given resources to hold, but is not fixed"
            );
            resources.iter().try_for_each(|resource| known("resource", resource.index(), plant.resources.len()))?;
            if resources != plant.fixed_resources(operation) {
                plant.terms_mut(operation)?.held = fallible::copied(resources)?;
            }
            Ok(())
        })
    }

    pub(super) fn edit_resource(
        &mut self,
        resource: ResourceId,
        edit: impl FnOnce(&mut ResourceFacts) -> Result<()>,
    ) -> Result<()> {
        known("resource", resource.index(), self.plant.resources.len())?;
        edit(&mut self.plant.resources[resource.index()]).map_err(|error| error.at(self.plant.resource_place(resource)))
    }
}

/// Finds the list that a need is added to.
type NeedList<'a> = &'a dyn Fn(&mut Plant) -> Result<&mut Vec<NeedFact>>;

fn add_need(plant: &mut Plant, from: &[ResourceId], amount: i64, list: NeedList<'_>) -> Result<()> {
    ensure!(!from.is_empty(), InvalidInstance, "a need names no resource");
    let count = from.len();
    ensure!(count <= MAX_CANDIDATES, TooLarge, "a need names {count} resources; the limit is {MAX_CANDIDATES}");
    positive("amount", amount)?;
    for (index, &resource) in from.iter().enumerate() {
        known("resource", resource.index(), plant.resources.len())?;
        let is_new = !from[..index].contains(&resource);
        ensure!(is_new, InvalidInstance, "a need lists {} twice", plant.resource_place(resource));
    }
    plant.candidates.try_reserve(count)?;
    let need = NeedFact { amount, first: plant.candidates.len() as u32, count: count as u32 };
    let needs = list(plant)?;
    ensure!(needs.len() < MAX_NEEDS, TooLarge, "more than {MAX_NEEDS} needs");
    fallible::push(needs, need)?;
    plant.candidates.extend_from_slice(from);
    Ok(())
}
