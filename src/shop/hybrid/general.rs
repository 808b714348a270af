//! Stage by stage under any rules: unrelated machines, skipped stages, lags, setups and calendars.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::{Score, Stages};
use crate::memory::Memory;
use crate::model::problem::{MachineState, Slot};
use crate::model::{Problem, Time};
use crate::shop::Context;
use crate::sort::Sort;

/// The end of a list.
const NONE: u32 = u32::MAX;
/// How many ticks of a later end it is worth to save one of setup or of a slow machine.
pub(super) const THRIFTS: [Time; 3] = [0, 1, 3];

/// A job on its way.
#[derive(Clone, Copy, Default)]
struct Traveller {
    /// Its place in the order.
    place: u32,
    task: u32,
    ready: Time,
    /// The next in the list of those bound for the same stage.
    next: u32,
}

pub(super) struct General<'a> {
    context: &'a Context,
    /// Whether a stage takes, of the jobs that wait, the one that is first in the order and not the first to come.
    by_priority: bool,
    thrift: Time,
    /// Whether some machines need longer for a task than others.
    wasteful: bool,
    stage_of_task: Vec<u32>,
    first_stage: usize,
    states: Vec<MachineState>,
    /// By job.
    travellers: Vec<Traveller>,
    /// For each stage, the last job that became bound for it.
    bound_for: Vec<u32>,
    arrivals: Vec<(Time, u32)>,
    waiting: BinaryHeap<Reverse<u32>>,
}

impl<'a> General<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let (problem, jobs) = (context.problem(), context.problem().jobs.len());
        let stage =
            |task: usize| problem.machines[problem.choices[problem.tasks[task].choices().start].machine as usize].stage;
        let unrelated =
            problem.choices.windows(2).any(|pair| pair[0].task == pair[1].task && pair[0].duration != pair[1].duration);
        Self {
            context,
            by_priority: false,
            thrift: 0,
            wasteful: unrelated || problem.has_setups,
            stage_of_task: memory.generated(problem.tasks.len(), stage),
            first_stage: (0..problem.tasks.len()).map(stage).min().unwrap_or(0) as usize,
            states: memory.filled(problem.machines.len(), MachineState::default()),
            travellers: memory.filled(jobs, Traveller::default()),
            bound_for: memory.filled(problem.stages, NONE),
            arrivals: memory.empty(jobs),
            waiting: memory.empty(jobs).into(),
        }
    }

    /// The first stage that has work. It takes the jobs in their order.
    pub fn first_stage(&self) -> usize {
        self.first_stage
    }

    /// Lists the choices in `sequence`, as far as that has room.
    fn decode(&mut self, order: &[u32], sequence: &mut [u32]) -> Score {
        let (problem, criteria) = (self.context.problem(), &self.context.criteria);
        let (mut point, mut genes) = (criteria.base(), sequence.iter_mut());
        problem.reset(&mut self.states);
        for (place, &job) in order.iter().enumerate() {
            let facts = &problem.jobs[job as usize];
            self.travellers[job as usize].place = place as u32;
            self.send(job, facts.tasks().start, facts.ready);
        }
        let mut last_task = None;
        for stage in self.first_stage..problem.stages {
            self.gather(stage);
            let (mut arrived, mut now) = (0, Time::MIN);
            for turn in 0..self.arrivals.len() {
                let job = match self.by_priority && stage > self.first_stage {
                    true => order[self.most_urgent(&mut arrived, now) as usize],
                    false => self.arrivals[turn].1,
                } as usize;
                let Traveller { task, ready, .. } = self.travellers[job];
                let (task, facts) = (task as usize, &problem.tasks[task as usize]);
                let (choice, slot) = match problem.has_setups || problem.has_calendars {
                    true => self.choose(problem, task, ready),
                    false => self.choose_plainly(problem, task, ready),
                };
                let state = &mut self.states[problem.choices[choice].machine as usize];
                *state = state.after(facts.family, slot.end);
                if task + 1 == problem.jobs[job].tasks().end {
                    criteria.add(&mut point, job, slot.end, slot.setup);
                } else {
                    if slot.setup > 0 {
                        criteria.add_setup(&mut point, job, slot.setup);
                    }
                    self.send(job as u32, task + 1, slot.end + facts.lag);
                }
                if let Some(gene) = genes.next() {
                    *gene = choice as u32;
                }
                if self.by_priority {
                    now = self.free_times(task).min().unwrap_or(now).max(slot.start);
                }
                last_task = Some(task);
            }
        }
        let mean =
            |task| self.free_times(task).map(|free| free as f64).sum::<f64>() / self.free_times(task).len() as f64;
        Score { point, mean_end: last_task.map_or(0.0, mean) }
    }

    /// When each of the machines that can do `task` is free.
    fn free_times(&self, task: usize) -> impl ExactSizeIterator<Item = Time> {
        let problem = self.context.problem();
        problem.choices[problem.tasks[task].choices()].iter().map(|choice| self.states[choice.machine as usize].free)
    }

    #[inline]
    fn send(&mut self, job: u32, task: usize, ready: Time) {
        let next = core::mem::replace(&mut self.bound_for[self.stage_of_task[task] as usize], job);
        let traveller = &mut self.travellers[job as usize];
        *traveller = Traveller { task: task as u32, ready, next, ..*traveller };
    }

    /// Lists the jobs of a stage as they arrive, or for the first stage in their order.
    fn gather(&mut self, stage: usize) {
        let arrivals = &mut self.arrivals;
        arrivals.clear();
        let mut job = core::mem::replace(&mut self.bound_for[stage], NONE);
        while let Some(traveller) = self.travellers.get(job as usize) {
            arrivals.push((traveller.ready, job));
            job = traveller.next;
        }
        arrivals.reverse();
        if stage == self.first_stage {
            return;
        }
        // Jobs mostly arrive within a few places of how they left, so sort by insertion while that holds.
        let mut allowance = 8 * arrivals.len();
        for sorted in 1..arrivals.len() {
            let (arrival, mut index) = (arrivals[sorted], sorted);
            while index > 0 && arrivals[index - 1] > arrival {
                arrivals[index] = arrivals[index - 1];
                index -= 1;
            }
            arrivals[index] = arrival;
            match allowance.checked_sub(sorted - index) {
                Some(left) => allowance = left,
                None => return arrivals.sort_all(),
            }
        }
    }

    /// The place of the first in the order among the jobs that are there by `now`, or else the next to come.
    fn most_urgent(&mut self, arrived: &mut usize, now: Time) -> u32 {
        while let Some(&(ready, job)) = self.arrivals.get(*arrived)
            && (ready <= now || self.waiting.is_empty())
        {
            self.waiting.push(Reverse(self.travellers[job as usize].place));
            *arrived += 1;
        }
        self.waiting.pop().map_or(0, |first| first.0)
    }

    #[inline]
    fn choose_plainly(&self, problem: &Problem, task: usize, ready: Time) -> (usize, Slot) {
        let choices = problem.tasks[task].choices();
        let (mut least, mut best) = (Time::MAX, choices.start);
        for (choice, facts) in choices.clone().zip(&problem.choices[choices]) {
            let cost = ready.max(self.states[facts.machine as usize].free) + (1 + self.thrift) * facts.duration;
            best = core::hint::select_unpredictable(cost < least, choice, best);
            least = least.min(cost);
        }
        let start = ready.max(self.states[problem.choices[best].machine as usize].free);
        (best, Slot { start, end: start + problem.choices[best].duration, setup: 0 })
    }

    #[inline]
    fn choose(&self, problem: &Problem, task: usize, ready: Time) -> (usize, Slot) {
        let (mut least, mut best) = (Time::MAX, (0, Slot::default()));
        for choice in problem.tasks[task].choices() {
            let (facts, family) = (problem.choices[choice], problem.tasks[task].family);
            let state = self.states[facts.machine as usize];
            let setup = problem.machines[facts.machine as usize].setups.between(state.family, family);
            let waste = self.thrift * (setup + facts.duration);
            // The calendar is asked only about a machine that could win if it were always open.
            if ready.max(state.free + setup) + facts.duration + waste < least {
                let slot = problem.place(choice, ready, state);
                if slot.end + waste < least {
                    (least, best) = (slot.end + waste, (choice, slot));
                }
            }
        }
        best
    }
}

impl Stages for General<'_> {
    fn manners(&self) -> usize {
        if self.wasteful { 2 * THRIFTS.len() } else { 2 }
    }

    fn set_manner(&mut self, manner: usize) {
        (self.by_priority, self.thrift) = (manner % 2 == 1, THRIFTS[manner / 2]);
    }

    fn is_backward(&self) -> bool {
        false
    }

    fn weight(&self) -> usize {
        self.context.problem().choices.len().div_ceil(96).min(1024)
    }

    fn batch(&self) -> usize {
        1
    }

    fn score(&mut self, orders: &[u32], _shared: usize, scores: &mut [Score]) {
        let len = orders.len() / scores.len();
        for (index, score) in scores.iter_mut().enumerate() {
            *score = self.decode(&orders[index * len..][..len], &mut []);
        }
    }

    fn write(&mut self, order: &[u32], solution: &mut [u32]) {
        self.decode(order, self.context.sequence_mut(solution));
    }
}
