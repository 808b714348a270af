//! Tells the rows that hold data from totals, footers and rows whose fields have slipped.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Reader;
use crate::error::error;
use crate::io::sheet::cells::{Cell, Row};
use crate::io::sheet::options::Assumption;
use crate::io::sheet::tables::{Column, Line, Table};
use crate::io::sheet::value::number::{self, Mark};
use crate::io::sheet::value::text::{self, is_total};
use crate::io::sheet::words::Field;
use crate::io::sheet::words::{self, Word};
use crate::{Result, fallible};

impl<'t> Reader<'t, '_> {
    /// Like [`lines`](Self::lines), for a table of jobs, which may also have rows of capacities or loads at its foot.
    pub(super) fn job_lines(&mut self, table: &'t Table, key: Option<&'t Column>) -> Result<Vec<Line<'t>>> {
        let first_used =
            || table.columns.iter().find(|column| column.used.get().is_some()).unwrap_or(&table.columns[0]);
        let mut lines = self.lines(table, key.unwrap_or_else(first_used))?;
        let hidden = lines.iter().filter(|line| table.grid.is_hidden(line.row)).count();
        if hidden > 0 && !self.options.assumes(Assumption::HiddenRowsLeftOut) {
            let rows = if hidden == 1 { "1 hidden row is".into() } else { format!("{hidden} hidden rows are") };
            self.remarks.note(format_args!(
                "{rows} planned too, whatever a filter shows; --assume hidden-rows-left-out changes that"
            ));
        }
        let Some(key) = key.filter(|_| !table.is_ours) else { return Ok(lines) };
        let machine = table.columns.iter().find(|column| column.used.get() == Some(Field::Machine));
        let label = |line: &Line<'t>| line.row.get(key.index).map_or("", |cell| cell.raw);
        let is_code = |label: &str| label.contains(|letter: char| letter.is_ascii_digit()) || label.chars().count() < 3;
        let coded = lines.iter().filter(|line| is_code(label(line))).count();
        let last_code = lines.iter().rposition(|line| is_code(label(line))).filter(|&last| 2 * coded > last);
        let total = table.rows().filter(|row| row.get(key.index).is_some_and(|cell| is_total(cell.raw))).last();
        let mut skipped = Vec::new();
        let mut index = 0;
        let all = lines.clone();
        lines.retain(|line| {
            let has_machine = machine.and_then(|column| line.row.get(column.index)).is_some_and(is_wordy_name);
            let is_foot = last_code.is_some_and(|last| index > last) && !label(line).is_empty();
            let is_sum = || {
                total.is_some_and(|total| total.number() < line.row.number()) || sums_up(table, line.row, &all[..index])
            };
            let is_skipped = !has_machine
                && (is_summary(label(line))
                    || (is_foot && (is_sum() || text::is_among(&text::fold(label(line)), "max min"))));
            index += 1;
            skipped.extend(is_skipped.then(|| format!("row {} ({})", line.row.number(), text::quoted(label(line)))));
            !is_skipped
        });
        if !skipped.is_empty() {
            self.remarks.note(format_args!("skipped as a summary: {}", text::list(skipped)));
        }
        Ok(lines)
    }

    /// The rows of `table` that hold data. `key` is the column that names what each row is about.
    pub(super) fn lines(&mut self, table: &'t Table, key: &Column) -> Result<Vec<Line<'t>>> {
        check_widths(table)?;
        let machine =
            table.columns.iter().find(|column| column.used.get() == Some(Field::Machine) && column.index != key.index);
        let is_read = |index: usize| {
            let column = table.columns.binary_search_by_key(&index, |column| column.index);
            column.is_ok_and(|column| table.columns[column].used.get().is_some())
        };
        // A footer is set off by an empty row, and has a lone text in each of its rows.
        let rows: Vec<Row<'t>> = fallible::collect(table.rows())?;
        let lone = rows.iter().rev().take_while(|row| row.cells().len() == 1).count();
        let footer = (rows.len() - lone..rows.len())
            .find(|&index| index > 0 && rows[index].number() > rows[index - 1].number() + 1);
        let footer = footer.filter(|_| lone < rows.len()).unwrap_or(rows.len());

        let (mut lines, mut skipped) = (Vec::new(), Vec::new());
        for (index, &row) in rows.iter().enumerate() {
            let label = row.get(key.index);
            let says_total =
                label.map_or_else(|| row.cells().any(|(_, cell)| is_total(cell.raw)), |cell| is_total(cell.raw));
            let has_machine = machine.and_then(|column| row.get(column.index)).is_some_and(|cell| is_wordy_name(cell));
            let says_total = says_total && !label.is_some_and(|cell| self.draft.job_names.contains(cell.raw));
            // A subtotal like "Saw total" may repeat its machine.
            let own = machine.and_then(|column| row.get(column.index)).map(|cell| text::fold(cell.raw));
            let has_machine = has_machine
                && !own.zip(label).is_some_and(|(own, label)| {
                    text::fold(label.raw).len() > own.len() && text::fold(label.raw).starts_with(&own)
                });
            let is_sum = label.is_none() && index + 1 == footer && sums_up(table, row, &lines);
            let is_remark = index >= footer || !row.cells().any(|(index, _)| is_read(index));
            if !self.draft.job_names.exact && (is_remark || is_sum || (says_total && !has_machine)) {
                fallible::push(&mut skipped, row)?;
            } else {
                fallible::push(&mut lines, Line { table, row })?;
            }
        }
        if !skipped.is_empty() {
            let rows =
                skipped.iter().map(|row| format!("row {} ({})", row.number(), text::quoted(&row.first().1.name())));
            self.remarks.note(format_args!("skipped as totals or remarks: {}", text::list(rows)));
        }
        Ok(lines)
    }
}

/// Whether a label like `Hours available` or `Week 10 load %` has only the words of a summary.
fn is_summary(label: &str) -> bool {
    let tokens = words::tokens(label);
    let is_plain = |word: &String| {
        let kinds = [Word::Summary, Word::Week, Word::Per, Word::Filler, Word::Qualifier, Word::Total];
        kinds.iter().any(|kind| kind.has(word)) || words::unit(word).is_some() || word == "percent"
    };
    // "Load 3" is a job.
    let is_week = |word: &String| Word::Week.among(&tokens) && word.parse::<u16>().is_ok();
    Word::Summary.is(label)
        || (tokens.iter().any(|it| Word::Summary.has(it)) && tokens.iter().all(|it| is_plain(it) || is_week(it)))
}

/// A totals row may sum a column of machine numbers, but it names no machine.
fn is_wordy_name(cell: Cell<'_>) -> bool {
    cell.raw.contains(char::is_alphabetic) && !is_total(cell.raw)
}

/// Whether `row` holds the sum of the durations in `lines`.
fn sums_up(table: &Table, row: Row<'_>, lines: &[Line<'_>]) -> bool {
    let value = |row: Row<'_>, column: &Column| {
        let text = row.get(column.index)?.value();
        Some(number::parse(&text, Mark::Point).or_else(|| number::parse(&text, Mark::Comma))?.approximate())
    };
    let is_duration =
        |column: &&Column| matches!(column.used.get(), Some(Field::Duration | Field::Steps | Field::Total));
    let mut durations = table.columns.iter().filter(is_duration).filter(|it| row.get(it.index).is_some()).peekable();
    let sum = |column| lines.iter().filter_map(|line| value(line.row, column)).sum::<f64>();
    let matches = |column| value(row, column).is_some_and(|total| (total - sum(column)).abs() <= total * 1e-6);
    let names_machine =
        table.columns.iter().any(|column| column.used.get() == Some(Field::Machine) && row.get(column.index).is_some());
    lines.len() > 1 && !names_machine && durations.peek().is_some() && durations.all(matches)
}

/// Refuses a row of a text file with more fields than the header, since its values stand in the wrong columns.
fn check_widths(table: &Table) -> Result<()> {
    let widths = &table.grid.widths;
    let width = |row: Row<'_>| {
        widths.binary_search_by_key(&row.number(), |entry| entry.0).map_or(0, |index| widths[index].1 as usize)
    };
    let (Some(separator), expected) = (table.grid.separator, width(table.grid.row(table.header))) else {
        return Ok(());
    };
    let is_digits =
        |cell: Option<Cell<'_>>| cell.is_some_and(|cell| cell.raw.bytes().all(|byte| byte.is_ascii_digit()));
    let uneven = separator == b',' && table.rows().any(|row| width(row) == expected);
    let has_slipped = |row: &Row<'_>| {
        let split_number = |(index, cell)| is_digits(Some(cell)) && is_digits(row.get(index + 1));
        width(*row) > expected
            && (row.cells().any(|cell| cell.0 >= expected) || (uneven && row.cells().any(split_number)))
    };
    table.rows().find(has_slipped).map_or(Ok(()), |row| {
        let (number, width, separator) = (row.number(), width(row), char::from(separator));
        Err(error!(
            Syntax,
            "{table}, row {number}: it has {width} fields and the header has {expected}; a value with \"{separator}\" \
             in it must stand in quotes"
        ))
    })
}
