//! A workbook of tables. Text is always written as text, never as a formula or a link.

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

pub struct Book {
    workbook: Workbook,
    clock: Clock,
    purpose: Purpose,
}

pub fn unwritable(fault: XlsxError) -> Error {
    error!(Unsupported, "a workbook cannot hold this: {fault}")
}

impl Book {
    pub fn new(clock: Clock, purpose: Purpose) -> Self {
        Self { workbook: Workbook::new(), clock, purpose }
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
        let sheet = self.workbook.add_worksheet();
        sheet.set_name(name).and_then(|sheet| fill(sheet, &columns, rows)).map_err(unwritable)?;
        if self.purpose == Purpose::Showing {
            sheet.autofilter(0, 0, count as u32, columns.len() as u16 - 1).map_err(unwritable)?;
        }
        Ok(sheet)
    }

    pub fn finish(mut self) -> Result<Vec<u8>> {
        self.workbook.save_to_buffer().map_err(unwritable)
    }
}

fn fill<'a, R: AsRef<[Value<'a>]>>(
    sheet: &mut Worksheet,
    columns: &[layout::Column],
    rows: impl Iterator<Item = R>,
) -> Result<(), XlsxError> {
    let heading = Format::new().set_bold().set_background_color(0xdde5ee).set_border_bottom(FormatBorder::Thin);
    let [day, minute, second] = ["yyyy-mm-dd", "yyyy-mm-dd hh:mm", "yyyy-mm-dd hh:mm:ss"]
        .map(|code| Format::new().set_num_format(code).set_align(FormatAlign::Left));
    let serial = |seconds: i64| (seconds + EPOCH_SERIAL * DAY) as f64 / DAY as f64;
    for (column, at) in columns.iter().zip(0..) {
        sheet.write_string_with_format(0, at, &column.header, &heading)?;
        sheet.set_column_width(at, (column.width + 2).max(column.header.chars().count() + 4).min(110) as f64)?;
    }
    for (row, number) in rows.zip(1..) {
        for (column, at) in columns.iter().zip(0..) {
            let timed = if column.with_seconds { &second } else { &minute };
            match &row.as_ref()[column.index] {
                Value::Empty => continue,
                Value::Text(text) => sheet.write_string(number, at, &**text),
                Value::Count(count) => sheet.write_number(number, at, *count as f64),
                Value::Amount(amount) => match amount.parse::<f64>() {
                    Ok(amount) => sheet.write_number(number, at, amount),
                    Err(_) => sheet.write_string(number, at, amount),
                },
                Value::Moment(seconds) => sheet.write_number_with_format(number, at, serial(*seconds), timed),
                Value::Day(seconds) => sheet.write_number_with_format(number, at, serial(*seconds), &day),
            }?;
        }
    }
    sheet.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?.set_landscape().set_print_fit_to_pages(1, 0);
    Ok(())
}
