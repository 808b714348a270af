//! The plant as it was understood: `Saw: Mon–Fri 06:00–14:00, 40 h a week, closed 3 Mar`.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::calendars::{Departures, Span};
use crate::io::sheet::meaning::calendar::CalendarDraft;
use crate::io::sheet::meaning::draft::Draft;
use crate::io::sheet::meaning::times::{Spelled, Stamp, Times};
use crate::io::sheet::value::shift::{HOUR, WallShift};
use crate::io::sheet::value::{DAY, date, text};

const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const ALWAYS: &str = "always open";
/// The most dates that a calendar's line lists of one kind.
const MOST_DATES: usize = 6;

/// Each machine's name, with what is unusual about it.
pub fn machines(draft: &Draft) -> impl Iterator<Item = String> {
    draft.machines.iter().zip(draft.machine_names.iter()).map(|(machine, name)| match machine.batch {
        Some(batch) => format!("{name} (loads of {})", batch.approximate()),
        None if machine.is_unlimited => format!("{name} (any number at once)"),
        None => name.into(),
    })
}

fn clock(seconds: i64) -> String {
    format!("{:02}:{:02}", seconds / HOUR, seconds / 60 % 60)
}

fn hours((start, end): Span) -> String {
    format!("{}–{}", clock(start.rem_euclid(DAY)), clock((end - 1).rem_euclid(DAY) + 1))
}

/// In order, with those that touch as one.
fn merged(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort_unstable();
    spans.dedup_by(|next, kept| {
        let touches = next.0 <= kept.1;
        kept.1 = if touches { kept.1.max(next.1) } else { kept.1 };
        touches
    });
    spans
}

fn week(shifts: &[WallShift]) -> String {
    let on = |day: i64| {
        shifts
            .iter()
            .filter(move |it| it.weekday.is_none_or(|own| own == day))
            .map(|it| (it.start, it.start + it.length))
    };
    let days: Vec<_> = (0..7).map(|day| (day as usize, merged(on(day).collect()))).collect();
    let runs = days.chunk_by(|left, right| left.1 == right.1).filter(|run| !run[0].1.is_empty()).map(|run| {
        let spans = run[0].1.iter().map(|&span| hours(span)).collect::<Vec<_>>().join(" and ");
        match [run[0].0, run[run.len() - 1].0].map(|day| WEEKDAYS[day]) {
            _ if run.len() == 7 => format!("daily {spans}"),
            [first, last] if first == last => format!("{first} {spans}"),
            [first, last] => format!("{first}–{last} {spans}"),
        }
    });
    // The week before may reach into this one.
    let spans = (-1..7)
        .flat_map(|day: i64| on(day.rem_euclid(7)).map(move |(start, end)| (day * DAY + start, day * DAY + end)));
    let seconds: i64 = merged(spans.collect()).iter().map(|span| (span.1.min(7 * DAY) - span.0.max(0)).max(0)).sum();
    let total = (seconds as f64 / HOUR as f64 * 100.0).round() / 100.0;
    runs.chain([format!("{total} h a week")]).collect::<Vec<_>>().join(", ")
}

fn dates(spans: Vec<Span>, undated: usize) -> String {
    let day = |seconds| date::spell_briefly(seconds).unwrap_or_default();
    let spelled = |(start, end): Span| match (start % DAY == 0 && end % DAY == 0, end - start <= DAY) {
        (true, true) => day(start),
        (true, false) => format!("{}–{}", day(start), day(end - 1)),
        (false, true) => format!("{} {}", day(start), hours((start, end))),
        (false, false) => {
            format!("{} {} to {} {}", day(start), clock(start.rem_euclid(DAY)), day(end), clock(end.rem_euclid(DAY)))
        }
    };
    let spans = merged(spans);
    let more = spans.len().saturating_sub(MOST_DATES) + undated;
    let shown = spans.into_iter().take(MOST_DATES).map(spelled).collect::<Vec<_>>().join(", ");
    match (shown.is_empty(), more) {
        (_, 0) => shown,
        (true, 1) => "once".into(),
        (true, _) => format!("{more} times"),
        (false, _) => format!("{shown} and {more} more"),
    }
}

pub fn calendar(calendar: &CalendarDraft, departures: &Departures, times: &Times) -> String {
    let day = |seconds| date::spell_briefly(seconds).unwrap_or_default();
    let mut parts = alloc::vec![match (&calendar.weekly, departures.only) {
        (Some(weekly), Some((first, last))) => {
            format!(
                "only the shifts that are listed from {} to {}; after that its last week repeats: {}",
                day(first),
                day(last),
                week(weekly)
            )
        }
        (Some(weekly), None) => week(weekly),
        (None, _) if calendar.period.is_some() => format!("{} open spans in each period", calendar.open.len()),
        (None, _) => ALWAYS.into(),
    }];
    let dated =
        |stamp: Stamp| if let Spelled::Date(seconds) = times.spelled[stamp.index()] { Some(seconds) } else { None };
    for (label, told, derived) in
        [("closed", &calendar.downtime, &departures.downtime), ("also open", &calendar.overtime, &departures.overtime)]
    {
        let mut spans: Vec<_> = told.iter().filter_map(|&(start, end)| dated(start).zip(dated(end))).collect();
        let undated = told.len() - spans.len();
        spans.extend(derived.iter().filter(|_| departures.only.is_none()));
        parts.extend((spans.len() + undated > 0).then(|| format!("{label} {}", dates(spans, undated))));
    }
    parts.join(", ")
}

/// A line for each of the machines' and then the resources' calendars, with all who share it.
pub fn grouped(draft: &Draft, described: Vec<String>, has_dates: bool) -> Vec<String> {
    if described.iter().all(|line| line == ALWAYS) {
        return Vec::from_iter(has_dates.then(|| "no shifts are given, so every machine is always open".into()));
    }
    let mut groups: Vec<(String, Vec<&str>)> = Vec::new();
    for (line, name) in described.into_iter().zip(draft.machine_names.iter().chain(draft.resource_names.iter())) {
        match groups.iter_mut().find(|group| group.0 == line) {
            Some(group) => group.1.push(name),
            None => groups.push((line, alloc::vec![name])),
        }
    }
    groups.into_iter().map(|(line, names)| format!("{}: {line}", text::list(names))).collect()
}
