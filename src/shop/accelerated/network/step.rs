//! A choice, as the network's arcs see it.

use crate::model::problem::{Choice, Family, Processes, one_lot};
use crate::model::{Problem, Time};

/// The length of an arc that is not there.
pub(super) const NO_ARC: Time = -(1 << 60);

/// What the arcs need to know of a choice, worked out once.
#[derive(Clone, Copy, Default)]
pub(super) struct Step {
    pub task: u32,
    pub machine: u32,
    pub family: Family,
    pub is_first: bool,
    /// Whether its machine has setups, forbidden changeovers or loads, or is unlimited.
    pub is_special: bool,
    pub duration: Time,
    pub release: Time,
    /// How much of it may be left when its first lot is done, and done when the last lot of the step before comes.
    pub after_first_lot: Time,
    pub before_last_lot: Time,
    /// The lag before it, and that plus the longest wait, negated.
    pub lag: Time,
    pub back: Time,
}

impl Step {
    pub fn new(problem: &Problem, processes: &Processes, choice: usize) -> Self {
        let Choice { task, machine, duration } = problem.choices[choice];
        let index = task as usize;
        let job = problem.tasks[index].job as usize;
        let handover = processes.first_handover(job);
        let earlier = (index > problem.jobs[job].tasks().start).then(|| index - 1);
        let before_last_lot = duration - one_lot(duration, earlier.map_or(handover.lots, |task| processes.lots(task)));
        let fed = handover.last_lot.saturating_sub(before_last_lot).max(problem.jobs[job].ready);
        let lag = earlier.map_or(0, |task| problem.tasks[task].lag);
        Self {
            task,
            machine,
            family: problem.tasks[index].family,
            is_first: earlier.is_none(),
            is_special: !processes.is_plain(problem, machine as usize),
            duration,
            release: problem.release(index).max(if earlier.is_none() { fed } else { 0 }),
            after_first_lot: duration - one_lot(duration, processes.lots(index)),
            before_last_lot,
            lag,
            back: earlier.and_then(|task| processes.max_wait(task)).map_or(NO_ARC, |wait| -(lag + wait)),
        }
    }

    /// The least distance from the start of the `earlier` step, whose node has this `length`.
    #[inline]
    pub fn distance_from(&self, earlier: &Self, length: Time) -> Time {
        length - earlier.after_first_lot.min(self.before_last_lot) + self.lag
    }
}
