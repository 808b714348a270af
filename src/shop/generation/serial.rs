//! Serial generation, the plain decoder: from a solution to its schedule and its point.
//!
//! Every schedule that a caller reads comes from here, and every faster scorer is tested against it.

use alloc::vec::Vec;

use super::PartialSchedule;
use crate::memory::Memory;
use crate::model::problem::{Allocation, Booking, Slot};
use crate::model::{Placement, Plan, Problem, Shop, Time};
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

    /// Makes `plan` that of a solution: the fixed work, the frozen work, and then the tasks.
    pub fn write_plan(&mut self, context: &Context, solution: &[u32], plan: &mut Plan) {
        let problem = context.problem();
        plan.clear();
        for &fixed in &problem.fixed {
            plan.push(fixed, context.instance.plant().fixed_resources(fixed.operation));
        }
        for work in problem.frozen_work() {
            plan.push(work.placement, &work.resources);
            if work.setup_ticks > 0 {
                plan.put_setup(work.placement.operation, Some(work.setup.span), &work.setup.resources);
            }
        }
        if !problem.is_allocated() {
            self.decode(context, solution, |choice, slot| {
                let work = Booking { span: (problem.start(choice, &slot), slot.end), ..Booking::default() };
                write_task(problem, plan, choice, &Allocation { slot, work, ..Allocation::default() });
            });
            return;
        }
        self.schedule.clear(context);
        for choice in solution[..context.sequence_len()].iter().map(|&choice| choice as usize) {
            self.schedule.append_listed(context, choice, solution);
            if let Some(placed) = self.schedule.allocation(problem) {
                write_task(problem, plan, choice, placed);
                self.schedule.delayed_by(problem, choice).for_each(|member| delay_task(problem, plan, member, placed));
            }
        }
    }

    /// The schedule that it decodes into.
    pub fn schedule(&mut self) -> &mut PartialSchedule {
        &mut self.schedule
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

fn write_task(problem: &Problem, plan: &mut Plan, choice: usize, placed: &Allocation) {
    let placement = problem.placement(choice, placed.work.span);
    plan.push(placement, &placed.work.resources);
    if placed.slot.setup > 0 {
        let span = in_plant_time(problem, problem.setup_span(choice, placed.slot.setup, placed));
        plan.put_setup(placement.operation, Some(span), &placed.setup.resources);
    }
}

/// Moves a `member` of a load to where the last has `joined` it. A setup that needs no resource stays just ahead of it.
fn delay_task(problem: &Problem, plan: &mut Plan, member: usize, joined: &Allocation) {
    let placement @ Placement { operation, .. } = problem.placement(member, joined.work.span);
    plan.shift(placement);
    if let Some((start, end)) = plan.setup(operation).filter(|_| plan.setup_resources(operation).is_empty()) {
        let clock = |time: Time| problem.calendar(member).open_before(time - problem.origin);
        let span = in_plant_time(problem, problem.setup_span(member, clock(end) - clock(start), joined));
        plan.put_setup(operation, Some(span), &[]);
    }
}

fn in_plant_time(problem: &Problem, (start, end): (Time, Time)) -> (Time, Time) {
    (start + problem.origin, end + problem.origin)
}
