//! Hybrid flow shops: job orders, decoded stage by stage.
//!
//! The first stage takes the jobs in the given order, and each later one as they arrive, so jobs do pass each other.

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
