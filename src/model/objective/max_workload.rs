//! The time that the busiest machine works.

use super::definition::{Definition, Offset, Shape};

pub(super) const DEFINITION: Definition = Definition {
    shape: Shape::Workload,
    offset: Offset::None,
    is_weighted: false,
    formula: |jobs| jobs.map(|job| job.workload).max().unwrap_or(0),
};
