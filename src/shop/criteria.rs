//! The objectives and limited values, compiled to one term for each open job.

use alloc::vec::Vec;

use arrayvec::ArrayVec;

use crate::Result;
use crate::error::{ensure, error};
use crate::memory::Memory;
use crate::model::{Instance, Job, JobId, MAX_OBJECTIVES, Measure, Objective, Time};
use crate::pareto::{Limits, Point};
use crate::suggest::Suggestion;

/// The offset of a job that does not count: no completion reaches it.
pub(crate) const NEVER: Time = 1 << 60;
/// The greatest magnitude of a value. The difference of two still fits.
const MAX_VALUE: i128 = 1 << 62;

/// How the jobs' terms make a value. `C` is a job's completion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// The greatest `C − offset`.
    Max,
    /// The sum of `weight × max(0, C − offset)`.
    Sum,
    /// The number of jobs with `C > offset`.
    Count,
    /// The sum of `weight × |C − offset|`, with weights of 0 and 1.
    Deviation,
    /// The sum of `weight ×` the job's setups, with weights of 0 and 1.
    Setup,
}

/// One job's part in one criterion. A job that does not count has weight 0 and offset [`NEVER`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Term {
    pub offset: Time,
    pub weight: i64,
}

impl Term {
    const ABSENT: Self = Self { offset: NEVER, weight: 0 };
}

impl Shape {
    /// What one job adds to a sum, or puts forward for a maximum.
    #[inline]
    pub fn part(self, term: Term, completion: Time, setup: Time) -> i64 {
        let late = completion - term.offset;
        match self {
            Self::Max => late,
            Self::Sum => term.weight * late.max(0),
            Self::Count => i64::from(late > 0),
            Self::Deviation => term.weight * late.abs(),
            Self::Setup => term.weight * setup,
        }
    }

    #[inline]
    pub fn combine(self, value: i64, part: i64) -> i64 {
        if self == Self::Max { value.max(part) } else { value + part }
    }
}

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

/// Values are in the search's time: a makespan counts from the problem's origin until it is [`reported`](Self::reported).
#[derive(Debug)]
pub(crate) struct Criteria {
    list: ArrayVec<Criterion, MAX_OBJECTIVES>,
    objectives: usize,
    /// Job by job, one for each criterion.
    terms: Vec<Term>,
    base: Point,
    shift: Point,
    limits: Limits,
    latest_hold: Time,
}

/// A measure's shape, and a job's term in the search's time. `None` if the job does not count.
fn term_of(measure: Measure, job: Job<'_>, origin: Time) -> (Shape, Option<Term>) {
    let (release, due) = (Some(job.release() - origin), job.due().map(|due| due - origin));
    let (shape, offset, weight) = match measure {
        Measure::Makespan => (Shape::Max, Some(0), 1),
        Measure::Flowtime => (Shape::Sum, release, 1),
        Measure::WeightedFlowtime => (Shape::Sum, release, job.weight()),
        Measure::Tardiness => (Shape::Sum, due, 1),
        Measure::WeightedTardiness => (Shape::Sum, due, job.weight()),
        Measure::MaxTardiness => (Shape::Max, due, 1),
        Measure::TardyJobs => (Shape::Count, due, 1),
        Measure::Deviation => (Shape::Deviation, due, 1),
        Measure::SetupTime => (Shape::Setup, Some(0), 1),
    };
    (shape, offset.filter(|_| weight > 0).map(|offset| Term { offset, weight }))
}

/// One objective on one instance.
struct Compiler<'a> {
    instance: &'a Instance,
    objective: &'a Objective,
}

impl Compiler<'_> {
    /// Flow time can be negative, when fixed work began before its release.
    fn is_linear(&self) -> bool {
        matches!(self.objective.measure(), Measure::Flowtime | Measure::WeightedFlowtime)
    }

    fn term(&self, job: JobId) -> Option<Term> {
        let job =
            self.instance.job(job).filter(|job| self.objective.agent().is_none_or(|name| job.agent() == Some(name)))?;
        term_of(self.objective.measure(), job, self.instance.problem().origin).1
    }

    /// An open job's term, with the offset of a sum moved to where the job is ready, and what that leaves out.
    fn open_term(&self, shape: Shape, job: usize) -> (Term, i128) {
        let job = &self.instance.problem().jobs[job];
        match self.term(job.id) {
            Some(Term { offset, weight }) if shape == Shape::Sum && (self.is_linear() || offset < job.ready) => {
                (Term { offset: job.ready, weight }, i128::from(weight) * i128::from(job.ready - offset))
            }
            term => (term.unwrap_or(Term::ABSENT), 0),
        }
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
        let shape = self.instance.jobs().map(|job| term_of(measure, job, 0).0).next().unwrap_or(Shape::Max);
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
        let floor = if measure == Measure::Makespan && criterion.members == 0 { -i128::from(NEVER) } else { constant };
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

        let waits = measured.clone().any(|objective| objective.measure() == Measure::Deviation);
        let latest_due = problem.jobs.iter().filter_map(|job| job.due).max().unwrap_or(0);
        let latest_hold = if waits { latest_due.max(0) + problem.horizon } else { 0 };
        let mut criteria = Self {
            list: ArrayVec::new(),
            objectives: objectives.len(),
            terms: Vec::new(),
            base: Point::default(),
            shift: Point::default(),
            limits: Limits::NONE,
            latest_hold,
        };
        let compilers: ArrayVec<_, MAX_OBJECTIVES> =
            measured.map(|objective| Compiler { instance, objective }).collect();
        for (axis, compiler) in compilers.iter().enumerate() {
            let (criterion, base) = compiler.compile(latest_hold + problem.horizon)?;
            criteria.list.push(criterion);
            criteria.base[axis] = base;
            criteria.shift[axis] = if criterion.measure == Measure::Makespan { problem.origin } else { 0 };
            if let Some(&(_, cap)) = limits.iter().find(|limit| &limit.0 == compiler.objective) {
                // No value is below its base, so a lower cap would only add a constant to the excess, and could overflow.
                criteria.limits.set(axis, cap.saturating_sub(criteria.shift[axis]).max(base.min(0) - 1), cap);
            }
        }
        criteria.terms = memory.generated(problem.jobs.len() * count, |index| {
            compilers[index % count].open_term(criteria.list[index % count].shape, index / count).0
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

    /// Whether a later completion can be better.
    pub fn rewards_waiting(&self) -> bool {
        self.has(Shape::Deviation)
    }

    /// No useful hold is later.
    pub fn latest_hold(&self) -> Time {
        self.latest_hold
    }

    /// An open job's term in each criterion.
    #[inline]
    pub fn terms(&self, job: usize) -> &[Term] {
        &self.terms[job * self.list.len()..][..self.list.len()]
    }

    /// The values before any open job is added.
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
