//! The operation-based representation (Gen, Tsujimura and Kubota 1994): a job's k-th gene places its k-th task.
//!
//! A task that waits for a part is placed as soon as the part is complete.

use super::stepwise::Builder;
use crate::model::Problem;
use crate::shop::{Context, PartialSchedule};

#[derive(Default)]
pub(crate) struct OperationBased {
    /// How many genes have been read.
    done: usize,
}

impl Builder for OperationBased {
    fn begin(&mut self, _: &Problem, _: &[u32]) {
        self.done = 0;
    }

    fn build(&mut self, context: &Context, schedule: &mut PartialSchedule, chromosome: &[u32], tasks: usize) {
        let (sequence, machines) = chromosome.split_at(context.problem().tasks.len());
        for &job in sequence[self.done..].iter().take(tasks) {
            schedule.take_turn(context.problem(), job as usize, |schedule, job| {
                schedule.append_next(context, job, machines);
            });
        }
        self.done = sequence.len().min(self.done + tasks);
    }
}
