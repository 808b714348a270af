//! A validated instance.

use core::fmt;

use triomphe::Arc;

use super::plant::Plant;
use super::{
    InstanceBuilder, Job, JobId, Machine, MachineId, Measure, Objective, Operation, OperationId, Problem, Resource,
    ResourceId, Shop, Time, TimeScale, TimeUnit, Transfer,
};
use crate::{Result, fallible};

/// A plant's machines and jobs, validated and known to have a schedule.
///
/// An instance never changes. Clones, and the engines made from it, share its memory.
#[derive(Clone)]
pub struct Instance(Arc<(Plant, Problem)>);

impl Instance {
    pub(crate) fn new(mut plant: Plant) -> Result<Self> {
        plant.index()?;
        plant.settle_assemblies()?;
        plant.settle_ids()?;
        plant.settle_processes()?;
        plant.settle_needs()?;
        plant.settle_planned()?;
        let problem = Problem::new(&plant)?;
        fallible::shared((plant, problem)).map(Self)
    }

    pub(crate) fn plant(&self) -> &Plant {
        &self.0.0
    }

    pub(crate) fn problem(&self) -> &Problem {
        &self.0.1
    }

    /// Whether the two are clones of one instance.
    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// Whether any operation or setup needs a resource. A schedule of such an instance takes a [`Plan`](super::Plan);
    /// the calls that take or give bare placements refuse it.
    pub fn needs_resources(&self) -> bool {
        self.plant().has_needs()
    }

    /// A builder that holds this instance, with the same ids, to be changed and built again.
    pub fn to_builder(&self) -> Result<InstanceBuilder> {
        Ok(InstanceBuilder { plant: self.plant().try_clone()? })
    }

    /// The shop that was asked for, or else the first that fits the routes.
    pub fn shop(&self) -> Shop {
        self.problem().shop
    }

    /// The shop that was asked for, if any.
    pub fn requested_shop(&self) -> Option<Shop> {
        self.plant().settings.shop
    }

    /// How jobs move between machines.
    pub fn transfer(&self) -> Transfer {
        self.plant().settings.transfer
    }

    /// The time from which the plan may change.
    pub fn now(&self) -> Time {
        self.plant().settings.now
    }

    /// The unit in which times are shown.
    pub fn time_unit(&self) -> Option<TimeUnit> {
        self.plant().settings.time_unit
    }

    /// How many ticks make one unit.
    pub fn ticks_per_unit(&self) -> i64 {
        self.plant().settings.ticks_per_unit
    }

    /// The plant's wall-clock time at tick 0, in seconds since 1970-01-01T00:00 on the same clock.
    pub fn origin(&self) -> Option<i64> {
        self.plant().settings.origin
    }

    /// What its ticks mean: the unit, the ticks in one and the origin together.
    pub fn time_scale(&self) -> TimeScale {
        self.plant().time_scale()
    }

    /// Makespan with tardiness, or with flow time when no job has a due date.
    pub fn default_objectives(&self) -> [Objective; 2] {
        let dated = self.jobs().any(|job| job.due().is_some());
        [Measure::Makespan.into(), if dated { Measure::Tardiness } else { Measure::Flowtime }.into()]
    }

    /// The machines, in the order of their ids.
    pub fn machines(&self) -> impl ExactSizeIterator<Item = Machine<'_>> + Clone {
        (0..self.plant().machines.len()).map(|index| Machine::new(self, MachineId::new(index)))
    }

    /// The resources, in the order of their ids.
    pub fn resources(&self) -> impl ExactSizeIterator<Item = Resource<'_>> + Clone {
        (0..self.plant().resources.len()).map(|index| Resource::new(self, ResourceId::new(index)))
    }

    /// The jobs, in the order of their ids.
    pub fn jobs(&self) -> impl ExactSizeIterator<Item = Job<'_>> + Clone {
        (0..self.plant().jobs.len()).map(|index| Job::new(self, JobId::new(index)))
    }

    /// The operations of all jobs, in the order of their ids.
    pub fn operations(&self) -> impl ExactSizeIterator<Item = Operation<'_>> + Clone {
        (0..self.plant().operations.len()).map(|index| Operation::new(self, OperationId::new(index)))
    }

    /// The machine with this id.
    pub fn machine(&self, id: MachineId) -> Option<Machine<'_>> {
        (id.index() < self.plant().machines.len()).then(|| Machine::new(self, id))
    }

    /// The resource with this id.
    pub fn resource(&self, id: ResourceId) -> Option<Resource<'_>> {
        (id.index() < self.plant().resources.len()).then(|| Resource::new(self, id))
    }

    /// The job with this id.
    pub fn job(&self, id: JobId) -> Option<Job<'_>> {
        (id.index() < self.plant().jobs.len()).then(|| Job::new(self, id))
    }

    /// The operation with this id.
    pub fn operation(&self, id: OperationId) -> Option<Operation<'_>> {
        (id.index() < self.plant().operations.len()).then(|| Operation::new(self, id))
    }

    /// The machine called `name`.
    pub fn find_machine(&self, name: &str) -> Option<Machine<'_>> {
        self.plant().machine_names.find(name).map(|index| Machine::new(self, MachineId(index)))
    }

    /// The resource called `name`.
    pub fn find_resource(&self, name: &str) -> Option<Resource<'_>> {
        self.plant().resource_names.find(name).map(|index| Resource::new(self, ResourceId(index)))
    }

    /// The job called `name`.
    pub fn find_job(&self, name: &str) -> Option<Job<'_>> {
        self.plant().job_names.find(name).map(|index| Job::new(self, JobId(index)))
    }
}

impl fmt::Debug for Instance {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (shop, jobs, machines) = (self.shop(), self.jobs().len(), self.machines().len());
        write!(formatter, "Instance({shop} shop, {jobs} jobs, {machines} machines)")
    }
}
