//! The work that no search moves, as the rest of the problem finds it: fixed work, and frozen work that is placed.

use alloc::vec::Vec;

use super::processes::first_done;
use super::reduce::MAX_HORIZON;
use super::{Patience, Problem, Resources, Station, family_after};
use crate::error::{ensure, error};
use crate::model::plant::Plant;
use crate::model::setups::FamilyNumbers;
use crate::model::{Fixed, JobId, MachineId, OperationId, Placement, Time};
use crate::sort::Sort;
use crate::{Result, fallible};

/// A job's last fixed or frozen step, in the plant's time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Settled {
    pub placement: Placement,
    /// When its first lot is done. Without lots that is its end.
    pub first_lot: Time,
}

/// The fixed work of the machines that run loads, sorted: a machine, a start and a duration.
struct FixedLoads(Vec<(MachineId, Time, Time)>);

impl FixedLoads {
    fn new(plant: &Plant) -> Result<Self> {
        let mut members = Vec::new();
        for &operation in plant.routes.iter().filter(|_| plant.has_processes()) {
            if let Some(fixed) = plant.fixed(operation).filter(|fixed| is_in_load(plant, operation, fixed.machine)) {
                let duration = plant.duration_on(operation, fixed.machine).unwrap_or(0);
                fallible::push(&mut members, (fixed.machine, fixed.start, duration))?;
            }
        }
        members.sort_once_on(|&member| member);
        Ok(Self(members))
    }

    /// The open ticks that a fixed operation takes: its own duration, or the longest of its load.
    fn length(&self, plant: &Plant, operation: OperationId, fixed: Fixed) -> Time {
        if !is_in_load(plant, operation, fixed.machine) {
            return plant.duration_on(operation, fixed.machine).unwrap_or(0);
        }
        self.0[self.0.partition_point(|member| (member.0, member.1) <= (fixed.machine, fixed.start)) - 1].2
    }
}

fn is_in_load(plant: &Plant, operation: OperationId, machine: MachineId) -> bool {
    plant.batch(machine).is_some() && plant.duration_on(operation, machine) != Some(0)
}

impl Problem {
    /// Lists the fixed work, and returns for each of the plant's jobs its last step that is fixed or frozen.
    pub(super) fn place_settled(
        &mut self,
        plant: &Plant,
        mut resources: Option<&mut Resources>,
    ) -> Result<Vec<Option<Settled>>> {
        let loads = FixedLoads::new(plant)?;
        let mut settled = fallible::filled(plant.jobs.len(), None)?;
        for (job, last) in settled.iter_mut().enumerate() {
            for &operation in plant.route(JobId::new(job)) {
                if let Some(fixed) = plant.fixed(operation) {
                    let work = loads.length(plant, operation, fixed);
                    let placed = verify_in_turn(plant, operation, fixed, *last)
                        .and_then(|()| self.place_fixed(plant, operation, fixed, work, resources.as_deref_mut()));
                    *last = Some(placed.map_err(|error| plant.blame(operation, error))?);
                }
            }
        }
        self.fixed.sort_once_on(|placement| (placement.start, placement.end, placement.operation));
        self.verify_fixed_apart(plant)?;
        for work in self.frozen_work() {
            let Placement { operation, machine, start, end } = work.placement;
            settled[plant.operations[operation.index()].job.index()] =
                Some(Settled { placement: work.placement, first_lot: work.first_lot });
            if let Some(resources) = &mut resources {
                resources.hold(plant.needs_on(operation, machine), &work.resources, (start, end))?;
                let setters = plant.machines[machine.index()].setup_needs.iter();
                resources.hold(setters, &work.setup.resources, work.setup.span)?;
            }
        }
        Ok(settled)
    }

    fn place_fixed(
        &mut self,
        plant: &Plant,
        operation: OperationId,
        fixed: Fixed,
        work: Time,
        resources: Option<&mut Resources>,
    ) -> Result<Settled> {
        let calendar = &self.machines[fixed.machine.index()].calendar;
        let held = plant.fixed_resources(operation);
        let hours = Resources::hours(resources.as_deref(), calendar, held);
        let end = match fixed.end {
            Some(end) => end,
            None if work == 0 => fixed.start,
            None => {
                let machine = plant.machine_place(fixed.machine);
                ensure!(calendar.opens(), InvalidInstance, "fixed without an end on {machine}, which is never open");
                let ends = calendar.longest_time_for(work) <= MAX_HORIZON;
                ensure!(ends, TooLarge, "its work on {machine} could take over 2^56 ticks");
                let cause = "its machine and its resources are not open together for long enough";
                let jointly = || hours.place(fixed.start, work, true, Patience::LONG).map(|span| span.1);
                let end = if resources.is_some() { jointly() } else { Some(calendar.finish(fixed.start, work)) };
                end.ok_or_else(|| error!(InvalidInstance, "fixed without an end, but {cause}"))?
            }
        };
        let lots = plant.lots(operation);
        let first_lot = if lots > 1 { first_done(&hours, (fixed.start, end), work, lots) } else { end };
        drop(hours);
        if let Some(resources) = resources {
            resources.hold(plant.needs_on(operation, fixed.machine), held, (plant.settings.now, end))?;
        }
        let placement = Placement::new(operation, fixed.machine, fixed.start, end);
        fallible::push(&mut self.fixed, placement)?;
        Ok(Settled { placement, first_lot })
    }

    fn verify_fixed_apart(&self, plant: &Plant) -> Result<()> {
        let scale = plant.time_scale();
        let mut last: Vec<Option<&Placement>> = fallible::filled(self.machines.len(), None)?;
        // Work that is done, but at times that nobody knows, is in the way of nothing.
        let is_untimed =
            |work: &Placement| work.start == work.end && plant.duration_on(work.operation, work.machine) != Some(0);
        for placement in self.fixed.iter().filter(|work| !plant.is_unlimited(work.machine) && !is_untimed(work)) {
            let Some(earlier) = last[placement.machine.index()].replace(placement) else { continue };
            let is_one_load = earlier.start == placement.start
                && [earlier, placement].iter().all(|work| is_in_load(plant, work.operation, work.machine));
            if earlier.end > placement.start && !is_one_load {
                let error = error!(
                    InvalidInstance,
                    "fixed at {} on {}, overlapping {} until {}",
                    scale.moment(placement.start),
                    plant.machine_place(placement.machine),
                    plant.operation_place(earlier.operation),
                    scale.moment(earlier.end)
                );
                return Err(plant.blame(placement.operation, error));
            }
        }
        Ok(())
    }

    /// Moves each machine's state past its fixed and frozen work.
    pub(super) fn settle_machines(&mut self, plant: &Plant, families: &FamilyNumbers) {
        let mut machines = core::mem::take(&mut self.machines);
        let pass = |machines: &mut [Station], placement: &Placement| {
            if !plant.is_unlimited(placement.machine) {
                let state = &mut machines[placement.machine.index()].initial;
                state.free = state.free.max(placement.end);
                state.family = family_after(state.family, families.of(plant.family(placement.operation)));
            }
        };
        self.fixed.iter().for_each(|placement| pass(&mut machines, placement));
        for (station, facts) in machines.iter_mut().zip(&plant.machines) {
            station.initial.family = family_after(station.initial.family, families.of(facts.initial_family));
        }
        self.frozen_work().iter().for_each(|work| pass(&mut machines, &work.placement));
        self.machines = machines;
    }
}

/// Refuses fixed work that cannot have begun after the `last` fixed step of its job.
fn verify_in_turn(plant: &Plant, operation: OperationId, fixed: Fixed, last: Option<Settled>) -> Result<()> {
    let scale = plant.time_scale();
    let step_of = |operation: OperationId| plant.operations[operation.index()].step + 1;
    let done = last.map_or(0, |last| step_of(last.placement.operation));
    ensure!(done + 1 == step_of(operation), InvalidInstance, "fixed, but step {} before it is free", done + 1);
    let start = scale.moment(fixed.start);
    let now = plant.settings.now;
    ensure!(fixed.start <= now, InvalidInstance, "fixed to start at {start}, after now ({})", scale.moment(now));
    if let Some(Settled { placement: before, .. }) = last {
        let may_overlap = plant.lots(before.operation) > 1;
        let end = scale.moment(before.end);
        let is_in_turn = fixed.start >= if may_overlap { before.start } else { before.end };
        ensure!(is_in_turn, InvalidInstance, "fixed at {start}, overlapping step {done} until {end}");
    }
    Ok(())
}
