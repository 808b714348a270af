//! What annealing lowers in place of a goal's cost.
//!
//! A maximum is flat until its one critical machine changes. So every machine pays for what it has above a target:
//! the goal's cap, or one below the best so far. The price of a cap rises while it is broken and falls while it is
//! kept, which holds the search near its edge.

use super::moves::Focus;
use crate::model::MAX_OBJECTIVES;
use crate::pareto::Point;
use crate::search::auto::annealing::Heat;
use crate::search::auto::goal::Goal;
use crate::shop::parallel::{Change, DealPrices, Edit, Lines};
use crate::shop::timing::Timing;
use crate::shop::{Context, Criteria, Shape, Slopes};

const UNIT: Heat = Heat { maxima: 0.5, sums: 1.0 };
/// A criterion whose share of the goal is smaller only breaks ties.
const LEAST_SHARE: f64 = 1.0 / 128.0;

pub(super) struct Energy<'a> {
    criteria: &'a Criteria,
    goal: &'a Goal,
    targets: Point,
    /// The cost of one unit above a target.
    prices: Slopes,
    /// Whether a criterion does more than break ties.
    matters: [bool; MAX_OBJECTIVES],
    /// About what it costs when one job slips by a mean job's time.
    pub unit: f64,
    /// The cost of a tick by which a machine ends later.
    pub machine_time: f64,
}

impl<'a> Energy<'a> {
    pub fn new(context: &'a Context, goal: &'a Goal) -> Self {
        let criteria = &context.criteria;
        let unit = UNIT.temperature(context, &goal.weights);
        let share = |axis: usize| goal.weights[axis] * UNIT.temperature(context, &Goal::only(axis).weights) / unit;
        let matters = core::array::from_fn(|axis| share(axis) > LEAST_SHARE || goal.penalties[axis] > 0.0);
        Self { criteria, goal, targets: goal.caps, prices: goal.penalties, matters, unit, machine_time: 0.0 }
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
        let elapsed =
            |edit: &Edit| edit.shift as f64 * f64::from(lines.problem.machines[edit.machine].elapsed_per_tick);
        let mut rise = self.machine_time * change.edits().iter().map(elapsed).sum::<f64>();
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

    /// The axis of the makespan of all jobs, if it matters.
    pub fn makespan(&self) -> Option<usize> {
        self.criteria.makespan_axis().filter(|&axis| self.matters[axis])
    }

    pub fn focus(&self, holds: bool) -> Focus {
        let critical = (0..self.criteria.list().len()).find(|&axis| self.is_max(axis) && self.matters[axis]);
        Focus { critical, makespan: self.makespan().map(|axis| self.targets[axis]), holds }
    }

    /// How to rate a deal, for the dearest of the sums.
    pub fn deal_prices(&self, point: &Point, makespan: Option<usize>, temperature: f64) -> Option<DealPrices> {
        let (list, slopes) = (self.criteria.list(), self.timing(point).slopes);
        let sums = (0..list.len()).filter(|&axis| list[axis].shape == Shape::Sum);
        let axis = sums.max_by(|&left, &right| slopes[left].total_cmp(&slopes[right]))?;
        let (target, price) = makespan.map_or((0, 0.0), |axis| (self.targets[axis], self.prices[axis]));
        Some(DealPrices { axis, slope: slopes[axis], target, price, temperature })
    }

    pub fn timing(&self, point: &Point) -> Timing {
        let price = |axis: usize| if point[axis] > self.targets[axis] { self.prices[axis] } else { 0.0 };
        Timing {
            slopes: core::array::from_fn(|axis| self.goal.weights[axis] + price(axis)),
            ceilings: core::array::from_fn(|axis| self.matters[axis].then_some(self.targets[axis])),
        }
    }
}
