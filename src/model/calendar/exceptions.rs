//! The spans in which a calendar departs from its shifts.

use alloc::vec::Vec;

use super::cycle::merged;
use crate::model::Time;
use crate::{Result, fallible};

/// The downtime, and the overtime that it leaves: sorted, apart, and each with whether it is overtime.
pub(super) fn exceptions(downtime: &[(Time, Time)], overtime: &[(Time, Time)]) -> Result<Vec<(Time, Time, bool)>> {
    let downtime = merged(downtime.iter().copied())?;
    let overtime = merged(overtime.iter().copied())?;
    // A span of downtime cuts at most one of overtime in two.
    let cuts = if overtime.is_empty() { 0 } else { downtime.len() };
    let mut spans = fallible::with_capacity(downtime.len() + overtime.len() + cuts)?;
    let mut closed = downtime.iter().peekable();
    let mut reached = Time::MIN;
    for &(start, end) in &overtime {
        reached = reached.max(start);
        while let Some(&(from, to)) = closed.next_if(|span| span.0 < end) {
            spans.extend((reached < from).then_some((reached, from, true)));
            spans.push((from, to, false));
            reached = reached.max(to);
        }
        spans.extend((reached < end).then_some((reached, end, true)));
    }
    spans.extend(closed.map(|&(from, to)| (from, to, false)));
    Ok(spans)
}
