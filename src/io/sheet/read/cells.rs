//! Cells that hold names, numbers and yes or no.

use alloc::borrow::Cow;
use alloc::format;
use core::fmt::Display;

use super::Reader;
use crate::io::sheet::file::{Cell, Kind, Row};
use crate::io::sheet::table::{Column, Table};
use crate::io::sheet::value::number::{self, Mark};
use crate::io::sheet::value::text::{self, quoted};
use crate::{Error, Result};

/// A row of a table.
#[derive(Clone, Copy)]
pub struct Line<'t> {
    pub table: &'t Table,
    pub row: Row<'t>,
}

impl<'t> Line<'t> {
    /// The cell in `column`, unless it is empty or holds a dash.
    pub fn cell(self, column: &Column) -> Result<Option<Cell<'t>>> {
        Ok(self.table.cell(self.row, column)?.filter(|cell| !cell.is_dash()))
    }

    pub fn fault(self, column: &Column, cause: impl Display) -> Error {
        self.table.fault(self.row, column, cause)
    }

    pub fn missing(self, column: &Column, what: &str) -> Error {
        self.fault(column, format_args!("the {what} is missing"))
    }

    /// Fills `slot` from `column`. Other rows may repeat the value or leave it out, but not contradict it.
    pub fn agree<T: PartialEq>(
        self,
        column: Option<&Column>,
        owner: impl Display,
        slot: &mut Option<T>,
        value: Option<T>,
    ) -> Result<()> {
        match (column, &*slot, value) {
            (Some(column), Some(old), Some(new)) if *old != new => {
                let field = column.used.get().map_or("value", |field| field.name());
                Err(self.fault(
                    column,
                    format_args!("{owner} has another {field} in an earlier row, and can have only one"),
                ))
            }
            (_, None, value) => {
                *slot = value;
                Ok(())
            }
            _ => Ok(()),
        }
    }

    pub fn yes_or_no(self, column: Option<&Column>) -> Result<Option<bool>> {
        let Some((column, cell)) = self.filled(column)? else { return Ok(None) };
        match text::fold(cell.raw).as_str() {
            "yes" | "y" | "true" | "1" | "x" | "ja" | "wahr" | "oui" | "sí" | "si" => Ok(Some(true)),
            "no" | "n" | "false" | "0" | "nein" | "falsch" | "non" => Ok(Some(false)),
            _ => Err(self.fault(column, format_args!("{} is neither yes nor no", quoted(cell.raw)))),
        }
    }

    /// An optional column with its cell, if both are there.
    pub fn filled<'c>(self, column: Option<&'c Column>) -> Result<Option<(&'c Column, Cell<'t>)>> {
        column.map_or(Ok(None), |column| Ok(self.cell(column)?.map(|cell| (column, cell))))
    }
}

/// What the cells of `column`, or else those of the table's other times, give away: the one of two habits they keep.
pub fn habit(table: &Table, column: &Column, signs: impl Fn(&Column) -> [bool; 2]) -> [bool; 2] {
    let others = table.columns.iter().filter(|other| other.used.get().is_some_and(|field| field.is_time()));
    match signs(column) {
        [false, false] => others.map(signs).fold([false; 2], |seen, signs| [seen[0] || signs[0], seen[1] || signs[1]]),
        own => own,
    }
}

impl Reader<'_> {
    /// The name in a cell, tidied unless names are to be exact.
    pub(super) fn name<'t>(&self, line: Line<'t>, column: Option<&Column>) -> Result<Option<Cow<'t, str>>> {
        match column {
            Some(column) if self.draft.job_names.exact => {
                Ok(line.table.cell(line.row, column)?.map(|cell| cell.raw.into()))
            }
            _ => Ok(line.filled(column)?.map(|(_, cell)| cell.name())),
        }
    }

    pub(super) fn family(&mut self, line: Line<'_>, column: Option<&Column>) -> Result<Option<u32>> {
        self.name(line, column)?.map(|name| self.draft.families.intern(&name)).transpose()
    }

    /// Reads a cell with the decimal mark that fits it. It asks if both do, and nothing else tells.
    pub(super) fn with_mark<T: PartialEq>(
        &mut self,
        line: Line<'_>,
        column: &Column,
        cell: Cell<'_>,
        parse: impl Fn(&str, Mark) -> Option<T>,
    ) -> Option<T> {
        let value = cell.value();
        let point = parse(&value, Mark::Point);
        if cell.kind == Kind::Number || !value.contains(['.', ',']) {
            return point;
        }
        let comma = parse(&value, Mark::Comma);
        if point.is_none() || comma.is_none() || point == comma {
            return point.or(comma);
        }
        match (self.options.mark, habit(line.table, column, |column| column.census.marks)) {
            (Some(Mark::Point), _) | (None, [true, false]) => point,
            (Some(Mark::Comma), _) | (None, [false, true]) => comma,
            // Where the comma is the decimal mark, files are not separated by commas.
            (None, [false, false]) if line.table.grid.separator == Some(b',') && !value.contains(',') => point,
            (None, _) => {
                self.remarks.ask("decimal", || {
                    let place = line.table.place(line.row, column);
                    format!(
                        "{place}: \"{value}\" may hold decimals or thousands; give --decimal point or --decimal comma"
                    )
                });
                point
            }
        }
    }

    /// A whole number from `least` up.
    pub(super) fn whole_number(&mut self, line: Line<'_>, column: Option<&Column>, least: i64) -> Result<Option<i64>> {
        let Some((column, cell)) = line.filled(column)? else { return Ok(None) };
        let value = self.with_mark(line, column, cell, number::parse).and_then(|value| value.exact());
        let fault = || line.fault(column, format_args!("{} is not a whole number from {least} up", quoted(cell.raw)));
        value.filter(|&value| value >= least).map(Some).ok_or_else(fault)
    }

    pub(super) fn weight(&mut self, line: Line<'_>, column: Option<&Column>) -> Result<Option<i64>> {
        let Some((column, cell)) = line.filled(column)? else { return Ok(None) };
        let weight = self.with_mark(line, column, cell, number::parse).and_then(|weight| weight.exact());
        weight.filter(|&weight| weight >= 0).map(Some).ok_or_else(|| {
            let cause = "is not a weight, which is a whole number from 0 up; --column weight= reads no weights";
            line.fault(column, format_args!("{} {cause}", quoted(cell.raw)))
        })
    }
}
