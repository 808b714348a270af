//! One whole schedule: filling it, reading it, checking it, and planning on from it.

use alloc::boxed::Box;

use shopfront::{JobId, MachineId, OperationId, Placement, Plan};

use crate::boundary::{Fault, Outcome, attempt, free, read};
use crate::engine::{no_schedule, shopfront_engine, with_engine};
use crate::input::{Text, required};
use crate::instance::shopfront_instance;
use crate::output::{Buffer, Growing, Record, answer, handle};
use crate::resource::{indexes_of, resource_ids};
use crate::schedule::shopfront_placement;
use crate::status::{SHOPFRONT_BAD_ARGUMENT, shopfront_error};

/// # Plans
///
/// One whole schedule of one instance: each operation's machine, times, setup and resources. It may lack operations
/// and break rules until it is checked.
pub struct shopfront_plan(pub(crate) Plan);

/// # Plans
///
/// Where a plan has an operation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_planned_operation {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// Whether the plan has it. If not, all else is 0.
    pub is_placed: i32,
    /// The machine that does it.
    pub machine: u32,
    /// The number of resources that it holds.
    pub resource_count: u32,
    /// Whether the plan gives a setup before it.
    pub has_setup: i32,
    /// The number of resources that the setup holds.
    pub setup_resource_count: u32,
    /// When work begins.
    pub start: i64,
    /// When work ends, pauses included.
    pub end: i64,
    /// When the setup begins.
    pub setup_start: i64,
    /// When the setup ends, pauses included.
    pub setup_end: i64,
}

impl Growing for shopfront_planned_operation {
    const FIRST_SIZE: u32 = 56;
}

/// How a job fares in a plan.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_planned_job {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// Whether the plan has its last operation.
    pub is_complete: i32,
    /// When that ends.
    pub completion: i64,
    /// Its completion less its due date: negative if it is early, and 0 if it lacks either.
    pub lateness: i64,
    /// What its free operations add to the overrun, by missed deadlines, long waits and forbidden changeovers.
    pub overrun: i64,
}

impl Growing for shopfront_planned_job {
    const FIRST_SIZE: u32 = 32;
}

/// A new handle with a copy of a plan.
pub(crate) fn copy_of(plan: &Plan) -> Outcome<*mut shopfront_plan> {
    let mut copy = Plan::new(plan.instance())?;
    copy.copy_from(plan)?;
    handle(shopfront_plan(copy))
}

/// A plan, with an operation that its instance has.
fn planned(plan: Option<&shopfront_plan>, operation: u32) -> Outcome<(&Plan, OperationId)> {
    let plan = &required(plan, "plan")?.0;
    let operation = plan.instance().operation(OperationId::new(operation as usize)).ok_or(Fault::BAD_INDEX)?;
    Ok((plan, operation.id()))
}

/// # Plans
///
/// Makes a plan that places nothing yet, with all the memory that a whole schedule of the instance needs.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_plan_new(
    instance: Option<&shopfront_instance>,
    plan: Option<&mut *mut shopfront_plan>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let instance = &required(instance, "instance")?.0;
        answer(plan, "plan", || handle(shopfront_plan(Plan::new(instance)?)))
    })
}

/// Frees a plan.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_plan_free(plan: Option<Box<shopfront_plan>>) {
    free(plan);
}

/// Makes another handle to a plan's instance.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_instance_from_plan(
    plan: Option<&shopfront_plan>,
    instance: Option<&mut *mut shopfront_instance>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let plan = &required(plan, "plan")?.0;
        answer(instance, "instance", || handle(shopfront_instance(plan.instance().clone())))
    })
}

/// Fills a plan with a point's schedule, without allocating. A plan that was made for another instance than the
/// engine's, even an equal one, is a SHOPFRONT_BAD_ARGUMENT.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_engine_plan(
    engine: Option<&shopfront_engine>,
    point: u32,
    plan: Option<&mut shopfront_plan>,
) -> i32 {
    read(|| {
        let plan = &mut required(plan, "plan")?.0;
        with_engine(engine, |engine| {
            if !plan.is_for(engine.instance()) {
                return Err(Fault::new(SHOPFRONT_BAD_ARGUMENT, "the plan is for another instance"));
            }
            let missing = no_schedule(engine, point);
            Ok(plan.copy_from(engine.plan(point as usize).ok_or(missing)?)?)
        })
    })
}

/// Takes all operations out of a plan.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_plan_clear(plan: Option<&mut shopfront_plan>) -> i32 {
    read(|| required(plan, "plan").map(|plan| plan.0.clear()))
}

/// Places an operation, with a resource for each need of its machine and then for each of its own. Operations that
/// tie in time on one machine run in the order in which they were first placed. Placing one again moves it, and
/// forgets its setup.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_plan_place(
    plan: Option<&mut shopfront_plan>,
    operation: u32,
    machine: u32,
    start: i64,
    end: i64,
    resources: *const u32,
    count: u32,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        // SAFETY: the pointer rule.
        let resources = unsafe { resource_ids(resources, count, "resources") }?;
        let placement =
            Placement::new(OperationId::new(operation as usize), MachineId::new(machine as usize), start, end);
        Ok(required(plan, "plan")?.0.place(placement, &resources)?)
    })
}

/// Says when the setup before a placed operation is done, with a resource for each setup need of its machine. Only a
/// machine with setup needs must be told.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_plan_place_setup(
    plan: Option<&mut shopfront_plan>,
    operation: u32,
    start: i64,
    end: i64,
    resources: *const u32,
    count: u32,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        // SAFETY: the pointer rule.
        let resources = unsafe { resource_ids(resources, count, "resources") }?;
        Ok(required(plan, "plan")?.0.place_setup(OperationId::new(operation as usize), start, end, &resources)?)
    })
}

/// Reads the operations that are placed. From an engine, they come in the order of shopfront_engine_schedule().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_plan_placements(
    plan: Option<&shopfront_plan>,
    placements: *mut shopfront_placement,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let placements = unsafe { Buffer::new(placements, capacity, count) };
    read(|| {
        let plan = &required(plan, "plan")?.0;
        placements.fill(plan.placements().iter().map(|placement| shopfront_placement::new(plan.instance(), placement)))
    })
}

/// Reads where a plan has an operation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_plan_operation(
    plan: Option<&shopfront_plan>,
    operation: u32,
    info: *mut shopfront_planned_operation,
) -> i32 {
    // SAFETY: the pointer rule.
    let info = unsafe { Record::new(info) };
    read(|| {
        let (plan, operation) = planned(plan, operation)?;
        let Some(placement) = plan.placement(operation) else { return info.fill(Default::default()) };
        let (setup_start, setup_end) = plan.setup(operation).unwrap_or_default();
        info.fill(shopfront_planned_operation {
            struct_size: 0,
            is_placed: 1,
            machine: placement.machine.index() as u32,
            resource_count: plan.resources(operation).len() as u32,
            has_setup: plan.setup(operation).is_some().into(),
            setup_resource_count: plan.setup_resources(operation).len() as u32,
            start: placement.start,
            end: placement.end,
            setup_start,
            setup_end,
        })
    })
}

/// Reads the up to 8 resources that an operation holds, in the order of its needs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_plan_resources(
    plan: Option<&shopfront_plan>,
    operation: u32,
    resources: *mut u32,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let resources = unsafe { Buffer::new(resources, capacity, count) };
    read(|| {
        planned(plan, operation).and_then(|(plan, operation)| resources.fill(indexes_of(plan.resources(operation))))
    })
}

/// The same for the setup before an operation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_plan_setup_resources(
    plan: Option<&shopfront_plan>,
    operation: u32,
    resources: *mut u32,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let resources = unsafe { Buffer::new(resources, capacity, count) };
    read(|| {
        planned(plan, operation)
            .and_then(|(plan, operation)| resources.fill(indexes_of(plan.setup_resources(operation))))
    })
}

/// Reads how a job fares in a plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_plan_job(
    plan: Option<&shopfront_plan>,
    job: u32,
    info: *mut shopfront_planned_job,
) -> i32 {
    // SAFETY: the pointer rule.
    let info = unsafe { Record::new(info) };
    read(|| {
        let plan = &required(plan, "plan")?.0;
        let job = plan.instance().job(JobId::new(job as usize)).ok_or(Fault::BAD_INDEX)?.id();
        let completion = plan.completion(job);
        info.fill(shopfront_planned_job {
            struct_size: 0,
            is_complete: completion.is_some().into(),
            completion: completion.unwrap_or(0),
            lateness: plan.lateness(job).unwrap_or(0),
            overrun: plan.overrun(job),
        })
    })
}

/// Checks a plan against every rule. SHOPFRONT_INVALID_SCHEDULE comes with the first rule that it breaks. A missed
/// deadline, too long a wait or a forbidden changeover breaks none; shopfront_plan_breaches() lists those.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_plan_check(plan: Option<&shopfront_plan>, error: Option<&mut shopfront_error>) -> i32 {
    attempt(error, || Ok(required(plan, "plan")?.0.check().map(drop)?))
}

/// Checks a plan, and gives its value on one objective, such as "tardiness" or "makespan@north".
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_plan_score(
    plan: Option<&shopfront_plan>,
    objective: Text<'_>,
    value: Option<&mut i64>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let plan = &required(plan, "plan")?.0;
        let objective = objective.get("objective")?.parse()?;
        answer(value, "value", || Ok(plan.check()?.value(&objective)?))
    })
}

/// Like shopfront_instance_replan(), for a plan. Work that has begun keeps its resources, and all other work of the
/// plan is planned there, for the objective "moves". The plan may be for an earlier instance, also one with other jobs,
/// steps or ticks: see shopfront_plan_matched_to().
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_instance_replan_from(
    instance: Option<&shopfront_instance>,
    plan: Option<&shopfront_plan>,
    now: i64,
    replanned: Option<&mut *mut shopfront_instance>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let instance = &required(instance, "instance")?.0;
        let plan = &required(plan, "plan")?.0;
        answer(replanned, "replanned", || handle(shopfront_instance(instance.replan_from(plan, now)?)))
    })
}
