//! A plan as a list for each person and tool.

use alloc::vec::Vec;

use super::book::{Book, unwritable};
use super::layout::Value;
use crate::io::sheet::Clock;
use crate::{CheckedSchedule, OperationId, Placement, Plan, ResourceId, Result, Time};

const HEADERS: [&str; 10] =
    ["Person or tool", "Position", "Task", "Machine", "Job", "Step", "Operation?", "Start", "End", "Amount?"];
/// The most page breaks that a sheet can have.
const MOST_BREAKS: usize = 1_023;

/// What a resource does for an operation or its setup.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Task {
    resource: ResourceId,
    span: (Time, Time),
    operation: OperationId,
    is_setup: bool,
    amount: i64,
}

/// Adds one sheet, if the plan uses resources. Each list starts on a page of its own, to be handed out.
pub fn add_sheet(book: &mut Book, plan: &Plan, checked: &CheckedSchedule) -> Result<()> {
    let tasks = tasks(plan, checked);
    if tasks.is_empty() {
        return Ok(());
    }
    let lists = tasks.chunk_by(|left, right| left.resource == right.resource);
    let rows = lists.flat_map(|list| list.iter().zip(1..)).filter_map(|(task, position)| row(plan, task, position));
    let firsts = (1..tasks.len()).filter(|&index| tasks[index].resource != tasks[index - 1].resource);
    let breaks: Vec<_> = firsts.map(|index| index as u32 + 1).take(MOST_BREAKS).collect();
    book.table("People and tools", &HEADERS, rows)?.set_page_breaks(&breaks).map(drop).map_err(unwritable)
}

/// Resource by resource, in the order of time.
fn tasks(plan: &Plan, checked: &CheckedSchedule) -> Vec<Task> {
    let plant = plan.instance().plant();
    let mut tasks = Vec::new();
    for &Placement { operation, machine, start, end, .. } in plan.placements() {
        for (need, &resource) in plant.needs_on(operation, machine).zip(plan.resources(operation)) {
            tasks.push(Task { resource, span: (start, end), operation, is_setup: false, amount: need.amount });
        }
        let Some(setup) = checked.setup(operation) else { continue };
        let span = (setup.start, setup.end);
        for (need, &resource) in plant.machines[machine.index()].setup_needs.iter().zip(plan.setup_resources(operation))
        {
            tasks.push(Task { resource, span, operation, is_setup: true, amount: need.amount });
        }
    }
    tasks.sort_unstable();
    // Two needs that one resource serves are one task.
    tasks.dedup_by(|next, kept| {
        let is_same = Task { amount: kept.amount, ..*next } == *kept;
        kept.amount += if is_same { next.amount } else { 0 };
        is_same
    });
    tasks
}

fn row<'a>(plan: &'a Plan, task: &Task, position: i64) -> Option<[Value<'a>; 10]> {
    let instance = plan.instance();
    let clock = Clock::new(instance);
    let operation = instance.operation(task.operation)?;
    Some([
        instance.resource(task.resource)?.name().into(),
        Value::Count(position),
        if task.is_setup { "setup" } else { "work" }.into(),
        instance.machine(plan.placement(task.operation)?.machine)?.name().into(),
        operation.job().name().into(),
        Value::Count(operation.step() as i64 + 1),
        operation.name().into(),
        Value::shown_moment(clock, task.span.0),
        Value::shown_moment(clock, task.span.1),
        (task.amount > 1).then_some(Value::Count(task.amount)).into(),
    ])
}
