//! The progress bar. It draws on standard error, and only if that is a terminal.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use shopfront::Engine;

use crate::budget::Budget;
use crate::terminal::counted;

const LENGTH: u64 = 1_000;

/// A search's share of its budget, time left and front size. Dropping it clears the line.
pub struct Progress {
    bar: ProgressBar,
    budget: Budget,
    began: Instant,
}

impl Progress {
    pub fn new(budget: Budget, began: Instant) -> Self {
        Self { bar: bar(), budget, began }
    }

    pub fn show(&self, engine: &Engine) {
        if self.bar.is_hidden() {
            return;
        }
        let (elapsed, statistics) = (self.began.elapsed(), engine.statistics());
        let of_time = self.budget.time_limit().map_or(0.0, |time| elapsed.div_duration_f64(time));
        let of_count = self.budget.evaluations.map_or(0.0, |count| statistics.evaluations as f64 / count as f64);
        let done = of_time.max(of_count).min(1.0);
        let left = Duration::try_from_secs_f64(elapsed.as_secs_f64() * (1.0 - done) / done).unwrap_or_default();
        let found = match statistics.within_limits {
            true => format!("{} on the front", counted(engine.front().len(), "schedule")),
            false => "none within the limits yet".into(),
        };
        set_part(&self.bar, done);
        self.bar.set_message(format!("{} left, {found}; Ctrl-C stops", clock(left)));
    }
}

/// An empty bar with room for a message. Dropping it clears the line.
pub fn bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:24} {wide_msg}").unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(LENGTH).with_style(style).with_finish(ProgressFinish::AndClear)
}

/// Fills a `part` of the bar, from 0 to 1.
pub fn set_part(bar: &ProgressBar, part: f64) {
    bar.set_position((part * LENGTH as f64) as u64);
}

fn clock(time: Duration) -> String {
    match time.as_secs_f64().ceil() as u64 {
        seconds @ 0..60 => format!("{seconds} s"),
        seconds @ 60..3600 => format!("{} min {:02} s", seconds / 60, seconds % 60),
        seconds => format!("{} h {:02} min", seconds / 3600, seconds / 60 % 60),
    }
}
