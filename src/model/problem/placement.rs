//! The one placement rule: how early and how late can this task run on this machine?

use super::{Calendar, Choice, Family, NO_FAMILY, Problem};
use crate::model::Time;

/// What a machine's earlier work leaves for its next task.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct MachineState {
    /// When it can begin the next setup, and its clock then.
    pub free: Time,
    pub clock: Time,
    pub family: Family,
}

/// Where the rule puts a task. Few callers need its [start](Problem::start), which would cost another lookup.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Slot {
    pub end: Time,
    /// The machine's clock at the end.
    pub clock: Time,
    /// Open ticks of setup before it.
    pub setup: Time,
    /// The machine's family after it.
    pub family: Family,
    /// Whether its machine was ready no sooner than its job.
    pub queued: bool,
}

impl Slot {
    /// The state that it leaves its machine in.
    #[inline]
    pub fn state(&self) -> MachineState {
        MachineState { free: self.end, clock: self.clock, family: self.family }
    }
}

impl MachineState {
    /// The state of a machine that is kept from other work until `time`.
    #[inline]
    pub fn held_until(self, calendar: &Calendar, time: Time) -> Self {
        let free = self.free.max(time);
        Self { free, clock: calendar.open_before(free), ..self }
    }
}

/// A machine's family after a task of `family`.
#[inline]
pub(crate) fn family_after(present: Family, family: Family) -> Family {
    if family == NO_FAMILY { present } else { family }
}

impl Problem {
    /// The earliest slot for `choice`, when its job is `ready` and its machine is in `state`.
    ///
    /// Neither start nor end falls when `ready` or `state.free` rises.
    #[inline(always)]
    pub fn place(&self, choice: usize, ready: Time, state: MachineState) -> Slot {
        let Choice { task, machine, duration } = self.choices[choice];
        let task = &self.tasks[task as usize];
        let station = &self.machines[machine as usize];
        let calendar = &station.calendar;
        let setup = station.setups.between(state.family, task.family);
        let family = family_after(state.family, task.family);
        let set_up = state.clock + setup;
        if calendar.is_always_open() {
            let end = ready.max(set_up) + duration;
            return Slot { end, clock: end, setup, family, queued: set_up >= ready };
        }
        let arrived = calendar.open_before(ready);
        let begin = set_up.max(arrived);
        let clock = if task.pausable { begin } else { calendar.unbroken_from(begin, duration) } + duration;
        // Work of no duration needs no open tick.
        let end = if duration > 0 { calendar.reaches(clock) } else { ready.max(calendar.finish(state.free, setup)) };
        Slot { end, clock, setup, family, queued: set_up >= arrived }
    }

    /// When `choice` starts in `slot`.
    #[inline]
    pub fn start(&self, choice: usize, slot: &Slot) -> Time {
        match self.choices[choice].duration {
            0 => slot.end,
            duration => self.calendar(choice).tick(slot.clock - duration),
        }
    }

    /// The latest start from which `choice` ends by `end`.
    #[inline]
    pub fn latest_start(&self, choice: usize, end: Time) -> Time {
        let Choice { task, duration, .. } = self.choices[choice];
        let calendar = self.calendar(choice);
        if duration == 0 || calendar.is_always_open() {
            return end - duration;
        }
        let begin = calendar.open_before(end) - duration;
        calendar.tick(if self.tasks[task as usize].pausable { begin } else { calendar.unbroken_by(begin, duration) })
    }

    /// The latest time from which the machine of `choice` has `setup` ticks before `start`.
    #[inline]
    pub fn latest_setup(&self, choice: usize, setup: Time, start: Time) -> Time {
        let calendar = self.calendar(choice);
        if setup == 0 { start } else { calendar.tick(calendar.open_before(start) - setup) }
    }

    /// The earliest time from which `choice`, begun as soon as its machine opens, ends at `end` or later.
    pub fn start_to_reach(&self, choice: usize, end: Time) -> Time {
        self.start_of_length_to_reach(choice, self.choices[choice].duration, end)
    }

    /// The same, if it takes `duration` open ticks.
    pub fn start_of_length_to_reach(&self, choice: usize, duration: Time, end: Time) -> Time {
        let task = self.choices[choice].task;
        let calendar = self.calendar(choice);
        if duration == 0 || calendar.is_always_open() || !self.tasks[task as usize].pausable {
            return end - duration;
        }
        calendar.tick(calendar.open_before(end - 1) - duration) + 1
    }
}
