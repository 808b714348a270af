//! What the shop floor reports of an operation.

use super::keyword::keyword;
use super::{MachineId, Time};

keyword! {
    /// How far an operation has got.
    pub enum WorkStatus: "status", InvalidInstance {
        /// It has not begun, whatever the plan says.
        NotStarted = "not-started",
        /// It has begun and has not ended.
        Running = "running",
        /// It has ended.
        Done = "done",
    }
}

/// What has been reported of one operation. These are facts, and stand against the plan, which only fills the gaps.
///
/// Unless the status says running or done, the times tell: an `end` that is not after now, or no `remaining` time,
/// means done, and a `start` or less than the duration remaining means running. A machine alone says where the work
/// runs if the plan has it begun. A step that has begun tells that those before it have too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Progress {
    /// How far it has got.
    pub status: Option<WorkStatus>,
    /// The machine that does it or did it, which may be one outside its routing.
    pub machine: Option<MachineId>,
    /// When it really began.
    pub start: Option<Time>,
    /// When it really ended.
    pub end: Option<Time>,
    /// The open ticks of work that are left at now.
    pub remaining: Option<Time>,
}
