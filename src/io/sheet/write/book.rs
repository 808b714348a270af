//! A workbook of tables. Text is always written as text, never as a formula or a link.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};

use super::layout::{self, Purpose, Value};
use crate::error::{ensure, error};
use crate::io::sheet::Clock;
use crate::io::sheet::value::DAY;
use crate::io::sheet::value::date::EPOCH_SERIAL;
use crate::{Error, Result};

/// A sheet's rows, less the header.
const MOST_ROWS: usize = (1 << 20) - 1;
/// A sheet's name has at most 31 characters. This leaves room for a number that tells two apart.
const LONGEST_STEM: usize = 26;

pub struct Book {
    workbook: Workbook,
    clock: Clock,
    purpose: Purpose,
    /// The sheets' names, in lower case.
    names: BTreeSet<String>,
}

pub fn unwritable(fault: XlsxError) -> Error {
    error!(Unsupported, "a workbook cannot hold this: {fault}")
}

impl Book {
    pub fn new(clock: Clock, purpose: Purpose) -> Self {
        Self { workbook: Workbook::new(), clock, purpose, names: BTreeSet::new() }
    }

    /// Adds a sheet with one table, whose header stays in view and is printed on every page.
    pub fn table<'a, R: AsRef<[Value<'a>]>>(
        &mut self,
        name: &str,
        headers: &[&str],
        rows: impl Iterator<Item = R> + Clone,
    ) -> Result<&mut Worksheet> {
        let count = rows.clone().count();
        ensure!(count <= MOST_ROWS, TooLarge, "the sheet {name} needs {count} rows, and a workbook has {MOST_ROWS}");
        let columns = layout::columns(self.clock, self.purpose, headers, rows.clone());
        self.names.insert(name.to_lowercase());
        let sheet = self.workbook.add_worksheet();
        sheet.set_name(name).and_then(|sheet| fill(sheet, &columns, rows)).map_err(unwritable)?;
        if self.purpose == Purpose::Showing {
            sheet.autofilter(0, 0, count as u32, columns.len() as u16 - 1).map_err(unwritable)?;
        }
        Ok(sheet)
    }

    /// Adds an empty sheet, under the name nearest to `name` that is allowed and free.
    pub fn sheet(&mut self, name: &str) -> Result<&mut Worksheet> {
        let is_allowed = |letter: char| !letter.is_control() && !r"[]:*?/\'".contains(letter);
        let mut length = 0;
        let letters = name.chars().map(|letter| if is_allowed(letter) { letter } else { '_' });
        let fits = |letter: &char| {
            length += letter.len_utf16();
            length <= LONGEST_STEM
        };
        let stem: String = letters.take_while(fits).collect();
        let mut free = stem.clone();
        let mut number = 1;
        // Excel keeps the name History for itself.
        while free.eq_ignore_ascii_case("history") || !self.names.insert(free.to_lowercase()) {
            number += 1;
            free = format!("{stem} {number}");
        }
        self.workbook.add_worksheet().set_name(free).map_err(unwritable)
    }

    pub fn finish(mut self) -> Result<Vec<u8>> {
        self.workbook.save_to_buffer().map_err(unwritable)
    }
}

/// How the cells of a sheet look.
pub struct Style {
    pub plain: Format,
    pub day: Format,
    pub minute: Format,
    pub second: Format,
}

impl Style {
    /// `plain`, with dates written as `day` and set to the left.
    pub fn new(plain: Format, day: &str) -> Self {
        let dated =
            |time| plain.clone().set_num_format(format!("{day}{time}")).set_align(FormatAlign::Left).set_indent(1);
        Self { day: dated(""), minute: dated(" hh:mm"), second: dated(" hh:mm:ss"), plain }
    }

    pub fn write(
        &self,
        sheet: &mut Worksheet,
        (row, column): (u32, u16),
        value: &Value<'_>,
        with_seconds: bool,
    ) -> Result<(), XlsxError> {
        let serial = |seconds: i64| (seconds + EPOCH_SERIAL * DAY) as f64 / DAY as f64;
        let timed = if with_seconds { &self.second } else { &self.minute };
        match value {
            Value::Empty => sheet.write_blank(row, column, &self.plain),
            Value::Text(text) => sheet.write_string_with_format(row, column, &**text, &self.plain),
            Value::Count(count) => sheet.write_number_with_format(row, column, *count as f64, &self.plain),
            Value::Amount(amount) => match amount.parse::<f64>() {
                Ok(amount) => sheet.write_number_with_format(row, column, amount, &self.plain),
                Err(_) => sheet.write_string_with_format(row, column, amount, &self.plain),
            },
            Value::Moment(seconds) => sheet.write_number_with_format(row, column, serial(*seconds), timed),
            Value::Day(seconds) => sheet.write_number_with_format(row, column, serial(*seconds), &self.day),
        }
        .map(drop)
    }
}

/// The look of a table's headers.
pub fn heading() -> Format {
    Format::new().set_bold().set_background_color(0xdde5ee).set_border_bottom(FormatBorder::Thin)
}

fn fill<'a, R: AsRef<[Value<'a>]>>(
    sheet: &mut Worksheet,
    columns: &[layout::Column],
    rows: impl Iterator<Item = R>,
) -> Result<(), XlsxError> {
    let heading = heading();
    let style = Style::new(Format::new(), "yyyy-mm-dd");
    for (column, at) in columns.iter().zip(0..) {
        sheet.write_string_with_format(0, at, &column.header, &heading)?;
        sheet.set_column_width(at, (column.width + 2).max(column.header.chars().count() + 4).min(110) as f64)?;
    }
    for (row, number) in rows.zip(1..) {
        for (column, at) in columns.iter().zip(0..) {
            let value = &row.as_ref()[column.index];
            if !matches!(value, Value::Empty) {
                style.write(sheet, (number, at), value, column.with_seconds)?;
            }
        }
    }
    sheet.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?.set_landscape().set_print_fit_to_pages(1, 0);
    Ok(())
}
