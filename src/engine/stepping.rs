//! The engine: create it, step it, read its front.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::sync::atomic::{AtomicBool, Ordering};

use triomphe::Arc;

use super::config::{Config, MEMORY_LIMIT, SIMD, THREADS};
use super::island::{Island, new_archive};
use super::late::LateFront;
#[cfg(feature = "bounds")]
use super::watch::Watch;
#[cfg(feature = "std")]
use super::{leash::Leash, team::Team};
use crate::error::ensure;
use crate::kernel::Level;
use crate::memory::Memory;
use crate::model::problem::HAS_FURTHER_RULES;
use crate::model::{Instance, Placement, Plan, Shop, Time};
use crate::pareto::{Archive, Point};
use crate::search::Algorithm;
use crate::shop::generation::{stand_in, warm_start};
use crate::shop::{Context, Criteria, Decoder};
use crate::{Result, fallible};

/// Why a [`step`](Engine::step) returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// The evaluations granted so far are spent. More may find a better front.
    Paused,
    /// The algorithm has come to its end, or with `stop-when-proven` the front is proven. Further steps change nothing.
    Finished,
    /// A [`Canceller`] ended it. What was left of the grant is dropped, and stepping may go on.
    Cancelled,
}

/// Figures of a search so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Candidates scored. Granting this many to a like engine gives the same front.
    pub evaluations: u64,
    /// Whether the front meets the limits and the deadlines. Until it does, it holds the schedules that come nearest.
    pub within_limits: bool,
    /// Whether a point was ever dropped from the front for lack of room.
    pub archive_was_full: bool,
    /// The most points that the front can hold.
    pub archive_capacity: usize,
    /// Whether the search has come to its end.
    pub finished: bool,
    /// Whether nothing is left to gain: the front is one point that meets the [bounds](Engine::bounds), the limits and
    /// the deadlines. It never is in a build without the feature `bounds`.
    pub proven: bool,
    /// The evaluations by which the front had become what it is: at most 3% or a merge of the threads too many. In a
    /// build without the feature `bounds` it is all of them.
    pub improved_at: u64,
    /// The bytes that the engine took when it was created.
    pub memory: u64,
    /// The vector level in use, as the `simd` parameter names it.
    pub simd: &'static str,
}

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
    context: Arc<Context>,
    config: Box<Config>,
    first: Box<Island>,
    #[cfg(feature = "std")]
    team: Option<Team>,
    cancelled: Arc<AtomicBool>,
    /// `None` until the first step.
    granted: Option<u64>,
    shown: Box<Shown>,
    #[cfg(feature = "bounds")]
    watch: Box<Watch>,
    bytes: u64,
}

/// What reading the front needs.
struct Shown {
    /// A dispatch rule's schedule, shown while the algorithm has none.
    stand_in: Archive,
    /// The front's points in the plant's time.
    points: Vec<Point>,
    decoder: Decoder,
    /// The point that was read last.
    plan: Plan,
    /// It takes no room in a build without processes.
    late: [LateFront; cfg!(feature = "processes") as usize],
}

impl Shown {
    fn new(context: &Context, capacity: usize, memory: &mut Memory) -> Self {
        let mut decoder = Decoder::new(context, memory);
        Self {
            stand_in: stand_in::archive(context, &mut decoder, memory),
            points: memory.empty(capacity),
            plan: Plan::in_memory(&context.instance, memory),
            decoder,
            late: Default::default(),
        }
    }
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
        warm_start::offer_plan(&self.context, plan, &mut self.shown.decoder, &mut self.first.archive)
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

        let (criteria, mut reported) = (&self.context.criteria, core::mem::take(&mut self.shown.points));
        reported.clear();
        reported.extend(self.archive().members().iter().map(|member| criteria.reported(&member.point)));
        self.shown.points = reported;
        self.shown.late.iter_mut().for_each(LateFront::forget);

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

    /// Each point's objective values, sorted. None repeats or is dominated, and after the first step there is one.
    pub fn front(&self) -> impl ExactSizeIterator<Item = &[i64]> + DoubleEndedIterator + Clone {
        self.shown.points.iter().map(|point| &point[..self.context.criteria.objectives()])
    }

    /// How many points the front has.
    pub fn points(&self) -> usize {
        self.shown.points.len()
    }

    /// The objective values of the point at `index`.
    pub fn point(&self, index: usize) -> Option<&[i64]> {
        self.shown.points.get(index).map(|point| &point[..self.context.criteria.objectives()])
    }

    /// The value that the limit at `limit` of [`Config::limits`] has at the point at `index`.
    pub fn limited_value(&self, index: usize, limit: usize) -> Option<i64> {
        let (objectives, limits) = (self.config.objectives(), self.config.limits());
        let value = &limits.get(limit)?.0;
        let others = limits.iter().map(|limit| &limit.0).filter(|other| !objectives.contains(other));
        Some(self.shown.points.get(index)?[objectives.iter().chain(others).position(|other| other == value)?])
    }

    /// The schedule of the point at `index`: fixed operations first, and each job's and each machine's
    /// operations in the order they run.
    ///
    /// An instance that [needs resources](Instance::needs_resources) has none; read its [`plan`](Self::plan).
    pub fn schedule(&mut self, index: usize) -> Option<&[Placement]> {
        if self.instance().needs_resources() { None } else { self.plan(index).map(Plan::placements) }
    }

    /// The plan of the point at `index`, in the order of [`schedule`](Self::schedule). To keep it while the engine
    /// goes on, [copy](Plan::copy_from) it.
    pub fn plan(&mut self, index: usize) -> Option<&Plan> {
        self.shown.points.get(index)?;
        let Some((index, buffer)) = self.late().map(|late| (late.sources[index], late.buffer)) else {
            return Some(self.decode(index));
        };
        self.decode(index);
        self.shown.plan.start_late(buffer, self.config.limits()).ok().map(|()| &self.shown.plan)
    }

    /// [Starts late](Plan::start_late) every plan of the front, within the limits, and filters and sorts the front
    /// again. Until the next step, all calls that read the front give these plans and their values.
    ///
    /// This call allocates, and so does reading such a plan, which gives `None` if there is no memory for it.
    pub fn start_late(&mut self, buffer: Time) -> Result<()> {
        ensure!(!self.shown.late.is_empty(), Unsupported, "this build leaves out processes");
        ensure!(self.granted.is_some(), WrongState, "there is no front to start late before the first step");
        let count = self.archive().len();
        let mut front = LateFront::archive(&self.context.criteria, count)?;
        for index in 0..count {
            self.decode(index);
            self.shown.plan.start_late(buffer, self.config.limits())?;
            LateFront::offer(&mut front, &self.context.criteria, &self.config, &self.shown.plan, index)?;
        }
        for late in &mut self.shown.late {
            *late = LateFront::new(&front, buffer)?;
        }
        self.shown.points.clear();
        self.shown.points.extend(front.members().iter().map(|member| self.context.criteria.reported(&member.point)));
        Ok(())
    }

    fn late(&self) -> Option<&LateFront> {
        self.shown.late.first().filter(|late| !late.sources.is_empty())
    }

    /// The plan of the archive's member at `index`.
    fn decode(&mut self, index: usize) -> &Plan {
        let (context, Shown { decoder, plan, stand_in, .. }) = (&self.context, &mut *self.shown);
        let found = &self.first.archive;
        #[cfg(feature = "std")]
        let found = self.team.as_ref().map_or(found, |team| &team.front);
        decoder.write_plan(context, if found.is_empty() { &*stand_in } else { found }.genes(index), plan);
        plan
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

    fn archive(&self) -> &Archive {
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
