//! Plants, schedules and objectives. Nothing here knows of searching.
//!
//! An [`InstanceBuilder`] gathers a `Plant`: the facts as the caller told them. Building validates
//! them and derives the [`Problem`], which is all that a search sees.

mod assemblies;
mod builder;
mod calendar;
mod check;

pub(crate) mod gated;
mod ids;
mod instance;
mod keyword;
mod late;
mod matching;
mod names;
mod needs;
pub(crate) mod objective;
mod place;
mod plan;
mod planned;
mod plant;
pub(crate) mod problem;
mod processes;
mod progress;
mod refine;
mod replan;
mod schedule;
mod setups;
mod subset;
mod time_scale;
mod views;

pub use builder::InstanceBuilder;
pub use check::{Breach, BreachKind, Changes, CheckedSchedule, Load, Move, Setup};
pub(crate) use check::{Checker, Hours, JointHours};
pub use ids::{JobId, MachineId, OperationId, ResourceId};
pub use instance::Instance;
pub(crate) use keyword::keyword;
pub use keyword::{Shop, TimeUnit, Transfer};
pub(crate) use matching::{OldRow, OldRows};
pub(crate) use names::Names;
pub use objective::{Measure, Objective};
pub(crate) use place::Place;
pub use plan::Plan;
pub(crate) use plan::Taken;
pub use planned::Planned;
pub use plant::Fixed;
pub(crate) use problem::Problem;
pub use progress::{Progress, WorkStatus};
pub use replan::{Note, Replanned, Replanning};
pub use schedule::Placement;
pub use time_scale::TimeScale;
pub(crate) use time_scale::civil_date;
pub use views::{Job, Machine, Need, Operation, Resource};

/// A moment or a duration, in ticks of the caller's choosing.
pub type Time = i64;

/// The most jobs in an instance.
pub const MAX_JOBS: usize = 50_000;
/// The most machines in an instance.
pub const MAX_MACHINES: usize = 4_096;
/// The most operations in an instance.
pub const MAX_OPERATIONS: usize = 1_000_000;
/// The most resources in an instance.
pub const MAX_RESOURCES: usize = 4_096;
/// The most needs of an operation, with those of its machine, and the most of a setup.
pub const MAX_NEEDS: usize = 8;
/// The most resources that one need can choose from.
pub(crate) const MAX_CANDIDATES: usize = 256;
/// The most names in all `after` lists together.
pub(crate) const MAX_AFTER: usize = 1_000_000;
/// The most objectives and other limited values, counted together.
pub const MAX_OBJECTIVES: usize = 4;
/// The largest magnitude of a time, a duration or a weight.
pub const MAX_TIME: Time = 1 << 47;
