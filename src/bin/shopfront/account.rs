//! What a search did, and the flags that repeat it.

use std::fmt::{self, Display};
use std::time::Duration;

use shopfront::{Engine, Statistics};

use crate::budget::{Budget, Ending, PLANNED};
use crate::terminal::{counted, grouped};

/// A search that improved in its second half has not yet gone as long without a gain as it took to find its front.
const STILL_IMPROVING: f64 = 0.5;

/// The figures of a search that has ended.
pub struct Account {
    algorithm: &'static str,
    objectives: usize,
    points: usize,
    statistics: Statistics,
    threads: u64,
    planned: Option<u64>,
    budget: Budget,
    ending: Ending,
    elapsed: Duration,
}

impl Account {
    pub fn of(engine: &Engine, budget: Budget, ending: Ending, elapsed: Duration) -> Self {
        let value = |name| engine.config().get(name).ok().and_then(|value| value.as_integer());
        Self {
            algorithm: engine.config().algorithm().name(),
            objectives: engine.config().objectives().len(),
            points: engine.points(),
            statistics: engine.statistics(),
            threads: value("threads").unwrap_or(1),
            planned: value(PLANNED),
            budget,
            ending,
            elapsed,
        }
    }

    /// The flags that give the same front in place of a time.
    pub fn repeating_flags(&self) -> String {
        let planned = self.planned.map(|planned| format!(" --set {PLANNED}={planned}")).unwrap_or_default();
        format!("--evaluations {} --threads {}{planned}", self.statistics.evaluations, self.threads)
    }

    /// Whether more search could find more.
    fn outlook(&self) -> Option<String> {
        let Statistics { proven, evaluations, improved_at, .. } = self.statistics;
        if proven {
            return Some(match self.objectives {
                1 => "It is proven to be the best: it meets the lower bound.".into(),
                _ => {
                    "It is proven to be the best: it meets every lower bound, so there is nothing to trade off.".into()
                }
            });
        }
        if self.ending == Ending::Finished || evaluations == 0 {
            return None;
        }
        let part = improved_at as f64 / evaluations as f64;
        let advice = if part > STILL_IMPROVING { ", so more time may well find better" } else { "" };
        let count = counted(improved_at as usize, "evaluation");
        Some(format!("The front last improved after {count}, {:.0}% of the search{advice}.", 100.0 * part))
    }
}

impl Display for Account {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            formatter,
            "{} found {} in {:.1} s on {}, with {} evaluations{}.",
            self.algorithm,
            counted(self.points, "schedule"),
            self.elapsed.as_secs_f64(),
            counted(self.threads as usize, "thread"),
            grouped(self.statistics.evaluations),
            match self.ending {
                Ending::Finished if self.statistics.proven => ", and stopped",
                Ending::Spent => "",
                Ending::Finished => ", and came to its end",
                Ending::Interrupted => ", until Ctrl-C",
            }
        )?;
        if let Some(outlook) = self.outlook() {
            writeln!(formatter, "{outlook}")?;
        }
        if self.statistics.archive_was_full {
            let capacity = self.statistics.archive_capacity;
            writeln!(formatter, "The front was thinned to fit {capacity} schedules; --set archive=N makes more room.")?;
        }
        let end = if self.budget.time.is_some() { " and no --time" } else { "" };
        write!(formatter, "To get this front again, run with {}{end}.", self.repeating_flags())
    }
}
