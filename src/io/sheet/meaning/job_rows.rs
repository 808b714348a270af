//! A job list with a row a job, and its steps side by side.

use alloc::format;
use alloc::vec::Vec;
use std::collections::HashMap;

use super::Reader;
use super::draft::OperationDraft;
use super::times::Stamp;
use crate::error::{ensure, error};
use crate::io::sheet::tables::{Column, Heading, Line, Table};
use crate::io::sheet::value::{number, text};
use crate::io::sheet::words::{Field, Fit};
use crate::{Result, Shop, fallible};

/// The columns of one step.
pub struct Step<'t> {
    duration: &'t Column,
    /// The column that names its machine. Without one, the header does.
    machine: Option<&'t Column>,
}

fn stem(column: &Column) -> Option<&str> {
    number::numbered(&column.heading.words).map(|(stem, _)| stem)
}

/// Pairs like `Machine 1` and `Time 1`.
fn paired_steps(table: &Table) -> Vec<Step<'_>> {
    let numbered =
        |field, letter: &str| table.numbered_columns(|stem| stem == letter || Heading::new(stem).fit(field).is_some());
    let (machines, durations) = (numbered(Field::Machine, "m"), numbered(Field::Duration, "t"));
    let paired = machines.iter().map(|entry| entry.0).eq(durations.iter().map(|entry| entry.0));
    let steps = machines
        .iter()
        .zip(&durations)
        .map(|(machine, duration)| Step { duration: duration.1, machine: Some(machine.1) });
    steps.filter(|_| paired).collect()
}

/// The steps whose machines stand in `routes`, under the headers that their durations have in `table`.
fn routed_steps<'t>(table: &'t Table, routes: &'t Table) -> Result<Vec<Step<'t>>> {
    let [durations, machines] = [table, routes].map(|table| table.numbered_columns(|_| true));
    for (ours, theirs, lacking) in [(&durations, &machines, routes), (&machines, &durations, table)] {
        let absent =
            ours.iter().find(|ours| theirs.iter().all(|theirs| theirs.1.heading.words != ours.1.heading.words));
        absent.map_or(Ok(()), |(_, column)| Err(error!(Syntax, "{lacking}: the column {column} is missing")))?;
    }
    ensure!(!machines.is_empty(), Syntax, "{routes}: it needs a column a step, headed like \"Op 1\" and \"Op 2\"");
    Ok(durations
        .iter()
        .zip(&machines)
        .map(|(duration, machine)| Step { duration: duration.1, machine: Some(machine.1) })
        .collect())
}

impl Reader<'_> {
    /// The steps of a table that has them side by side, or `None` if it has one duration in each row.
    pub(super) fn steps_across<'t>(
        &mut self,
        table: &'t Table,
        routes: Option<&'t Table>,
    ) -> Result<Option<Vec<Step<'t>>>> {
        if let Some(routes) = routes {
            return routed_steps(table, routes).map(Some);
        }
        let (mut columns, durations) = (table.step_columns(), table.candidates(Field::Duration));
        if !table.has(Field::Steps) {
            let pairs = paired_steps(table);
            if !pairs.is_empty() && durations.is_empty() {
                return Ok(Some(pairs));
            }
            let sure =
                |column: &&Column| column.mapped.is_some() || column.heading.fit(Field::Duration) == Some(Fit::Strong);
            if table.has(Field::Machine) || table.has(Field::Step) || durations.iter().any(sure) || columns.len() < 2 {
                return Ok(None);
            }
            let is_setups = table.is_setup_matrix();
            ensure!(
                !is_setups,
                Syntax,
                "{table}: this is a matrix of setups; give the job list first, and this file with --with"
            );
            self.doubt_steps(table, &mut columns, durations.first().copied())?;
        }
        Ok(Some(columns.into_iter().map(|duration| Step { duration, machine: None }).collect()))
    }

    /// Asks about whatever speaks against reading each of `columns` as a machine.
    fn doubt_steps<'t>(
        &mut self,
        table: &'t Table,
        columns: &mut Vec<&'t Column>,
        duration: Option<&Column>,
    ) -> Result<()> {
        let steps = |columns: &[&Column]| {
            columns.iter().map(|column| column.heading.text.as_str()).collect::<Vec<_>>().join(",")
        };
        if let Some(duration) = duration {
            let (one, all) = (duration.flag(Field::Duration), steps(columns));
            self.remarks.ask("steps", || format!("{table}: give {one} if that is a job's only duration, or --column steps=\"{all}\" if these are its machines"));
        }
        let mut counts: HashMap<&str, usize> = HashMap::new();
        columns.iter().filter_map(|column| stem(column)).for_each(|stem| *counts.entry(stem).or_default() += 1);
        let series = counts
            .into_iter()
            .find(|&(_, count)| count > 2 && count + 2 >= columns.len() && 2 * count > columns.len())
            .map(|entry| entry.0);
        let across = series.is_some_and(|stem| text::mentions(stem, "j job order"));
        ensure!(!across, Syntax, "{table}: the jobs stand side by side; turn the table so that each job has a row");
        let odd = |column: &&&Column| {
            column.heading.words == "setup" || series.is_some_and(|series| stem(column) != Some(series))
        };
        let listed = |column: &&&Column| self.draft.machine_names.contains(column.heading.name());
        if let Some(column) = columns.iter().filter(|column| !listed(column)).find(odd) {
            let (ignore, all) = (column.flag(Field::Ignore), steps(columns));
            self.remarks.ask("steps", || {
                format!("{table}: is {column} a machine? Give {ignore} if not, and else --column steps=\"{all}\"")
            });
        }
        // A column of the series belongs to it, whatever its cells hold.
        let in_series = |column: &&Column| {
            column.is_free() && series.is_some() && stem(column) == series && column.census.filled > 0
        };
        columns.extend(table.columns.iter().filter(in_series));
        columns.sort_by_key(|column| column.index);
        columns.dedup_by_key(|column| column.index);

        let number = |column: &&Column| number::numbered(&column.heading.words).map(|(_, number)| number);
        let kind = stem(columns[0])
            .filter(|&kind| !kind.is_empty() && columns.iter().all(|column| stem(column) == Some(kind)));
        let is_choice = self.options.shop.or(self.draft.shop) == Some(Shop::Parallel);
        if let Some(kind) = kind.filter(|_| !is_choice && !columns.iter().map(number).is_sorted()) {
            let as_listed = steps(columns);
            columns.sort_by_key(number);
            if !text::mentions(kind, "o op operation step stage") {
                let by_number = steps(columns);
                self.remarks.ask("steps", || format!("{table}: in which order do the jobs visit the machines? Give --column steps=\"{as_listed}\" or --column steps=\"{by_number}\""));
            }
        }
        Ok(())
    }

    pub(super) fn read_job_rows(
        &mut self,
        table: &Table,
        routes: Option<&Table>,
        steps: &[Step<'_>],
    ) -> Result<&'static str> {
        for step in steps {
            [Some(step.duration), step.machine]
                .into_iter()
                .flatten()
                .for_each(|column| column.used.set(Some(Field::Steps)));
        }
        // The corner of a table of times often says what the table holds, not what its first column does.
        let unread = |column: &&Column| {
            column.is_free() && column.census.filled > 0 && column.heading.fit(Field::Duration).is_some()
        };
        let key = match table.columns.iter().find(unread).filter(|_| !table.has(Field::Job)) {
            Some(corner) => corner,
            None => self.job_column(table)?,
        };
        key.used.set(Some(Field::Job));
        let (jobs, operations) = (self.job_columns(table), self.operation_columns(table));
        let mut route_rows = routes.map(|routes| self.route_rows(routes)).transpose()?;
        let headed = steps.iter().all(|step| step.machine.is_none());
        let groups = if headed { self.header_machines(table, steps)? } else { Vec::new() };
        let is_choice = headed && self.options.shop.or(self.draft.shop) == Some(Shop::Parallel);

        for line in self.lines(table, key)? {
            let name = self.name(line, Some(key))?.ok_or_else(|| line.missing(key, "job"))?;
            let job = self.job(line, &name)?;
            let draft = &self.draft.jobs[job as usize];
            if !draft.operations.is_empty() {
                return Err(line.fault(key, format_args!("job {name} is in row {} too", draft.row)));
            }
            let route = match (&mut route_rows, routes) {
                (Some(rows), Some(routes)) => rows
                    .remove(&text::fold(&name))
                    .ok_or_else(|| line.fault(key, format_args!("job {name} has no row in {routes}")))?,
                _ => line,
            };
            let mut choices = Vec::new();
            for (index, step) in steps.iter().enumerate() {
                let duration = self.length(line, Some(step.duration), operations.unit(line)?)?;
                choices.extend(self.choice(line, route, step, groups.get(index).copied(), duration)?);
            }
            if choices.is_empty() {
                return Err(line.fault(key, format_args!("job {name} has no duration in any column")));
            }
            for (index, choices) in choices.chunks(if is_choice { choices.len() } else { 1 }).enumerate() {
                let mut operation = OperationDraft {
                    step: index as f64,
                    choices: fallible::copied(choices)?,
                    ..OperationDraft::default()
                };
                self.read_operation_details(line, &operations, &mut operation)?;
                self.add_operation(line, job, operation)?;
            }
            self.read_job_details(line, &jobs, job)?;
        }
        if let Some(line) = route_rows.into_iter().flatten().map(|entry| entry.1).min_by_key(|line| line.row.number()) {
            return Err(error!(Syntax, "{}, row {}: this job has no row in {table}", line.table, line.row.number()));
        }
        if headed && !is_choice {
            self.remarks.note(
                "each job visits these machines in this order; with --shop parallel it would need just one of them",
            );
        }
        Ok(if headed { "a row a job, a column a machine" } else { "a row a job, with its steps side by side" })
    }

    /// One step's machines and duration, or `None` if the job skips it.
    fn choice(
        &mut self,
        line: Line<'_>,
        route: Line<'_>,
        step: &Step<'_>,
        headed: Option<u32>,
        duration: Option<Stamp>,
    ) -> Result<Option<(u32, Stamp)>> {
        match (step.machine, self.machines_in(route, step.machine)?.or(headed), duration) {
            (_, Some(group), Some(duration)) => Ok(Some((group, duration))),
            (Some(column), None, Some(_)) => Err(route.missing(column, "machine")),
            (Some(_), Some(_), None) => Err(line.missing(step.duration, "duration")),
            (Some(_), None, None) => Ok(None),
            (None, ..) => {
                let (row, column) = (line.row.number(), step.duration);
                self.remarks.note_once("skip", || {
                    format!("a job does not use a machine whose cell is empty, as in row {row}, column {column}")
                });
                Ok(None)
            }
        }
    }

    fn header_machines(&mut self, table: &Table, steps: &[Step<'_>]) -> Result<Vec<u32>> {
        let header = Line { table, row: table.grid.row(table.header) };
        steps
            .iter()
            .map(|step| self.stage(step.duration.heading.name()).map_err(|cause| header.fault(step.duration, cause)))
            .collect()
    }

    /// The rows of a table of routes, by their job's folded name.
    fn route_rows<'t>(&mut self, routes: &'t Table) -> Result<HashMap<alloc::string::String, Line<'t>>> {
        let first = routes.columns.iter().find(|column| column.is_free() && !routes.has(Field::Job));
        let key = first.map_or_else(|| self.job_column(routes), Ok)?;
        key.used.set(Some(Field::Job));
        let mut rows = HashMap::new();
        for line in self.lines(routes, key)? {
            let name = self.name(line, Some(key))?.ok_or_else(|| line.missing(key, "job"))?;
            if let Some(first) = rows.insert(text::fold(&name), line) {
                return Err(line.fault(key, format_args!("job {name} is in row {} too", first.row.number())));
            }
        }
        Ok(rows)
    }
}
