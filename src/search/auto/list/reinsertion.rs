//! A move for tight waits: whole jobs are taken out of the timetable, and put back into its gaps.
//!
//! Where steps must follow each other closely, hardly any change to one task's turn leaves a list that can keep the waits.
//! A timetable shows where a whole job fits. It knows nothing of resources, and gives only an order and the loads: the
//! schedule is made from those by the placement rule.

use alloc::vec::Vec;

use crate::memory::Memory;
use crate::model::problem::{Family, MachineState, Processes, one_lot};
use crate::model::{Problem, Time};
use crate::rng::Rng;
use crate::shop::Context;
use crate::shop::generation::warm_start::wish_for_loads;
use crate::sort::Sort;

/// The chance that one more job is taken out.
const ANOTHER_JOB: f64 = 0.5;
/// How often the jobs after the cut keep their places among each other. Otherwise each goes into its first gap.
const KEEP_SHARE: f64 = 0.5;
/// How often a job that is put back takes its first gap, and not one near the cut.
const FIRST_GAP_SHARE: f64 = 0.3;
/// How often a task joins a load although a gap of its own comes first.
const JOIN_SHARE: f64 = 0.7;
/// The most times, for each of its tasks, that a job goes back a step. Shifts may never let it keep its waits.
const MOST_RETRIES: usize = 32;

/// A task or a load on its machine.
#[derive(Clone, Copy, Default)]
struct Bar {
    span: (Time, Time),
    family: Family,
    room: i64,
}

/// When a job is put back, and from when on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fate {
    Stays,
    TakenOut(u32),
    Follows(Time),
}

pub(super) struct Reinsertion<'a> {
    context: &'a Context,
    problem: &'a Problem,
    /// By machine, sorted.
    bars: Vec<Vec<Bar>>,
    jobs: Vec<(Fate, u32)>,
    /// By task: its choice, its earliest start, and where it is put.
    choices: Vec<u32>,
    floors: Vec<Time>,
    spans: Vec<(Time, Time)>,
    /// For sorting the choices by their starts.
    turns: Vec<(Time, u32)>,
}

impl<'a> Reinsertion<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let problem = context.problem();
        let tasks = problem.tasks.len();
        let uses = |machine: usize| {
            let candidates = 0..if problem.machines[machine].is_used { tasks } else { 0 };
            candidates.filter_map(|task| problem.choice_on(task, machine as u32)).count()
        };
        Self {
            context,
            problem,
            bars: memory.mapped(0..problem.machines.len(), |machine, memory| memory.empty(uses(machine))),
            jobs: memory.empty(problem.jobs.len()),
            choices: memory.filled(tasks, 0),
            floors: memory.filled(tasks, 0),
            spans: memory.filled(tasks, (0, 0)),
            turns: memory.filled(tasks, (0, 0)),
        }
    }

    /// Changes `solution`, whose tasks run over the spans `old`. The problem must have no assemblies.
    pub fn apply(&mut self, rng: &mut Rng, processes: &Processes, old: &[(Time, Time)], solution: &mut [u32]) {
        let problem = self.problem;
        let list = &solution[..problem.tasks.len()];
        list.iter().for_each(|&choice| self.choices[problem.choices[choice as usize].task as usize] = choice);
        let cut = self.draw_fates(rng, old);
        self.bars.iter_mut().for_each(Vec::clear);
        let keeps_places = rng.chance(KEEP_SHARE);
        let mut delay = 0;
        for turn in 0..self.jobs.len() {
            let (fate, job) = self.jobs[turn];
            let tasks = problem.jobs[job as usize].tasks();
            self.floors[tasks.clone()].fill(0);
            match fate {
                Fate::Stays => self.spans[tasks.clone()].copy_from_slice(&old[tasks.clone()]),
                Fate::TakenOut(_) => {
                    let work = problem.work(job as usize);
                    let floor = if rng.chance(FIRST_GAP_SHARE) { 0 } else { cut + rng.between(-work / 2, work / 4) };
                    self.floors[tasks.start] = floor;
                    self.fit_job(rng, processes, job as usize);
                }
                Fate::Follows(start) => {
                    for task in tasks.clone().filter(|_| keeps_places) {
                        self.floors[task] = old[task].0 + delay;
                    }
                    self.fit_job(rng, processes, job as usize);
                    delay = (self.spans[tasks.start].0 - start).min(problem.horizon);
                }
            }
            tasks.for_each(|task| self.book(processes, task));
        }
        list_by_starts(self.context, solution, &mut self.turns, |task| self.spans[task].0);
    }

    /// Lists the jobs in the order in which they are put back. Those that start before the cut, which it returns, stay.
    fn draw_fates(&mut self, rng: &mut Rng, old: &[(Time, Time)]) -> Time {
        let jobs = &self.problem.jobs;
        let start = |job: usize| old[jobs[job].tasks().start].0;
        let cut = start(rng.below(jobs.len())) + rng.below(2) as Time;
        let fate = |job: usize| if start(job) < cut { Fate::Stays } else { Fate::Follows(start(job)) };
        self.jobs.clear();
        self.jobs.extend((0..jobs.len()).map(|job| (fate(job), job as u32)));
        for turn in 0.. {
            self.jobs[rng.below(jobs.len())].0 = Fate::TakenOut(turn);
            if !rng.chance(ANOTHER_JOB) {
                break;
            }
        }
        self.jobs.sort_all();
        cut
    }

    /// Puts each task of a job into its first gap, and goes back a step whenever that one would wait too long.
    fn fit_job(&mut self, rng: &mut Rng, processes: &Processes, job: usize) {
        let problem = self.problem;
        let tasks = problem.jobs[job].tasks();
        let mut retries = MOST_RETRIES * tasks.len();
        let joins = rng.chance(JOIN_SHARE);
        let mut task = tasks.start;
        while task < tasks.end {
            let ready = if task == tasks.start { problem.jobs[job].ready } else { self.fed_from(processes, task) };
            self.spans[task] =
                self.first_gap(processes, task, ready.max(self.floors[task]).max(problem.release(task)), joins);
            let earlier = task.checked_sub(1).filter(|_| task > tasks.start && retries > 0);
            let hold = |earlier: usize| {
                processes.hold_to_meet(problem, self.choices[earlier] as usize, self.spans[earlier], self.spans[task].0)
            };
            match earlier.and_then(hold) {
                Some(hold) => {
                    task -= 1;
                    retries -= 1;
                    self.floors[task] = hold;
                }
                None => task += 1,
            }
        }
    }

    /// About when the step before `task` lets it start.
    fn fed_from(&self, processes: &Processes, task: usize) -> Time {
        let duration = |task: usize| self.problem.choices[self.choices[task] as usize].duration;
        let (start, end) = self.spans[task - 1];
        let lots = processes.lots(task - 1);
        let fed =
            || (start + one_lot(duration(task - 1), lots)).max(end - duration(task) + one_lot(duration(task), lots));
        self.problem.tasks[task - 1].lag + if lots > 1 { fed() } else { end }
    }

    /// The first span from `ready` on that a task's machine has free, or has a load in that the task can join.
    fn first_gap(&self, processes: &Processes, task: usize, ready: Time, prefers_loads: bool) -> (Time, Time) {
        let problem = self.problem;
        let choice = self.choices[task] as usize;
        let facts = problem.choices[choice];
        let machine = facts.machine as usize;
        let station = &problem.machines[machine];
        let bars = &self.bars[machine];
        if processes.is_plain(problem, machine) {
            let mut start = ready.max(station.initial.free);
            for bar in bars {
                if start + facts.duration <= bar.span.0 {
                    break;
                }
                start = start.max(bar.span.1);
            }
            return (start, start + facts.duration);
        }
        let mut index = bars.partition_point(|bar| bar.span.1 <= ready);
        loop {
            let after = |bar: &Bar| {
                MachineState { family: bar.family, ..station.initial }.held_until(&station.calendar, bar.span.1)
            };
            let state = bars[..index].last().map_or(station.initial, after);
            let slot = problem.place(choice, ready, state);
            let span = (problem.start(choice, &slot), slot.end);
            let Some(next) = bars.get(index) else { return span };
            index += 1;
            let setup = station.setups.between(slot.family, next.family);
            let fits = station.calendar.finish(slot.end, setup) <= next.span.0
                && !processes.forbids(problem, choice, state.family)
                && !processes.forbids_change(machine, slot.family, next.family);
            let is_kin = next.family == problem.tasks[task].family && next.room >= processes.size(task);
            if is_kin && next.span.0 >= ready && (prefers_loads || !fits) && facts.duration > 0 {
                let end = next.span.1.max(station.calendar.finish(next.span.0, facts.duration));
                if bars.get(index).is_none_or(|following| end <= following.span.0) || !fits && prefers_loads {
                    return (next.span.0, end);
                }
            }
            if fits {
                return span;
            }
        }
    }

    fn book(&mut self, processes: &Processes, task: usize) {
        let machine = self.problem.choices[self.choices[task] as usize].machine as usize;
        if processes.is_unlimited(machine) {
            return;
        }
        let span = self.spans[task];
        let bars = &mut self.bars[machine];
        let index = bars.partition_point(|bar| bar.span.0 < span.0);
        let batch = processes.batch(machine);
        match bars.get_mut(index).filter(|bar| batch.is_some() && bar.span.0 == span.0) {
            Some(load) => {
                load.span.1 = load.span.1.max(span.1);
                load.room -= processes.size(task);
            }
            None => {
                let room = batch.map_or(-1, |batch| batch - processes.size(task));
                bars.insert(index, Bar { span, family: self.problem.tasks[task].family, room });
            }
        }
    }
}

/// Lists the choices of `solution` by the `start` of their tasks, with those that start together on an oven as a load.
/// `turns` is scratch, with an entry for each task.
pub(super) fn list_by_starts(
    context: &Context,
    solution: &mut [u32],
    turns: &mut [(Time, u32)],
    start: impl Fn(usize) -> Time,
) {
    for (turn, &choice) in turns.iter_mut().zip(&*solution) {
        *turn = (start(context.problem().choices[choice as usize].task as usize), choice);
    }
    turns.sort_all();
    solution.iter_mut().zip(&*turns).for_each(|(gene, turn)| *gene = turn.1);
    wish_for_loads(context, solution, |task| Some(start(task)));
}
