//! Cells that hold lengths of time and moments.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::num::NonZeroU32;
use std::collections::HashMap;

use super::Reader;
use crate::error::ensure;
use crate::io::sheet::cells::{Cell, Kind};
use crate::io::sheet::options::{Assumption, Bare};
use crate::io::sheet::tables::{Column, Line};
use crate::io::sheet::value::basis::{Basis, Dimension};
use crate::io::sheet::value::date::{self, Date};
use crate::io::sheet::value::length::{self, Length};
use crate::io::sheet::value::text;
use crate::io::sheet::value::{DAY, Ratio};
use crate::io::sheet::words::{Field, Word};
use crate::{MAX_TIME, Result, TimeUnit, fallible};

/// A time as it was spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spelled {
    /// In the plant's unit.
    Units(Ratio),
    Seconds(Ratio),
    /// Seconds since the midnight before the origin.
    OnTheClock(Ratio),
    /// Seconds since 1970.
    Date(i64),
    /// The same, on a clock that is so many seconds ahead of UTC.
    Zoned(i64, i64),
    /// So many seconds into the calendar week of this number that is nearest the origin.
    Week(i8, i64),
}

/// A number from a cell, with what it counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Figure {
    pub amount: Ratio,
    pub unit: Option<TimeUnit>,
    pub basis: Option<Basis>,
    /// Whether its unit is that of its column or its row, and so one that the planner thinks in.
    pub is_declared: bool,
}

impl Figure {
    pub fn spelled(self) -> Spelled {
        in_unit(self.amount, self.unit)
    }
}

/// Stands for a [`Spelled`]. Equal ones have one stamp.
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
    pub spelled: Vec<Spelled>,
    stamps: HashMap<Spelled, Stamp>,
    /// From the settings.
    pub unit: Option<TimeUnit>,
    pub ticks_per_unit: Option<i64>,
    pub origin: Option<i64>,
    /// The units that the durations' headers and unit columns name.
    pub duration_units: Vec<TimeUnit>,
    /// Whether bare numbers may well count something else.
    pub is_unit_doubted: bool,
    /// The place of the first date, and of the first time that is tied to a unit.
    pub first_date: Option<String>,
    pub first_with_unit: Option<String>,
}

impl Times {
    pub fn stamp(&mut self, time: Spelled) -> Result<Stamp> {
        if let Some(&stamp) = self.stamps.get(&time) {
            return Ok(stamp);
        }
        let stamp = Stamp(NonZeroU32::MIN.saturating_add(self.spelled.len() as u32));
        self.stamps.try_reserve(1)?;
        fallible::push(&mut self.spelled, time)?;
        self.stamps.insert(time, stamp);
        Ok(stamp)
    }

    /// Changes what the stamps stand for.
    pub fn respell(&mut self, change: impl Fn(Spelled) -> Spelled) {
        self.spelled.iter_mut().for_each(|time| *time = change(*time));
    }

    pub fn is_zero(&self, stamp: Stamp) -> bool {
        matches!(self.spelled[stamp.index()], Spelled::Units(amount) | Spelled::Seconds(amount) if amount.is_zero())
    }

    /// A length in seconds or in units, to tell the longer of two.
    pub fn rough(&self, stamp: Stamp) -> f64 {
        match self.spelled[stamp.index()] {
            Spelled::Units(amount) | Spelled::Seconds(amount) => amount.approximate(),
            _ => 0.0,
        }
    }

    /// Stamps a time that has been worked out from a row.
    pub fn stamp_in(&mut self, line: Line<'_>, time: Spelled) -> Result<Stamp> {
        self.stamp_at(|| format!("{}, row {}", line.table, line.row.number()), time)
    }

    pub fn stamp_at(&mut self, place: impl Fn() -> String + Copy, time: Spelled) -> Result<Stamp> {
        if let Spelled::Units(amount) = time {
            let fits = amount.approximate().abs() <= MAX_TIME as f64;
            ensure!(fits, TooLarge, "{}: the time is outside the limit of ±2^47 ({MAX_TIME})", place());
        } else {
            self.first_with_unit.get_or_insert_with(place);
        }
        if let Spelled::Date(_) | Spelled::Zoned(..) | Spelled::Week(..) = time {
            self.first_date.get_or_insert_with(place);
        }
        self.stamp(time)
    }
}

fn in_unit(amount: Ratio, unit: Option<TimeUnit>) -> Spelled {
    unit.map_or(Spelled::Units(amount), |unit| Spelled::Seconds(amount.times(unit.seconds())))
}

impl Reader<'_, '_> {
    /// Reads a length of time. `unit` is the table's, for a column that has none.
    pub(super) fn length(
        &mut self,
        line: Line<'_>,
        column: Option<&Column>,
        unit: Option<TimeUnit>,
    ) -> Result<Option<Stamp>> {
        let Some((column, figure)) = column.zip(self.figure(line, column, unit)?) else { return Ok(None) };
        self.times.stamp_at(|| line.place(column), figure.spelled()).map(Some)
    }

    /// Reads a time or a speed, with the unit that its cell, its header or its row gives it.
    pub(super) fn figure(
        &mut self,
        line: Line<'_>,
        column: Option<&Column>,
        unit: Option<TimeUnit>,
    ) -> Result<Option<Figure>> {
        let Some((column, cell)) = line.filled(column)? else { return Ok(None) };
        let units = column.units.get().and_then(|index| line.table.columns.iter().find(|it| it.index == index));
        let mut dimension = column.heading.dimension();
        if let Some((units, cell)) = line.filled(units)? {
            let own = Dimension::of(cell.raw);
            own.unit.or(dimension.unit).ok_or_else(|| line.refuse(units, "is not a unit of time"))?;
            // The setup in a row of "min/pc" is in minutes, and not per piece.
            let is_run =
                matches!(column.used.get(), Some(Field::Duration | Field::PerPiece | Field::Speed | Field::Steps));
            dimension = dimension.or(if is_run {
                own
            } else {
                Dimension { unit: own.unit.filter(|_| own.basis != Some(Basis::Speed)), basis: None }
            });
        }
        let value = cell.value();
        let suffix = value.find(char::is_alphabetic).map_or("", |start| &value[start..]);
        let own = if suffix.contains([' ', '/']) || cell.kind == Kind::Number {
            Dimension::of(suffix)
        } else {
            Dimension::default()
        };
        let is_labelled = own.basis.is_some() || (cell.kind == Kind::Number && own.unit.is_some());
        let suffix = if is_labelled { suffix } else { "" };
        let Dimension { unit, basis } =
            (if is_labelled { own.or(dimension) } else { dimension }).or(Dimension { unit, basis: None });
        let parse = |text: &str, mark| length::parse(text.strip_suffix(suffix).unwrap_or(text).trim_end(), mark);
        let seconds = |amount| Figure { amount, unit: Some(TimeUnit::Second), basis, is_declared: false };
        let is_weeks = unit.is_none() && column.heading.says(Word::Weeks);
        let figure = match self.with_mark(line, column, cell, parse) {
            Some(Length::Plain(amount) | Length::Seconds(amount)) if amount.is_negative() => {
                return Err(line.refuse(column, "is negative"));
            }
            Some(Length::Plain(amount)) if is_weeks => {
                Figure { amount: amount.times(7), unit: Some(TimeUnit::Day), basis, is_declared: true }
            }
            Some(Length::Plain(amount)) => Figure { amount, unit, basis, is_declared: true },
            Some(Length::Seconds(length))
                if cell.kind == Kind::Wrapped
                    && (column.census.numbers > 0 || unit.is_some() && length.over(DAY).exact().is_some()) =>
            {
                self.remarks.note_once("wrapped", || {
                    format!(
                        "{} has a number in the format of a date or a time, which counts as that number",
                        line.place(column)
                    )
                });
                Figure { amount: length.over(DAY), unit, basis, is_declared: true }
            }
            Some(Length::Seconds(length)) if value.matches(':').count() == 1 => {
                seconds(self.minutes_or_hours(line, column, length, unit))
            }
            Some(Length::Seconds(length)) => seconds(length),
            None if date::settled(&value).is_some() => {
                return Err(line.refuse(column, "is a date, not a length of time"));
            }
            None => return Err(line.refuse(column, "is not a length of time like 90, 1.5 or 1:30")),
        };
        // What is spelled with its own unit is still shown in that of its column.
        Ok(Some(match unit.filter(|_| !figure.is_declared) {
            Some(unit) => {
                Figure { amount: figure.amount.over(unit.seconds()), unit: Some(unit), basis, is_declared: true }
            }
            None => figure,
        }))
    }

    /// The seconds in a length like `1:30`, which come to `length` if it is hours and minutes.
    fn minutes_or_hours(&mut self, line: Line<'_>, column: &Column, length: Ratio, unit: Option<TimeUnit>) -> Ratio {
        let remark = &column.heading.remark;
        let value = line.row.get(column.index).map(Cell::value).unwrap_or_default();
        let says_hours =
            remark.ends_with("h mm") || value.ends_with('h') || self.options.assumes(Assumption::HoursMinutes);
        let by_minutes = (remark.ends_with("m ss") && !remark.contains('h'))
            || (!says_hours && self.options.assumes(Assumption::MinutesSeconds));
        if !by_minutes && !says_hours && matches!(unit.or(self.options.unit), Some(TimeUnit::Minute | TimeUnit::Second))
        {
            self.remarks.ask("colon", || {
                format!(
                    "{}: \"{value}\" may be hours:minutes or minutes:seconds; give --assume h:mm or --assume mm:ss",
                    line.place(column)
                )
            });
        }
        let reading = if by_minutes { "minutes:seconds" } else { "hours:minutes" };
        self.remarks.note_once(reading, || format!("\"{value}\" is read as {reading}"));
        if by_minutes { length.over(60) } else { length }
    }

    /// Whether the times in `line` mean just what they say.
    pub(super) fn is_literal(&self, line: Line<'_>) -> bool {
        line.table.is_ours || self.options.assumes(Assumption::LiteralTimes)
    }

    /// Reads a date, a calendar week, or a time since the origin.
    pub(super) fn moment(&mut self, line: Line<'_>, column: Option<&Column>, edge: Edge) -> Result<Option<Stamp>> {
        let Some((column, cell)) = line.filled(column)? else { return Ok(None) };
        let value = cell.value();
        let census = column.census;
        let is_day_zero =
            matches!(&*value, "0" | "0:00:00") && census.dates + census.serials + census.compact_dates > 0;
        if !self.is_literal(line) && (is_day_zero || date::is_placeholder(&value)) {
            self.remarks.note_once("no date", || {
                format!(
                    "\"{value}\" in row {} stands for no date; --assume literal-times reads it as one",
                    line.row.number()
                )
            });
            return Ok(None);
        }
        let is_week_column = column.heading.says(Word::Week) && column.heading.unit.is_none() && !self.is_literal(line);
        let may_be_week = is_week_column || value.contains(char::is_alphabetic);
        let time = match (
            may_be_week.then(|| date::week(&value, is_week_column)).flatten(),
            self.with_mark(line, column, cell, length::parse),
        ) {
            (Some((week, year)), _) => {
                self.remarks.note_once("week", || {
                    "a calendar week starts on its Monday, and is due at the end of its Sunday".into()
                });
                let into = if edge == Edge::End { 7 * DAY } else { 0 };
                let dated = year.map(|year| {
                    date::monday_of(week, year).ok_or_else(|| line.refuse(column, "is no week of that year"))
                });
                dated.transpose()?.map_or(Spelled::Week(week, into), |monday| Spelled::Date(monday + into))
            }
            (None, Some(Length::Plain(amount))) if column.heading.says(Word::Weeks) => {
                in_unit(amount.times(7), Some(TimeUnit::Day))
            }
            (None, Some(Length::Plain(_))) if is_week_column => {
                return Err(line.refuse(column, "is not a calendar week"));
            }
            (None, Some(Length::Plain(amount))) => match self.number_as_date(line, column, cell, amount)? {
                Some(date) => self.edge_of(line, column, date, edge),
                None => in_unit(amount, column.heading.unit),
            },
            (None, Some(Length::Seconds(seconds))) if cell.raw.contains(':') => Spelled::OnTheClock(seconds),
            (None, Some(Length::Seconds(seconds))) => Spelled::Seconds(seconds),
            (None, None) => {
                let date = self.date(line, column, cell)?;
                match date::split_offset(&value).1 {
                    Some(offset) => Spelled::Zoned(date.start(), offset),
                    None => self.edge_of(line, column, date, edge),
                }
            }
        };
        self.times.stamp_at(|| line.place(column), time).map(Some)
    }

    fn edge_of(&mut self, line: Line<'_>, column: &Column, mut date: Date, edge: Edge) -> Spelled {
        if column.used.get() == Some(Field::Due)
            || (column.used.get() == Some(Field::Deadline)
                && !line.table.is_ours
                && column.heading.words != "must end by")
        {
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
        Spelled::Date(if edge == Edge::End { date.end() } else { date.start() })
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
        let seconds = amount.times(DAY).rounded().saturating_sub(line.table.grid.epoch_serial() * DAY);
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
