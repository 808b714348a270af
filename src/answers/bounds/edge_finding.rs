//! Narrows the windows of work that one machine does one piece at a time.
//!
//! A piece that cannot be done before some others, or among them, comes after them all. The quadratic edge finder is
//! that of Nuijten (1994); pairs whose order is plain to see add what it misses (Vilím 2004). Both stay true if a
//! piece holds the machine for longer than its work.

use alloc::vec::Vec;

use super::windows::OPEN;
use crate::memory::Memory;
use crate::model::Time;
use crate::sort::Sort;

/// The most pieces on a machine. With more the load alone decides, and a pass would take too long for one slice.
pub(super) const MOST_ITEMS: usize = 128;
/// Before any time.
const NEVER: Time = -2 * OPEN;

#[derive(Clone, Copy, Debug)]
pub(super) struct Item {
    pub release: Time,
    pub due: Time,
    pub work: Time,
    pub step: u32,
}

pub(super) struct EdgeFinder {
    pub items: Vec<Item>,
    /// By item: its new release, and when the set in hand can be done with its items from this one on.
    releases: Vec<Time>,
    ends: Vec<Time>,
}

impl EdgeFinder {
    pub fn new(steps: usize, memory: &mut Memory) -> Self {
        let count = steps.min(MOST_ITEMS);
        Self { items: memory.empty(count), releases: memory.filled(count, 0), ends: memory.filled(count, 0) }
    }

    /// Raises releases and lowers due times. Returns whether the items may fit.
    pub fn narrow(&mut self) -> bool {
        (0..2).all(|_| {
            let fits = self.raise_releases();
            self.items.iter_mut().for_each(|item| (item.release, item.due) = (-item.due, -item.release));
            fits
        })
    }

    fn raise_releases(&mut self) -> bool {
        self.items.sort_on(|item| (item.release, item.step));
        let items = &mut self.items[..];
        let releases = &mut self.releases[..items.len()];
        let ends = &mut self.ends[..items.len()];
        for (release, item) in releases.iter_mut().zip(&*items) {
            let earliest_end = item.release + item.work;
            let ahead = items.iter().filter(|other| other.due - other.work < earliest_end && other.step != item.step);
            *release = ahead.fold(NEVER, |end, other| end.max(other.release) + other.work).max(item.release);
        }
        for due in items.iter().map(|item| item.due).filter(|&due| due < OPEN / 2) {
            // The set is of the items that are due by then.
            let mut work = 0;
            let mut end = NEVER;
            for (item, own_end) in items.iter().zip(ends.iter_mut()).rev() {
                if item.due <= due {
                    work += item.work;
                    end = end.max(item.release + work);
                }
                *own_end = end;
            }
            if end > due {
                return false;
            }
            let mut earlier_end = NEVER;
            for ((item, release), &own_end) in items.iter().zip(releases.iter_mut()).zip(&*ends) {
                if item.due <= due {
                    earlier_end = earlier_end.max(item.release + work);
                    work -= item.work;
                } else if earlier_end + item.work > due {
                    *release = end.max(*release);
                } else if item.release + work + item.work > due {
                    *release = own_end.max(*release);
                }
            }
        }
        items.iter_mut().zip(&*releases).all(|(item, &release)| {
            item.release = release;
            release + item.work <= item.due
        })
    }
}
