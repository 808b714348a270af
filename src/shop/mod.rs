//! How a solution is encoded, decoded and moved. Nothing here knows of algorithms.

pub(crate) mod accelerated;
mod context;
mod criteria;
#[cfg(feature = "job")]
pub(crate) mod disjunctive;
#[cfg(feature = "methods")]
pub(crate) mod encoding;
pub(crate) mod generation;
pub(crate) mod old_order;
#[cfg(feature = "parallel")]
pub(crate) mod parallel;
pub(crate) mod permutation;
#[cfg(feature = "job")]
pub(crate) mod relaxed;
pub(crate) mod timing;

pub(crate) use crate::model::objective::Shape;
pub(crate) use context::Context;
pub(crate) use criteria::{Criteria, Slopes, rate};
pub(crate) use generation::{Decoder, PartialSchedule};
pub(crate) use permutation::{Orders, orders};
