//! `shopfront check`: holds a result against every rule of its instance, and scores schedules made elsewhere.

use std::path::PathBuf;

use anyhow::{Context, Result};
use shopfront::io::json::ResultReader;
use shopfront::io::sheet::Clock;
use shopfront::{Instance, Measure, Objective};

use crate::input::{Input, name, open_result};
use crate::status::{Status, refusal};
use crate::table::{Align, Table};
use crate::terminal::{counted, escaped, print, say};
use crate::{deadlines, goal, units};

pub const EXAMPLES: &str = "\
Examples:
  shopfront check plant.json front.json
  shopfront check plant.json present-plan.json --objectives makespan,tardy-jobs

The result says how FILE was read, so the reading flags are needed only for a schedule made elsewhere.";

#[derive(Debug, clap::Args)]
pub struct Flags {
    /// Also score each schedule by these [default: all of them, if the result has no values of its own]
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = goal::objective)]
    objectives: Vec<Objective>,

    #[command(flatten)]
    input: Input,

    /// A result of `solve`, or schedules from elsewhere in the same JSON
    #[arg(value_name = "RESULT", help_heading = None)]
    result: PathBuf,
}

pub fn run(flags: Flags) -> Result<Status> {
    let mut result = open_result(&flags.result)?;
    let instance = flags.input.or_recorded(result.header())?.load()?.instance;
    let count = result.check(&instance).with_context(|| name(&flags.result))?;

    let has_values = !result.header().objectives.is_empty();
    let (valid, their) = if count == 1 { ("is valid", "its") } else { ("are valid", "their") };
    let values = if has_values { format!(", and {their} values are right") } else { String::new() };
    print(format_args!("{}: {} {valid}{values}.\n", escaped(name(&flags.result)), counted(count, "schedule")))?;

    if let Some(missed) = first_miss(&mut result, &instance)? {
        say(missed)?;
    }

    let mut objectives = flags.objectives;
    if objectives.is_empty() && !has_values {
        objectives.extend(Measure::ALL.iter().copied().map(Objective::from));
    }
    if !objectives.is_empty() {
        print(scores(&mut result, &instance, &objectives)?)?;
    }
    Ok(Status::Done)
}

/// The deadlines that the first schedule to miss any misses.
fn first_miss(result: &mut ResultReader, instance: &Instance) -> Result<Option<String>> {
    let jobs = instance.jobs().map(|job| job.deadline());
    if jobs.chain(instance.operations().map(|operation| operation.deadline())).all(|deadline| deadline.is_none()) {
        return Ok(None);
    }
    result.rewind()?;
    let mut row = 0;
    while let Some(entry) = result.next_schedule(instance)? {
        row += 1;
        if let Some(missed) = deadlines::missed(entry.plan, row) {
            return Ok(Some(missed));
        }
    }
    Ok(None)
}

fn scores(result: &mut ResultReader, instance: &Instance, objectives: &[Objective]) -> Result<Table> {
    let clock = Clock::new(instance);
    let titles = objectives.iter().map(|objective| (units::title(clock, objective), Align::Point));
    let (mut table, mut row) = (Table::new([("row".into(), Align::Right)].into_iter().chain(titles)), 0);
    result.rewind()?;
    while let Some(entry) = result.next_schedule(instance)? {
        row += 1;
        let (checked, mut cells) = (entry.plan.check()?, vec![row.to_string()]);
        for objective in objectives {
            cells.push(clock.value(objective.measure(), checked.value(objective).map_err(refusal)?));
        }
        table.row(cells);
    }
    Ok(table)
}
