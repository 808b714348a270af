//! Processes without calendars or resources, as a network of least distances between starts.
//!
//! There every rule is an arc: to a job's next step, shorter with transfer lots; to a machine's next task; and back from
//! a step to the one before it, for a longest wait. The members of a load are one node. Timing a list takes a tenth of
//! what the placement rule does, and passes back and forth find the holds. Waits are kept here, never weighed.

mod partial;
mod step;

use alloc::vec::Vec;

use crate::memory::Memory;
use crate::model::problem::{Family, Features, Joining, MachineState, Phase, Processes, WishLayout, family_after};
use crate::model::{Problem, Time};
use crate::pareto::Point;
use crate::shop::Context;
pub(crate) use partial::{PartialNetwork, Position};
use step::{NO_ARC, Step};

/// The most passes for one list. Most that need more can never keep their waits.
const MOST_PASSES: usize = 16;
/// The passes that mark critical tasks under longest waits, where a path may go back along one and then on from there.
const MARKING_PASSES: usize = 3;
/// The room of a machine that has no open load.
const CLOSED: i64 = -1;

/// A task in its turn. Nodes are positions in the list; the one past its end starts at 0.
#[derive(Clone, Copy, Default)]
struct Arcs {
    node: u32,
    /// The nodes before it in its job and on its machine, and its least distances from them.
    in_job: u32,
    on_machine: u32,
    job_distance: Time,
    machine_distance: Time,
    /// How far before it the step before may start at most, as a negative distance.
    back: Time,
}

/// A machine, while a list is read.
#[derive(Clone, Copy, Default)]
struct Queue {
    node: u32,
    family: Family,
    /// The family of its last load, and what that can still take.
    load_family: Family,
    room: i64,
    /// How long its last node keeps it; at first, when it is free.
    busy: Time,
}

pub(crate) struct Network<'a> {
    context: &'a Context,
    problem: &'a Problem,
    processes: &'a Processes,
    /// By choice.
    steps: Vec<Step>,
    /// By position.
    arcs: Vec<Arcs>,
    /// By node.
    starts: Vec<Time>,
    lengths: Vec<Time>,
    is_critical: Vec<bool>,
    /// By task: its node and its choice.
    nodes: Vec<(u32, u32)>,
    queues: Vec<Queue>,
    /// The passes made since this was last taken.
    pub passes: usize,
}

impl<'a> Network<'a> {
    /// The features that it supports.
    pub const FEATURES: Features = Features::of(&[
        Features::ADDITIVE,
        Features::SETUPS,
        Features::PROCESSES,
        Features::TASK_RELEASES,
        Features::DEADLINES,
    ]);

    /// `None` without processes, or if a criterion needs more than the completions and the setups.
    pub fn new(context: &'a Context, memory: &mut Memory) -> Option<Self> {
        let problem = context.problem();
        let tasks = problem.tasks.len();
        let processes = problem.processes()?;
        (!context.criteria.counts_work() && !context.criteria.rewards_waiting()).then(|| Self {
            context,
            problem,
            processes,
            steps: memory.generated(problem.choices.len(), |choice| Step::new(problem, processes, choice)),
            arcs: memory.filled(tasks, Arcs::default()),
            starts: memory.filled(tasks + 1, 0),
            lengths: memory.filled(tasks + 1, 0),
            is_critical: memory.filled(tasks + 1, false),
            nodes: memory.filled(tasks, (0, 0)),
            queues: memory.filled(problem.machines.len(), Queue::default()),
            passes: 0,
        })
    }

    /// The overrun and the values of `solution`, whose holds are ignored and whose tasks join loads unless they never do.
    /// `None` if it cannot keep its waits, or as soon as it `is_lost` whatever they add.
    pub fn score(&mut self, solution: &[u32], is_lost: impl Fn(Time, &Point) -> bool) -> Option<(Time, Point)> {
        let (breaches, setups) = self.link(solution);
        if is_lost(breaches, &setups) {
            return None;
        }
        for _ in 0..MOST_PASSES {
            self.passes += 1;
            for arcs in &self.arcs {
                let after_job = self.starts[arcs.in_job as usize] + arcs.job_distance;
                let after_machine = self.starts[arcs.on_machine as usize] + arcs.machine_distance;
                let start = &mut self.starts[arcs.node as usize];
                *start = after_job.max(after_machine).max(*start);
            }
            let ends = self.problem.jobs.iter().map(|job| self.span(job.tasks().end - 1).1);
            // Only a circle of waits gets past the horizon, and there the values could overflow.
            if ends.clone().any(|end| end > self.problem.horizon) {
                return None;
            }
            let point = self.context.criteria.total(setups, ends.enumerate());
            if is_lost(breaches, &point) {
                return None;
            }
            if !self.problem.features.has(Features::WAITS) || !self.hold_back() {
                return Some((breaches.saturating_add(self.lateness()), point));
            }
        }
        None
    }

    /// Makes the arcs. Returns the forbidden changeovers, and the values with the setups alone.
    fn link(&mut self, solution: &[u32]) -> (Time, Point) {
        let origin = self.arcs.len() as u32;
        let mut tally = (0, self.context.criteria.base());
        for (queue, station) in self.queues.iter_mut().zip(&self.problem.machines) {
            let MachineState { free, family, .. } = station.initial;
            *queue = Queue { node: origin, family, load_family: family, room: CLOSED, busy: free };
        }
        for (&choice, position) in solution[..self.arcs.len()].iter().zip(0..) {
            let step = self.steps[choice as usize];
            let mut arcs = Arcs { node: position, in_job: origin, back: NO_ARC, ..Arcs::default() };
            if !step.is_first {
                let (node, earlier) = self.nodes[step.task as usize - 1];
                let earlier = &self.steps[earlier as usize];
                let length = self.lengths[node as usize];
                arcs.in_job = node;
                arcs.job_distance = step.distance_from(earlier, length);
                arcs.back = step.back - length;
                let queue = &mut self.queues[earlier.machine as usize];
                queue.room = if queue.node == node { CLOSED } else { queue.room };
            }
            self.lengths[position as usize] = step.duration;
            self.starts[position as usize] = step.release;
            let queue = &mut self.queues[step.machine as usize];
            arcs.on_machine = queue.node;
            arcs.machine_distance = queue.busy;
            if step.is_special {
                self.queue_specially(solution, &step, &mut arcs, &mut tally);
            } else {
                queue.node = position;
                queue.busy = step.duration;
            }
            self.arcs[position as usize] = arcs;
            self.nodes[step.task as usize] = (arcs.node, choice);
        }
        tally
    }

    /// Puts a step on a machine that is not plain: into its last load, or behind it with a setup.
    fn queue_specially(&mut self, solution: &[u32], step: &Step, arcs: &mut Arcs, tally: &mut (Time, Point)) {
        let Self { context, problem, processes, .. } = *self;
        let task = step.task as usize;
        let machine = step.machine as usize;
        let size = processes.size(task);
        let queue = &mut self.queues[machine];
        let may_join = |layout: &WishLayout| layout.joining(&solution[context.wish_genes(task)]) != Joining::Never;
        if queue.room >= size
            && queue.load_family == step.family
            && step.duration > 0
            && context.wish_layout().is_some_and(may_join)
        {
            let node = queue.node as usize;
            queue.room -= size;
            queue.busy = queue.busy.max(step.duration);
            self.lengths[node] = queue.busy;
            self.starts[node] = self.starts[node].max(step.release);
            *arcs = Arcs { node: queue.node, machine_distance: NO_ARC, ..*arcs };
            return;
        }
        let setup = problem.machines[machine].setups.between(queue.family, step.family);
        arcs.machine_distance += setup;
        tally.0 += Time::from(processes.forbids_change(machine, queue.family, step.family));
        if setup > 0 {
            context.criteria.add_setup(&mut tally.1, problem.tasks[task].job as usize, setup);
        }
        if !processes.is_unlimited(machine) {
            *queue = Queue {
                node: arcs.node,
                family: family_after(queue.family, step.family),
                load_family: step.family,
                room: processes.batch(machine).filter(|_| step.duration > 0).map_or(CLOSED, |batch| batch - size),
                busy: step.duration,
            };
        }
    }

    /// Returns whether any start rose.
    fn hold_back(&mut self) -> bool {
        let mut is_changed = false;
        for arcs in self.arcs.iter().rev() {
            let least = self.starts[arcs.node as usize] + arcs.back;
            let start = &mut self.starts[arcs.in_job as usize];
            is_changed |= least > *start;
            *start = least.max(*start);
        }
        is_changed
    }

    /// The overrun of the deadlines, and of the waits that began with fixed or frozen work.
    fn lateness(&self) -> Time {
        let firsts = self.problem.jobs.iter().enumerate();
        let waits =
            firsts.map(|(index, job)| self.processes.first_handover(index).excess_wait(self.span(job.tasks().start).0));
        let further = self.problem.further().filter(|_| self.problem.features.has(Features::DEADLINES));
        let deadlines = further.into_iter().flat_map(|further| further.deadlines.iter().enumerate());
        let missed = deadlines.map(|(task, &deadline)| self.span(task).1.saturating_sub(deadline).max(0));
        waits.chain(missed).fold(0, Time::saturating_add)
    }

    /// When a task of the list that was scored last runs.
    #[inline]
    pub fn span(&self, task: usize) -> (Time, Time) {
        let node = self.nodes[task].0 as usize;
        (self.starts[node], self.starts[node] + self.lengths[node])
    }

    /// Writes the holds and the loads with which the placement rule gives `solution`, the last scored, the same times.
    pub fn write_wishes(&self, solution: &mut [u32]) {
        let Some(layout) = self.context.wish_layout() else { return };
        for (position, arcs) in self.arcs.iter().enumerate() {
            let task = self.problem.choices[solution[position] as usize].task as usize;
            let genes = &mut solution[self.context.wish_genes(task)];
            let hold = if self.processes.max_wait(task).is_some() { self.span(task).0 } else { 0 };
            layout.set_hold(genes, Phase::Work, hold.min(self.context.criteria.latest_hold()));
            layout.set_joining(genes, if arcs.node as usize == position { Joining::Never } else { Joining::Always });
        }
    }

    /// Says of each task whether one of the `last` tasks would end later if it did.
    pub fn mark_critical(&mut self, lasts: impl Iterator<Item = usize>, marks: &mut [bool]) {
        self.is_critical.fill(false);
        lasts.for_each(|task| self.is_critical[self.nodes[task].0 as usize] = true);
        for _ in 0..if self.problem.features.has(Features::WAITS) { MARKING_PASSES } else { 1 } {
            for arcs in self.arcs.iter().rev() {
                let [node, in_job, on_machine] = [arcs.node, arcs.in_job, arcs.on_machine].map(|node| node as usize);
                let is_critical = self.is_critical[node];
                self.is_critical[in_job] |= is_critical && self.starts[in_job] + arcs.job_distance == self.starts[node];
                self.is_critical[on_machine] |=
                    is_critical && self.starts[on_machine] + arcs.machine_distance == self.starts[node];
                self.is_critical[node] |=
                    self.is_critical[in_job] && self.starts[node] + arcs.back == self.starts[in_job];
            }
        }
        marks.iter_mut().zip(&self.nodes).for_each(|(mark, &(node, _))| *mark = self.is_critical[node as usize]);
    }
}
