//! Holds a schedule against every rule.
//!
//! It reads the instance through its public views alone and shares no logic with the decoders, so that a fault
//! in one is not hidden by the same fault in the other.

mod breaches;
mod changes;
mod checked;
mod hours;
mod jobs;
mod joint;
mod loads;
mod machines;
mod resources;
mod rules;
mod work;

use alloc::vec::Vec;
use core::fmt;

pub use breaches::{Breach, BreachKind};
pub use changes::{Changes, Move};
pub use checked::{CheckedSchedule, Setup};
use foldhash::fast::FixedState;
use hashbrown::HashMap;
pub(super) use hours::FARTHEST;
pub(crate) use hours::Hours;
pub(crate) use joint::JointHours;
pub use loads::Load;
pub(super) use loads::Loads;

use super::plant::MachineFacts;
use super::{Instance, MachineId, Operation, Placement, Plan, ResourceId, Time, TimeScale};
use crate::error::ensure;
use crate::{Error, Result, fallible};

impl Instance {
    /// Checks that `schedule` places every operation once and breaks no rule, and gives what is needed to score it.
    ///
    /// Placements may come in any order, but those that tie in time on one machine run in the order they are listed.
    /// An instance that [needs resources](Self::needs_resources) is refused; its schedules go to [`Plan::check`].
    ///
    /// ```
    /// use shopfront::{InstanceBuilder, Measure, Placement};
    ///
    /// let mut builder = InstanceBuilder::new();
    /// let (saw, job) = (builder.add_machine("Saw")?, builder.add_job("frame")?);
    /// let sawing = builder.add_operation(job, &[(saw, 20)])?;
    /// let instance = builder.finish()?;
    ///
    /// let checked = instance.check(&[Placement::new(sawing, saw, 5, 25)])?;
    /// assert_eq!(checked.value(&Measure::Makespan.into())?, 25);
    /// assert!(instance.check(&[Placement::new(sawing, saw, 5, 24)]).is_err());
    /// # Ok::<(), shopfront::Error>(())
    /// ```
    pub fn check(&self, schedule: &[Placement]) -> Result<CheckedSchedule> {
        Plan::of_placements(self, schedule)?.check()
    }
}

impl Plan {
    /// Checks that it places every operation and breaks no rule of its instance, and gives what is needed to score it.
    ///
    /// A missed deadline, too long a wait or a forbidden changeover breaks no rule, but adds to the
    /// [`overrun`](CheckedSchedule::overrun).
    pub fn check(&self) -> Result<CheckedSchedule> {
        Checker::new(self.instance())?.check(self)
    }

    /// Every fault for which [`check`](Self::check) would refuse it, each with its [operation](Error::operation).
    ///
    /// The first is the one that `check` gives, and a valid plan has none.
    pub fn faults(&self) -> Result<Vec<Error>> {
        Checker::new(self.instance())?.faults(self)
    }
}

/// An instance's calendars and setups, made ready for checking many schedules.
pub(crate) struct Checker<'a> {
    instance: &'a Instance,
    scale: TimeScale,
    hours: Vec<Hours>,
    resource_hours: Vec<Hours>,
    changeovers: HashMap<(MachineId, &'a str, &'a str), Changeover, FixedState>,
}

#[derive(Clone, Copy, Default)]
struct Changeover {
    ticks: Time,
    is_forbidden: bool,
}

impl<'a> Checker<'a> {
    pub fn new(instance: &'a Instance) -> Result<Self> {
        let mut hours = fallible::with_capacity(instance.machines().len())?;
        let mut changeovers = HashMap::<_, Changeover, _>::with_hasher(FixedState::default());
        let count = instance.machines().map(|machine| machine.setups().len() + machine.forbidden().len()).sum();
        changeovers.try_reserve(count).map_err(|_| Error::OUT_OF_MEMORY)?;
        for machine in instance.machines() {
            hours.push(Hours::new(machine.shifts(), machine.overtime(), machine.downtime())?);
            for (from, to, ticks) in machine.setups() {
                changeovers.entry((machine.id(), from, to)).or_default().ticks = ticks;
            }
            for (from, to) in machine.forbidden() {
                changeovers.entry((machine.id(), from, to)).or_default().is_forbidden = true;
            }
        }
        let mut resource_hours = fallible::with_capacity(instance.resources().len())?;
        for resource in instance.resources() {
            resource_hours.push(Hours::new(resource.shifts(), resource.overtime(), resource.downtime())?);
        }
        Ok(Self { instance, scale: instance.time_scale(), hours, resource_hours, changeovers })
    }

    pub(super) fn hours(&self, machine: MachineId) -> &Hours {
        &self.hours[machine.index()]
    }

    /// When `machine` and all of `resources` are open.
    pub(super) fn joint_hours(&self, machine: MachineId, resources: &[ResourceId]) -> JointHours<'_> {
        let resources = resources.iter().filter_map(|resource| self.resource_hours.get(resource.index()));
        JointHours::new(self.hours(machine), resources)
    }

    /// The open ticks that `machine` needs to go from one family to another.
    pub(super) fn setup(&self, machine: MachineId, from: Option<&'a str>, to: Option<&'a str>) -> Time {
        self.changeover(machine, from, to).ticks
    }

    fn changeover(&self, machine: MachineId, from: Option<&'a str>, to: Option<&'a str>) -> Changeover {
        from.zip(to).and_then(|(from, to)| self.changeovers.get(&(machine, from, to))).copied().unwrap_or_default()
    }
}

/// Displays an operation as its job and step.
pub(super) struct Named<'a>(pub Operation<'a>);

impl fmt::Display for Named<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.plant().operation_place(self.0.id()).fmt(formatter)
    }
}

/// Refuses a span that no schedule can have.
pub(super) fn admit_span(scale: TimeScale, (start, end): (Time, Time)) -> Result<()> {
    let (from, to) = (scale.moment(start), scale.moment(end));
    ensure!(start <= end, InvalidSchedule, "it ends at {to}, before its start at {from}");
    ensure!(-FARTHEST <= start && end <= FARTHEST, InvalidSchedule, "{start} to {end} is beyond ±2^60");
    Ok(())
}

/// The hours of one machine or resource, for a caller that needs no others.
pub(super) fn hours_of(facts: &MachineFacts) -> Result<Hours> {
    Hours::new(facts.period.map(|period| (period, &facts.shifts[..])), &facts.overtime, &facts.downtime)
}
