//! Creating an engine, stepping it, and reading its front.

use alloc::boxed::Box;
use core::ffi::c_char;
use core::mem;

use shopfront::{Canceller, Engine, Step, indicators};
use spin::mutex::SpinMutex;

use crate::boundary::{Fault, Outcome, attempt, free, read};
use crate::config::shopfront_config;
use crate::input::required;
use crate::instance::shopfront_instance;
use crate::output::{Buffer, Growing, Record, answer, handle, tell};
use crate::schedule::shopfront_placement;
use crate::status::{SHOPFRONT_UNSUPPORTED, SHOPFRONT_WRONG_STATE, shopfront_error};

/// # Searching
///
/// The evaluations granted so far are spent. More may find a better front.
pub const SHOPFRONT_STEP_PAUSED: i32 = 0;
/// The algorithm has come to its end, or with "stop-when-proven" the front is proven. Further steps change nothing.
pub const SHOPFRONT_STEP_FINISHED: i32 = 1;
/// The step was cancelled. What was left of the grant is dropped, and stepping may go on.
pub const SHOPFRONT_STEP_CANCELLED: i32 = 2;

/// # Searching
///
/// A search for the front of one instance.
pub struct shopfront_engine {
    // Calls reach the handle only through shared references, so that a cancel may overlap a step.
    canceller: Canceller,
    /// Never waited for: a second thread is refused.
    state: SpinMutex<State>,
}

struct State {
    engine: Engine,
    /// Set while a call runs, so that it stays set after a panic.
    broken: bool,
}

/// An engine that a call may change. The header shows it without the `const` of a shared reference.
pub type Changing = shopfront_engine;

fn into_handle(engine: Engine) -> Outcome<*mut shopfront_engine> {
    let canceller = engine.canceller();
    handle(shopfront_engine { canceller, state: SpinMutex::new(State { engine, broken: false }) })
}

pub(crate) fn with_engine(handle: Option<&shopfront_engine>, call: impl FnOnce(&mut Engine) -> Outcome) -> Outcome {
    let busy = Fault::new(SHOPFRONT_WRONG_STATE, "the engine is in use by another call");
    let mut state = required(handle, "engine")?.state.try_lock().ok_or(busy)?;
    if mem::replace(&mut state.broken, true) {
        return Err(Fault::INTERNAL);
    }
    let outcome = call(&mut state.engine);
    state.broken = false;
    outcome
}

pub(crate) fn read_engine(handle: Option<&shopfront_engine>, call: impl FnOnce(&mut Engine) -> Outcome) -> i32 {
    read(|| with_engine(handle, call))
}

/// Why a point gives no schedule: it is not on the front, or there was no memory to start it late.
pub(crate) fn no_schedule(engine: &Engine, point: u32) -> Fault {
    if (point as usize) < engine.points() { Fault::OUT_OF_MEMORY } else { Fault::BAD_INDEX }
}

/// # Searching
///
/// Figures of a search so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_statistics {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// The number of points on the front.
    pub point_count: u32,
    /// The number of values in each point.
    pub objective_count: u32,
    /// The number of limits.
    pub limit_count: u32,
    /// The most points that the front can hold.
    pub archive_capacity: u32,
    /// Whether a point was ever dropped for lack of room.
    pub archive_was_full: i32,
    /// Whether the front meets the limits. Until it does, it holds the schedules that come nearest.
    pub within_limits: i32,
    /// Whether the algorithm has come to its end.
    pub finished: i32,
    /// The candidates scored. Granting this many to a like engine gives the same front.
    pub evaluations: u64,
    /// The bytes that the engine took when it was created.
    pub memory: u64,
}

impl Growing for shopfront_statistics {
    const FIRST_SIZE: u32 = 48;
}

const HANDLE_BYTES: u64 = size_of::<shopfront_engine>() as u64;

/// # Searching
///
/// Finds the bytes that shopfront_engine_new() would take, without taking them. The instance's own memory, the
/// allocator's overhead and the stacks of further threads come on top.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_engine_memory_needed(
    instance: Option<&shopfront_instance>,
    config: Option<&shopfront_config>,
    bytes: Option<&mut u64>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let (instance, config) = (&required(instance, "instance")?.0, &required(config, "config")?.0);
        answer(bytes, "bytes", || Ok(Engine::memory_needed(instance, config)?.saturating_add(HANDLE_BYTES)))
    })
}

/// Makes an engine, and takes all the memory that it will need. With the parameter "threads" above 1, it starts the
/// further threads.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_engine_new(
    instance: Option<&shopfront_instance>,
    config: Option<&shopfront_config>,
    engine: Option<&mut *mut shopfront_engine>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let (instance, config) = (&required(instance, "instance")?.0, &required(config, "config")?.0);
        answer(engine, "engine", || into_handle(Engine::new(instance, config)?))
    })
}

/// Joins the threads of an engine, and frees it. No call on it may be running, not even a cancel.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_engine_free(engine: Option<Box<shopfront_engine>>) {
    free(engine);
}

/// Grants `evaluations` more, and searches until all that were granted are spent. The search stops at most 1,024
/// evaluations a thread past that total. `outcome`, which may be NULL, gets a SHOPFRONT_STEP_. After the first step
/// the front has at least one point.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_engine_step(engine: Option<&Changing>, evaluations: u64, outcome: Option<&mut i32>) -> i32 {
    read(|| {
        with_engine(engine, |engine| {
            let ended = match engine.step(evaluations) {
                Step::Finished => SHOPFRONT_STEP_FINISHED,
                Step::Cancelled => SHOPFRONT_STEP_CANCELLED,
                _ => SHOPFRONT_STEP_PAUSED,
            };
            tell(outcome, ended);
            Ok(())
        })
    })
}

/// Ends the running step, or else the next one. It only sets a flag, so another thread, a signal handler or an
/// interrupt may call it at any time.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_engine_cancel(engine: Option<&Changing>) -> i32 {
    read(|| required(engine, "engine").map(|engine| engine.canceller.cancel()))
}

/// Reads the figures of the search so far.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_engine_statistics(
    engine: Option<&shopfront_engine>,
    statistics: *mut shopfront_statistics,
) -> i32 {
    // SAFETY: the pointer rule.
    let statistics = unsafe { Record::new(statistics) };
    read_engine(engine, |engine| {
        let figures = engine.statistics();
        statistics.fill(shopfront_statistics {
            struct_size: 0,
            point_count: engine.points() as u32,
            objective_count: engine.config().objectives().len() as u32,
            limit_count: engine.config().limits().len() as u32,
            archive_capacity: figures.archive_capacity as u32,
            archive_was_full: figures.archive_was_full.into(),
            within_limits: figures.within_limits.into(),
            finished: figures.finished.into(),
            evaluations: figures.evaluations,
            memory: figures.memory + HANDLE_BYTES,
        })
    })
}

/// Reads the vector level in use, as the parameter "simd" names it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_engine_simd(
    engine: Option<&shopfront_engine>,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read_engine(engine, |engine| buffer.print(engine.statistics().simd))
}

/// Reads an objective's name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_engine_objective(
    engine: Option<&shopfront_engine>,
    objective: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read_engine(engine, |engine| {
        buffer.print(engine.config().objectives().get(objective as usize).ok_or(Fault::BAD_INDEX)?)
    })
}

/// Reads the name of a limited value. Limits come in the order they were first set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_engine_limit_name(
    engine: Option<&shopfront_engine>,
    limit: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read_engine(engine, |engine| buffer.print(&engine.config().limits().get(limit as usize).ok_or(Fault::BAD_INDEX)?.0))
}

/// Reads the most that each limit allows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_engine_limits(
    engine: Option<&shopfront_engine>,
    values: *mut i64,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let values = unsafe { Buffer::new(values, capacity, count) };
    read_engine(engine, |engine| values.fill(engine.config().limits().iter().map(|limit| limit.1)))
}

/// # Reading the front
///
/// Reads a point's objective values. Points are sorted by their values, and none repeats or is dominated. A point's
/// index holds until the next step.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_engine_point(
    engine: Option<&shopfront_engine>,
    point: u32,
    values: *mut i64,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let values = unsafe { Buffer::new(values, capacity, count) };
    read_engine(engine, |engine| values.fill(engine.point(point as usize).ok_or(Fault::BAD_INDEX)?.iter().copied()))
}

/// Reads the values of all points, one point after the other. `capacity` and `count` are in values, not in points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_engine_front(
    engine: Option<&shopfront_engine>,
    values: *mut i64,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let values = unsafe { Buffer::new(values, capacity, count) };
    read_engine(engine, |engine| values.fill(engine.front().flatten().copied()))
}

/// Finds the balanced point that the command marks, for a host that wants one schedule and has no rule of its own.
/// Before the first step there is none, and the status is SHOPFRONT_WRONG_STATE.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_engine_knee(engine: Option<&shopfront_engine>, point: Option<&mut u32>) -> i32 {
    read_engine(engine, |engine| {
        let empty = Fault::new(SHOPFRONT_WRONG_STATE, "there is no point before the first step");
        answer(point, "point", || indicators::knee(engine.front()).map(|knee| knee as u32).ok_or(empty))
    })
}

/// Reads what each limited value is at a point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_engine_limited_values(
    engine: Option<&shopfront_engine>,
    point: u32,
    values: *mut i64,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let values = unsafe { Buffer::new(values, capacity, count) };
    read_engine(engine, |engine| {
        engine.point(point as usize).ok_or(Fault::BAD_INDEX)?;
        values.fill((0..).map_while(|limit| engine.limited_value(point as usize, limit)))
    })
}

/// Reads a point's schedule: fixed operations first, and each job's and each machine's operations in the order they
/// run. On an instance that needs resources it is SHOPFRONT_UNSUPPORTED; use shopfront_engine_plan(). Use that
/// also for a schedule that is to be kept: these indexes shift when the instance is built again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_engine_schedule(
    engine: Option<&shopfront_engine>,
    point: u32,
    schedule: *mut shopfront_placement,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let schedule = unsafe { Buffer::new(schedule, capacity, count) };
    read_engine(engine, |engine| {
        let instance = engine.instance().clone();
        if instance.needs_resources() {
            return Err(Fault::new(SHOPFRONT_UNSUPPORTED, "placements do not carry resources"));
        }
        let missing = no_schedule(engine, point);
        let placements = engine.schedule(point as usize).ok_or(missing)?;
        schedule.fill(placements.iter().map(|placement| shopfront_placement::new(&instance, placement)))
    })
}

/// Makes another handle to the instance that an engine solves.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_instance_from_engine(
    engine: Option<&shopfront_engine>,
    instance: Option<&mut *mut shopfront_instance>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        with_engine(engine, |engine| {
            answer(instance, "instance", || handle(shopfront_instance(engine.instance().clone())))
        })
    })
}
