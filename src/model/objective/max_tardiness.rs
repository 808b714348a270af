//! The most by which one job is late.

use super::definition::{Definition, Offset, Shape};

pub(super) const DEFINITION: Definition = Definition {
    shape: Shape::Max,
    offset: Offset::Due,
    is_weighted: false,
    formula: |jobs| jobs.map(|job| job.lateness).fold(0, i128::max),
};
