//! One objective as a term for each job, and its value if every job had the plant to itself.

use alloc::vec::Vec;

use crate::answers::relaxation::Relaxation;
use crate::memory::Memory;
use crate::model::objective::{Offset, Shape, Term};
use crate::model::{Instance, JobId, Objective};

pub(super) struct Goal {
    pub shape: Shape,
    pub offset: Offset,
    /// Whether all jobs count, whoever's they are.
    pub is_of_all: bool,
    /// By the instance's jobs. Completions count from the problem's origin, and values are those that are reported.
    terms: Vec<Term>,
}

impl Goal {
    pub fn new(instance: &Instance, objective: &Objective, memory: &mut Memory) -> Self {
        let definition = objective.measure().definition();
        let term = |index| {
            let job = instance.job(JobId::new(index))?;
            let offset = match definition.offset {
                Offset::None => 0,
                Offset::Release => job.release(),
                Offset::Due => job.due()?,
            };
            let weight = if definition.is_weighted { job.weight() } else { 1 };
            let counts = objective.agent().is_none_or(|agent| job.agent() == Some(agent));
            counts.then_some(Term { offset: offset - instance.problem().origin, weight })
        };
        let absent = Term { offset: 0, weight: 0 };
        Self {
            shape: definition.shape,
            offset: definition.offset,
            is_of_all: objective.agent().is_none(),
            terms: memory.generated(instance.jobs().len(), |index| term(index).unwrap_or(absent)),
        }
    }

    /// `None` for a job that does not count.
    #[inline]
    pub fn term(&self, job: JobId) -> Option<Term> {
        Some(self.terms[job.index()]).filter(|term| term.weight > 0)
    }

    /// The term of the job that a step is part of.
    #[inline]
    pub fn term_of_step(&self, relaxation: &Relaxation, step: usize) -> Option<Term> {
        self.term(relaxation.problem().job_of(step).id)
    }

    /// The value with each job at its earliest completion, and with no job that can still move being early.
    pub fn alone(&self, relaxation: &Relaxation) -> i128 {
        let jobs = relaxation.instance.jobs().filter_map(|job| {
            let term = self.term(job.id())?;
            let late = i128::from(relaxation.routes[job.id().index()].completion - term.offset);
            Some((job, i128::from(term.weight), late))
        });
        let floor = if self.offset == Offset::Due { 0 } else { i128::MIN };
        match self.shape {
            Shape::Max => jobs.map(|(_, _, late)| late).fold(floor, i128::max),
            Shape::Sum => jobs.map(|(_, weight, late)| weight * late.max(floor)).sum(),
            Shape::Count => jobs.filter(|&(_, _, late)| late > 0).count() as i128,
            Shape::Deviation => {
                let deviations = jobs.map(|(job, _, late)| {
                    let is_finished = job.operations().next_back().is_some_and(|last| last.fixed().is_some());
                    if is_finished { late.abs() } else { late.max(0) }
                });
                deviations.sum()
            }
            // These count work, which is never negative.
            _ => 0,
        }
    }
}
