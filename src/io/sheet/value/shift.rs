//! Shifts as a planner writes them: `Mon-Fri 06:00-14:00`, `Lu-Ve 6h-14h`, `月～金 8:00～17:00`.

use alloc::string::String;
use alloc::vec::Vec;

use super::number::{self, Mark};
use super::{DAY, date, length, text};
use crate::TimeUnit;
use crate::io::sheet::words::{self, Weekdays, Word};

/// A shift on the wall clock, in seconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WallShift {
    /// Monday is 0. `None` is every day.
    pub weekday: Option<i64>,
    pub start: i64,
    pub length: i64,
}

pub const HOUR: i64 = 3_600;
const DASHES: [char; 6] = ['-', '–', '—', '~', '〜', '−'];

/// Reads `Mon-Fri`, `Sat, Sun`, `weekdays` or `1-5`. The inner `None` is every day.
pub fn days(spelled: &str, language: Weekdays) -> Option<Option<Vec<i64>>> {
    let mut days = Vec::new();
    for part in spelled.split([',', ';', '/', '+', '&', '、']).filter(|part| part.contains(char::is_alphanumeric)) {
        match () {
            () if Word::Daily.is(part) => return Some(None),
            () if Word::Workdays.is(part) => days.extend(0..5),
            () if Word::Weekend.is(part) => days.extend(5..7),
            () => add_days(part, language, spelled.trim().len() > 1, &mut days)?,
        }
    }
    (!days.is_empty()).then_some(Some(days))
}

/// Adds the days of a row of names and ranges. A lone number may be a count of days, so numbers need `company`.
fn add_days(part: &str, language: Weekdays, company: bool, days: &mut Vec<i64>) -> Option<()> {
    let before = days.len();
    for (index, piece) in part.split(DASHES).enumerate() {
        let whole = Some(words::key(piece)).filter(|key| language.day(key).is_some());
        let mut in_range = index > 0;
        for word in whole.map_or_else(|| words::tokens(piece), |key| alloc::vec![key]) {
            let numbered = word.parse::<u8>().ok().filter(|day| company && (1..=7).contains(day)).map(|day| day - 1);
            let is_joint = Word::Range.has(&word) || Word::And.has(&word) || Word::Filler.has(&word);
            match language.own(&word).or(numbered).or_else(|| language.day(&word).filter(|_| !is_joint)) {
                Some(day) => {
                    let day = i64::from(day);
                    let first = days[before..].last().filter(|_| in_range).map_or(day, |last| last + 1);
                    days.extend((0..=(day - first).rem_euclid(7)).map(|later| (first + later) % 7));
                    in_range = false;
                }
                // The dash in the Portuguese "segunda-feira" is no range.
                None if word == "feira" => in_range = false,
                None if is_joint => in_range |= Word::Range.has(&word),
                None => return None,
            }
        }
        // "Mon to" heads a column of times.
        (!in_range).then_some(())?;
    }
    (days.len() > before).then_some(())
}

/// The seconds since midnight of `14:30`, `2 pm`, `14.30`, `14h30`, `14`, `14.5` or `1430`. A shift's end that is
/// stored as its start and its length, like `30:00`, is the next day's time.
pub fn time_of_day(spelled: &str) -> Option<i64> {
    let spelled = spelled.trim().to_lowercase().replace(['時', '点'], "h");
    let spelled = spelled.trim_end_matches("uhr").trim_end_matches('分').trim_end();
    let spelled = spelled.strip_suffix('h').unwrap_or(spelled).trim_end().replace('h', ":");
    let late = || length::on_the_clock(&spelled).map(|seconds| seconds.rounded() - DAY).filter(|&time| time <= DAY);
    date::time_of_day(&spelled).or_else(late).or_else(|| {
        let hours = number::parse(&spelled.replace(',', "."), Mark::Point).filter(|hours| !hours.is_negative())?;
        let hundredths = hours.times(100).exact();
        let seconds = match (hours.exact(), hundredths) {
            (Some(military), _) if spelled.len() > 2 && !spelled.contains(['.', ',']) => {
                (military % 100 < 60).then(|| military / 100 * HOUR + military % 100 * 60)?
            }
            // Nobody starts 0.3 hours past six: 6.30 is half past.
            (_, Some(digits)) if matches!(digits % 100, 5 | 10 | 15 | 20 | 30 | 35 | 40 | 45 | 55 | 59) => {
                (digits / 100).checked_mul(HOUR)? + digits % 100 * 60
            }
            _ => hours.times(TimeUnit::Hour.seconds() / 60).rounded().checked_mul(60)?,
        };
        (seconds <= DAY).then_some(seconds)
    })
}

/// Reads both ends of a shift. `8` to `5` ends in the afternoon.
pub fn span(start: &str, end: &str) -> Option<(i64, i64)> {
    let (from, to) = time_of_day(start).zip(time_of_day(end))?;
    let is_bare = end.trim().len() == 1 && end.trim() != "0";
    Some((from, if is_bare && to < from && from <= DAY / 2 { to + DAY / 2 } else { to }))
}

/// A shift from one time of day to another on each of `days`. It ends the next day if it must.
pub fn on_days(days: Option<&[i64]>, start: i64, end: i64) -> Vec<WallShift> {
    let shift = |weekday| WallShift { weekday, start, length: (end - start - 1).rem_euclid(DAY) + 1 };
    days.map_or(alloc::vec![shift(None)], |days| days.iter().map(|&day| shift(Some(day))).collect())
}

/// Reads `Mon-Fri 06:00-12:00, 12:30-22:00; Sat 06:00-12:00`. Spans that name no days have the last ones named.
pub fn timetable(spelled: &str, mut on: Option<Vec<i64>>) -> Option<Vec<WallShift>> {
    match spelled {
        "24/7" | "24x7" => return Some(on_days(None, 0, DAY)),
        "24/5" | "24x5" => return Some(on_days(Some(&[0, 1, 2, 3, 4]), 0, DAY)),
        _ if Word::AllDay.is(spelled) => return Some(on_days(on.as_deref(), 0, DAY)),
        _ => {}
    }
    let language = Weekdays::of(&words::tokens(spelled));
    let spelled = between_times(spelled);
    let mut spelled = spelled.as_str();
    let mut shifts = Vec::new();
    while !spelled.is_empty() {
        let (named, rest) = spelled.split_at(spelled.find(|letter: char| letter.is_ascii_digit())?);
        if named.contains(char::is_alphabetic) {
            on = days(named, language)?;
        }
        let (times, rest) = rest.split_once([',', ';', '/', '+', '&', '、']).unwrap_or((rest, ""));
        let (start, end) = times.split_once(DASHES).and_then(|(start, end)| span(start, end))?;
        shifts.extend(on_days(on.as_deref(), start, end));
        spelled = rest.trim();
    }
    Some(shifts)
}

/// Spells `6 to 12 and 13 to 17` and `6-12 13-17` as `6-12;13-17`.
fn between_times(spelled: &str) -> String {
    let plain = text::plain(spelled);
    let mut tidy = String::new();
    let mut follows_time = false;
    for word in plain.split(' ') {
        let is_time = word.starts_with(|letter: char| letter.is_ascii_digit());
        let ends_in_digit = tidy.ends_with(|letter: char| letter.is_ascii_digit());
        match () {
            () if follows_time && Word::Range.is(word) => tidy.push('-'),
            () if follows_time && Word::And.is(word) && word != "a" => tidy.push(';'),
            () => tidy.extend([if is_time && ends_in_digit { ";" } else { " " }, word]),
        }
        follows_time = is_time || matches!(word, "am" | "pm" | "AM" | "PM" | "h" | "Uhr");
    }
    tidy.trim().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn days(spelled: &str) -> Option<Vec<i64>> {
        super::days(spelled, Weekdays::of(&words::tokens(spelled))).flatten()
    }

    #[test]
    fn a_timetable_names_days_and_runs_past_midnight() {
        let shifts = timetable("Mon, Wed 06:00-12:00, 22:00-06:00; Sat-Sun 0:00-24:00", None).unwrap();
        let hours: Vec<_> = shifts.iter().map(|it| (it.weekday.unwrap(), it.start / HOUR, it.length / HOUR)).collect();
        assert_eq!(hours, [(0, 6, 6), (2, 6, 6), (0, 22, 8), (2, 22, 8), (5, 0, 24), (6, 0, 24)]);
        assert_eq!(days("Fri-Mon"), Some(alloc::vec![4, 5, 6, 0]));
        assert_eq!((timetable("3", None), days("5")), (None, None));
    }

    #[test]
    fn every_language_has_its_working_week() {
        let weeks = "Mo-Fr|Montag bis Freitag|du lundi au vendredi|L-V|lun-ven|segunda-feira a sexta-feira|pn-pt|\
                     Pzt-Cum|周一至周五|月〜金|月火水木金|Mon Tue Wed Thu Fri|1-5|M-F";
        weeks.split('|').for_each(|week| assert_eq!(days(week), Some(alloc::vec![0, 1, 2, 3, 4]), "{week}"));
        assert_eq!(days("segunda-feira e quarta-feira"), Some(alloc::vec![0, 2]));
        assert_eq!([days("Mo-Do"), days("Lu-Do")].map(|days| days.unwrap().len()), [4, 7]);
    }

    #[test]
    fn half_past_six_has_many_spellings() {
        for text in ["06:30", "6.30", "6,5", "6h30", "6:30 Uhr", "0630", "6:30 am", "30:30:00", "6時30分"] {
            assert_eq!(time_of_day(text), Some(6 * HOUR + 1_800), "{text}");
        }
    }
}
