//! Which of the list searches runs when, and how hot.

use alloc::boxed::Box;

use super::super::annealing::{Cooling, Heat, Stage};
use super::super::construction::{self, Construction};
use super::super::frame::{self, Pace, Specialist};
use super::super::goal::Goal;
use super::super::portfolio::{LARGE, Method, TINY};
use super::aim::Aim;
use super::network_walk::NetworkWalk;
use super::population::Population;
use super::walk::Walk;
use crate::Result;
use crate::model::Shop;
use crate::model::problem::Features;
use crate::search::{Launch, Run};
use crate::shop::{Context, Shape};

/// Temperatures at the start of a cooling, in mean durations.
const HOT_MAXIMA: f64 = 0.03;
const HOT_SUMS: f64 = 0.15;
/// The same of a maximum under processes, where machines hold the work back as in a job shop; and under longest waits,
/// where a move shifts whole jobs.
const HOT_PROCESSES: f64 = 0.1;
const HOT_WAITS: f64 = 0.6;
/// The part of its first temperature at which a cooling ends, usually and under processes.
const COOLED: f64 = 0.1;
const PROCESSES_COOLED: f64 = 0.35;
/// Some coolings of a short list start hotter, since it has few moves between its optima and soon settles again: by a
/// random factor, up to this over the square of its length.
const HEATING: f64 = 30000.0;
const MOST_HEATING: f64 = 50.0;
/// The share of the effort on a makespan that goes to the population. It is far ahead in a project, where resources
/// alone hold the work back, and about level with annealing where machines are shared too.
const POPULATION_SHARE: f64 = 0.3;
const PROJECT_POPULATION_SHARE: f64 = 0.95;
/// Under processes, the share of the effort on a maximum that goes to rebuilding.
const REBUILDING_SHARE: f64 = 0.9;
/// On a large plant, the share of the effort that goes to the priority rules.
const TUNING_SHARE: f64 = 0.5;
/// What a tick of overrun costs, in ticks of delay to every criterion. Goals take these in turn: a low price lets the
/// search cross schedules that miss a deadline, and a high one makes it keep them.
const OVERRUN_PRICES: [f64; 3] = [4096.0, 4.0, 64.0];
/// The least that a forbidden changeover costs, in mean durations.
const CHANGEOVER: f64 = 1.0;
/// Placing this many tasks counts as an evaluation, and a move counts as one at least.
const PLACED_PER_EVALUATION: usize = 16;
/// The most evaluations that one move counts as.
const MOST_EVALUATIONS: usize = 512;
/// The moves at each position that make a member's neighbourhood.
const EXPLORING_SWEEPS: usize = 4;
/// The first round's evaluations for each task.
const FIRST_EFFORT: u64 = 40;

struct ListSearch<'a> {
    context: &'a Context,
    construction: Construction<'a>,
    walk: Walk<'a>,
    network: Option<Box<NetworkWalk<'a>>>,
    population: Option<Population<'a>>,
    /// How many goals there have been.
    turns: usize,
}

pub(in super::super) async fn search(context: &Context, mut launch: Launch) -> Result<()> {
    let mut specialist = ListSearch::new(context, &mut launch)?;
    frame::run(context, &mut specialist, launch).await
}

impl<'a> ListSearch<'a> {
    #[inline(never)]
    fn new(context: &'a Context, launch: &mut Launch) -> Result<Self> {
        let workspace = frame::workspace(launch);
        let memory = &mut launch.memory;
        let justifies = context.criteria.makespan_axis().is_some() && Method::Justification.suits(context.problem());
        Ok(Self {
            context,
            construction: Construction::new(context, memory),
            walk: Walk::new(context, memory),
            network: NetworkWalk::new(context, memory)?,
            population: justifies.then(|| Population::new(context, workspace, memory)).transpose()?,
            turns: 0,
        })
    }
}

/// What the walk's work since the last count comes to.
fn evaluations(walk: &mut Walk<'_>) -> usize {
    (core::mem::take(&mut walk.placed) / PLACED_PER_EVALUATION).clamp(1, MOST_EVALUATIONS)
}

impl Specialist for ListSearch<'_> {
    fn pace(&self) -> Pace {
        let len = self.context.sequence_len() as u64;
        let is_tiny = len <= TINY as u64;
        Pace {
            first_effort: FIRST_EFFORT * len,
            most_effort: if is_tiny { 16 * FIRST_EFFORT * len } else { 1 << 32 },
            growth: if is_tiny { 20 } else { 60 },
            end_effort: 150,
            sums: 2,
            gaps: 3,
            explore_effort: 20,
            merge_interval: 1 << 15,
        }
    }

    async fn seed(&mut self, run: &mut Run) {
        if self.context.problem().shop != Shop::Flow {
            return self.construction.seed(run).await;
        }
        for rule in construction::rules(self.context, run.is_warm) {
            let order = self.construction.build(run, rule).await;
            self.walk.adopt(run, &Aim::any(), order);
            run.spend(evaluations(&mut self.walk)).await;
        }
    }

    async fn improve(&mut self, run: &mut Run, goal: &Goal, start: &[u32], effort: u64) {
        let Self { context, construction, walk, network, population, turns } = self;
        let problem = context.problem();
        let slopes = goal.slopes(&goal.origin);
        let tick = Heat { maxima: 1.0, sums: 1.0 }.temperature(context, &slopes) / problem.mean_duration;
        let least_price = if context.has(Features::FORBIDDEN) { CHANGEOVER * problem.mean_duration } else { 0.0 };
        let price = OVERRUN_PRICES[*turns % OVERRUN_PRICES.len()].max(least_price);
        let aim = &Aim { goal: *goal, overrun_price: tick * price };
        *turns += 1;
        let mut left = effort;
        let revision = run.archive.revision();
        if problem.shop != Shop::Flow && problem.tasks.len() >= LARGE {
            let share = (effort as f64 * TUNING_SHARE) as u64;
            construction.tune_for(run, goal, share).await;
            left -= share;
        }

        let size = context.sequence_len() as f64;
        let heating = 1.0 + (HEATING / (size * size)).min(MOST_HEATING) * run.rng.unit() * run.rng.unit();
        let cooled = if context.has(Features::PROCESSES) { PROCESSES_COOLED } else { COOLED };
        if let Some(population) = population.as_mut().filter(|_| goal.end == context.criteria.makespan_axis()) {
            let is_project = problem.machines.len() >= problem.tasks.len();
            let share = (left as f64 * if is_project { PROJECT_POPULATION_SHARE } else { POPULATION_SHARE }) as u64;
            let until = run.spent() + share;
            while run.spent() < until {
                population.breed(run, aim, start);
                run.spend((3 * problem.tasks.len() / PLACED_PER_EVALUATION).min(MOST_EVALUATIONS)).await;
            }
            left -= share;
        }
        let maxima = match () {
            () if context.has(Features::WAITS) && problem.tasks.len() < LARGE => HOT_WAITS,
            () if context.has(Features::PROCESSES) => HOT_PROCESSES,
            () => HOT_MAXIMA,
        };
        let temperature = Heat { maxima, sums: HOT_SUMS.max(maxima) }.temperature(context, &slopes);
        let mut cooling = Cooling { hottest: heating * temperature, coldest: cooled * temperature, effort: left };
        if run.archive.revision() == revision {
            walk.adopt(run, aim, start);
        } else {
            walk.adopt_member(run, aim, goal.cheapest_member(&run.archive).0);
        }
        run.spend(evaluations(walk)).await;
        if let Some(network) = network
            && network.adopt(run, aim, walk.current())
        {
            let maximum =
                goal.end.filter(|&axis| context.criteria.list()[axis].shape == Shape::Max && network.can_rebuild());
            if let Some(axis) = maximum {
                let share = (left as f64 * REBUILDING_SHARE) as u64;
                let until = run.spent() + share;
                while run.spent() < until {
                    network.rebuild(run, axis);
                    run.spend_in_slices(network.placed() / PLACED_PER_EVALUATION).await;
                }
                cooling.effort -= share;
            }
            let steps = &mut |run: &mut Run, stage: Stage| {
                let allowance = stage.allowance(run);
                network.step(run, allowance);
                (network.placed() / PLACED_PER_EVALUATION).min(MOST_EVALUATIONS)
            };
            return cooling.anneal(run, steps).await;
        }
        let step = &mut |run: &mut Run, stage: Stage| {
            let allowance = stage.allowance(run);
            walk.step(run, aim, allowance);
            evaluations(walk)
        };
        cooling.anneal(run, step).await;
    }

    async fn explore(&mut self, run: &mut Run, member: &[u32]) {
        self.walk.adopt(run, &Aim::any(), member);
        let len = self.context.sequence_len();
        for _ in 0..if len < LARGE { EXPLORING_SWEEPS * len } else { 0 } {
            self.walk.probe(run);
            run.spend(evaluations(&mut self.walk)).await;
        }
        run.spend(1).await;
    }
}
