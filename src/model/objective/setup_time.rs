//! The time that machines spend on changeovers.

use super::definition::{Definition, Offset, Shape};

pub(super) const DEFINITION: Definition = Definition {
    shape: Shape::Setup,
    offset: Offset::None,
    is_weighted: false,
    formula: |jobs| jobs.map(|job| job.setups).sum(),
};
