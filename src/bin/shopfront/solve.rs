//! `shopfront solve`: search, write the outputs, and show the front.

use std::num::NonZero;
use std::path::PathBuf;
use std::thread;
use std::time::Instant;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use shopfront::io::report::Report;
use shopfront::{Config, Engine, Instance, Time};

use crate::account::Account;
use crate::budget::{Budget, PLANNED};
use crate::findings::{self, Findings, Paper};
use crate::front::Front;
use crate::goal::{self, Goal};
use crate::input::{Input, Loaded};
use crate::output::{Kind, Output};
use crate::pick::Pick;
use crate::progress::Progress;
use crate::status::{self, Status, refusal};
use crate::terminal::{escaped, note};
use crate::warm_start::WarmStart;
use crate::{breaches, changes, interrupt, invocation, start_late};

pub const EXAMPLES: &str = "\
Examples:
  shopfront solve orders.xlsx -o plan.html -o dispatch.xlsx
  shopfront solve plant.json --objectives makespan,setup-time --time 1m
  shopfront solve plant.json --limit tardy-jobs=2 -o front.json
  shopfront solve plant.xlsx --start-late 1d -o dispatch.xlsx
  shopfront solve line.json --objectives makespan@north,tardiness@south
  shopfront solve tai20_5.txt --instance 3 --algorithm nsga2 --evaluations 1e6

  Write row 7 of an earlier result as a dispatch list, with no new search:
  shopfront solve plant.json --start-from front.json --evaluations 0 \\
      --pick 7 -o list.csv";

#[derive(Debug, clap::Args)]
pub struct Flags {
    #[command(flatten)]
    goal: Goal,

    #[command(flatten)]
    budget: Budget,

    /// Write a file; may be repeated. Its extension says what: .json, .txt, .csv, .xlsx or .html
    ///
    /// .json is the result with every schedule, and .txt the front with a point a line. .csv is the picked schedule
    /// as a dispatch list, and .xlsx adds the front and the jobs. .html is a page with the front and its Gantt charts.
    #[arg(long = "output", short = 'o', value_name = "FILE")]
    outputs: Vec<PathBuf>,

    /// The schedule for a dispatch list: a row's number, knee, or the objective to be best in [default: knee]
    #[arg(long, value_name = "WHICH")]
    pick: Option<Pick>,

    /// Start work as late as the due dates allow, less a buffer such as 1d [default: no buffer]
    #[arg(long, value_name = "BUFFER", num_args = 0..=1, default_missing_value = "0", allow_negative_numbers = true)]
    start_late: Option<String>,

    /// Begin with the schedules of an earlier result or a dispatch list, matched by name; repeat it to merge fronts
    #[arg(long, value_name = "RESULT", help_heading = SEARCH)]
    start_from: Vec<PathBuf>,

    /// The method; `shopfront algorithms` describes them
    #[arg(long, value_name = "NAME", default_value = "auto", help_heading = SEARCH)]
    #[arg(value_parser = algorithms(), hide_possible_values = true)]
    algorithm: String,

    /// Set a parameter; may be repeated
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = goal::setting, help_heading = SEARCH)]
    settings: Vec<(String, String)>,

    /// The seed of the random numbers [default: 1]
    #[arg(long, value_name = "N", allow_negative_numbers = true, help_heading = SEARCH)]
    seed: Option<String>,

    /// Searches that run side by side; a replay needs the same number [default: all cores]
    #[arg(long, value_name = "N", allow_negative_numbers = true, help_heading = SEARCH)]
    threads: Option<String>,

    #[command(flatten)]
    input: Input,
}

const SEARCH: &str = "Search";

fn algorithms() -> impl TypedValueParser<Value = String> {
    PossibleValuesParser::new(shopfront::Algorithm::all().map(|algorithm| algorithm.name()))
}

pub fn run(flags: Flags) -> Result<Status> {
    let mut inputs = flags.input.paths();
    inputs.extend(flags.start_from.iter().map(PathBuf::as_path));
    let outputs = Output::prepare(&flags.outputs, findings::KINDS, &inputs)?;
    let loaded = flags.input.load()?;
    let config = flags.config(&loaded.instance)?;
    let pick = flags.pick.clone().unwrap_or_default();
    pick.admit(config.objectives())?;
    let buffer = flags.start_late.as_ref().map(|text| start_late::buffer(&loaded.instance, text)).transpose()?;
    interrupt::catch();
    note!("{}", flags.input.describe(&loaded.instance));

    let (mut engine, began) = flags.engine(&loaded, config)?;
    let progress = Progress::new(flags.budget, began);
    let ending = flags.budget.run(&mut engine, began, |engine| progress.show(engine))?;
    let account = Account::of(&engine, flags.budget, ending, began.elapsed());
    drop(progress);

    // Whatever goes wrong from here on, the rest of what the search found is still written and shown.
    let mut faults = Vec::new();
    let saving = buffer.and_then(|buffer| kept(start_late::apply(&mut engine, buffer, &pick), &mut faults));
    let points: Vec<_> = engine.front().map(<[i64]>::to_vec).collect();
    let row = kept(pick.among(&points, engine.config().objectives()), &mut faults);
    let written = flags.write(&mut engine, loaded, (row, buffer), &account, &outputs)?;
    kept(Front::new(&mut engine, &points, row.filter(|_| flags.pick.is_some())).show(), &mut faults);

    let name = format!("Row {}", row.unwrap_or(0) + 1);
    let plan = engine.plan(row.unwrap_or(0));
    let changes = plan.and_then(|plan| kept(changes::described(plan, &name), &mut faults)?);
    let breaches = plan.and_then(|plan| kept(breaches::named(plan, &name), &mut faults)?);
    let breaches = breaches.map(|breaches| format!("No schedule was found without an overrun. {breaches}"));
    [&saving, &changes, &breaches].into_iter().flatten().for_each(|text| note!("{text}\n"));
    note!("{account}");
    for (output, outcome) in outputs.iter().zip(written) {
        if let Some(contents) = kept(outcome, &mut faults) {
            note!("Wrote {}: {contents}.", escaped(output.path.display()));
        }
    }
    let writes = |kinds: &[Kind]| outputs.iter().any(|output| kinds.contains(&output.kind));
    if flags.pick.is_some()
        && !flags.start_from.is_empty()
        && writes(&[Kind::Csv, Kind::Xlsx])
        && !writes(&[Kind::Json])
    {
        note!("No result records this pick, so give replan the dispatch list.");
    }
    let is_within = engine.statistics().within_limits && breaches.is_none();
    faults.iter().for_each(status::report);
    Ok(faults.first().map_or(if is_within { Status::Done } else { Status::OverLimits }, Status::of))
}

/// The value of `outcome`. Its error waits among `faults` for the end of the run.
fn kept<T>(outcome: Result<T>, faults: &mut Vec<anyhow::Error>) -> Option<T> {
    outcome.map_err(|error| faults.push(error)).ok()
}

impl Flags {
    fn sets(&self, name: &str) -> bool {
        self.settings.iter().any(|(set, _)| set == name)
    }

    fn config(&self, instance: &Instance) -> Result<Config> {
        let mut config = self.goal.config(instance)?;
        config.set_algorithm(&self.algorithm).map_err(refusal)?;
        goal::stop_when_proven(&mut config)?;
        goal::configure(&mut config, &self.settings)?;
        for (name, value) in [("seed", &self.seed), ("threads", &self.threads)] {
            value.iter().try_for_each(|value| config.set(name, value)).map_err(refusal)?;
        }
        if self.threads.is_none() && !self.sets("threads") {
            use_all_cores(instance, &mut config)?;
        }
        Ok(config)
    }

    /// An engine that holds the warm start, and the moment from which its time counts. Reading files does not count.
    fn engine(&self, loaded: &Loaded, mut config: Config) -> Result<(Engine, Instant)> {
        let instance = &loaded.instance;
        let mut warm_start = WarmStart::open(&self.start_from, &self.input, loaded)?;
        // Room for every earlier point and as many new ones, so that merged fronts are not thinned.
        let room = if self.sets("archive") { 0 } else { 2 * warm_start.count(instance)? };
        let began = Instant::now();
        if !self.sets(PLANNED) {
            self.budget.plan(instance, &mut config, began)?;
        }
        let mut engine = Engine::new(instance, &config).map_err(refusal)?;
        if room > engine.statistics().archive_capacity {
            drop(engine);
            goal::set_nearest(&mut config, "archive", room as u64)?;
            engine = Engine::new(instance, &config).map_err(refusal)?;
        }
        let reading = Instant::now();
        warm_start.seed(&mut engine)?;
        Ok((engine, began + reading.elapsed()))
    }

    /// Writes each output, and gives what it holds or why it was not written.
    fn write(
        &self,
        engine: &mut Engine,
        loaded: Loaded,
        (row, buffer): (Option<usize>, Option<Time>),
        account: &Account,
        outputs: &[Output],
    ) -> Result<Vec<Result<String>>> {
        let Loaded { instance, mut options, listing, .. } = loaded;
        options.picked = row.map(|row| row + 1);
        let title = findings::title(&self.input.file);
        let limits = engine.config().limits().to_vec();
        let paper = Paper { title: &title, listing: &listing, buffer: buffer.unwrap_or(0), limits: &limits };
        let mut report = Report::new(&title);
        report.set_search(engine)?;
        invocation::repeating(&account.repeating_flags()).inspect(|command| report.set_command(command));
        match buffer {
            Some(0) => report.add_fact("started late"),
            Some(ticks) => {
                report.add_fact(&format!("started late, with {} to spare", instance.time_scale().duration(ticks)))
            }
            None => {}
        }
        let mut findings = Findings { engine, options: &options, paper, report: &report };
        Ok(outputs.iter().map(|output| findings.write(output)).collect())
    }
}

/// A thread for each core, or as many as the memory limit has room for.
fn use_all_cores(instance: &Instance, config: &mut Config) -> Result<()> {
    let cores = thread::available_parallelism().map_or(1, NonZero::get) as u64;
    let limit = config.get("memory-limit")?.as_integer().unwrap_or(u64::MAX);
    let each = Engine::memory_needed(instance, config).map_err(refusal)?;
    // Several threads keep one more archive, of their merged fronts.
    goal::set_nearest(config, "threads", cores.min((limit / each.max(1)).saturating_sub(1)))
}
