//! The cells of a table to be written, and what its columns need to show them.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::io::sheet::Clock;
use crate::io::sheet::value::number::{self, Mark};
use crate::io::sheet::value::{DAY, Ratio, date};
use crate::{Time, TimeUnit};

/// The moments that all spreadsheets can show: 1904 to 9999.
const DATES: core::ops::Range<i64> = -2_082_758_400..253_402_300_800;

#[derive(Clone, Debug, Default)]
pub enum Value<'a> {
    #[default]
    Empty,
    Text(Cow<'a, str>),
    Count(i64),
    /// A time in the plant's unit, as decimals or as a fraction.
    Amount(String),
    /// Seconds since 1970.
    Moment(i64),
    /// The whole day that starts at these seconds.
    Day(i64),
}

impl<'a> From<&'a str> for Value<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Value<'_> {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

impl<'a, T: Into<Value<'a>>> From<Option<T>> for Value<'a> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

impl Value<'_> {
    /// A length of time for people to read.
    pub fn shown(clock: Clock, ticks: Time) -> Self {
        Self::Amount(clock.amount(ticks))
    }

    /// A moment for people to read.
    pub fn shown_moment(clock: Clock, tick: Time) -> Self {
        clock
            .seconds(tick)
            .filter(|seconds| DATES.contains(seconds))
            .map_or_else(|| Self::shown(clock, tick), Self::Moment)
    }

    /// A time in units that reads back as the same ticks.
    pub fn exact(clock: Clock, ticks: Time) -> Self {
        let (decimals, units) = (clock.amount(ticks), Ratio::whole(ticks).over(clock.ticks_per_unit));
        let stored = decimals.parse().ok().and_then(|value| number::parse(&number::spell(value), Mark::Point));
        Self::Amount(if stored == Some(units) { decimals } else { format!("{ticks}/{}", clock.ticks_per_unit) })
    }

    /// Like [`exact`](Self::exact), with `1:20` in place of a fraction of an hour.
    pub fn exact_length(clock: Clock, ticks: Time) -> Self {
        let seconds = clock.length(ticks).and_then(Ratio::exact).filter(|&seconds| seconds < i64::from(u32::MAX));
        match (Self::exact(clock, ticks), seconds) {
            (Self::Amount(fraction), Some(seconds))
                if fraction.contains('/') && clock.unit != Some(TimeUnit::Minute) =>
            {
                on_the_clock(seconds).into()
            }
            (amount, _) => amount,
        }
    }

    /// A moment that reads back as the same tick.
    pub fn exact_moment(clock: Clock, tick: Time) -> Self {
        match Self::shown_moment(clock, tick) {
            moment @ Self::Moment(_) if clock.length(tick).and_then(Ratio::exact).is_some() => moment,
            _ => Self::exact(clock, tick),
        }
    }

    /// An end at midnight as the day that it ends.
    pub fn into_end(self) -> Self {
        match self {
            Self::Moment(seconds) if seconds % DAY == 0 => Self::Day(seconds - DAY),
            other => other,
        }
    }

    pub fn spell(&self, with_seconds: bool) -> Cow<'_, str> {
        match self {
            Self::Empty => "".into(),
            Self::Text(text) => Cow::Borrowed(text),
            Self::Count(count) => count.to_string().into(),
            Self::Amount(amount) => amount.into(),
            Self::Moment(seconds) => {
                let padding = if with_seconds && seconds % 60 == 0 { ":00" } else { "" };
                (date::spell(*seconds).unwrap_or_default() + padding).into()
            }
            Self::Day(seconds) => date::spell_day(*seconds).unwrap_or_default().into(),
        }
    }
}

/// `06:30`, with seconds if there are any.
pub fn on_the_clock(seconds: i64) -> String {
    let rest = if seconds % 60 == 0 { String::new() } else { format!(":{:02}", seconds % 60) };
    format!("{:02}:{:02}{rest}", seconds / 3_600, seconds / 60 % 60)
}

/// A column that is written.
#[derive(Debug, Default)]
pub struct Column {
    /// Its place in the rows.
    pub index: usize,
    pub header: String,
    /// The characters in its longest cell.
    pub width: usize,
    pub with_seconds: bool,
    filled: bool,
    has_amounts: bool,
    /// Whether an amount in it could be taken for a date.
    is_datelike: bool,
}

/// Whether a table is for people or will be read again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Showing,
    Reading,
}

/// The columns of a table. One whose header ends in `?` is left out if it is empty.
pub fn columns<'a, R: AsRef<[Value<'a>]>>(
    clock: Clock,
    purpose: Purpose,
    headers: &[&str],
    rows: impl Iterator<Item = R>,
) -> Vec<Column> {
    let mut columns: Vec<_> = (0..headers.len()).map(|index| Column { index, ..Column::default() }).collect();
    for row in rows {
        for (column, value) in columns.iter_mut().zip(row.as_ref()) {
            column.filled |= !matches!(value, Value::Empty);
            column.with_seconds |= matches!(value, Value::Moment(seconds) if seconds % 60 != 0);
            column.width = column.width.max(value.spell(column.with_seconds).chars().count());
            if let Value::Amount(amount) = value {
                column.has_amounts = true;
                column.is_datelike |= amount.parse().map_or(true, |amount: f64| amount >= 40_000.0);
            }
        }
    }
    columns.retain(|column| column.filled || !headers[column.index].ends_with('?'));
    for column in &mut columns {
        let header = headers[column.index].trim_end_matches('?');
        column.header = match clock.symbol() {
            "" if column.is_datelike && purpose == Purpose::Reading => format!("{header} (units)"),
            symbol if column.has_amounts && !symbol.is_empty() => format!("{header} ({symbol})"),
            _ => header.into(),
        };
    }
    columns
}
