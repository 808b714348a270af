//! Parallel machine and hybrid flow shop decoding and moves.

use alloc::vec::Vec;
use alloc::{format, vec};
use core::hint::black_box;

use super::Bench;
use crate::kernel::Level;
use crate::memory::Memory;
use crate::model::Shop;
use crate::rng::Rng;
use crate::shop::hybrid::{self, Score};
use crate::shop::parallel::{Change, Dealer, Focus, Idle, Lines, Moves, Stakes, Timing};
use crate::shop::{Context, Decoder};
use crate::testing::{Recipe, context};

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
        parallel(bench, name, &build(recipe, objectives, widest));
    }
    for level in Level::available() {
        stages(bench, &format!("100x10-{}", level.name()), &build(plain(Shop::HybridFlow, 100, 20), "makespan", level));
    }
    stages(bench, "100x5-plant", &build(plant(Shop::HybridFlow, 100, 10), "makespan,weighted-tardiness", widest));
}

fn parallel(bench: &mut Bench<'_>, name: &str, context: &Context) {
    let (memory, problem, mut rng) = (&mut Memory::allocating(), context.problem(), Rng::new(1));
    let (mut decoder, mut solution) = (Decoder::new(problem, memory), vec![0; context.solution_len()]);
    decoder.write_jobs(context, &(0..problem.jobs.len() as u32).collect::<Vec<_>>(), &mut solution);
    bench(&format!("parallel/decode-{name}"), 1, &mut || _ = black_box(decoder.score(context, &solution)));

    let (mut lines, mut change) = (Lines::new(context, memory), Change::new(problem, memory));
    let (moves, mut idle) = (Moves::new(problem, memory), Idle::new(context, memory));
    let (focus, timing) = (Focus::default(), Timing { slopes: [1.0; 4], ceilings: [None; 4] });
    lines.read(&solution);
    bench(&format!("parallel/move-{name}"), 1, &mut || {
        while moves.draw(&lines, &focus, &mut rng, &mut change).is_none() {}
        if context.criteria.rewards_waiting() {
            change.edits_mut().iter_mut().for_each(|edit| idle.time_edit(&lines, &timing, edit));
        }
        black_box(lines.score(&mut change));
    });

    let mut dealer = Dealer::new(problem, 1 << 20, memory);
    if dealer.is_useful() {
        let stakes = Stakes { axis: 1, slope: 1.0, target: lines.point()[0], price: 4.0, temperature: 2.0 };
        bench(&format!("parallel/deal-{name}"), 1, &mut || {
            _ = black_box(dealer.deal(&lines, &focus, &stakes, 2.0, &mut rng, &mut change))
        });
    }
}

fn stages(bench: &mut Bench<'_>, name: &str, context: &Context) {
    let (jobs, mut rng) = (context.problem().jobs.len(), Rng::new(1));
    let mut stages = hybrid::stages(context, &mut Memory::allocating()).unwrap();
    let mut orders: Vec<_> = (0..hybrid::BATCH * jobs).map(|index| (index % jobs) as u32).collect();
    orders.chunks_mut(jobs).for_each(|order| rng.shuffle(order));
    let mut scores = [Score::default(); hybrid::BATCH];
    bench(&format!("hybrid/orders-{name}"), scores.len() as u64, &mut || {
        stages.score(&orders, 0, black_box(&mut scores))
    });
}
