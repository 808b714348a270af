//! When the last job completes.

use super::definition::{Definition, Offset, Shape};

pub(super) const DEFINITION: Definition = Definition {
    shape: Shape::Max,
    offset: Offset::None,
    is_weighted: false,
    formula: |jobs| jobs.map(|job| job.completion).max().unwrap_or(0),
};
