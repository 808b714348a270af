//! The page of a front, with a Gantt chart for each point.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::borrow::Borrow;
use std::io::Write;

use serde::Serialize;

use super::answers::pack_answers;
use super::letters::Words;
use super::packed::pack;
use super::page::{ClockData, ObjectiveData, Page, legible};
use super::plant::PlantData;
use super::search::Search;
use crate::error::{ensure, error};
use crate::indicators::knee;
use crate::model::Checker;
use crate::{BreachKind, Engine, Instance, Objective, Plan, Result, Time};

const MODULES: &[&str] = &[
    include_str!("web/calendar.js"),
    include_str!("web/plan.js"),
    include_str!("web/answers.js"),
    include_str!("web/timeline.js"),
    include_str!("web/holds.js"),
    include_str!("web/scene.js"),
    include_str!("web/ink.js"),
    include_str!("web/axis.js"),
    include_str!("web/guides.js"),
    include_str!("web/paint.js"),
    include_str!("web/gantt.js"),
    include_str!("web/gestures.js"),
    include_str!("web/sheets.js"),
    include_str!("web/details.js"),
    include_str!("web/day.js"),
    include_str!("web/tables.js"),
    include_str!("web/usage.js"),
    include_str!("web/legend.js"),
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
/// let mut engine = Engine::new(&json::read_instance(text.as_bytes())?.finish()?, &Config::new())?;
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
    words: Words,
    /// Whether some schedule misses a deadline, and whether one has another breach.
    is_overdue: bool,
    is_in_breach: bool,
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
            words: Words::default(),
            is_overdue: false,
            is_in_breach: false,
            span: [Time::MAX, Time::MIN],
        })
    }

    fn add(&mut self, plan: &Plan) -> Result<()> {
        ensure!(plan.instance().is(self.instance), InvalidSchedule, "the plans of a page must be of one instance");
        let checked = self.checker.check(plan)?;
        self.points.push(self.objectives.iter().map(|objective| checked.value(objective)).collect::<Result<_>>()?);
        self.is_overdue |= checked.breaches().any(|breach| breach.kind() == BreachKind::Deadline);
        self.is_in_breach |= checked.breaches().any(|breach| breach.kind() != BreachKind::Deadline);
        let schedule = pack(plan, &checked, &mut self.span, &mut self.words)?;
        let answers = pack_answers(plan, &mut self.words)?;
        for (class, text) in [("schedule", schedule), ("answers", answers)] {
            self.page.put(&["<script type=\"text/plain\" class=\"", class, "\">", text.as_str(), "</script>\n"])?;
        }
        Ok(())
    }

    fn warning(&self) -> Option<&'static str> {
        match (&self.report.search, self.is_overdue, self.is_in_breach) {
            (None, _, true) => Some("This schedule has breaches, which are marked and listed."),
            (None, true, _) => Some("This schedule misses deadlines."),
            (Some(_), _, true) => Some("No schedule was found without a breach. These have the least overrun."),
            (Some(_), true, _) => {
                Some("No schedule was found that keeps every deadline. These miss them by the least.")
            }
            (Some(search), ..) if !search.within_limits => {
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
            proven: search.is_some_and(|search| search.proven),
            bounds: search.iter().flat_map(|search| &search.bounds).map(i64::to_string).collect(),
            words: self.words.in_order(),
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
    proven: bool,
    /// One an objective, or none.
    bounds: Vec<String>,
    words: Vec<&'a str>,
    clock: ClockData,
    objectives: Vec<ObjectiveData>,
    points: Vec<Vec<String>>,
    picked: usize,
    knee: usize,
    span: [Time; 2],
    #[serde(flatten)]
    plant: PlantData<'a>,
}
