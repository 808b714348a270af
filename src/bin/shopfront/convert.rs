//! `shopfront convert`: any instance that can be read, as JSON or as a workbook.

use anyhow::Result;

use crate::input::{Input, Loaded};
use crate::instance_file::{self, Destination};
use crate::status::Status;

pub const EXAMPLES: &str = "\
Examples:
  shopfront convert orders.xlsx -o plant.json
  shopfront convert plant.json -o orders.xlsx
  shopfront convert tai20_5.txt --instance 3 --due 1200 -o ta003.json";

#[derive(Debug, clap::Args)]
pub struct Flags {
    #[command(flatten)]
    destination: Destination,

    #[command(flatten)]
    input: Input,
}

pub fn run(flags: Flags) -> Result<Status> {
    let outputs = flags.destination.prepare(&flags.input.paths())?;
    let Loaded { instance, listing, .. } = flags.input.load()?;
    instance_file::write(&instance, &listing, &outputs).map(|()| Status::Done)
}
