//! Beam search for the makespan, from both ends of the order (Libralesso, Focke, Secardin and Jost 2022).
//!
//! Each node grows at the end where fewer children can still beat the best makespan. Nodes are ranked by
//! their idle time at first, and more and more by their bound as they fill.
#![allow(clippy::needless_range_loop, reason = "a lane indexes several blocks")]

use alloc::vec::Vec;

use super::beam::{Beam, Branching, Child, Grid};
use crate::kernel::Level;
use crate::kernel::children::{Block, LANES, bounds, utilisation};
use crate::kernel::line::Facts;
use crate::memory::Memory;
use crate::shop::accelerated::reduction::Reduction;

/// A state has, for each machine: the front's end, the back's length, and the work in each.
pub(super) const STATE_ROWS: usize = 4;

pub(super) struct BothEnds {
    level: Level,
    /// Children with this bound or more are cut off.
    pub to_beat: u16,
    /// How much idle time counts against the bound.
    pub idle_weight: f32,
    ready: Vec<u16>,
    totals: Vec<u16>,
    /// What must follow a child at the front, and then one at the back.
    rests: Vec<u16>,
    bounds: Vec<[Block; 2]>,
}

impl BothEnds {
    pub fn new(line: &Reduction<'_>, grid: &Grid, level: Level, memory: &mut Memory) -> Self {
        let total = |machine| (0..grid.jobs).fold(0, |total: u16, job| total.saturating_add(grid.row(job)[machine]));
        let release = (line.release(0) + line.shift()) as u64;
        Self {
            level,
            to_beat: u16::MAX,
            idle_weight: 1.0,
            ready: memory.generated(grid.machines, |machine| grid.units(line.ready(machine).max(release))),
            totals: memory.generated(grid.machines, total),
            rests: memory.filled(2 * grid.machines, 0),
            bounds: memory.filled(grid.block_count(), [Block::ZERO; 2]),
        }
    }

    #[inline(always)]
    fn score_children(&mut self, grid: &Grid, beam: &mut Beam, slot: usize) {
        let (machines, depth) = (grid.machines, beam.depth);
        let node = beam.open(slot);
        let row = |index: usize| &node.state[index * machines..][..machines];
        let (front, back, front_work, back_work) = (row(0), row(1), row(2), row(3));
        let (after_front, after_back) = self.rests.split_at_mut(machines);
        for machine in 0..machines {
            let open = self.totals[machine].wrapping_sub(front_work[machine]).wrapping_sub(back_work[machine]);
            (after_front[machine], after_back[machine]) =
                (open.wrapping_add(back[machine]), open.wrapping_add(front[machine]));
        }

        let (mut hopeful, mut slack) = ([0_u32; 2], [0_u32; 2]);
        for (block, (sides, placed)) in self.bounds.iter_mut().zip(node.placed).enumerate() {
            sides[0] = bounds(grid.block(block).iter().zip(front.iter().zip(&*after_front)));
            sides[1] = bounds(grid.block(block).iter().zip(back.iter().zip(&*after_back)).rev());
            for side in 0..2 {
                for lane in 0..LANES {
                    let room = self.to_beat.saturating_sub(sides[side].0[lane] | placed.0[lane]);
                    hopeful[side] += u32::from(room > 0);
                    slack[side] += u32::from(room);
                }
            }
        }
        let at_back = if depth < 2 { depth == 1 } else { (hopeful[1], slack[1]) < (hopeful[0], slack[0]) };

        let (other, other_work) = if at_back { (front, front_work) } else { (back, back_work) };
        let mut idle = 2.0 * machines as f32;
        for machine in 0..machines {
            idle -= f32::from(other_work[machine]) / f32::from(other[machine].max(1));
        }
        let filled = (depth + 1) as f32 / grid.jobs as f32;
        let idle_weight = (1.0 - filled) * self.idle_weight / machines as f32;
        for (block, (sides, placed)) in self.bounds.iter().zip(node.placed).enumerate() {
            let (bound, mut barred, mut all_barred) = (&sides[usize::from(at_back)], *placed, 1);
            for lane in 0..LANES {
                barred.0[lane] |= u16::from(bound.0[lane] >= self.to_beat);
                all_barred &= barred.0[lane];
            }
            if all_barred != 0 {
                continue;
            }
            let mut guides = match at_back {
                false => utilisation(grid.block(block).iter().zip(front.iter().zip(front_work))),
                true => utilisation(grid.block(block).iter().zip(back.iter().zip(back_work)).rev()),
            };
            for lane in 0..LANES {
                guides[lane] = f32::from(bound.0[lane]) * (filled + idle_weight * (idle - guides[lane]));
            }
            node.shortlist.consider(&guides, &barred, slot, at_back, block);
        }
    }
}

impl Branching for BothEnds {
    fn start(&mut self, grid: &Grid, state: &mut [u16]) {
        state[..grid.machines].copy_from_slice(&self.ready);
    }

    fn expand(&mut self, grid: &Grid, beam: &mut Beam, slot: usize) {
        self.level.enter(
            #[inline(always)]
            || self.score_children(grid, beam, slot),
        );
    }

    fn apply(&self, grid: &Grid, child: Child, state: &mut [u16]) {
        let (ends, works) = state[usize::from(child.at_back()) * grid.machines..].split_at_mut(2 * grid.machines);
        let machines =
            grid.row(child.job()).iter().zip(ends[..grid.machines].iter_mut().zip(&mut works[..grid.machines]));
        let add = |ready: u16, (&duration, (end, work)): (&u16, (&mut u16, &mut u16))| {
            (*end, *work) = (ready.max(*end).wrapping_add(duration), work.wrapping_add(duration));
            *end
        };
        if child.at_back() {
            machines.rfold(0, add)
        } else {
            machines.fold(0, add)
        };
    }
}
