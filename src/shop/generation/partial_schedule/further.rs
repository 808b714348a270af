//! The part of a schedule that only the further rules need.

use alloc::vec::Vec;

use super::tally::Tally;
use crate::memory::Memory;
use crate::model::problem::{Ledger, MachineState, Request, Slot};
use crate::model::{Problem, Time};
use crate::pareto::Point;
use crate::shop::Context;

pub(super) struct Further {
    pub ledger: Ledger,
    pub tally: Tally,
    /// By job, the turns that it could not take for lack of a part; and the jobs that may now make up for them.
    pub missed_turns: Vec<u32>,
    pub freed: Vec<u32>,
}

impl Further {
    pub fn new(context: &Context, memory: &mut Memory) -> Self {
        let problem = context.problem();
        let linked_jobs = problem.assemblies().map_or(0, |_| problem.jobs.len());
        Self {
            ledger: Ledger::new(problem, context.criteria.latest_hold(), memory),
            tally: Tally::new(context, memory),
            missed_turns: memory.filled(linked_jobs, 0),
            freed: memory.empty(linked_jobs),
        }
    }

    /// Leaves only the fixed and frozen work, and adds the latter to `point`.
    pub fn clear(&mut self, context: &Context, point: &mut Point) {
        self.ledger.clear(context.problem());
        self.tally.clear(context, point);
        self.missed_turns.fill(0);
    }

    /// Places a task, and adds to `point` all but its own setup and completion.
    #[inline(never)]
    pub fn enter(
        &mut self,
        context: &Context,
        request: Request<'_>,
        states: &mut [MachineState],
        point: &mut Point,
    ) -> Slot {
        let problem = context.problem();
        let slot = self.ledger.enter(problem, request, states);
        if let Some(before) = self.ledger.last.joined {
            let tasks =
                self.ledger.delayed_by(problem, request.choice).map(|choice| problem.choices[choice].task as usize);
            for task in tasks.filter(|&task| problem.is_last(task)) {
                context.criteria.delay(point, problem.tasks[task].job as usize, before.span.1, slot.end);
            }
        }
        if context.criteria.counts_work() {
            self.tally.add(context, point, request.choice, &self.ledger.last);
        }
        slot
    }
}

/// Tells those that wait for `task` when it hands its work on. Each that is its job's next is held until its release
/// and its parts.
#[inline]
pub(super) fn pass_on(problem: &Problem, ledger: &Ledger, progress: &mut [(Time, u32)], task: usize) {
    let job = problem.tasks[task].job as usize;
    if let Some(handover) = ledger.handover(job) {
        progress[job].0 = handover.first_lot;
    }
    for later in problem.successors(task) {
        let (ready, next) = &mut progress[problem.tasks[later].job as usize];
        if *next as usize == later {
            *ready = ledger.arrival(problem, later).max(*ready);
        }
    }
}
