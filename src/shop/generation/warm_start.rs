//! From an earlier schedule to solutions of the present problem.
//!
//! The schedule may lack operations, name machines that cannot do them any more, and break any rule: only
//! the order of its starts, its machines and its resources are taken. A valid schedule comes out no worse on any objective.

use alloc::vec::Vec;

use super::PartialSchedule;
use crate::memory::Memory;
use crate::model::problem::{Digraph, Features, Resources};
use crate::model::{Placement, Plan, Problem, Shop, Time};
use crate::shop::Context;
use crate::shop::wishes::{Phase, Wishes};
use crate::sort::Sort;
use crate::{Result, fallible};

/// Where a task stood. Tasks are sorted by the fields in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Past {
    start: Time,
    end: Time,
    /// Its place in the schedule's list, which settles ties. [`UNLISTED`] for a new task.
    listed: usize,
    task: usize,
    choice: Option<usize>,
}

const UNLISTED: usize = usize::MAX;

/// Calls `offer` with the schedule as it was, as far as the problem allows, and then, where machines or resources
/// can be chosen, with the same order on those that now finish first.
pub(crate) fn solutions(context: &Context, plan: &Plan, mut offer: impl FnMut(&[u32])) -> Result<()> {
    let problem = context.problem();
    let mut tasks = recall(context, plan.placements())?;
    let mut solution = fallible::filled(context.solution_len(), 0)?;
    for (index, job) in problem.jobs.iter().enumerate() {
        let last = tasks[job.tasks().end - 1];
        context.set_hold(&mut solution, index, if last.listed == UNLISTED { 0 } else { last.start });
    }
    let choices = fallible::collect(tasks.iter().map(|past| past.choice))?;
    estimate_the_rest(problem, &mut tasks);
    tasks.sort_once_on(|&item| item);

    let sequence = ..context.sequence_len();
    if problem.shop == Shop::Flow {
        job_order(problem, &tasks, &mut solution[sequence])?;
        offer(&solution);
        return Ok(());
    }
    let memory = &mut Memory::allocating();
    let mut partial = PartialSchedule::new(context, memory);
    memory.check()?;
    let has_choice = context.has(Features::of(&[Features::MACHINE_CHOICE, Features::RESOURCES]));
    for keeps_choices in [true, false].into_iter().take(1 + usize::from(has_choice)) {
        partial.clear(context);
        for past in &tasks {
            partial.take_turn(problem, problem.tasks[past.task].job as usize, |partial, job| {
                match partial.next_task(problem, job).and_then(|task| choices[task]).filter(|_| keeps_choices) {
                    Some(choice) => _ = partial.append(context, choice),
                    None => _ = partial.append_next(context, job, &[]),
                }
            });
        }
        solution[sequence].copy_from_slice(partial.sequence());
        if let Some(resources) = problem.resources().filter(|_| keeps_choices) {
            for keeps_times in [false, true].into_iter().take(1 + usize::from(resources.most_setup_needs > 0)) {
                wish_as_planned(context, resources, plan, keeps_times, &mut solution);
                offer(&solution);
            }
            solution[context.wish_genes(0).start..].fill(0);
        }
        offer(&solution);
    }
    Ok(())
}

/// Wishes for the resources that `plan` has and, if it `keeps_times`, for its starts.
fn wish_as_planned(context: &Context, resources: &Resources, plan: &Plan, keeps_times: bool, solution: &mut [u32]) {
    let problem = context.problem();
    for (task, facts) in problem.tasks.iter().enumerate() {
        let genes = &mut solution[context.wish_genes(task)];
        let operation = facts.operation;
        let phases = [
            (Phase::Work, plan.resources(operation), plan.placement(operation).map(|placement| placement.start)),
            (Phase::Setup, plan.setup_resources(operation), plan.setup(operation).map(|span| span.0)),
        ];
        for (phase, taken, start) in phases {
            for (need, &resource) in taken.iter().enumerate() {
                Wishes::set_pick(resources, genes, phase, need, Some(resource));
            }
            if let Some(start) = start.filter(|_| keeps_times) {
                let hold = start.saturating_sub(problem.origin).min(context.criteria.latest_hold());
                Wishes::set_hold(resources, genes, phase, hold);
            }
        }
    }
}

/// What the schedule says of each task.
fn recall(context: &Context, schedule: &[Placement]) -> Result<Vec<Past>> {
    let problem = context.problem();
    let mut listed_at = fallible::filled(context.instance.operations().len(), UNLISTED)?;
    for (index, placement) in schedule.iter().enumerate() {
        listed_at[placement.operation.index()] = index;
    }
    let local = |time: Time| time.saturating_sub(problem.origin).clamp(-(1 << 60), 1 << 60);
    fallible::collect(problem.tasks.iter().enumerate().map(|(task, facts)| {
        let listed = listed_at[facts.operation.index()];
        let (start, end, choice) = schedule.get(listed).map_or((0, 0, None), |placement| {
            (local(placement.start), local(placement.end), problem.choice_on(task, placement.machine.0))
        });
        Past { start, end, listed, task, choice }
    }))
}

/// Dates the new tasks, and makes each job's tasks sort in their order. A new job begins in time for its
/// due date with as much again to spare, or without one after all others have begun.
fn estimate_the_rest(problem: &Problem, tasks: &mut [Past]) {
    let last_start = tasks.iter().map(|past| past.start).max().unwrap_or(0);
    for (index, job) in problem.jobs.iter().enumerate() {
        let is_new = tasks[job.tasks()].iter().all(|past| past.listed == UNLISTED);
        let wanted = job.due.map_or(last_start, |due| last_start.min(due - 2 * problem.work(index)));
        let mut ready = if is_new { job.ready.max(wanted) } else { job.ready };
        for task in job.tasks() {
            if tasks[task].listed == UNLISTED {
                (tasks[task].start, tasks[task].end) = (ready, ready + problem.shortest(task));
            }
            if task > job.tasks().start && tasks[task] < tasks[task - 1] {
                tasks[task] = Past { task, choice: tasks[task].choice, ..tasks[task - 1] };
            }
            ready = tasks[task].end + problem.tasks[task].lag;
        }
    }
}

/// The one job order that agrees with every machine's. If there is none, jobs go by their first starts.
/// A new job follows the job that began last before it.
fn job_order(problem: &Problem, tasks: &[Past], sequence: &mut [u32]) -> Result<()> {
    let job_of = |past: &Past| problem.tasks[past.task].job;
    let mut last = fallible::filled(problem.machines.len(), None)?;
    let mut edges = fallible::with_capacity(tasks.len())?;
    for past in tasks.iter().filter(|past| past.listed != UNLISTED) {
        let machine = problem.choices[problem.tasks[past.task].choices().start].machine;
        edges.extend(last[machine as usize].replace(job_of(past)).map(|earlier| (earlier, job_of(past))));
    }
    let agreed = Digraph::new(problem.jobs.len(), edges.iter().copied())?.topological_order()?;
    let mut rank = fallible::filled(problem.jobs.len(), (0, 0))?;
    if agreed.len() == problem.jobs.len() {
        agreed.iter().zip(1..).for_each(|(&job, place)| rank[job as usize].0 = place);
    }
    let mut latest = 0;
    let firsts = tasks.iter().filter(|past| problem.jobs[job_of(past) as usize].tasks().start == past.task);
    for (begun, past) in firsts.enumerate() {
        let rank = &mut rank[job_of(past) as usize];
        latest = if past.listed == UNLISTED { latest } else { rank.0 };
        *rank = (latest, begun);
    }
    sequence.iter_mut().zip(0..).for_each(|(gene, job)| *gene = job);
    sequence.sort_once_on(|&job| rank[job as usize]);
    Ok(())
}
