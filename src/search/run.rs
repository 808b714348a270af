//! What an algorithm is given, and how it takes turns with the engine.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::future::poll_fn;
use core::mem;
use core::pin::Pin;
use core::sync::atomic::{AtomicBool, Ordering};
use core::task::{Poll, Waker};

use spin::mutex::SpinMutex;
use triomphe::Arc;

use super::{Parameter, Value};
use crate::memory::Memory;
use crate::model::gated::OldPlans;
use crate::model::problem::Past;
use crate::pareto::Archive;
use crate::rng::Rng;
use crate::{Result, fallible};

/// The most evaluations between two chances to stop.
const SLICE: usize = 1024;

/// The parameters that were set for an algorithm.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    /// The algorithm's own parameters.
    pub own: &'static [Parameter],
    pub values: Vec<(&'static str, Value)>,
}

impl Settings {
    pub fn try_clone(&self) -> Result<Self> {
        Ok(Self { own: self.own, values: fallible::copied(&self.values)? })
    }

    /// Goes by name, so that code shared by several algorithms gets each one's own default.
    pub fn value(&self, parameter: &Parameter) -> Value {
        let set = self.values.iter().find(|(name, _)| *name == parameter.name());
        let own = self.own.iter().find(|own| own.name() == parameter.name());
        set.map_or_else(|| own.unwrap_or(parameter).default_value(), |&(_, value)| value)
    }

    pub fn integer(&self, parameter: &Parameter) -> u64 {
        self.value(parameter).as_integer().unwrap_or_default()
    }

    /// An integer whose range fits a `usize` on every target.
    pub fn count(&self, parameter: &Parameter) -> usize {
        self.integer(parameter) as usize
    }

    pub fn real(&self, parameter: &Parameter) -> f64 {
        self.value(parameter).as_real().unwrap_or_default()
    }

    pub fn choice(&self, parameter: &Parameter) -> &'static str {
        self.value(parameter).as_choice().unwrap_or_default()
    }
}

/// Where each task stood in the last warm start. It stays empty unless the algorithm has brought the room for it.
pub(crate) type Pasts = OldPlans<Vec<Option<Past>>>;

/// What changes hands each time the algorithm stops or goes on.
#[derive(Default)]
pub(crate) struct Desk {
    pub archive: Archive,
    pub spent: u64,
    pub granted: u64,
    /// Whether a cancellation ends this turn.
    pub cancellable: bool,
    pub finished: bool,
    pub is_warm: bool,
    pub pasts: Pasts,
    /// The algorithm's [`Launch::memory`] and [`Launch::merge_interval`] when it was ready.
    pub memory: Memory,
    pub merge_interval: u64,
}

/// The lock is never contended: the engine and the algorithm take turns on one thread.
#[derive(Clone)]
pub(crate) struct Link {
    pub desk: Arc<SpinMutex<Desk>>,
    pub cancelled: Arc<AtomicBool>,
}

/// A running algorithm.
pub(crate) struct Coroutine(Pin<Box<dyn Future<Output = Result<()>> + Send>>);

impl Coroutine {
    pub fn new<F: Future<Output = Result<()>> + Send + 'static>(search: impl FnOnce() -> F) -> Result<Self> {
        Ok(Self(Box::into_pin(fallible::boxed(search)?)))
    }

    pub fn size(&self) -> usize {
        size_of_val(&*self.0)
    }

    pub fn resume(&mut self) -> Poll<Result<()>> {
        self.0.as_mut().poll(&mut core::task::Context::from_waker(Waker::noop()))
    }
}

/// An algorithm's start: the only time at which it may take memory or fail.
pub(crate) struct Launch {
    pub memory: Memory,
    pub settings: Settings,
    /// The capacity of the engine's archive.
    pub archive_capacity: usize,
    /// Which of the engine's islands this is, from 0.
    pub island: usize,
    /// The evaluations between two merges of islands. They should take some tens of milliseconds; the
    /// default suits an algorithm that decodes every candidate in full.
    pub merge_interval: u64,
    pub pasts: Pasts,
    pub seed: u64,
    pub link: Link,
}

impl Launch {
    /// Ends the set-up, and waits for the first step.
    pub async fn ready(self) -> Run {
        {
            let mut desk = self.link.desk.lock();
            (desk.memory, desk.merge_interval) = (self.memory, self.merge_interval.max(1));
            desk.pasts = self.pasts;
        }
        // Whatever is still here when the first step comes would be freed inside it.
        drop(self.settings);
        let mut run = Run {
            archive: Archive::default(),
            rng: Rng::for_island(self.seed, self.island),
            is_warm: false,
            pasts: Pasts::default(),
            spent: 0,
            granted: 0,
            cancellable: false,
            revision: 0,
            link: self.link,
        };
        run.pause().await;
        mem::swap(&mut run.pasts, &mut run.link.desk.lock().pasts);
        run
    }
}

/// An algorithm's view of the engine.
pub(crate) struct Run {
    /// The engine's archive of solutions, under the limits. It may hold a warm start, and between two
    /// awaits it may gain the members of other islands: an index into it does not outlive an await.
    pub archive: Archive,
    pub rng: Rng,
    /// Whether the archive began with schedules of the caller's.
    pub is_warm: bool,
    pub pasts: Pasts,
    spent: u64,
    granted: u64,
    cancellable: bool,
    /// The archive's revision at the last count.
    revision: u64,
    link: Link,
}

impl Run {
    /// The evaluations so far. An algorithm cannot learn its budget, so slicing cannot change its course.
    #[inline]
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Counts the candidates just scored, at least one, and stops here if the step is over. Offer first,
    /// then spend; and spend at least every few hundred microseconds.
    #[inline]
    pub async fn spend(&mut self, evaluations: usize) {
        self.spent += evaluations.max(1) as u64;
        if self.spent >= self.granted || (self.link.cancelled.load(Ordering::Relaxed) && self.cancellable) {
            self.pause().await;
        }
        self.revision = self.archive.revision();
    }

    /// Counts a batch of more than [`SLICE`] candidates, so that a step ends within a slice of its grant.
    pub async fn spend_in_slices(&mut self, mut evaluations: usize) {
        while evaluations > SLICE {
            self.spend(SLICE).await;
            evaluations -= SLICE;
        }
        self.spend(evaluations).await;
    }

    fn hand_back(&mut self) {
        let mut desk = self.link.desk.lock();
        mem::swap(&mut desk.archive, &mut self.archive);
        desk.spent = self.spent;
    }

    async fn pause(&mut self) {
        self.hand_back();
        let mut resumed = false;
        poll_fn(|_| if mem::replace(&mut resumed, true) { Poll::Ready(()) } else { Poll::Pending }).await;
        let mut desk = self.link.desk.lock();
        mem::swap(&mut desk.archive, &mut self.archive);
        self.is_warm = desk.is_warm;
        (self.granted, self.cancellable, self.revision) = (desk.granted, desk.cancellable, self.archive.revision());
    }

    /// Ends the search for good. This never returns, so that the algorithm's buffers are freed with the
    /// engine and not in the middle of a step.
    pub async fn finish(&mut self) -> Result<()> {
        // What was offered since the last count needs a count of its own, or a replay would stop short of it.
        if self.archive.revision() != self.revision {
            self.spent += 1;
        }
        self.link.desk.lock().finished = true;
        loop {
            self.pause().await;
        }
    }
}
