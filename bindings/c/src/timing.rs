//! Timing a plan by the rules: from given starts, from given orders, and as late as it can be.

use shopfront::{MachineId, Objective, OperationId, Plan};

use crate::boundary::{Fault, attempt, read};
use crate::config::shopfront_config;
use crate::engine::{Changing, with_engine};
use crate::input::{array, gather, required};
use crate::instance::shopfront_instance;
use crate::output::{Buffer, answer, handle};
use crate::plan::shopfront_plan;
use crate::resource::resource_ids;
use crate::status::{SHOPFRONT_INVALID_SCHEDULE, shopfront_error};

fn limits_of(config: Option<&shopfront_config>) -> &[(Objective, i64)] {
    config.map_or(&[], |config| config.0.limits())
}

/// # Timing a plan
///
/// Makes the plan in which `machines[i]` does `operations[i]`, each machine in the list's order and all as early as
/// the rules allow. Every free operation is listed once; fixed and frozen work may be left out. Resources and loads are
/// chosen as they fit best. Orders that wait for each other in a circle are refused, and the circle is named.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_plan_from_queues(
    instance: Option<&shopfront_instance>,
    machines: *const u32,
    operations: *const u32,
    count: u32,
    plan: Option<&mut *mut shopfront_plan>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let instance = &required(instance, "instance")?.0;
        // SAFETY: the pointer rule.
        let machines = unsafe { array(machines, count, "machines") }?;
        // SAFETY: the pointer rule.
        let operations = unsafe { array(operations, count, "operations") }?;
        let mut rows = gather(machines.iter().enumerate().map(|(row, &machine)| Ok((machine, row))))?;
        rows.sort_unstable();
        let queued = gather(rows.iter().map(|&(_, row)| Ok(OperationId::new(operations[row] as usize))))?;
        let mut runs = rows.chunk_by(|left, right| left.0 == right.0);
        let mut rest = queued.as_slice();
        let queues = gather((0..runs.clone().count()).map(|_| {
            let run = runs.next().ok_or(Fault::INTERNAL)?;
            Ok((MachineId::new(run[0].0 as usize), rest.split_off(..run.len()).ok_or(Fault::INTERNAL)?))
        }))?;
        answer(plan, "plan", || handle(shopfront_plan(Plan::from_queues(instance, &queues)?)))
    })
}

/// Like shopfront_plan_place(), for work that ends as soon as the calendars have given it its duration.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_plan_place_from(
    plan: Option<&mut shopfront_plan>,
    operation: u32,
    machine: u32,
    start: i64,
    resources: *const u32,
    count: u32,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        // SAFETY: the pointer rule.
        let resources = unsafe { resource_ids(resources, count, "resources") }?;
        let plan = &mut required(plan, "plan")?.0;
        Ok(plan.place_from(
            OperationId::new(operation as usize),
            MachineId::new(machine as usize),
            start,
            &resources,
        )?)
    })
}

/// Makes the operations of each load end together. Call it after the last shopfront_plan_place_from().
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_plan_join_loads(
    plan: Option<&mut shopfront_plan>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || Ok(required(plan, "plan")?.0.join_loads()?))
}

/// Starts the free work of a valid plan that is not frozen as late as it can. Machines, resources and the orders on
/// them stay. No job ends after the later of its present end and its due date less `spare` ticks, and one without a due
/// date keeps its end. No breach grows, nor the excess over any limit of `config`, which may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_plan_start_late(
    plan: Option<&mut shopfront_plan>,
    spare: i64,
    config: Option<&shopfront_config>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || Ok(required(plan, "plan")?.0.start_late(spare, limits_of(config))?))
}

/// Reads the start that shopfront_plan_start_late() would give each operation, by its index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_plan_latest_starts(
    plan: Option<&shopfront_plan>,
    spare: i64,
    config: Option<&shopfront_config>,
    starts: *mut i64,
    capacity: u32,
    count: Option<&mut u32>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    // SAFETY: the pointer rule.
    let starts = unsafe { Buffer::new(starts, capacity, count) };
    attempt(error, || starts.fill(required(plan, "plan")?.0.latest_starts(spare, limits_of(config))?.iter().copied()))
}

/// Finds the mean of the ticks from a job's first start to its completion. If the plan lacks either for some job, the
/// status is SHOPFRONT_INVALID_SCHEDULE.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_plan_mean_time_in_shop(plan: Option<&shopfront_plan>, ticks: Option<&mut f64>) -> i32 {
    let lacking = Fault::new(SHOPFRONT_INVALID_SCHEDULE, "the plan lacks a job's first or last operation");
    read(|| answer(ticks, "ticks", || required(plan, "plan")?.0.mean_time_in_shop().ok_or(lacking)))
}

/// Starts every plan of the front late, within the engine's limits, and filters and sorts the front again. Until the
/// next step, all calls that read the front give these plans and their values. Those that read a schedule then work it
/// out anew, and so allocate.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_engine_start_late(
    engine: Option<&Changing>,
    spare: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || with_engine(engine, |engine| Ok(engine.start_late(spare)?)))
}
