//! A schedule in the making. Every decoder, dispatcher and warm start appends to one, and nothing else places work
//! under all the rules.

use alloc::vec::Vec;

use crate::memory::Memory;
use crate::model::problem::{MachineState, Slot};
use crate::model::{Problem, Shop, Time, Transfer};
use crate::pareto::Point;
use crate::shop::Context;

/// A flow shop's grows job by job. Any other may also grow task by task.
pub(crate) struct PartialSchedule {
    states: Vec<MachineState>,
    /// For each job, when its next task can start and which that is. Empty in a flow shop.
    progress: Vec<(Time, u32)>,
    sequence: Vec<u32>,
    point: Point,
}

impl PartialSchedule {
    /// It is of no use until it has been [cleared](Self::clear).
    pub fn new(problem: &Problem, memory: &mut Memory) -> Self {
        let is_line = problem.shop == Shop::Flow;
        Self {
            states: memory.filled(problem.machines.len(), MachineState::default()),
            progress: memory.filled(if is_line { 0 } else { problem.jobs.len() }, (0, 0)),
            sequence: memory.empty(if is_line { problem.jobs.len() } else { problem.tasks.len() }),
            point: Point::default(),
        }
    }

    /// Leaves only the fixed work.
    pub fn clear(&mut self, context: &Context) {
        let problem = context.problem();
        for (state, station) in self.states.iter_mut().zip(&problem.machines) {
            *state = station.initial;
        }
        for (progress, job) in self.progress.iter_mut().zip(&problem.jobs) {
            *progress = (job.ready, job.tasks().start as u32);
        }
        self.sequence.clear();
        self.point = context.criteria.base();
    }

    /// Leaves only what comes before the first sequenced job.
    pub fn clear_to_pinned(&mut self, context: &Context) {
        self.clear(context);
        for pinned in context.problem().sequenced_jobs()..context.problem().jobs.len() {
            self.append_job(context, pinned);
        }
    }

    /// Goes on job by job from where another schedule stood. The sequence starts afresh.
    #[inline]
    pub fn resume(&mut self, states: &[MachineState], point: Point) {
        self.states.copy_from_slice(states);
        self.sequence.clear();
        self.point = point;
    }

    #[inline]
    pub fn states(&self) -> &[MachineState] {
        &self.states
    }

    /// The values of the work so far.
    #[inline]
    pub fn point(&self) -> Point {
        self.point
    }

    /// The work so far, as a [solution](Context) lists it.
    #[inline]
    pub fn sequence(&self) -> &[u32] {
        &self.sequence
    }

    /// Writes a complete schedule's solution, without holds.
    pub fn write(&self, context: &Context, solution: &mut [u32]) {
        context.sequence_mut(solution).copy_from_slice(&self.sequence);
    }

    /// When a job's next task can start.
    #[inline]
    pub fn ready(&self, job: usize) -> Time {
        self.progress[job].0
    }

    /// `None` once the job is complete.
    #[inline]
    pub fn next_task(&self, problem: &Problem, job: usize) -> Option<usize> {
        Some(self.progress[job].1 as usize).filter(|&task| task < problem.jobs[job].tasks().end)
    }

    /// Keeps a job's next task from starting before `time`.
    #[inline]
    pub fn hold(&mut self, job: usize, time: Time) {
        self.progress[job].0 = self.ready(job).max(time);
    }

    /// Where `choice` would go if its job were `ready` then.
    #[inline(always)]
    pub fn slot(&self, problem: &Problem, choice: usize, ready: Time) -> Slot {
        problem.place(choice, ready, self.states[problem.choices[choice].machine as usize])
    }

    /// The choice for `task` that would end first; ties go to the lowest machine index.
    #[inline]
    pub fn earliest_finish(&self, problem: &Problem, task: usize, ready: Time) -> usize {
        let choices = problem.tasks[task].choices();
        if choices.len() == 1 {
            return choices.start;
        }
        choices.clone().min_by_key(|&choice| self.slot(problem, choice, ready).end).unwrap_or(choices.start)
    }

    /// Appends a choice of some job's next task.
    #[inline]
    pub fn append(&mut self, context: &Context, choice: usize) -> Slot {
        let task = context.problem().choices[choice].task;
        let facts = &context.problem().tasks[task as usize];
        let slot = self.run(context, choice, self.ready(facts.job as usize));
        self.progress[facts.job as usize] = (slot.end + facts.lag, task + 1);
        self.sequence.push(choice as u32);
        slot
    }

    /// Appends a job's next task, if it has one: as `choices` has it by task, or else where it ends first.
    #[inline]
    pub fn append_next(&mut self, context: &Context, job: usize, choices: &[u32]) -> Option<Slot> {
        let task = self.next_task(context.problem(), job)?;
        let choice = match choices.get(task) {
            Some(&choice) => choice as usize,
            None => self.earliest_finish(context.problem(), task, self.ready(job)),
        };
        Some(self.append(context, choice))
    }

    /// Appends all of a job's tasks, each where it ends first, and returns its completion.
    pub fn append_job(&mut self, context: &Context, job: usize) -> Time {
        self.append_held_job(context, job, 0, &mut |_, _| {})
    }

    /// The same, with the last task from `hold` on. Tells `placed` of each choice and its slot.
    #[inline]
    pub fn append_held_job(
        &mut self,
        context: &Context,
        job: usize,
        hold: Time,
        placed: &mut impl FnMut(usize, Slot),
    ) -> Time {
        let problem = context.problem();
        let tasks = problem.jobs[job].tasks();
        let mut ready = problem.jobs[job].ready;
        let mut holding = problem.jobs[job].holding;
        if problem.transfer == Transfer::NoWait {
            // Building the instance has shown that a start exists.
            ready = problem.no_wait_start(job, ready, hold, &self.states, Time::MAX).unwrap_or(ready);
        }
        for task in tasks.clone() {
            let earliest = if task + 1 == tasks.end { ready.max(hold) } else { ready };
            let choice = self.earliest_finish(problem, task, earliest);
            let slot = self.run(context, choice, earliest);
            if problem.transfer == Transfer::Blocking
                && let Some((left, lag)) = holding.replace((problem.choices[choice].machine, problem.tasks[task].lag))
            {
                let state = &mut self.states[left as usize];
                *state =
                    state.held_until(&problem.machines[left as usize].calendar, problem.start(choice, &slot) - lag);
            }
            if problem.shop != Shop::Flow {
                self.sequence.push(choice as u32);
            }
            ready = slot.end + problem.tasks[task].lag;
            placed(choice, slot);
        }
        if problem.shop == Shop::Flow && job < problem.sequenced_jobs() {
            self.sequence.push(job as u32);
        }
        ready
    }

    #[inline(always)]
    fn run(&mut self, context: &Context, choice: usize, ready: Time) -> Slot {
        let problem = context.problem();
        let facts = problem.choices[choice];
        let job = problem.tasks[facts.task as usize].job as usize;
        let slot = self.slot(problem, choice, ready);
        self.states[facts.machine as usize] = slot.state();
        if problem.is_last(facts.task as usize) {
            context.criteria.add(&mut self.point, job, slot.end, slot.setup);
        } else if slot.setup > 0 {
            context.criteria.add_setup(&mut self.point, job, slot.setup);
        }
        slot
    }
}
