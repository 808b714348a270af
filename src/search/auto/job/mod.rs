//! `auto` on job shops and flexible job shops. It is correct on any shop but a flow shop.
//!
//! All of it works on the [disjunctive graph](crate::shop::graph), and starts from dispatch rules ([`rules`]).
//!
//! | Goal | Method |
//! |---|---|
//! | A maximum, without setups or calendars | [`tabu`] search on critical blocks, with path relinking among [`elites`] |
//! | Any other | simulated annealing on the critical tree ([`anneal`], [`proposals`]), scored exactly |
//! | With `deviation` | the same, with idle time found for each neighbour ([`waiting`]) |
//! | On a large plant | a search among the rules, then annealing both in time [`windows`] and on the whole graph |
//!
//! The neighbourhood is from Zhang, Li, Guan and Rao, "A tabu search algorithm with a new neighborhood structure for
//! the job shop scheduling problem" (2007), and the pool from Peng, Lü and Cheng, "A tabu search/path relinking
//! algorithm to solve the job shop scheduling problem" (arXiv:1402.5613). Neither is followed to the letter: bans are
//! on arcs, and since the budget is unknown the pool lives in eras of growing length.
//!
//! It is weakest where machines with different calendars feed each other. There a few minutes' delay can cost a
//! weekend, so most changes to an order are for the worse, and a plan that has been disturbed is slow to mend.

mod anneal;
mod elites;
mod proposals;
mod rules;
mod tabu;
#[cfg(test)]
mod tests;
mod waiting;
mod windows;

use super::frame::{self, Pace, Specialist};
use super::goal::Goal;
use crate::Result;
use crate::memory::Memory;
use crate::pareto::Archive;
use crate::search::{Run, Setup};
use crate::shop::graph::Graph;
use crate::shop::{Context, Shape};
use anneal::Annealer;
use elites::Elites;
use rules::Rules;
use tabu::Tabu;
use windows::Windows;

/// From this many tasks on, one pass over the graph costs as much as many moves.
const LARGE: usize = 512;
/// From this many tasks on, one pass takes so long that each is a slice of its own.
const HUGE: usize = 1 << 15;
/// Up to this many tasks, the search takes care to be able to reach every schedule.
const TINY: usize = 32;

pub(super) async fn search(context: &Context, mut setup: Setup) -> Result<()> {
    let mut specialist = JobShop::new(context, &mut setup);
    frame::run(context, &mut specialist, setup).await
}

pub(crate) struct JobShop<'a> {
    graph: Graph<'a>,
    rules: Rules<'a>,
    annealer: Annealer,
    /// Only on a large plant.
    windows: Option<Windows>,
    /// Only where tails can be had, and there is a maximum to lower.
    tabu: Option<Tabu>,
    /// A pool for each criterion that tabu search serves.
    elites: [Option<Elites>; 4],
}

impl<'a> JobShop<'a> {
    #[inline(never)]
    pub fn new(context: &'a Context, setup: &mut Setup) -> Self {
        let workspace = setup.settings.integer(&super::WORKSPACE) << 10;
        Self::with_workspace(context, workspace, &mut setup.memory)
    }

    fn with_workspace(context: &'a Context, workspace: u64, memory: &mut Memory) -> Self {
        let (problem, criteria) = (context.problem(), &context.criteria);

        let maxima = || {
            let objectives = criteria.list()[..criteria.objectives()].iter().enumerate();
            let maxima = objectives.filter(|(_, criterion)| criterion.shape == Shape::Max && criterion.members > 0);
            maxima.map(|(axis, _)| axis).filter(|_| Graph::is_plain(problem))
        };
        let mut elites = [const { None }; 4];
        for axis in maxima() {
            elites[axis] = Some(Elites::new(problem, workspace / maxima().count() as u64, memory));
        }
        Self {
            graph: Graph::new(context, memory),
            rules: Rules::new(context, memory),
            annealer: Annealer::new(context, memory),
            windows: (problem.tasks.len() >= LARGE).then(|| Windows::new(problem, memory)),
            tabu: maxima().next().map(|_| Tabu::new(problem, workspace, memory)),
            elites,
        }
    }
}

impl Specialist for JobShop<'_> {
    fn pace(&self) -> Pace {
        let tasks = self.graph.problem.tasks.len() as u64;
        let sweep = tasks.min(LARGE as u64);
        Pace {
            first_effort: if sweep < LARGE as u64 { 40 * sweep } else { 4000 },
            most_effort: (20 * tasks * sweep).max(1000),
            growth: 50,
            end_effort: 150,
            sums: if sweep < LARGE as u64 { 3 } else { 1 },
            gaps: if sweep < LARGE as u64 { 3 } else { 1 },
            // Uncut neighbours are too dear on a large plant.
            explore_effort: if sweep < LARGE as u64 { 10 } else { 0 },
            merge_interval: ((1 << 27) / tasks).clamp(1 << 13, 1 << 18),
        }
    }

    async fn seed(&mut self, run: &mut Run) {
        let Self { graph, rules, annealer, .. } = self;
        // An old plan that a breakdown has spoilt is soon mended, if no rule's schedule pushes it out of the archive first.
        if !run.archive.is_empty() && !graph.context.criteria.rewards_waiting() {
            let sizes = run.archive.bounds().0.map(|least| least.unsigned_abs() as f64 + 1.0);
            let goal = Goal { end: None, weights: sizes.map(|size| 1.0 / size), ..Goal::only(0) };
            load_cheapest(graph, &run.archive, &goal);
            annealer.anneal(run, graph, &goal, &[], 32 * graph.tasks().min(4 * LARGE) as u64).await;
        }
        rules.seed(run, graph).await;
    }

    async fn improve(&mut self, run: &mut Run, goal: &Goal, start: &[u32], effort: u64) {
        let Self { graph, rules, annealer, windows, tabu, elites } = self;
        let (criteria, mut effort) = (&graph.context.criteria, effort);
        graph.load(start);
        end_slice(run, graph).await;
        if let (Some(axis), Some(tabu)) = (goal.end, tabu)
            && let Some(elites) = &mut elites[axis]
        {
            // Its evaluations are estimates, which cost a fraction of annealing's.
            elites.evolve(run, graph, tabu, rules, axis, effort * 4).await;
            if criteria.list().len() == 1 && graph.tasks() > TINY {
                return;
            }
            load_cheapest(graph, &run.archive, goal);
            effort /= 2;
        } else if let Some(windows) = windows {
            let goal = &tempered(goal, &run.archive);
            rules.tune(run, graph, goal, effort).await;
            load_cheapest(graph, &run.archive, goal);
            end_slice(run, graph).await;
            let (share, before) = (windows.share(effort), goal.cost(&graph.point()));
            windows.improve(run, graph, &mut annealer.trial, goal, share).await;
            let between = goal.cost(&graph.point());
            annealer.anneal(run, graph, goal, start, effort - share).await;
            return windows.learn(before - between, between - goal.cost(&graph.point()));
        }
        annealer.anneal(run, graph, goal, start, effort).await;
    }

    async fn explore(&mut self, run: &mut Run, member: &[u32]) {
        self.graph.load(member);
        self.annealer.explore(run, &mut self.graph, member).await;
    }
}

/// For a positive `base`. The last bits do not matter here, and `libm::pow` takes 3 KiB of flash to get them.
fn power(base: f64, exponent: f64) -> f64 {
    libm::exp(libm::log(base) * exponent)
}

/// Lets a step end between two passes over a huge graph. The count stands for the schedule that was timed.
async fn end_slice(run: &mut Run, graph: &Graph<'_>) {
    if graph.tasks() >= HUGE {
        run.spend(1).await;
    }
}

fn load_cheapest(graph: &mut Graph<'_>, archive: &Archive, goal: &Goal) {
    graph.load(archive.genes(goal.cheapest_member(archive).0));
}

/// `goal`, with some weight on a relative change of every objective. A large plant is never solved, so what one goal
/// spoils of the other objectives would not be won back.
fn tempered(goal: &Goal, archive: &Archive) -> Goal {
    let (objectives, mut goal) = (0..archive.objectives(), *goal);
    let sizes = archive.bounds().0.map(|least| least.unsigned_abs() as f64 + 1.0);
    let most = objectives.clone().map(|axis| goal.weights[axis] * sizes[axis]).fold(0.0, f64::max);
    for axis in objectives.filter(|&axis| archive.is_within_limits() && sizes[axis] > 1.0) {
        goal.weights[axis] = goal.weights[axis].max(0.02 * most / sizes[axis]);
    }
    goal
}
