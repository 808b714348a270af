//! New jobs in an old plan. Each of their tasks gets its turn when it is really there, so that no machine waits for one.

use arrayvec::ArrayVec;

use super::PartialSchedule;
use crate::shop::Context;

/// The most jobs that are under way at once. When one more comes, the oldest is placed to its end.
const MOST_UNDER_WAY: usize = 64;

/// The next choice of each job that is under way, the oldest first.
#[derive(Default)]
pub(super) struct Newcomers(ArrayVec<u32, MOST_UNDER_WAY>);

/// Where a job's next task would end first, if it has one.
fn next_choice(context: &Context, schedule: &PartialSchedule, job: usize) -> Option<u32> {
    let task = schedule.next_task(context.problem(), job)?;
    Some(schedule.earliest_finish(context.problem(), task, schedule.ready(job)) as u32)
}

fn job_of(context: &Context, choice: u32) -> usize {
    let problem = context.problem();
    problem.tasks[problem.choices[choice as usize].task as usize].job as usize
}

impl Newcomers {
    pub fn admit(&mut self, context: &Context, schedule: &mut PartialSchedule, job: usize) {
        if self.0.is_full() {
            complete(context, schedule, self.0.remove(0));
        }
        self.0.extend(next_choice(context, schedule, job));
    }

    /// Appends the new tasks that are at the machine of `old` by the time that this could start.
    #[inline]
    pub fn go_before(&mut self, context: &Context, schedule: &mut PartialSchedule, old: usize) {
        let problem = context.problem();
        let machine = problem.choices[old].machine;
        let mut index = 0;
        while let Some(&choice) = self.0.get(index) {
            let job = job_of(context, choice);
            let turn = schedule.ready(job_of(context, old as u32)).max(schedule.states()[machine as usize].free);
            if problem.choices[choice as usize].machine != machine || schedule.ready(job) > turn {
                index += 1;
                continue;
            }
            schedule.append(context, choice as usize);
            while schedule.latest_start(job).is_some() && schedule.append_next(context, job, &[]).is_some() {}
            match next_choice(context, schedule, job) {
                Some(next) => self.0[index] = next,
                None => _ = self.0.remove(index),
            }
        }
    }

    pub fn finish(self, context: &Context, schedule: &mut PartialSchedule) {
        self.0.into_iter().for_each(|choice| complete(context, schedule, choice));
    }
}

fn complete(context: &Context, schedule: &mut PartialSchedule, choice: u32) {
    while schedule.append_next(context, job_of(context, choice), &[]).is_some() {}
}
