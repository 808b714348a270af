//! Keeps the bounds in step with the search, and notes when the front improves and when it is proven.
//!
//! What it remembers, it sees at *checkpoints*: counts of evaluations that do not depend on how the steps are sliced.

use alloc::boxed::Box;
use core::hash::{BuildHasher, Hasher};

use foldhash::quality::FixedState;

use super::config::{Config, STOP_WHEN_PROVEN, THREADS};
use crate::Result;
use crate::answers::Bounds;
use crate::memory::Memory;
use crate::model::{Instance, Measure};
use crate::pareto::{Archive, Point};
use crate::shop::Criteria;

/// The next checkpoint is this part of the evaluations so far away, or a merge of the islands if that is less.
const SPACING: u64 = 32;
/// The algorithms that end after an evaluation or so, which would pay for no bounds.
const BRIEF: [&str; 2] = ["edd", "spt"];

/// What the watch needs to know of a front.
#[derive(Clone, Copy)]
pub(super) struct Sight {
    fingerprint: u64,
    /// Its point, if it has only one and that meets the limits and the deadlines.
    only: Option<Point>,
}

pub(super) struct Watch {
    bounds: Bounds,
    objectives: usize,
    threads: u64,
    merge_interval: u64,
    /// The evaluations from which on the plain bounds need not be paid for.
    free_from: u64,
    stops: bool,
    /// Whether the search prefers, among equal schedules, the nearest to an old plan. No bound speaks of that.
    has_ties: bool,
    checkpoint: u64,
    /// The front at the last checkpoint, and the first checkpoint at which it was so. They are not in an `Option`,
    /// whose empty payload the optimiser compares, which valgrind then reports to hosts.
    fingerprint: u64,
    unchanged_since: u64,
    improved_at: u64,
    has_stopped: bool,
}

impl Watch {
    #[inline(never)]
    pub fn new(instance: &Instance, config: &Config, merge_interval: u64, memory: &mut Memory) -> Result<Box<Self>> {
        let bounds = Bounds::new(instance, config.objectives(), memory)?;
        let problem = instance.problem();
        let counts_moves = config.objectives().contains(&Measure::Moves.into());
        memory.boxed(|_| Self {
            bounds,
            objectives: config.objectives().len(),
            threads: config.settings.integer(&THREADS),
            merge_interval,
            free_from: match problem.tasks.len() {
                0 => 0,
                _ if BRIEF.contains(&config.algorithm().name) => 1,
                _ => u64::MAX,
            },
            stops: config.settings.choice(&STOP_WHEN_PROVEN) == "yes",
            has_ties: problem.planned().is_some() && !counts_moves,
            checkpoint: 0,
            fingerprint: 0,
            unchanged_since: 0,
            improved_at: 0,
            has_stopped: false,
        })
    }

    pub fn sight(front: &Archive, criteria: &Criteria, is_within_limits: bool) -> Sight {
        let mut hasher = FixedState::default().build_hasher();
        hasher.write_i64(front.overrun());
        front.members().iter().flat_map(|member| member.point).for_each(|value| hasher.write_i64(value));
        let only = (front.len() == 1 && is_within_limits).then(|| criteria.reported(front.point(0)));
        Sight { fingerprint: hasher.finish(), only }
    }

    /// Call this whenever the search stops, and have it stop at each checkpoint.
    pub fn observe(&mut self, evaluations: u64, sight: Sight) {
        self.bounds.advance(evaluations / self.threads, evaluations >= self.free_from);
        self.improved_at = if sight.fingerprint == self.fingerprint { self.unchanged_since } else { evaluations };
        if evaluations < self.checkpoint {
            return;
        }
        self.fingerprint = sight.fingerprint;
        self.unchanged_since = self.improved_at;
        let is_proven = sight.only.is_some_and(|point| point.starts_with(&self.bounds.values()[..self.objectives]));
        // The old plan, mended, is as near as any.
        self.has_stopped = self.stops && is_proven && (!self.has_ties || self.improved_at == 0);
        // Islands wait for each other wherever they stop, so they are stopped only where they merge anyway.
        self.checkpoint = evaluations.saturating_add(match self.threads {
            1 => (evaluations / SPACING).clamp(1, self.merge_interval),
            threads => self.merge_interval.saturating_mul(threads),
        });
    }

    pub fn checkpoint(&self) -> u64 {
        self.checkpoint
    }

    pub fn has_stopped(&self) -> bool {
        self.has_stopped
    }

    pub fn bounds(&self) -> &Point {
        self.bounds.values()
    }

    pub fn improved_at(&self) -> u64 {
        self.improved_at
    }
}

/// The part of an engine's memory that a build without the bounds is spared.
#[cfg(test)]
pub(crate) fn bytes_for_bounds(instance: &Instance, config: &Config) -> u64 {
    let config = config.resolved(instance, &mut Memory::allocating()).unwrap();
    let memory = &mut Memory::measuring();
    Watch::new(instance, &config, 1, memory).unwrap();
    memory.bytes()
}
