//! The methods that evolve or walk over chromosomes.

use super::Algorithm;

pub(super) const METHODS: &[Algorithm] = &[];
