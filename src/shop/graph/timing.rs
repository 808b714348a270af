//! Heads and tails: when each task can end, and how much must follow it.

use alloc::vec::Vec;

use super::Graph;
use crate::memory::Memory;
use crate::model::problem::{Family, MachineState};
use crate::model::{Problem, Time};
use crate::pareto::Point;
use crate::shop::Shape;

/// Later than any task ends, even with all work taken off it. No calendar is asked about such a time.
pub(super) const UNBOUNDED: Time = 1 << 61;

/// What a task leaves behind besides its end, where there are setups or calendars.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Wake {
    /// Its end as a count of the machine's open ticks, in which setups and durations simply add up.
    pub clock: Time,
    pub setup: Time,
    /// The machine's family after it.
    pub family: Family,
    /// Whether its machine was ready no sooner than its job.
    pub queued: bool,
}

impl Wake {
    /// One for each node, right for the anchors; none for a plain problem.
    pub fn table(problem: &Problem, memory: &mut Memory) -> Vec<Self> {
        memory.table(if Graph::is_plain(problem) { 0 } else { Graph::size(problem) }, Self::default(), |wakes| {
            for (wake, station) in wakes.iter_mut().skip(problem.tasks.len()).zip(&problem.machines) {
                wake.clock = station.calendar.open_before(station.initial.free);
                wake.family = station.initial.family;
            }
        })
    }
}

impl Graph<'_> {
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
        self.wakes.get(task as usize).map_or(0, |wake| wake.setup)
    }

    /// The node that a task waits for: the one before it on its machine, or else in its job.
    #[inline]
    pub fn cause(&self, task: u32) -> u32 {
        let node = self.node(task);
        let queued = self.wakes.get(task as usize).map_or(self.end(node.prev) >= self.ready(task), |wake| wake.queued);
        core::hint::select_unpredictable(queued, node.prev, node.job_prev)
    }

    /// `time` as a count of the open ticks of a task's machine.
    #[inline]
    pub(super) fn clock(&self, task: u32, time: Time) -> Time {
        if self.wakes.is_empty() {
            time
        } else {
            self.problem.machines[self.machine(task) as usize].calendar.open_before(time)
        }
    }

    /// The setup that a task needs after its present predecessor, whether or not it has been retimed.
    #[inline]
    pub(super) fn next_setup(&self, task: u32) -> Time {
        let setups = &self.problem.machines[self.machine(task) as usize].setups;
        let before = self.wakes.get(self.node(task).prev as usize);
        before.map_or(0, |before| setups.between(before.family, self.problem.tasks[task as usize].family))
    }

    /// When a task's job and its machine let it start, on that machine's [clock](Self::clock).
    #[inline]
    pub(super) fn inputs(&self, task: u32) -> [Time; 2] {
        let prev = self.node(task).prev;
        let free = self.wakes.get(prev as usize).map_or(self.end(prev), |before| before.clock);
        [self.clock(task, self.ready(task)), free + self.next_setup(task)]
    }

    /// What `setup` ticks before a task cost, given the cost of one unit of each criterion.
    #[inline]
    pub(super) fn setup_cost(&self, task: u32, setup: Time, slopes: &[f64; 4]) -> f64 {
        let mut added = Point::default();
        self.context.criteria.add_setup(&mut added, self.problem.tasks[task as usize].job as usize, setup);
        added.iter().zip(slopes).map(|(&ticks, slope)| ticks as f64 * slope).sum()
    }

    /// [`Problem::place`] for a task whose predecessors are timed. Counting in open ticks saves most lookups.
    #[inline(always)]
    pub(super) fn place(&self, task: u32) -> (Time, Wake) {
        let (node, facts, ready) = (self.node(task), &self.problem.tasks[task as usize], self.ready(task));
        let (station, before) = (&self.problem.machines[self.machine(task) as usize], &self.wakes[node.prev as usize]);
        let state = MachineState { free: self.end(node.prev), family: before.family };
        let (calendar, setup) = (&station.calendar, station.setups.between(state.family, facts.family));
        let (set_up, arrived) = (before.clock + setup, calendar.open_before(ready));
        let mut clock = set_up.max(arrived) + node.duration;
        let end = if facts.pausable && node.duration > 0 {
            calendar.tick(clock - 1) + 1
        } else if node.duration > 0 {
            let opens = calendar.tick(clock - node.duration);
            let start = calendar.fit(opens, node.duration);
            if start != opens {
                clock = calendar.open_before(start) + node.duration;
            }
            start + node.duration
        } else {
            let end = self.problem.place(node.choice as usize, ready, state).end;
            clock = calendar.open_before(end);
            end
        };
        (end, Wake { clock, setup, family: state.after(facts.family, end).family, queued: set_up >= arrived })
    }

    /// Times the tasks from rank `first` on.
    #[inline]
    pub fn retime(&mut self, first: usize) {
        if !self.wakes.is_empty() {
            for rank in first..self.tasks() {
                let task = self.order[rank];
                (self.ends[task as usize], self.wakes[task as usize]) = self.place(task);
            }
            return;
        }
        let (nodes, ends) = (&self.nodes[..], &mut self.ends[..self.nodes.len()]);
        for &task in &self.order[first..] {
            let node = &nodes[task as usize];
            ends[task as usize] =
                (ends[node.job_prev as usize] + node.lag).max(ends[node.prev as usize]) + node.duration;
        }
    }

    /// On a plain problem, sets the tails of the first `count` tasks of the order: the longest path from a task's
    /// start to an anchor, plus that anchor's tail.
    #[inline]
    pub fn retail(&self, tails: &mut [Time], count: usize) {
        let (nodes, tails) = (&self.nodes[..], &mut tails[..self.nodes.len()]);
        for &task in self.order[..count].iter().rev() {
            let node = &nodes[task as usize];
            let in_job = tails[node.job_next as usize] + nodes[node.job_next as usize].lag;
            tails[task as usize] = in_job.max(tails[node.next as usize]) + node.duration;
        }
    }

    /// A timed task's latest start, given those of the nodes after it, and whether its machine is what sets it.
    #[inline]
    pub(super) fn latest_start(&self, task: u32, latest: &[Time]) -> (Time, bool) {
        let node = self.node(task);
        let in_job = latest[node.job_next as usize] - self.node(node.job_next).lag;
        let (mut on_machine, setup) = (latest[node.next as usize], self.setup(node.next));
        if setup > 0 && on_machine < UNBOUNDED / 2 {
            let calendar = &self.problem.machines[self.machine(task) as usize].calendar;
            on_machine = calendar.tick(calendar.open_before(on_machine) - setup);
        }
        (self.start_for(task, in_job.min(on_machine).max(self.end(task))), on_machine < in_job)
    }

    /// The latest time from which a task ends by `end`, which is not before its earliest end.
    #[inline]
    pub(super) fn start_for(&self, task: u32, end: Time) -> Time {
        let duration = self.node(task).duration;
        if !self.problem.has_calendars || duration == 0 || end >= UNBOUNDED / 2 {
            return end - duration;
        }
        let calendar = &self.problem.machines[self.machine(task) as usize].calendar;
        match self.problem.tasks[task as usize].pausable {
            true => calendar.tick(calendar.open_before(end) - duration),
            false => calendar.fit_back(end, duration),
        }
    }

    /// The values when every task runs as early as it can.
    pub fn point(&self) -> Point {
        let criteria = &self.context.criteria;
        let mut point = criteria.base();
        for job in 0..self.problem.jobs.len() {
            criteria.add(&mut point, job, self.end(self.last_task(job)), 0);
        }
        if criteria.has(Shape::Setup) {
            for (task, wake) in self.problem.tasks.iter().zip(&self.wakes) {
                criteria.add_setup(&mut point, task.job as usize, wake.setup);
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
