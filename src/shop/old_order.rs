//! How much of the old queues a schedule keeps: on each machine, the longest run in the order of the planned starts.
//!
//! Patience sorting finds it task by task. For each length it keeps the earliest planned start that such a run ends with.

use alloc::vec::Vec;

use crate::memory::Memory;
use crate::model::problem::FrozenWork;
use crate::model::{Problem, Time};
use crate::sort::Sort;

/// A machine's part of [`OldOrder::starts`].
#[derive(Clone, Copy, Default)]
struct Queue {
    first: u32,
    /// The length of the longest run, and after it the members of the last load, which are yet to be put in order.
    kept: u32,
    pending: u32,
}

pub(crate) struct OldOrder {
    queues: Vec<Queue>,
    starts: Vec<Time>,
}

/// A task's planned start, if `choice` does it on its planned machine.
#[inline]
pub(crate) fn start_at_home(problem: &Problem, choice: usize) -> Option<Time> {
    let past = problem.planned()?.pasts[problem.choices[choice].task as usize]?;
    (past.choice == Some(choice as u32)).then_some(past.start)
}

/// A task or a piece of frozen work, as it takes its turn on a machine.
#[derive(Clone, Copy)]
pub(crate) struct Turn {
    machine: usize,
    /// Whether it is in the load of the work before it.
    joins: bool,
    /// Whether it is planned, and its moves count.
    counts: bool,
    start_at_home: Option<Time>,
}

impl Turn {
    #[inline]
    pub fn of_choice(problem: &Problem, choice: usize, joins: bool, counts: bool) -> Self {
        let facts = problem.choices[choice];
        let is_planned = problem.planned().is_some_and(|planned| planned.pasts[facts.task as usize].is_some());
        let start_at_home = start_at_home(problem, choice);
        Self { machine: facts.machine as usize, joins, counts: counts && is_planned, start_at_home }
    }

    pub fn of_frozen(problem: &Problem, work: &FrozenWork, counts: bool) -> Self {
        let start_at_home = Some(work.planned_start - problem.origin);
        Self { machine: work.placement.machine.index(), joins: work.joins, counts, start_at_home }
    }
}

impl OldOrder {
    pub fn new(problem: &Problem, memory: &mut Memory) -> Self {
        let at_home = (0..problem.choices.len()).filter(|&choice| start_at_home(problem, choice).is_some());
        let frozen = problem.frozen_work().iter().map(|work| work.placement.machine.index());
        let machines = at_home.map(|choice| problem.choices[choice].machine as usize).chain(frozen);
        let starts = memory.filled(machines.clone().count(), 0);
        let queues = memory.table(problem.machines.len(), Queue::default(), |queues| {
            machines.for_each(|machine| queues[machine].first += 1);
            let mut first = 0;
            queues.iter_mut().for_each(|queue| first += core::mem::replace(&mut queue.first, first));
        });
        Self { queues, starts }
    }

    pub fn clear(&mut self) {
        (0..self.queues.len()).for_each(|machine| self.clear_machine(machine));
    }

    pub fn clear_machine(&mut self, machine: usize) {
        self.queues[machine] = Queue { kept: 0, pending: 0, ..self.queues[machine] };
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.queues.copy_from_slice(&other.queues);
        self.starts.copy_from_slice(&other.starts);
    }

    /// Returns how many moves it adds. The members of a load count when the next load begins, or at the [end](Self::finish).
    #[inline]
    pub fn take(&mut self, problem: &Problem, turn: Turn) -> i64 {
        let machine = turn.machine;
        let runs_loads = problem.processes().is_some_and(|processes| processes.batch(machine).is_some());
        let of_last_load = if runs_loads && !turn.joins { self.settle(machine) } else { 0 };
        let own = match turn.start_at_home {
            _ if !turn.counts => 0,
            None => 1,
            Some(_) if problem.processes().is_some_and(|processes| processes.is_unlimited(machine)) => 0,
            Some(start) => {
                let queue = &mut self.queues[machine];
                self.starts[(queue.first + queue.kept + queue.pending) as usize] = start;
                queue.pending += 1;
                if runs_loads { 0 } else { self.settle(machine) }
            }
        };
        of_last_load + own
    }

    /// The moves of the machines' last loads.
    pub fn finish(&mut self) -> i64 {
        (0..self.queues.len()).map(|machine| self.settle(machine)).sum()
    }

    /// Puts a machine's pending work behind the rest, and returns how many moves that adds.
    #[inline]
    fn settle(&mut self, machine: usize) -> i64 {
        let queue = &mut self.queues[machine];
        let before = queue.kept as usize;
        let starts = &mut self.starts[queue.first as usize..][..before + core::mem::take(&mut queue.pending) as usize];
        if starts.len() > before + 1 {
            starts[before..].sort_all();
        }
        let mut kept = before;
        for index in before..starts.len() {
            let start = starts[index];
            let is_in_order = kept == 0 || starts[kept - 1] <= start;
            let length = if is_in_order { kept } else { starts[..kept].partition_point(|&end| end <= start) };
            starts[length] = start;
            kept += usize::from(is_in_order);
        }
        queue.kept = kept as u32;
        (starts.len() - kept) as i64
    }
}
