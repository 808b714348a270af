//! The parts into which a job's time is split.

use alloc::vec::Vec;

use crate::model::{JobId, MachineId, OperationId, ResourceId, Time, keyword};
use crate::{Result, fallible};

keyword! {
    /// What a job was doing, or waiting for.
    pub enum Cause: "cause", InvalidConfig {
        /// It was worked on.
        Work = "work",
        /// It was there while its machine was set up for it.
        Setup = "setup",
        /// The lag after the step before was running.
        Lag = "lag",
        /// The machine, or a resource that the work needs, was off shift or away.
        Closed = "closed",
        /// The machine was down during its shifts.
        Down = "down",
        /// The machine had other work ahead of it, or was not ready.
        Machine = "machine",
        /// Other work held a resource that it needed, or that the work ahead of it did.
        Resource = "resource",
        /// A job that it comes after was not there.
        Part = "part",
        /// The operation's own release had not come.
        Material = "material",
        /// Another job of its load was not there.
        Load = "load",
        /// It may not pause, and the open time that was left was too short.
        Stretch = "stretch",
        /// Nothing was in its way: it is frozen, held for a later step or its due date, or was put there by hand.
        Held = "held",
        /// It waited in open hours before the instance's `now`, when the plant's work is not all known.
        Past = "past",
    }
}

/// A machine or a resource.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Asset {
    /// A machine.
    Machine(MachineId),
    /// An operator, a crew, a tool or the like.
    Resource(ResourceId),
}

/// The ticks that one step of a job spent on one cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Share {
    /// What the job was doing, or waiting for.
    pub cause: Cause,
    /// How long; at least 1.
    pub ticks: Time,
    /// The step that ran, or was next.
    pub operation: OperationId,
    /// The resource that was taken or closed, and otherwise the step's machine.
    pub asset: Asset,
    /// The job that was waited for, with [`Cause::Part`] and [`Cause::Load`].
    pub other: Option<JobId>,
    /// None of the ticks is earlier.
    pub start: Time,
    /// All of the ticks are over by then. Those of other shares may lie among them.
    pub end: Time,
}

/// Gathers the shares of one step.
pub(super) struct Shares {
    pub operation: OperationId,
    pub list: Vec<Share>,
}

impl Shares {
    pub fn restart(&mut self, operation: OperationId) {
        self.operation = operation;
        self.list.clear();
    }

    /// Counts `ticks` that lie within `span`.
    pub fn add(&mut self, cause: Cause, asset: Asset, span: (Time, Time), ticks: Time) -> Result<()> {
        let (start, end) = span;
        match self.list.iter_mut().find(|share| share.cause == cause && share.asset == asset) {
            _ if ticks <= 0 => {}
            Some(share) => {
                share.ticks += ticks;
                share.start = share.start.min(start);
                share.end = share.end.max(end);
            }
            None => {
                let share = Share { cause, ticks, operation: self.operation, asset, other: None, start, end };
                fallible::push(&mut self.list, share)?;
            }
        }
        Ok(())
    }
}
