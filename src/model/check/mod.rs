//! Holds a schedule against every rule.
//!
//! It reads the instance through its public views alone and shares no logic with the decoders, so that a fault
//! in one is not hidden by the same fault in the other.

mod checked;
mod hours;
mod joint;
mod resources;
mod rules;
mod work;

use alloc::vec::Vec;
use core::fmt;

pub use checked::{CheckedSchedule, Setup};
use foldhash::fast::FixedState;
use hashbrown::HashMap;
use hours::{FARTHEST, Hours};
pub(super) use joint::JointHours;

use super::{Instance, MachineId, Operation, Placement, Plan, ResourceId, Time};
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
    /// A missed deadline breaks no rule, but adds to the [`overrun`](CheckedSchedule::overrun).
    pub fn check(&self) -> Result<CheckedSchedule> {
        Checker::new(self.instance())?.check(self)
    }
}

/// An instance's calendars and setups, made ready for checking many schedules.
pub(crate) struct Checker<'a> {
    instance: &'a Instance,
    hours: Vec<Hours>,
    resource_hours: Vec<Hours>,
    setups: HashMap<(MachineId, &'a str, &'a str), Time, FixedState>,
}

impl<'a> Checker<'a> {
    pub fn new(instance: &'a Instance) -> Result<Self> {
        let mut hours = fallible::with_capacity(instance.machines().len())?;
        let mut setups = HashMap::with_hasher(FixedState::default());
        let count = instance.machines().map(|machine| machine.setups().len()).sum();
        setups.try_reserve(count).map_err(|_| Error::OUT_OF_MEMORY)?;
        for machine in instance.machines() {
            hours.push(Hours::new(machine.shifts(), machine.overtime(), machine.downtime())?);
            for (from, to, ticks) in machine.setups() {
                setups.insert((machine.id(), from, to), ticks);
            }
        }
        let mut resource_hours = fallible::with_capacity(instance.resources().len())?;
        for resource in instance.resources() {
            resource_hours.push(Hours::new(resource.shifts(), resource.overtime(), resource.downtime())?);
        }
        Ok(Self { instance, hours, resource_hours, setups })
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
        from.zip(to).and_then(|(from, to)| self.setups.get(&(machine, from, to))).copied().unwrap_or(0)
    }
}

/// Displays an operation as its job and step.
pub(super) struct Named<'a>(pub Operation<'a>);

impl fmt::Display for Named<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "job {}, step {}", self.0.job().name(), self.0.step() + 1)
    }
}

/// Refuses a span that no schedule can have.
pub(super) fn admit_span((start, end): (Time, Time)) -> Result<()> {
    ensure!(start <= end, InvalidSchedule, "it ends at {end}, before its start at {start}");
    ensure!(-FARTHEST <= start && end <= FARTHEST, InvalidSchedule, "{start} to {end} is beyond ±2^60");
    Ok(())
}
