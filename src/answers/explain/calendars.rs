//! Splits a span into the ticks in which work can go on, and those in which something is closed.

use alloc::vec::Vec;

use super::share::{Asset, Cause, Shares};
use crate::model::{Hours, Instance, JointHours, MachineId, ResourceId, Time};
use crate::{Result, fallible};

/// The checker's hours of all machines and resources. Unlike a search's they know the past.
pub(super) struct Calendars {
    machines: Vec<Hours>,
    resources: Vec<Hours>,
}

impl Calendars {
    pub fn new(instance: &Instance) -> Result<Self> {
        let mut machines = fallible::with_capacity(instance.machines().len())?;
        for machine in instance.machines() {
            machines.push(Hours::new(machine.shifts(), machine.overtime(), machine.downtime())?);
        }
        let mut resources = fallible::with_capacity(instance.resources().len())?;
        for resource in instance.resources() {
            resources.push(Hours::new(resource.shifts(), resource.overtime(), resource.downtime())?);
        }
        Ok(Self { machines, resources })
    }

    pub fn of(&self, asset: Asset) -> &Hours {
        match asset {
            Asset::Machine(machine) => &self.machines[machine.index()],
            Asset::Resource(resource) => &self.resources[resource.index()],
        }
    }

    pub fn joint(&self, machine: MachineId, team: &[ResourceId]) -> JointHours<'_> {
        JointHours::new(&self.machines[machine.index()], team.iter().map(|id| &self.resources[id.index()]))
    }

    /// The ticks of `span` in which `machine` and all of `team` are open.
    pub fn open(&self, machine: MachineId, team: &[ResourceId], (start, end): (Time, Time)) -> Result<Time> {
        if start < end { self.joint(machine, team).open(start, end, end - start) } else { Ok(0) }
    }

    /// Adds the ticks of `span` in which `machine` or one of `team` is closed to `shares`, and returns the rest.
    pub fn sift(
        &self,
        machine: MachineId,
        team: &[ResourceId],
        span: (Time, Time),
        shares: &mut Shares,
    ) -> Result<Time> {
        let (start, end) = span;
        if start >= end {
            return Ok(0);
        }
        let asset = Asset::Machine(machine);
        let mut open = self.of(asset).open(start, end);
        if open < end - start {
            let on_shift = self.of(asset).on_shift(start, end);
            shares.add(Cause::Closed, asset, span, end - start - on_shift)?;
            shares.add(Cause::Down, asset, span, on_shift - open)?;
        }
        // Each resource answers for the ticks that those before it have left open.
        for (index, &resource) in team.iter().enumerate() {
            if open > 0 && self.resources[resource.index()].open(start, end) < end - start {
                let left = self.open(machine, &team[..=index], span)?;
                shares.add(Cause::Closed, Asset::Resource(resource), span, open - left)?;
                open = left;
            }
        }
        Ok(open)
    }
}
