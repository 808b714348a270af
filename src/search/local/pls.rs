//! Pareto local search alone, from one of the three kinds of seed in Dubois-Lacoste's section 4.1.

use super::aim::Aim;
use super::greedy::{DESTRUCTION, IteratedGreedy, LOCAL_SEARCH, Stop, TEMPERATURE, Walk};
use super::heuristics::HEURISTIC;
use super::pareto_search::{NEIGHBOURHOOD, ParetoSearch};
use super::shops::{NO_JOB_SHOP, ORDERED_SHOPS};
use crate::Result;
use crate::search::{Algorithm, Launch, Parameter, entry_point};
use crate::shop::Context;

const SEEDS: Parameter = Parameter::choice(
    "seeds",
    &["heuristic", "random", "ig"],
    "Where it starts: a constructed order for each objective, one random order, or iterated greedy's for each",
);
const ITERATIONS: Parameter =
    Parameter::integer("iterations", 10_000, [1, u64::MAX], "Iterations of iterated greedy for each of its seeds");

pub(super) const PLS: Algorithm = Algorithm {
    name: "pls",
    summary: "Pareto local search: explores the neighbours of each non-dominated order, until none is left",
    shops: ORDERED_SHOPS,
    refusal: NO_JOB_SHOP,
    keeps_further_rules: false,
    parameters: &[SEEDS, NEIGHBOURHOOD, HEURISTIC, ITERATIONS, DESTRUCTION, TEMPERATURE, LOCAL_SEARCH],
    start: entry_point!(search),
};

async fn search(context: &Context, mut launch: Launch) -> Result<()> {
    let seeds = launch.settings.choice(&SEEDS);
    let stop = Stop::after(if seeds == "ig" { launch.settings.integer(&ITERATIONS) } else { 0 });
    let mut greedy = IteratedGreedy::new(context, &mut launch)?;
    let mut walk = Walk::new(context, &mut launch.memory);
    let mut search = ParetoSearch::new(context, &mut launch);
    let run = &mut launch.ready().await;

    let warm = search.seed_from_engine(run, &mut greedy.sequencer).await;
    if seeds == "random" {
        run.rng.shuffle(&mut walk.best.order);
        greedy.sequencer.present(run, &mut walk.best).await;
        search.seed(&walk.best);
    } else {
        for aim in (0..context.criteria.objectives()).map(Aim::End) {
            greedy.begin(run, &aim, &mut walk, warm).await;
            greedy.iterate(run, &aim, &mut walk, stop).await;
            search.seed(&walk.best);
        }
    }
    search.run(run, &mut greedy.sequencer, u64::MAX).await;
    run.finish().await
}
