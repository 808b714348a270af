//! Names the jobs that miss their deadlines.

use shopfront::io::sheet::Clock;
use shopfront::{Plan, Time};

use crate::terminal::{counted, escaped, grouped};
use crate::units;

const MOST_NAMED: usize = 20;

/// What the plan in `row`, counted from 1, misses, the worst first; `None` if it keeps every deadline.
pub fn missed(plan: &Plan, row: usize) -> Option<String> {
    let overruns = plan.instance().jobs().map(|job| (plan.overrun(job.id()), job.name()));
    let mut jobs: Vec<_> = overruns.filter(|&(ticks, _)| ticks > 0).collect();
    if jobs.is_empty() {
        return None;
    }
    jobs.sort_by_key(|&(ticks, _)| -ticks);
    let clock = Clock::new(plan.instance());
    let length = |ticks| units::length(clock, ticks);
    let total = jobs.iter().map(|job| job.0).fold(0, Time::saturating_add);
    let mut text =
        format!("Row {row} misses the deadlines of {}, by {} in all:", counted(jobs.len(), "job"), length(total));
    for &(ticks, name) in jobs.iter().take(MOST_NAMED) {
        text += &format!("\n  {} by {}", escaped(name), length(ticks));
    }
    if jobs.len() > MOST_NAMED {
        text += &format!("\n  and {} more", grouped((jobs.len() - MOST_NAMED) as u64));
    }
    Some(text)
}
