//! Whether the resources' capacities can ever serve the work that needs them. Calendars play no part here.

use core::fmt;

use arrayvec::ArrayVec;

use super::plant::{NeedFact, Plant};
use super::{MAX_NEEDS, MachineId, OperationId, ResourceId};
use crate::Result;
use crate::error::{ensure, error};

impl Plant {
    /// Whether any operation or setup needs a resource.
    pub fn has_needs(&self) -> bool {
        cfg!(feature = "resources") && self.most_needs + self.most_setup_needs > 0
    }

    /// What `operation` needs on `machine`: the machine's needs, and then its own.
    pub fn needs_on(&self, operation: OperationId, machine: MachineId) -> impl Iterator<Item = &NeedFact> + Clone {
        self.machines[machine.index()].needs.iter().chain(self.own_needs(operation))
    }

    /// Whether `resources` has one of its candidates for each need of `operation` on `machine`.
    pub fn are_candidates(&self, operation: OperationId, machine: MachineId, resources: &[ResourceId]) -> bool {
        let needs = self.needs_on(operation, machine);
        needs.clone().count() == resources.len()
            && needs.zip(resources).all(|(need, resource)| self.candidates(need).contains(resource))
    }

    /// Whether there is enough for `operation` on `machine`, and for any setup that it could need there.
    pub fn has_capacity_for(&self, operation: OperationId, machine: MachineId) -> bool {
        let facts = &self.machines[machine.index()];
        let family = self.family(operation);
        let needs_no_setup = || facts.setups.iter().all(|setup| setup.duration == 0 || Some(setup.to) != family);
        self.can_serve(&mut self.needs_on(operation, machine))
            && (self.can_serve(&mut facts.setup_needs.iter()) || needs_no_setup())
    }

    /// Counts the needs, and refuses work that has too many, needs more than there is, or holds what it cannot use.
    pub(super) fn settle_needs(&mut self) -> Result<()> {
        if !cfg!(feature = "resources") || self.resources.is_empty() {
            return Ok(());
        }
        for operation in (0..self.operations.len()).map(OperationId::new) {
            let (most, most_for_setups) = self.count_needs(operation)?;
            self.most_needs = self.most_needs.max(most);
            self.most_setup_needs = self.most_setup_needs.max(most_for_setups);
            let verdict = match self.fixed(operation) {
                Some(fixed) => self.verify_held("fixed", operation, fixed.machine, self.fixed_resources(operation)),
                None => self.verify_capacity(operation),
            };
            verdict.map_err(|error| self.blame(operation, error))?;
        }
        Ok(())
    }

    /// The most needs that `operation` has on any machine, and the most that a setup before it has.
    fn count_needs(&self, operation: OperationId) -> Result<(usize, usize)> {
        let mut most = (0, 0);
        for &(machine, _) in self.durations(operation) {
            let count = self.needs_on(operation, machine).count();
            ensure!(
                count <= MAX_NEEDS,
                TooLarge,
                "{}: it has {count} needs with those of {}; the limit is {MAX_NEEDS}",
                self.operation_place(operation),
                self.machine_place(machine)
            );
            most = (most.0.max(count), most.1.max(self.machines[machine.index()].setup_needs.len()));
        }
        Ok(most)
    }

    /// Work that is fixed or frozen, as `how` says, holds a resource for each need or none.
    pub(super) fn verify_held(
        &self,
        how: &str,
        operation: OperationId,
        machine: MachineId,
        held: &[ResourceId],
    ) -> Result<()> {
        let needs = self.needs_on(operation, machine);
        let count = needs.clone().count();
        let is_whole = held.is_empty() || held.len() == count;
        ensure!(is_whole, InvalidInstance, "{how} with {} resources for {count} needs", held.len());
        for (number, (need, &resource)) in (1..).zip(needs.zip(held)) {
            let place = self.resource_place(resource);
            let serves = self.candidates(need).contains(&resource);
            ensure!(serves, InvalidInstance, "{how} with {place}, which does not serve its need {number}");
        }
        Ok(())
    }

    fn verify_capacity(&self, operation: OperationId) -> Result<()> {
        let machines = self.durations(operation);
        if machines.iter().any(|&(machine, _)| self.has_capacity_for(operation, machine)) {
            return Ok(());
        }
        let machine = machines[0].0;
        let mut needs: ArrayVec<_, MAX_NEEDS> = self.needs_on(operation, machine).collect();
        let mut subject = "it";
        if self.can_serve(&mut needs.iter().copied()) {
            needs = self.machines[machine.index()].setup_needs.iter().collect();
            subject = "its setup";
        }
        // Only the needs that clash are named.
        for index in (0..needs.len()).rev() {
            let need = needs.remove(index);
            if self.can_serve(&mut needs.iter().copied()) {
                needs.insert(index, need);
            }
        }
        let place = self.machine_place(machine);
        let others = if machines.len() > 1 { "; no other machine can do the work" } else { "" };
        Err(error!(InvalidInstance, "{subject} needs more than there is on {place}: {}{others}", Wanted(self, &needs)))
    }

    /// Whether the `needs`, of which there are at most [`MAX_NEEDS`], can all be served at once.
    fn can_serve(&self, needs: &mut dyn Iterator<Item = &NeedFact>) -> bool {
        let needs: ArrayVec<_, MAX_NEEDS> = needs.collect();
        // A need with as many resources as there are needs finds one that the others leave alone.
        let is_scarce = |need: &&NeedFact| self.large_enough(need).nth(needs.len() - 1).is_none();
        let scarce: ArrayVec<_, MAX_NEEDS> = needs.iter().copied().filter(is_scarce).collect();
        self.can_serve_beside(&scarce, &mut ArrayVec::new())
    }

    fn can_serve_beside(&self, needs: &[&NeedFact], taken: &mut ArrayVec<(ResourceId, i64), MAX_NEEDS>) -> bool {
        let Some((need, rest)) = needs.split_first() else { return true };
        self.large_enough(need).any(|resource| {
            taken.push((resource, need.amount));
            let held: i64 = taken.iter().filter(|entry| entry.0 == resource).map(|entry| entry.1).sum();
            let fits = held <= self.resources[resource.index()].capacity && self.can_serve_beside(rest, taken);
            taken.pop();
            fits
        })
    }

    fn large_enough(&self, need: &NeedFact) -> impl Iterator<Item = ResourceId> {
        self.candidates(need)
            .iter()
            .copied()
            .filter(|resource| self.resources[resource.index()].capacity >= need.amount)
    }
}

/// Displays needs as `2 of Crew (capacity 3) or Setter (capacity 1), and 2 of Crew (capacity 3)`.
struct Wanted<'a>(&'a Plant, &'a [&'a NeedFact]);

impl fmt::Display for Wanted<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(plant, needs) = self;
        for (index, need) in needs.iter().enumerate() {
            write!(formatter, "{}{} of ", if index == 0 { "" } else { ", and " }, need.amount)?;
            for (index, resource) in plant.candidates(need).iter().enumerate() {
                let name = plant.resource_names.get(resource.0);
                let capacity = plant.resources[resource.index()].capacity;
                write!(formatter, "{}{name} (capacity {capacity})", if index == 0 { "" } else { " or " })?;
            }
        }
        Ok(())
    }
}
