//! An instance's `origin`: a wall-clock time in ISO 8601, without a time zone.

use core::fmt;

use crate::Result;
use crate::error::error;
use crate::model::civil_date;

const DAY: i64 = 86_400;

fn days_in_month(year: i64, month: i64) -> i64 {
    match month {
        2 => 28 + i64::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// Days from 1970-01-01 to the first of January of `year`, which is positive.
fn days_before(year: i64) -> i64 {
    let past = year - 1;
    365 * past + past / 4 - past / 100 + past / 400 - 719_162
}

/// Seconds since 1970 of `2026-03-02T06:30:00`, in which the seconds or the whole time may be left out.
pub(super) fn parse(text: &str) -> Result<i64> {
    const SHAPE: &[u8] = b"0000-00-00T00:00:00";
    let fits = |(byte, &shape): (u8, &u8)| match shape {
        b'0' => byte.is_ascii_digit(),
        b'T' => byte == b'T' || byte == b' ',
        _ => byte == shape,
    };
    let shaped = matches!(text.len(), 10 | 16 | 19) && text.bytes().zip(SHAPE).all(fits);
    let [year, month, day, hour, minute, second] = [0..4, 5..7, 8..10, 11..13, 14..16, 17..19]
        .map(|digits| text.get(digits).and_then(|digits| digits.parse().ok()).unwrap_or(0_i64));
    let dated = year > 0 && (1..=12).contains(&month) && (1..=days_in_month(year, month)).contains(&day);
    if !(shaped && dated && hour < 24 && minute < 60 && second < 60) {
        return Err(error!(Syntax, "origin \"{text}\" is not a time like \"2026-03-02T06:00\", without a time zone"));
    }
    let days = days_before(year) + (1..month).map(|past| days_in_month(year, past)).sum::<i64>() + day - 1;
    Ok(days * DAY + hour * 3_600 + minute * 60 + second)
}

/// Displays seconds since 1970, in the years 1 to 9999, as [`parse`] reads them.
pub(super) struct Date(pub i64);

impl fmt::Display for Date {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (year, month, day) = civil_date(self.0.div_euclid(DAY));
        let time = self.0.rem_euclid(DAY);
        write!(formatter, "{year:04}-{month:02}-{day:02}T{:02}:{:02}", time / 3_600, time / 60 % 60)?;
        if time % 60 == 0 { Ok(()) } else { write!(formatter, ":{:02}", time % 60) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::string::ToString;

    /// The seconds are those of GNU `date -u +%s`.
    #[test]
    fn dates_read_and_write_back() {
        for (text, seconds) in [
            ("0001-01-01T00:00", -62_135_596_800),
            ("1969-12-31T23:59:59", -1),
            ("2000-02-29T12:00", 951_825_600),
            ("2026-03-02T00:00", 1_772_409_600),
            ("9999-12-31T23:59:59", 253_402_300_799),
        ] {
            assert_eq!((parse(text), Date(seconds).to_string().as_str()), (Ok(seconds), text));
        }
        assert_eq!(parse("2026-03-02"), parse("2026-03-02 00:00:00"));
    }

    #[test]
    fn a_day_that_never_was_and_a_time_zone_are_refused() {
        for text in ["1900-02-29", "2026-13-01", "0000-01-01", "2026-03-02T24:00", "2026-03-02T00:00Z", "2.3.2026"] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
