//! Placement under the further rules, which tie a task to more than its job and its machine.
//!
//! A [`Ledger`] remembers what those rules need to know of the work so far, and adds up its overrun.

mod bookings;
mod profile;
mod wishes;

use alloc::vec::Vec;

use super::processes::{Handover, Load, Loads, Processes};
use super::{Features, MachineState, Problem, Slot};
use crate::memory::Memory;
use crate::model::Time;
use bookings::Bookings;
pub(crate) use bookings::{Allocation, Booking};
pub(crate) use profile::Profile;
pub(crate) use wishes::{Joining, NO_HOLD, Phase, Wish, WishLayout, Wishes};

/// A task, as it is to be placed.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub choice: usize,
    /// When its job is there.
    pub ready: Time,
    pub wishes: &'a Wishes<'a>,
}

impl Request<'_> {
    /// Without wishes.
    #[inline]
    pub fn new(choice: usize, ready: Time) -> Self {
        Self { choice, ready, wishes: &Wishes::NONE }
    }
}

pub(crate) struct Ledger {
    pub overrun: Time,
    /// The task that was entered last, if the problem [is allocated](Problem::is_allocated).
    pub last: Allocation,
    pub(super) latest_hold: Time,
    /// By task, where there are assemblies: how many of its parts are incomplete, and when the others are there.
    parts: Vec<(u32, Time)>,
    bookings: Bookings,
    /// By job, where there are processes.
    handovers: Vec<Handover>,
    pub(super) loads: Loads,
}

impl Ledger {
    /// No task is held back past `latest_hold`. It is of no use until it has been [cleared](Self::clear).
    pub fn new(problem: &Problem, latest_hold: Time, memory: &mut Memory) -> Self {
        Self {
            overrun: 0,
            last: Allocation::default(),
            latest_hold,
            parts: memory.filled(problem.assemblies().map_or(0, |_| problem.tasks.len()), (0, 0)),
            bookings: Bookings::new(problem, latest_hold, memory),
            handovers: memory.filled(problem.processes().map_or(0, |_| problem.jobs.len()), Handover::NONE),
            loads: Loads::new(problem, memory),
        }
    }

    pub fn clear(&mut self, problem: &Problem) {
        self.overrun = 0;
        if let Some(further) = problem.assemblies() {
            self.parts.iter_mut().enumerate().for_each(|(task, parts)| *parts = (further.parts(task).len() as u32, 0));
        }
        if let Some(resources) = problem.resources() {
            self.bookings.clear(resources);
        }
        if let Some(processes) = problem.processes() {
            self.handovers.copy_from_slice(&processes.handovers);
            self.loads.clear(processes);
        }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.overrun = other.overrun;
        self.parts.copy_from_slice(&other.parts);
        self.bookings.copy_from(&other.bookings);
        self.handovers.copy_from_slice(&other.handovers);
        self.loads.copy_from(&other.loads);
    }

    /// Whether one of a task's parts is incomplete.
    #[inline]
    pub fn lacks_parts(&self, task: usize) -> bool {
        self.parts.get(task).is_some_and(|parts| parts.0 > 0)
    }

    /// A task's earliest start by its release and its complete parts.
    #[inline]
    pub fn arrival(&self, problem: &Problem, task: usize) -> Time {
        problem.release(task).max(self.parts.get(task).map_or(0, |parts| parts.1))
    }

    /// What a job's last step so far hands to its next, if the problem has processes.
    #[inline]
    pub fn handover(&self, job: usize) -> Option<&Handover> {
        self.handovers.get(job).filter(|_| cfg!(feature = "processes"))
    }

    /// A quick bound on when `choice` can start from `from` on. It heeds only the resources that have no rival.
    #[inline]
    pub fn tools_free(&self, problem: &Problem, choice: usize, from: Time) -> Time {
        let duration = problem.choices[choice].duration;
        problem.resources().map_or(from, |resources| self.bookings.estimate(resources, choice, from, duration))
    }

    /// Finds where a job's next task would go, with all its times and resources.
    #[inline]
    pub fn try_out(&self, problem: &Problem, request: Request<'_>, states: &[MachineState], placed: &mut Allocation) {
        let facts = problem.choices[request.choice];
        let state = states[facts.machine as usize];
        let Some(processes) = problem.processes() else { return self.place(problem, request, state, placed) };
        let handover = &self.handovers[problem.tasks[facts.task as usize].job as usize];
        let mut request = request;
        if processes.max_wait(facts.task as usize).is_some() && request.wishes.work.hold == NO_HOLD {
            request.ready = self.hold_for_waits(problem, processes, request, handover, states);
        }
        self.place_process(problem, processes, request, handover, state, placed);
    }

    /// The placement rule, with the resources.
    #[inline]
    fn place(&self, problem: &Problem, request: Request<'_>, state: MachineState, placed: &mut Allocation) {
        match problem.resources() {
            Some(resources) => self.bookings.place(problem, resources, request, state, placed),
            None => {
                placed.slot = problem.place(request.choice, request.ready, state);
                placed.work.span = (problem.start(request.choice, &placed.slot), placed.slot.end);
            }
        }
    }

    /// The same after `handover`, and in the machine's last load if it belongs there.
    #[inline]
    pub(super) fn place_process(
        &self,
        problem: &Problem,
        processes: &Processes,
        mut request: Request<'_>,
        handover: &Handover,
        state: MachineState,
        placed: &mut Allocation,
    ) {
        request.ready = request.ready.max(request.wishes.work.hold);
        placed.joined = None;
        if self.loads.join(problem, processes, request, state, placed) {
            return;
        }
        self.place(problem, request, state, placed);
        while let Some(later) = handover.start_to_be_fed(problem, request.choice, placed) {
            self.place(problem, Request { ready: later, ..request }, state, placed);
        }
    }

    /// What a job's next task would add to the overrun, if it were `placed` so on a machine in `state`.
    #[inline]
    pub fn breach(&self, problem: &Problem, choice: usize, state: MachineState, placed: &Allocation) -> Time {
        let Some(processes) = problem.processes() else { return 0 };
        let handover = &self.handovers[problem.tasks[problem.choices[choice].task as usize].job as usize];
        let is_forbidden = placed.joined.is_none() && processes.forbids(problem, choice, state.family);
        handover.excess_wait(placed.work.span.0) + Time::from(is_forbidden)
    }

    /// Places a job's next task for good, and moves its machine on.
    #[inline(never)]
    pub fn enter(&mut self, problem: &Problem, request: Request<'_>, states: &mut [MachineState]) -> Slot {
        let choice = request.choice;
        let task = problem.choices[choice].task as usize;
        let machine = problem.choices[choice].machine as usize;
        debug_assert!(!self.lacks_parts(task), "a task is listed before one of its parts");
        if problem.is_allocated() {
            let mut placed = core::mem::take(&mut self.last);
            self.try_out(problem, request, states, &mut placed);
            self.last = placed;
        } else {
            self.last.slot = problem.place(choice, request.ready, states[machine]);
        }
        let slot = self.last.slot;
        if let Some(resources) = problem.resources().filter(|_| self.last.joined.is_none()) {
            self.bookings.book(problem, resources, choice, &self.last);
        }
        if let Some(processes) = problem.processes() {
            self.enter_process(problem, processes, choice, states[machine]);
        }
        if problem.processes().is_none_or(|processes| !processes.is_unlimited(machine)) {
            states[machine] = slot.state();
        }
        if let Some(further) = problem.further() {
            self.add_overrun(slot.end.saturating_sub(further.deadlines[task]).max(0));
            self.deliver(problem, task, slot.end, 1);
        }
        slot
    }

    #[inline]
    fn add_overrun(&mut self, ticks: Time) {
        self.overrun = self.overrun.saturating_add(ticks);
    }

    /// If `task` completes a part, tells its assemblies when, and that `count` fewer are missing.
    #[inline]
    fn deliver(&mut self, problem: &Problem, task: usize, end: Time, count: u32) {
        let Some(further) = problem.assemblies().filter(|_| problem.is_last(task)) else { return };
        let job = problem.tasks[task].job as usize;
        for &user in further.uses(job) {
            let (missing, arrival) = &mut self.parts[user as usize];
            *missing -= count;
            *arrival = (*arrival).max(end + further.handovers[job]);
        }
    }

    #[inline]
    fn enter_process(&mut self, problem: &Problem, processes: &Processes, choice: usize, state: MachineState) {
        let task = problem.choices[choice].task as usize;
        let job = problem.tasks[task].job as usize;
        self.add_overrun(self.breach(problem, choice, state, &self.last));
        if problem.features.has(Features::LOADS) {
            if let Some(before) = self.last.joined.filter(|before| before.span != self.last.work.span) {
                self.delay_load(problem, processes, problem.choices[choice].machine, before.span);
            }
            self.loads.enter(problem, processes, choice, self.handovers[job].latest_start, &self.last);
        }
        self.handovers[job] = Handover::after(problem, processes, choice, &self.last);
    }

    /// Moves the members of a machine's load from the span `before` to that of the task which has just joined them.
    fn delay_load(&mut self, problem: &Problem, processes: &Processes, machine: u32, before: (Time, Time)) {
        let (start, end) = self.last.work.span;
        let mut next = self.loads.first_member(machine);
        while let Some(member) = next {
            let task = problem.choices[member.choice as usize].task as usize;
            let deadline = problem.further().map_or(Time::MAX, |further| further.deadlines[task]);
            self.add_overrun(start.saturating_sub(before.0.max(member.latest_start)).max(0));
            self.add_overrun(end.saturating_sub(before.1.max(deadline)).max(0));
            self.handovers[problem.tasks[task].job as usize] =
                Handover::after(problem, processes, member.choice as usize, &self.last);
            self.deliver(problem, task, end, 0);
            next = self.loads.next_member(member);
        }
    }

    /// The choices that were entered before `choice`, the last, and that it has delayed by joining their load.
    #[inline]
    pub fn delayed_by(&self, problem: &Problem, choice: usize) -> impl Iterator<Item = usize> {
        let delays = self.last.joined.is_some_and(|before| before.span != self.last.work.span);
        let first = delays.then(|| self.loads.first_member(problem.choices[choice].machine)).flatten();
        let members = core::iter::successors(first, |&member| self.loads.next_member(member));
        members.map(|member| member.choice as usize).filter(move |&member| member != choice)
    }

    /// Whether a job's last task so far is in a load that others may yet delay.
    pub fn is_in_open_load(&self, job: usize) -> bool {
        self.loads.member(job as u32).is_some()
    }

    /// The last load of each machine.
    pub(super) fn last_loads(&self) -> &[Option<Load>] {
        self.loads.last()
    }
}
