//! The facts of an instance, as the caller told them.

use alloc::vec::Vec;
use core::fmt;
use core::num::NonZeroU32;

use super::names::Names;
use super::{JobId, MachineId, OperationId, Shop, Time, TimeUnit, Transfer};
use crate::sort::Sort;
use crate::{Result, fallible};

/// Work that has begun, and keeps its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Fixed {
    /// The machine that it runs on.
    pub machine: MachineId,
    /// When it began.
    pub start: Time,
    /// When it ended or will end. Without one it works off its duration, pausing while the machine is closed.
    pub end: Option<Time>,
}

impl Fixed {
    /// Work on `machine` from `start`, to `end` if that is known.
    pub const fn new(machine: MachineId, start: Time, end: Option<Time>) -> Self {
        Self { machine, start, end }
    }
}

/// An index into one of the plant's [`Names`], plus one, so that an absent label takes no room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Label(NonZeroU32);

impl Label {
    pub fn new(index: u32) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index))
    }

    pub fn index(self) -> u32 {
        self.0.get() - 1
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct SetupFact {
    pub from: Label,
    pub to: Label,
    /// Its position among the machine's setups when it was told. The last one told stands.
    pub told: usize,
    pub duration: Time,
}

#[derive(Debug, Default)]
pub(crate) struct MachineFacts {
    /// `None` for a machine without shifts.
    pub period: Option<Time>,
    pub shifts: Vec<(Time, Time)>,
    pub downtime: Vec<(Time, Time)>,
    /// In an instance, sorted by families and without repeats.
    pub setups: Vec<SetupFact>,
    pub ready: Option<Time>,
    pub initial_family: Option<Label>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct JobFacts {
    pub release: Time,
    pub due: Option<Time>,
    pub weight: i64,
    pub agent: Option<Label>,
    pub family: Option<Label>,
    pub steps: u32,
    /// In an instance, where the job starts in [`Plant::routes`].
    pub route: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct OperationFacts {
    pub job: JobId,
    pub step: u32,
    /// Where its entries end in [`Plant::durations`]; they start where the previous operation's end.
    pub durations_end: u32,
    pub lag: Time,
    pub name: Option<Label>,
    pub family: Option<Label>,
    /// An index into [`Plant::fixed`].
    pub fixed: Option<Label>,
    pub pausable: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub shop: Option<Shop>,
    pub transfer: Transfer,
    pub now: Time,
    pub time_unit: Option<TimeUnit>,
    pub ticks_per_unit: i64,
    pub origin: Option<i64>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { shop: None, transfer: Transfer::Buffered, now: 0, time_unit: None, ticks_per_unit: 1, origin: None }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Plant {
    pub settings: Settings,
    pub machines: Vec<MachineFacts>,
    pub jobs: Vec<JobFacts>,
    /// In the order of adding, so the operations of different jobs may alternate.
    pub operations: Vec<OperationFacts>,
    pub durations: Vec<(MachineId, Time)>,
    pub fixed: Vec<Fixed>,
    /// In an instance, the operations job by job and step by step.
    pub routes: Vec<OperationId>,
    pub machine_names: Names,
    pub job_names: Names,
    pub operation_names: Names,
    pub families: Names,
    pub agents: Names,
}

impl Plant {
    pub fn try_clone(&self) -> Result<Self> {
        let mut machines = fallible::with_capacity(self.machines.len())?;
        for machine in &self.machines {
            machines.push(MachineFacts {
                shifts: fallible::copied(&machine.shifts)?,
                downtime: fallible::copied(&machine.downtime)?,
                setups: fallible::copied(&machine.setups)?,
                ..*machine
            });
        }
        Ok(Self {
            settings: self.settings,
            machines,
            jobs: fallible::copied(&self.jobs)?,
            operations: fallible::copied(&self.operations)?,
            durations: fallible::copied(&self.durations)?,
            fixed: fallible::copied(&self.fixed)?,
            routes: Vec::new(),
            machine_names: self.machine_names.try_clone()?,
            job_names: self.job_names.try_clone()?,
            operation_names: self.operation_names.try_clone()?,
            families: self.families.try_clone()?,
            agents: self.agents.try_clone()?,
        })
    }

    /// Brings the parts marked "in an instance" into their final order.
    pub fn index(&mut self) -> Result<()> {
        let mut route = 0;
        for job in &mut self.jobs {
            job.route = route;
            route += job.steps;
        }
        self.routes = fallible::filled(self.operations.len(), OperationId(0))?;
        for (index, operation) in self.operations.iter().enumerate() {
            self.routes[(self.jobs[operation.job.index()].route + operation.step) as usize] = OperationId::new(index);
        }
        for machine in &mut self.machines {
            machine.setups.sort_on(|setup| (setup.from, setup.to, usize::MAX - setup.told));
            machine.setups.dedup_by_key(|setup| (setup.from, setup.to));
            machine.setups.iter_mut().for_each(|setup| setup.told = 0);
        }
        Ok(())
    }

    pub fn route(&self, job: JobId) -> &[OperationId] {
        let job = &self.jobs[job.index()];
        &self.routes[job.route as usize..][..job.steps as usize]
    }

    pub fn durations(&self, operation: OperationId) -> &[(MachineId, Time)] {
        let start = operation.index().checked_sub(1).map_or(0, |previous| self.operations[previous].durations_end);
        &self.durations[start as usize..self.operations[operation.index()].durations_end as usize]
    }

    pub fn duration_on(&self, operation: OperationId, machine: MachineId) -> Option<Time> {
        self.durations(operation).iter().find(|entry| entry.0 == machine).map(|entry| entry.1)
    }

    pub fn fixed(&self, operation: OperationId) -> Option<Fixed> {
        self.operations[operation.index()].fixed.map(|label| self.fixed[label.index() as usize])
    }

    /// The operation's own family, or else its job's.
    pub fn family(&self, operation: OperationId) -> Option<Label> {
        let operation = &self.operations[operation.index()];
        operation.family.or(self.jobs[operation.job.index()].family)
    }

    pub fn machine_place(&self, machine: MachineId) -> Place<'_> {
        Place::Machine(self.machine_names.get(machine.0))
    }

    pub fn job_place(&self, job: JobId) -> Place<'_> {
        Place::Job(self.job_names.get(job.0))
    }

    pub fn operation_place(&self, operation: OperationId) -> Place<'_> {
        let operation = &self.operations[operation.index()];
        Place::Step(self.job_names.get(operation.job.0), operation.step)
    }
}

/// How a message names a part of the plant.
#[derive(Clone, Copy)]
pub(crate) enum Place<'a> {
    Machine(&'a str),
    Job(&'a str),
    /// A job and a step from 0, shown from 1.
    Step(&'a str, u32),
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Machine(name) => write!(formatter, "machine {name}"),
            Self::Job(name) => write!(formatter, "job {name}"),
            Self::Step(name, step) => write!(formatter, "job {name}, step {}", step + 1),
        }
    }
}
