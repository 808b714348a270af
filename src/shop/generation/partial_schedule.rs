//! A schedule in the making. Every decoder, dispatcher and warm start appends to one, and nothing else places work
//! under all the rules.

use alloc::vec::Vec;
use core::ops::Range;

use super::bookings::Allocation;
use super::ledger::Ledger;
use crate::memory::Memory;
use crate::model::problem::{HAS_FURTHER_RULES, MachineState, Slot};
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
    /// One under the further rules, and otherwise none.
    ledger: Vec<Ledger>,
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
            ledger: if context.has_further_rules() {
                memory.each(1, |memory| Ledger::new(context, memory))
            } else {
                Vec::new()
            },
        }
    }

    #[inline(always)]
    fn ledger(&self) -> Option<&Ledger> {
        self.ledger.first().filter(|_| HAS_FURTHER_RULES)
    }

    #[inline(always)]
    fn ledger_mut(&mut self) -> Option<&mut Ledger> {
        self.ledger.first_mut().filter(|_| HAS_FURTHER_RULES)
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
        if let Some(ledger) = self.ledger_mut() {
            ledger.clear(problem);
        }
    }

    /// Stands where another schedule does, under any rules. The sequence starts afresh.
    pub fn copy_from(&mut self, other: &Self) {
        self.states.copy_from_slice(&other.states);
        self.progress.copy_from_slice(&other.progress);
        self.sequence.clear();
        self.point = other.point;
        self.ledger.iter_mut().zip(&other.ledger).for_each(|(own, others)| own.copy_from(others));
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
        debug_assert!(self.ledger.is_empty(), "the machines' states do not tell of the further rules");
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

    /// The ticks by which the work so far misses its deadlines.
    #[inline]
    pub fn overrun(&self) -> Time {
        self.ledger().map_or(0, |ledger| ledger.overrun)
    }

    /// Each machine's part in the workload on `axis`.
    pub fn workloads(&self, context: &Context, axis: usize) -> impl Iterator<Item = i64> + Clone {
        let all = self.ledger().map_or(&[][..], |ledger| &ledger.workloads);
        all.iter().copied().skip(axis).step_by(context.criteria.list().len())
    }

    /// The times and resources of the task that was appended last, if the problem has resources.
    #[inline]
    pub fn allocation(&self, problem: &Problem) -> Option<&Allocation> {
        problem.resources().and(self.ledger()).map(|ledger| &ledger.last)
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

    /// Whether a job's next task waits for a part that is not complete. It cannot be appended until then.
    #[inline]
    pub fn lacks_parts(&self, problem: &Problem, job: usize) -> bool {
        self.ledger().is_some_and(|ledger| self.next_task(problem, job).is_some_and(|task| ledger.lacks_parts(task)))
    }

    /// Whether `task` is its job's next, and has all its parts.
    #[inline]
    pub fn can_append(&self, problem: &Problem, task: usize) -> bool {
        let job = problem.tasks[task].job as usize;
        self.progress[job].1 as usize == task && !self.lacks_parts(problem, job)
    }

    /// The jobs whose next tasks waited last of all for `task`, which has just been appended.
    pub fn freed_by(&self, problem: &Problem, task: usize) -> impl Iterator<Item = u32> {
        let further = problem.assemblies().filter(|_| problem.is_last(task));
        let uses = further.map_or(&[][..], |further| further.uses(problem.tasks[task].job as usize));
        uses.iter()
            .filter(|&&user| self.can_append(problem, user as usize))
            .map(|&user| problem.tasks[user as usize].job)
    }

    /// Has `append` append a job's next task. If that lacks a part, the turn is made up for as soon as the part is
    /// complete, so any order of turns gives a schedule.
    #[inline]
    pub fn take_turn(&mut self, problem: &Problem, job: usize, mut append: impl FnMut(&mut Self, usize)) {
        let Some(further) = problem.assemblies() else { return append(self, job) };
        self.ledger[0].missed_turns[job] += 1;
        self.ledger[0].freed.push(job as u32);
        while let Some(job) = self.ledger[0].freed.pop().map(|job| job as usize) {
            while self.ledger[0].missed_turns[job] > 0 && !self.lacks_parts(problem, job) {
                self.ledger[0].missed_turns[job] -= 1;
                append(self, job);
            }
            for &user in if self.next_task(problem, job).is_none() { further.uses(job) } else { &[] } {
                if self.can_append(problem, user as usize) {
                    self.ledger[0].freed.push(problem.tasks[user as usize].job);
                }
            }
        }
    }

    /// Keeps a job's next task from starting before `time`.
    #[inline]
    pub fn hold(&mut self, job: usize, time: Time) {
        self.progress[job].0 = self.ready(job).max(time);
    }

    /// Where `choice` would go if its job were `ready` then.
    #[inline(always)]
    pub fn slot(&self, problem: &Problem, choice: usize, ready: Time) -> Slot {
        let state = self.states[problem.choices[choice].machine as usize];
        self.ledger()
            .map_or_else(|| problem.place(choice, ready, state), |ledger| ledger.slot(problem, choice, ready, state).0)
    }

    /// When `choice` would start with its resources if its job were `ready` then.
    pub fn staffed_start(&self, problem: &Problem, choice: usize, ready: Time) -> Time {
        let state = self.states[problem.choices[choice].machine as usize];
        self.ledger().map_or(ready, |ledger| ledger.slot(problem, choice, ready, state).1)
    }

    /// A quick bound on that, which heeds only the tools: the resources that it has no choice of.
    #[inline]
    pub fn tools_free(&self, problem: &Problem, choice: usize, from: Time) -> Time {
        let duration = problem.choices[choice].duration;
        let both = problem.resources().zip(self.ledger());
        both.map_or(from, |(resources, ledger)| ledger.bookings.estimate(resources, choice, from, duration))
    }

    /// The choice for `task` that would end first; ties go to the lowest machine index.
    #[inline]
    pub fn earliest_finish(&self, problem: &Problem, task: usize, ready: Time) -> usize {
        let choices = problem.tasks[task].choices();
        if choices.len() == 1 {
            return choices.start;
        }
        if problem.resources().is_some() {
            return self.earliest_staffed_finish(problem, choices, ready);
        }
        choices.clone().min_by_key(|&choice| self.slot(problem, choice, ready).end).unwrap_or(choices.start)
    }

    /// Resources only delay a task, so they are sought first where it would end first without them, and then only
    /// where it could still end sooner.
    fn earliest_staffed_finish(&self, problem: &Problem, choices: Range<usize>, ready: Time) -> usize {
        let state = |choice: usize| self.states[problem.choices[choice].machine as usize];
        let bound = |choice: usize| (problem.place(choice, ready, state(choice)).end, choice);
        let first = choices.clone().map(bound).min().map_or(choices.start, |best| best.1);
        let staffed = |choice: usize| (self.slot(problem, choice, ready).end, choice);
        let better = |best, choice| if bound(choice) < best { staffed(choice).min(best) } else { best };
        choices.filter(|&choice| choice != first).fold(staffed(first), better).1
    }

    /// Appends a choice of some job's next task.
    #[inline]
    pub fn append(&mut self, context: &Context, choice: usize) -> Slot {
        self.append_wished(context, choice, &[])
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
        let wishes = if problem.resources().is_some() { &solution[context.wish_genes(task)] } else { &[] };
        self.append_wished(context, choice, wishes)
    }

    #[inline]
    fn append_wished(&mut self, context: &Context, choice: usize, wishes: &[u32]) -> Slot {
        let task = context.problem().choices[choice].task;
        let facts = &context.problem().tasks[task as usize];
        let slot = self.run(context, choice, wishes, self.ready(facts.job as usize));
        self.progress[facts.job as usize] = (slot.end + facts.lag, task + 1);
        self.sequence.push(choice as u32);
        if self.ledger().is_some() {
            self.await_arrivals(context.problem(), task as usize);
        }
        slot
    }

    /// Holds each task that has become its job's next, or has gained a part, until its release and its parts.
    fn await_arrivals(&mut self, problem: &Problem, appended: usize) {
        for task in problem.successors(appended) {
            let job = problem.tasks[task].job as usize;
            if self.progress[job].1 as usize == task {
                self.hold(job, self.ledger[0].arrival(problem, task));
            }
        }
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
            let slot = self.run(context, choice, &[], earliest);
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
    fn run(&mut self, context: &Context, choice: usize, wishes: &[u32], ready: Time) -> Slot {
        let problem = context.problem();
        let facts = problem.choices[choice];
        let job = problem.tasks[facts.task as usize].job as usize;
        let state = self.states[facts.machine as usize];
        let slot = match self.ledger.first_mut().filter(|_| HAS_FURTHER_RULES) {
            Some(ledger) => ledger.enter(context, (choice, wishes), ready, state, &mut self.point),
            None => problem.place(choice, ready, state),
        };
        self.states[facts.machine as usize] = slot.state();
        if problem.is_last(facts.task as usize) {
            context.criteria.add(&mut self.point, job, slot.end, slot.setup);
        } else if slot.setup > 0 {
            context.criteria.add_setup(&mut self.point, job, slot.setup);
        }
        slot
    }
}
