//! `shopfront replan`: the instance in which all that a chosen schedule has begun is fixed.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use shopfront::io::json::ResultReader;
use shopfront::io::sheet::Clock;
use shopfront::{Instance, Plan};

use crate::breakdown::{Breakdown, with_downtime};
use crate::input::{Input, name, open_result};
use crate::instance_file::{self, Destination};
use crate::pick::Pick;
use crate::status::{Status, usage};
use crate::terminal::{counted, grouped, note};

pub const EXAMPLES: &str = "\
Examples:
  The plant has followed row 3. At ten the drill breaks, until two:
  shopfront replan plant.json front.json --pick 3 --now 2026-03-02T10:00 \\
      --down \"Drill 1=2026-03-02T14:00\" -o later.json
  shopfront solve later.json --start-from front.json -o later-front.json

FILE may have changed since it was solved: it may have new jobs, fewer jobs, or more downtime.";

#[derive(Debug, clap::Args)]
pub struct Flags {
    /// The time from which the plan may change: a number in the instance's unit, or a date
    #[arg(long, value_name = "TIME", allow_negative_numbers = true)]
    now: String,

    /// The schedule that the plant has followed: a row's number, knee, or the objective it is best in
    #[arg(long, value_name = "WHICH", default_value = "knee")]
    pick: Pick,

    /// A machine or resource is down from now until this time, or for a while, as in Oven=now+4h; may be repeated
    #[arg(long, value_name = "MACHINE=UNTIL")]
    down: Vec<Breakdown>,

    #[command(flatten)]
    destination: Destination,

    #[command(flatten)]
    input: Input,

    /// The result that holds the schedule
    #[arg(value_name = "RESULT", help_heading = None)]
    result: PathBuf,
}

pub fn run(flags: Flags) -> Result<Status> {
    let mut result = open_result(&flags.result)?;
    let input = flags.input.or_recorded(result.header())?;
    let outputs = flags.destination.prepare(&[&input.paths()[..], &[&flags.result]].concat())?;
    let instance = input.load()?.instance;
    let clock = Clock::new(&instance);
    let now = clock.parse_moment(&flags.now).map_err(usage).context("--now")?;
    let instance = with_downtime(instance, now, &flags.down)?;

    let (row, plan) = followed(&mut result, &instance, &flags.pick).with_context(|| name(&flags.result))?;
    let replanned = instance.replan_from(&plan, now).with_context(|| format!("{}, row {row}", name(&flags.result)))?;
    let fixed = replanned.operations().filter(|operation| operation.fixed().is_some()).count();
    let all = counted(replanned.operations().len(), "operation");
    note!("Following row {row} until {} fixes {} of {all}.", clock.moment(now), grouped(fixed as u64));
    instance_file::write(&replanned, &outputs).map(|()| Status::Done)
}

/// The picked schedule, and its row.
fn followed(result: &mut ResultReader, instance: &Instance, pick: &Pick) -> Result<(usize, Plan)> {
    let mut points = Vec::new();
    while let Some(entry) = result.next_earlier_schedule(instance)? {
        points.push(entry.values.to_vec());
    }
    ensure!(!points.is_empty(), "it holds no schedule");
    let row = pick.among(&points, &result.header().objectives)? + 1;
    result.rewind()?;
    for _ in 1..row {
        result.next_earlier_schedule(instance)?;
    }
    let entry = result.next_earlier_schedule(instance)?.context("it changed while it was read")?;
    ensure!(!entry.schedule.is_empty(), "none of its jobs is in this instance; jobs are matched by name");
    let mut plan = Plan::new(instance)?;
    plan.copy_from(entry.plan)?;
    Ok((row, plan))
}
