//! `--start-from`: earlier results and dispatch lists as the first members of a front.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use shopfront::io::json::ResultReader;
use shopfront::{Engine, Instance, Plan};

use crate::input::{Input, Loaded, name};
use crate::news;
use crate::places::Places;
use crate::record::{self, Record};
use crate::terminal::{counted, escaped, note};

/// Files whose schedules seed a search.
pub struct WarmStart<'a> {
    results: Vec<(&'a Path, ResultReader<'static>)>,
    lists: Vec<(&'a Path, Plan)>,
}

impl<'a> WarmStart<'a> {
    pub fn open(paths: &'a [PathBuf], input: &Input, loaded: &Loaded) -> Result<Self> {
        let mut warm_start = Self { results: Vec::new(), lists: Vec::new() };
        for path in paths {
            match Record::open(path)?.result {
                Some(result) => warm_start.results.push((path, result)),
                None => warm_start.lists.push((path, listed_plan(path, input, loaded)?)),
            }
        }
        Ok(warm_start)
    }

    /// How many schedules the files hold together.
    pub fn count(&mut self, instance: &Instance) -> Result<usize> {
        let mut count = self.lists.len();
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
        for (path, plan) in self.lists {
            engine.start_from_plan(&plan).with_context(|| name(path))?;
            note!("{}: {}", escaped(name(path)), fit(plan.instance(), 1, plan.placements().len(), 0));
        }
        Ok(())
    }
}

/// A search would plan again what the list reports as begun, unless the instance has it fixed.
fn listed_plan(path: &Path, input: &Input, loaded: &Loaded) -> Result<Plan> {
    let Loaded { instance, listing, .. } = loaded;
    let lists = [record::read_list(path, instance, input)?];
    let places = Places { listing, lists: &lists };
    let is_free = |id| instance.operation(id).is_some_and(|it| it.fixed().is_none() && it.planned().is_none());
    let mut reports = lists[0].progress(instance).into_iter();
    if let Some((operation, _)) =
        reports.find(|(id, progress)| news::stage(progress) > 0 && is_free(*id) && listing.reported(*id).is_none())
    {
        let files = [&input.file, path].map(name).join(" ");
        let way_out =
            format!("run shopfront replan {files} --now TIME -o later.xlsx with these reading flags, and solve that");
        bail!(places.at(Some(operation), format_args!("this work has begun, and would be planned again; {way_out}")));
    }
    lists[0].plan(instance).map_err(|error| places.error(error))
}

fn fit(instance: &Instance, schedules: usize, kept: usize, dropped: usize) -> String {
    let mut fit = format!("starting from {}", counted(schedules, "schedule"));
    let added = instance.operations().len().saturating_sub(kept);
    for (count, fate) in [(added, "inserted"), (dropped, "dropped")].into_iter().filter(|change| change.0 > 0) {
        fit += &format!(", {} {fate}", counted(count, "operation"));
    }
    fit
}

fn seed(engine: &mut Engine, result: &mut ResultReader) -> Result<String> {
    let (instance, mut schedules, mut kept, mut dropped) = (engine.instance().clone(), 0, 0, 0);
    while let Some(entry) = result.next_earlier_schedule(&instance)? {
        engine.start_from_plan(entry.plan)?;
        (schedules, kept, dropped) = (schedules + 1, entry.schedule.len(), entry.dropped);
    }
    anyhow::ensure!(schedules > 0, "it holds no schedule");
    anyhow::ensure!(kept > 0, "none of its jobs is in this instance; jobs are matched by name");

    let mut fit = fit(&instance, schedules, kept, dropped);
    let earlier = &result.header().objectives;
    if !earlier.is_empty() && earlier != engine.config().objectives() {
        let names: Vec<_> = earlier.iter().map(escaped).collect();
        fit += &format!("; they were found for --objectives {}", names.join(","));
    }
    Ok(fit)
}
