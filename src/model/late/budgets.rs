//! How late each job may end: by its due date, and by the limits.
//!
//! No job is made late or later, so of all values only the makespan and the flow times can grow. A limit on the
//! makespan bounds each job alike. One on a flow time is a budget that the jobs share.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::network::Network;
use crate::model::{CheckedSchedule, Instance, Job, JobId, Measure, Objective, Time};
use crate::sort::Sort;
use crate::{Result, fallible};

/// By how much a sum over the jobs' ends may still grow.
struct Budget<'a> {
    objective: &'a Objective,
    left: i128,
}

impl Budget<'_> {
    /// What a tick of a job's delay takes from it.
    fn price(&self, job: Job<'_>) -> i128 {
        let weight = if self.objective.measure() == Measure::WeightedFlowtime { job.weight() } else { 1 };
        if counts(self.objective, job) { weight.into() } else { 0 }
    }
}

fn counts(objective: &Objective, job: Job<'_>) -> bool {
    objective.agent().is_none_or(|agent| job.agent() == Some(agent))
}

pub(super) struct Budgets<'a> {
    instance: &'a Instance,
    /// By job.
    pub latest_ends: Vec<Time>,
    sums: Vec<Budget<'a>>,
    /// The job that was given only a part of the delay that it could use.
    cut_short: Option<JobId>,
}

impl<'a> Budgets<'a> {
    pub fn new(
        checked: &CheckedSchedule,
        instance: &'a Instance,
        buffer: Time,
        limits: &'a [(Objective, i64)],
    ) -> Result<Self> {
        let mut latest_ends = fallible::collect(instance.jobs().map(|job| {
            let end = checked.completion(job.id()).unwrap_or_default();
            job.due().map_or(end, |due| end.max(due - buffer))
        }))?;
        let mut sums = Vec::new();
        for (objective, limit) in limits {
            let value = checked.value(objective)?;
            let most = value.max(*limit);
            match objective.measure() {
                Measure::Makespan => {
                    for job in instance.jobs().filter(|&job| counts(objective, job)) {
                        latest_ends[job.id().index()] = latest_ends[job.id().index()].min(most);
                    }
                }
                Measure::Flowtime | Measure::WeightedFlowtime => {
                    fallible::push(&mut sums, Budget { objective, left: i128::from(most) - i128::from(value) })?;
                }
                _ => {}
            }
        }
        Ok(Self { instance, latest_ends, sums, cut_short: None })
    }

    /// If the delays in `network` cost more than is left, ends that do not. The last jobs are served first, since they
    /// make room for the others.
    pub fn share(&mut self, network: &Network<'_>) -> Result<Option<Vec<Time>>> {
        self.cut_short = None;
        if self.sums.is_empty() {
            return Ok(None);
        }
        let mut wishes =
            fallible::collect(self.instance.jobs().filter_map(|job| Some((network.ends(job.id())?, job))))?;
        wishes.sort_on(|&((present, _), job)| Reverse((present, job.id())));
        let mut left = fallible::collect(self.sums.iter().map(|sum| sum.left))?;
        let mut ends = fallible::copied(&self.latest_ends)?;
        let mut is_short = false;
        for ((present, wanted), job) in wishes {
            let affordable = self.sums.iter().zip(&left).filter_map(|(sum, left)| left.checked_div(sum.price(job)));
            let delay = affordable.fold(i128::from(wanted - present), i128::min);
            self.sums.iter().zip(&mut left).for_each(|(sum, left)| *left -= delay * sum.price(job));
            let end = present + delay as Time;
            ends[job.id().index()] = end;
            is_short |= end < wanted;
            if present < end && end < wanted {
                self.cut_short.get_or_insert(job.id());
            }
        }
        Ok(is_short.then_some(ends))
    }

    /// Pays for the delays in `network`. A job that could not use up its part, because a calendar is in the way, is
    /// kept where it is from now on, so that others get the rest. Says whether there was one.
    pub fn spend(&mut self, network: &Network<'_>) -> bool {
        for (job, (present, end)) in self.instance.jobs().filter_map(|job| Some((job, network.ends(job.id())?))) {
            self.sums.iter_mut().for_each(|sum| sum.left -= i128::from(end - present) * sum.price(job));
        }
        let Some((job, (_, end))) = self.cut_short.and_then(|job| Some((job, network.ends(job)?))) else {
            return false;
        };
        self.latest_ends[job.index()] = end;
        true
    }
}
