//! What the chromosomes of the genetic algorithms stand for.
//!
//! A chromosome is a sequence of jobs and then, if the machines evolve too, one choice for each task.

mod decoding;
pub(crate) mod job_based;
pub(crate) mod job_order;
pub(crate) mod operation_based;
pub(crate) mod priority_list;
mod scheme;
pub(crate) mod stepwise;

pub(crate) use decoding::Encoding;
pub(crate) use scheme::{Representation, Scheme};
