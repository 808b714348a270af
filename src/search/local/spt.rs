//! Shortest processing time, one of the two rules that the plant of Chang, Chen and Lin 2005 used.

use super::dispatch;
use crate::Result;
use crate::model::Shop;
use crate::search::{Algorithm, Launch, entry_point};
use crate::shop::Context;

pub(super) const SPT: Algorithm = Algorithm {
    name: "spt",
    summary: "One schedule by the shortest processing time rule, on each job's whole remaining work",
    shops: Shop::ALL,
    refusal: "",
    keeps_further_rules: true,
    parameters: &[],
    start: entry_point!(search),
};

async fn search(context: &Context, launch: Launch) -> Result<()> {
    dispatch::by_key(context, launch, |job| context.problem().work(job)).await
}
