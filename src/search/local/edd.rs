//! Earliest due date, one of the two rules that the plant of Chang, Chen and Lin 2005 used.

use super::dispatch;
use crate::Result;
use crate::model::{Shop, Time};
use crate::search::{Algorithm, Launch, entry_point};
use crate::shop::Context;

pub(super) const EDD: Algorithm = Algorithm {
    name: "edd",
    summary: "One schedule by the earliest due date rule; jobs without a due date go last",
    shops: Shop::ALL,
    refusal: "",
    keeps_further_rules: true,
    parameters: &[],
    start: entry_point!(search),
};

async fn search(context: &Context, launch: Launch) -> Result<()> {
    dispatch::by_key(context, launch, |job| context.problem().jobs[job].due.unwrap_or(Time::MAX)).await
}
