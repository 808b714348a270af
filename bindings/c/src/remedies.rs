//! What would help: changes to the plant, each searched and measured.

use alloc::boxed::Box;
use core::ffi::c_char;

use shopfront::{Change, Remedies, Remedy};

use crate::asset::numbers_of;
use crate::boundary::{Fault, Outcome, attempt, free, read};
use crate::config::shopfront_config;
use crate::input::required;
use crate::keyword::Keyword;
use crate::output::{Buffer, Growing, Record, answer, handle, tell};
use crate::plan::{copy_of, shopfront_plan};
use crate::status::shopfront_error;

/// # What would help
///
/// The last working day's hours are worked again on the first day off, each week. Later releases may add changes.
pub const SHOPFRONT_CHANGE_EXTRA_SHIFT: i32 = 1;
/// Every working day goes on for two more hours.
pub const SHOPFRONT_CHANGE_OVERTIME: i32 = 2;
/// One more machine like this one.
pub const SHOPFRONT_CHANGE_MACHINE: i32 = 3;
/// One more of a resource.
pub const SHOPFRONT_CHANGE_RESOURCE: i32 = 4;
/// A job loses its due date, and is left out of both scores.
pub const SHOPFRONT_CHANGE_SLIP: i32 = 5;

impl Keyword for Change {
    const NUMBERS: &'static [(Self, i32)] = &[
        (Self::ExtraShift, SHOPFRONT_CHANGE_EXTRA_SHIFT),
        (Self::Overtime, SHOPFRONT_CHANGE_OVERTIME),
        (Self::Machine, SHOPFRONT_CHANGE_MACHINE),
        (Self::Resource, SHOPFRONT_CHANGE_RESOURCE),
        (Self::Slip, SHOPFRONT_CHANGE_SLIP),
    ];
    const UNKNOWN: &'static str = "change is not a SHOPFRONT_CHANGE_ constant";
}

/// # What would help
///
/// A few searches, the trials, that try changes at a plan's bottleneck. What they save is found, not proven.
pub struct shopfront_remedies(Remedies);

/// # What would help
///
/// How far the trials of remedies or of a quote have got.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_trials {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// How many searches there are in all.
    pub trial_count: u32,
    /// The number of remedies or offers so far.
    pub found_count: u32,
    /// Always 0.
    pub reserved: u32,
    /// The evaluations of each trial. The same effort gives the same answers, however the steps were sliced.
    pub effort: u64,
    /// The evaluations that are behind.
    pub done: u64,
    /// The evaluations of all trials.
    pub total: u64,
}

impl Growing for shopfront_trials {
    const FIRST_SIZE: u32 = 40;
}

impl shopfront_trials {
    pub(crate) fn new(trials: usize, found: usize, effort: u64, (done, total): (u64, u64)) -> Self {
        Self { struct_size: 0, trial_count: trials as u32, found_count: found as u32, reserved: 0, effort, done, total }
    }
}

/// # What would help
///
/// One change, and how the plant does without it and with it after the same effort.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_remedy {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// A SHOPFRONT_CHANGE_.
    pub change: i32,
    /// The SHOPFRONT_ASSET_ that is changed; none for the whole plant, and for a job that slips.
    pub asset_kind: i32,
    /// Its index.
    pub asset: u32,
    /// Whether a job slips.
    pub has_job: i32,
    /// That job.
    pub job: u32,
    /// How many jobs are late without the change.
    pub late_jobs_without: u32,
    /// How many are with it.
    pub late_jobs_with: u32,
    /// The open ticks that it adds within the plan's span, or by how many the job ends later than in the plan.
    pub ticks: i64,
    /// The objective's value without the change.
    pub value_without: i64,
    /// Its value with it. This may be no less, if the search found no use for the change.
    pub value_with: i64,
    /// The overrun without the change.
    pub overrun_without: i64,
    /// The overrun with it.
    pub overrun_with: i64,
}

impl Growing for shopfront_remedy {
    const FIRST_SIZE: u32 = 72;
}

fn remedy_at(remedies: Option<&shopfront_remedies>, remedy: u32) -> Outcome<&Remedy> {
    required(remedies, "remedies")?.0.found().get(remedy as usize).ok_or(Fault::BAD_INDEX)
}

/// # What would help
///
/// Checks a plan, and chooses the changes to try. Each trial gets `effort` evaluations of "auto", with the limits and
/// the common parameters of `config`.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_remedies_new(
    plan: Option<&shopfront_plan>,
    config: Option<&shopfront_config>,
    effort: u64,
    remedies: Option<&mut *mut shopfront_remedies>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let plan = &required(plan, "plan")?.0;
        let config = &required(config, "config")?.0;
        answer(remedies, "remedies", || handle(shopfront_remedies(Remedies::new(plan, config, effort)?)))
    })
}

/// Frees the remedies, whether or not their trials are over.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_remedies_free(remedies: Option<Box<shopfront_remedies>>) {
    free(remedies);
}

/// Searches for up to `evaluations` more, or to the end of one trial. `finished`, which may be NULL, gets whether all
/// trials are over. Unlike an engine's, these steps allocate.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_remedies_step(
    remedies: Option<&mut shopfront_remedies>,
    evaluations: u64,
    finished: Option<&mut i32>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        tell(finished, required(remedies, "remedies")?.0.step(evaluations)?.into());
        Ok(())
    })
}

/// For a budget in time: makes each trial's effort the most that any has had so far. Begin with the greatest effort
/// that a uint64_t holds, step for one trial's share of the time, call this, and step on to the end.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_remedies_settle_effort(remedies: Option<&mut shopfront_remedies>) -> i32 {
    read(|| required(remedies, "remedies").map(|remedies| remedies.0.settle_effort()))
}

/// Reads how far the trials have got. There are none if nothing holds the plan up.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_remedies_trials(
    remedies: Option<&shopfront_remedies>,
    trials: *mut shopfront_trials,
) -> i32 {
    // SAFETY: the pointer rule.
    let trials = unsafe { Record::new(trials) };
    read(|| {
        let remedies = &required(remedies, "remedies")?.0;
        trials.fill(shopfront_trials::new(
            remedies.trials(),
            remedies.found().len(),
            remedies.effort(),
            remedies.progress(),
        ))
    })
}

/// Reads the name of the objective that savings are measured in. It counts lateness if any job is late.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_remedies_objective(
    remedies: Option<&shopfront_remedies>,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| buffer.print(required(remedies, "remedies")?.0.objective()))
}

/// Reads in words what the savings are measured against, and how far they can be trusted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_remedies_summary(
    remedies: Option<&shopfront_remedies>,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| buffer.print(required(remedies, "remedies")?.0.summary()))
}

/// Reads a remedy. Those that most lower the overrun come first, and then those that save the most. A remedy's index
/// holds until the next step.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_remedies_remedy(
    remedies: Option<&shopfront_remedies>,
    remedy: u32,
    info: *mut shopfront_remedy,
) -> i32 {
    // SAFETY: the pointer rule.
    let info = unsafe { Record::new(info) };
    read(|| {
        let remedy = remedy_at(remedies, remedy)?;
        let (asset_kind, asset) = numbers_of(remedy.asset);
        info.fill(shopfront_remedy {
            struct_size: 0,
            change: remedy.change.number(),
            asset_kind,
            asset,
            has_job: remedy.job.is_some().into(),
            job: remedy.job.map_or(0, |job| job.index() as u32),
            late_jobs_without: remedy.without.late_jobs as u32,
            late_jobs_with: remedy.with.late_jobs as u32,
            ticks: remedy.ticks,
            value_without: remedy.without.value,
            value_with: remedy.with.value,
            overrun_without: remedy.without.overrun,
            overrun_with: remedy.with.overrun,
        })
    })
}

/// Reads a remedy's change alone, such as "One more machine like Kiln".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_remedies_description(
    remedies: Option<&shopfront_remedies>,
    remedy: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| buffer.print(remedy_at(remedies, remedy)?.description()))
}

/// Reads the change and what it saves, as a sentence.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_remedies_sentence(
    remedies: Option<&shopfront_remedies>,
    remedy: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| buffer.print(remedy_at(remedies, remedy)?))
}

/// Makes a copy of a remedy's checked plan. It is for the changed instance, in which a further machine comes last.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_plan_from_remedy(
    remedies: Option<&shopfront_remedies>,
    remedy: u32,
    plan: Option<&mut *mut shopfront_plan>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || answer(plan, "plan", || copy_of(&remedy_at(remedies, remedy)?.plan)))
}
