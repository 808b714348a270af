//! Job orders by the classic priority rules, each in about the time of a sort.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::memory::Memory;
use crate::model::Time;
use crate::shop::{Context, Shape};
use crate::sort::Sort;

/// Each but the last serves one criterion, whose jobs go ahead of the others.
#[derive(Clone, Copy, Debug)]
pub(super) enum Rule {
    /// Earliest due date, then longest first: on a makespan, the longest processing time rule.
    Due(usize),
    /// Earliest release, then longest first.
    Release(usize),
    /// Apparent tardiness cost (Vepsalainen and Morton 1987), looking so many mean jobs ahead. On a flow time
    /// it is the weighted shortest processing time rule among the released jobs.
    Urgency(usize, f64),
    /// Earliest due date cut into so many parts, with the families of each part together.
    Families(usize),
}

/// The rules that suit a context's criteria. Plain earliest due date is first, since it is seldom far off on any.
pub(super) fn rules(context: &Context) -> impl Iterator<Item = Rule> {
    let own = context.criteria.list().iter().enumerate().flat_map(|(axis, criterion)| match criterion.shape {
        Shape::Max => [Some(Rule::Due(axis)), Some(Rule::Release(axis)), None],
        Shape::Setup => [None; 3],
        _ => [Rule::Urgency(axis, 1.0), Rule::Urgency(axis, 6.0), Rule::Due(axis)].map(Some),
    });
    let parts = [1, 4, 16].into_iter().filter(|_| context.problem().has_setups);
    [Rule::Families(usize::MAX)].into_iter().chain(own.flatten()).chain(parts.map(Rule::Families))
}

pub(super) struct Priorities<'a> {
    context: &'a Context,
    /// Each job's least work, and at least 1.
    work: Vec<Time>,
    /// Released jobs by their priority: those with slack, and those without. A job that runs out of slack is in both.
    queues: [BinaryHeap<(i64, Reverse<u32>)>; 2],
    /// When each job is released and when its slack runs out, latest first.
    events: Vec<(Time, u32)>,
    listed: Vec<bool>,
}

impl<'a> Priorities<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let jobs = context.problem().jobs.len();
        Self {
            context,
            work: memory.generated(jobs, |job| context.problem().work(job).max(1)),
            queues: [memory.empty(jobs).into(), memory.empty(jobs).into()],
            events: memory.empty(2 * jobs),
            listed: memory.filled(jobs, false),
        }
    }

    /// The mean of the jobs' least work.
    pub fn mean_work(&self) -> f64 {
        self.work.iter().sum::<Time>() as f64 / self.work.len().max(1) as f64
    }

    /// Puts all jobs into `order`.
    pub fn sort(&mut self, rule: Rule, order: &mut [u32]) {
        let (problem, criteria) = (self.context.problem(), &self.context.criteria);
        order.iter_mut().zip(0..).for_each(|(place, job)| *place = job);
        let due = |job: usize| problem.jobs[job].due.unwrap_or(Time::MAX);
        let ready = |job: usize| problem.jobs[job].ready;
        let longest = |job: usize| -self.work[job];
        match rule {
            Rule::Due(axis) => sort_by(order, &|job| [criteria.terms(job)[axis].offset, longest(job), 0]),
            Rule::Release(axis) => sort_by(order, &|job| [-criteria.terms(job)[axis].weight, ready(job), longest(job)]),
            Rule::Urgency(axis, look_ahead) => self.by_urgency(axis, look_ahead, order),
            Rule::Families(parts) => {
                sort_by(order, &|job| [due(job), ready(job), 0]);
                let family = |job: usize| problem.tasks[problem.jobs[job].tasks().start].family.into();
                for part in order.chunks_mut(order.len().div_ceil(parts).max(1)) {
                    sort_by(part, &|job| [family(job), due(job), ready(job)]);
                }
            }
        }
    }

    /// Runs the plant as one fast machine. The logarithm of a job's index rises at one rate while it has slack and
    /// is constant afterwards, so the order within each of the two groups never changes.
    fn by_urgency(&mut self, axis: usize, look_ahead: f64, order: &mut [u32]) {
        /// Priorities are whole multiples of this.
        const GRAIN: f64 = 1.0 / 65536.0;
        let (problem, reach) = (self.context.problem(), look_ahead * self.mean_work());
        let Self { context, work, queues: [slack, late], events, listed } = self;
        let term = |job: usize| context.criteria.terms(job)[axis];
        let last_start = |job: usize| term(job).offset - work[job];
        events.clear();
        for (job, facts) in problem.jobs.iter().enumerate() {
            events.push((facts.ready, job as u32));
            events.extend((last_start(job) > facts.ready).then(|| (last_start(job), job as u32)));
        }
        events.sort_on(|&event| Reverse(event));
        listed.fill(false);
        slack.clear();
        late.clear();

        let (mut now, mut count) = (0.0, 0);
        while count < order.len() {
            while let Some((time, job)) = events.pop_if(|event| event.0 as f64 <= now) {
                let index = job as usize;
                let worth = libm::log((term(index).weight as f64 + GRAIN) / work[index] as f64);
                match time < last_start(index) {
                    true => slack.push((((worth - last_start(index) as f64 / reach) / GRAIN) as i64, Reverse(job))),
                    false => late.push(((worth / GRAIN) as i64, Reverse(job))),
                }
            }
            while slack.peek().is_some_and(|top| last_start(top.1.0 as usize) as f64 <= now) {
                slack.pop();
            }
            let rising = slack.peek().map(|top| top.0.saturating_add((now / reach / GRAIN) as i64));
            match if rising > late.peek().map(|top| top.0) { slack.pop() } else { late.pop() } {
                Some((_, Reverse(job))) if !core::mem::replace(&mut listed[job as usize], true) => {
                    order[count] = job;
                    count += 1;
                    now += work[job as usize] as f64 / problem.machines.len() as f64;
                }
                Some(_) => {}
                None => now = events.last().map_or(now, |event| event.0 as f64),
            }
        }
    }
}

/// One sort for all rules, which keeps the code small.
fn sort_by(order: &mut [u32], key: &dyn Fn(usize) -> [i64; 3]) {
    order.sort_on(|&job| (key(job as usize), job));
}
