//! Whether a search has anything left to gain.

use crate::engine::{read_engine, shopfront_engine};
use crate::output::{Buffer, Growing, Record};

/// # Lower bounds
///
/// Whether it is worth waiting for a better front.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_convergence {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// Whether the front is one point that meets the bounds, the limits and the deadlines: nothing is to gain.
    pub proven: i32,
    /// The evaluations by which the front had become what it is: at most 3% or a merge of the threads too many.
    pub improved_at: u64,
}

impl Growing for shopfront_convergence {
    const FIRST_SIZE: u32 = 16;
}

/// # Lower bounds
///
/// Reads for each objective a value that no schedule goes below. They rise as the search goes on. A build without the
/// feature "bounds" has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_engine_bounds(
    engine: Option<&shopfront_engine>,
    values: *mut i64,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let values = unsafe { Buffer::new(values, capacity, count) };
    read_engine(engine, |engine| values.fill(engine.bounds().iter().copied()))
}

/// Reads whether the front is proven, and when it last improved. With the parameter "stop-when-proven" set to "yes", a
/// proven front finishes the search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_engine_convergence(
    engine: Option<&shopfront_engine>,
    convergence: *mut shopfront_convergence,
) -> i32 {
    // SAFETY: the pointer rule.
    let convergence = unsafe { Record::new(convergence) };
    read_engine(engine, |engine| {
        let figures = engine.statistics();
        convergence.fill(shopfront_convergence {
            struct_size: 0,
            proven: figures.proven.into(),
            improved_at: figures.improved_at,
        })
    })
}
