//! Reading the dates, parts and needs of an instance's machines, jobs and operations.

use shopfront::Need;

use crate::boundary::{Fault, Outcome, read};
use crate::input::required;
use crate::instance::shopfront_instance;
use crate::job::{job_at, operation_at};
use crate::machine::{machine_at, shopfront_span, spans_of};
use crate::output::{Buffer, Growing, Record, tell};
use crate::resource::indexes_of;

/// # Reading dates, assemblies and resources
///
/// What a whole instance has of these.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_instance_terms {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// The number of resources.
    pub resource_count: u32,
    /// Whether any work needs one. The calls that take or give bare placements are then SHOPFRONT_UNSUPPORTED.
    pub needs_resources: i32,
}

impl Growing for shopfront_instance_terms {
    const FIRST_SIZE: u32 = 12;
}

/// A machine's overtime, needs and rate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_machine_terms {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// The number of spans of overtime.
    pub overtime_count: u32,
    /// The number of needs of every operation on it.
    pub need_count: u32,
    /// The number of needs of every setup on it.
    pub setup_need_count: u32,
    /// What a tick of its work or setup costs.
    pub rate: i64,
}

impl Growing for shopfront_machine_terms {
    const FIRST_SIZE: u32 = 24;
}

/// A job's deadline.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_job_terms {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// Whether `deadline` was set.
    pub has_deadline: i32,
    /// The latest end of its last operation.
    pub deadline: i64,
}

impl Growing for shopfront_job_terms {
    const FIRST_SIZE: u32 = 16;
}

/// An operation's own dates, parts and needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_operation_terms {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// The number of jobs that it waits for.
    pub after_count: u32,
    /// The number of its needs, besides its machine's.
    pub need_count: u32,
    /// The number of resources that it holds as fixed work.
    pub fixed_resource_count: u32,
    /// Whether `release` was set.
    pub has_release: i32,
    /// Whether `deadline` was set.
    pub has_deadline: i32,
    /// Its own earliest start.
    pub release: i64,
    /// Its own latest end.
    pub deadline: i64,
}

impl Growing for shopfront_operation_terms {
    const FIRST_SIZE: u32 = 40;
}

fn read_need(need: Option<Need<'_>>, amount: Option<&mut i64>, from: Buffer<'_, u32, u32>) -> Outcome {
    let need = need.ok_or(Fault::BAD_INDEX)?;
    from.fill(indexes_of(need.from())).map(|()| tell(amount, need.amount()))
}

/// # Reading dates, assemblies and resources
///
/// Reads what the whole instance has of these.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_describe_terms(
    instance: Option<&shopfront_instance>,
    terms: *mut shopfront_instance_terms,
) -> i32 {
    // SAFETY: the pointer rule.
    let terms = unsafe { Record::new(terms) };
    read(|| {
        let instance = &required(instance, "instance")?.0;
        terms.fill(shopfront_instance_terms {
            struct_size: 0,
            resource_count: instance.resources().len() as u32,
            needs_resources: instance.needs_resources().into(),
        })
    })
}

/// Reads a machine's terms.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_machine_terms(
    instance: Option<&shopfront_instance>,
    machine: u32,
    terms: *mut shopfront_machine_terms,
) -> i32 {
    // SAFETY: the pointer rule.
    let terms = unsafe { Record::new(terms) };
    read(|| {
        let machine = machine_at(instance, machine)?;
        terms.fill(shopfront_machine_terms {
            struct_size: 0,
            overtime_count: machine.overtime().len() as u32,
            need_count: machine.needs().len() as u32,
            setup_need_count: machine.setup_needs().len() as u32,
            rate: machine.rate(),
        })
    })
}

/// Reads a machine's overtime, as it was given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_machine_overtime(
    instance: Option<&shopfront_instance>,
    machine: u32,
    spans: *mut shopfront_span,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let spans = unsafe { Buffer::new(spans, capacity, count) };
    read(|| spans.fill(spans_of(machine_at(instance, machine)?.overtime())))
}

/// Reads one of a machine's needs: the resources that can serve it and, unless that is NULL, its `amount`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_machine_need(
    instance: Option<&shopfront_instance>,
    machine: u32,
    need: u32,
    amount: Option<&mut i64>,
    from: *mut u32,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let from = unsafe { Buffer::new(from, capacity, count) };
    read(|| read_need(machine_at(instance, machine)?.needs().nth(need as usize), amount, from))
}

/// The same for a need of a machine's setups.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_setup_need(
    instance: Option<&shopfront_instance>,
    machine: u32,
    need: u32,
    amount: Option<&mut i64>,
    from: *mut u32,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let from = unsafe { Buffer::new(from, capacity, count) };
    read(|| read_need(machine_at(instance, machine)?.setup_needs().nth(need as usize), amount, from))
}

/// The same for one of an operation's own needs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_operation_need(
    instance: Option<&shopfront_instance>,
    operation: u32,
    need: u32,
    amount: Option<&mut i64>,
    from: *mut u32,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let from = unsafe { Buffer::new(from, capacity, count) };
    read(|| read_need(operation_at(instance, operation)?.needs().nth(need as usize), amount, from))
}

/// Reads a job's terms.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_job_terms(
    instance: Option<&shopfront_instance>,
    job: u32,
    terms: *mut shopfront_job_terms,
) -> i32 {
    // SAFETY: the pointer rule.
    let terms = unsafe { Record::new(terms) };
    read(|| {
        let deadline = job_at(instance, job)?.deadline();
        terms.fill(shopfront_job_terms {
            struct_size: 0,
            has_deadline: deadline.is_some().into(),
            deadline: deadline.unwrap_or(0),
        })
    })
}

/// Reads an operation's terms.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_operation_terms(
    instance: Option<&shopfront_instance>,
    operation: u32,
    terms: *mut shopfront_operation_terms,
) -> i32 {
    // SAFETY: the pointer rule.
    let terms = unsafe { Record::new(terms) };
    read(|| {
        let operation = operation_at(instance, operation)?;
        terms.fill(shopfront_operation_terms {
            struct_size: 0,
            after_count: operation.after().len() as u32,
            need_count: operation.needs().len() as u32,
            fixed_resource_count: operation.fixed_resources().len() as u32,
            has_release: operation.release().is_some().into(),
            has_deadline: operation.deadline().is_some().into(),
            release: operation.release().unwrap_or(0),
            deadline: operation.deadline().unwrap_or(0),
        })
    })
}

/// Reads the jobs that an operation waits for.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_operation_after(
    instance: Option<&shopfront_instance>,
    operation: u32,
    jobs: *mut u32,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let jobs = unsafe { Buffer::new(jobs, capacity, count) };
    read(|| jobs.fill(operation_at(instance, operation)?.after().iter().map(|job| job.index() as u32)))
}

/// Reads the resources that a fixed operation holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_fixed_resources(
    instance: Option<&shopfront_instance>,
    operation: u32,
    resources: *mut u32,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let resources = unsafe { Buffer::new(resources, capacity, count) };
    read(|| resources.fill(indexes_of(operation_at(instance, operation)?.fixed_resources())))
}
