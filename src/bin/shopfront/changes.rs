//! What a plan changes of the one that was handed out.

use anyhow::Result;
use shopfront::io::sheet::Clock;
use shopfront::{Instance, JobId, MachineId, Move, Plan};

use crate::terminal::{counted, escaped, listed};
use crate::units::length;

/// The lines of each kind that a screen has room for. A workbook lists them all.
const MOST_NAMED: usize = 15;

/// Whether the instance remembers an old plan.
pub fn has_old_plan(instance: &Instance) -> bool {
    instance.operations().any(|operation| operation.planned().is_some())
}

/// The moved operations of the plan called `name`, and the orders that it makes late or on time.
pub fn described(plan: &Plan, name: &str) -> Result<Option<String>> {
    let instance = plan.instance();
    if !has_old_plan(instance) {
        return Ok(None);
    }
    let clock = Clock::new(instance);
    let changes = plan.check()?.changes()?;
    let mut text = match changes.moves.len() {
        0 => format!("{name} keeps every machine's order of the old plan."),
        count => {
            let moves = changes.moves.iter().filter_map(|moved| move_line(instance, moved));
            format!("{name} moves {} of the old plan:{}", counted(count, "operation"), listed(moves, MOST_NAMED))
        }
    };
    let job_name = |&job: &JobId| instance.job(job).map(|job| escaped(job.name()));
    let late = |job: &JobId| Some(format!("{} by {}", job_name(job)?, length(clock, plan.lateness(*job)?)));
    if !changes.now_late.is_empty() {
        text += &format!("\nNow late:{}", listed(changes.now_late.iter().filter_map(late), MOST_NAMED));
    }
    if !changes.now_on_time.is_empty() {
        text += &format!("\nNow on time:{}", listed(changes.now_on_time.iter().filter_map(job_name), MOST_NAMED));
    }
    Ok(Some(text))
}

fn move_line(instance: &Instance, moved: &Move) -> Option<String> {
    let operation = instance.operation(moved.operation)?;
    let step = operation.external_id().map_or_else(|| (operation.step() + 1).to_string(), String::from);
    let place = |machine: MachineId, start| {
        Some(format!("{} at {}", instance.machine(machine)?.name(), instance.time_scale().moment(start)))
    };
    let from = place(moved.from.machine, moved.from.start)?;
    let to = place(moved.to.machine, moved.to.start)?;
    Some(escaped(format_args!("{}, step {step}: from {from} to {to}", operation.job().name())))
}
