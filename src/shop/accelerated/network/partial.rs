//! A network in which some tasks have no turn on their machines yet, with heads and tails for one maximum.
//!
//! Giving a task its turn only adds arcs, so heads and tails only rise, and their sum bounds the maximum from below.
//! A load that grows does loosen a longest wait; that is ignored, so a list made here is still to be scored.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use arrayvec::ArrayVec;

use super::step::{NO_ARC, Step};
use crate::memory::Memory;
use crate::model::problem::{Family, NO_FAMILY, Processes};
use crate::model::{Problem, Time};
use crate::shop::Context;

const NOBODY: u32 = u32::MAX;
/// The most nodes, for each task, that one change may pass on. More than that is taken for a circle of waits.
const MOST_PASSED_ON: usize = 3;
/// The most neighbours of a load's members that hear of its growth. One that does not only makes the bound weaker.
const MOST_TOUCHED: usize = 32;
/// Loading passes on every node, so it may take so many times as long.
const LOADING_PATIENCE: usize = 4;

/// A task, or the anchor of a machine's ring. A load is the node of its first member.
#[derive(Clone, Copy, Default)]
struct Node {
    step: Step,
    /// What a task adds to the maximum by its end, if it is its job's last.
    offset: Option<Time>,
    leader: u32,
    next_member: u32,
    /// [`NOBODY`] until it has its turn.
    prev: u32,
    next: u32,
    length: Time,
    /// The length that a longest wait after it may count on: at first, that of the longest load it could be in.
    longest: Time,
    room: i64,
}

/// Where a task can have its turn: behind a node, or in its load.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position {
    /// The longest path through the task there.
    pub bound: Time,
    node: u32,
    joins: bool,
}

/// All that giving a task its turn changes.
struct State {
    /// The head and the tail of each node.
    times: Vec<[Time; 2]>,
    /// The nodes that were changed, as they were.
    undo: [(u32, Node); 3],
    machine: (usize, Machine),
}

#[derive(Clone, Copy, Default)]
struct Machine {
    waiting: i64,
    breaches: i64,
}

pub(crate) struct PartialNetwork<'a> {
    context: &'a Context,
    problem: &'a Problem,
    processes: &'a Processes,
    nodes: Vec<Node>,
    times: Vec<[Time; 2]>,
    machines: Vec<Machine>,
    /// For taking turns back.
    states: Vec<State>,
    depth: usize,
    changed: VecDeque<u32>,
    is_changed: Vec<bool>,
    /// No path may be longer.
    pub limit: Time,
    /// The nodes and positions looked at, since this was last taken.
    pub work: usize,
}

const HEAD: usize = 0;
const TAIL: usize = 1;

impl<'a> PartialNetwork<'a> {
    /// Up to `most_free` tasks can be without a turn.
    pub fn new(context: &'a Context, processes: &'a Processes, most_free: usize, memory: &mut Memory) -> Self {
        let problem = context.problem();
        let count = problem.tasks.len() + problem.machines.len();
        let state = |memory: &mut Memory| State {
            times: memory.filled(count, [0; 2]),
            undo: Default::default(),
            machine: Default::default(),
        };
        Self {
            context,
            problem,
            processes,
            nodes: memory.filled(count, Node::default()),
            times: memory.filled(count, [0; 2]),
            machines: memory.filled(problem.machines.len(), Machine::default()),
            states: memory.each(most_free, state),
            depth: 0,
            changed: memory.empty(count).into(),
            is_changed: memory.filled(count, false),
            limit: 0,
            work: 0,
        }
    }

    /// Takes the turns and loads of a `list` whose tasks run over `spans`, but for those that are `free`, and measures
    /// the maximum on `axis`. Returns whether that is within the limit.
    pub fn load(&mut self, axis: usize, list: &[u32], spans: &[(Time, Time)], free: &[u32]) -> bool {
        let Self { context, problem, processes, .. } = *self;
        let tasks = list.len();
        self.depth = 0;
        for (machine, station) in problem.machines.iter().enumerate() {
            let anchor = (tasks + machine) as u32;
            let step = Step { family: station.initial.family, machine: machine as u32, ..Step::default() };
            self.nodes[tasks + machine] = Node { step, prev: anchor, next: anchor, room: -1, ..Node::default() };
            self.times[tasks + machine] = [station.initial.free, NO_ARC];
            self.machines[machine] = Machine::default();
        }
        for &choice in list {
            let step = Step::new(problem, processes, choice as usize);
            let task = step.task as usize;
            let term = context.criteria.terms(problem.tasks[task].job as usize)[axis];
            let offset = Some(term.offset).filter(|_| problem.is_last(task) && term.weight > 0);
            let room = processes.batch(step.machine as usize).map_or(-1, |batch| batch - processes.size(task));
            let length = step.duration;
            self.nodes[task] = Node {
                step,
                offset,
                leader: step.task,
                next_member: NOBODY,
                prev: NOBODY,
                next: NOBODY,
                length,
                longest: length,
                room,
            };
            self.times[task] = [step.release, offset.map_or(NO_ARC, |offset| length - offset)];
            self.machines[step.machine as usize].waiting += 1;
        }
        for &task in free {
            self.is_changed[task as usize] = true;
            let own = self.nodes[task as usize];
            let kin = self.nodes[..tasks].iter().filter(|other| own.room >= 0 && self.could_share(&own, other));
            self.nodes[task as usize].longest = kin.map(|other| other.step.duration).fold(own.length, Time::max);
        }
        for task in list.iter().map(|&choice| problem.choices[choice as usize].task) {
            let machine = self.nodes[task as usize].step.machine as usize;
            if !core::mem::replace(&mut self.is_changed[task as usize], false) && !processes.is_unlimited(machine) {
                let last = self.nodes[tasks + machine].prev;
                let joins = self.nodes[last as usize].room >= 0 && spans[last as usize] == spans[task as usize];
                self.link(task, Position { bound: 0, node: last, joins });
            }
        }
        self.work += 4 * tasks;
        let leaders = list.iter().map(|&choice| problem.choices[choice as usize].task);
        let anchors = (tasks..self.nodes.len()).map(|anchor| anchor as u32);
        self.pass_on::<HEAD>(anchors.chain(leaders.clone()), LOADING_PATIENCE)
            && self.pass_on::<TAIL>(leaders.rev(), LOADING_PATIENCE)
    }

    fn could_share(&self, one: &Node, other: &Node) -> bool {
        one.step.machine == other.step.machine && one.step.family == other.step.family
    }

    fn is_task(&self, node: u32) -> bool {
        (node as usize) < self.problem.tasks.len()
    }

    pub fn start(&self, task: usize) -> Time {
        self.times[self.nodes[task].leader as usize][HEAD]
    }

    /// The longest path.
    pub fn longest(&self) -> Time {
        self.times.iter().map(|times| times[HEAD] + times[TAIL]).max().unwrap_or(0)
    }

    /// The forbidden changeovers that no task without a turn could come between.
    pub fn breaches(&self) -> i64 {
        self.machines.iter().map(|machine| (machine.breaches - machine.waiting).max(0)).sum()
    }

    /// The family of a node that follows on a machine. Its anchor has none.
    #[inline]
    fn following_family(&self, next: u32) -> Family {
        if self.is_task(next) { self.nodes[next as usize].step.family } else { NO_FAMILY }
    }

    /// The setup between two nodes of one machine, and whether it is forbidden.
    #[inline]
    fn changeover(&self, from: &Step, to: Family) -> (Time, i64) {
        let machine = from.machine as usize;
        (
            self.problem.machines[machine].setups.between(from.family, to),
            self.processes.forbids_change(machine, from.family, to).into(),
        )
    }

    /// Tells `found` of each position within the limit that adds no more than `spare` to the [breaches](Self::breaches).
    #[inline]
    pub fn positions(&mut self, task: u32, spare: i64, mut found: impl FnMut(Position)) {
        let own = &self.nodes[task as usize];
        let [head, tail] = self.times[task as usize];
        let machine = self.machines[own.step.machine as usize];
        let most_breaches =
            (machine.breaches - machine.waiting).max(0) + spare + machine.waiting - 1 - machine.breaches;
        let size = self.processes.size(task as usize);
        let mut index = (self.problem.tasks.len() + own.step.machine as usize) as u32;
        loop {
            self.work += 1;
            let node = &self.nodes[index as usize];
            let [before, load_tail] = self.times[index as usize];
            if before + tail > self.limit {
                return;
            }
            let is_last = !self.is_task(node.next);
            let mut ready = before + node.length;
            let mut after = if is_last { NO_ARC } else { own.length + self.times[node.next as usize][TAIL] };
            let mut breaches = 0;
            if own.step.is_special {
                let following = self.following_family(node.next);
                let [first, second] =
                    [self.changeover(&node.step, own.step.family), self.changeover(&own.step, following)];
                ready += first.0;
                after += second.0;
                breaches = first.1 + second.1 - self.changeover(&node.step, following).1;
                if node.room >= size
                    && self.could_share(own, node)
                    && own.length > 0
                    && node.length > 0
                    && most_breaches >= 0
                {
                    let length = own.length.max(node.length);
                    let bound = head.max(before) + (tail - own.length).max(load_tail - node.length) + length;
                    if bound <= self.limit {
                        found(Position { bound, node: index, joins: true });
                    }
                }
            }
            let bound = head.max(ready) + tail.max(after);
            if bound <= self.limit && breaches <= most_breaches {
                found(Position { bound, node: index, joins: false });
            }
            if is_last {
                return;
            }
            index = node.next;
        }
    }

    /// Gives a task its turn. Returns whether all paths are still within the limit; either way it can be [taken back](Self::take_back).
    pub fn place(&mut self, task: u32, position: Position) -> bool {
        let machine = self.nodes[task as usize].step.machine as usize;
        let state = &mut self.states[self.depth];
        state.times.copy_from_slice(&self.times);
        state.undo = [task, position.node, self.nodes[position.node as usize].next]
            .map(|node| (node, self.nodes[node as usize]));
        state.machine = (machine, self.machines[machine]);
        self.depth += 1;
        self.link(task, position);
        // The arcs of its job's neighbours may now lead to another node.
        let job = self.problem.job_of(task as usize).tasks();
        let leader = self.nodes[task as usize].leader;
        let neighbours = (task as usize).saturating_sub(1).max(job.start)..job.end.min(task as usize + 2);
        let neighbours = neighbours.map(|task| task as u32);
        let members =
            self.members(leader).filter(|_| position.joins).flat_map(|member| [member.saturating_sub(1), member + 1]);
        let mut touched = ArrayVec::<u32, MOST_TOUCHED>::from_iter(neighbours);
        touched.extend(members.filter(|&node| self.is_task(node)).take(touched.remaining_capacity()));
        let Node { prev, next, .. } = self.nodes[leader as usize];
        self.pass_on::<HEAD>([prev].into_iter().chain(touched.iter().copied()), 1)
            && self.pass_on::<TAIL>([next].into_iter().chain(touched.iter().copied()), 1)
    }

    pub fn take_back(&mut self) {
        self.depth -= 1;
        let state = &mut self.states[self.depth];
        core::mem::swap(&mut self.times, &mut state.times);
        state.undo.iter().for_each(|&(index, node)| self.nodes[index as usize] = node);
        self.machines[state.machine.0] = state.machine.1;
    }

    fn link(&mut self, task: u32, Position { node, joins, .. }: Position) {
        let own = self.nodes[task as usize];
        let other = self.nodes[node as usize];
        let machine = own.step.machine as usize;
        self.machines[machine].waiting -= 1;
        if joins {
            let length = own.length.max(other.length);
            let room = other.room - self.processes.size(task as usize);
            self.nodes[task as usize] = Node { leader: node, next_member: other.next_member, ..own };
            self.nodes[node as usize] = Node { next_member: task, length, longest: length, room, ..other };
            let [head, tail] = core::mem::replace(&mut self.times[task as usize], [0, NO_ARC]);
            let ends = self
                .members(node)
                .filter_map(|member| self.nodes[member as usize].offset)
                .map(|offset| length - offset);
            let tail = ends.fold(tail, Time::max);
            let times = &mut self.times[node as usize];
            *times = [times[HEAD].max(head), times[TAIL].max(tail)];
            return;
        }
        if own.step.is_special {
            let following = self.following_family(other.next);
            let added = self.changeover(&other.step, own.step.family).1 + self.changeover(&own.step, following).1;
            self.machines[machine].breaches += added - self.changeover(&other.step, following).1;
        }
        // Others may yet join it.
        let longest = if self.machines[machine].waiting > 0 && self.depth > 0 { own.longest } else { own.length };
        self.nodes[task as usize] = Node { prev: node, next: other.next, longest, ..own };
        self.nodes[node as usize].next = task;
        self.nodes[other.next as usize].prev = task;
    }

    fn members(&self, leader: u32) -> impl Iterator<Item = u32> {
        let next = |&member: &u32| Some(self.nodes[member as usize].next_member).filter(|&next| next != NOBODY);
        core::iter::successors(Some(leader).filter(|&leader| self.is_task(leader)), next)
    }

    /// Passes the heads or the tails of the nodes of `first` on, with so many times the usual `patience`.
    #[inline]
    fn pass_on<const KIND: usize>(&mut self, first: impl Iterator<Item = u32>, patience: usize) -> bool {
        for node in first {
            let node = if self.is_task(node) { self.nodes[node as usize].leader } else { node };
            if !core::mem::replace(&mut self.is_changed[node as usize], true) {
                self.changed.push_back(node);
            }
        }
        let until = self.work + patience * MOST_PASSED_ON * self.nodes.len();
        let mut is_within = true;
        while let Some(index) = self.changed.pop_front() {
            self.is_changed[index as usize] = false;
            self.work += 1;
            let [head, tail] = self.times[index as usize];
            is_within &= head + tail <= self.limit && self.work < until;
            if is_within {
                self.pass_on_from::<KIND>(index);
            }
        }
        is_within
    }

    #[inline]
    fn pass_on_from<const KIND: usize>(&mut self, index: u32) {
        let time = self.times[index as usize][KIND];
        let Node { prev, next, length, longest, .. } = self.nodes[index as usize];
        let neighbour = if KIND == HEAD { next } else { prev };
        if self.is_task(neighbour) {
            let (from, to) = if KIND == HEAD { (index, neighbour) } else { (neighbour, index) };
            let (from, to) = (&self.nodes[from as usize], &self.nodes[to as usize].step);
            let setup = if to.is_special { self.changeover(&from.step, to.family).0 } else { 0 };
            self.raise::<KIND>(neighbour, time + from.length + setup);
        }
        let mut member = if self.is_task(index) { index as usize } else { NOBODY as usize };
        while member != NOBODY as usize {
            let own = &self.nodes[member];
            let next_member = own.next_member as usize;
            let mut raised = [(NOBODY, 0); 2];
            if !own.step.is_first {
                let earlier = &self.nodes[member - 1];
                let node = &self.nodes[earlier.leader as usize];
                let distance = if KIND == HEAD {
                    own.step.back - node.longest
                } else {
                    own.step.distance_from(&earlier.step, node.length)
                };
                raised[0] = (earlier.leader, distance);
            }
            let later = &self.nodes[member + 1];
            if self.is_task(member as u32 + 1) && !later.step.is_first {
                let distance =
                    if KIND == HEAD { later.step.distance_from(&own.step, length) } else { later.step.back - longest };
                raised[1] = (later.leader, distance);
            }
            for (node, distance) in raised.into_iter().filter(|&(node, _)| node != NOBODY) {
                self.raise::<KIND>(node, time + distance);
            }
            member = next_member;
        }
    }

    #[inline]
    fn raise<const KIND: usize>(&mut self, node: u32, time: Time) {
        let own = &mut self.times[node as usize][KIND];
        if time > *own {
            *own = time;
            if !core::mem::replace(&mut self.is_changed[node as usize], true) {
                self.changed.push_back(node);
            }
        }
    }
}
