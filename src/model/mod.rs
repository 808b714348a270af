//! Plants, schedules and objectives. Nothing here knows of searching.
//!
//! An [`InstanceBuilder`] gathers a `Plant`: the facts as the caller told them. Building validates
//! them and derives the [`Problem`], which is all that a search sees.

mod builder;
mod calendar;
mod check;
mod ids;
mod instance;
mod keyword;
mod names;
pub(crate) mod objective;
mod plant;
pub(crate) mod problem;
mod replan;
mod schedule;
mod setups;
mod views;

pub use builder::InstanceBuilder;
pub(crate) use check::Checker;
pub use check::{CheckedSchedule, Setup};
pub use ids::{JobId, MachineId, OperationId};
pub use instance::Instance;
#[cfg(feature = "io")]
pub(crate) use keyword::keyword;
pub use keyword::{Shop, TimeUnit, Transfer};
pub use objective::{Measure, Objective};
pub use plant::Fixed;
pub(crate) use problem::Problem;
pub use schedule::Placement;
pub use views::{Job, Machine, Operation};

/// A moment or a duration, in ticks of the caller's choosing.
pub type Time = i64;

/// The most jobs in an instance.
pub const MAX_JOBS: usize = 50_000;
/// The most machines in an instance.
pub const MAX_MACHINES: usize = 4_096;
/// The most operations in an instance.
pub const MAX_OPERATIONS: usize = 1_000_000;
/// The most objectives and other limited values, counted together.
pub const MAX_OBJECTIVES: usize = 4;
/// The largest magnitude of a time, a duration or a weight.
pub const MAX_TIME: Time = 1 << 47;
