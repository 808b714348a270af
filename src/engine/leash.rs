//! Keeps islands near each other's counts, so that a cancelled step ends soon.
//!
//! After a cancellation all must catch up with the furthest. Left alone, an island in a phase of cheap evaluations
//! gets a lead that one in a dear phase needs most of a second to make up. The leash decides only who waits, and so
//! has no effect on any result.

use alloc::vec::Vec;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::island::Island;

use crate::memory::Memory;
use crate::model::Problem;

/// How many times an island reports its count within one length of the leash.
const LEGS: u64 = 4;

pub(super) struct Leash {
    /// The most evaluations that an island may be ahead of the last.
    length: u64,
    /// The count that each island has reached, or `u64::MAX` if it has stopped.
    counts: Mutex<Vec<u64>>,
    moved: Condvar,
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Lets go of the others when an island stops, also if it panics.
struct Hold<'a>(&'a Leash, usize);

impl Drop for Hold<'_> {
    fn drop(&mut self) {
        lock(&self.0.counts)[self.1] = u64::MAX;
        self.0.moved.notify_all();
    }
}

impl Leash {
    /// On a small problem the merges keep islands near enough. The larger it is, the dearer its dearest evaluations
    /// are beside the usual ones, so the leash is a smaller part of the interval.
    pub fn new(islands: usize, problem: &Problem, merge_interval: u64, memory: &mut Memory) -> Self {
        let length = merge_interval / (problem.choices.len() as u64 / 512).clamp(1, 256);
        Self { length: length.max(LEGS), counts: Mutex::new(memory.filled(islands, 0)), moved: Condvar::new() }
    }

    /// Call this while all islands stand at the `common` count, before each of them [advances](Self::advance).
    pub fn reset(&self, common: u64) {
        lock(&self.counts).fill(common);
    }

    /// Does what [`Island::advance`] does for the island at `index`, but waits whenever it is too far ahead.
    pub fn advance(&self, index: usize, island: &mut Island, count: u64, cancellable: bool) {
        let (_hold, leg) = (Hold(self, index), self.length / LEGS);
        loop {
            island.advance(count.min(island.spent.saturating_add(leg)), cancellable);
            if island.spent >= count || island.finished || (cancellable && island.is_cancelled()) {
                return;
            }
            let mut counts = lock(&self.counts);
            counts[index] = island.spent;
            self.moved.notify_all();
            let rear = island.spent.saturating_sub(self.length - leg);
            let is_ahead = |counts: &mut Vec<u64>| counts.iter().any(|&count| count < rear);
            drop(self.moved.wait_while(counts, is_ahead).unwrap_or_else(PoisonError::into_inner));
        }
    }
}

#[cfg(test)]
mod tests {
    use core::sync::atomic::{AtomicBool, Ordering};

    use super::*;
    use crate::kernel::Level;
    use crate::model::Shop;
    use crate::rng::Rng;
    use crate::testing::{Recipe, context};
    use crate::{Config, fallible};

    /// The shortest leash has legs of less than a slice, so there a cancelled island never stops short of its leg.
    #[test]
    fn an_island_waits_for_the_last_and_heeds_a_cancellation() {
        let (instance, memory) = (Recipe::plain(Shop::Flow, 30, 5).build(&mut Rng::new(1)), &mut Memory::allocating());
        let context =
            fallible::shared(context(&instance, "makespan,tardiness", Level::named("auto").unwrap())).unwrap();
        for length in [LEGS, 10_000] {
            let cancelled = fallible::shared(AtomicBool::new(false)).unwrap();
            let mut island = Island::new(&context, &Config::new(), 0, &cancelled, memory).unwrap();
            let leash = Leash::new(2, context.problem(), length, memory);
            std::thread::scope(|scope| {
                let _last = Hold(&leash, 1);
                scope.spawn(|| leash.advance(0, &mut island, 100_000, true));
                drop(leash.moved.wait_while(lock(&leash.counts), |counts| counts[0] <= length - length / LEGS));
                std::thread::sleep(core::time::Duration::from_millis(50));
                cancelled.store(true, Ordering::Relaxed);
            });
            assert!((length * 3 / 4..=length + 2 * 1024).contains(&island.spent), "{length}: {}", island.spent);
        }
    }
}
