//! Job lists in CSV, TSV and Excel files, and dispatch lists out.

mod clock;
mod value;

pub use clock::Clock;
