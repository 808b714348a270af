//! Where on the front to search next.

use super::goal::Goal;
use crate::pareto::{Archive, Point};
use crate::rng::Rng;
use crate::shop::{Criteria, Slopes};

/// The weight of an objective that only breaks ties, against 1 for the one that counts.
const TIE_BREAK: f64 = 1.0 / 4096.0;
/// The golden ratio's fraction: its multiples fill the unit interval evenly, however many are taken.
const GOLDEN: f64 = 0.618_033_988_749_894_9;

/// Makes goals, each with the member of the archive to start from. Weights are scaled to the front's extent.
pub(super) struct Steering<'a> {
    criteria: &'a Criteria,
    /// The first objective's share in the last weighted sum.
    share: f64,
}

impl<'a> Steering<'a> {
    pub fn new(criteria: &'a Criteria, rng: &mut Rng) -> Self {
        Self { criteria, share: rng.unit() }
    }

    /// The best of one objective.
    pub fn end(&self, archive: &Archive, axis: usize) -> (Goal, usize) {
        let shares = core::array::from_fn(|other| if other == axis { 1.0 } else { TIE_BREAK });
        let goal = Goal { end: Some(axis), ..self.goal(archive, shares) };
        (goal, (0..archive.len()).min_by_key(|&member| archive.point(member)[axis]).unwrap_or(0))
    }

    /// The sum of the objectives' relative changes.
    pub fn balanced(&self, archive: &Archive) -> (Goal, usize) {
        let (least, spans) = (archive.bounds().0, spans(archive));
        let goal =
            self.goal(archive, core::array::from_fn(|axis| spans[axis] / (least[axis].unsigned_abs() as f64 + 1.0)));
        (goal, goal.cheapest_member(archive).0)
    }

    /// A weighted sum, unlike those before it.
    pub fn sum(&mut self, archive: &Archive, rng: &mut Rng) -> (Goal, usize) {
        self.share += if self.share + GOLDEN < 1.0 { GOLDEN } else { GOLDEN - 1.0 };
        let shares = match self.criteria.objectives() {
            2 => [self.share, 1.0 - self.share, 0.0, 0.0],
            _ => core::array::from_fn(|_| rng.unit()).map(|share| share * share * share + TIE_BREAK),
        };
        let total: f64 = shares[..self.criteria.objectives()].iter().sum();
        let goal = self.goal(archive, shares.map(|share| share / total));
        (goal, goal.cheapest_member(archive).0)
    }

    /// The best of one objective among the points that beat a member on another and match it on the rest. This
    /// finds the points that no weighted sum has as its best. Wide gaps come up more often than narrow ones.
    pub fn gap(&self, archive: &Archive, rng: &mut Rng) -> (Goal, usize) {
        let (objectives, spans) = (self.criteria.objectives(), spans(archive));
        let (free, beaten) = rng.two_below(objectives);
        let mut member = rng.below(archive.len());
        let mut start = member;
        if objectives == 2 && archive.len() > 1 {
            let width = |left: usize| {
                let side = |axis: usize| {
                    archive.point(left)[axis].abs_diff(archive.point(left + 1)[axis]) as f64 / spans[axis]
                };
                side(0) + side(1)
            };
            let (first, second) = (rng.below(archive.len() - 1), rng.below(archive.len() - 1));
            let left = if width(first) >= width(second) { first } else { second };
            (member, start) = (left + 1 - beaten, left + rng.below(2));
        }
        let mut goal = self.goal(archive, core::array::from_fn(|axis| if axis == free { 1.0 } else { TIE_BREAK }));
        let (point, steepness) = (archive.point(member), (2_u32 << rng.below(5)).into());
        for axis in (0..objectives).filter(|&axis| axis != free) {
            goal.caps[axis] = goal.caps[axis].min(point[axis] - i64::from(axis == beaten));
            goal.penalties[axis] = goal.penalties[axis].max(f64::max(steepness, 1.0) / spans[axis]);
        }
        (goal, start)
    }

    /// `shares` of the objectives, under the limits. Until those are met, only the excess over them counts.
    fn goal(&self, archive: &Archive, shares: Slopes) -> Goal {
        let (limits, spans) = (self.criteria.limits(), spans(archive));
        let mut goal = Goal {
            end: None,
            weights: Slopes::default(),
            caps: limits.caps,
            penalties: Slopes::default(),
            origin: archive.bounds().0,
        };
        for axis in 0..self.criteria.list().len() {
            let (is_objective, is_limited) = (axis < self.criteria.objectives(), limits.caps[axis] < i64::MAX);
            (goal.weights[axis], goal.penalties[axis]) = match (archive.has_no_excess(), is_limited) {
                (true, _) => (if is_objective { shares[axis] / spans[axis] } else { 0.0 }, 32.0 / spans[axis]),
                (false, true) => (1.0 / 16.0 / limits.scales[axis], 1.0 / limits.scales[axis]),
                (false, false) => (TIE_BREAK * TIE_BREAK / spans[axis], 0.0),
            };
            if !is_limited {
                goal.penalties[axis] = 0.0;
            }
        }
        goal
    }
}

/// The front's extent on each axis, and at least a two-hundredth of the value there.
fn spans(archive: &Archive) -> Slopes {
    let (low, high): (Point, Point) = archive.bounds();
    core::array::from_fn(|axis| high[axis].abs_diff(low[axis]).max(high[axis].unsigned_abs() / 200).max(1) as f64)
}
