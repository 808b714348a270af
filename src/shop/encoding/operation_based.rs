//! The operation-based representation (Gen, Tsujimura and Kubota 1994): a job's k-th gene places its k-th task.

use super::floor::{Builder, Floor};

pub(super) struct OperationBased;

impl Builder for OperationBased {
    fn build(&mut self, floor: &mut Floor<'_>, chromosome: &[u32], tasks: usize) {
        let (sequence, machines) = chromosome.split_at(floor.problem.tasks.len());
        for &job in sequence[floor.placed()..].iter().take(tasks) {
            floor.advance(job as usize, machines);
        }
    }
}
