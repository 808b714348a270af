//! What the relaxed schedule pays for.

use crate::model::Time;
use crate::pareto::Point;
use crate::shop::{Criteria, Shape, Slopes};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Prices {
    /// Of each tick by which a task overlaps the one before it in its job, and of the square of those ticks.
    pub overlap: f64,
    pub squared_overlap: f64,
    /// Of each tick of a machine's time that work or a setup takes.
    pub machine_time: f64,
    /// The part of its shadow price that a task pays for each tick by which it ends later.
    pub foresight: f64,
    /// Of each task that has left its place in the old plan.
    pub displacement: f64,
    pub slopes: Slopes,
    /// A maximum is flat until its latest job changes, so every job pays for what it has above this instead.
    pub targets: Point,
    /// A count is flat too, so a job that is this many ticks late pays only three quarters of one.
    pub count_reach: f64,
}

impl Prices {
    #[inline(always)]
    pub(super) fn of_overlap(&self, ticks: f64) -> f64 {
        ticks * (self.overlap + ticks * self.squared_overlap)
    }

    #[inline]
    pub(super) fn of_completion(&self, criteria: &Criteria, job: usize, completion: Time) -> f64 {
        let terms = criteria.list().iter().zip(criteria.terms(job)).zip(self.slopes.iter().zip(self.targets));
        let costs = terms.map(|((criterion, &term), (slope, target))| {
            let late = completion - term.offset;
            slope
                * match criterion.shape {
                    Shape::Max => (late - target).max(0) as f64,
                    Shape::Count if late > 0 => 1.0 - 0.5 * self.count_reach / (self.count_reach + late as f64),
                    shape => shape.part(term, completion, 0) as f64,
                }
        });
        costs.sum()
    }

    /// The latest completion up to which a job pays nothing, if there is one.
    pub(super) fn free_until(&self, criteria: &Criteria, job: usize) -> Option<Time> {
        let terms = criteria.list().iter().zip(criteria.terms(job)).zip(self.targets);
        let mut counted = terms.filter(|((_, term), _)| term.weight > 0);
        counted.try_fold(Time::MAX, |free, ((criterion, term), target)| match criterion.shape {
            Shape::Max => Some(free.min(term.offset + target)),
            Shape::Sum | Shape::Count => Some(free.min(term.offset)),
            Shape::Setup | Shape::Cost | Shape::Workload | Shape::Moves => Some(free),
            Shape::Deviation => None,
        })
    }

    /// Of a tick of setup for `job`.
    #[inline]
    pub(super) fn of_setup(&self, criteria: &Criteria, job: usize) -> f64 {
        let terms = criteria.list().iter().zip(criteria.terms(job)).zip(self.slopes);
        terms
            .filter(|((criterion, term), _)| criterion.shape == Shape::Setup && term.weight > 0)
            .map(|(_, slope)| slope)
            .sum()
    }
}
