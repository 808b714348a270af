//! The facts of an instance, as the caller told them.

use alloc::vec::Vec;
use core::num::NonZeroU32;

use super::gated::{OldPlans, Processes};
use super::names::Names;
use super::planned::PlannedFacts;
use super::processes::{MachineProcess, StepProcess};
use super::{JobId, MachineId, OperationId, ResourceId, Shop, Time, TimeUnit, Transfer};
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
    pub overtime: Vec<(Time, Time)>,
    pub downtime: Vec<(Time, Time)>,
    /// In an instance, sorted by families and without repeats.
    pub setups: Vec<SetupFact>,
    pub ready: Option<Time>,
    pub initial_family: Option<Label>,
    /// `None` for the default of 1.
    pub rate: Option<i64>,
    pub needs: Vec<NeedFact>,
    pub setup_needs: Vec<NeedFact>,
    pub process: Processes<MachineProcess>,
}

impl MachineFacts {
    fn try_clone(&self) -> Result<Self> {
        Ok(Self {
            shifts: fallible::copied(&self.shifts)?,
            overtime: fallible::copied(&self.overtime)?,
            downtime: fallible::copied(&self.downtime)?,
            setups: fallible::copied(&self.setups)?,
            needs: fallible::copied(&self.needs)?,
            setup_needs: fallible::copied(&self.setup_needs)?,
            process: self.process.try_map(MachineProcess::try_clone)?,
            ..*self
        })
    }
}

#[derive(Debug)]
pub(crate) struct ResourceFacts {
    pub capacity: i64,
    /// Its shifts, overtime and downtime, told as a machine's are.
    pub calendar: MachineFacts,
}

/// An amount of one of `count` resources, which start at `first` in [`Plant::candidates`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct NeedFact {
    pub amount: i64,
    pub first: u32,
    pub count: u32,
}

/// What few operations have. It is kept apart, so that the others take no room for it.
#[derive(Debug, Default)]
pub(crate) struct Terms {
    pub release: Option<Time>,
    pub deadline: Option<Time>,
    /// In an instance, without repeats.
    pub after: Vec<JobId>,
    pub needs: Vec<NeedFact>,
    /// What it holds as fixed work.
    pub held: Vec<ResourceId>,
    /// Its id, among [`Plant::operation_names`].
    pub external_id: Option<Label>,
    pub process: Processes<StepProcess>,
    pub planned: OldPlans<PlannedFacts>,
}

impl Terms {
    fn try_clone(&self) -> Result<Self> {
        Ok(Self {
            after: fallible::copied(&self.after)?,
            needs: fallible::copied(&self.needs)?,
            held: fallible::copied(&self.held)?,
            planned: self.planned.try_map(PlannedFacts::try_clone)?,
            ..*self
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct JobFacts {
    pub release: Time,
    pub due: Option<Time>,
    /// [`Time::MAX`] for none, which takes half the room of an option.
    pub latest_end: Time,
    pub weight: i64,
    pub agent: Option<Label>,
    pub family: Option<Label>,
    pub steps: u32,
    /// In an instance, where the job starts in [`Plant::routes`].
    pub route: u32,
}

impl JobFacts {
    pub fn deadline(&self) -> Option<Time> {
        Some(self.latest_end).filter(|&end| end != Time::MAX)
    }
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
    /// An index into [`Plant::terms`].
    pub terms: Option<Label>,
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
    pub terms: Vec<Terms>,
    pub resources: Vec<ResourceFacts>,
    /// The resources of all needs, end to end.
    pub candidates: Vec<ResourceId>,
    /// The names in all `after` lists together.
    pub links: usize,
    /// In an instance, the most needs that an operation has on any of its machines.
    pub most_needs: usize,
    /// In an instance, the most setup needs of a machine that some operation can use.
    pub most_setup_needs: usize,
    /// In an instance, whether any rule of processes has an effect.
    pub uses_processes: Processes<bool>,
    /// In an instance, whether any free operation is planned.
    pub uses_planned: OldPlans<bool>,
    /// In an instance, the operations job by job and step by step.
    pub routes: Vec<OperationId>,
    pub machine_names: Names,
    pub resource_names: Names,
    pub job_names: Names,
    pub operation_names: Names,
    pub families: Names,
    pub agents: Names,
}

impl Plant {
    pub fn try_clone(&self) -> Result<Self> {
        Ok(Self {
            settings: self.settings,
            machines: fallible::try_map(&self.machines, MachineFacts::try_clone)?,
            jobs: fallible::copied(&self.jobs)?,
            operations: fallible::copied(&self.operations)?,
            durations: fallible::copied(&self.durations)?,
            fixed: fallible::copied(&self.fixed)?,
            terms: fallible::try_map(&self.terms, Terms::try_clone)?,
            resources: fallible::try_map(&self.resources, |resource| {
                Ok(ResourceFacts { calendar: resource.calendar.try_clone()?, ..*resource })
            })?,
            candidates: fallible::copied(&self.candidates)?,
            links: self.links,
            most_needs: 0,
            most_setup_needs: 0,
            uses_processes: Processes::default(),
            uses_planned: OldPlans::default(),
            routes: Vec::new(),
            resource_names: self.resource_names.try_clone()?,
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

    /// The step before an operation in its job.
    pub fn step_before(&self, operation: OperationId) -> Option<OperationId> {
        let facts = &self.operations[operation.index()];
        Some(self.route(facts.job)[facts.step.checked_sub(1)? as usize])
    }

    /// The step after an operation in its job.
    pub fn step_after(&self, operation: OperationId) -> Option<OperationId> {
        let facts = &self.operations[operation.index()];
        self.route(facts.job).get(facts.step as usize + 1).copied()
    }

    pub fn external_id(&self, operation: OperationId) -> Option<&str> {
        Some(self.operation_names.get(self.terms(operation)?.external_id?.index()))
    }

    pub fn durations(&self, operation: OperationId) -> &[(MachineId, Time)] {
        let start = operation.index().checked_sub(1).map_or(0, |previous| self.operations[previous].durations_end);
        &self.durations[start as usize..self.operations[operation.index()].durations_end as usize]
    }

    pub fn duration_on(&self, operation: OperationId, machine: MachineId) -> Option<Time> {
        self.durations(operation).iter().find(|entry| entry.0 == machine).map(|entry| entry.1)
    }

    /// Lets one more machine do an operation.
    pub fn add_duration(&mut self, operation: OperationId, machine: MachineId, duration: Time) -> Result<()> {
        self.durations.try_reserve(1)?;
        self.durations.insert(self.operations[operation.index()].durations_end as usize, (machine, duration));
        self.operations[operation.index()..].iter_mut().for_each(|facts| facts.durations_end += 1);
        Ok(())
    }

    pub fn fixed(&self, operation: OperationId) -> Option<Fixed> {
        self.operations[operation.index()].fixed.map(|label| self.fixed[label.index() as usize])
    }

    /// Makes fixed work free again.
    pub fn unfix(&mut self, operation: OperationId) {
        let facts = &mut self.operations[operation.index()];
        facts.fixed = None;
        if let Some(label) = facts.terms {
            self.terms[label.index() as usize].held.clear();
        }
    }

    pub fn terms(&self, operation: OperationId) -> Option<&Terms> {
        self.operations[operation.index()].terms.map(|label| &self.terms[label.index() as usize])
    }

    /// An operation's terms, which are made if it has none yet.
    pub fn terms_mut(&mut self, operation: OperationId) -> Result<&mut Terms> {
        let label = &mut self.operations[operation.index()].terms;
        let index = label.map_or(self.terms.len(), |label| label.index() as usize);
        if index == self.terms.len() {
            fallible::push(&mut self.terms, Terms::default())?;
            *label = Some(Label::new(index as u32));
        }
        Ok(&mut self.terms[index])
    }

    /// The jobs that an operation waits for.
    pub fn after(&self, operation: OperationId) -> &[JobId] {
        self.terms(operation).filter(|_| cfg!(feature = "assemblies")).map_or(&[], |terms| &terms.after)
    }

    pub fn own_needs(&self, operation: OperationId) -> &[NeedFact] {
        self.terms(operation).map_or(&[], |terms| &terms.needs)
    }

    /// The resources that can serve a need.
    pub fn candidates(&self, need: &NeedFact) -> &[ResourceId] {
        &self.candidates[need.first as usize..][..need.count as usize]
    }

    /// What fixed work holds: a resource for each need, or none.
    pub fn fixed_resources(&self, operation: OperationId) -> &[ResourceId] {
        self.terms(operation).map_or(&[], |terms| &terms.held)
    }

    /// The earlier of an operation's own deadline and, if it is the last step, its job's.
    pub fn latest_end(&self, operation: OperationId) -> Option<Time> {
        let facts = &self.operations[operation.index()];
        let job = &self.jobs[facts.job.index()];
        let own = self.terms(operation).and_then(|terms| terms.deadline);
        own.into_iter().chain(job.deadline().filter(|_| facts.step + 1 == job.steps)).min()
    }

    /// The operation's own family, or else its job's.
    pub fn family(&self, operation: OperationId) -> Option<Label> {
        let operation = &self.operations[operation.index()];
        operation.family.or(self.jobs[operation.job.index()].family)
    }
}
