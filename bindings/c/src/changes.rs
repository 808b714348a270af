//! How a plan differs from the one that was handed out.

use alloc::boxed::Box;
use alloc::vec::Vec;

use shopfront::{Instance, JobId, Move};

use crate::boundary::{attempt, free, read};
use crate::input::{gather, required};
use crate::output::{Buffer, answer, handle};
use crate::plan::shopfront_plan;
use crate::status::shopfront_error;

/// # What has changed
///
/// What a planner has to tell the shop and the customers about a new plan, in the indexes of its instance.
pub struct shopfront_changes {
    moves: Vec<shopfront_move>,
    now_late: Vec<JobId>,
    now_on_time: Vec<JobId>,
}

/// # What has changed
///
/// An operation that was lifted out of its old queue and put elsewhere. This struct never grows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_move {
    /// The operation.
    pub operation: u32,
    /// Whether the instance still has the machine that was to do it.
    pub has_old_machine: i32,
    /// That machine.
    pub old_machine: u32,
    /// The machine that does it now.
    pub machine: u32,
    /// When it was to start.
    pub old_start: i64,
    /// When it starts now.
    pub start: i64,
    /// When it ends now.
    pub end: i64,
}

impl shopfront_move {
    fn new(instance: &Instance, moved: &Move) -> Self {
        let old_machine = instance.machine(moved.from.machine).map(|machine| machine.id().index() as u32);
        Self {
            operation: moved.operation.index() as u32,
            has_old_machine: old_machine.is_some().into(),
            old_machine: old_machine.unwrap_or(0),
            machine: moved.to.machine.index() as u32,
            old_start: moved.from.start,
            start: moved.to.start,
            end: moved.to.end,
        }
    }
}

/// # What has changed
///
/// Checks a plan, and compares it with an `old` one, which may be for an earlier instance. If that is NULL, it is
/// compared with what its own instance has as planned, and a job whose last step has begun counts as unchanged.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_plan_changes(
    plan: Option<&shopfront_plan>,
    old: Option<&shopfront_plan>,
    changes: Option<&mut *mut shopfront_changes>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let plan = &required(plan, "plan")?.0;
        let checked = plan.check()?;
        let found = old.map_or_else(|| checked.changes(), |old| checked.changes_from(&old.0))?;
        let moves = gather(found.moves.iter().map(|moved| Ok(shopfront_move::new(plan.instance(), moved))))?;
        answer(changes, "changes", || {
            handle(shopfront_changes { moves, now_late: found.now_late, now_on_time: found.now_on_time })
        })
    })
}

/// Frees the changes.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_changes_free(changes: Option<Box<shopfront_changes>>) {
    free(changes);
}

/// Reads the fewest moves that turn the old queues into the new ones, by their new starts. There are as many as the
/// objective "moves" counts, so work that only waits longer is not among them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_changes_moves(
    changes: Option<&shopfront_changes>,
    moves: *mut shopfront_move,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let moves = unsafe { Buffer::new(moves, capacity, count) };
    read(|| moves.fill(required(changes, "changes")?.moves.iter().copied()))
}

/// Reads the jobs that were on time and are late.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_changes_now_late(
    changes: Option<&shopfront_changes>,
    jobs: *mut u32,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let jobs = unsafe { Buffer::new(jobs, capacity, count) };
    read(|| jobs.fill(required(changes, "changes")?.now_late.iter().map(|job| job.index() as u32)))
}

/// Reads the jobs that were late and are on time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_changes_now_on_time(
    changes: Option<&shopfront_changes>,
    jobs: *mut u32,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let jobs = unsafe { Buffer::new(jobs, capacity, count) };
    read(|| jobs.fill(required(changes, "changes")?.now_on_time.iter().map(|job| job.index() as u32)))
}
