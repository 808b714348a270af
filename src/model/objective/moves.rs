//! How many operations leave their places in the plan that was handed out.

use super::definition::{Definition, Offset, Shape};

pub(super) const DEFINITION: Definition = Definition {
    shape: Shape::Moves,
    offset: Offset::None,
    is_weighted: false,
    formula: |jobs| jobs.map(|job| job.moves).sum(),
};
