//! Times and objective values in the user's unit, both ways. Files hold ticks; people never need to.

use anyhow::Result;
use jiff::SignedDuration;
use jiff::civil::{Date, DateTime};
use shopfront::{Instance, Measure, Objective, Time, TimeUnit};

use crate::status::usage;

const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);
const DAY: i128 = 86_400;
/// More than any tick needs, and few enough for a number to fit 128 bits with room to scale it.
const MOST_DIGITS: usize = 19;

/// How an instance's ticks are shown and read.
#[derive(Clone, Copy, Debug)]
pub struct Units {
    unit: Option<TimeUnit>,
    ticks: i128,
    origin: Option<i64>,
}

/// The moment that a date with no time of day stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BareDate {
    DayStart,
    DayEnd,
}

impl Units {
    pub fn of(instance: &Instance) -> Self {
        Self { unit: instance.time_unit(), ticks: instance.ticks_per_unit().into(), origin: instance.origin() }
    }

    /// The objective's name, with its unit if it has one.
    pub fn title(self, objective: &Objective) -> String {
        match self.unit.filter(|_| objective.measure() != Measure::TardyJobs) {
            Some(TimeUnit::Second) => format!("{objective} (s)"),
            Some(TimeUnit::Minute) => format!("{objective} (min)"),
            Some(TimeUnit::Hour) => format!("{objective} (h)"),
            Some(unit) => format!("{objective} ({unit}s)"),
            None => objective.to_string(),
        }
    }

    /// An objective's value, with decimals enough to tell one tick from the next.
    pub fn value(self, objective: &Objective, value: i64) -> String {
        if objective.measure() == Measure::TardyJobs { value.to_string() } else { self.number(value) }
    }

    fn number(self, ticks: Time) -> String {
        let decimals = (0..).find(|&decimals| 10_i128.pow(decimals) >= self.ticks).unwrap_or(0);
        let (scale, width) = (10_i128.pow(decimals), decimals as usize);
        let scaled = (i128::from(ticks).abs() * scale + self.ticks / 2) / self.ticks;
        let sign = if ticks < 0 { "-" } else { "" };
        match decimals {
            0 => ticks.to_string(),
            _ => format!("{sign}{}.{:0width$}", scaled / scale, scaled % scale),
        }
    }

    /// The wall-clock time of a tick, if the instance ties its ticks to the calendar.
    pub fn date(self, tick: Time) -> Option<String> {
        let seconds = (i128::from(tick) * i128::from(self.unit?.seconds())).div_euclid(self.ticks);
        let seconds = i64::try_from(seconds + i128::from(self.origin?)).ok()?;
        Some(EPOCH.checked_add(SignedDuration::from_secs(seconds)).ok()?.strftime("%a %Y-%m-%d %H:%M").to_string())
    }

    /// A tick as a date, or else as a number.
    pub fn moment(self, tick: Time) -> String {
        self.date(tick).unwrap_or_else(|| self.number(tick))
    }

    /// Reads the greatest value that `objective` may have. A makespan may be a date.
    pub fn read_limit(self, objective: &Objective, text: &str) -> Result<i64> {
        let units = if objective.measure() == Measure::TardyJobs { Self { ticks: 1, ..self } } else { self };
        if objective.measure() == Measure::Makespan && decimal(text).is_none() {
            return self.read_moment(text, BareDate::DayEnd);
        }
        let (digits, scale) = decimal(text).ok_or_else(|| usage(format!("\"{text}\" is not a number")))?;
        units.exact(digits, scale).map_or_else(|| fitting((digits * units.ticks).div_euclid(scale), text), Ok)
    }

    /// Reads a number of units, or a date.
    pub fn read_moment(self, text: &str, bare: BareDate) -> Result<Time> {
        if let Some((digits, scale)) = decimal(text) {
            fitting(digits * self.ticks / scale, text)?;
            let between = || usage(format!("{text} falls between two ticks, which are {} apart", self.number(1)));
            return self.exact(digits, scale).ok_or_else(between);
        }
        let Ok(moment) = text.parse::<DateTime>() else {
            return Err(usage(format!("\"{text}\" is neither a number nor a date such as 2026-03-02T14:30")));
        };
        let Some((unit, origin)) = self.unit.zip(self.origin) else {
            return Err(usage(format!(
                "{text} is a date, but the instance has no origin and time unit; give a number"
            )));
        };
        let whole_day = bare == BareDate::DayEnd && text.parse::<Date>().is_ok_and(|date| date.to_string() == text);
        let seconds = i128::from(moment.duration_since(EPOCH).as_secs()) + if whole_day { DAY } else { 0 };
        fitting(((seconds - i128::from(origin)) * self.ticks).div_euclid(unit.seconds().into()), text)
    }

    /// The tick that is `digits / scale` units, or that is shown as that many.
    fn exact(self, digits: i128, scale: i128) -> Option<Time> {
        let nearest = Time::try_from((2 * digits * self.ticks + scale).div_euclid(2 * scale)).ok()?;
        let (shown, shown_scale) = decimal(&self.number(nearest))?;
        (i128::from(nearest) * scale == digits * self.ticks || shown * scale == digits * shown_scale).then_some(nearest)
    }
}

fn fitting(ticks: i128, text: &str) -> Result<i64> {
    i64::try_from(ticks).map_err(|_| usage(format!("{text} is too large")))
}

/// A decimal number as its digits and the power of ten that divides them.
fn decimal(text: &str) -> Option<(i128, i128)> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let count = whole.trim_start_matches(['-', '+']).len() + fraction.len();
    let plain = count <= MOST_DIGITS && fraction.bytes().all(|byte| byte.is_ascii_digit());
    plain.then(|| Some((format!("{whole}{fraction}").parse().ok()?, 10_i128.pow(fraction.len() as u32))))?
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Hours in ticks of a minute, from Monday 2026-03-02.
    const HOURS: Units = Units { unit: Some(TimeUnit::Hour), ticks: 60, origin: Some(1_772_409_600) };

    #[test]
    fn a_value_that_was_shown_reads_back_as_its_tick() {
        let tardiness = Measure::Tardiness.into();
        for ticks in [1, 3, 60, 100, 3_600] {
            let units = Units { ticks, ..HOURS };
            for tick in -200..200 {
                assert_eq!(units.read_limit(&tardiness, &units.value(&tardiness, tick)).unwrap(), tick);
            }
        }
    }

    #[test]
    fn a_limit_between_ticks_rounds_down_and_a_moment_is_refused() {
        assert_eq!(HOURS.read_limit(&Measure::Tardiness.into(), "1.01").unwrap(), 60);
        assert_eq!(HOURS.read_limit(&Measure::TardyJobs.into(), "3").unwrap(), 3);
        assert!(HOURS.read_moment("1.01", BareDate::DayEnd).is_err());
    }

    #[test]
    fn dates_count_from_the_origin() {
        assert_eq!(HOURS.moment(1_530), "Tue 2026-03-03 01:30");
        assert_eq!(HOURS.read_moment("2026-03-03 01:30", BareDate::DayEnd).unwrap(), 1_530);
        assert_eq!(HOURS.read_moment("2026-03-03", BareDate::DayEnd).unwrap(), 2_880);
        assert_eq!(HOURS.read_moment("2026-03-03", BareDate::DayStart).unwrap(), 1_440);
    }

    #[test]
    fn what_is_no_time_is_refused() {
        for text in ["", ".", "1.-5", "1e3", "2026-02-30", "9999999999999999999", "99999999999999999999999", "noon"] {
            assert!(HOURS.read_moment(text, BareDate::DayEnd).is_err(), "{text}");
        }
    }
}
