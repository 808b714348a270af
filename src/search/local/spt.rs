//! Shortest processing time, one of the two rules that the plant of Chang, Chen and Lin 2005 used.

use super::dispatch;
use crate::Result;
use crate::model::Shop;
use crate::search::{Algorithm, Setup, launch};
use crate::shop::Context;

pub(super) const SPT: Algorithm = Algorithm {
    name: "spt",
    summary: "One schedule by the shortest processing time rule, on each job's whole remaining work",
    shops: Shop::ALL,
    refusal: "",
    parameters: &[],
    launch: launch!(search),
};

async fn search(context: &Context, setup: Setup) -> Result<()> {
    dispatch::by_key(context, setup, |job| context.problem().work(job)).await
}
