//! Earliest due date, one of the two rules that the plant of Chang, Chen and Lin 2005 used.

use super::dispatch;
use crate::Result;
use crate::model::{Shop, Time};
use crate::search::{Algorithm, Setup, launch};
use crate::shop::Context;

pub(super) const EDD: Algorithm = Algorithm {
    name: "edd",
    summary: "One schedule by the earliest due date rule; jobs without a due date go last",
    shops: Shop::ALL,
    refusal: "",
    parameters: &[],
    launch: launch!(search),
};

async fn search(context: &Context, setup: Setup) -> Result<()> {
    dispatch::by_key(context, setup, |job| context.problem().jobs[job].due.unwrap_or(Time::MAX)).await
}
