//! Iterated greedy alone. It is a single-objective method: given several, it runs a search for each, in turns.

use super::aim::Aim;
use super::greedy::{DESTRUCTION, IteratedGreedy, LOCAL_SEARCH, Stop, TEMPERATURE, Walk};
use super::heuristics::HEURISTIC;
use super::shops::{NO_JOB_SHOP, ORDERED_SHOPS};
use crate::Result;
use crate::search::{Algorithm, Launch, Parameter, entry_point};
use crate::shop::Context;

const ITERATIONS: Parameter =
    Parameter::integer("iterations", 0, [0, u64::MAX], "Iterations for each objective; 0 for no end");

pub(super) const IG: Algorithm = Algorithm {
    name: "ig",
    summary: "Iterated greedy on each objective alone, which finds the ends of the front",
    shops: ORDERED_SHOPS,
    refusal: NO_JOB_SHOP,
    keeps_further_rules: false,
    parameters: &[ITERATIONS, HEURISTIC, DESTRUCTION, TEMPERATURE, LOCAL_SEARCH],
    start: entry_point!(search),
};

async fn search(context: &Context, mut launch: Launch) -> Result<()> {
    let iterations = match launch.settings.integer(&ITERATIONS) {
        _ if context.problem().sequenced_jobs() < 2 => 0,
        0 => u64::MAX,
        iterations => iterations,
    };
    let mut greedy = IteratedGreedy::new(context, &mut launch)?;
    let mut walks = launch.memory.each(context.criteria.objectives(), |memory| Walk::new(context, memory));
    let run = &mut launch.ready().await;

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
