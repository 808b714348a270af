//! Answers beside the front: why a job is late, where the plant binds, and how good a plan can be.

#[cfg(feature = "bounds")]
mod bounds;
mod explain;
mod meter;
mod relaxation;

#[cfg(feature = "bounds")]
pub(crate) use bounds::Bounds;
pub use explain::{Asset, Cause, Explanation, Period, Share, Usage};
