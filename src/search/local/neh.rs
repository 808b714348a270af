//! A constructive heuristic alone, once for each objective.

use super::aim::Aim;
use super::heuristics::{Constructor, HEURISTIC};
use super::sequencer::{Candidate, Sequencer};
use super::{NO_JOB_SHOP, ORDERED_SHOPS};
use crate::Result;
use crate::search::{Algorithm, Setup, launch};
use crate::shop::Context;

pub(super) const NEH: Algorithm = Algorithm {
    name: "neh",
    summary: "One schedule for each objective, by NEH insertion or one of 16 heuristics for tardiness",
    shops: ORDERED_SHOPS,
    refusal: NO_JOB_SHOP,
    parameters: &[HEURISTIC],
    launch: launch!(search),
};

async fn search(context: &Context, mut setup: Setup) -> Result<()> {
    let mut sequencer = Sequencer::new(context, &mut setup)?;
    let mut constructor = Constructor::new(context, &mut setup);
    let mut built = Candidate::new(context, &mut setup.memory);
    let run = &mut setup.ready().await;

    for axis in 0..context.criteria.objectives() {
        constructor.construct(run, &mut sequencer, &Aim::End(axis), &mut built).await;
    }
    run.finish().await
}
