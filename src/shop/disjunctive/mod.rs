//! The disjunctive graph, its times, and moves on it.

mod critical;
mod graph;
mod idle;
mod moves;
mod paths;
#[cfg(test)]
mod tests;
mod timing;
mod trial;

pub(crate) use critical::CriticalTree;
pub(crate) use graph::{Graph, Move};
pub(crate) use idle::{Idler, Waits};
pub(crate) use paths::{Lengths, Paths, Segment};
pub(crate) use trial::Trial;
