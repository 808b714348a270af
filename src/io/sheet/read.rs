//! The reader's stages, each of which uses only those before it: cells, tables, meaning, instance.

use alloc::string::String;
use alloc::vec::Vec;

use super::meaning::{self, Remarks};
use super::tables::{self, Table};
use super::{Listing, Options, instance};
use crate::error::ensure;
use crate::{Error, InstanceBuilder, Result};

/// What [`read`] found.
#[derive(Debug)]
#[non_exhaustive]
pub struct JobList {
    /// The machines and the jobs.
    pub builder: InstanceBuilder,
    /// Lines for the user: the columns used and ignored, and how doubtful cells were read. They are safe to print.
    pub notes: Vec<String>,
    /// Each operation's row, and what else the list says there.
    pub listing: Listing,
}

/// Reads one plant from `files`, each a name and its content: a job list, and any sheets or files that go with it.
pub fn read(files: &[(&str, &[u8])], options: &Options) -> Result<JobList> {
    ensure!(!files.is_empty(), InvalidConfig, "there is no file to read");
    let mut tables = tables::load(files, options)?;
    let outcome = read_tables(files[0].0, &mut tables, options);
    // Headers that are not known may only be garbled.
    outcome.map_err(|fault| match tables.iter().find_map(|table| table.grid.other_code_page) {
        Some(label) => Error::new(fault.kind(), format_args!("{fault}; the text may need --encoding {label}")),
        None => fault,
    })
}

fn read_tables(file: &str, tables: &mut [Table], options: &Options) -> Result<JobList> {
    tables::map_columns(tables, options)?;
    let roles = tables::assign_roles(tables, options)?;

    let mut remarks = Remarks::default();
    let outcome = meaning::read(tables, &roles, options, &mut remarks)
        .and_then(|meaning| instance::build(file, meaning, options, &mut remarks));
    // A fault that follows an open question may only come of the stopgap answer.
    let notes = remarks.conclude()?;
    outcome.map(|(builder, listing)| JobList { builder, notes, listing })
}
