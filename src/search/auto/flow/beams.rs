//! Chooses a beam search for a goal, and scores the orders that it ends with.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::beam::{Beam, Grid, MOST_JOBS};
use super::both_ends::{BothEnds, STATE_ROWS};
use super::forward::{Forward, Guide};
use super::greedy::Greedy;
use crate::Result;
use crate::kernel::line::{LineKind, Tally};
use crate::memory::Memory;
use crate::model::Time;
use crate::pareto::Point;
use crate::search::Run;
use crate::search::auto::goal::Goal;
use crate::shop::Context;
use crate::shop::accelerated::reduction::Reduction;

/// How many of the last level's orders are scored.
const LEAVES: usize = 64;
/// The lengths of the windows that are built anew, and the width of their beams.
const WINDOWS: Range<usize> = 15..55;
const WINDOW_WIDTH: u64 = 200;

pub(super) struct Beams {
    grid: Grid,
    beam: Beam,
    forward: Forward,
    /// The order that a window is cut from.
    kept: Vec<u32>,
    both_ends: Option<BothEnds>,
    makespan: Option<usize>,
    shift: Time,
    /// Whether each criterion is a sum that the forward beam can follow.
    sums: [bool; 4],
    /// For each criterion, the guide whose pass gave its least value, and that value.
    guides: [(Guide, i64); 4],
    /// Whether a beam has cut off nothing but by bound, which proves the best makespan.
    exhausted: bool,
}

impl Beams {
    /// `None` if no beam fits the line, or `bytes`.
    #[inline(never)]
    pub fn new(context: &Context, line: &Reduction<'_>, bytes: u64, memory: &mut Memory) -> Result<Option<Box<Self>>> {
        let layout = &line.layout;
        let sums =
            core::array::from_fn(|axis| matches!(layout.tallies.get(axis), Some(Tally::Sum | Tally::WeightedSum)));
        let (makespan, fits) =
            (context.criteria.makespan_axis(), matches!(layout.kind, LineKind::Plain | LineKind::Blocking));
        let least_bytes = (16 * layout.jobs * (layout.machines + 16)) as u64;
        if !fits
            || !(8..=MOST_JOBS).contains(&layout.jobs)
            || bytes < least_bytes
            || (makespan.is_none() && sums == [false; 4])
        {
            return Ok(None);
        }
        let grid = Grid::new(line, memory);
        let both_ends =
            (makespan.is_some() && line.is_simple()).then(|| BothEnds::new(line, &grid, context.level, memory));
        let state = Forward::state_len(&grid).max(if both_ends.is_some() { STATE_ROWS * grid.machines } else { 0 });
        let forward = Forward::new(line, &grid, context.level, memory);
        let (guides, shift) = ([(Guide::FIRST, i64::MAX); 4], line.shift());
        let (beam, kept) = (Beam::new(&grid, state, bytes, memory), memory.filled(layout.jobs, 0));
        let Some(beam) = beam else { return Ok(None) };
        memory
            .boxed(|_| Self { grid, beam, forward, kept, both_ends, makespan, shift, sums, guides, exhausted: false })
            .map(Some)
    }

    /// Whether a beam has anything to offer for `goal`.
    pub fn serves(&self, goal: &Goal) -> bool {
        !goal.is_capped() && self.axis(goal).is_some_and(|axis| self.sums[axis] || !self.exhausted)
    }

    /// The criterion that guides a beam for `goal`.
    fn axis(&self, goal: &Goal) -> Option<usize> {
        let sums = (0..self.sums.len()).filter(|&axis| self.sums[axis] && goal.weights[axis] > 0.0);
        match goal.end {
            Some(axis) => Some(axis).filter(|_| self.sums[axis] || goal.end == self.makespan),
            None => sums.max_by(|&left, &right| goal.weights[left].total_cmp(&goal.weights[right])),
        }
    }

    /// Builds a whole new order in about `effort` evaluations at most, and leaves it in `greedy`.
    /// Returns whether there is one.
    pub async fn build(&mut self, run: &mut Run, greedy: &mut Greedy<'_>, goal: &Goal, effort: u64) -> bool {
        let least = self.makespan.map_or(0, |axis| run.archive.bounds().0[axis]);
        self.pass(run, greedy, goal, 0..self.grid.jobs, least, effort).await.is_some()
    }

    /// Builds windows of the order in `greedy` anew, one after another, and leaves the best order there.
    pub async fn rebuild(&mut self, run: &mut Run, greedy: &mut Greedy<'_>, goal: &Goal, effort: u64) {
        let (jobs, until) = (self.grid.jobs, run.spent() + effort);
        self.kept.copy_from_slice(greedy.order());
        let mut best = greedy.adopt(run, self.kept.iter().copied()).await;
        while run.spent() < until {
            let len = jobs.min(WINDOWS.start + run.rng.below(WINDOWS.len()));
            let start = run.rng.below(jobs + 1).saturating_sub(len / 2).min(jobs - len);
            let effort = (WINDOW_WIDTH * (len * jobs) as u64 / 2).min(until - run.spent());
            let to_beat = self.makespan.map_or(0, |axis| best[axis] + 1);
            let found = self.pass(run, greedy, goal, start..start + len, to_beat, effort).await;
            if let Some(point) = found.filter(|point| {
                goal.cost(point) <= goal.cost(&best) || goal.end.is_some_and(|axis| point[axis] <= best[axis])
            }) {
                self.kept.copy_from_slice(greedy.order());
                best = point;
            }
        }
        greedy.adopt(run, self.kept.iter().copied()).await;
    }

    /// Runs a beam over one `window` of the kept order. Its best order is left in `greedy`, and that point returned.
    async fn pass(
        &mut self,
        run: &mut Run,
        greedy: &mut Greedy<'_>,
        goal: &Goal,
        window: Range<usize>,
        to_beat: Time,
        effort: u64,
    ) -> Option<Point> {
        let (jobs, axis) = (self.grid.jobs, self.axis(goal)?);
        let width = (2 * effort / (jobs * window.len()) as u64).min(self.beam.widest as u64) as usize;
        let (kept, is_whole) = ([&self.kept[..window.start], &self.kept[window.end..]], window.len() == jobs);
        let mut tried = None;
        match &mut self.both_ends {
            Some(both_ends) if !self.sums[axis] => {
                both_ends.to_beat = self.grid.units((to_beat + self.shift) as u64);
                // Which weight does best differs from line to line, so each pass draws another.
                let spread = libm::exp(2.0 * (run.rng.unit() - run.rng.unit()));
                both_ends.idle_weight = (0.7 * spread) as f32;
                self.beam.search(run, &self.grid, both_ends, kept, width).await;
                self.exhausted |= is_whole && !self.beam.shortlist.overflowed && self.grid.unit == 1;
            }
            _ => {
                let makespan_weight = match self.makespan {
                    Some(makespan) if makespan == axis => 1e4 * jobs as f64,
                    Some(makespan) => goal.weights[makespan] / goal.weights[axis],
                    None => 0.0,
                };
                let (best, least) = self.guides[axis];
                let guide = if least == i64::MAX && is_whole { best } else { best.varied(&mut run.rng) };
                tried = (is_whole && goal.end.is_some()).then_some(guide);
                self.forward.aim(guide, axis, makespan_weight as f32);
                self.beam.search(run, &self.grid, &mut self.forward, kept, width).await;
            }
        }

        let mut best: Option<(u32, f64)> = None;
        for &slot in self.beam.level.iter().take(LEAVES.min(width / 4 + 1)) {
            let point = greedy.adopt(run, self.beam.order(slot).iter().map(|&job| job.into())).await;
            if best.is_none_or(|(_, cost)| goal.cost(&point) < cost) {
                best = Some((slot, goal.cost(&point)));
            }
            if let Some(guide) = tried.filter(|_| point[axis] < self.guides[axis].1) {
                self.guides[axis] = (guide, point[axis]);
            }
        }
        Some(greedy.adopt(run, self.beam.order(best?.0).iter().map(|&job| job.into())).await)
    }
}
