//! `--start-from`: earlier results as the first members of a front.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use shopfront::Engine;
use shopfront::io::json::ResultReader;

use crate::input::{name, open_result};
use crate::terminal::{counted, escaped, note};

/// Results whose schedules seed a search.
pub struct WarmStart<'a> {
    results: Vec<(&'a Path, ResultReader<'static>)>,
}

impl<'a> WarmStart<'a> {
    pub fn open(paths: &'a [PathBuf]) -> Result<Self> {
        let results = paths.iter().map(|path| Ok((path.as_path(), open_result(path)?)));
        Ok(Self { results: results.collect::<Result<_>>()? })
    }

    /// How many schedules the results hold together.
    pub fn count(&mut self, instance: &shopfront::Instance) -> Result<usize> {
        let mut count = 0;
        for (path, result) in &mut self.results {
            // A schedule from elsewhere has no values, and so cannot be read as a point.
            if result.header().objectives.is_empty() {
                while result.next_earlier_schedule(instance).with_context(|| name(path))?.is_some() {
                    count += 1;
                }
            } else {
                while result.next_point().with_context(|| name(path))?.is_some() {
                    count += 1;
                }
            }
            result.rewind()?;
        }
        Ok(count)
    }

    /// Hands every schedule to `engine`, and says how well each result fitted.
    pub fn seed(self, engine: &mut Engine) -> Result<()> {
        for (path, mut result) in self.results {
            let fit = seed(engine, &mut result).with_context(|| name(path))?;
            note!("{}: {fit}", escaped(name(path)));
        }
        Ok(())
    }
}

fn seed(engine: &mut Engine, result: &mut ResultReader) -> Result<String> {
    let (instance, mut schedules, mut kept, mut dropped) = (engine.instance().clone(), 0, 0, 0);
    while let Some(entry) = result.next_earlier_schedule(&instance)? {
        engine.start_from_plan(entry.plan)?;
        (schedules, kept, dropped) = (schedules + 1, entry.schedule.len(), entry.dropped);
    }
    anyhow::ensure!(schedules > 0, "it holds no schedule");
    anyhow::ensure!(kept > 0, "none of its jobs is in this instance; jobs are matched by name");

    let mut fit = format!("starting from {}", counted(schedules, "schedule"));
    let added = instance.operations().len().saturating_sub(kept);
    for (count, fate) in [(added, "inserted"), (dropped, "dropped")].into_iter().filter(|change| change.0 > 0) {
        fit += &format!(", {} {fate}", counted(count, "operation"));
    }
    let earlier = &result.header().objectives;
    if !earlier.is_empty() && earlier != engine.config().objectives() {
        let names: Vec<_> = earlier.iter().map(escaped).collect();
        fit += &format!("; they were found for --objectives {}", names.join(","));
    }
    Ok(fit)
}
