//! When an order can be promised.
//!
//! Each job of the book is made due when it is due or planned, whichever is later. The front of the order's end
//! against their tardiness then holds the earliest date that harms no one, and every earlier one with its price.

use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

use super::relaxation::Relaxation;
use super::trials::{Trials, plan_of};
use super::words::{Text, length};
use crate::error::ensure;
use crate::model::{
    Instance, InstanceBuilder, JobId, MAX_TIME, MachineId, Objective, Operation, OperationId, Placement, Plan, Time,
};
use crate::sort::Sort;
use crate::{Config, Engine, Result, fallible};

const ORDER: &str = "order";
const BOOK: &str = "book";
const END: &str = "makespan@order";
const HARM: &str = "weighted-tardiness@book";

/// The first search looks for the date that harms no one, and the second for the rest of the front.
const TRIALS: usize = 2;
/// The most dates that are offered. A customer is not asked to choose from more.
const MOST_OFFERS: usize = 6;
/// The most jobs that an offer's sentence names.
const MOST_NAMED: usize = 3;
/// At how many depths of the queues the order is put in to start from.
const DEPTHS: Time = 16;

/// A date for an order, and what it costs the other jobs. It displays as a sentence.
#[derive(Debug)]
#[non_exhaustive]
pub struct Offer {
    /// When the order is complete.
    pub end: Time,
    /// The jobs that it makes later, each with the ticks by which it then ends after both its due date and its end in
    /// the book's plan. The longest come first.
    pub delays: Vec<(JobId, Time)>,
    /// The sum of those ticks by the jobs' weights, of which none counts as less than 1.
    pub cost: i64,
    /// The [overrun](crate::CheckedSchedule::overrun) of its plan.
    pub overrun: Time,
    /// A checked plan of the instance that has the order.
    pub plan: Plan,
    /// Whether it has breaches beyond the deadlines and waits that the book's plan misses.
    breaches: bool,
}

/// Finds the earliest end for an order that makes no other job later, and earlier ones with what each costs.
///
/// A job is *later* if it ends after both its due date and its end in the book's plan. The dates are found, not proven,
/// but each comes with a plan that keeps it. It is driven like [`Remedies`](crate::Remedies).
///
/// ```
/// use shopfront::{Config, Engine, InstanceBuilder, Quote};
///
/// let mut builder = InstanceBuilder::new();
/// let kiln = builder.add_machine("Kiln")?;
/// let urn = builder.add_job("Urn")?;
/// builder.set_due(urn, 50)?;
/// builder.add_operation(urn, &[(kiln, 45)])?;
/// let mut engine = Engine::new(&builder.build()?, &Config::new())?;
/// engine.step(100);
///
/// let vase = builder.add_job("Vase")?;
/// builder.add_operation(vase, &[(kiln, 30)])?;
/// let mut quote = Quote::new(engine.plan(0).unwrap(), &builder.finish()?, vase, &Config::new(), 500)?;
/// while !quote.step(100)? {}
/// let offers: Vec<_> = quote.offers().iter().map(ToString::to_string).collect();
/// assert_eq!(offers, ["Ending at 75 makes no other job later.", "Ending at 30 makes 1 job later: Urn by 25."]);
/// # Ok::<(), shopfront::Error>(())
/// ```
pub struct Quote {
    instance: Instance,
    job: JobId,
    earliest_end: Time,
    config: Config,
    /// The book's plan, started late, for the instance with the moved due dates. It lacks the new jobs.
    book: Plan,
    /// The new jobs' operations, each with its earliest start, by those.
    arrivals: Vec<(Time, OperationId)>,
    harmless: Option<Plan>,
    trials: Trials,
    offers: Vec<Offer>,
}

impl Quote {
    /// `instance` has the order as `job`, and the jobs of `book` by the same names. Other jobs that `book` lacks, such
    /// as the order's parts, are held to their due dates. If `book` has the order, its place there counts for nothing.
    ///
    /// Each of the [trials](Self::trials) gets `effort` evaluations of `auto`, with the common parameters of `config`.
    pub fn new(book: &Plan, instance: &Instance, job: JobId, config: &Config, effort: u64) -> Result<Self> {
        let count = instance.jobs().len();
        ensure!(job.index() < count, BadIndex, "there is no job with index {}; there are {count}", job.index());
        let mut late = book.matched_to(book.instance())?;
        late.start_late(0, &[])?;
        let posed = pose(&book.matched_to(instance)?, job)?;
        let late = late.matched_to(&posed)?;

        let relaxation = Relaxation::of(&posed)?;
        let problem = posed.problem();
        let is_new = |operation: OperationId| {
            late.placement(operation).is_none() || posed.operation(operation).is_some_and(|own| own.job().id() == job)
        };
        let starts = relaxation.steps.iter().map(|step| step.start + problem.origin);
        let tasks = starts.zip(problem.tasks.iter().map(|task| task.operation));
        let mut arrivals = fallible::collect(tasks.filter(|&(_, operation)| is_new(operation)))?;
        arrivals.sort_all();
        let mut book = Plan::new(&posed)?;
        copy_placed(&late, &mut book, |operation| !is_new(operation));
        Ok(Self {
            instance: instance.clone(),
            job,
            earliest_end: relaxation.earliest_end(job),
            config: config.for_trials()?,
            book,
            arrivals,
            harmless: None,
            trials: Trials::new(TRIALS, effort)?,
            offers: Vec::new(),
        })
    }

    /// Searches for up to `evaluations` more, and returns whether all trials are over. It returns early when one is.
    pub fn step(&mut self, evaluations: u64) -> Result<bool> {
        if self.trials.current().is_none() {
            return Ok(true);
        }
        let start = || warm_engine(&self.config, &self.book, &self.arrivals, self.harmless.as_ref());
        let Some(engine) = self.trials.step(evaluations, start)? else { return Ok(false) };
        // The front is sorted by the order's end. The ends of it are kept, and the rest is thinned evenly.
        let count = engine.points().min(MOST_OFFERS);
        let last = engine.points() - 1;
        let mut offers = fallible::with_capacity(count)?;
        for index in (0..count).map(|rank| last - rank * last / (count - 1).max(1)) {
            offers.push(Offer::new(&plan_of(engine, index)?, &self.instance, self.job)?);
        }
        self.harmless = Some(plan_of(engine, last)?);
        self.offers = offers;
        self.trials.close();
        Ok(self.trials.current().is_none())
    }

    /// How many searches it runs in all.
    pub fn trials(&self) -> usize {
        self.trials.count()
    }

    /// As [`Remedies::settle_effort`](crate::Remedies::settle_effort).
    pub fn settle_effort(&mut self) {
        self.trials.settle_effort();
    }

    /// The evaluations of each trial.
    pub fn effort(&self) -> u64 {
        self.trials.effort()
    }

    /// The evaluations that are behind it, and all that it has to do.
    pub fn progress(&self) -> (u64, u64) {
        self.trials.progress()
    }

    /// An end that no plan beats: that of the order alone in the plant.
    pub fn earliest_end(&self) -> Time {
        self.earliest_end
    }

    /// Up to six dates from the trials that are over, the latest and cheapest first.
    ///
    /// The first makes no job later, unless the book's plan cannot be kept in this instance, a job of it waits for
    /// the order, or a lesser overrun comes first: that of the order's deadline, or of a forbidden changeover.
    pub fn offers(&self) -> &[Offer] {
        &self.offers
    }
}

/// The instance of `book` with two agents, the order and the rest, and the due dates that must not be missed.
fn pose(book: &Plan, order: JobId) -> Result<Instance> {
    let mut builder = book.instance().to_builder()?;
    for job in book.instance().jobs() {
        builder.set_agent(job.id(), if job.id() == order { ORDER } else { BOOK })?;
        builder.set_weight(job.id(), job.weight().max(1))?;
        let promised = job.due().max(book.completion(job.id())).filter(|_| job.id() != order);
        builder.plant.jobs[job.id().index()].due = promised.filter(|&due| due <= MAX_TIME);
    }
    for operation in book.instance().operations().filter(|operation| operation.job().id() != order) {
        excuse_breaches(&mut builder, book, operation)?;
    }
    builder.finish()
}

/// A search would mend the book's missed deadlines and waits first, at any price, and put that down to the order.
fn excuse_breaches(builder: &mut InstanceBuilder, book: &Plan, operation: Operation<'_>) -> Result<()> {
    let Some(Placement { end, .. }) = book.placement(operation.id()) else { return Ok(()) };
    let job = operation.job();
    if operation.deadline().is_some_and(|deadline| deadline < end) {
        builder.set_operation_deadline(operation.id(), end)?;
    }
    let Some(next) = job.operation(operation.step() + 1) else {
        let is_missed = job.deadline().is_some_and(|deadline| deadline < end);
        return if is_missed { builder.set_deadline(job.id(), end) } else { Ok(()) };
    };
    let wait = book.placement(next.id()).map_or(0, |next| next.start - end - operation.lag());
    if operation.max_wait().is_some_and(|longest| longest < wait) {
        builder.set_max_wait(operation.id(), wait)?;
    }
    Ok(())
}

/// Lists in `to` those placements of `from` that it `keeps`. Both are for one instance, and neither need be whole.
fn copy_placed(from: &Plan, to: &mut Plan, keeps: impl Fn(OperationId) -> bool) {
    to.clear();
    for &placement in from.placements().iter().filter(|placement| keeps(placement.operation)) {
        let operation = placement.operation;
        to.push(placement, from.resources(operation));
        to.put_setup(operation, from.setup(operation), from.setup_resources(operation));
    }
}

/// An engine for the first trial, or with the plan that it has found for the second.
///
/// It starts from the book's order of work with the new work put in ever deeper, down to behind all else. The book is
/// started late, so that what has time to spare gives way first.
fn warm_engine(
    config: &Config,
    book: &Plan,
    arrivals: &[(Time, OperationId)],
    harmless: Option<&Plan>,
) -> Result<Engine> {
    let instance = book.instance();
    let mut config = config.for_trials()?;
    let objectives: [Objective; 2] = [END.parse()?, HARM.parse()?];
    let has_book = instance.jobs().len() > 1;
    config.set_objectives(&objectives[..if has_book && harmless.is_some() { 2 } else { 1 }])?;
    if has_book && harmless.is_none() {
        config.set_limit(HARM.parse()?, 0)?;
    }
    let mut engine = Engine::new(instance, &config)?;
    harmless.map_or(Ok(()), |plan| engine.start_from_plan(plan))?;

    let first = arrivals.first().map_or(instance.now(), |arrival| arrival.0);
    let deepest =
        i128::from(book.placements().iter().map(|placement| placement.end + 1).fold(first, Time::max) - first);
    let mut start = Plan::new(instance)?;
    for (depth, is_spread) in (0..=DEPTHS).flat_map(|depth| [(depth, false), (depth, true)]) {
        // Finer near the front, where a place in the queue is worth the most.
        let delay = deepest * i128::from(depth * depth) / i128::from(DEPTHS * DEPTHS);
        copy_placed(book, &mut start, |_| true);
        for (&(earliest, operation), rank) in arrivals.iter().zip(1..) {
            let time = earliest + (if is_spread { delay * rank / arrivals.len() as i128 } else { delay }) as Time;
            start.push(Placement::new(operation, MachineId::GONE, time, time), &[]);
        }
        engine.start_from_plan(&start)?;
    }
    Ok(engine)
}

impl Offer {
    /// `posed` is for the instance with the moved due dates.
    fn new(posed: &Plan, instance: &Instance, order: JobId) -> Result<Self> {
        let plan = posed.matched_to(instance)?;
        let overrun = plan.check()?.overrun();
        let breaches = overrun > 0 && posed.check()?.overrun() > 0;
        let lateness = instance.jobs().filter_map(|job| Some((job.id(), posed.lateness(job.id())?)));
        let mut delays = fallible::collect(lateness.filter(|delay| delay.1 > 0))?;
        delays.sort_on(|&(job, ticks)| (-ticks, job));
        let weight = |job| posed.instance().job(job).map_or(1, |job| job.weight());
        let cost = delays.iter().map(|&(job, ticks)| weight(job).saturating_mul(ticks)).fold(0, i64::saturating_add);
        Ok(Self { end: plan.completion(order).unwrap_or_default(), delays, cost, overrun, plan, breaches })
    }
}

impl Display for Offer {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let instance = self.plan.instance();
        write!(out, "Ending at {} makes ", instance.time_scale().moment(self.end))?;
        let total = self.delays.iter().map(|delay| delay.1).fold(0, Time::saturating_add);
        match self.delays.len() {
            0 => out.write_str("no other job later")?,
            1 => out.write_str("1 job later")?,
            count => write!(out, "{count} jobs later, by {} in all", length(instance, total))?,
        }
        for (index, &(job, ticks)) in self.delays.iter().take(MOST_NAMED).enumerate() {
            let name = Text(instance.job(job).map_or("", |job| job.name()));
            write!(out, "{} {name} by {}", if index == 0 { ":" } else { "," }, length(instance, ticks))?;
        }
        if self.delays.len() > MOST_NAMED {
            write!(out, " and {} more", self.delays.len() - MOST_NAMED)?;
        }
        if self.breaches {
            write!(out, "; its plan has an overrun of {}", self.overrun)?;
        }
        out.write_str(".")
    }
}

impl fmt::Debug for Quote {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Quote").field(&self.instance).field(&self.job).field(&self.progress()).finish()
    }
}
