//! `shopfront explain`: why orders are late, where the plant binds, and what would help.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};
use shopfront::io::sheet::Clock;
use shopfront::{Explanation, Instance, Job, Plan, Remedies};

use crate::chosen::{Choice, Chosen};
use crate::input::Input;
use crate::rows::late_jobs;
use crate::status::{Status, refusal, usage};
use crate::table::{Align, Table};
use crate::terminal::{escaped, escaped_lines, listed, print, say};
use crate::trials::Effort;
use crate::units::{length, with_unit};

pub const EXAMPLES: &str = "\
Examples:
  shopfront explain plant.xlsx plan.json
  shopfront explain plant.xlsx dispatch.xlsx --job PO-303
  shopfront explain plant.xlsx plan.json --remedies";

/// The late orders and the machines that a screen has room for. A workbook lists them all.
const MOST_SHOWN: usize = 15;
/// Later trials may be slower than the first, which sets their effort. This leaves them room within 15 seconds.
const REMEDY_TIME: Duration = Duration::from_secs(10);

#[derive(Debug, clap::Args)]
pub struct Flags {
    /// Tell where this order's time goes, in place of the overview; may be repeated
    #[arg(long = "job", value_name = "NAME")]
    jobs: Vec<String>,

    /// Try a few real changes, such as a Saturday shift or one more machine, and list what each saves
    #[arg(long)]
    remedies: bool,

    #[command(flatten)]
    effort: Effort,

    #[command(flatten)]
    choice: Choice,

    #[command(flatten)]
    input: Input,

    /// The plan: a result, or a dispatch list in CSV or Excel
    #[arg(value_name = "RESULT", help_heading = None)]
    result: PathBuf,
}

pub fn run(flags: Flags) -> Result<Status> {
    let has_effort = flags.effort.time.is_some() || flags.effort.evaluations.is_some();
    ensure!(flags.remedies || !has_effort, usage("--time and --evaluations are for --remedies"));
    let chosen = flags.choice.read(&flags.result, flags.input)?;
    chosen.check()?;
    let Chosen { plan, name, .. } = &chosen;
    let jobs = flags.jobs.iter().map(|name| job(plan.instance(), name)).collect::<Result<Vec<_>>>()?;
    let explanation = plan.explain()?;
    if jobs.is_empty() {
        say(format_args!("{}: {}", escaped(name), escaped_lines(explanation.summary())))?;
        overview(plan, &explanation)?;
    }
    for job in jobs {
        say(escaped_lines(explanation.story(job.id())))?;
    }
    if flags.remedies {
        remedies(&chosen, flags.effort)?;
    }
    Ok(Status::Done)
}

fn remedies(chosen: &Chosen, effort: Effort) -> Result<()> {
    let mut remedies = Remedies::new(&chosen.plan, &chosen.config, effort.initial()).map_err(refusal)?;
    let is_whole = effort.run(&mut remedies, effort.time.unwrap_or(REMEDY_TIME), "trying what would help")?;
    let found = listed(remedies.found().iter().map(escaped), usize::MAX);
    say(format_args!("\n{}{found}", escaped_lines(remedies.summary())))?;
    if is_whole {
        effort.note_repeat(&mut remedies);
    }
    Ok(())
}

/// The order that `--job` names.
pub fn job<'a>(instance: &'a Instance, name: &str) -> Result<Job<'a>> {
    instance.find_job(name).ok_or_else(|| {
        let folded = name.to_lowercase();
        let near = instance.jobs().map(Job::name).find(|known| known.to_lowercase().contains(&folded));
        let hint = near.map(|near| format!("; did you mean \"{near}\"?")).unwrap_or_default();
        usage(format!("--job {name}: the instance has no such job{hint}"))
    })
}

fn overview(plan: &Plan, explanation: &Explanation) -> Result<()> {
    let clock = Clock::new(plan.instance());
    let mut late: Vec<_> = late_jobs(plan).collect();
    late.sort_by_key(|job| plan.lateness(job.id()).map(|lateness| -lateness));
    if !late.is_empty() {
        let reasons = late.iter().map(|job| {
            let lateness = length(clock, plan.lateness(job.id()).unwrap_or(0));
            escaped(format_args!("{}, by {lateness}: {}", job.name(), explanation.reason(job.id())))
        });
        say(format_args!("\nLate orders, the latest first; --job NAME tells more:{}", listed(reasons, MOST_SHOWN)))?;
    }

    let amounts = ["work", "setups", "idle", "closed", "lateness through it"]
        .map(|title| (with_unit(clock, title), Align::Point));
    let columns =
        [("machine or resource".into(), Align::Left), ("busy".into(), Align::Right)].into_iter().chain(amounts);
    let mut table = Table::new(columns);
    let mut rows = Vec::new();
    for asset in explanation.assets() {
        let usage = explanation.usage(asset, explanation.span())?;
        rows.push((asset, usage, 100.0 * usage.utilisation()));
    }
    let rank = |&(asset, _, busy): &(_, _, f64)| {
        (explanation.bottleneck() == Some(asset), explanation.lateness(asset), busy as i64)
    };
    rows.sort_by_key(|row| std::cmp::Reverse(rank(row)));
    for &(asset, usage, busy) in rows.iter().take(MOST_SHOWN) {
        let amounts = [usage.work, usage.setups, usage.idle, usage.closed, explanation.lateness(asset)];
        let cells = [explanation.name(asset).to_string(), format!("{busy:.0}%")];
        table.row(cells.into_iter().chain(amounts.map(|ticks| clock.amount(ticks))));
    }
    print(format_args!("\n{table}"))?;
    match rows.len().saturating_sub(MOST_SHOWN) {
        0 => Ok(()),
        more => say(format_args!("and {more} more, which the workbook's sheet Loads lists")),
    }
}
