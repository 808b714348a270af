//! One machine's changeover times.

use alloc::vec::Vec;

use super::Time;
use super::plant::{Label, Plant, SetupFact};
use crate::sort::Sort;
use crate::{Result, fallible};

/// A setup family's number. [`NO_FAMILY`] needs no setup and leaves none behind.
pub(crate) type Family = u32;
pub(crate) const NO_FAMILY: Family = 0;

/// Numbers the families in the order in which the routes use them. Labels follow the order of the builder's
/// calls, and a search that ordered by them would differ between two tellings of one plant.
pub(super) struct FamilyNumbers(Vec<Family>);

impl FamilyNumbers {
    pub fn new(plant: &Plant) -> Result<Self> {
        let mut numbers = fallible::filled(plant.families.len(), NO_FAMILY)?;
        let used = plant.routes.iter().filter_map(|&operation| plant.family(operation)).map(Label::index);
        let mut next = NO_FAMILY;
        for label in used.chain(0..numbers.len() as u32) {
            if numbers[label as usize] == NO_FAMILY {
                next += 1;
                numbers[label as usize] = next;
            }
        }
        Ok(Self(numbers))
    }

    pub fn of(&self, label: Option<Label>) -> Family {
        label.map_or(NO_FAMILY, |label| self.0[label.index() as usize])
    }
}

#[derive(Debug)]
pub(crate) enum Setups {
    None,
    /// A square table over all the plant's families.
    Dense {
        width: usize,
        durations: Vec<Time>,
    },
    /// Sorted entries, for when the table would be mostly empty.
    Sparse(Vec<((Family, Family), Time)>),
}

impl Setups {
    pub(super) fn new(facts: &[SetupFact], families: &FamilyNumbers) -> Result<Self> {
        let entries = facts.iter().filter(|setup| setup.duration > 0);
        let entries =
            entries.map(|setup| ((families.of(Some(setup.from)), families.of(Some(setup.to))), setup.duration));
        let (count, width) = (entries.clone().count(), families.0.len() + 1);
        if count == 0 {
            return Ok(Self::None);
        }
        if width.saturating_mul(width) > count.saturating_mul(16).max(1024) {
            let mut entries = fallible::collect(entries)?;
            entries.sort_once_on(|&item| item);
            return Ok(Self::Sparse(entries));
        }
        let mut durations = fallible::filled(width * width, 0)?;
        for ((from, to), duration) in entries {
            durations[from as usize * width + to as usize] = duration;
        }
        Ok(Self::Dense { width, durations })
    }

    pub fn is_none(&self) -> bool {
        matches!(self, Self::None)
    }

    #[inline]
    pub fn between(&self, from: Family, to: Family) -> Time {
        match self {
            Self::None => 0,
            Self::Dense { width, durations } => durations[from as usize * width + to as usize],
            Self::Sparse(entries) => {
                entries.binary_search_by_key(&(from, to), |entry| entry.0).map_or(0, |index| entries[index].1)
            }
        }
    }

    /// The sum and the number of the changeovers that take time.
    pub fn total(&self) -> (f64, usize) {
        let add = |(sum, count), &duration: &Time| (sum + duration as f64, count + usize::from(duration > 0));
        match self {
            Self::None => (0.0, 0),
            Self::Dense { durations, .. } => durations.iter().fold((0.0, 0), add),
            Self::Sparse(entries) => entries.iter().map(|entry| &entry.1).fold((0.0, 0), add),
        }
    }

    /// The longest changeover of all.
    pub fn longest(&self) -> Time {
        match self {
            Self::None => None,
            Self::Dense { durations, .. } => durations.iter().copied().max(),
            Self::Sparse(entries) => entries.iter().map(|entry| entry.1).max(),
        }
        .unwrap_or(0)
    }
}
