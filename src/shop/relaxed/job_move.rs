//! Moves of a whole job. Task by task, a job cannot cross a weekend: each step alone would be a large overlap.
//!
//! Each task's insertion is priced against the queues as they are, which is exact unless two of them meet on a machine.

use core::ops::Range;

use arrayvec::ArrayVec;

use super::{Exchange, Queues, Stretch};

/// The most tasks that move together.
pub(crate) const MOST_STEPS: usize = 12;

impl Queues<'_> {
    /// Moves successive tasks of one job, each to wait for the one before, if that raises the cost by no more than
    /// `allowance`. `choose` gives each a machine and the place before which it goes, when it has its new arrival.
    pub fn try_job_move(
        &mut self,
        tasks: Range<u32>,
        allowance: f64,
        mut choose: impl FnMut(&Self, u32) -> (u32, usize),
    ) -> bool {
        // The job's own arcs are priced here, and weigh nothing meanwhile.
        let mut rise = 0.0;
        let saved: ArrayVec<_, MOST_STEPS> = tasks.clone().map(|task| *self.booking(task)).collect();
        for (task, old) in tasks.clone().zip(&saved) {
            rise -= old.overlap_cost(&self.prices, self.station(old.machine), old.ready - old.begin);
            self.bookings[task as usize].weight = 0.0;
        }
        let most_gain = self.present_leaving_cost(tasks.end - 1);
        let mut targets = ArrayVec::<_, MOST_STEPS>::new();
        let mut arrival = saved[0].arrival;
        for (task, old) in tasks.clone().zip(&saved) {
            self.bookings[task as usize].arrival = arrival;
            self.find_ready(task);
            let (machine, place) = choose(self, task);
            let Some(walk) = self.price(&self.insertion(task, machine, place), allowance + most_gain - rise) else {
                break;
            };
            rise += walk.rise + old.overlap_cost(&self.prices, self.station(machine), walk.moved_overlap);
            arrival = walk.moved_end + self.problem.tasks[task as usize].lag;
            self.work += walk.retimed as u64;
            if rise > allowance + most_gain {
                break;
            }
            targets.push((machine, self.queue(machine)[..place].last().copied()));
        }
        self.bookings[tasks.start as usize..tasks.end as usize].copy_from_slice(&saved);
        let is_taken = targets.len() == tasks.len() && rise <= allowance;
        for (task, (machine, after)) in tasks.zip(targets).filter(|_| is_taken) {
            // The task that it was to follow may be one of the job's, and may have left.
            let place = match after {
                Some(after) if self.booking(after).machine == machine => self.place_of(after) + 1,
                Some(_) => {
                    self.place_at(machine, self.station(machine).calendar.open_before(self.booking(task).arrival))
                }
                None => 0,
            };
            self.make(&self.insertion(task, machine, place));
        }
        is_taken
    }

    fn insertion(&self, task: u32, machine: u32, place: usize) -> Exchange {
        let (home, own) = (self.booking(task).machine, self.place_of(task));
        let place = if machine == home && place == own { own + 1 } else { place };
        let mut stretches =
            [Stretch { machine: home, places: own..own + 1 }, Stretch { machine, places: place..place }];
        if machine == home && place < own {
            stretches.swap(0, 1);
        }
        Exchange { stretches, waits: true }
    }
}
