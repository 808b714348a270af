//! The rules of plants that are not machine shops, each in a file of its own. The [`Ledger`](super::Ledger) applies them.
//!
//! An unlimited machine needs none: the ledger leaves its state as it was.

mod forbidden;
mod loads;
mod lots;
mod waits;

use alloc::vec::Vec;

use super::settled::Settled;
use super::{Allocation, Features, Problem, Setups};
use crate::model::plant::Plant;
use crate::model::setups::FamilyNumbers;
use crate::model::{MachineId, Time};
use crate::{Result, fallible};
pub(crate) use loads::{Joined, Load, Loads};
pub(super) use lots::first_done;
pub(crate) use lots::one_lot;

#[derive(Clone, Copy, Debug)]
struct StepRules {
    size: i64,
    lots: i64,
    max_wait: Option<Time>,
}

#[derive(Debug)]
struct MachineRules {
    is_unlimited: bool,
    batch: Option<i64>,
    /// A changeover that is forbidden takes 1 here.
    forbidden: Setups,
    /// The load of its last frozen work.
    load: Option<Load>,
}

#[derive(Debug)]
pub(crate) struct Processes {
    /// By task.
    steps: Vec<StepRules>,
    machines: Vec<MachineRules>,
    /// By job, what its fixed and frozen work hands to its first task.
    pub(super) handovers: Vec<Handover>,
}

/// How one step of a job passes its pieces to the next. The lag is in the times.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Handover {
    /// When the first lot is there, and when the last.
    pub first_lot: Time,
    pub last_lot: Time,
    pub lots: i64,
    /// The end of the longest wait, or `Time::MAX`.
    pub latest_start: Time,
}

impl Handover {
    /// What a job's first step gets.
    pub const NONE: Self = Self { first_lot: Time::MIN, last_lot: Time::MIN, lots: 1, latest_start: Time::MAX };

    /// Of a step that has its first lot done, and ends, at these times.
    #[inline]
    fn new(first_lot: Time, end: Time, lag: Time, rules: StepRules) -> Self {
        let latest_start = rules.max_wait.map_or(Time::MAX, |wait| end + lag + wait);
        Self { first_lot: first_lot + lag, last_lot: end + lag, lots: rules.lots, latest_start }
    }

    /// Of `choice`, when it is `placed` so.
    #[inline]
    pub(super) fn after(problem: &Problem, processes: &Processes, choice: usize, placed: &Allocation) -> Self {
        let facts = problem.choices[choice];
        let rules = processes.steps[facts.task as usize];
        let (start, end) = placed.work.span;
        let first_lot = match rules.lots {
            1 => end,
            lots => lots::first_done(&placed.hours(problem, choice), (start, end), facts.duration, lots),
        };
        Self::new(first_lot, end, problem.tasks[facts.task as usize].lag, rules)
    }
}

impl Processes {
    /// `None` if no rule bears on the free work. `settled` has each of the plant's jobs' last fixed or frozen step.
    pub(super) fn new(
        problem: &mut Problem,
        plant: &Plant,
        families: &FamilyNumbers,
        settled: &[Option<Settled>],
    ) -> Result<Option<Self>> {
        if !plant.has_processes() {
            return Ok(None);
        }
        let rules = |operation| StepRules {
            size: plant.size(operation),
            lots: plant.lots(operation),
            max_wait: plant.max_wait(operation),
        };
        let handovers = problem.jobs.iter().map(|job| {
            settled[job.id.index()].map_or(Handover::NONE, |Settled { placement, first_lot }| {
                let lag = plant.operations[placement.operation.index()].lag;
                Handover::new(first_lot, placement.end, lag - problem.origin, rules(placement.operation))
            })
        });
        let mut machines = fallible::with_capacity(plant.machines.len())?;
        for machine in (0..plant.machines.len()).map(MachineId::new) {
            machines.push(MachineRules {
                is_unlimited: plant.is_unlimited(machine),
                batch: plant.batch(machine),
                forbidden: forbidden::table(plant.forbidden(machine), families)?,
                load: problem
                    .frozen()
                    .and_then(|frozen| frozen.load_on(machine))
                    .map(|load| load.rebased(problem.origin)),
            });
        }
        let steps = fallible::collect(problem.tasks.iter().map(|task| rules(task.operation)))?;
        let processes = Self { steps, machines, handovers: fallible::collect(handovers)? };
        processes.add_features(problem);
        Ok(problem.features.has(Features::PROCESSES).then_some(processes))
    }

    fn add_features(&self, problem: &mut Problem) {
        let features = &mut problem.features;
        for step in &self.steps {
            features.add(Features::LOTS, step.lots > 1);
            features.add(Features::WAITS, step.max_wait.is_some());
        }
        for handover in &self.handovers {
            features.add(Features::LOTS, handover.lots > 1);
            features.add(Features::WAITS, handover.latest_start < Time::MAX);
        }
        for machine in problem.choices.iter().map(|choice| &self.machines[choice.machine as usize]) {
            features.add(Features::UNLIMITED, machine.is_unlimited);
            features.add(Features::LOADS, machine.batch.is_some());
            features.add(Features::FORBIDDEN, !machine.forbidden.is_none());
        }
    }

    #[inline]
    pub fn size(&self, task: usize) -> i64 {
        self.steps[task].size
    }

    /// The lots in which a task hands its pieces on.
    #[inline]
    pub fn lots(&self, task: usize) -> i64 {
        self.steps[task].lots
    }

    /// The longest wait after a task.
    #[inline]
    pub fn max_wait(&self, task: usize) -> Option<Time> {
        self.steps[task].max_wait
    }

    /// What a job's fixed and frozen work hands to its first task.
    #[inline]
    pub fn first_handover(&self, job: usize) -> &Handover {
        &self.handovers[job]
    }

    #[inline]
    pub fn is_unlimited(&self, machine: usize) -> bool {
        self.machines[machine].is_unlimited
    }

    /// The size of a machine's loads.
    #[inline]
    pub fn batch(&self, machine: usize) -> Option<i64> {
        self.machines[machine].batch
    }

    /// Whether a machine is always open and does one task after another, whatever their families.
    #[inline]
    pub fn is_plain(&self, problem: &Problem, machine: usize) -> bool {
        let station = &problem.machines[machine];
        let minds_families = !station.setups.is_none() || !self.machines[machine].forbidden.is_none();
        station.calendar.is_always_open() && !minds_families && !self.is_shared(machine)
    }

    /// Whether a machine can run several tasks at once.
    #[inline]
    pub fn is_shared(&self, machine: usize) -> bool {
        self.is_unlimited(machine) || self.batch(machine).is_some()
    }
}
