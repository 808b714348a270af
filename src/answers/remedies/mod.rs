//! What would help: real changes to the plant, each searched from the plan and measured against no change.
//!
//! A search improves most plans a little with no change at all, which no remedy must be credited with. So the plan is
//! first polished, and from there the unchanged plant gets the same effort and the same seed as each change.

mod changes;
mod hours;
mod words;

use alloc::vec::Vec;
use core::fmt;

use changes::Candidate;
pub use changes::Change;

use super::Asset;
use super::trials::{Trials, plan_of};
use crate::model::objective::{Offset, Shape};
use crate::model::{Instance, JobId, Measure, Objective, Plan, Time};
use crate::{Config, Engine, Result, fallible};

/// The trials before those of the changes: the polish, and the unchanged plant.
const POLISH: usize = 0;
const CONTROL: usize = 1;

/// How a plan does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Score {
    /// Its value of the [objective](Remedies::objective).
    pub value: i64,
    /// How many jobs end after their due dates.
    pub late_jobs: usize,
    /// Its [overrun](crate::CheckedSchedule::overrun).
    pub overrun: Time,
}

impl Score {
    fn of(plan: &Plan, objective: &Objective) -> Result<Self> {
        let checked = plan.check()?;
        let late_jobs = checked.value(&Measure::TardyJobs.into())? as usize;
        Ok(Self { value: checked.value(objective)?, late_jobs, overrun: checked.overrun() })
    }
}

/// One change, and what it was found to save. It displays as a sentence.
#[derive(Debug)]
#[non_exhaustive]
pub struct Remedy {
    /// What is changed.
    pub change: Change,
    /// The machine or resource that is changed; none for the whole plant, and for a job that slips.
    pub asset: Option<Asset>,
    /// The job that slips.
    pub job: Option<JobId>,
    /// The open ticks that it adds within the plan's span, to the asset or else to all machines together; or by how
    /// many the job ends later than in the plan.
    pub ticks: Time,
    /// The best that the same effort found with no change. A job that slips is left out of both scores.
    pub without: Score,
    /// The score of [`plan`](Self::plan).
    pub with: Score,
    /// A checked plan of the changed instance. Ids are those of the first, and a further machine comes last.
    pub plan: Plan,
    objective: Objective,
    weekday: Option<&'static str>,
}

impl Remedy {
    /// By how much the objective falls. It is 0 or less if the search found no use for the change.
    pub fn saving(&self) -> i64 {
        self.without.value.saturating_sub(self.with.value)
    }
}

/// Tries a handful of changes at a plan's bottleneck. What they save is found, not proven.
///
/// The caller drives it, and so can show progress or give up. The same arguments give the same remedies, however the
/// steps are sliced. Unlike an engine's, its steps allocate.
///
/// ```
/// use shopfront::{Config, Engine, InstanceBuilder, Remedies};
///
/// let mut builder = InstanceBuilder::new();
/// let kiln = builder.add_machine("Kiln")?;
/// for name in ["Urn", "Vase"] {
///     let job = builder.add_job(name)?;
///     builder.set_due(job, 60)?;
///     builder.add_operation(job, &[(kiln, 45)])?;
/// }
/// let config = Config::new();
/// let mut engine = Engine::new(&builder.finish()?, &config)?;
/// engine.step(100);
///
/// let mut remedies = Remedies::new(engine.plan(0).unwrap(), &config, 500)?;
/// while !remedies.step(100)? {}
/// let best = remedies.found()[0].to_string();
/// assert_eq!(best, "One more machine like Kiln saves 30 of tardiness (100%), and 1 fewer job is late.");
/// # Ok::<(), shopfront::Error>(())
/// ```
pub struct Remedies {
    config: Config,
    /// The caller's plan, and then the polished one.
    start: Plan,
    before: Score,
    control: Option<(Plan, Score)>,
    candidates: Vec<Candidate>,
    trials: Trials,
    found: Vec<Remedy>,
}

impl Remedies {
    /// Chooses the changes by the plan's [explanation](Plan::explain). Each trial gets `effort` evaluations.
    ///
    /// Trials run `auto` with the limits and the common parameters of `config`, on one [objective](Self::objective).
    pub fn new(plan: &Plan, config: &Config, effort: u64) -> Result<Self> {
        let explanation = plan.explain()?;
        let objective = choose_objective(plan, config)?;
        let candidates = changes::candidates(&explanation, &objective)?;
        let mut own = config.for_trials()?;
        own.set_objectives(core::slice::from_ref(&objective))?;
        config.limits().iter().try_for_each(|(value, most)| own.set_limit(value.try_clone()?, *most))?;
        let count = if candidates.is_empty() { 0 } else { CONTROL + 1 + candidates.len() };
        Ok(Self {
            config: own,
            start: plan.matched_to(plan.instance())?,
            before: Score::of(plan, &objective)?,
            control: None,
            found: fallible::with_capacity(candidates.len())?,
            candidates,
            trials: Trials::new(count, effort)?,
        })
    }

    /// What savings are measured in: the configuration's first objective that counts lateness and is above 0 in the
    /// plan; or else the tardiness, if a job is late; or else the first that counts completions, or the makespan.
    pub fn objective(&self) -> &Objective {
        &self.config.objectives()[0]
    }

    /// Searches for up to `evaluations` more, and returns whether all trials are over. It returns early when one is.
    pub fn step(&mut self, evaluations: u64) -> Result<bool> {
        let Some(trial) = self.trials.current() else { return Ok(true) };
        let candidate = trial.checked_sub(CONTROL + 1).map(|index| &self.candidates[index]);
        let instance = candidate.map_or(self.start.instance(), |candidate| &candidate.instance);
        let start = || warm_engine(instance, &self.config, &self.start);
        let Some(engine) = self.trials.step(evaluations, start)? else { return Ok(false) };
        let plan = plan_of(engine, 0)?;
        let objective = &self.config.objectives()[0];
        match (candidate, &self.control) {
            (Some(candidate), Some(control)) => {
                let remedy = candidate.measured(plan, control, objective)?;
                let rank = |remedy: &Remedy| (remedy.with.overrun - remedy.without.overrun, -remedy.saving());
                self.found.insert(self.found.partition_point(|other| rank(other) <= rank(&remedy)), remedy);
            }
            _ if trial == POLISH => self.start = plan,
            _ => self.control = Some(Score::of(&plan, objective).map(|score| (plan, score))?),
        }
        self.trials.close();
        Ok(self.trials.current().is_none())
    }

    /// How many searches it runs in all: none if nothing holds the plan up, and otherwise two more than it has changes.
    pub fn trials(&self) -> usize {
        self.trials.count()
    }

    /// For a budget in time: makes each trial's effort the most that any has had so far. Begin with `u64::MAX`, step
    /// for one trial's share of the time, and call this.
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

    /// The changes that have been tried so far. Those that most lower the overrun come first, and then those that
    /// save the most.
    pub fn found(&self) -> &[Remedy] {
        &self.found
    }
}

impl Candidate {
    fn measured(&self, plan: Plan, control: &(Plan, Score), objective: &Objective) -> Result<Remedy> {
        let slip = self.job.and_then(|(job, end)| Some(plan.completion(job)? - end));
        Ok(Remedy {
            change: self.change,
            asset: self.asset,
            job: self.job.map(|(job, _)| job),
            ticks: slip.unwrap_or(self.ticks),
            without: match self.job {
                Some(_) => Score::of(&control.0.matched_to(&self.instance)?, objective)?,
                None => control.1,
            },
            with: Score::of(&plan, objective)?,
            plan,
            objective: objective.try_clone()?,
            weekday: self.weekday,
        })
    }
}

fn warm_engine(instance: &Instance, config: &Config, start: &Plan) -> Result<Engine> {
    let mut engine = Engine::new(instance, config)?;
    engine.start_from_plan(start)?;
    Ok(engine)
}

fn counts_lateness(objective: &Objective) -> bool {
    let definition = objective.measure().definition();
    definition.offset == Offset::Due && definition.shape != Shape::Deviation
}

fn choose_objective(plan: &Plan, config: &Config) -> Result<Objective> {
    let checked = plan.check()?;
    let defaults = plan.instance().default_objectives();
    let objectives = if config.objectives().is_empty() { &defaults } else { config.objectives() };
    let tardiness = Measure::Tardiness.into();
    for objective in objectives.iter().filter(|objective| counts_lateness(objective)).chain([&tardiness]) {
        if checked.value(objective)? > 0 {
            return objective.try_clone();
        }
    }
    let counts_completions = |objective: &&Objective| {
        let definition = objective.measure().definition();
        definition.offset != Offset::Due && matches!(definition.shape, Shape::Max | Shape::Sum)
    };
    objectives.iter().find(counts_completions).map_or(Ok(Measure::Makespan.into()), Objective::try_clone)
}

impl fmt::Debug for Remedies {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Remedies").field(self.start.instance()).field(&self.progress()).finish()
    }
}
