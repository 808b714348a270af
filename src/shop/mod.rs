//! How a solution is encoded, decoded and moved. Nothing here knows of algorithms.

mod context;
mod criteria;
mod decoder;
#[cfg(feature = "methods")]
pub(crate) mod encoding;
#[cfg(feature = "flow")]
pub(crate) mod flow;
#[cfg(feature = "job")]
pub(crate) mod graph;
#[cfg(feature = "hybrid-flow")]
pub(crate) mod hybrid;
mod job_by_job;
pub(crate) mod orders;
#[cfg(feature = "parallel")]
pub(crate) mod parallel;
pub(crate) mod stand_in;
pub(crate) mod warm_start;

pub(crate) use context::Context;
pub(crate) use criteria::{Criteria, Shape};
pub(crate) use decoder::Decoder;
pub(crate) use job_by_job::JobByJob;
pub(crate) use orders::Orders;
