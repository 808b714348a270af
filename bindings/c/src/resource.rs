//! Reading an instance's resources.

use alloc::vec::Vec;
use core::ffi::c_char;

use shopfront::{Resource, ResourceId};

use crate::boundary::{Fault, Outcome, read};
use crate::input::{Text, array, gather, required};
use crate::instance::shopfront_instance;
use crate::machine::{shopfront_span, spans_of};
use crate::output::{Buffer, Growing, Record, answer};

/// A resource's figures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_resource_info {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// The number of open spans in each period.
    pub shift_count: u32,
    /// The number of spans of overtime.
    pub overtime_count: u32,
    /// The number of spans of downtime.
    pub downtime_count: u32,
    /// Whether it has shifts. Without them it is open whenever it is not down.
    pub has_shifts: i32,
    /// Always 0.
    pub reserved: u32,
    /// The ticks after which its shifts repeat.
    pub shift_period: i64,
    /// How much of it can be held at once.
    pub capacity: i64,
}

impl Growing for shopfront_resource_info {
    const FIRST_SIZE: u32 = 40;
}

fn resource_at(instance: Option<&shopfront_instance>, resource: u32) -> Outcome<Resource<'_>> {
    required(instance, "instance")?.0.resource(ResourceId::new(resource as usize)).ok_or(Fault::BAD_INDEX)
}

/// # Safety
///
/// `indexes` and `count` follow the pointer rule.
pub(crate) unsafe fn resource_ids(indexes: *const u32, count: u32, argument: &'static str) -> Outcome<Vec<ResourceId>> {
    // SAFETY: the caller vouches for the array.
    let indexes = unsafe { array(indexes, count, argument) }?;
    gather(indexes.iter().map(|&index| Ok(ResourceId::new(index as usize))))
}

pub(crate) fn indexes_of(resources: &[ResourceId]) -> impl Iterator<Item = u32> + Clone {
    resources.iter().map(|resource| resource.index() as u32)
}

/// Finds a resource by its name.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_instance_find_resource(
    instance: Option<&shopfront_instance>,
    name: Text<'_>,
    resource: Option<&mut u32>,
) -> i32 {
    read(|| {
        let found = required(instance, "instance")?.0.find_resource(name.get("name")?);
        answer(resource, "resource", || Ok(found.ok_or(Fault::NOT_FOUND)?.id().index() as u32))
    })
}

/// Reads a resource's figures.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_resource(
    instance: Option<&shopfront_instance>,
    resource: u32,
    info: *mut shopfront_resource_info,
) -> i32 {
    // SAFETY: the pointer rule.
    let info = unsafe { Record::new(info) };
    read(|| {
        let resource = resource_at(instance, resource)?;
        let (shift_period, shifts) = resource.shifts().unwrap_or_default();
        info.fill(shopfront_resource_info {
            struct_size: 0,
            shift_count: shifts.len() as u32,
            overtime_count: resource.overtime().len() as u32,
            downtime_count: resource.downtime().len() as u32,
            has_shifts: resource.shifts().is_some().into(),
            reserved: 0,
            shift_period,
            capacity: resource.capacity(),
        })
    })
}

/// Reads a resource's name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_resource_name(
    instance: Option<&shopfront_instance>,
    resource: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| buffer.print(resource_at(instance, resource)?.name()))
}

/// Reads the open spans of a resource's period, as they were given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_resource_shifts(
    instance: Option<&shopfront_instance>,
    resource: u32,
    spans: *mut shopfront_span,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let spans = unsafe { Buffer::new(spans, capacity, count) };
    read(|| spans.fill(spans_of(resource_at(instance, resource)?.shifts().unwrap_or_default().1)))
}

/// Reads a resource's overtime, as it was given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_resource_overtime(
    instance: Option<&shopfront_instance>,
    resource: u32,
    spans: *mut shopfront_span,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let spans = unsafe { Buffer::new(spans, capacity, count) };
    read(|| spans.fill(spans_of(resource_at(instance, resource)?.overtime())))
}

/// Reads a resource's downtime, as it was given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_resource_downtime(
    instance: Option<&shopfront_instance>,
    resource: u32,
    spans: *mut shopfront_span,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let spans = unsafe { Buffer::new(spans, capacity, count) };
    read(|| spans.fill(spans_of(resource_at(instance, resource)?.downtime())))
}
