//! `auto` on job shops and flexible job shops. It is correct on any shop but a flow shop.
//!
//! | Goal | Method |
//! |---|---|
//! | A maximum | [`tabu`] search on critical blocks, with [`path_relinking`] |
//! | The makespan of a large shop without slack | [`discrepancies`] from a priority rule |
//! | Any, on a plant | annealing with [`relaxed`] precedence |
//! | Any, on a small shop and to finish | annealing on the critical tree, scored [`exact`]ly ([`proposals`]) |
//! | With `deviation` | the same, with [`idle`] time found for each neighbour |
//!
//! The neighbourhood is from Zhang, Li, Guan and Rao, "A tabu search algorithm with a new neighborhood structure for
//! the job shop scheduling problem" (2007), and the pool from Peng, Lü and Cheng, "A tabu search/path relinking
//! algorithm to solve the job shop scheduling problem" (arXiv:1402.5613). Neither is followed to the letter: bans are
//! on arcs, and since the budget is unknown the pool lives in eras of growing length.

mod discrepancies;
mod exact;
mod idle;
mod path_relinking;
mod proposals;
mod relaxed;
mod relaxed_moves;
mod specialist;
mod staggering;
mod tabu;
mod tabu_moves;
#[cfg(test)]
mod tests;

#[cfg(feature = "hybrid-flow")]
pub(super) use specialist::JobShop;
pub(super) use specialist::{counts_only_moves, search};
