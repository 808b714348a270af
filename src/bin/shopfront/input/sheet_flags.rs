//! The flags that say how a job list is read.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::ValueHint;
use shopfront::Shop;
use shopfront::io::sheet::{self, JobList, Options};

use super::files;

const WITH: &str = "with";
const ENCODING: &str = "encoding";
const HEADING: &str = "Job lists";

#[derive(Clone, Debug, Default, clap::Args)]
pub struct SheetFlags {
    /// N alike machines, for a list that names none; or NAME=N, to make N machines of one [default: 1]
    #[arg(long, value_name = "N", value_parser = valid("machines"), help_heading = HEADING)]
    machines: Vec<String>,

    /// Say what a column holds, as in due="Needed on"; due= reads no such column
    ///
    /// Fields: job, step, operation, operation-id, machine, stage, product, position, description, duration, steps (a
    /// list of machine columns), total-time, time-per-piece, speed, quantity, base-quantity, cavities, scrap,
    /// efficiency, setup, teardown, lead-time, unit, status, order-status, done, held, remaining, remaining-quantity,
    /// done-quantity, percent-done, actual-start, actual-end, due, release, must-end-by, weight, agent, family, after,
    /// parent, parent-step, operation-family, step-not-before, step-must-end-by, lag, move-time, max-wait,
    /// transfer-lots, transfer-quantity, size, pausable, fixed-machine, fixed-start, fixed-end, fixed-resources,
    /// old-plan-machine, old-plan-start, old-plan-resources, frozen, ready, initial-family, cost-per-tick, capacity,
    /// places, batch-capacity, unlimited, forbidden, shifts, days, from, to, period, hours-a-day, break, break-from,
    /// break-to, working, type, person-or-tool, resources, tool, setter, skill, headcount, setups-of, one-of, amount,
    /// ignore. A column is named by its header or its letter.
    #[arg(long, value_name = "FIELD=HEADER", value_parser = valid("column"), help_heading = HEADING)]
    column: Vec<String>,

    /// The sheet with the job list; or ROLE=NAME, to say what a sheet or a file holds
    ///
    /// Roles: operations, routes, jobs, products, machines, shifts, breaks, downtime, overtime, setups, people-and-tools, needs,
    /// assemblies, settings, ignore.
    #[arg(long, value_name = "NAME", value_parser = valid("sheet"), help_heading = HEADING)]
    sheet: Vec<String>,

    /// Plan only the rows with this value, as in Plant=North, or without it, as in Status!=Quote; may be repeated
    #[arg(long = "where", value_name = "HEADER=VALUE", value_parser = valid("where"), help_heading = HEADING)]
    filters: Vec<String>,

    /// What a status cell means, as in 40=done: open, running, held, done or cancelled
    #[arg(long, value_name = "TEXT=MEANING", value_parser = valid("status"), help_heading = HEADING)]
    status: Vec<String>,

    /// When work starts on a day of which a calendar gives only the hours, as in 06:00
    #[arg(long, value_name = "TIME", value_parser = valid("day-start"), help_heading = HEADING)]
    day_start: Option<String>,

    /// Answer a question about the list, as its message or note says
    ///
    /// Answers: same-step-is-choice, rows-in-turn, zero-is-time, dash-is-free, dash-forbids, last-lag-ignored, h:mm,
    /// mm:ss, midnight-is-open, midnight-is-closed, hidden-rows-left-out, formulas-computed, comma-is-or, comma-is-and,
    /// comma-in-name, every-step-is-staffed, plain-shifts, literal-times.
    #[arg(long, value_name = "ANSWER", value_parser = valid("assume"), help_heading = HEADING)]
    assume: Vec<String>,

    /// A further file with orders, routings, machines, shifts, downtime, setups, people, needs or assemblies
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = HEADING)]
    with: Vec<PathBuf>,

    /// What bare numbers count, and the unit of the results: second, minute, hour or day
    #[arg(long, value_parser = valid("unit"), help_heading = HEADING)]
    unit: Option<String>,

    /// When the plan starts, as in 2026-03-02 or 2026-03-02T06:00
    #[arg(long, value_name = "DATE", value_parser = valid("origin"), help_heading = HEADING)]
    origin: Option<String>,

    /// How to read 01/02/26 (dmy, mdy or ymd), and 46083 where a date could stand (serial or numbers)
    #[arg(long, value_name = "HOW", value_parser = valid("dates"), help_heading = HEADING)]
    dates: Vec<String>,

    /// The decimal mark in numbers like 1,250: point or comma
    #[arg(long, value_name = "MARK", value_parser = valid("decimal"), help_heading = HEADING)]
    decimal: Option<String>,

    /// The code page of a text file that is not Unicode, as in windows-1251 [default: windows-1252]
    #[arg(long, value_name = "NAME", value_parser = valid(ENCODING), help_heading = HEADING)]
    encoding: Option<String>,
}

/// Lets the reader judge a flag's value while the command line is parsed.
fn valid(name: &'static str) -> impl Fn(&str) -> shopfront::Result<String> + Clone + Send + Sync {
    move |value| Options::new().set(name, value).map(|()| value.to_owned())
}

impl SheetFlags {
    /// Reads the job list in `bytes`, which came from `path`, with the further files.
    pub fn read(&self, path: &Path, bytes: &[u8], shop: Option<Shop>, keeps_progress: bool) -> Result<JobList> {
        let mut options = Options::new();
        for (name, values) in self.options() {
            values.iter().try_for_each(|value| options.set(name, value))?;
        }
        shop.map_or(Ok(()), |shop| options.set("shop", shop.name()))?;
        if keeps_progress {
            options.keep_progress();
        }
        let further = self.with.iter().map(|path| Ok((files::name(path), files::open(path)?)));
        let (name, further) = (files::name(path), further.collect::<Result<Vec<_>>>()?);
        let files = [(&name[..], bytes)].into_iter().chain(further.iter().map(|(name, bytes)| (&name[..], &bytes[..])));
        Ok(sheet::read(&files.collect::<Vec<_>>(), &options)?)
    }

    pub fn further_files(&self) -> &[PathBuf] {
        &self.with
    }

    pub fn encoding(&self) -> Option<&str> {
        self.encoding.as_deref()
    }

    /// The name of a flag that was given and means nothing to other formats.
    pub fn first_given(&self) -> Option<&str> {
        let given = self.options().into_iter().find(|(name, values)| *name != ENCODING && !values.is_empty());
        given.map(|(name, _)| name).or((!self.with.is_empty()).then_some(WITH))
    }

    /// The flags that were given, each with its values, for a result to keep.
    pub fn record(&self) -> Vec<(String, Vec<String>)> {
        let options = self.options().map(|(name, values)| (name.to_owned(), values.to_vec()));
        let files = (WITH.to_owned(), self.with.iter().map(|path| path.display().to_string()).collect());
        options.into_iter().chain([files]).filter(|(_, values)| !values.is_empty()).collect()
    }

    /// Takes a flag from a result, unless it was given anew. Tells whether it is one of these flags.
    pub fn restore(&mut self, name: &str, values: &[String]) -> bool {
        fn fill<T: From<String>>(list: &mut Vec<T>, values: &[String]) {
            if list.is_empty() {
                list.extend(values.iter().cloned().map(T::from));
            }
        }
        let keep = |value: &mut Option<String>| *value = value.take().or(values.first().cloned());
        match name {
            "machines" => fill(&mut self.machines, values),
            "column" => fill(&mut self.column, values),
            "sheet" => fill(&mut self.sheet, values),
            "dates" => fill(&mut self.dates, values),
            "where" => fill(&mut self.filters, values),
            "status" => fill(&mut self.status, values),
            "assume" => fill(&mut self.assume, values),
            "day-start" => keep(&mut self.day_start),
            WITH => fill(&mut self.with, values),
            "unit" => keep(&mut self.unit),
            "origin" => keep(&mut self.origin),
            "decimal" => keep(&mut self.decimal),
            ENCODING => keep(&mut self.encoding),
            _ => return false,
        }
        true
    }

    fn options(&self) -> [(&'static str, &[String]); 12] {
        [
            ("machines", &self.machines),
            ("column", &self.column),
            ("sheet", &self.sheet),
            ("unit", self.unit.as_slice()),
            ("origin", self.origin.as_slice()),
            ("dates", &self.dates),
            ("decimal", self.decimal.as_slice()),
            ("where", &self.filters),
            ("status", &self.status),
            ("assume", &self.assume),
            ("day-start", self.day_start.as_slice()),
            (ENCODING, self.encoding.as_slice()),
        ]
    }
}

impl super::Input {
    /// The options of job lists, of which a dispatch list uses those for dates, numbers and text.
    pub fn sheet_options(&self) -> Result<Options> {
        let mut options = Options::new();
        for (name, values) in self.sheet.options() {
            values.iter().try_for_each(|value| options.set(name, value))?;
        }
        Ok(options)
    }
}
