//! Beam search from the front of the order, for flow time, tardiness and their mixes with the makespan.
//!
//! A node is ranked by what its jobs have cost, plus the delay that its machines' lost time will pass on to the
//! open jobs (after Libralesso, Focke, Secardin and Jost 2022). A job that ends before its due date counts as
//! ending then, so that it is not placed needlessly early. How much each part should count differs from
//! instance to instance, so the [`Guide`] is tuned from pass to pass.
#![allow(clippy::needless_range_loop, reason = "a lane indexes several blocks")]

use alloc::vec::Vec;

use super::beam::{Beam, Branching, Child, Grid};
use crate::kernel::Level;
use crate::kernel::children::{Block, LANES, Reals, appended};
use crate::kernel::line::{Column, Facts, LineKind};
use crate::memory::Memory;
use crate::rng::Rng;
use crate::shop::accelerated::reduction::Reduction;

#[derive(Clone, Copy, Debug)]
pub(super) struct Guide {
    /// How much of a machine's lost time reaches the open jobs.
    idle: f32,
    /// How much work already done counts against a node; it favours short jobs first.
    work: f32,
    /// How much more the first machine counts than the last, from −1 to 1.
    tilt: f32,
}

impl Guide {
    pub const FIRST: Self = Self { idle: 1.1, work: 0.03, tilt: 0.6 };

    pub fn varied(self, rng: &mut Rng) -> Self {
        let mut nudge = |size: f32| size * (rng.unit() - rng.unit()) as f32;
        Self {
            idle: (self.idle * (1.0 + nudge(0.4))).clamp(0.2, 8.0),
            work: (self.work + nudge(0.1)).clamp(-0.5, 0.8),
            tilt: (self.tilt + nudge(0.5)).clamp(-1.0, 1.0),
        }
    }
}

/// One block of jobs under the sum that is minimised.
#[derive(Clone, Copy)]
struct Terms {
    offsets: Block,
    weights: Reals,
}

pub(super) struct Forward {
    level: Level,
    blocking: bool,
    guide: Guide,
    /// The criterion that is summed, and the weight of the makespan against it.
    axis: usize,
    makespan_weight: f32,
    ready: Vec<u16>,
    releases: Vec<Block>,
    /// Criterion by criterion, block by block.
    terms: Vec<Terms>,
    machine_weights: Vec<f32>,
    /// Each job's durations, weighted by machine.
    works: Vec<Reals>,
    total_work: f32,
}

/// A state is the machines' free times, then three reals: the cost so far, the work done, and the open jobs' weight.
fn reals(state: &[u16], machines: usize) -> [f32; 3] {
    let halves = &state[machines..][..6];
    [0, 2, 4].map(|at| f32::from_bits(u32::from(halves[at]) | u32::from(halves[at + 1]) << 16))
}

fn set_reals(state: &mut [u16], machines: usize, values: [f32; 3]) {
    for (halves, value) in state[machines..].chunks_exact_mut(2).zip(values) {
        halves.copy_from_slice(&[value.to_bits() as u16, (value.to_bits() >> 16) as u16]);
    }
}

impl Forward {
    pub fn state_len(grid: &Grid) -> usize {
        grid.machines + 6
    }

    pub fn new(line: &Reduction<'_>, grid: &Grid, level: Level, memory: &mut Memory) -> Self {
        let blocks = grid.block_count();
        let column = |block, column| grid.block_of(block, |job| grid.units(line.value(job, column)));
        let terms = |index: usize| {
            let (tally, block) = (index / blocks, index % blocks);
            let weight = |job| if job < grid.jobs { line.value(job, Column::Weight { tally }) as f32 } else { 0.0 };
            let weights = core::array::from_fn(|lane| weight(block * LANES + lane));
            Terms { offsets: column(block, Column::Offset { tally }), weights }
        };
        Self {
            level,
            blocking: line.layout.kind == LineKind::Blocking,
            guide: Guide::FIRST,
            axis: 0,
            makespan_weight: 0.0,
            ready: memory.generated(grid.machines, |machine| grid.units(line.ready(machine))),
            releases: memory.generated(blocks, |block| column(block, Column::Release)),
            terms: memory.generated(line.layout.tallies.len() * blocks, terms),
            machine_weights: memory.filled(grid.machines, 0.0),
            works: memory.filled(blocks, [0.0; LANES]),
            total_work: 0.0,
        }
    }

    /// Sets the next pass on the sum at `axis`, plus `makespan_weight` times the makespan.
    pub fn aim(&mut self, guide: Guide, axis: usize, makespan_weight: f32) {
        (self.guide, self.axis, self.makespan_weight) = (guide, axis, makespan_weight);
    }

    fn terms(&self) -> &[Terms] {
        &self.terms[self.axis * self.works.len()..][..self.works.len()]
    }

    #[inline(always)]
    fn score_children(&self, grid: &Grid, beam: &mut Beam, slot: usize) {
        let node = beam.open(slot);
        let (free, [cost, work, open_weight]) = (&node.state[..grid.machines], reals(node.state, grid.machines));
        let Guide { idle: idle_weight, work: work_weight, .. } = self.guide;
        let remaining = node.open.len() as f32 / grid.jobs as f32;
        for (block, (terms, placed)) in self.terms().iter().zip(node.placed).enumerate() {
            let (releases, durations, works) = (&self.releases[block], grid.block(block), &self.works[block]);
            let (ends, mut guides) = match self.blocking {
                false => appended::<false>(releases, durations, free, &self.machine_weights),
                true => appended::<true>(releases, durations, free, &self.machine_weights),
            };
            for lane in 0..LANES {
                let (done, weight) = (work + works[lane], terms.weights[lane]);
                let delay = idle_weight * (guides[lane] - done) + work_weight * done;
                let own = weight * f32::from(ends.0[lane].max(terms.offsets.0[lane]));
                let later = (open_weight - weight) * (delay + (1.0 - work_weight) * self.total_work);
                guides[lane] =
                    cost + own + later + self.makespan_weight * (guides[lane] - done + remaining * work_weight * done);
            }
            node.shortlist.consider(&guides, placed, slot, false, block);
        }
    }
}

impl Branching for Forward {
    fn start(&mut self, grid: &Grid, state: &mut [u16]) {
        let machines = grid.machines as f32;
        for (machine, weight) in self.machine_weights.iter_mut().enumerate() {
            *weight = (1.0 + self.guide.tilt * (1.0 - (2 * machine + 1) as f32 / machines)) / machines;
        }
        self.total_work = 0.0;
        let mut total_weight = 0.0;
        for job in 0..grid.jobs {
            let work =
                grid.row(job).iter().zip(&self.machine_weights).map(|(&duration, weight)| weight * f32::from(duration));
            self.works[job / LANES][job % LANES] = work.sum();
            self.total_work += self.works[job / LANES][job % LANES];
            total_weight += self.terms()[job / LANES].weights[job % LANES];
        }
        state[..grid.machines].copy_from_slice(&self.ready);
        set_reals(state, grid.machines, [0.0, 0.0, total_weight]);
    }

    fn expand(&mut self, grid: &Grid, beam: &mut Beam, slot: usize) {
        self.level.enter(
            #[inline(always)]
            || self.score_children(grid, beam, slot),
        );
    }

    fn apply(&self, grid: &Grid, child: Child, state: &mut [u16]) {
        // A job kept at the back only passes on delay, as an open one does.
        if child.at_back() {
            return;
        }
        let (block, lane) = (child.job() / LANES, child.job() % LANES);
        let mut end = self.releases[block].0[lane];
        for (machine, &duration) in grid.row(child.job()).iter().enumerate() {
            end = end.max(state[machine]).wrapping_add(duration);
            if self.blocking && machine + 1 < grid.machines {
                end = end.max(state[machine + 1]);
            }
            state[machine] = end;
        }
        let ([cost, work, open_weight], terms) = (reals(state, grid.machines), &self.terms()[block]);
        let (weight, counted) = (terms.weights[lane], end.max(terms.offsets.0[lane]));
        set_reals(
            state,
            grid.machines,
            [cost + weight * f32::from(counted), work + self.works[block][lane], open_weight - weight],
        );
    }
}
