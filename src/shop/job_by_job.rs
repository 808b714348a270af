//! Job orders on any shop under any rules: each job in turn runs all its tasks, each where it ends first.
//!
//! On identical parallel machines that is the least loaded machine. The candidates of one call share the
//! decoding of the jobs ahead of the move.

use alloc::vec::Vec;
use core::ops::Range;

use super::decoder::run_job;
use super::orders::write_insertion;
use super::{Context, Decoder, Orders};
use crate::memory::Memory;
use crate::model::problem::MachineState;
use crate::pareto::Point;

/// About how many choices one slice of candidates places.
const SLICE_WORK: usize = 1 << 15;

pub(crate) struct JobByJob<'a> {
    context: &'a Context,
    decoder: Decoder,
    prefix: Vec<MachineState>,
    states: Vec<MachineState>,
    candidate: Vec<u32>,
}

fn run_jobs(context: &Context, jobs: &[u32], states: &mut [MachineState], point: &mut Point) {
    for &job in jobs {
        let (completion, setup) = run_job(context.problem(), job as usize, 0, states, &mut |_, _| {});
        context.criteria.add(point, job as usize, completion, setup);
    }
}

impl<'a> JobByJob<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let problem = context.problem();
        Self {
            context,
            decoder: Decoder::new(problem, memory),
            prefix: memory.filled(problem.machines.len(), MachineState::default()),
            states: memory.filled(problem.machines.len(), MachineState::default()),
            candidate: memory.filled(problem.sequenced_jobs(), 0),
        }
    }

    /// Whether the decoder may reorder jobs, so that no prefix can be shared.
    fn repairs(&self) -> bool {
        self.context.problem().begun.nodes() > 0
    }

    /// Runs the pinned jobs and `jobs` into the shared prefix.
    fn run_prefix(&mut self, jobs: &[u32]) -> Point {
        let problem = self.context.problem();
        let mut point = self.context.criteria.base();
        problem.reset(&mut self.prefix);
        for pinned in problem.sequenced_jobs()..problem.jobs.len() {
            run_jobs(self.context, &[pinned as u32], &mut self.prefix, &mut point);
        }
        run_jobs(self.context, jobs, &mut self.prefix, &mut point);
        point
    }

    fn score_candidate(&mut self, len: usize) -> Point {
        self.decoder.decode_jobs(self.context, &self.candidate[..len], |_| 0, |_, _| {})
    }
}

impl Orders for JobByJob<'_> {
    fn jobs(&self) -> usize {
        self.context.problem().sequenced_jobs()
    }

    fn slice(&self) -> usize {
        let problem = self.context.problem();
        let work = (problem.choices.len() + problem.machines.len()) * if problem.has_calendars { 4 } else { 1 };
        (SLICE_WORK / work).clamp(1, 256)
    }

    fn score(&mut self, order: &[u32]) -> Point {
        self.decoder.decode_jobs(self.context, order, |_| 0, |_, _| {})
    }

    fn score_insertions(&mut self, order: &[u32], job: u32, positions: Range<usize>, points: &mut [Point]) {
        if self.repairs() {
            for (position, point) in positions.zip(points) {
                write_insertion(order, job, position, &mut self.candidate);
                *point = self.score_candidate(order.len() + 1);
            }
            return;
        }
        let mut ahead = self.run_prefix(&order[..positions.start]);
        for (position, point) in positions.zip(points) {
            *point = ahead;
            self.states.copy_from_slice(&self.prefix);
            for jobs in [&[job], &order[position..]] {
                run_jobs(self.context, jobs, &mut self.states, point);
            }
            run_jobs(self.context, order.get(position..=position).unwrap_or(&[]), &mut self.prefix, &mut ahead);
        }
    }

    fn score_exchanges(&mut self, order: &[u32], first: usize, seconds: Range<usize>, points: &mut [Point]) {
        let ahead = if self.repairs() { None } else { Some(self.run_prefix(&order[..first])) };
        self.candidate[..order.len()].copy_from_slice(order);
        for (second, point) in seconds.zip(points) {
            self.candidate.swap(first, second);
            *point = ahead.unwrap_or_else(|| self.score_candidate(order.len()));
            if ahead.is_some() {
                self.states.copy_from_slice(&self.prefix);
                run_jobs(self.context, &self.candidate[first..order.len()], &mut self.states, point);
            }
            self.candidate.swap(first, second);
        }
    }

    fn write_solution(&mut self, order: &[u32], solution: &mut [u32]) {
        self.decoder.write_jobs(self.context, order, solution);
    }
}
