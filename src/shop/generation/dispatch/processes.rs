//! Dispatching under processes: ovens fill their loads, machines avoid forbidden changeovers, and a step that must
//! follow soon has its place kept.

use core::cmp::Reverse;

use super::{Dispatcher, Event, FRONT, QUEUEING_WORK};
use crate::model::Time;
use crate::model::problem::{Features, MachineState, NO_FAMILY, Processes};

/// How early, in mean durations, a machine learns of a step whose wait began with fixed or frozen work.
pub(super) const NOTICE: f32 = 4.0;
/// A task that would keep its machine idle for more than this many mean durations lets other work go first.
const LONGEST_HOLD: f32 = 0.25;
/// It does so this often. The machine may be busy each time that it comes back.
const MOST_DEFERRALS: u8 = 4;
/// How many of the tasks that wait at an oven are tried for its load.
const LOADING_FRONT: usize = 4 * FRONT;

impl Dispatcher<'_> {
    /// Deals with a job that is not to join the queues now. `None` if it is.
    pub(super) fn arrive_in_process(&mut self, processes: &Processes, job: usize, now: Time) -> Option<usize> {
        let problem = self.problem;
        let next = self.schedule.next_task(problem, job).filter(|_| !self.schedule.lacks_parts(problem, job));
        let Some(task) = next else { return Some(1) };
        let choices = problem.tasks[task].choices();
        let work = QUEUEING_WORK * choices.len();
        if let Some(choice) = choices.clone().find(|&choice| self.promise_on(choice) == Some(choice)) {
            self.keep_promise(choice, now);
            return Some(work);
        }
        // Its load may have been delayed since.
        self.jobs[job].ready = self.schedule.ready(job);
        if self.jobs[job].ready - self.foresight(job) > now {
            self.announce(job as u32, now);
        } else if self.schedule.latest_start(job).is_some() {
            self.clear_the_way(processes, task, now);
            self.follow_on(processes, job, now);
        } else {
            let choice = choices.clone().find(|&choice| self.would_join(processes, choice))?;
            self.run_in_process(processes, choice, now);
        }
        Some(work)
    }

    pub(super) fn choose_in_process(&mut self, processes: &Processes, machine: u32, now: Time) -> usize {
        let runs_loads = processes.batch(machine as usize).is_some();
        let queue = self.queues.at(machine);
        let mut work = queue.len().min(if runs_loads { LOADING_FRONT } else { FRONT }) + 1;
        let front = queue.iter().take(if runs_loads { LOADING_FRONT } else { 0 });
        let joining = front.filter(|entry| self.would_join(processes, entry.choice as usize));
        let mut choice = joining.max_by(|one, other| one.key.total_cmp(&other.key)).map(|entry| entry.choice as usize);
        if choice.is_none() && self.schedule.states()[machine as usize].free <= now {
            let allowed = || queue.iter().map(|entry| entry.choice as usize).find(|&choice| !self.is_forbidden(choice));
            let favourite = self.favourite(machine, now, |entry| !self.is_forbidden(entry.choice as usize));
            // With nothing but forbidden work, the machine waits for the next arrival.
            let Some(favourite) = favourite.or_else(allowed) else { return work + queue.len() };
            choice = Some(self.rerouted(favourite, now));
        }
        if let Some(choice) = choice {
            work += self.run(choice, now);
            if runs_loads && !core::mem::replace(&mut self.called[machine as usize], true) {
                self.events.push(Reverse((now, Event::Chooses(machine))));
            }
        }
        self.call(machine, now);
        work
    }

    /// When nothing else is left to happen, one machine takes work that was forbidden when it last looked.
    pub(super) fn break_deadlock(&mut self, now: Time) -> usize {
        let machines = 0..self.problem.machines.len() as u32;
        let mut work = machines.len();
        while self.events.is_empty()
            && let Some(machine) = machines.clone().find(|&machine| !self.queues.at(machine).is_empty())
        {
            let first = self.queues.at(machine)[0].choice as usize;
            work += self.run(self.favourite(machine, now, |_| true).unwrap_or(first), now);
            self.call(machine, now);
        }
        work
    }

    pub(super) fn is_forbidden(&self, choice: usize) -> bool {
        let family = self.state_for(choice).family;
        self.problem.processes().is_some_and(|processes| processes.forbids(self.problem, choice, family))
    }

    fn state_for(&self, choice: usize) -> MachineState {
        self.schedule.states()[self.problem.choices[choice].machine as usize]
    }

    fn job_of(&self, choice: usize) -> usize {
        self.problem.tasks[self.problem.choices[choice].task as usize].job as usize
    }

    fn would_join(&self, processes: &Processes, choice: usize) -> bool {
        let facts = self.problem.choices[choice];
        let family = self.problem.tasks[facts.task as usize].family;
        let ready = self.schedule.ready(self.job_of(choice));
        processes.batch(facts.machine as usize).is_some()
            && (family == self.state_for(choice).family || family == NO_FAMILY)
            && self.schedule.try_out(self.problem, choice, ready).joined.is_some()
    }

    /// Appends a choice that waits in no queue, with the steps that must follow it soon; or has it come back later.
    pub(super) fn run_in_process(&mut self, processes: &Processes, choice: usize, now: Time) {
        let problem = self.problem;
        let facts = problem.choices[choice];
        let task = facts.task as usize;
        let job = self.job_of(choice);
        if let Some(promised) = self.promise_on(choice).filter(|&promised| !self.leaves_time_for(choice, promised)) {
            self.keep_promise(promised, now);
        }
        if processes.max_wait(task).is_some() {
            self.clear_the_way(processes, task + 1, now);
            let ready = self.schedule.ready(job);
            let start = self.schedule.try_out(problem, choice, ready).work.span.0;
            let calendar = problem.calendar(choice);
            let unheld = problem.place(choice, ready, self.state_for(choice)).clock - facts.duration;
            let is_held = self.scaled(calendar.open_before(start) - unheld) > LONGEST_HOLD;
            if is_held && self.jobs[job].deferrals < MOST_DEFERRALS && !processes.is_unlimited(facts.machine as usize) {
                self.jobs[job].deferrals += 1;
                return self.announce_at(job as u32, now.max(start - (LONGEST_HOLD / self.per_tick) as Time));
            }
        }
        self.jobs[job].deferrals = 0;
        self.append(choice, now);
        self.follow_on(processes, job, now);
    }

    /// Places the steps of a job that longest waits tie to its last one, and announces the step after them. The last of
    /// them is only promised a place, where that is safe, so that its machine can work until then.
    fn follow_on(&mut self, processes: &Processes, job: usize, now: Time) {
        let problem = self.problem;
        while let Some(task) = self.schedule.next_task(problem, job) {
            if self.schedule.latest_start(job).is_none() || self.schedule.lacks_parts(problem, job) {
                return self.announce(job as u32, now);
            }
            let ready = self.schedule.ready(job);
            let choice = self.schedule.earliest_finish(problem, task, ready);
            let machine = problem.choices[choice].machine as usize;
            // A load would go on growing, and others would take the resources.
            let can_wait = !problem.features.has(Features::RESOURCES)
                && !processes.is_shared(machine)
                && processes.max_wait(task).is_none()
                && !self.schedule.is_in_open_load(job);
            if can_wait && ready > now && self.promised[machine].is_none() {
                self.promised[machine] = Some(choice as u32);
                return self.announce_at(job as u32, ready);
            }
            self.append(choice, now);
        }
    }

    fn promise_on(&self, choice: usize) -> Option<usize> {
        Some((*self.promised.get(self.problem.choices[choice].machine as usize)?)? as usize)
    }

    /// Whether the `promised` choice could still start in time after `choice`.
    fn leaves_time_for(&self, choice: usize, promised: usize) -> bool {
        let problem = self.problem;
        let job = self.job_of(promised);
        let state = self.schedule.slot(problem, choice, self.schedule.ready(self.job_of(choice))).state();
        let start = problem.start(promised, &problem.place(promised, self.schedule.ready(job), state));
        let is_forbidden =
            problem.processes().is_some_and(|processes| processes.forbids(problem, promised, state.family));
        !is_forbidden && self.schedule.latest_start(job).is_none_or(|latest| start <= latest)
    }

    fn keep_promise(&mut self, promised: usize, now: Time) {
        let facts = self.problem.choices[promised];
        self.promised[facts.machine as usize] = None;
        self.append(promised, now);
        self.call(facts.machine, now);
        if !self.problem.is_last(facts.task as usize) {
            self.announce(self.job_of(promised) as u32, now);
        }
    }

    /// Keeps the promises of the machines that `first` and the steps tied to it can go to. The look ahead knows of none.
    fn clear_the_way(&mut self, processes: &Processes, first: usize, now: Time) {
        let chain = core::iter::successors(Some(first), |&task| processes.max_wait(task).map(|_| task + 1));
        let problem = self.problem;
        for choice in chain.flat_map(|task| problem.tasks[task].choices()) {
            if let Some(promised) = self.promise_on(choice) {
                self.keep_promise(promised, now);
            }
        }
    }
}
