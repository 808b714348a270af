//! Job orders on any shop under any rules: each job in turn runs all its tasks, each where it ends first.
//!
//! On identical parallel machines that is the least loaded machine. The candidates of one call share the
//! decoding of the jobs ahead of the move.

use alloc::vec::Vec;
use core::ops::Range;

use super::Orders;
use super::orders::write_insertion;
use crate::memory::Memory;
use crate::model::problem::Features;
use crate::pareto::Point;
use crate::shop::{Context, Decoder, PartialSchedule};

/// About how many choices one slice of candidates places.
const SLICE_WORK: usize = 1 << 15;

pub(crate) struct JobByJob<'a> {
    context: &'a Context,
    decoder: Decoder,
    prefix: PartialSchedule,
    schedule: PartialSchedule,
    candidate: Vec<u32>,
}

impl<'a> JobByJob<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let problem = context.problem();
        Self {
            context,
            decoder: Decoder::new(context, memory),
            prefix: PartialSchedule::new(context, memory),
            schedule: PartialSchedule::new(context, memory),
            candidate: memory.filled(problem.sequenced_jobs(), 0),
        }
    }

    /// Whether the decoder may reorder jobs, so that no prefix can be shared.
    fn repairs(&self) -> bool {
        self.context.has(Features::BEGUN_ORDER)
    }

    /// Runs the pinned jobs and `jobs` into the shared prefix.
    fn run_prefix(&mut self, jobs: &[u32]) {
        self.prefix.clear_to_pinned(self.context);
        jobs.iter().for_each(|&job| _ = self.prefix.append_job(self.context, job as usize));
    }

    /// Scores the first `len` jobs of the candidate, of which the prefix has the first `shared`.
    fn score_candidate(&mut self, shared: usize, len: usize) -> Point {
        if self.repairs() {
            return self.decoder.score_jobs(self.context, &self.candidate[..len]);
        }
        self.schedule.resume(self.prefix.states(), self.prefix.point());
        self.candidate[shared..len].iter().for_each(|&job| _ = self.schedule.append_job(self.context, job as usize));
        self.schedule.point()
    }
}

impl Orders for JobByJob<'_> {
    fn jobs(&self) -> usize {
        self.context.problem().sequenced_jobs()
    }

    fn slice(&self) -> usize {
        let problem = self.context.problem();
        let work = (problem.choices.len() + problem.machines.len())
            * if self.context.has(Features::CALENDARS) { 4 } else { 1 };
        (SLICE_WORK / work).clamp(1, 256)
    }

    fn score(&mut self, order: &[u32]) -> Point {
        self.decoder.score_jobs(self.context, order)
    }

    fn score_insertions(&mut self, order: &[u32], job: u32, positions: Range<usize>, points: &mut [Point]) {
        self.run_prefix(&order[..positions.start]);
        for (position, point) in positions.zip(points) {
            write_insertion(order, job, position, &mut self.candidate);
            *point = self.score_candidate(position, order.len() + 1);
            if let Some(&passed) = order.get(position) {
                self.prefix.append_job(self.context, passed as usize);
            }
        }
    }

    fn score_exchanges(&mut self, order: &[u32], first: usize, seconds: Range<usize>, points: &mut [Point]) {
        self.run_prefix(&order[..first]);
        self.candidate[..order.len()].copy_from_slice(order);
        for (second, point) in seconds.zip(points) {
            self.candidate.swap(first, second);
            *point = self.score_candidate(first, order.len());
            self.candidate.swap(first, second);
        }
    }

    fn write_solution(&mut self, order: &[u32], solution: &mut [u32]) {
        self.decoder.write_jobs(self.context, order, solution);
    }
}
