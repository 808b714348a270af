//! Measures of a front's quality. Every objective is minimised.
//!
//! A point is anything that lends a slice of one to four `i64` or `f64` values. Points are taken as they are given,
//! in any order, repeated and dominated ones included; [`keep_non_dominated`] removes those. Points of unequal
//! length and values that are not finite are refused with [`InvalidConfig`](crate::ErrorKind::InvalidConfig).
//!
//! ```
//! use shopfront::indicators::{additive_epsilon, hypervolume};
//!
//! let front = [[7, 1], [11, 0]];
//! assert_eq!(hypervolume(front, &[12, 3])?, 11.0);
//! assert_eq!(additive_epsilon(&front, &[[7, 0]])?, 1.0);
//! # Ok::<(), shopfront::Error>(())
//! ```

mod attainment;
mod distances;
mod knee;
mod points;
mod volume;

pub use attainment::{Patch, attainment_differences, attainment_surface};
pub use distances::{additive_epsilon, d1_r, di_r, gd, igd_plus, rho, sp};
pub use knee::knee;
pub use points::{Coordinate, keep_non_dominated};
pub use volume::{HYPERVOLUME_SCRATCH, hypervolume, hypervolume_in};
