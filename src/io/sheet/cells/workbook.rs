//! Excel workbooks.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use std::io::Cursor;

use calamine::{Data, DataRef, Dimensions, ExcelDateTime, Reader, Sheet, SheetType, SheetVisible, Xls, Xlsx};

use super::{Cell, Grid, Kind, Room};
use crate::error::error;
use crate::io::sheet::value::{DAY, date, number};
use crate::{Error, Result, fallible};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// A cell formatted as a time counts days. Below this it holds a length of time, not a day in 1900.
const FIRST_DATE: f64 = 1_000.0;
const UNCOMPUTED: Cell<'_> = Cell { raw: "a formula that was never computed", kind: Kind::Fault };

pub fn damaged(fault: impl Display) -> Error {
    error!(Syntax, "not a workbook, or a damaged one ({fault}); open it and save it again as .xlsx")
}

/// Reads an `.xlsx` or `.xlsm` workbook.
pub fn read(name: &str, bytes: &[u8], room: &mut Room) -> Result<Vec<Grid>> {
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = workbook.sheets_metadata().to_vec();
    each_sheet(name, &sheets, |grid, sheet| {
        if read_cells(&mut workbook, sheet, grid, room)? {
            mark_uncomputed(&mut workbook, sheet, grid, room)?;
        }
        spread(grid, &workbook.merge_cells_by_sheet_name(sheet).map_err(damaged)?, room)
    })
}

/// Reads an `.xls` workbook.
pub fn read_legacy(name: &str, bytes: &[u8], room: &mut Room) -> Result<Vec<Grid>> {
    let mut workbook = Xls::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = workbook.sheets_metadata().to_vec();
    each_sheet(name, &sheets, |grid, sheet| {
        let range = workbook.worksheet_range(sheet).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, data) in range.used_cells() {
            let (text, kind) = match data {
                Data::Float(value) => (number::spell(*value), Kind::Number),
                Data::DateTime(moment) => (spell_moment(moment, false), Kind::Text),
                Data::Error(_) => (data.to_string(), Kind::Fault),
                _ => (data.to_string(), Kind::Text),
            };
            grid.push(room, top + row as u32 + 1, left as usize + column, Cell { raw: &text, kind })?;
        }
        spread(grid, &workbook.merge_cells_by_sheet_name(sheet).map_err(damaged)?, room)
    })
}

fn each_sheet(file: &str, sheets: &[Sheet], mut fill: impl FnMut(&mut Grid, &str) -> Result<()>) -> Result<Vec<Grid>> {
    let grids = sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).map(|sheet| {
        let mut grid = Grid::new(file, Some(&sheet.name));
        grid.hidden = sheet.visible != SheetVisible::Visible;
        fill(&mut grid, &sheet.name).map_err(|error| error.at(format_args!("sheet \"{}\"", sheet.name)))?;
        Ok(grid)
    });
    grids.collect()
}

/// Tells whether some cell was listed without a value.
fn read_cells(workbook: &mut Workbook<'_>, sheet: &str, grid: &mut Grid, room: &mut Room) -> Result<bool> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let shows_time =
        |style: &calamine::Style| style.number_format.as_ref().is_some_and(|it| it.format_code.contains(':'));
    let timed: Vec<bool> = cells.styles().iter().map(shows_time).collect();
    let mut valueless = false;
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
        let (row, column) = cell.get_position();
        let (text, kind) = spell(cell.get_value(), timed.get(style) == Some(&true));
        valueless |= *cell.get_value() == DataRef::Empty;
        grid.push(room, row.saturating_add(1), column as usize, Cell { raw: &text, kind })?;
    }
    Ok(valueless)
}

/// Programs that write formulas often leave out their values. Such a cell must not pass for an empty one.
fn mark_uncomputed(workbook: &mut Workbook<'_>, sheet: &str, grid: &mut Grid, room: &mut Room) -> Result<()> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        if cell.formula.is_some() && cell.value == DataRef::Empty {
            grid.push(room, cell.pos.0.saturating_add(1), cell.pos.1 as usize, UNCOMPUTED)?;
        }
    }
    Ok(())
}

/// Seals the grid, with the value of a cell that is merged downward repeated in each row it covers.
fn spread(grid: &mut Grid, merged: &[Dimensions], room: &mut Room) -> Result<()> {
    grid.seal()?;
    let mut copies = Vec::new();
    for area in merged {
        let (top, column) = (area.start.0.saturating_add(1), area.start.1 as usize);
        let rows = grid.index_of(top)..grid.index_of(area.end.0.saturating_add(2));
        let first = rows.clone().next().map(|index| grid.row(index)).filter(|row| row.number() == top);
        if let Some(cell) = first.and_then(|row| row.get(column)).filter(|_| rows.len() > 1) {
            fallible::push(&mut copies, (fallible::string(cell.raw)?, cell.kind, column, rows))?;
        }
    }
    for (text, kind, column, rows) in copies {
        for index in rows.skip(1) {
            grid.push(room, grid.row(index).number(), column, Cell { raw: &text, kind })?;
        }
    }
    grid.seal()
}

fn spell<'a>(data: &'a DataRef<'_>, timed: bool) -> (Cow<'a, str>, Kind) {
    match data {
        DataRef::Int(value) => (value.to_string().into(), Kind::Number),
        DataRef::Float(value) => (number::spell(*value).into(), Kind::Number),
        DataRef::SharedString(text) => ((*text).into(), Kind::Text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => (text.into(), Kind::Text),
        DataRef::Bool(value) => (value.to_string().into(), Kind::Text),
        DataRef::DateTime(moment) => (spell_moment(moment, timed).into(), Kind::Text),
        DataRef::Error(fault) => (fault.to_string().into(), Kind::Fault),
        DataRef::Empty => ("".into(), Kind::Text),
    }
}

/// `h:mm:ss` or an ISO date. Midnight is spelled out only if the cell shows a time.
fn spell_moment(moment: &ExcelDateTime, timed: bool) -> String {
    let days = moment.as_f64();
    if moment.is_duration() || days < FIRST_DATE {
        let milliseconds = (days.abs() * (DAY * 1_000) as f64).round() as u64;
        let (sign, minutes) = (if days < 0.0 { "-" } else { "" }, milliseconds / 60_000);
        let seconds = (milliseconds % 60_000) as f64 / 1_000.0;
        return format!(
            "{sign}{}:{:02}:{}{seconds}",
            minutes / 60,
            minutes % 60,
            if seconds < 10.0 { "0" } else { "" }
        );
    }
    let (year, month, day, hour, minute, second, millisecond) = moment.to_ymd_hms_milli();
    let day = format!("{year:04}-{month:02}-{day:02}");
    let time = i64::from(hour) * 3_600 + i64::from(minute) * 60 + i64::from(second) + i64::from(millisecond >= 500);
    let with_time = date::settled(&day).filter(|_| timed || time > 0).and_then(|day| date::spell(day.midnight + time));
    with_time.unwrap_or(day)
}
