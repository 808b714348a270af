//! The shops of the literature: durations from 1 to 99, and no plant rules.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::{Recipe, even_stages};
use crate::Result;
use crate::io::numbered::{admit_routes, empty_shop, staged_shop};
use crate::model::{InstanceBuilder, JobId, MachineId, OperationId, Shop, Time};
use crate::rng::Rng;

const LONGEST: Time = 99;

pub(super) fn parallel(recipe: &Recipe, rng: &mut Rng) -> Result<InstanceBuilder> {
    identical(Shop::Parallel, recipe, &even_stages(recipe.machines.unwrap_or(5), 1)?, rng)
}

pub(super) fn unrelated(recipe: &Recipe, rng: &mut Rng) -> Result<InstanceBuilder> {
    let (jobs, stage) = (recipe.jobs.unwrap_or(50), even_stages(recipe.machines.unwrap_or(5), 1)?);
    let builder = staged_shop(Shop::Parallel, jobs, &stage, |_, _, _| rng.between(1, LONGEST))?;
    dated(builder, rng)
}

pub(super) fn flow(recipe: &Recipe, rng: &mut Rng) -> Result<InstanceBuilder> {
    let machines = recipe.machines.unwrap_or(10);
    identical(Shop::Flow, recipe, &even_stages(machines, machines)?, rng)
}

pub(super) fn hybrid(recipe: &Recipe, rng: &mut Rng) -> Result<InstanceBuilder> {
    identical(Shop::HybridFlow, recipe, &hybrid_stages(recipe)?, rng)
}

/// The ranges of the paper on two-phase neighbourhood search. It leaves the machine counts open.
pub(super) fn two_agent(recipe: &Recipe, rng: &mut Rng) -> Result<InstanceBuilder> {
    const WAVE: usize = 15;
    let jobs = recipe.jobs.unwrap_or(40);
    let mut builder = staged_shop(Shop::HybridFlow, jobs, &hybrid_stages(recipe)?, |_, _, _| rng.between(30, 100))?;
    let mut dues = [0; WAVE];
    for job in 0..jobs {
        dues[job % WAVE] += if job < WAVE { rng.between(320, 670) } else { rng.between(70, 290) };
        builder.set_due(JobId::new(job), dues[job % WAVE])?;
        builder.set_agent(JobId::new(job), if 2 * job < jobs { "A" } else { "B" })?;
    }
    Ok(builder)
}

pub(super) fn job(recipe: &Recipe, rng: &mut Rng) -> Result<InstanceBuilder> {
    routed(recipe.jobs.unwrap_or(15), recipe.machines.unwrap_or(15), recipe.stages, 1, rng)
}

pub(super) fn flexible(recipe: &Recipe, rng: &mut Rng) -> Result<InstanceBuilder> {
    routed(recipe.jobs.unwrap_or(20), recipe.machines.unwrap_or(10), recipe.stages, 4, rng)
}

fn hybrid_stages(recipe: &Recipe) -> Result<Vec<Range<usize>>> {
    let stages = recipe.stages.unwrap_or(recipe.machines.map_or(5, |machines| machines.div_ceil(2).min(5)));
    even_stages(recipe.machines.unwrap_or(3 * stages), stages)
}

fn identical(shop: Shop, recipe: &Recipe, stages: &[Range<usize>], rng: &mut Rng) -> Result<InstanceBuilder> {
    let mut time = 0;
    let builder = staged_shop(shop, recipe.jobs.unwrap_or(50), stages, |_, stage, machine| {
        if machine == stages[stage].start {
            time = rng.between(1, LONGEST);
        }
        time
    })?;
    dated(builder, rng)
}

/// Each job visits the machines in an order of its own. A step has up to `choices` machines, the others slower.
fn routed(
    jobs: usize,
    machines: usize,
    steps: Option<usize>,
    choices: usize,
    rng: &mut Rng,
) -> Result<InstanceBuilder> {
    let steps = steps.unwrap_or(machines);
    admit_routes(jobs, steps, steps * choices)?;
    let mut builder = empty_shop(Some(Shop::Job), jobs, machines)?;
    let mut order: Vec<_> = (0..machines).map(MachineId::new).collect();
    for (job, step) in (0..jobs).flat_map(|job| (0..steps).map(move |step| (job, step % machines))) {
        order.swap(step, step + rng.below(machines - step));
        let mut durations = vec![(order[step], rng.between(1, LONGEST))];
        for _ in 0..rng.below(choices) {
            let (other, quickest) = (MachineId::new(rng.below(machines)), durations[0].1);
            if durations.iter().all(|entry| entry.0 != other) {
                durations.push((other, rng.between(quickest, quickest * 3 / 2)));
            }
        }
        durations.sort_unstable();
        builder.add_operation(JobId::new(job), &durations)?;
    }
    dated(builder, rng)
}

/// Gives each job a weight, and a due date between its own work and a little before the likely makespan.
fn dated(mut builder: InstanceBuilder, rng: &mut Rng) -> Result<InstanceBuilder> {
    /// Loads are shared between machines in these fractions of a tick.
    const PARTS: Time = 1 << 16;
    let plant = &builder.plant;
    let (mut works, mut loads) = (vec![0; plant.jobs.len()], vec![0; plant.machines.len()]);
    for (index, operation) in plant.operations.iter().enumerate() {
        let durations = plant.durations(OperationId::new(index));
        let shortest = durations.iter().map(|entry| entry.1).min().unwrap_or(0);
        works[operation.job.index()] += shortest;
        durations.iter().for_each(|entry| loads[entry.0.index()] += shortest * PARTS / durations.len() as Time);
    }
    let usual_work = works.iter().sum::<Time>() / works.len() as Time;
    let makespan = loads.into_iter().max().unwrap_or(0) / PARTS + usual_work / 2;
    for (job, work) in works.into_iter().enumerate() {
        builder.set_due(JobId::new(job), rng.between(work, (makespan * 9 / 10).max(work * 5 / 4)))?;
        builder.set_weight(JobId::new(job), rng.between(1, 10))?;
    }
    Ok(builder)
}
