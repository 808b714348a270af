//! The `--output` of the subcommands that make an instance.

use std::path::{Path, PathBuf};

use anyhow::Result;
use shopfront::Instance;
use shopfront::io::sheet::Listing;
use shopfront::io::{json, sheet};

use crate::input::outline;
use crate::output::{Kind, Output};
use crate::terminal::{escaped, note, stream};

#[derive(Debug, clap::Args)]
pub struct Destination {
    /// Write the instance as .json, .xlsx or .csv; may be repeated [default: JSON on standard output]
    #[arg(long = "output", short = 'o', value_name = "FILE")]
    pub paths: Vec<PathBuf>,
}

impl Destination {
    /// Checks the paths, none of which may be among the `inputs`.
    pub fn prepare(&self, inputs: &[&Path]) -> Result<Vec<Output>> {
        Output::prepare(&self.paths, &[Kind::Json, Kind::Xlsx, Kind::Csv], inputs)
    }
}

/// Writes `instance` to each of `outputs`, or to standard output if there are none. A workbook keeps the planner's
/// own columns of `listing`.
pub fn write(instance: &Instance, listing: &Listing, outputs: &[Output]) -> Result<()> {
    if outputs.is_empty() {
        return stream(|out| Ok(json::write_instance(instance, out)?));
    }
    for output in outputs {
        output.write(|out| match output.kind {
            Kind::Xlsx => Ok(out.write_all(&sheet::listed_workbook(instance, listing)?)?),
            Kind::Csv => Ok(out.write_all(&sheet::instance_csv(instance)?)?),
            _ => Ok(json::write_instance(instance, out)?),
        })?;
        note!("Wrote {}: {}.", escaped(output.path.display()), outline(instance));
    }
    Ok(())
}
