//! The disjunctive graph: a sequence on each machine, and a route for each job.
//!
//! Tasks are linked in rings, one for each machine and one for each job. Each ring closes on an *anchor*, a node
//! that ends when the machine or job is ready, so that timing needs no special case for a first or last task.
//!
//! The graph keeps a topological order, which is also the solution that it writes. A move repairs that order
//! between the two ends of the one arc that breaks it, and the same walk shows whether the move closes a cycle.
//! No move is judged safe by times alone, so zero durations and repeated machines need no care.

use alloc::vec::Vec;
use core::ops::Range;

use crate::memory::Memory;
use crate::model::problem::{Features, Slot};
use crate::model::{Problem, Time};
use crate::shop::Context;
use crate::sort::Sort;

/// A task or an anchor. Tasks keep their indexes; the machines' anchors follow, then the jobs'.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Node {
    pub duration: Time,
    /// The lag before it.
    pub lag: Time,
    pub job_prev: u32,
    pub job_next: u32,
    /// Its neighbours on its machine.
    pub prev: u32,
    pub next: u32,
    pub choice: u32,
    /// Its place in the order; for an anchor, the number of tasks.
    pub rank: u32,
}

/// Puts `task`, done by `choice`, right behind the node `after` on that choice's machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Move {
    pub task: u32,
    pub choice: u32,
    pub after: u32,
}

pub(crate) struct Graph<'a> {
    pub context: &'a Context,
    pub problem: &'a Problem,
    pub(super) nodes: Vec<Node>,
    pub(super) order: Vec<u32>,
    /// Each node's earliest end.
    pub(super) ends: Vec<Time>,
    /// Each node's slot, or a machine's first state. Empty on an [additive](Features::ADDITIVE) problem.
    pub(super) slots: Vec<Slot>,
    /// For repairing the order: the tasks that go along with a moved one, all false between moves.
    carried: Vec<bool>,
    parted: Vec<u32>,
}

impl<'a> Graph<'a> {
    /// The graph is of no use until it has been [loaded](Self::load).
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let problem = context.problem();
        let (tasks, machines) = (problem.tasks.len(), problem.machines.len());
        let count = tasks + machines + problem.jobs.len();
        let nodes = memory.table(count, Node { rank: tasks as u32, ..Node::default() }, |nodes| {
            for (anchor, job) in (tasks + machines..).zip(&problem.jobs) {
                let mut last = anchor;
                for node in job.tasks().chain([anchor]) {
                    nodes[last].job_next = node as u32;
                    nodes[node].job_prev = last as u32;
                    nodes[node].lag = problem.tasks.get(last).map_or(0, |task| task.lag);
                    last = node;
                }
            }
        });
        let ends = memory.table(count, 0, |ends| {
            let machines = problem.machines.iter().map(|station| station.initial.free);
            let anchors = machines.chain(problem.jobs.iter().map(|job| job.ready));
            ends[tasks..].iter_mut().zip(anchors).for_each(|(end, ready)| *end = ready);
        });
        Self {
            context,
            problem,
            nodes,
            order: memory.filled(tasks, 0),
            ends,
            slots: Self::slots(problem, memory),
            carried: memory.filled(count, false),
            parted: memory.filled(tasks, 0),
        }
    }

    /// How many nodes a graph of `problem` has.
    pub fn size(problem: &Problem) -> usize {
        problem.tasks.len() + problem.machines.len() + problem.jobs.len()
    }

    /// A table for [`Self::slots`], right for the anchors.
    pub(super) fn slots(problem: &Problem, memory: &mut Memory) -> Vec<Slot> {
        let count = if problem.features.within(Features::ADDITIVE) { 0 } else { Self::size(problem) };
        memory.table(count, Slot::default(), |slots| {
            for (slot, station) in slots.iter_mut().skip(problem.tasks.len()).zip(&problem.machines) {
                (slot.end, slot.clock, slot.family) =
                    (station.initial.free, station.initial.clock, station.initial.family);
            }
        })
    }

    #[inline]
    pub fn tasks(&self) -> usize {
        self.order.len()
    }

    #[inline]
    pub fn is_task(&self, node: u32) -> bool {
        (node as usize) < self.order.len()
    }

    #[inline]
    pub fn node(&self, node: u32) -> &Node {
        &self.nodes[node as usize]
    }

    #[inline]
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    #[inline]
    pub fn machine_anchor(&self, machine: u32) -> u32 {
        self.tasks() as u32 + machine
    }

    #[inline]
    pub fn job_anchor(&self, job: usize) -> u32 {
        (self.tasks() + self.problem.machines.len() + job) as u32
    }

    #[inline]
    pub fn last_task(&self, job: usize) -> u32 {
        self.problem.jobs[job].tasks().end as u32 - 1
    }

    #[inline]
    pub fn machine(&self, task: u32) -> u32 {
        self.problem.choices[self.node(task).choice as usize].machine
    }

    /// Takes a solution's sequence, without its holds. The times are then out of date.
    pub(super) fn link_all(&mut self, solution: &[u32]) {
        for anchor in self.machine_anchor(0)..self.job_anchor(0) {
            let node = &mut self.nodes[anchor as usize];
            (node.prev, node.next) = (anchor, anchor);
        }
        for (rank, &choice) in solution[..self.tasks()].iter().enumerate() {
            let facts = self.problem.choices[choice as usize];
            self.link(facts.task, self.node(self.machine_anchor(facts.machine)).prev);
            let node = &mut self.nodes[facts.task as usize];
            (node.choice, node.duration, node.rank) = (choice, facts.duration, rank as u32);
            self.order[rank] = facts.task;
        }
    }

    /// Writes the solution, without holds.
    pub fn write(&self, solution: &mut [u32]) {
        let (sequence, holds) = solution.split_at_mut(self.tasks());
        sequence.iter_mut().zip(&self.order).for_each(|(gene, &task)| *gene = self.node(task).choice);
        holds.fill(0);
    }

    /// Orders the tasks by their ends, which keeps the stretch of the order that a move disturbs short.
    pub fn sort_by_time(&mut self) {
        let Self { nodes, order, ends, .. } = self;
        order.sort_on(|&task| (ends[task as usize], nodes[task as usize].rank));
        self.rerank(0..self.tasks());
    }

    /// Makes a move, and returns the stretch of the order that it has rearranged, with the task. The times are
    /// then out of date. A move that would close a cycle changes nothing.
    #[inline]
    pub fn apply(&mut self, step: Move) -> Option<Range<usize>> {
        debug_assert_ne!(step.task, step.after);
        let old = *self.node(step.task);
        self.relink(step);
        let (rank, next) = (old.rank as usize, self.node(step.task).next);
        let (after_rank, next_rank) = (self.node(step.after).rank as usize, self.node(next).rank as usize);
        let (ranks, acyclic) = if self.is_task(step.after) && after_rank > rank {
            (rank..after_rank + 1, self.carry::<true>(rank..after_rank + 1))
        } else if next_rank < rank {
            (next_rank..rank + 1, self.carry::<false>(next_rank..rank + 1))
        } else {
            (rank..rank + 1, true)
        };
        if !acyclic {
            self.relink(Move { task: step.task, choice: old.choice, after: old.prev });
        }
        acyclic.then_some(ranks)
    }

    /// Moves the first task of `ranks` behind the last with all that must follow it or, if not `LATER`, the last
    /// ahead of the first with all that must precede it. Fails if that would take the other one along too.
    #[inline]
    fn carry<const LATER: bool>(&mut self, ranks: Range<usize>) -> bool {
        let (nodes, carried) = (&mut self.nodes[..], &mut self.carried[..]);
        let (window, parted) = (&mut self.order[ranks.clone()], &mut self.parted[..ranks.len()]);
        let last = window.len() - 1;
        let from_moved = |index: usize| if LATER { index } else { last - index };

        // Those that stay fill `parted` from its front, the others from its back.
        let (mut staying, mut going) = (0, 1);
        parted[last] = window[from_moved(0)];
        carried[parted[last] as usize] = true;
        for index in 1..=last {
            let task = window[from_moved(index)];
            let node = &nodes[task as usize];
            let (in_job, on_machine) = if LATER { (node.job_prev, node.prev) } else { (node.job_next, node.next) };
            let goes = carried[in_job as usize] | carried[on_machine as usize];
            carried[task as usize] = goes;
            parted[if goes { last - going } else { staying }] = task;
            going += usize::from(goes);
            staying += usize::from(!goes);
        }
        let acyclic = !carried[window[from_moved(last)] as usize];
        parted[staying..].iter().for_each(|&task| carried[task as usize] = false);
        if acyclic {
            parted[staying..].reverse();
            for (index, &task) in parted.iter().enumerate() {
                window[from_moved(index)] = task;
                nodes[task as usize].rank = (ranks.start + from_moved(index)) as u32;
            }
        }
        acyclic
    }

    #[inline]
    pub(super) fn rerank(&mut self, ranks: Range<usize>) {
        for (rank, &task) in ranks.clone().zip(&self.order[ranks]) {
            self.nodes[task as usize].rank = rank as u32;
        }
    }

    /// Makes a move in the rings alone.
    #[inline]
    pub(super) fn relink(&mut self, Move { task, choice, after }: Move) {
        let Node { prev, next, .. } = *self.node(task);
        self.nodes[prev as usize].next = next;
        self.nodes[next as usize].prev = prev;
        self.link(task, after);
        let node = &mut self.nodes[task as usize];
        (node.choice, node.duration) = (choice, self.problem.choices[choice as usize].duration);
    }

    #[inline]
    fn link(&mut self, task: u32, after: u32) {
        let next = core::mem::replace(&mut self.nodes[after as usize].next, task);
        self.nodes[next as usize].prev = task;
        let node = &mut self.nodes[task as usize];
        (node.prev, node.next) = (after, next);
    }

    /// The last node on `machine` that comes before `task` in the order. Moving it there closes no cycle.
    pub fn last_before(&self, task: u32, machine: u32) -> u32 {
        // Look in the order, where it is near if the machine is busy, and along the machine, in case it is not.
        let (rank, mut along) = (self.node(task).rank, self.machine_anchor(machine));
        for &earlier in self.order[..rank as usize].iter().rev() {
            if self.machine(earlier) == machine {
                return earlier;
            }
            match self.node(along).next {
                next if self.node(next).rank < rank => along = next,
                _ => break,
            }
        }
        along
    }
}
