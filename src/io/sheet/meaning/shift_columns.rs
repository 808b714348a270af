//! Which columns of a table give days and hours.

use alloc::vec::Vec;
use std::collections::HashSet;

use super::Reader;
use crate::io::sheet::options::Assumption;
use crate::io::sheet::tables::{Column, Heading, Table};
use crate::io::sheet::value::date::{self, Order};
use crate::io::sheet::value::{number, shift};
use crate::io::sheet::words::{self, Field, Fit, Role, Term, Weekdays, Word};

/// What heads one of the columns that stand side by side in a grid.
pub enum Across {
    Days(Vec<i64>),
    /// Its midnight.
    Date(i64),
    /// The name of a shift.
    Shift,
}

#[derive(Default)]
pub struct ShiftColumns<'t> {
    /// Times of day, or whole moments.
    pub spans: Vec<(&'t Column, Option<&'t Column>)>,
    /// A weekday with its own columns of starts and of ends, like `Mon from` and `Mon to`.
    pub day_spans: Vec<(i64, &'t Column, &'t Column)>,
    pub first_date: Option<&'t Column>,
    pub last_date: Option<&'t Column>,
    /// Whether a first date without a last one says since when the hours hold, and is not their only day.
    pub is_validity: bool,
    pub days: Option<&'t Column>,
    pub language: Weekdays,
    pub period: Option<&'t Column>,
    /// Whole timetables like `Mon-Fri 06:00-14:00`, or the names of shifts.
    pub timetables: Vec<&'t Column>,
    /// The name of the shift whose hours the row gives.
    pub name: Option<&'t Column>,
    pub hours: Option<&'t Column>,
    pub across: Vec<(&'t Column, Across)>,
    /// Each a length, a timetable, or a start with the column of its end.
    pub breaks: Vec<(&'t Column, Option<&'t Column>)>,
    pub working: Option<&'t Column>,
    /// Those that may say that a row is a break, overtime or a closed day.
    pub kinds: Vec<&'t Column>,
    pub headcount: Option<&'t Column>,
    pub is_of_shifts: bool,
    pub is_of_breaks: bool,
}

impl ShiftColumns<'_> {
    pub fn has_hours(&self) -> bool {
        !self.spans.is_empty()
            || !self.day_spans.is_empty()
            || !self.timetables.is_empty()
            || !self.across.is_empty()
            || self.hours.is_some()
    }

    /// Whether it has a column of numbers for each shift.
    pub fn has_counts(&self) -> bool {
        self.across
            .iter()
            .any(|(column, across)| matches!(across, Across::Shift) && !column.is_ticks() && column.holds_lengths())
    }
}

/// The columns that hold starts or ends: those of dates, and the others. A day may have several, like `From 2`.
fn edges(table: &Table, field: Field) -> (Vec<&Column>, Vec<&Column>) {
    let is_numbered = |column: &Column| {
        number::numbered(&column.heading.words).is_some_and(|(stem, _)| Heading::new(stem).fit(field).is_some())
    };
    let is_edge = |column: &&Column| column.heading.fit(field).is_some() || is_numbered(column);
    let is_time = |column: &&Column| {
        column.census.filled == 0
            || (column.census.lengths + column.census.dates > 0 && !column.is_ticks())
            || column.heading.fit(field) == Some(Fit::Strong)
    };
    let mut columns: Vec<_> = table.columns.iter().filter(|column| column.mapped == Some(field)).collect();
    if columns.is_empty() && !table.is_settled(field) {
        columns.extend(
            table.columns.iter().filter(|it| it.is_free() && !it.holds_spans()).filter(is_edge).filter(is_time),
        );
    }
    columns
        .into_iter()
        .partition(|column| column.holds_dates() || (column.heading.says(Word::Valid) && !column.holds_lengths()))
}

/// Whether the header says so, or a date stands beside several weekdays.
fn is_validity(table: &Table, columns: &ShiftColumns<'_>, dates: &Column) -> bool {
    let dated = table.rows().filter(|row| row.get(dates.index).is_some());
    let mut days = dated.filter_map(|row| shift::days(&row.get(columns.days?.index)?.value(), columns.language));
    dates.heading.says(Word::Valid) || days.any(|days| days.is_none_or(|days| days.len() > 1))
}

impl<'t> Reader<'t, '_> {
    pub(super) fn shift_columns(&mut self, table: &'t Table, role: Role) -> ShiftColumns<'t> {
        let mut columns = ShiftColumns {
            is_of_shifts: role == Role::Shifts,
            is_of_breaks: role == Role::Breaks,
            ..ShiftColumns::default()
        };
        let is_calendar = !matches!(role, Role::Machines | Role::Resources);
        let is_plain = self.options.assumes(Assumption::PlainShifts);
        let (mut first_dates, starts) = edges(table, Field::From);
        let (mut last_dates, ends) = edges(table, Field::To);
        // Beside a machine or a person, "Down from" and "Start date" are not the dates of a shift.
        for dates in [&mut first_dates, &mut last_dates].into_iter().filter(|_| !is_calendar) {
            dates.retain(|column| column.mapped.is_some() || column.heading.fit(Field::From) == Some(Fit::Weak));
        }
        let is_timed = starts.is_empty()
            && (!ends.is_empty() || first_dates.iter().chain(&last_dates).any(|column| column.census.timed_dates > 0));
        let (starts, ends) =
            if is_timed { (first_dates.clone(), [last_dates.clone(), ends].concat()) } else { (starts, ends) };
        let has_length = [Field::Duration, Field::HoursADay].into_iter().any(|field| table.has(field));
        for (index, start) in starts
            .iter()
            .enumerate()
            .filter(|(index, _)| *index < ends.len() || (*index == 0 && (has_length || is_calendar)))
        {
            columns.spans.push((start.take(Field::From), ends.get(index).map(|end| end.take(Field::To))));
        }
        columns.period = (!columns.spans.is_empty()).then(|| self.find(table, Field::Period)).flatten();
        let is_break = |column: &&Column| {
            column.heading.suggests(Field::Break)
                || column.heading.fit(Field::Break).is_some()
                || column.mapped == Some(Field::Break)
        };
        if !is_plain && role != Role::Breaks {
            let pair = self.find(table, Field::BreakFrom).zip(self.find(table, Field::BreakTo));
            columns.breaks.extend(pair.map(|(from, to)| (from, Some(to))));
            let lone =
                table.unread().chain(table.candidates(Field::Break).into_iter().filter(|it| it.mapped.is_some()));
            let lone = lone.filter(is_break).filter(|it| {
                (it.holds_lengths() || it.holds_spans()) && !table.is_settled(Field::Break) || it.mapped.is_some()
            });
            columns.breaks.extend(lone.collect::<Vec<_>>().into_iter().map(|column| (column.take(Field::Break), None)));
        }
        self.add_grid(table, role, &mut columns);
        let has_own_hours = columns.spans.iter().any(|span| span.0.census.filled > 0);
        let spelled = table.unread().filter(|column| column.holds_spans() && !table.is_settled(Field::Shifts));
        columns.timetables = spelled.collect::<Vec<_>>().into_iter().map(|column| column.take(Field::Shifts)).collect();
        let is_named = |column: &Column| {
            (!column.is_ticks() || column.heading.fit(Field::Shifts) == Some(Fit::Strong))
                && (!column.holds_lengths() || column.heading.unit.is_none())
        };
        let named = table
            .candidates(Field::Shifts)
            .into_iter()
            .find(|it| it.used.get().is_none() && it.census.filled > 0 && is_named(it));
        if has_own_hours || !columns.timetables.is_empty() || (!columns.across.is_empty() && is_calendar) {
            let is_label = |column: &&Column| column.heading.tokens.iter().all(|word| Word::Label.has(word));
            columns.name = named
                .or(table.unread().find(is_label))
                .filter(|_| is_calendar)
                .map(|column| column.take(Field::Shifts));
        } else {
            columns.timetables.extend(named.map(|column| column.take(Field::Shifts)));
        }
        if columns.spans.iter().all(|span| span.1.is_none())
            && columns.timetables.is_empty()
            && columns.across.is_empty()
        {
            let in_hours = || {
                table
                    .candidates(Field::Shifts)
                    .into_iter()
                    .find(|it| is_calendar && it.holds_lengths() && it.heading.unit.is_some())
            };
            columns.hours = self
                .find(table, Field::HoursADay)
                .or_else(|| self.find_if(table, Field::Duration, |_| is_calendar || !columns.spans.is_empty()));
            columns.hours = columns.hours.or_else(|| in_hours().map(|column| column.take(Field::HoursADay)));
        }
        if columns.has_hours() || is_calendar {
            columns.days = self.find_if(table, Field::Days, |column| !column.holds_lengths() || is_calendar);
            if !is_timed && !is_plain {
                let is_end =
                    |column: &Column| columns.days.is_some() && last_dates.iter().any(|it| it.index == column.index);
                let is_start =
                    |column: &&Column| column.holds_dates() && !is_end(column) && !column.heading.says(Word::Valid);
                let unheaded = || table.unread().find(is_start).filter(|_| is_calendar);
                columns.first_date =
                    first_dates.first().copied().or_else(unheaded).map(|column| column.take(Field::From));
                columns.last_date = last_dates
                    .first()
                    .copied()
                    .or_else(|| unheaded().filter(|it| it.heading.text.is_empty()))
                    .map(|it| it.take(Field::To));
            }
            columns.working = self.find_if(table, Field::Working, |column| column.is_ticks() && !is_plain);
            let open = || {
                table
                    .unread()
                    .find(|it| it.is_ticks() && it.heading.words == "open" && !is_plain)
                    .map(|it| it.take(Field::Working))
            };
            columns.working = columns.working.or_else(open);
        }
        let cells = columns.days.iter().flat_map(|days| {
            table.names_in(days).into_iter().chain(table.rows().filter_map(|row| Some(row.get(days.index)?.raw.into())))
        });
        columns.language =
            Weekdays::of(&Vec::from_iter(cells.collect::<HashSet<_>>().iter().flat_map(|cell| words::tokens(cell))));
        columns.is_validity = columns.first_date.is_some_and(|dates| is_validity(table, &columns, dates));
        let is_worded = |column: &&Column| is_calendar && !is_plain && !column.holds_lengths();
        columns.kinds =
            table.unread().chain(columns.name).chain(table.candidates(Field::Kind)).filter(is_worded).collect();
        columns
    }

    /// Finds the columns that are headed by weekdays, by dates or by the names of shifts.
    fn add_grid(&self, table: &'t Table, role: Role, columns: &mut ShiftColumns<'t>) {
        if table.is_ours || table.is_settled(Field::Days) || matches!(role, Role::Downtime | Role::Overtime) {
            return;
        }
        let weekdays = table.weekday_columns().into_iter().filter(|entry| entry.0.is_free());
        columns.across.extend(weekdays.map(|(column, days)| (column.take(Field::Days), Across::Days(days))));
        let language = Weekdays::of(&Vec::from_iter(table.columns.iter().flat_map(|it| it.heading.tokens.clone())));
        let day_of = |column: &Column, edge: Field| {
            let [one, other] = &column.heading.tokens[..] else { return None };
            let day = |day: &str, word: &str| words::fit(word, Term::Field(edge)).and(language.own(day));
            day(one, other).or_else(|| day(other, one))
        };
        for (from, day) in table.columns.iter().filter_map(|column| Some((column, day_of(column, Field::From)?))) {
            let to = table
                .columns
                .iter()
                .find(|it| it.is_free() && it.index > from.index && day_of(it, Field::To) == Some(day));
            columns.day_spans.extend(to.map(|to| (day.into(), from.take(Field::From), to.take(Field::To))));
        }
        let definitions = self.having(Role::Shifts).into_iter().filter(|other| !core::ptr::eq(*other, table));
        let names = definitions
            .flat_map(|other| other.candidates(Field::Shifts).into_iter().flat_map(|column| other.names_in(column)));
        let names: HashSet<_> = names.map(|name| words::key(&name)).collect();
        for column in table.columns.iter().filter(|column| column.is_free()) {
            let text = &column.heading.text;
            let dated = self.options.order.map_or_else(
                || date::settled(text).or(date::parse(text, Order::Ymd).filter(|_| text.len() > 9)),
                |order| date::parse(text, order),
            );
            match dated {
                Some(date) => columns.across.push((column.take(Field::Days), Across::Date(date.midnight))),
                None if names.contains(&words::key(text)) => {
                    columns.across.push((column.take(Field::Shifts), Across::Shift))
                }
                None => {}
            }
        }
    }
}
