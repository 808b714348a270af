//! What the task-by-task encodings share: a schedule that grows by the placement rule.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Encoding;
use crate::memory::Memory;
use crate::model::problem::{MachineState, Slot};
use crate::model::{Problem, Time};
use crate::pareto::Point;
use crate::shop::{Context, Criteria};
use crate::{Result, fallible};

/// About how many choices one slice of chromosomes places.
const SLICE_WORK: usize = 1 << 14;
/// About how many choices one part of a huge chromosome places. Its data miss the caches, so that takes milliseconds.
const PART_WORK: usize = 1 << 15;

/// Whether a chromosome is decoded in parts. Parts count as evaluations, so no plant of the usual size has them, even
/// if each of its 6,000 tasks may run on all 50 machines.
pub(super) fn is_huge(problem: &Problem) -> bool {
    problem.tasks.len() > 1 << 15 || problem.choices.len() > 1 << 19
}

/// A schedule in the making, in any shop but a flow shop.
pub(super) struct Floor<'a> {
    pub problem: &'a Problem,
    criteria: &'a Criteria,
    pub states: Vec<MachineState>,
    /// For each job, when its next task can start and which that is.
    progress: Vec<(Time, u32)>,
    /// The choices run so far.
    sequence: Vec<u32>,
    point: Point,
}

impl Floor<'_> {
    fn reset(&mut self) {
        self.problem.reset(&mut self.states);
        for (progress, job) in self.progress.iter_mut().zip(&self.problem.jobs) {
            *progress = (job.ready, job.tasks().start as u32);
        }
        self.sequence.clear();
        self.point = self.criteria.base();
    }

    /// How many tasks have been run.
    #[inline]
    pub fn placed(&self) -> usize {
        self.sequence.len()
    }

    fn is_complete(&self) -> bool {
        self.placed() == self.problem.tasks.len()
    }

    #[inline]
    pub fn ready(&self, job: usize) -> Time {
        self.progress[job].0
    }

    #[inline]
    pub fn next_task(&self, job: usize) -> usize {
        self.progress[job].1 as usize
    }

    #[inline]
    pub fn is_done(&self, job: usize) -> bool {
        self.next_task(job) == self.problem.jobs[job].tasks().end
    }

    /// Runs a job's next task on the machine that `machines` names, or without such genes where it ends first.
    #[inline]
    pub fn advance(&mut self, job: usize, machines: &[u32]) {
        let task = self.next_task(job);
        let choice = match machines.get(task) {
            Some(&choice) => choice as usize,
            None => self.problem.earliest_finish(task, self.ready(job), &self.states),
        };
        self.run(job, choice);
    }

    /// Runs a choice of the job's next task after its machine's present work.
    #[inline]
    pub fn run(&mut self, job: usize, choice: usize) -> Slot {
        let task = self.next_task(job);
        let slot = self.problem.run(choice, self.ready(job), &mut self.states);
        self.progress[job] = (slot.end + self.problem.tasks[task].lag, task as u32 + 1);
        self.sequence.push(choice as u32);
        if self.is_done(job) {
            self.criteria.add(&mut self.point, job, slot.end, slot.setup);
        } else if slot.setup > 0 {
            self.criteria.add_setup(&mut self.point, job, slot.setup);
        }
        slot
    }
}

/// A way to run every task, as a chromosome tells it.
pub(super) trait Builder: Send {
    /// The work for one task, in placements.
    fn effort(&self) -> usize {
        1
    }

    /// Starts on a chromosome, with an empty floor.
    fn begin(&mut self, _floor: &Floor<'_>, _chromosome: &[u32]) {}

    /// Goes on with about so many `tasks`. Given all the tasks of the problem, it completes the schedule.
    fn build(&mut self, floor: &mut Floor<'_>, chromosome: &[u32], tasks: usize);
}

struct Built<'a, B> {
    context: &'a Context,
    floor: Floor<'a>,
    builder: B,
    /// The tasks in one part.
    part: usize,
    /// Whether a chromosome is partly decoded.
    is_begun: bool,
}

pub(super) fn encoding<'a>(
    context: &'a Context,
    builder: impl Builder + 'a,
    memory: &mut Memory,
) -> Result<Box<dyn Encoding + 'a>> {
    let problem = context.problem();
    let parts = problem.choices.len().div_ceil(PART_WORK) * builder.effort().div_ceil(8);
    in_parts(context, builder, if is_huge(problem) { parts } else { 1 }, memory)
}

pub(super) fn in_parts<'a>(
    context: &'a Context,
    builder: impl Builder + 'a,
    parts: usize,
    memory: &mut Memory,
) -> Result<Box<dyn Encoding + 'a>> {
    let problem = context.problem();
    let part = problem.tasks.len().div_ceil(parts);
    let floor = Floor {
        problem,
        criteria: &context.criteria,
        states: memory.filled(problem.machines.len(), MachineState::default()),
        progress: memory.filled(problem.jobs.len(), (0, 0)),
        sequence: memory.empty(problem.tasks.len()),
        point: Point::default(),
    };
    Ok(memory.boxed(|_| Built { context, floor, builder, part, is_begun: false })?)
}

impl<B: Builder> Encoding for Built<'_, B> {
    fn slice(&self) -> usize {
        let problem = self.floor.problem;
        let effort = self.builder.effort() * if problem.has_calendars { 4 } else { 1 };
        (SLICE_WORK / effort / (problem.choices.len() + problem.machines.len())).clamp(1, 256)
    }

    fn score_part(&mut self, chromosome: &[u32]) -> Option<Point> {
        if !self.is_begun {
            self.floor.reset();
            self.builder.begin(&self.floor, chromosome);
        }
        self.builder.build(&mut self.floor, chromosome, self.part);
        self.is_begun = !self.floor.is_complete();
        (!self.is_begun).then_some(self.floor.point)
    }

    fn write_scored(&mut self, _: &[u32], solution: &mut [u32]) {
        self.context.sequence_mut(solution).copy_from_slice(&self.floor.sequence);
    }
}

/// A list for each machine, made of an empty vector with room for every task that the machine can do.
pub(super) fn per_machine<T, L>(problem: &Problem, memory: &mut Memory, list: impl Fn(Vec<T>) -> L) -> Result<Vec<L>> {
    let mut tasks = fallible::filled(problem.machines.len(), 0)?;
    for choice in &problem.choices {
        tasks[choice.machine as usize] += 1;
    }
    let mut lists = memory.empty(tasks.len());
    for count in tasks {
        let room = memory.empty(count);
        lists.extend((!memory.is_measuring()).then(|| list(room)));
    }
    Ok(lists)
}
