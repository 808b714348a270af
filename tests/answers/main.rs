//! Explanations, bounds, remedies and quotes.
#![cfg(all(feature = "shops", feature = "methods", feature = "io", feature = "resources", feature = "assemblies"))]
#![cfg(all(feature = "processes", feature = "old-plans", feature = "bounds"))]

#[path = "../engine/allocations.rs"]
mod allocations;
mod bounds;
#[path = "../engine/brute_force.rs"]
mod brute_force;
mod explaining;
mod extremes;
mod late;
mod memory;
mod plants;
mod quotes;
mod remedies;
