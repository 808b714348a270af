//! When a machine is open.

mod cycle;
mod open_ticks;
mod table;
#[cfg(test)]
mod tests;

pub(crate) use open_ticks::Calendar;
