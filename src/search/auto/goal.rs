//! One number to minimise in place of several.

use crate::pareto::{Archive, Point};
use crate::shop::Slopes;

/// A weighted sum of the criteria, plus a penalty for each unit above a cap. It never falls when a value rises.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Goal {
    /// The objective that all the weight is on, but for tie-breaking, when this is an end of the front.
    pub end: Option<usize>,
    /// The cost of one unit of each criterion.
    pub weights: Slopes,
    /// `i64::MAX` where there is none.
    pub caps: Point,
    /// The further cost of one unit above the cap; 0 where there is none.
    pub penalties: Slopes,
    /// Values count from here, so that large ones lose no precision.
    pub origin: Point,
}

impl Goal {
    /// One objective alone.
    pub fn only(axis: usize) -> Self {
        let weights = core::array::from_fn(|other| if other == axis { 1.0 } else { 0.0 });
        Self { end: Some(axis), weights, caps: [i64::MAX; _], penalties: Slopes::default(), origin: Point::default() }
    }

    pub fn is_capped(&self) -> bool {
        self.penalties != Slopes::default()
    }

    #[inline]
    pub fn cost(&self, point: &Point) -> f64 {
        (0..point.len()).fold(0.0, |cost, axis| cost + self.cost_on(axis, point[axis]))
    }

    /// One criterion's part of the cost.
    #[inline]
    pub fn cost_on(&self, axis: usize, value: i64) -> f64 {
        let excess = value.max(self.caps[axis]) - self.caps[axis];
        self.weights[axis] * (value - self.origin[axis]) as f64 + self.penalties[axis] * excess as f64
    }

    /// The cost of one more unit of each criterion at `point`.
    pub fn slopes(&self, point: &Point) -> Slopes {
        core::array::from_fn(|axis| {
            self.weights[axis] + if point[axis] > self.caps[axis] { self.penalties[axis] } else { 0.0 }
        })
    }

    /// The index and cost of the cheapest of `points`; ties go to the first.
    #[inline]
    pub fn cheapest(&self, points: &[Point]) -> (usize, f64) {
        fn by(points: &[Point], cost: impl Fn(&Point) -> f64) -> (usize, f64) {
            let costs = points.iter().map(cost).enumerate();
            costs.fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best })
        }

        if self.is_capped() || self.weights[2..] != [0.0; 2] {
            return by(points, |point| self.cost(point));
        }
        // The usual case, with the same bits in a third of the time.
        let part = |point: &Point, axis: usize| self.weights[axis] * (point[axis] - self.origin[axis]) as f64;
        by(points, |point| part(point, 0) + part(point, 1))
    }

    /// The index and cost of the cheapest member of an archive that has one; ties go to the first.
    pub fn cheapest_member(&self, archive: &Archive) -> (usize, f64) {
        let costs = archive.members().iter().map(|member| self.cost(&member.point)).enumerate();
        costs.fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best })
    }
}
