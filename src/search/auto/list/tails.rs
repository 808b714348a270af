//! How much work must follow each task of a list, in its job, its assemblies and on its machine.
//!
//! A move leaves the list's rest as it is, so there a task's end plus its tail bounds the makespan from below. That
//! shows most bad moves long before their schedule is complete. Calendars, setups and resources only add to it.

use alloc::vec::Vec;

use crate::memory::Memory;
use crate::model::{Problem, Time};

pub(super) struct Tails {
    /// By task, from its start and from its end.
    with_own: Vec<Time>,
    after: Vec<Time>,
    /// By machine, the first of these of the task that was met last.
    queues: Vec<Time>,
}

impl Tails {
    pub fn new(problem: &Problem, memory: &mut Memory) -> Self {
        Self {
            with_own: memory.filled(problem.tasks.len(), 0),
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
            let waiting = problem.successors(task).map(|later| problem.lag_after(task) + self.with_own[later]);
            self.after[task] = waiting.fold(*queue, Time::max);
            *queue = self.after[task] + choice.duration;
            self.with_own[task] = *queue;
        }
    }

    #[inline]
    pub fn after(&self, task: usize) -> Time {
        self.after[task]
    }
}
