//! From tables to an instance.
//!
//! The tables are read into a [`Draft`] whose times are still as they were spelled. Only when all are known can
//! the length of a tick be chosen, and the draft be handed to a builder.

mod assemblies;
mod calendar;
mod cells;
mod details;
mod draft;
mod job_rows;
mod machines;
mod names;
mod operation_rows;
mod remarks;
mod resources;
mod rows;
mod scale;
mod settings;
mod setups;
mod times;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use draft::Draft;
pub use machines::split_list;
use remarks::Remarks;
use times::Times;

use super::Options;
use super::file::{self, Room};
use super::table::{self, Column, Field, Role, Table};
use super::value::text;
use crate::error::{ensure, error};
use crate::{InstanceBuilder, Result};

/// A table comes after those that list what it names.
const READING_ORDER: [Role; 11] = [
    Role::Settings,
    Role::Machines,
    Role::Resources,
    Role::Operations,
    Role::Jobs,
    Role::Shifts,
    Role::Downtime,
    Role::Setups,
    Role::Overtime,
    Role::Needs,
    Role::Assemblies,
];

/// What [`read`] found.
#[derive(Debug)]
#[non_exhaustive]
pub struct JobList {
    /// The machines and the jobs.
    pub builder: InstanceBuilder,
    /// Lines for the user: the columns used and ignored, and how doubtful cells were read. They are safe to print.
    pub notes: Vec<String>,
}

/// Reads one plant from `files`, each a name and its content: a job list, and any sheets or files that go with it.
pub fn read(files: &[(&str, &[u8])], options: &Options) -> Result<JobList> {
    ensure!(!files.is_empty(), InvalidConfig, "there is no file to read");
    let (mut tables, mut room) = (Vec::new(), Room::default());
    for (name, bytes) in files {
        let grids = file::load(name, bytes, options, &mut room).map_err(|error| error.at(name))?;
        tables.extend(grids.into_iter().filter(|grid| grid.len() > 0).map(Table::new));
    }
    table::map_columns(&mut tables, options)?;
    let roles = table::assign_roles(&tables, options)?;

    let mut reader = Reader { options, draft: Draft::default(), times: Times::default(), remarks: Remarks::default() };
    reader.draft.operation_names.exact = true;
    let outcome = reader.read_tables(&tables, &roles).and_then(|()| reader.finish(files[0].0));
    // A fault that follows an open question may only come of the stopgap answer.
    let notes = reader.remarks.conclude()?;
    Ok(JobList { builder: outcome?, notes })
}

struct Reader<'a> {
    options: &'a Options,
    draft: Draft,
    times: Times,
    remarks: Remarks,
}

impl Reader<'_> {
    fn read_tables(&mut self, tables: &[Table], roles: &[Role]) -> Result<()> {
        let having =
            |wanted: Role| tables.iter().zip(roles).filter(move |entry| *entry.1 == wanted).map(|entry| entry.0);
        let mut routes = having(Role::Routes);
        for role in READING_ORDER {
            for table in having(role) {
                let routes = if role == Role::Operations { routes.next() } else { None };

                let holds = match role {
                    Role::Settings => self.read_settings(table)?,
                    Role::Machines => self.read_machines(table)?,
                    Role::Operations => self.read_list(table, routes)?,
                    Role::Jobs => self.read_jobs(table)?,
                    Role::Shifts => self.read_shifts(table)?,
                    Role::Downtime | Role::Overtime => self.read_exceptions(table, role)?,
                    Role::Resources => self.read_resources(table)?,
                    Role::Needs => self.read_needs(table)?,
                    Role::Assemblies => self.read_assemblies(table)?,
                    _ => self.read_setups(table)?,
                };
                self.refuse_stray_needs(table, role)?;
                self.remarks.describe(table, holds, role);
                if let Some(routes) = routes {
                    self.remarks.describe(routes, "the machine of each step", Role::Routes);
                }
            }
        }
        for table in having(Role::Ignore).chain(routes) {
            self.remarks.describe(table, if table.grid.hidden { "hidden, not read" } else { "not read" }, Role::Ignore);
        }
        let mapped = tables.iter().zip(roles).filter(|entry| *entry.1 != Role::Ignore).map(|entry| entry.0);
        for (field, header) in self.options.columns.iter().filter(|entry| entry.0 != Field::Ignore) {
            let mut columns = mapped.clone().flat_map(|table| &table.columns);
            let used =
                header.is_empty() || columns.any(|column| column.mapped == Some(*field) && column.used.get().is_some());
            ensure!(
                used,
                InvalidConfig,
                "--column {field}=\"{header}\": no table that has this column is read for a {field}"
            );
        }
        Ok(())
    }

    /// Reads the table that holds the durations, in whichever layout it has.
    fn read_list(&mut self, table: &Table, routes: Option<&Table>) -> Result<&'static str> {
        ensure!(table.rows().len() > 0, Syntax, "{table}: there are no rows under the header ({})", table.headers());
        let before = self.draft.operations;
        let holds = match self.steps_across(table, routes)? {
            Some(steps) => self.read_job_rows(table, routes, &steps)?,
            None => self.read_operation_rows(table)?,
        };
        ensure!(self.draft.operations > before, Syntax, "{table}: there are no jobs under the header");
        Ok(holds)
    }

    /// The column that holds `field`, which is then in use. If several could, it asks, and takes one for now.
    fn find<'t>(&mut self, table: &'t Table, field: Field) -> Option<&'t Column> {
        let mut candidates = table.candidates(field);
        if candidates.iter().any(|column| column.census.filled > 0) {
            candidates.retain(|column| column.census.filled > 0);
        }
        if let [first, _, ..] = candidates[..] {
            // Nothing hangs on a customer unless an objective names one.
            if field == Field::Agent && first.mapped.is_none() {
                return None;
            }
            let names = text::list(&candidates);
            self.remarks.ask(field.name(), || {
                format!(
                    "{table}: the {field} could be any of the columns {names}; choose one, as in {}",
                    first.flag(field)
                )
            });
        }
        candidates.first().inspect(|column| column.used.set(Some(field))).copied()
    }

    /// Like [`find`](Self::find), for a field whose name is too common a header to mean it on every sheet.
    fn find_headed<'t>(&mut self, table: &'t Table, field: Field) -> Option<&'t Column> {
        self.find(table, field).or_else(|| table.headed(field).inspect(|column| column.used.set(Some(field))))
    }

    fn require<'t>(&mut self, table: &'t Table, field: Field) -> Result<&'t Column> {
        self.find(table, field).ok_or_else(|| {
            let headers = table.headers();
            error!(
                Syntax,
                "{table}: no {field} column among {headers}; add one, or name it with --column {field}=HEADER"
            )
        })
    }

    /// The column of the jobs' names, which may have no header.
    fn job_column<'t>(&mut self, table: &'t Table) -> Result<&'t Column> {
        let unheaded = table.corner().filter(|_| !table.has(Field::Job));
        unheaded.inspect(|column| column.used.set(Some(Field::Job))).map_or_else(|| self.require(table, Field::Job), Ok)
    }

    fn finish(&mut self, file: &str) -> Result<InstanceBuilder> {
        self.check_stages(file)?;
        let origin = self.settle_origin(file);
        self.place_shifts(file, origin)?;
        let (clock, ticks) = self.settle_scale(file, origin)?;
        self.note_spellings();
        // A mistyped name shows here as one machine too many.
        self.remarks.state(format!("machines: {}", text::list(self.draft.machine_names.iter())));
        if !self.draft.resources.is_empty() {
            self.remarks.state(format!("people and tools: {}", text::list(self.draft.resource_names.iter())));
        }
        self.draft.shop = self.options.shop.or(self.draft.shop);
        self.draft.drain(clock, &ticks).map_err(|error| error.at(file))
    }
}
