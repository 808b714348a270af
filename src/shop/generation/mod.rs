//! Schedule generation: the ways to fill a [`PartialSchedule`].

mod bookings;
mod dispatch;
mod ledger;
mod partial_schedule;
mod priority_rule;
mod profile;
mod queues;
mod serial;
pub(crate) mod stand_in;
#[cfg(test)]
mod tests;
pub(crate) mod warm_start;

pub(crate) use dispatch::Dispatcher;
pub(crate) use partial_schedule::PartialSchedule;
pub(crate) use priority_rule::PriorityRule;
pub(crate) use profile::Profile;
pub(crate) use serial::Decoder;
