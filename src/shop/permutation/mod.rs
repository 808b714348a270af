//! Schedules given by an order of the jobs, under any rules.

mod job_by_job;
#[cfg(feature = "flow")]
pub(crate) mod line;
pub(crate) mod orders;
#[cfg(feature = "hybrid-flow")]
pub(crate) mod stage_by_stage;
#[cfg(feature = "hybrid-flow")]
pub(crate) mod staged_orders;
#[cfg(feature = "hybrid-flow")]
pub(crate) mod stages;

pub(crate) use job_by_job::JobByJob;
pub(crate) use orders::Orders;
