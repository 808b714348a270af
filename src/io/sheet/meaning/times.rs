//! Cells that hold lengths of time and moments.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::num::NonZeroU32;
use std::collections::HashMap;

use super::Reader;
use crate::error::ensure;
use crate::io::sheet::cells::Cell;
use crate::io::sheet::options::Bare;
use crate::io::sheet::tables::{Column, Line};
use crate::io::sheet::value::date::{self, Date, EPOCH_SERIAL};
use crate::io::sheet::value::length::{self, Length};
use crate::io::sheet::value::text::{self, quoted};
use crate::io::sheet::value::{DAY, Ratio};
use crate::io::sheet::words::Field;
use crate::{MAX_TIME, Result, TimeUnit, fallible};

/// A time as it was spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantity {
    /// In the plant's unit.
    Units(Ratio),
    Seconds(Ratio),
    /// Seconds since the midnight before the origin.
    OnTheClock(Ratio),
    /// Seconds since 1970.
    Date(i64),
}

/// Stands for a [`Quantity`]. Equal ones have one stamp.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp(NonZeroU32);

impl Stamp {
    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// What a date without a time stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edge {
    Start,
    End,
}

#[derive(Debug, Default)]
pub struct Times {
    pub quantities: Vec<Quantity>,
    stamps: HashMap<Quantity, Stamp>,
    /// From the settings.
    pub unit: Option<TimeUnit>,
    pub ticks_per_unit: Option<i64>,
    pub origin: Option<i64>,
    /// The units that the durations' headers and unit columns name.
    pub duration_units: Vec<TimeUnit>,
    /// The place of the first date, and of the first time that is tied to a unit.
    pub first_date: Option<String>,
    pub first_with_unit: Option<String>,
}

impl Times {
    pub fn stamp(&mut self, quantity: Quantity) -> Result<Stamp> {
        if let Some(&stamp) = self.stamps.get(&quantity) {
            return Ok(stamp);
        }
        let stamp = Stamp(NonZeroU32::MIN.saturating_add(self.quantities.len() as u32));
        self.stamps.try_reserve(1)?;
        fallible::push(&mut self.quantities, quantity)?;
        self.stamps.insert(quantity, stamp);
        Ok(stamp)
    }

    fn stamp_cell(&mut self, line: Line<'_>, column: &Column, quantity: Quantity) -> Result<Option<Stamp>> {
        let place = || line.table.place(line.row, column);
        if let Quantity::Units(amount) = quantity {
            let fits = amount.approximate().abs() <= MAX_TIME as f64;
            ensure!(fits, TooLarge, "{}: the time is outside the limit of ±2^47 ({MAX_TIME})", place());
        } else {
            self.first_with_unit.get_or_insert_with(place);
        }
        if let Quantity::Date(_) = quantity {
            self.first_date.get_or_insert_with(place);
        }
        self.stamp(quantity).map(Some)
    }
}

fn in_unit(amount: Ratio, unit: Option<TimeUnit>) -> Quantity {
    unit.map_or(Quantity::Units(amount), |unit| Quantity::Seconds(amount.times(unit.seconds())))
}

impl Reader<'_> {
    /// Reads a length of time. `unit` is the row's own, if the table has a column of units.
    pub(super) fn length(
        &mut self,
        line: Line<'_>,
        column: Option<&Column>,
        unit: Option<TimeUnit>,
    ) -> Result<Option<Stamp>> {
        let Some((column, cell)) = line.filled(column)? else { return Ok(None) };
        let (unit, value) = (column.heading.unit.or(unit), cell.value());
        let refusal = |cause: &str| line.fault(column, format_args!("{} {cause}", quoted(&value)));
        let quantity = match self.with_mark(line, column, cell, length::parse) {
            Some(Length::Plain(amount) | Length::Seconds(amount)) if amount.is_negative() => {
                return Err(refusal("is negative"));
            }
            Some(Length::Plain(amount)) => in_unit(amount, unit),
            Some(Length::Seconds(seconds)) if value.matches(':').count() == 1 => {
                let by_minutes = column.heading.remark.ends_with("m ss") && !column.heading.remark.contains('h');
                if !by_minutes && matches!(unit, Some(TimeUnit::Minute | TimeUnit::Second)) {
                    return Err(refusal("may be hours:minutes or minutes:seconds; head the column (h:mm) or (mm:ss)"));
                }
                let reading = if by_minutes { "minutes:seconds" } else { "hours:minutes" };
                self.remarks.note_once(reading, || format!("\"{value}\" is read as {reading}"));
                Quantity::Seconds(if by_minutes { seconds.over(60) } else { seconds })
            }
            Some(Length::Seconds(seconds)) => Quantity::Seconds(seconds),
            None if date::settled(&value).is_some() => return Err(refusal("is a date, not a length of time")),
            None => return Err(refusal("is not a length of time like 90, 1.5 or 1:30")),
        };
        let of_work = matches!(column.used.get(), Some(Field::Duration | Field::Steps));
        if let Some(unit) = unit.filter(|unit| of_work && !self.times.duration_units.contains(unit)) {
            self.times.duration_units.push(unit);
        }
        self.times.stamp_cell(line, column, quantity)
    }

    /// Reads a date, or a time since the origin.
    pub(super) fn moment(&mut self, line: Line<'_>, column: Option<&Column>, edge: Edge) -> Result<Option<Stamp>> {
        let Some((column, cell)) = line.filled(column)? else { return Ok(None) };
        let quantity = match self.with_mark(line, column, cell, length::parse) {
            Some(Length::Plain(amount)) => match self.number_as_date(line, column, cell, amount)? {
                Some(date) => self.edge_of(line, column, date, edge),
                None => in_unit(amount, column.heading.unit),
            },
            Some(Length::Seconds(seconds)) if cell.raw.contains(':') => Quantity::OnTheClock(seconds),
            Some(Length::Seconds(seconds)) => Quantity::Seconds(seconds),
            None => {
                let date = self.date(line, column, cell)?;
                self.edge_of(line, column, date, edge)
            }
        };
        self.times.stamp_cell(line, column, quantity)
    }

    fn edge_of(&mut self, line: Line<'_>, column: &Column, mut date: Date, edge: Edge) -> Quantity {
        if column.used.get() == Some(Field::Due) {
            // Programs give plain dates a format that shows a time.
            if date.time == Some(0) && column.census.timed_dates == 0 && line.table.grid.sheet.is_some() {
                date.time = None;
            }
            match date.time {
                None => self.remarks.note_once("end", || "a date without a time is due at the end of that day".into()),
                Some(0) => self
                    .remarks
                    .note_once("start", || "a date with the time 00:00 is due at the start of that day".into()),
                Some(_) => {}
            }
        }
        Quantity::Date(if edge == Edge::End { date.end() } else { date.start() })
    }

    /// The date that a bare number stands for, if it is not a time since the origin.
    fn number_as_date(
        &mut self,
        line: Line<'_>,
        column: &Column,
        cell: Cell<'_>,
        amount: Ratio,
    ) -> Result<Option<Date>> {
        let (census, value) = (column.census, cell.value());
        let declared = column.heading.unit.is_some() || text::mentions(&column.heading.remark, "ticks units");
        if declared || self.options.bare == Some(Bare::Number) || column.used.get().is_none() {
            return Ok(None);
        }
        if value.contains('/') {
            return Err(line.fault(column, format_args!("\"{value}\" is not a date; it needs a year")));
        }
        if census.compact_dates == census.numbers {
            return Ok(date::settled(&value));
        }
        if self.options.bare.is_none() && census.serials < census.numbers && census.dates == 0 {
            return Ok(None);
        }
        let seconds = amount.times(DAY).rounded().saturating_sub(EPOCH_SERIAL * DAY);
        let day = date::spell_day(seconds).filter(|_| seconds > 0);
        let Some(day) = day else {
            let cause = "is not a date; --dates numbers reads it as a time since the origin";
            return Err(line.fault(column, format_args!("\"{value}\" {cause}")));
        };
        if self.options.bare.is_none() {
            self.remarks.ask("serial", || {
                format!(
                    "{}: \"{value}\" may be a spreadsheet's number for {day}; give --dates serial if so, and else --dates numbers",
                    line.table.place(line.row, column)
                )
            });
        }
        Ok(Some(Date { midnight: seconds - seconds % DAY, time: Some(seconds % DAY).filter(|&time| time > 0) }))
    }

    /// Reads a date in the order that an option gives, or that its column's other dates force.
    pub(super) fn date(&mut self, line: Line<'_>, column: &Column, cell: Cell<'_>) -> Result<Date> {
        let (date, question) = line.likely_date(column, cell, self.options.order)?;
        question.into_iter().for_each(|question| self.remarks.ask("order", || question));
        Ok(date)
    }
}
