//! The third stage: from tables to what they mean.
//!
//! The tables are read into a [`Draft`] whose times are still as they were spelled.

mod assemblies;
pub mod calendar;
mod details;
pub mod draft;
mod job_rows;
mod machines;
mod names;
mod operation_rows;
mod remarks;
mod resources;
mod rows;
mod settings;
mod setups;
pub mod times;
mod values;

use alloc::format;

use draft::Draft;
pub use machines::split_list;
pub use remarks::Remarks;
use times::Times;

use super::Options;
use super::tables::{Column, Table};
use super::value::text;
use super::words::{Field, Role};
use crate::Result;
use crate::error::{ensure, error};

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

/// What the tables of a plant say.
pub struct Meaning {
    pub draft: Draft,
    pub times: Times,
}

/// Reads each table in its role.
pub fn read(tables: &[Table], roles: &[Role], options: &Options, remarks: &mut Remarks) -> Result<Meaning> {
    let mut reader = Reader { options, draft: Draft::default(), times: Times::default(), remarks };
    reader.draft.operation_names.exact = true;
    reader.read_tables(tables, roles)?;
    reader.check_stages(&tables[0].grid.file)?;
    reader.note_spellings();
    Ok(Meaning { draft: reader.draft, times: reader.times })
}

struct Reader<'t> {
    options: &'t Options,
    draft: Draft,
    times: Times,
    remarks: &'t mut Remarks,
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
}
