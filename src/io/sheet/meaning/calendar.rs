//! Shifts, overtime and downtime.

use alloc::vec::Vec;

use super::Reader;
use super::times::{Edge, Quantity, Stamp};
use crate::io::sheet::tables::{Column, Line, Table};
use crate::io::sheet::value::date;
use crate::io::sheet::value::shift::{self, WallShift};
use crate::io::sheet::value::text::quoted;
use crate::io::sheet::words::{Field, Role};
use crate::{InstanceBuilder, MachineId, ResourceId, Result, Time, fallible};

/// Whose calendar a row is about.
#[derive(Clone, Copy)]
pub enum Owner {
    Machine(u32),
    Resource(ResourceId),
}

#[derive(Debug, Default)]
pub struct CalendarDraft {
    pub shifts: Shifts,
    overtime: Vec<(Stamp, Stamp)>,
    downtime: Vec<(Stamp, Stamp)>,
}

impl CalendarDraft {
    pub fn tell(&self, builder: &mut InstanceBuilder, owner: Owner, ticks: &[Time]) -> Result<()> {
        let span = |&(start, end): &(Stamp, Stamp)| (ticks[start.index()], ticks[end.index()]);
        let open: Vec<_> = self.shifts.open.iter().map(span).collect();
        let period = self.shifts.period.map(|period| ticks[period.index()]);
        let mut overtime = self.overtime.iter().map(span);
        let mut downtime = self.downtime.iter().map(span);
        match owner {
            Owner::Machine(index) => {
                let id = MachineId(index);
                period.map_or(Ok(()), |period| builder.set_shifts(id, period, &open))?;
                overtime.try_for_each(|(start, end)| builder.add_overtime(id, start, end))?;
                downtime.try_for_each(|(start, end)| builder.add_downtime(id, start, end))
            }
            Owner::Resource(id) => {
                period.map_or(Ok(()), |period| builder.set_resource_shifts(id, period, &open))?;
                overtime.try_for_each(|(start, end)| builder.add_resource_overtime(id, start, end))?;
                downtime.try_for_each(|(start, end)| builder.add_resource_downtime(id, start, end))
            }
        }
    }
}

#[derive(Debug, Default)]
pub struct Shifts {
    /// As the model has them: spans of a period that repeats from the origin.
    pub period: Option<Stamp>,
    pub open: Vec<(Stamp, Stamp)>,
    /// As a planner has them. They become spans once the origin is known.
    pub on_the_wall: Vec<WallShift>,
}

impl Shifts {
    pub fn is_weekly(&self) -> bool {
        self.on_the_wall.iter().any(|shift| shift.weekday.is_some())
    }
}

pub struct ShiftColumns<'t> {
    from: Option<&'t Column>,
    to: Option<&'t Column>,
    days: Option<&'t Column>,
    period: Option<&'t Column>,
    /// Whole timetables, like `Mon-Fri 06:00-14:00`.
    timetable: Option<&'t Column>,
}

impl Reader<'_> {
    pub(super) fn shift_columns<'t>(&mut self, table: &'t Table) -> ShiftColumns<'t> {
        let has_spans = table.has(Field::From) && table.has(Field::To);
        let timetable = if has_spans { None } else { self.find(table, Field::Shifts) };
        let mut find = |field, wanted: bool| wanted.then(|| self.find(table, field)).flatten();
        let [from, to, period] = [Field::From, Field::To, Field::Period].map(|field| find(field, has_spans));
        ShiftColumns { from, to, period, days: find(Field::Days, has_spans || timetable.is_some()), timetable }
    }

    pub(super) fn read_shifts(&mut self, table: &Table) -> Result<&'static str> {
        let (machine, columns) = (self.find(table, Field::Machine), self.shift_columns(table));
        let key = match columns.from.or(columns.timetable) {
            Some(times) => machine.unwrap_or(times),
            None => self.require(table, Field::From).and(self.require(table, Field::To))?,
        };
        for line in self.lines(table, key)? {
            let machines = self.machines_or_all(line, machine)?;
            self.read_shift(line, &columns, &machines)?;
        }
        Ok("shifts")
    }

    fn machines_or_all(&mut self, line: Line<'_>, column: Option<&Column>) -> Result<Vec<Owner>> {
        if column.is_none_or(|column| column.census.filled == 0) {
            self.remarks.warn("it names no machines, so it holds for all".into());
        }
        let machines = self.machines_meant(line, column)?;
        let machines = machines.unwrap_or_else(|| (0..self.draft.machines.len() as u32).collect());
        Ok(machines.into_iter().map(Owner::Machine).collect())
    }

    pub(super) fn read_shift(&mut self, line: Line<'_>, columns: &ShiftColumns<'_>, owners: &[Owner]) -> Result<()> {
        if let Some(period) = self.length(line, columns.period, None)? {
            return self.read_span(line, columns, period, owners);
        }
        let days = match line.filled(columns.days)? {
            None => None,
            Some((column, cell)) => shift::days(&cell.value()).ok_or_else(|| {
                line.fault(column, format_args!("{} names no days like Mon-Fri or Sat, Sun", quoted(cell.raw)))
            })?,
        };
        let time = |(column, cell): (&Column, crate::io::sheet::cells::Cell<'_>)| {
            let cause = "is not a time of day like 06:00; other spans need a Period column";
            date::time_of_day(&cell.value())
                .ok_or_else(|| line.fault(column, format_args!("{} {cause}", quoted(cell.raw))))
        };
        let (column, shifts) =
            match (line.filled(columns.timetable)?, line.filled(columns.from)?, line.filled(columns.to)?) {
                (Some((column, cell)), ..) => {
                    let cause = "is no timetable like Mon-Fri 06:00-14:00; --column shifts= passes the column over";
                    let shifts = shift::timetable(&cell.value(), days);
                    (column, shifts.ok_or_else(|| line.fault(column, format_args!("{} {cause}", quoted(cell.raw))))?)
                }
                (_, Some(from), Some(to)) => (from.0, shift::on_days(days.as_deref(), time(from)?, time(to)?)),
                (_, Some((column, _)), None) | (_, None, Some((column, _))) => {
                    return Err(line.fault(column, "a shift needs a start and an end"));
                }
                (None, None, None) => return Ok(()),
            };
        self.times.first_with_unit.get_or_insert_with(|| line.table.place(line.row, column));
        for &owner in owners {
            let own = &mut self.draft.calendar(owner).shifts.on_the_wall;
            shifts.iter().try_for_each(|&shift| fallible::push(own, shift))?;
        }
        Ok(())
    }

    /// Reads a span of a period. A period alone makes a machine that is never open.
    fn read_span(&mut self, line: Line<'_>, columns: &ShiftColumns<'_>, period: Stamp, owners: &[Owner]) -> Result<()> {
        let (from, to) = (self.length(line, columns.from, None)?, self.length(line, columns.to, None)?);
        if let Some((column, _)) = line.filled(columns.days)? {
            return Err(line.fault(column, "a shift has either days or a period, not both"));
        }
        if let Some(column) = columns.from.filter(|_| from.is_some() != to.is_some()) {
            return Err(line.fault(column, "a shift needs a start and an end"));
        }
        for &owner in owners {
            let shifts = &mut self.draft.calendar(owner).shifts;
            let whose = if matches!(owner, Owner::Machine(_)) { "this machine" } else { "this person or tool" };
            line.agree(columns.period, whose, &mut shifts.period, Some(period))?;
            from.zip(to).map_or(Ok(()), |span| fallible::push(&mut shifts.open, span))?;
        }
        Ok(())
    }

    /// Reads downtime or overtime: spans, or single days where a row has only a date.
    pub(super) fn read_exceptions(&mut self, table: &Table, role: Role) -> Result<&'static str> {
        let resource = self.find(table, Field::Resource);
        let (machine, from) = (self.find(table, Field::Machine), self.require(table, Field::From)?);
        let to = if table.has(Field::Duration) {
            Some(self.require(table, Field::To)?)
        } else {
            self.find(table, Field::To)
        };
        for line in self.lines(table, machine.filter(|_| resource.is_none()).unwrap_or(from))? {
            let mut owners = Vec::from_iter(self.resources_in(line, resource)?.into_iter().map(Owner::Resource));
            match resource {
                Some(column) if self.name(line, machine)?.is_none() && owners.is_empty() => {
                    return Err(line.missing(column, "person or tool"));
                }
                Some(_) if self.name(line, machine)?.is_none() => {}
                _ => owners.extend(self.machines_or_all(line, machine)?),
            }
            let start = self.moment(line, Some(from), Edge::Start)?.ok_or_else(|| line.missing(from, "start"))?;
            let day_end = self.moment(line, Some(from), Edge::End)?.filter(|&end| end != start);
            let end =
                self.moment(line, to, Edge::End)?.or(day_end).ok_or_else(|| line.missing(to.unwrap_or(from), "end"))?;
            if [start, end].iter().any(|stamp| matches!(self.times.quantities[stamp.index()], Quantity::OnTheClock(_)))
            {
                let daily = if role == Role::Downtime { "leave daily breaks out of" } else { "add daily hours to" };
                return Err(
                    line.fault(from, format_args!("{role} needs a date with its time; {daily} the shifts instead"))
                );
            }
            for owner in owners {
                let calendar = self.draft.calendar(owner);
                let spans = if role == Role::Downtime { &mut calendar.downtime } else { &mut calendar.overtime };
                fallible::push(spans, (start, end))?;
            }
        }
        Ok(role.name())
    }
}
