//! A caller's schedule: checking it, scoring it, and planning on from it.

use alloc::vec::Vec;

use shopfront::{Instance, MachineId, OperationId, Placement};

use crate::boundary::{Outcome, attempt};
use crate::input::{Text, array, gather, required};
use crate::instance::shopfront_instance;
use crate::output::{answer, handle};
use crate::status::shopfront_error;

/// # Schedules
///
/// Where and when one operation runs. A schedule is an array with one placement for each operation; those that tie
/// in time on one machine are listed in the order they run. This struct never grows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_placement {
    /// The operation's index among those of all jobs.
    pub operation: u32,
    /// The operation's job. The library fills this in, and never reads it.
    pub job: u32,
    /// The operation's position in its job, from 0. The library fills this in, and never reads it.
    pub step: u32,
    /// The machine that does it.
    pub machine: u32,
    /// When work begins. A setup comes before this.
    pub start: i64,
    /// When work ends, pauses included.
    pub end: i64,
}

impl shopfront_placement {
    pub(crate) fn new(instance: &Instance, placement: &Placement) -> Self {
        let operation = instance.operation(placement.operation);
        let (job, step) = operation.map_or((0, 0), |operation| (operation.job().id().index(), operation.step()));
        Self {
            operation: placement.operation.index() as u32,
            job: job as u32,
            step: step as u32,
            machine: placement.machine.index() as u32,
            start: placement.start,
            end: placement.end,
        }
    }
}

/// # Safety
///
/// `schedule` and `count` follow the pointer rule.
pub(crate) unsafe fn placements(schedule: *const shopfront_placement, count: u32) -> Outcome<Vec<Placement>> {
    // SAFETY: the caller vouches for the array.
    let rows = unsafe { array(schedule, count, "schedule") }?;
    gather(rows.iter().map(|row| {
        let (operation, machine) = (OperationId::new(row.operation as usize), MachineId::new(row.machine as usize));
        Ok(Placement::new(operation, machine, row.start, row.end))
    }))
}

/// # Schedules
///
/// Checks a schedule against every rule. SHOPFRONT_INVALID_SCHEDULE comes with the first rule that it breaks.
/// Placements name no resources, so on an instance that needs some, every call that takes or gives a schedule is
/// SHOPFRONT_UNSUPPORTED; use a shopfront_plan. Do so too for a schedule that outlives its instance: placements go by
/// index, and indexes shift when an instance is built again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_check(
    instance: Option<&shopfront_instance>,
    schedule: *const shopfront_placement,
    count: u32,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let instance = &required(instance, "instance")?.0;
        // SAFETY: the pointer rule.
        let schedule = unsafe { placements(schedule, count) }?;
        instance.check(&schedule)?;
        Ok(())
    })
}

/// Checks a schedule, and gives its value on one objective, such as "tardiness" or "makespan@north".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_score(
    instance: Option<&shopfront_instance>,
    schedule: *const shopfront_placement,
    count: u32,
    objective: Text<'_>,
    value: Option<&mut i64>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let instance = &required(instance, "instance")?.0;
        // SAFETY: the pointer rule.
        let schedule = unsafe { placements(schedule, count) }?;
        let objective = objective.get("objective")?.parse()?;
        answer(value, "value", || Ok(instance.check(&schedule)?.value(&objective)?))
    })
}

/// Makes the instance at a later `now`, with all work fixed that `schedule` starts before then. Indexes stay the
/// same, and operations that the schedule lacks stay free. For a breakdown or new jobs, first change the instance
/// through shopfront_builder_from_instance(). Work that is hit by new downtime ends later, or is freed to be done
/// again if it may not pause.
///
/// WARNING: placements go by index. If the instance was built again with a job or a step dropped or put in, or with
/// other ticks, the wrong work is fixed and nothing can tell. Keep a shopfront_plan, and use
/// shopfront_instance_replan_from(), which matches by name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_replan(
    instance: Option<&shopfront_instance>,
    schedule: *const shopfront_placement,
    count: u32,
    now: i64,
    replanned: Option<&mut *mut shopfront_instance>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let instance = &required(instance, "instance")?.0;
        // SAFETY: the pointer rule.
        let schedule = unsafe { placements(schedule, count) }?;
        answer(replanned, "replanned", || handle(shopfront_instance(instance.replan(&schedule, now)?)))
    })
}
