//! Dates on the plant's wall clock, as seconds since 1970-01-01T00:00.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use jiff::SignedDuration;
use jiff::civil::{self, DateTime};

use super::{DAY, length};
use crate::io::sheet::words::{self, Word};

const EPOCH: DateTime = civil::datetime(1970, 1, 1, 0, 0, 0, 0);
/// The number that spreadsheets give to 1970-01-01.
pub const EPOCH_SERIAL: i64 = 25_569;

/// How to read a date of three numbers that does not start with a four-digit year.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Dmy,
    Mdy,
    Ymd,
}

/// A day, and perhaps a time in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Date {
    pub midnight: i64,
    pub time: Option<i64>,
}

impl Date {
    /// The moment at which something that starts on this date starts.
    pub fn start(self) -> i64 {
        self.midnight + self.time.unwrap_or(0)
    }

    /// The moment at which something that lasts until this date ends.
    pub fn end(self) -> i64 {
        self.midnight + self.time.unwrap_or(DAY)
    }
}

/// Reads a calendar week like `KW 11`, `2026-W11`, `11/2026` or `第11周` as its number and perhaps its year. Unless it
/// `is_expected`, it needs a word for "week".
pub fn week(text: &str, is_expected: bool) -> Option<(i8, Option<i16>)> {
    let tokens = words::tokens(text);
    let (numbers, named): (Vec<_>, Vec<_>) =
        tokens.iter().partition(|it| it.starts_with(|it: char| it.is_ascii_digit()));
    let is_named = named.iter().any(|word| Word::Week.has(word));
    let is_week =
        (is_expected || is_named) && named.iter().all(|word| Word::Week.has(word) || ["第", "年"].contains(&&word[..]));
    let (week, year) = match numbers[..] {
        [both] if both.len() == 6 => (&both[4..], Some(&both[..4])),
        [week] => (&week[..], None),
        [year, week] if year.len() == 4 => (&week[..], Some(&year[..])),
        [week, year] => (&week[..], Some(&year[..])),
        _ => return None,
    };
    let year =
        year.map(|year| year.parse().map(|year: i16| if year < 100 { year + 2_000 } else { year })).transpose().ok()?;
    week.parse().ok().filter(|week| is_week && (1..=53).contains(week)).map(|week| (week, year))
}

/// The midnight that starts a calendar week of ISO 8601.
pub fn monday_of(week: i8, year: i16) -> Option<i64> {
    let monday = civil::ISOWeekDate::new(year, week, civil::Weekday::Monday).ok()?.date();
    Some(DateTime::from(monday).duration_since(EPOCH).as_secs())
}

pub fn year_of(seconds: i64) -> Option<i16> {
    EPOCH.checked_add(SignedDuration::from_secs(seconds)).ok().map(|moment| moment.year())
}

/// `3 Mar`.
pub fn spell_briefly(seconds: i64) -> Option<String> {
    EPOCH.checked_add(SignedDuration::from_secs(seconds)).ok().map(|moment| format!("{}", moment.strftime("%-d %b")))
}

/// Whether `text` is what a database or a spreadsheet writes for no date: zeros, its first day or its last.
pub fn is_placeholder(text: &str) -> bool {
    let is_zeros = text.len() >= 8 && text.bytes().all(|byte| b"0.-/ ".contains(&byte)) && !text.starts_with("0.");
    let mut years = text.split(|letter: char| !letter.is_ascii_digit()).filter(|run| matches!(run.len(), 4 | 8));
    let is_dated = text.len() >= 8 && (text.matches(['.', '-', '/', ' ']).count() >= 2 || text == "99991231");
    is_zeros
        || (is_dated
            && years.any(|run| ["0000", "0001", "1753", "1899", "1900", "2999", "4712", "9999"].contains(&&run[..4])))
}

/// The seconds from the last Monday's midnight to a moment.
pub fn into_week(seconds: i64) -> i64 {
    (seconds + 3 * DAY).rem_euclid(7 * DAY)
}

/// The seconds since midnight of `14:30`, `2:30 pm` or `2pm`. `24:00` is the day's end.
pub fn time_of_day(text: &str) -> Option<i64> {
    let text = text.to_lowercase();
    let half = [("am", 0), ("a.m.", 0), ("pm", DAY / 2), ("p.m.", DAY / 2)];
    let Some((clock, noon)) = half.iter().find_map(|(word, noon)| Some((text.strip_suffix(word)?.trim(), noon))) else {
        return Some(length::on_the_clock(&text)?.rounded()).filter(|&seconds| seconds <= DAY);
    };
    let seconds = length::on_the_clock(clock).or_else(|| length::on_the_clock(&format!("{clock}:00")))?.rounded();
    (3_600..13 * 3_600).contains(&seconds).then_some(seconds % (DAY / 2) + noon)
}

/// Reads a date with an optional time. `order` matters only where the spelling leaves it open.
pub fn parse(text: &str, order: Order) -> Option<Date> {
    let (day, time) = match text.find(':') {
        Some(colon) => {
            let day = text[..colon].trim_end_matches(|letter: char| letter.is_ascii_digit());
            (day.trim_end_matches(['T', 't']), Some(time_of_day(&text[day.len()..])?))
        }
        None => (text, None),
    };
    let day = day.to_lowercase();
    let numbers: Vec<&str> = day.split(|letter: char| !letter.is_ascii_digit()).filter(|run| !run.is_empty()).collect();
    let mut month = None;
    for word in day.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty()) {
        let filler = ["st", "nd", "rd", "th", "of", "de", "at", "年", "月", "日", "년", "월", "일", "г"];
        let key = words::key(word);
        match words::month(&key) {
            Some(index) if month.is_none() => month = Some(index as i8),
            _ if filler.contains(&word) || words::is_weekday(&key) => {}
            _ => return None,
        }
    }
    let (year, month, day) = match (month, &numbers[..], order) {
        (Some(month), &[year, day], _) if year.len() == 4 || order == Order::Ymd => (year, month, day),
        (Some(month), &[day, year], _) => (year, month, day),
        (None, &[all], _) if all.len() == 8 && all == day.trim() => (&all[..4], all[4..6].parse().ok()?, &all[6..]),
        (None, &[year, month, day], _) if year.len() == 4 => (year, month.parse().ok()?, day),
        (None, &[year, month, day], Order::Ymd) => (year, month.parse().ok()?, day),
        (None, &[day, month, year], Order::Dmy) | (None, &[month, day, year], Order::Mdy) => {
            (year, month.parse().ok()?, day)
        }
        _ => return None,
    };
    let century = [(2, 2_000), (4, 0)].iter().find(|entry| entry.0 == year.len())?.1;
    let date = civil::Date::new(century + year.parse::<i16>().ok()?, month, day.parse().ok()?).ok()?;
    Some(Date { midnight: DateTime::from(date).duration_since(EPOCH).as_secs(), time })
}

/// Whether a date is spelled like `02.03.2026`. Those who write so put the day first.
pub fn has_dots(text: &str) -> bool {
    text.split(':').next().is_some_and(|day| day.matches('.').count() >= 2)
}

/// A date and time without its closing `Z` or `+01:00`, and that offset from UTC in seconds.
pub fn split_offset(text: &str) -> (&str, Option<i64>) {
    // The end of 06:00-10:00 is no offset: a date comes first.
    let follows_date = |&colon: &usize| text[..colon].bytes().filter(u8::is_ascii_digit).count() > 4;
    let Some(colon) = text.find(':').filter(follows_date) else { return (text, None) };
    if let Some(rest) = ["Z", "UTC", "GMT"].iter().find_map(|zone| text.strip_suffix(zone)) {
        return (rest.trim_end(), Some(0));
    }
    let signed = text[colon..].rfind(['+', '-']).map(|sign| text.split_at(colon + sign)).and_then(|(rest, offset)| {
        let digits = offset[1..].replace(':', "");
        let (hours, minutes) = digits.split_at_checked(2).filter(|_| matches!(digits.len(), 2 | 4))?;
        let hours = hours.parse::<u8>().ok().filter(|&hours| hours <= 14)?;
        let seconds = i64::from(hours) * 3_600 + if minutes.is_empty() { 0 } else { minutes.parse::<i64>().ok()? * 60 };
        let rest = rest.trim_end_matches("UTC").trim_end_matches("GMT").trim_end();
        Some((rest, Some(if offset.starts_with('-') { -seconds } else { seconds })))
    });
    signed.unwrap_or((text, None))
}

/// Reads a date whose spelling leaves no doubt about the order of day and month.
pub fn settled(text: &str) -> Option<Date> {
    match [Order::Dmy, Order::Mdy].map(|order| parse(text, order)) {
        [Some(one), Some(other)] if one != other && !has_dots(text) => None,
        [one, other] => one.or(other),
    }
}

/// `2026-03-02 06:30`, with seconds if there are any. `None` outside the years 1 to 9999.
pub fn spell(seconds: i64) -> Option<String> {
    let moment = EPOCH.checked_add(SignedDuration::from_secs(seconds)).ok().filter(|moment| moment.year() > 0)?;
    Some(format!("{}", moment.strftime(if seconds % 60 == 0 { "%Y-%m-%d %H:%M" } else { "%Y-%m-%d %H:%M:%S" })))
}

/// `2026-03-02`.
pub fn spell_day(seconds: i64) -> Option<String> {
    spell(seconds).map(|moment| moment[.."yyyy-mm-dd".len()].into())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `date -ud 2026-03-14 +%s`
    const MARCH_14: i64 = 1_773_446_400;

    #[test]
    fn local_spellings_name_one_day() {
        let spellings = "2026-03-14|2026/3/14|14.03.2026|14/3/26|14 Mar 2026|14-Mar-26|Sat, March 14th, 2026|\
                         14. März 2026|2026年3月14日|20260314";
        for text in spellings.split('|') {
            assert_eq!(parse(text, Order::Dmy), Some(Date { midnight: MARCH_14, time: None }), "{text}");
        }
        assert_eq!(into_week(MARCH_14), 5 * DAY);
    }

    #[test]
    fn a_time_follows_the_day() {
        for text in ["2026-03-14T14:30", "3/14/2026 2:30 PM", "2026-03-14 14:30:00.000"] {
            assert_eq!(parse(text, Order::Mdy).map(Date::end), Some(MARCH_14 + 52_200), "{text}");
        }
        assert_eq!(time_of_day("12:15 am"), Some(900));
        assert_eq!(spell(MARCH_14 + 52_200).unwrap(), "2026-03-14 14:30");
    }

    #[test]
    fn what_is_no_date_is_refused() {
        for text in ["31.02.2026", "14/3", "week 11 2026", "2026-03-14T10:00+01:00", "2026-03-14 25:00", "1.2.345"] {
            assert_eq!(parse(text, Order::Dmy), None, "{text}");
        }
    }
}
