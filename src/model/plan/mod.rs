//! One whole schedule, which knows its instance.

mod overrun;
mod timing;

use alloc::vec::Vec;
use core::fmt;

use arrayvec::ArrayVec;

use super::builder::known;
use super::check::admit_span;
use super::gated::OldPlans;
use super::matching::Doubts;
use super::{Instance, JobId, MAX_NEEDS, OperationId, Placement, ResourceId, Time};
use crate::error::{ensure, error};
use crate::memory::Memory;
use crate::sort::Sort;
use crate::{Result, fallible};

const UNPLACED: u32 = u32::MAX;

/// The resources of one operation or setup.
pub(crate) type Taken = ArrayVec<ResourceId, MAX_NEEDS>;

/// A schedule of one instance: each operation's machine, times, setup and resources.
///
/// A plan comes from [`Engine::plan`](crate::Engine::plan), from a result file, or from calls to
/// [`place`](Self::place). It may lack operations and break rules until it is [`check`](Self::check)ed.
///
/// ```
/// use shopfront::{InstanceBuilder, Placement, Plan};
///
/// let mut builder = InstanceBuilder::new();
/// let saw = builder.add_machine("Saw")?;
/// let ann = builder.add_resource("Ann")?;
/// builder.add_machine_need(saw, &[ann], 1)?;
/// let frame = builder.add_job("frame")?;
/// builder.set_due(frame, 15)?;
/// let sawing = builder.add_operation(frame, &[(saw, 20)])?;
///
/// let mut plan = Plan::new(&builder.finish()?)?;
/// plan.place(Placement::new(sawing, saw, 0, 20), &[ann])?;
/// plan.check()?;
/// assert_eq!(plan.lateness(frame), Some(5));
/// # Ok::<(), shopfront::Error>(())
/// ```
pub struct Plan {
    instance: Instance,
    /// Has room for every operation. Only a list from outside can repeat one, which the checker then refuses.
    placements: Vec<Placement>,
    /// Where each operation is in `placements`.
    positions: Vec<u32>,
    /// By operation; empty if the instance has no setups.
    setups: Vec<Option<(Time, Time)>>,
    resources: Holdings,
    setup_resources: Holdings,
    /// What was uncertain when it was carried over from another instance.
    pub(super) doubts: OldPlans<Doubts>,
}

/// Up to `width` resources for each operation. It takes no memory where nothing is needed.
struct Holdings {
    width: usize,
    counts: Vec<u8>,
    resources: Vec<ResourceId>,
}

impl Holdings {
    fn new(operations: usize, width: usize, memory: &mut Memory) -> Self {
        let counts = memory.filled(if width == 0 { 0 } else { operations }, 0);
        Self { width, counts, resources: memory.filled(operations * width, ResourceId(0)) }
    }

    fn get(&self, operation: OperationId) -> &[ResourceId] {
        let count = self.counts.get(operation.index());
        count.map_or(&[], |&count| &self.resources[operation.index() * self.width..][..count.into()])
    }

    /// More than any operation of the instance needs count as none.
    fn set(&mut self, operation: OperationId, resources: &[ResourceId]) {
        if let Some(count) = self.counts.get_mut(operation.index()) {
            let resources = if resources.len() <= self.width { resources } else { &[] };
            *count = resources.len() as u8;
            self.resources[operation.index() * self.width..][..resources.len()].copy_from_slice(resources);
        }
    }
}

impl Plan {
    /// A plan that places nothing yet. It takes all the memory that a whole schedule needs.
    pub fn new(instance: &Instance) -> Result<Self> {
        let mut memory = Memory::allocating();
        let plan = Self::in_memory(instance, &mut memory);
        memory.check().map(|()| plan)
    }

    pub(crate) fn in_memory(instance: &Instance, memory: &mut Memory) -> Self {
        let plant = instance.plant();
        let operations = plant.operations.len();
        let has_setups = plant.machines.iter().any(|machine| !machine.setups.is_empty());
        Self {
            instance: instance.clone(),
            placements: memory.empty(operations),
            positions: memory.filled(operations, UNPLACED),
            setups: memory.filled(if has_setups { operations } else { 0 }, None),
            resources: Holdings::new(operations, plant.most_needs, memory),
            setup_resources: Holdings::new(operations, plant.most_setup_needs, memory),
            doubts: OldPlans::default(),
        }
    }

    /// The plan of a bare list, for the calls that take one. An instance that needs more than that is refused.
    pub(crate) fn of_placements(instance: &Instance, schedule: &[Placement]) -> Result<Self> {
        let is_enough = !instance.needs_resources();
        ensure!(is_enough, Unsupported, "the instance needs resources, which placements do not carry; use a plan");
        let mut plan = Self::new(instance)?;
        for (position, &placement) in schedule.iter().enumerate() {
            let found = known("operation", placement.operation.index(), plan.positions.len());
            found.map_err(|error| error.at(format_args!("placement {position}")))?;
            plan.try_push(placement, &[])?;
        }
        Ok(plan)
    }

    /// The instance whose ids it uses.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Whether it was made for `instance` or a clone of it. One that was built again is another instance.
    pub fn is_for(&self, instance: &Instance) -> bool {
        self.instance.is(instance)
    }

    /// Takes all operations out.
    pub fn clear(&mut self) {
        self.placements.clear();
        self.positions.fill(UNPLACED);
        self.setups.fill(None);
        self.resources.counts.fill(0);
        self.setup_resources.counts.fill(0);
        self.doubts = OldPlans::default();
    }

    /// Becomes a copy of another plan for the same instance. Copying an engine's plan allocates nothing.
    pub fn copy_from(&mut self, other: &Self) -> Result<()> {
        ensure!(other.is_for(&self.instance), BadIndex, "the plans are for different instances");
        self.placements.try_reserve(other.placements.len().saturating_sub(self.placements.len()))?;
        let doubts = other.doubts.try_map(Doubts::try_clone)?;
        self.clear();
        self.doubts = doubts;
        for &placement in &other.placements {
            let operation = placement.operation;
            self.push(placement, other.resources(operation));
            self.put_setup(operation, other.setup(operation), other.setup_resources(operation));
        }
        Ok(())
    }

    /// Places an operation, with a resource for each need of its machine and then for each of its own.
    ///
    /// Operations that tie in time on one machine run in the order in which they were first placed. Placing one
    /// again moves it, and forgets its setup.
    pub fn place(&mut self, placement: Placement, resources: &[ResourceId]) -> Result<()> {
        let Placement { operation, machine, start, end } = placement;
        self.admit(operation, (start, end), resources, self.resources.width)?;
        let found = known("machine", machine.index(), self.instance.machines().len());
        found.map_err(|error| error.at(self.instance.plant().operation_place(operation)))?;
        match self.placements.get_mut(self.positions[operation.index()] as usize) {
            Some(earlier) => *earlier = placement,
            None => self.try_push(placement, &[])?,
        }
        self.resources.set(operation, resources);
        self.put_setup(operation, None, &[]);
        Ok(())
    }

    /// Says when the setup before a placed operation is done, with a resource for each setup need of its machine.
    /// Only a machine with setup needs must be told.
    pub fn place_setup(
        &mut self,
        operation: OperationId,
        start: Time,
        end: Time,
        resources: &[ResourceId],
    ) -> Result<()> {
        self.admit(operation, (start, end), resources, self.setup_resources.width)?;
        let place = self.instance.plant().operation_place(operation);
        ensure!(self.placement(operation).is_some(), WrongState, "{place}: place it before its setup");
        ensure!(!self.setups.is_empty(), InvalidSchedule, "{place}: it is given a setup, but the instance has none");
        self.put_setup(operation, Some((start, end)), resources);
        Ok(())
    }

    fn admit(&self, operation: OperationId, span: (Time, Time), resources: &[ResourceId], most: usize) -> Result<()> {
        known("operation", operation.index(), self.positions.len())?;
        let place = self.instance.plant().operation_place(operation);
        let count = resources.len();
        ensure!(count <= most, InvalidSchedule, "{place}: it takes {count} resources, more than it has needs");
        let is_known = |resource: &ResourceId| known("resource", resource.index(), self.instance.resources().len());
        let verdict =
            admit_span(self.instance.time_scale(), span).and_then(|()| resources.iter().try_for_each(is_known));
        verdict.map_err(|error| self.instance.plant().blame(operation, error))
    }

    /// Lists an operation of the instance, unchecked. It allocates nothing while each comes once.
    pub(crate) fn push(&mut self, placement: Placement, resources: &[ResourceId]) {
        self.positions[placement.operation.index()] = self.placements.len() as u32;
        self.placements.push(placement);
        self.resources.set(placement.operation, resources);
    }

    /// Gives an operation that is listed other times, unchecked.
    pub(crate) fn shift(&mut self, placement: Placement) {
        self.placements[self.positions[placement.operation.index()] as usize] = placement;
    }

    /// Like [`push`](Self::push), for a list that may repeat operations.
    pub(crate) fn try_push(&mut self, placement: Placement, resources: &[ResourceId]) -> Result<()> {
        self.placements.try_reserve(1)?;
        self.push(placement, resources);
        Ok(())
    }

    /// Sets the setup before an operation of the instance, unchecked.
    pub(crate) fn put_setup(&mut self, operation: OperationId, span: Option<(Time, Time)>, resources: &[ResourceId]) {
        if let Some(setup) = self.setups.get_mut(operation.index()) {
            *setup = span;
            self.setup_resources.set(operation, resources);
        }
    }

    /// Lists the placements in the order of `key`. Those with equal keys keep their order.
    pub(super) fn sort_on<K: Ord>(&mut self, key: impl Fn(&Placement) -> K) {
        let positions = &self.positions;
        self.placements.sort_on(|placement| (key(placement), positions[placement.operation.index()]));
        for (position, placement) in self.placements.iter().enumerate() {
            self.positions[placement.operation.index()] = position as u32;
        }
    }

    /// Where an operation stands in the list. One that is not placed comes last.
    pub(super) fn position(&self, operation: OperationId) -> u32 {
        self.positions[operation.index()]
    }

    /// Gives a placed operation other times, and its setup too if it has one, unchecked.
    pub(super) fn retime(&mut self, operation: OperationId, (start, end): (Time, Time), setup: Option<(Time, Time)>) {
        if let Some(placement) = self.placements.get_mut(self.positions[operation.index()] as usize) {
            *placement = Placement { start, end, ..*placement };
        }
        if let Some(span) = self.setups.get_mut(operation.index()).filter(|span| span.is_some()) {
            *span = setup;
        }
    }

    /// The operations that are placed. Those that tie in time on one machine are listed in the order they run.
    pub fn placements(&self) -> &[Placement] {
        &self.placements
    }

    /// Where and when an operation runs.
    pub fn placement(&self, operation: OperationId) -> Option<Placement> {
        self.placements.get(*self.positions.get(operation.index())? as usize).copied()
    }

    /// What an operation holds: a resource for each need of its machine, and then for each of its own.
    pub fn resources(&self, operation: OperationId) -> &[ResourceId] {
        self.resources.get(operation)
    }

    /// The start and end of the setup before an operation, if the plan gives one.
    pub fn setup(&self, operation: OperationId) -> Option<(Time, Time)> {
        *self.setups.get(operation.index())?
    }

    /// What the setup before an operation holds.
    pub fn setup_resources(&self, operation: OperationId) -> &[ResourceId] {
        self.setup_resources.get(operation)
    }

    /// When a job's last operation ends.
    pub fn completion(&self, job: JobId) -> Option<Time> {
        Some(self.placement(self.instance.job(job)?.operations().next_back()?.id())?.end)
    }

    /// A job's completion less its due date, if it has both. It is negative for a job that is early.
    pub fn lateness(&self, job: JobId) -> Option<Time> {
        Some(self.completion(job)?.saturating_sub(self.instance.job(job)?.due()?))
    }

    /// Where each operation stands in the list, if it does. Refuses what is no schedule of any version of the instance.
    pub(super) fn positions(&self) -> Result<Vec<Option<usize>>> {
        let scale = self.instance.time_scale();
        let mut positions = fallible::filled(self.positions.len(), None)?;
        for (position, &Placement { operation, start, end, .. }) in self.placements.iter().enumerate() {
            let is_new = positions[operation.index()].replace(position).is_none();
            let setup = self.setup(operation).map_or(Ok(()), |span| admit_span(scale, span));
            let verdict = if is_new {
                admit_span(scale, (start, end))
            } else {
                Err(error!(InvalidSchedule, "it is placed twice"))
            };
            let verdict = verdict.and(setup.map_err(|error| error.at("its setup")));
            verdict.map_err(|error| self.instance.plant().blame(operation, error))?;
        }
        Ok(positions)
    }
}

/// Plans are equal if they are for the same instance, and list the same work in the same order.
impl PartialEq for Plan {
    fn eq(&self, other: &Self) -> bool {
        let agrees = |&Placement { operation, .. }: &Placement| {
            self.resources(operation) == other.resources(operation)
                && self.setup(operation) == other.setup(operation)
                && self.setup_resources(operation) == other.setup_resources(operation)
        };
        self.is_for(&other.instance) && self.placements == other.placements && self.placements.iter().all(agrees)
    }
}

impl Eq for Plan {}

impl fmt::Debug for Plan {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Plan").field(&self.instance).field(&self.placements).finish()
    }
}
