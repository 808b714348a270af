//! Planning on with reported progress and a frozen span, and carrying instances and plans over to later versions.

use alloc::boxed::Box;

use shopfront::{JobId, MachineId, OperationId, Plan, Progress, Replanning, WorkStatus};

use crate::boundary::{attempt, free, read};
use crate::input::{array, gather, required};
use crate::instance::shopfront_instance;
use crate::keyword::Keyword;
use crate::notes::{Note, SHOPFRONT_NOTE_REPLANNING, shopfront_notes};
use crate::output::{answer, boxed, handle};
use crate::plan::shopfront_plan;
use crate::status::shopfront_error;

/// # Replanning
///
/// The report gives no status, and its times tell.
pub const SHOPFRONT_WORK_UNKNOWN: i32 = 0;
/// The operation has not begun, whatever the plan says.
pub const SHOPFRONT_WORK_NOT_STARTED: i32 = 1;
/// It has begun, and has not ended by now.
pub const SHOPFRONT_WORK_RUNNING: i32 = 2;
/// It has ended.
pub const SHOPFRONT_WORK_DONE: i32 = 3;

impl Keyword for WorkStatus {
    const NUMBERS: &'static [(Self, i32)] = &[
        (Self::NotStarted, SHOPFRONT_WORK_NOT_STARTED),
        (Self::Running, SHOPFRONT_WORK_RUNNING),
        (Self::Done, SHOPFRONT_WORK_DONE),
    ];
    const UNKNOWN: &'static str = "status is not a SHOPFRONT_WORK_ constant";
}

/// # Replanning
///
/// The time of a replanning, what the shop has reported by then, and what is to be frozen.
pub struct shopfront_replanning(Replanning);

/// # Replanning
///
/// Makes a replanning at `now`, with no reports and nothing frozen.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_replanning_new(
    now: i64,
    replanning: Option<&mut *mut shopfront_replanning>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || answer(replanning, "replanning", || handle(shopfront_replanning(Replanning::new(now)))))
}

/// Frees a replanning.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_replanning_free(replanning: Option<Box<shopfront_replanning>>) {
    free(replanning);
}

/// Freezes the work that was to start before `span` ticks after now. Left out are work on a machine that is down, work
/// that lacks its material or its people, and all that waits for such work or for a new step.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_replanning_set_freeze(
    replanning: Option<&mut shopfront_replanning>,
    span: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || Ok(required(replanning, "replanning")?.0.set_freeze(span)?))
}

/// Says whether the plan is a list kept by the shop. Its overlaps, and begun work on a machine outside its routing,
/// then get a note and are not refused.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_replanning_set_lenient(replanning: Option<&mut shopfront_replanning>, lenient: i32) -> i32 {
    read(|| required(replanning, "replanning").map(|replanning| replanning.0.set_lenient(lenient != 0)))
}

/// Reports on an operation, by the indexes of the instance that will be replanned: a SHOPFRONT_WORK_, the machine, the
/// real start and end, and the open ticks of work that remain at now. Each pointer may be NULL. These are facts, and
/// the plan only fills the gaps. What a later report gives replaces what an earlier one gave.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_replanning_report(
    replanning: Option<&mut shopfront_replanning>,
    operation: u32,
    status: i32,
    machine: Option<&u32>,
    start: Option<&i64>,
    end: Option<&i64>,
    remaining: Option<&i64>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let mut progress = Progress::default();
        progress.status = (status != SHOPFRONT_WORK_UNKNOWN).then(|| WorkStatus::from_number(status)).transpose()?;
        progress.machine = machine.map(|&machine| MachineId::new(machine as usize));
        progress.start = start.copied();
        progress.end = end.copied();
        progress.remaining = remaining.copied();
        Ok(required(replanning, "replanning")?.0.report(OperationId::new(operation as usize), progress)?)
    })
}

/// Like shopfront_instance_replan_from(), with the reports and the frozen span of a replanning. `plan` is NULL if there
/// is none to go by. `notes`, which may be NULL, gets what was taken in another way than it was given, job by job.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_instance_replan_with(
    instance: Option<&shopfront_instance>,
    plan: Option<&shopfront_plan>,
    replanning: Option<&shopfront_replanning>,
    replanned: Option<&mut *mut shopfront_instance>,
    notes: Option<&mut *mut shopfront_notes>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let instance = &required(instance, "instance")?.0;
        let news = &required(replanning, "replanning")?.0;
        let replanned = required(replanned, "replanned")?;
        let outcome = match plan {
            Some(plan) => instance.replan_with(&plan.0, news)?,
            None => instance.replan_with(&Plan::new(instance)?, news)?,
        };
        // The instance is handed over last, so that a refusal leaves the caller with neither handle.
        let later = boxed(shopfront_instance(outcome.instance))?;
        if let Some(notes) = notes {
            let list = outcome.notes.iter().map(|note| Note::new(SHOPFRONT_NOTE_REPLANNING, note.operation(), 0, note));
            *notes = handle(shopfront_notes::new(list)?)?;
        }
        *replanned = Box::into_raw(later);
        Ok(())
    })
}

/// Makes the same plant and shop without some jobs, such as cancelled orders. What waited for them no longer does. The
/// indexes of jobs and operations close up.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_without_jobs(
    instance: Option<&shopfront_instance>,
    jobs: *const u32,
    count: u32,
    smaller: Option<&mut *mut shopfront_instance>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let instance = &required(instance, "instance")?.0;
        // SAFETY: the pointer rule.
        let jobs = unsafe { array(jobs, count, "jobs") }?;
        let jobs = gather(jobs.iter().map(|&job| Ok(JobId::new(job as usize))))?;
        answer(smaller, "smaller", || handle(shopfront_instance(instance.without_jobs(&jobs)?)))
    })
}

/// Makes the same instance with `factor` ticks for each of its own, so that times between those can be told.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_instance_refined(
    instance: Option<&shopfront_instance>,
    factor: i64,
    refined: Option<&mut *mut shopfront_instance>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let instance = &required(instance, "instance")?.0;
        answer(refined, "refined", || handle(shopfront_instance(instance.refined(factor)?)))
    })
}

/// Makes a copy of a plan in the indexes and ticks of an instance, which may be a later version of its own. Jobs,
/// machines and resources are matched by name, and operations by id or else by step. Work that is gone is dropped, and
/// a machine or resource that is gone gets an index out of range. Calls that take an older plan do so themselves.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_plan_matched_to(
    plan: Option<&shopfront_plan>,
    instance: Option<&shopfront_instance>,
    matched: Option<&mut *mut shopfront_plan>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let plan = &required(plan, "plan")?.0;
        let instance = &required(instance, "instance")?.0;
        answer(matched, "matched", || handle(shopfront_plan(plan.matched_to(instance)?)))
    })
}
