//! The schedule that a caller sees until the algorithm has one of its own.

use super::Decoder;
use crate::memory::Memory;
use crate::model::Time;
use crate::pareto::Archive;
use crate::shop::Context;
use crate::sort::Sort;

/// An archive that holds the jobs in the order of their due dates, each task where it ends first.
pub(crate) fn archive(context: &Context, decoder: &mut Decoder, memory: &mut Memory) -> Archive {
    let (problem, criteria) = (context.problem(), &context.criteria);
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
