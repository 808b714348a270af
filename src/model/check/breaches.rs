//! What makes up a schedule's overrun.

use core::fmt;

use super::CheckedSchedule;
use crate::model::{OperationId, Time};

/// Which limit a [`Breach`] is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BreachKind {
    /// The operation ends after its deadline or its job's.
    Deadline,
    /// It starts later than the longest wait of the step before allows.
    Wait,
    /// It follows a family that is forbidden ahead of its own.
    Changeover,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct BreachFacts {
    pub operation: OperationId,
    pub kind: BreachKind,
    pub amount: Time,
    /// For a changeover, the index of the family that the machine had.
    pub follows: Option<u32>,
}

/// A limit that a valid schedule does not keep. It displays as a sentence, with names as they were given.
#[derive(Clone, Copy)]
pub struct Breach<'a> {
    schedule: &'a CheckedSchedule,
    facts: BreachFacts,
}

impl CheckedSchedule {
    /// Each missed deadline, each wait that is too long and each forbidden changeover, job by job.
    pub fn breaches(&self) -> impl ExactSizeIterator<Item = Breach<'_>> + Clone {
        self.breaches.iter().map(|&facts| Breach { schedule: self, facts })
    }
}

impl Breach<'_> {
    /// The operation that ends late, that starts late, or that is changed over to.
    pub fn operation(self) -> OperationId {
        self.facts.operation
    }

    /// Which limit it is of.
    pub fn kind(self) -> BreachKind {
        self.facts.kind
    }

    /// What it adds to the overrun: the ticks beyond the limit, or 1 for a changeover.
    pub fn amount(self) -> Time {
        self.facts.amount
    }
}

impl fmt::Display for Breach<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let BreachFacts { operation, kind, amount, follows } = self.facts;
        let plant = self.schedule.instance.plant();
        let scale = plant.time_scale();
        let at = self.schedule.placements[operation.index()];
        write!(formatter, "{}: ", plant.operation_place(operation))?;
        match kind {
            BreachKind::Deadline => {
                write!(
                    formatter,
                    "it ends {} after its deadline of {}",
                    scale.duration(amount),
                    scale.moment(at.end - amount)
                )
            }
            BreachKind::Wait => {
                let allowed = plant.step_before(operation).and_then(|before| plant.max_wait(before)).unwrap_or(0);
                let waited = scale.duration(allowed + amount);
                write!(formatter, "it waits {waited} after the step before, which allows {}", scale.duration(allowed))
            }
            BreachKind::Changeover => {
                let from = follows.map_or("", |family| plant.families.get(family));
                let to = plant.family(operation).map_or("", |family| plant.families.get(family.index()));
                write!(formatter, "{to} follows {from} on {}, which is forbidden", plant.machine_place(at.machine))
            }
        }
    }
}

impl fmt::Debug for Breach<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.facts.fmt(formatter)
    }
}
