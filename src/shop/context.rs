//! What all parts of one engine share, and the form in which they exchange solutions.

use core::ops::Range;

use super::{Criteria, Shape};
use crate::kernel::Level;
use crate::model::problem::{Features, HAS_FURTHER_RULES, WishLayout};
use crate::model::{Instance, Problem, Shop, Time};

/// A *solution* is a slice of genes: a sequence, then the holds if [`Criteria::rewards_waiting`].
///
/// In a flow shop the sequence is a permutation of the sequenced jobs. In any other shop it has one choice for
/// each task, with each job's tasks in their order; a machine does its tasks in the order they are listed.
/// A job's *hold* is the earliest start of its last task, in two genes. All else starts as early as it can.
///
/// Under the further rules, each task's [wishes](WishLayout) come last. Genes of 0 wish for nothing.
pub(crate) struct Context {
    pub instance: Instance,
    pub criteria: Criteria,
    pub level: Level,
}

impl Context {
    #[inline]
    pub fn problem(&self) -> &Problem {
        self.instance.problem()
    }

    /// Whether the problem uses any of `features`.
    #[inline]
    pub fn has(&self, features: Features) -> bool {
        self.problem().features.has(features)
    }

    pub fn sequence_len(&self) -> usize {
        let problem = self.problem();
        if problem.shop == Shop::Flow { problem.sequenced_jobs() } else { problem.tasks.len() }
    }

    /// The name of a rule or objective in use that only a [`PartialSchedule`](super::PartialSchedule) keeps.
    pub fn further_rule(&self) -> Option<&'static str> {
        let rules = [
            (self.has(Features::RESOURCES), "needs for resources"),
            (self.has(Features::ASSEMBLIES), "assemblies"),
            (self.has(Features::LOTS), "transfer lots"),
            (self.has(Features::UNLIMITED), "unlimited machines"),
            (self.has(Features::LOADS), "loads"),
            (self.has(Features::WAITS), "longest waits"),
            (self.has(Features::FORBIDDEN), "forbidden changeovers"),
            (self.has(Features::DEADLINES), "deadlines"),
            (self.has(Features::TASK_RELEASES), "releases of operations"),
            (self.criteria.has(Shape::Cost), "the objective cost"),
            (self.criteria.has(Shape::Workload), "the objective max-workload"),
            (self.criteria.has(Shape::Moves), "the objective moves"),
        ];
        rules.into_iter().find(|rule| rule.0).map(|rule| rule.1)
    }

    /// Whether there is a [further rule](Self::further_rule), in a build that can keep it.
    #[inline]
    pub fn has_further_rules(&self) -> bool {
        HAS_FURTHER_RULES && (self.has(Features::FURTHER) || self.criteria.counts_work())
    }

    pub fn solution_len(&self) -> usize {
        self.wishes_start() + self.wish_layout().map_or(0, WishLayout::width) * self.problem().tasks.len()
    }

    /// `None` where tasks have no wishes.
    #[inline]
    pub fn wish_layout(&self) -> Option<&WishLayout> {
        self.problem().further().map(|further| &further.wishes).filter(|layout| layout.width() > 0)
    }

    /// Where in a solution a task's wishes are.
    #[inline]
    pub fn wish_genes(&self, task: usize) -> Range<usize> {
        let width = self.wish_layout().map_or(0, WishLayout::width);
        let start = self.wishes_start() + task * width;
        start..start + width
    }

    #[inline]
    fn wishes_start(&self) -> usize {
        self.sequence_len() + if self.criteria.rewards_waiting() { 2 * self.problem().jobs.len() } else { 0 }
    }

    /// Clears a solution's holds and wishes, and returns its sequence to be written.
    pub fn sequence_mut<'a>(&self, solution: &'a mut [u32]) -> &'a mut [u32] {
        let (sequence, holds) = solution.split_at_mut(self.sequence_len());
        holds.fill(0);
        sequence
    }

    /// A job's hold; 0 when solutions have none.
    #[inline]
    pub fn hold(&self, solution: &[u32], job: usize) -> Time {
        match solution[self.sequence_len()..self.wishes_start()].get(2 * job..2 * job + 2) {
            Some(&[low, high]) => Time::from(low) | Time::from(high) << 32,
            _ => 0,
        }
    }

    /// Sets a job's hold, if solutions have them. The objectives cannot overflow up to [`Criteria::latest_hold`].
    pub fn set_hold(&self, solution: &mut [u32], job: usize, hold: Time) {
        if let Some(genes) = solution[self.sequence_len()..self.wishes_start()].get_mut(2 * job..2 * job + 2) {
            let hold = hold.clamp(0, self.criteria.latest_hold());
            genes.copy_from_slice(&[hold as u32, (hold >> 32) as u32]);
        }
    }
}
