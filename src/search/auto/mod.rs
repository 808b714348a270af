//! The default solver: one frame, and a specialist for each shop.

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
#[cfg(feature = "parallel")]
mod parallel;
mod priority;
mod steering;

use super::{Algorithm, Parameter, Task};
use crate::error::error;
use crate::model::Shop;

const WORKSPACE: Parameter = Parameter::integer(
    "workspace",
    1024,
    [0, 1 << 20],
    "KiB that each thread may take for beams and elite pools beyond what it must have; more for a large plant",
);

pub(super) const AUTO: Algorithm = Algorithm {
    name: "auto",
    summary: "The default: each shop's best single-objective search on the front's ends and gaps, and Pareto local search",
    shops: Shop::ALL,
    refusal: "",
    parameters: &[WORKSPACE],
    // A task for each shop, so that none is as large as the largest.
    launch: |context, setup| match context.problem().shop {
        #[cfg(feature = "parallel")]
        Shop::Parallel => Task::new(|| async move { parallel::search(&context, setup).await }),
        #[cfg(feature = "flow")]
        Shop::Flow => Task::new(|| async move { flow::search(&context, setup).await }),
        #[cfg(feature = "hybrid-flow")]
        Shop::HybridFlow if crate::shop::hybrid::is_quick(context.problem()) => {
            Task::new(|| async move { hybrid::search(&context, setup).await })
        }
        #[cfg(feature = "job")]
        Shop::Job | Shop::HybridFlow => Task::new(|| async move { job::search(&context, setup).await }),
        #[allow(unreachable_patterns, reason = "reached only in a build that leaves a shop out")]
        shop => {
            drop(setup);
            Err(error!(Unsupported, "this build leaves out the {shop} shop"))
        }
    },
};
