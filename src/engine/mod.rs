//! Configuration, stepping and reading.

mod config;
mod island;
mod late;
#[cfg(feature = "std")]
mod leash;
mod reading;
mod status;
mod stepping;
#[cfg(feature = "std")]
mod team;
#[cfg(feature = "bounds")]
mod watch;

pub use config::Config;
pub use status::{Statistics, Step};
pub use stepping::{Canceller, Engine};
#[cfg(all(test, feature = "bounds"))]
pub(crate) use watch::bytes_for_bounds;
