//! `shopfront solve`: search, write the outputs, and show the front.

use std::io::{self, IsTerminal};
use std::num::NonZero;
use std::path::PathBuf;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use shopfront::{Config, Engine, Instance};

use crate::budget::{Budget, Ending, PLANNED};
use crate::findings::{self, Findings};
use crate::front::Front;
use crate::goal::{self, Goal};
use crate::input::{Input, Loaded};
use crate::output::Output;
use crate::pick::Pick;
use crate::progress::Progress;
use crate::status::{self, Status, refusal};
use crate::terminal::{counted, escaped, figure, grouped, note, print};
use crate::warm_start::WarmStart;
use crate::{deadlines, interrupt};

pub const EXAMPLES: &str = "\
Examples:
  shopfront solve orders.xlsx -o plan.html -o dispatch.xlsx
  shopfront solve plant.json --objectives makespan,setup-time --time 1m
  shopfront solve plant.json --limit tardy-jobs=2 -o front.json
  shopfront solve line.json --objectives makespan@north,tardiness@south
  shopfront solve tai20_5.txt --instance 3 --algorithm nsga2 --evaluations 1e6

  Write row 7 of an earlier result as a dispatch list, with no new search:
  shopfront solve plant.json --start-from front.json --evaluations 0 \\
      --pick 7 -o list.csv";

/// The rows that leave room for the plot on a screen.
const SCREEN_ROWS: usize = 15;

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

    /// Begin with the schedules of an earlier result, matched by name; repeat it to merge fronts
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
    let Loaded { instance, options, .. } = flags.input.load()?;
    let (config, pick) = (flags.config(&instance)?, flags.pick.clone().unwrap_or_default());
    pick.admit(config.objectives())?;
    interrupt::catch();
    note!("{}", flags.input.describe(&instance));

    let (mut engine, began) = flags.engine(&instance, config)?;
    let progress = Progress::new(flags.budget, began);
    let ending = flags.budget.run(&mut engine, began, |engine| progress.show(engine))?;
    let elapsed = began.elapsed();
    drop(progress);

    // Whatever goes wrong from here on, the rest of what the search found is still written and shown.
    let points: Vec<_> = engine.front().map(<[i64]>::to_vec).collect();
    let picked = pick.among(&points, engine.config().objectives());
    let row = picked.as_ref().ok().copied();
    let mut findings = Findings { engine: &mut engine, source: (&flags.input.file, &options), picked: row };
    let written: Vec<_> = outputs.iter().map(|output| findings.write(output)).collect();
    let missed = engine.plan(row.unwrap_or(0)).and_then(|plan| deadlines::missed(plan, row.unwrap_or(0) + 1));
    let shown = show(&Front::new(&mut engine, &points, row.filter(|_| flags.pick.is_some())));
    if let Some(missed) = &missed {
        note!("No schedule was found that keeps every deadline. {missed}\n");
    }
    note!("{}", flags.account(&engine, ending, elapsed));

    let mut faults: Vec<_> = picked.err().into_iter().chain(shown.err()).collect();
    for (output, outcome) in outputs.iter().zip(written) {
        match outcome {
            Ok(contents) => note!("Wrote {}: {contents}.", escaped(output.path.display())),
            Err(error) => faults.push(error),
        }
    }
    let status = if engine.statistics().within_limits && missed.is_none() { Status::Done } else { Status::OverLimits };
    faults.iter().for_each(status::report);
    Ok(faults.first().map_or(status, Status::of))
}

impl Flags {
    fn sets(&self, name: &str) -> bool {
        self.settings.iter().any(|(set, _)| set == name)
    }

    fn config(&self, instance: &Instance) -> Result<Config> {
        let mut config = self.goal.config(instance)?;
        config.set_algorithm(&self.algorithm).map_err(refusal)?;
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
    fn engine(&self, instance: &Instance, mut config: Config) -> Result<(Engine, Instant)> {
        let mut warm_start = WarmStart::open(&self.start_from)?;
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

    /// What the search did, and the flags that repeat it.
    fn account(&self, engine: &Engine, ending: Ending, elapsed: Duration) -> String {
        let (config, statistics) = (engine.config(), engine.statistics());
        let value = |name| config.get(name).ok().and_then(|value| value.as_integer());
        let (threads, seconds) = (value("threads").unwrap_or(1), elapsed.as_secs_f64());
        let mut text = format!(
            "{} found {} in {seconds:.1} s on {}, with {} evaluations{}.",
            config.algorithm().name(),
            counted(engine.front().len(), "schedule"),
            counted(threads as usize, "thread"),
            grouped(statistics.evaluations),
            match ending {
                Ending::Spent => "",
                Ending::Finished => ", and came to its end",
                Ending::Interrupted => ", until Ctrl-C",
            }
        );
        if statistics.archive_was_full {
            let capacity = statistics.archive_capacity;
            text += &format!("\nThe front was thinned to fit {capacity} schedules; --set archive=N makes more room.");
        }
        text += &format!(
            "\nTo get this front again, run with --evaluations {} --threads {threads}",
            statistics.evaluations
        );
        if let Some(planned) = value(PLANNED) {
            text += &format!(" --set {PLANNED}={planned}");
        }
        text + if self.budget.time.is_some() { " and no --time." } else { "." }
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

/// The table goes to standard output, in full unless that is a screen. The rest is for people, on standard error.
fn show(front: &Front) -> Result<()> {
    let engine = front.engine();
    let count = engine.front().len();
    let rows = front.rows(if io::stdout().is_terminal() { SCREEN_ROWS } else { count });
    note!("");
    let printed = print(front.table(&rows));
    if rows.len() < count {
        note!("({} of {count} rows; a pipe or a file gets them all)", rows.len());
    }
    // Without a table between them, two blank lines would meet.
    if io::stdout().is_terminal() {
        note!("");
    }
    if let Some(plot) = front.plot() {
        figure(format_args!("{plot}\n"));
    }
    if let Some(comparison) = front.comparison() {
        figure(comparison);
    }
    front.advice().iter().for_each(|advice| note!("{advice}\n"));
    if !engine.statistics().within_limits && !engine.config().limits().is_empty() {
        note!("{}\n", front.shortfall());
    }
    printed
}
