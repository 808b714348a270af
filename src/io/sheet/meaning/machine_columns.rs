//! Which columns of a list with a row a job are its steps.

use alloc::format;
use alloc::vec::Vec;
use std::collections::HashMap;

use super::Reader;
use crate::error::{ensure, error};
use crate::io::sheet::tables::{Column, Heading, Table};
use crate::io::sheet::value::{number, text};
use crate::io::sheet::words::{Field, Fit, Word};
use crate::{Result, Shop};

/// The columns of one step.
pub struct Step<'t> {
    pub duration: &'t Column,
    /// The column that names its machine. Without one, the header does.
    pub machine: Option<&'t Column>,
}

fn stem(column: &Column) -> Option<&str> {
    number::numbered(&column.heading.words).map(|(stem, _)| stem)
}

/// Pairs like `Machine 1` and `Time 1`.
fn paired_steps(table: &Table) -> Vec<Step<'_>> {
    let numbered =
        |field, letter: &str| table.numbered_columns(|stem| stem == letter || Heading::new(stem).fit(field).is_some());
    let (machines, durations) = (numbered(Field::Machine, "m"), numbered(Field::Duration, "t"));
    let durations = if durations.is_empty() { numbered(Field::PerPiece, "t") } else { durations };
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

impl<'t> Reader<'t, '_> {
    /// The steps of a table that has them side by side, or `None` if it has one duration in each row.
    pub(super) fn steps_across(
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
            let is_long = table.has(Field::Machine)
                || table.has(Field::Step)
                || (table.has_work() && durations.is_empty() && !table.has(Field::Total));
            let is_long = is_long
                || [Field::Duration, Field::Total]
                    .iter()
                    .any(|&it| table.is_settled(it) || table.candidates(it).iter().any(|it| it.mapped.is_some()));
            if is_long || durations.iter().any(sure) || columns.len() < 2 {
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
    fn doubt_steps(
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
        let has_unit = |column: &&Column| column.heading.unit.is_some();
        let is_sure = |column: &&Column| column.names_process() || has_unit(column);
        let sure = columns.iter().copied().filter(is_sure).count();
        let span = columns.iter().position(is_sure).zip(columns.iter().rposition(is_sure));
        let is_within = |column: &Column| {
            span.is_some_and(|(first, last)| (columns[first].index..=columns[last].index).contains(&column.index))
        };
        let is_leading = |column: &Column| span.is_some_and(|(first, _)| column.index < columns[first].index);
        let odd = |column: &&&Column| {
            let others = columns.len() - sure;
            let is_stranger =
                sure > 1 && !is_within(column) && sure >= if is_leading(column) { others } else { 2 * others };
            let lacks_unit = !has_unit(column) && columns.iter().copied().filter(has_unit).count() > 1;
            let is_code = column.holds_codes() && !columns.iter().all(|other| other.census.codes > 0);
            let is_figure = column.heading.says(Word::Figure) && column.heading.tokens.len() == 1 && is_leading(column);
            let is_odd = is_stranger || lacks_unit || is_code || is_figure || column.hidden;
            is_odd || series.is_some_and(|series| stem(column) != Some(series))
        };
        if sure == 0
            && series.is_none()
            && table.has(Field::Quantity)
            && duration.is_none()
            && self.draft.machine_list.is_none()
        {
            let all = steps(columns);
            self.remarks.ask("steps", || {
                format!("{table}: no header says that it holds a duration; give --column steps=\"{all}\" if these are machines, or --column duration=HEADER")
            });
        }
        let listed = |column: &&&Column| self.draft.machine_names.contains(column.heading.name());
        if let Some(column) = columns.iter().filter(|column| !listed(column)).find(odd) {
            let (ignore, all) = (column.flag(Field::Ignore), steps(columns));
            let hidden = if column.hidden { "the hidden column " } else { "" };
            self.remarks.ask("steps", || {
                format!(
                    "{table}: is {hidden}{column} a machine? Give {ignore} if not, and else --column steps=\"{all}\""
                )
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
}
