//! Reading the processes of an instance's machines and operations.

use core::ffi::c_char;

use crate::boundary::{Fault, Outcome, read};
use crate::instance::shopfront_instance;
use crate::job::operation_at;
use crate::machine::machine_at;
use crate::output::{Buffer, Growing, Record};

/// # Reading processes
///
/// How many operations a machine does at once, and which may not follow each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_machine_process {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// Whether it does any number at once.
    pub is_unlimited: i32,
    /// The number of its forbidden changeovers.
    pub forbidden_count: u32,
    /// Whether it works in loads.
    pub has_batch: i32,
    /// The most that the sizes in one load add up to.
    pub batch: i64,
}

impl Growing for shopfront_machine_process {
    const FIRST_SIZE: u32 = 24;
}

/// # Reading processes
///
/// An operation's lots, longest wait and size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_operation_process {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// Whether `max_wait` was set.
    pub has_max_wait: i32,
    /// How long after its end and its lag the next step is to start at the latest.
    pub max_wait: i64,
    /// In how many equal lots it hands its pieces on.
    pub lots: i64,
    /// The room that it takes in a load.
    pub size: i64,
}

impl Growing for shopfront_operation_process {
    const FIRST_SIZE: u32 = 32;
}

fn forbidden_at(instance: Option<&shopfront_instance>, machine: u32, changeover: u32) -> Outcome<(&str, &str)> {
    machine_at(instance, machine)?.forbidden().nth(changeover as usize).ok_or(Fault::BAD_INDEX)
}

/// # Reading processes
///
/// Reads a machine's process.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_machine_process(
    instance: Option<&shopfront_instance>,
    machine: u32,
    process: *mut shopfront_machine_process,
) -> i32 {
    // SAFETY: the pointer rule.
    let process = unsafe { Record::new(process) };
    read(|| {
        let machine = machine_at(instance, machine)?;
        process.fill(shopfront_machine_process {
            struct_size: 0,
            is_unlimited: machine.is_unlimited().into(),
            forbidden_count: machine.forbidden().len() as u32,
            has_batch: machine.batch().is_some().into(),
            batch: machine.batch().unwrap_or(0),
        })
    })
}

/// Reads the family before one of a machine's forbidden changeovers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_forbidden_from(
    instance: Option<&shopfront_instance>,
    machine: u32,
    changeover: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| buffer.print(forbidden_at(instance, machine, changeover)?.0))
}

/// Reads the family that is not to follow it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_forbidden_to(
    instance: Option<&shopfront_instance>,
    machine: u32,
    changeover: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| buffer.print(forbidden_at(instance, machine, changeover)?.1))
}

/// Reads an operation's process.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_operation_process(
    instance: Option<&shopfront_instance>,
    operation: u32,
    process: *mut shopfront_operation_process,
) -> i32 {
    // SAFETY: the pointer rule.
    let process = unsafe { Record::new(process) };
    read(|| {
        let operation = operation_at(instance, operation)?;
        process.fill(shopfront_operation_process {
            struct_size: 0,
            has_max_wait: operation.max_wait().is_some().into(),
            max_wait: operation.max_wait().unwrap_or(0),
            lots: operation.lots(),
            size: operation.size(),
        })
    })
}
