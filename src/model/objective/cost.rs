//! What the machines' time costs, at their rates.

use super::definition::{Definition, Offset, Shape};

pub(super) const DEFINITION: Definition = Definition {
    shape: Shape::Cost,
    offset: Offset::None,
    is_weighted: false,
    formula: |jobs| jobs.map(|job| job.cost).sum(),
};
