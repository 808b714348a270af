//! How long a search runs, and the loop that steps an engine for that long.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use shopfront::{Canceller, Config, Engine, Instance, Step};

use crate::status::refusal;
use crate::{goal, interrupt};

const DEFAULT_TIME: Duration = Duration::from_secs(3);
/// Threads that are cancelled must catch up with the furthest of them, and a short step bounds how far that is.
const STEP_TIME: Duration = Duration::from_millis(20);
pub const FIRST_GRANT: u64 = 64;
/// How often the timer looks for Ctrl-C.
const WATCH: Duration = Duration::from_millis(20);
/// The parameter of methods that divide a known budget among their phases.
pub const PLANNED: &str = "planned-evaluations";
/// A timed run of such a method may spend one part in this many on finding its pace.
const REHEARSAL_PARTS: u32 = 10;

/// When a search ends. With both bounds, the first one reached ends it.
#[derive(Clone, Copy, Debug, clap::Args)]
pub struct Budget {
    /// How long to search, such as 500ms, 2s, 1m or 1.5h [default: 3s, unless --evaluations is given]
    #[arg(long, short, value_name = "DURATION", value_parser = duration, allow_hyphen_values = true)]
    pub time: Option<Duration>,

    /// How many candidates to score, such as 50000 or 2e6. Unlike a time, a count gives the same front on every run
    #[arg(long, value_name = "N", value_parser = count, allow_hyphen_values = true)]
    pub evaluations: Option<u64>,
}

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Spent,
    Finished,
    Interrupted,
}

impl Budget {
    /// The time that bounds the search, if one does.
    pub fn time_limit(&self) -> Option<Duration> {
        self.time.or(self.evaluations.is_none().then_some(DEFAULT_TIME))
    }

    /// Tells a method that plans its phases how many evaluations each thread will have. Call it unless the user has
    /// set [`PLANNED`]; for other methods it does nothing. The clock has run since `began`.
    pub fn plan(&self, instance: &Instance, config: &mut Config, began: Instant) -> Result<()> {
        if config.get(PLANNED).is_err() {
            return Ok(());
        }
        let evaluations = match self.evaluations {
            Some(evaluations) => evaluations,
            None => rehearse(instance, config, began, self.time_limit().unwrap_or(DEFAULT_TIME))?,
        };
        set_planned(config, evaluations)
    }

    /// Steps `engine` until the budget is spent, the method ends, or Ctrl-C is pressed, and shows it to `progress`
    /// between steps. The clock has run since `began`.
    pub fn run(&self, engine: &mut Engine, began: Instant, mut progress: impl FnMut(&Engine)) -> Result<Ending> {
        let deadline = self.time_limit().and_then(|time| began.checked_add(time));
        let (canceller, (running, ended)) = (engine.canceller(), mpsc::channel());
        let timer = thread::Builder::new().spawn(move || watch(&canceller, deadline, &ended));
        let timer = timer.context("cannot start the timer's thread")?;

        let (mut left, mut grant) = (self.evaluations.unwrap_or(u64::MAX), FIRST_GRANT);
        let ending = loop {
            let (granted, stepped) = (grant.min(left), Instant::now());
            left -= granted;
            match engine.step(granted) {
                Step::Finished => break Ending::Finished,
                Step::Paused if left > 0 => grant = next_grant(grant, stepped.elapsed()),
                Step::Cancelled if interrupt::requested() => break Ending::Interrupted,
                _ => break Ending::Spent,
            }
            progress(engine);
        };
        drop(running);
        let _ = timer.join();
        Ok(ending)
    }
}

/// Cancels at the deadline or on Ctrl-C. Sizing the steps would not do: one evaluation may cost a thousand times
/// what the last did.
fn watch(canceller: &Canceller, deadline: Option<Instant>, ended: &mpsc::Receiver<()>) {
    loop {
        let left = deadline.map_or(WATCH, |deadline| deadline.saturating_duration_since(Instant::now()));
        if left.is_zero() || interrupt::requested() {
            return canceller.cancel();
        }
        if ended.recv_timeout(left.min(WATCH)) != Err(RecvTimeoutError::Timeout) {
            return;
        }
    }
}

/// The grant that should take [`STEP_TIME`], given that `grant` took `elapsed`. It at most doubles.
pub fn next_grant(grant: u64, elapsed: Duration) -> u64 {
    let scale = STEP_TIME.div_duration_f64(elapsed).min(2.0);
    ((grant as f64 * scale) as u64).max(1)
}

/// The evaluations that will fit in what is left of `time`. Phases differ in pace, so it runs the whole method in
/// miniature, ever larger, and takes the pace of the last run.
fn rehearse(instance: &Instance, config: &Config, began: Instant, time: Duration) -> Result<u64> {
    let (mut config, allowed, first) = (config.clone(), time / REHEARSAL_PARTS, Instant::now());
    let (mut evaluations, mut pace) = (1_u64 << 12, 0.0);
    loop {
        set_planned(&mut config, evaluations)?;
        let (mut engine, started) = (Engine::new(instance, &config).map_err(refusal)?, Instant::now());
        Budget { time: Some(allowed), evaluations: Some(evaluations) }.run(&mut engine, first, |_| {})?;
        let (statistics, elapsed) = (engine.statistics(), started.elapsed());
        let whole = statistics.finished || statistics.evaluations >= evaluations;
        if whole || pace == 0.0 {
            pace = statistics.evaluations as f64 / elapsed.as_secs_f64();
        }
        if !whole || first.elapsed() + 4 * elapsed > allowed || evaluations == u64::MAX {
            return Ok((pace * time.saturating_sub(began.elapsed()).as_secs_f64()) as u64);
        }
        evaluations = evaluations.saturating_mul(4);
    }
}

/// Plans for each thread's share of `evaluations`.
fn set_planned(config: &mut Config, evaluations: u64) -> Result<()> {
    let share = evaluations.div_ceil(config.get("threads")?.as_integer().unwrap_or(1));
    goal::set_nearest(config, PLANNED, share.max(1))
}

/// Reads `500ms` or `2s`.
pub fn duration(text: &str) -> Result<Duration, String> {
    let (number, unit) = text.split_at(text.find(|letter: char| letter.is_alphabetic()).unwrap_or(text.len()));
    let seconds = match unit {
        "ms" => 1e-3,
        "s" | "sec" => 1.0,
        "m" | "min" => 60.0,
        "h" => 3600.0,
        _ => f64::NAN,
    };
    let time = number.trim().parse().ok().and_then(|number: f64| Duration::try_from_secs_f64(number * seconds).ok());
    time.ok_or_else(|| "give a length of time with its unit, such as 500ms, 2s, 1m or 1.5h".into())
}

/// Reads `50000` or `2e6`.
pub fn count(text: &str) -> Result<u64, String> {
    let whole = |number: &f64| number.fract() == 0.0 && (0.0..u64::MAX as f64).contains(number);
    let count = text.parse().ok().or_else(|| text.parse().ok().filter(whole).map(|number| number as u64));
    count.ok_or_else(|| "give a whole number that is not negative, such as 50000 or 2e6".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_needs_its_unit() {
        for (text, milliseconds) in [("500ms", 500), ("2s", 2_000), ("1m", 60_000), ("1.5h", 5_400_000), ("0s", 0)] {
            assert_eq!(duration(text), Ok(Duration::from_millis(milliseconds)));
        }
        for text in ["", "5", "s", "-1s", "2 weeks", "NaNs", "1e400s", "1m30s"] {
            assert!(duration(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_count_is_whole() {
        assert_eq!(["0", "2.5e3", "18446744073709551615"].map(count), [Ok(0), Ok(2_500), Ok(u64::MAX)]);
        assert!(["-1", "1.5", "1e30", "inf", "many"].map(count).iter().all(Result::is_err));
    }

    #[test]
    fn a_grant_falls_at_once_and_rises_by_steps() {
        assert_eq!(next_grant(1_000, STEP_TIME * 10), 100);
        assert_eq!(next_grant(1_000, Duration::ZERO), 2_000);
        assert_eq!(next_grant(1, STEP_TIME * 10), 1);
    }
}
