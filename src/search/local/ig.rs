//! Iterated greedy alone. It is a single-objective method: given several, it runs a search for each, in turns.

use super::aim::Aim;
use super::greedy::{DESTRUCTION, IteratedGreedy, LOCAL_SEARCH, Stop, TEMPERATURE, Walk};
use super::heuristics::HEURISTIC;
use super::{NO_JOB_SHOP, ORDERED_SHOPS};
use crate::Result;
use crate::search::{Algorithm, Parameter, Setup, launch};
use crate::shop::Context;

const ITERATIONS: Parameter =
    Parameter::integer("iterations", 0, [0, u64::MAX], "Iterations for each objective; 0 for no end");

pub(super) const IG: Algorithm = Algorithm {
    name: "ig",
    summary: "Iterated greedy on each objective alone, which finds the ends of the front",
    shops: ORDERED_SHOPS,
    refusal: NO_JOB_SHOP,
    parameters: &[ITERATIONS, HEURISTIC, DESTRUCTION, TEMPERATURE, LOCAL_SEARCH],
    launch: launch!(search),
};

async fn search(context: &Context, mut setup: Setup) -> Result<()> {
    let iterations = match setup.settings.integer(&ITERATIONS) {
        _ if context.problem().sequenced_jobs() < 2 => 0,
        0 => u64::MAX,
        iterations => iterations,
    };
    let mut greedy = IteratedGreedy::new(context, &mut setup)?;
    let mut walks = setup.memory.each(context.criteria.objectives(), |memory| Walk::new(context, memory));
    let run = &mut setup.ready().await;

    let warm = !run.archive.is_empty();
    for (axis, walk) in walks.iter_mut().enumerate() {
        greedy.begin(run, &Aim::End(axis), walk, warm).await;
    }
    for _ in 0..iterations {
        for (axis, walk) in walks.iter_mut().enumerate() {
            greedy.iterate(run, &Aim::End(axis), walk, Stop::after(1)).await;
        }
    }
    run.finish().await
}
