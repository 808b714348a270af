//! Schedule generation: the ways to fill a [`PartialSchedule`].

mod dispatch;
mod given_queues;
mod hold_back;
mod newcomers;
mod partial_schedule;
mod priority_rule;
mod queues;
mod serial;
pub(crate) mod stand_in;
#[cfg(test)]
mod tests;
pub(crate) mod warm_start;

pub(crate) use dispatch::Dispatcher;
pub(crate) use hold_back::HoldBack;
pub(crate) use partial_schedule::PartialSchedule;
pub(crate) use priority_rule::PriorityRule;
pub(crate) use serial::Decoder;
