//! Turns hours on the wall clock into spans of a period that starts at the origin, with overtime and downtime.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Assembly, summary};
use crate::error::ensure;
use crate::io::sheet::meaning::calendar::{CalendarDraft, DatedShift, outside, part_of};
use crate::io::sheet::meaning::times::Spelled;
use crate::io::sheet::value::shift::WallShift;
use crate::io::sheet::value::{DAY, Ratio, date};
use crate::{Result, fallible};

const WEEK: i64 = 7 * DAY;

/// Seconds since 1970, from and to.
pub type Span = (i64, i64);

/// What the dated shifts of a calendar come to.
#[derive(Default)]
pub struct Departures {
    pub overtime: Vec<Span>,
    pub downtime: Vec<Span>,
    /// If there are only dated shifts, the midnights of the first and the last.
    pub only: Option<Span>,
}

pub fn is_weekly(calendar: &CalendarDraft) -> bool {
    calendar.weekly.iter().flatten().any(|shift| shift.weekday.is_some())
}

fn less(spans: &[Span], cuts: &[Span]) -> Vec<Span> {
    let parts = |&span: &Span| {
        let touching = cuts.iter().filter(|cut| cut.0 < span.1 && span.0 < cut.1);
        touching.fold(alloc::vec![span], |parts, &cut| parts.into_iter().flat_map(|part| outside(part, cut)).collect())
    };
    spans.iter().flat_map(parts).collect()
}

fn spans(dated: &DatedShift) -> impl Iterator<Item = Span> {
    dated.hours.iter().map(|hours| (dated.midnight + hours.0, dated.midnight + hours.1))
}

/// The weekly shifts that start on a date.
fn usual(weekly: &[WallShift], midnight: i64) -> Vec<Span> {
    let today = weekly.iter().filter(|shift| shift.weekday.is_none_or(|day| day == date::into_week(midnight) / DAY));
    today.map(|shift| (midnight + shift.start, midnight + shift.start + shift.length)).collect()
}

/// Dated shifts replace the weekly ones that they overlap, and add to the others. Where there are no weekly ones,
/// those of the last seven days come again after the last date, since work must be possible in the end.
fn depart(calendar: &mut CalendarDraft, origin: i64) -> Departures {
    let mut days: BTreeMap<i64, Vec<&DatedShift>> = BTreeMap::new();
    calendar.dated.iter().for_each(|dated| days.entry(dated.midnight).or_default().push(dated));
    let all: Vec<_> = calendar.dated.iter().flat_map(spans).collect();
    let regular = || calendar.dated.iter().filter(|dated| !dated.is_overtime && !dated.hours.is_empty());
    let last_worked = regular().map(|dated| dated.midnight).max();
    let Some(weekly) = &calendar.weekly else {
        let Some(last_worked) = last_worked else {
            let closed = days.iter().filter(|day| day.1.iter().all(|dated| dated.hours.is_empty()));
            return Departures {
                downtime: closed.map(|(&day, _)| (day, day + DAY)).collect(),
                ..Departures::default()
            };
        };
        let first = days.keys().next().copied().unwrap_or(last_worked);
        let last = days.keys().next_back().copied().unwrap_or(last_worked);
        let shifts = |dated: &DatedShift| {
            let day = WallShift { weekday: Some(date::into_week(dated.midnight) / DAY), start: 0, length: DAY };
            Vec::from_iter(dated.hours.iter().map(|&hours| part_of(day, hours)))
        };
        let weekly: Vec<_> = regular().filter(|dated| dated.midnight > last_worked - WEEK).flat_map(shifts).collect();
        let start = origin.min(first) - origin.min(first).rem_euclid(DAY) - DAY;
        let repeated: Vec<_> = (start..=last).step_by(DAY as usize).flat_map(|day| usual(&weekly, day)).collect();
        let mut downtime = less(&repeated, &all);
        downtime.retain(|span| span.1 > origin);
        let departures = Departures { overtime: less(&all, &repeated), downtime, only: Some((first, last)) };
        calendar.weekly = Some(weekly);
        return departures;
    };
    let mut departures = Departures::default();
    for &(midnight, length) in &calendar.extra_hours {
        let earliest = || weekly.iter().map(|shift| midnight + shift.start).min();
        let start = usual(weekly, midnight).iter().map(|span| span.1).max().or_else(earliest);
        departures.overtime.extend(start.map(|start| (start, start.saturating_add(length))));
    }
    for (&midnight, dated) in &days {
        let usual = usual(weekly, midnight);
        let own: Vec<_> = dated.iter().flat_map(|dated| spans(dated)).collect();
        let is_closed = dated.iter().any(|dated| dated.hours.is_empty());
        let replacing: Vec<_> =
            dated.iter().filter(|dated| !dated.is_overtime).flat_map(|dated| spans(dated)).collect();
        let is_replaced = |span: &Span| is_closed || replacing.iter().any(|other| other.0 < span.1 && span.0 < other.1);
        departures.downtime.extend(less(&usual, &all).into_iter().filter(|_| usual.iter().any(is_replaced)));
        departures.overtime.extend(less(&own, &usual));
    }
    departures
}

impl Assembly<'_> {
    /// Gives a line for each calendar, as it was understood.
    pub(super) fn place_calendars(&mut self, file: &str, origin: Option<i64>) -> Result<Vec<String>> {
        let mut described = Vec::new();
        for (owner, calendar) in self.draft.calendars() {
            let mut departures = depart(calendar, origin.unwrap_or(0));
            departures.downtime.append(&mut calendar.stops);
            described.push(summary::calendar(calendar, &departures, &self.times));
            let mut stamp = |time| self.times.stamp(time);
            for (spans, own) in
                [(departures.overtime, &mut calendar.overtime), (departures.downtime, &mut calendar.downtime)]
            {
                spans.into_iter().try_for_each(|(start, end)| {
                    fallible::push(own, (stamp(Spelled::Date(start))?, stamp(Spelled::Date(end))?))
                })?;
            }
            let Some(weekly) = &calendar.weekly else { continue };
            ensure!(calendar.period.is_none(), Syntax, "{file}: {owner} has shifts both with a period and without");
            let period = if is_weekly(calendar) { WEEK } else { DAY };
            let mut stamp = |seconds| stamp(Spelled::Seconds(Ratio::whole(seconds)));
            calendar.period = Some(stamp(period)?);
            for shift in weekly {
                for day in shift.weekday.map_or(0..period / DAY, |day| day..day + 1) {
                    let start = (day * DAY + shift.start - origin.map_or(0, date::into_week)).rem_euclid(period);
                    fallible::push(&mut calendar.open, (stamp(start)?, stamp(start + shift.length)?))?;
                }
            }
        }
        Ok(summary::grouped(&self.draft, described, origin.is_some()))
    }
}
