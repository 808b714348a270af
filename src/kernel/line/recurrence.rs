//! Running `N` jobs through the machines under each rule, and tallying their completions.
#![allow(clippy::needless_range_loop, reason = "a step indexes several arrays, and must unroll")]

use alloc::vec::Vec;

use super::steps::Steps;
use super::table::{SKIPPED, Table, Tally};
use crate::kernel::lanes::Lanes;
use crate::memory::Memory;
use crate::pareto::Point;

/// The jobs of one pass: when each is ready for the next machine, and its setups so far.
pub(super) struct Pass<V, const N: usize> {
    ready: [V; N],
    setups: [V; N],
}

pub(super) trait Recurrence {
    const SETUPS: bool = false;

    /// Takes the jobs from their releases to their completions. `free` is when each machine can go on.
    fn run<V: Lanes, const N: usize>(token: V::Token, free: &mut [V], steps: &impl Steps<V, N>, pass: &mut Pass<V, N>);
}

pub(super) struct Plain;

impl Recurrence for Plain {
    #[inline(always)]
    fn run<V: Lanes, const N: usize>(_: V::Token, free: &mut [V], steps: &impl Steps<V, N>, pass: &mut Pass<V, N>) {
        for machine in 0..free.len() {
            let mut end = free[machine];
            for step in 0..N {
                end = end.larger(pass.ready[step]).plus(steps.column(step, machine));
                pass.ready[step] = end;
            }
            free[machine] = end;
        }
    }
}

pub(super) struct Ragged;

impl Recurrence for Ragged {
    #[inline(always)]
    fn run<V: Lanes, const N: usize>(token: V::Token, free: &mut [V], steps: &impl Steps<V, N>, pass: &mut Pass<V, N>) {
        for machine in 0..free.len() {
            let mut until = free[machine];
            for step in 0..N {
                let (duration, lag) = (steps.column(step, machine), steps.column(step, free.len() + machine));
                let skips = duration.equals(V::splat(token, SKIPPED));
                let end = until.larger(pass.ready[step]).plus(duration);
                until = V::select(skips, until, end);
                pass.ready[step] = V::select(skips, pass.ready[step], end.plus(lag));
            }
            free[machine] = until;
        }
    }
}

pub(super) struct WithSetups;

impl Recurrence for WithSetups {
    const SETUPS: bool = true;

    #[inline(always)]
    fn run<V: Lanes, const N: usize>(_: V::Token, free: &mut [V], steps: &impl Steps<V, N>, pass: &mut Pass<V, N>) {
        for machine in 0..free.len() {
            let mut end = free[machine];
            for step in 0..N {
                let setup = steps.setup(step, machine);
                end = end.plus(setup).larger(pass.ready[step]).plus(steps.column(step, machine));
                pass.ready[step] = end;
                pass.setups[step] = pass.setups[step].plus(setup);
            }
            free[machine] = end;
        }
    }
}

pub(super) struct Blocking;

impl Recurrence for Blocking {
    #[inline(always)]
    fn run<V: Lanes, const N: usize>(_: V::Token, free: &mut [V], steps: &impl Steps<V, N>, pass: &mut Pass<V, N>) {
        for step in 0..N {
            let mut end = free[0].larger(pass.ready[step]).plus(steps.column(step, 0));
            for machine in 1..free.len() {
                let start = free[machine].larger(end);
                free[machine - 1] = start;
                end = start.plus(steps.column(step, machine));
            }
            free[free.len() - 1] = end;
            pass.ready[step] = end;
        }
    }
}

/// The state of a block of candidates after some steps.
pub(super) struct Progress<V: Lanes> {
    free: Vec<V>,
    /// For each tally, what fits a lane (maxima and counts) and what needs a wider one.
    totals: Vec<(V, V::Sum)>,
}

impl<V: Lanes> Progress<V> {
    pub fn new(token: V::Token, machines: usize, memory: &mut Memory) -> Self {
        let zero = V::splat(token, 0);
        Self { free: memory.filled(machines, zero), totals: memory.filled(4, (zero, zero.widened())) }
    }

    #[inline(never)]
    pub fn start(&mut self, table: &Table<V>) {
        V::enter(
            table.token,
            #[inline(always)]
            || {
                let zero = V::splat(table.token, 0);
                for (free, &ready) in self.free.iter_mut().zip(&table.ready) {
                    *free = V::broadcast(table.token, ready);
                }
                self.totals.fill((zero, zero.widened()));
            },
        );
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.free.copy_from_slice(&other.free);
        self.totals.copy_from_slice(&other.totals);
    }

    /// Puts the last lane of `other` in all lanes.
    #[inline(never)]
    pub fn copy_last_lane(&mut self, other: &Self, table: &Table<V>) {
        V::enter(
            table.token,
            #[inline(always)]
            || {
                let (token, last) = (table.token, V::LEN - 1);
                for (free, source) in self.free.iter_mut().zip(&other.free) {
                    *free = V::splat(token, source.lane(last));
                }
                for (total, (narrow, sum)) in self.totals.iter_mut().zip(&other.totals) {
                    *total = (V::splat(token, narrow.lane(last)), V::splat_sum(token, V::sum_lane(sum, last)));
                }
            },
        );
    }

    #[inline(always)]
    pub fn advance<R: Recurrence, const N: usize>(&mut self, table: &Table<V>, steps: &impl Steps<V, N>) {
        let (token, release) = (table.token, table.layout.release_column());
        let zero = V::splat(token, 0);
        let mut pass = Pass { ready: [zero; N], setups: [zero; N] };
        for step in 0..N {
            pass.ready[step] = steps.column(step, release);
        }
        // Telling the compiler how the lengths relate lets it drop the bounds checks.
        let machines = table.layout.machines;
        assert!(machines <= table.width);
        R::run(token, &mut self.free[..machines], steps, &mut pass);

        for (index, (tally, (narrow, sum))) in table.layout.tallies.iter().zip(&mut self.totals).enumerate() {
            let (offset, weight) = (release + 1 + 2 * index, release + 2 + 2 * index);
            let mut late = [zero; N];
            for step in 0..N {
                late[step] = pass.ready[step].excess(steps.column(step, offset));
            }
            match tally {
                Tally::Constant => {}
                Tally::Max => {
                    for step in 0..N {
                        *narrow = narrow.larger(late[step]);
                    }
                }
                Tally::Count => {
                    for step in 0..N {
                        *narrow = narrow.plus(late[step].smaller(V::splat(token, 1)));
                    }
                }
                Tally::Sum => {
                    for step in 0..N {
                        *sum = V::add_sums(*sum, late[step].widened());
                    }
                }
                Tally::WeightedSum | Tally::Deviation | Tally::Setup => {
                    for step in 0..N {
                        let part = match tally {
                            Tally::Deviation => late[step].plus(steps.column(step, offset).excess(pass.ready[step])),
                            Tally::Setup => pass.setups[step],
                            _ => late[step],
                        };
                        *sum = V::add_sums(*sum, part.times(steps.column(step, weight)));
                    }
                }
            }
        }
    }

    #[inline(never)]
    pub fn write(&self, table: &Table<V>, base: &Point, points: &mut [Point]) {
        let count = points.len().min(V::LEN);
        points.fill(*base);
        for (axis, (tally, (narrow, sum))) in table.layout.tallies.iter().zip(&self.totals).enumerate().take(4) {
            let lanes = points[..count].iter_mut().map(|point| &mut point[axis]).enumerate();
            match tally {
                Tally::Constant => {}
                Tally::Max => lanes.for_each(|(lane, value)| *value = base[axis].max(narrow.lane(lane) as i64)),
                Tally::Count => lanes.for_each(|(lane, value)| *value = base[axis] + narrow.lane(lane) as i64),
                _ => lanes.for_each(|(lane, value)| *value = base[axis] + V::sum_lane(sum, lane) as i64),
            }
        }
    }
}
