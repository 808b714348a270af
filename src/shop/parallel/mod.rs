//! Parallel machines: a sequence of jobs on each, and changes that are scored from the machines they touch.
//!
//! Every job is one task here, so the two share their index.

pub(crate) mod balance;
mod blocks;
mod change;
mod deal;
mod idle;
mod lines;

pub(crate) use blocks::{shift, swap, trade};
pub(crate) use change::{Change, Edit, Entry};
pub(crate) use deal::{DealPrices, Dealer};
pub(crate) use lines::{Lines, Placed};
