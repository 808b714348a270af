//! The reader's stages, each of which uses only those before it: cells, tables, meaning, instance.

use alloc::string::String;
use alloc::vec::Vec;

use super::meaning::{self, Remarks};
use super::{Listing, Options, instance, tables};
use crate::error::ensure;
use crate::{InstanceBuilder, Result};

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
    tables::map_columns(&mut tables, options)?;
    let roles = tables::assign_roles(&tables, options)?;

    let mut remarks = Remarks::default();
    let outcome = meaning::read(&tables, &roles, options, &mut remarks)
        .and_then(|meaning| instance::build(files[0].0, meaning, options, &mut remarks));
    // A fault that follows an open question may only come of the stopgap answer.
    let notes = remarks.conclude()?;
    Ok(JobList { builder: outcome?, notes, listing: Listing::default() })
}
