//! The time by which the jobs are early or late.

use super::definition::{Definition, Offset, Shape};

pub(super) const DEFINITION: Definition = Definition {
    shape: Shape::Deviation,
    offset: Offset::Due,
    is_weighted: false,
    formula: |jobs| jobs.map(|job| job.lateness.abs()).sum(),
};
