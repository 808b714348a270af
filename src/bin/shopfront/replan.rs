//! `shopfront replan`: the instance in which all that has begun is fixed, and the rest remembers its place.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use shopfront::io::sheet::{Clock, DispatchList};
use shopfront::{Instance, Operation, Plan, Replanning, Time};

use crate::breakdown::{Breakdown, with_downtime};
use crate::input::{Input, Loaded, name};
use crate::instance_file::{self, Destination};
use crate::pick::Pick;
use crate::places::Places;
use crate::record::{self, Picked, Record};
use crate::status::{Status, usage};
use crate::terminal::{counted, escaped, grouped, note};
use crate::{news, ticks};

pub const EXAMPLES: &str = "\
Examples:
  The plant has followed the plan that was handed out. At ten the drill breaks, for four hours:
  shopfront replan plant.xlsx plan.json --now 2026-03-02T10:00 \\
      --down \"Drill 1=now+4h\" --freeze 2h -o later.xlsx
  shopfront solve later.xlsx --objectives moves,weighted-tardiness -o dispatch.xlsx

  The dispatch list has come back with its columns Status, Actual start and Actual end filled in:
  shopfront replan plant.xlsx dispatch.xlsx --now 2026-03-03T06:00 -o tuesday.xlsx

FILE may have changed since it was solved: other jobs and steps, more downtime, another unit or origin.";

#[derive(Debug, clap::Args)]
pub struct Flags {
    /// The time from which the plan may change: a number in the instance's unit, or a date
    #[arg(long, value_name = "TIME", allow_negative_numbers = true)]
    now: String,

    /// The schedule that the plant has followed: a row's number, knee, or the objective it is best in
    /// [default: the row that solve picked]
    #[arg(long, value_name = "WHICH")]
    pick: Option<Pick>,

    /// A machine or resource is down from now until this time, or for a while, as in Oven=now+4h; may be repeated
    #[arg(long, value_name = "MACHINE=UNTIL")]
    down: Vec<Breakdown>,

    /// Keep the machine and order of what was to start within this time, such as 4h, unless its machine is down
    #[arg(long, value_name = "DURATION", allow_hyphen_values = true)]
    freeze: Option<String>,

    /// A further list that reports status, actual start, actual end or remaining time; may be repeated
    #[arg(long, value_name = "LIST")]
    progress: Vec<PathBuf>,

    #[command(flatten)]
    destination: Destination,

    #[command(flatten)]
    input: Input,

    /// The plan that was handed out: a result, or a dispatch list in CSV or Excel
    #[arg(value_name = "RESULT", help_heading = None)]
    result: PathBuf,
}

pub fn run(flags: Flags) -> Result<Status> {
    let mut record = Record::open(&flags.result)?;
    let input = record.completing(flags.input.clone())?;
    let further = || flags.progress.iter().map(PathBuf::as_path);
    let inputs: Vec<&Path> = input.paths().into_iter().chain([record.path]).chain(further()).collect();
    let outputs = flags.destination.prepare(&inputs)?;
    let Loaded { instance, listing, .. } = input.load_with_progress()?;
    let paths = record.result.is_none().then_some(record.path).into_iter().chain(further());
    let lists = paths.map(|path| record::read_list(path, &instance, &input)).collect::<Result<Vec<_>>>()?;
    let places = Places { listing: &listing, lists: &lists };

    let ticks_as_read = instance.ticks_per_unit();
    let instance = flags.refined(instance, &mut record, &lists)?;
    let (now, freeze) = flags.times(Clock::new(&instance))?;
    let reports = news::reports(&instance, places, instance.ticks_per_unit() / ticks_as_read);
    // The plan's times are those from before the breakdowns.
    let (followed, plan) = flags.followed(&mut record, &instance, places)?;
    let plan = plan.matched_to(&with_downtime(instance, now, &flags.down)?)?;

    let mut news = Replanning::new(now);
    news.set_freeze(freeze)?;
    news.set_lenient(record.result.is_none());
    let replanned = news::replanned(&plan, news, &reports, places)?;
    note!("Following {followed} until {}", account(&replanned, reports.len()));
    instance_file::write(&replanned, &listing, &outputs).map(|()| Status::Done)
}

impl Flags {
    /// Now, and the length of the freeze.
    fn times(&self, clock: Clock) -> Result<(Time, Time)> {
        let now = clock.parse_moment(&self.now).map_err(usage).context("--now")?;
        let freeze = self.freeze.as_ref().map_or(Ok(0), |text| clock.parse_amount(text));
        let freeze = freeze.map_err(usage).context("--freeze")?;
        ensure!(freeze >= 0, usage("--freeze: the time is negative"));
        Ok((now, freeze))
    }

    /// `instance` with ticks that are short enough for the flags, the lists and the result.
    fn refined(&self, instance: Instance, record: &mut Record, lists: &[DispatchList]) -> Result<Instance> {
        let reads =
            |clock| self.times(clock).is_ok_and(|(now, _)| self.down.iter().all(|it| it.end(clock, now).is_ok()));
        let mut factors = vec![ticks::factor_for_flags(&instance, reads)];
        factors.extend(lists.iter().map(|list| list.ticks_per_unit() / instance.ticks_per_unit()));
        if let Some(result) = &mut record.result {
            let factor = ticks::factor_for_result(&instance, result, self.pick.as_ref());
            factors.push(factor.with_context(|| name(record.path))?);
        }
        ticks::refined(instance, factors)
    }

    /// What to call the plan that the plant has followed, and the plan.
    fn followed(&self, record: &mut Record, instance: &Instance, places: Places<'_>) -> Result<(String, Plan)> {
        let file = name(record.path);
        let Some(result) = &mut record.result else {
            ensure!(self.pick.is_none(), usage(format!("--pick chooses a row of a result, and {file} is one plan")));
            return Ok((escaped(file), places.lists[0].handed_out(instance).map_err(|error| places.error(error))?));
        };
        let Picked { row, was_handed_out, plan } =
            record::picked(result, instance, self.pick.as_ref()).context(file)?;
        Ok((format!("row {row}{}", if was_handed_out { ", which was handed out," } else { "" }), plan))
    }
}

/// How the work stands, as the end of a sentence.
fn account(instance: &Instance, reported: usize) -> String {
    let count = |holds: &dyn Fn(Operation<'_>) -> bool| instance.operations().filter(|&it| holds(it)).count();
    let done =
        count(&|operation| operation.fixed().and_then(|fixed| fixed.end).is_some_and(|end| end <= instance.now()));
    let fixed = count(&|operation| operation.fixed().is_some());
    let frozen = count(&|operation| operation.planned().is_some_and(|planned| planned.frozen));
    let new = count(&|operation| operation.fixed().is_none() && operation.planned().is_none());
    let mut text = format!(
        "{} fixes {} of {}: {} done, {} running.",
        Clock::new(instance).moment(instance.now()),
        grouped(fixed as u64),
        counted(instance.operations().len(), "operation"),
        grouped(done as u64),
        grouped((fixed - done) as u64),
    );
    let remarks = [
        (reported, "Progress is reported for", "; the others are taken to have run as planned"),
        (frozen, "The freeze holds", ""),
        (new, "The old plan has no place for", ""),
    ];
    for (count, before, after) in remarks.into_iter().filter(|remark| remark.0 > 0) {
        text += &format!("\n{before} {}{after}.", counted(count, "operation"));
    }
    text
}
