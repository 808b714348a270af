//! Which method gets each goal.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::discrepancies::Discrepancies;
use super::exact::ExactAnnealing;
use super::path_relinking::Elites;
use super::relaxed::{RelaxedAnnealing, old_times};
use super::tabu::Tabu;
use crate::Result;
use crate::model::Shop;
use crate::model::problem::Features;
use crate::pareto::Archive;
use crate::search::auto::annealing::{Cooling, between};
use crate::search::auto::construction::Construction;
use crate::search::auto::frame::{self, Pace, Specialist, end_slice};
use crate::search::auto::goal::Goal;
use crate::search::auto::portfolio::{LARGE, Method, TINY, is_plant};
use crate::search::auto::steering::Steering;
use crate::search::{Launch, Run};
use crate::shop::disjunctive::Graph;
use crate::shop::{Context, Shape};

/// Tabu search's estimates cost a fraction of annealing's moves, so it gets this many for each.
const ESTIMATES_A_MOVE: u64 = 4;
/// The moves a task for mending an old plan, and the most tasks that count toward them.
const MENDING_MOVES: u64 = 32;
const MOST_MENDED: usize = 4 * LARGE;
/// On a plant, the least weight of a relative change of any objective against that of the goal's first lies between these.
const LEAST_WEIGHTS: [f64; 2] = [0.01, 0.2];
/// The moves a task of the first relaxed cooling, for up to so many tasks, and of the longest.
const FIRST_MOVES: u64 = 30;
const FIRST_TASKS: u64 = 1500;
const MOST_MOVES: u64 = 1_000_000;
/// The per cent by which each round's coolings are longer. Less wastes time on short ones, and more on unfinished ones.
const GROWTH: u64 = 55;
/// The exact moves for each relaxed one: to finish its result, and to work on the best so far if that is still the best.
const FINISH: f64 = 0.07;
const FALLBACK: f64 = 0.03;
/// The tasks at which exact moves are twice as dear as on a small plant, and how many times dearer they are for each
/// task if idle time is fitted for every one.
const DEAR_TASKS: f64 = 3000.0;
const FITTING_COST: f64 = 0.125;
/// The finish begins and ends at these multiples of the exact annealing's last temperature.
const FINISH_HEATS: [f64; 2] = [3.0, 0.3];

pub(in crate::search::auto) async fn search(context: &Context, mut launch: Launch) -> Result<()> {
    let mut specialist = JobShop::new(context, &mut launch)?;
    frame::run(context, &mut specialist, launch).await
}

/// Whether the one further rule is a count of the moves, which this search keeps as well as the list search does, and faster.
pub(in crate::search::auto) fn counts_only_moves(context: &Context) -> bool {
    let problem = context.problem();
    let mut counting = context.criteria.list().iter().filter(|criterion| criterion.shape.counts_work());
    problem.planned().is_some()
        && problem.shop != Shop::Flow
        && problem.tasks.len() > TINY
        && !context.has(Features::FURTHER)
        && !context.criteria.rewards_waiting()
        && counting.next().is_some_and(|criterion| criterion.shape == Shape::Moves)
        && counting.next().is_none()
}

pub(in crate::search::auto) struct JobShop<'a> {
    graph: Graph<'a>,
    construction: Construction<'a>,
    discrepancies: Option<Discrepancies>,
    exact: ExactAnnealing,
    /// Boxed, so that a small shop does not pay for it.
    relaxed: Option<Box<RelaxedAnnealing<'a>>>,
    tabu: Option<Tabu>,
    /// A pool for each criterion that tabu search serves.
    elites: Vec<Option<Elites>>,
}

impl<'a> JobShop<'a> {
    #[inline(never)]
    pub fn new(context: &'a Context, launch: &mut Launch) -> Result<Self> {
        let workspace = frame::workspace(launch);
        let (problem, criteria, memory) = (context.problem(), &context.criteria, &mut launch.memory);
        let is_maximum = |&axis: &usize| criteria.list()[axis].shape == Shape::Max && criteria.list()[axis].members > 0;
        // Tabu search is blind to moves and to sums. On a large plant, what it spoils of the sums would not be won back.
        let has_sum = criteria.list().iter().any(|criterion| criterion.shape.sums_completions());
        let spoils = criteria.has(Shape::Moves) || (has_sum && problem.tasks.len() >= LARGE && is_plant(problem));
        let maxima =
            || (0..criteria.objectives()).filter(is_maximum).filter(|_| Method::Tabu.suits(problem) && !spoils);
        let elites = memory.mapped(0..criteria.objectives(), |axis, memory| {
            let is_served = maxima().any(|served| served == axis);
            is_served.then(|| Elites::new(problem, workspace / maxima().count() as u64, memory))
        });
        let mut construction = Construction::new(context, memory);
        let departs =
            criteria.makespan_axis().is_some() && !criteria.has(Shape::Moves) && Method::Discrepancies.suits(problem);
        let relaxed = Method::RelaxedAnnealing.suits(problem);
        if relaxed && cfg!(feature = "old-plans") && problem.planned().is_none() && launch.island == 0 {
            launch.pasts.set(memory.empty(problem.tasks.len()));
        }
        let relaxed = relaxed.then(|| memory.boxed(|memory| RelaxedAnnealing::new(context, memory))).transpose()?;
        Ok(Self {
            graph: Graph::new(context, memory),
            discrepancies: departs.then(|| Discrepancies::new(problem, &mut construction, memory)),
            construction,
            exact: ExactAnnealing::new(context, memory),
            relaxed,
            tabu: maxima().next().map(|_| Tabu::new(problem, workspace, memory)),
            elites,
        })
    }
}

impl Specialist for JobShop<'_> {
    fn pace(&self) -> Pace {
        let tasks = self.graph.problem.tasks.len() as u64;
        let pace = Pace {
            first_effort: 40 * tasks,
            most_effort: (20 * tasks * tasks).max(1000),
            growth: 50,
            end_effort: 150,
            sums: 3,
            gaps: 3,
            explore_effort: 10,
            merge_interval: ((1 << 27) / tasks).clamp(1 << 13, 1 << 18),
        };
        if self.relaxed.is_none() {
            return pace;
        }
        Pace {
            first_effort: tasks.min(FIRST_TASKS) * FIRST_MOVES,
            most_effort: tasks * MOST_MOVES,
            growth: GROWTH,
            end_effort: 100,
            sums: 2,
            gaps: 1,
            // Uncut neighbours are too dear on a large plant.
            explore_effort: if tasks < LARGE as u64 { 2 } else { 0 },
            ..pace
        }
    }

    async fn seed(&mut self, run: &mut Run) {
        let Self { graph, construction, exact, relaxed, .. } = self;
        let context = graph.context;
        // An old plan that a breakdown has spoilt is soon mended, if no rule's schedule pushes it out of the archive first.
        if run.is_warm
            && !context.criteria.rewards_waiting()
            && !(relaxed.is_some() && old_times(context, run).is_some())
        {
            let (goal, member) = Steering::new(&context.criteria, &mut run.rng).balanced(&run.archive);
            let effort = MENDING_MOVES * graph.tasks().min(MOST_MENDED) as u64;
            let cooling = ExactAnnealing::cooling(context, &goal, effort, &mut run.rng);
            graph.load(run.archive.genes(member));
            exact.anneal(run, graph, &goal, &[], cooling).await;
        }
        construction.seed(run).await;
        if let Some(discrepancies) = &mut self.discrepancies {
            discrepancies.search(run, graph, construction).await;
        }
    }

    async fn improve(&mut self, run: &mut Run, goal: &Goal, start: &[u32], mut effort: u64) {
        let Self { graph, construction, exact, relaxed, tabu, elites, .. } = self;
        let context = graph.context;
        graph.load(start);
        end_slice(run, context).await;
        if let (Some(axis), Some(tabu)) = (goal.end, tabu)
            && let Some(Some(elites)) = elites.get_mut(axis)
        {
            // Each of its steps retimes the whole graph, where a relaxed move does not; and more slowly by the placement rule.
            let dearness =
                relaxed.as_ref().map_or(1, |_| graph.tasks().div_ceil(LARGE) * if tabu.is_placed() { 3 } else { 1 })
                    as u64;
            elites.evolve(run, graph, tabu, construction, axis, effort * ESTIMATES_A_MOVE / dearness + 1).await;
            if context.criteria.list().len() == 1 && graph.tasks() > TINY && !tabu.is_placed() {
                return;
            }
            load_cheapest(graph, &run.archive, goal);
            effort /= 2;
        }
        if let Some(relaxed) = relaxed {
            let goal = &tempered(goal, &run.archive, between(LEAST_WEIGHTS[0], LEAST_WEIGHTS[1], run.rng.unit()));
            construction.tune(run, goal, effort).await;
            let incumbent = goal.cheapest_member(&run.archive).1;
            let found = relaxed.improve(run, goal, effort).await;
            let tasks = graph.tasks() as f64;
            let fitting = if context.criteria.rewards_waiting() { FITTING_COST * tasks } else { 1.0 };
            let exact_effort = |share: f64| (effort as f64 * share / fitting / (1.0 + tasks / DEAR_TASKS)) as u64;
            let Cooling { coldest, effort, .. } =
                ExactAnnealing::cooling(context, goal, exact_effort(FINISH), &mut run.rng);
            let [hottest, coldest] = FINISH_HEATS.map(|factor| factor * coldest);
            graph.load(found);
            exact.anneal(run, graph, goal, found, Cooling { hottest, coldest, effort }).await;
            if goal.cheapest_member(&run.archive).1 >= incumbent && !context.criteria.rewards_waiting() {
                load_cheapest(graph, &run.archive, goal);
                let cooling = ExactAnnealing::cooling(context, goal, exact_effort(FALLBACK), &mut run.rng);
                exact.anneal(run, graph, goal, &[], cooling).await;
            }
            return;
        }
        let cooling = ExactAnnealing::cooling(context, goal, effort, &mut run.rng);
        exact.anneal(run, graph, goal, start, cooling).await;
    }

    async fn explore(&mut self, run: &mut Run, member: &[u32]) {
        self.graph.load(member);
        self.exact.explore(run, &mut self.graph, member).await;
    }
}

fn load_cheapest(graph: &mut Graph<'_>, archive: &Archive, goal: &Goal) {
    graph.load(archive.genes(goal.cheapest_member(archive).0));
}

/// `goal`, with some weight on a relative change of every objective. A large plant is never solved, so what one goal
/// spoils of the other objectives would not be won back.
fn tempered(goal: &Goal, archive: &Archive, least_weight: f64) -> Goal {
    let (objectives, mut goal) = (0..archive.objectives(), *goal);
    let sizes = archive.bounds().0.map(|least| least.unsigned_abs() as f64 + 1.0);
    let most = objectives.clone().map(|axis| goal.weights[axis] * sizes[axis]).fold(0.0, f64::max);
    for axis in objectives.filter(|&axis| archive.is_within_limits() && sizes[axis] > 1.0) {
        goal.weights[axis] = goal.weights[axis].max(least_weight * most / sizes[axis]);
    }
    goal
}
