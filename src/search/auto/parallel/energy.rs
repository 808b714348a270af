//! What annealing lowers in place of a goal's cost.
//!
//! A maximum is flat until its one critical machine changes. So every machine pays for what it has above a target:
//! the goal's cap, or one below the best so far. The price of a cap rises while it is broken and falls while it is
//! kept, which holds the search near its edge.

use super::super::goal::Goal;
use crate::pareto::Point;
use crate::shop::parallel::{Change, Focus, Lines, Stakes, Timing};
use crate::shop::{Criteria, Shape};

/// A criterion whose share of the goal is smaller only breaks ties.
const LEAST_SHARE: f64 = 1.0 / 128.0;

pub(super) struct Energy<'a> {
    criteria: &'a Criteria,
    goal: &'a Goal,
    targets: Point,
    /// The cost of one unit above a target.
    prices: [f64; 4],
    /// Whether a criterion does more than break ties.
    matters: [bool; 4],
    /// About what it costs when one job slips by a mean job's time.
    pub unit: f64,
}

impl<'a> Energy<'a> {
    pub fn new(criteria: &'a Criteria, goal: &'a Goal, mean_work: f64) -> Self {
        let mut slips = [0.0; 4];
        for ((slip, criterion), weight) in slips.iter_mut().zip(criteria.list()).zip(goal.weights) {
            *slip = weight
                * match criterion.shape {
                    Shape::Max | Shape::Setup => mean_work / 2.0,
                    Shape::Sum | Shape::Deviation => {
                        mean_work * criterion.total_weight as f64 / criterion.members.max(1) as f64
                    }
                    Shape::Count => 2.0,
                };
        }
        let unit: f64 = slips.iter().sum();
        let matters = core::array::from_fn(|axis| slips[axis] > unit * LEAST_SHARE || goal.penalties[axis] > 0.0);
        Self { criteria, goal, targets: goal.caps, prices: goal.penalties, matters, unit }
    }

    fn is_max(&self, axis: usize) -> bool {
        self.criteria.list()[axis].shape == Shape::Max
    }

    /// Follows the search, which stands at `point` and has seen nothing cheaper than `best`. Returns whether a
    /// target that matters has moved.
    pub fn adjust(&mut self, point: &Point, best: &Point) -> bool {
        let before = self.targets;
        for axis in 0..self.criteria.list().len() {
            let (weight, penalty, cap) = (self.goal.weights[axis], self.goal.penalties[axis], self.goal.caps[axis]);
            // Where a cap is no more than a limit that is kept, there is still a reason to go lower.
            if self.is_max(axis) && best[axis] <= cap && (penalty == 0.0 || weight * 256.0 > penalty) {
                (self.targets[axis], self.prices[axis]) = (best[axis] - 1, weight);
            } else if penalty > 0.0 {
                let factor = if point[axis] > cap { 1.05 } else { 0.9 };
                self.targets[axis] = cap;
                self.prices[axis] = (self.prices[axis] * factor).clamp(penalty / 16.0, penalty * 4.0);
            }
        }
        (0..4).any(|axis| self.matters[axis] && before[axis] != self.targets[axis])
    }

    /// How much a scored change, which leads to `point`, raises the energy.
    #[inline]
    pub fn rise(&self, lines: &Lines<'_>, change: &Change, point: &Point) -> f64 {
        let mut rise = 0.0;
        for (axis, criterion) in self.criteria.list().iter().enumerate().take(4) {
            let above =
                |new: &Point, old: &Point| new[axis].max(self.targets[axis]) - old[axis].max(self.targets[axis]);
            let excess = match criterion.shape {
                Shape::Max => change.edits().iter().map(|edit| above(&edit.values, lines.values(edit.machine))).sum(),
                _ => above(point, lines.point()),
            };
            rise += self.goal.weights[axis] * (point[axis] - lines.point()[axis]) as f64
                + self.prices[axis] * excess as f64;
        }
        rise
    }

    /// The axis of the makespan of all `jobs`, if it matters.
    pub fn makespan(&self, jobs: usize) -> Option<usize> {
        let mut list = self.criteria.list().iter().zip(self.matters);
        list.position(|(criterion, matters)| {
            matters && criterion.measure == crate::Measure::Makespan && criterion.members == jobs
        })
    }

    pub fn focus(&self, jobs: usize, holds: bool) -> Focus {
        let critical = (0..self.criteria.list().len()).find(|&axis| self.is_max(axis) && self.matters[axis]);
        Focus { critical, makespan: self.makespan(jobs).map(|axis| self.targets[axis]), holds }
    }

    /// How to rate a deal, for the dearest of the sums.
    pub fn stakes(&self, point: &Point, makespan: Option<usize>, temperature: f64) -> Option<Stakes> {
        let (list, slopes) = (self.criteria.list(), self.timing(point).slopes);
        let sums = (0..list.len()).filter(|&axis| list[axis].shape == Shape::Sum);
        let axis = sums.max_by(|&left, &right| slopes[left].total_cmp(&slopes[right]))?;
        let (target, price) = makespan.map_or((0, 0.0), |axis| (self.targets[axis], self.prices[axis]));
        Some(Stakes { axis, slope: slopes[axis], target, price, temperature })
    }

    pub fn timing(&self, point: &Point) -> Timing {
        let price = |axis: usize| if point[axis] > self.targets[axis] { self.prices[axis] } else { 0.0 };
        Timing {
            slopes: core::array::from_fn(|axis| self.goal.weights[axis] + price(axis)),
            ceilings: core::array::from_fn(|axis| self.matters[axis].then_some(self.targets[axis])),
        }
    }
}
