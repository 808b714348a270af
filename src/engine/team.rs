//! Islands on threads. They merge their archives at fixed evaluation counts, so a run replays.
//!
//! All islands stand at one *common count*: each at its algorithm's first stop at or past it. Their states
//! depend on that count alone, and not on how the steps or the threads happened to fall.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicBool, Ordering};
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use triomphe::Arc;

use super::island::Island;
use super::leash::{Leash, lock};
use crate::error::error;
use crate::memory::Memory;
use crate::pareto::Archive;
use crate::{Result, fallible};

/// An algorithm's state lives on the heap, so its thread needs little stack.
const STACK: usize = 256 << 10;
/// What the standard library allocates for a thread, rounded up.
const THREAD_BYTES: u64 = 1 << 10;

#[derive(Default)]
struct Orders {
    /// Rises with each order.
    round: u64,
    count: u64,
    cancellable: bool,
    /// Workers that have not yet carried out this round.
    busy: usize,
    dismissed: bool,
    failed: bool,
}

struct Shared {
    /// The islands after the first.
    islands: Vec<Mutex<Box<Island>>>,
    leash: Leash,
    orders: Mutex<Orders>,
    ordered: Condvar,
    done: Condvar,
}

/// The islands beside the engine's first, which runs on the caller's thread.
pub(super) struct Team {
    shared: Arc<Shared>,
    workers: Vec<JoinHandle<()>>,
    /// All islands' members together. It is for reading only, and never feeds back into a search.
    pub front: Archive,
    /// The sum of the islands' revisions when `front` was gathered.
    gathered: u64,
    common: u64,
}

impl Shared {
    fn work(&self, index: usize) {
        let mut round = 0;
        loop {
            let waited =
                self.ordered.wait_while(lock(&self.orders), |orders| orders.round == round && !orders.dismissed);
            let orders = waited.unwrap_or_else(PoisonError::into_inner);
            if orders.dismissed {
                return;
            }
            let (count, cancellable) = (orders.count, orders.cancellable);
            round = orders.round;
            drop(orders);
            let advance = || self.leash.advance(index + 1, &mut lock(&self.islands[index]), count, cancellable);
            let outcome = panic::catch_unwind(AssertUnwindSafe(advance));
            let mut orders = lock(&self.orders);
            orders.failed |= outcome.is_err();
            orders.busy -= 1;
            self.done.notify_one();
        }
    }
}

impl Team {
    /// Starts a thread for each of `count` islands that `island` makes from their index.
    pub fn new(
        first: &mut Island,
        count: usize,
        front: Archive,
        leash: Leash,
        memory: &mut Memory,
        mut island: impl FnMut(usize, &mut Memory) -> Result<Box<Island>>,
    ) -> Result<Self> {
        let (mut islands, workers) = (memory.empty(count), memory.empty(count));
        if memory.is_measuring() {
            let mut one = Memory::measuring();
            island(1, &mut one)?;
            memory.count(one.bytes().saturating_mul(count as u64));
        } else {
            for index in 1..=count {
                islands.push(Mutex::new(island(index, memory)?));
            }
        }
        memory.check()?;
        memory.count(size_of::<Shared>() as u64 + count as u64 * THREAD_BYTES);
        let shared = Shared { islands, leash, orders: Mutex::default(), ordered: Condvar::new(), done: Condvar::new() };
        let mut team = Self { shared: fallible::shared(shared)?, workers, front, gathered: 0, common: 0 };
        for index in 0..team.shared.islands.len() {
            // Spawning cannot report a failed allocation, so first see that there is room, and give it back.
            drop(core::hint::black_box(fallible::with_capacity::<u8>(64 << 10)?));
            let shared = team.shared.clone();
            let spawned = thread::Builder::new().stack_size(STACK).spawn(move || shared.work(index));
            team.workers.push(spawned.map_err(|cause| error!(Io, "cannot start thread {}: {cause}", index + 2))?);
        }
        // A thread allocates as it starts, so wait until each has answered once.
        if !memory.is_measuring() {
            team.run_all(first, 0, false);
        }
        Ok(team)
    }

    fn size(&self) -> u64 {
        self.workers.len() as u64 + 1
    }

    /// The evaluations that replay the present state.
    pub fn evaluations(&self) -> u64 {
        self.common * self.size()
    }

    fn others(&self) -> impl Iterator<Item = MutexGuard<'_, Box<Island>>> {
        self.shared.islands.iter().map(lock)
    }

    pub fn is_finished(&self, first: &Island) -> bool {
        first.finished && self.others().all(|island| island.finished)
    }

    /// Runs until `granted` evaluations are shared out, all islands finish, or `cancelled` is set.
    pub fn advance(&mut self, first: &mut Island, granted: u64, cancelled: &AtomicBool) {
        let (target, interval) = (granted.div_ceil(self.size()), first.merge_interval);
        while self.common < target && !self.is_finished(first) && !cancelled.load(Ordering::Relaxed) {
            if self.common > 0 && self.common.is_multiple_of(interval) {
                self.others().for_each(|island| first.archive.absorb(&island.archive));
                self.others().for_each(|mut island| island.archive.absorb(&first.archive));
            }
            let next = target.min((self.common / interval + 1).saturating_mul(interval));
            self.run_all(first, next, true);
            // After a cancellation the others catch up with the island that got furthest.
            let furthest = self.others().map(|island| island.spent).fold(first.spent, u64::max);
            self.common = next.min(furthest);
            if cancelled.load(Ordering::Relaxed) {
                self.run_all(first, self.common, false);
            }
        }
        self.gather(first);
    }

    /// Brings `front` up to date.
    pub fn gather(&mut self, first: &Island) {
        let revisions = self.others().map(|island| island.archive.revision()).sum::<u64>() + first.archive.revision();
        if core::mem::replace(&mut self.gathered, revisions) != revisions {
            self.front.restart();
            self.front.absorb(&first.archive);
            self.shared.islands.iter().for_each(|island| self.front.absorb(&lock(island).archive));
        }
    }

    /// Gives the others what the first island holds.
    pub fn share(&mut self, first: &Island) {
        for mut island in self.others() {
            island.archive.absorb(&first.archive);
            island.is_warm = first.is_warm;
        }
    }

    fn run_all(&self, first: &mut Island, count: u64, cancellable: bool) {
        self.shared.leash.reset(self.common);
        let mut orders = lock(&self.shared.orders);
        *orders = Orders { round: orders.round + 1, count, cancellable, busy: self.workers.len(), ..*orders };
        drop(orders);
        self.shared.ordered.notify_all();
        self.shared.leash.advance(0, first, count, cancellable);
        let waited = self.shared.done.wait_while(lock(&self.shared.orders), |orders| orders.busy > 0);
        let failed = waited.unwrap_or_else(PoisonError::into_inner).failed;
        assert!(!failed, "a search thread panicked");
    }
}

impl Drop for Team {
    fn drop(&mut self) {
        lock(&self.shared.orders).dismissed = true;
        self.shared.ordered.notify_all();
        for worker in self.workers.drain(..) {
            // A worker catches its own panics, and `run_all` has reported them.
            drop(worker.join());
        }
    }
}
