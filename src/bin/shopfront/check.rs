//! `shopfront check`: holds a result or a dispatch list against every rule of its instance, and scores it.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use shopfront::io::json::ResultReader;
use shopfront::io::sheet::Clock;
use shopfront::{Instance, Measure, Objective, Plan};

use crate::findings::{self, Paper};
use crate::input::{Input, Loaded, name};
use crate::listed_plan::{ListFlags, ListedPlan};
use crate::output::Output;
use crate::places::Places;
use crate::record::Record;
use crate::status::{Status, refusal, usage};
use crate::table::{Align, Table};
use crate::terminal::{counted, escaped, note, print, say};
use crate::{breaches, changes, goal, units};

pub const EXAMPLES: &str = "\
Examples:
  shopfront check plant.json front.json
  shopfront check plant.xlsx our-own-plan.csv --all --objectives makespan,tardy-jobs

  Time the machines' orders as they stand in an edited dispatch list, and hand that out:
  shopfront check plant.xlsx edited.xlsx --order row -o dispatch.xlsx

A result says how FILE was read, so the reading flags are needed only for other schedules.";

#[derive(Debug, clap::Args)]
pub struct Flags {
    /// Also score each schedule by these [default: all of them, if the result has no values of its own]
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = goal::objective)]
    objectives: Vec<Objective>,

    /// List every fault, and not only the first
    #[arg(long)]
    all: bool,

    /// Write the plan of a dispatch list as .json, .csv, .xlsx or .html; may be repeated
    #[arg(long = "output", short = 'o', value_name = "FILE")]
    outputs: Vec<PathBuf>,

    #[command(flatten)]
    list: ListFlags,

    #[command(flatten)]
    input: Input,

    /// A result of `solve`, schedules from elsewhere in the same JSON, or a dispatch list in CSV or Excel
    #[arg(value_name = "RESULT", help_heading = None)]
    result: PathBuf,
}

pub fn run(flags: Flags) -> Result<Status> {
    let mut record = Record::open(&flags.result)?;
    let input = record.completing(flags.input.clone())?;
    match &mut record.result {
        Some(result) => flags.check_result(result, &input)?,
        None => flags.check_list(&input)?,
    }
    Ok(Status::Done)
}

impl Flags {
    fn check_result(&self, result: &mut ResultReader, input: &Input) -> Result<()> {
        let file = name(&self.result);
        self.list.admit_result(&self.result)?;
        if !self.outputs.is_empty() {
            bail!(usage(format!("--output writes the plan of a dispatch list, and {file} is a result")));
        }
        let Loaded { instance, listing, .. } = input.load()?;
        let places = Places { listing: &listing, lists: &[] };
        if self.all {
            let mut faults = Vec::new();
            each_plan(result, &instance, |plan, row| {
                faults.extend(
                    plan.faults()?.iter().map(|fault| format!("point {row}: {}", places.at(fault.operation(), fault))),
                );
                Ok(true)
            })
            .context(file.clone())?;
            refuse_all(&self.result, &faults)?;
        }
        let count = result.check(&instance).map_err(|error| places.error(error)).context(file.clone())?;

        let has_values = !result.header().objectives.is_empty();
        let (valid, their) = if count == 1 { ("is valid", "its") } else { ("are valid", "their") };
        let has_our_ticks = result.header().time_scale.is_none_or(|scale| scale.has_ticks_of(instance.time_scale()));
        let values = match (has_values, has_our_ticks) {
            (true, true) => format!(", and {their} values are right"),
            (true, false) => format!("; {their} values are on another clock, and are worked out anew"),
            (false, _) => String::new(),
        };
        say(format_args!("{}: {} {valid}{values}.", escaped(file), counted(count, "schedule")))?;
        if breaches::are_possible(&instance) {
            each_plan(result, &instance, |plan, row| match breaches::named(plan, &format!("Row {row}"))? {
                Some(text) => say(text).map(|()| false),
                None => Ok(true),
            })?;
        }
        if has_values && has_our_ticks && self.objectives.is_empty() {
            return Ok(());
        }
        let mut scores = self.scores(&instance);
        each_plan(result, &instance, |plan, row| scores.add(plan, row).map(|()| true))?;
        print(scores.table)
    }

    fn check_list(&self, input: &Input) -> Result<()> {
        let inputs = [&input.paths()[..], &[&self.result]].concat();
        let outputs = Output::prepare(&self.outputs, findings::PLAN_KINDS, &inputs)?;
        let listed = self.list.read(&self.result, input)?;
        let plan = &listed.plan;
        let faults: Vec<_> = plan.faults()?.iter().map(|fault| listed.places().at(fault.operation(), fault)).collect();
        if let Some(first) = faults.first() {
            if !listed.is_timed {
                note!("With --order start, each machine's order is kept and the times are worked out anew.");
            }
            match faults.len() - 1 {
                _ if self.all => refuse_all(&self.result, &faults)?,
                0 => bail!("{first}"),
                more => bail!("{first}; --all lists this and {}", counted(more, "more fault")),
            }
        }
        note_other_ends(&listed);
        let verdict = if listed.is_timed { "timed by the rules, these orders are valid" } else { "the plan is valid" };
        say(format_args!("{}: {verdict}.", escaped(name(&self.result))))?;
        breaches::named(plan, "It")?.map_or(Ok(()), say)?;
        let mut scores = self.scores(plan.instance());
        scores.add(plan, 1)?;
        print(scores.table)?;
        if let Some(changes) = changes::described(plan, "It")? {
            note!("{changes}");
        }

        let title = findings::title(&self.result);
        let paper = Paper { title: &title, listing: &listed.listing, buffer: 0, limits: &[] };
        for output in &outputs {
            paper.write_plan(output, plan)?;
            note!("Wrote {}: this plan.", escaped(output.path.display()));
        }
        Ok(())
    }

    fn scores(&self, instance: &Instance) -> Scores {
        let applies = |measure: &Measure| *measure != Measure::Moves || changes::has_old_plan(instance);
        let objectives = match &self.objectives[..] {
            [] => Measure::ALL.iter().copied().filter(applies).map(Objective::from).collect(),
            given => given.to_vec(),
        };
        let clock = Clock::new(instance);
        let titles = objectives.iter().map(|objective| (units::title(clock, objective), Align::Point));
        Scores { table: Table::new([("row".into(), Align::Right)].into_iter().chain(titles)), objectives }
    }
}

/// Shows each schedule and its row to `look`, for as long as that says to go on.
fn each_plan(
    result: &mut ResultReader,
    instance: &Instance,
    mut look: impl FnMut(&Plan, usize) -> Result<bool>,
) -> Result<()> {
    result.rewind()?;
    let mut row = 1;
    while let Some(entry) = result.next_schedule(instance)?
        && look(entry.plan, row)?
    {
        row += 1;
    }
    Ok(())
}

/// Lists `faults` and fails, if there are any.
fn refuse_all(path: &Path, faults: &[String]) -> Result<()> {
    faults.iter().try_for_each(|fault| say(escaped(fault)))?;
    if faults.is_empty() { Ok(()) } else { Err(anyhow!("{}: {}", name(path), counted(faults.len(), "fault"))) }
}

/// An end follows from its start, so one that an edit has left behind is no fault.
fn note_other_ends(listed: &ListedPlan) {
    let ListedPlan { plan, list, is_timed, .. } = listed;
    let instance = plan.instance();
    let is_free = |&(id, _): &(_, _)| !is_timed && instance.operation(id).is_some_and(|it| it.fixed().is_none());
    let ends =
        list.ends(instance).filter(is_free).filter_map(|(id, listed)| Some((id, listed, plan.placement(id)?.end)));
    let others: Vec<_> = ends.filter(|(_, listed, ruled)| listed != ruled).collect();
    if let Some(&(operation, given, ruled)) = others.first() {
        let [given, ruled] = [given, ruled].map(|tick| instance.time_scale().moment(tick));
        let first = listed.places().at(Some(operation), format_args!("the work ends at {ruled}, not at {given}"));
        note!("{}. The rules' ends count; they differ in {}.", escaped(first), counted(others.len(), "row"));
    }
}

/// A table with a row of values for each schedule.
struct Scores {
    table: Table,
    objectives: Vec<Objective>,
}

impl Scores {
    fn add(&mut self, plan: &Plan, row: usize) -> Result<()> {
        let clock = Clock::new(plan.instance());
        let checked = plan.check()?;
        let mut cells = vec![row.to_string()];
        for objective in &self.objectives {
            cells.push(clock.value(objective.measure(), checked.value(objective).map_err(refusal)?));
        }
        self.table.row(cells);
        Ok(())
    }
}
