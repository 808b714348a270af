//! The objectives and limited values, compiled to one term for each open job.

use alloc::vec::Vec;

use arrayvec::ArrayVec;

use crate::error::{ensure, error};
use crate::memory::Memory;
use crate::model::objective::{Offset, Shape, Term};
use crate::model::problem::{Choice, FrozenWork, HAS_FURTHER_RULES};
use crate::model::{Instance, JobId, MAX_OBJECTIVES, Measure, Objective, Time};
use crate::pareto::{Limits, Point};
use crate::suggest::Suggestion;
use crate::{Result, fallible};

/// The offset of a job that does not count: no completion reaches it.
pub(crate) const NEVER: Time = 1 << 60;
/// The greatest magnitude of a value. The difference of two still fits.
const MAX_VALUE: i128 = 1 << 62;

/// The term of a job that does not count.
const ABSENT: Term = Term { offset: NEVER, weight: 0 };

#[derive(Clone, Copy, Debug)]
pub(crate) struct Criterion {
    pub measure: Measure,
    pub shape: Shape,
    /// How many open jobs count.
    pub members: usize,
    /// The sum of their weights.
    pub total_weight: i64,
    pub heaviest: i64,
    /// The least and the greatest of their offsets and 0.
    pub offsets: (Time, Time),
}

impl Criterion {
    /// Whether its value is a moment: the last completion of its jobs.
    pub fn is_makespan(&self) -> bool {
        self.shape == Shape::Max && self.measure.definition().offset == Offset::None
    }
}

/// The cost of one unit of each criterion.
pub(crate) type Slopes = [f64; MAX_OBJECTIVES];

/// Values are in the search's time: a makespan counts from the problem's origin until it is [`reported`](Self::reported).
#[derive(Debug)]
pub(crate) struct Criteria {
    list: ArrayVec<Criterion, MAX_OBJECTIVES>,
    objectives: usize,
    jobs: usize,
    /// One for each criterion: job by job, and then for each piece of frozen work.
    terms: Vec<Term>,
    base: Point,
    shift: Point,
    limits: Limits,
    latest_hold: Time,
}

/// What a tick of a machine costs.
#[inline]
pub(crate) fn rate(instance: &Instance, machine: u32) -> i64 {
    instance.plant().machines[machine as usize].rate.unwrap_or(1)
}

/// One objective on one instance.
struct Compiler<'a> {
    instance: &'a Instance,
    objective: &'a Objective,
}

impl Compiler<'_> {
    fn term(&self, job: JobId) -> Option<Term> {
        let job =
            self.instance.job(job).filter(|job| self.objective.agent().is_none_or(|name| job.agent() == Some(name)))?;
        let definition = self.objective.measure().definition();
        let weight = if definition.is_weighted { job.weight() } else { 1 };
        let origin = self.instance.problem().origin;
        let offset = match definition.offset {
            Offset::None => 0,
            Offset::Release => job.release() - origin,
            Offset::Due => job.due()? - origin,
        };
        (weight > 0).then_some(Term { offset, weight })
    }

    /// A time since the release can be negative, when fixed work began before it.
    fn is_linear(&self) -> bool {
        self.objective.measure().definition().offset == Offset::Release
    }

    /// An open job's term, with the offset of a sum moved to where the job is ready, and what that leaves out.
    fn open_term(&self, shape: Shape, job: usize) -> (Term, i128) {
        let job = &self.instance.problem().jobs[job];
        match self.term(job.id) {
            Some(Term { offset, weight }) if shape == Shape::Sum && (self.is_linear() || offset < job.ready) => {
                (Term { offset: job.ready, weight }, i128::from(weight) * i128::from(job.ready - offset))
            }
            term => (term.unwrap_or(ABSENT), 0),
        }
    }

    fn frozen_term(&self, work: &FrozenWork) -> Term {
        self.term(self.instance.plant().operations[work.placement.operation.index()].job).unwrap_or(ABSENT)
    }

    /// A bound on a cost, a workload or the moves.
    fn most_work(&self, shape: Shape) -> Result<i128> {
        let problem = self.instance.problem();
        if shape == Shape::Moves {
            ensure!(cfg!(feature = "old-plans"), Unsupported, "this build leaves out old plans");
            return Ok(self.instance.operations().len() as i128);
        }
        let setups = fallible::collect(problem.machines.iter().map(|station| station.setups.longest()))?;
        let priced = |machine: u32, ticks: Time| {
            i128::from(if shape == Shape::Cost { rate(self.instance, machine) } else { 1 }) * i128::from(ticks)
        };
        let most = |choice: &Choice| priced(choice.machine, setups[choice.machine as usize] + choice.duration);
        let tasks = problem.tasks.iter().filter_map(|task| problem.choices[task.choices()].iter().map(most).max());
        let frozen = problem.frozen_work().iter();
        let frozen =
            frozen.map(|work| priced(work.placement.machine.index() as u32, work.setup_ticks + work.work_ticks));
        Ok(tasks.chain(frozen).sum())
    }

    /// The criterion, and its value before any open job is added. No job completes after `latest`.
    fn compile(&self, latest: Time) -> Result<(Criterion, i64)> {
        let (problem, objective, measure) = (self.instance.problem(), self.objective, self.objective.measure());
        let agents = &self.instance.plant().agents;
        if let Some(agent) = objective.agent().filter(|&name| self.instance.jobs().all(|job| job.agent() != Some(name)))
        {
            let hint = Suggestion(agent, agents.iter());
            return Err(error!(InvalidConfig, "objective {objective}: no job has the agent \"{agent}\"{hint}"));
        }
        let shape = measure.definition().shape;
        let fold = |value: i128, part: i128| if shape == Shape::Max { value.max(part) } else { value + part };
        let part = |term: Term, completion: Time, setup: Time| {
            let unweighted = Term { weight: 1, ..term };
            let one =
                if self.is_linear() { completion - term.offset } else { shape.part(unweighted, completion, setup) };
            i128::from(one) * i128::from(term.weight)
        };

        let mut criterion = Criterion { measure, shape, members: 0, total_weight: 0, heaviest: 0, offsets: (0, 0) };
        let (mut constant, mut most) = (0, 0);
        for (term, left_out) in (0..problem.jobs.len()).map(|job| self.open_term(shape, job)) {
            if term.weight > 0 {
                criterion.members += 1;
                criterion.total_weight = criterion.total_weight.saturating_add(term.weight);
                criterion.heaviest = criterion.heaviest.max(term.weight);
                criterion.offsets = (criterion.offsets.0.min(term.offset), criterion.offsets.1.max(term.offset));
                constant += left_out;
                most = fold(most, part(term, latest, 0).max(part(term, 0, 0)));
            }
        }
        if HAS_FURTHER_RULES && shape.counts_work() {
            most = self.most_work(shape)?;
        }
        for work in problem.frozen_work().iter().filter(|_| shape == Shape::Setup) {
            constant += i128::from(self.frozen_term(work).weight * work.setup_ticks);
        }
        let floor = if criterion.is_makespan() && criterion.members == 0 { -i128::from(NEVER) } else { constant };
        let finished =
            problem.finished.iter().filter_map(|&(job, end)| Some(part(self.term(job)?, end - problem.origin, 0)));
        let base = finished.fold(floor, fold);
        let bound = base.abs() + most;
        ensure!(bound <= MAX_VALUE, TooLarge, "objective {objective} could reach {bound}; the limit is 2^62");
        Ok((criterion, base as i64))
    }
}

impl Criteria {
    /// `objectives` and the other values among `limits` must number one to four.
    pub fn new(
        memory: &mut Memory,
        instance: &Instance,
        objectives: &[Objective],
        limits: &[(Objective, i64)],
    ) -> Result<Self> {
        let problem = instance.problem();
        let others = limits.iter().map(|limit| &limit.0).filter(|limited| !objectives.contains(limited));
        let measured = objectives.iter().chain(others);
        let count = measured.clone().count();

        let waits = measured.clone().any(|objective| objective.measure().definition().shape == Shape::Deviation);
        let latest_due = problem.jobs.iter().filter_map(|job| job.due).max().unwrap_or(0);
        let holds_tasks = problem.further().is_some_and(|further| further.wishes.has_holds());
        let latest_hold =
            if waits { latest_due.max(0) + problem.horizon } else { Time::from(holds_tasks) * problem.horizon };
        let mut criteria = Self {
            list: ArrayVec::new(),
            objectives: objectives.len(),
            jobs: problem.jobs.len(),
            terms: Vec::new(),
            base: Point::default(),
            shift: Point::default(),
            limits: Limits::NONE,
            latest_hold,
        };
        let compilers: ArrayVec<_, MAX_OBJECTIVES> =
            measured.map(|objective| Compiler { instance, objective }).collect();
        // A choice of resources may take work up to the horizon past the last hold, with all else still to come.
        let latest = latest_hold + problem.horizon + problem.resources().map_or(0, |_| problem.horizon);
        for (axis, compiler) in compilers.iter().enumerate() {
            let (criterion, base) = compiler.compile(latest)?;
            criteria.list.push(criterion);
            criteria.base[axis] = base;
            criteria.shift[axis] = if criterion.is_makespan() { problem.origin } else { 0 };
            if let Some(&(_, cap)) = limits.iter().find(|limit| &limit.0 == compiler.objective) {
                // No value is below its base, so a lower cap would only add a constant to the excess, and could overflow.
                criteria.limits.set(axis, cap.saturating_sub(criteria.shift[axis]).max(base.min(0) - 1), cap);
            }
        }
        let frozen = if criteria.counts_work() { problem.frozen_work() } else { &[] };
        criteria.terms = memory.generated((problem.jobs.len() + frozen.len()) * count, |index| {
            let (job, axis) = (index / count, index % count);
            match job.checked_sub(problem.jobs.len()).and_then(|work| frozen.get(work)) {
                Some(work) => compilers[axis].frozen_term(work),
                None => compilers[axis].open_term(criteria.list[axis].shape, job).0,
            }
        });
        Ok(criteria)
    }

    /// The objectives, then the other limited values.
    #[inline]
    pub fn list(&self) -> &[Criterion] {
        &self.list
    }

    /// How many of the criteria are objectives.
    #[inline]
    pub fn objectives(&self) -> usize {
        self.objectives
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    pub fn has(&self, shape: Shape) -> bool {
        self.list.iter().any(|criterion| criterion.shape == shape)
    }

    /// Whether any criterion [counts work](Shape::counts_work).
    pub fn counts_work(&self) -> bool {
        self.list.iter().any(|criterion| criterion.shape.counts_work())
    }

    /// The criterion that is the makespan of all open jobs.
    pub fn makespan_axis(&self) -> Option<usize> {
        self.list.iter().position(|criterion| criterion.is_makespan() && criterion.members == self.jobs)
    }

    /// Whether a later completion can be better.
    pub fn rewards_waiting(&self) -> bool {
        self.has(Shape::Deviation)
    }

    /// No useful hold is later.
    pub fn latest_hold(&self) -> Time {
        self.latest_hold
    }

    /// An open job's term in each criterion; none while memory is only measured.
    #[inline]
    pub fn terms(&self, job: usize) -> &[Term] {
        self.terms.get(job * self.list.len()..(job + 1) * self.list.len()).unwrap_or_default()
    }

    /// The same for a piece of frozen work, if any criterion [counts work](Self::counts_work).
    pub fn frozen_terms(&self, work: usize) -> &[Term] {
        self.terms(self.jobs + work)
    }

    /// The values before any open job is added. Those that count work still lack the frozen work.
    #[inline]
    pub fn base(&self) -> Point {
        self.base
    }

    /// Adds an open job that completes at `completion` after `setup` ticks of setups. Setups add up, so they
    /// may all be given here or task by task to [`Self::add_setup`].
    #[inline]
    pub fn add(&self, point: &mut Point, job: usize, completion: Time, setup: Time) {
        for ((value, criterion), &term) in point.iter_mut().zip(&self.list).zip(self.terms(job)) {
            *value = criterion.shape.combine(*value, criterion.shape.part(term, completion, setup));
        }
    }

    /// Makes an open job that was added complete `later`.
    pub fn delay(&self, point: &mut Point, job: usize, completion: Time, later: Time) {
        for ((value, criterion), &term) in point.iter_mut().zip(&self.list).zip(self.terms(job)) {
            let [old, new] = [completion, later].map(|end| criterion.shape.part(term, end, 0));
            *value = if criterion.shape == Shape::Max { new.max(*value) } else { *value + new - old };
        }
    }

    /// `point` with open jobs that complete as listed, without setups. It is [`Self::add`], a criterion at a time.
    #[inline]
    pub fn total(&self, mut point: Point, completions: impl Iterator<Item = (usize, Time)> + Clone) -> Point {
        for (axis, (value, criterion)) in point.iter_mut().zip(&self.list).enumerate() {
            let terms = completions.clone().map(|(job, end)| (self.terms[job * self.list.len() + axis], end));
            let fold =
                |shape: Shape| terms.fold(*value, |sum, (term, end)| shape.combine(sum, shape.part(term, end, 0)));
            // Naming the usual shapes takes the choice out of their loops.
            *value = match criterion.shape {
                Shape::Max => fold(Shape::Max),
                Shape::Sum => fold(Shape::Sum),
                shape => fold(shape),
            };
        }
        point
    }

    #[inline]
    pub fn add_setup(&self, point: &mut Point, job: usize, setup: Time) {
        for ((value, criterion), term) in point.iter_mut().zip(&self.list).zip(self.terms(job)) {
            *value += if criterion.shape == Shape::Setup { term.weight * setup } else { 0 };
        }
    }

    /// A point in the plant's time.
    pub fn reported(&self, point: &Point) -> Point {
        core::array::from_fn(|axis| point[axis] + self.shift[axis])
    }
}
