//! A schedule that has passed the checker, and its values.

use alloc::vec::Vec;

use super::breaches::BreachFacts;
use super::{BreachKind, Loads};
use crate::error::{ensure, error};
use crate::model::objective::Outcome;
use crate::model::{Instance, Job, JobId, Machine, Measure, Objective, Operation, OperationId, Placement, Time};
use crate::suggest::Suggestion;
use crate::{Result, fallible};

/// A machine's changeover before an operation: where the plan puts it, or else as late as it can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Setup {
    /// The open ticks that it takes.
    pub ticks: Time,
    /// When it begins.
    pub start: Time,
    /// When it then ends, pauses included.
    pub end: Time,
}

/// A schedule that breaks no rule of its instance, from [`Instance::check`] or [`Plan::check`](crate::Plan::check).
#[derive(Clone, Debug)]
pub struct CheckedSchedule {
    pub(super) instance: Instance,
    /// By operation.
    pub(super) placements: Vec<Placement>,
    pub(super) setups: Vec<Option<Setup>>,
    /// All operations machine by machine: fixed work and then free work, each in the order it runs.
    pub(in crate::model) queues: Vec<OperationId>,
    pub(in crate::model) loads: Loads,
    /// Job by job.
    pub(super) breaches: Vec<BreachFacts>,
}

impl CheckedSchedule {
    /// Where and when an operation runs.
    pub fn placement(&self, operation: OperationId) -> Option<Placement> {
        self.placements.get(operation.index()).copied()
    }

    /// The setup before an operation; `None` if it needs none, as fixed work never does.
    pub fn setup(&self, operation: OperationId) -> Option<Setup> {
        *self.setups.get(operation.index())?
    }

    /// When a job's last operation ends.
    pub fn completion(&self, job: JobId) -> Option<Time> {
        Some(self.placement(self.instance.job(job)?.operations().next_back()?.id())?.end)
    }

    /// Each free operation that ends after its deadline, with the ticks by which it does, job by job.
    pub fn missed_deadlines(&self) -> impl Iterator<Item = (OperationId, Time)> + Clone {
        let missed = self.breaches.iter().filter(|breach| breach.kind == BreachKind::Deadline);
        missed.map(|breach| (breach.operation, breach.amount))
    }

    /// The sum of the amounts of its [`breaches`](Self::breaches).
    pub fn overrun(&self) -> Time {
        self.breaches.iter().map(|breach| breach.amount).fold(0, Time::saturating_add)
    }

    /// The schedule's value of an objective. An agent that has no job is refused, and so is a value past 64 bits.
    pub fn value(&self, objective: &Objective) -> Result<i64> {
        let (measure, agent) = (objective.measure(), objective.agent());
        let jobs = self.instance.jobs().filter(|job| agent.is_none() || job.agent() == agent);
        let hint = Suggestion(agent.unwrap_or_default(), self.instance.plant().agents.iter());
        let known = jobs.clone().next().is_some();
        ensure!(known, InvalidConfig, "objective {objective}: no job has the agent \"{}\"{hint}", hint.0);

        let machines = if measure == Measure::MaxWorkload { self.instance.machines().len() } else { 0 };
        let mut workloads = fallible::filled(machines, 0)?;
        for (machine, ticks) in jobs.clone().filter(|_| machines > 0).flat_map(|job| self.work(job)) {
            workloads[machine.id().index()] += ticks;
        }
        let counts = |operation: Operation<'_>| agent.is_none() || operation.job().agent() == agent;
        let is_moved = if self.instance.plant().has_planned() {
            self.moved(&|operation| operation.planned().filter(|_| counts(operation)))?
        } else {
            Vec::new()
        };
        let value = (measure.definition().formula)(&mut jobs.map(|job| self.outcome(job, &workloads, &is_moved)));
        i64::try_from(value).map_err(|_| error!(TooLarge, "objective {objective}: its value is past the limit of 2^63"))
    }

    /// The machine of each of a job's free operations, with the ticks of its setup and its work. A load's work falls on
    /// its first member.
    fn work<'a>(&'a self, job: Job<'a>) -> impl Iterator<Item = (Machine<'a>, i128)> {
        job.operations().filter(|step| step.fixed().is_none()).filter_map(|step| {
            let machine = self.placement(step.id())?.machine;
            let duration = step.durations().iter().find(|entry| entry.0 == machine)?.1;
            let duration = if self.loads.follows_in_load(step.id()) {
                0
            } else {
                self.loads.length(step.id()).unwrap_or(duration)
            };
            let setup = self.setup(step.id()).map_or(0, |setup| setup.ticks);
            Some((self.instance.machine(machine)?, i128::from(setup + duration)))
        })
    }

    fn outcome(&self, job: Job<'_>, workloads: &[i128], is_moved: &[bool]) -> Outcome {
        let workloads = self.work(job).filter_map(|(machine, _)| workloads.get(machine.id().index()).copied());
        let completion = self.completion(job.id()).unwrap_or_default();
        let setups = job.operations().filter_map(|step| self.setup(step.id()));
        Outcome {
            completion: completion.into(),
            flow: (completion - job.release()).into(),
            lateness: job.due().map_or(0, |due| completion - due).into(),
            weight: job.weight().into(),
            setups: setups.map(|setup| i128::from(setup.ticks)).sum(),
            cost: self.work(job).map(|(machine, ticks)| i128::from(machine.rate()) * ticks).sum(),
            workload: workloads.max().unwrap_or(0),
            moves: job.operations().filter(|step| is_moved.get(step.id().index()) == Some(&true)).count() as i128,
        }
    }
}
