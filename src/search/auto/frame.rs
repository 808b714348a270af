//! The frame that every shop's `auto` runs in.
//!
//! After seeding it goes in rounds: single-objective search on each end of the front, then on weighted sums and
//! gaps, each followed by Pareto local search. Rounds grow, so it need not know its budget. Where there is an old plan,
//! each goal ends by taking back the changes that gain nothing.

use super::goal::Goal;
use super::list::Restoration;
use super::portfolio::HUGE;
use super::steering::Steering;
use crate::Result;
use crate::model::gated::OldPlans;
use crate::search::{Launch, Parameter, Run};
use crate::shop::Context;

pub(super) const WORKSPACE: Parameter = Parameter::integer(
    "workspace",
    1024,
    [0, 1 << 20],
    "KiB that each thread may take for beams and elite pools beyond what it must have; more for a large plant",
);

/// The bytes that [`WORKSPACE`] allows.
pub(super) fn workspace(launch: &Launch) -> u64 {
    launch.settings.integer(&WORKSPACE) << 10
}

/// Lets a step end between two passes over a huge schedule. The count stands for the schedule that was timed.
pub(super) async fn end_slice(run: &mut Run, context: &Context) {
    if context.problem().tasks.len() >= HUGE {
        run.spend(1).await;
    }
}

/// How a specialist's evaluations are shared out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pace {
    /// The effort for one goal in the first round.
    pub first_effort: u64,
    /// The effort at which rounds stop growing.
    pub most_effort: u64,
    /// By how many per cent the effort grows each round.
    pub growth: u64,
    /// The effort for an end, in per cent of that for another goal.
    pub end_effort: u64,
    /// Weighted sums a round.
    pub sums: usize,
    /// Gaps a round.
    pub gaps: usize,
    /// The most effort for Pareto local search after each goal, in per cent of that for the goal.
    pub explore_effort: u64,
    /// See [`Launch::merge_interval`].
    pub merge_interval: u64,
}

/// A shop's own ways to search. Each offers the complete candidates that it scores to the archive.
pub(crate) trait Specialist {
    fn pace(&self) -> Pace;

    /// Runs dispatch rules and constructive heuristics, and leaves the archive with a member.
    async fn seed(&mut self, run: &mut Run);

    /// Lowers `goal` from the solution `start` for about `effort` evaluations, and at least one.
    async fn improve(&mut self, run: &mut Run, goal: &Goal, start: &[u32], effort: u64);

    /// Scores the neighbours of a member of the archive.
    async fn explore(&mut self, run: &mut Run, member: &[u32]);
}

pub(crate) async fn run(context: &Context, specialist: &mut impl Specialist, mut launch: Launch) -> Result<()> {
    let (pace, objectives) = (specialist.pace(), context.criteria.objectives());
    let mut start = launch.memory.filled(context.solution_len(), 0);
    let mut restoration = OldPlans::default();
    restoration.set(Restoration::new(context, &mut launch.memory)?);
    launch.merge_interval = pace.merge_interval;
    let run = &mut launch.ready().await;
    let mut steering = Steering::new(&context.criteria, &mut run.rng);
    let (sums, gaps) = if objectives > 1 { (pace.sums, pace.gaps) } else { (0, 0) };

    specialist.seed(run).await;
    let mut effort = pace.first_effort;
    loop {
        for turn in 0..objectives + sums + gaps {
            let ((goal, member), effort) = match turn.checked_sub(objectives) {
                None => (steering.end(&run.archive, turn), effort * pace.end_effort / 100),
                Some(inner) if inner < sums => (steering.sum(&run.archive, &mut run.rng), effort),
                Some(_) => (steering.gap(&run.archive, &mut run.rng), effort),
            };
            start.copy_from_slice(run.archive.genes(member));
            specialist.improve(run, &goal, &start, effort).await;

            let until = run.spent() + effort * pace.explore_effort / 100;
            while run.spent() < until
                && let Some(member) = run.archive.visit(&mut run.rng, 1)
            {
                start.copy_from_slice(run.archive.genes(member));
                specialist.explore(run, &start).await;
            }
            if let Some(Some(restoration)) = restoration.get_mut() {
                restoration.grant(effort);
                while let Some(evaluations) = restoration.step(&mut run.archive) {
                    run.spend(evaluations).await;
                }
            }
        }
        effort = pace.most_effort.min(effort + (effort * pace.growth).div_ceil(100));
    }
}
