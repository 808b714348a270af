//! Pareto local search alone, from one of the three kinds of seed in Dubois-Lacoste's section 4.1.

use super::aim::Aim;
use super::greedy::{DESTRUCTION, IteratedGreedy, LOCAL_SEARCH, Stop, TEMPERATURE, Walk};
use super::heuristics::HEURISTIC;
use super::pareto_search::{NEIGHBOURHOOD, ParetoSearch};
use super::{NO_JOB_SHOP, ORDERED_SHOPS};
use crate::Result;
use crate::search::{Algorithm, Parameter, Setup, launch};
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
    parameters: &[SEEDS, NEIGHBOURHOOD, HEURISTIC, ITERATIONS, DESTRUCTION, TEMPERATURE, LOCAL_SEARCH],
    launch: launch!(search),
};

async fn search(context: &Context, mut setup: Setup) -> Result<()> {
    let seeds = setup.settings.choice(&SEEDS);
    let stop = Stop::after(if seeds == "ig" { setup.settings.integer(&ITERATIONS) } else { 0 });
    let mut greedy = IteratedGreedy::new(context, &mut setup)?;
    let mut walk = Walk::new(context, &mut setup.memory);
    let mut search = ParetoSearch::new(context, &mut setup);
    let run = &mut setup.ready().await;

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
