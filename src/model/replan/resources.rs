//! What resources add to replanning: work that they held up, and setters who are still at work.

use alloc::vec::Vec;

use super::floor::{Floor, State};
use crate::model::{InstanceBuilder, ResourceId, Taken, Time};
use crate::sort::Sort;
use crate::{Result, fallible};

/// An amount of a resource that a setup under way holds until it ends.
#[derive(Clone, Copy)]
pub(super) struct SetupHold {
    pub resource: ResourceId,
    pub amount: i64,
    pub until: Time,
}

#[derive(Clone, Copy, Default)]
struct Load {
    held: i64,
    /// How many of the holders the facts put elsewhere than the plan does.
    moved: i64,
}

impl Floor<'_> {
    /// Frees the work that cannot have got its resources, because delayed work still held them. Says whether there
    /// was any.
    pub fn free_on_resources(&mut self) -> Result<bool> {
        let plant = self.instance.plant();
        if !plant.has_needs() {
            return Ok(false);
        }
        let mut events = Vec::new();
        for (index, work) in self.work.iter().enumerate() {
            if work.is_fixed() && !work.resources.is_empty() && work.at.start < work.at.end {
                fallible::push(&mut events, (work.at.start, 1, work.state == State::Begun, index))?;
                fallible::push(&mut events, (work.at.end, -1, false, index))?;
            }
        }
        events.sort_once_on(|&event| event);
        let mut loads = fallible::filled(plant.resources.len(), Load::default())?;
        let mut changed = false;
        for (_, sign, may_yield, index) in events {
            let work = self.work[index];
            if !work.is_fixed() {
                continue;
            }
            let book = |loads: &mut [Load], sign: i64| {
                for (need, resource) in plant.needs_on(work.at.operation, work.at.machine).zip(work.resources) {
                    loads[resource.index()].held += sign * need.amount;
                    loads[resource.index()].moved += sign * i64::from(work.moved);
                }
            };
            let is_delayed = |resource: &ResourceId| loads[resource.index()].moved > 0;
            let delayed: Taken = work.resources.iter().copied().filter(is_delayed).collect();
            book(&mut loads, sign);
            let is_overbooked =
                |resource: &ResourceId| loads[resource.index()].held > plant.resources[resource.index()].capacity;
            if may_yield && delayed.iter().any(is_overbooked) {
                book(&mut loads, -1);
                self.work[index].state = State::Waiting;
                changed = true;
            }
        }
        Ok(changed)
    }

    /// Gives a resource downtime for as long as the setups under way take all of it.
    pub fn record_setters(&self, builder: &mut InstanceBuilder, holds: &mut [SetupHold]) -> Result<()> {
        holds.sort_once_on(|hold| (hold.resource, -hold.until));
        for holds in holds.chunk_by(|left, right| left.resource == right.resource) {
            let mut left = self.instance.plant().resources[holds[0].resource.index()].capacity;
            let fills = holds.iter().find(|hold| {
                left -= hold.amount;
                left <= 0
            });
            fills.map_or(Ok(()), |hold| builder.add_resource_downtime(hold.resource, self.now, hold.until))?;
        }
        Ok(())
    }
}
