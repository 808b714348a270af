//! `auto` on hybrid flow shops: two searches that take turns on each goal.
//!
//! The first anneals the order in which jobs enter, decoded stage by stage. One move there reshapes the whole
//! schedule sensibly, so it finds a good outline fast, but most schedules have no such order. The second is the job
//! shop's search on single tasks. It starts from the best schedule so far, lets jobs pass each other at will, chooses
//! machines freely and inserts idle time, so every schedule can be reached. Orders have no eye for setups or closing
//! times, so a plant with those gets the second alone unless it is small; and so does one whose orders are slow to decode.

mod ordering;
#[cfg(all(test, feature = "parallel"))]
mod tests;

use alloc::vec::Vec;

use self::ordering::Ordering;
use super::frame::{self, Pace, Specialist};
use super::goal::Goal;
use super::job::JobShop;
use crate::Result;
use crate::model::problem::Features;
use crate::search::{Launch, Run};
use crate::shop::{Context, accelerated};

pub(super) async fn search(context: &Context, mut launch: Launch) -> Result<()> {
    let stages = accelerated::stages(context, &mut launch.memory)?;
    let ordering = &mut Ordering::new(context, stages, &mut launch.memory);
    let mut specialist = Hybrid {
        order_share: order_share(context, ordering),
        ordering,
        tasks: &mut JobShop::new(context, &mut launch)?,
        start: launch.memory.filled(context.solution_len(), 0),
        owed: 0,
    };
    frame::run(context, &mut specialist, launch).await
}

/// The part of the effort that goes to orders. They lead on a plain plant. A tiny one soon runs out of them, and they
/// have no idle time and no eye for setups or closing times.
fn order_share(context: &Context, ordering: &Ordering<'_>) -> f64 {
    let problem = context.problem();
    if problem.choices.len() > 16_384 && !ordering.is_batched() {
        0.125
    } else if problem.jobs.len() <= 10
        || !problem.features.within(Features::ADDITIVE)
        || context.criteria.rewards_waiting()
    {
        0.25
    } else if context.criteria.objectives() > 1 {
        0.75
    } else {
        0.875
    }
}

/// It borrows the two searches, which are too large to be moved about on a small stack.
struct Hybrid<'a, 'b> {
    ordering: &'b mut Ordering<'a>,
    tasks: &'b mut JobShop<'a>,
    start: Vec<u32>,
    order_share: f64,
    /// The evaluations that the search on tasks is behind its share. It often takes more than it is given.
    owed: i64,
}

impl Hybrid<'_, '_> {
    fn orders_lead(&self) -> bool {
        self.order_share > 0.5
    }
}

impl Specialist for Hybrid<'_, '_> {
    fn pace(&self) -> Pace {
        let pace = Pace { growth: 30, ..self.tasks.pace() };
        match self.orders_lead() && pace.explore_effort > 0 {
            true => Pace { first_effort: pace.first_effort / 2, sums: 4, gaps: 4, explore_effort: 100, ..pace },
            false => pace,
        }
    }

    async fn seed(&mut self, run: &mut Run) {
        self.tasks.seed(run).await;
    }

    async fn improve(&mut self, run: &mut Run, goal: &Goal, start: &[u32], effort: u64) {
        let share = (effort as f64 * self.order_share).max(1.0) as u64;
        self.ordering.improve(run, goal, start, share).await;
        self.owed += effort.saturating_sub(share).max(1) as i64;
        if self.owed > 0 {
            self.start.copy_from_slice(run.archive.genes(goal.cheapest_member(&run.archive).0));
            let before = run.spent();
            self.tasks.improve(run, goal, &self.start, self.owed as u64).await;
            self.owed -= (run.spent() - before) as i64;
        }
    }

    async fn explore(&mut self, run: &mut Run, member: &[u32]) {
        if self.orders_lead() {
            self.ordering.explore(run, member).await;
        }
        if !self.orders_lead() || run.rng.chance(0.2) {
            self.tasks.explore(run, member).await;
        }
    }
}
