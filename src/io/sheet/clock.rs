//! Ticks in the user's unit, and as real dates.

use alloc::format;
use alloc::string::{String, ToString};

use super::value::Ratio;
use super::value::date::{self, Date, Order};
use super::value::length::{self, Length};
use super::value::number::Mark;
use crate::error::{ensure, error};
use crate::{Instance, MAX_TIME, Measure, Result, Time, TimeScale, TimeUnit};

/// Shows an instance's ticks in its unit and on its plant's wall clock, and reads them back.
///
/// ```
/// use shopfront::{InstanceBuilder, TimeUnit, io::sheet::Clock};
///
/// let mut builder = InstanceBuilder::new();
/// let (oven, job) = (builder.add_machine("Oven")?, builder.add_job("PO-17")?);
/// builder.add_operation(job, &[(oven, 150)])?;
/// builder.set_time_unit(TimeUnit::Hour);
/// builder.set_ticks_per_unit(100)?;
/// builder.set_origin(0)?;
///
/// let clock = Clock::new(&builder.build()?);
/// assert_eq!(clock.amount(150), "1.5");
/// assert_eq!(clock.moment(150), "1970-01-01 01:30");
/// assert_eq!(clock.parse_amount("1:30")?, 150);
/// # Ok::<(), shopfront::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clock {
    pub(super) unit: Option<TimeUnit>,
    pub(super) ticks_per_unit: i64,
    pub(super) origin: Option<i64>,
}

impl Clock {
    /// The clock of `instance`. It shows dates if the instance has both a unit and an origin.
    pub fn new(instance: &Instance) -> Self {
        Self { unit: instance.time_unit(), ticks_per_unit: instance.ticks_per_unit(), origin: instance.origin() }
    }

    /// The unit's short form (`s`, `min`, `h` or `d`), or an empty string when there is no unit.
    pub fn symbol(self) -> &'static str {
        self.unit.map_or("", length::symbol)
    }

    /// `ticks` in units, for plotting.
    pub fn units(self, ticks: Time) -> f64 {
        ticks as f64 / self.ticks_per_unit as f64
    }

    /// `ticks` in units: exact where the decimals end, and else with enough of them to tell ticks apart.
    pub fn amount(self, ticks: Time) -> String {
        let (magnitude, scale) = (u128::from(ticks.unsigned_abs()), self.ticks_per_unit as u128);
        let exact = (0..=9).find(|&places| (magnitude * 10_u128.pow(places)).is_multiple_of(scale));
        let places = exact.unwrap_or_else(|| scale.ilog10().max(1) + 1);
        let power = 10_u128.pow(places);
        let digits = (magnitude * power + scale / 2) / scale;
        let sign = if ticks < 0 { "-" } else { "" };
        let text = format!("{sign}{}.{:02$}", digits / power, digits % power, places as usize);
        text.trim_end_matches('0').trim_end_matches('.').into()
    }

    /// The wall-clock time at `tick`, to the nearest second since 1970-01-01T00:00.
    pub fn seconds(self, tick: Time) -> Option<i64> {
        self.origin?.checked_add(self.length(tick)?.rounded())
    }

    /// The date and time at `tick`, such as `2026-03-02 06:30`, or else its [`amount`](Self::amount).
    pub fn moment(self, tick: Time) -> String {
        self.seconds(tick).and_then(date::spell).unwrap_or_else(|| self.amount(tick))
    }

    /// An objective's value: a count as it is, and any other in units.
    pub fn value(self, measure: Measure, value: i64) -> String {
        if matches!(measure, Measure::TardyJobs | Measure::Cost | Measure::Moves) {
            value.to_string()
        } else {
            self.amount(value)
        }
    }

    /// The ticks in a length of time such as `90`, `1,5`, `1:30` or `2h`.
    pub fn parse_amount(self, text: &str) -> Result<Time> {
        let text = text.trim();
        let units = match [Mark::Point, Mark::Comma].map(|mark| length::parse(text, mark)) {
            [None, None] => return Err(error!(InvalidConfig, "\"{text}\" is not a time")),
            [Some(point), Some(comma)] if point != comma && text.contains(',') => {
                return Err(error!(
                    InvalidConfig,
                    "\"{text}\" may hold thousands or decimals; write it without a comma"
                ));
            }
            [Some(length), _] | [_, Some(length)] => match length {
                Length::Plain(units) => units,
                Length::Seconds(seconds) => seconds.over(self.unit_for(text)?.seconds()),
            },
        };
        self.ticks(units, text)
    }

    /// The tick of a date, or of an amount of time since tick 0. A date without a time is that day's start.
    pub fn parse_moment(self, text: &str) -> Result<Time> {
        self.parse_date(text, Date::start)
    }

    /// Like [`parse_moment`](Self::parse_moment), but a date without a time is that day's end.
    pub fn parse_due(self, text: &str) -> Result<Time> {
        self.parse_date(text, Date::end)
    }

    /// Reads what [`value`](Self::value) shows. A makespan may also be given as a date.
    pub fn parse_value(self, measure: Measure, text: &str) -> Result<i64> {
        match measure {
            Measure::TardyJobs | Measure::Moves => {
                text.trim().parse().map_err(|_| error!(InvalidConfig, "\"{text}\" is not a count"))
            }
            Measure::Cost => text.trim().parse().map_err(|_| error!(InvalidConfig, "\"{text}\" is not a whole number")),
            Measure::Makespan if text.trim().parse::<i64>().is_err() => self.parse_due(text),
            // A sum may well pass the limit on a single time.
            _ => self.parse_amount(text),
        }
    }

    /// The tick nearest to the moment that was `tick` on another scale.
    #[doc(hidden)]
    pub fn tick_from(self, scale: TimeScale, tick: Time) -> Time {
        let seconds = |unit: Option<TimeUnit>| scale.unit.and(self.unit).and(unit).map_or(1, TimeUnit::seconds);
        let origins = scale.origin.zip(self.origin).filter(|_| scale.unit.and(self.unit).is_some());
        let since = Ratio::whole(tick).times(seconds(scale.unit)).over(scale.ticks_per_unit.max(1));
        let moved = since.plus(Ratio::whole(origins.map_or(0, |(old, new)| old.saturating_sub(new))));
        moved.over(seconds(self.unit)).times(self.ticks_per_unit).rounded()
    }

    /// The seconds in `ticks`.
    pub(super) fn length(self, ticks: Time) -> Option<Ratio> {
        Some(Ratio::whole(ticks).times(self.unit?.seconds()).over(self.ticks_per_unit))
    }

    fn parse_date(self, text: &str, moment: fn(Date) -> i64) -> Result<Time> {
        let text = text.trim();
        let dated = [Order::Dmy, Order::Mdy].iter().any(|&order| date::parse(text, order).is_some());
        let tick = match date::settled(text) {
            _ if !dated || length::parse(text, Mark::Point).is_some() => self.parse_amount(text)?,
            None => {
                return Err(error!(InvalidConfig, "\"{text}\" may start with the day or the month; write YYYY-MM-DD"));
            }
            Some(date) => {
                let origin = self.origin.ok_or_else(|| error!(InvalidConfig, "\"{text}\" needs an origin"))?;
                self.ticks(Ratio::whole(moment(date) - origin).over(self.unit_for(text)?.seconds()), text)?
            }
        };
        ensure!(tick.unsigned_abs() <= MAX_TIME as u64, TooLarge, "\"{text}\" is outside the limit of ±2^47 ticks");
        Ok(tick)
    }

    fn unit_for(self, text: &str) -> Result<TimeUnit> {
        self.unit.ok_or_else(|| error!(InvalidConfig, "\"{text}\" needs a time unit, and the instance has none"))
    }

    fn ticks(self, units: Ratio, text: &str) -> Result<Time> {
        let ticks = units.times(self.ticks_per_unit);
        let nearest = ticks.rounded();
        ensure!(nearest.unsigned_abs() < i64::MAX as u64, TooLarge, "\"{text}\" is too large");
        // What `amount` rounded for showing is taken back.
        let whole = ticks.exact().is_some() || self.amount(nearest) == text;
        ensure!(whole, InvalidConfig, "\"{text}\" falls between two ticks; the nearest is {}", self.amount(nearest));
        Ok(nearest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Minutes shown as hours, from 2026-03-02T00:00.
    const CLOCK: Clock = Clock { unit: Some(TimeUnit::Hour), ticks_per_unit: 60, origin: Some(1_772_409_600) };

    #[test]
    fn every_amount_that_is_shown_reads_back() {
        assert_eq!([0, 600, 90, -15, 80].map(|ticks| CLOCK.amount(ticks)), ["0", "10", "1.5", "-0.25", "1.33"]);
        for ticks_per_unit in [1, 3, 60, 100, 1_000, 3_600] {
            let clock = Clock { ticks_per_unit, ..CLOCK };
            (-200..4_000).for_each(|ticks| assert_eq!(clock.parse_amount(&clock.amount(ticks)), Ok(ticks)));
        }
    }

    #[test]
    fn a_bare_due_date_is_the_end_of_its_day() {
        assert_eq!((CLOCK.parse_moment("2026-03-03"), CLOCK.parse_due("2026-03-03")), (Ok(1_440), Ok(2_880)));
        assert_eq!(CLOCK.moment(390), "2026-03-02 06:30");
        assert!(CLOCK.parse_due("03/04/2026").unwrap_err().message().contains("day or the month"));
        assert!(CLOCK.parse_amount("0.001").unwrap_err().message().contains("between two ticks"));
    }
}
