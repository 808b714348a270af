//! Hybrid flow shops: job orders, decoded stage by stage.
//!
//! The first stage takes the jobs in the given order, and each later one as they arrive, so jobs do pass each other.

mod alike;
mod general;
mod orders;
#[cfg(test)]
mod tests;
mod unrelated;

use alloc::boxed::Box;

use super::{Context, Orders};
use crate::Result;
use crate::memory::Memory;
use crate::model::Problem;
use crate::pareto::Point;

/// The most orders that are scored in one call.
pub(crate) const BATCH: usize = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Score {
    pub point: Point,
    /// A mean of the times at which machines end, chiefly those of the last stage. It tells apart orders of one makespan.
    pub mean_end: f64,
}

/// Turns orders of jobs into schedules, in one of a few manners. Manner 0 is first come, first served, with each
/// task on the machine that finishes it first.
pub(crate) trait Stages: Send {
    fn manners(&self) -> usize;

    fn set_manner(&mut self, manner: usize);

    /// Whether the present manner begins with the last stage and the last job.
    fn is_backward(&self) -> bool;

    /// About how many moves of single tasks cost as much as one order. A batch weighs at most 1,024.
    fn weight(&self) -> usize;

    /// How many orders are best scored together; at most [`BATCH`], and the same on every vector level.
    fn batch(&self) -> usize;

    /// Scores one order for each of `scores`. They lie end to end, and agree in their first `shared` jobs.
    fn score(&mut self, orders: &[u32], shared: usize, scores: &mut [Score]);

    /// Writes the solution that a complete order stands for.
    fn write(&mut self, order: &[u32], solution: &mut [u32]);
}

/// Whether decoding one order, which cannot be interrupted, takes no more than some milliseconds.
pub(crate) fn is_quick(problem: &Problem) -> bool {
    problem.choices.len() <= 1 << 17 || (problem.tasks.len() <= 1 << 17 && alike::fits(problem))
}

/// The fastest decoder for the context's plant.
pub(crate) fn stages<'a>(context: &'a Context, memory: &mut Memory) -> Result<Box<dyn Stages + 'a>> {
    alike::stages(context, memory)
        .or_else(|| unrelated::stages(context, memory))
        .unwrap_or_else(|| Ok(memory.boxed(|memory| general::General::new(context, memory))?))
}

pub(super) fn orders<'a>(context: &'a Context, memory: &mut Memory) -> Result<Box<dyn Orders + 'a>> {
    let orders = orders::StageByStage::new(context, memory)?;
    Ok(memory.boxed(|_| orders)?)
}
