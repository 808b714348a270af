//! Longest waits: a step is held back until the steps that must follow it soon can do so.
//!
//! Nothing that is placed is ever taken back, so the holding is done by looking ahead, as if those steps came next. If other
//! work gets to their machines first, the excess adds to the overrun, and a search has to wish for a later start.

use arrayvec::ArrayVec;

use super::{Handover, Processes};
use crate::model::Time;
use crate::model::problem::{Allocation, Ledger, MachineState, Problem, Request};

/// The most steps that are looked at.
const LONGEST_CHAIN: usize = 16;
/// The most times that they are placed. Each try gets past one closed spell, and shifts may never let the steps meet.
const MOST_TRIES: usize = 24;

/// A step of the chain, as it was last placed.
#[derive(Clone, Copy)]
struct Link {
    choice: usize,
    span: (Time, Time),
    state: MachineState,
}

impl Handover {
    /// By how much a start at `start` exceeds the longest wait.
    #[inline]
    pub fn excess_wait(&self, start: Time) -> Time {
        start.saturating_sub(self.latest_start).max(0)
    }
}

impl Processes {
    /// If `choice`, which runs over `span`, ends too long before its next step starts at `next_start`: the start that
    /// would mend this.
    #[inline]
    pub fn hold_to_meet(&self, problem: &Problem, choice: usize, span: (Time, Time), next_start: Time) -> Option<Time> {
        let facts = problem.choices[choice];
        let end = next_start - problem.tasks[facts.task as usize].lag - self.max_wait(facts.task as usize)?;
        (span.1 < end).then(|| {
            let calendar = problem.calendar(choice);
            // A load may run longer than its member, and resources may slow the work.
            let length = calendar.open_before(span.1) - calendar.open_before(span.0);
            problem.start_of_length_to_reach(choice, length, end).max(span.0 + 1)
        })
    }
}

impl Ledger {
    /// When a job is to be ready for its next task, which has a longest wait after it.
    #[inline(never)]
    pub(in crate::model::problem) fn hold_for_waits(
        &self,
        problem: &Problem,
        processes: &Processes,
        request: Request<'_>,
        handover: &Handover,
        states: &[MachineState],
    ) -> Time {
        let mut holds = [request.ready; LONGEST_CHAIN];
        let mut links = ArrayVec::new();
        let mut best = (Time::MAX, request.ready);
        for _ in 0..MOST_TRIES {
            let excess = self.place_chain(problem, processes, (request, handover), &holds, states, &mut links);
            best = best.min((excess, holds[0]));
            let mut is_changed = false;
            for later in (1..links.len()).rev() {
                let Link { choice, span, .. } = links[later - 1];
                let next_start = links[later].span.0.max(holds[later]);
                if let Some(hold) = processes.hold_to_meet(problem, choice, span, next_start) {
                    holds[later - 1] = hold;
                    is_changed = true;
                }
            }
            if !is_changed || holds[0] > self.latest_hold || holds[0] > handover.latest_start.saturating_add(best.0) {
                break;
            }
        }
        best.1
    }

    /// Places the steps that longest waits tie to the first, each where it waits least. Returns their excess.
    fn place_chain(
        &self,
        problem: &Problem,
        processes: &Processes,
        (first, handover): (Request<'_>, &Handover),
        holds: &[Time; LONGEST_CHAIN],
        states: &[MachineState],
        links: &mut ArrayVec<Link, LONGEST_CHAIN>,
    ) -> Time {
        let mut task = problem.choices[first.choice].task as usize;
        let mut choices = first.choice..first.choice + 1;
        let mut handover = *handover;
        let mut placed = Allocation::default();
        let mut total: Time = 0;
        links.clear();
        for &hold in holds {
            let ready = hold.max(handover.first_lot).max(self.arrival(problem, task));
            let request = if links.is_empty() { first } else { Request::new(0, 0) };
            let tried = choices.map(|choice| {
                let machine = problem.choices[choice].machine;
                let is_ahead = |link: &&Link| {
                    problem.choices[link.choice].machine == machine && !processes.is_unlimited(machine as usize)
                };
                let state = links.iter().rfind(is_ahead).map_or(states[machine as usize], |link| link.state);
                let request = Request { choice, ready, ..request };
                self.place_process(problem, processes, request, &handover, state, &mut placed);
                let link = Link { choice, span: placed.work.span, state: placed.slot.state() };
                let is_forbidden = placed.joined.is_none() && processes.forbids(problem, choice, state.family);
                (
                    (is_forbidden, handover.excess_wait(link.span.0)),
                    link,
                    Handover::after(problem, processes, choice, &placed),
                )
            });
            let Some(((_, excess), link, next)) = tried.min_by_key(|(breach, link, _)| (*breach, link.span.1)) else {
                break;
            };
            total = total.saturating_add(excess);
            links.push(link);
            if processes.max_wait(task).is_none() {
                break;
            }
            handover = next;
            task += 1;
            choices = problem.tasks[task].choices();
        }
        total
    }
}
