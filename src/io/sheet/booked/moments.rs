//! The times in a dispatch list, as units since the instance's tick 0.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::headers::{Sheet, When};
use crate::error::error;
use crate::io::sheet::options::Bare;
use crate::io::sheet::tables::{Column, Line};
use crate::io::sheet::value::date::{self, Date, EPOCH_SERIAL, Order};
use crate::io::sheet::value::length::{self, Length};
use crate::io::sheet::value::number::Mark;
use crate::io::sheet::value::text::quoted;
use crate::io::sheet::value::{DAY, Ratio};
use crate::io::sheet::write::PROGRESS_FIELDS;
use crate::io::sheet::{Clock, Options};
use crate::{Instance, MAX_TIME, Result};

/// Reported times between two ticks are kept to this many seconds, so that a scanner's clock does not make the tick a
/// second. The plan's own times are kept to the second.
const REPORTED_GRAIN: i64 = 60;
/// Without a unit, they are kept to this part of a tick.
const TICK_PARTS: i64 = 100;

impl Clock {
    /// The clock of the instance that is [refined](Instance::refined) by `factor`.
    #[doc(hidden)]
    pub fn refined(self, factor: i64) -> Self {
        Self { ticks_per_unit: self.ticks_per_unit.saturating_mul(factor), ..self }
    }
}

/// A moment that was read.
#[derive(Clone, Copy)]
pub struct Moment {
    pub units: Ratio,
    /// Whether it is the start of a day that was given without a time.
    pub is_day: bool,
}

/// Reads times, and finds how short a tick they need.
pub struct Timing<'a> {
    clock: Clock,
    options: &'a Options,
    order: Order,
    pub ticks_per_unit: i64,
    pub notes: Vec<String>,
}

impl<'a> Timing<'a> {
    pub fn new(instance: &Instance, options: &'a Options, sheets: &[Sheet<'_>]) -> Result<Self> {
        let clock = Clock::new(instance);
        let ticks_per_unit = clock.ticks_per_unit;
        let mut timing = Self { clock, options, order: Order::Dmy, ticks_per_unit, notes: Vec::new() };
        timing.order = options.order.map_or_else(|| timing.likely_order(instance, sheets), Ok)?;
        Ok(timing)
    }

    /// Whether `3/2/2026` starts with the day. A spreadsheet rewrites our dates in its region's way when it saves CSV.
    /// Where no date forces the order, it is the one that puts the list far nearer to the instance's now.
    fn likely_order(&mut self, instance: &Instance, sheets: &[Sheet<'_>]) -> Result<Order> {
        let now = self.clock.seconds(instance.now()).unwrap_or(0);
        let mut distances = [0; 2];
        let mut doubtful = None;
        for (sheet, when) in sheets.iter().flat_map(|sheet| sheet.moments().map(move |when| (sheet, when))) {
            for (line, cell) in sheet.table.lines().filter_map(|line| Some((line, line.row.get(when.column.index)?))) {
                let value = cell.value();
                match [Order::Dmy, Order::Mdy].map(|order| date::parse(&value, order)) {
                    [Some(_), None] => return Ok(Order::Dmy),
                    [None, Some(_)] => return Ok(Order::Mdy),
                    [Some(_), Some(_)] if date::has_dots(&value) => return Ok(Order::Dmy),
                    [Some(day), Some(month)] if day != month => {
                        distances[0] += (day.start() - now).abs();
                        distances[1] += (month.start() - now).abs();
                        doubtful.get_or_insert((line, when.column, value));
                    }
                    _ => {}
                }
            }
        }
        let Some((line, column, value)) = doubtful else { return Ok(Order::Dmy) };
        let (order, first) = if distances[0] < distances[1] { (Order::Dmy, "day") } else { (Order::Mdy, "month") };
        if 2 * distances[0].min(distances[1]) > distances[0].max(distances[1]) {
            return Err(
                line.fault(column, format_args!("what comes first in \"{value}\"? Give --dates dmy or --dates mdy"))
            );
        }
        self.notes.push(format!("  in \"{value}\" the {first} is taken to come first, which fits the plan's dates"));
        Ok(order)
    }

    /// Reads a length of time.
    pub fn length(&mut self, line: Line<'_>, column: Option<&Column>) -> Result<Option<Ratio>> {
        let Some((column, cell)) = line.filled(column)? else { return Ok(None) };
        let value = cell.value();
        let units = match self.number(&value) {
            Some(Length::Plain(amount) | Length::Seconds(amount)) if amount.is_negative() => None,
            Some(length) => Some(self.units(line, column, length)?),
            None => None,
        };
        let refusal =
            || line.fault(column, format_args!("{} is not a length of time like 90, 1.5 or 2h", quoted(&value)));
        self.settled(line, column, units.ok_or_else(refusal)?, &value).map(Some)
    }

    /// Reads a date, or a time since tick 0. Beside dates, a time of day alone could be on any day.
    pub fn moment(&mut self, line: Line<'_>, when: Option<When<'_>>, beside_dates: bool) -> Result<Option<Moment>> {
        let Some(When { column, time }) = when else { return Ok(None) };
        let time = match (time, line.filled(time)?) {
            (Some(_), None) => return Ok(None),
            (_, filled) => filled.map(|(column, cell)| {
                let refusal = || line.fault(column, format_args!("{} is not a time of day", quoted(cell.raw)));
                date::time_of_day(&cell.value()).ok_or_else(refusal)
            }),
        };
        let time = time.transpose()?;
        let Some(cell) = line.cell(column)? else { return Ok(None) };
        let value = cell.value();
        let refusal = |cause: &str| line.fault(column, format_args!("{} {cause}", quoted(&value)));
        let is_bare = column.heading.unit.is_none() && self.options.bare != Some(Bare::Number);
        let mut date = match (self.number(&value), self.clock.origin) {
            (Some(Length::Plain(_)), Some(_)) if is_bare && column.census.compact_dates > 0 => date::settled(&value),
            (Some(Length::Plain(days)), Some(_)) if is_bare && self.options.bare == Some(Bare::Serial) => {
                let seconds = days.times(DAY).rounded().saturating_sub(EPOCH_SERIAL * DAY);
                Some(Date { midnight: seconds - seconds % DAY, time: Some(seconds % DAY) })
            }
            (Some(Length::Plain(_)), Some(_)) if is_bare && column.census.serials == column.census.numbers => {
                return Err(refusal(
                    "may be a spreadsheet's number for a date; give --dates serial or --dates numbers",
                ));
            }
            (Some(_), _) if beside_dates && column.heading.unit.is_none() => {
                return Err(refusal("needs its date, as in 2026-03-02 14:30"));
            }
            (Some(Length::Seconds(seconds)), Some(origin)) if value.contains(':') => {
                Some(Date { midnight: origin - origin.rem_euclid(DAY), time: Some(seconds.rounded()) })
            }
            (Some(length), _) => {
                let units = self.units(line, column, length)?;
                return Ok(Some(Moment { units: self.settled(line, column, units, &value)?, is_day: false }));
            }
            (None, _) => date::parse(&value, self.order),
        }
        .ok_or_else(|| refusal("is not a date"))?;
        date.time = time.or(date.time);
        let origin =
            self.clock.origin.ok_or_else(|| refusal("is a date, and the instance has no origin; give --origin"))?;
        let units = self.units(line, column, Length::Seconds(Ratio::whole(date.start().saturating_sub(origin))))?;
        Ok(Some(Moment { units: self.settled(line, column, units, &value)?, is_day: date.time.is_none() }))
    }

    fn number(&self, value: &str) -> Option<Length> {
        let marks = if self.options.mark == Some(Mark::Comma) {
            [Mark::Comma, Mark::Point]
        } else {
            [Mark::Point, Mark::Comma]
        };
        marks.into_iter().find_map(|mark| length::parse(value, mark))
    }

    fn units(&self, line: Line<'_>, column: &Column, length: Length) -> Result<Ratio> {
        let seconds = match (length, column.heading.unit) {
            (Length::Plain(units), None) => return Ok(units),
            (Length::Plain(amount), Some(unit)) => amount.times(unit.seconds()),
            (Length::Seconds(seconds), _) => seconds,
        };
        let unit =
            self.clock.unit.ok_or_else(|| line.fault(column, "it has a unit of time, and the instance has none"))?;
        Ok(seconds.over(unit.seconds()))
    }

    /// Takes back what was rounded for showing, and makes room for a time that lies between two ticks.
    fn settled(&mut self, line: Line<'_>, column: &Column, units: Ratio, written: &str) -> Result<Ratio> {
        let Clock { unit, ticks_per_unit, .. } = self.clock;
        let nearest = units.times(ticks_per_unit).rounded();
        if nearest.unsigned_abs() > MAX_TIME as u64 {
            return Err(error!(TooLarge, "{}", line.fault(column, "the time is outside the limit of ±2^47 ticks")));
        }
        let is_reported = PROGRESS_FIELDS.iter().any(|&field| column.heading.fit(field).is_some());
        let grain = if is_reported { REPORTED_GRAIN } else { 1 };
        let finest = unit.map_or(ticks_per_unit.saturating_mul(TICK_PARTS), |unit| (unit.seconds() / grain).max(1));
        let is_on_a_tick = units.times(ticks_per_unit).exact().is_some()
            || self.clock.amount(nearest) == written
            || self.clock.moment(nearest) == written;
        let per_unit = match units.times(finest).exact() {
            _ if is_on_a_tick => ticks_per_unit,
            Some(_) => finest,
            None => finest.max(ticks_per_unit),
        };
        let units = Ratio::whole(units.times(per_unit).rounded()).over(per_unit);
        self.ticks_per_unit = units.refine(self.ticks_per_unit);
        Ok(units)
    }
}
