//! Explanations, bounds, remedies and quotes.
#![cfg(all(feature = "shops", feature = "methods", feature = "io", feature = "resources", feature = "assemblies"))]
#![cfg(all(feature = "processes", feature = "old-plans", feature = "bounds"))]

mod bounds;
#[path = "../engine/brute_force.rs"]
mod brute_force;
mod explaining;
mod late;
mod plants;
mod quotes;
mod remedies;
