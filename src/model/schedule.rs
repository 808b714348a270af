//! A schedule is a slice of [`Placement`]s.

use super::{MachineId, OperationId, Time};

/// Where and when one operation runs.
///
/// A schedule is a slice with one placement for each operation. Operations that tie in time on one
/// machine are listed in the order they run. A [`Plan`](super::Plan) also carries resources and setups.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Placement {
    /// The operation that is placed.
    pub operation: OperationId,
    /// The machine that does it.
    pub machine: MachineId,
    /// When work begins. A setup comes before this.
    pub start: Time,
    /// When work ends, pauses included.
    pub end: Time,
}

impl Placement {
    /// Places `operation` on `machine` from `start` to `end`.
    pub const fn new(operation: OperationId, machine: MachineId, start: Time, end: Time) -> Self {
        Self { operation, machine, start, end }
    }
}
