//! Readers and writers.

#[cfg(feature = "io")]
pub mod report;
#[cfg(feature = "io")]
pub mod sheet;
