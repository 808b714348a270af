//! A permutation of the jobs, with or without a string of machines.

use alloc::boxed::Box;

use super::Encoding;
use super::stepwise::{Builder, is_huge};
use crate::Result;
use crate::memory::Memory;
use crate::model::{Problem, Shop, Time};
use crate::pareto::Point;
use crate::shop::{Context, Decoder, PartialSchedule};
use crate::shop::{Orders, accelerated};

/// A bare permutation, scored by the shop's fastest means.
struct JobOrder<'a> {
    orders: Box<dyn Orders + 'a>,
    /// Whether scoring an order and writing its solution are each a part of their own.
    is_slow: bool,
    /// The point that the next part gives.
    held: Option<Point>,
}

pub(crate) fn encoding<'a>(context: &'a Context, memory: &mut Memory) -> Result<Box<dyn Encoding + 'a>> {
    if context.has_further_rules() {
        return Ok(memory.boxed(|memory| Decoded { context, decoder: Decoder::new(context, memory) })?);
    }
    let orders = accelerated::orders(context, memory)?;
    // Writing a hybrid shop's solution decodes its order again. Batches are faster, and are given up last.
    let problem = context.problem();
    let is_long = if orders.slice() == 1 { is_huge(problem) } else { problem.tasks.len() > 1 << 17 };
    let is_slow = problem.shop == Shop::HybridFlow && is_long;
    Ok(memory.boxed(|_| JobOrder { orders, is_slow, held: None })?)
}

impl Encoding for JobOrder<'_> {
    fn slice(&self) -> usize {
        if self.is_slow { 1 } else { self.orders.slice() }
    }

    fn score_part(&mut self, chromosome: &[u32]) -> Option<Point> {
        if self.held.is_none() {
            self.held = Some(self.orders.score(chromosome));
            if self.is_slow {
                return None;
            }
        }
        self.held.take()
    }

    fn write_scored(&mut self, chromosome: &[u32], solution: &mut [u32]) {
        self.orders.write_solution(chromosome, solution);
    }

    fn score_batch(&mut self, chromosomes: &[u32], points: &mut [Point]) {
        // Fixed work can settle the whole order, which leaves chromosomes without genes.
        if chromosomes.is_empty() {
            points.fill(self.orders.score(chromosomes));
        } else {
            self.orders.score_batch(chromosomes, points);
        }
    }

    fn write_solution(&mut self, chromosome: &[u32], solution: &mut [u32]) {
        self.write_scored(chromosome, solution);
    }
}

/// A flow shop's permutation under the further rules, which only the plain decoder keeps.
struct Decoded<'a> {
    context: &'a Context,
    decoder: Decoder,
}

impl Encoding for Decoded<'_> {
    fn slice(&self) -> usize {
        1
    }

    fn score_part(&mut self, chromosome: &[u32]) -> Option<Point> {
        Some(self.decoder.score_jobs(self.context, chromosome))
    }

    fn overrun(&self) -> Time {
        self.decoder.overrun()
    }

    fn write_scored(&mut self, chromosome: &[u32], solution: &mut [u32]) {
        self.decoder.write_jobs(self.context, chromosome, solution);
    }
}

/// The two-agent paper's decoder: each job in turn runs all its tasks, on the machines that the string names.
#[derive(Default)]
pub(crate) struct InTurn {
    /// How many jobs are done.
    done: usize,
}

impl Builder for InTurn {
    fn begin(&mut self, _: &Problem, _: &[u32]) {
        self.done = 0;
    }

    fn build(&mut self, context: &Context, schedule: &mut PartialSchedule, chromosome: &[u32], tasks: usize) {
        let ((order, machines), until) =
            (chromosome.split_at(context.problem().jobs.len()), schedule.sequence().len() + tasks);
        while schedule.sequence().len() < until
            && let Some(&job) = order.get(self.done)
        {
            while schedule.append_next(context, job as usize, machines).is_some() {}
            self.done += 1;
        }
    }
}
