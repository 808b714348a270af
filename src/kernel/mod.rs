//! Vector kernels. Each is written once over [`Lanes`](lanes::Lanes), whose `u64` instance is its scalar twin.

#[cfg(feature = "flow")]
pub(crate) mod children;
#[cfg(any(feature = "flow", feature = "hybrid-flow"))]
pub(crate) mod lanes;
mod level;
#[cfg(feature = "flow")]
pub(crate) mod line;
#[cfg(feature = "flow")]
pub(crate) mod taillard;
#[cfg(any(feature = "flow", feature = "hybrid-flow"))]
pub(crate) mod transpose;

pub(crate) use level::{LEVEL_NAMES, Level};
