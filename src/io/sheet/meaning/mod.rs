//! The third stage: from tables to what they mean.
//!
//! The tables are read into a [`Draft`] whose times are still as they were spelled. What looks as if it bears on the
//! plan is either used, or asked about with the flag that settles it.

mod assemblies;
mod branches;
pub mod calendar;
mod crews;
mod details;
pub mod draft;
mod exceptions;
mod hours;
mod job_details;
mod job_names;
mod job_rows;
mod list;
mod machine_columns;
mod machine_facts;
mod machines;
mod names;
mod needs;
mod operation_rows;
mod progress;
mod remarks;
mod resources;
mod rows;
mod settings;
mod setups;
mod shift_columns;
mod shifts;
mod skills;
mod steps;
pub mod times;
mod unread;
mod validity;
mod values;
mod work;
mod work_columns;

use alloc::format;
use alloc::vec::Vec;
use std::collections::HashMap;

use draft::Draft;
pub use list::Entry;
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
const READING_ORDER: [Role; 13] = {
    use Role::*;
    [
        Settings, Resources, Machines, Operations, Jobs, Products, Shifts, Breaks, Downtime, Setups, Overtime, Needs,
        Assemblies,
    ]
};

/// What the tables of a plant say.
pub struct Meaning<'t> {
    pub draft: Draft,
    pub times: Times,
    /// The rows that the operations come from.
    pub entries: Vec<Entry<'t>>,
}

/// Reads each table in its role.
pub fn read<'t>(
    tables: &'t [Table],
    roles: &'t [Role],
    options: &'t Options,
    remarks: &mut Remarks,
) -> Result<Meaning<'t>> {
    let mut reader = Reader {
        tables,
        roles,
        options,
        remarks,
        draft: Draft::default(),
        times: Times::default(),
        entries: Vec::new(),
        routed: Vec::new(),
        links: Vec::new(),
        rota: calendar::Rota::default(),
        staff: resources::Staff::default(),
    };
    reader.draft.operation_names.exact = true;
    reader.read_tables()?;
    reader.settle()?;
    Ok(Meaning { draft: reader.draft, times: reader.times, entries: reader.entries })
}

struct Reader<'t, 'r> {
    tables: &'t [Table],
    roles: &'t [Role],
    options: &'t Options,
    remarks: &'r mut Remarks,
    draft: Draft,
    times: Times,
    entries: Vec<Entry<'t>>,
    /// The tables of orders that took their routings by product, with the job of each row.
    routed: Vec<(&'t Table, HashMap<u32, u32>)>,
    /// What can be settled only when all tables are read.
    links: Vec<assemblies::Link<'t>>,
    rota: calendar::Rota<'t>,
    staff: resources::Staff,
}

impl<'t> Reader<'t, '_> {
    fn having(&self, role: Role) -> Vec<&'t Table> {
        self.tables.iter().zip(self.roles).filter(|entry| *entry.1 == role).map(|entry| entry.0).collect()
    }

    fn read_tables(&mut self) -> Result<()> {
        let mut routes = self.having(Role::Routes).into_iter();
        for role in READING_ORDER {
            for table in self.having(role) {
                self.remarks.turn_to(table);
                let holds = match role {
                    Role::Settings => self.read_settings(table)?,
                    Role::Machines => self.read_machines(table)?,
                    Role::Resources => self.read_resources(table)?,
                    Role::Operations => self.read_list(table, routes.next())?,
                    Role::Jobs => self.read_jobs(table)?,
                    Role::Products => self.read_products(table)?,
                    Role::Shifts | Role::Breaks => self.read_shifts(table, role)?,
                    Role::Downtime | Role::Overtime => self.read_exceptions(table, role)?,
                    Role::Needs => self.read_needs(table)?,
                    Role::Assemblies => self.read_assemblies(table)?,
                    _ => self.read_setups(table)?,
                };
                self.remarks.holds(table, holds);
            }
        }
        for table in self.having(Role::Ignore).into_iter().chain(routes) {
            self.remarks.holds(table, if table.grid.hidden { "hidden, not read" } else { "not read" });
        }
        Ok(())
    }

    /// Joins what the tables say of each other, and looks over what was not read.
    fn settle(&mut self) -> Result<()> {
        let file = &self.tables[0].grid.file;
        self.settle_skills()?;
        self.settle_rota()?;
        self.settle_crews()?;
        self.settle_links()?;
        self.settle_steps(file)?;
        for (table, &role) in self.tables.iter().zip(self.roles) {
            self.question_unread(table, role);
            self.remarks.describe(table, role);
        }
        self.check_flags(file)?;
        self.note_spellings();
        Ok(())
    }

    /// Refuses a flag that had no effect.
    fn check_flags(&self, file: &str) -> Result<()> {
        let read = || self.tables.iter().zip(self.roles).filter(|entry| *entry.1 != Role::Ignore).map(|entry| entry.0);
        for (field, header) in self.options.columns.iter().filter(|entry| entry.0 != Field::Ignore) {
            let mut columns = read().flat_map(|table| &table.columns);
            let used =
                header.is_empty() || columns.any(|column| column.mapped == Some(*field) && column.used.get().is_some());
            ensure!(
                used,
                InvalidConfig,
                "--column {field}=\"{header}\": no table that has this column is read for a {field}"
            );
        }
        self.check_stages(file)
    }

    /// The column that holds `field`, which is then in use. If several could, it asks, and takes one for now.
    fn find(&mut self, table: &'t Table, field: Field) -> Option<&'t Column> {
        let candidates = rivals(table, field);
        if let [first, _, ..] = candidates[..] {
            // Nothing hangs on a customer or a description unless an objective or a repeated step does.
            if matches!(field, Field::Agent | Field::Description) && first.mapped.is_none() {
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
        candidates.first().map(|column| column.take(field))
    }

    /// Like [`find`](Self::find), if a column that could hold `field` passes `test` or is named by an option.
    fn find_if(&mut self, table: &'t Table, field: Field, test: impl Fn(&Column) -> bool) -> Option<&'t Column> {
        let passes = rivals(table, field).iter().any(|column| column.mapped.is_some() || test(column));
        if passes { self.find(table, field) } else { None }
    }

    /// Like [`find`](Self::find), for a field whose name is too common a header to mean it on every sheet.
    fn find_headed(&mut self, table: &'t Table, field: Field) -> Option<&'t Column> {
        self.find(table, field).or_else(|| table.headed(field).map(|column| column.take(field)))
    }

    fn require(&mut self, table: &'t Table, field: Field) -> Result<&'t Column> {
        self.find(table, field).ok_or_else(|| {
            let headers = table.headers();
            error!(
                Syntax,
                "{table}: no {field} column among {headers}; add one, or name it with --column {field}=HEADER"
            )
        })
    }
}

/// The columns that could hold `field`, less those that are empty or hidden, or would give the same plan as the first.
fn rivals(table: &Table, field: Field) -> Vec<&Column> {
    let mut columns = table.candidates(field);
    // "Work order" is the operation where another column has the manufacturing order.
    let preferences: [&dyn Fn(&Column) -> bool; 3] =
        [&|column| column.census.filled > 0, &|column| !column.hidden, &|column| {
            field != Field::Job || column.heading.fit(Field::Operation).is_none()
        }];
    for is_preferred in preferences {
        if columns.iter().any(|column| is_preferred(column)) {
            columns.retain(|column| is_preferred(column));
        }
    }
    if let [first, _, ..] = columns[..] {
        let is_name =
            matches!(field, Field::Job | Field::Machine | Field::Operation | Field::Product | Field::Resource);
        let is_alike = |other: &Column| {
            let mut pairs =
                table.rows().map(|row| [first, other].map(|it| row.get(it.index).map_or("", |cell| cell.raw)));
            // A code and its name tell the same rows apart.
            let mut names = [HashMap::new(), HashMap::new()];
            pairs.all(|[ours, theirs]| match is_name {
                true => {
                    *names[0].entry(ours).or_insert(theirs) == theirs && *names[1].entry(theirs).or_insert(ours) == ours
                }
                false => ours == theirs,
            })
        };
        // Other sheets may name either a work centre or its machine, so these are twins only as code and name.
        let is_twin =
            |other: &Column| field != Field::Machine || first.heading.tokens.first() == other.heading.tokens.first();
        columns.retain(|other| other.index == first.index || !(is_twin(other) && is_alike(other)));
    }
    columns
}
