//! Tries moves on a graph: scores them exactly by retiming only the tasks they affect, then keeps or undoes them.
//!
//! A delay tends to spread over the whole schedule, so a bad move would be the dearest to score. The critical tree
//! gives it away early. Past the moved tasks, a task can only fall behind its old cause, and each tick that it does
//! costs at least its shadow price. Summed over the tasks retimed so far, that is a lower bound on what a convex cost
//! rises by. With calendars (where it is counted in open ticks), tardy jobs or a stale tree it is an estimate.

use alloc::vec::Vec;
use core::ops::Range;

use arrayvec::ArrayVec;

use super::moves::MoveCount;
use super::{CriticalTree, Graph, Move};
use crate::memory::Memory;
use crate::model::gated::OldPlans;
use crate::model::problem::Slot;
use crate::model::{MAX_OBJECTIVES, Time};
use crate::pareto::Point;
use crate::shop::{Context, Shape};

/// The most moves in one trial.
const MOST_MOVES: usize = 16;

pub(crate) struct Trial {
    /// The graph as it was last kept.
    order: Vec<u32>,
    ends: Vec<Time>,
    slots: Vec<Slot>,
    point: Point,
    /// The moves that lead back to it, each with the tasks that got a new predecessor besides the moved one.
    back: ArrayVec<(Move, [u32; 2]), MOST_MOVES>,
    rearranged: Range<usize>,
    retimed: Vec<u32>,
    /// A bit for each rank that is yet to be retimed, and one for the anchors, which is never read.
    pending: Vec<u64>,
    /// The tasks retimed or rearranged in all trials.
    work: u64,
    move_count: OldPlans<Option<MoveCount>>,
}

impl Trial {
    pub fn new(context: &Context, memory: &mut Memory) -> Self {
        let problem = context.problem();
        let mut move_count = OldPlans::default();
        move_count.set(MoveCount::new(context, 2 * MOST_MOVES, memory));
        let tasks = problem.tasks.len();
        Self {
            order: memory.filled(tasks, 0),
            ends: memory.filled(Graph::size(problem), 0),
            slots: Graph::slots(problem, memory),
            point: Point::default(),
            back: ArrayVec::new(),
            rearranged: 0..0,
            retimed: memory.empty(tasks),
            pending: memory.filled(tasks / 64 + 1, 0),
            work: 0,
            move_count,
        }
    }

    /// Starts from a timed graph.
    pub fn begin(&mut self, graph: &Graph<'_>) {
        self.order.copy_from_slice(&graph.order);
        self.ends.copy_from_slice(&graph.ends);
        self.slots.copy_from_slice(&graph.slots);
        self.point = graph.point();
        if let Some(Some(count)) = self.move_count.get_mut() {
            self.point[count.axis] = count.begin(graph);
        }
    }

    /// The values of the graph as it was last kept.
    #[inline]
    pub fn point(&self) -> &Point {
        &self.point
    }

    #[inline]
    pub fn work(&self) -> u64 {
        self.work
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.back.is_empty()
    }

    /// Adds a move, unless it changes nothing, closes a cycle or is one too many. Times stay as they were.
    pub fn push(&mut self, graph: &mut Graph<'_>, step: Move) -> bool {
        let old = *graph.node(step.task);
        if step.after == old.prev || step.after == step.task || self.back.is_full() {
            return false;
        }
        let Some(ranks) = graph.apply(step) else { return false };
        self.work += ranks.len() as u64 / 4;
        self.rearranged = match self.back.is_empty() {
            true => ranks,
            false => self.rearranged.start.min(ranks.start)..self.rearranged.end.max(ranks.end),
        };
        let back = Move { task: step.task, choice: old.choice, after: old.prev };
        self.back.push((back, [old.next, graph.node(step.task).next]));
        true
    }

    /// The values after the moves. With a tree and an allowance, gives up once the cost rises by more than that.
    #[inline]
    pub fn score(&mut self, graph: &mut Graph<'_>, mut cut: Option<(&CriticalTree, f64)>) -> Option<Point> {
        let mut point = self.point;
        if let Some(Some(count)) = self.move_count.get_mut() {
            let left = |step: Move| graph.problem.choices[step.choice as usize].machine;
            let rise =
                count.rise(graph, self.back.iter().flat_map(|&(back, _)| [left(back), graph.machine(back.task)]));
            point[count.axis] += rise;
            cut = cut.map(|(tree, allowance)| (tree, allowance - rise as f64 * tree.slopes[count.axis]));
        }
        let finished =
            if self.slots.is_empty() { self.retime::<true>(graph, cut) } else { self.retime::<false>(graph, cut) };
        self.work += self.retimed.len() as u64;
        finished.then(|| self.rescore(graph, point))
    }

    fn retime<const PLAIN: bool>(&mut self, graph: &mut Graph<'_>, cut: Option<(&CriticalTree, f64)>) -> bool {
        // Up to the horizon, tasks may have new predecessors or setups, and the bound may yet fall.
        let (tasks, mut horizon) = (graph.tasks(), 0);
        for &(back, [left, joined]) in &self.back {
            for rank in [back.task, left, joined].map(|node| graph.node(node).rank as usize) {
                self.pending[rank / 64] |= 1 << (rank % 64);
            }
            let ranks = [back.task, back.after, left, joined].map(|node| graph.node(node).rank as usize);
            horizon = ranks.into_iter().filter(|&rank| rank < tasks).fold(horizon, usize::max);
        }
        let (mut word, mut counted, mut bound) = (self.rearranged.start / 64, 0, 0.0);
        while let Some(&bits) = self.pending.get(word) {
            if bits == 0 {
                word += 1;
                continue;
            }
            let rank = word * 64 + bits.trailing_zeros() as usize;
            let Some(&task) = graph.order.get(rank) else { break };
            self.pending[word] = bits & (bits - 1);
            let node = *graph.node(task);
            let followers = [node.job_next, node.next].map(|follower| graph.node(follower).rank as usize);
            let (end, new_family) = if PLAIN {
                (graph.ready(task).max(graph.end(node.prev)) + node.duration, false)
            } else {
                let slot = graph.place(task);
                (slot.end, core::mem::replace(&mut graph.slots[task as usize], slot).family != slot.family)
            };
            if new_family && followers[1] < tasks {
                horizon = horizon.max(followers[1]);
            }
            let changed = u64::from((end != graph.end(task)) | new_family);
            followers.into_iter().for_each(|rank| self.pending[rank / 64] |= changed << (rank % 64));
            graph.ends[task as usize] = end;
            self.retimed.push(task);

            if let Some((tree, allowance)) = cut.filter(|_| rank >= horizon) {
                for &task in &self.retimed[counted..] {
                    bound += self.least_cost::<PLAIN>(graph, tree, task);
                }
                counted = self.retimed.len();
                if bound > allowance {
                    self.pending[word..].fill(0);
                    return false;
                }
            }
        }
        true
    }

    /// A retimed task's part of the bound.
    #[inline]
    pub(super) fn least_cost<const PLAIN: bool>(&self, graph: &Graph<'_>, tree: &CriticalTree, task: u32) -> f64 {
        let index = task as usize;
        let cause = tree.causes[index] as usize;
        let price = f64::from(tree.shadow_prices[index]);
        if PLAIN {
            return price * ((graph.ends[index] - self.ends[index]) - (graph.ends[cause] - self.ends[cause])) as f64;
        }
        // Both delays are read on this task's clock, whichever machines the two were on.
        let node = graph.node(task);
        let calendar = graph.problem.calendar(node.choice as usize);
        let delay =
            |of: usize, lag| calendar.open_before(graph.ends[of] + lag) - calendar.open_before(self.ends[of] + lag);
        let lag = if cause == node.job_prev as usize { node.lag } else { 0 };
        let mut cost = price * (delay(index, 0) - delay(cause, lag)) as f64;
        if graph.setup(task) != self.slots[index].setup {
            let mut added = Point::default();
            let job = graph.problem.tasks[index].job as usize;
            graph.context.criteria.add_setup(&mut added, job, graph.setup(task) - self.slots[index].setup);
            cost += added.iter().zip(tree.slopes).map(|(&ticks, slope)| ticks as f64 * slope).sum::<f64>();
        }
        cost
    }

    fn rescore(&self, graph: &Graph<'_>, mut point: Point) -> Point {
        let criteria = &graph.context.criteria;
        let mut is_stale = [false; MAX_OBJECTIVES];
        for &task in &self.retimed {
            let job = || graph.problem.tasks[task as usize].job as usize;
            if let Some(old) = self.slots.get(task as usize).filter(|old| old.setup != graph.setup(task)) {
                criteria.add_setup(&mut point, job(), graph.setup(task) - old.setup);
            }
            if graph.is_task(graph.node(task).job_next) {
                continue;
            }
            for (axis, (criterion, &term)) in criteria.list().iter().zip(criteria.terms(job())).enumerate() {
                let [old, new] =
                    [self.ends[task as usize], graph.end(task)].map(|end| criterion.shape.part(term, end, 0));
                if criterion.shape == Shape::Max {
                    is_stale[axis] |= old == self.point[axis] && new < old;
                    point[axis] = point[axis].max(new);
                } else {
                    point[axis] += new - old;
                }
            }
        }
        for axis in (0..point.len()).filter(|&axis| is_stale[axis]) {
            point[axis] = graph.maximum(axis);
        }
        point
    }

    /// Keeps the moves, which were scored as `point`. The tree's causes follow; its shadow prices go stale.
    pub fn keep(&mut self, graph: &Graph<'_>, point: Point, tree: &mut CriticalTree) {
        self.retimed.iter().for_each(|&task| tree.causes[task as usize] = graph.cause(task));
        copy_at(&self.retimed, &graph.ends, &mut self.ends);
        copy_at(&self.retimed, &graph.slots, &mut self.slots);
        self.order[self.rearranged.clone()].copy_from_slice(&graph.order[self.rearranged.clone()]);
        self.point = point;
        if let Some(Some(count)) = self.move_count.get_mut() {
            count.keep();
        }
        self.clear();
    }

    pub fn undo(&mut self, graph: &mut Graph<'_>) {
        self.back.iter().rev().for_each(|&(back, _)| graph.relink(back));
        copy_at(&self.retimed, &self.ends, &mut graph.ends);
        copy_at(&self.retimed, &self.slots, &mut graph.slots);
        graph.order[self.rearranged.clone()].copy_from_slice(&self.order[self.rearranged.clone()]);
        graph.rerank(self.rearranged.clone());
        self.clear();
    }

    fn clear(&mut self) {
        self.back.clear();
        self.retimed.clear();
        self.rearranged = 0..0;
    }
}

/// Copies the entries of `tasks`, unless the table is left empty.
#[inline]
fn copy_at<T: Copy>(tasks: &[u32], source: &[T], target: &mut [T]) {
    if !source.is_empty() {
        tasks.iter().for_each(|&task| target[task as usize] = source[task as usize]);
    }
}
