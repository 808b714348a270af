//! NEH (Nawaz, Enscore and Ham 1983) and the 16 heuristics for weighted tardiness of Dubois-Lacoste, section 3:
//! eight dispatch rules, each alone or as the order in which NEH inserts the jobs.
//!
//! The formulas are as printed, weights as factors included. A weight is the job's in the objective, so it is 1 for
//! plain tardiness. Jobs that have no due date or do not count come last.

use alloc::vec::Vec;

use super::aim::Aim;
use super::sequencer::{Candidate, Sequencer};
use crate::model::Time;
use crate::search::{Launch, Parameter, Run};
use crate::shop::orders::slices;
use crate::shop::{Context, PartialSchedule};
use crate::sort::Sort;

pub(super) const HEURISTIC: Parameter = Parameter::choice(
    "heuristic",
    &[
        "auto",
        "neh",
        "lwdd",
        "ewdd",
        "lwddp",
        "ewddp",
        "mwdd",
        "mwddp",
        "wslack",
        "wslackp",
        "neh-lwdd",
        "neh-ewdd",
        "neh-lwddp",
        "neh-ewddp",
        "neh-mwdd",
        "neh-mwddp",
        "neh-wslack",
        "neh-wslackp",
    ],
    "How an order is constructed; auto is neh-wslack where due dates count, and neh otherwise",
);

/// What a rule takes the least of.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Interest {
    MostWork,
    LatestDue,
    EarliestDue,
    /// The due date, or the completion if the job came next and that is later.
    ModifiedDue,
    /// The due date less that completion.
    Slack,
}

#[derive(Clone, Copy)]
struct Heuristic {
    interest: Interest,
    per_work: bool,
    inserts: bool,
}

impl Heuristic {
    fn named(name: &str) -> Self {
        let rule = name.trim_start_matches("neh-");
        let interest = match rule.trim_end_matches('p') {
            "lwdd" => Interest::LatestDue,
            "ewdd" => Interest::EarliestDue,
            "mwdd" => Interest::ModifiedDue,
            "wslack" => Interest::Slack,
            _ => Interest::MostWork,
        };
        Self { interest, per_work: rule.ends_with('p'), inserts: name.starts_with("neh") }
    }

    fn value(self, weight: i64, due: Option<Time>, work: Time, completion: Time) -> f64 {
        let time = match (self.interest, due.filter(|_| weight > 0)) {
            (Interest::MostWork, _) => return -work as f64,
            (_, None) => return f64::INFINITY,
            (Interest::LatestDue, Some(due)) => -due,
            (Interest::EarliestDue, Some(due)) => due,
            (Interest::ModifiedDue, Some(due)) => due.max(completion),
            (Interest::Slack, Some(due)) => due - completion,
        };
        weight as f64 * time as f64 / if self.per_work { work.max(1) as f64 } else { 1.0 }
    }
}

pub(super) struct Constructor {
    name: &'static str,
    /// The jobs ranked so far, and those with one more.
    schedule: PartialSchedule,
    trial: PartialSchedule,
    work: Vec<Time>,
    /// The jobs with their interest values, in the rule's order.
    ranked: Vec<(f64, u32)>,
}

/// A key in the order of `f64::total_cmp`, and then of the jobs.
fn by_interest(&(interest, job): &(f64, u32)) -> (i64, u32) {
    let bits = interest.to_bits() as i64;
    (if bits < 0 { bits ^ i64::MAX } else { bits }, job)
}

impl Constructor {
    pub fn new(context: &Context, launch: &mut Launch) -> Self {
        let (problem, memory) = (context.problem(), &mut launch.memory);
        Self {
            name: launch.settings.choice(&HEURISTIC),
            schedule: PartialSchedule::new(context, memory),
            trial: PartialSchedule::new(context, memory),
            work: memory.generated(problem.sequenced_jobs(), |job| problem.work(job)),
            ranked: memory.empty(problem.sequenced_jobs()),
        }
    }

    /// Constructs an order for `aim`, and offers it.
    pub async fn construct(&mut self, run: &mut Run, sequencer: &mut Sequencer<'_>, aim: &Aim, built: &mut Candidate) {
        let due_axis = aim.due_axis(&sequencer.context.criteria);
        let heuristic = Heuristic::named(match self.name {
            "auto" if due_axis.is_some() => "neh-wslack",
            "auto" => "neh",
            name => name,
        });
        self.rank(run, sequencer, heuristic, due_axis).await;
        built.order.clear();
        for index in 0..self.ranked.len() {
            if heuristic.inserts {
                sequencer.insert(run, aim, built, self.ranked[index].1).await;
            } else {
                built.order.push(self.ranked[index].1);
            }
        }
        sequencer.present(run, built).await;
    }

    async fn rank(&mut self, run: &mut Run, sequencer: &mut Sequencer<'_>, rule: Heuristic, due_axis: Option<usize>) {
        let Self { schedule, trial, work, ranked, .. } = self;
        let (context, jobs) = (sequencer.context, sequencer.jobs());
        let value = |job: usize, completion: Time| {
            let weight = due_axis.map_or(1, |axis| context.criteria.terms(job)[axis].weight);
            rule.value(weight, context.problem().jobs[job].due, work[job], completion)
        };
        ranked.clear();
        ranked.extend((0..jobs).map(|job| (value(job, 0), job as u32)));
        if !matches!(rule.interest, Interest::ModifiedDue | Interest::Slack) {
            return ranked.sort_once_on(by_interest);
        }
        schedule.clear_to_pinned(context);
        for position in 0..jobs {
            // Each job that is tried in this position is a candidate scored.
            for tried in slices(position..jobs, sequencer.points.len()) {
                for (interest, job) in &mut ranked[tried.clone()] {
                    trial.resume(schedule.states(), schedule.point());
                    *interest = value(*job as usize, trial.append_job(context, *job as usize));
                }
                sequencer.meter.scored(run, tried.len()).await;
            }
            let next = (position..jobs).min_by_key(|&place| by_interest(&ranked[place]));
            ranked.swap(position, next.unwrap_or(position));
            schedule.append_job(context, ranked[position].1 as usize);
        }
    }
}
