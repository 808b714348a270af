//! What ticks mean: showing them to people, and carrying them from one clock to another.

use core::fmt;

use super::check::FARTHEST;
use super::plant::Plant;
use super::{Time, TimeUnit};
use crate::Result;
use crate::error::{ensure, error};

const DAY: i64 = 86_400;

/// What the ticks of an instance or a result mean. It has no effect on a schedule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct TimeScale {
    /// The unit in which times are read and shown.
    pub unit: Option<TimeUnit>,
    /// How many ticks make one unit.
    pub ticks_per_unit: i64,
    /// The plant's wall-clock time at tick 0, in seconds since 1970-01-01T00:00 on the same clock.
    pub origin: Option<i64>,
}

impl Plant {
    pub fn time_scale(&self) -> TimeScale {
        let settings = &self.settings;
        TimeScale { unit: settings.time_unit, ticks_per_unit: settings.ticks_per_unit, origin: settings.origin }
    }
}

impl TimeScale {
    /// Shows a moment as `2026-03-02 06:30`, or without an origin as `6.5 h`.
    ///
    /// Without the feature `std` it shows the ticks, which spares firmware the calendar.
    pub fn moment(self, time: Time) -> impl fmt::Display + Copy {
        Shown { scale: self, ticks: time, is_moment: true }
    }

    /// Shows a length of time in the unit, as `6.5 h`.
    pub fn duration(self, ticks: Time) -> impl fmt::Display + Copy {
        Shown { scale: self, ticks, is_moment: false }
    }

    /// Whether a tick means the same moment on both scales, so that nothing needs converting.
    pub fn has_ticks_of(self, other: Self) -> bool {
        Conversion::new(self, other).is_ok_and(Conversion::is_identity)
    }

    /// The wall-clock second at `time`, if it falls into the years 1 to 9999.
    fn second(self, time: Time) -> Option<i64> {
        let elapsed = (i128::from(time) * i128::from(self.unit?.seconds())).div_euclid(self.ticks_per_unit.into());
        let second = i64::try_from(elapsed).ok()?.checked_add(self.origin?)?;
        super::builder::ORIGINS.contains(&second).then_some(second)
    }
}

/// Carries moments from one scale to another: a moment `time` becomes `(time × factor + offset) ÷ divisor`.
#[derive(Clone, Copy)]
pub(super) struct Conversion {
    factor: i128,
    offset: i128,
    divisor: i128,
}

impl Conversion {
    /// A side without a unit is taken to have the other's, and so is one without an origin.
    pub fn new(from: TimeScale, to: TimeScale) -> Result<Self> {
        let shift = from.origin.zip(to.origin).map_or(0, |(from, to)| from - to);
        let unit = from.unit.or(to.unit);
        ensure!(
            shift == 0 || unit.is_some(),
            InvalidSchedule,
            "the schedule has another origin than the instance, and neither has a time unit to convert it by"
        );
        let seconds = |scale: TimeScale| i128::from(scale.unit.or(unit).map_or(1, TimeUnit::seconds));
        let old_ticks = i128::from(from.ticks_per_unit);
        let new_ticks = i128::from(to.ticks_per_unit);
        let offset = (old_ticks * new_ticks).checked_mul(shift.into()).ok_or_else(Self::too_far)?;
        Ok(Self { factor: seconds(from) * new_ticks, offset, divisor: seconds(to) * old_ticks })
    }

    fn is_identity(self) -> bool {
        self.factor == self.divisor && self.offset == 0
    }

    fn too_far() -> crate::Error {
        error!(TooLarge, "the schedule's times are beyond ±2^60 of the instance's ticks")
    }

    /// The least span of whole ticks that holds `span`, and whether it is wider. An empty span stays empty.
    ///
    /// So work has begun by a tick, and has ended by one, exactly if it had before.
    pub fn span(self, (start, end): (Time, Time)) -> Result<((Time, Time), bool)> {
        if self.is_identity() {
            return Ok(((start, end), false));
        }
        let convert = |time: Time| {
            let scaled = self.factor.checked_mul(time.into())?.checked_add(self.offset)?;
            let whole = Time::try_from(scaled.div_euclid(self.divisor)).ok()?;
            (-FARTHEST..FARTHEST).contains(&whole).then_some((whole, scaled.rem_euclid(self.divisor) > 0))
        };
        let (first, starts_inside) = convert(start).ok_or_else(Self::too_far)?;
        let (last, ends_inside) = convert(end).ok_or_else(Self::too_far)?;
        Ok(((first, last + Time::from(ends_inside && start < end)), starts_inside || ends_inside))
    }
}

#[derive(Clone, Copy)]
struct Shown {
    scale: TimeScale,
    ticks: Time,
    is_moment: bool,
}

impl fmt::Display for Shown {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { scale, ticks, is_moment } = *self;
        if !cfg!(feature = "std") || scale.ticks_per_unit < 1 {
            return write!(formatter, "{ticks}");
        }
        if let Some(second) = scale.second(ticks).filter(|_| is_moment) {
            let (year, month, day) = civil_date(second.div_euclid(DAY));
            let second = second.rem_euclid(DAY);
            write!(formatter, "{year:04}-{month:02}-{day:02} {:02}:{:02}", second / 3_600, second / 60 % 60)?;
            return if second % 60 == 0 { Ok(()) } else { write!(formatter, ":{:02}", second % 60) };
        }
        write_units(formatter, ticks, scale.ticks_per_unit)?;
        formatter.write_str(match scale.unit {
            None => "",
            Some(TimeUnit::Second) => " s",
            Some(TimeUnit::Minute) => " min",
            Some(TimeUnit::Hour) => " h",
            Some(TimeUnit::Day) => " d",
        })
    }
}

/// Writes as many decimals as tell two ticks apart, without zeros at the end.
fn write_units(formatter: &mut fmt::Formatter<'_>, ticks: Time, ticks_per_unit: i64) -> fmt::Result {
    /// Enough for quarters and eighths to come out exactly.
    const FEWEST_DECIMALS: u32 = 3;
    let per_unit = u128::from(ticks_per_unit.unsigned_abs());
    let mut decimals = FEWEST_DECIMALS.max((per_unit - 1).checked_ilog10().map_or(0, |digits| digits + 1));
    let mut scaled = (u128::from(ticks.unsigned_abs()) * 10_u128.pow(decimals) + per_unit / 2) / per_unit;
    while decimals > 0 && scaled.is_multiple_of(10) {
        scaled /= 10;
        decimals -= 1;
    }
    let one = 10_u128.pow(decimals);
    write!(formatter, "{}{}", if ticks < 0 { "-" } else { "" }, scaled / one)?;
    if decimals == 0 { Ok(()) } else { write!(formatter, ".{:01$}", scaled % one, decimals as usize) }
}

/// The year, month and day that lie `days` after 1970-01-01. Years are counted from March, which puts the leap day
/// last.
pub(crate) fn civil_date(days: i64) -> (i64, i64, i64) {
    const DAYS_IN_400_YEARS: i64 = 146_097;
    const FROM_MARCH_OF_YEAR_0: i64 = 719_468;
    let days = days + FROM_MARCH_OF_YEAR_0;
    let day_of_era = days.rem_euclid(DAYS_IN_400_YEARS);
    let year_of_era = (day_of_era - day_of_era / 1_460 + day_of_era / 36_524 - day_of_era / 146_096) / 365;
    let day_of_year = day_of_era - (365 * year_of_era + year_of_era / 4 - year_of_era / 100);
    let months_since_march = (5 * day_of_year + 2) / 153;
    let month = (months_since_march + 2) % 12 + 1;
    let year = days.div_euclid(DAYS_IN_400_YEARS) * 400 + year_of_era + i64::from(month <= 2);
    (year, month, day_of_year - (153 * months_since_march + 2) / 5 + 1)
}
