//! The flow line recurrence `end[machine] = max(end[machine], end[machine − 1]) + duration`, with one
//! candidate order in each lane.
//!
//! The neighbours of one order differ in few places, so at most steps all lanes take the same job and a
//! duration is one broadcast. Only while the moved job passes through a block of lanes are two or three
//! broadcasts blended. Nothing is laid out per order, so a call costs the same after any change.
//!
//! The lanes lose on very short orders, where most of a block is empty.

mod recurrence;
mod steps;
mod table;

use alloc::vec::Vec;
use core::ops::Range;

use super::lanes::{Lanes, MOST_LANES};
use crate::memory::Memory;
use crate::pareto::Point;
use recurrence::{Blocking, Plain, Progress, Ragged, Recurrence, WithSetups};
use steps::{Broadcast, Diagonal, Gathered, Moved};
use table::Table;
pub(crate) use table::{Column, Facts, Layout, LineKind, SKIPPED, Tally};

/// The candidates of one call.
#[derive(Clone)]
pub(crate) enum Candidates<'a> {
    /// `job` at each of `positions` in `order`.
    Insertions {
        order: &'a [u32],
        job: u32,
        positions: Range<usize>,
    },
    /// The job at `first` exchanged with that at each of the later `seconds`.
    Exchanges {
        order: &'a [u32],
        first: usize,
        seconds: Range<usize>,
    },
    One {
        order: &'a [u32],
    },
    /// Orders of `len` jobs, end to end.
    Batch {
        orders: &'a [u32],
        len: usize,
    },
}

/// A line's kernel, whatever its lanes.
pub(crate) trait Scorer: Send {
    /// Writes each candidate's tallies, combined with `base`.
    fn score(&mut self, candidates: Candidates<'_>, base: &Point, points: &mut [Point]);
}

pub(crate) struct Line<V: Lanes> {
    table: Table<V>,
    /// The block of lanes in hand, and the common start of the blocks to come.
    block: Progress<V>,
    shared: Progress<V>,
    /// Each lane's own row of durations and of setups.
    gathered: Vec<V>,
}

impl<V: Lanes> Scorer for Line<V> {
    fn score(&mut self, candidates: Candidates<'_>, base: &Point, points: &mut [Point]) {
        // Four jobs a pass over the machines save stores. The other rules and the scalar twin take one, to stay small.
        match self.table.layout.kind {
            LineKind::Plain if V::LEN > 1 => self.score_by::<Plain, 4>(candidates, base, points),

            LineKind::Plain => self.score_by::<Plain, 1>(candidates, base, points),
            LineKind::Ragged => self.score_by::<Ragged, 1>(candidates, base, points),
            LineKind::Setups => self.score_by::<WithSetups, 1>(candidates, base, points),
            LineKind::Blocking => self.score_by::<Blocking, 1>(candidates, base, points),
        }
    }
}

impl<V: Lanes> Line<V> {
    pub fn new(token: V::Token, layout: Layout, facts: &dyn Facts, memory: &mut Memory) -> Self {
        Self {
            block: Progress::new(token, layout.machines, memory),
            shared: Progress::new(token, layout.machines, memory),
            gathered: memory.filled(layout.width() + layout.machines, V::splat(token, 0)),
            table: Table::new(token, layout, facts, memory),
        }
    }

    fn score_by<R: Recurrence, const N: usize>(
        &mut self,
        candidates: Candidates<'_>,
        base: &Point,
        points: &mut [Point],
    ) {
        match candidates {
            Candidates::Insertions { order, job, positions } => {
                self.insertions::<R, N>(order, job, positions, base, points);
            }
            Candidates::Exchanges { order, first, seconds } => {
                self.exchanges::<R, N>(order, first, seconds, base, points)
            }
            Candidates::One { order } => {
                self.block.start(&self.table);
                self.run_broadcast::<R, N>(order, 0..order.len());
                self.block.write(&self.table, base, points);
            }
            Candidates::Batch { orders, len } => {
                for (block, points) in points.chunks_mut(V::LEN).enumerate() {
                    self.block.start(&self.table);
                    let orders = &orders[block * V::LEN * len..][..points.len() * len];
                    let mut before = None;
                    for step in 0..len {
                        let jobs = jobs_at(orders, len, step);
                        self.run_gathered::<R>(before.as_ref(), &jobs);
                        before = R::SETUPS.then_some(jobs);
                    }
                    self.block.write(&self.table, base, points);
                }
            }
        }
    }

    fn insertions<R: Recurrence, const N: usize>(
        &mut self,
        order: &[u32],
        job: u32,
        positions: Range<usize>,
        base: &Point,
        points: &mut [Point],
    ) {
        self.block.start(&self.table);
        let mut shared_steps = 0;
        for (first_lane, points) in positions.clone().step_by(V::LEN).zip(points.chunks_mut(V::LEN)) {
            self.run_broadcast::<R, N>(order, shared_steps..first_lane);
            let moved = Moved { order, job, first_lane };
            let (last_lane, steps) = (first_lane + V::LEN - 1, order.len() + 1);
            let mut step = first_lane;
            if last_lane + 1 < positions.end {
                // The last lane has not met the job yet, so it holds the start that the next block needs.
                step = self.run_diagonal::<R, N, true>(moved, step..(last_lane + 1).saturating_sub(N).max(step), steps);
                self.shared.copy_last_lane(&self.block, &self.table);
                shared_steps = step;
            }
            step = self.run_diagonal::<R, N, true>(moved, step..last_lane + 1 + usize::from(R::SETUPS), steps);
            self.run_broadcast::<R, N>(order, step - 1..order.len());
            self.block.write(&self.table, base, points);
            core::mem::swap(&mut self.block, &mut self.shared);
        }
    }

    fn exchanges<R: Recurrence, const N: usize>(
        &mut self,
        order: &[u32],
        first: usize,
        seconds: Range<usize>,
        base: &Point,
        points: &mut [Point],
    ) {
        self.block.start(&self.table);
        self.run_broadcast::<R, N>(order, 0..first);
        core::mem::swap(&mut self.block, &mut self.shared);
        for (first_lane, points) in seconds.clone().step_by(V::LEN).zip(points.chunks_mut(V::LEN)) {
            self.block.copy_from(&self.shared);
            // Each lane has its own job at `first`, and so its own setup at the step after.
            let own = first..first + 1 + usize::from(R::SETUPS);
            let mut jobs = [0; MOST_LANES];
            jobs[..points.len()].copy_from_slice(&order[first_lane..][..points.len()]);
            self.run_gathered::<R>(order[..first].last().map(|&job| [job; MOST_LANES]).as_ref(), &jobs);
            if R::SETUPS {
                let mut next = [order[first + 1]; MOST_LANES];
                next[0] = order[first + usize::from(first_lane > first + 1)];
                self.run_gathered::<R>(Some(&jobs), &next);
            }
            self.run_broadcast::<R, N>(order, own.end..first_lane.max(own.end));
            let moved = Moved { order, job: order[first], first_lane };
            let diagonal = first_lane.max(own.end)..first_lane + V::LEN + usize::from(R::SETUPS);
            let step = self.run_diagonal::<R, N, false>(moved, diagonal, order.len());
            self.run_broadcast::<R, N>(order, step..order.len());
            self.block.write(&self.table, base, points);
        }
    }

    /// All lanes take the jobs at `positions` of `order`.
    #[inline(never)]
    fn run_broadcast<R: Recurrence, const N: usize>(&mut self, order: &[u32], positions: Range<usize>) {
        let Self { table, block, .. } = self;
        V::enter(
            table.token,
            #[inline(always)]
            || {
                let mut position = positions.start;
                while position + N <= positions.end {
                    block.advance::<R, N>(table, &Broadcast::new(table, R::SETUPS, order, position));
                    position += N;
                }
                while N > 1 && position < positions.end {
                    block.advance::<R, 1>(table, &Broadcast::new(table, R::SETUPS, order, position));
                    position += 1;
                }
            },
        );
    }

    /// Runs at least the steps `wanted`, as far as there are `steps`, and returns the next one.
    #[inline(never)]
    fn run_diagonal<R: Recurrence, const N: usize, const INSERTS: bool>(
        &mut self,
        moved: Moved<'_>,
        wanted: Range<usize>,
        steps: usize,
    ) -> usize {
        let Self { table, block, .. } = self;
        V::enter(
            table.token,
            #[inline(always)]
            || {
                let mut step = wanted.start;
                while step < wanted.end && step + N <= steps {
                    block.advance::<R, N>(table, &Diagonal::<V, N, INSERTS>::new(table, R::SETUPS, moved, step));
                    step += N;
                }
                while N > 1 && step < wanted.end.min(steps) {
                    block.advance::<R, 1>(table, &Diagonal::<V, 1, INSERTS>::new(table, R::SETUPS, moved, step));
                    step += 1;
                }
                step
            },
        )
    }

    /// Each lane takes its own of `jobs`, after its own of `before`.
    #[inline(never)]
    fn run_gathered<R: Recurrence>(&mut self, before: Option<&[u32; MOST_LANES]>, jobs: &[u32; MOST_LANES]) {
        self.table.gather_jobs(jobs, &mut self.gathered);
        if R::SETUPS {
            self.table.gather_setups(before, jobs, &mut self.gathered);
        }
        let Self { table, block, gathered, .. } = self;
        V::enter(
            table.token,
            #[inline(always)]
            || block.advance::<R, 1>(table, &Gathered::new(table, gathered)),
        );
    }
}

/// The job at `step` of each of `orders`, and job 0 in the lanes left over.
#[inline(never)]
fn jobs_at(orders: &[u32], len: usize, step: usize) -> [u32; MOST_LANES] {
    let mut jobs = [0; MOST_LANES];
    for (job, &found) in jobs.iter_mut().zip(orders[step..].iter().step_by(len)) {
        *job = found;
    }
    jobs
}
