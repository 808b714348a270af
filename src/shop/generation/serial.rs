//! Serial generation, the plain decoder: from a solution to its schedule and its point.
//!
//! Every schedule that a caller reads comes from here, and every faster scorer is tested against it.

use alloc::vec::Vec;

use super::PartialSchedule;
use crate::memory::Memory;
use crate::model::problem::Slot;
use crate::model::{Problem, Shop, Time};
use crate::pareto::Point;
use crate::shop::Context;

pub(crate) struct Decoder {
    schedule: PartialSchedule,
    /// For repairing a flow shop's order: the nodes already met, and the path to the one in hand.
    met: Vec<bool>,
    path: Vec<(u32, u32)>,
}

impl Decoder {
    pub fn new(problem: &Problem, memory: &mut Memory) -> Self {
        Self {
            schedule: PartialSchedule::new(problem, memory),
            met: memory.filled(problem.begun.nodes(), false),
            path: memory.empty(problem.begun.nodes()),
        }
    }

    pub fn score(&mut self, context: &Context, solution: &[u32]) -> Point {
        self.decode(context, solution, |_, _| {})
    }

    /// Tells `placed` of each choice and its slot, in an order in which they can run.
    #[inline]
    pub fn decode(&mut self, context: &Context, solution: &[u32], mut placed: impl FnMut(usize, Slot)) -> Point {
        let problem = context.problem();
        let sequence = &solution[..context.sequence_len()];
        if problem.shop == Shop::Flow {
            return self.decode_jobs(context, sequence, |job| context.hold(solution, job), placed);
        }
        self.schedule.clear(context);
        let has_holds = context.criteria.rewards_waiting();
        for choice in sequence.iter().map(|&choice| choice as usize) {
            let task = problem.choices[choice].task as usize;
            if has_holds && problem.is_last(task) {
                let job = problem.tasks[task].job as usize;
                self.schedule.hold(job, context.hold(solution, job));
            }
            placed(choice, self.schedule.append(context, choice));
        }
        self.schedule.point()
    }

    /// Runs the pinned jobs and then those of `order`, which may leave some out, each with all its tasks.
    /// A job that fixed work puts ahead of another is pulled in front of it.
    #[inline]
    pub fn decode_jobs(
        &mut self,
        context: &Context,
        order: &[u32],
        hold: impl Fn(usize) -> Time,
        mut placed: impl FnMut(usize, Slot),
    ) -> Point {
        let problem = context.problem();
        self.schedule.clear(context);
        self.met.fill(false);
        let mut pinned = problem.sequenced_jobs()..problem.jobs.len();
        let mut order = order.iter().copied();
        while let Some(job) = pinned.next().or_else(|| self.next_job(problem, &mut order)) {
            self.schedule.append_held_job(context, job, hold(job), &mut placed);
        }
        self.schedule.point()
    }

    /// Scores an order without holds.
    pub fn score_jobs(&mut self, context: &Context, order: &[u32]) -> Point {
        self.decode_jobs(context, order, |_| 0, |_, _| {})
    }

    /// Writes the solution that [`Self::score_jobs`] makes of a complete order.
    pub fn write_jobs(&mut self, context: &Context, order: &[u32], solution: &mut [u32]) {
        if context.problem().shop == Shop::Flow {
            return context.sequence_mut(solution).copy_from_slice(order);
        }
        self.score_jobs(context, order);
        self.schedule.write(context, solution);
    }

    /// The next job of `order`, or one that must come before it: a depth-first walk that can be left and resumed.
    #[inline]
    fn next_job(&mut self, problem: &Problem, order: &mut impl Iterator<Item = u32>) -> Option<usize> {
        if self.met.is_empty() {
            return order.next().map(|job| job as usize);
        }
        loop {
            let next = match self.path.last_mut() {
                None => order.next()?,
                Some((node, tried)) => match problem.begun.earlier(*node).get(*tried as usize) {
                    Some(&earlier) => {
                        *tried += 1;
                        earlier
                    }
                    None => match self.path.pop()?.0 as usize {
                        job if job < problem.sequenced_jobs() => return Some(job),
                        _ => continue,
                    },
                },
            };
            if !core::mem::replace(&mut self.met[next as usize], true) {
                self.path.push((next, 0));
            }
        }
    }
}
