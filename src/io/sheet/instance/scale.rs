//! Chooses the unit, the origin and the length of a tick.

use alloc::format;
use alloc::vec::Vec;

use super::Assembly;
use crate::error::ensure;
use crate::io::sheet::Clock;
use crate::io::sheet::meaning::times::{Spelled, Stamp};
use crate::io::sheet::value::{DAY, Ratio, date};
use crate::{Result, Time, TimeUnit, fallible};

/// With more ticks in a unit, sums of times would come near the limit.
const FINEST: i64 = 36_000_000;
/// Scales that read well, in the order they are preferred.
const ROUND_SCALES: [i64; 12] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 60, 1_440, 3_600, DAY];

impl Assembly<'_> {
    /// Puts times that have an offset from UTC on one clock: the origin's, or else that of the earliest.
    pub(super) fn settle_zones(&mut self) {
        let zoned = |time: &Spelled| {
            if let Spelled::Zoned(local, offset) = *time { Some((local - offset, offset)) } else { None }
        };
        let earliest = self.times.spelled.iter().filter_map(zoned).min().map(|earliest| earliest.1);
        let Some(own) = earliest.map(|earliest| self.options.origin_offset.unwrap_or(earliest)) else { return };
        let zone = format!("UTC{}{:02}:{:02}", if own < 0 { '-' } else { '+' }, own.abs() / 3_600, own.abs() / 60 % 60);
        self.remarks
            .state(format!("times with an offset are on the clock of {zone}; an offset in --origin sets another"));
        self.times.respell(|time| zoned(&time).map_or(time, |(universal, _)| Spelled::Date(universal + own)));
    }

    /// A calendar week without a year is the one from a quarter of a year before the origin.
    pub(super) fn settle_weeks(&mut self, origin: Option<i64>) {
        const LOOK_BACK: i64 = 91 * DAY;
        let earliest = origin.unwrap_or(0) - LOOK_BACK;
        let year = date::year_of(earliest).unwrap_or(1970);
        self.times.respell(|time| match time {
            Spelled::Week(week, into) => {
                let mut mondays = (year..year.saturating_add(8)).filter_map(|year| date::monday_of(week, year));
                Spelled::Date(mondays.find(|&monday| monday >= earliest).unwrap_or(earliest) + into)
            }
            other => other,
        });
    }

    pub(super) fn settle_origin(&mut self, file: &str) -> Option<i64> {
        let told = self.options.origin.or(self.times.origin);
        let weekly = self.draft.calendars().any(|(_, calendar)| super::calendars::is_weekly(calendar));
        if told.is_some() || (self.times.first_date.is_none() && !weekly) {
            return told;
        }
        let date_of = |time: &Spelled| if let Spelled::Date(seconds) = time { Some(*seconds) } else { None };
        let dated = |stamp: Option<Stamp>| stamp.and_then(|stamp| date_of(&self.times.spelled[stamp.index()]));
        let jobs = || self.draft.jobs.iter().filter(|job| !job.operations.is_empty());
        // If no job can start before some date, any earlier origin gives the same schedules.
        let release = jobs()
            .map(|job| dated(job.release.or(job.operations[0].terms.as_ref().and_then(|it| it.release))))
            .min()
            .flatten();
        let all_dates = jobs().all(|job| job.due.is_none() || dated(job.due).is_some());
        if let Some(first) = dated(self.draft.now).or(release).filter(|_| all_dates) {
            let midnight = first - first.rem_euclid(DAY);
            let day = date::spell_day(midnight).unwrap_or_default();
            self.remarks
                .state(format!("the plan starts on {day}, when work can first start; --origin sets another start"));
            return Some(midnight);
        }
        let earliest = self.times.spelled.iter().filter_map(date_of).min();
        let example = earliest.and_then(|first| date::spell_day(first - 1)).unwrap_or("2026-03-02".into());
        let cause = match &self.times.first_date {
            Some(place) => format!("{place} has a date"),
            None => format!("{file}: the shifts depend on the weekday"),
        };
        self.remarks.ask("origin", || format!("{cause}, so say when the plan starts, as in --origin {example}"));
        earliest.or(Some(0))
    }

    fn settle_unit(&mut self, file: &str) -> Result<Option<TimeUnit>> {
        let times = &self.times;
        if let Some((option, setting)) = self.options.unit.zip(times.unit) {
            ensure!(option == setting, InvalidConfig, "{file}: its settings give the unit {setting}, not {option}");
        }
        let is_bare = |time: &Spelled| matches!(time, Spelled::Units(amount) if amount.exact() != Some(0));
        let has_bare = times.spelled.iter().any(is_bare);
        Ok(match (self.options.unit.or(times.unit), &times.duration_units[..], &times.first_with_unit) {
            (Some(unit), ..) => Some(unit),
            (None, &[unit], _) if !times.is_unit_doubted => Some(unit),
            (None, _, None) if self.options.origin.is_none() => None,
            (None, units, _) if !has_bare => {
                units.iter().copied().min_by_key(|unit| unit.seconds()).or(Some(TimeUnit::Minute))
            }
            (None, _, place) => {
                let cause = place
                    .as_ref()
                    .map_or(format!("{file}: the plan has an origin"), |place| format!("{place} is in real time"));
                self.remarks.ask("unit", || {
                    format!("{cause}, so say what the bare numbers count: --unit second, minute, hour or day")
                });
                Some(TimeUnit::Minute)
            }
        })
    }

    /// The plant's clock, and the ticks that each stamp stands for.
    pub(super) fn settle_scale(&mut self, file: &str, origin: Option<i64>) -> Result<(Clock, Vec<Time>)> {
        let unit = self.settle_unit(file)?;
        let (seconds, start) = (unit.map_or(1, TimeUnit::seconds), origin.unwrap_or(0));
        let in_units = |time: &Spelled| match *time {
            Spelled::Units(units) => units,
            Spelled::Seconds(length) => length.over(seconds),
            Spelled::OnTheClock(time) => time.plus(Ratio::whole(-start.rem_euclid(DAY))).over(seconds),
            Spelled::Date(date) | Spelled::Zoned(date, _) | Spelled::Week(_, date) => {
                Ratio::whole(date.saturating_sub(start)).over(seconds)
            }
        };
        let amounts = || self.times.spelled.iter().map(in_units);
        let told = self.times.ticks_per_unit.unwrap_or(1);
        let ticks_per_unit = match amounts().fold(told, |scale, amount| amount.refine(scale)) {
            exact if exact == told => told,
            exact @ ..=FINEST => ROUND_SCALES.into_iter().find(|scale| scale % exact == 0).unwrap_or(exact),
            _ => {
                self.remarks.state("some times have endless decimals, and are rounded after the sixth".into());
                Ratio::whole(1).over(seconds).refine(1_000_000)
            }
        };
        let ticks = fallible::collect(amounts().map(|amount| amount.times(ticks_per_unit).rounded()))?;
        if let Some(unit) = unit {
            let from = origin.and_then(date::spell).map(|origin| format!(", from {origin}")).unwrap_or_default();
            self.remarks.state(format!("times are in {unit}s{from}"));
        }
        Ok((Clock { unit, ticks_per_unit, origin }, ticks))
    }
}
