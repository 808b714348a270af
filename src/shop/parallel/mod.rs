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

/// A draw from about the exponential distribution: a logarithm that is straight between powers of two.
#[inline]
pub(crate) fn exponential(rng: &mut crate::rng::Rng) -> f64 {
    let uniform = ((rng.bits() >> 11) as i64 + 1) as f64;
    (((1023_i64 + 53) << 52) - uniform.to_bits() as i64) as f64 * (core::f64::consts::LN_2 / (1_u64 << 52) as f64)
}
