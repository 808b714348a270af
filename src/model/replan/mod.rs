//! Moves an instance on in time, fixing the work that a schedule has begun.
//!
//! The schedule is the plan and the instance holds the facts, which may be newer. Where they disagree, the facts
//! decide what can have happened.

mod floor;
mod record;
mod resources;
#[cfg(all(test, feature = "shops"))]
mod tests;

use floor::Floor;

use super::{Instance, Placement, Plan, Time};
use crate::Result;
use crate::error::ensure;

impl Instance {
    /// The instance at `now`, with all work fixed that `schedule` starts before then. Ids stay the same.
    ///
    /// If the schedule is valid here, it is valid there too: a machine that must be in the middle of a setup is
    /// given the new family, and is ready when the setup ends.
    ///
    /// The instance may have changed since the schedule was made. Operations that the schedule lacks stay free.
    /// Work that is hit by new downtime ends later, or is freed to be done again if it may not pause; whatever
    /// could then not have started is freed as well.
    ///
    /// An instance that [needs resources](Self::needs_resources) is refused, and takes
    /// [`replan_from`](Self::replan_from).
    ///
    /// ```
    /// use shopfront::{Fixed, InstanceBuilder, Placement};
    ///
    /// let mut builder = InstanceBuilder::new();
    /// let (saw, job) = (builder.add_machine("Saw")?, builder.add_job("frame")?);
    /// let sawing = builder.add_operation(job, &[(saw, 20)])?;
    ///
    /// let later = builder.finish()?.replan(&[Placement::new(sawing, saw, 0, 20)], 30)?;
    /// assert_eq!(later.operation(sawing).unwrap().fixed(), Some(Fixed::new(saw, 0, Some(20))));
    /// # Ok::<(), shopfront::Error>(())
    /// ```
    pub fn replan(&self, schedule: &[Placement], now: Time) -> Result<Instance> {
        self.replan_from(&Plan::of_placements(self, schedule)?, now)
    }

    /// Like [`replan`](Self::replan), for a plan. Work that has begun keeps its resources.
    ///
    /// The plan may be for an earlier version of the instance; jobs, machines and resources are matched by name.
    pub fn replan_from(&self, plan: &Plan, now: Time) -> Result<Instance> {
        let mut builder = self.to_builder()?;
        builder.set_now(now)?;
        ensure!(now >= self.now(), InvalidInstance, "now ({now}) is before the instance's now ({})", self.now());
        plan.matched(self, |plan| Floor::new(plan, now)?.record(&mut builder))?;
        builder.finish()
    }
}
