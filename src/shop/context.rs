//! What all parts of one engine share, and the form in which they exchange solutions.

use super::Criteria;
use crate::kernel::Level;
use crate::model::problem::Features;
use crate::model::{Instance, Problem, Shop, Time};

/// A *solution* is a slice of genes: a sequence, then the holds if [`Criteria::rewards_waiting`].
///
/// In a flow shop the sequence is a permutation of the sequenced jobs. In any other shop it has one choice for
/// each task, with each job's tasks in their order; a machine does its tasks in the order they are listed.
/// A job's *hold* is the earliest start of its last task, in two genes. All else starts as early as it can.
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

    pub fn solution_len(&self) -> usize {
        self.sequence_len() + if self.criteria.rewards_waiting() { 2 * self.problem().jobs.len() } else { 0 }
    }

    /// Clears a solution's holds, and returns its sequence to be written.
    pub fn sequence_mut<'a>(&self, solution: &'a mut [u32]) -> &'a mut [u32] {
        let (sequence, holds) = solution.split_at_mut(self.sequence_len());
        holds.fill(0);
        sequence
    }

    /// A job's hold; 0 when solutions have none.
    #[inline]
    pub fn hold(&self, solution: &[u32], job: usize) -> Time {
        match solution[self.sequence_len()..].get(2 * job..2 * job + 2) {
            Some(&[low, high]) => Time::from(low) | Time::from(high) << 32,
            _ => 0,
        }
    }

    /// Sets a job's hold, if solutions have them. The objectives cannot overflow up to [`Criteria::latest_hold`].
    pub fn set_hold(&self, solution: &mut [u32], job: usize, hold: Time) {
        if let Some(genes) = solution[self.sequence_len()..].get_mut(2 * job..2 * job + 2) {
            let hold = hold.clamp(0, self.criteria.latest_hold());
            genes.copy_from_slice(&[hold as u32, (hold >> 32) as u32]);
        }
    }
}
