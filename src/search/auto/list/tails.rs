//! How much work must follow each task of a list, in its job, its assemblies and on its machine.
//!
//! A move leaves the list's rest as it is, so there a task's end plus its tail bounds the makespan from below. That
//! shows most bad moves long before their schedule is complete. Calendars, setups and resources only add to it.

use alloc::vec::Vec;

use crate::memory::Memory;
use crate::model::problem::one_lot;
use crate::model::{Problem, Time};

pub(super) struct Tails {
    /// By task: the work from its end on, and its duration.
    after: Vec<Time>,
    durations: Vec<Time>,
    /// By machine, the sum of the two for the task that was met last.
    queues: Vec<Time>,
}

impl Tails {
    pub fn new(problem: &Problem, memory: &mut Memory) -> Self {
        Self {
            durations: memory.filled(problem.tasks.len(), 0),
            after: memory.filled(problem.tasks.len(), 0),
            queues: memory.filled(problem.machines.len(), 0),
        }
    }

    /// Measures the tasks of `rest`, which is a list from some position to its end.
    pub fn measure(&mut self, problem: &Problem, rest: &[u32]) {
        self.queues.fill(0);
        for choice in rest.iter().rev().map(|&choice| problem.choices[choice as usize]) {
            let task = choice.task as usize;
            let queue = &mut self.queues[choice.machine as usize];
            let lots = problem.processes().map_or(1, |processes| processes.lots(task));
            let left = |duration: Time| if lots > 1 { one_lot(duration, lots) } else { duration };
            let waiting = problem.successors(task).map(|later| left(self.durations[later]) + self.after[later]);
            self.after[task] = waiting.fold(*queue, |tail, later| tail.max(problem.lag_after(task) + later));
            self.durations[task] = choice.duration;
            if problem.processes().is_none_or(|processes| !processes.is_shared(choice.machine as usize)) {
                *queue = self.after[task] + choice.duration;
            }
        }
    }

    #[inline]
    pub fn after(&self, task: usize) -> Time {
        self.after[task]
    }
}
