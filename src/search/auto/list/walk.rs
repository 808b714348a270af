//! One solution that is changed move by move, and scored from the first change.
//!
//! The position of the moves sweeps through the list, so the schedule of all before it only ever grows.

use alloc::vec::Vec;

use super::super::annealing::Stage;
use super::super::goal::Goal;
use super::super::portfolio::TINY;
use super::justification::Justification;
use super::moves::{Change, Moves};
use crate::memory::Memory;
use crate::model::{Shop, Time};
use crate::pareto::Point;
use crate::search::Run;
use crate::shop::{Context, Decoder, PartialSchedule};
use crate::sort::Sort;

/// A move whose cost has passed its allowance is given up. That is looked at after every so many tasks.
const TASKS_A_CHECK: usize = 8;
/// The most moves that shake a list before it is justified.
const MOST_SHAKES: u64 = 4;

/// A goal, with the cost of a tick of overrun.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    pub goal: Goal,
    pub overrun_price: f64,
}

impl Aim {
    /// For scoring where no cost is needed.
    pub fn any() -> Self {
        Self { goal: Goal::only(0), overrun_price: 0.0 }
    }

    #[inline]
    fn cost(&self, (overrun, point): (Time, Point)) -> f64 {
        self.goal.cost(&point) + self.overrun_price * overrun as f64
    }
}

pub(super) struct Walk<'a> {
    context: &'a Context,
    moves: Moves<'a>,
    current: Vec<u32>,
    cost: f64,
    /// The same as `current` between moves.
    candidate: Vec<u32>,
    position: usize,
    /// The tasks before `position`, outside a flow shop.
    prefix: PartialSchedule,
    trial: PartialSchedule,
    /// Scores a flow shop's orders, which it may have to repair.
    decoder: Option<Decoder>,
    /// For sorting the list: the start, the position and the choice of each task.
    starts: Vec<(Time, u32, u32)>,
    /// The tasks that were placed since this was last taken.
    pub placed: usize,
}

impl<'a> Walk<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let is_line = context.problem().shop == Shop::Flow;
        Self {
            context,
            moves: Moves::new(context, memory),
            current: memory.filled(context.solution_len(), 0),
            cost: 0.0,
            candidate: memory.filled(context.solution_len(), 0),
            position: 0,
            prefix: PartialSchedule::new(context, memory),
            trial: PartialSchedule::new(context, memory),
            decoder: is_line.then(|| Decoder::new(context, memory)),
            starts: memory.empty(if is_line { 0 } else { context.sequence_len() }),
            placed: 0,
        }
    }

    /// Goes to a solution, or to a bare sequence, and offers it.
    pub fn adopt(&mut self, run: &mut Run, aim: &Aim, genes: &[u32]) {
        self.candidate[..genes.len()].copy_from_slice(genes);
        self.candidate[genes.len()..].fill(0);
        self.rewind();
        self.cost = self.score(run, aim, f64::INFINITY).unwrap_or(f64::INFINITY);
        self.current.copy_from_slice(&self.candidate);
    }

    fn rewind(&mut self) {
        self.position = 0;
        self.prefix.clear(self.context);
    }

    /// Tries one move at the present position, and goes on to the next.
    pub fn step(&mut self, run: &mut Run, aim: &Aim, allowance: f64) {
        let change = self.moves.apply(&mut run.rng, &mut self.candidate, self.position, &self.prefix);
        let Change { listed, others } = &change;
        if [listed, others].iter().any(|&genes| self.candidate[genes.clone()] != self.current[genes.clone()]) {
            self.settle(run, aim, &change, self.cost + allowance);
        }
        self.placed += 1;
        self.advance();
        if self.position == 0 && self.decoder.is_none() && run.rng.chance(0.5) {
            self.sort_by_starts(run, aim, allowance);
        }
    }

    /// Offers one neighbour at the present position, and goes on to the next.
    pub fn probe(&mut self, run: &mut Run) {
        let change = self.moves.apply(&mut run.rng, &mut self.candidate, self.position, &self.prefix);
        self.score(run, &Aim::any(), f64::INFINITY);
        change.copy(&self.current, &mut self.candidate);
        self.advance();
    }

    fn advance(&mut self) {
        if self.decoder.is_none() {
            self.prefix.append_listed(self.context, self.current[self.position] as usize, &self.current);
        }
        self.position += 1;
        if self.position == self.context.sequence_len() {
            self.rewind();
        }
    }

    /// Scores the candidate, and keeps its `change` if it costs no more than `most`.
    fn settle(&mut self, run: &mut Run, aim: &Aim, change: &Change, most: f64) {
        let cost = self.score(run, aim, most).filter(|&cost| cost <= most);
        self.cost = cost.unwrap_or(self.cost);
        match cost {
            Some(_) => change.copy(&self.candidate, &mut self.current),
            None => change.copy(&self.current, &mut self.candidate),
        }
    }

    /// The cost of the candidate, which is offered. `None` if it was given up for costing more than `most`.
    fn score(&mut self, run: &mut Run, aim: &Aim, most: f64) -> Option<f64> {
        let context = self.context;
        let list = &self.candidate[self.position..context.sequence_len()];
        let outcome = if let Some(decoder) = &mut self.decoder {
            self.placed += context.problem().tasks.len();
            let point = decoder.score(context, &self.candidate);
            (decoder.overrun(), point)
        } else {
            // On a tiny problem, a point that is poor for this goal may well belong to the front.
            let gives_up = context.sequence_len() > TINY;
            self.trial.copy_from(&self.prefix);
            for choices in list.chunks(TASKS_A_CHECK) {
                if gives_up && aim.cost((self.trial.overrun(), self.trial.point())) > most {
                    return None;
                }
                for &choice in choices {
                    self.trial.append_listed(context, choice as usize, &self.candidate);
                }
                self.placed += choices.len();
            }
            (self.trial.overrun(), self.trial.point())
        };
        run.archive.offer_overrunning(outcome.0, &outcome.1, |solution| solution.copy_from_slice(&self.candidate));
        Some(aim.cost(outcome))
    }

    fn whole_list(&self) -> Change {
        Change { listed: 0..self.context.sequence_len(), others: 0..0 }
    }

    /// Lists the tasks in the order of their starts, so that those near in time are near in the list.
    fn sort_by_starts(&mut self, run: &mut Run, aim: &Aim, allowance: f64) {
        let context = self.context;
        let problem = context.problem();
        self.trial.clear(context);
        self.starts.clear();
        for (&choice, position) in self.current[..context.sequence_len()].iter().zip(0..) {
            let slot = self.trial.append_listed(context, choice as usize, &self.current);
            let allocation = self.trial.allocation(problem);
            let start = allocation.map_or_else(|| problem.start(choice as usize, &slot), |placed| placed.work.span.0);
            self.starts.push((start, position, choice));
        }
        self.starts.sort_all();
        self.candidate.iter_mut().zip(&self.starts).for_each(|(gene, entry)| *gene = entry.2);
        self.placed += self.starts.len();
        self.settle(run, aim, &self.whole_list(), self.cost + allowance);
    }

    /// Shakes the list, justifies it, and keeps the outcome by Metropolis's rule.
    pub fn leap(&mut self, run: &mut Run, aim: &Aim, stage: Stage, justification: &mut Justification<'_>) {
        let len = self.context.sequence_len();
        self.rewind();
        for _ in 0..=run.rng.below(MOST_SHAKES as usize) {
            let position = run.rng.below(len);
            self.moves.reorder(&mut run.rng, &mut self.candidate[position..len]);
        }
        justification.justify(&mut self.trial, &mut self.candidate);
        self.placed += 2 * len;
        let most = self.cost + stage.allowance(run);
        self.settle(run, aim, &self.whole_list(), most);
    }
}
