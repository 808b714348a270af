//! Reruns the main comparison of each paper, and prints it as Markdown tables. See `USAGE`.

mod cases;
mod comparison;
mod equal_time;
mod studies;
mod tardiness;

use std::path::PathBuf;
use std::process::ExitCode;

const USAGE: &str = "\
cargo bench --bench papers -- [STUDY]... [--data FOLDER] [--runs N] [--only TEXT] [--method 'NAME KEY=VALUE ...']...

STUDY     tpspga, mgspga, tns, heuristics, tpls or cps; all six if none is named. They count evaluations, so they
          replay. equal-time sets auto against every method on each shop, and needs a quiet machine.
--data    takes the papers' own instances from this folder or those in it, in place of generated ones
--runs    seeds for each method, in place of the study's own number
--only    keeps the cases whose name holds this text
--method  compares these methods in place of the study's own";

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error + Send + Sync>>;
type Study = fn(&Options) -> Outcome;

const STUDIES: [(&str, Study); 7] = [
    ("tpspga", studies::tpspga),
    ("mgspga", studies::mgspga),
    ("tns", studies::tns),
    ("heuristics", tardiness::heuristics),
    ("tpls", studies::tpls),
    ("cps", studies::cps),
    ("equal-time", equal_time::auto_against_all),
];

#[derive(Default)]
struct Options {
    data: Option<PathBuf>,
    runs: Option<u64>,
    only: String,
    methods: Vec<String>,
}

fn run() -> Outcome {
    let (mut options, mut studies) = (Options::default(), Vec::new());
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        let mut value =
            || arguments.next().filter(|value| value != "--bench").ok_or(format!("{argument} needs a value"));
        match argument.as_str() {
            // Cargo passes it to every bench.
            "--bench" => {}
            "--help" | "-h" => {
                println!("{USAGE}");
                return Ok(());
            }
            "--data" => options.data = Some(value()?.into()),
            "--runs" => {
                options.runs = Some(value()?.parse().ok().filter(|&runs| runs > 0).ok_or("--runs needs a count")?)
            }
            "--only" => options.only = value()?,
            "--method" => options.methods.push(value()?),
            name => {
                let study = STUDIES.iter().find(|study| study.0 == name);
                studies.push(*study.ok_or(format!("unknown study or option {name:?}\n\n{USAGE}"))?);
            }
        }
    }
    if studies.is_empty() {
        studies.extend(STUDIES.iter().filter(|study| study.0 != "equal-time"));
    }
    for (name, study) in studies {
        println!("## {name}\n");
        study(&options)?;
    }
    Ok(())
}

fn main() -> ExitCode {
    run().map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
