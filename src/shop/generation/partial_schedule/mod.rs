//! A schedule in the making. Every decoder, dispatcher and warm start appends to one, and nothing else places work
//! under all the rules.

mod further;
mod look_ahead;
mod tally;
mod turns;

use alloc::vec::Vec;

use crate::memory::Memory;
use crate::model::problem::{Allocation, HAS_FURTHER_RULES, Ledger, MachineState, Request, Slot, Wishes};
use crate::model::{Problem, Shop, Time, Transfer};
use crate::pareto::Point;
use crate::shop::Context;
use further::{Further, pass_on};

/// A flow shop's grows job by job. Any other may also grow task by task.
pub(crate) struct PartialSchedule {
    states: Vec<MachineState>,
    /// For each job, when its next task can start and which that is. Empty in a flow shop.
    progress: Vec<(Time, u32)>,
    sequence: Vec<u32>,
    point: Point,
    /// One under the further rules, and otherwise none.
    further: Vec<Further>,
}

impl PartialSchedule {
    /// It is of no use until it has been [cleared](Self::clear).
    pub fn new(context: &Context, memory: &mut Memory) -> Self {
        let problem = context.problem();
        let is_line = problem.shop == Shop::Flow;
        Self {
            states: memory.filled(problem.machines.len(), MachineState::default()),
            progress: memory.filled(if is_line { 0 } else { problem.jobs.len() }, (0, 0)),
            sequence: memory.empty(if is_line { problem.jobs.len() } else { problem.tasks.len() }),
            point: Point::default(),
            further: if context.has_further_rules() {
                memory.each(1, |memory| Further::new(context, memory))
            } else {
                Vec::new()
            },
        }
    }

    #[inline(always)]
    fn further(&self) -> Option<&Further> {
        self.further.first().filter(|_| HAS_FURTHER_RULES)
    }

    #[inline(always)]
    fn ledger(&self) -> Option<&Ledger> {
        self.further().map(|further| &further.ledger)
    }

    /// Leaves only the fixed and frozen work.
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
        if let Some(further) = self.further.first_mut().filter(|_| HAS_FURTHER_RULES) {
            further.clear(context, &mut self.point);
        }
    }

    /// Stands where another schedule does, under any rules. It must owe no turns. The sequence starts afresh.
    pub fn copy_from(&mut self, other: &Self) {
        self.states.copy_from_slice(&other.states);
        self.progress.copy_from_slice(&other.progress);
        self.sequence.clear();
        self.point = other.point;
        for (own, others) in self.further.iter_mut().zip(&other.further) {
            own.ledger.copy_from(&others.ledger);
            own.tally.copy_from(&others.tally);
        }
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
        debug_assert!(self.further.is_empty(), "the machines' states do not tell of the further rules");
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

    /// The overrun of the tasks so far. That of frozen work comes on top.
    #[inline]
    pub fn overrun(&self) -> Time {
        self.ledger().map_or(0, |ledger| ledger.overrun)
    }

    /// Each machine's part in the workload on `axis`.
    pub fn workloads(&self, context: &Context, axis: usize) -> impl Iterator<Item = i64> + Clone {
        let all = self.further().map_or(&[][..], |further| &further.tally.workloads);
        all.iter().copied().skip(axis).step_by(context.criteria.list().len())
    }

    /// The times and resources of the task that was appended last, if the problem [is allocated](Problem::is_allocated).
    #[inline]
    pub fn allocation(&self, problem: &Problem) -> Option<&Allocation> {
        self.ledger().filter(|_| problem.is_allocated()).map(|ledger| &ledger.last)
    }

    /// When `choice`, which was appended last and got `slot`, starts and ends.
    #[inline]
    pub fn span(&self, problem: &Problem, choice: usize, slot: &Slot) -> (Time, Time) {
        self.allocation(problem).map_or_else(|| (problem.start(choice, slot), slot.end), |placed| placed.work.span)
    }

    /// The earlier choices whose load `choice`, the last, has joined and delayed. They now have its span.
    #[inline]
    pub fn delayed_by(&self, problem: &Problem, choice: usize) -> impl Iterator<Item = usize> {
        self.ledger().into_iter().flat_map(move |ledger| ledger.delayed_by(problem, choice))
    }

    /// Whether a job's last task so far is in a load that others may yet delay.
    pub fn is_in_open_load(&self, job: usize) -> bool {
        self.ledger().is_some_and(|ledger| ledger.is_in_open_load(job))
    }

    /// When the longest wait before a job's next task ends, if there is one.
    #[inline]
    pub fn latest_start(&self, job: usize) -> Option<Time> {
        Some(self.ledger()?.handover(job)?.latest_start).filter(|&start| start < Time::MAX)
    }

    /// The work so far, as a [solution](Context) lists it.
    #[inline]
    pub fn sequence(&self) -> &[u32] {
        &self.sequence
    }

    /// Writes a complete schedule's solution, without holds or wishes.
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

    /// Becomes the schedule of `solution`, outside a flow shop, and writes each task's start and end.
    pub fn decode_spans(&mut self, context: &Context, solution: &[u32], spans: &mut [(Time, Time)]) {
        let problem = context.problem();
        self.clear(context);
        for choice in solution[..spans.len()].iter().map(|&choice| choice as usize) {
            let slot = self.append_listed(context, choice, solution);
            let span = self.span(problem, choice, &slot);
            spans[problem.choices[choice].task as usize] = span;
            self.delayed_by(problem, choice).for_each(|member| spans[problem.choices[member].task as usize] = span);
        }
    }

    /// Appends a choice of some job's next task.
    #[inline]
    pub fn append(&mut self, context: &Context, choice: usize) -> Slot {
        self.append_wished(context, choice, &Wishes::NONE)
    }

    /// Appends a choice of some job's next task, with the hold and the wishes that `solution` has for it.
    #[inline]
    pub fn append_listed(&mut self, context: &Context, choice: usize, solution: &[u32]) -> Slot {
        let problem = context.problem();
        let task = problem.choices[choice].task as usize;
        if context.criteria.rewards_waiting() && problem.is_last(task) {
            let job = problem.tasks[task].job as usize;
            self.hold(job, context.hold(solution, job));
        }
        match context.wish_layout() {
            Some(layout) => self.append_wished(context, choice, &layout.read(&solution[context.wish_genes(task)])),
            None => self.append(context, choice),
        }
    }

    #[inline]
    fn append_wished(&mut self, context: &Context, choice: usize, wishes: &Wishes<'_>) -> Slot {
        let task = context.problem().choices[choice].task;
        let facts = &context.problem().tasks[task as usize];
        let slot = self.run(context, Request { choice, ready: self.ready(facts.job as usize), wishes });
        self.progress[facts.job as usize] = (slot.end + facts.lag, task + 1);
        self.sequence.push(choice as u32);
        if let Some(Further { ledger, .. }) = self.further.first().filter(|_| HAS_FURTHER_RULES) {
            let problem = context.problem();
            pass_on(problem, ledger, &mut self.progress, task as usize);
            if ledger.last.joined.is_some() {
                for delayed in ledger.delayed_by(problem, choice) {
                    pass_on(problem, ledger, &mut self.progress, problem.choices[delayed].task as usize);
                }
            }
        }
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

    /// Appends all of a job's tasks, each where it ends first, and returns its completion. Its parts must be complete.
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
        // A hold would move the frozen steps of a no-wait or blocking line, which are among its tasks.
        let is_frozen = || context.instance.plant().is_frozen(problem.tasks[tasks.start].operation);
        let hold = if hold > 0 && is_frozen() { 0 } else { hold };
        let mut ready = problem.jobs[job].ready;
        let mut holding = problem.jobs[job].held_machine.map(|machine| (machine, problem.jobs[job].held_lag));
        if problem.transfer == Transfer::NoWait {
            // Building the instance has shown that a start exists.
            ready = problem.no_wait_start(job, ready, hold, &self.states, Time::MAX).unwrap_or(ready);
        }
        for task in tasks.clone() {
            let earliest = if task + 1 == tasks.end { ready.max(hold) } else { ready };
            let earliest = self.ledger().map_or(earliest, |ledger| earliest.max(ledger.arrival(problem, task)));
            let choice = self.earliest_finish(problem, task, earliest);
            let slot = self.run(context, Request::new(choice, earliest));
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
            let handover = self.ledger().and_then(|ledger| ledger.handover(job));
            ready = handover.map_or(slot.end + problem.tasks[task].lag, |handover| handover.first_lot);
            placed(choice, slot);
        }
        if problem.shop == Shop::Flow && job < problem.sequenced_jobs() {
            self.sequence.push(job as u32);
        }
        ready
    }

    #[inline(always)]
    fn run(&mut self, context: &Context, request: Request<'_>) -> Slot {
        let problem = context.problem();
        let facts = problem.choices[request.choice];
        let job = problem.tasks[facts.task as usize].job as usize;
        let slot = match self.further.first_mut().filter(|_| HAS_FURTHER_RULES) {
            Some(further) => further.enter(context, request, &mut self.states, &mut self.point),
            None => {
                let state = &mut self.states[facts.machine as usize];
                let slot = problem.place(request.choice, request.ready, *state);
                *state = slot.state();
                slot
            }
        };
        if problem.is_last(facts.task as usize) {
            context.criteria.add(&mut self.point, job, slot.end, slot.setup);
        } else if slot.setup > 0 {
            context.criteria.add_setup(&mut self.point, job, slot.setup);
        }
        slot
    }
}
