//! The engine: create it and step it.

use alloc::boxed::Box;
use core::fmt;
use core::sync::atomic::{AtomicBool, Ordering};

use triomphe::Arc;

use super::config::{Config, MEMORY_LIMIT, SIMD, THREADS};
use super::island::{Island, new_archive};
use super::reading::Shown;
use super::status::{Statistics, Step};
#[cfg(feature = "bounds")]
use super::watch::Watch;
#[cfg(feature = "std")]
use super::{leash::Leash, team::Team};
use crate::error::ensure;
use crate::kernel::Level;
use crate::memory::Memory;
use crate::model::problem::HAS_FURTHER_RULES;
use crate::model::{Instance, Placement, Plan, Shop};
use crate::pareto::Archive;
use crate::search::Algorithm;
use crate::shop::{Context, Criteria};
use crate::{Result, fallible};

/// Ends an engine's step from another thread.
#[derive(Clone, Debug)]
pub struct Canceller(Arc<AtomicBool>);

impl Canceller {
    /// Ends the running step, or else the next one.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// A search for the front of one instance.
///
/// Stepping and reading never allocate, print, read a clock or touch global state.
pub struct Engine {
    pub(super) context: Arc<Context>,
    pub(super) config: Box<Config>,
    pub(super) first: Box<Island>,
    #[cfg(feature = "std")]
    pub(super) team: Option<Team>,
    cancelled: Arc<AtomicBool>,
    /// `None` until the first step.
    pub(super) granted: Option<u64>,
    pub(super) shown: Box<Shown>,
    #[cfg(feature = "bounds")]
    watch: Box<Watch>,
    bytes: u64,
}

/// Refuses what this build or the algorithm cannot do.
#[inline(never)]
fn new_context(instance: &Instance, config: &Config, memory: &mut Memory) -> Result<Arc<Context>> {
    let (settings, algorithm, shop) = (&config.settings, config.algorithm(), instance.shop());
    let (name, refusal, threads) = (algorithm.name, algorithm.refusal, settings.count(&THREADS));
    ensure!(is_built(shop), Unsupported, "this build leaves out the {shop} shop");
    ensure!(algorithm.shops.contains(&shop), Unsupported, "{name} does not run on a {shop} shop: {refusal}");
    ensure!(threads == 1 || cfg!(feature = "std"), Unsupported, "parameter threads: this build has no threads");

    let criteria = Criteria::new(memory, instance, config.objectives(), config.limits())?;
    let level = Level::named(settings.choice(&SIMD))?;
    memory.count((size_of::<Context>() + 32) as u64);
    let context = Context { instance: instance.clone(), criteria, level };
    if let Some(rule) = context.further_rule() {
        ensure!(HAS_FURTHER_RULES, Unsupported, "this build cannot plan with {rule}");
        ensure!(algorithm.keeps_further_rules, Unsupported, "{name} cannot plan with {rule}; auto and nsga2 can");
    }
    fallible::shared(context)
}

fn is_built(shop: Shop) -> bool {
    match shop {
        Shop::Parallel => cfg!(feature = "parallel"),
        Shop::Flow => cfg!(feature = "flow"),
        Shop::HybridFlow => cfg!(feature = "hybrid-flow"),
        Shop::Job => cfg!(feature = "job"),
    }
}

impl Engine {
    /// Takes all the memory that the search will need.
    pub fn new(instance: &Instance, config: &Config) -> Result<Self> {
        let (bytes, limit) = (Self::memory_needed(instance, config)?, config.settings.integer(&MEMORY_LIMIT));
        ensure!(bytes <= limit, TooLarge, "the engine needs {bytes} bytes, above the memory-limit of {limit}");
        Self::build(instance, config, &mut Memory::allocating())
    }

    /// The bytes that [`new`](Self::new) would take, found without taking them. The instance's own memory
    /// and the stacks of further threads come on top.
    pub fn memory_needed(instance: &Instance, config: &Config) -> Result<u64> {
        Self::build(instance, config, &mut Memory::measuring()).map(|engine| engine.bytes)
    }

    fn build(instance: &Instance, config: &Config, memory: &mut Memory) -> Result<Self> {
        let config = config.resolved(instance, memory)?;
        let context = new_context(instance, &config, memory)?;
        let cancelled = fallible::shared(AtomicBool::new(false))?;
        let first = Island::new(&context, &config, 0, &cancelled, memory)?;
        let shown = memory.boxed(|memory| Shown::new(&context, first.archive.capacity(), memory))?;
        #[cfg(feature = "std")]
        let mut first = first;
        #[cfg(feature = "std")]
        let team = match config.settings.count(&THREADS) - 1 {
            0 => None,
            others => {
                let front = new_archive(&context, &config.settings, memory)?;
                let leash = Leash::new(others + 1, context.problem(), first.merge_interval, memory);
                let island = |index, memory: &mut Memory| Island::new(&context, &config, index, &cancelled, memory);
                Some(Team::new(&mut first, others, front, leash, memory, island)?)
            }
        };
        #[cfg(feature = "bounds")]
        let watch = Watch::new(instance, &config, first.merge_interval, memory)?;
        memory.check()?;
        Ok(Self {
            context,
            config,
            first,
            #[cfg(feature = "std")]
            team,
            cancelled,
            granted: None,
            shown,
            #[cfg(feature = "bounds")]
            watch,
            bytes: memory.bytes(),
        })
    }

    /// The instance that it solves.
    pub fn instance(&self) -> &Instance {
        &self.context.instance
    }

    /// Its configuration, with the objectives filled in.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// Seeds the front with an earlier schedule. Call it before the first step, once for each schedule.
    ///
    /// Only the schedule's order and machines are taken, so it may be of an earlier version of the instance.
    /// Operations that it lacks are inserted, and one on a machine that cannot do it is given another. If
    /// the schedule is valid as it stands, the front covers its point. This call allocates, briefly.
    ///
    /// An instance that [needs resources](Instance::needs_resources) is refused, and takes
    /// [`start_from_plan`](Self::start_from_plan).
    pub fn start_from(&mut self, schedule: &[Placement]) -> Result<()> {
        self.admit_warm_start()?;
        self.seed(&Plan::of_placements(self.instance(), schedule)?)
    }

    /// Like [`start_from`](Self::start_from), for a plan. If it is for an earlier version of the instance, jobs,
    /// machines and resources are matched by name.
    pub fn start_from_plan(&mut self, plan: &Plan) -> Result<()> {
        self.admit_warm_start()?;
        plan.matched(&self.instance().clone(), |plan| self.seed(plan))
    }

    fn admit_warm_start(&self) -> Result<()> {
        ensure!(self.granted.is_none(), WrongState, "a warm start must come before the first step");
        Ok(())
    }

    /// `plan` is for the engine's instance, but unchecked.
    fn seed(&mut self, plan: &Plan) -> Result<()> {
        self.first.start_from(&self.context, plan, &mut self.shown.decoder)
    }

    /// Grants `evaluations` more, and searches until all that were granted are spent.
    ///
    /// The search stops within one slice past the total: at most 1,024 evaluations, and well under a
    /// millisecond unless the plant is so large that one schedule takes longer to decode.
    pub fn step(&mut self, evaluations: u64) -> Step {
        let granted = self.granted.unwrap_or(0).saturating_add(evaluations);
        if self.granted.is_none() {
            self.begin();
        }
        self.granted = Some(granted);
        #[cfg(feature = "bounds")]
        self.advance_watched(granted);
        #[cfg(not(feature = "bounds"))]
        self.advance(granted);

        self.show_front();

        let cancelled = self.cancelled.swap(false, Ordering::Relaxed);
        if cancelled {
            self.granted = Some(granted.min(self.evaluations()));
        }
        match (self.is_finished(), cancelled) {
            (true, _) => Step::Finished,
            (false, true) => Step::Cancelled,
            (false, false) => Step::Paused,
        }
    }

    /// Settles what the search starts from.
    fn begin(&mut self) {
        if self.context.problem().planned().is_some() {
            self.first.archive.absorb(&self.shown.stand_in);
        }
        self.first.is_warm = !self.first.archive.is_empty();
        // The papers' methods run as published. `auto` keeps what a caller may have been shown until it has better.
        if !self.first.is_warm && self.config.algorithm().name == Algorithm::auto().name {
            self.first.archive.absorb(&self.shown.stand_in);
        }
        #[cfg(feature = "std")]
        if let Some(team) = &mut self.team {
            team.share(&self.first);
        }
    }

    /// Advances from one of the watch's checkpoints to the next.
    #[cfg(feature = "bounds")]
    fn advance_watched(&mut self, granted: u64) {
        while !self.watch.has_stopped() {
            self.advance(granted.min(self.watch.checkpoint()));
            let evaluations = self.evaluations();
            let sight = Watch::sight(self.archive(), &self.context.criteria, self.is_within_limits());
            self.watch.observe(evaluations, sight);
            if evaluations >= granted || self.is_finished() || self.cancelled.load(Ordering::Relaxed) {
                break;
            }
        }
    }

    fn advance(&mut self, granted: u64) {
        #[cfg(feature = "std")]
        if let Some(team) = &mut self.team {
            return team.advance(&mut self.first, granted, &self.cancelled);
        }
        if !self.cancelled.load(Ordering::Relaxed) {
            self.first.advance(granted, true);
        }
    }

    /// A handle that ends steps from another thread.
    pub fn canceller(&self) -> Canceller {
        Canceller(self.cancelled.clone())
    }

    /// For each objective, a value that no schedule goes below, whatever the limits and deadlines.
    ///
    /// They rise as the search goes on, and like the front they depend on the evaluations alone. A build without the
    /// feature `bounds` has none.
    pub fn bounds(&self) -> &[i64] {
        #[cfg(feature = "bounds")]
        return &self.watch.bounds()[..self.context.criteria.objectives()];
        #[cfg(not(feature = "bounds"))]
        &[]
    }

    /// Figures of the search so far.
    pub fn statistics(&self) -> Statistics {
        #[cfg(feature = "bounds")]
        let improved_at = self.watch.improved_at();
        #[cfg(not(feature = "bounds"))]
        let improved_at = self.evaluations();
        let within_limits =
            self.late().map_or_else(|| self.granted.is_some() && self.is_within_limits(), |late| late.is_within_limits);
        Statistics {
            evaluations: self.evaluations(),
            within_limits,
            archive_was_full: self.archive().was_full(),
            archive_capacity: self.first.archive.capacity(),
            finished: self.granted.is_some() && self.is_finished(),
            proven: within_limits && self.points() == 1 && self.point(0) == Some(self.bounds()),
            improved_at,
            memory: self.bytes,
            simd: self.context.level.name(),
        }
    }

    fn is_within_limits(&self) -> bool {
        self.archive().is_within_limits() && self.context.problem().frozen().is_none_or(|frozen| frozen.overrun == 0)
    }

    pub(super) fn archive(&self) -> &Archive {
        let found = &self.first.archive;
        #[cfg(feature = "std")]
        let found = self.team.as_ref().map_or(found, |team| &team.front);
        if found.is_empty() { &self.shown.stand_in } else { found }
    }

    fn evaluations(&self) -> u64 {
        #[cfg(feature = "std")]
        if let Some(team) = &self.team {
            return team.evaluations();
        }
        self.first.spent
    }

    fn is_finished(&self) -> bool {
        #[cfg(feature = "bounds")]
        if self.watch.has_stopped() {
            return true;
        }
        #[cfg(feature = "std")]
        if let Some(team) = &self.team {
            return team.is_finished(&self.first);
        }
        self.first.finished
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Engine").field(self.instance()).field(&self.statistics()).finish()
    }
}
