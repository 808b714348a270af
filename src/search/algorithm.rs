//! An entry of the algorithm table.

use triomphe::Arc;

use super::{Coroutine, Launch, Parameter};
use crate::Result;

use crate::model::Shop;
use crate::shop::Context;

/// A search method that a [`Config`](crate::Config) can name.
#[derive(Debug)]
pub struct Algorithm {
    pub(crate) name: &'static str,
    pub(crate) summary: &'static str,
    pub(crate) shops: &'static [Shop],
    /// Why it does not run on the other shops; completes "it does not run on a flow shop: ".
    pub(crate) refusal: &'static str,
    /// Whether it places all work through a partial schedule, and so keeps the [further rules](Context::further_rule).
    pub(crate) keeps_further_rules: bool,
    pub(crate) parameters: &'static [Parameter],
    pub(crate) start: fn(Arc<Context>, Launch) -> Result<Coroutine>,
}

/// Makes an [`Algorithm::start`] of an `async fn(&Context, Launch) -> Result<()>`.
macro_rules! entry_point {
    ($search:path) => {
        |context, launch| $crate::search::Coroutine::new(|| async move { $search(&context, launch).await })
    };
}

pub(crate) use entry_point;

impl Algorithm {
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
