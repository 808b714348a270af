//! Transfer lots: the next step may start when the first lot is done, but must not run dry before the last.

use super::Handover;
use crate::model::Time;
use crate::model::problem::{Allocation, Joint, Patience, Problem};

/// The part of `duration` that one of so many lots takes.
#[inline]
pub(crate) fn one_lot(duration: Time, lots: i64) -> Time {
    (duration + lots - 1) / lots
}

/// When work of `duration` that runs over `span`, in these `hours`, has done its first lot.
#[inline]
pub(in crate::model::problem) fn first_done(hours: &Joint<'_>, span: (Time, Time), duration: Time, lots: i64) -> Time {
    let lot = (duration > 0).then(|| hours.place(span.0, one_lot(duration, lots), true, Patience::LONG.until(span.1)));
    lot.flatten().map_or(span.1, |lot| lot.1)
}

impl Handover {
    /// If `choice`, as it is `placed`, would have less than a lot left when the last one comes: the start to try instead.
    #[inline]
    pub(in crate::model::problem) fn start_to_be_fed(
        &self,
        problem: &Problem,
        choice: usize,
        placed: &Allocation,
    ) -> Option<Time> {
        let start = placed.work.span.0;
        if self.lots == 1 || start >= self.last_lot {
            return None;
        }
        let duration = problem.choices[choice].duration;
        if duration == 0 {
            return Some(self.last_lot);
        }
        let before_last_lot = duration - one_lot(duration, self.lots);
        let fed = placed.hours(problem, choice).first_within(start, self.last_lot, before_last_lot);
        Some(fed).filter(|&fed| fed > start)
    }
}
