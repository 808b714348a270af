//! The table of all algorithms.

use super::{Algorithm, auto};
#[cfg(feature = "methods")]
use super::{genetic, local};
use crate::Result;
use crate::error::error;
use crate::suggest::Suggestion;

/// Every algorithm, family by family.
static FAMILIES: &[&[Algorithm]] = &[
    &[auto::AUTO],
    #[cfg(feature = "methods")]
    genetic::METHODS,
    #[cfg(feature = "methods")]
    local::METHODS,
];

impl Algorithm {
    /// The algorithms of this build, `auto` first.
    pub fn all() -> impl Iterator<Item = &'static Self> + Clone {
        FAMILIES.iter().copied().flatten()
    }

    /// The algorithm called `name`.
    pub fn named(name: &str) -> Result<&'static Self> {
        Self::all().find(|algorithm| algorithm.name == name).ok_or_else(|| {
            error!(InvalidConfig, "unknown algorithm \"{name}\"{}", Suggestion(name, Self::all().map(Self::name)))
        })
    }

    pub(crate) fn auto() -> &'static Self {
        &FAMILIES[0][0]
    }
}
