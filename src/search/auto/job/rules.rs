//! Seeding with dispatch rules, and on large plants a search among the rules themselves.
//!
//! One change of a rule moves thousands of tasks in concert, which local search would take minutes to do.

use super::{LARGE, end_slice};
use crate::memory::Memory;
use crate::pareto::{Archive, Point};
use crate::search::Run;
use crate::search::auto::goal::Goal;
use crate::shop::graph::{Dispatcher, Graph, Rule};
use crate::shop::{Context, Shape};

/// The best all-rounder comes first, and then the best for a plant that is far behind.
const SEEDS: [Rule; 7] = [Rule::ATCS, Rule::WLWKR, Rule::ATC, Rule::EDD, Rule::SST, Rule::MWKR, Rule::SPT];
/// How many of those heed due dates or flow time.
const MINDFUL: usize = 5;
/// The dispatcher's work between two counts.
const SLICE: usize = 1 << 13;
/// On a large plant, placing this many tasks takes about as long as scoring one move.
const PLACED_PER_EVALUATION: usize = 8;
const KEPT_RULES: usize = 16;

pub(super) struct Rules<'a> {
    dispatcher: Dispatcher<'a>,
    /// The rules whose schedules no other rule beats. Unused on a small plant.
    front: Archive,
    /// The tasks that tuning may still place.
    credit: i64,
}

impl<'a> Rules<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let (criteria, large) = (&context.criteria, context.problem().tasks.len() >= LARGE);
        let front =
            large.then(|| Archive::new(memory, criteria.objectives(), KEPT_RULES, Rule::GENES, *criteria.limits()));
        let front = front.unwrap_or_default();
        Self { dispatcher: Dispatcher::new(context, memory), front, credit: 0 }
    }

    /// Loads and offers a rule's schedule.
    pub async fn dispatch(&mut self, run: &mut Run, graph: &mut Graph<'_>, rule: Rule) -> Point {
        self.dispatcher.begin(rule);
        let mut placed = 0;
        while let Some(more) = self.dispatcher.advance(SLICE, &mut run.rng) {
            if placed > 0 {
                run.spend(placed / PLACED_PER_EVALUATION).await;
            }
            placed = more;
        }
        end_slice(run, graph).await;
        graph.load(self.dispatcher.sequence());
        let point = graph.point();
        run.archive.offer(&point, |solution| graph.write(solution));
        if graph.tasks() >= LARGE {
            self.front.offer(&point, |genes| rule.write(genes));
        }
        run.spend(placed / PLACED_PER_EVALUATION).await;
        point
    }

    /// After a warm start, one rule is enough.
    pub async fn seed(&mut self, run: &mut Run, graph: &mut Graph<'_>) {
        let is_warm = !run.archive.is_empty();

        // On a large plant, a rule that is blind to a sum gives a point so far out that it misleads the steering.
        let has_sum =
            graph.context.criteria.list().iter().any(|criterion| !matches!(criterion.shape, Shape::Max | Shape::Setup));
        let count = if is_warm {
            1
        } else if has_sum && graph.tasks() >= LARGE {
            MINDFUL
        } else {
            SEEDS.len()
        };
        for &rule in &SEEDS[..count] {
            self.dispatch(run, graph, rule).await;
        }
        self.credit = if is_warm { 0 } else { 30 * graph.tasks() as i64 };
    }

    /// Varies the rule that is best for `goal`. Tuning earns a share of each `effort`, and more when it leads.
    pub async fn tune(&mut self, run: &mut Run, graph: &mut Graph<'_>, goal: &Goal, effort: u64) {
        let tasks = graph.tasks() as i64;
        self.credit += (effort as f64 * 0.2) as i64;
        let mut share = self.credit / 4;
        while share >= tasks
            && !self.front.is_empty()
            && let ((parent, _), (_, leading)) = (goal.cheapest_member(&self.front), goal.cheapest_member(&run.archive))
        {
            let rule = Rule::read(self.front.genes(parent)).varied(&mut run.rng);
            let point = self.dispatch(run, graph, rule).await;
            let earned = if goal.cost(&point) < leading { 8 * tasks } else { -tasks };
            (share, self.credit) = (share + earned, self.credit + earned);
        }
    }
}
