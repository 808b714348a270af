//! Where a task would go if it were appended now, and which of its machines is best for it.

use core::ops::Range;

use super::PartialSchedule;
use crate::model::problem::{Allocation, Request, Slot};
use crate::model::{Problem, Time};

impl PartialSchedule {
    /// Where `choice` would go if its job were `ready` then.
    #[inline(always)]
    pub fn slot(&self, problem: &Problem, choice: usize, ready: Time) -> Slot {
        match self.ledger().filter(|_| problem.is_allocated()) {
            Some(_) => self.try_out(problem, choice, ready).slot,
            None => problem.place(choice, ready, self.states[problem.choices[choice].machine as usize]),
        }
    }

    /// The same with all its times and resources, under the further rules.
    pub fn try_out(&self, problem: &Problem, choice: usize, ready: Time) -> Allocation {
        let mut placed = Allocation::default();
        if let Some(ledger) = self.ledger() {
            ledger.try_out(problem, Request::new(choice, ready), &self.states, &mut placed);
        }
        placed
    }

    /// What `choice`, `placed` so, would add to the overrun by waiting too long or by a forbidden changeover.
    pub fn breach(&self, problem: &Problem, choice: usize, placed: &Allocation) -> Time {
        let state = self.states[problem.choices[choice].machine as usize];
        self.ledger().map_or(0, |ledger| ledger.breach(problem, choice, state, placed))
    }

    /// A quick bound on its start, which heeds only the tools: the resources that it has no choice of.
    #[inline]
    pub fn tools_free(&self, problem: &Problem, choice: usize, from: Time) -> Time {
        self.ledger().map_or(from, |ledger| ledger.tools_free(problem, choice, from))
    }

    /// The choice for `task` that would end first, of those that breach least; ties go to the lowest machine index.
    #[inline]
    pub fn earliest_finish(&self, problem: &Problem, task: usize, ready: Time) -> usize {
        let choices = problem.tasks[task].choices();
        if choices.len() == 1 {
            return choices.start;
        }
        if problem.processes().is_some() {
            let merit = |&choice: &usize| {
                let placed = self.try_out(problem, choice, ready);
                (self.breach(problem, choice, &placed), placed.slot.end)
            };
            return choices.clone().min_by_key(merit).unwrap_or(choices.start);
        }
        if problem.resources().is_some() {
            return self.earliest_staffed_finish(problem, choices, ready);
        }
        choices.clone().min_by_key(|&choice| self.slot(problem, choice, ready).end).unwrap_or(choices.start)
    }

    /// Resources only delay a task, so they are sought first where it would end first without them, and then only
    /// where it could still end sooner.
    fn earliest_staffed_finish(&self, problem: &Problem, choices: Range<usize>, ready: Time) -> usize {
        let state = |choice: usize| self.states[problem.choices[choice].machine as usize];
        let bound = |choice: usize| (problem.place(choice, ready, state(choice)).end, choice);
        let first = choices.clone().map(bound).min().map_or(choices.start, |best| best.1);
        let staffed = |choice: usize| (self.slot(problem, choice, ready).end, choice);
        let better = |best, choice| if bound(choice) < best { staffed(choice).min(best) } else { best };
        choices.filter(|&choice| choice != first).fold(staffed(first), better).1
    }
}
