//! Fills in the ends of a plan for which only starts are given, as in a plant's own dispatch list.

use super::Plan;
use crate::error::error;
use crate::model::builder::known;
use crate::model::check::{JointHours, Loads, admit_span, hours_of};
use crate::model::{MachineId, OperationId, Placement, ResourceId, Time};
use crate::{Result, fallible};

impl Plan {
    /// Like [`place`](Self::place), for work that ends as soon as the calendars have given it its duration.
    ///
    /// Fixed work with an end keeps that. On a machine that cannot do it, it is given the duration of its first
    /// machine, and the checker names the fault. After the last call, [`join_loads`](Self::join_loads).
    pub fn place_from(
        &mut self,
        operation: OperationId,
        machine: MachineId,
        start: Time,
        resources: &[ResourceId],
    ) -> Result<()> {
        self.admit(operation, (start, start), resources, self.resources.width)?;
        let plant = self.instance.plant();
        let told = plant.fixed(operation).filter(|fixed| fixed.start == start).and_then(|fixed| fixed.end);
        let end = known("machine", machine.index(), plant.machines.len()).and_then(|()| {
            let duration = plant.duration_on(operation, machine).unwrap_or(plant.durations(operation)[0].1);
            told.map_or_else(|| self.end_of(machine, resources, start, duration), Ok)
        });
        let end = end.map_err(|error| plant.blame(operation, error))?;
        self.place(Placement::new(operation, machine, start, end), resources)
    }

    /// Makes the operations that start together on a machine with [`batch`](crate::Machine::batch) end together, when
    /// the longest does, and lists the frozen ones among them first.
    pub fn join_loads(&mut self) -> Result<()> {
        let instance = self.instance.clone();
        let plant = instance.plant();
        let loads = Loads::new(&instance, self.placements.iter().copied())?;
        for members in loads.all() {
            let end = members.iter().filter_map(|&member| Some(self.placement(member)?.end)).max();
            for &member in members.iter().filter(|&&member| plant.fixed(member).is_none_or(|fixed| fixed.end.is_none()))
            {
                if let Some((at, end)) = self.placement(member).zip(end) {
                    self.retime(member, (at.start, end), self.setup(member));
                }
            }
        }
        let frozen_start =
            |operation| plant.planned(operation).filter(|planned| planned.frozen).map(|planned| planned.start);
        if loads.all().flatten().any(|&member| plant.is_frozen(member)) {
            self.sort_on(|at| {
                let rank = loads.length(at.operation).and(frozen_start(at.operation));
                (at.start, at.end, rank.unwrap_or(Time::MAX))
            });
        }
        Ok(())
    }

    fn end_of(&self, machine: MachineId, resources: &[ResourceId], start: Time, duration: Time) -> Result<Time> {
        let plant = self.instance.plant();
        let own = hours_of(&plant.machines[machine.index()])?;
        let others = fallible::try_map(resources, |id| hours_of(&plant.resources[id.index()].calendar))?;
        let end = JointHours::new(&own, others.iter()).finish(start, duration)?;
        let starts = self.instance.time_scale().moment(start);
        let end =
            end.ok_or_else(|| error!(InvalidSchedule, "begun at {starts}, it never gets the open time to end"))?;
        admit_span(self.instance.time_scale(), (start, end)).map(|()| end)
    }
}
