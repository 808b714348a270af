//! The `shopfront` command, run as a user runs it.

#![cfg(all(feature = "cli", feature = "shops", feature = "methods"))]

mod desk;
mod faults;
mod files;
mod notes;
mod planning;
mod solving;
mod terminal;
