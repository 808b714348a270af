//! Reading an instance back.

use alloc::boxed::Box;
use core::ffi::c_char;

use shopfront::{Instance, Job, JobId, Machine, MachineId, Operation, OperationId, Time};

use crate::boundary::{Fault, Outcome, free, read};
use crate::input::{Text, required};
use crate::keyword::Keyword;
use crate::output::{Buffer, Growing, Record, answer};

/// # Reading an instance
///
/// A plant's machines and jobs, validated and known to have a schedule. It never changes, so any number of threads
/// may use it at once.
pub struct shopfront_instance(pub(crate) Instance);

/// The ticks from `start` up to, but not including, `end`. This struct never grows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_span {
    /// The first tick.
    pub start: i64,
    /// The tick after the last.
    pub end: i64,
}

/// A machine that can do an operation. This struct never grows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_choice {
    /// The machine's index.
    pub machine: u32,
    /// Always 0.
    pub reserved: u32,
    /// The open ticks that the operation takes there.
    pub duration: i64,
}

/// # Reading an instance
///
/// What holds for a whole instance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_instance_info {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// The number of machines.
    pub machine_count: u32,
    /// The number of jobs.
    pub job_count: u32,
    /// The number of operations of all jobs.
    pub operation_count: u32,
    /// The SHOPFRONT_SHOP_ that was asked for, or else the first that fits the routes.
    pub shop: i32,
    /// A SHOPFRONT_TRANSFER_.
    pub transfer: i32,
    /// A SHOPFRONT_UNIT_, or 0 if none was set.
    pub time_unit: i32,
    /// Whether `origin` was set.
    pub has_origin: i32,
    /// The wall-clock time at tick 0, in seconds since 1970-01-01T00:00.
    pub origin: i64,
    /// How many ticks make one unit.
    pub ticks_per_unit: i64,
    /// The time from which the plan may change.
    pub now: i64,
}

impl Growing for shopfront_instance_info {
    const FIRST_SIZE: u32 = 56;
}

/// A machine's figures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_machine_info {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// The number of open spans in each period.
    pub shift_count: u32,
    /// The number of spans of downtime.
    pub downtime_count: u32,
    /// The number of changes of family that were given a duration.
    pub setup_count: u32,
    /// Whether it has shifts. Without them it is open whenever it is not down.
    pub has_shifts: i32,
    /// Whether `ready` was set.
    pub has_ready: i32,
    /// The ticks after which its shifts repeat.
    pub shift_period: i64,
    /// The time before which it does no free work.
    pub ready: i64,
}

impl Growing for shopfront_machine_info {
    const FIRST_SIZE: u32 = 40;
}

/// A job's figures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_job_info {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// The number of its steps.
    pub operation_count: u32,
    /// How many of them, from the first on, are fixed.
    pub fixed_count: u32,
    /// Whether `due` was set.
    pub has_due: i32,
    /// The time by which it should be complete.
    pub due: i64,
    /// The time before which it cannot start.
    pub release: i64,
    /// Its weight in the weighted objectives.
    pub weight: i64,
}

impl Growing for shopfront_job_info {
    const FIRST_SIZE: u32 = 40;
}

/// An operation's figures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_operation_info {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// The job that it belongs to.
    pub job: u32,
    /// Its position in the job, from 0.
    pub step: u32,
    /// The number of machines that can do it.
    pub choice_count: u32,
    /// Whether it may pause while its machine is closed.
    pub pausable: i32,
    /// Whether it has begun, on `fixed_machine` at `fixed_start`.
    pub is_fixed: i32,
    /// Whether `fixed_end` was set.
    pub has_fixed_end: i32,
    /// The machine that it has begun on.
    pub fixed_machine: u32,
    /// When it began.
    pub fixed_start: i64,
    /// When it ended or will end.
    pub fixed_end: i64,
    /// The least time between its end and the start of the job's next operation.
    pub lag: i64,
}

impl Growing for shopfront_operation_info {
    const FIRST_SIZE: u32 = 56;
}

fn machine_at(instance: Option<&shopfront_instance>, machine: u32) -> Outcome<Machine<'_>> {
    required(instance, "instance")?.0.machine(MachineId::new(machine as usize)).ok_or(Fault::BAD_INDEX)
}

fn job_at(instance: Option<&shopfront_instance>, job: u32) -> Outcome<Job<'_>> {
    required(instance, "instance")?.0.job(JobId::new(job as usize)).ok_or(Fault::BAD_INDEX)
}

fn operation_at(instance: Option<&shopfront_instance>, operation: u32) -> Outcome<Operation<'_>> {
    required(instance, "instance")?.0.operation(OperationId::new(operation as usize)).ok_or(Fault::BAD_INDEX)
}

fn setup_at(instance: Option<&shopfront_instance>, machine: u32, setup: u32) -> Outcome<(&str, &str, Time)> {
    machine_at(instance, machine)?.setup(setup as usize).ok_or(Fault::BAD_INDEX)
}

fn spans_of(spans: &[(Time, Time)]) -> impl Iterator<Item = shopfront_span> + Clone {
    spans.iter().map(|&(start, end)| shopfront_span { start, end })
}

/// # Reading an instance
///
/// Frees an instance.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_instance_free(instance: Option<Box<shopfront_instance>>) {
    free(instance);
}

/// Reads what holds for the whole instance.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_describe(
    instance: Option<&shopfront_instance>,
    info: *mut shopfront_instance_info,
) -> i32 {
    // SAFETY: the pointer rule.
    let info = unsafe { Record::new(info) };
    read(|| {
        let instance = &required(instance, "instance")?.0;
        info.fill(shopfront_instance_info {
            struct_size: 0,
            machine_count: instance.machines().len() as u32,
            job_count: instance.jobs().len() as u32,
            operation_count: instance.operations().len() as u32,
            shop: instance.shop().number(),
            transfer: instance.transfer().number(),
            time_unit: instance.time_unit().map_or(0, Keyword::number),
            has_origin: instance.origin().is_some().into(),
            origin: instance.origin().unwrap_or(0),
            ticks_per_unit: instance.ticks_per_unit(),
            now: instance.now(),
        })
    })
}

/// Finds a machine by its name.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_instance_find_machine(
    instance: Option<&shopfront_instance>,
    name: Text<'_>,
    machine: Option<&mut u32>,
) -> i32 {
    read(|| {
        let found = required(instance, "instance")?.0.find_machine(name.get("name")?);
        answer(machine, "machine", || Ok(found.ok_or(Fault::NOT_FOUND)?.id().index() as u32))
    })
}

/// Finds a job by its name.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_instance_find_job(
    instance: Option<&shopfront_instance>,
    name: Text<'_>,
    job: Option<&mut u32>,
) -> i32 {
    read(|| {
        let found = required(instance, "instance")?.0.find_job(name.get("name")?);
        answer(job, "job", || Ok(found.ok_or(Fault::NOT_FOUND)?.id().index() as u32))
    })
}

/// Reads a machine's figures.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_machine(
    instance: Option<&shopfront_instance>,
    machine: u32,
    info: *mut shopfront_machine_info,
) -> i32 {
    // SAFETY: the pointer rule.
    let info = unsafe { Record::new(info) };
    read(|| {
        let machine = machine_at(instance, machine)?;
        let (shift_period, shifts) = machine.shifts().unwrap_or_default();
        info.fill(shopfront_machine_info {
            struct_size: 0,
            shift_count: shifts.len() as u32,
            downtime_count: machine.downtime().len() as u32,
            setup_count: machine.setups().len() as u32,
            has_shifts: machine.shifts().is_some().into(),
            has_ready: machine.ready().is_some().into(),
            shift_period,
            ready: machine.ready().unwrap_or(0),
        })
    })
}

/// Reads a machine's name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_machine_name(
    instance: Option<&shopfront_instance>,
    machine: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| buffer.print(machine_at(instance, machine)?.name()))
}

/// Reads a machine's initial family, or "" if it has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_machine_family(
    instance: Option<&shopfront_instance>,
    machine: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| buffer.print(machine_at(instance, machine)?.initial_family().unwrap_or_default()))
}

/// Reads the open spans of a machine's period, as they were given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_machine_shifts(
    instance: Option<&shopfront_instance>,
    machine: u32,
    spans: *mut shopfront_span,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let spans = unsafe { Buffer::new(spans, capacity, count) };
    read(|| spans.fill(spans_of(machine_at(instance, machine)?.shifts().unwrap_or_default().1)))
}

/// Reads a machine's downtime, as it was given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_machine_downtime(
    instance: Option<&shopfront_instance>,
    machine: u32,
    spans: *mut shopfront_span,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let spans = unsafe { Buffer::new(spans, capacity, count) };
    read(|| spans.fill(spans_of(machine_at(instance, machine)?.downtime())))
}

/// Reads the family that one of a machine's setups changes from.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_setup_from(
    instance: Option<&shopfront_instance>,
    machine: u32,
    setup: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| buffer.print(setup_at(instance, machine, setup)?.0))
}

/// Reads the family that one of a machine's setups changes to.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_setup_to(
    instance: Option<&shopfront_instance>,
    machine: u32,
    setup: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| buffer.print(setup_at(instance, machine, setup)?.1))
}

/// Reads the open ticks that one of a machine's setups takes.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_instance_setup_duration(
    instance: Option<&shopfront_instance>,
    machine: u32,
    setup: u32,
    duration: Option<&mut i64>,
) -> i32 {
    read(|| answer(duration, "duration", || Ok(setup_at(instance, machine, setup)?.2)))
}

/// Reads a job's figures.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_job(
    instance: Option<&shopfront_instance>,
    job: u32,
    info: *mut shopfront_job_info,
) -> i32 {
    // SAFETY: the pointer rule.
    let info = unsafe { Record::new(info) };
    read(|| {
        let job = job_at(instance, job)?;
        info.fill(shopfront_job_info {
            struct_size: 0,
            operation_count: job.operations().len() as u32,
            fixed_count: job.operations().take_while(|operation| operation.fixed().is_some()).count() as u32,
            has_due: job.due().is_some().into(),
            due: job.due().unwrap_or(0),
            release: job.release(),
            weight: job.weight(),
        })
    })
}

/// Reads a job's name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_job_name(
    instance: Option<&shopfront_instance>,
    job: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| buffer.print(job_at(instance, job)?.name()))
}

/// Reads a job's agent, or "" if it has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_job_agent(
    instance: Option<&shopfront_instance>,
    job: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| buffer.print(job_at(instance, job)?.agent().unwrap_or_default()))
}

/// Reads a job's family, or "" if it has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_job_family(
    instance: Option<&shopfront_instance>,
    job: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| buffer.print(job_at(instance, job)?.family().unwrap_or_default()))
}

/// Reads the indexes of a job's operations, in the order they are done.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_job_operations(
    instance: Option<&shopfront_instance>,
    job: u32,
    operations: *mut u32,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let operations = unsafe { Buffer::new(operations, capacity, count) };
    read(|| operations.fill(job_at(instance, job)?.operations().map(|operation| operation.id().index() as u32)))
}

/// Reads an operation's figures.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_operation(
    instance: Option<&shopfront_instance>,
    operation: u32,
    info: *mut shopfront_operation_info,
) -> i32 {
    // SAFETY: the pointer rule.
    let info = unsafe { Record::new(info) };
    read(|| {
        let operation = operation_at(instance, operation)?;
        let fixed = operation.fixed();
        let fixed_end = fixed.and_then(|fixed| fixed.end);
        info.fill(shopfront_operation_info {
            struct_size: 0,
            job: operation.job().id().index() as u32,
            step: operation.step() as u32,
            choice_count: operation.durations().len() as u32,
            pausable: operation.is_pausable().into(),
            is_fixed: fixed.is_some().into(),
            has_fixed_end: fixed_end.is_some().into(),
            fixed_machine: fixed.map_or(0, |fixed| fixed.machine.index() as u32),
            fixed_start: fixed.map_or(0, |fixed| fixed.start),
            fixed_end: fixed_end.unwrap_or(0),
            lag: operation.lag(),
        })
    })
}

/// Reads an operation's name, or "" if it has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_operation_name(
    instance: Option<&shopfront_instance>,
    operation: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| buffer.print(operation_at(instance, operation)?.name().unwrap_or_default()))
}

/// Reads an operation's family: its own, or else its job's, or else "".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_operation_family(
    instance: Option<&shopfront_instance>,
    operation: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| buffer.print(operation_at(instance, operation)?.family().unwrap_or_default()))
}

/// Reads the machines that can do an operation, each with its duration there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_operation_choices(
    instance: Option<&shopfront_instance>,
    operation: u32,
    choices: *mut shopfront_choice,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let choices = unsafe { Buffer::new(choices, capacity, count) };
    let choice = |&(machine, duration): &(MachineId, Time)| shopfront_choice {
        machine: machine.index() as u32,
        reserved: 0,
        duration,
    };
    read(|| choices.fill(operation_at(instance, operation)?.durations().iter().map(choice)))
}
