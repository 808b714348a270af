//! The engine's promises, for every algorithm on every shop.
#![cfg(all(feature = "shops", feature = "methods", feature = "io", feature = "resources", feature = "assemblies"))]

mod allocations;
mod brute_force;
mod cases;
mod configuration;
mod memory;
mod mixed_rules;
mod plant_rules;
mod promises;
mod threads;
mod warm_start;
