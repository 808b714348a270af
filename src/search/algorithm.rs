//! An entry of the algorithm table.

use triomphe::Arc;

use super::{FAMILIES, Parameter, Setup, Task};
use crate::Result;
use crate::error::error;
use crate::model::Shop;
use crate::shop::Context;
use crate::suggest::Suggestion;

/// A search method that a [`Config`](crate::Config) can name.
#[derive(Debug)]
pub struct Algorithm {
    pub(crate) name: &'static str,
    pub(crate) summary: &'static str,
    pub(crate) shops: &'static [Shop],
    /// Why it does not run on the other shops; completes "it does not run on a flow shop: ".
    pub(crate) refusal: &'static str,
    pub(crate) parameters: &'static [Parameter],
    pub(crate) launch: fn(Arc<Context>, Setup) -> Result<Task>,
}

/// Makes an [`Algorithm::launch`] of an `async fn(&Context, Setup) -> Result<()>`.
macro_rules! launch {
    ($search:path) => {
        |context, setup| $crate::search::Task::new(|| async move { $search(&context, setup).await })
    };
}

pub(crate) use launch;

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

    /// Its name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it does, in a line.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    /// The shops that it runs on.
    pub fn shops(&self) -> &'static [Shop] {
        self.shops
    }

    /// Its own parameters. [`Parameter::common`] lists those that every algorithm has.
    pub fn parameters(&self) -> &'static [Parameter] {
        self.parameters
    }
}
