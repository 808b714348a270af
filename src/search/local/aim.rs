//! What a single-objective search minimises.

use crate::model::Measure;
use crate::pareto::Point;
use crate::search::genetic::weights::{Scale, Weights};
use crate::shop::Criteria;

#[derive(Clone, Copy, Debug)]
pub(super) enum Aim {
    /// The objective on this axis.
    End(usize),
    /// A weighted sum of the objectives, each mapped so that the scale's range runs from 1 to 100.
    Sum(Weights, Scale),
}

impl Aim {
    #[inline]
    pub fn cost(&self, point: &Point) -> f64 {
        match self {
            Self::End(axis) => point[*axis] as f64,
            Self::Sum(weights, scale) => 1.0 + 99.0 * scale.cost(weights, point),
        }
    }

    /// The first objective in it that depends on due dates.
    pub fn due_axis(&self, criteria: &Criteria) -> Option<usize> {
        let axes = match *self {
            Self::End(axis) => axis..axis + 1,
            Self::Sum(..) => 0..criteria.objectives(),
        };
        let undated = [Measure::Makespan, Measure::Flowtime, Measure::WeightedFlowtime, Measure::SetupTime];
        axes.into_iter().find(|&axis| !undated.contains(&criteria.list()[axis].measure))
    }
}
