//! `shopfront compare`.

use anyhow::{Result, bail};

use crate::status::Status;

pub const EXAMPLES: &str = "";

#[derive(Debug, clap::Args)]
pub struct Flags {}

pub fn run(_: Flags) -> Result<Status> {
    bail!("this build has no `compare`")
}
