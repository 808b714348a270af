//! One row of a table, and its cells as text and as dates.

use alloc::format;
use alloc::string::String;
use core::fmt::Display;

use super::{Column, Table};
use crate::io::sheet::cells::{Cell, Row};
use crate::io::sheet::value::date::{self, Date, Order};
use crate::io::sheet::value::text::quoted;
use crate::io::sheet::words;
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

    /// An optional column with its cell, if both are there.
    pub fn filled<'c>(self, column: Option<&'c Column>) -> Result<Option<(&'c Column, Cell<'t>)>> {
        column.map_or(Ok(None), |column| Ok(self.cell(column)?.map(|cell| (column, cell))))
    }

    pub fn place(self, column: &Column) -> String {
        self.table.place(self.row, column)
    }

    pub fn fault(self, column: &Column, cause: impl Display) -> Error {
        self.table.fault(self.row, column, cause)
    }

    /// A fault that quotes the cell: `"x" is not a date`.
    pub fn refuse(self, column: &Column, cause: impl Display) -> Error {
        let value = self.row.get(column.index).map(Cell::value).unwrap_or_default();
        self.fault(column, format_args!("{} {cause}", quoted(&value)))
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
        words::yes_or_no(cell.raw).map(Some).ok_or_else(|| self.refuse(column, "is neither yes nor no"))
    }

    /// Reads a date in the order that is `told`, or that its spelling or its column's other dates force. Where nothing
    /// tells the order it gives one reading, and the question to ask.
    pub fn likely_date(self, column: &Column, cell: Cell<'_>, told: Option<Order>) -> Result<(Date, Option<String>)> {
        let value = cell.value();
        let (value, _) = date::split_offset(&value);
        let [day, month] = [Order::Dmy, Order::Mdy].map(|order| date::parse(value, order));
        let any = day.or(month);
        if let Some(order) = told {
            let cause = if any.is_some() { "is not a date in the order that --dates gives" } else { "is not a date" };
            return Ok((date::parse(value, order).ok_or_else(|| self.refuse(column, cause))?, None));
        }
        let any = any.ok_or_else(|| self.refuse(column, "is not a date"))?;
        if day == month {
            return Ok((any, None));
        }
        match (self.table.habit(column, |column| column.census.orders), day, month) {
            ([true, false], Some(date), _) | ([false, true], _, Some(date)) => Ok((date, None)),
            ([true, true], ..) => {
                Err(self
                    .refuse(column, "stands among dates that start with the day and others that start with the month"))
            }
            (_, Some(date), _) if date::has_dots(value) => Ok((date, None)),
            _ => {
                let short = if value.len() <= "26-03-04".len() { ", --dates ymd if it is the year," } else { "" };
                let question = format!(
                    "{}: what comes first in \"{value}\"? Give --dates dmy if it is the day{short} or --dates mdy if \
                     it is the month",
                    self.place(column)
                );
                Ok((any, Some(question)))
            }
        }
    }
}
