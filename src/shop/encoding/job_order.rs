//! A permutation of the jobs, with or without a string of machines.

use alloc::boxed::Box;

use super::Encoding;
use super::floor::{Builder, Floor};
use crate::Result;
use crate::memory::Memory;
use crate::pareto::Point;
use crate::shop::{Context, Orders, orders};

/// A bare permutation, scored by the shop's fastest means.
struct JobOrder<'a>(Box<dyn Orders + 'a>);

pub(super) fn encoding<'a>(context: &'a Context, memory: &mut Memory) -> Result<Box<dyn Encoding + 'a>> {
    let orders = orders::for_shop(context, memory)?;
    Ok(memory.boxed(|_| JobOrder(orders))?)
}

impl Encoding for JobOrder<'_> {
    fn slice(&self) -> usize {
        self.0.slice()
    }

    fn score(&mut self, chromosome: &[u32]) -> Point {
        self.0.score(chromosome)
    }

    fn score_batch(&mut self, chromosomes: &[u32], points: &mut [Point]) {
        // Fixed work can settle the whole order, which leaves chromosomes without genes.
        if chromosomes.is_empty() {
            points.fill(self.0.score(chromosomes));
        } else {
            self.0.score_batch(chromosomes, points);
        }
    }

    fn write_solution(&mut self, chromosome: &[u32], solution: &mut [u32]) {
        self.0.write_solution(chromosome, solution);
    }
}

/// The two-agent paper's decoder: each job in turn runs all its tasks, on the machines that the string names.
pub(super) struct InTurn;

impl Builder for InTurn {
    fn build(&mut self, floor: &mut Floor<'_>, chromosome: &[u32]) {
        let (order, machines) = chromosome.split_at(floor.problem.jobs.len());
        for job in order.iter().map(|&job| job as usize) {
            while !floor.is_done(job) {
                floor.advance(job, machines);
            }
        }
    }
}
