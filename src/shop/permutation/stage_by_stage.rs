//! Stage by stage under any rules: unrelated machines, skipped stages, lags, setups and calendars.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::stages::{Score, Stages};
use crate::memory::Memory;
use crate::model::problem::Features;
use crate::model::{Problem, Time};
use crate::shop::{Context, PartialSchedule};
use crate::sort::Sort;

/// The end of a list.
const NONE: u32 = u32::MAX;
/// How many ticks of a later end it is worth to save one of setup or of a slow machine.
pub(crate) const WASTE_WEIGHTS: [Time; 3] = [0, 1, 3];

/// A job on its way.
#[derive(Clone, Copy, Default)]
struct Progress {
    /// Its place in the order.
    place: u32,
    /// The next in the list of those bound for the same stage.
    next: u32,
}

pub(crate) struct StageByStage<'a> {
    context: &'a Context,
    /// Whether a stage takes, of the jobs that wait, the one that is first in the order and not the first to come.
    by_priority: bool,
    waste_weight: Time,
    /// Whether some machines need longer for a task than others.
    wasteful: bool,
    stage_of_task: Vec<u32>,
    first_stage: usize,
    schedule: PartialSchedule,
    /// By job.
    progress: Vec<Progress>,
    /// For each stage, the last job that became bound for it.
    bound_for: Vec<u32>,
    arrivals: Vec<(Time, u32)>,
    waiting: BinaryHeap<Reverse<u32>>,
}

impl<'a> StageByStage<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let (problem, jobs) = (context.problem(), context.problem().jobs.len());
        let stage =
            |task: usize| problem.machines[problem.choices[problem.tasks[task].choices().start].machine as usize].stage;
        let unrelated =
            problem.choices.windows(2).any(|pair| pair[0].task == pair[1].task && pair[0].duration != pair[1].duration);
        Self {
            context,
            by_priority: false,
            waste_weight: 0,
            wasteful: unrelated || context.has(Features::SETUPS),
            stage_of_task: memory.generated(problem.tasks.len(), stage),
            first_stage: (0..problem.tasks.len()).map(stage).min().unwrap_or(0) as usize,
            schedule: PartialSchedule::new(context, memory),
            progress: memory.filled(jobs, Progress::default()),
            bound_for: memory.filled(problem.stages, NONE),
            arrivals: memory.empty(jobs),
            waiting: memory.empty(jobs).into(),
        }
    }

    /// The first stage that has work. It takes the jobs in their order.
    pub fn first_stage(&self) -> usize {
        self.first_stage
    }

    fn decode(&mut self, order: &[u32]) -> Score {
        let problem = self.context.problem();
        self.schedule.clear(self.context);
        for (place, &job) in order.iter().enumerate() {
            self.progress[job as usize].place = place as u32;
            self.send(job);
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
                let Some(task) = self.schedule.next_task(problem, job) else { continue };
                let choice = self.choose(problem, task, self.schedule.ready(job));
                let slot = self.schedule.append(self.context, choice);
                self.send(job as u32);
                if self.by_priority {
                    now = self.free_times(task).min().unwrap_or(now).max(problem.start(choice, &slot));
                }
                last_task = Some(task);
            }
        }
        let mean =
            |task| self.free_times(task).map(|free| free as f64).sum::<f64>() / self.free_times(task).len() as f64;
        Score { point: self.schedule.point(), mean_end: last_task.map_or(0.0, mean) }
    }

    /// When each of the machines that can do `task` is free.
    fn free_times(&self, task: usize) -> impl ExactSizeIterator<Item = Time> {
        let problem = self.context.problem();
        problem.choices[problem.tasks[task].choices()]
            .iter()
            .map(|choice| self.schedule.states()[choice.machine as usize].free)
    }

    /// Lists a job with those bound for the stage of its next task.
    #[inline]
    fn send(&mut self, job: u32) {
        if let Some(task) = self.schedule.next_task(self.context.problem(), job as usize) {
            let last = &mut self.bound_for[self.stage_of_task[task] as usize];
            self.progress[job as usize].next = core::mem::replace(last, job);
        }
    }

    /// Lists the jobs of a stage as they arrive, or for the first stage in their order.
    fn gather(&mut self, stage: usize) {
        let arrivals = &mut self.arrivals;
        arrivals.clear();
        let mut job = core::mem::replace(&mut self.bound_for[stage], NONE);
        while let Some(progress) = self.progress.get(job as usize) {
            arrivals.push((self.schedule.ready(job as usize), job));
            job = progress.next;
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
            self.waiting.push(Reverse(self.progress[job as usize].place));
            *arrived += 1;
        }
        self.waiting.pop().map_or(0, |first| first.0)
    }

    #[inline]
    fn choose(&self, problem: &Problem, task: usize, ready: Time) -> usize {
        let is_additive = problem.features.within(Features::ADDITIVE);
        let mut least = Time::MAX;
        let mut best = 0;
        for choice in problem.tasks[task].choices() {
            let facts = problem.choices[choice];
            let free = self.schedule.states()[facts.machine as usize].free;
            let mut cost = ready.max(free) + (1 + self.waste_weight) * facts.duration;
            // The other rules only add to that, so they are asked only about a machine that could win.
            if !is_additive && cost < least {
                let slot = self.schedule.slot(problem, choice, ready);
                cost = slot.end + self.waste_weight * (slot.setup + facts.duration);
            }
            best = core::hint::select_unpredictable(cost < least, choice, best);
            least = least.min(cost);
        }
        best
    }
}

impl Stages for StageByStage<'_> {
    fn manners(&self) -> usize {
        if self.wasteful { 2 * WASTE_WEIGHTS.len() } else { 2 }
    }

    fn set_manner(&mut self, manner: usize) {
        (self.by_priority, self.waste_weight) = (manner % 2 == 1, WASTE_WEIGHTS[manner / 2]);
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
            *score = self.decode(&orders[index * len..][..len]);
        }
    }

    fn write(&mut self, order: &[u32], solution: &mut [u32]) {
        self.decode(order);
        self.schedule.write(self.context, solution);
    }
}
