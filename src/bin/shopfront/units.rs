//! Objectives and their values as the terminal shows them: in the user's unit, where files hold ticks.

use shopfront::io::sheet::Clock;
use shopfront::{Measure, Objective};

/// The objective's name, with its unit if it has one.
pub fn title(clock: Clock, objective: &Objective) -> String {
    match clock.symbol() {
        symbol if symbol.is_empty() || matches!(objective.measure(), Measure::TardyJobs | Measure::Cost) => {
            objective.to_string()
        }
        symbol => format!("{objective} ({symbol})"),
    }
}
