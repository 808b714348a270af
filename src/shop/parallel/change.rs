//! A candidate, as its difference from the present schedule.

use alloc::vec::Vec;
use core::ops::Range;

use crate::memory::Memory;
use crate::model::{Problem, Time};
use crate::pareto::Point;

/// A job on one machine.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry {
    pub job: u32,
    pub choice: u32,
    pub duration: Time,
    /// When the job is ready, or its hold if that is later.
    pub ready: Time,
}

/// Puts `entries` in place of the jobs at the positions `replaced` of one machine.
pub(crate) struct Edit {
    pub machine: usize,
    pub replaced: Range<usize>,
    pub entries: Vec<Entry>,
    /// The machine's values with the edit, once it is scored.
    pub values: Point,
    /// By how many open ticks the machine then ends later.
    pub shift: Time,
}

impl Edit {
    #[inline]
    pub fn begin(&mut self, machine: usize, replaced: Range<usize>) {
        (self.machine, self.replaced) = (machine, replaced);
        self.entries.clear();
    }
}

/// An edit of one machine, or one each of two.
pub(crate) struct Change {
    edits: [Edit; 2],
    len: usize,
}

impl Change {
    pub fn new(problem: &Problem, memory: &mut Memory) -> Self {
        let mut edit = || Edit {
            machine: 0,
            replaced: 0..0,
            entries: memory.empty(problem.jobs.len()),
            values: Point::default(),
            shift: 0,
        };
        Self { edits: [edit(), edit()], len: 0 }
    }

    /// The one edit of a new change, to be written.
    #[inline]
    pub fn one(&mut self) -> &mut Edit {
        self.len = 1;
        &mut self.edits[0]
    }

    /// The two edits of a new change, to be written.
    #[inline]
    pub fn two(&mut self) -> &mut [Edit; 2] {
        self.len = 2;
        &mut self.edits
    }

    #[inline]
    pub fn edits(&self) -> &[Edit] {
        &self.edits[..self.len]
    }

    #[inline]
    pub fn edits_mut(&mut self) -> &mut [Edit] {
        &mut self.edits[..self.len]
    }
}
