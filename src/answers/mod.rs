//! Answers beside the front: why a job is late, where the plant binds, and how good a plan can be.

mod explain;
mod meter;
mod relaxation;

pub use explain::{Asset, Cause, Explanation, Period, Share, Usage};
