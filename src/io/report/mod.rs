//! Pages for a browser. Each is one file that loads nothing else.
//!
//! The markup, style and scripts are the fixed files in `web/`. All that comes from the user travels as data, and the
//! scripts make text nodes of it.

mod answers;
mod comparison;
mod front;
mod letters;
mod packed;
mod page;
mod plant;
mod search;

#[doc(hidden)]
pub use comparison::Comparison;
pub use front::{Report, write_front, write_plan};
