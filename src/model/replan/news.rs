//! What replanning is told besides the plan, and what it gives back.

use alloc::vec::Vec;
use core::fmt;

use crate::error::ensure;
use crate::model::{Instance, MAX_TIME, OperationId, Progress, Time};
use crate::{Error, Result, fallible};

/// The time of a [replanning](Instance::replan_with), what the shop has reported by then, and what is to be frozen.
#[derive(Clone, Debug)]
pub struct Replanning {
    pub(super) now: Time,
    pub(super) freeze: Time,
    pub(super) is_lenient: bool,
    /// For the call that takes bare placements, where the instance's durations alone say when running work ends.
    pub(super) is_by_index: bool,
    pub(super) reports: Vec<(OperationId, Progress)>,
}

impl Replanning {
    /// Replans at `now`, with no reports and nothing frozen.
    pub fn new(now: Time) -> Self {
        Self { now, freeze: 0, is_lenient: false, is_by_index: false, reports: Vec::new() }
    }

    /// [Freezes](crate::Planned::frozen) the work that was to start before `span` ticks after now.
    ///
    /// Left out are work on a machine that is down, work that lacks its material or its people, and all that waits for
    /// such work or for a new step. A machine is down if it has downtime now, or some that hits its work of that span.
    pub fn set_freeze(&mut self, span: Time) -> Result<()> {
        ensure!(cfg!(feature = "old-plans") || span == 0, Unsupported, "this build leaves out old plans");
        ensure!((0..=MAX_TIME).contains(&span), InvalidConfig, "the span to freeze, {span}, is not between 0 and 2^47");
        self.freeze = span;
        Ok(())
    }

    /// Says that the plan is a list kept by the shop, and not one that was checked. Its overlaps, and begun work on a
    /// machine outside its routing, then get a note and are not refused.
    pub fn set_lenient(&mut self, is_lenient: bool) {
        self.is_lenient = is_lenient;
    }

    /// Reports on an operation of the instance that is replanned. What a later report gives replaces what an earlier
    /// one gave, and a later status of not started replaces all of it.
    pub fn report(&mut self, operation: OperationId, progress: Progress) -> Result<()> {
        fallible::push(&mut self.reports, (operation, progress))
    }

    pub(super) fn is_from_the_shop(&self) -> bool {
        self.is_lenient || !self.reports.is_empty()
    }
}

/// The outcome of a [replanning](Instance::replan_with).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Replanned {
    /// The instance at now.
    pub instance: Instance,
    /// What was taken in another way than it was given, job by job.
    pub notes: Vec<Note>,
}

/// Something that replanning has mended or assumed, and that the planner should know. It displays as one line, which is
/// safe to print.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note(pub(super) Error);

impl Note {
    /// The operation that it is about, if it is about one.
    pub fn operation(&self) -> Option<OperationId> {
        self.0.operation()
    }

    /// The place and the matter, for a person to read.
    pub fn message(&self) -> &str {
        self.0.message()
    }
}

impl fmt::Display for Note {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.message())
    }
}
