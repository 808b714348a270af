//! `--start-late`: the plans of a front, with their work put off as far as the due dates allow.

use anyhow::{Context, Result, ensure};
use shopfront::io::sheet::Clock;
use shopfront::{Engine, Instance, Time, TimeUnit};

use crate::pick::Pick;
use crate::status::usage;

/// The ticks in the flag's value.
pub fn buffer(instance: &Instance, text: &str) -> Result<Time> {
    let ticks = Clock::new(instance).parse_amount(text).map_err(usage).context("--start-late")?;
    ensure!(ticks >= 0, usage(format!("--start-late {text}: the buffer is negative")));
    Ok(ticks)
}

/// Starts every plan of the front late, and says what that saves in the picked one.
pub fn apply(engine: &mut Engine, buffer: Time, pick: &Pick) -> Result<String> {
    let before = time_in_shop(engine, pick);
    engine.start_late(buffer)?;
    let after = time_in_shop(engine, pick);
    let instance = engine.instance();
    let clock = Clock::new(instance);
    let (size, unit) = readable_unit(instance.time_unit(), clock.units(before as Time));
    let [before, after] = [before, after].map(|ticks| ticks / instance.ticks_per_unit() as f64 / size);
    Ok(format!("Started late: mean time in the shop {after:.1}{unit}, was {before:.1}."))
}

fn time_in_shop(engine: &mut Engine, pick: &Pick) -> f64 {
    let points: Vec<_> = engine.front().map(<[i64]>::to_vec).collect();
    let row = pick.among(&points, engine.config().objectives()).unwrap_or(0);
    engine.plan(row).and_then(|plan| plan.mean_time_in_shop()).unwrap_or(0.0)
}

/// The longest unit of which `amount` has at least two, as a multiple of `unit`, and its name.
fn readable_unit(unit: Option<TimeUnit>, amount: f64) -> (f64, String) {
    let Some(unit) = unit else { return (1.0, String::new()) };
    let size = |other: TimeUnit| other.seconds() as f64 / unit.seconds() as f64;
    let longer = [TimeUnit::Day, TimeUnit::Hour, TimeUnit::Minute].into_iter();
    let readable = longer.filter(|&other| size(other) > 1.0).find(|&other| amount >= 2.0 * size(other)).unwrap_or(unit);
    (size(readable), format!(" {readable}s"))
}
