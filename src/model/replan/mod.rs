//! Moves an instance on in time, fixing the work that a schedule has begun.
//!
//! The schedule is the plan and the instance holds the facts, which may be newer. Where they disagree, the facts
//! decide what can have happened.

mod bookings;
mod floor;
mod freeing;
mod freeze;
mod news;
mod record;
mod reports;
mod resources;
#[cfg(all(test, feature = "shops"))]
mod tests;

use floor::Floor;
pub use news::{Note, Replanned, Replanning};

use super::{Instance, InstanceBuilder, Placement, Plan, Shop, Time};
use crate::error::{ensure, error};
use crate::{ErrorKind, Result, fallible};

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
    /// **Placements go by index.** If the instance was built again with a job or a step dropped or put in, or with
    /// other ticks, the wrong work is fixed and nothing can tell. [`replan_from`](Self::replan_from) matches by name,
    /// and is also the call for an instance that [needs resources](Self::needs_resources), which this one refuses.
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
        let plan = Plan::of_placements(self, schedule)?;
        let mut builder = self.builder_at(now, &plan)?;
        Floor::new(&plan, &Replanning { is_by_index: true, ..Replanning::new(now) })?.record(&mut builder)?;
        builder.finish()
    }

    /// Like [`replan`](Self::replan), for a plan, which may be for an earlier version of the instance and in other
    /// ticks: see [`Plan::matched_to`].
    ///
    /// Work that has begun keeps its resources. All other work in the plan becomes
    /// [`planned`](super::Operation::planned) there, and none is frozen.
    pub fn replan_from(&self, plan: &Plan, now: Time) -> Result<Instance> {
        Ok(self.replan_with(plan, &Replanning::new(now))?.instance)
    }

    /// Like [`replan_from`](Self::replan_from), with reported progress and a frozen span. Ids stay the same.
    ///
    /// The plan may lack operations, and is empty if there is none to go by.
    ///
    /// ```
    /// use shopfront::{Fixed, InstanceBuilder, Placement, Plan, Progress, Replanning, WorkStatus};
    ///
    /// let mut builder = InstanceBuilder::new();
    /// let mill = builder.add_machine("Mill")?;
    /// let job = builder.add_job("shaft")?;
    /// let roughing = builder.add_operation(job, &[(mill, 40)])?;
    /// let finishing = builder.add_operation(job, &[(mill, 60)])?;
    /// let instance = builder.finish()?;
    /// let mut plan = Plan::new(&instance)?;
    /// plan.place(Placement::new(roughing, mill, 0, 40), &[])?;
    /// plan.place(Placement::new(finishing, mill, 40, 100), &[])?;
    ///
    /// // By the plan the first step has ended, but the shop needs 15 more ticks for it.
    /// let mut progress = Progress::default();
    /// progress.status = Some(WorkStatus::Running);
    /// progress.remaining = Some(15);
    /// let mut news = Replanning::new(50);
    /// news.report(roughing, progress)?;
    ///
    /// let later = instance.replan_with(&plan, &news)?.instance;
    /// assert_eq!(later.operation(roughing).unwrap().fixed(), Some(Fixed::new(mill, 0, Some(65))));
    /// assert_eq!(later.operation(finishing).unwrap().fixed(), None);
    /// # Ok::<(), shopfront::Error>(())
    /// ```
    pub fn replan_with(&self, plan: &Plan, news: &Replanning) -> Result<Replanned> {
        plan.matched(self, |plan| {
            let mut builder = self.builder_at(news.now, plan)?;
            let floor = Floor::new(plan, news)?;
            floor.record(&mut builder)?;
            floor.record_planned(&mut builder, news.freeze)?;
            let mut notes = floor.into_notes()?;
            let may_have_passed =
                self.shop() == Shop::Flow && self.requested_shop().is_none() && news.is_from_the_shop();
            if !may_have_passed {
                return Ok(Replanned { instance: builder.finish()?, notes });
            }
            // The routes made it a flow shop, but on the shop floor jobs can pass each other.
            match builder.build() {
                Err(fault) if fault.kind() == ErrorKind::InvalidInstance => {
                    builder.set_shop(Shop::HybridFlow);
                    let Ok(instance) = builder.finish() else { return Err(fault) };
                    let note =
                        error!(InvalidSchedule, "jobs have passed each other, so the line is now a hybrid flow shop");
                    fallible::push(&mut notes, Note(note))?;
                    Ok(Replanned { instance, notes })
                }
                built => Ok(Replanned { instance: built?, notes }),
            }
        })
    }

    /// A builder that holds this instance, moved on to `now`.
    fn builder_at(&self, now: Time, plan: &Plan) -> Result<InstanceBuilder> {
        let mut builder = self.to_builder()?;
        builder.set_now(now)?;
        // Once the origin has been moved past a plan's first day, tick 0 is no longer where time began.
        let begins_earlier = self.now() == 0
            && self.operations().all(|operation| operation.fixed().is_none())
            && plan.placements().iter().any(|placement| placement.start < 0);
        let at = |time| self.time_scale().moment(time);
        ensure!(
            now >= self.now() || begins_earlier,
            InvalidInstance,
            "now ({}) is before the instance's now ({})",
            at(now),
            at(self.now())
        );
        Ok(builder)
    }
}
