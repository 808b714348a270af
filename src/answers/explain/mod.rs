//! Why a plan's jobs end when they do, and where its plant binds.
//!
//! All of it is read off a checked plan, so it holds for plans from anywhere and shares nothing with the decoders.

mod arrivals;
mod bookings;
mod calendars;
mod chains;
mod gaps;
mod periods;
mod profiles;
mod queues;
mod share;
mod split;
mod words;

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use arrivals::Arrival;
use bookings::Bookings;
pub use bookings::Usage;
use calendars::Calendars;
use chains::Chains;
pub use periods::Period;
pub(super) use periods::{day_of, weekday};
use profiles::Profiles;
use queues::Queues;
use share::Shares;
pub use share::{Asset, Cause, Share};

use super::relaxation::Relaxation;
use crate::error::ensure;
use crate::model::{CheckedSchedule, Instance, Job, JobId, MachineId, OperationId, Placement, Plan, Time};
use crate::sort::Sort;
use crate::{Result, fallible};

/// The greatest magnitude of a time in a schedule.
const FARTHEST: Time = 1 << 60;

/// Why each job of a plan ends when it does, and what each machine and resource has to do with that.
///
/// ```
/// use shopfront::{Asset, InstanceBuilder, Placement, Plan, TimeUnit};
///
/// let mut builder = InstanceBuilder::new();
/// builder.set_time_unit(TimeUnit::Minute);
/// let kiln = builder.add_machine("Kiln")?;
/// let (urn, vase) = (builder.add_job("Urn")?, builder.add_job("Vase")?);
/// builder.set_due(vase, 60)?;
/// let first = builder.add_operation(urn, &[(kiln, 45)])?;
/// let second = builder.add_operation(vase, &[(kiln, 30)])?;
/// let mut plan = Plan::new(&builder.finish()?)?;
/// plan.place(Placement::new(first, kiln, 0, 45), &[])?;
/// plan.place(Placement::new(second, kiln, 45, 75), &[])?;
///
/// let explanation = plan.explain()?;
/// assert_eq!(explanation.reason(vase).to_string(), "waited 45 min for Kiln, behind Urn");
/// assert_eq!(explanation.bottleneck(), Some(Asset::Machine(kiln)));
/// # Ok::<(), shopfront::Error>(())
/// ```
pub struct Explanation {
    plan: Plan,
    calendars: Calendars,
    bookings: Bookings,
    /// Job by job and step by step, and by operation where its own are.
    shares: Vec<Share>,
    shares_of: Vec<Range<usize>>,
    /// By job.
    earliest_ends: Vec<Time>,
    span: (Time, Time),
    /// The machines and then the resources.
    roles: Vec<Role>,
}

/// What an asset has to do with the plan's values.
#[derive(Clone, Copy)]
struct Role {
    asset: Asset,
    lateness: f64,
    /// The delay that it adds to the chain of the job that ends last.
    critical: f64,
    utilisation: f64,
}

/// A checked plan with what all parts of its explanation look up.
struct Scene<'a> {
    instance: &'a Instance,
    plan: &'a Plan,
    checked: &'a CheckedSchedule,
    calendars: &'a Calendars,
    profiles: Profiles,
    /// By operation.
    arrivals: Vec<Arrival>,
}

impl Scene<'_> {
    fn placement(&self, operation: OperationId) -> Placement {
        self.plan.placement(operation).expect("a checked plan places every operation")
    }

    fn duration(&self, placement: Placement) -> Time {
        self.instance.plant().duration_on(placement.operation, placement.machine).unwrap_or(0)
    }

    /// The shares of all jobs, and where each operation's are.
    fn split(&self, queues: &Queues) -> Result<(Vec<Share>, Vec<Range<usize>>)> {
        let mut all = Vec::new();
        let mut ranges = fallible::filled(self.arrivals.len(), 0..0)?;
        let mut shares = Shares { operation: OperationId(0), list: Vec::new() };
        for job in self.instance.jobs() {
            let mut from = job.release();
            let completion = self.plan.completion(job.id()).unwrap_or(from);
            for operation in job.operations() {
                shares.restart(operation.id());
                self.split_step(queues, operation, (from, completion), &mut shares)?;
                from = from.max(self.placement(operation.id()).end);
                shares.list.sort_on(|share| (share.start, share.end, share.cause as u8, share.asset));
                all.try_reserve(shares.list.len())?;
                ranges[operation.id().index()] = all.len()..all.len() + shares.list.len();
                all.extend_from_slice(&shares.list);
            }
        }
        Ok((all, ranges))
    }

    /// From when the first job that is not finished may start, or a setup does, to the end of all work.
    fn span(&self, queues: &Queues) -> (Time, Time) {
        let end = self.plan.placements().iter().map(|placement| placement.end).max().unwrap_or(0);
        let starts = queues.turns.iter().map(|turn| turn.setup.map_or(turn.start, |own| own.1.start).min(turn.ready));
        let is_running = self.instance.problem().fixed.iter().any(|fixed| fixed.end > self.instance.now());
        let start = starts.min().filter(|_| !is_running).unwrap_or(Time::MIN).max(self.instance.now());
        (start.min(end), end)
    }
}

impl Plan {
    /// Checks the plan, and explains it. This allocates, and takes a few times as long as the check.
    pub fn explain(&self) -> Result<Explanation> {
        let instance = self.instance();
        let checked = &self.check()?;
        let calendars = Calendars::new(instance)?;
        let bookings = Bookings::new(self, checked, &calendars)?;
        let profiles = Profiles::new(&bookings)?;
        let mut scene = Scene { instance, plan: self, checked, calendars: &calendars, profiles, arrivals: Vec::new() };
        scene.arrivals = fallible::collect(instance.operations().map(|operation| scene.arrival(operation)))?;
        let queues = Queues::new(&scene)?;
        let (shares, shares_of) = scene.split(&queues)?;
        let span = scene.span(&queues);

        let machines = instance.machines().map(|machine| Asset::Machine(machine.id()));
        let assets = machines.chain(instance.resources().map(|resource| Asset::Resource(resource.id())));
        let mut roles = fallible::with_capacity(instance.machines().len() + instance.resources().len())?;
        for asset in assets {
            let utilisation = bookings.usage(self, &calendars, asset, span)?.utilisation();
            roles.push(Role { asset, lateness: 0.0, critical: 0.0, utilisation });
        }
        let chains = Chains::new(&scene, &queues, |operation| &shares[shares_of[operation.index()].clone()])?;
        let last_step = |job: Job<'_>| Some(job.operations().next_back()?.id());
        let late = instance.jobs().filter_map(|job| Some((last_step(job)?, self.lateness(job.id())?.max(0))));
        chains.trace(&scene, late, |asset, ticks| roles[position(instance, asset)].lateness += ticks)?;
        let last = instance.jobs().max_by_key(|job| self.completion(job.id())).and_then(last_step);
        let last = last.map(|operation| (operation, Time::MAX)).into_iter();
        chains.trace(&scene, last, |asset, ticks| roles[position(instance, asset)].critical += ticks)?;

        let mut plan = Self::new(instance)?;
        plan.copy_from(self)?;
        let relaxation = Relaxation::of(instance)?;
        let mut earliest_ends = fallible::collect(instance.jobs().map(|job| relaxation.earliest_end(job.id())))?;
        // A plan from elsewhere may give frozen work other resources, or another turn among those planned with it.
        for (job, end) in instance.jobs().zip(&mut earliest_ends).filter(|_| instance.problem().frozen().is_some()) {
            *end = self.completion(job.id()).unwrap_or(*end).min(*end);
        }
        Ok(Explanation { plan, calendars, bookings, shares, shares_of, earliest_ends, span, roles })
    }
}

fn position(instance: &Instance, asset: Asset) -> usize {
    match asset {
        Asset::Machine(machine) => machine.index(),
        Asset::Resource(resource) => instance.machines().len().saturating_add(resource.index()),
    }
}

impl Explanation {
    /// The plan that it explains.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    fn instance(&self) -> &Instance {
        self.plan.instance()
    }

    /// A job's time from its release to its completion, step by step. The ticks add up to that time exactly.
    ///
    /// Ticks in which two steps overlap count for the earlier one.
    pub fn shares(&self, job: JobId) -> &[Share] {
        let range = |job: Job<'_>| {
            let first = &self.shares_of[job.operation(0)?.id().index()];
            Some(first.start..self.shares_of[job.operations().next_back()?.id().index()].end)
        };
        self.instance().job(job).and_then(range).map_or(&[], |range| &self.shares[range])
    }

    /// The operations that held the machine or resource while a step waited for it, by their starts.
    pub fn behind(&self, share: &Share) -> impl Iterator<Item = OperationId> + Clone {
        let is_queued = match (share.cause, share.asset) {
            (Cause::Machine, Asset::Machine(machine)) => {
                self.instance().machine(machine).is_some_and(|machine| !machine.is_unlimited())
            }
            (cause, _) => cause == Cause::Resource,
        };
        let own = share.operation;
        let holders = self.bookings.within(share.asset, (share.start, share.end)).take_while(move |_| is_queued);
        let mut last = own;
        let operations = holders.map(|booking| booking.operation).filter(move |&operation| operation != own);
        operations.filter(move |&operation| core::mem::replace(&mut last, operation) != operation)
    }

    /// A completion that no plan beats: that of the job alone in the plant with its parts and the fixed and frozen work.
    pub fn earliest_end(&self, job: JobId) -> Option<Time> {
        self.earliest_ends.get(job.index()).copied()
    }

    /// Whether even the job's [earliest end](Self::earliest_end) is after its due date.
    pub fn is_late_alone(&self, job: JobId) -> bool {
        let due = self.instance().job(job).and_then(Job::due);
        due.zip(self.earliest_end(job)).is_some_and(|(due, end)| end > due)
    }

    /// The time that the plan covers: from now, or from when there is first work to do, to the last end.
    pub fn span(&self) -> (Time, Time) {
        self.span
    }

    /// The days or weeks that have a tick in the [span](Self::span). The first and the last are cut to it.
    pub fn periods(&self, period: Period) -> Result<Vec<(Time, Time)>> {
        periods::cut(self.instance().time_scale(), self.span, period)
    }

    /// The machines and then the resources, in the order of their ids.
    pub fn assets(&self) -> impl ExactSizeIterator<Item = Asset> + Clone {
        self.roles.iter().map(|role| role.asset)
    }

    fn role(&self, asset: Asset) -> Option<&Role> {
        self.roles.get(position(self.instance(), asset)).filter(|role| role.asset == asset)
    }

    /// An asset's name; empty if the instance does not have it.
    pub fn name(&self, asset: Asset) -> &str {
        match asset {
            Asset::Machine(id) => self.instance().machine(id).map_or("", |machine| machine.name()),
            Asset::Resource(id) => self.instance().resource(id).map_or("", |resource| resource.name()),
        }
    }

    /// How an asset spends the time from a start to an end, such as the [span](Self::span) or one of its periods.
    pub fn usage(&self, asset: Asset, (start, end): (Time, Time)) -> Result<Usage> {
        ensure!(self.role(asset).is_some(), BadIndex, "the instance has no such machine or resource");
        let is_span = -FARTHEST <= start && start <= end && end <= FARTHEST;
        ensure!(is_span, InvalidConfig, "{start} to {end} is not a span of time within ±2^60");
        self.bookings.usage(&self.plan, &self.calendars, asset, (start, end))
    }

    /// The ticks of all jobs' tardiness that pass through an asset.
    ///
    /// Each late job is followed back along the chain of work that held it up, and its tardiness is shared out over
    /// that chain's queues, breakdowns and the closed hours that the rest of the plant does not share. What none of
    /// these explains goes to no asset.
    pub fn lateness(&self, asset: Asset) -> Time {
        self.role(asset).map_or(0, |role| libm::round(role.lateness) as Time)
    }

    /// The asset that the most lateness passes through, or where that is none, the one that most delays the last job.
    /// There is none if no asset holds up either.
    pub fn bottleneck(&self) -> Option<Asset> {
        self.binding().next()
    }

    /// The assets that hold up a late job or the last one, the bottleneck first.
    pub(super) fn binding(&self) -> impl Iterator<Item = Asset> {
        let whole = |ticks: f64| libm::round(ticks) as Time;
        let rank = move |role: &Role| {
            // The bits of a float that is not negative sort as it does.
            (whole(role.lateness), whole(role.critical), role.utilisation.to_bits(), core::cmp::Reverse(role.asset))
        };
        let ranks = self.roles.iter().map(rank).filter(|rank| rank.0 > 0 || rank.1 > 0);
        let first = ranks.clone().max();
        core::iter::successors(first, move |last| ranks.clone().filter(|rank| rank < last).max()).map(|rank| rank.3.0)
    }

    fn machine_of(&self, operation: OperationId) -> Option<MachineId> {
        self.plan.placement(operation).map(|placement| placement.machine)
    }
}

impl fmt::Debug for Explanation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Explanation").field(self.instance()).field(&self.bottleneck()).finish()
    }
}
