//! The one quality measure that a host needs to watch a search converge.

use shopfront::{MAX_OBJECTIVES, indicators};

use crate::boundary::{Fault, attempt};
use crate::input::array;
use crate::output::answer;
use crate::status::{SHOPFRONT_BAD_ARGUMENT, shopfront_error};

/// # Hypervolume
///
/// Finds the exact volume that points dominate below a `reference` point of `objective_count` values. `values` holds
/// `value_count` values, laid out as shopfront_engine_front() gives them. Points may repeat or be dominated; one that
/// is not below the reference on every objective adds nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_hypervolume(
    values: *const i64,
    value_count: u32,
    reference: *const i64,
    objective_count: u32,
    volume: Option<&mut f64>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        // SAFETY: the pointer rule.
        let (values, reference) =
            unsafe { (array(values, value_count, "values")?, array(reference, objective_count, "reference")?) };
        if !(1..=MAX_OBJECTIVES).contains(&reference.len()) {
            return Err(Fault::new(SHOPFRONT_BAD_ARGUMENT, "objective_count is not from 1 to 4"));
        }
        if !values.len().is_multiple_of(reference.len()) {
            return Err(Fault::new(SHOPFRONT_BAD_ARGUMENT, "value_count is not a multiple of objective_count"));
        }
        answer(volume, "volume", || Ok(indicators::hypervolume(values.chunks_exact(reference.len()), reference)?))
    })
}
