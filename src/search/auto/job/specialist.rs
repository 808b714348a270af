//! Which method gets each goal.

use super::discrepancies::Discrepancies;
use super::exact::ExactAnnealing;
use super::path_relinking::Elites;
use super::relaxed::RelaxedAnnealing;
use super::tabu::Tabu;
use crate::Result;
use crate::model::MAX_OBJECTIVES;
use crate::model::problem::Features;
use crate::pareto::Archive;
use crate::search::auto::construction::Construction;
use crate::search::auto::frame::{self, Pace, Specialist, end_slice};
use crate::search::auto::goal::Goal;
use crate::search::auto::portfolio::{LARGE, Method, TINY};
use crate::search::auto::steering::Steering;
use crate::search::{Launch, Run};
use crate::shop::disjunctive::Graph;
use crate::shop::{Context, Shape};

/// Tabu search's estimates cost a fraction of annealing's moves, so it gets this many for each.
const ESTIMATES_A_MOVE: u64 = 4;
/// The moves a task for mending an old plan, and the most tasks that count toward them.
const MENDING_MOVES: u64 = 32;
const MOST_MENDED: usize = 4 * LARGE;
/// On a large plant, the least weight of a relative change of any objective, against that of the goal's first.
const LEAST_WEIGHT: f64 = 0.02;
const FIRST_MOVES: u64 = 30;
const MOST_MOVES: u64 = 1000000;
const GROWTH: u64 = 100;
const END_EFFORT: u64 = 100;
const SUMS: u64 = 3;
const GAPS: u64 = 1;
const ALONE: f64 = 1.0;
const FINISH: f64 = 0.01;
const FINISH_HEAT: f64 = 1.0;
const FINISH_COLD: f64 = 0.3;

pub(in crate::search::auto) async fn search(context: &Context, mut launch: Launch) -> Result<()> {
    let mut specialist = JobShop::new(context, &mut launch);
    frame::run(context, &mut specialist, launch).await
}

pub(in crate::search::auto) struct JobShop<'a> {
    graph: Graph<'a>,
    construction: Construction<'a>,
    discrepancies: Option<Discrepancies>,
    exact: ExactAnnealing,
    relaxed: Option<RelaxedAnnealing<'a>>,
    start: alloc::vec::Vec<u32>,
    tabu: Option<Tabu>,
    /// A pool for each criterion that tabu search serves.
    elites: [Option<Elites>; MAX_OBJECTIVES],
}

impl<'a> JobShop<'a> {
    #[inline(never)]
    pub fn new(context: &'a Context, launch: &mut Launch) -> Self {
        let workspace = frame::workspace(launch);
        let (problem, criteria, memory) = (context.problem(), &context.criteria, &mut launch.memory);
        let is_maximum = |&axis: &usize| criteria.list()[axis].shape == Shape::Max && criteria.list()[axis].members > 0;
        let maxima = || (0..criteria.objectives()).filter(is_maximum).filter(|_| Method::Tabu.suits(problem));
        let mut elites = [const { None }; _];
        for axis in maxima() {
            elites[axis] = Some(Elites::new(problem, workspace / maxima().count() as u64, memory));
        }
        let mut construction = Construction::new(context, memory);
        let departs = criteria.makespan_axis().is_some() && Method::Discrepancies.suits(problem);
        Self {
            graph: Graph::new(context, memory),
            discrepancies: departs.then(|| Discrepancies::new(problem, &mut construction, memory)),
            construction,
            exact: ExactAnnealing::new(context, memory),
            relaxed: Method::RelaxedAnnealing.suits(problem).then(|| RelaxedAnnealing::new(context, memory)),
            start: memory.filled(context.solution_len(), 0),
            tabu: maxima().next().map(|_| Tabu::new(problem, workspace, memory)),
            elites,
        }
    }
}

impl Specialist for JobShop<'_> {
    fn pace(&self) -> Pace {
        let tasks = self.graph.problem.tasks.len() as u64;
        let sweep = tasks.min(LARGE as u64);
        if self.relaxed.is_some() {
            return Pace {
                first_effort: FIRST_MOVES * tasks,
                most_effort: MOST_MOVES * tasks,
                growth: GROWTH,
                end_effort: END_EFFORT,
                sums: SUMS as usize,
                gaps: GAPS as usize,
                explore_effort: 0,
                merge_interval: 1 << 18,
            };
        }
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
        let Self { graph, construction, exact, .. } = self;
        let context = graph.context;
        // An old plan that a breakdown has spoilt is soon mended, if no rule's schedule pushes it out of the archive first.
        if run.is_warm && !context.criteria.rewards_waiting() {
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
            && let Some(elites) = &mut elites[axis]
        {
            // Each of its steps retimes the whole graph, where a relaxed move does not.
            let dearness = if relaxed.is_some() {
                graph.tasks().div_ceil(LARGE) as u64 * if context.has(Features::CALENDARS) { 3 } else { 1 }
            } else {
                1
            };
            elites.evolve(run, graph, tabu, construction, axis, effort * ESTIMATES_A_MOVE / dearness).await;
            if context.criteria.list().len() == 1 && graph.tasks() > TINY && ALONE > 0.5 {
                return;
            }
            load_cheapest(graph, &run.archive, goal);
            effort /= 2;
        }
        if let Some(relaxed) = relaxed {
            let goal = &tempered(goal, &run.archive);
            construction.tune(run, goal, effort).await;
            self.start.copy_from_slice(run.archive.genes(goal.cheapest_member(&run.archive).0));
            let found = relaxed.improve(run, goal, &self.start, effort).await;
            graph.load(found);
            let mut cooling = ExactAnnealing::cooling(context, goal, (effort as f64 * FINISH) as u64, &mut run.rng);
            cooling.hottest = cooling.coldest * FINISH_HEAT;
            cooling.coldest *= FINISH_COLD;
            exact.anneal(run, graph, goal, found, cooling).await;
            //T if std::env::var("V").is_ok() { std::eprintln!("   finished {:?}", &graph.point()[..2]); }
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
fn tempered(goal: &Goal, archive: &Archive) -> Goal {
    let (objectives, mut goal) = (0..archive.objectives(), *goal);
    let sizes = archive.bounds().0.map(|least| least.unsigned_abs() as f64 + 1.0);
    let most = objectives.clone().map(|axis| goal.weights[axis] * sizes[axis]).fold(0.0, f64::max);
    for axis in objectives.filter(|&axis| archive.is_within_limits() && sizes[axis] > 1.0) {
        goal.weights[axis] = goal.weights[axis].max(LEAST_WEIGHT * most / sizes[axis]);
    }
    goal
}
