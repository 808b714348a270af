//! Objectives and their values as the terminal shows them: in the user's unit, where files hold ticks.

use std::fmt::Display;

use shopfront::io::sheet::Clock;
use shopfront::{Measure, Objective, Time};

/// The objective's name, with its unit if it has one.
pub fn title(clock: Clock, objective: &Objective) -> String {
    match objective.measure() {
        Measure::TardyJobs | Measure::Cost | Measure::Moves => objective.to_string(),
        _ => with_unit(clock, objective),
    }
}

/// The title of a column of times.
pub fn with_unit(clock: Clock, title: impl Display) -> String {
    match clock.symbol() {
        "" => title.to_string(),
        symbol => format!("{title} ({symbol})"),
    }
}

/// A length of time, with its unit if it has one.
pub fn length(clock: Clock, ticks: Time) -> String {
    format!("{} {}", clock.amount(ticks), clock.symbol()).trim_end().into()
}

/// `makespan (min) at most 900`.
pub fn limit(clock: Clock, (value, most): &(Objective, i64)) -> String {
    format!("{} at most {}", title(clock, value), clock.value(value.measure(), *most))
}
