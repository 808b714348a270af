//! Chooses the unit, the origin and the length of a tick.

use alloc::format;
use alloc::vec::Vec;

use super::Assembly;
use crate::error::ensure;
use crate::io::sheet::Clock;
use crate::io::sheet::meaning::times::{Quantity, Stamp};
use crate::io::sheet::value::{DAY, Ratio, date};
use crate::{Result, Time, TimeUnit, fallible};

/// With more ticks in a unit, sums of times would come near the limit.
const FINEST: i64 = 36_000_000;
/// Scales that read well, in the order they are preferred.
const ROUND_SCALES: [i64; 12] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 60, 1_440, 3_600, DAY];

impl Assembly<'_> {
    /// Turns times of day into spans of a day or a week that starts at the origin.
    pub(super) fn place_shifts(&mut self, file: &str, origin: Option<i64>) -> Result<()> {
        for (owner, calendar) in self.draft.calendars() {
            let shifts = &mut calendar.shifts;
            if shifts.on_the_wall.is_empty() {
                continue;
            }
            ensure!(shifts.period.is_none(), Syntax, "{file}: {owner} has shifts both with a period and without");
            let period = if shifts.is_weekly() { 7 * DAY } else { DAY };
            let mut stamp = |seconds| self.times.stamp(Quantity::Seconds(Ratio::whole(seconds)));
            shifts.period = Some(stamp(period)?);
            for shift in &shifts.on_the_wall {
                for day in shift.weekday.map_or(0..period / DAY, |day| day..day + 1) {
                    let start = (day * DAY + shift.start - origin.map_or(0, date::into_week)).rem_euclid(period);
                    fallible::push(&mut shifts.open, (stamp(start)?, stamp(start + shift.length)?))?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn settle_origin(&mut self, file: &str) -> Option<i64> {
        let told = self.options.origin.or(self.times.origin);
        let weekly = self.draft.calendars().any(|(_, calendar)| calendar.shifts.is_weekly());
        if told.is_some() || (self.times.first_date.is_none() && !weekly) {
            return told;
        }
        let date_of = |quantity: &Quantity| if let Quantity::Date(seconds) = quantity { Some(*seconds) } else { None };
        let dated = |stamp: Option<Stamp>| stamp.and_then(|stamp| date_of(&self.times.quantities[stamp.index()]));
        // If no job can start before some date, any earlier origin gives the same schedules.
        let release = self.draft.jobs.iter().map(|job| dated(job.release)).min().flatten();
        let all_dates = self.draft.jobs.iter().all(|job| job.due.is_none() || dated(job.due).is_some());
        if let Some(first) = dated(self.draft.now).or(release).filter(|_| all_dates) {
            let midnight = first - first.rem_euclid(DAY);
            let day = date::spell_day(midnight).unwrap_or_default();
            self.remarks
                .state(format!("the plan starts on {day}, when work can first start; --origin sets another start"));
            return Some(midnight);
        }
        let earliest = self.times.quantities.iter().filter_map(date_of).min();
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
        let is_bare = |quantity: &Quantity| matches!(quantity, Quantity::Units(amount) if amount.exact() != Some(0));
        let has_bare = times.quantities.iter().any(is_bare);
        Ok(match (self.options.unit.or(times.unit), &times.duration_units[..], &times.first_with_unit) {
            (Some(unit), ..) | (None, &[unit], _) => Some(unit),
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
        let in_units = |quantity: &Quantity| match *quantity {
            Quantity::Units(units) => units,
            Quantity::Seconds(length) => length.over(seconds),
            Quantity::OnTheClock(time) => time.plus(Ratio::whole(-start.rem_euclid(DAY))).over(seconds),
            Quantity::Date(date) => Ratio::whole(date - start).over(seconds),
        };
        let amounts = || self.times.quantities.iter().map(in_units);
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
