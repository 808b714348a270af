//! The moves on job orders that all algorithms share, scored stage by stage.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::stages::{BATCH, Score, Stages};
use crate::memory::Memory;
use crate::pareto::Point;
use crate::shop::orders::write_insertion;
use crate::shop::{Context, Orders};

/// About how many tasks one slice of candidates places, in batches of the least size.
const SLICE_WORK: usize = 1 << 12;

pub(crate) struct StagedOrders<'a> {
    context: &'a Context,
    stages: Box<dyn Stages + 'a>,
    candidates: Vec<u32>,
}

impl<'a> StagedOrders<'a> {
    pub fn new(context: &'a Context, stages: Box<dyn Stages + 'a>, memory: &mut Memory) -> Self {
        Self { context, candidates: memory.filled(stages.batch() * context.problem().jobs.len(), 0), stages }
    }

    /// Scores candidates of `len` jobs. `write` is given each one's index, and returns how many of its first jobs
    /// all later candidates share.
    fn score_each(&mut self, len: usize, points: &mut [Point], write: &dyn Fn(usize, &mut [u32]) -> usize) {
        let (batch, mut scores) = (self.stages.batch(), [Score::default(); BATCH]);
        for (number, points) in points.chunks_mut(batch).enumerate() {
            let shares = (0..points.len())
                .map(|index| write(number * batch + index, &mut self.candidates[index * len..][..len]));
            let shared = shares.min().unwrap_or(0);
            self.stages.score(&self.candidates[..points.len() * len], shared, &mut scores[..points.len()]);
            points.iter_mut().zip(&scores).for_each(|(point, score)| *point = score.point);
        }
    }
}

impl Orders for StagedOrders<'_> {
    fn jobs(&self) -> usize {
        self.context.problem().jobs.len()
    }

    fn slice(&self) -> usize {
        let batch = self.stages.batch();
        (SLICE_WORK / self.context.problem().tasks.len().max(1)).clamp(1, 256 / batch) * batch
    }

    fn score(&mut self, order: &[u32]) -> Point {
        let mut scores = [Score::default()];
        self.stages.score(order, 0, &mut scores);
        scores[0].point
    }

    fn score_batch(&mut self, orders: &[u32], points: &mut [Point]) {
        let (jobs, count) = (self.jobs(), points.len().min(orders.len() / self.jobs()));
        self.score_each(jobs, &mut points[..count], &|index, candidate| {
            candidate.copy_from_slice(&orders[index * jobs..][..jobs]);
            0
        });
    }

    fn score_insertions(&mut self, order: &[u32], job: u32, positions: Range<usize>, points: &mut [Point]) {
        self.score_each(order.len() + 1, &mut points[..positions.len()], &|index, candidate| {
            write_insertion(order, job, positions.start + index, candidate);
            positions.start + index
        });
    }

    fn score_exchanges(&mut self, order: &[u32], first: usize, seconds: Range<usize>, points: &mut [Point]) {
        self.score_each(order.len(), &mut points[..seconds.len()], &|index, candidate| {
            candidate.copy_from_slice(order);
            candidate.swap(first, seconds.start + index);
            first
        });
    }

    fn write_solution(&mut self, order: &[u32], solution: &mut [u32]) {
        self.stages.write(order, solution);
    }
}
