//! The one placement rule: when can this task start and end on this machine?

use super::{Calendar, Choice, Family, NO_FAMILY, Problem};
use crate::model::Time;

/// What a machine's earlier work leaves for its next task.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct MachineState {
    /// When it can begin the next setup.
    pub free: Time,
    pub family: Family,
}

/// Where the rule puts a task.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Slot {
    pub start: Time,
    pub end: Time,
    /// Open ticks of setup before `start`.
    pub setup: Time,
}

impl MachineState {
    /// The state after a task of `family` that ends at `end`.
    #[inline]
    pub fn after(self, family: Family, end: Time) -> Self {
        Self { free: end, family: if family == NO_FAMILY { self.family } else { family } }
    }
}

impl Problem {
    /// The earliest slot for `choice`, when its job is `ready` and its machine is in `state`.
    ///
    /// Neither start nor end falls when `ready` or `state.free` rises.
    #[inline]
    pub fn place(&self, choice: usize, ready: Time, state: MachineState) -> Slot {
        let Choice { task, machine, duration } = self.choices[choice];
        let (task, station) = (&self.tasks[task as usize], &self.machines[machine as usize]);
        let setup = station.setups.between(state.family, task.family);
        if station.calendar.is_always_open() {
            let start = ready.max(state.free + setup);
            return Slot { start, end: start + duration, setup };
        }
        let earliest = ready.max(station.calendar.finish(state.free, setup));
        let (start, end) = in_open_time(&station.calendar, earliest, duration, task.pausable);
        Slot { start, end, setup }
    }

    /// Places `choice` and moves its machine's state past it.
    #[inline]
    pub fn run(&self, choice: usize, ready: Time, states: &mut [MachineState]) -> Slot {
        let Choice { task, machine, .. } = self.choices[choice];
        let state = &mut states[machine as usize];
        let slot = self.place(choice, ready, *state);
        *state = state.after(self.tasks[task as usize].family, slot.end);
        slot
    }

    /// The choice for `task` that ends first; ties go to the lowest machine index.
    #[inline]
    pub fn earliest_finish(&self, task: usize, ready: Time, states: &[MachineState]) -> usize {
        let choices = self.tasks[task].choices();
        if choices.len() == 1 {
            return choices.start;
        }
        let end = |&choice: &usize| self.place(choice, ready, states[self.choices[choice].machine as usize]).end;
        choices.clone().min_by_key(end).unwrap_or(choices.start)
    }

    /// The earliest time from which `choice`, begun as soon as its machine opens, ends at `end` or later.
    pub fn start_to_reach(&self, choice: usize, end: Time) -> Time {
        let Choice { task, machine, duration } = self.choices[choice];
        let calendar = &self.machines[machine as usize].calendar;
        if duration == 0 || calendar.is_always_open() || !self.tasks[task as usize].pausable {
            return end - duration;
        }
        calendar.tick(calendar.open_before(end - 1) - duration) + 1
    }

    /// Puts every machine in the state that free work finds it in.
    #[inline]
    pub fn reset(&self, states: &mut [MachineState]) {
        for (state, station) in states.iter_mut().zip(&self.machines) {
            *state = station.initial;
        }
    }
}

fn in_open_time(calendar: &Calendar, earliest: Time, duration: Time, pausable: bool) -> (Time, Time) {
    if duration == 0 {
        (earliest, earliest)
    } else if pausable {
        let first = calendar.open_before(earliest);
        (calendar.tick(first), calendar.tick(first + duration - 1) + 1)
    } else {
        let start = calendar.fit(earliest, duration);
        (start, start + duration)
    }
}
