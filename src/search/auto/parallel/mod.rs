//! `auto` on parallel machines: simulated annealing on a line of jobs for each machine.
//!
//! Priority rules give the first schedules. Each goal then gets one cooling from a member of the front, with
//! insertions, swaps, trades of blocks and family batches, and new splits of two machines' work. A move is scored
//! from the one or two machines that it touches, and only if a quick bound or estimate leaves it a chance.
//! Where machines have few jobs each, most steps rate all the ways in
//! which two of them can share their jobs. Longer coolings start hotter. Annealing on such moves follows Santos,
//! Toffolo, Silva and Vanden Berghe (2019); the treatment of maxima and caps is in [`energy`].
//!
//! With setups the coolings are hotter and longer, machine time has a price, and most moves are chosen by their
//! changeovers before they are scored ([`setup_moves`]).
//!
//! When finishing early has a cost, the machines of every candidate are given their best idle time. Exploring a
//! member times its lines under looser and tighter makespans, which makes a run of points of one order.

mod energy;
#[cfg(test)]
mod move_tests;
mod moves;
mod setup_moves;
mod specialist;
#[cfg(test)]
pub(super) mod tests;

pub(super) use specialist::search;
