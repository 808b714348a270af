//! Gathering an instance call by call.

use alloc::boxed::Box;

use shopfront::{Fixed, InstanceBuilder, JobId, MachineId, OperationId, Shop, TimeUnit, Transfer};

use crate::boundary::{Fault, Outcome, attempt, free, read};
use crate::input::{Text, array, gather, required};
use crate::instance::shopfront_instance;
use crate::keyword::Keyword;
use crate::machine::{shopfront_span, spans};
use crate::output::{answer, handle, tell};
use crate::status::shopfront_error;

/// # Building an instance
///
/// Gathers machines, jobs and operations, and refuses each bad value where it is given.
pub struct shopfront_builder(pub(crate) InstanceBuilder);

pub(crate) fn edit(
    builder: Option<&mut shopfront_builder>,
    error: Option<&mut shopfront_error>,
    change: impl FnOnce(&mut InstanceBuilder) -> Outcome,
) -> i32 {
    attempt(error, || change(&mut required(builder, "builder")?.0))
}

/// # Building an instance
///
/// Makes a builder with no machines and no jobs.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_new(
    builder: Option<&mut *mut shopfront_builder>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || answer(builder, "builder", || handle(shopfront_builder(InstanceBuilder::new()))))
}

/// Makes a builder that holds an instance, with the same indexes, to be changed and built again.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_from_instance(
    instance: Option<&shopfront_instance>,
    builder: Option<&mut *mut shopfront_builder>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let instance = &required(instance, "instance")?.0;
        answer(builder, "builder", || handle(shopfront_builder(instance.to_builder()?)))
    })
}

/// Frees a builder.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_free(builder: Option<Box<shopfront_builder>>) {
    free(builder);
}

/// Asks for a SHOPFRONT_SHOP_, instead of the first that fits the routes.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_shop(
    builder: Option<&mut shopfront_builder>,
    shop: i32,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Shop::from_number(shop).map(|shop| builder.set_shop(shop)))
}

/// Sets how jobs move between the machines of a flow shop: a SHOPFRONT_TRANSFER_.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_transfer(
    builder: Option<&mut shopfront_builder>,
    transfer: i32,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Transfer::from_number(transfer).map(|transfer| builder.set_transfer(transfer)))
}

/// Sets the time from which the plan may change. It is 0 by default.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_now(
    builder: Option<&mut shopfront_builder>,
    now: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.set_now(now)?))
}

/// Says that `ticks_per_unit` ticks make one SHOPFRONT_UNIT_. This serves only to show times.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_time_unit(
    builder: Option<&mut shopfront_builder>,
    unit: i32,
    ticks_per_unit: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| {
        let unit = TimeUnit::from_number(unit)?;
        builder.set_ticks_per_unit(ticks_per_unit)?;
        builder.set_time_unit(unit);
        Ok(())
    })
}

/// Sets the plant's wall-clock time at tick 0, in seconds since 1970-01-01T00:00 on the same clock. This serves
/// only to show times.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_origin(
    builder: Option<&mut shopfront_builder>,
    seconds: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.set_origin(seconds)?))
}

/// Adds a machine that is always open and needs no setups. `machine`, which may be NULL, gets its index.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_add_machine(
    builder: Option<&mut shopfront_builder>,
    name: Text<'_>,
    machine: Option<&mut u32>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| {
        tell(machine, builder.add_machine(name.get("name")?)?.index() as u32);
        Ok(())
    })
}

/// Opens a machine only in the `open` spans of each `period`, counted from tick 0. Spans may overlap and come in
/// any order. Each starts inside the period, and may run past its end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_builder_set_shifts(
    builder: Option<&mut shopfront_builder>,
    machine: u32,
    period: i64,
    open: *const shopfront_span,
    count: u32,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| {
        // SAFETY: the pointer rule.
        let open = unsafe { spans(open, count) }?;
        Ok(builder.set_shifts(MachineId::new(machine as usize), period, &open)?)
    })
}

/// Closes a machine for [start, end). Spans may overlap and come in any order.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_add_downtime(
    builder: Option<&mut shopfront_builder>,
    machine: u32,
    start: i64,
    end: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.add_downtime(MachineId::new(machine as usize), start, end)?))
}

/// Sets the open ticks that a machine needs to change from one family to another. A change not set costs 0.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_setup(
    builder: Option<&mut shopfront_builder>,
    machine: u32,
    from: Text<'_>,
    to: Text<'_>,
    duration: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| {
        Ok(builder.set_setup(MachineId::new(machine as usize), from.get("from")?, to.get("to")?, duration)?)
    })
}

/// Sets the time before which a machine does no free work and no setup.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_ready(
    builder: Option<&mut shopfront_builder>,
    machine: u32,
    ready: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.set_ready(MachineId::new(machine as usize), ready)?))
}

/// Sets the family that a machine is set up for when its free work begins.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_initial_family(
    builder: Option<&mut shopfront_builder>,
    machine: u32,
    family: Text<'_>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| {
        Ok(builder.set_initial_family(MachineId::new(machine as usize), family.get("family")?)?)
    })
}

/// Adds a job with release 0, weight 1 and no due date. `job`, which may be NULL, gets its index.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_add_job(
    builder: Option<&mut shopfront_builder>,
    name: Text<'_>,
    job: Option<&mut u32>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| {
        tell(job, builder.add_job(name.get("name")?)?.index() as u32);
        Ok(())
    })
}

/// Sets the time before which a job cannot start.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_release(
    builder: Option<&mut shopfront_builder>,
    job: u32,
    release: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.set_release(JobId::new(job as usize), release)?))
}

/// Sets the time by which a job should be complete.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_due(
    builder: Option<&mut shopfront_builder>,
    job: u32,
    due: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.set_due(JobId::new(job as usize), due)?))
}

/// Sets a job's weight in the weighted objectives.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_weight(
    builder: Option<&mut shopfront_builder>,
    job: u32,
    weight: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.set_weight(JobId::new(job as usize), weight)?))
}

/// Says whose job this is, for objectives written NAME@AGENT.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_agent(
    builder: Option<&mut shopfront_builder>,
    job: u32,
    agent: Text<'_>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.set_agent(JobId::new(job as usize), agent.get("agent")?)?))
}

/// Sets the setup family of a job's operations, except those that have their own.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_job_family(
    builder: Option<&mut shopfront_builder>,
    job: u32,
    family: Text<'_>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.set_job_family(JobId::new(job as usize), family.get("family")?)?))
}

/// Adds a job's next step. It runs on some `machines[i]`, and takes `durations[i]` there. `operation`, which may
/// be NULL, gets its index among the operations of all jobs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_builder_add_operation(
    builder: Option<&mut shopfront_builder>,
    job: u32,
    machines: *const u32,
    durations: *const i64,
    count: u32,
    operation: Option<&mut u32>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| {
        // SAFETY: the pointer rule.
        let (machines, durations) =
            unsafe { (array(machines, count, "machines")?, array(durations, count, "durations")?) };
        let machines = machines.iter().map(|&machine| MachineId::new(machine as usize));
        let choices = gather(machines.zip(durations.iter().copied()).map(Ok))?;
        tell(operation, builder.add_operation(JobId::new(job as usize), &choices)?.index() as u32);
        Ok(())
    })
}

/// Names an operation, for people to read. Names may repeat.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_operation_name(
    builder: Option<&mut shopfront_builder>,
    operation: u32,
    name: Text<'_>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| {
        Ok(builder.set_operation_name(OperationId::new(operation as usize), name.get("name")?)?)
    })
}

/// Gives an operation a setup family other than its job's.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_operation_family(
    builder: Option<&mut shopfront_builder>,
    operation: u32,
    family: Text<'_>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| {
        Ok(builder.set_operation_family(OperationId::new(operation as usize), family.get("family")?)?)
    })
}

/// Sets the least time between an operation's end and the start of the job's next one.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_lag(
    builder: Option<&mut shopfront_builder>,
    operation: u32,
    lag: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.set_lag(OperationId::new(operation as usize), lag)?))
}

/// Says whether an operation may pause while its machine is closed. By default it may.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_pausable(
    builder: Option<&mut shopfront_builder>,
    operation: u32,
    pausable: i32,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| Ok(builder.set_pausable(OperationId::new(operation as usize), pausable != 0)?))
}

/// Marks an operation as begun on `machine` at `start`, which is not after now. With `end` NULL it works off its
/// duration. Fixed operations are the first steps of their job.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_set_fixed(
    builder: Option<&mut shopfront_builder>,
    operation: u32,
    machine: u32,
    start: i64,
    end: Option<&i64>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(builder, error, |builder| {
        let fixed = Fixed::new(MachineId::new(machine as usize), start, end.copied());
        Ok(builder.set_fixed(OperationId::new(operation as usize), fixed)?)
    })
}

/// Finds a machine by its name.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_find_machine(
    builder: Option<&shopfront_builder>,
    name: Text<'_>,
    machine: Option<&mut u32>,
) -> i32 {
    read(|| {
        let found = required(builder, "builder")?.0.find_machine(name.get("name")?);
        answer(machine, "machine", || Ok(found.ok_or(Fault::NOT_FOUND)?.index() as u32))
    })
}

/// Finds a job by its name.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_builder_find_job(
    builder: Option<&shopfront_builder>,
    name: Text<'_>,
    job: Option<&mut u32>,
) -> i32 {
    read(|| {
        let found = required(builder, "builder")?.0.find_job(name.get("name")?);
        answer(job, "job", || Ok(found.ok_or(Fault::NOT_FOUND)?.index() as u32))
    })
}

/// Validates the whole and makes an instance of it. The builder can go on being used.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_instance_new(
    builder: Option<&shopfront_builder>,
    instance: Option<&mut *mut shopfront_instance>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let builder = &required(builder, "builder")?.0;
        answer(instance, "instance", || handle(shopfront_instance(builder.build()?)))
    })
}
