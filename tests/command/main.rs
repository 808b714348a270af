//! The `shopfront` command, run as a user runs it.

#![cfg(all(feature = "cli", feature = "shops", feature = "methods"))]

mod answers;
mod desk;
mod faults;
mod files;
mod lists;
mod notes;
mod planning;
mod processes;
mod random_weeks;
mod solving;
mod terminal;
mod week;
