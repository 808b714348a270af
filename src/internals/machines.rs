//! Parallel machine and hybrid flow shop decoding and moves.

use alloc::vec::Vec;
use alloc::{format, vec};
use core::hint::black_box;

use super::Bench;
use crate::kernel::Level;
use crate::memory::Memory;
use crate::model::Shop;
use crate::rng::Rng;
use crate::shop::accelerated;
use crate::shop::permutation::stages::{BATCH, Score};

use crate::shop::{Context, Decoder};
use crate::testing::{Recipe, context, engine};

pub(super) fn cases(bench: &mut Bench<'_>) {
    let plain = |shop, jobs, machines| Recipe { longest: 99, ..Recipe::plain(shop, jobs, machines) };
    let plant =
        |shop, jobs, machines| Recipe { flexible: true, setups: true, calendars: true, ..plain(shop, jobs, machines) };
    let widest = Level::available().last().unwrap_or(Level::Scalar);
    let build = |recipe: Recipe, objectives, level| context(&recipe.build(&mut Rng::new(1)), objectives, level);
    for (name, recipe, objectives) in [
        ("50x15", plain(Shop::Parallel, 50, 15), "makespan,tardiness"),
        ("100x10-deviation", plain(Shop::Parallel, 100, 10), "makespan,deviation"),
        ("1000x50-plant", plant(Shop::Parallel, 1000, 50), "makespan,weighted-tardiness"),
    ] {
        parallel(bench, name, &build(recipe, objectives, widest), objectives);
    }
    for level in Level::available() {
        stages(bench, &format!("100x10-{}", level.name()), &build(plain(Shop::HybridFlow, 100, 20), "makespan", level));
    }
    stages(bench, "100x5-plant", &build(plant(Shop::HybridFlow, 100, 10), "makespan,weighted-tardiness", widest));
}

fn parallel(bench: &mut Bench<'_>, name: &str, context: &Context, objectives: &str) {
    let (memory, problem) = (&mut Memory::allocating(), context.problem());
    let (mut decoder, mut solution) = (Decoder::new(context, memory), vec![0; context.solution_len()]);
    decoder.write_jobs(context, &(0..problem.jobs.len() as u32).collect::<Vec<_>>(), &mut solution);
    bench(&format!("parallel/decode-{name}"), 1, &mut || _ = black_box(decoder.score(context, &solution)));

    let mut engine = engine(&context.instance, objectives);
    bench(&format!("parallel/auto-{name}"), 4096, &mut || _ = black_box(engine.step(4096)));
}

fn stages(bench: &mut Bench<'_>, name: &str, context: &Context) {
    let (jobs, mut rng) = (context.problem().jobs.len(), Rng::new(1));
    let mut stages = accelerated::stages(context, &mut Memory::allocating()).unwrap();
    let mut orders: Vec<_> = (0..BATCH * jobs).map(|index| (index % jobs) as u32).collect();
    orders.chunks_mut(jobs).for_each(|order| rng.shuffle(order));
    let mut scores = [Score::default(); BATCH];
    bench(&format!("hybrid/orders-{name}"), scores.len() as u64, &mut || {
        stages.score(&orders, 0, black_box(&mut scores))
    });
}
