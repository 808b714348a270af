//! Telling a builder of dates, assemblies and resources.

use shopfront::{JobId, MachineId, OperationId, ResourceId};

use crate::boundary::{Fault, read};
use crate::builder::{edit, shopfront_builder};
use crate::input::{Text, required};
use crate::machine::{shopfront_span, spans};
use crate::output::{answer, tell};
use crate::resource::resource_ids;
use crate::status::shopfront_error;

/// # Building dates, assemblies and resources
///
/// Opens a machine for [start, end) beyond its shifts. Downtime wins over both.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_add_overtime(
    builder: Option<&mut shopfront_builder>,
    machine: u32,
    start: i64,
    end: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.add_overtime(MachineId::new(machine as usize), start, end)?))
}

/// Sets what a tick of a machine's work or setup costs. It is 1 by default.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_rate(
    builder: Option<&mut shopfront_builder>,
    machine: u32,
    rate: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.set_rate(MachineId::new(machine as usize), rate)?))
}

/// Sets the latest end of a job's last operation. A schedule that misses it is valid, but has an overrun.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_deadline(
    builder: Option<&mut shopfront_builder>,
    job: u32,
    deadline: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.set_deadline(JobId::new(job as usize), deadline)?))
}

/// The same for one operation.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_operation_deadline(
    builder: Option<&mut shopfront_builder>,
    operation: u32,
    deadline: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.set_operation_deadline(OperationId::new(operation as usize), deadline)?))
}

/// Sets an operation's own earliest start, such as the day on which its material arrives.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_operation_release(
    builder: Option<&mut shopfront_builder>,
    operation: u32,
    release: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.set_operation_release(OperationId::new(operation as usize), release)?))
}

/// Makes an operation wait until another job is complete and the lag of that job's last operation has passed. A
/// circle is refused by shopfront_instance_new().
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_add_after(
    builder: Option<&mut shopfront_builder>,
    operation: u32,
    job: u32,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| {
        Ok(builder.add_after(OperationId::new(operation as usize), JobId::new(job as usize))?)
    })
}

/// Adds an operator, a crew or a tool that is always open and has a capacity of 1. `resource`, which may be NULL,
/// gets its index. An instance holds up to 4,096.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_add_resource(
    builder: Option<&mut shopfront_builder>,
    name: Text<'_>,
    resource: Option<&mut u32>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| {
        tell(resource, builder.add_resource(name.get("name")?)?.index() as u32);
        Ok(())
    })
}

/// Finds a resource by its name.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_find_resource(
    builder: Option<&shopfront_builder>,
    name: Text<'_>,
    resource: Option<&mut u32>,
) -> i32 {
    read(|| {
        let found = required(builder, "builder")?.0.find_resource(name.get("name")?);
        answer(resource, "resource", || Ok(found.ok_or(Fault::NOT_FOUND)?.index() as u32))
    })
}

/// Sets how much of a resource can be held at once.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_capacity(
    builder: Option<&mut shopfront_builder>,
    resource: u32,
    capacity: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.set_capacity(ResourceId::new(resource as usize), capacity)?))
}

/// Like shopfront_builder_set_shifts(), for a resource.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_builder_set_resource_shifts(
    builder: Option<&mut shopfront_builder>,
    resource: u32,
    period: i64,
    open: *const shopfront_span,
    count: u32,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| {
        // SAFETY: the pointer rule.
        let open = unsafe { spans(open, count) }?;
        Ok(builder.set_resource_shifts(ResourceId::new(resource as usize), period, &open)?)
    })
}

/// Like shopfront_builder_add_overtime(), for a resource.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_add_resource_overtime(
    builder: Option<&mut shopfront_builder>,
    resource: u32,
    start: i64,
    end: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.add_resource_overtime(ResourceId::new(resource as usize), start, end)?))
}

/// Like shopfront_builder_add_downtime(), for a resource.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_add_resource_downtime(
    builder: Option<&mut shopfront_builder>,
    resource: u32,
    start: i64,
    end: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.add_resource_downtime(ResourceId::new(resource as usize), start, end)?))
}

/// Makes every operation on a machine hold `amount` of one of the up to 256 resources in `from`. It then works only
/// while that resource is open. An operation has up to 8 needs: its machine's, and then its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_builder_add_machine_need(
    builder: Option<&mut shopfront_builder>,
    machine: u32,
    from: *const u32,
    count: u32,
    amount: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| {
        // SAFETY: the pointer rule.
        let from = unsafe { resource_ids(from, count, "from") }?;
        Ok(builder.add_machine_need(MachineId::new(machine as usize), &from, amount)?)
    })
}

/// The same for every setup on a machine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_builder_add_setup_need(
    builder: Option<&mut shopfront_builder>,
    machine: u32,
    from: *const u32,
    count: u32,
    amount: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| {
        // SAFETY: the pointer rule.
        let from = unsafe { resource_ids(from, count, "from") }?;
        Ok(builder.add_setup_need(MachineId::new(machine as usize), &from, amount)?)
    })
}

/// The same for one operation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_builder_add_operation_need(
    builder: Option<&mut shopfront_builder>,
    operation: u32,
    from: *const u32,
    count: u32,
    amount: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| {
        // SAFETY: the pointer rule.
        let from = unsafe { resource_ids(from, count, "from") }?;
        Ok(builder.add_operation_need(OperationId::new(operation as usize), &from, amount)?)
    })
}

/// Says what a fixed operation holds: a resource for each of its needs, or none at all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_builder_set_fixed_resources(
    builder: Option<&mut shopfront_builder>,
    operation: u32,
    resources: *const u32,
    count: u32,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| {
        // SAFETY: the pointer rule.
        let resources = unsafe { resource_ids(resources, count, "resources") }?;
        Ok(builder.set_fixed_resources(OperationId::new(operation as usize), &resources)?)
    })
}
