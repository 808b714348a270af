//! Annealing in time windows, for large plants: a move costs the same however long the schedule is.

use alloc::vec::Vec;
use core::ops::Range;

use super::anneal::{SLICE_MOVES, SLICE_WORK, slip};
use super::proposals::Proposer;
use super::{end_slice, power};
use crate::memory::Memory;
use crate::model::Problem;
use crate::rng::Rng;
use crate::search::Run;
use crate::search::auto::goal::Goal;
use crate::shop::Shape;
use crate::shop::graph::{Graph, Trial, Window, mean_duration};

pub(super) struct Windows {
    window: Window,
    /// The solution to fall back on.
    kept: Vec<u32>,
    /// The part of each effort that goes to windows; the rest goes to exact moves on the whole graph.
    share: f64,
    mean_duration: f64,
}

impl Windows {
    pub fn new(problem: &Problem, memory: &mut Memory) -> Self {
        Self {
            window: Window::new(problem, memory),
            kept: memory.filled(problem.tasks.len(), 0),
            mean_duration: mean_duration(problem),
            share: 0.25,
        }
    }

    pub fn share(&self, effort: u64) -> u64 {
        (effort as f64 * self.share) as u64
    }

    /// Shifts effort toward whichever of the two last gained more for it.
    pub fn learn(&mut self, gain: f64, exact_gain: f64) {
        let paid = gain / self.share > exact_gain.max(0.0) / (1.0 - self.share);
        self.share = (self.share * if paid { 1.4 } else { 0.8 }).clamp(0.04, 0.8);
    }

    /// Works on one window after another for `effort` moves. The prices only estimate the cost, so after each window
    /// the whole graph is retimed and scored, and it falls back if it has strayed too far from the best.
    pub async fn improve(&mut self, run: &mut Run, graph: &mut Graph<'_>, trial: &mut Trial, goal: &Goal, effort: u64) {
        let (until, slip) = (run.spent() + effort, slip(&graph.context.criteria, goal, self.mean_duration));
        let (mut lowest, mut misses) = (goal.cost(&graph.point()), 0);
        graph.write(&mut self.kept);
        while run.spent() < until {
            graph.sort_by_time();
            end_slice(run, graph).await;
            trial.begin(graph);
            let blur = power(4.0, run.rng.unit() - 0.5);
            let leeway = 0.1 * run.rng.unit() * slip;
            self.window.price(graph, trial.point(), goal.slopes(trial.point()), blur as f32, leeway);
            let ranks = self.choose(graph, goal, &mut run.rng);
            run.spend(1).await;
            self.anneal(run, graph, trial, ranks.clone()).await;

            graph.retime(ranks.end);
            let point = graph.point();
            run.archive.offer(&point, |solution| graph.write(solution));
            misses += 1;
            if goal.cost(&point) <= lowest {
                (lowest, misses) = (goal.cost(&point), 0);
                graph.write(&mut self.kept);
            } else if misses > 4 {
                graph.load(&self.kept);
                misses = 0;
            }
            run.spend(1).await;
        }
        graph.load(&self.kept);
    }

    /// A stretch of the order with several tasks for each machine, more likely where the pressure is high.
    fn choose(&self, graph: &Graph<'_>, goal: &Goal, rng: &mut Rng) -> Range<usize> {
        let narrowest = (3 * graph.problem.machines.len()).clamp(64, 2048);
        let width = (narrowest + rng.below(2 * narrowest)).min(graph.tasks());
        let setups = graph
            .context
            .criteria
            .list()
            .iter()
            .zip(goal.weights)
            .filter(|(criterion, _)| criterion.shape == Shape::Setup);
        let everywhere = setups.map(|(_, weight)| weight as f32).sum::<f32>();
        let weights = graph.order().iter().map(|&task| f64::from(self.window.pressure(task) + everywhere));
        let mut left = rng.unit() * weights.clone().sum::<f64>();
        let centre = weights
            .take_while(|weight| {
                left -= weight;
                left > 0.0
            })
            .count();
        let end = (centre + width / 2).clamp(width / 2, graph.tasks());
        end.saturating_sub(width)..end
    }

    async fn anneal(&mut self, run: &mut Run, graph: &mut Graph<'_>, trial: &mut Trial, ranks: Range<usize>) {
        let pressures = graph.order()[ranks.clone()].iter().map(|&task| f64::from(self.window.pressure(task)));
        let pressure = pressures.sum::<f64>() / ranks.len() as f64;
        let hottest = 0.05 * self.mean_duration * pressure;
        self.window.set_thrift(0.04 * pressure);
        let (effort, mut done) = ((5 * ranks.len()).max(graph.tasks() / 8), 0);
        trial.confine(ranks.end);
        while done < effort {
            let temperature = hottest * (1.0 - done as f64 / effort as f64);
            let (mut moves, until) = (0, trial.work() + SLICE_WORK);
            while moves < SLICE_MOVES && trial.work() < until {
                let rng = &mut run.rng;
                let drawn = (0..1 + rng.below(4)).map(|_| graph.order()[ranks.start + rng.below(ranks.len())]);
                let task = drawn.max_by_key(|&task| self.window.pressure(task).to_bits()).unwrap_or(0);
                Proposer { graph, trial, rng }.relieve(task);
                moves += 1;
                if trial.is_empty() {
                    continue;
                }
                let accepted = trial.estimate(graph, &mut self.window) <= temperature * rng.exponential();
                self.window.settle(accepted);
                if accepted { trial.keep(graph, *trial.point(), None) } else { trial.undo(graph) }
            }
            done += moves;
            run.spend(moves).await;
        }
    }
}
