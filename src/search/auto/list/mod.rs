//! `auto` under the further rules: resources, assemblies, dates, processes, and objectives that count work.
//!
//! It anneals the solution itself, a list that serial generation turns into a schedule, so it keeps whatever rule a
//! partial schedule keeps. A makespan also gets a population, and a large plant a search among the priority rules.

mod aim;
mod justification;
mod moves;
mod network_walk;
mod population;
mod rebuilding;
mod reinsertion;
mod restoration;
mod specialist;
mod tails;
#[cfg(all(test, feature = "old-plans"))]
mod tests;
mod waits;
mod walk;

pub(super) use restoration::Restoration;
pub(super) use specialist::search;
