//! The schedule that a caller sees until the algorithm has one of its own.

use super::Decoder;
use super::warm_start::WarmStart;
use crate::memory::Memory;
use crate::model::Time;
use crate::model::problem::{Phase, Precedent};
use crate::pareto::Archive;
use crate::shop::Context;
use crate::sort::Sort;

/// An archive that holds the old plan, pushed back as far as it must be; or without one the jobs in the order of their
/// due dates, each task where it ends first.
pub(crate) fn archive(context: &Context, decoder: &mut Decoder, memory: &mut Memory) -> Archive {
    let (problem, criteria) = (context.problem(), &context.criteria);
    if let Some(planned) = problem.planned() {
        return mended(context, planned, decoder, memory);
    }
    let mut archive = Archive::new(memory, criteria.objectives(), 1, context.solution_len(), *criteria.limits());
    let mut order = memory.generated(problem.sequenced_jobs(), |job| job as u32);
    if memory.is_measuring() {
        return archive;
    }
    order.sort_once_on(|&job| {
        let facts = &problem.jobs[job as usize];
        let deadline = problem.further().map_or(Time::MAX, |further| further.claims[job as usize].deadline);
        (deadline.min(facts.due.unwrap_or(Time::MAX)), facts.ready, job)
    });
    let point = decoder.score_jobs(context, &order);
    archive
        .offer_overrunning(decoder.overrun(), &point, |solution| decoder.write_scored_jobs(context, &order, solution));
    archive
}

#[inline(never)]
fn mended(context: &Context, planned: &Precedent, decoder: &mut Decoder, memory: &mut Memory) -> Archive {
    let criteria = &context.criteria;
    let objectives = criteria.objectives();
    let mut archive = Archive::new(memory, objectives, objectives, context.solution_len(), *criteria.limits());
    let mut start = WarmStart::new(context, memory);
    if !memory.is_measuring() {
        let plant = context.instance.plant();
        let recall = &|operation, phase| match phase {
            Phase::Work => (plant.planned_resources(operation), plant.planned(operation).map(|planned| planned.start)),
            Phase::Setup => (&[][..], None),
        };
        start.offer_as_it_was(planned, recall, decoder, &mut archive);
    }
    archive
}
