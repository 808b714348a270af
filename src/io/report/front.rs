//! The page of a front, with a Gantt chart for each point.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::borrow::Borrow;
use std::io::Write;

use serde::Serialize;

use super::packed::pack;
use super::page::{ClockData, ObjectiveData, Page, legible};
use super::plant::PlantData;
use super::search::Search;
use crate::error::{ensure, error};
use crate::indicators::knee;
use crate::model::Checker;
use crate::{Engine, Instance, Objective, Plan, Result, Time};

const MODULES: &[&str] = &[
    include_str!("web/plan.js"),
    include_str!("web/loads.js"),
    include_str!("web/paint.js"),
    include_str!("web/details.js"),
    include_str!("web/people.js"),
    include_str!("web/gantt.js"),
    include_str!("web/choices.js"),
    include_str!("web/front.js"),
];

/// Writes the engine's front as a page that opens on the point at index `picked`.
///
/// The engine must have been stepped. Schedules are checked and written one at a time, and the output is buffered.
pub fn write_front(output: impl Write, engine: &mut Engine, title: &str, picked: usize) -> Result<()> {
    let mut report = Report::new(title);
    report.set_search(engine)?;
    report.write_front(output, engine, picked)
}

/// Writes one plan as such a page, with its values on the instance's default objectives. An invalid plan is refused.
pub fn write_plan(output: impl Write, plan: &Plan, title: &str) -> Result<()> {
    Report::new(title).write(output, [Ok(plan)], 0)
}

/// The page of any plans of one instance, with what is known of their making.
///
/// ```
/// use shopfront::io::{json, report::Report};
/// use shopfront::{Config, Engine};
///
/// let text = r#"{"machines": [{"name": "Saw"}], "jobs": [{"name": "A", "operations": [{"durations": {"Saw": 5}}]}]}"#;
/// let mut engine = Engine::new(&json::read_instance(text.as_bytes())?, &Config::new())?;
/// engine.step(100);
///
/// let mut report = Report::new("Week 10");
/// report.add_fact("for the early shift");
/// report.set_search(&engine)?;
/// report.write(std::io::sink(), engine.plan(0).map(Ok), 0)?;
/// # Ok::<(), shopfront::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Report {
    title: String,
    facts: Vec<String>,
    command: Option<String>,
    search: Option<Search>,
}

impl Report {
    /// A page with this title.
    pub fn new(title: &str) -> Self {
        Self { title: legible(title).into(), facts: Vec::new(), command: None, search: None }
    }

    /// Adds a few words to the line under the title.
    pub fn add_fact(&mut self, fact: &str) {
        self.facts.push(legible(fact).into());
    }

    /// Gives the command that makes these plans again. The page adds `--pick` and an output for the one on show.
    pub fn set_command(&mut self, command: &str) {
        self.command = Some(legible(command).into());
    }

    /// Says that the plans come from this engine's front, and takes its objectives, limits and settings. Without it,
    /// the page shows the instance's default objectives.
    pub fn set_search(&mut self, engine: &Engine) -> Result<()> {
        self.search = Some(Search::of(engine)?);
        Ok(())
    }

    /// Writes a page of `plans` that opens on the one at index `picked`. They are checked and written one at a time,
    /// and an invalid one is refused. The output is buffered.
    pub fn write<P: Borrow<Plan>>(
        &self,
        mut output: impl Write,
        plans: impl IntoIterator<Item = Result<P>>,
        picked: usize,
    ) -> Result<()> {
        let mut plans = plans.into_iter();
        let first = plans.next().ok_or_else(|| error!(WrongState, "a page needs a plan"))??;
        let instance = first.borrow().instance().clone();
        let mut page = FrontPage::begin(&mut output, self, &instance)?;
        [Ok(first)].into_iter().chain(plans).try_for_each(|plan| page.add(plan?.borrow()))?;
        page.finish(picked)
    }

    /// Like [`write`](Self::write), for the plans of the engine's front.
    pub fn write_front(&self, mut output: impl Write, engine: &mut Engine, picked: usize) -> Result<()> {
        let instance = engine.instance().clone();
        let count = engine.points();
        ensure!(count > 0, WrongState, "there is no front before the first step");
        ensure_point(picked, count)?;
        let mut page = FrontPage::begin(&mut output, self, &instance)?;
        (0..count).try_for_each(|index| engine.plan(index).map_or(Ok(()), |plan| page.add(plan)))?;
        page.finish(picked)
    }
}

fn ensure_point(picked: usize, count: usize) -> Result<()> {
    ensure!(picked < count, BadIndex, "there is no point with index {picked}; there are {count}");
    Ok(())
}

/// A page that takes its schedules one at a time, and then all else.
struct FrontPage<'a> {
    page: Page<'a>,
    report: &'a Report,
    instance: &'a Instance,
    checker: Checker<'a>,
    objectives: Vec<Objective>,
    points: Vec<Vec<i64>>,
    has_overrun: bool,
    /// From the first start to the last end of the schedules so far.
    span: [Time; 2],
}

impl<'a> FrontPage<'a> {
    fn begin(output: &'a mut dyn Write, report: &'a Report, instance: &'a Instance) -> Result<Self> {
        let searched = report.search.as_ref().map(|search| search.objectives.clone());
        Ok(Self {
            page: Page::begin(output, include_str!("web/front.html"))?,
            report,
            instance,
            checker: Checker::new(instance)?,
            objectives: searched.unwrap_or_else(|| instance.default_objectives().to_vec()),
            points: Vec::new(),
            has_overrun: false,
            span: [Time::MAX, Time::MIN],
        })
    }

    fn add(&mut self, plan: &Plan) -> Result<()> {
        let checked = self.checker.check(plan)?;
        self.points.push(self.objectives.iter().map(|objective| checked.value(objective)).collect::<Result<_>>()?);
        self.has_overrun |= checked.overrun() > 0;
        let mut text = String::new();
        pack(plan, &checked, &mut text, &mut self.span)?;
        self.page.put(&["<script type=\"text/plain\" class=\"schedule\">", &text, "</script>\n"])
    }

    fn warning(&self) -> Option<&'static str> {
        match (&self.report.search, self.has_overrun) {
            (None, true) => Some("This schedule misses deadlines."),
            (Some(_), true) => Some("No schedule was found that keeps every deadline. These miss them by the least."),
            (Some(search), false) if !search.within_limits => {
                Some("No schedule was found within the limits. These are the ones that come nearest.")
            }
            _ => None,
        }
    }

    fn finish(self, picked: usize) -> Result<()> {
        ensure_point(picked, self.points.len())?;
        let search = self.report.search.as_ref();
        let objectives = self.objectives.iter().enumerate().map(|(axis, objective)| {
            let best = self.points.iter().map(|point| point[axis]).min().unwrap_or(0);
            ObjectiveData::new(&objective.to_string(), Some(objective.measure()), best.to_string())
        });
        let shop = format!("{} shop", self.instance.shop());
        let facts = [&shop].into_iter().chain(&self.report.facts).chain(search.iter().flat_map(|it| &it.facts));
        let data = FrontData {
            title: &self.report.title,
            facts: facts.collect(),
            warnings: Vec::from_iter(self.warning()),
            command: self.report.command.as_deref(),
            searched: search.is_some(),
            clock: ClockData::of(self.instance),
            objectives: objectives.collect(),
            points: self.points.iter().map(|point| point.iter().map(i64::to_string).collect()).collect(),
            picked,
            knee: knee(&self.points).unwrap_or(0),
            span: self.span,
            plant: PlantData::of(self.instance),
        };
        self.page.finish(&data, MODULES)
    }
}

/// `Plan` in plan.js.
#[derive(Serialize)]
struct FrontData<'a> {
    title: &'a str,
    facts: Vec<&'a String>,
    warnings: Vec<&'static str>,
    command: Option<&'a str>,
    /// Whether the schedules are the best that a search found.
    searched: bool,
    clock: ClockData,
    objectives: Vec<ObjectiveData>,
    points: Vec<Vec<String>>,
    picked: usize,
    knee: usize,
    span: [Time; 2],
    #[serde(flatten)]
    plant: PlantData<'a>,
}
