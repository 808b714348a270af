//! The engine's promises, for every algorithm on every shop.
#![cfg(all(feature = "shops", feature = "methods", feature = "io"))]

mod allocations;
mod cases;
mod configuration;
mod memory;
mod promises;
mod threads;
mod warm_start;
