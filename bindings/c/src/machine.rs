//! Reading an instance's machines.

use alloc::vec::Vec;
use core::ffi::c_char;

use shopfront::{Machine, MachineId, Time};

use crate::boundary::{Fault, Outcome, read};
use crate::input::{array, gather, required};
use crate::instance::shopfront_instance;
use crate::output::{Buffer, Growing, Record, answer};

/// The ticks from `start` up to, but not including, `end`. This struct never grows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_span {
    /// The first tick.
    pub start: i64,
    /// The tick after the last.
    pub end: i64,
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

pub(crate) fn machine_at(instance: Option<&shopfront_instance>, machine: u32) -> Outcome<Machine<'_>> {
    required(instance, "instance")?.0.machine(MachineId::new(machine as usize)).ok_or(Fault::BAD_INDEX)
}

fn setup_at(instance: Option<&shopfront_instance>, machine: u32, setup: u32) -> Outcome<(&str, &str, Time)> {
    machine_at(instance, machine)?.setup(setup as usize).ok_or(Fault::BAD_INDEX)
}

/// # Safety
///
/// `open` and `count` follow the pointer rule.
pub(crate) unsafe fn spans(open: *const shopfront_span, count: u32) -> Outcome<Vec<(Time, Time)>> {
    // SAFETY: the caller vouches for the array.
    let open = unsafe { array(open, count, "open") }?;
    gather(open.iter().map(|span| Ok((span.start, span.end))))
}

pub(crate) fn spans_of(spans: &[(Time, Time)]) -> impl Iterator<Item = shopfront_span> + Clone {
    spans.iter().map(|&(start, end)| shopfront_span { start, end })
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
