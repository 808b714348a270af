//! Cuts a plan's span into days or weeks.

use alloc::vec::Vec;

use crate::error::{ensure, error};
use crate::model::{MAX_TIME, Time, TimeScale, keyword};
use crate::{Result, fallible};

const DAY: i128 = 86_400;
const WEEK: i128 = 7 * DAY;
/// The seconds from 1970-01-01, a Thursday, to the first Monday.
const FIRST_MONDAY: i128 = 4 * DAY;
/// The most bars that a chart of loads can label: six weeks of days.
const MOST_BARS: i128 = 42;
/// Into how many equal parts a span is cut that has no days.
const EQUAL_PARTS: i128 = 12;
/// More periods than this are a mistake: it is over 270 years of days.
const MOST_PERIODS: i128 = 100_000;

keyword! {
    /// How a plan's span is cut for a chart or table of loads.
    pub enum Period: "period", InvalidConfig {
        /// Days, weeks, or several weeks at a time, so that there are some dozens at most. A plan that is shorter
        /// than two days, or has no time unit, is cut into up to twelve equal parts.
        Auto = "auto",
        /// From midnight to midnight. Without an origin, tick 0 is a midnight.
        Day = "day",
        /// From Monday to Monday. Without an origin, a week begins at tick 0.
        Week = "week",
    }
}

/// The last time up to `time` that lies a whole number of `ticks` from a Monday's midnight.
fn aligned(scale: TimeScale, unit: i128, time: Time, ticks: i128) -> i128 {
    let seconds = scale.origin.map_or(0, |origin| FIRST_MONDAY - i128::from(origin));
    let monday = (seconds * i128::from(scale.ticks_per_unit)).div_euclid(unit);
    i128::from(time) - (i128::from(time) - monday).rem_euclid(ticks)
}

/// The start and the length of the day in which `time` lies, if the instance has days.
pub(in crate::answers) fn day_of(scale: TimeScale, time: Time) -> Option<(Time, Time)> {
    let unit = i128::from(scale.unit?.seconds());
    let ticks = DAY / unit * i128::from(scale.ticks_per_unit);
    (ticks <= MAX_TIME.into()).then(|| (aligned(scale, unit, time, ticks) as Time, ticks as Time))
}

/// The name of the day in which `time` lies, if the instance has dates.
pub(in crate::answers) fn weekday(scale: TimeScale, time: Time) -> Option<&'static str> {
    const NAMES: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
    let (_, day) = day_of(scale, time).filter(|_| scale.origin.is_some())?;
    let monday = aligned(scale, scale.unit?.seconds().into(), time, 7 * i128::from(day));
    Some(NAMES[((i128::from(time) - monday) / i128::from(day)) as usize])
}

/// The periods that have a tick in `span`. The first and the last are cut to it.
pub(super) fn cut(scale: TimeScale, (start, end): (Time, Time), period: Period) -> Result<Vec<(Time, Time)>> {
    let span = i128::from(end - start);
    let per_unit = i128::from(scale.ticks_per_unit);
    let unit = scale.unit.map(|unit| i128::from(unit.seconds()));
    let seconds = unit.map_or(0, |unit| span * unit / per_unit);
    let length = match period {
        Period::Auto if seconds < 2 * DAY => None,
        Period::Auto if seconds > MOST_BARS * DAY => Some(WEEK * (1 + seconds / (MOST_BARS * WEEK))),
        Period::Auto | Period::Day => Some(DAY),
        Period::Week => Some(WEEK),
    };
    let (first, ticks) = match length {
        None => (start.into(), (span + EQUAL_PARTS - 1).max(EQUAL_PARTS) / EQUAL_PARTS),
        Some(length) => {
            let unit =
                unit.ok_or_else(|| error!(InvalidConfig, "the instance has no time unit, and so no {period}s"))?;
            let ticks = length / unit * per_unit;
            (aligned(scale, unit, start, ticks.min(WEEK / unit * per_unit)), ticks)
        }
    };
    let count = if span == 0 { 0 } else { (i128::from(end) - first + ticks - 1) / ticks };
    ensure!(count <= MOST_PERIODS, TooLarge, "the plan covers {count} {period}s; the limit is {MOST_PERIODS}");
    let edge = |index: i128| (first + index * ticks).clamp(start.into(), end.into()) as Time;
    fallible::collect((0..count).map(|index| (edge(index), edge(index + 1))))
}
