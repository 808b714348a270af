//! The loads of a plan's ovens and baths.

use crate::boundary::attempt;
use crate::input::required;
use crate::output::Buffer;
use crate::plan::shopfront_plan;
use crate::status::shopfront_error;

/// # Loads
///
/// Operations that start and end together on a machine with a batch. This struct never grows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_load {
    /// The machine that it is in.
    pub machine: u32,
    /// The number of its operations.
    pub member_count: u32,
    /// When it begins.
    pub start: i64,
    /// When it ends.
    pub end: i64,
    /// The sum of its members' sizes.
    pub size: i64,
    /// The size that its machine holds.
    pub capacity: i64,
}

/// # Loads
///
/// Checks a plan, and reads its loads in the order of their starts. The command numbers them so, from 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_plan_loads(
    plan: Option<&shopfront_plan>,
    loads: *mut shopfront_load,
    capacity: u32,
    count: Option<&mut u32>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    // SAFETY: the pointer rule.
    let loads = unsafe { Buffer::new(loads, capacity, count) };
    attempt(error, || {
        let checked = required(plan, "plan")?.0.check()?;
        loads.fill(checked.loads().map(|load| shopfront_load {
            machine: load.machine().index() as u32,
            member_count: load.members().len() as u32,
            start: load.start(),
            end: load.end(),
            size: load.size(),
            capacity: load.capacity(),
        }))
    })
}

/// Checks a plan, and reads the operations of all its loads, one load after the other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_plan_load_members(
    plan: Option<&shopfront_plan>,
    operations: *mut u32,
    capacity: u32,
    count: Option<&mut u32>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    // SAFETY: the pointer rule.
    let operations = unsafe { Buffer::new(operations, capacity, count) };
    attempt(error, || {
        let checked = required(plan, "plan")?.0.check()?;
        operations.fill(checked.loads().flat_map(|load| load.members()).map(|member| member.index() as u32))
    })
}
