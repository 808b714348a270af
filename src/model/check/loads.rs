//! Loads: which operations share one, and what they must have in common.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::rules::Findings;
use super::{CheckedSchedule, Checker, Named};
use crate::error::error;
use crate::model::{Instance, MachineId, Operation, OperationId, Placement, Time};
use crate::sort::Sort;
use crate::{Result, fallible};

/// The loads of a schedule, by their starts. It takes no memory where no machine works in loads.
#[derive(Clone, Debug, Default)]
pub(in crate::model) struct Loads {
    /// Each load's place in `members`, and the longest duration among them.
    loads: Vec<(Range<usize>, Time)>,
    members: Vec<OperationId>,
    /// By operation, an index into `loads`.
    indexes: Vec<Option<u32>>,
}

impl Loads {
    /// Groups the work that starts together. The members of a load keep the order of `schedule`.
    pub fn new(instance: &Instance, schedule: impl Iterator<Item = Placement>) -> Result<Self> {
        let mut found = Self::default();
        if instance.machines().all(|machine| machine.batch().is_none()) {
            return Ok(found);
        }
        let mut rows = fallible::collect(schedule.enumerate().filter_map(|(position, at)| {
            instance.machine(at.machine)?.batch()?;
            let operation = instance.operation(at.operation)?;
            let &(_, duration) = operation.durations().iter().find(|entry| entry.0 == at.machine && entry.1 > 0)?;
            Some(((at.start, at.machine, operation.fixed().is_none()), position, at.operation, duration))
        }))?;
        rows.sort_all();
        found.members = fallible::collect(rows.iter().map(|row| row.2))?;
        found.indexes = fallible::filled(instance.operations().len(), None)?;
        let mut first = 0;
        for load in rows.chunk_by(|left, right| left.0 == right.0) {
            load.iter().for_each(|row| found.indexes[row.2.index()] = Some(found.loads.len() as u32));
            let length = load.iter().map(|row| row.3).fold(0, Time::max);
            fallible::push(&mut found.loads, (first..first + load.len(), length))?;
            first += load.len();
        }
        Ok(found)
    }

    fn index(&self, operation: OperationId) -> Option<usize> {
        self.indexes.get(operation.index())?.map(|index| index as usize)
    }

    fn members_at(&self, index: usize) -> &[OperationId] {
        &self.members[self.loads[index].0.clone()]
    }

    /// The members of each load.
    pub fn all(&self) -> impl Iterator<Item = &[OperationId]> {
        (0..self.loads.len()).map(|index| self.members_at(index))
    }

    /// The members of an operation's load.
    pub fn members(&self, operation: OperationId) -> Option<&[OperationId]> {
        self.index(operation).map(|index| self.members_at(index))
    }

    /// How long an operation's load is worked.
    pub fn length(&self, operation: OperationId) -> Option<Time> {
        self.index(operation).map(|index| self.loads[index].1)
    }

    /// Whether an operation is in a load and not its first member, on which the setup and the cost fall.
    pub fn follows_in_load(&self, operation: OperationId) -> bool {
        self.members(operation).is_some_and(|members| members[0] != operation)
    }
}

impl<'a> Checker<'a> {
    /// A free load has one family, and fits its machine. That it ends as one follows from its members' lengths.
    pub(super) fn check_loads(&self, found: &mut Findings<'a, '_>) -> Result<()> {
        for members in found.loads.all() {
            let members = members.iter().filter_map(|&member| self.instance.operation(member));
            let Some(first) = members.clone().next().filter(|first| first.fixed().is_none()) else { continue };
            let Some(machine) = found.placement(first).and_then(|at| self.instance.machine(at.machine)) else {
                continue;
            };
            let name = machine.name();
            for other in members.clone().filter(|other| other.family() != first.family()) {
                let fault = error!(
                    InvalidSchedule,
                    "it shares a load on machine {name} with {}, but its family is {} and not {}",
                    Named(first),
                    other.family().unwrap_or("none"),
                    first.family().unwrap_or("none")
                );
                found.faults.note(other, Err(fault))?;
            }
            let size = members.map(Operation::size).fold(0, i64::saturating_add);
            if let Some(batch) = machine.batch().filter(|&batch| size > batch) {
                let fault = error!(InvalidSchedule, "its load has a size of {size}, but machine {name} holds {batch}");
                found.faults.note(first, Err(fault))?;
            }
        }
        Ok(())
    }
}

/// Operations that start and end together on a machine with a [`batch`](crate::Machine::batch).
#[derive(Clone, Copy)]
pub struct Load<'a> {
    schedule: &'a CheckedSchedule,
    index: usize,
}

impl CheckedSchedule {
    /// All loads, fixed ones too, in the order of their starts.
    pub fn loads(&self) -> impl ExactSizeIterator<Item = Load<'_>> + Clone {
        (0..self.loads.loads.len()).map(|index| Load { schedule: self, index })
    }

    /// The load that an operation is in.
    pub fn load(&self, operation: OperationId) -> Option<Load<'_>> {
        self.loads.index(operation).map(|index| Load { schedule: self, index })
    }
}

impl<'a> Load<'a> {
    /// Its place among the [`loads`](CheckedSchedule::loads) of all machines, counted from 1.
    pub fn number(self) -> usize {
        self.index + 1
    }

    /// Its operations. The setup and the cost fall on the first.
    pub fn members(self) -> &'a [OperationId] {
        self.schedule.loads.members_at(self.index)
    }

    fn placement(self, member: OperationId) -> Placement {
        self.schedule.placements[member.index()]
    }

    /// The machine that it is in.
    pub fn machine(self) -> MachineId {
        self.placement(self.members()[0]).machine
    }

    /// When it begins.
    pub fn start(self) -> Time {
        self.placement(self.members()[0]).start
    }

    /// When it ends. The members of a fixed load may be told different ends, and then this is the last.
    pub fn end(self) -> Time {
        self.members().iter().map(|&member| self.placement(member).end).fold(self.start(), Time::max)
    }

    /// The sum of its members' sizes.
    pub fn size(self) -> i64 {
        let members = self.members().iter().filter_map(|&member| self.schedule.instance.operation(member));
        members.map(Operation::size).fold(0, i64::saturating_add)
    }

    /// The size that its machine holds.
    pub fn capacity(self) -> i64 {
        self.schedule.instance.plant().batch(self.machine()).unwrap_or(0)
    }
}

impl fmt::Debug for Load<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Load").field(&self.number()).field(&self.members()).finish()
    }
}
