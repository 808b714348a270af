//! The time that the jobs spend in the plant, by their weights.

use super::definition::{Definition, Offset, Shape};

pub(super) const DEFINITION: Definition = Definition {
    shape: Shape::Sum,
    offset: Offset::Release,
    is_weighted: true,
    formula: |jobs| jobs.map(|job| job.weight * job.flow).sum(),
};
