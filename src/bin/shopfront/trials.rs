//! Drives a question that is answered by several short searches, within a time and with a progress bar.

use std::time::{Duration, Instant};

use anyhow::Result;
use shopfront::{Quote, Remedies};

use crate::budget::{self, FIRST_GRANT, next_grant};
use crate::interrupt;
use crate::progress;
use crate::terminal::note;

/// What [`Remedies`] and [`Quote`] have in common.
pub trait Trials {
    fn step(&mut self, evaluations: u64) -> shopfront::Result<bool>;
    fn trials(&self) -> usize;
    fn settle_effort(&mut self);
    fn effort(&self) -> u64;
    fn progress(&self) -> (u64, u64);
}

macro_rules! forward_trials {
    ($($question:ty),*) => {$(
        impl Trials for $question {
            fn step(&mut self, evaluations: u64) -> shopfront::Result<bool> {
                self.step(evaluations)
            }
            fn trials(&self) -> usize {
                self.trials()
            }
            fn settle_effort(&mut self) {
                self.settle_effort();
            }
            fn effort(&self) -> u64 {
                self.effort()
            }
            fn progress(&self) -> (u64, u64) {
                self.progress()
            }
        }
    )*};
}

forward_trials!(Remedies, Quote);

/// How long the searches behind an answer run.
#[derive(Clone, Copy, Debug, clap::Args)]
pub struct Effort {
    /// About how long to search in all, such as 2s or 1m [default: 10s for remedies, and 3s for a quote]
    #[arg(long, short, value_name = "DURATION", value_parser = budget::duration, allow_hyphen_values = true)]
    pub time: Option<Duration>,

    /// How many candidates each search scores. Unlike a time, a count gives the same answer on every run
    #[arg(long, value_name = "N", value_parser = budget::count, allow_hyphen_values = true, conflicts_with = "time")]
    pub evaluations: Option<u64>,
}

impl Effort {
    /// The effort to create a question with. Under a time, the first search finds out how much there is room for.
    pub fn initial(self) -> u64 {
        self.evaluations.unwrap_or(u64::MAX)
    }

    /// Steps `question` to its end or to Ctrl-C, and tells whether it came to its end.
    pub fn run(self, question: &mut dyn Trials, time: Duration, doing: &str) -> Result<bool> {
        interrupt::catch();
        let began = Instant::now();
        let share = time / question.trials().max(1) as u32;
        let bar = progress::bar();
        bar.set_message(format!("{doing}; Ctrl-C stops"));
        let mut is_settled = self.evaluations.is_some();
        let mut grant = FIRST_GRANT;
        loop {
            let stepped = Instant::now();
            if question.step(grant)? {
                return Ok(true);
            }
            if interrupt::requested() {
                drop(bar);
                note!("Ctrl-C: only the searches that had ended count.");
                return Ok(false);
            }
            grant = next_grant(grant, stepped.elapsed());
            if !is_settled && began.elapsed() >= share {
                question.settle_effort();
                is_settled = true;
            }
            let (done, all) = question.progress();
            let part = if is_settled { done as f64 / all as f64 } else { began.elapsed().div_duration_f64(time) };
            progress::set_part(&bar, part);
        }
    }

    /// Says how to get the answer of a timed question again.
    pub fn note_repeat(self, question: &mut dyn Trials) {
        if self.evaluations.is_none() && question.trials() > 0 {
            question.settle_effort();
            note!("To get this answer again, run with --evaluations {} and no --time.", question.effort());
        }
    }
}
