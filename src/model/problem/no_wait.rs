//! Starting a job so that none of its steps has to wait.

use super::{MachineState, Problem};
use crate::error::{ensure, error};
use crate::model::Time;
use crate::model::calendar::least_common_multiple;
use crate::model::plant::Plant;
use crate::{Result, fallible};

/// The most shifts that one job's machines may go through before their pattern repeats.
const MOST_SHIFTS: Time = 20_000;

impl Problem {
    /// The earliest start from `ready` on at which each later step of `job` can begin the moment it is
    /// ready, and the last no sooner than `hold`. `None` if there is none by `give_up`.
    pub fn no_wait_start(
        &self,
        job: usize,
        mut ready: Time,
        hold: Time,
        states: &[MachineState],
        give_up: Time,
    ) -> Option<Time> {
        let tasks = self.jobs[job].tasks();
        let choice = |task: usize| self.tasks[task].choices().start;
        'attempts: while ready <= give_up {
            let mut arrival = ready;
            for task in tasks.clone() {
                let earliest = if task + 1 == tasks.end { arrival.max(hold) } else { arrival };
                let earliest = earliest.max(self.release(task));
                let slot = self.place(choice(task), earliest, states[self.choices[choice(task)].machine as usize]);
                let start = self.start(choice(task), &slot);
                if task == tasks.start {
                    ready = start;
                } else if start > arrival {
                    // Ends never fall as starts rise, so no start before this one arrives late enough.
                    ready = (tasks.start..task).rev().fold(start, |arrival, earlier| {
                        self.start_to_reach(choice(earlier), arrival - self.tasks[earlier].lag)
                    });
                    continue 'attempts;
                }
                arrival = slot.end + self.tasks[task].lag;
            }
            return Some(ready);
        }
        None
    }

    /// Checks that the shifts let every job run without waiting, again and again, so that
    /// [`Self::no_wait_start`] always finds a start. Returns a bound on the total wait for such starts.
    pub(super) fn verify_no_wait(&self, plant: &Plant, settled: Time) -> Result<Time> {
        let idle = fallible::filled(self.machines.len(), MachineState::default())?;
        let mut wait: Time = 0;
        for (index, job) in self.jobs.iter().enumerate() {
            let place = plant.job_place(job.id);
            let periods = job.tasks().filter_map(|task| self.calendar(self.tasks[task].choices().start).period());
            let repeat = periods.clone().fold(1, |repeat, (period, _)| least_common_multiple(repeat, period));
            let shifts = periods.map(|(period, spans)| (repeat / period).saturating_mul(spans as Time));
            ensure!(
                shifts.fold(0, Time::saturating_add) <= MOST_SHIFTS && repeat < 1 << 56,
                Unsupported,
                "{place}: under no-wait, the shifts of its machines must repeat together within {MOST_SHIFTS} shifts"
            );
            let found = self.no_wait_start(index, settled, 0, &idle, settled + repeat);
            found.ok_or_else(|| error!(InvalidInstance, "{place}: the shifts never let it run without waiting"))?;
            wait = wait.saturating_add(repeat);
        }
        Ok(wait)
    }
}
