//! The quality measures, and the commands that report them.

#[cfg(feature = "cli")]
mod commands;
mod indicators;
