//! The default solver: one frame, and a specialist for each shop, whose methods the [`portfolio`] chooses.

mod annealing;
mod construction;
#[cfg(any(feature = "flow", feature = "hybrid-flow"))]
mod crossing;
#[cfg(feature = "flow")]
mod flow;
mod frame;
mod goal;
#[cfg(feature = "hybrid-flow")]
mod hybrid;
#[cfg(feature = "job")]
mod job;
mod list;
mod neighbourhood;
#[cfg(feature = "parallel")]
mod parallel;
mod portfolio;
mod steering;
#[cfg(test)]
mod tests;

use super::{Algorithm, Coroutine};
use crate::error::error;
use crate::model::Shop;
use frame::WORKSPACE;

pub(super) const AUTO: Algorithm = Algorithm {
    name: "auto",
    summary: "The default: each shop's best single-objective search on the front's ends and gaps, and Pareto local search",
    shops: Shop::ALL,
    refusal: "",
    keeps_further_rules: true,
    parameters: &[WORKSPACE],
    // A coroutine for each shop, so that none is as large as the largest.
    start: |context, launch| match context.problem().shop {
        #[cfg(feature = "job")]
        _ if job::counts_only_moves(&context) => Coroutine::new(|| async move { job::search(&context, launch).await }),
        _ if context.has_further_rules() => Coroutine::new(|| async move { list::search(&context, launch).await }),
        #[cfg(feature = "parallel")]
        Shop::Parallel => Coroutine::new(|| async move { parallel::search(&context, launch).await }),
        #[cfg(feature = "flow")]
        Shop::Flow => Coroutine::new(|| async move { flow::search(&context, launch).await }),
        #[cfg(feature = "hybrid-flow")]
        Shop::HybridFlow if portfolio::Method::OrderAnnealing.suits(context.problem()) => {
            Coroutine::new(|| async move { hybrid::search(&context, launch).await })
        }
        #[cfg(feature = "job")]
        Shop::Job | Shop::HybridFlow => Coroutine::new(|| async move { job::search(&context, launch).await }),
        #[allow(unreachable_patterns, reason = "reached only in a build that leaves a shop out")]
        shop => {
            drop(launch);
            Err(error!(Unsupported, "this build leaves out the {shop} shop"))
        }
    },
};
