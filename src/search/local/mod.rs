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
mod shops;
mod spt;
#[cfg(test)]
mod tests;
mod tp_pls;
mod tpls;

use super::Algorithm;

pub(super) const METHODS: &[Algorithm] = &[edd::EDD, spt::SPT, neh::NEH, ig::IG, tpls::TPLS, pls::PLS, tp_pls::TP_PLS];
