//! Answers beside the front: why a job is late, where the plant binds, how good a plan can be, what would
//! help, and when an order can be promised.

#[cfg(feature = "bounds")]
mod bounds;
mod explain;
mod meter;
mod quote;
mod relaxation;
mod remedies;
mod trials;
mod words;

#[cfg(feature = "bounds")]
pub(crate) use bounds::Bounds;
pub use explain::{Asset, Cause, Explanation, Period, Share, Usage};
pub use quote::{Offer, Quote};
pub use remedies::{Change, Remedies, Remedy, Score};
