//! The working hours that a row of a calendar gives, less its breaks.

use alloc::format;
use alloc::vec::Vec;

use super::shift_columns::ShiftColumns;
use super::{Reader, calendar};
use crate::io::sheet::cells::{Cell, Row};
use crate::io::sheet::options::Assumption;
use crate::io::sheet::tables::{Column, Line};
use crate::io::sheet::value::number::{self, Mark};
use crate::io::sheet::value::shift::{self, HOUR, WallShift};
use crate::io::sheet::value::{DAY, length};
use crate::io::sheet::words::{Field, Word};
use crate::{Result, TimeUnit};

/// A break whose unit is not told counts hours up to this number, and minutes above it.
const MOST_BREAK_HOURS: f64 = 3.0;

/// Whether it is 00:00-00:00.
pub fn is_midnights(value: &str) -> bool {
    value.contains('-') && value.bytes().all(|byte| b"0:.- ".contains(&byte))
}

pub fn is_real_shift(cell: Cell<'_>) -> bool {
    !is_midnights(&cell.value()) && shift::timetable(&cell.value(), None).is_some()
}

impl Reader<'_, '_> {
    /// A shift of as many hours as a cell says.
    pub(super) fn counted_hours(
        &mut self,
        line: Line<'_>,
        column: &Column,
        start: Option<i64>,
    ) -> Result<Vec<WallShift>> {
        let Some(figure) = self.figure(line, Some(column), None)? else { return Ok(Vec::new()) };
        let unit = figure.unit.filter(|&unit| unit != TimeUnit::Day).map_or(HOUR, |unit| unit.seconds());
        let length = figure.amount.times(unit).rounded();
        if length > DAY {
            return Err(line.refuse(
                column,
                format_args!("is more hours than a day has; {} passes the column over", column.flag(Field::Ignore)),
            ));
        }
        let start = start.or(self.options.day_start).or((length % DAY == 0).then_some(0));
        if start.is_none() {
            let flag = Some(column)
                .filter(|it| it.used.get() != Some(Field::Days))
                .map(|it| format!(", or give {}", it.flag(Field::Ignore)));
            let flag = flag.unwrap_or_default();
            self.remarks.ask("day start", || {
                format!(
                    "{} gives only the number of hours; say when they start, as in --day-start 06:00{flag}",
                    line.place(column)
                )
            });
        }
        Ok(Vec::from_iter((length > 0).then_some(WallShift { weekday: None, start: start.unwrap_or(0), length })))
    }

    /// A time of day. Unformatted, a spreadsheet shows it as a share of the day.
    pub(super) fn time_of_day(&mut self, line: Line<'_>, column: &Column, cell: Cell<'_>) -> Result<i64> {
        let value = cell.value();
        let is_share = |other: &Column| {
            other.census.numbers > 0 && other.census.large == 0 && other.census.ticks < other.census.numbers
        };
        let share = number::parse(&value, Mark::Point)
            .filter(|_| is_share(column))
            .map(|share| share.times(24 * 60).rounded() * 60);
        match share
            .map(|seconds| if seconds > DAY { seconds - DAY } else { seconds })
            .or_else(|| shift::time_of_day(&value))
        {
            Some(time) if column.census.dates == 0 => Ok(time),
            _ if column.census.dates > 0 => Ok(self.date(line, column, cell)?.time.unwrap_or(0)),
            _ => Err(line.refuse(column, "is not a time of day like 06:00; other spans need a Period column")),
        }
    }

    /// The hours that a row gives, less its breaks.
    pub(super) fn hours(&mut self, line: Line<'_>, columns: &ShiftColumns<'_>) -> Result<Vec<WallShift>> {
        let mut shifts = Vec::new();
        let of_days = columns.day_spans.iter().map(|&(day, from, to)| (Some([day]), from, Some(to)));
        for (day, from, to) in columns.spans.iter().map(|&(from, to)| (None, from, to)).chain(of_days) {
            let is_off = |cell: &Cell<'_>| Word::Closed.is(cell.raw);
            match (line.cell(from)?.filter(|it| !is_off(it)), line.filled(to)?.filter(|it| !is_off(&it.1))) {
                (Some(start), Some((to, end))) => {
                    let times = (self.time_of_day(line, from, start)?, self.time_of_day(line, to, end)?);
                    let times = shift::span(&start.value(), &end.value())
                        .filter(|it| it.0 == times.0 && it.1 == times.1 + DAY / 2)
                        .unwrap_or(times);
                    if from.census.dates > 0
                        && self.date(line, to, end)?.start() - self.date(line, from, start)?.start() > DAY
                    {
                        return Err(line.refuse(to, "is more than a day after the shift's start; write a row a day"));
                    }
                    if times != (0, 0)
                        || from.census.dates > 0
                        || (day.is_none() && self.is_open_all_day(line, from, to))
                    {
                        shifts.extend(shift::on_days(day.as_ref().map(|day| &day[..]), times.0, times.1));
                    }
                }
                (Some(start), None) if to.is_none() && (columns.hours.is_some() || !columns.across.is_empty()) => {
                    let start = self.time_of_day(line, from, start)?;
                    let counted =
                        columns.hours.map(|hours| self.counted_hours(line, hours, Some(start))).transpose()?;
                    shifts.extend(counted.unwrap_or(alloc::vec![WallShift { weekday: None, start, length: DAY }]));
                }
                (None, None) => {}
                _ => return Err(line.fault(from, "a shift needs a start and an end")),
            }
        }
        if let Some(hours) = columns.hours.filter(|_| columns.spans.is_empty()) {
            shifts.extend(self.counted_hours(line, hours, None)?);
        }
        for &column in &columns.timetables {
            let value = line.cell(column)?.map(Cell::value).unwrap_or_default();
            let is_off = is_midnights(&value)
                && !self.options.assumes(Assumption::MidnightIsOpen)
                && line.table.rows().filter_map(|row| row.get(column.index)).any(is_real_shift)
                && columns.days.is_some();
            shifts.extend(shift::timetable(&value, None).filter(|_| !is_off).unwrap_or_default());
        }
        self.tidy(line, columns, shifts)
    }

    /// Whether 00:00 to 00:00 is the whole day. Beside real shifts it is a day off, unless they run into it.
    fn is_open_all_day(&mut self, line: Line<'_>, from: &Column, to: &Column) -> bool {
        let is_closed = self.options.assumes(Assumption::MidnightIsClosed);
        if is_closed
            || self.options.assumes(Assumption::MidnightIsOpen)
            || self.options.assumes(Assumption::PlainShifts)
        {
            return !is_closed;
        }
        let owner = line
            .table
            .columns
            .iter()
            .find(|column| matches!(column.used.get(), Some(Field::Machine | Field::Resource)));
        let raw =
            |row, column: Option<&Column>| column.and_then(|column| Row::get(row, column.index)).map(|cell| cell.raw);
        let own = line.table.rows().filter(|&row| {
            raw(row, owner) == raw(line.row, owner) || raw(row, owner).is_some_and(|it| Word::All.is(it))
        });
        let real: Vec<_> = own
            .filter_map(|row| shift::span(raw(row, Some(from))?, raw(row, Some(to))?))
            .filter(|&span| span != (0, 0))
            .collect();
        if real.iter().any(|span| span.0 == 0 || span.1 % DAY == 0) {
            self.remarks.ask("midnight", || {
                format!("{}: give --assume midnight-is-open if 00:00 to 00:00 is the whole day, or --assume midnight-is-closed", line.place(from))
            });
        } else if !real.is_empty() {
            self.remarks.note_once("midnight", || {
                "00:00 to 00:00 is a day off; --assume midnight-is-open makes it the whole day".into()
            });
        }
        real.is_empty()
    }

    /// Takes the row's breaks out of `shifts`, and lets one that ends at 13:59 or 23:59:59 meet the next.
    pub(super) fn tidy(
        &mut self,
        line: Line<'_>,
        columns: &ShiftColumns<'_>,
        mut shifts: Vec<WallShift>,
    ) -> Result<Vec<WallShift>> {
        for shift in shifts.iter_mut().filter(|_| !self.is_literal(line)) {
            let short = HOUR - (shift.start + shift.length) % HOUR;
            shift.length = DAY.min(shift.length + if short <= 60 { short } else { 0 });
        }
        let mut breaks = Vec::new();
        for &(column, end) in columns.breaks.iter().filter(|_| !shifts.is_empty()).collect::<Vec<_>>() {
            let Some(cell) = line.cell(column)?.filter(|cell| !Word::Nobody.is(cell.raw)) else { continue };
            if let Some(end) = end {
                let last = line.cell(end)?.ok_or_else(|| line.missing(end, "break's end"))?;
                let span = (self.time_of_day(line, column, cell)?, self.time_of_day(line, end, last)?);
                breaks.extend(shift::on_days(None, span.0, span.1).into_iter().filter(|_| span.0 != span.1));
            } else if let Some(spans) = shift::timetable(&cell.value(), None) {
                breaks.extend(spans);
            } else {
                let length = self.break_length(line, column, cell)?;
                if shifts.iter().any(|shift| 2 * length > shift.length) {
                    return Err(line.refuse(column, "is too long for a break; write its hours, like 12:00-12:30"));
                }
                let middle = |shift: &WallShift| WallShift {
                    weekday: shift.weekday,
                    start: (shift.start + (shift.length - length) / 120 * 60) % DAY,
                    length,
                };
                breaks.extend(shifts.iter().filter(|_| length > 0).map(middle));
                self.remarks.note_once("break", || {
                    format!("{column} does not say when the break is, so it is put in the middle of its shift")
                });
            }
        }
        let parts = |&shift: &WallShift| {
            calendar::less_breaks(shift, &breaks).into_iter().map(move |(start, end)| WallShift {
                start,
                length: end - start,
                ..shift
            })
        };
        Ok(if breaks.is_empty() { shifts } else { shifts.iter().flat_map(parts).collect() })
    }

    fn break_length(&mut self, line: Line<'_>, column: &Column, cell: Cell<'_>) -> Result<i64> {
        if let Some(seconds) = length::on_the_clock(&cell.value()) {
            return Ok(seconds.rounded());
        }
        let Some(figure) = self.figure(line, Some(column), None)? else { return Ok(0) };
        let likely = if figure.amount.approximate() <= MOST_BREAK_HOURS { HOUR } else { 60 };
        Ok(figure.amount.times(figure.unit.map_or(likely, |unit| unit.seconds())).rounded())
    }
}
