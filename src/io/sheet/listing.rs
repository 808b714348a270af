//! What a job list says of its operations beyond the instance.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::{OperationId, Result, Time, fallible};

/// Where each operation of a [`JobList`](super::JobList) stands in it, what the planner's own columns hold there, and
/// how far the work is reported to have come.
#[derive(Clone, Debug, Default)]
pub struct Listing {
    pub(super) tables: Vec<String>,
    pub(super) headers: Vec<String>,
    entries: Vec<Entry>,
    /// All cells, one after another, and where each ends.
    text: String,
    ends: Vec<usize>,
}

#[derive(Clone, Debug)]
struct Entry {
    table: usize,
    row: u32,
    reported: Option<Reported>,
}

/// What a list reports of an operation, in the ticks of its instance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reported {
    /// Whether it is finished.
    pub is_done: bool,
    /// Whether it has begun and is not finished.
    pub is_running: bool,
    /// Its actual start.
    pub start: Option<Time>,
    /// Its actual end.
    pub end: Option<Time>,
    /// The work that is left of it, if it is running.
    pub remaining: Option<Time>,
}

impl Listing {
    /// Adds the next operation, with a cell for each header.
    pub(super) fn push<'a>(
        &mut self,
        (table, row): (usize, u32),
        reported: Option<Reported>,
        cells: impl Iterator<Item = &'a str>,
    ) -> Result<()> {
        for cell in cells {
            self.text.try_reserve(cell.len())?;
            self.text.push_str(cell);
            fallible::push(&mut self.ends, self.text.len())?;
        }
        fallible::push(&mut self.entries, Entry { table, row, reported })
    }

    /// The operation's file, sheet and row, as messages name them.
    pub fn place(&self, operation: OperationId) -> Option<String> {
        self.entries.get(operation.index()).map(|entry| format!("{}, row {}", self.tables[entry.table], entry.row))
    }

    /// The headers of the planner's own columns: the product, the quantity, and those that were not read.
    pub fn headers(&self) -> &[String] {
        &self.headers
    }

    /// The operation's cell under each of the [`headers`](Self::headers).
    pub fn cells(&self, operation: OperationId) -> impl ExactSizeIterator<Item = &str> + Clone {
        let first = operation.index() * self.headers.len();
        (first..first + self.headers.len()).map(|index| {
            let start = index.checked_sub(1).and_then(|previous| self.ends.get(previous)).map_or(0, |&end| end);
            self.ends.get(index).map_or("", |&end| &self.text[start..end])
        })
    }

    /// What the list reports of the operation, if it was read with
    /// [`keep_progress`](super::Options::keep_progress) and has a status for it.
    pub fn reported(&self, operation: OperationId) -> Option<Reported> {
        self.entries.get(operation.index())?.reported
    }
}
