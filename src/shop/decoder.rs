//! The plain decoder: from a solution to its schedule and its point, by the placement rule alone.
//!
//! Every schedule that a caller reads comes from here, and every faster scorer is tested against it.

use alloc::vec::Vec;

use super::Context;
use crate::memory::Memory;
use crate::model::problem::{MachineState, Slot};
use crate::model::{Problem, Shop, Time, Transfer};
use crate::pareto::Point;

pub(crate) struct Decoder {
    states: Vec<MachineState>,
    ready: Vec<Time>,
    /// For repairing a flow shop's order: the nodes already met, and the path to the one in hand.
    met: Vec<bool>,
    path: Vec<(u32, u32)>,
}

impl Decoder {
    pub fn new(problem: &Problem, memory: &mut Memory) -> Self {
        Self {
            states: memory.filled(problem.machines.len(), MachineState::default()),
            ready: memory.filled(if problem.shop == Shop::Flow { 0 } else { problem.jobs.len() }, 0),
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
        let (problem, criteria) = (context.problem(), &context.criteria);
        let sequence = &solution[..context.sequence_len()];
        if problem.shop == Shop::Flow {
            return self.decode_jobs(context, sequence, |job| context.hold(solution, job), placed);
        }
        let mut point = criteria.base();
        problem.reset(&mut self.states);
        for (ready, job) in self.ready.iter_mut().zip(&problem.jobs) {
            *ready = job.ready;
        }
        for &choice in sequence {
            let index = problem.choices[choice as usize].task as usize;
            let (task, job) = (&problem.tasks[index], problem.tasks[index].job as usize);
            let last = index + 1 == problem.jobs[job].tasks().end;
            let ready = if last { self.ready[job].max(context.hold(solution, job)) } else { self.ready[job] };
            let slot = problem.run(choice as usize, ready, &mut self.states);
            self.ready[job] = slot.end + task.lag;
            if last {
                criteria.add(&mut point, job, slot.end, slot.setup);
            } else if slot.setup > 0 {
                criteria.add_setup(&mut point, job, slot.setup);
            }
            placed(choice as usize, slot);
        }
        point
    }

    /// Runs the pinned jobs and then those of `order`, which may leave some out, each as by [`run_job`].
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
        let mut point = context.criteria.base();
        problem.reset(&mut self.states);
        self.met.fill(false);
        let mut pinned = problem.sequenced_jobs()..problem.jobs.len();
        let mut order = order.iter().copied();
        while let Some(job) = pinned.next().or_else(|| self.next_job(problem, &mut order)) {
            let (completion, setup) = run_job(problem, job, hold(job), &mut self.states, &mut placed);
            context.criteria.add(&mut point, job, completion, setup);
        }
        point
    }

    /// Writes the solution that [`Self::decode_jobs`] makes of a complete order, without holds.
    pub fn write_jobs(&mut self, context: &Context, order: &[u32], solution: &mut [u32]) {
        let sequence = context.sequence_mut(solution);
        if context.problem().shop == Shop::Flow {
            return sequence.copy_from_slice(order);
        }
        let mut written = 0;
        let write = |choice: usize, _| {
            sequence[written] = choice as u32;
            written += 1;
        };
        self.decode_jobs(context, order, |_| 0, write);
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

/// Runs all of a job's tasks after the machines' present work, each where it ends first, and the last from
/// `hold` on. Returns the job's completion and its setups.
#[inline]
pub(crate) fn run_job(
    problem: &Problem,
    job: usize,
    hold: Time,
    states: &mut [MachineState],
    placed: &mut impl FnMut(usize, Slot),
) -> (Time, Time) {
    let (tasks, mut ready, mut holding) =
        (problem.jobs[job].tasks(), problem.jobs[job].ready, problem.jobs[job].holding);
    if problem.transfer == Transfer::NoWait {
        // Building the instance has shown that a start exists.
        ready = problem.no_wait_start(job, ready, hold, states, Time::MAX).unwrap_or(ready);
    }
    let mut setup = 0;
    for task in tasks.clone() {
        let earliest = if task + 1 == tasks.end { ready.max(hold) } else { ready };
        let choice = problem.earliest_finish(task, earliest, states);
        let slot = problem.run(choice, earliest, states);
        if problem.transfer == Transfer::Blocking
            && let Some((left, lag)) = holding.replace((problem.choices[choice].machine, problem.tasks[task].lag))
        {
            let left = &mut states[left as usize];
            left.free = left.free.max(slot.start - lag);
        }
        ready = slot.end + problem.tasks[task].lag;
        setup += slot.setup;
        placed(choice, slot);
    }
    (ready, setup)
}
