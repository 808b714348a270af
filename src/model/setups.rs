//! One machine's changeover times.

use alloc::vec::Vec;

use super::Time;
use super::plant::{Label, SetupFact};
use crate::{Result, fallible};

/// A setup family's number. [`NO_FAMILY`] needs no setup and leaves none behind.
pub(crate) type Family = u32;
pub(crate) const NO_FAMILY: Family = 0;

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
    pub fn new(facts: &[SetupFact], families: usize) -> Result<Self> {
        let entries = facts.iter().filter(|setup| setup.duration > 0);
        let entries =
            entries.map(|setup| ((Label::number(Some(setup.from)), Label::number(Some(setup.to))), setup.duration));
        let (count, width) = (entries.clone().count(), families + 1);
        if count == 0 {
            return Ok(Self::None);
        }
        if width.saturating_mul(width) > count.saturating_mul(16).max(1024) {
            return fallible::collect(entries).map(Self::Sparse);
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
