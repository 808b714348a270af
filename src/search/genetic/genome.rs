//! Making and varying the chromosomes of a scheme.

use alloc::vec::Vec;
use core::ops::Range;

use super::operators::{self, Crossover, Tally};
use crate::memory::Memory;
use crate::rng::Rng;
use crate::shop::Context;
use crate::shop::encoding::{Representation, Scheme};
use crate::shop::orders::read_order;

pub(crate) struct Genome<'a> {
    context: &'a Context,
    /// Whether a job stands once for each of its tasks.
    repeats: bool,
    sequence_len: usize,
    len: usize,
    /// The tasks with a choice of machines, if genes make that choice.
    flexible: Vec<u32>,
    tally: Vec<Tally>,
}

impl<'a> Genome<'a> {
    pub fn new(context: &'a Context, scheme: Scheme, memory: &mut Memory) -> Self {
        let problem = context.problem();
        let repeats = scheme.representation == Representation::OperationBased;
        let sequence_len = if repeats { problem.tasks.len() } else { problem.sequenced_jobs() };
        let machines = if scheme.machine_genes { problem.tasks.len() } else { 0 };
        let tasks = (0..machines as u32).filter(|&task| problem.tasks[task as usize].choices().len() > 1);
        let flexible = memory.table(tasks.clone().count(), 0, |flexible| {
            flexible.iter_mut().zip(tasks).for_each(|(entry, task)| *entry = task);
        });
        let tally = memory.filled(problem.sequenced_jobs(), Tally::default());
        Self { context, repeats, sequence_len, len: sequence_len + machines, flexible, tally }
    }

    /// The genes of a chromosome.
    pub fn len(&self) -> usize {
        self.len
    }

    /// How many of the genes are jobs. They come first.
    pub fn sequence_len(&self) -> usize {
        self.sequence_len
    }

    pub fn jobs(&self) -> usize {
        self.context.problem().sequenced_jobs()
    }

    /// How often `job` stands in a sequence.
    pub fn copies(&self, job: usize) -> usize {
        if self.repeats { self.context.problem().jobs[job].tasks().len() } else { 1 }
    }

    pub fn has_machines(&self) -> bool {
        self.len > self.sequence_len
    }

    pub fn randomise(&self, rng: &mut Rng, chromosome: &mut [u32]) {
        let tasks = &self.context.problem().tasks;
        let (sequence, machines) = chromosome.split_at_mut(self.sequence_len);
        for (position, gene) in sequence.iter_mut().enumerate() {
            *gene = if self.repeats { tasks[position].job } else { position as u32 };
        }
        rng.shuffle(sequence);
        for (gene, task) in machines.iter_mut().zip(tasks) {
            *gene = (task.choices().start + rng.below(task.choices().len())) as u32;
        }
    }

    /// The chromosome that comes nearest to a solution.
    pub fn read(&self, solution: &[u32], chromosome: &mut [u32]) {
        let problem = self.context.problem();
        let (sequence, machines) = chromosome.split_at_mut(self.sequence_len);
        let choices = &solution[..self.context.sequence_len()];
        let task_of = |choice: u32| problem.choices[choice as usize].task as usize;
        if self.repeats {
            sequence.iter_mut().zip(choices).for_each(|(gene, &choice)| *gene = problem.tasks[task_of(choice)].job);
        } else {
            read_order(self.context, solution, sequence);
        }
        if self.has_machines() {
            choices.iter().for_each(|&choice| machines[task_of(choice)] = choice);
        }
    }

    /// Crosses `child`, a copy of one parent, with `mate`. Machines cross at two points of their own.
    pub fn cross(&mut self, crossover: Crossover, rng: &mut Rng, child: &mut [u32], mate: &[u32]) {
        let (sequence, machines) = child.split_at_mut(self.sequence_len);
        let (mates_sequence, mates_machines) = mate.split_at(self.sequence_len);
        let (inside, tally) = (cuts(rng, sequence.len()), &mut self.tally[..]);
        match crossover {
            Crossover::TwoPoint => operators::two_point(sequence, mates_sequence, inside, self.repeats, tally),
            Crossover::Order => operators::order(sequence, mates_sequence, inside, tally),
        }
        if !machines.is_empty() {
            let inside = cuts(rng, machines.len());
            machines[inside.clone()].copy_from_slice(&mates_machines[inside]);
        }
    }

    /// Gives a random task another of its machines, if genes choose them.
    pub fn reassign(&self, rng: &mut Rng, chromosome: &mut [u32]) {
        if self.has_machines() {
            let task = self.flexible[rng.below(self.flexible.len())] as usize;
            let choices = self.context.problem().tasks[task].choices();
            let gene = &mut chromosome[self.sequence_len + task];
            let other = (choices.start + rng.below(choices.len() - 1)) as u32;
            *gene = other + u32::from(other >= *gene);
        }
    }
}

fn cuts(rng: &mut Rng, len: usize) -> Range<usize> {
    let (one, other) = rng.two_below(len + 1);
    one.min(other)..one.max(other)
}
