//! What all sentences are made of.

use core::fmt::{self, Display, Formatter, Write};

use crate::error::is_unprintable;
use crate::model::{Instance, Time, TimeUnit};

/// Displays a name with its control characters escaped, so that it stays on its line.
#[derive(Clone, Copy)]
pub(super) struct Text<'a>(pub &'a str);

impl Display for Text<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|letter| {
            if is_unprintable(letter) { write!(out, "{}", letter.escape_default()) } else { out.write_char(letter) }
        })
    }
}

/// Displays what a function writes.
struct Written<F>(F);

impl<F: Fn(&mut Formatter<'_>) -> fmt::Result> Display for Written<F> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.0(out)
    }
}

pub(super) fn written(write: impl Fn(&mut Formatter<'_>) -> fmt::Result) -> impl Display {
    Written(write)
}

/// A length of time in the instance's unit. From two days on, the days and hours follow: `4000 min (2 d 19 h)`.
pub(super) fn length(instance: &Instance, ticks: Time) -> impl Display + use<> {
    let scale = instance.time_scale();
    let unit = scale.unit.filter(|&unit| unit != TimeUnit::Day).map_or(0, TimeUnit::seconds);
    let hour = 3_600 * i128::from(scale.ticks_per_unit);
    let hours = (i128::from(ticks) * i128::from(unit) + hour / 2) / hour;
    written(move |out| {
        write!(out, "{}", scale.duration(ticks))?;
        match (hours / 24, hours % 24) {
            (..2, _) => Ok(()),
            (days, 0) => write!(out, " ({days} d)"),
            (days, hours) => write!(out, " ({days} d {hours} h)"),
        }
    })
}
