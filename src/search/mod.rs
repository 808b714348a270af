//! The algorithms, and what they run on.
//!
//! An algorithm is an `async fn`. It takes its buffers from a [`Launch`], awaits [`Launch::ready`], and from then
//! on awaits [`Run::spend`] after each small piece of work. The engine polls it; there is no runtime.

mod algorithm;
mod auto;
mod catalogue;
#[cfg(feature = "methods")]
mod decoding;
#[cfg(feature = "methods")]
mod genetic;
#[cfg(feature = "methods")]
mod local;
mod parameter;
mod run;

pub use algorithm::Algorithm;
pub(crate) use algorithm::entry_point;
pub use parameter::{Parameter, ParameterKind, Value};
pub(crate) use run::{Coroutine, Desk, Launch, Link, Run, Settings};
