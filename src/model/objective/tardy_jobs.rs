//! How many jobs are late.

use super::definition::{Definition, Offset, Shape};

pub(super) const DEFINITION: Definition = Definition {
    shape: Shape::Count,
    offset: Offset::Due,
    is_weighted: false,
    formula: |jobs| jobs.map(|job| i128::from(job.lateness > 0)).sum(),
};
