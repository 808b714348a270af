//! The time that the jobs spend in the plant.

use super::definition::{Definition, Offset, Shape};

pub(super) const DEFINITION: Definition = Definition {
    shape: Shape::Sum,
    offset: Offset::Release,
    is_weighted: false,
    formula: |jobs| jobs.map(|job| job.flow).sum(),
};
