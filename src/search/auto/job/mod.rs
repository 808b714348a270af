//! `auto` on job shops and flexible job shops. It is correct on any shop but a flow shop.

mod anneal;
mod elites;
mod proposals;
mod rules;
mod tabu;
#[cfg(test)]
mod tests;
mod waiting;

use super::frame::{self, Pace, Specialist};
use super::goal::Goal;
use crate::Result;
use crate::memory::Memory;
use crate::search::{Run, Setup};
use crate::shop::graph::Graph;
use crate::shop::{Context, Shape};
use anneal::Annealer;
use elites::Elites;
use rules::Rules;
use tabu::Tabu;

/// From this many tasks on, one pass over the graph costs as much as many moves.
const LARGE: usize = 512;

pub(super) async fn search(context: &Context, mut setup: Setup) -> Result<()> {
    let mut specialist = JobShop::new(context, &mut setup)?;
    frame::run(context, &mut specialist, setup).await
}

pub(crate) struct JobShop<'a> {
    graph: Graph<'a>,
    rules: Rules<'a>,
    annealer: Annealer,
    /// Only where tails can be had, and there is a maximum to lower.
    tabu: Option<Tabu>,
    /// A pool for each criterion that tabu search serves.
    elites: [Option<Elites>; 4],
}

impl<'a> JobShop<'a> {
    pub fn new(context: &'a Context, setup: &mut Setup) -> Result<Self> {
        let workspace = setup.settings.integer(&super::WORKSPACE) << 10;
        Self::with_workspace(context, workspace, &mut setup.memory)
    }

    fn with_workspace(context: &'a Context, workspace: u64, memory: &mut Memory) -> Result<Self> {
        let (problem, criteria) = (context.problem(), &context.criteria);
        let durations = (0..problem.tasks.len()).map(|task| problem.shortest(task) as f64);
        let mean_duration = (durations.sum::<f64>() / problem.tasks.len() as f64).max(1.0);
        let maxima = || {
            let objectives = criteria.list()[..criteria.objectives()].iter().enumerate();
            let maxima = objectives.filter(|(_, criterion)| criterion.shape == Shape::Max && criterion.members > 0);
            maxima.map(|(axis, _)| axis).filter(|_| Graph::is_plain(problem))
        };
        let mut elites = [const { None }; 4];
        for axis in maxima() {
            elites[axis] = Some(Elites::new(problem, workspace / maxima().count() as u64, memory)?);
        }
        Ok(Self {
            graph: Graph::new(context, memory)?,
            rules: Rules::new(context, mean_duration, memory)?,
            annealer: Annealer::new(context, mean_duration, memory)?,
            tabu: maxima().next().map(|_| Tabu::new(problem, workspace, memory)).transpose()?,
            elites,
        })
    }
}

impl Specialist for JobShop<'_> {
    fn pace(&self) -> Pace {
        let tasks = self.graph.problem.tasks.len() as u64;
        let sweep = tasks.min(LARGE as u64);
        Pace {
            first_effort: 40 * sweep,
            most_effort: (20 * tasks * sweep).max(1000),
            growth: 50,
            end_effort: 150,
            sums: 3,
            gaps: 3,
            explore_effort: 10,
            merge_interval: ((1 << 27) / tasks).clamp(1 << 13, 1 << 18),
        }
    }

    async fn seed(&mut self, run: &mut Run) {
        self.rules.seed(run, &mut self.graph).await;
    }

    async fn improve(&mut self, run: &mut Run, goal: &Goal, start: &[u32], effort: u64) {
        let Self { graph, rules, annealer, tabu, elites } = self;
        let mut effort = effort;
        graph.load(start);
        if let (Some(axis), Some(tabu)) = (goal.end, tabu)
            && let Some(elites) = &mut elites[axis]
        {
            elites.evolve(run, graph, tabu, rules, axis, effort * 4).await;
            if graph.context.criteria.list().len() == 1 && graph.tasks() > 32 {
                return;
            }
            effort /= 2;
        } else if graph.tasks() >= LARGE {
            rules.tune(run, graph, goal, effort).await;
        } else {
            return annealer.anneal(run, graph, goal, start, effort).await;
        }
        let cost = |member: &usize| goal.cost(run.archive.point(*member));
        if let Some(best) = (0..run.archive.len()).min_by(|left, right| cost(left).total_cmp(&cost(right))) {
            graph.load(run.archive.genes(best));
        }
        annealer.anneal(run, graph, goal, start, effort).await;
    }

    async fn explore(&mut self, run: &mut Run, member: &[u32]) {
        self.graph.load(member);
        self.annealer.explore(run, &mut self.graph, member).await;
    }
}
