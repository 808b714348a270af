//! The methods that construct and improve an order of jobs.

use super::Algorithm;

pub(super) const METHODS: &[Algorithm] = &[];
