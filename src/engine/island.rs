//! One running algorithm with its own archive.

use alloc::boxed::Box;
use core::mem;
use core::sync::atomic::AtomicBool;
use core::task::Poll;

use spin::mutex::SpinMutex;
use triomphe::Arc;

use super::config::{ARCHIVE, Config, SEED};
use crate::error::ensure;
use crate::memory::Memory;
use crate::model::Plan;
use crate::pareto::Archive;
use crate::search::{Coroutine, Desk, Launch, Link, Settings};
use crate::shop::generation::warm_start;
use crate::shop::{Context, Decoder};
use crate::{Result, fallible};

/// The genes that an archive of the default capacity may hold: 24 MiB.
const DEFAULT_GENES: usize = 6 << 20;
/// About how many choices an algorithm decodes between two merges.
const MERGE_WORK: u64 = 1 << 23;

pub(super) struct Island {
    /// `None` when the problem has no free work.
    search: Option<Coroutine>,
    link: Link,
    pub archive: Archive,
    /// Whether the archive began with schedules of the caller's.
    pub is_warm: bool,
    pub spent: u64,
    pub finished: bool,
    pub merge_interval: u64,
}

/// An empty archive for the context's solutions.
pub(super) fn new_archive(context: &Context, settings: &Settings, memory: &mut Memory) -> Result<Archive> {
    let (objectives, width) = (context.criteria.objectives(), context.solution_len());
    let capacity = match settings.count(&ARCHIVE) {
        0 => (DEFAULT_GENES / width.max(1)).clamp(16, if objectives > 2 { 3000 } else { 1000 }),
        capacity => capacity,
    };
    let holds_ends = capacity >= objectives;
    ensure!(holds_ends, InvalidConfig, "parameter archive: {capacity} cannot hold the ends of {objectives} objectives");
    Ok(Archive::new(memory, objectives, capacity, width, *context.criteria.limits()))
}

impl Island {
    /// Runs the algorithm through its set-up.
    pub fn new(
        context: &Arc<Context>,
        config: &Config,
        index: usize,
        cancelled: &Arc<AtomicBool>,
        memory: &mut Memory,
    ) -> Result<Box<Self>> {
        let mut island = Self::idle(context, &config.settings, cancelled, memory)?;
        if context.problem().choices.is_empty() {
            return Ok(island);
        }
        let search = island.launch(context, config, index, *memory)?;
        let (search, link) = (island.search.insert(search), &island.link);
        if let Poll::Ready(outcome) = search.resume() {
            outcome?;
        }
        let desk = link.desk.lock();
        *memory = desk.memory;
        memory.count(search.size() as u64);
        (island.finished, island.merge_interval) = (false, desk.merge_interval);
        drop(desk);
        Ok(island)
    }

    /// This and the next are out of line to keep their frames off the stack while the algorithm sets up.
    #[inline(never)]
    fn idle(
        context: &Context,
        settings: &Settings,
        cancelled: &Arc<AtomicBool>,
        memory: &mut Memory,
    ) -> Result<Box<Self>> {
        let link = Link { desk: fallible::shared(SpinMutex::default())?, cancelled: cancelled.clone() };
        memory.count((size_of::<Desk>() + 16) as u64);
        let archive = new_archive(context, settings, memory)?;
        memory.boxed(|_| Self {
            search: None,
            link,
            archive,
            is_warm: false,
            spent: 0,
            finished: true,
            merge_interval: u64::MAX,
        })
    }

    #[inline(never)]
    fn launch(&self, context: &Arc<Context>, config: &Config, index: usize, memory: Memory) -> Result<Coroutine> {
        let settings = &config.settings;
        let launch = Launch {
            memory,
            settings: settings.try_clone()?,
            archive_capacity: self.archive.capacity(),
            island: index,
            merge_interval: MERGE_WORK / context.problem().choices.len() as u64,
            pasts: Default::default(),
            seed: settings.integer(&SEED),
            link: self.link.clone(),
        };
        (config.algorithm().start)(context.clone(), launch)
    }

    /// Seeds the archive with an earlier `plan` for the same instance. It must come before the first step.
    pub fn start_from(&mut self, context: &Context, plan: &Plan, decoder: &mut Decoder) -> Result<()> {
        let precedent = warm_start::offer_plan(context, plan, decoder, &mut self.archive)?;
        if let Some(pasts) =
            self.link.desk.lock().pasts.get_mut().filter(|pasts| pasts.capacity() >= precedent.pasts.len())
        {
            pasts.clear();
            pasts.extend_from_slice(&precedent.pasts);
        }
        Ok(())
    }

    #[cfg(feature = "std")]
    pub fn is_cancelled(&self) -> bool {
        self.link.cancelled.load(core::sync::atomic::Ordering::Relaxed)
    }

    /// Runs to the algorithm's first stop at or past `count` evaluations, or to an earlier one if cancelled.
    pub fn advance(&mut self, count: u64, cancellable: bool) {
        let Some(search) = self.search.as_mut().filter(|_| !self.finished && self.spent < count) else { return };
        {
            let mut desk = self.link.desk.lock();
            (desk.granted, desk.cancellable, desk.is_warm) = (count, cancellable, self.is_warm);
            mem::swap(&mut desk.archive, &mut self.archive);
        }
        let outcome = search.resume();
        assert!(outcome.is_pending(), "an algorithm ends by awaiting `Run::finish`");
        let mut desk = self.link.desk.lock();
        mem::swap(&mut desk.archive, &mut self.archive);
        (self.spent, self.finished) = (desk.spent, desk.finished);
    }
}
