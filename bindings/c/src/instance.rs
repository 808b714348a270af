//! Reading an instance back.

use alloc::boxed::Box;

use shopfront::Instance;

use crate::boundary::{Fault, free, read};
use crate::input::{Text, required};
use crate::keyword::Keyword;
use crate::output::{Growing, Record, answer};

/// # Reading an instance
///
/// A plant's machines and jobs, validated and known to have a schedule. It never changes, so any number of threads
/// may use it at once.
pub struct shopfront_instance(pub(crate) Instance);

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
