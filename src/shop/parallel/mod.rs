//! Parallel machines: a sequence of jobs on each, and changes that are scored from the machines they touch.
//!
//! Every job is one task here, so the two share their index.

mod balance;
mod change;
mod deal;
mod idle;
mod lines;
mod moves;
#[cfg(test)]
mod tests;

pub(crate) use change::Change;
pub(crate) use deal::{Dealer, Stakes};
pub(crate) use idle::{Idle, Timing};
pub(crate) use lines::Lines;
pub(crate) use moves::{Focus, Moves};
