//! Builds a schedule as the shop floor would: whenever a machine falls free, a [`PriorityRule`] picks its next task.
//!
//! A task waits at all its fast machines. Only the front of a long queue is looked at, so the time is near-linear.
//! In a flow shop a whole job waits at its busiest machine, which sets the pace of the line.

mod processes;

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::queues::{Entry, Queues};
use super::{PartialSchedule, PriorityRule};
use crate::memory::Memory;
use crate::model::problem::{Features, Slot};
use crate::model::{Problem, Shop, Time};
use crate::rng::Rng;
use crate::shop::{Context, Shape};

/// How many tasks of a queue compete.
const FRONT: usize = 63;
/// Queueing or placing a choice takes about as long as looking at this many.
const QUEUEING_WORK: usize = 8;
/// Placing takes so many times as long with resources.
const BOOKING_WORK: usize = 8;
/// What a job loses of its priority when the rule's criterion has nothing to gain from it.
const DEMOTION: f32 = 1e5;
/// How much sooner, in mean durations, a machine with work of its own must finish a task to take it over.
const BUSY_MARGIN: f32 = 2.0;
/// How many times as much a job weighs for having a deadline. Its slack still lets other work go first.
const DEADLINE_WEIGHT: i64 = 1000;

#[derive(Clone, Copy, Default)]
struct Progress {
    task: u32,
    ready: Time,
    /// The shortest durations and the lags that are left.
    remaining: Time,
    is_demoted: bool,
    /// Whether it has an event.
    is_announced: bool,
    /// How often its task has stood back, since it would have had to be held.
    deferrals: u8,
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
    rule: PriorityRule,
    schedule: PartialSchedule,
    jobs: Vec<Progress>,
    /// Whether a machine has an event.
    called: Vec<bool>,
    /// By machine, where there are longest waits: a choice that it must start in time.
    promised: Vec<Option<u32>>,
    /// In a flow shop, about how long each machine's work takes.
    loads: Vec<f32>,
    /// The tasks that go first whatever the rule says, sorted.
    pub favoured: Vec<u32>,
    queues: Queues<'a>,
    events: BinaryHeap<Reverse<(Time, Event)>>,
}

impl<'a> Dispatcher<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let problem = context.problem();
        let machines = problem.machines.len();
        let loads = memory.table(if problem.shop == Shop::Flow { machines } else { 0 }, 0.0, |loads| {
            for choice in problem.choices.iter().filter(|_| problem.shop == Shop::Flow) {
                let machine = choice.machine as usize;
                loads[machine] += choice.duration as f32 * problem.machines[machine].elapsed_per_tick;
            }
        });
        let queues = match problem.shop {
            Shop::Flow => Queues::of_line(problem, |job| first_to_wait(problem, &loads, job), memory),
            _ => Queues::new(problem, memory),
        };
        Self {
            context,
            problem,
            per_tick: (1.0 / problem.mean_duration) as f32,
            rule: PriorityRule::EDD,
            schedule: PartialSchedule::new(context, memory),
            jobs: memory.filled(problem.sequenced_jobs(), Progress::default()),
            called: memory.filled(machines, false),
            promised: memory.filled(if context.has(Features::WAITS) { machines } else { 0 }, None),
            loads,
            favoured: Vec::new(),
            queues,
            events: memory.empty(problem.jobs.len() + machines).into(),
        }
    }

    /// Begins a schedule. The one before must be complete.
    pub fn begin(&mut self, rule: PriorityRule) {
        self.rule = rule;
        self.schedule.clear_to_pinned(self.context);
        for (index, job) in self.problem.jobs[..self.jobs.len()].iter().enumerate() {
            let task = first_to_wait(self.problem, &self.loads, index) as u32;
            self.jobs[index] =
                Progress { task, ready: job.ready, remaining: self.problem.work(index), ..Progress::default() };
            self.announce(index as u32, 0);
        }
    }

    /// Goes on until about `work` choices have been looked at. Returns whether there is more to do.
    pub fn advance(&mut self, work: usize, rng: &mut Rng) -> bool {
        let mut done = 0;
        while done < work
            && let Some(Reverse((now, event))) = self.events.pop()
        {
            done += match event {
                Event::Arrives(job) => self.arrive(job as usize, now, rng),
                Event::Chooses(machine) => self.choose(machine, now),
            };
            if self.events.is_empty() && self.problem.processes().is_some() {
                done += self.break_deadlock(now);
            }
        }
        !self.events.is_empty()
    }

    pub fn schedule(&self) -> &PartialSchedule {
        &self.schedule
    }

    fn scaled(&self, ticks: Time) -> f32 {
        ticks as f32 * self.per_tick
    }

    /// A job that lacks a part is announced again when it has them all.
    fn announce(&mut self, job: u32, now: Time) {
        if self.problem.assemblies().is_some() && self.schedule.lacks_parts(self.problem, job as usize) {
            return;
        }
        let time = now.max(self.jobs[job as usize].ready - self.foresight(job as usize));
        self.announce_at(job, time);
    }

    fn announce_at(&mut self, job: u32, time: Time) {
        if !core::mem::replace(&mut self.jobs[job as usize].is_announced, true) {
            self.events.push(Reverse((time, Event::Arrives(job))));
        }
    }

    /// How long before a job is ready its task may be chosen.
    fn foresight(&self, job: usize) -> Time {
        let is_expected = self.problem.processes().is_some() && self.schedule.latest_start(job).is_some();
        (if is_expected { processes::NOTICE } else { self.rule.foresight } / self.per_tick) as Time
    }

    /// Announces the jobs of those `tasks` whose last part has just been placed.
    fn announce_users(&mut self, tasks: &[u32], now: Time) {
        for &task in tasks {
            if self.schedule.can_append(self.problem, task as usize) {
                let job = self.problem.tasks[task as usize].job;
                self.jobs[job as usize].ready = self.schedule.ready(job as usize);
                self.announce(job, now);
            }
        }
    }

    /// Has a machine choose as soon as it is free and open.
    fn call(&mut self, machine: u32, now: Time) {
        if !self.queues.at(machine).is_empty() && !core::mem::replace(&mut self.called[machine as usize], true) {
            let calendar = &self.problem.machines[machine as usize].calendar;
            let free = now.max(self.schedule.states()[machine as usize].free);
            let opens = if calendar.opens() { calendar.finish(free, 1) - 1 } else { free };
            self.events.push(Reverse((opens, Event::Chooses(machine))));
        }
    }

    /// A job's weight and due date as the rule's criteria see them: another agent's sums are nothing to it.
    fn weight_and_due(&self, job: usize) -> (i64, Time) {
        let criteria = &self.context.criteria;
        if let Some(term) = self.rule.focus.map(|axis| criteria.terms(job)[usize::from(axis)]) {
            return (term.weight, term.offset.min(self.problem.horizon));
        }
        let terms = criteria.list().iter().zip(criteria.terms(job));
        let weights = terms.filter(|(criterion, _)| criterion.shape.sums_completions()).map(|(_, term)| term.weight);
        (weights.max().unwrap_or(1), self.problem.jobs[job].due.unwrap_or(self.problem.horizon))
    }

    fn arrive(&mut self, job: usize, now: Time, rng: &mut Rng) -> usize {
        self.jobs[job].is_announced = false;
        if let Some(work) = self.problem.processes().and_then(|processes| self.arrive_in_process(processes, job, now)) {
            return work;
        }
        let Progress { task, remaining, is_demoted, .. } = self.jobs[job];
        let rule = self.rule;
        let facts = &self.problem.tasks[task as usize];
        let shortest = self.problem.shortest(task as usize);
        let (mut weight, mut due) = self.weight_and_due(job);
        let mut tail = 0;
        if let Some(claim) = self.problem.further().map(|further| further.claims[job]) {
            due = due.min(claim.due).min(claim.deadline);
            weight += claim.weight;
            if claim.deadline < Time::MAX {
                weight = weight.max(1).saturating_mul(DEADLINE_WEIGHT);
            }
            tail = claim.tail;
        }
        let own = if self.problem.shop == Shop::Flow { remaining } else { shortest };
        let [due, remaining, own] = [due, remaining, own].map(|ticks| self.scaled(ticks));
        let log = |value: f32| libm::logf(value + 0.01);
        let merit =
            rule.weight * log((weight as f32).max(0.1)) - rule.duration * log(own) - rule.remainder * log(remaining)
                + rule.backlog * (remaining + self.scaled(tail))
                + rule.tail * (remaining - own + self.scaled(tail))
                - rule.due * due
                + if rule.noise > 0.0 { rule.noise * log(rng.unit() as f32) } else { 0.0 }
                + if self.favoured.binary_search(&task).is_ok() { DEMOTION } else { 0.0 }
                - if is_demoted || (weight == 0 && rule.focus.is_some()) { DEMOTION } else { 0.0 };
        let urgent_at = due - own - rule.lead * (remaining - own);
        for choice in facts.choices() {
            if self.queues.serves(choice) {
                let on = self.problem.choices[choice];
                let merit = merit - rule.waste * self.scaled(on.duration - shortest);
                let key = merit - rule.slack * urgent_at.max(self.scaled(now));
                self.queues
                    .push(on.machine, Entry { choice: choice as u32, family: facts.family, merit, urgent_at, key });
                self.call(on.machine, now);
            }
        }
        QUEUEING_WORK * facts.choices().len()
    }

    fn choose(&mut self, machine: u32, now: Time) -> usize {
        self.called[machine as usize] = false;
        if let Some(processes) = self.problem.processes() {
            return self.choose_in_process(processes, machine, now);
        }
        let mut work = self.queues.at(machine).len().min(FRONT) + 1;
        if self.schedule.states()[machine as usize].free <= now
            && let Some(choice) = self.favourite(machine, now, |_| true)
        {
            work += self.run(self.rerouted(choice, now), now);
        }
        self.call(machine, now);
        work
    }

    /// The task that the rule likes best, of those that `is_allowed`.
    #[inline]
    fn favourite(&self, machine: u32, now: Time, is_allowed: impl Fn(&Entry) -> bool) -> Option<usize> {
        let station = &self.problem.machines[machine as usize];
        let state = self.schedule.states()[machine as usize];
        let rule = &self.rule;
        let time = self.scaled(now);
        let queue = self.queues.at(machine);
        let mut best = (None, f32::NEG_INFINITY);
        // The entries still to be looked at. Below one whose key rules it out, the heap holds nothing better.
        let mut open = 1_u64;
        while open != 0
            && let Some(entry) = queue.get(open.trailing_zeros() as usize)
        {
            let index = open.trailing_zeros();
            open &= open - 1;
            if entry.key + rule.slack * time <= best.1 {
                continue;
            }
            open |= if (index as usize) < FRONT / 2 { 3 << (2 * index + 1) } else { 0 };
            let setup = station.setups.between(state.family, entry.family);
            let at_most =
                entry.merit - rule.slack * (entry.urgent_at - time).max(0.0) - rule.setup * self.scaled(setup);
            if at_most <= best.1 || !is_allowed(entry) {
                continue;
            }
            let choice = entry.choice as usize;
            let facts = self.problem.choices[choice];
            let task = &self.problem.tasks[facts.task as usize];
            let ready = self.jobs[task.job as usize].ready;
            let priority_after = |wait: Time| at_most - rule.waste * self.scaled((wait - setup).max(0));
            let wait = match task.pausable {
                _ if self.problem.resources().is_some() && rule.waste > 0.0 => {
                    let wait_until = |time| station.calendar.open_before(time) - station.calendar.open_before(now);
                    let bound = wait_until(self.schedule.tools_free(self.problem, choice, ready.max(now)));
                    if priority_after(bound) <= best.1 {
                        continue;
                    }
                    wait_until(self.schedule.try_out(self.problem, choice, ready).work.span.0)
                }
                true => ready - now,
                false => {
                    self.problem.place(choice, ready, state).clock - facts.duration - station.calendar.open_before(now)
                }
            };
            let priority = priority_after(wait);
            if priority > best.1 {
                best = (Some(choice), priority);
            }
        }
        best.0
    }

    /// Another machine takes the task if that is clearly better: by the rule's loyalty, and more if it has work.
    fn rerouted(&self, choice: usize, now: Time) -> usize {
        let task = &self.problem.tasks[self.problem.choices[choice].task as usize];
        if task.choices().len() == 1 {
            return choice;
        }
        let ready = self.jobs[task.job as usize].ready;
        let cost_in = |other: usize, slot: Slot| {
            let on = self.problem.choices[other];
            let has_work =
                self.schedule.states()[on.machine as usize].free > now || self.queues.at(on.machine).len() > 1;
            let margin =
                if other == choice { 0.0 } else { self.rule.loyalty + if has_work { BUSY_MARGIN } else { 0.0 } };
            slot.end + on.duration + slot.setup + (margin / self.per_tick) as Time
        };
        let cost = |other: usize| cost_in(other, self.schedule.slot(self.problem, other, ready));
        // Resources only add to a cost, and seeking them takes far longer than seeing that a machine loses without.
        let own = self.problem.resources().map(|_| cost(choice));
        let may_win = |&other: &usize| {
            let state = self.schedule.states()[self.problem.choices[other].machine as usize];
            own.is_none_or(|own| other != choice && cost_in(other, self.problem.place(other, ready, state)) < own)
        };
        let rivals = task.choices().filter(may_win).map(|other| (cost(other), other != choice, other));
        let rivals = rivals.filter(|rival| rival.2 == choice || !self.is_forbidden(rival.2));
        rivals.chain(own.map(|own| (own, false, choice))).min().map_or(choice, |best| best.2)
    }

    /// Whether the rule counts tardy jobs, and this one is late whatever is done. It counts the same at the very end.
    fn is_lost(&self, job: usize, choice: usize) -> bool {
        let Progress { task, ready, remaining, is_demoted, .. } = self.jobs[job];
        let counts =
            self.rule.focus.is_some_and(|axis| self.context.criteria.list()[usize::from(axis)].shape == Shape::Count);
        let end =
            || self.schedule.slot(self.problem, choice, ready).end + remaining - self.problem.shortest(task as usize);
        counts && !is_demoted && end() > self.weight_and_due(job).1
    }

    fn run(&mut self, choice: usize, now: Time) -> usize {
        let index = self.problem.choices[choice].task as usize;
        let task = &self.problem.tasks[index];
        let job = task.job as usize;
        for choice in task.choices() {
            if self.queues.serves(choice) {
                self.queues.remove(self.problem.choices[choice].machine, choice);
            }
        }
        if self.is_lost(job, choice) {
            self.jobs[job].is_demoted = true;
            self.announce(task.job, now);
        } else if self.problem.shop == Shop::Flow {
            self.schedule.append_job(self.context, job);
            return QUEUEING_WORK + self.problem.jobs[job].tasks().len();
        } else if let Some(processes) = self.problem.processes() {
            self.run_in_process(processes, choice, now);
        } else {
            self.append(choice, now);
            if !self.problem.is_last(index) {
                self.announce(task.job, now);
            }
        }
        QUEUEING_WORK * task.choices().len() * self.problem.resources().map_or(1, |_| BOOKING_WORK)
    }

    /// Appends a choice that waits in no queue.
    #[inline]
    fn append(&mut self, choice: usize, now: Time) {
        let index = self.problem.choices[choice].task as usize;
        let task = &self.problem.tasks[index];
        let job = task.job as usize;
        let progress = &mut self.jobs[job];
        self.schedule.append(self.context, choice);
        progress.ready = self.schedule.ready(job);
        progress.remaining -= self.problem.shortest(index) + task.lag;
        progress.task += 1;
        if let Some(further) = self.problem.assemblies().filter(|_| self.problem.is_last(index)) {
            self.announce_users(further.uses(job), now);
        }
    }
}

/// A job's first task, or in a flow shop the one on its busiest machine.
fn first_to_wait(problem: &Problem, loads: &[f32], job: usize) -> usize {
    let tasks = problem.jobs[job].tasks();
    let load = |&task: &usize| loads[problem.choices[task].machine as usize].to_bits();
    let busiest = if problem.shop == Shop::Flow { tasks.clone().max_by_key(load) } else { None };
    busiest.unwrap_or(tasks.start)
}
