//! A constructive heuristic alone, once for each objective.

use super::aim::Aim;
use super::heuristics::{Constructor, HEURISTIC};
use super::sequencer::{Candidate, Sequencer};
use super::shops::{NO_JOB_SHOP, ORDERED_SHOPS};
use crate::Result;
use crate::search::{Algorithm, Launch, entry_point};
use crate::shop::Context;

pub(super) const NEH: Algorithm = Algorithm {
    name: "neh",
    summary: "One schedule for each objective, by NEH insertion or one of 16 heuristics for tardiness",
    shops: ORDERED_SHOPS,
    refusal: NO_JOB_SHOP,
    keeps_further_rules: false,
    parameters: &[HEURISTIC],
    start: entry_point!(search),
};

async fn search(context: &Context, mut launch: Launch) -> Result<()> {
    let mut sequencer = Sequencer::new(context, &mut launch)?;
    let mut constructor = Constructor::new(context, &mut launch);
    let mut built = Candidate::new(context, &mut launch.memory);
    let run = &mut launch.ready().await;

    for axis in 0..context.criteria.objectives() {
        constructor.construct(run, &mut sequencer, &Aim::End(axis), &mut built).await;
    }
    run.finish().await
}
