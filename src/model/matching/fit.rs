//! Whether a schedule that does not say what its ticks are can have the instance's.

use alloc::vec::Vec;

use super::{OldRow, OldRows};
use crate::error::error;
use crate::model::check::{Checker, FARTHEST};
use crate::model::{Instance, OperationId, Time};
use crate::sort::Sort;
use crate::{Result, fallible};

/// Work that is off by this factor has hardly just been estimated anew.
const FAR_OFF: Time = 2;

impl OldRow {
    /// Its open ticks, up to `most`, with the downtime and without: that may be newer than the row.
    fn worked(&self, most: Time, checker: &Checker<'_>) -> Option<[Time; 2]> {
        let (start, end) = self.span;
        if !(-FARTHEST <= start && start <= end && end <= FARTHEST) {
            return None;
        }
        let hours = checker.joint_hours(self.machine, &self.resources);
        Some([hours.open(start, end, most).ok()?, hours.without_downtime().open(start, end, most).ok()?])
    }

    /// Whether it can be work of this duration. Its machine must be one of the instance.
    pub(super) fn lasts(&self, duration: Time, checker: &Checker<'_>) -> bool {
        self.span.1.checked_sub(self.span.0) == Some(duration)
            || self.worked(duration + 1, checker).is_some_and(|[least, most]| (least..=most).contains(&duration))
    }
}

/// A row that does not last as long as its operation takes.
#[derive(Clone, Copy)]
struct Misfit {
    operation: OperationId,
    lasts: Time,
    duration: Time,
    is_far_off: bool,
}

impl OldRows {
    /// Refuses rows of which most have the wrong length, either by far or by one and the same factor.
    pub(super) fn verify_ticks(
        &self,
        instance: &Instance,
        checker: &Checker<'_>,
        matches: &[Option<OperationId>],
    ) -> Result<()> {
        let plant = instance.plant();
        let mut telling = 0;
        let mut misfits = Vec::new();
        for (row, operation) in self.rows.iter().zip(matches).filter_map(|(row, found)| Some((row, (*found)?))) {
            let Some(duration) = plant.duration_on(operation, row.machine).filter(|&duration| duration > 0) else {
                continue;
            };
            let Some([worked, _]) = row.worked(duration * FAR_OFF, checker) else { continue };
            // Fixed work and loads need not last as long as the operation takes.
            if plant.fixed(operation).is_some() || plant.batch(row.machine).is_some() {
                continue;
            }
            telling += 1;
            if !row.lasts(duration, checker) {
                let lasts = row.span.1 - row.span.0;
                let is_far_off = lasts * FAR_OFF <= duration || worked >= duration * FAR_OFF;
                fallible::push(&mut misfits, Misfit { operation, lasts, duration, is_far_off })?;
            }
        }
        if misfits.len() * 2 <= telling {
            return Ok(());
        }
        // The bits of a float that is not negative are in the order of its values.
        let factor = |misfit: &Misfit| (misfit.lasts as f64 / misfit.duration as f64).to_bits();
        misfits.sort_once_on(|misfit| (factor(misfit), misfit.operation));
        let commonest = misfits
            .chunk_by(|left, right| factor(left) == factor(right))
            .max_by_key(|same| same.len())
            .unwrap_or(&misfits);
        let share_a_factor = commonest.len() > 1 && commonest.len() * 2 > misfits.len();
        let are_far_off = misfits.iter().filter(|misfit| misfit.is_far_off).count() * 2 > telling;
        if !share_a_factor && !are_far_off {
            return Ok(());
        }
        let Misfit { operation, lasts, duration, .. } = commonest[0];
        let scale = instance.time_scale();
        let error = error!(
            InvalidSchedule,
            "the schedule does not record its time unit, and does not fit the instance's: {} of {telling} operations \
             have the wrong length, such as {}, which takes {} but would last {}; add the \"time_unit\" and \
             \"ticks_per_unit\" that it was made with, or solve again",
            misfits.len(),
            plant.operation_place(operation),
            scale.duration(duration),
            scale.duration(lasts)
        );
        Err(error.about(operation))
    }
}
