//! The one number that the list searches lower.

use super::super::goal::Goal;
use crate::model::Time;
use crate::pareto::Point;
use crate::shop::{Context, PartialSchedule, Shape};

/// What each job or machine adds for a tick past the best makespan or workload, against 1 for a tick of that maximum.
/// Most moves leave a maximum as it is, and this shows which of them help.
const SMOOTHING: f64 = 0.2;

/// A goal, with the cost of a tick of overrun.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    pub goal: Goal,
    pub overrun_price: f64,
}

impl Aim {
    /// For scoring where no cost is needed.
    pub fn any() -> Self {
        Self { goal: Goal::only(0), overrun_price: 0.0 }
    }

    /// It never falls as a schedule grows.
    #[inline]
    pub fn cost(&self, overrun: Time, point: &Point) -> f64 {
        self.goal.cost(point) + self.overrun_price * overrun as f64
    }

    /// What the jobs and the machines of a complete schedule, made task by task, add to its cost.
    pub fn smoothing(&self, context: &Context, schedule: &PartialSchedule) -> f64 {
        let completions = (0..context.problem().jobs.len()).map(|job| schedule.ready(job));
        let axes =
            context.criteria.list().iter().enumerate().filter(|(_, criterion)| criterion.shape == Shape::Workload);
        let of_machines = axes.map(|(axis, _)| self.excess(axis, schedule.workloads(context, axis)));
        self.smoothing_of_jobs(context, completions) + SMOOTHING * of_machines.sum::<f64>()
    }

    /// The jobs' part of that.
    #[inline]
    pub fn smoothing_of_jobs(&self, context: &Context, completions: impl Iterator<Item = Time> + Clone) -> f64 {
        context.criteria.makespan_axis().map_or(0.0, |axis| SMOOTHING * self.excess(axis, completions))
    }

    /// The cost of `parts` of the maximum on `axis`, as far as they are no better than its best value or past its cap.
    fn excess(&self, axis: usize, parts: impl Iterator<Item = i64> + Clone) -> f64 {
        let Goal { weights, penalties, caps, origin, .. } = self.goal;
        let above = |target: i64| parts.clone().map(|part| (part - target).max(0) as f64).sum::<f64>();
        let capped = if penalties[axis] > 0.0 { penalties[axis] * above(caps[axis]) } else { 0.0 };
        weights[axis] * above(origin[axis] - 1) + capped
    }
}
