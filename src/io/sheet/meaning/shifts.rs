//! Reads a row of shifts, in whichever layout it has.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Reader;
use super::calendar::{Kind, Owner, Reference, Rule, ShiftRow};
use super::hours::{is_midnights, is_real_shift};
use super::shift_columns::{Across, ShiftColumns};
use super::times::Stamp;
use crate::error::error;
use crate::io::sheet::cells::Cell;
use crate::io::sheet::options::Assumption;
use crate::io::sheet::tables::{Column, Line, Table};
use crate::io::sheet::value::number::{self, Mark};
use crate::io::sheet::value::shift::{self, WallShift};
use crate::io::sheet::value::{DAY, date, length, text};
use crate::io::sheet::words::{self, Field, Role, Word};
use crate::{Result, fallible};

/// The days that a row or a cell is about.
#[derive(Clone, Default)]
struct When {
    days: Option<Vec<i64>>,
    dates: Option<(i64, i64)>,
}

impl When {
    fn rules(&self, shifts: &[WallShift], kind: Kind, headcount: Option<i64>) -> Vec<Rule> {
        let on_days = |&shift: &WallShift| match (&self.days, shift.weekday) {
            (Some(days), None) => days.iter().map(|&day| WallShift { weekday: Some(day), ..shift }).collect(),
            _ => alloc::vec![shift],
        };
        shifts.iter().flat_map(on_days).map(|shift| Rule { shift, dates: self.dates, kind, headcount }).collect()
    }
}

const ALL_DAY: [WallShift; 1] = [WallShift { weekday: None, start: 0, length: DAY }];

fn is_closed(cell: Cell<'_>) -> bool {
    cell.is_dash() || Word::Closed.is(cell.raw) || words::yes_or_no(cell.raw) == Some(false)
}

/// What the words beside a row's hours make of it. "Early, with break" is no break, so only short texts count.
fn kind(line: Line<'_>, columns: &ShiftColumns<'_>, has_hours: bool) -> Result<Kind> {
    let mut kind = if columns.is_of_breaks { Kind::Break } else { Kind::Work };
    for column in &columns.kinds {
        let tokens = line.row.get(column.index).map(|cell| words::tokens(cell.raw)).unwrap_or_default();
        let is_short = tokens.len() <= 3
            && ![Word::Inclusive, Word::Exclusive, Word::Not, Word::And].iter().any(|it| it.among(&tokens));
        kind =
            match () {
                () if Word::Overtime.among(&tokens) => Kind::Overtime,
                () if is_short && has_hours && Word::Break.among(&tokens) => Kind::Break,
                // A "holiday shift" is worked.
                () if Word::Closed.has(&tokens.concat()) || (!has_hours && Word::Closed.among(&tokens)) => {
                    if has_hours { Kind::Break } else { Kind::Closed }
                }
                () => continue,
            };
        column.used.set(column.used.get().or(Some(Field::Kind)));
    }
    Ok(if line.yes_or_no(columns.working)? == Some(false) { Kind::Closed } else { kind })
}

impl<'t> Reader<'t, '_> {
    pub(super) fn read_shifts(&mut self, table: &'t Table, role: Role) -> Result<&'static str> {
        let machine = self.find(table, Field::Machine).or_else(|| self.find(table, Field::Stage));
        let people = self
            .find(table, Field::Resource)
            .filter(|column| table.names_in(column).iter().any(|it| self.draft.resource_names.contains(it)));
        table
            .columns
            .iter()
            .filter(|it| people.is_none() && it.used.get() == Some(Field::Resource))
            .for_each(|it| it.used.set(None));
        // A grid may have a column a machine.
        let unread: Vec<_> = table.unread().filter(|column| machine.is_none() && !column.heading.is_known()).collect();
        let own: Vec<_> = unread
            .into_iter()
            .filter_map(|it| Some((self.known_machines(it.heading.name())?, it.take(Field::Machine))))
            .collect();
        let headcount = self.find_if(table, Field::Headcount, |_| machine.is_none());
        let mut columns = self.shift_columns(table, role);
        columns.headcount = headcount;
        let key =
            machine.or(table.columns.iter().find(|column| column.used.get().is_some() && column.census.filled > 0));
        let is_readable = columns.has_hours()
            || !own.is_empty()
            || columns
                .first_date
                .or(columns.days)
                .is_some_and(|_| !columns.kinds.is_empty() || columns.working.is_some());
        let name = table.grid.name();
        let Some(key) = key.filter(|_| is_readable) else {
            let (headers, is_empty) = (table.headers(), table.rows().len() == 0);
            let cause = format!(
                "none of {headers} has working hours; name them with --column from=HEADER and --column to=HEADER"
            );
            return if is_empty {
                Ok("shifts")
            } else {
                Err(error!(Syntax, "{table}: {cause}, or give --sheet ignore=\"{name}\""))
            };
        };
        let pool = headcount
            .map(|it| {
                self.add_resource(
                    if it.heading.fit(Field::Resource).is_some() { it.heading.name() } else { "Staff" },
                    false,
                )
            })
            .transpose()?;
        self.staff.has_headcount |= pool.is_some();
        let mut is_used = false;
        for line in self.lines(table, key)? {
            let owners = match line.filled(people)? {
                Some(_) => Some(self.resources_in(line, people)?.into_iter().map(Owner::Resource).collect()),
                None if own.is_empty() => self.machines_or_all(line, machine)?,
                None => None,
            };
            is_used |= owners.as_ref().is_none_or(|owners| !owners.is_empty());
            for (machines, column) in &own {
                let mut row = ShiftRow {
                    owners: Some(machines.iter().copied().map(Owner::Machine).collect()),
                    ..ShiftRow::default()
                };
                let when = self.when(line, &columns)?;
                let hours = self.hours(line, &columns)?;
                self.read_grid_cell(line, column, &when, &hours, &columns, &mut row)?;
                fallible::push(&mut self.rota, row)?;
            }
            if own.is_empty() {
                self.read_shift(line, &columns, owners.clone())?;
            }
            if let Some(pool) = pool {
                self.read_shift(line, &columns, Some(alloc::vec![Owner::Resource(pool)]))?;
            }
        }
        if !is_used && table.rows().len() > 0 {
            self.remarks.ask("unused shifts", || format!("{table}: the job list has none of its machines; spell their names alike, or give --sheet ignore=\"{name}\""));
        }
        Ok(role.name())
    }

    /// The machines that a row is for, or `None` if it is for all.
    pub(super) fn machines_or_all(&mut self, line: Line<'_>, column: Option<&Column>) -> Result<Option<Vec<Owner>>> {
        if column.is_none_or(|column| column.census.filled == 0) {
            self.remarks.warn("it names no machines, so it holds for all".into());
        }
        Ok(self.machines_meant(line, column)?.map(|machines| machines.into_iter().map(Owner::Machine).collect()))
    }

    /// Adds a row to the rota, and tells whether it says anything.
    pub(super) fn read_shift(
        &mut self,
        line: Line<'t>,
        columns: &ShiftColumns<'t>,
        owners: Option<Vec<Owner>>,
    ) -> Result<bool> {
        if let Some(period) = self.length(line, columns.period, None)? {
            let owners = owners.unwrap_or_else(|| self.draft.own_machines().into_iter().map(Owner::Machine).collect());
            return self.read_span(line, columns, period, &owners).map(|()| false);
        }
        let when = self.when(line, columns)?;
        let hours = self.hours(line, columns)?;
        let is_crew =
            owners.as_ref().is_some_and(|owners| matches!(owners[..], [Owner::Resource(_)])) && !line.table.is_ours;
        let headcount = self.whole_number(line, columns.headcount.filter(|_| is_crew), 0)?;
        let name = line
            .filled(columns.name)?
            .map(|(_, cell)| words::key(cell.raw))
            .filter(|_| columns.headcount.is_none() || !is_crew);
        let mut row = ShiftRow { owners, name, ..ShiftRow::default() };
        let kind = kind(line, columns, !hours.is_empty())?;
        let is_dated = when.days.is_some() || when.dates.is_some();
        for &column in &columns.timetables {
            match line.row.get(column.index) {
                Some(cell) if is_closed(cell) || shift::timetable(&cell.value(), None).is_some() => {}
                Some(cell) => row.references.extend(references(line, column, &cell.name(), &when, headcount)),
                None => {}
            }
        }
        if !columns.across.is_empty() && kind != Kind::Closed {
            for (column, across) in &columns.across {
                match across {
                    Across::Days(days) => self.read_grid_cell(
                        line,
                        column,
                        &When { days: Some(days.clone()), ..when.clone() },
                        &hours,
                        columns,
                        &mut row,
                    )?,
                    Across::Date(day) => self.read_grid_cell(
                        line,
                        column,
                        &When { days: None, dates: Some((*day, *day)) },
                        &hours,
                        columns,
                        &mut row,
                    )?,
                    Across::Shift if line.row.get(column.index).is_none_or(is_closed) => {}
                    Across::Shift => {
                        let count =
                            self.whole_number(line, Some(*column).filter(|_| is_crew && columns.has_counts()), 0)?;
                        row.references.push(Reference {
                            name: column.heading.text.clone(),
                            line,
                            column,
                            days: when.days.clone(),
                            dates: when.dates,
                            headcount: count.or(headcount),
                        });
                    }
                }
            }
            row.rules
                .iter_mut()
                .filter(|rule| rule.kind == Kind::Work)
                .for_each(|rule| *rule = Rule { kind, headcount, ..*rule });
            // A machine whose row of the week is empty does not work at all.
            if row.rules.is_empty()
                && row.references.is_empty()
                && hours.is_empty()
                && row.owners.is_some()
                && columns.name.is_none()
                && columns.is_of_shifts
            {
                row.rules = when.rules(&ALL_DAY, Kind::Closed, None);
            }
        } else if !hours.is_empty() && kind != Kind::Closed {
            row.rules = when.rules(&hours, kind, headcount);
        } else if is_dated && row.references.is_empty() && columns.working.is_none_or(|_| kind == Kind::Closed) {
            // A day without hours beside days with hours is not worked. Where another row gives it hours, it is.
            let is_said = kind == Kind::Closed
                || when.dates.is_some()
                || line.row.cells().any(|(_, cell)| Word::Closed.is(cell.raw));
            row.rules = if is_said { when.rules(&ALL_DAY, Kind::Closed, None) } else { Vec::new() };
        }
        if kind == Kind::Break {
            self.remarks.note_once("break rows", || {
                format!("row {} is a break; --assume plain-shifts makes every row working time", line.row.number())
            });
        }
        let says_much = !row.rules.is_empty() || !row.references.is_empty();
        if says_much {
            let place = || format!("{}, row {}", line.table, line.row.number());
            self.times.first_with_unit.get_or_insert_with(place);
            if row.rules.iter().any(|rule| rule.dates.is_some()) || when.dates.is_some() {
                self.times.first_date.get_or_insert_with(place);
            }
            fallible::push(&mut self.rota, row)?;
        }
        Ok(says_much)
    }

    /// Reads a cell under a weekday, a date or a machine: a tick for the row's `hours`, hours of its own, or a shift's name.
    fn read_grid_cell(
        &mut self,
        line: Line<'t>,
        column: &'t Column,
        when: &When,
        hours: &[WallShift],
        columns: &ShiftColumns<'t>,
        row: &mut ShiftRow<'t>,
    ) -> Result<()> {
        let Some(cell) = line.table.cell(line.row, column)?.filter(|&cell| !is_closed(cell)) else {
            // Several rows of ticks add up, but a row that has all of a machine's days also closes the others.
            let is_whole = hours.is_empty() && when.dates.is_some();
            row.rules.extend(when.rules(&ALL_DAY, Kind::Closed, None).into_iter().filter(|_| is_whole));
            return Ok(());
        };
        let value = cell.value();
        let is_count = number::parse(&value.replace(',', "."), Mark::Point).is_some()
            || length::parse(&value, Mark::Point).is_some();
        let shifts = match shift::timetable(&value, None) {
            Some(shifts)
                if is_midnights(&value)
                    && !self.options.assumes(Assumption::MidnightIsOpen)
                    && line.row.cells().any(|it| is_real_shift(it.1)) =>
            {
                shifts[..0].to_vec()
            }
            Some(shifts) => self.tidy(line, columns, shifts)?,
            None if !hours.is_empty()
                && words::yes_or_no(&value) == Some(true)
                && (!is_count || columns.spans.iter().any(|it| it.1.is_some())) =>
            {
                hours.to_vec()
            }
            None if is_count && !hours.is_empty() && columns.spans.iter().any(|it| it.1.is_some()) => {
                return Err(line.refuse(column, "is neither a tick nor hours like 06:00-14:00"));
            }
            None if is_count => self.counted_hours(line, column, hours.first().map(|first| first.start))?,
            None => {
                let named = line
                    .filled(columns.timetables.first().copied())?
                    .filter(|_| words::yes_or_no(&value) == Some(true));
                row.references.retain(|reference| reference.days.is_some() || reference.dates.is_some());
                let (column, name) = named.map_or((column, cell.name()), |(column, cell)| (column, cell.name()));
                row.references.extend(references(line, column, &name, when, None));
                return Ok(());
            }
        };
        row.rules.extend(when.rules(&shifts, Kind::Work, None));
        Ok(())
    }

    fn when(&mut self, line: Line<'_>, columns: &ShiftColumns<'_>) -> Result<When> {
        let mut when = When::default();
        let mut first = line.filled(columns.first_date)?;
        if let Some((column, cell)) = line.filled(columns.days)? {
            let value = cell.value();
            let lone = value.parse().ok().filter(|day: &i64| {
                (1..=7).contains(day)
                    && column.census.filled > 1
                    && line.table.names_in(column).contains("1")
                    && !line.table.names_in(column).contains("0")
            });
            match shift::days(&value, columns.language).or(lone.map(|day| Some(alloc::vec![day - 1]))) {
                Some(days) => when.days = days,
                None if column.census.dates > 0 => first = Some((column, cell)),
                None => return Err(line.refuse(column, "names no days like Mon-Fri or Sat, Sun")),
            }
        }
        let start =
            line.filled(columns.spans.first().map(|span| span.0))?.filter(|(column, _)| column.census.dates > 0);
        let has_own_date = first.is_none_or(|(own, _)| columns.days.is_some_and(|days| days.index == own.index));
        let (first, last) = (first.or(start), line.filled(columns.last_date)?);
        let is_run = columns.is_validity || last.is_some() || (columns.last_date.is_some() && when.days.is_some());
        let mut midnight = |at: Option<(&Column, Cell<'_>)>| {
            let dated = at.filter(|(_, cell)| !date::is_placeholder(&cell.value()));
            dated.map(|(column, cell)| self.date(line, column, cell).map(|date| date.midnight)).transpose()
        };
        let only = |day| When { days: None, dates: Some((day, day)) };
        Ok(match (midnight(first)?, midnight(last)?, first) {
            (None, None, _) => when,
            (Some(day), None, _) if has_own_date || !is_run => only(day),
            (Some(first), Some(last), _) if first == last => only(first),
            (Some(first), Some(last), Some((column, _))) if last < first => {
                return Err(line.refuse(column, "is after the row's last date"));
            }
            (first, last, _) => When { dates: self.validity(line, columns, first, last), ..when },
        })
    }

    /// Reads a span of a period. A period alone makes a machine that is never open.
    fn read_span(&mut self, line: Line<'_>, columns: &ShiftColumns<'_>, period: Stamp, owners: &[Owner]) -> Result<()> {
        let (first, last) = columns.spans.first().map_or((None, None), |span| (Some(span.0), span.1));
        let (from, to) = (self.length(line, first, None)?, self.length(line, last, None)?);
        if let Some((column, _)) = line.filled(columns.days)? {
            return Err(line.fault(column, "a shift has either days or a period, not both"));
        }
        if let Some(column) = first.filter(|_| from.is_some() != to.is_some()) {
            return Err(line.fault(column, "a shift needs a start and an end"));
        }
        for &owner in owners {
            let calendar = self.draft.calendar(owner);
            let whose = if matches!(owner, Owner::Machine(_)) { "this machine" } else { "this person or tool" };
            line.agree(columns.period, whose, &mut calendar.period, Some(period))?;
            from.zip(to).map_or(Ok(()), |span| fallible::push(&mut calendar.open, span))?;
        }
        Ok(())
    }
}

/// The shifts that a cell names, like `Early + Late`.
fn references<'t>(
    line: Line<'t>,
    column: &'t Column,
    list: &str,
    when: &When,
    headcount: Option<i64>,
) -> Vec<Reference<'t>> {
    let names = list.split([',', ';', '+', '&', '/', '|', '、']).map(str::trim).filter(|name| !text::is_blank(name));
    names
        .map(|name| Reference {
            name: String::from(name),
            line,
            column,
            days: when.days.clone(),
            dates: when.dates,
            headcount,
        })
        .collect()
}
