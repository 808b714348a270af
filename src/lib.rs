//! Multi-objective production scheduling: given a plant's jobs and machines, the Pareto front of its schedules.
//!
//! Build an [`Instance`], choose what to minimise in a [`Config`], [`step`](Engine::step) an [`Engine`], and read
//! the front between any two steps.
//!
//! ```
//! use shopfront::{Config, Engine, InstanceBuilder};
//!
//! let mut builder = InstanceBuilder::new();
//! let (saw, drill) = (builder.add_machine("Saw")?, builder.add_machine("Drill")?);
//! for (name, sawing, drilling, due) in [("frame", 5, 1, 6), ("panel", 1, 5, 20)] {
//!     let job = builder.add_job(name)?;
//!     builder.set_due(job, due)?;
//!     builder.add_operation(job, &[(saw, sawing)])?;
//!     builder.add_operation(job, &[(drill, drilling)])?;
//! }
//! let mut config = Config::new();
//! config.set_objectives(&["makespan".parse()?, "tardiness".parse()?])?;
//!
//! let mut engine = Engine::new(&builder.build()?, &config)?;
//! engine.step(1_000);
//! assert_eq!(engine.front().collect::<Vec<_>>(), [[7, 1], [11, 0]]);
//! # Ok::<(), shopfront::Error>(())
//! ```
//!
//! An engine takes all its memory when it is created. The same instance, configuration and number of evaluations
//! give the same front on every platform, however the steps were sliced.
//!
//! With `default-features = false` the crate is `no_std`, and needs only an allocator and the features of the
//! shops it is to solve, with `resources` and `assemblies` if its plants have those.

#![no_std]
#![forbid(unsafe_code)]
// Shared operators and helpers are unused in a build that leaves their users out.
#![cfg_attr(
    not(all(feature = "shops", feature = "methods", feature = "io")),
    allow(dead_code, unused_imports, unused_macros)
)]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod answers;
mod engine;
mod error;
mod fallible;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
#[cfg(feature = "json")]
pub mod io;
mod kernel;
mod memory;
mod model;
mod pareto;
mod rng;
mod search;
mod shop;
mod sort;
mod suggest;
#[cfg(any(test, feature = "internals"))]
mod testing;

pub use answers::*;
pub use engine::*;
pub use error::{Error, ErrorKind, Result};
pub use model::*;
pub use pareto::indicators;
pub use search::{Algorithm, Parameter, ParameterKind, Value};
