//! The methods that construct and improve an order of jobs.

mod aim;
mod descent;
mod dispatch;
mod edd;
mod greedy;
mod heuristics;
mod ig;
mod neh;
mod pareto_search;
mod pls;
mod sequencer;
mod spt;
#[cfg(test)]
mod tests;
mod tp_pls;
mod tpls;

use super::Algorithm;
use crate::model::Shop;

pub(super) const METHODS: &[Algorithm] = &[edd::EDD, spt::SPT, neh::NEH, ig::IG, tpls::TPLS, pls::PLS, tp_pls::TP_PLS];

/// The shops in which an order of jobs makes a good schedule.
const ORDERED_SHOPS: &[Shop] = &[Shop::Parallel, Shop::Flow, Shop::HybridFlow];
const NO_JOB_SHOP: &str = "it searches one order of the jobs, and a job shop needs an order on each machine";
