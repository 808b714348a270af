//! Shifts as a planner writes them: `Mon-Fri 06:00-14:00`.

use alloc::vec::Vec;

use super::{DAY, date, text};

/// A shift on the wall clock, in seconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WallShift {
    /// Monday is 0. `None` is every day.
    pub weekday: Option<i64>,
    pub start: i64,
    pub length: i64,
}

const DASHES: [char; 3] = ['-', '–', '—'];

/// Reads `Mon-Fri`, `Sat, Sun` or `weekdays`. The inner `None` is every day.
pub fn days(spelled: &str) -> Option<Option<Vec<i64>>> {
    let mut days = Vec::new();
    for part in spelled.to_lowercase().replace(" to ", "-").split([',', ';', '/', '+', '&']) {
        let (first, last) = match text::words(part).as_str() {
            "" => continue,
            "daily" | "all" | "every day" | "täglich" => return Some(None),
            "weekdays" | "workdays" => (0, 4),
            "weekend" | "weekends" => (5, 6),
            _ => {
                let (first, last) = part.split_once(DASHES).unwrap_or((part, part));
                (date::weekday(&text::words(first))?, date::weekday(&text::words(last))?)
            }
        };
        days.extend((0..=(last - first).rem_euclid(7)).map(|later| (first + later) % 7));
    }
    (!days.is_empty()).then_some(Some(days))
}

/// A shift from one time of day to another on each of `days`. It ends the next day if it must.
pub fn on_days(days: Option<&[i64]>, start: i64, end: i64) -> Vec<WallShift> {
    let shift = |weekday| WallShift { weekday, start, length: (end - start - 1).rem_euclid(DAY) + 1 };
    days.map_or(alloc::vec![shift(None)], |days| days.iter().map(|&day| shift(Some(day))).collect())
}

/// Reads `Mon-Fri 06:00-12:00, 12:30-22:00; Sat 06:00-12:00`. Spans that name no days have the last ones named.
pub fn timetable(mut spelled: &str, mut on: Option<Vec<i64>>) -> Option<Vec<WallShift>> {
    let mut shifts = Vec::new();
    if spelled == "24/7" {
        return Some(on_days(None, 0, DAY));
    }
    while !spelled.is_empty() {
        let (named, rest) = spelled.split_at(spelled.find(|letter: char| letter.is_ascii_digit())?);
        if named.contains(char::is_alphabetic) {
            on = days(named)?;
        }
        let (span, rest) = rest.split_once([',', ';']).unwrap_or((rest, ""));
        let (start, end) = span.split_once(DASHES)?;
        shifts.extend(on_days(on.as_deref(), date::time_of_day(start.trim())?, date::time_of_day(end.trim())?));
        spelled = rest.trim();
    }
    Some(shifts)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_timetable_names_days_and_runs_past_midnight() {
        let shifts = timetable("Mon, Wed 06:00-12:00, 22:00-06:00; Sat-Sun 0:00-24:00", None).unwrap();
        let hours: Vec<_> =
            shifts.iter().map(|it| (it.weekday.unwrap(), it.start / 3_600, it.length / 3_600)).collect();
        assert_eq!(hours, [(0, 6, 6), (2, 6, 6), (0, 22, 8), (2, 22, 8), (5, 0, 24), (6, 0, 24)]);
        assert_eq!(days("Fri-Mon"), Some(Some(alloc::vec![4, 5, 6, 0])));
        assert_eq!((timetable("3", None), days("5")), (None, None));
    }
}
