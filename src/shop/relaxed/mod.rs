//! Machine queues with priced precedence.
//!
//! Each machine has a queue with explicit times on its own clock, and keeps all its rules. A job's next task may start
//! before the last one has ended, at a price. A move then retimes one or two queues until their idle time absorbs it,
//! some ten tasks however large the plant. With fixed orders and exact times, five minutes' delay on a Friday costs
//! every queue behind it a weekend, so nearly every move is a large loss and is paid for by retiming the plant.

mod exchange;
mod job_move;
mod old_plan;
mod prices;
mod queues;
#[cfg(test)]
mod tests;

pub(crate) use exchange::{Exchange, Stretch};
pub(crate) use job_move::MOST_STEPS;
pub(crate) use prices::Prices;
pub(crate) use queues::Queues;
