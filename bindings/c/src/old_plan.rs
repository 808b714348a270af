//! What an instance keeps of the plan that was handed out: operations' ids, and their old places.

use core::ffi::c_char;

use shopfront::{MachineId, OperationId, Planned};

use crate::boundary::read;
use crate::builder::{edit, shopfront_builder};
use crate::input::Text;
use crate::instance::shopfront_instance;
use crate::job::operation_at;
use crate::output::{Buffer, Growing, Record};
use crate::resource::{indexes_of, resource_ids};
use crate::status::shopfront_error;

/// # Ids and old places
///
/// Where a free operation stood in the plan that was handed out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_old_place {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// Whether it has such a place. If not, all else is 0.
    pub is_planned: i32,
    /// Whether it keeps its machine, its resources and its turn there, and starts no earlier.
    pub is_frozen: i32,
    /// The machine that was to do it.
    pub machine: u32,
    /// The number of resources that it had, or 0 if they are not known.
    pub resource_count: u32,
    /// Always 0.
    pub reserved: u32,
    /// When it was to start.
    pub start: i64,
}

impl Growing for shopfront_old_place {
    const FIRST_SIZE: u32 = 32;
}

/// # Ids and old places
///
/// Gives an operation the text by which other systems know it, such as an ERP's operation number. With it a plan finds
/// the operation again after steps have been dropped or put in. No two steps of one job may have the same.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_external_id(
    builder: Option<&mut shopfront_builder>,
    operation: u32,
    id: Text<'_>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.set_external_id(OperationId::new(operation as usize), id.get("id")?)?))
}

/// Says where a free operation stood in the plan that was handed out, as shopfront_instance_replan_from() does for all.
/// The search starts from there, and the objective "moves" counts from it. Unless it is `frozen` it binds nothing. What
/// frozen work waits for must be fixed, or frozen and planned no later.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_planned(
    builder: Option<&mut shopfront_builder>,
    operation: u32,
    machine: u32,
    start: i64,
    frozen: i32,
    error: Option<&mut shopfront_error>,
) -> i32 {
    let planned = Planned::new(MachineId::new(machine as usize), start, frozen != 0);
    edit(builder, error, |builder| Ok(builder.set_planned(OperationId::new(operation as usize), planned)?))
}

/// Says what a planned operation held: a resource for each of its needs, or none at all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_builder_set_planned_resources(
    builder: Option<&mut shopfront_builder>,
    operation: u32,
    resources: *const u32,
    count: u32,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| {
        // SAFETY: the pointer rule.
        let resources = unsafe { resource_ids(resources, count, "resources") }?;
        Ok(builder.set_planned_resources(OperationId::new(operation as usize), &resources)?)
    })
}

/// Reads an operation's id, or "" if it has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_external_id(
    instance: Option<&shopfront_instance>,
    operation: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| buffer.print(operation_at(instance, operation)?.external_id().unwrap_or_default()))
}

/// Reads where an operation stood in the plan that was handed out. Fixed work has no such place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_planned(
    instance: Option<&shopfront_instance>,
    operation: u32,
    place: *mut shopfront_old_place,
) -> i32 {
    // SAFETY: the pointer rule.
    let place = unsafe { Record::new(place) };
    read(|| {
        let operation = operation_at(instance, operation)?;
        let Some(planned) = operation.planned() else { return place.fill(Default::default()) };
        place.fill(shopfront_old_place {
            struct_size: 0,
            is_planned: 1,
            is_frozen: planned.frozen.into(),
            machine: planned.machine.index() as u32,
            resource_count: operation.planned_resources().len() as u32,
            reserved: 0,
            start: planned.start,
        })
    })
}

/// Reads the resources that it held there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_planned_resources(
    instance: Option<&shopfront_instance>,
    operation: u32,
    resources: *mut u32,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let resources = unsafe { Buffer::new(resources, capacity, count) };
    read(|| resources.fill(indexes_of(operation_at(instance, operation)?.planned_resources())))
}
