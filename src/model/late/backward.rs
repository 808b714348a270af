//! Places work backwards in time, by placing it forwards on calendars that are mirrored about tick 0.

use alloc::vec::Vec;

use crate::model::calendar::{Calendar, Joint, Patience};
use crate::model::plant::{MachineFacts, Plant};
use crate::model::{MachineId, ResourceId, Time};
use crate::{Result, fallible};

/// A start and an end.
pub(super) type Span = (Time, Time);

/// Each machine's and resource's calendar, and its mirror image.
pub(super) struct Calendars {
    machines: Vec<[Calendar; 2]>,
    resources: Vec<[Calendar; 2]>,
}

const FORWARD: usize = 0;
const MIRRORED: usize = 1;

fn mirror(&(start, end): &Span) -> Span {
    (-end, -start)
}

fn both_ways(facts: &MachineFacts) -> Result<[Calendar; 2]> {
    let mirror_shift = |&(start, end): &Span| {
        let begins = (-end).rem_euclid(facts.period.unwrap_or(1));
        (begins, begins + end - start)
    };
    let mirrored = MachineFacts {
        period: facts.period,
        shifts: fallible::collect(facts.shifts.iter().map(mirror_shift))?,
        overtime: fallible::collect(facts.overtime.iter().map(mirror))?,
        downtime: fallible::collect(facts.downtime.iter().map(mirror))?,
        ..MachineFacts::default()
    };
    Ok([Calendar::new(facts)?, Calendar::new(&mirrored)?])
}

impl Calendars {
    pub fn new(plant: &Plant) -> Result<Self> {
        Ok(Self {
            machines: fallible::try_map(&plant.machines, both_ways)?,
            resources: fallible::try_map(&plant.resources, |resource| both_ways(&resource.calendar))?,
        })
    }

    fn joint(&self, machine: MachineId, resources: &[ResourceId], way: usize) -> Joint<'_> {
        let mut joint = Joint::default();
        joint.add(&self.machines[machine.index()][way]);
        resources.iter().for_each(|resource| joint.add(&self.resources[resource.index()][way]));
        joint
    }

    /// The latest span of `ticks` that lies within `room`.
    pub fn latest(
        &self,
        machine: MachineId,
        resources: &[ResourceId],
        ticks: Time,
        pausable: bool,
        room: Span,
    ) -> Option<Span> {
        if ticks == 0 {
            return (room.0 <= room.1).then_some((room.1, room.1));
        }
        let (from, until) = mirror(&room);
        let span =
            self.joint(machine, resources, MIRRORED).place(from, ticks, pausable, Patience::LONG.until(until))?;
        Some(mirror(&span))
    }

    /// The span of `ticks` that may pause, from the last open tick within `room`.
    pub fn latest_begun_in(
        &self,
        machine: MachineId,
        resources: &[ResourceId],
        ticks: Time,
        room: Span,
    ) -> Option<Span> {
        let (start, _) = self.latest(machine, resources, 1, true, room)?;
        self.joint(machine, resources, FORWARD).place(start, ticks, true, Patience::LONG)
    }
}
