//! What a partial schedule keeps track of under the further rules: parts, resources, workloads and the overrun.

use alloc::vec::Vec;

use super::bookings::{Allocation, Bookings};
use crate::memory::Memory;
use crate::model::problem::{MachineState, Slot};
use crate::model::{Problem, Time};
use crate::pareto::Point;
use crate::shop::{Context, Shape, rate};

pub(super) struct Ledger {
    pub overrun: Time,
    /// The task that was entered last, if the problem has resources.
    pub last: Allocation,
    /// By task, where there are assemblies: how many of its parts are incomplete, and when the others are there.
    parts: Vec<(u32, Time)>,
    pub bookings: Bookings,
    /// Machine by machine, one for each criterion. Empty unless one is a workload.
    pub workloads: Vec<i64>,
    /// By job, the turns that it could not take for lack of a part; and the jobs that may now make up for them.
    pub missed_turns: Vec<u32>,
    pub freed: Vec<u32>,
}

impl Ledger {
    pub fn new(context: &Context, memory: &mut Memory) -> Self {
        let problem = context.problem();
        let linked = |count: usize| if problem.assemblies().is_some() { count } else { 0 };
        let loaded = if context.criteria.has(Shape::Workload) { problem.machines.len() } else { 0 };
        Self {
            overrun: 0,
            last: Allocation::default(),
            parts: memory.filled(linked(problem.tasks.len()), (0, 0)),
            bookings: Bookings::new(context, memory),
            workloads: memory.filled(loaded * context.criteria.list().len(), 0),
            missed_turns: memory.filled(linked(problem.jobs.len()), 0),
            freed: memory.empty(linked(problem.jobs.len())),
        }
    }

    pub fn clear(&mut self, problem: &Problem) {
        self.overrun = 0;
        self.workloads.fill(0);
        self.missed_turns.fill(0);
        if let Some(further) = problem.assemblies() {
            self.parts.iter_mut().enumerate().for_each(|(task, parts)| *parts = (further.parts(task).len() as u32, 0));
        }
        if let Some(resources) = problem.resources() {
            self.bookings.clear(resources);
        }
    }

    /// `other` must owe no turns.
    pub fn copy_from(&mut self, other: &Self) {
        self.overrun = other.overrun;
        self.parts.copy_from_slice(&other.parts);
        self.workloads.copy_from_slice(&other.workloads);
        self.bookings.copy_from(&other.bookings);
    }

    /// Whether one of a task's parts is incomplete.
    #[inline]
    pub fn lacks_parts(&self, task: usize) -> bool {
        self.parts.get(task).is_some_and(|parts| parts.0 > 0)
    }

    /// A task's earliest start by its release and its complete parts.
    #[inline]
    pub fn arrival(&self, problem: &Problem, task: usize) -> Time {
        problem.release(task).max(self.parts.get(task).map_or(0, |parts| parts.1))
    }

    /// Where `choice` would go, and when it would start.
    pub fn slot(&self, problem: &Problem, choice: usize, ready: Time, state: MachineState) -> (Slot, Time) {
        let Some(resources) = problem.resources() else {
            let slot = problem.place(choice, ready, state);
            return (slot, problem.start(choice, &slot));
        };
        let mut placed = Allocation::default();
        self.bookings.place(problem, resources, (choice, &[]), ready, state, &mut placed);
        (placed.slot, placed.work.span.0)
    }

    /// Places `choice`, with its task's `wishes` or none, and adds its work to `point`.
    #[inline(never)]
    pub fn enter(
        &mut self,
        context: &Context,
        (choice, wishes): (usize, &[u32]),
        ready: Time,
        state: MachineState,
        point: &mut Point,
    ) -> Slot {
        let problem = context.problem();
        let facts = problem.choices[choice];
        let task = facts.task as usize;
        let job = problem.tasks[task].job as usize;
        debug_assert!(!self.lacks_parts(task), "a task is listed before one of its parts");
        let slot = match problem.resources() {
            None => problem.place(choice, ready, state),
            Some(resources) => {
                self.bookings.place(problem, resources, (choice, wishes), ready, state, &mut self.last);
                self.bookings.book(problem, resources, choice, &self.last);
                self.last.slot
            }
        };
        if let Some(further) = problem.further() {
            self.overrun = self.overrun.saturating_add(slot.end.saturating_sub(further.deadlines[task]).max(0));
            for &user in if problem.is_last(task) { further.uses(job) } else { &[] } {
                let (missing, arrival) = &mut self.parts[user as usize];
                *missing -= 1;
                *arrival = (*arrival).max(slot.end + further.handovers[job]);
            }
        }
        let list = context.criteria.list();
        for (axis, criterion) in list.iter().enumerate().filter(|(_, criterion)| criterion.shape.counts_work()) {
            let work = context.criteria.terms(job)[axis].weight * (slot.setup + facts.duration);
            if criterion.shape == Shape::Cost {
                point[axis] += rate(&context.instance, facts.machine) * work;
            } else {
                let workload = &mut self.workloads[facts.machine as usize * list.len() + axis];
                *workload += work;
                point[axis] = point[axis].max(*workload);
            }
        }
        slot
    }
}
