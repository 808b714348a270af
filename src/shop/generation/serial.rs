//! Serial generation, the plain decoder: from a solution to its schedule and its point.
//!
//! Every schedule that a caller reads comes from here, and every faster scorer is tested against it.

use alloc::vec::Vec;

use super::PartialSchedule;
use super::bookings::Allocation;
use crate::memory::Memory;
use crate::model::problem::Slot;
use crate::model::{Plan, Problem, Shop, Time};
use crate::pareto::Point;
use crate::shop::Context;

pub(crate) struct Decoder {
    schedule: PartialSchedule,
    /// For repairing an order of jobs: the nodes already met, and the path to the one in hand.
    met: Vec<bool>,
    path: Vec<(u32, u32)>,
}

impl Decoder {
    pub fn new(context: &Context, memory: &mut Memory) -> Self {
        let nodes = context.problem().earlier_jobs().nodes();
        Self {
            schedule: PartialSchedule::new(context, memory),
            met: memory.filled(nodes, false),
            path: memory.empty(nodes),
        }
    }

    pub fn score(&mut self, context: &Context, solution: &[u32]) -> Point {
        self.decode(context, solution, |_, _| {})
    }

    /// The overrun of what was decoded last.
    pub fn overrun(&self) -> Time {
        self.schedule.overrun()
    }

    /// Adds a solution's operations to `plan`. A setup that needs no resource is done as late as it can be.
    pub fn write_plan(&mut self, context: &Context, solution: &[u32], plan: &mut Plan) {
        let problem = context.problem();
        let mut enter = |choice: usize, slot: Slot, allocation: Option<&Allocation>| {
            let start = allocation.map_or_else(|| problem.start(choice, &slot), |placed| placed.work.span.0);
            let placement = problem.placement(choice, (start, slot.end));
            plan.push(placement, allocation.map_or(&[], |placed| &placed.work.resources));
            if slot.setup > 0 {
                let booked = allocation.map(|placed| &placed.setup).filter(|setup| !setup.resources.is_empty());
                let latest = problem.latest_setup(choice, slot.setup, start);
                let (from, to) =
                    booked.map_or((latest, problem.calendar(choice).finish(latest, slot.setup)), |setup| setup.span);
                let span = (from + problem.origin, to + problem.origin);
                plan.put_setup(placement.operation, Some(span), booked.map_or(&[], |setup| &setup.resources));
            }
        };
        if problem.resources().is_none() {
            self.decode(context, solution, |choice, slot| enter(choice, slot, None));
            return;
        }
        self.schedule.clear(context);
        for choice in solution[..context.sequence_len()].iter().map(|&choice| choice as usize) {
            let slot = self.schedule.append_listed(context, choice, solution);
            enter(choice, slot, self.schedule.allocation(problem));
        }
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
        for choice in sequence.iter().map(|&choice| choice as usize) {
            placed(choice, self.schedule.append_listed(context, choice, solution));
        }
        self.schedule.point()
    }

    /// Runs the pinned jobs and then those of `order`, which may leave some out, each with all its tasks.
    /// A part, or a job that fixed work puts ahead of another, is pulled in front of it.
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
        if context.problem().shop != Shop::Flow {
            self.score_jobs(context, order);
        }
        self.write_scored_jobs(context, order, solution);
    }

    /// The same, for the order that was scored last.
    pub fn write_scored_jobs(&self, context: &Context, order: &[u32], solution: &mut [u32]) {
        if context.problem().shop == Shop::Flow {
            return context.sequence_mut(solution).copy_from_slice(order);
        }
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
                Some((node, tried)) => match problem.earlier_jobs().successors(*node).get(*tried as usize) {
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
