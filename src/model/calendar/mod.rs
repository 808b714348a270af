//! When a machine or resource is open.

mod cycle;
mod exceptions;
mod joint;
mod open_ticks;
mod table;
#[cfg(test)]
mod tests;

pub(crate) use cycle::least_common_multiple;
pub(crate) use joint::{Joint, Meeting, Patience};
pub(crate) use open_ticks::Calendar;
