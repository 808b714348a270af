//! Annealing on a line with calendars or setups, with moves that keep a family's batch together.
//!
//! Iterated greedy is stuck there: a job that leaves its batch alone costs a setup, which delays all that follows.

use alloc::vec::Vec;
use core::ops::Range;

use super::screening::Screen;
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

/// The most moves, and about the most tasks placed, between two counts.
const SLICE_MOVES: usize = 256;
const SLICE_WORK: u64 = 1 << 14;
/// The heats on a line of a hundred jobs. A setup delays every late job behind it, so they are far above those of other
/// shops, and grow with the root of the jobs.
const HOTTEST: f64 = 5.0;
const COLDEST: f64 = 0.25;
/// The heat of a maximum or of setup time against that of a sum. They count a delay once, not for each job.
const MAXIMA: f64 = 0.05;
/// With fewer moves a job it starts cooler in proportion: a short run cannot repair what a hot start breaks.
const MOVES_FOR_FULL_HEAT: f64 = 200.0;
/// The shares of moves that seek the job's family, that swap, that take the job's batch along, and that keep clear of
/// the inside of another family's batch.
const TO_KIN: f64 = 0.85;
const SWAPS: f64 = 0.14;
const BATCHES: f64 = 0.33;
const TO_BOUNDARY: f64 = 0.63;
/// The most jobs that move together, and the most places that are looked along for their family.
const LONGEST: usize = 8;
const KIN_REACH: usize = 16;
/// A move is scored if this part of its estimate is within the allowance and this many mean durations for a sum more.
/// The estimate knows nothing of maxima or of which machine binds, so a share of the moves is scored regardless.
const TRUST: f64 = 0.9;
const LENIENCE: f64 = 0.5;
const UNSCREENED: f64 = 0.03;
/// The screen is refreshed when the line has been scored this many times over.
const REFRESH: u64 = 8;
const FIRST_MOVES: u64 = 40;
const GROWTH: u64 = 70;

pub(super) struct BatchAnnealing<'a> {
    context: &'a Context,
    line: Line<'a>,
    screen: Screen<'a>,
    /// By job: that of its first task.
    families: Vec<Family>,
}

impl<'a> BatchAnnealing<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let problem = context.problem();
        let families =
            memory.generated(problem.sequenced_jobs(), |job| problem.tasks[problem.jobs[job].tasks().start].family);
        Self { context, line: Line::new(context, memory), screen: Screen::new(context, memory), families }
    }

    pub fn pace(&self) -> Pace {
        let jobs = self.context.sequence_len() as u64;
        Pace {
            first_effort: FIRST_MOVES * jobs.min(1000),
            most_effort: 1000 * jobs * jobs,
            growth: GROWTH,
            end_effort: 100,
            sums: 4,
            gaps: 2,
            explore_effort: 2,
            merge_interval: 1 << 14,
        }
    }

    pub async fn improve(&mut self, run: &mut Run, goal: &Goal, start: &[u32], effort: u64) {
        self.line.load(start);
        let jobs = start.len() as f64;
        let sums = libm::sqrt(jobs / 100.0);
        let unit = Heat { maxima: MAXIMA, sums }.temperature(self.context, &goal.weights);
        let heat = (effort as f64 / jobs / MOVES_FOR_FULL_HEAT).min(1.0);
        let cooling = Cooling { hottest: (HOTTEST * heat).max(COLDEST) * unit, coldest: COLDEST * unit, effort };
        let mut refresh_at = 0;
        cooling
            .anneal(run, &mut |run, stage| {
                if self.line.work >= refresh_at {
                    self.screen.refresh(&self.line, goal.slopes(self.line.point()));
                    refresh_at = self.line.work + REFRESH * self.context.problem().tasks.len() as u64;
                }
                let until = self.line.work + SLICE_WORK;
                let mut moves = 0;
                while moves < SLICE_MOVES && self.line.work < until {
                    moves += 1;
                    let Some([first, second]) = self.draw(&mut run.rng) else { continue };
                    let allowance = stage.allowance(run);
                    if TRUST * self.screen.rise(self.line.order(), &first, &second) <= allowance + LENIENCE * unit
                        || run.rng.chance(UNSCREENED)
                    {
                        self.try_swap(run, [first, second], Some((goal, allowance)));
                    }
                }
                moves
            })
            .await;
    }

    /// Offers a sample of a member's neighbours.
    pub async fn explore(&mut self, run: &mut Run, member: &[u32]) {
        self.line.load(member);
        for _ in 0..member.len().min(256) {
            if let Some(parts) = self.draw(&mut run.rng) {
                self.try_swap(run, parts, None);
            }
            run.spend(1).await;
        }
    }

    /// Offers the order with two parts swapped. With a goal, moves to it if it costs no more than the allowance more.
    fn try_swap(&mut self, run: &mut Run, [first, second]: [Range<usize>; 2], aim: Option<(&Goal, f64)>) {
        let changed = first.start..second.end;
        self.line.candidate[changed.clone()].rotate_left(second.start - first.start);
        self.line.candidate[first.start + second.len()..second.end].rotate_left(first.len());
        let most = aim.map(|(goal, allowance)| (goal, goal.cost(self.line.point()) + allowance));
        // A loss that is past the allowance and still growing is seldom won back.
        let mut last_cost = f64::NEG_INFINITY;
        let scored = self.line.score(changed.clone(), |projected| {
            let Some((goal, most)) = most else { return false };
            let cost = goal.cost(projected);
            cost >= core::mem::replace(&mut last_cost, cost) && cost > most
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

    /// Two parts of the order that are to change places: a job or a batch, and another or nothing.
    fn draw(&self, rng: &mut Rng) -> Option<[Range<usize>; 2]> {
        let (order, mut dice) = (self.line.order(), Dice::new(rng));
        let family = |place: usize| self.families[order[place] as usize];
        let place = rng.below(order.len());
        let is_kin = |other: usize| family(other) == family(place);
        let distance = between(1.0, order.len() as f64, rng.unit()) as usize;
        let mut target = if dice.below(2) == 0 { place + distance } else { place.checked_sub(distance)? };
        if target >= order.len() {
            return None;
        }
        if dice.chance(TO_KIN) {
            target = kin_near(target, order.len(), KIN_REACH, &mut dice, is_kin).unwrap_or(target);
        }
        let (swaps, batches) = (dice.chance(SWAPS), dice.chance(BATCHES) && !(is_kin(target) && dice.below(2) == 0));
        let own = if batches { batch(place, order.len(), LONGEST, &mut dice, is_kin) } else { place..place + 1 };
        let mut other = target..target + 1;
        if !is_kin(target) && (batches || !swaps) && dice.chance(TO_BOUNDARY) {
            other = batch(target, order.len(), LONGEST, &mut dice, |other| family(other) == family(target));
        }
        if !swaps {
            other = if dice.below(2) == 0 { other.start..other.start } else { other.end..other.end };
        }
        let (first, second) = if own.start < other.start { (own, other) } else { (other, own) };
        (second.start >= first.end + usize::from(!swaps)).then_some([first, second])
    }
}
