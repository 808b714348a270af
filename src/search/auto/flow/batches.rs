//! Annealing on a line with calendars or setups, with moves that keep a family's batch together.
//!
//! Iterated greedy is stuck there: a job that leaves its batch alone costs a setup, which delays all that follows.

use alloc::vec::Vec;
use core::ops::Range;

use crate::memory::Memory;
use crate::model::problem::Family;
use crate::rng::Rng;
use crate::search::Run;
use crate::search::auto::annealing::{Cooling, Heat, between};
use crate::search::auto::frame::Pace;
use crate::search::auto::goal::Goal;
use crate::search::auto::neighbourhood::{Dice, batch, kin_near};
use crate::shop::Context;
use crate::shop::permutation::line::Line;

/// About the most tasks placed between two counts.
const SLICE_WORK: u64 = 1 << 14;
const HOTTEST: f64 = 5.0;
const COLDEST: f64 = 0.25;
const MAXIMA: f64 = 0.05;
const SCALING: f64 = 0.5;
const MOVES_FOR_FULL_HEAT: f64 = 200.0;
const TO_KIN: f64 = 0.85;
const SWAPS: f64 = 0.14;
const BATCHES: f64 = 0.33;
const TO_BOUNDARY: f64 = 0.63;
const LONGEST: u64 = 8;
const KIN_REACH: u64 = 16;
const REACH_POWER: f64 = 1.0;
const PATIENCE: u64 = 1;
const FIRST_MOVES: u64 = 20;
const GROWTH: u64 = 75;
const SUMS: u64 = 4;
const GAPS: u64 = 2;
const EXPLORE: u64 = 10;

pub(super) struct BatchAnnealing<'a> {
    context: &'a Context,
    line: Line<'a>,
    /// By job: that of its first task.
    families: Vec<Family>,
}

impl<'a> BatchAnnealing<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let problem = context.problem();
        let families =
            memory.generated(problem.sequenced_jobs(), |job| problem.tasks[problem.jobs[job].tasks().start].family);
        Self { context, line: Line::new(context, memory), families }
    }

    pub fn pace(&self) -> Pace {
        let jobs = self.context.sequence_len() as u64;
        Pace {
            first_effort: FIRST_MOVES * jobs.min(1000),
            most_effort: 1000 * jobs * jobs,
            growth: GROWTH,
            end_effort: 100,
            sums: SUMS as usize,
            gaps: GAPS as usize,
            explore_effort: EXPLORE,
            merge_interval: 1 << 14,
        }
    }

    pub async fn improve(&mut self, run: &mut Run, goal: &Goal, start: &[u32], effort: u64) {
        self.line.load(start);
        let jobs = start.len() as f64;
        let sums = between(1.0, jobs / 100.0, SCALING);
        let unit = Heat { maxima: MAXIMA, sums }.temperature(self.context, &goal.weights);
        let heat = (effort as f64 / jobs / MOVES_FOR_FULL_HEAT).min(1.0);
        let cooling = Cooling { hottest: (HOTTEST * heat).max(COLDEST) * unit, coldest: COLDEST * unit, effort };
        cooling
            .anneal(run, &mut |run, stage| {
                let until = self.line.work + SLICE_WORK;
                let mut moves = 0;
                while moves < 256 && self.line.work < until {
                    let allowance = stage.allowance(run);
                    self.try_move(run, Some((goal, allowance)));
                    moves += 1;
                }
                moves
            })
            .await;
    }

    /// Offers a sample of a member's neighbours.
    pub async fn explore(&mut self, run: &mut Run, member: &[u32]) {
        self.line.load(member);
        for _ in 0..member.len().min(256) {
            self.try_move(run, None);
            run.spend(1).await;
        }
    }

    /// Offers a random neighbour. With a goal, moves to it if it costs no more than the allowance more.
    fn try_move(&mut self, run: &mut Run, aim: Option<(&Goal, f64)>) {
        let Some(changed) = self.draw(&mut run.rng) else { return };
        let most = aim.map(|(goal, allowance)| (goal, goal.cost(self.line.point()) + allowance));
        // A loss that is past the allowance and still growing is seldom won back.
        let (mut last_cost, mut growing) = (f64::NEG_INFINITY, 0);
        let scored = self.line.score(changed.clone(), |projected| {
            let Some((goal, most)) = most else { return false };
            let cost = goal.cost(projected);
            growing = if cost >= core::mem::replace(&mut last_cost, cost) { growing + 1 } else { 0 };
            cost > most && growing >= PATIENCE
        });
        if let Some(point) = &scored {
            run.archive
                .offer(point, |solution| self.context.sequence_mut(solution).copy_from_slice(&self.line.candidate));
        }
        match scored.zip(most).is_some_and(|(point, (goal, most))| goal.cost(&point) <= most) {
            true => self.line.keep(changed),
            false => self.line.undo(changed),
        }
    }

    /// Moves a job or a batch in the candidate, or swaps two. Returns the places that have changed.
    fn draw(&mut self, rng: &mut Rng) -> Option<Range<usize>> {
        let (order, mut dice) = (self.line.order(), Dice::new(rng));
        let family = |place: usize| self.families[order[place] as usize];
        let place = rng.below(order.len());
        let is_kin = |other: usize| family(other) == family(place);
        let distance = between(1.0, order.len() as f64, between(1.0, rng.unit().max(1e-9), REACH_POWER)) as usize;
        let mut target = if dice.below(2) == 0 { place + distance } else { place.checked_sub(distance)? };
        if target >= order.len() {
            return None;
        }
        if dice.chance(TO_KIN) {
            target = kin_near(target, order.len(), KIN_REACH as usize, &mut dice, is_kin).unwrap_or(target);
        }
        let (swaps, batches) = (dice.chance(SWAPS), dice.chance(BATCHES) && !(is_kin(target) && dice.below(2) == 0));
        let own =
            if batches { batch(place, order.len(), LONGEST as usize, &mut dice, is_kin) } else { place..place + 1 };
        let mut other = target..target + 1;
        if !is_kin(target) && (batches || !swaps) && dice.chance(TO_BOUNDARY) {
            other = batch(target, order.len(), LONGEST as usize, &mut dice, |other| family(other) == family(target));
        }
        if !swaps {
            other = if dice.below(2) == 0 { other.start..other.start } else { other.end..other.end };
        }
        let (first, second) = if own.start < other.start { (own, other) } else { (other, own) };
        if second.start < first.end + usize::from(!swaps) {
            return None;
        }
        let changed = &mut self.line.candidate[first.start..second.end];
        changed.rotate_left(second.start - first.start);
        changed[second.len()..].rotate_left(first.len());
        Some(first.start..second.end)
    }
}
