//! The one number that the list searches lower.

use super::super::goal::Goal;
use crate::model::Time;
use crate::pareto::Point;
use crate::shop::{Context, PartialSchedule};

/// What each job adds for a tick past the best makespan or its cap, against 1 for a tick of the makespan itself. Most moves leave
/// a maximum as it is, and this shows which of them help.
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

    /// What the jobs of a complete schedule, made task by task, add to its cost.
    pub fn smoothing(&self, context: &Context, schedule: &PartialSchedule) -> f64 {
        let Some(axis) = context.criteria.makespan_axis() else { return 0.0 };
        let Goal { weights, penalties, caps, origin, .. } = self.goal;
        let excess = |target: Time| {
            (0..context.problem().jobs.len()).map(|job| (schedule.ready(job) - target).max(0) as f64).sum::<f64>()
        };
        let capped = if penalties[axis] > 0.0 { penalties[axis] * excess(caps[axis]) } else { 0.0 };
        SMOOTHING * (weights[axis] * excess(origin[axis] - 1) + capped)
    }
}
