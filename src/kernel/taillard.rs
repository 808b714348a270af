//! Taillard's acceleration (1990): the makespans of all insertions of a job for the price of three decodes.
//!
//! With the heads and tails of the other jobs, a position's makespan is the longest `head + job + tail` over
//! the machines. Here each lane moves a different job of one order: it sees its own job as one of no
//! duration, so all lanes run on the same broadcasts, and each keeps its best position as it goes.

use alloc::vec::Vec;

use super::lanes::Lanes;
use super::line::{Column, Facts};
use crate::memory::Memory;

/// A job to be moved, and the best that was found for it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Relocation {
    pub job: u32,
    /// Where the job stands in the order, or `None` if the order lacks it.
    pub from: Option<u32>,
    /// Its best other position, in the order without it.
    pub to: u32,
    /// `u64::MAX` if there is no other position.
    pub makespan: u64,
}

pub(crate) trait Relocator: Send {
    /// Fills in `to` and `makespan`. Among equal makespans the position that leaves the machines most slack wins.
    fn relocate(&mut self, order: &[u32], moves: &mut [Relocation]);
}

/// For a line on which every job visits every machine, and all are ready at once.
pub(crate) struct Taillard<V: Lanes> {
    token: V::Token,
    machines: usize,
    durations: Vec<V::Word>,
    /// Never falling along the line, so that a job of no duration changes nothing.
    ready: Vec<V::Word>,
    moved: Vec<V>,
    heads: Vec<V>,
    /// Position by position, the time from a job's start on each machine to the end of the schedule.
    tails: Vec<V>,
}

impl<V: Lanes> Taillard<V> {
    pub fn new(token: V::Token, jobs: usize, machines: usize, facts: &dyn Facts, memory: &mut Memory) -> Self {
        let duration = |index: usize| facts.value(index / machines, Column::Duration { machine: index % machines });
        let (zero, mut latest) = (V::splat(token, 0), 0);
        let ready = |machine| {
            latest = facts.ready(machine).max(latest).max(facts.value(0, Column::Release));
            V::word(latest)
        };
        Self {
            token,
            machines,
            durations: memory.generated(jobs * machines, |index| V::word(duration(index))),
            ready: memory.generated(machines, ready),
            moved: memory.filled(machines, zero),
            heads: memory.filled(machines, zero),
            tails: memory.filled((jobs + 1) * machines, zero),
        }
    }

    #[inline(always)]
    fn relocate_block(&mut self, order: &[u32], moves: &mut [Relocation]) {
        let (token, machines) = (self.token, self.machines);
        let (zero, never) = (V::splat(token, 0), V::splat(token, u64::MAX));
        let row = |job: u32| &self.durations[job as usize * machines..][..machines];
        let (moved, heads) = (&mut self.moved[..machines], &mut self.heads[..machines]);
        let absent = order.len() as u64 + 1;
        let mut from = V::splat(token, absent);
        for (lane, relocation) in moves.iter().enumerate() {
            from.set_lane(lane, relocation.from.map_or(absent, u64::from));
            for (moved, &duration) in moved.iter_mut().zip(row(relocation.job)) {
                moved.set_lane(lane, V::value(duration));
            }
        }

        let tails = &mut self.tails[..(order.len() + 1) * machines];
        tails[order.len() * machines..].fill(zero);
        for (position, &job) in order.iter().enumerate().rev() {
            let present = V::select(from.equals(V::splat(token, position as u64)), zero, never);
            let (here, next) = tails[position * machines..].split_at_mut(machines);
            let (durations, next, mut tail) = (row(job), &next[..machines], zero);
            for machine in (0..machines).rev() {
                tail = tail.larger(next[machine]).plus(V::broadcast(token, durations[machine]).and(present));
                here[machine] = tail;
            }
        }

        for (head, &ready) in heads.iter_mut().zip(&self.ready) {
            *head = V::broadcast(token, ready);
        }
        let (mut least, mut least_total, mut best) = (never, zero, zero);
        let (one, sign) = (V::splat(token, 1), V::splat(token, 1 << 15));
        for (position, tails) in tails.chunks_exact(machines).enumerate() {
            let here = V::splat(token, position as u64);
            let present = V::select(from.equals(here), zero, never);
            let durations = row(order.get(position).copied().unwrap_or(0));
            let (mut end, mut head, mut makespan, mut total) = (zero, zero, zero, zero);
            for machine in 0..machines {
                let free = heads[machine];
                end = end.larger(free).plus(moved[machine]);
                let path = end.plus(tails[machine]);
                (makespan, total) = (makespan.larger(path), total.plus(path));
                head = head.larger(free).plus(V::broadcast(token, durations[machine]).and(present));
                heads[machine] = head;
            }
            // Just before and just after its own place, the job has not moved.
            makespan = V::select(here.minus(from).below(one.plus(one)), never, makespan);
            // Totals wrap, so compare them by the sign of their difference in 16 bits: the same in every width.
            let slacker = V::select(total.minus(least_total).and(sign).equals(sign), one, zero);
            let better = makespan.excess(slacker).below(least);
            let better = V::select(better, makespan, never).below(never);
            least = V::select(better, makespan, least);
            least_total = V::select(better, total, least_total);
            best = V::select(better, here, best);
        }

        for (lane, relocation) in moves.iter_mut().enumerate() {
            let to = best.lane(lane) as u32;
            relocation.to = to - u32::from(relocation.from.is_some_and(|from| from < to));
            relocation.makespan = if least.lane(lane) == V::MAX { u64::MAX } else { least.lane(lane) };
        }
    }
}

impl<V: Lanes> Relocator for Taillard<V> {
    fn relocate(&mut self, order: &[u32], moves: &mut [Relocation]) {
        V::enter(
            self.token,
            #[inline(always)]
            || {
                for block in moves.chunks_mut(V::LEN) {
                    self.relocate_block(order, block);
                }
            },
        );
    }
}
