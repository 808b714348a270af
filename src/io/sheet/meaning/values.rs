//! Cells that hold names, numbers and yes or no.

use alloc::borrow::Cow;
use alloc::format;

use super::Reader;
use crate::Result;
use crate::io::sheet::cells::{Cell, Kind};
use crate::io::sheet::tables::{Column, Line};
use crate::io::sheet::value::Ratio;
use crate::io::sheet::value::number::{self, Mark};
use crate::io::sheet::value::text::quoted;
use crate::io::sheet::words::Field;

impl Reader<'_, '_> {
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
        match (self.options.mark, line.table.habit(column, |column| column.census.marks)) {
            (Some(Mark::Point), _) | (None, [true, false]) => point,
            (Some(Mark::Comma), _) | (None, [false, true]) => comma,
            // Pieces are not counted in thousandths.
            (None, [false, false]) if column.used.get() == Some(Field::Quantity) && !value.ends_with("000") => {
                if value.contains(',') { point } else { comma }
            }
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

    /// A number from 0 up. A word may follow it, as in `200 pcs`.
    pub(super) fn number(&mut self, line: Line<'_>, column: Option<&Column>) -> Result<Option<Ratio>> {
        let Some((column, cell)) = line.filled(column)? else { return Ok(None) };
        let digits = |text: &str, mark| {
            number::parse(
                text.trim_matches(|it: char| !it.is_ascii_digit() && !"-−.,".contains(it)).trim_end_matches('.'),
                mark,
            )
        };
        let number = self.with_mark(line, column, cell, digits).filter(|number| !number.is_negative());
        let field = column.used.get().unwrap_or(Field::Quantity);
        number.map(Some).ok_or_else(|| {
            line.refuse(column, format_args!("is not a number from 0 up; --column {field}= reads no such column"))
        })
    }

    /// A share of 1, from `80%`, from `80`, or from `0.8` in a column that has nothing above 1.5.
    pub(super) fn share(&mut self, line: Line<'_>, column: Option<&Column>) -> Result<Option<Ratio>> {
        let Some((column, cell)) = line.filled(column)? else { return Ok(None) };
        let is_scrap = column.used.get() == Some(Field::Scrap);
        let is_percent =
            cell.raw.contains('%') || column.census.large > 0 || (is_scrap && column.heading.text.contains('%'));
        Ok(self.number(line, Some(column))?.map(|number| if is_percent { number.over(100) } else { number }))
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
