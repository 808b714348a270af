//! Heads and tails, for estimating what a move does to a criterion that is a maximum.
//!
//! A tail is minus the latest start that keeps the criterion within a target, so head plus tail is by how much a path
//! misses the target. On one machine's clock, work and setups add up, and a new order of its tasks is estimated there.
//! Where all machines have the same clock for as long as the work lasts, the whole graph is timed on that clock by
//! additions alone, so a calendar that they share, or one that binds nothing, costs nothing.

use alloc::vec::Vec;
use core::ops::Range;

use super::Graph;
use super::timing::{UNBOUNDED, add_up};
use crate::memory::Memory;
use crate::model::problem::{Family, Features, NO_FAMILY, Setups};
use crate::model::{Problem, Time};

/// The length of a path that does not exist. Three of them still add up.
const NO_PATH: Time = -UNBOUNDED;
/// How many open spans of two calendars are compared. A wrong guess beyond them only spoils estimates.
const COMPARED_SPANS: usize = 256;

/// Tasks that run one after another on a machine, by the longest paths that enter and leave them through their jobs.
#[derive(Clone, Copy)]
pub(crate) struct Segment {
    duration: Time,
    /// To its end; from its start; and of those that both enter and leave.
    head: Time,
    tail: Time,
    pub longest: Time,
    families: [Family; 2],
}

impl Segment {
    #[inline(always)]
    pub fn then(&self, next: &Self, setups: &Setups) -> Self {
        let setup = setups.between(self.families[1], next.families[0]);
        Self {
            duration: self.duration + setup + next.duration,
            head: next.head.max(self.head + setup + next.duration),
            tail: self.tail.max(self.duration + setup + next.tail),
            longest: self.longest.max(next.longest).max(self.head + setup + next.tail),
            families: [self.families[0], next.families[1]],
        }
    }
}

pub(crate) struct Paths {
    /// Whether times are those of the placement rule, and not sums on one clock.
    pub is_placed: bool,
    /// The ends on the one clock, where that is not the time.
    heads: Vec<Time>,
    tails: Vec<Time>,
}

impl Paths {
    pub fn new(problem: &Problem, memory: &mut Memory) -> Self {
        let heads = memory.empty(if problem.features.has(Features::CALENDARS) { Graph::size(problem) } else { 0 });
        Self { is_placed: false, heads, tails: memory.filled(Graph::size(problem), NO_PATH) }
    }

    /// Starts on a timed graph. It must be [aimed](Self::aim) next.
    pub fn begin(&mut self, graph: &Graph<'_>) {
        let problem = graph.problem;
        self.heads.clear();
        self.is_placed = !problem.features.within(Features::ADDITIVE);
        if !problem.features.within(Features::of(&[Features::ADDITIVE, Features::CALENDARS])) || !self.is_placed {
            return;
        }
        // A search strays above its start, but not by a quarter.
        let until = graph.ends.iter().max().map_or(0, |last| last + last / 4);
        let calendar = problem.calendar(0);
        let mut others = problem.machines.iter().filter(|station| station.calendar.opens());
        let pauses_alike = !problem.features.has(Features::LAGS) && problem.tasks.iter().all(|task| task.pausable);
        if (pauses_alike || calendar.open_before(until) == until)
            && others.all(|station| calendar.agrees_with(&station.calendar, until, COMPARED_SPANS))
        {
            self.is_placed = false;
            self.heads.extend(graph.ends.iter().map(|&end| calendar.open_before(end)));
        }
    }

    /// Whether the graph's own times follow its moves.
    #[inline]
    pub fn times_graph(&self) -> bool {
        self.heads.is_empty()
    }

    /// Finds the tails for a `target` of the maximum on `axis`.
    pub fn aim(&mut self, graph: &Graph<'_>, axis: usize, target: i64) {
        let problem = graph.problem;
        for job in 0..problem.jobs.len() {
            let deadline = (graph.context.criteria.terms(job)[axis].offset + target).min(2 * problem.horizon);
            let deadline = if self.times_graph() { deadline } else { problem.calendar(0).open_before(deadline) };
            self.tails[graph.job_anchor(job) as usize] = -deadline;
        }
        self.find_tails(graph, graph.tasks());
    }

    /// Follows a move that has rearranged `ranks`.
    #[inline]
    pub fn update(&mut self, graph: &mut Graph<'_>, ranks: Range<usize>) {
        if self.times_graph() {
            graph.retime(ranks.start);
        } else {
            add_up(&graph.nodes, &graph.order[ranks.start..], &mut self.heads);
        }
        self.find_tails(graph, ranks.end);
    }

    fn find_tails(&mut self, graph: &Graph<'_>, count: usize) {
        let nodes = &graph.nodes[..];
        let tails = &mut self.tails[..nodes.len()];
        let tasks = graph.order[..count].iter().rev();
        if self.is_placed {
            for &task in tasks {
                tails[task as usize] =
                    -graph.latest_start(task, graph.latest_end(task, |node| -tails[node as usize]).0);
            }
            return;
        }
        for &task in tasks {
            let node = &nodes[task as usize];
            let in_job = tails[node.job_next as usize] + nodes[node.job_next as usize].lag;
            tails[task as usize] = in_job.max(tails[node.next as usize]) + node.duration;
        }
    }

    /// `PLACED` must be what [`Self::is_placed`] says, or the segments know nothing of setups and calendars.
    #[inline]
    pub fn lengths<'p, const PLACED: bool>(&'p self, graph: &'p Graph<'_>) -> Lengths<'p, PLACED> {
        Lengths { graph, heads: if self.times_graph() { &graph.ends } else { &self.heads }, tails: &self.tails }
    }
}

/// The heads and tails, to be read. Without `PLACED`, the code for other rules than sums is left out.
#[derive(Clone, Copy)]
pub(crate) struct Lengths<'p, const PLACED: bool> {
    pub graph: &'p Graph<'p>,
    heads: &'p [Time],
    tails: &'p [Time],
}

impl<'p, const PLACED: bool> Lengths<'p, PLACED> {
    #[inline(always)]
    pub fn setups(&self, choice: u32) -> &'p Setups {
        let problem = self.graph.problem;
        if PLACED { &problem.machines[problem.choices[choice as usize].machine as usize].setups } else { &Setups::None }
    }

    /// A node's end. This and the next three can be compared between machines.
    #[inline(always)]
    pub fn head(&self, node: u32) -> Time {
        self.heads[node as usize]
    }

    #[inline(always)]
    pub fn tail(&self, node: u32) -> Time {
        self.tails[node as usize]
    }

    /// When a task's job is ready for it.
    #[inline(always)]
    pub fn job_head(&self, task: u32) -> Time {
        self.head(self.graph.node(task).job_prev) + self.graph.node(task).lag
    }

    /// The tail from a task's end through the rest of its job.
    #[inline(always)]
    pub fn job_tail(&self, task: u32) -> Time {
        let next = self.graph.node(task).job_next;
        self.tail(next) + self.graph.node(next).lag
    }

    /// Whether a task waits for its machine and not its job; `in_a_tie` if for both.
    #[inline(always)]
    pub fn is_queued(&self, task: u32, in_a_tie: bool) -> bool {
        let node = self.graph.node(task);
        let [free, ready] = [self.head(node.prev), self.job_head(task)].map(|time| self.clock(node.choice, time));
        free + if PLACED { self.graph.setup(task) } else { 0 } + Time::from(in_a_tie) > ready
    }

    #[inline(always)]
    fn clock(&self, choice: u32, time: Time) -> Time {
        if PLACED && time < UNBOUNDED / 2 {
            self.graph.problem.calendar(choice as usize).open_before(time)
        } else {
            time
        }
    }

    /// A task alone, done by `choice`.
    #[inline(always)]
    pub fn segment(&self, task: u32, choice: u32) -> Segment {
        let duration = self.graph.problem.choices[choice as usize].duration;
        let head = self.clock(choice, self.job_head(task)) + duration;
        let tail = duration - self.clock(choice, -self.job_tail(task));
        Segment { duration, head, tail, longest: head + tail - duration, families: [self.family(task); 2] }
    }

    /// All that the machine of `choice` does up to `node`.
    #[inline(always)]
    pub fn up_to(&self, node: u32, choice: u32) -> Segment {
        let head = self.clock(choice, self.head(node));
        let family = if PLACED { self.graph.slots[node as usize].family } else { NO_FAMILY };
        Segment { duration: 0, head, tail: NO_PATH, longest: NO_PATH, families: [family; 2] }
    }

    /// All that it does from `node` on.
    #[inline(always)]
    pub fn from(&self, node: u32, choice: u32) -> Segment {
        let tail = -self.clock(choice, -self.tail(node));
        Segment { duration: 0, head: NO_PATH, tail, longest: NO_PATH, families: [self.family(node); 2] }
    }

    #[inline(always)]
    fn family(&self, node: u32) -> Family {
        self.graph.problem.tasks.get(node as usize).filter(|_| PLACED).map_or(NO_FAMILY, |task| task.family)
    }
}
