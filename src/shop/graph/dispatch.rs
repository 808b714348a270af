//! Builds a schedule as the shop floor would: whenever a machine falls free, a [`Rule`] picks its next task.
//!
//! A task waits at all its machines. Only the front of a long queue is looked at, so the time is near-linear.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::queues::{Queues, Waiting};
use super::{Rule, mean_duration};
use crate::memory::Memory;
use crate::model::problem::MachineState;
use crate::model::{Problem, Time};
use crate::rng::Rng;
use crate::shop::{Context, Shape};

/// How many tasks of a queue compete.
const FRONT: usize = 63;

#[derive(Clone, Copy, Default)]
struct Progress {
    task: u32,
    ready: Time,
    /// The shortest durations and the lags from `task` on.
    remaining: Time,
}

/// At equal times, jobs arrive before machines choose.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Arrives(u32),
    Chooses(u32),
}

pub(crate) struct Dispatcher<'a> {
    context: &'a Context,
    problem: &'a Problem,
    /// One over the mean duration.
    per_tick: f32,
    rule: Rule,
    jobs: Vec<Progress>,
    states: Vec<MachineState>,
    /// Whether a machine has an event.
    called: Vec<bool>,
    queues: Queues,
    events: BinaryHeap<Reverse<(Time, Event)>>,
    sequence: Vec<u32>,
}

impl<'a> Dispatcher<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let problem = context.problem();
        let (jobs, machines) = (problem.jobs.len(), problem.machines.len());
        Self {
            context,
            problem,
            per_tick: (1.0 / mean_duration(problem)) as f32,
            rule: Rule::EDD,
            jobs: memory.filled(jobs, Progress::default()),
            states: memory.filled(machines, MachineState::default()),
            called: memory.filled(machines, false),
            queues: Queues::new(problem, memory),
            events: memory.empty(jobs + machines).into(),
            sequence: memory.empty(problem.tasks.len()),
        }
    }

    /// Begins a schedule. The one before must be complete.
    pub fn begin(&mut self, rule: Rule) {
        self.rule = rule;
        self.sequence.clear();
        self.problem.reset(&mut self.states);
        for (index, job) in self.problem.jobs.iter().enumerate() {
            let remaining = self.problem.work(index);
            self.jobs[index] = Progress { task: job.tasks().start as u32, ready: job.ready, remaining };
            self.announce(index as u32, 0);
        }
    }

    /// Places tasks until about `work` choices have been looked at. Returns how many, or `None` once complete.
    pub fn advance(&mut self, work: usize, rng: &mut Rng) -> Option<usize> {
        let (before, mut done) = (self.sequence.len(), 0);
        self.events.peek()?;
        while done < work
            && let Some(Reverse((now, event))) = self.events.pop()
        {
            done += match event {
                Event::Arrives(job) => self.arrive(job as usize, now, rng),
                Event::Chooses(machine) => self.choose(machine, now),
            };
        }
        Some(self.sequence.len() - before)
    }

    pub fn sequence(&self) -> &[u32] {
        &self.sequence
    }

    fn scaled(&self, ticks: Time) -> f32 {
        ticks as f32 * self.per_tick
    }

    fn announce(&mut self, job: u32, now: Time) {
        let foresight = (self.rule.foresight / self.per_tick) as Time;
        self.events.push(Reverse((now.max(self.jobs[job as usize].ready - foresight), Event::Arrives(job))));
    }

    /// Has a machine choose as soon as it is free and open.
    fn call(&mut self, machine: u32, now: Time) {
        if !self.queues.at(machine).is_empty() && !core::mem::replace(&mut self.called[machine as usize], true) {
            let calendar = &self.problem.machines[machine as usize].calendar;
            let free = now.max(self.states[machine as usize].free);
            let opens = if calendar.longest_stretch() > 0 { calendar.finish(free, 1) - 1 } else { free };
            self.events.push(Reverse((opens, Event::Chooses(machine))));
        }
    }

    /// A job's weight and due date as the criteria see them: another agent's sums are nothing to it.
    fn stakes(&self, job: usize) -> (f32, Time) {
        let criteria = &self.context.criteria;
        let terms = criteria.list().iter().zip(criteria.terms(job));
        let sums = terms.filter(|(criterion, _)| !matches!(criterion.shape, Shape::Max | Shape::Setup));
        let weight = sums.map(|(_, term)| term.weight).max().unwrap_or(1);
        ((weight as f32).max(0.1), self.problem.jobs[job].due.unwrap_or(self.problem.horizon))
    }

    fn arrive(&mut self, job: usize, now: Time, rng: &mut Rng) -> usize {
        let (Progress { task, remaining, .. }, rule) = (self.jobs[job], self.rule);
        let (facts, shortest) = (&self.problem.tasks[task as usize], self.problem.shortest(task as usize));
        let ((weight, due), log) = (self.stakes(job), |value: f32| libm::logf(value + 0.01));
        let (due, remaining, own) = (self.scaled(due), self.scaled(remaining), self.scaled(shortest));
        let merit = rule.weight * log(weight) - rule.duration * log(own) - rule.remainder * log(remaining)
            + rule.backlog * remaining
            - rule.due * due
            + if rule.noise > 0.0 { rule.noise * log(rng.unit() as f32) } else { 0.0 };
        let urgent_at = due - own - rule.lead * (remaining - own);
        for choice in facts.choices() {
            let on = self.problem.choices[choice];
            let merit = merit - rule.waste * self.scaled(on.duration - shortest);
            let key = merit - rule.slack * urgent_at.max(self.scaled(now));
            self.queues
                .push(on.machine, Waiting { choice: choice as u32, family: facts.family, merit, urgent_at, key });
            self.call(on.machine, now);
        }
        8 * facts.choices().len()
    }

    fn choose(&mut self, machine: u32, now: Time) -> usize {
        self.called[machine as usize] = false;
        let mut work = self.queues.at(machine).len().min(FRONT) + 1;
        if self.states[machine as usize].free <= now
            && let Some(choice) = self.favourite(machine, now)
        {
            work += self.run(self.rerouted(choice, now), now);
        }
        self.call(machine, now);
        work
    }

    fn favourite(&self, machine: u32, now: Time) -> Option<usize> {
        let (station, state, rule) =
            (&self.problem.machines[machine as usize], self.states[machine as usize], &self.rule);
        let (mut best, mut highest, time) = (None, f32::NEG_INFINITY, self.scaled(now));
        // The entries still to be looked at. Below one whose key rules it out, the heap holds nothing better.
        let (queue, mut open) = (self.queues.at(machine), 1_u64);
        while open != 0
            && let Some(entry) = queue.get(open.trailing_zeros() as usize)
        {
            let index = open.trailing_zeros();
            open &= open - 1;
            if entry.key + rule.slack * time <= highest {
                continue;
            }
            open |= if (index as usize) < FRONT / 2 { 3 << (2 * index + 1) } else { 0 };
            let setup = station.setups.between(state.family, entry.family);
            let at_most =
                entry.merit - rule.slack * (entry.urgent_at - time).max(0.0) - rule.setup * self.scaled(setup);
            if at_most <= highest {
                continue;
            }
            let choice = entry.choice as usize;
            let task = &self.problem.tasks[self.problem.choices[choice].task as usize];
            let ready = self.jobs[task.job as usize].ready;
            let idle = match task.pausable {
                true => ready - now - setup,
                false => {
                    let start = self.problem.place(choice, ready, state).start;
                    station.calendar.open_before(start) - station.calendar.open_before(now) - setup
                }
            };
            let priority = at_most - rule.waste * self.scaled(idle.max(0));
            if priority > highest {
                (best, highest) = (Some(choice), priority);
            }
        }
        best
    }

    /// Another machine takes the task if that is clearly better: by the rule's loyalty, and more if it has work.
    fn rerouted(&self, choice: usize, now: Time) -> usize {
        let task = &self.problem.tasks[self.problem.choices[choice].task as usize];
        if task.choices().len() == 1 {
            return choice;
        }
        let cost = |other: usize| {
            let (on, ready) = (self.problem.choices[other], self.jobs[task.job as usize].ready);
            let state = self.states[on.machine as usize];
            let slot = self.problem.place(other, ready, state);
            let has_work = state.free > now || self.queues.at(on.machine).len() > 1;
            let margin = if other == choice { 0.0 } else { self.rule.loyalty + if has_work { 2.0 } else { 0.0 } };
            slot.end + on.duration + slot.setup + (margin / self.per_tick) as Time
        };
        task.choices().min_by_key(|&other| (cost(other), other != choice)).unwrap_or(choice)
    }

    fn run(&mut self, choice: usize, now: Time) -> usize {
        let index = self.problem.choices[choice].task as usize;
        let task = &self.problem.tasks[index];
        task.choices().for_each(|choice| self.queues.remove(self.problem.choices[choice].machine, choice));
        let progress = &mut self.jobs[task.job as usize];
        progress.ready = self.problem.run(choice, progress.ready, &mut self.states).end + task.lag;
        progress.remaining -= self.problem.shortest(index) + task.lag;
        progress.task += 1;
        self.sequence.push(choice as u32);
        if index + 1 < self.problem.jobs[task.job as usize].tasks().end {
            self.announce(task.job, now);
        }
        8 * task.choices().len()
    }
}
