//! What has been reported from the shop floor, and the instance that follows from it.

use std::collections::BTreeMap;

use anyhow::Result;
use shopfront::io::sheet::Reported;
use shopfront::{Instance, OperationId, Plan, Progress, Replanning, WorkStatus};

use crate::places::Places;
use crate::terminal::{escaped, listed, note};

/// The notes that are shown. A plant's export may give one for every other row.
const MOST_NOTES: usize = 20;

/// Each operation's progress.
pub type Reports = BTreeMap<OperationId, Progress>;

/// What the job list and the dispatch lists report. `instance` has `factor` ticks for each that the job list was read in.
///
/// Files are saved at different times, and work does not go backwards, so the report that has got furthest stands.
pub fn reports(instance: &Instance, places: Places<'_>, factor: i64) -> Reports {
    let listed = instance.operations().map(|operation| operation.id());
    let listed = listed.filter_map(|id| Some((id, progress(places.listing.reported(id)?, factor))));
    let mut reports = Reports::new();
    for (id, new) in listed.chain(places.lists.iter().flat_map(|list| list.progress(instance))) {
        let known = reports.entry(id).or_insert(new);
        let (ahead, behind) = if stage(&new) >= stage(known) { (new, *known) } else { (*known, new) };
        *known = ahead;
        known.machine = ahead.machine.or(behind.machine);
        known.start = ahead.start.or(behind.start);
        if stage(&ahead) == stage(&behind) {
            known.end = ahead.end.or(behind.end);
            known.remaining = ahead.remaining.or(behind.remaining);
        }
    }
    reports
}

/// How far the work has got: a stated status, or else what the times imply.
pub fn stage(progress: &Progress) -> u8 {
    match progress.status {
        Some(WorkStatus::NotStarted) => 0,
        Some(WorkStatus::Done) => 2,
        None if progress.end.is_some() => 2,
        _ => 1,
    }
}

fn progress(reported: Reported, factor: i64) -> Progress {
    let mut progress = Progress::default();
    progress.status = Some(match reported {
        Reported { is_done: true, .. } => WorkStatus::Done,
        Reported { is_running: true, .. } => WorkStatus::Running,
        _ => WorkStatus::NotStarted,
    });
    [progress.start, progress.end, progress.remaining] =
        [reported.start, reported.end, reported.remaining].map(|ticks| Some(ticks?.saturating_mul(factor)));
    progress
}

/// The instance after `plan` has been followed as far as `reports` allow. Whatever had to be made to fit is noted.
pub fn replanned(plan: &Plan, mut news: Replanning, reports: &Reports, places: Places<'_>) -> Result<Instance> {
    let outcome = reports.iter().try_for_each(|(&operation, &progress)| news.report(operation, progress));
    let outcome = outcome.and_then(|()| plan.instance().replan_with(plan, &news));
    let replanned = outcome.map_err(|error| places.error(error))?;
    if !replanned.notes.is_empty() {
        let notes = replanned.notes.iter().map(|note| escaped(places.at(note.operation(), note)));
        note!("Taken as told, or made to fit:{}", listed(notes, MOST_NOTES));
    }
    Ok(replanned.instance)
}
