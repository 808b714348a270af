//! One running algorithm with its own archive.

use alloc::boxed::Box;
use core::mem;
use core::sync::atomic::AtomicBool;
use core::task::Poll;

use spin::mutex::SpinMutex;
use triomphe::Arc;

use super::config::{ARCHIVE, SEED};
use crate::error::ensure;
use crate::memory::Memory;
use crate::pareto::Archive;
use crate::search::{Desk, Link, Settings, Setup, Task};
use crate::shop::Context;
use crate::{Result, fallible};

/// The genes that an archive of the default capacity may hold: 24 MiB.
const DEFAULT_GENES: usize = 6 << 20;
/// About how many choices an algorithm decodes between two merges.
const MERGE_WORK: u64 = 1 << 23;

pub(super) struct Island {
    /// `None` when the problem has no free work.
    task: Option<Task>,
    link: Link,
    pub archive: Archive,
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
        settings: &Settings,
        index: usize,
        cancelled: &Arc<AtomicBool>,
        memory: &mut Memory,
    ) -> Result<Box<Self>> {
        let mut island = Self::idle(context, settings, cancelled, memory)?;
        if context.problem().choices.is_empty() {
            return Ok(island);
        }
        let task = island.launch(context, settings, index, *memory)?;
        let (task, link) = (island.task.insert(task), &island.link);
        if let Poll::Ready(outcome) = task.resume() {
            outcome?;
        }
        let desk = link.desk.lock();
        *memory = desk.memory;
        memory.count(task.size() as u64);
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
        memory.boxed(|_| Self { task: None, link, archive, spent: 0, finished: true, merge_interval: u64::MAX })
    }

    #[inline(never)]
    fn launch(&self, context: &Arc<Context>, settings: &Settings, index: usize, memory: Memory) -> Result<Task> {
        let setup = Setup {
            memory,
            settings: settings.try_clone()?,
            archive_capacity: self.archive.capacity(),
            island: index,
            merge_interval: MERGE_WORK / context.problem().choices.len() as u64,
            seed: settings.integer(&SEED),
            link: self.link.clone(),
        };
        (settings.algorithm.launch)(context.clone(), setup)
    }

    #[cfg(feature = "std")]
    pub fn is_cancelled(&self) -> bool {
        self.link.cancelled.load(core::sync::atomic::Ordering::Relaxed)
    }

    /// Runs to the algorithm's first stop at or past `count` evaluations, or to an earlier one if cancelled.
    pub fn advance(&mut self, count: u64, cancellable: bool) {
        let Some(task) = self.task.as_mut().filter(|_| !self.finished && self.spent < count) else { return };
        {
            let mut desk = self.link.desk.lock();
            (desk.granted, desk.cancellable) = (count, cancellable);
            mem::swap(&mut desk.archive, &mut self.archive);
        }
        let outcome = task.resume();
        assert!(outcome.is_pending(), "an algorithm ends by awaiting `Run::finish`");
        let mut desk = self.link.desk.lock();
        mem::swap(&mut desk.archive, &mut self.archive);
        (self.spent, self.finished) = (desk.spent, desk.finished);
    }
}
