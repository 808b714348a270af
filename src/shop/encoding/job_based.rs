//! The job-based representation: each job in turn puts each of its tasks into the earliest gap that holds it.
//!
//! The gaps only decide the order on each machine. The schedule is then made from those orders by the placement
//! rule, so it is right even where a task in a gap changes the setups of later ones.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::stepwise::{Builder, per_machine};
use crate::Result;
use crate::memory::Memory;
use crate::model::problem::{MachineState, OpenJob, Slot};
use crate::model::{Problem, Time};
use crate::shop::{Context, PartialSchedule};

/// Gaps are sought among a machine's last so many tasks, which keeps decoding linear in a huge plant.
const LOOK_BACK: usize = 1024;

#[derive(Clone, Copy)]
struct Booking {
    choice: u32,
    start: Time,
    /// The machine's state once it has ended.
    after: MachineState,
}

pub(crate) struct JobBased {
    /// Each machine's tasks so far, in their order.
    diaries: Vec<Vec<Booking>>,
    /// The start, end and choice of each task that is booked and yet to be run. Choices rise along a job, so its tasks
    /// keep their order even where they take no time.
    booked: BinaryHeap<Reverse<(Time, Time, u32)>>,
    /// How many jobs are booked.
    done: usize,
    effort: usize,
}

impl JobBased {
    pub fn new(problem: &Problem, memory: &mut Memory) -> Result<Self> {
        Ok(Self {
            diaries: per_machine(problem, memory, |room| room)?,
            booked: memory.empty(problem.tasks.len()).into(),
            done: 0,
            effort: 8 + (problem.tasks.len() / problem.machines.len()).min(LOOK_BACK) / 4,
        })
    }

    /// The first place in its machine's diary where `choice` delays no other task.
    fn first_gap(&self, problem: &Problem, choice: usize, ready: Time) -> (Slot, usize) {
        let facts = problem.choices[choice];
        let diary = &self.diaries[facts.machine as usize];
        let too_early = diary.partition_point(|booking| booking.start < ready + facts.duration);
        let mut place = too_early.max(diary.len().saturating_sub(LOOK_BACK));
        let initial = problem.machines[facts.machine as usize].initial;
        let mut state = place.checked_sub(1).map_or(initial, |before| diary[before].after);
        while let Some(next) = diary.get(place) {
            if state.free + facts.duration <= next.start {
                let slot = problem.place(choice, ready, state);
                if problem.place(next.choice as usize, next.start, slot.state()).end == next.after.free {
                    return (slot, place);
                }
            }
            (place, state) = (place + 1, next.after);
        }
        (problem.place(choice, ready, state), place)
    }

    fn book(&mut self, problem: &Problem, job: &OpenJob, machines: &[u32]) {
        let mut ready = job.ready;
        for (index, task) in job.tasks().map(|index| (index, &problem.tasks[index])) {
            let choices = machines.get(index).map_or(task.choices(), |&gene| gene as usize..gene as usize + 1);
            let gaps = choices.map(|choice| (choice, self.first_gap(problem, choice, ready)));
            let Some((choice, (slot, place))) = gaps.min_by_key(|(_, (slot, ..))| slot.end) else { continue };
            let machine = problem.choices[choice].machine;
            let start = problem.start(choice, &slot);
            self.diaries[machine as usize].insert(place, Booking { choice: choice as u32, start, after: slot.state() });
            self.booked.push(Reverse((start, slot.end, choice as u32)));
            ready = slot.end + task.lag;
        }
    }
}

impl Builder for JobBased {
    fn effort(&self) -> usize {
        self.effort
    }

    fn begin(&mut self, _: &Problem, _: &[u32]) {
        self.diaries.iter_mut().for_each(Vec::clear);
        self.done = 0;
    }

    fn build(&mut self, context: &Context, schedule: &mut PartialSchedule, chromosome: &[u32], tasks: usize) {
        let (problem, until) = (context.problem(), self.booked.len() + tasks);
        let (order, machines) = chromosome.split_at(problem.jobs.len());
        while let Some(&job) = order.get(self.done) {
            if self.booked.len() >= until {
                return;
            }
            self.book(problem, &problem.jobs[job as usize], machines);
            self.done += 1;
        }
        for Reverse((.., choice)) in core::iter::from_fn(|| self.booked.pop()).take(tasks) {
            schedule.append(context, choice as usize);
        }
    }
}
