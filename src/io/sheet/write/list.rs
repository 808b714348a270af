//! The columns that every dispatch list and list of jobs begins with. Programs rely on them and on their order.

use alloc::vec::Vec;

use super::layout::Value;
use crate::io::sheet::Clock;
use crate::{
    CheckedSchedule, Instance, Job, Machine, MachineId, Operation, Placement, Plan, Resource, ResourceId, Result, Time,
    fallible,
};

pub const HEADERS: [&str; 18] = [
    "Machine",
    "Position",
    "Job",
    "Step",
    "Operation?",
    "Family?",
    "Setup?",
    "Setup start?",
    "Start",
    "End",
    "Duration",
    "Due?",
    "Job late by?",
    "Fixed?",
    "Resources?",
    "Setup resources?",
    "Setup end?",
    "Deadline missed by?",
];
/// The columns of a CSV file for an instance without needs and deadlines.
const PLAIN_COLUMNS: usize = 14;
pub const JOB_HEADERS: [&str; 11] = [
    "Job",
    "Agent?",
    "Weight?",
    "Release?",
    "Start",
    "End",
    "Due?",
    "Lateness?",
    "Late?",
    "Deadline?",
    "Deadline missed by?",
];

/// A valid plan, sorted for listing.
#[derive(Debug)]
pub struct List<'a> {
    pub plan: &'a Plan,
    pub instance: &'a Instance,
    pub clock: Clock,
    pub checked: CheckedSchedule,
    pub by_machine: Vec<Placement>,
}

impl<'a> List<'a> {
    pub fn new(plan: &'a Plan) -> Result<Self> {
        let instance = plan.instance();
        let checked = plan.check()?;
        let mut by_machine = fallible::copied(plan.placements())?;
        // Stable, since operations that tie are listed in the order they run.
        by_machine.sort_by_key(|placement| (placement.machine, placement.start, placement.end));
        Ok(Self { plan, instance, clock: Clock::new(instance), checked, by_machine })
    }

    /// The headers of a CSV file. Programs read it, so its columns do not depend on the schedule.
    pub fn csv_headers(&self) -> Vec<&'static str> {
        let plant = self.instance.plant();
        let has_deadlines = self.instance.operations().any(|operation| plant.latest_end(operation.id()).is_some());
        let count = if self.instance.needs_resources() || has_deadlines { HEADERS.len() } else { PLAIN_COLUMNS };
        HEADERS[..count].iter().map(|header| header.trim_end_matches('?')).collect()
    }

    pub fn length(&self, ticks: Time) -> Value<'a> {
        Value::shown(self.clock, ticks)
    }

    pub fn moment(&self, tick: Time) -> Value<'a> {
        Value::shown_moment(self.clock, tick)
    }

    pub fn machine(&self, id: MachineId) -> Value<'a> {
        self.instance.machine(id).map(Machine::name).into()
    }

    /// How late a job ends, if it does.
    pub fn late_by(&self, job: Job<'_>) -> Value<'a> {
        self.plan.lateness(job.id()).filter(|&lateness| lateness > 0).map(|ticks| self.length(ticks)).into()
    }

    pub fn names(&self, resources: &[ResourceId]) -> Value<'a> {
        let names = resources.iter().filter_map(|&id| self.instance.resource(id)).map(Resource::name);
        (!resources.is_empty()).then(|| names.collect::<Vec<_>>().join(", ")).into()
    }

    fn overrun(&self, ticks: Time) -> Value<'a> {
        (ticks > 0).then(|| Value::shown(self.clock, ticks)).into()
    }

    pub fn due(&self, job: Job<'_>) -> Value<'a> {
        job.due().map(|due| Value::shown_moment(self.clock, due).into_end()).into()
    }

    pub fn rows(&self) -> impl Iterator<Item = [Value<'a>; 18]> + Clone {
        let length = |ticks| self.length(ticks);
        let moment = |tick| self.moment(tick);
        self.by_machine.iter().enumerate().filter_map(move |(index, placement)| {
            let (operation, machine) =
                (self.instance.operation(placement.operation)?, self.instance.machine(placement.machine)?);
            let (job, setup) = (operation.job(), self.checked.setup(operation.id()));
            let setter = setup.map_or(&[][..], |_| self.plan.setup_resources(operation.id()));
            let first = self.by_machine.partition_point(|other| other.machine < placement.machine);
            Some([
                machine.name().into(),
                Value::Count((index - first + 1) as i64),
                job.name().into(),
                Value::Count(operation.step() as i64 + 1),
                operation.name().into(),
                operation.family().into(),
                setup.map(|setup| length(setup.ticks)).into(),
                setup.map(|setup| moment(setup.start)).into(),
                moment(placement.start),
                moment(placement.end),
                self.instance.plant().duration_on(operation.id(), machine.id()).map(length).into(),
                self.due(job),
                self.late_by(job),
                operation.fixed().map(|_| "yes").into(),
                self.names(self.plan.resources(operation.id())),
                self.names(setter),
                setup.filter(|_| !setter.is_empty()).map(|setup| moment(setup.end)).into(),
                self.overrun(operation.overrun(placement.end)),
            ])
        })
    }

    pub fn job_row(&self, job: Job<'a>, weighted: bool) -> [Value<'a>; 11] {
        let (moment, lateness) = (|tick| Value::shown_moment(self.clock, tick), self.plan.lateness(job.id()));
        let first = job.operation(0).and_then(|operation| self.checked.placement(operation.id()));
        [
            job.name().into(),
            job.agent().into(),
            weighted.then(|| Value::Count(job.weight())).into(),
            (job.release() != 0).then(|| moment(job.release())).into(),
            first.map(|first| moment(first.start)).into(),
            self.checked.completion(job.id()).map(moment).into(),
            self.due(job),
            lateness.map(|lateness| Value::shown(self.clock, lateness)).into(),
            lateness.map(|lateness| if lateness > 0 { "yes" } else { "no" }).into(),
            job.deadline().map(moment).into(),
            self.overrun(self.plan.overrun(job.id())),
        ]
    }
}

/// An operation's number as the planner knows it: its id, or else its place in its job.
pub fn number(operation: Operation<'_>) -> Value<'_> {
    operation.external_id().map_or(Value::Count(operation.step() as i64 + 1), typed)
}

/// A cell of the planner's. A whole number is one again, unless that would change how it looks.
pub fn typed(text: &str) -> Value<'_> {
    match text.parse::<i32>() {
        _ if text.is_empty() => Value::Empty,
        Ok(count) if count >= 0 && alloc::format!("{count}") == text => Value::Count(count.into()),
        _ => text.into(),
    }
}
