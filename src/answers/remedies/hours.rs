//! The spans of an extra shift, or of daily overtime.

use alloc::vec::Vec;

use super::Change;
use crate::answers::Asset;
use crate::answers::explain::{day_of, weekday};
use crate::model::{Hours, Instance, Time};
use crate::{Result, fallible};

/// The most days that get more hours: a year's.
const MOST_DAYS: Time = 366;
/// The most edges of shifts that are followed in one day. Shifts that are finer than that are not people's.
const MOST_EDGES: usize = 48;
/// Overtime is this part of a day: two hours.
const OVERTIME_PART: Time = 12;

#[derive(Default)]
pub(super) struct Extension {
    pub spans: Vec<(Time, Time)>,
    /// The open ticks that they add.
    pub ticks: Time,
    /// The day of an extra shift, if it is always the same.
    pub weekday: Option<&'static str>,
}

/// The further hours of an asset within `span`. One that has no shifts gets none.
pub(super) fn extension(instance: &Instance, asset: Asset, change: Change, span: (Time, Time)) -> Result<Extension> {
    let told = match asset {
        Asset::Machine(id) => instance.machine(id).map(|own| (own.shifts(), own.overtime(), own.downtime())),
        Asset::Resource(id) => instance.resource(id).map(|own| (own.shifts(), own.overtime(), own.downtime())),
    };
    let mut extension = Extension::default();
    let Some((Some(shifts), overtime, downtime)) = told else { return Ok(extension) };
    let regular = Hours::new(Some(shifts), &[], &[])?;
    let scale = instance.time_scale();
    let (first, day) = day_of(scale, span.0).unwrap_or((span.0 - span.0.rem_euclid(shifts.0), shifts.0));

    // The day before the plan may have a shift that ends within it.
    for midnight in (-1..MOST_DAYS).map(|index| first + index * day).take_while(|&midnight| midnight < span.1) {
        let count = extension.spans.len();
        let mut add = |(start, end): (Time, Time)| match start.max(span.0) {
            start if start < end.min(span.1) => fallible::push(&mut extension.spans, (start, end)),
            _ => Ok(()),
        };
        if change == Change::Overtime {
            // It follows the shift that has the longest rest after it.
            let ends = stretches(&regular, (midnight, midnight + day)).map(|stretch| stretch.1);
            let last = ends.max_by_key(|&end| regular.finish(end, 1).map(|next| next - end));
            last.map_or(Ok(()), |end| add((end, end + day / OVERTIME_PART)))?;
        } else if 2 * regular.open(midnight, midnight + day) < regular.open(midnight - day, midnight) {
            stretches(&regular, (midnight - day, midnight))
                .try_for_each(|(start, end)| add((start + day, end + day)))?;
            if extension.spans.len() > count {
                let name = weekday(scale, midnight);
                extension.weekday = name.filter(|_| count == 0 || extension.weekday == name);
            }
        }
    }
    let before = Hours::new(Some(shifts), overtime, downtime)?;
    let after =
        Hours::new(Some(shifts), &fallible::collect(overtime.iter().chain(&extension.spans).copied())?, downtime)?;
    let end = extension.spans.last().map_or(span.0, |last| last.1);
    extension.ticks = after.open(span.0, end) - before.open(span.0, end);
    Ok(extension)
}

/// The shifts within a span, cut to it.
fn stretches(hours: &Hours, (start, end): (Time, Time)) -> impl Iterator<Item = (Time, Time)> {
    let from =
        move |time: Time| (time < end).then(|| (time, hours.next_shift_edge(time).map_or(end, |edge| edge.min(end))));
    let all = core::iter::successors(from(start), move |last| from(last.1)).take(MOST_EDGES);
    all.filter(|stretch| hours.open(stretch.0, stretch.1) > 0)
}
