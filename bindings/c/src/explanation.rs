//! Why a plan's jobs end when they do.

use alloc::boxed::Box;
use core::ffi::c_char;

use shopfront::{Cause, Explanation, JobId, Share};

use crate::asset::numbers_of;
use crate::boundary::{Fault, Outcome, attempt, free, read};
use crate::input::required;
use crate::keyword::Keyword;
use crate::output::{Buffer, Growing, Record, answer, handle};
use crate::plan::shopfront_plan;
use crate::status::shopfront_error;

/// # Why a job is late
///
/// The job was worked on. Later releases may add causes.
pub const SHOPFRONT_CAUSE_WORK: i32 = 1;
/// It was there while its machine was set up for it.
pub const SHOPFRONT_CAUSE_SETUP: i32 = 2;
/// The lag after the step before was running.
pub const SHOPFRONT_CAUSE_LAG: i32 = 3;
/// The machine, or a resource that the work needs, was off shift or away.
pub const SHOPFRONT_CAUSE_CLOSED: i32 = 4;
/// The machine was down during its shifts.
pub const SHOPFRONT_CAUSE_DOWN: i32 = 5;
/// The machine had other work ahead of it, or was not ready.
pub const SHOPFRONT_CAUSE_MACHINE: i32 = 6;
/// Other work held a resource that it needed, or that the work ahead of it did.
pub const SHOPFRONT_CAUSE_RESOURCE: i32 = 7;
/// A job that it comes after was not there.
pub const SHOPFRONT_CAUSE_PART: i32 = 8;
/// The operation's own release had not come.
pub const SHOPFRONT_CAUSE_MATERIAL: i32 = 9;
/// Another job of its load was not there.
pub const SHOPFRONT_CAUSE_LOAD: i32 = 10;
/// It may not pause, and the open time that was left was too short.
pub const SHOPFRONT_CAUSE_STRETCH: i32 = 11;
/// Nothing was in its way: it is frozen, held for a later step or its due date, or was put there by hand.
pub const SHOPFRONT_CAUSE_HELD: i32 = 12;
/// It waited in open hours before the instance's now, when the plant's work is not all known.
pub const SHOPFRONT_CAUSE_PAST: i32 = 13;

impl Keyword for Cause {
    const NUMBERS: &'static [(Self, i32)] = &[
        (Self::Work, SHOPFRONT_CAUSE_WORK),
        (Self::Setup, SHOPFRONT_CAUSE_SETUP),
        (Self::Lag, SHOPFRONT_CAUSE_LAG),
        (Self::Closed, SHOPFRONT_CAUSE_CLOSED),
        (Self::Down, SHOPFRONT_CAUSE_DOWN),
        (Self::Machine, SHOPFRONT_CAUSE_MACHINE),
        (Self::Resource, SHOPFRONT_CAUSE_RESOURCE),
        (Self::Part, SHOPFRONT_CAUSE_PART),
        (Self::Material, SHOPFRONT_CAUSE_MATERIAL),
        (Self::Load, SHOPFRONT_CAUSE_LOAD),
        (Self::Stretch, SHOPFRONT_CAUSE_STRETCH),
        (Self::Held, SHOPFRONT_CAUSE_HELD),
        (Self::Past, SHOPFRONT_CAUSE_PAST),
    ];
    const UNKNOWN: &'static str = "cause is not a SHOPFRONT_CAUSE_ constant";
}

/// # Why a job is late
///
/// Why each job of a plan ends when it does, and what each machine and resource has to do with that. Its sentences are
/// those of the command, and are safe to print. It never changes, so any number of threads may use it at once.
pub struct shopfront_explanation(pub(crate) Explanation);

/// # Why a job is late
///
/// What an explanation has on one job.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_explained_job {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// The number of its shares. Their ticks add up to its completion less its release.
    pub share_count: u32,
    /// Whether even `earliest_end` is after its due date.
    pub is_late_alone: i32,
    /// Always 0.
    pub reserved: u32,
    /// A completion that no plan beats: that of the job alone in the plant with its parts, fixed and frozen work.
    pub earliest_end: i64,
}

impl Growing for shopfront_explained_job {
    const FIRST_SIZE: u32 = 24;
}

/// # Why a job is late
///
/// The ticks that one step of a job spent on one cause.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_share {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// A SHOPFRONT_CAUSE_.
    pub cause: i32,
    /// The step that ran, or was next.
    pub operation: u32,
    /// A SHOPFRONT_ASSET_: the resource that was taken or closed, and otherwise the step's machine.
    pub asset_kind: i32,
    /// Its index.
    pub asset: u32,
    /// Whether it waited for another job, as a part or for a load.
    pub has_other: i32,
    /// That job.
    pub other: u32,
    /// Always 0.
    pub reserved: u32,
    /// How long; at least 1.
    pub ticks: i64,
    /// None of the ticks is earlier.
    pub start: i64,
    /// All of the ticks are over by then. Those of other shares may lie among them.
    pub end: i64,
}

impl Growing for shopfront_share {
    const FIRST_SIZE: u32 = 56;
}

/// An explanation, with a job that its instance has.
fn explained(explanation: Option<&shopfront_explanation>, job: u32) -> Outcome<(&Explanation, JobId)> {
    let explanation = &required(explanation, "explanation")?.0;
    let job = explanation.plan().instance().job(JobId::new(job as usize)).ok_or(Fault::BAD_INDEX)?;
    Ok((explanation, job.id()))
}

fn share_at(explanation: Option<&shopfront_explanation>, job: u32, share: u32) -> Outcome<(&Explanation, &Share)> {
    let (explanation, job) = explained(explanation, job)?;
    Ok((explanation, explanation.shares(job).get(share as usize).ok_or(Fault::BAD_INDEX)?))
}

/// # Why a job is late
///
/// Checks a plan, and explains it.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_plan_explain(
    plan: Option<&shopfront_plan>,
    explanation: Option<&mut *mut shopfront_explanation>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let plan = &required(plan, "plan")?.0;
        answer(explanation, "explanation", || handle(shopfront_explanation(plan.explain()?)))
    })
}

/// Frees an explanation.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_explanation_free(explanation: Option<Box<shopfront_explanation>>) {
    free(explanation);
}

/// Reads two lines on the whole plan: its late jobs, and its bottleneck. No line break ends a text of this section.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_explanation_summary(
    explanation: Option<&shopfront_explanation>,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| buffer.print(required(explanation, "explanation")?.0.summary()))
}

/// Reads one line on what holds a job up the most, for its row in a table.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_explanation_reason(
    explanation: Option<&shopfront_explanation>,
    job: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| explained(explanation, job).and_then(|(explanation, job)| buffer.print(explanation.reason(job))))
}

/// Reads a few lines on a job: when it ends, where its time goes, and its longest waits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_explanation_story(
    explanation: Option<&shopfront_explanation>,
    job: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| explained(explanation, job).and_then(|(explanation, job)| buffer.print(explanation.story(job))))
}

/// Reads a job's figures.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_explanation_job(
    explanation: Option<&shopfront_explanation>,
    job: u32,
    info: *mut shopfront_explained_job,
) -> i32 {
    // SAFETY: the pointer rule.
    let info = unsafe { Record::new(info) };
    read(|| {
        let (explanation, job) = explained(explanation, job)?;
        info.fill(shopfront_explained_job {
            struct_size: 0,
            share_count: explanation.shares(job).len() as u32,
            is_late_alone: explanation.is_late_alone(job).into(),
            reserved: 0,
            earliest_end: explanation.earliest_end(job).ok_or(Fault::BAD_INDEX)?,
        })
    })
}

/// Reads one of a job's shares. They come step by step; ticks in which two steps overlap count for the earlier one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_explanation_share(
    explanation: Option<&shopfront_explanation>,
    job: u32,
    share: u32,
    info: *mut shopfront_share,
) -> i32 {
    // SAFETY: the pointer rule.
    let info = unsafe { Record::new(info) };
    read(|| {
        let (_, share) = share_at(explanation, job, share)?;
        let (asset_kind, asset) = numbers_of(Some(share.asset));
        info.fill(shopfront_share {
            struct_size: 0,
            cause: share.cause.number(),
            operation: share.operation.index() as u32,
            asset_kind,
            asset,
            has_other: share.other.is_some().into(),
            other: share.other.map_or(0, |job| job.index() as u32),
            reserved: 0,
            ticks: share.ticks,
            start: share.start,
            end: share.end,
        })
    })
}

/// Reads a share in words, such as "waited 45 min for Kiln, behind Urn".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_explanation_sentence(
    explanation: Option<&shopfront_explanation>,
    job: u32,
    share: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| {
        share_at(explanation, job, share).and_then(|(explanation, share)| buffer.print(explanation.sentence(share)))
    })
}

/// Reads the operations that held the machine or resource while a share waited for it, by their starts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_explanation_behind(
    explanation: Option<&shopfront_explanation>,
    job: u32,
    share: u32,
    operations: *mut u32,
    capacity: u32,
    count: Option<&mut u32>,
) -> i32 {
    // SAFETY: the pointer rule.
    let operations = unsafe { Buffer::new(operations, capacity, count) };
    read(|| {
        let (explanation, share) = share_at(explanation, job, share)?;
        operations.fill(explanation.behind(share).map(|operation| operation.index() as u32))
    })
}
