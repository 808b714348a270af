//! `shopfront score`: the quality measures of fronts in files.

mod fronts;
mod judge;
mod measures;
mod number;
mod ranking;
mod statistics;
mod text;

use std::path::PathBuf;

use anyhow::{Context, Result};

pub use fronts::{Fronts, Method, Run};
pub use judge::{Scoring, Study};
pub use number::{Number, figure};
pub use statistics::quantile;
pub use text::{write_sets, write_table};

use crate::input;
use crate::output::{Kind, Output};
use crate::status::Status;
use crate::terminal::counted;

pub const EXAMPLES: &str = "\
Examples:
  shopfront score today.json yesterday.json
  shopfront score runs.txt --reference best-known.txt --by d1_r
  shopfront score ours.txt theirs.txt --reference-point 4500,35000 -o comparison.html";

#[derive(Debug, clap::Args)]
pub struct Flags {
    /// A result, text with a point a line and empty lines between runs, or a table with a header; - is standard input
    #[arg(value_name = "FRONT", required = true)]
    fronts: Vec<PathBuf>,

    /// Write a page (.html) with the tables, attainment surfaces and their differences
    #[arg(long = "output", short, value_name = "FILE")]
    outputs: Vec<PathBuf>,

    #[command(flatten)]
    scoring: Scoring,
}

pub fn run(flags: Flags) -> Result<Status> {
    let inputs: Vec<_> = flags.fronts.iter().map(PathBuf::as_path).chain(flags.scoring.path()).collect();
    let outputs = Output::prepare(&flags.outputs, &[Kind::Html], &inputs)?;
    let mut all = Fronts::default();
    for path in &flags.fronts {
        let (mut fronts, file) = (Fronts::read(path)?, input::name(path));
        all.align(&mut fronts).with_context(|| file.clone())?;
        for mut method in fronts.methods {
            if method.name != file && all.methods.iter().any(|earlier| earlier.name == method.name) {
                method.name = format!("{file}:{}", method.name);
            }
            all.methods.push(method);
        }
    }
    let title = match &flags.fronts[..] {
        [only] => only.file_name().unwrap_or_default().to_string_lossy().into(),
        several => counted(several.len(), "file"),
    };
    let facts = vec![counted(all.methods.iter().map(|method| method.runs.len()).sum(), "run")];
    let study = Study { title, facts, instance: None, lists_runs: true, outputs: &outputs };
    flags.scoring.judge(&mut all)?.report(&all, &study).map(|()| Status::Done)
}
