//! Chooses a beam search for a goal, and scores the orders that it ends with.

use super::beam::{Beam, Grid, MOST_JOBS};
use super::both_ends::{BothEnds, STATE_ROWS};
use super::forward::{Forward, Guide};
use crate::Result;
use crate::kernel::line::{Rule, Tally};
use crate::memory::Memory;
use crate::model::Time;
use crate::search::Run;
use crate::search::auto::goal::Goal;
use crate::search::auto::greedy::Greedy;
use crate::shop::Context;
use crate::shop::flow::Reduction;

/// How many of the last level's orders are scored.
const LEAVES: usize = 64;

pub(super) struct Construction {
    grid: Grid,
    beam: Beam,
    forward: Forward,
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

impl Construction {
    /// `None` if no beam fits the line, or `bytes`.
    pub fn new(context: &Context, line: &Reduction<'_>, bytes: u64, memory: &mut Memory) -> Result<Option<Self>> {
        let layout = &line.layout;
        let sums =
            core::array::from_fn(|axis| matches!(layout.tallies.get(axis), Some(Tally::Sum | Tally::WeightedSum)));
        let (makespan, fits) = (line.makespan_axis(), matches!(layout.rule, Rule::Plain | Rule::Blocking));
        let least_bytes = (16 * layout.jobs * (layout.machines + 16)) as u64;
        if !fits
            || !(8..=MOST_JOBS).contains(&layout.jobs)
            || bytes < least_bytes
            || (makespan.is_none() && sums == [false; 4])
        {
            return Ok(None);
        }
        let grid = Grid::new(line, memory)?;
        let both_ends = (makespan.is_some() && line.is_simple())
            .then(|| BothEnds::new(line, &grid, context.level, memory))
            .transpose()?;
        let state = Forward::state_len(&grid).max(if both_ends.is_some() { STATE_ROWS * grid.machines } else { 0 });
        let forward = Forward::new(line, &grid, context.level, memory)?;
        let (guides, shift) = ([(Guide::first(), i64::MAX); 4], line.shift());
        let beam = Beam::new(&grid, state, bytes, memory)?;
        Ok(beam.map(|beam| Self { grid, beam, forward, both_ends, makespan, shift, sums, guides, exhausted: false }))
    }

    /// Runs one pass for `goal` in about `effort` evaluations at most, and leaves its best order in `greedy`.
    /// Returns whether there is one.
    pub async fn build(&mut self, run: &mut Run, greedy: &mut Greedy<'_>, goal: &Goal, effort: u64) -> bool {
        let jobs = self.grid.jobs as u64;
        let width = (2 * effort / (jobs * jobs)).min(self.beam.widest as u64) as usize;
        let weight = |axis: usize| goal.weights[axis];
        let sum = (0..4)
            .filter(|&axis| self.sums[axis] && weight(axis) > 0.0)
            .max_by(|&a, &b| weight(a).total_cmp(&weight(b)));
        let for_makespan = goal.end.is_some() && goal.end == self.makespan;
        if goal.is_capped() || goal.end.is_some_and(|axis| !for_makespan && !self.sums[axis]) {
            return false;
        }

        let mut tried = None;
        match (goal.end.filter(|_| for_makespan), &mut self.both_ends) {
            (Some(_), Some(_)) if self.exhausted => return false,
            (Some(axis), Some(both_ends)) => {
                both_ends.to_beat = self.grid.units((run.archive.bounds().0[axis] + self.shift) as u64) + 0;
                both_ends.idle_weight = (1.0 * libm::exp(0.5 * (run.rng.unit() - run.rng.unit()))) as f32;
                self.beam.search(run, &self.grid, both_ends, width).await;
                self.exhausted = !self.beam.shortlist.overflowed && self.grid.unit == 1;
            }
            (makespan, _) => {
                let Some(axis) = makespan.or(goal.end).or(sum) else { return false };
                let makespan_weight = match self.makespan {
                    Some(_) if for_makespan => 1e4 * jobs as f64,
                    Some(makespan) => weight(makespan) / weight(axis),
                    None => 0.0,
                };
                let (best, least) = self.guides[axis];
                let guide = if least == i64::MAX { best } else { best.varied(&mut run.rng) };
                tried = goal.end.map(|axis| (axis, guide));
                self.forward.aim(guide, axis, makespan_weight as f32);
                self.beam.search(run, &self.grid, &mut self.forward, width).await;
            }
        }

        let mut best: Option<(u32, f64)> = None;
        for &slot in self.beam.level.iter().take(LEAVES) {
            let point = greedy.adopt(run, self.beam.order(slot).iter().map(|&job| job.into())).await;
            if best.is_none_or(|(_, cost)| goal.cost(&point) < cost) {
                best = Some((slot, goal.cost(&point)));
            }
            if let Some((axis, guide)) = tried.filter(|&(axis, _)| point[axis] < self.guides[axis].1) {
                self.guides[axis] = (guide, point[axis]);
            }
        }
        let Some((slot, _)) = best else { return false };
        let point = greedy.adopt(run, self.beam.order(slot).iter().map(|&job| job.into())).await;
        true
    }
}
