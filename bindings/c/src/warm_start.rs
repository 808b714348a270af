//! Seeding an engine with earlier schedules.

use alloc::vec::Vec;

use shopfront::{Engine, Instance, MachineId, Placement};

use crate::boundary::{Fault, Outcome, attempt};
use crate::engine::{Changing, shopfront_engine, with_engine};
use crate::input::required;
use crate::instance::shopfront_instance;
use crate::plan::shopfront_plan;
use crate::schedule::{placements, shopfront_placement};
use crate::status::{SHOPFRONT_BAD_INDEX, shopfront_error};

fn start_by_name(engine: &mut Engine, earlier: &Instance, schedule: &[Placement]) -> Outcome {
    let lacks = |noun| Fault::Call(SHOPFRONT_BAD_INDEX, "the earlier instance lacks a placement's ", noun);
    let (present, mut matched) = (engine.instance(), Vec::new());
    matched.try_reserve_exact(schedule.len()).map_err(|_| Fault::OUT_OF_MEMORY)?;
    for placement in schedule {
        let operation = earlier.operation(placement.operation).ok_or(lacks("operation"))?;
        let machine = earlier.machine(placement.machine).ok_or(lacks("machine"))?;
        // A machine that is gone gets an id out of range, so that the engine chooses another.
        let machine = present.find_machine(machine.name()).map_or(MachineId::new(usize::MAX), |machine| machine.id());
        let operation = present.find_job(operation.job().name()).and_then(|job| job.operation(operation.step()));
        matched
            .extend(operation.map(|operation| Placement::new(operation.id(), machine, placement.start, placement.end)));
    }
    Ok(engine.start_from(&matched)?)
}

/// # Warm starts
///
/// Seeds the front with a schedule, before the first step; call it once for each schedule. Only the order and the
/// machines are taken: operations that it lacks are inserted, and the order is repaired where it breaks a rule. If
/// the schedule is valid as it stands, the front covers its point from the first step on. Placements go by index, and
/// indexes shift when an instance is built again; shopfront_engine_start_from_plan() matches by name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_engine_start_from(
    engine: Option<&Changing>,
    schedule: *const shopfront_placement,
    count: u32,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        // SAFETY: the pointer rule.
        let schedule = unsafe { placements(schedule, count) }?;
        with_engine(engine, |engine| Ok(engine.start_from(&schedule)?))
    })
}

/// The same for a schedule of an `earlier` instance. Jobs and machines are matched by name, and those that are gone
/// are dropped. Steps go by their position, and ticks are not converted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_engine_start_from_instance(
    engine: Option<&Changing>,
    earlier: Option<&shopfront_instance>,
    schedule: *const shopfront_placement,
    count: u32,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        // SAFETY: the pointer rule.
        let schedule = unsafe { placements(schedule, count) }?;
        let earlier = &required(earlier, "earlier")?.0;
        with_engine(engine, |engine| start_by_name(engine, earlier, &schedule))
    })
}

/// The same for a plan, of the engine's instance or of an earlier one.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_engine_start_from_plan(
    engine: Option<&Changing>,
    plan: Option<&shopfront_plan>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let plan = &required(plan, "plan")?.0;
        with_engine(engine, |engine| Ok(engine.start_from_plan(plan)?))
    })
}

/// The same for every schedule on the front of an `earlier` engine. If memory runs out part of the way, the
/// schedules taken so far stay.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_engine_start_from_engine(
    engine: Option<&Changing>,
    earlier: Option<&shopfront_engine>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        required(earlier, "earlier")?;
        with_engine(engine, |engine| {
            with_engine(earlier, |earlier| {
                for point in 0..earlier.points() {
                    engine.start_from_plan(earlier.plan(point).ok_or(Fault::OUT_OF_MEMORY)?)?;
                }
                Ok(())
            })
        })
    })
}
