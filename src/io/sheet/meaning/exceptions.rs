//! Downtime, holidays, absences and overtime.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Reader;
use super::calendar::Owner;
use super::shift_columns::ShiftColumns;
use super::times::{Edge, Spelled, Stamp};
use crate::error::error;
use crate::io::sheet::tables::{Column, Line, Table};
use crate::io::sheet::value::{DAY, shift};
use crate::io::sheet::words::{Field, Role};
use crate::{Result, TimeUnit, fallible};

impl<'t> Reader<'t, '_> {
    /// Reads spans, single days, a date with two times, or hours that come again every week.
    pub(super) fn read_exceptions(&mut self, table: &'t Table, role: Role) -> Result<&'static str> {
        let resource = self.find(table, Field::Resource).or_else(|| self.find(table, Field::Tool));
        let is_known = |column: &&Column| {
            let names = table.names_in(column);
            let is_one =
                |name: &String| self.draft.resource_names.contains(name) && !self.draft.machine_names.contains(name);
            !table.is_ours && !column.holds_lengths() && names.iter().all(is_one)
        };
        let resource = resource.or(table.unread().find(is_known).map(|column| column.take(Field::Resource)));
        let has_machines = |column: &&Column| {
            table.names_in(column).iter().any(|name| self.draft.machine_names.contains(name) && !column.holds_lengths())
        };
        let unheaded = table
            .unread()
            .find(has_machines)
            .filter(|_| !table.has(Field::Machine) && !table.is_settled(Field::Machine));
        let machine = self.find(table, Field::Machine).or(unheaded.map(|column| column.take(Field::Machine)));
        let mut columns = self.shift_columns(table, role);
        columns.is_of_breaks = role == Role::Downtime;
        columns.kinds.clear();
        let first = columns.first_date.or(columns.spans.first().map(|span| span.0)).or(columns.days);
        let name = table.grid.name();
        let first = first.ok_or_else(|| {
            error!(Syntax, "{table}: no from column among {}; name it with --column from=HEADER, or give --sheet ignore=\"{name}\"", table.headers())
        })?;
        for line in self.lines(table, machine.filter(|_| resource.is_none()).unwrap_or(first))? {
            let mut owners = Vec::from_iter(self.resources_in(line, resource)?.into_iter().map(Owner::Resource));
            match resource {
                Some(column) if self.name(line, machine)?.is_none() && owners.is_empty() => {
                    return Err(line.missing(column, "person or tool"));
                }
                Some(_) if self.name(line, machine)?.is_none() => {}
                _ => {
                    let all = self.draft.own_machines().into_iter().map(Owner::Machine).collect();
                    owners.extend(self.machines_or_all(line, machine)?.unwrap_or(all));
                }
            }
            let days =
                line.filled(columns.days)?.filter(|(_, cell)| shift::days(&cell.value(), columns.language).is_some());
            if days.is_some()
                && line.filled(columns.first_date)?.is_none()
                && columns.spans.iter().all(|it| it.0.census.dates == 0)
            {
                self.read_shift(line, &columns, Some(owners))?;
                continue;
            }
            for span in self.exception_spans(line, &columns, first, role, &owners)? {
                for &owner in &owners {
                    let calendar = self.draft.calendar(owner);
                    fallible::push(
                        if role == Role::Downtime { &mut calendar.downtime } else { &mut calendar.overtime },
                        span,
                    )?;
                }
            }
        }
        Ok(role.name())
    }

    fn exception_spans(
        &mut self,
        line: Line<'t>,
        columns: &ShiftColumns<'t>,
        first: &'t Column,
        role: Role,
        owners: &[Owner],
    ) -> Result<Vec<(Stamp, Stamp)>> {
        let (from, to) = columns.spans.first().map_or((None, None), |span| (Some(span.0), span.1));
        let dated = columns.first_date.or(columns.days.filter(|days| days.census.dates > 0));
        let day = line.filled(dated)?.filter(|_| from.is_some() || !columns.timetables.is_empty());
        let length = self.figure(line, columns.hours, None)?;
        let length = length.map(|it| it.unit.map(|unit| it.amount.times(unit.seconds()).rounded())).map(|seconds| {
            seconds.ok_or_else(|| {
                line.refuse(columns.hours.unwrap_or(first), "needs its unit, in the header or in the cell")
            })
        });
        let length = length.transpose()?;
        let stamp = |reader: &mut Self, seconds| reader.times.stamp_at(|| line.place(first), Spelled::Date(seconds));
        if let Some((column, cell)) = day {
            let day = self.date(line, column, cell)?.midnight;
            let last = line
                .filled(columns.last_date)?
                .map(|(column, cell)| self.date(line, column, cell))
                .transpose()?
                .map_or(day, |it| it.midnight);
            let [start, end] = [line.filled(from)?, line.filled(to)?]
                .map(|it| it.map(|(column, cell)| self.time_of_day(line, column, cell)));
            let start = day + start.transpose()?.unwrap_or(0);
            let end = end.transpose()?.map(|end| last + end).map(|end| if end <= start { end + DAY } else { end });
            let mut spans =
                alloc::vec![(start, end.or(length.map(|length| start.saturating_add(length))).unwrap_or(last + DAY))];
            if let Some((column, cell)) = line.filled(columns.timetables.first().copied())? {
                let hours = shift::timetable(&cell.value(), None).ok_or_else(|| {
                    line.refuse(
                        column,
                        format_args!(
                            "is no span like 06:00-10:00; {} closes the whole day",
                            column.flag(Field::Ignore)
                        ),
                    )
                })?;
                spans = hours.iter().map(|it| (day + it.start, last + it.start + it.length)).collect();
            } else if role == Role::Overtime && last > day && end.is_some_and(|end| end - last > start - day) {
                // Overtime from Monday to Friday, 14:00 to 16:00, is two hours on each of these days.
                spans = (0..=last - day)
                    .step_by(DAY as usize)
                    .map(|later| (start + later, spans[0].1 - (last - day) + later))
                    .collect();
            }
            return spans.into_iter().map(|(start, end)| Ok((stamp(self, start)?, stamp(self, end)?))).collect();
        }
        let (from, to) = if line.filled(from)?.is_some() { (from, to) } else { (dated, columns.last_date.or(to)) };
        let from = from.unwrap_or(first);
        let to = to.or(columns.last_date);
        let start = self.moment(line, Some(from), Edge::Start)?.ok_or_else(|| line.missing(from, "start"))?;
        let day_end = self.moment(line, Some(from), Edge::End)?.filter(|&end| end != start);
        let counted = match (self.times.spelled[start.index()], length) {
            (Spelled::Date(midnight), Some(length)) if day_end.is_some() && length % TimeUnit::Day.seconds() != 0 => {
                if role == Role::Overtime && self.options.day_start.is_none() {
                    self.remarks.note_once("extra hours", || "hours of overtime follow the day's last shift".into());
                    for &owner in owners {
                        fallible::push(&mut self.draft.calendar(owner).extra_hours, (midnight, length))?;
                    }
                    return Ok(Vec::new());
                } else if self.options.day_start.is_none() {
                    self.remarks.ask("day start", || {
                        format!(
                            "{} has no time of day for its hours; say when they start, as in --day-start 06:00",
                            line.place(from)
                        )
                    });
                }
                let start = midnight + self.options.day_start.unwrap_or(0);
                return Ok(alloc::vec![(stamp(self, start)?, stamp(self, start.saturating_add(length))?)]);
            }
            (Spelled::Date(start), Some(length)) => Some(stamp(self, start.saturating_add(length))?),
            _ => None,
        };
        let end = self
            .moment(line, to, Edge::End)?
            .or(counted)
            .or(day_end)
            .ok_or_else(|| line.missing(to.unwrap_or(from), "end"))?;
        if [start, end].iter().any(|stamp| matches!(self.times.spelled[stamp.index()], Spelled::OnTheClock(_))) {
            let daily = if role == Role::Downtime { "leave daily breaks out of" } else { "add daily hours to" };
            return Err(line.fault(from, format_args!("{role} needs a date with its time; {daily} the shifts instead")));
        }
        Ok(alloc::vec![(start, end)])
    }
}
