//! Fast scorers of job orders and lists. Each lists the features that it supports, and is tested against the plain decoder.

#[cfg(feature = "flow")]
pub(crate) mod flow_line;
#[cfg(feature = "hybrid-flow")]
mod identical_stages;
#[cfg(all(test, feature = "flow"))]
mod line_tests;
mod network;
#[cfg(feature = "flow")]
pub(crate) mod reduction;
#[cfg(all(test, feature = "hybrid-flow"))]
mod stage_tests;
#[cfg(feature = "hybrid-flow")]
mod unrelated_stages;

use alloc::boxed::Box;
pub(crate) use network::{Network, PartialNetwork, Position};

use super::permutation::JobByJob;
#[cfg(feature = "hybrid-flow")]
use super::permutation::{stage_by_stage::StageByStage, staged_orders::StagedOrders, stages::Stages};
use super::{Context, Orders};
use crate::Result;
use crate::memory::Memory;
use crate::model::Shop;

/// The fastest scorer for the context's shop.
pub(crate) fn orders<'a>(context: &'a Context, memory: &mut Memory) -> Result<Box<dyn Orders + 'a>> {
    debug_assert!(!context.has_further_rules(), "no scorer of orders keeps the further rules");
    #[cfg(feature = "flow")]
    if context.problem().shop == Shop::Flow
        && let Some(reduction) = reduction::Reduction::new(context)?
    {
        let orders = flow_line::FlowOrders::new(context, &reduction, memory)?;
        return Ok(memory.boxed(|_| orders)?);
    }
    #[cfg(feature = "hybrid-flow")]
    if context.problem().shop == Shop::HybridFlow {
        let stages = stages(context, memory)?;
        return Ok(memory.boxed(|memory| StagedOrders::new(context, stages, memory))?);
    }
    Ok(memory.boxed(|memory| JobByJob::new(context, memory))?)
}

/// The fastest decoder for a hybrid flow shop.
#[cfg(feature = "hybrid-flow")]
pub(crate) fn stages<'a>(context: &'a Context, memory: &mut Memory) -> Result<Box<dyn Stages + 'a>> {
    identical_stages::stages(context, memory)
        .or_else(|| unrelated_stages::stages(context, memory))
        .unwrap_or_else(|| Ok(memory.boxed(|memory| StageByStage::new(context, memory))?))
}
