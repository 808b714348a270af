//! The algorithms, and what they run on.
//!
//! An algorithm is an `async fn`. It takes its buffers from a [`Setup`], awaits [`Setup::ready`], and from then
//! on awaits [`Run::spend`] after each small piece of work. The engine polls it; there is no runtime.

mod algorithm;
mod auto;
#[cfg(feature = "methods")]
mod decoding;
#[cfg(feature = "methods")]
mod genetic;
#[cfg(feature = "methods")]
mod local;
mod parameter;
mod run;

pub use algorithm::Algorithm;
pub(crate) use algorithm::launch;
pub use parameter::{Parameter, ParameterKind, Value};
pub(crate) use run::{Desk, Link, Run, Settings, Setup, Task};

/// Every algorithm, family by family.
static FAMILIES: &[&[Algorithm]] = &[
    &[auto::AUTO],
    #[cfg(feature = "methods")]
    genetic::METHODS,
    #[cfg(feature = "methods")]
    local::METHODS,
];
