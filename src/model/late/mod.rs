//! Starting late: every piece of free work as late as it can be, with machines, resources and orders kept.
//!
//! With the orders kept, each rule bounds one piece of work from above by a function that rises with another's time. So
//! there is one latest schedule, and [`network`] finds it by lowering times from the horizon until all rules hold. The
//! plan as it stands keeps them all, so nothing ends up earlier than it is.

mod arcs;
mod backward;
mod budgets;
mod network;
mod units;

use alloc::vec::Vec;

use backward::Calendars;
use budgets::Budgets;
use network::Network;

use super::{MAX_TIME, Objective, Plan, Time};
use crate::error::ensure;
use crate::{Result, fallible};

/// The most times that the shares of a crew, or of a limit on a sum, are dealt anew. Each round can only gain, and all
/// but the first few gain little.
const MOST_ROUNDS: usize = 16;

impl Plan {
    /// Starts all free work that is not frozen as late as it can, so that orders spend less time in the shop.
    ///
    /// Machines, resources and the orders on them stay. No job ends after the later of its present end and its due date
    /// less `buffer`, and one without a due date keeps its end. No [breach](crate::Breach) grows, and no value in
    /// `limits` goes above the greater of its limit and what it is now. Setups move with their work.
    ///
    /// A plan that is not valid is refused, and stays as it is.
    ///
    /// ```
    /// use shopfront::{InstanceBuilder, Placement, Plan};
    ///
    /// let mut builder = InstanceBuilder::new();
    /// let saw = builder.add_machine("Saw")?;
    /// let frame = builder.add_job("frame")?;
    /// builder.set_due(frame, 100)?;
    /// let sawing = builder.add_operation(frame, &[(saw, 20)])?;
    /// let mut plan = Plan::new(&builder.finish()?)?;
    /// plan.place(Placement::new(sawing, saw, 0, 20), &[])?;
    ///
    /// plan.start_late(10, &[])?;
    /// assert_eq!(plan.placement(sawing), Some(Placement::new(sawing, saw, 70, 90)));
    /// # Ok::<(), shopfront::Error>(())
    /// ```
    pub fn start_late(&mut self, buffer: Time, limits: &[(Objective, i64)]) -> Result<()> {
        ensure!((0..=MAX_TIME).contains(&buffer), InvalidConfig, "the buffer {buffer} is not between 0 and 2^47");
        let checked = self.check()?;
        let instance = self.instance().clone();
        let calendars = Calendars::new(instance.plant())?;
        let mut budgets = Budgets::new(&checked, &instance, buffer, limits)?;
        let mut network = Network::new(self, &checked, &calendars)?;
        for _ in 0..MOST_ROUNDS {
            network.lower_from(&budgets.latest_ends)?;
            let shared_ends = budgets.share(&network)?;
            if let Some(ends) = &shared_ends {
                network.lower_from(ends)?;
            }
            let has_left_a_job_out = budgets.spend(&network);
            let has_moved = network.accept();
            if !has_left_a_job_out && !(has_moved && (shared_ends.is_some() || network.has_crews())) {
                break;
            }
        }

        let times = fallible::collect(checked.queues.iter().map(|&operation| network.times(operation)))?;
        let mut turns = fallible::filled(times.len(), 0)?;
        for (turn, (&operation, (work, setup))) in checked.queues.iter().zip(times).enumerate() {
            turns[operation.index()] = turn;
            if let Some(work) = work {
                self.retime(operation, work, setup);
            }
        }
        self.sort_on(|at| (at.start, at.end, turns[at.operation.index()]));
        Ok(())
    }

    /// By operation id, the start that [`start_late`](Self::start_late) would give it.
    pub fn latest_starts(&self, buffer: Time, limits: &[(Objective, i64)]) -> Result<Vec<Time>> {
        let mut late = self.matched_to(self.instance())?;
        late.start_late(buffer, limits)?;
        fallible::collect(
            self.instance().operations().filter_map(|operation| Some(late.placement(operation.id())?.start)),
        )
    }

    /// The mean of the ticks from a job's first start to its completion, or `None` if either is missing for any job.
    pub fn mean_time_in_shop(&self) -> Option<f64> {
        let mut total = 0_i128;
        for job in self.instance().jobs() {
            total += i128::from(self.completion(job.id())?) - i128::from(self.placement(job.operation(0)?.id())?.start);
        }
        Some(total as f64 / self.instance().jobs().len() as f64)
    }
}
