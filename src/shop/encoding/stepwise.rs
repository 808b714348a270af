//! What the task-by-task encodings share: decoding in parts.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Encoding;
use crate::memory::Memory;
use crate::model::problem::Features;
use crate::model::{Problem, Time};
use crate::pareto::Point;
use crate::shop::{Context, PartialSchedule};
use crate::{Result, fallible};

/// About how many choices one slice of chromosomes places.
const SLICE_WORK: usize = 1 << 14;
/// About how many choices one part of a huge chromosome places. Its data miss the caches, so that takes milliseconds.
const PART_WORK: usize = 1 << 15;

/// Whether a chromosome is decoded in parts. Parts count as evaluations, so no plant of the usual size has them, even
/// if each of its 6,000 tasks may run on all 50 machines.
pub(crate) fn is_huge(problem: &Problem) -> bool {
    problem.tasks.len() > 1 << 15 || problem.choices.len() > 1 << 19
}

/// A way to run every task, as a chromosome tells it.
pub(crate) trait Builder: Send {
    /// The work for one task, in placements.
    fn effort(&self) -> usize {
        1
    }

    /// Starts on a chromosome, with an empty schedule.
    fn begin(&mut self, _problem: &Problem, _chromosome: &[u32]) {}

    /// Goes on with about so many `tasks`. Given all the tasks of the problem, it completes the schedule.
    fn build(&mut self, context: &Context, schedule: &mut PartialSchedule, chromosome: &[u32], tasks: usize);
}

struct Built<'a, B> {
    context: &'a Context,
    schedule: PartialSchedule,
    builder: B,
    /// The tasks in one part.
    part: usize,
    /// Whether a chromosome is partly decoded.
    is_begun: bool,
}

pub(crate) fn encoding<'a>(
    context: &'a Context,
    builder: impl Builder + 'a,
    memory: &mut Memory,
) -> Result<Box<dyn Encoding + 'a>> {
    let problem = context.problem();
    let parts = problem.choices.len().div_ceil(PART_WORK) * builder.effort().div_ceil(8);
    in_parts(context, builder, if is_huge(problem) { parts } else { 1 }, memory)
}

pub(crate) fn in_parts<'a>(
    context: &'a Context,
    builder: impl Builder + 'a,
    parts: usize,
    memory: &mut Memory,
) -> Result<Box<dyn Encoding + 'a>> {
    let problem = context.problem();
    let part = problem.tasks.len().div_ceil(parts);
    let schedule = PartialSchedule::new(context, memory);
    Ok(memory.boxed(|_| Built { context, schedule, builder, part, is_begun: false })?)
}

impl<B: Builder> Encoding for Built<'_, B> {
    fn slice(&self) -> usize {
        let problem = self.context.problem();
        if self.context.has_further_rules() {
            return 1;
        }
        let effort = self.builder.effort() * if problem.features.has(Features::CALENDARS) { 4 } else { 1 };
        (SLICE_WORK / effort / (problem.choices.len() + problem.machines.len())).clamp(1, 256)
    }

    fn score_part(&mut self, chromosome: &[u32]) -> Option<Point> {
        if !self.is_begun {
            self.schedule.clear(self.context);
            self.builder.begin(self.context.problem(), chromosome);
        }
        self.builder.build(self.context, &mut self.schedule, chromosome, self.part);
        self.is_begun = self.schedule.sequence().len() < self.context.sequence_len();
        (!self.is_begun).then_some(self.schedule.point())
    }

    fn overrun(&self) -> Time {
        self.schedule.overrun()
    }

    fn write_scored(&mut self, _: &[u32], solution: &mut [u32]) {
        self.schedule.write(self.context, solution);
    }
}

/// A list for each machine, made of an empty vector with room for every task that the machine can do.
pub(crate) fn per_machine<T, L>(problem: &Problem, memory: &mut Memory, list: impl Fn(Vec<T>) -> L) -> Result<Vec<L>> {
    let mut tasks = fallible::filled(problem.machines.len(), 0)?;
    for choice in &problem.choices {
        tasks[choice.machine as usize] += 1;
    }
    Ok(memory.mapped(tasks.iter(), |&count, memory| list(memory.empty(count))))
}
