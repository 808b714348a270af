//! Reading an instance's jobs and their operations.

use core::ffi::c_char;

use shopfront::{Job, JobId, MachineId, Operation, OperationId, Time};

use crate::boundary::{Fault, Outcome, read};
use crate::input::required;
use crate::instance::shopfront_instance;
use crate::output::{Buffer, Growing, Record};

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

pub(crate) fn job_at(instance: Option<&shopfront_instance>, job: u32) -> Outcome<Job<'_>> {
    required(instance, "instance")?.0.job(JobId::new(job as usize)).ok_or(Fault::BAD_INDEX)
}

pub(crate) fn operation_at(instance: Option<&shopfront_instance>, operation: u32) -> Outcome<Operation<'_>> {
    required(instance, "instance")?.0.operation(OperationId::new(operation as usize)).ok_or(Fault::BAD_INDEX)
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
