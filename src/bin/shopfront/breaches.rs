//! Names the deadlines, longest waits and forbidden changeovers that a plan does not keep.

use anyhow::Result;
use shopfront::io::sheet::Clock;
use shopfront::{BreachKind, Instance, Plan, Time};

use crate::terminal::{counted, escaped, listed};
use crate::units::length;

/// Whether a plan of `instance` can have a breach.
pub fn are_possible(instance: &Instance) -> bool {
    instance.jobs().any(|job| job.deadline().is_some())
        || instance.operations().any(|operation| operation.deadline().or(operation.max_wait()).is_some())
        || instance.machines().any(|machine| machine.forbidden().next().is_some())
}

/// Each breach of the plan called `name`, the worst first; `None` if it has none.
pub fn named(plan: &Plan, name: &str) -> Result<Option<String>> {
    if !are_possible(plan.instance()) {
        return Ok(None);
    }
    let clock = Clock::new(plan.instance());
    let checked = plan.check()?;
    let mut breaches: Vec<_> = checked.breaches().collect();
    breaches.sort_by_key(|breach| -breach.amount());
    let of_kind = |kind| breaches.iter().filter(move |breach| breach.kind() == kind);
    let total = |kind| length(clock, of_kind(kind).map(|breach| breach.amount()).fold(0, Time::saturating_add));

    let mut missed = vec![0; plan.instance().jobs().len()];
    for breach in of_kind(BreachKind::Deadline) {
        let job = plan.instance().operation(breach.operation()).map(|operation| operation.job().id());
        job.into_iter().for_each(|job| missed[job.index()] += breach.amount());
    }
    let mut jobs: Vec<_> = plan.instance().jobs().zip(missed).filter(|&(_, ticks)| ticks > 0).collect();
    jobs.sort_by_key(|&(_, ticks)| -ticks);
    let jobs: Vec<_> = jobs.iter().map(|(job, ticks)| format!("{} by {}", job.name(), length(clock, *ticks))).collect();
    let [waits, changeovers] = [BreachKind::Wait, BreachKind::Changeover]
        .map(|kind| of_kind(kind).map(ToString::to_string).collect::<Vec<_>>());

    let late = counted(jobs.len(), "job");
    let parts = [
        (format!("misses the deadlines of {late}, by {} in all", total(BreachKind::Deadline)), &jobs),
        (format!("has {} too long, by {} in all", counted(waits.len(), "wait"), total(BreachKind::Wait)), &waits),
        (format!("has {}", counted(changeovers.len(), "forbidden changeover")), &changeovers),
    ];
    let parts = parts.iter().filter(|(_, lines)| !lines.is_empty());
    let parts: Vec<_> =
        parts.map(|(what, lines)| format!("{name} {what}:{}", listed(lines.iter().map(escaped), usize::MAX))).collect();
    Ok((!parts.is_empty()).then(|| parts.join("\n")))
}
