//! The final algorithm of Dubois-Lacoste, sections 4.3 and 4.4: two-phase local search, and then Pareto local search
//! or the component-wise step from its results.

use super::greedy::{DESTRUCTION, LOCAL_SEARCH, TEMPERATURE};
use super::heuristics::HEURISTIC;
use super::pareto_search::{NEIGHBOURHOOD, ParetoSearch};
use super::shops::{NO_JOB_SHOP, ORDERED_SHOPS};
use super::tpls::{self, DIRECTION, END_EFFORT, ITERATIONS, PLANNED, SCALARISATIONS, STRATEGY, TwoPhase, WEIGHTS};
use crate::Result;
use crate::search::{Algorithm, Launch, Parameter, entry_point};
use crate::shop::Context;

const LAST_PHASE: Parameter = Parameter::choice(
    "last-phase",
    &["pls", "cw-step"],
    "Pareto local search, or the component-wise step, which explores only the results of the weighted sums",
);
// 60 of the thesis's 150 seconds.
const PLS_SHARE: Parameter =
    Parameter::real("pls-share", 0.4, [0.0, 1.0], "Share of the planned evaluations left for Pareto local search");

pub(super) const TP_PLS: Algorithm = Algorithm {
    name: "tp-pls",
    summary: "Two-phase local search, then Pareto local search or one component-wise step from its results",
    shops: ORDERED_SHOPS,
    refusal: NO_JOB_SHOP,
    keeps_further_rules: false,
    parameters: &[
        PLANNED,
        LAST_PHASE,
        PLS_SHARE,
        NEIGHBOURHOOD,
        SCALARISATIONS,
        END_EFFORT,
        ITERATIONS,
        STRATEGY,
        DIRECTION,
        WEIGHTS,
        HEURISTIC,
        DESTRUCTION,
        TEMPERATURE,
        LOCAL_SEARCH,
    ],
    start: entry_point!(search),
};

async fn search(context: &Context, mut launch: Launch) -> Result<()> {
    let planned = tpls::planned(context.problem(), &launch.settings);
    let one_step = launch.settings.choice(&LAST_PHASE) == "cw-step";
    let first_share = if one_step { 1.0 } else { 1.0 - launch.settings.real(&PLS_SHARE) };
    let mut tpls = TwoPhase::new(context, &mut launch)?;
    let mut search = ParetoSearch::new(context, &mut launch);
    let run = &mut launch.ready().await;

    let warm = search.seed_from_engine(run, &mut tpls.greedy.sequencer).await;
    tpls.run(run, planned.map(|planned| (planned as f64 * first_share) as u64), warm).await;
    let sequencer = &mut tpls.greedy.sequencer;
    for result in &tpls.results {
        search.seed(result);
        sequencer.meter.worked(run, tpls.results.len() + result.order.len()).await;
    }
    if one_step {
        search.step(run, sequencer, &tpls.results).await;
    } else {
        search.run(run, sequencer, planned.unwrap_or(u64::MAX)).await;
    }
    run.finish().await
}
