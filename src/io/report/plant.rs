//! An instance as the page of a front holds it. The types are described in plan.js.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use serde::Serialize;

use super::packed::usual_work;
use super::page::legible;
use crate::{Instance, Job, Machine, Operation, Resource, Time, Transfer};

#[derive(Serialize)]
pub(super) struct PlantData<'a> {
    now: Time,
    blocking: bool,
    machines: Vec<MachineData<'a>>,
    /// Empty unless some work needs one.
    resources: Vec<ResourceData<'a>>,
    jobs: Vec<JobData<'a>>,
}

#[derive(Serialize)]
struct ResourceData<'a> {
    name: Cow<'a, str>,
    capacity: i64,
    shifts: Option<(Time, &'a [(Time, Time)])>,
    overtime: &'a [(Time, Time)],
    downtime: &'a [(Time, Time)],
}

#[derive(Serialize)]
struct MachineData<'a> {
    name: Cow<'a, str>,
    shifts: Option<(Time, &'a [(Time, Time)])>,
    overtime: &'a [(Time, Time)],
    downtime: &'a [(Time, Time)],
    ready: Option<Time>,
    #[serde(skip_serializing_if = "core::ops::Not::not")]
    unlimited: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    batch: Option<i64>,
}

#[derive(Serialize)]
struct JobData<'a> {
    name: Cow<'a, str>,
    release: Time,
    weight: i64,
    #[serde(skip_serializing_if = "Option::is_none")]
    due: Option<Time>,
    #[serde(skip_serializing_if = "Option::is_none")]
    agent: Option<Cow<'a, str>>,
    operations: Vec<OperationData<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct OperationData<'a> {
    duration: Time,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    family: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lag: Option<Time>,
    #[serde(skip_serializing_if = "core::ops::Not::not")]
    fixed: bool,
    /// Its own or its job's, unless it is fixed.
    #[serde(skip_serializing_if = "Option::is_none")]
    deadline: Option<Time>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    after: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lots: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_wait: Option<Time>,
    #[serde(skip_serializing_if = "Option::is_none")]
    size: Option<i64>,
    /// The machine and the start.
    #[serde(skip_serializing_if = "Option::is_none")]
    planned: Option<(usize, Time)>,
    #[serde(skip_serializing_if = "core::ops::Not::not")]
    frozen: bool,
}

impl<'a> PlantData<'a> {
    pub fn of(instance: &'a Instance) -> Self {
        Self {
            now: instance.now(),
            blocking: instance.transfer() == Transfer::Blocking,
            machines: instance.machines().map(MachineData::of).collect(),
            resources: instance.resources().filter(|_| instance.needs_resources()).map(ResourceData::of).collect(),
            jobs: instance.jobs().map(JobData::of).collect(),
        }
    }
}

impl<'a> ResourceData<'a> {
    fn of(resource: Resource<'a>) -> Self {
        Self {
            name: legible(resource.name()),
            capacity: resource.capacity(),
            shifts: resource.shifts(),
            overtime: resource.overtime(),
            downtime: resource.downtime(),
        }
    }
}

impl<'a> MachineData<'a> {
    fn of(machine: Machine<'a>) -> Self {
        Self {
            name: legible(machine.name()),
            shifts: machine.shifts(),
            overtime: machine.overtime(),
            downtime: machine.downtime(),
            ready: machine.ready(),
            unlimited: machine.is_unlimited(),
            batch: machine.batch(),
        }
    }
}

impl<'a> JobData<'a> {
    fn of(job: Job<'a>) -> Self {
        Self {
            name: legible(job.name()),
            release: job.release(),
            weight: job.weight(),
            due: job.due(),
            agent: job.agent().map(legible),
            operations: job.operations().map(OperationData::of).collect(),
        }
    }
}

impl<'a> OperationData<'a> {
    fn of(operation: Operation<'a>) -> Self {
        let is_last = operation.step() + 1 == operation.job().operations().len();
        Self {
            duration: usual_work(operation),
            name: operation.name().map(legible),
            family: operation.family().map(legible),
            lag: Some(operation.lag()).filter(|&lag| lag != 0),
            fixed: operation.fixed().is_some(),
            deadline: operation.binding_deadline(),
            after: operation.after().iter().map(|part| part.index()).collect(),
            id: operation.external_id().map(legible),
            lots: Some(operation.lots()).filter(|&lots| lots > 1 && !is_last),
            max_wait: operation.max_wait(),
            size: Some(operation.size()).filter(|&size| size != 1),
            planned: operation.planned().map(|planned| (planned.machine.index(), planned.start)),
            frozen: operation.planned().is_some_and(|planned| planned.frozen),
        }
    }
}
