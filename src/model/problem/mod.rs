//! What a search sees: the work that is still free to be planned.
//!
//! Fixed and frozen operations and `now` are reduced to a ready time and a family for each machine, a ready time
//! and the remaining steps for each job, and in a flow shop an order among the begun jobs. Finished
//! jobs are left out, so jobs, tasks and choices have their own dense indexes. Machines keep theirs.
//! Times count from [`Problem::origin`], which makes a search the same wherever the clock stands.

mod begun;
mod digraph;
mod features;
mod frozen;
mod further;
mod ledger;
mod machine_orders;
mod no_wait;
mod placement;
mod precedent;
mod processes;
mod reduce;
mod resources;
mod routes;
mod settled;
mod staffing;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use super::calendar::{Calendar, Joint, Patience};
use super::gated::OldPlans;
pub(crate) use super::setups::{Family, NO_FAMILY, Setups};
use super::{JobId, MachineId, OperationId, Placement, Shop, Time, Transfer};
pub(crate) use begun::BegunOrder;
pub(crate) use digraph::Digraph;
pub(crate) use features::Features;
pub(crate) use frozen::{Frozen, FrozenWork};
pub(crate) use further::{FurtherRules, HAS_FURTHER_RULES};
pub(crate) use ledger::{
    Allocation, Booking, Joining, Ledger, NO_HOLD, Phase, Profile, Request, Wish, WishLayout, Wishes,
};
pub(crate) use placement::{MachineState, Slot, family_after};
pub(crate) use precedent::{Past, Precedent};
pub(crate) use processes::{Processes, one_lot};
pub(crate) use resources::{Demand, Resources};

/// A job with at least one free operation.
#[derive(Clone, Debug)]
pub(crate) struct OpenJob {
    pub id: JobId,
    /// The earliest start of its first task; never negative.
    pub ready: Time,
    /// Its due date, for rules of thumb. Objectives are scored by `Criteria`.
    pub due: Option<Time>,
    /// The machine and lag of its last fixed operation: under blocking it still holds that machine.
    pub held_machine: Option<u32>,
    pub held_lag: Time,
    tasks: Range<u32>,
}

impl OpenJob {
    /// Its tasks, in the order they are done.
    #[inline]
    pub fn tasks(&self) -> Range<usize> {
        self.tasks.start as usize..self.tasks.end as usize
    }
}

/// A free operation.
#[derive(Clone, Debug)]
pub(crate) struct Task {
    pub operation: OperationId,
    pub job: u32,
    /// 0 for a job's last task.
    pub lag: Time,
    pub family: Family,
    pub pausable: bool,
    choices: Range<u32>,
}

impl Task {
    /// The ways to do it, by rising machine index; never empty.
    #[inline]
    pub fn choices(&self) -> Range<usize> {
        self.choices.start as usize..self.choices.end as usize
    }
}

/// A task on one machine that can really do it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    pub task: u32,
    pub machine: u32,
    pub duration: Time,
}

/// A machine, as free work finds it.
#[derive(Debug)]
pub(crate) struct Station {
    /// Its `free` is negative where a setup can be done before any job is ready.
    pub initial: MachineState,
    /// Its place along the line, from 0, in a flow or hybrid flow shop. 0 in other shops.
    pub stage: u32,
    /// Whether any task can run on it.
    pub is_used: bool,
    pub calendar: Calendar,
    /// About how many ticks pass for each open one while there is work.
    pub elapsed_per_tick: f32,
    pub setups: Setups,
}

/// The plan that was handed out.
#[derive(Debug)]
struct OldPlan {
    precedent: Precedent,
    frozen: Option<Frozen>,
}

#[derive(Debug)]
pub(crate) struct Problem {
    pub shop: Shop,
    pub transfer: Transfer,
    /// The plant's time at the search's time 0. No task starts earlier.
    pub origin: Time,
    /// No schedule without needless idle time ends later.
    pub horizon: Time,
    pub jobs: Vec<OpenJob>,
    pub tasks: Vec<Task>,
    pub choices: Vec<Choice>,
    pub machines: Vec<Station>,
    /// One more than the greatest [`Station::stage`].
    pub stages: usize,
    /// The fixed operations in the order they run, in the plant's time.
    pub fixed: Vec<Placement>,
    /// Each finished job with its completion, in the plant's time.
    pub finished: Vec<(JobId, Time)>,
    /// What fixed work settles of a flow shop's job order. Empty in other shops.
    pub begun: BegunOrder,
    pub features: Features,
    further: Option<Box<FurtherRules>>,
    old_plan: OldPlans<Option<Box<OldPlan>>>,
    /// How many families the operations have.
    pub families: usize,
    /// The mean of the tasks' shortest durations, and at least 1: the scale of the problem's times.
    pub mean_duration: f64,
    /// The mean of the setups that take time, and at least 1.
    pub mean_setup: f64,
}

impl Problem {
    /// The jobs `0..sequenced_jobs()` are those whose order is open. The rest are begun jobs of a
    /// flow shop that must run ahead of all these, in the order of their indexes.
    #[inline]
    pub fn sequenced_jobs(&self) -> usize {
        self.jobs.len() - self.begun.pinned
    }

    /// `None` unless the problem has some of [`Features::FURTHER`].
    #[inline]
    pub fn further(&self) -> Option<&FurtherRules> {
        self.further.as_deref().filter(|_| HAS_FURTHER_RULES)
    }

    /// `None` unless the problem has [`Features::RESOURCES`].
    #[inline]
    pub fn resources(&self) -> Option<&Resources> {
        self.further()?.resources.as_ref().filter(|_| cfg!(feature = "resources"))
    }

    /// `None` unless the problem has some of [`Features::PROCESSES`].
    #[inline]
    pub fn processes(&self) -> Option<&Processes> {
        self.further()?.processes.as_ref().filter(|_| cfg!(feature = "processes"))
    }

    /// Whether a task's [`Slot`] does not tell all of its place, so that it takes an [`Allocation`].
    #[inline]
    pub fn is_allocated(&self) -> bool {
        self.resources().is_some() || self.processes().is_some()
    }

    /// Where the tasks stood, if the instance has `planned` work.
    #[inline]
    pub fn planned(&self) -> Option<&Precedent> {
        Some(&self.old_plan.get()?.as_ref()?.precedent)
    }

    /// `None` unless there is frozen work that is not among the tasks.
    pub fn frozen(&self) -> Option<&Frozen> {
        self.old_plan.get()?.as_ref()?.frozen.as_ref()
    }

    pub fn frozen_work(&self) -> &[FrozenWork] {
        self.frozen().map_or(&[], |frozen| &frozen.work)
    }

    /// The further rules, if the problem has [`Features::ASSEMBLIES`].
    #[inline]
    pub fn assemblies(&self) -> Option<&FurtherRules> {
        self.further().filter(|_| cfg!(feature = "assemblies") && self.features.has(Features::ASSEMBLIES))
    }

    /// A task's own earliest start, or `Time::MIN`.
    #[inline]
    pub fn release(&self, task: usize) -> Time {
        self.further().map_or(Time::MIN, |further| further.releases[task])
    }

    /// The tasks that must be placed just before `task`: its job's previous one, and the last of each of its parts.
    #[inline]
    pub fn predecessors(&self, task: usize) -> impl Iterator<Item = usize> {
        let parts = self.assemblies().map_or(&[][..], |further| further.parts(task));
        let previous = (task > self.job_of(task).tasks().start).then(|| task - 1);
        previous.into_iter().chain(parts.iter().map(|&part| self.jobs[part as usize].tasks().end - 1))
    }

    /// The tasks that `task` is one of the [`predecessors`](Self::predecessors) of.
    #[inline]
    pub fn successors(&self, task: usize) -> impl Iterator<Item = usize> {
        let is_last = self.is_last(task);
        let uses = self.assemblies().filter(|_| is_last).map(|further| further.uses(self.tasks[task].job as usize));
        (!is_last).then_some(task + 1).into_iter().chain(uses.unwrap_or_default().iter().map(|&task| task as usize))
    }

    /// The least time between the end of `task` and the start of any of its [`successors`](Self::successors).
    #[inline]
    pub fn lag_after(&self, task: usize) -> Time {
        let further = self.assemblies().filter(|_| self.is_last(task));
        further.map_or(self.tasks[task].lag, |further| further.handovers[self.tasks[task].job as usize])
    }

    /// What must come before what in an order of the jobs: edges lead to the earlier. It has no nodes if any will do.
    #[inline]
    pub fn earlier_jobs(&self) -> &Digraph {
        self.assemblies().map_or(&self.begun.earlier, |further| &further.parts_of_jobs)
    }

    /// The job that a task is part of.
    #[inline]
    pub fn job_of(&self, task: usize) -> &OpenJob {
        &self.jobs[self.tasks[task].job as usize]
    }

    #[inline]
    pub fn is_last(&self, task: usize) -> bool {
        task + 1 == self.job_of(task).tasks().end
    }

    /// The calendar of a choice's machine.
    #[inline]
    pub fn calendar(&self, choice: usize) -> &Calendar {
        &self.machines[self.choices[choice].machine as usize].calendar
    }

    /// The shortest duration of a task.
    pub fn shortest(&self, task: usize) -> Time {
        self.choices[self.tasks[task].choices()].iter().map(|choice| choice.duration).min().unwrap_or(0)
    }

    /// The sum of a job's shortest durations and its lags.
    pub fn work(&self, job: usize) -> Time {
        self.jobs[job].tasks().map(|task| self.shortest(task) + self.tasks[task].lag).sum()
    }

    /// The choice that does `task` on `machine`.
    pub fn choice_on(&self, task: usize, machine: u32) -> Option<usize> {
        let choices = self.tasks[task].choices();
        let found = self.choices[choices.clone()].binary_search_by_key(&machine, |choice| choice.machine);
        found.ok().map(|offset| choices.start + offset)
    }

    /// A placed choice in the plant's ids and time.
    pub fn placement(&self, choice: usize, (start, end): (Time, Time)) -> Placement {
        let Choice { task, machine, .. } = self.choices[choice];
        let operation = self.tasks[task as usize].operation;
        Placement::new(operation, MachineId(machine), start + self.origin, end + self.origin)
    }
}
