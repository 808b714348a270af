//! Running every method with every seed, side by side.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread;
use std::time::Instant;

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use shopfront::{Engine, Instance};

use super::entrant::Entrant;
use crate::budget::{Budget, Ending};
use crate::interrupt;
use crate::score::{Number, Run};
use crate::status::refusal;

/// What one run found, and what that took.
pub struct Outcome {
    /// Empty if nothing met the limits.
    pub points: Run,
    pub evaluations: u64,
    pub seconds: f64,
    pub finished: bool,
    pub thinned: bool,
}

pub struct Race<'a> {
    pub instance: &'a Instance,
    pub entrants: &'a [Entrant],
    pub budget: Budget,
    pub first_seed: u64,
    pub runs: usize,
}

impl Race<'_> {
    /// Each entrant's outcomes, by seed. After Ctrl-C they are those of the seeds that all entrants completed.
    ///
    /// The entrants take turns, seed by seed, so that a busy spell of the computer falls on all alike.
    pub fn run(&self, threads: usize) -> Result<Vec<Vec<Outcome>>> {
        let (count, next, failed) = (self.entrants.len(), AtomicUsize::new(0), AtomicBool::new(false));
        let style = ProgressStyle::with_template("{bar:24} {pos} of {len} runs, {eta} left; Ctrl-C stops")?;
        let bar = ProgressBar::new((count * self.runs) as u64).with_style(style).with_finish(ProgressFinish::AndClear);
        bar.tick();
        let work = || {
            let mut done = Vec::new();
            loop {
                let turn = next.fetch_add(1, Ordering::Relaxed);
                if turn >= count * self.runs || interrupt::requested() || failed.load(Ordering::Relaxed) {
                    return anyhow::Ok(done);
                }
                let (entrant, seed) = (&self.entrants[turn % count], self.first_seed + (turn / count) as u64);
                let outcome = self.run_one(entrant, seed).inspect_err(|_| failed.store(true, Ordering::Relaxed));
                done.extend(outcome.with_context(|| entrant.name.clone())?.map(|outcome| (turn, outcome)));
                bar.inc(1);
            }
        };
        let mut done = thread::scope(|scope| {
            // If the system refuses a thread, the others do its share.
            let others: Vec<_> = (1..threads).flat_map(|_| thread::Builder::new().spawn_scoped(scope, work)).collect();
            let mut done = work()?;
            for other in others {
                done.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
            }
            anyhow::Ok(done)
        })?;

        done.sort_by_key(|(turn, _)| *turn);
        let unbroken = done.iter().enumerate().take_while(|(expected, (turn, _))| expected == turn).count();
        done.truncate(unbroken - unbroken % count);
        let mut outcomes: Vec<Vec<Outcome>> = self.entrants.iter().map(|_| Vec::new()).collect();
        done.into_iter().for_each(|(turn, outcome)| outcomes[turn % count].push(outcome));
        Ok(outcomes)
    }

    /// The run that `solve --threads 1` makes with this seed, or `None` if Ctrl-C cut it short.
    fn run_one(&self, entrant: &Entrant, seed: u64) -> Result<Option<Outcome>> {
        let (mut config, began) = (entrant.config.clone(), Instant::now());
        config.set("seed", &seed.to_string())?;
        if !entrant.is_planned {
            self.budget.plan(self.instance, &mut config, began)?;
        }
        let mut engine = Engine::new(self.instance, &config).map_err(refusal)?;
        let ending = self.budget.run(&mut engine, began, |_| {})?;
        let (statistics, seconds) = (engine.statistics(), began.elapsed().as_secs_f64());
        let points = engine.front().filter(|_| statistics.within_limits);
        Ok((ending != Ending::Interrupted).then(|| Outcome {
            points: points.map(|point| point.iter().copied().map(Number::Whole).collect()).collect(),
            evaluations: statistics.evaluations,
            seconds,
            finished: statistics.finished,
            thinned: statistics.archive_was_full,
        }))
    }
}
