//! `shopfront compare`: methods over several seeds on an equal budget.

mod entrant;
mod race;

use std::num::NonZero;
use std::path::PathBuf;
use std::{slice, thread};

use anyhow::{Result, ensure};
use shopfront::Config;
use shopfront::io::sheet::Clock;

use self::entrant::{Entrant, entrants};
use self::race::{Outcome, Race};
use crate::budget::Budget;
use crate::goal::{self, Goal};
use crate::input::{self, Input};
use crate::interrupt;
use crate::output::{Kind, Output};
use crate::score::{Fronts, Method, Scoring, Study, figure, quantile, write_sets, write_table};
use crate::status::{self, Status, usage};
use crate::terminal::{counted, escaped, grouped, note};
use crate::units;

pub const EXAMPLES: &str = "\
Examples:
  shopfront compare line.json --algorithms auto,nsga2,spea2 --runs 10 --time 2s -o comparison.html
  shopfront compare line.json --algorithms nsga2:population=50,nsga2:population=200 --evaluations 1e6
  shopfront compare line.json --algorithms all --runs 15 --time 1s -o 'runs-{}.txt'";

/// In an output's name, this stands for each method's.
const EACH: &str = "{}";

#[derive(Debug, clap::Args)]
pub struct Flags {
    /// The methods, each as NAME or with its own settings as NAME:KEY=VALUE:KEY=VALUE; `all` is every one that fits
    #[arg(long, value_name = "A,B", value_delimiter = ',', required = true)]
    algorithms: Vec<String>,

    /// Runs of each method
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..=10_000))]
    runs: u32,

    #[command(flatten)]
    budget: Budget,

    #[command(flatten)]
    goal: Goal,

    /// Set a parameter of every method that has it; may be repeated
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = goal::setting)]
    settings: Vec<(String, String)>,

    /// The first run's seed; the others count up from it
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,

    /// Runs made side by side, each on one thread [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,

    /// Write a file; may be repeated. Its extension says what: .txt, .csv or .html
    ///
    /// .txt holds the runs as moocore reads them, and .csv as a table; {} in their names makes a file for each method.
    /// .html is a page with the tables, attainment surfaces and their differences.
    #[arg(long = "output", short, value_name = "FILE")]
    outputs: Vec<PathBuf>,

    #[command(flatten)]
    scoring: Scoring,

    #[command(flatten)]
    input: Input,
}

pub fn run(flags: Flags) -> Result<Status> {
    let (runs, first_seed) = (flags.runs as usize, flags.seed);
    if first_seed.checked_add(u64::from(flags.runs) - 1).is_none() {
        return Err(usage(format!("--seed {first_seed} leaves no room for {runs} seeds")));
    }
    let instance = flags.input.load()?.instance;
    let base = flags.goal.config(&instance)?;
    let entrants = entrants(&flags.algorithms, &flags.settings, &instance, &base)?;
    let (outputs, owners) = flags.prepare_outputs(&entrants)?;
    let mut fronts =
        Fronts { objectives: base.objectives().iter().map(ToString::to_string).collect(), methods: Vec::new() };
    let judge = flags.scoring.judge(&mut fronts)?;

    let (threads, budget) = (flags.threads(&entrants), allowance(flags.budget));
    note!("{}", flags.input.describe(&instance));
    note!("{} of {}, {budget} each, {threads} at a time.", counted(runs, "run"), counted(entrants.len(), "method"));
    interrupt::catch();
    let outcomes =
        Race { instance: &instance, entrants: &entrants, budget: flags.budget, first_seed, runs }.run(threads)?;
    let completed = outcomes[0].len();
    ensure!(completed > 0, "Ctrl-C came before every method had made a run");
    if completed < runs {
        note!("Ctrl-C: only the first {} of each method count.", counted(completed, "run"));
    }
    for (entrant, outcomes) in entrants.iter().zip(outcomes) {
        note!("{}: {}.", escaped(&entrant.name), account(&outcomes));
        fronts
            .methods
            .push(Method { name: entrant.name.clone(), runs: outcomes.into_iter().map(|run| run.points).collect() });
    }

    // A fault in one output must not cost the others, or the tables.
    let texts = outputs.iter().zip(owners).filter(|(output, _)| output.kind != Kind::Html);
    let mut faults: Vec<_> =
        texts.filter_map(|(output, owner)| write_runs(output, &fronts, owner, first_seed).err()).collect();
    let found = fronts.points().next().is_some();
    if found {
        let title = flags.input.file.file_name().unwrap_or_default().to_string_lossy().into();
        let runs = format!("{} of {budget} each, from seed {first_seed}", counted(completed, "run"));
        let mut facts = vec![input::outline(&instance), runs];
        facts.extend(base.limits().iter().map(|limit| units::limit(Clock::new(&instance), limit)));
        facts.extend(flags.settings.iter().map(|(name, value)| format!("--set {name}={value}")));
        let study = Study { title, facts, instance: Some(&instance), lists_runs: false, outputs: &outputs };
        faults.extend(judge.report(&fronts, &study).err());
    } else {
        note!("No run found a schedule within the limits, so there is nothing to rank or to draw.");
    }
    faults.iter().for_each(status::report);
    Ok(faults.first().map_or(if found { Status::Done } else { Status::OverLimits }, Status::of))
}

impl Flags {
    /// The outputs, and for each the one entrant that it is for, if it is not for all.
    fn prepare_outputs(&self, entrants: &[Entrant]) -> Result<(Vec<Output>, Vec<Option<usize>>)> {
        let mut files = Vec::new();
        for path in &self.outputs {
            let Some(pattern) = path.to_str().filter(|path| path.contains(EACH)) else {
                files.push((path.clone(), None));
                continue;
            };
            if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("html")) {
                return Err(usage(format!("{pattern}: a page shows all methods, so its name takes no {EACH}")));
            }
            // Windows has no `:` in a file's name.
            let names = entrants.iter().map(|entrant| pattern.replace(EACH, &entrant.name.replace(':', "_")));
            files.extend(names.enumerate().map(|(owner, name)| (name.into(), Some(owner))));
        }
        let (paths, owners): (Vec<_>, _) = files.into_iter().unzip();
        let mut inputs = self.input.paths();
        inputs.extend(self.scoring.path());
        Ok((Output::prepare(&paths, &[Kind::Txt, Kind::Csv, Kind::Html], &inputs)?, owners))
    }

    /// Unless given, a run for each core, or as many as the memory limit has room for.
    fn threads(&self, entrants: &[Entrant]) -> usize {
        let cores = thread::available_parallelism().map_or(1, NonZero::get);
        let room = |entrant: &Entrant| memory_limit(&entrant.config) / entrant.memory.max(1);
        let fitting = entrants.iter().map(room).fold(cores as u64, u64::min).max(1) as usize;
        let threads = self.threads.map_or(fitting, usize::from).min(entrants.len() * self.runs as usize);
        if threads > cores && self.budget.time_limit().is_some() {
            note!("There are only {}, so timed runs will take time from each other.", counted(cores, "core"));
        }
        threads
    }
}

fn memory_limit(config: &Config) -> u64 {
    config.get("memory-limit").ok().and_then(|limit| limit.as_integer()).unwrap_or(u64::MAX)
}

fn evaluation_count(count: u64) -> String {
    format!("{} evaluation{}", grouped(count), if count == 1 { "" } else { "s" })
}

fn allowance(budget: Budget) -> String {
    let evaluations = budget.evaluations.map(evaluation_count);
    let time = budget.time_limit().map(|time| format!("{} s", figure(time.as_secs_f64(), 4)));
    evaluations.into_iter().chain(time).collect::<Vec<_>>().join(" or ")
}

/// What a method's median run took, and whatever makes its scores mean something else.
fn account(outcomes: &[Outcome]) -> String {
    let median = |of: fn(&Outcome) -> f64| quantile(&outcomes.iter().map(of).collect::<Vec<_>>(), 0.5);
    let (evaluations, seconds) = (median(|run| run.evaluations as f64), median(|run| run.seconds));
    let runs_that = |holds: fn(&Outcome) -> bool, what: &str| match outcomes.iter().filter(|run| holds(run)).count() {
        0 => String::new(),
        count => format!("; {} {what}", counted(count, "run")),
    };
    format!(
        "{} and {seconds:.2} s a run{}{}{}",
        evaluation_count(evaluations as u64),
        runs_that(|run| run.finished, "came to the method's end"),
        runs_that(|run| run.thinned, "filled the archive"),
        runs_that(|run| run.points.is_empty(), "found nothing within the limits"),
    )
}

fn write_runs(output: &Output, fronts: &Fronts, owner: Option<usize>, first_seed: u64) -> Result<()> {
    let methods = owner.map_or(&fronts.methods[..], |owner| slice::from_ref(&fronts.methods[owner]));
    let write = if output.kind == Kind::Csv { write_table } else { write_sets };
    output.write(|out| write(&fronts.objectives, methods, first_seed, out))?;
    note!("Wrote {}.", escaped(output.path.display()));
    Ok(())
}
