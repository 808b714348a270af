//! Numbers, lengths of time and dates, as people spell them.

pub mod basis;
pub mod date;
pub mod length;
pub mod number;
mod ratio;
pub mod shift;
pub mod text;

pub use ratio::Ratio;

/// Seconds in a day.
pub const DAY: i64 = 86_400;
