//! The plant without contention: what each job can do alone, which no schedule beats.
//!
//! It holds for every schedule that the checker accepts, which may use what the search passes over, such as a machine
//! that is open only in overtime. So the rules are read from the instance, and the [`Problem`] lends only its
//! numbering, its calendars, its tables of setups and the times of frozen work. Times count from the problem's origin.

mod changeovers;
mod heads;

use alloc::vec::Vec;
use core::ops::Range;

use super::meter::{Meter, complete};
use crate::Result;
use crate::memory::Memory;
use crate::model::problem::{Calendar, Features, one_lot};
use crate::model::{Instance, JobId, MachineId, Operation, Placement, Problem, Time};
use changeovers::Changeovers;

/// The rules that are known to leave all this true. Under any other nothing is claimed, since it might let work
/// overlap or take less time.
const UNDERSTOOD: Features = Features::of(&[
    Features::CLOCKED,
    Features::CLOSED_MACHINES,
    Features::NO_WAIT,
    Features::BLOCKING,
    Features::BEGUN_ORDER,
    Features::TASK_RELEASES,
    Features::DEADLINES,
    Features::ASSEMBLIES,
    Features::RESOURCES,
    Features::LOTS,
    Features::UNLIMITED,
    Features::LOADS,
    Features::WAITS,
    Features::FORBIDDEN,
]);

/// Ends a list of indexes.
pub(super) const NONE: u32 = u32::MAX;

/// An operation that is neither fixed nor placed as frozen. It has the index of its task.
#[derive(Clone, Debug)]
pub(super) struct Step {
    /// Its modes are those up to the next step's first.
    first_mode: u32,
    /// The machine of its first mode.
    machine: u16,
    pub lag: Time,
    /// 1 on a job's last step.
    pub lots: i64,
    pub shortest: Time,
    /// No schedule starts it, or ends it, sooner.
    pub start: Time,
    pub end: Time,
    /// The least time from its end to its job's completion, if nothing ever closed.
    pub tail: Time,
    /// Whether any of its modes is.
    pub is_timed: bool,
}

impl Step {
    /// The first machine that can do it.
    #[inline]
    pub fn machine(&self) -> usize {
        self.machine.into()
    }
}

/// A step on one machine.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mode {
    pub machine: u32,
    pub duration: Time,
    /// Whether the machine closes at times, and its calendar can be asked about this much work.
    pub is_timed: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Route {
    /// The job's index among the open ones, or [`NONE`].
    pub open: u32,
    /// No schedule completes it sooner.
    pub completion: Time,
    last_settled: Option<Placement>,
}

pub(super) struct Relaxation {
    pub instance: Instance,
    pub steps: Vec<Step>,
    modes: Vec<Mode>,
    /// By the instance's jobs.
    pub routes: Vec<Route>,
    /// The open jobs, each after its parts.
    pub order: Vec<u32>,
    /// By machine, when it can begin free work.
    pub free: Vec<Time>,
    is_loose: Vec<bool>,
    changeovers: Changeovers,
}

/// The work in one of so many lots.
#[inline]
pub(super) fn lot(duration: Time, lots: i64) -> Time {
    if lots == 1 { duration } else { one_lot(duration, lots) }
}

impl Relaxation {
    /// Takes the memory and reads the fixed and frozen work; [`build`](Self::build) does the rest.
    pub fn new(instance: &Instance, memory: &mut Memory) -> Result<Self> {
        let problem = instance.problem();
        let modes = problem.tasks.iter().map(|task| instance.plant().durations(task.operation).len()).sum();
        let mut order = memory.generated(problem.jobs.len(), |job| job as u32);
        if problem.assemblies().is_some() && !memory.is_measuring() {
            order.copy_from_slice(&problem.earlier_jobs().topological_order()?);
            order.reverse();
        }
        let unbegun = |job: usize| {
            let completion = instance.plant().jobs[job].release.max(instance.now()) - problem.origin;
            Route { open: NONE, completion, last_settled: None }
        };
        let mut relaxation = Self {
            instance: instance.clone(),
            steps: memory.empty(problem.tasks.len()),
            modes: memory.empty(modes),
            routes: memory.generated(instance.jobs().len(), unbegun),
            order,
            free: memory.empty(problem.machines.len()),
            is_loose: memory.empty(problem.machines.len()),
            changeovers: Changeovers::new(problem, modes, memory),
        };
        if !memory.is_measuring() {
            relaxation.read_settled_work();
        }
        Ok(relaxation)
    }

    /// Built at once.
    pub fn of(instance: &Instance) -> Result<Self> {
        let mut memory = Memory::allocating();
        let mut relaxation = Self::new(instance, &mut memory)?;
        memory.check()?;
        complete(relaxation.build(&mut Meter::new(None)));
        Ok(relaxation)
    }

    /// A completion that no plan beats, in the plant's time.
    pub fn earliest_end(&self, job: JobId) -> Time {
        self.routes[job.index()].completion + self.problem().origin
    }

    pub fn problem(&self) -> &Problem {
        self.instance.problem()
    }

    /// If not, there are no steps, and open jobs are only known not to end before now or their releases.
    pub fn is_understood(&self) -> bool {
        let problem = self.problem();
        let is_whole =
            problem.tasks.len() + problem.fixed.len() + problem.frozen_work().len() == self.instance.operations().len();
        is_whole && problem.features.within(UNDERSTOOD)
    }

    pub async fn build(&mut self, meter: &mut Meter<'_>) {
        if !self.is_understood() {
            return;
        }
        let resources_have_overtime = self.instance.resources().any(|resource| !resource.overtime().is_empty());
        for task in 0..self.problem().tasks.len() {
            self.add_step(task, resources_have_overtime);
            meter.spend(4 * self.modes(task).len()).await;
        }
        self.add_changeovers(meter).await;
        for position in 0..self.order.len() {
            let work = self.time_alone(self.order[position] as usize);
            meter.spend(work).await;
        }
    }

    fn read_settled_work(&mut self) {
        let instance = &self.instance;
        let problem = instance.problem();
        let ready = instance.machines().map(|machine| machine.ready().unwrap_or(Time::MIN).max(instance.now()));
        self.free.extend(ready.map(|ready| ready - problem.origin));
        self.is_loose.extend(instance.machines().map(|machine| machine.is_unlimited()));
        let step = |placement: Placement| instance.operation(placement.operation).map(Operation::step);
        let frozen = problem.frozen_work().iter().map(|work| &work.placement);
        for &placement in problem.fixed.iter().chain(frozen) {
            let Some(operation) = instance.operation(placement.operation) else { continue };
            let machine = placement.machine.index();
            // Free work may join a frozen load.
            let may_be_joined = operation.fixed().is_none() && instance.plant().batch(placement.machine).is_some();
            self.is_loose[machine] |= may_be_joined;
            if !instance.plant().is_unlimited(placement.machine) {
                let until = if may_be_joined { placement.start } else { placement.end };
                self.free[machine] = self.free[machine].max(until - problem.origin);
            }
            let route = &mut self.routes[operation.job().id().index()];
            route.completion = instance.now() - problem.origin;
            if route.last_settled.and_then(step) < step(placement) {
                route.last_settled = Some(placement);
            }
        }
        for &(job, end) in &problem.finished {
            self.routes[job.index()].completion = end - problem.origin;
        }
        for (job, open) in problem.jobs.iter().zip(0..) {
            self.routes[job.id.index()].open = open;
        }
    }

    fn add_step(&mut self, task: usize, resources_have_overtime: bool) {
        let problem = self.instance.problem();
        let plant = self.instance.plant();
        let facts = &problem.tasks[task];
        let frozen = plant.planned(facts.operation).filter(|planned| planned.frozen);
        let first = self.modes.len();
        for &(machine, duration) in plant.durations(facts.operation) {
            let is_searched = problem.choice_on(task, machine.0).is_some();
            let has_overtime = resources_have_overtime || !plant.machines[machine.index()].overtime.is_empty();
            let is_allowed =
                plant.fits(facts.operation, machine) && frozen.is_none_or(|planned| planned.machine == machine);
            if is_allowed && (is_searched || has_overtime) {
                let calendar = &problem.machines[machine.index()].calendar;
                self.modes.push(Mode {
                    machine: machine.0,
                    duration,
                    is_timed: is_searched
                        && self.has_calendar(machine.0)
                        && calendar.opens()
                        && !calendar.is_always_open(),
                });
                self.changeovers.add(machine, facts.family, self.free[machine.index()]);
            }
        }
        self.steps.push(Step {
            first_mode: first as u32,
            machine: self.modes[first].machine as u16,
            lag: plant.operations[facts.operation.index()].lag,
            lots: plant.lots(facts.operation),
            shortest: self.modes[first..].iter().map(|mode| mode.duration).min().unwrap_or(0),
            start: 0,
            end: 0,
            tail: 0,
            is_timed: self.modes[first..].iter().any(|mode| mode.is_timed),
        });
    }

    /// Never empty.
    #[inline]
    pub fn modes(&self, step: usize) -> &[Mode] {
        &self.modes[self.places(step)]
    }

    /// Where a step's modes are.
    #[inline]
    fn places(&self, step: usize) -> Range<usize> {
        let end = self.steps.get(step + 1).map_or(self.modes.len(), |next| next.first_mode as usize);
        self.steps[step].first_mode as usize..end
    }

    #[inline]
    pub fn calendar(&self, machine: u32) -> &Calendar {
        &self.problem().machines[machine as usize].calendar
    }

    /// When a mode's machine has had `ticks` open ticks from `time` on, or sooner.
    #[inline]
    pub fn finish(&self, mode: &Mode, time: Time, ticks: Time) -> Time {
        if mode.is_timed { self.calendar(mode.machine).finish(time, ticks) } else { time + ticks }
    }

    /// The latest start from which a mode's machine has had `ticks` open ticks by `time`, or a later one.
    #[inline]
    pub fn latest_start(&self, mode: &Mode, time: Time, ticks: Time) -> Time {
        if !mode.is_timed || ticks == 0 {
            return time - ticks;
        }
        let calendar = self.calendar(mode.machine);
        calendar.tick(calendar.open_before(time) - ticks)
    }

    /// Whether work may run on a machine beside other work that is not counted: it is unlimited, or has a frozen load.
    pub fn is_loose(&self, machine: u32) -> bool {
        self.is_loose[machine as usize]
    }

    /// A calendar forgets what is over when the machine's frozen work is, which work that joins a load starts before.
    fn has_calendar(&self, machine: u32) -> bool {
        !self.is_loose(machine) || self.batch(machine).is_none()
    }

    /// No time that matters to a bound is further from the origin.
    pub fn reach(&self) -> Time {
        let problem = self.problem();
        (2 * problem.horizon).max(problem.origin - self.instance.now())
    }

    /// The jobs that a step waits for.
    pub fn parts(&self, step: usize) -> &[JobId] {
        self.instance.plant().after(self.problem().tasks[step].operation)
    }

    /// The room that a machine has in a load, if it works in loads.
    pub fn batch(&self, machine: u32) -> Option<i64> {
        self.instance.plant().batch(MachineId(machine))
    }
}
