//! Ovens, subcontractors, transfer lots and longest waits for a plant. They are added last, to steps that have not
//! begun.

use alloc::vec::Vec;
use alloc::{format, vec};

use super::Recipe;
use super::plant::{DAY, HOUR};
use crate::Result;
use crate::model::{InstanceBuilder, MachineId, OperationId, Time};
use crate::rng::Rng;

/// With sizes of 2 to 5, a full load has about three orders.
const BATCH: i64 = 10;
const SIZES: (i64, i64) = (2, 5);
/// A firing takes about as long as one and a half usual steps, so an oven keeps up only if orders share it.
const FIRING_QUARTERS: (Time, Time) = (8, 12);
const DAYS_OUTSIDE: (Time, Time) = (1, 3);
const LOTS: (i64, i64) = (2, 8);
const WAIT_HOURS: (Time, Time) = (2, 12);

pub(super) fn add(builder: &mut InstanceBuilder, recipe: &Recipe, rng: &mut Rng) -> Result<()> {
    reroute(builder, recipe, rng)?;
    let plant = &builder.plant;
    let count = plant.operations.len();
    // A job's operations were added one after another.
    let hands_on = |step: &OperationId| {
        let next = plant.operations.get(step.index() + 1);
        plant.fixed(*step).is_none() && next.is_some_and(|next| next.step > 0)
    };
    let is_fired = |index: usize| plant.batch(plant.durations(OperationId::new(index))[0].0).is_some();
    let mut waiting = Vec::from_iter((0..count).map(OperationId::new).filter(hands_on));
    let mut split =
        Vec::from_iter(waiting.iter().copied().filter(|step| !is_fired(step.index()) && !is_fired(step.index() + 1)));
    rng.shuffle(&mut split);
    for &step in split.iter().take(count * recipe.lots / 100) {
        builder.set_lots(step, rng.between(LOTS.0, LOTS.1))?;
    }
    rng.shuffle(&mut waiting);
    for &step in waiting.iter().take(count * recipe.waits / 100) {
        builder.set_max_wait(step, rng.between(WAIT_HOURS.0, WAIT_HOURS.1) * HOUR)?;
    }
    Ok(())
}

/// Adds the ovens and the subcontractors, and gives each about as many steps as another machine has.
fn reroute(builder: &mut InstanceBuilder, recipe: &Recipe, rng: &mut Rng) -> Result<()> {
    let plant = &builder.plant;
    let count = plant.operations.len();
    let share = (count / plant.machines.len()).max(1);
    let is_plain = |step: &OperationId| plant.fixed(*step).is_none() && plant.own_needs(*step).is_empty();
    let mut steps = Vec::from_iter((0..count).map(OperationId::new).filter(is_plain));
    rng.shuffle(&mut steps);
    let mut steps = steps.into_iter();
    let mut rerouted: Vec<Vec<(MachineId, Time)>> = vec![Vec::new(); count];

    let kilns =
        (1..=recipe.ovens).map(|number| builder.add_machine(&format!("Kiln {number}"))).collect::<Result<Vec<_>>>()?;
    kilns.iter().try_for_each(|&kiln| builder.set_batch(kiln, BATCH))?;
    for step in steps.by_ref().take(share * kilns.len()) {
        let duration = rng.between(FIRING_QUARTERS.0, FIRING_QUARTERS.1) * HOUR / 4;
        rerouted[step.index()] = kilns.iter().map(|&kiln| (kiln, duration)).collect();
        builder.set_operation_name(step, "fire")?;
        builder.set_size(step, rng.between(SIZES.0, SIZES.1))?;
    }
    for number in 1..=recipe.subcontractors {
        let galvaniser = builder.add_machine(&format!("Galvaniser {number}"))?;
        builder.set_unlimited(galvaniser, true)?;
        for step in steps.by_ref().take(share) {
            let duration = rng.between(DAYS_OUTSIDE.0, DAYS_OUTSIDE.1) * DAY;
            rerouted[step.index()] = vec![(galvaniser, duration)];
            builder.set_operation_name(step, "galvanise")?;
            let job = builder.plant.operations[step.index()].job;
            builder.plant.jobs[job.index()].due.iter_mut().for_each(|due| *due += duration);
        }
    }

    let plant = &mut builder.plant;
    for (index, durations) in rerouted.iter_mut().enumerate().filter(|entry| entry.1.is_empty()) {
        durations.extend_from_slice(plant.durations(OperationId::new(index)));
    }
    plant.durations.clear();
    for (facts, durations) in plant.operations.iter_mut().zip(rerouted) {
        plant.durations.extend(durations);
        facts.durations_end = plant.durations.len() as u32;
    }
    Ok(())
}
