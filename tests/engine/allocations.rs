//! An allocator that counts what the present thread asks of it, and can refuse it.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    /// Allocations, reallocations and frees.
    pub calls: u64,
    pub allocations: u64,
    /// Bytes taken less bytes given back, and the most that this has been.
    pub held: i64,
    pub peak: i64,
}

thread_local! {
    static TALLY: Cell<Tally> = const { Cell::new(Tally { calls: 0, allocations: 0, held: 0, peak: 0 }) };
    /// The number of the allocation that fails.
    static REFUSED: Cell<u64> = const { Cell::new(u64::MAX) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn record(bytes: i64) {
    let Tally { calls, allocations, held, peak } = TALLY.get();
    let (allocations, held) = (allocations + u64::from(bytes > 0), held + bytes);
    TALLY.set(Tally { calls: calls + 1, allocations, held, peak: peak.max(held) });
}

// SAFETY: every block comes from the system allocator and goes back to it with the same layout.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if TALLY.get().allocations == REFUSED.get() {
            REFUSED.set(u64::MAX);
            return std::ptr::null_mut();
        }
        record(layout.size() as i64);
        // SAFETY: the caller upholds the contract of `alloc`.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        record(-(layout.size() as i64));
        // SAFETY: `block` came from `alloc` above.
        unsafe { System.dealloc(block, layout) }
    }
}

pub fn counted<T>(work: impl FnOnce() -> T) -> (T, Tally) {
    TALLY.set(Tally::default());
    (work(), TALLY.get())
}

/// Runs `work` with its allocation at `index` failing.
pub fn refusing<T>(index: u64, work: impl FnOnce() -> T) -> T {
    REFUSED.set(index);
    let (outcome, _) = counted(work);
    REFUSED.set(u64::MAX);
    outcome
}
