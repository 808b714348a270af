//! The times of a graph: how early each task can end, and how late it may start.

use super::graph::{Graph, Node};
use crate::model::Time;
use crate::model::problem::Slot;
use crate::pareto::Point;
use crate::shop::Shape;

/// Later than any task ends, even with all work taken off it. No calendar is asked about such a time.
pub(super) const UNBOUNDED: Time = 1 << 61;

impl Graph<'_> {
    /// Takes a solution's sequence, without its holds, and times it.
    pub fn load(&mut self, solution: &[u32]) {
        self.link_all(solution);
        self.retime(0);
    }

    /// A task's earliest end; for an anchor, when its machine or job is ready.
    #[inline]
    pub fn end(&self, node: u32) -> Time {
        self.ends[node as usize]
    }

    /// When a task's job is ready for it.
    #[inline]
    pub fn ready(&self, task: u32) -> Time {
        let node = self.node(task);
        self.end(node.job_prev) + node.lag
    }

    #[inline]
    pub fn setup(&self, task: u32) -> Time {
        self.slots.get(task as usize).map_or(0, |slot| slot.setup)
    }

    /// The node that a task waits for: the one before it on its machine, or else in its job.
    #[inline]
    pub fn cause(&self, task: u32) -> u32 {
        let node = self.node(task);
        let queued = self.slots.get(task as usize).map_or(self.end(node.prev) >= self.ready(task), |slot| slot.queued);
        core::hint::select_unpredictable(queued, node.prev, node.job_prev)
    }

    /// When a task starts. It may pause before its end.
    #[inline]
    pub fn start(&self, task: u32) -> Time {
        let node = self.node(task);
        let slot = self.slots.get(task as usize);
        slot.map_or(self.end(task) - node.duration, |slot| self.problem.start(node.choice as usize, slot))
    }

    /// The slot of a task whose predecessors are timed, on a problem that is not additive.
    #[inline(always)]
    pub(super) fn place(&self, task: u32) -> Slot {
        let node = self.node(task);
        self.problem.place(node.choice as usize, self.ready(task), self.slots[node.prev as usize].state())
    }

    /// Times the tasks from rank `first` on.
    #[inline]
    pub fn retime(&mut self, first: usize) {
        if self.slots.is_empty() {
            return add_up(&self.nodes, &self.order[first..], &mut self.ends);
        }
        for rank in first..self.tasks() {
            let task = self.order[rank];
            let slot = self.place(task);
            (self.ends[task as usize], self.slots[task as usize]) = (slot.end, slot);
        }
    }

    /// A timed task's latest end, given the latest starts of the nodes after it, and whether its machine is what sets it.
    #[inline]
    pub(super) fn latest_end(&self, task: u32, latest: impl Fn(u32) -> Time) -> (Time, bool) {
        let node = self.node(task);
        let in_job = latest(node.job_next) - self.node(node.job_next).lag;
        let mut on_machine = latest(node.next);
        if on_machine < UNBOUNDED / 2 {
            on_machine = self.problem.latest_setup(node.choice as usize, self.setup(node.next), on_machine);
        }
        (in_job.min(on_machine), on_machine < in_job)
    }

    /// The latest time from which a task ends by `end`.
    #[inline]
    pub(super) fn latest_start(&self, task: u32, end: Time) -> Time {
        if end < UNBOUNDED / 2 { self.problem.latest_start(self.node(task).choice as usize, end) } else { end }
    }

    /// The values when every task runs as early as it can.
    pub fn point(&self) -> Point {
        let criteria = &self.context.criteria;
        let mut point = criteria.base();
        for job in 0..self.problem.jobs.len() {
            criteria.add(&mut point, job, self.end(self.last_task(job)), 0);
        }
        if criteria.has(Shape::Setup) {
            for (task, slot) in self.problem.tasks.iter().zip(&self.slots) {
                criteria.add_setup(&mut point, task.job as usize, slot.setup);
            }
        }
        point
    }

    /// The value of a criterion that is a maximum.
    #[inline]
    pub fn maximum(&self, axis: usize) -> i64 {
        let criteria = &self.context.criteria;
        let parts =
            (0..self.problem.jobs.len()).map(|job| self.end(self.last_task(job)) - criteria.terms(job)[axis].offset);
        parts.fold(criteria.base()[axis], i64::max)
    }
}

/// Sets the ends of `tasks` as an additive problem has them.
#[inline]
pub(super) fn add_up(nodes: &[Node], tasks: &[u32], ends: &mut [Time]) {
    let ends = &mut ends[..nodes.len()];
    for &task in tasks {
        let node = &nodes[task as usize];
        ends[task as usize] = (ends[node.job_prev as usize] + node.lag).max(ends[node.prev as usize]) + node.duration;
    }
}
