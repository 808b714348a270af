//! The time by which the jobs are late.

use super::definition::{Definition, Offset, Shape};

pub(super) const DEFINITION: Definition = Definition {
    shape: Shape::Sum,
    offset: Offset::Due,
    is_weighted: false,
    formula: |jobs| jobs.map(|job| job.lateness.max(0)).sum(),
};
