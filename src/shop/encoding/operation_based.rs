//! The operation-based representation (Gen, Tsujimura and Kubota 1994): a job's k-th gene places its k-th task.

use super::stepwise::Builder;
use crate::shop::{Context, PartialSchedule};

pub(crate) struct OperationBased;

impl Builder for OperationBased {
    fn build(&mut self, context: &Context, schedule: &mut PartialSchedule, chromosome: &[u32], tasks: usize) {
        let (sequence, machines) = chromosome.split_at(context.problem().tasks.len());
        for &job in sequence[schedule.sequence().len()..].iter().take(tasks) {
            schedule.append_next(context, job as usize, machines);
        }
    }
}
