//! From the rows of shifts, breaks and closed days to each machine's and person's calendar.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use std::collections::{HashMap, HashSet};

use super::Reader;
use super::times::Stamp;
use crate::io::sheet::tables::{Column, Line};
use crate::io::sheet::value::shift::WallShift;
use crate::io::sheet::value::{DAY, date};
use crate::io::sheet::words::{self, Field, Fit};
use crate::{ResourceId, Result, fallible};

/// Whose calendar a row is about.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Owner {
    Machine(u32),
    Resource(ResourceId),
}

#[derive(Debug, Default)]
pub struct CalendarDraft {
    /// As the model has them: spans of a period that repeats from the origin.
    pub period: Option<Stamp>,
    pub open: Vec<(Stamp, Stamp)>,
    /// As a planner has them. They become spans once the origin is known.
    pub weekly: Option<Vec<WallShift>>,
    pub dated: Vec<DatedShift>,
    /// Breaks on single dates, in seconds since 1970.
    pub stops: Vec<(i64, i64)>,
    /// Overtime whose start is not told: each a midnight, and the seconds that follow that day's shifts.
    pub extra_hours: Vec<(i64, i64)>,
    /// The weekly shifts of a crew, each with its number of people.
    pub headcounts: Vec<(WallShift, i64)>,
    pub overtime: Vec<(Stamp, Stamp)>,
    pub downtime: Vec<(Stamp, Stamp)>,
}

/// What holds on one date. A day that is closed has no hours.
#[derive(Clone, Debug)]
pub struct DatedShift {
    pub midnight: i64,
    /// Each a start and an end, in seconds since that midnight.
    pub hours: Vec<(i64, i64)>,
    pub is_overtime: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Work,
    Overtime,
    Break,
    Closed,
}

#[derive(Clone, Copy)]
pub struct Rule {
    /// After a break, a part of a night shift may start a day or more after its midnight.
    pub shift: WallShift,
    /// The midnights of its first and its last date.
    pub dates: Option<(i64, i64)>,
    pub kind: Kind,
    pub headcount: Option<i64>,
}

impl Rule {
    /// Whether it has dates, and this day is one of them.
    fn holds_on(&self, midnight: i64) -> bool {
        self.dates.is_some_and(|(first, last)| (first..=last).contains(&midnight))
            && self.shift.weekday.is_none_or(|day| day == date::into_week(midnight) / DAY)
    }

    /// A holiday or a short day goes before the hours of a longer run of dates, as it does before weekly ones.
    fn replaces(&self, usual: &Self, midnight: i64) -> bool {
        let span = |rule: &Self| rule.dates.map(|(first, last)| last - first);
        let end = |rule: &Self| rule.shift.start + rule.shift.length;
        let overlaps = self.shift.start < end(usual) && usual.shift.start < end(self);
        self.holds_on(midnight)
            && span(self) < span(usual)
            && (self.kind == Kind::Closed || (self.kind == Kind::Work && overlaps))
    }
}

/// A cell that names a shift, or counts shifts, in place of giving hours.
pub struct Reference<'t> {
    pub name: String,
    pub line: Line<'t>,
    pub column: &'t Column,
    pub days: Option<Vec<i64>>,
    pub dates: Option<(i64, i64)>,
    pub headcount: Option<i64>,
}

/// One row of a calendar.
#[derive(Default)]
pub struct ShiftRow<'t> {
    /// `None` is every machine.
    pub owners: Option<Vec<Owner>>,
    /// The key of the shift's name.
    pub name: Option<String>,
    pub rules: Vec<Rule>,
    pub references: Vec<Reference<'t>>,
}

/// All rows of all calendars. A row may name a shift that a later table gives the hours of.
pub type Rota<'t> = Vec<ShiftRow<'t>>;

/// The parts of the span `(start, end)` that are outside `cut`.
pub fn outside((start, end): (i64, i64), cut: (i64, i64)) -> impl Iterator<Item = (i64, i64)> {
    [(start, end.min(cut.0)), (start.max(cut.1), end)].into_iter().filter(|part| part.0 < part.1)
}

/// The hours of `shift` that are in none of `breaks`, in seconds since its own midnight.
pub fn less_breaks(shift: WallShift, breaks: &[WallShift]) -> Vec<(i64, i64)> {
    let mut parts = alloc::vec![(shift.start, shift.start + shift.length)];
    for (pause, later) in breaks.iter().flat_map(|pause| [-1, 0, 1].map(|later| (pause, later))) {
        // A break after midnight may be listed under its own day or under its shift's.
        let is_on = |day: i64| {
            pause.weekday.zip(shift.weekday).is_none_or(|(pause, shift)| pause == (shift + day).rem_euclid(7))
        };
        if is_on(later) || (later == 1 && is_on(0) && pause.length < DAY / 4) {
            let start = later * DAY + pause.start;
            parts = parts.into_iter().flat_map(|part| outside(part, (start, start + pause.length))).collect();
        }
    }
    parts
}

/// A part of `shift` as a shift of its own, which may start on the next day.
pub fn part_of(shift: WallShift, (start, end): (i64, i64)) -> WallShift {
    WallShift { weekday: shift.weekday.map(|day| (day + start / DAY) % 7), start: start % DAY, length: end - start }
}

fn fill(calendar: &mut CalendarDraft, rules: &[Rule]) -> Result<()> {
    let weekly = |kind| rules.iter().filter(move |rule: &&Rule| rule.dates.is_none() && rule.kind == kind);
    let breaks: Vec<_> = weekly(Kind::Break).map(|rule| rule.shift).collect();
    let closed: Vec<_> = weekly(Kind::Closed).map(|rule| rule.shift.weekday).collect();
    let mut work: Vec<_> = rules
        .iter()
        .filter(|it| it.dates.is_none() && matches!(it.kind, Kind::Work | Kind::Overtime))
        .copied()
        .collect();
    let has_dated_work = rules.iter().any(|rule| rule.dates.is_some() && rule.kind == Kind::Work);
    let is_told = !work.is_empty() || (!has_dated_work && (!breaks.is_empty() || !closed.is_empty()));
    if work.is_empty() && is_told {
        work.push(Rule {
            shift: WallShift { weekday: None, start: 0, length: DAY },
            dates: None,
            kind: Kind::Work,
            headcount: None,
        });
    }
    let differs_by_day = !closed.is_empty() || breaks.iter().any(|pause| pause.weekday.is_some());
    let mut shifts = Vec::new();
    for rule in work {
        let days: Vec<_> = if rule.shift.weekday.is_none() && differs_by_day {
            (0..7).map(Some).collect()
        } else {
            alloc::vec![rule.shift.weekday]
        };
        for weekday in days.into_iter().filter(|day| !closed.contains(day) && !closed.contains(&None)) {
            let shift = WallShift { weekday, ..rule.shift };
            for part in less_breaks(shift, &breaks).into_iter().map(|part| part_of(shift, part)) {
                calendar.headcounts.extend(rule.headcount.map(|count| (part, count)));
                shifts.extend((rule.headcount != Some(0)).then_some(part));
            }
        }
    }
    calendar.weekly = is_told.then_some(shifts);
    for (rule, (first, last)) in rules.iter().filter_map(|rule| Some((rule, rule.dates?))) {
        for midnight in (first..=last).step_by(DAY as usize) {
            let shift = WallShift { weekday: Some(date::into_week(midnight) / DAY), ..rule.shift };
            let hours = match rule.kind {
                _ if !rule.holds_on(midnight) => continue,
                Kind::Work if first < last && rules.iter().any(|other| other.replaces(rule, midnight)) => continue,
                Kind::Break => {
                    fallible::push(
                        &mut calendar.stops,
                        (midnight + shift.start, midnight + shift.start + shift.length),
                    )?;
                    continue;
                }
                Kind::Work | Kind::Overtime if rule.headcount != Some(0) => less_breaks(shift, &breaks),
                _ => Vec::new(),
            };
            fallible::push(
                &mut calendar.dated,
                DatedShift { midnight, hours, is_overtime: rule.kind == Kind::Overtime },
            )?;
        }
    }
    Ok(())
}

impl Reader<'_, '_> {
    pub(super) fn settle_rota(&mut self) -> Result<()> {
        let rota = core::mem::take(&mut self.rota);
        let everyone: Vec<_> = self.draft.own_machines().into_iter().map(Owner::Machine).collect();
        let owners = |row: &ShiftRow<'_>| row.owners.clone().unwrap_or_else(|| everyone.clone());
        let assigned: HashSet<_> = rota.iter().filter(|row| !row.references.is_empty()).flat_map(owners).collect();
        let mut rules: HashMap<Owner, Vec<Rule>> = HashMap::new();
        for row in &rota {
            let mut own = row.rules.clone();
            for reference in &row.references {
                own.extend(named_rules(&rota, reference)?);
            }
            // Those who are told which shifts they work do not work the others.
            let is_definition = row.name.is_some()
                && row.references.is_empty()
                && row.rules.iter().all(|it| it.kind == Kind::Work && it.dates.is_none());
            for owner in
                owners(row).into_iter().filter(|it| !(is_definition && row.owners.is_none() && assigned.contains(it)))
            {
                own.iter().try_for_each(|&rule| fallible::push(rules.entry(owner).or_default(), rule))?;
            }
        }
        for (owner, rules) in rules {
            let counts: HashSet<_> =
                rules.iter().filter(|rule| rule.dates.is_some()).filter_map(|rule| rule.headcount).collect();
            if let (Owner::Resource(id), 2..) = (owner, counts.len()) {
                let name = self.draft.resource_names.get(id.0);
                self.remarks.ask("headcount", || format!("the number of {name} differs by date, and can only differ by weekday; list them by name with their absences, or give --column headcount="));
            } else if let (Owner::Resource(id), Some(&count)) = (owner, counts.iter().next()) {
                self.draft.resources[id.index()].capacity = Some(count.max(1));
            }
            fill(self.draft.calendar(owner), &rules)?;
        }
        Ok(())
    }
}

/// The hours of the shift that a cell names or abbreviates, or of as many shifts as it counts.
fn named_rules(rota: &Rota<'_>, reference: &Reference<'_>) -> Result<Vec<Rule>> {
    let defined = || {
        rota.iter()
            .filter(|row| row.rules.iter().any(|rule| rule.kind == Kind::Work))
            .filter_map(|row| Some((row.name.as_ref()?, row)))
    };
    let mut names: Vec<&String> = Vec::new();
    defined().for_each(|(name, _)| names.extend((!names.contains(&name)).then_some(name)));
    let key = words::key(&reference.name);
    let those = |test: &dyn Fn(&str) -> bool| {
        Some(Vec::from_iter(names.iter().copied().filter(|name| test(name)))).filter(|it| it.len() == 1)
    };
    let count = key.parse().ok().filter(|count| (1..=names.len()).contains(count)).map(|count| names[..count].to_vec());
    let counts_first = reference.column.heading.fit(Field::Shifts) == Some(Fit::Strong);
    let meant = count.clone().filter(|_| counts_first).or_else(|| those(&|name| name == key));
    let meant = meant.or(count).or_else(|| those(&|name| name.starts_with(&key) || key.starts_with(name)));
    let meant = meant.or_else(|| those(&|name| name.ends_with(&key)));
    let meant = meant.ok_or_else(|| {
        let flag = reference.column.flag(Field::Ignore);
        let cause = format!("is no timetable like Mon-Fri 06:00-14:00, and no table of shifts has its hours; {flag} passes the column over");
        reference.line.refuse(reference.column, cause)
    })?;
    let mut rules = Vec::new();
    for rule in defined().filter(|(name, _)| meant.contains(name)).flat_map(|(_, row)| &row.rules) {
        let is_own_day = |day: &&i64| rule.shift.weekday.is_none_or(|own| own == **day);
        let days = reference.days.as_ref().map_or(alloc::vec![rule.shift.weekday], |days| {
            days.iter().filter(is_own_day).map(|&day| Some(day)).collect()
        });
        let dates = reference.dates.or(rule.dates);
        rules.extend(days.into_iter().map(|weekday| Rule {
            shift: WallShift { weekday, ..rule.shift },
            dates,
            headcount: reference.headcount,
            ..*rule
        }));
    }
    Ok(rules)
}
