//! The plant without contention: what each job can do alone, which no schedule beats.
//!
//! It holds for every schedule that the checker accepts, which may use what the search passes over, such as a machine
//! that is open only in overtime. So the rules are read from the instance, and the [`Problem`] lends only its
//! numbering, its calendars and its tables of setups. Times count from the problem's origin.

mod changeovers;
mod heads;

use alloc::vec::Vec;
use core::ops::Range;

use super::meter::Meter;
use crate::Result;
use crate::memory::Memory;
use crate::model::problem::{Calendar, Family, Features};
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
]);

/// Ends a list of indexes.
pub(super) const NONE: u32 = u32::MAX;

/// A free operation. It has the index of its task.
#[derive(Clone, Debug)]
pub(super) struct Step {
    modes: Range<u32>,
    pub lag: Time,
    /// 1 on a job's last step.
    pub lots: i64,
    pub shortest: Time,
    /// No schedule starts it, or ends it, sooner.
    pub start: Time,
    pub end: Time,
}

/// A step on one machine.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mode {
    pub machine: u32,
    pub family: Family,
    pub duration: Time,
    /// The earliest time at which the machine is free and set up for it.
    pub ready: Time,
    /// The shortest setup with which the machine can change to its family.
    pub entry: Time,
    /// Whether the machine closes at times, and its calendar can be asked about this much work.
    pub is_timed: bool,
    /// The mode before it on the same machine.
    previous: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Route {
    /// The job's index among the open ones, or [`NONE`].
    pub open: u32,
    /// No schedule completes it sooner.
    pub completion: Time,
    last_fixed: Option<Placement>,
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
    changeovers: Changeovers,
}

/// The work in one of so many lots.
pub(super) fn lot(duration: Time, lots: i64) -> Time {
    (duration + lots - 1) / lots
}

impl Relaxation {
    /// Only takes the memory; [`build`](Self::build) does the work.
    pub fn new(instance: &Instance, memory: &mut Memory) -> Result<Self> {
        let problem = instance.problem();
        let modes = problem.tasks.iter().map(|task| instance.plant().durations(task.operation).len()).sum();
        let mut order = memory.generated(problem.jobs.len(), |job| job as u32);
        if problem.assemblies().is_some() && !memory.is_measuring() {
            order.copy_from_slice(&problem.earlier_jobs().topological_order()?);
            order.reverse();
        }
        let unknown = Route { open: NONE, completion: instance.now() - problem.origin, last_fixed: None };
        Ok(Self {
            instance: instance.clone(),
            steps: memory.empty(problem.tasks.len()),
            modes: memory.empty(modes),
            routes: memory.filled(instance.jobs().len(), unknown),
            order,
            free: memory.empty(problem.machines.len()),
            changeovers: Changeovers::new(problem, memory),
        })
    }

    pub fn problem(&self) -> &Problem {
        self.instance.problem()
    }

    /// If not, there are no steps, and open jobs are only known not to end before now.
    pub fn is_understood(&self) -> bool {
        let problem = self.problem();
        let is_whole = problem.tasks.len() + problem.fixed.len() == self.instance.operations().len();
        is_whole && problem.features.within(UNDERSTOOD)
    }

    pub async fn build(&mut self, meter: &mut Meter<'_>) {
        self.read_fixed_work();
        meter.spend(self.routes.len() + self.problem().fixed.len()).await;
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

    fn read_fixed_work(&mut self) {
        let instance = &self.instance;
        let problem = instance.problem();
        let ready = instance.machines().map(|machine| machine.ready().unwrap_or(Time::MIN).max(instance.now()));
        self.free.extend(ready.map(|ready| ready - problem.origin));
        let step = |placement: Placement| instance.operation(placement.operation).map(Operation::step);
        for &placement in &problem.fixed {
            let Some(operation) = instance.operation(placement.operation) else { continue };
            if !instance.plant().is_unlimited(placement.machine) {
                let free = &mut self.free[placement.machine.index()];
                *free = (placement.end - problem.origin).max(*free);
            }
            let last = &mut self.routes[operation.job().id().index()].last_fixed;
            if last.and_then(step) < step(placement) {
                *last = Some(placement);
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
                    family: facts.family,
                    duration,
                    ready: self.free[machine.index()],
                    entry: 0,
                    is_timed: is_searched && calendar.opens() && !calendar.is_always_open(),
                    previous: self.changeovers.list(machine, self.modes.len()),
                });
            }
        }
        self.steps.push(Step {
            modes: first as u32..self.modes.len() as u32,
            lag: plant.operations[facts.operation.index()].lag,
            lots: plant.lots(facts.operation),
            shortest: self.modes[first..].iter().map(|mode| mode.duration).min().unwrap_or(0),
            start: 0,
            end: 0,
        });
    }

    /// Never empty.
    #[inline]
    pub fn modes(&self, step: usize) -> &[Mode] {
        let modes = &self.steps[step].modes;
        &self.modes[modes.start as usize..modes.end as usize]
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

    /// The jobs that a step waits for.
    pub fn parts(&self, step: usize) -> &[JobId] {
        self.instance.plant().after(self.problem().tasks[step].operation)
    }

    /// The room that a machine has in a load, if it works in loads.
    pub fn batch(&self, machine: u32) -> Option<i64> {
        self.instance.plant().batch(MachineId(machine))
    }
}
