//! The engine's promises, for every algorithm on every shop.
#![cfg(all(feature = "shops", feature = "methods", feature = "io", feature = "resources", feature = "assemblies"))]
#![cfg(all(feature = "processes", feature = "old-plans"))]

mod allocations;
mod brute_force;
mod cases;
mod configuration;
mod draws;
mod memory;
mod mixed_rules;
mod old_plans;
mod plant_rules;
mod processes;
mod promises;
mod threads;
mod warm_start;
