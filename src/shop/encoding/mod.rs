//! Chromosomes for the genetic algorithms.
//!
//! A chromosome is a sequence of jobs and then, if the machines evolve too, one choice for each task. A
//! [`Genome`] makes and varies chromosomes, and an [`Encoding`] says what schedule one stands for.

mod floor;
mod genome;
mod job_based;
mod job_order;
mod operation_based;
mod operators;
mod priority_list;
mod prospect;
#[cfg(test)]
mod tests;

use alloc::boxed::Box;

use super::Context;
use crate::Result;
use crate::error::ensure;
use crate::memory::Memory;
use crate::model::{Problem, Shop};
use crate::pareto::Point;
pub(crate) use genome::Genome;
pub(crate) use operators::{Crossover, Mutation, rotate_three};
pub(crate) use prospect::Prospect;

/// Decodes chromosomes.
pub(crate) trait Encoding: Send {
    /// How many chromosomes make a small piece of work. It is the same on every vector level.
    fn slice(&self) -> usize;

    /// Does a small piece of the work on a chromosome, which is all of it unless the plant is huge. Until it has given
    /// the point, nothing else may be asked of the encoding.
    fn score_part(&mut self, chromosome: &[u32]) -> Option<Point>;

    /// Writes the solution that the chromosome last scored stands for.
    fn write_scored(&mut self, chromosome: &[u32], solution: &mut [u32]);

    fn score(&mut self, chromosome: &[u32]) -> Point {
        loop {
            if let Some(point) = self.score_part(chromosome) {
                return point;
            }
        }
    }

    /// Scores at most a slice of chromosomes that lie end to end, one for each of `points`.
    fn score_batch(&mut self, chromosomes: &[u32], points: &mut [Point]) {
        let width = chromosomes.len() / points.len().max(1);
        for (index, point) in points.iter_mut().enumerate() {
            *point = self.score(&chromosomes[index * width..][..width]);
        }
    }

    /// Writes the solution that any chromosome stands for.
    fn write_solution(&mut self, chromosome: &[u32], solution: &mut [u32]) {
        self.score(chromosome);
        self.write_scored(chromosome, solution);
    }
}

/// What the sequence of a chromosome means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Representation {
    /// Each job once, in the order in which they enter the shop.
    JobOrder,
    /// Each job once; a free machine takes the first of those that wait for it.
    PriorityList,
    /// Each job once; each in turn puts its tasks into the earliest gaps that hold them.
    JobBased,
    /// Each job once for each of its tasks, in the order in which the tasks are placed.
    OperationBased,
}

/// The form of a method's chromosomes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scheme {
    representation: Representation,
    /// Whether genes choose the machines. If not, each task goes where it ends first.
    machine_genes: bool,
}

impl Scheme {
    /// What is `None` is as in the paper that treats the problem's shop.
    pub fn new(problem: &Problem, representation: Option<Representation>, machine_genes: Option<bool>) -> Result<Self> {
        let usual = if problem.shop == Shop::Job { Representation::OperationBased } else { Representation::JobOrder };
        let representation = representation.unwrap_or(usual);
        ensure!(
            problem.shop != Shop::Flow || representation == Representation::JobOrder,
            Unsupported,
            "parameter encoding: a flow shop has one job order on all machines, so only job-order fits it"
        );
        let flexible = problem.choices.len() > problem.tasks.len();
        let machine_genes = flexible && machine_genes.unwrap_or(problem.shop == Shop::HybridFlow);
        Ok(Self { representation, machine_genes })
    }

    /// The scheme that turns a ranking of the jobs into the schedule that a dispatcher would make.
    pub fn for_dispatching(problem: &Problem) -> Self {
        let routed = problem.shop == Shop::Job;
        let representation = if routed { Representation::PriorityList } else { Representation::JobOrder };
        Self { representation, machine_genes: false }
    }

    pub fn encoding<'a>(self, context: &'a Context, memory: &mut Memory) -> Result<Box<dyn Encoding + 'a>> {
        let problem = context.problem();
        // In these shops both decoders of an order make the same schedule, and only this one can work in parts.
        let in_turn =
            self.machine_genes || (matches!(problem.shop, Shop::Parallel | Shop::Job) && floor::is_huge(problem));
        match self.representation {
            Representation::JobOrder if in_turn => floor::encoding(context, job_order::InTurn::default(), memory),
            Representation::JobOrder => job_order::encoding(context, memory),
            Representation::PriorityList => {
                floor::encoding(context, priority_list::PriorityList::new(problem, memory)?, memory)
            }
            Representation::JobBased => floor::encoding(context, job_based::JobBased::new(problem, memory)?, memory),
            Representation::OperationBased => floor::encoding(context, operation_based::OperationBased, memory),
        }
    }
}
