//! Which job each lane takes in the next `N` steps.
//!
//! Plain loops stand where `array::from_fn` would read better: a closure that is not inlined loses the
//! vector instructions.

use super::table::Table;
use crate::kernel::lanes::Lanes;

pub(super) trait Steps<V: Lanes, const N: usize> {
    /// One column of each lane's job, at one of the steps.
    fn column(&self, step: usize, column: usize) -> V;
    /// The setup before each lane's job on one machine.
    fn setup(&self, step: usize, machine: usize) -> V;
}

/// The same job in all lanes.
pub(super) struct Broadcast<'a, V: Lanes, const N: usize> {
    token: V::Token,
    jobs: [&'a [V::Word]; N],
    setups: [&'a [V::Word]; N],
}

impl<'a, V: Lanes, const N: usize> Broadcast<'a, V, N> {
    #[inline(always)]
    pub fn new(table: &'a Table<V>, has_setups: bool, order: &[u32], position: usize) -> Self {
        let mut steps = Self { token: table.token, jobs: [&[]; N], setups: [&[]; N] };
        for step in 0..N {
            let job = order[position + step];
            steps.jobs[step] = table.job(job);
            if has_setups {
                steps.setups[step] = table.setups(order[..position + step].last().copied(), job);
            }
        }
        steps
    }
}

impl<V: Lanes, const N: usize> Steps<V, N> for Broadcast<'_, V, N> {
    #[inline(always)]
    fn column(&self, step: usize, column: usize) -> V {
        V::broadcast(self.token, self.jobs[step][column])
    }

    #[inline(always)]
    fn setup(&self, step: usize, machine: usize) -> V {
        V::broadcast(self.token, self.setups[step][machine])
    }
}

/// One lane takes the moved job, the lanes below it have had it, and those above are yet to.
/// If the job is inserted, the lanes that have had it are one job behind in the order.
pub(super) struct Diagonal<'a, V: Lanes, const N: usize, const INSERTS: bool> {
    token: V::Token,
    moved: &'a [V::Word],
    /// The order's job just before the first step, and at each step.
    previous: &'a [V::Word],
    jobs: [&'a [V::Word]; N],
    /// The setups of the lanes yet to take it, the one that takes it, the one that just did, and the rest.
    setups: [[&'a [V::Word]; 4]; N],
    takes: [V::Mask; N],
    just_took: [V::Mask; N],
    has_had: [V::Mask; N],
}

impl<'a, V: Lanes, const N: usize, const INSERTS: bool> Diagonal<'a, V, N, INSERTS> {
    #[inline(always)]
    pub fn new(table: &'a Table<V>, has_setups: bool, moved: Moved<'_>, first: usize) -> Self {
        let (Moved { order, job, first_lane }, token, lanes) = (moved, table.token, table.lane_numbers);
        // No lane that counts takes a job from outside the order, so any will do there.
        let at = |position: usize| order.get(position).copied();
        let (moved, none) = (table.job(job), lanes.below(lanes));
        let mut steps = Self {
            token,
            moved,
            previous: table.job(at(first.wrapping_sub(1)).unwrap_or(job)),
            jobs: [moved; N],
            setups: [[&[]; 4]; N],
            takes: [none; N],
            just_took: [none; N],
            has_had: [none; N],
        };
        for step in 0..N {
            let (position, number) = (first + step, (first + step + 2 - first_lane) as u64);
            let (before, here) = (at(position.wrapping_sub(1)), at(position).unwrap_or(job));
            steps.jobs[step] = table.job(here);
            steps.takes[step] = lanes.equals(V::splat(token, number));
            steps.has_had[step] = lanes.below(V::splat(token, number));
            if has_setups {
                let behind =
                    if INSERTS { (at(position.wrapping_sub(2)), before.unwrap_or(job)) } else { (before, here) };
                steps.just_took[step] = lanes.equals(V::splat(token, number - 1));
                steps.setups[step] = [
                    table.setups(before, here),
                    table.setups(before, job),
                    table.setups(Some(job), behind.1),
                    table.setups(behind.0, behind.1),
                ];
            }
        }
        steps
    }
}

impl<V: Lanes, const N: usize, const INSERTS: bool> Steps<V, N> for Diagonal<'_, V, N, INSERTS> {
    #[inline(always)]
    fn column(&self, step: usize, column: usize) -> V {
        let mut value = V::broadcast(self.token, self.jobs[step][column]);
        if INSERTS {
            let behind = if step == 0 { self.previous } else { self.jobs[step - 1] };
            value = V::select(self.has_had[step], V::broadcast(self.token, behind[column]), value);
        }
        V::select(self.takes[step], V::broadcast(self.token, self.moved[column]), value)
    }

    #[inline(always)]
    fn setup(&self, step: usize, machine: usize) -> V {
        let [ahead, takes, just_took, behind] = self.setups[step];
        let mut value = V::broadcast(self.token, ahead[machine]);
        if INSERTS {
            value = V::select(self.has_had[step], V::broadcast(self.token, behind[machine]), value);
        }
        value = V::select(self.just_took[step], V::broadcast(self.token, just_took[machine]), value);
        V::select(self.takes[step], V::broadcast(self.token, takes[machine]), value)
    }
}

/// Any job in each lane, already transposed.
pub(super) struct Gathered<'a, V> {
    columns: &'a [V],
    setups: &'a [V],
}

impl<'a, V: Lanes> Gathered<'a, V> {
    #[inline(always)]
    pub fn new(table: &Table<V>, gathered: &'a [V]) -> Self {
        let (columns, setups) = gathered.split_at(table.width);
        Self { columns, setups }
    }
}

impl<V: Lanes> Steps<V, 1> for Gathered<'_, V> {
    #[inline(always)]
    fn column(&self, _: usize, column: usize) -> V {
        self.columns[column]
    }

    #[inline(always)]
    fn setup(&self, _: usize, machine: usize) -> V {
        self.setups[machine]
    }
}

/// A job on its way through a block of lanes: lane `l` takes it at step `first_lane + l`.
#[derive(Clone, Copy)]
pub(super) struct Moved<'a> {
    pub order: &'a [u32],
    pub job: u32,
    pub first_lane: usize,
}
