//! Two-phase local search (Paquete and Stützle 2003), algorithms 1 and 4 of Dubois-Lacoste and their variants in its
//! section 4.2: iterated greedy on each objective, and then on a sequence of weighted sums.
//!
//! The thesis gives each search seconds. Here it gets the same share of the planned evaluations. Objectives are
//! normalised by the range of the ends before they are weighted.

use alloc::vec::Vec;

use super::aim::Aim;
use super::greedy::{DESTRUCTION, IteratedGreedy, LOCAL_SEARCH, Stop, TEMPERATURE, Walk};
use super::heuristics::HEURISTIC;
use super::sequencer::Candidate;
use super::shops::{NO_JOB_SHOP, ORDERED_SHOPS};
use crate::Result;
use crate::error::ensure;
use crate::model::Problem;
use crate::search::genetic::weights::{self, Scale, Weights};
use crate::search::{Algorithm, Launch, Parameter, Run, Settings, entry_point};
use crate::shop::Context;

pub(super) const PLANNED: Parameter = Parameter::integer(
    "planned-evaluations",
    0,
    [0, u64::MAX],
    "Evaluations that each thread shares out over the run, which then ends; 0 is 3000 times the jobs squared",
);
pub(super) const SCALARISATIONS: Parameter =
    Parameter::integer("scalarisations", 14, [0, 1000], "Weighted sums that are solved after the ends");
pub(super) const END_EFFORT: Parameter =
    Parameter::integer("end-effort", 2, [0, 1000], "The effort for an end of the front, in weighted sums");
pub(super) const ITERATIONS: Parameter = Parameter::integer(
    "iterations",
    0,
    [0, 1 << 40],
    "Iterations of iterated greedy for each weighted sum, in place of the planned evaluations; 0 keeps to the plan",
);
pub(super) const STRATEGY: Parameter = Parameter::choice(
    "strategy",
    &["two-phase", "restart"],
    "Whether a weighted sum starts from an earlier result, or from the constructive heuristic",
);
pub(super) const DIRECTION: Parameter = Parameter::choice(
    "direction",
    &["single", "double"],
    "Regular weights run from the first objective to the last, or every other one does and the rest run back",
);
pub(super) const WEIGHTS: Parameter = Parameter::choice(
    "weights",
    &["regular", "anytime"],
    "Weights in their order along the front, or each halving the widest gap so far",
);

pub(super) const TPLS: Algorithm = Algorithm {
    name: "tpls",
    summary: "Two-phase local search: iterated greedy on the ends, then on weighted sums that each start from the last",
    shops: ORDERED_SHOPS,
    refusal: NO_JOB_SHOP,
    keeps_further_rules: false,
    parameters: &[
        PLANNED,
        SCALARISATIONS,
        END_EFFORT,
        ITERATIONS,
        STRATEGY,
        DIRECTION,
        WEIGHTS,
        HEURISTIC,
        DESTRUCTION,
        TEMPERATURE,
        LOCAL_SEARCH,
    ],
    start: entry_point!(search),
};

async fn search(context: &Context, mut launch: Launch) -> Result<()> {
    let budget = planned(context.problem(), &launch.settings);
    let mut tpls = TwoPhase::new(context, &mut launch)?;
    let run = &mut launch.ready().await;

    let warm = !run.archive.is_empty();
    tpls.run(run, budget, warm).await;
    run.finish().await
}

/// The evaluations of the whole run, or `None` if it goes by iterations.
pub(super) fn planned(problem: &Problem, settings: &Settings) -> Option<u64> {
    let usual = 3000 * (problem.sequenced_jobs() as u64).pow(2);
    let planned = Some(settings.integer(&PLANNED)).filter(|&planned| planned > 0).unwrap_or(usual);
    (settings.integer(&ITERATIONS) == 0).then_some(planned)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Course {
    Single,
    Double,
    Anytime,
}

pub(super) struct TwoPhase<'a> {
    pub greedy: IteratedGreedy<'a>,
    /// The best order of each search: the ends, and then the weighted sums.
    pub results: Vec<Candidate>,
    /// The weights of each search, and perhaps more.
    weights: Vec<Weights>,
    walk: Walk,
    course: Course,
    restarts: bool,
    end_effort: u64,
    iterations: u64,
}

impl<'a> TwoPhase<'a> {
    pub fn new(context: &'a Context, launch: &mut Launch) -> Result<Self> {
        let (settings, ends) = (&launch.settings, context.criteria.objectives());
        let anytime = settings.choice(&WEIGHTS) == "anytime";
        let course = match settings.choice(&DIRECTION) {
            "double" => Course::Double,
            _ if anytime => Course::Anytime,
            _ => Course::Single,
        };
        let fits = !anytime || course == Course::Anytime;
        ensure!(fits, InvalidConfig, "parameter direction: anytime weights have no direction to double");
        let sums = if ends > 1 { settings.count(&SCALARISATIONS) } else { 0 };
        // Halving needs whole levels to choose from.
        let lattice = if anytime && ends == 2 { (sums + 1).next_power_of_two() - 1 } else { sums };
        let mut gaps = launch.memory.filled(if anytime { ends + lattice } else { 0 }, f64::INFINITY);
        Ok(Self {
            weights: launch.memory.table(ends + lattice, [0.0; 4], |weights| plan(course, ends, weights, &mut gaps)),
            results: launch.memory.each(ends + sums, |memory| Candidate::new(context, memory)),
            walk: Walk::new(context, &mut launch.memory),
            course,
            restarts: settings.choice(&STRATEGY) == "restart",
            end_effort: if sums == 0 { settings.integer(&END_EFFORT).max(1) } else { settings.integer(&END_EFFORT) },
            iterations: settings.integer(&ITERATIONS),
            greedy: IteratedGreedy::new(context, launch)?,
        })
    }

    /// Fills in the results, by the time that `budget` evaluations are spent if there is one.
    pub async fn run(&mut self, run: &mut Run, budget: Option<u64>, warm: bool) {
        let (ends, end_effort) = (self.greedy.sequencer.context.criteria.objectives(), self.end_effort);
        let effort = |turn: usize| if turn < ends { end_effort } else { 1 };
        let (total, mut done): (u64, u64) = ((0..self.results.len()).map(effort).sum(), 0);
        for turn in 0..self.results.len() {
            let aim = match self.results.get(..ends).filter(|_| turn >= ends) {
                Some(ends) => Aim::Sum(self.weights[turn], Scale::of(ends.iter().map(|end| &end.point))),
                None => Aim::End(turn),
            };
            if turn < ends || self.restarts {
                self.greedy.begin(run, &aim, &mut self.walk, warm && turn < ends).await;
            } else {
                self.walk.start_at(&self.results[self.forerunner(ends, turn, &aim)]);
            }
            done += effort(turn);
            let share = |budget: u64| (u128::from(budget) * u128::from(done) / u128::from(total)) as u64;
            let planned = budget.map(|budget| Stop { iterations: u64::MAX, until: share(budget) });
            let stop = planned.unwrap_or(Stop::after(self.iterations * effort(turn)));
            self.greedy.iterate(run, &aim, &mut self.walk, stop).await;
            self.results[turn].copy_from(&self.walk.best);
            self.greedy.sequencer.meter.worked(run, 4 * turn + self.walk.best.order.len()).await;
        }
    }

    /// The result that the weighted sum `turn` starts from.
    fn forerunner(&self, ends: usize, turn: usize, aim: &Aim) -> usize {
        match self.course {
            Course::Anytime => {
                let distance = |earlier: &usize| distance(&self.weights[*earlier], &self.weights[turn]).to_bits();
                let nearest = (0..turn).min_by_key(distance).unwrap_or(0);
                let second = (0..turn).filter(|&earlier| earlier != nearest).min_by_key(distance).unwrap_or(nearest);
                let [near, far] = [nearest, second].map(|earlier| aim.cost(&self.results[earlier].point));
                if far < near { second } else { nearest }
            }
            _ if turn == ends => 0,
            Course::Double if turn == ends + (self.results.len() - ends).div_ceil(2) => ends - 1,
            _ => turn - 1,
        }
    }
}

fn distance(one: &Weights, other: &Weights) -> f64 {
    one.iter().zip(other).map(|(one, other)| (one - other).abs()).sum()
}

/// Fills `weights` with those of the `ends` and then of the sums, in the order of the course.
fn plan(course: Course, ends: usize, weights: &mut [Weights], gaps: &mut [f64]) {
    (0..ends).for_each(|axis| weights[axis][axis] = 1.0);
    weights::spread(ends, &mut weights[ends..]);
    match course {
        Course::Single => {}
        Course::Double => {
            let sums = &mut weights[ends..];
            (1..sums.len().div_ceil(2)).for_each(|turn| sums[turn..=2 * turn].rotate_right(1));
            let outward = sums.len().div_ceil(2);
            sums[outward..].reverse();
        }
        Course::Anytime => {
            for turn in 0..weights.len() {
                if turn >= ends {
                    let widest =
                        (turn..gaps.len()).fold(turn, |best, next| if gaps[next] > gaps[best] { next } else { best });
                    weights[turn..=widest].rotate_right(1);
                    gaps[turn..=widest].rotate_right(1);
                }
                for later in turn + 1..weights.len() {
                    gaps[later] = gaps[later].min(distance(&weights[turn], &weights[later]));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The second objective's weights, in eighths.
    fn eighths(course: Course) -> [f64; 9] {
        let mut weights = [[0.0; 4]; 9];
        plan(course, 2, &mut weights, &mut [f64::INFINITY; 9]);
        weights.map(|weights| 8.0 * weights[1])
    }

    #[test]
    fn weights_come_in_the_orders_of_section_4_2() {
        assert_eq!(eighths(Course::Single), [0.0, 8.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
        assert_eq!(eighths(Course::Double), [0.0, 8.0, 1.0, 3.0, 5.0, 7.0, 6.0, 4.0, 2.0]);
        assert_eq!(eighths(Course::Anytime), [0.0, 8.0, 4.0, 2.0, 6.0, 1.0, 3.0, 5.0, 7.0]);
    }
}
