//! The time by which the jobs are late, by their weights.

use super::definition::{Definition, Offset, Shape};

pub(super) const DEFINITION: Definition = Definition {
    shape: Shape::Sum,
    offset: Offset::Due,
    is_weighted: true,
    formula: |jobs| jobs.map(|job| job.weight * job.lateness.max(0)).sum(),
};
