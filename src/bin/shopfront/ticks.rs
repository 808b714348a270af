//! Shortens an instance's ticks where the day's times fall between them, as 02:30 does in a list of whole hours.

use anyhow::Result;
use shopfront::io::json::ResultReader;
use shopfront::io::sheet::Clock;
use shopfront::{Instance, Plan};

use crate::pick::Pick;
use crate::record;
use crate::terminal::note;

/// The minutes in a day: a list in days can be replanned to the minute, and one in minutes to the second.
const MOST_FOR_FLAGS: i64 = 1_440;

fn greatest_common_divisor(left: i64, right: i64) -> i64 {
    if right == 0 { left.abs() } else { greatest_common_divisor(right, left % right) }
}

/// `instance` with each tick split into a multiple of every one of `factors`.
pub fn refined(instance: Instance, factors: impl IntoIterator<Item = i64>) -> Result<Instance> {
    let multiple = |all: i64, factor| all.saturating_mul(factor / greatest_common_divisor(all, factor));
    match factors.into_iter().fold(1, multiple) {
        1 => Ok(instance),
        factor => {
            let refined = instance.refined(factor)?;
            let unit = refined.time_unit().map_or("unit", |unit| unit.name());
            note!(
                "Some times fall between two ticks, so there are now {} ticks to the {unit}.",
                refined.ticks_per_unit()
            );
            Ok(refined)
        }
    }
}

/// The least factor with which a clock `reads` the flags, or 1 if none does. Bare ticks are never split.
pub fn factor_for_flags(instance: &Instance, reads: impl Fn(Clock) -> bool) -> i64 {
    let clock = Clock::new(instance);
    let most = if instance.time_unit().is_some() { MOST_FOR_FLAGS } else { 1 };
    (1..=most).find(|&factor| reads(clock.refined(factor))).unwrap_or(1)
}

/// The least factor that holds the times of a result's picked plan, which may have had shorter ticks or another origin.
pub fn factor_for_result(instance: &Instance, result: &mut ResultReader, pick: Option<&Pick>) -> Result<i64> {
    let ours = instance.time_scale();
    let Some(theirs) = result.header().time_scale.filter(|theirs| *theirs != ours) else { return Ok(1) };
    let seconds = |scale: shopfront::TimeScale| {
        scale.unit.filter(|_| ours.unit.and(theirs.unit).is_some()).map_or(1, |unit| unit.seconds())
    };
    // Their tick, and the time between the origins, in our ticks: each a numerator over the same denominator.
    let denominator = theirs.ticks_per_unit.saturating_mul(seconds(ours));
    let tick = ours.ticks_per_unit.saturating_mul(seconds(theirs));
    let shift = ours.origin.zip(theirs.origin).map_or(0, |(ours, theirs)| (theirs - ours) % denominator);
    let shift = shift.saturating_mul(ours.ticks_per_unit).saturating_mul(theirs.ticks_per_unit);
    let enough = denominator / [tick, shift].into_iter().fold(denominator, greatest_common_divisor);
    if enough == 1 {
        return Ok(1);
    }
    let plan = record::picked(result, &instance.refined(enough)?, pick)?.plan;
    Ok(enough / times(&plan).fold(enough, greatest_common_divisor))
}

fn times(plan: &Plan) -> impl Iterator<Item = i64> {
    plan.placements().iter().flat_map(|placement| [placement.start, placement.end])
}
