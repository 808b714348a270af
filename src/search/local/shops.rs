//! Where the methods on job orders run.

use crate::model::Shop;

/// The shops in which an order of jobs makes a good schedule.
pub(super) const ORDERED_SHOPS: &[Shop] = &[Shop::Parallel, Shop::Flow, Shop::HybridFlow];
pub(super) const NO_JOB_SHOP: &str = "it searches one order of the jobs, and a job shop needs an order on each machine";
