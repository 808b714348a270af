//! The page of a front, with a Gantt chart for each point.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use std::io::Write;

use serde::Serialize;

use super::packed::pack;
use super::page::{ClockData, ObjectiveData, Page, legible};
use super::plant::PlantData;
use crate::error::ensure;
use crate::indicators::knee;
use crate::io::sheet::Clock;
use crate::model::Checker;
use crate::{CheckedSchedule, Engine, Instance, Objective, Plan, Result, Time};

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
pub fn write_front(mut output: impl Write, engine: &mut Engine, title: &str, picked: usize) -> Result<()> {
    write(&mut output, engine, title, picked)
}

/// Writes one plan as such a page, with its values on the instance's default objectives. An invalid plan is refused.
pub fn write_plan(mut output: impl Write, plan: &Plan, title: &str) -> Result<()> {
    let instance = plan.instance();
    let checked = plan.check()?;
    let objectives = instance.default_objectives();
    let values = objectives.iter().map(|objective| checked.value(objective)).collect::<Result<Vec<_>>>()?;
    let mut page = FrontPage::begin(&mut output, instance)?;
    page.add(plan, &checked)?;
    let heading = Heading {
        title: legible(title),
        facts: Vec::from([format!("{} shop", instance.shop())]),
        warnings: Vec::from_iter((checked.overrun() > 0).then_some("This schedule misses deadlines.")),
        searched: false,
    };
    page.finish(heading, &objectives, &[&values], 0)
}

fn write(output: &mut dyn Write, engine: &mut Engine, title: &str, picked: usize) -> Result<()> {
    let instance = engine.instance().clone();
    let count = engine.points();
    ensure!(count > 0, WrongState, "there is no front before the first step");
    ensure!(picked < count, BadIndex, "there is no point with index {picked}; there are {count}");

    let mut page = FrontPage::begin(output, &instance)?;
    let checker = Checker::new(&instance)?;
    let mut misses_deadlines = false;
    for index in 0..count {
        let Some(plan) = engine.plan(index) else { break };
        let checked = checker.check(plan)?;
        misses_deadlines |= checked.overrun() > 0;
        page.add(plan, &checked)?;
    }
    let warning = match (misses_deadlines, engine.statistics().within_limits) {
        (true, _) => Some("No schedule was found that keeps every deadline. These miss them by the least."),
        (false, false) => Some("No schedule was found within the limits. These are the ones that come nearest."),
        (false, true) => None,
    };
    let heading =
        Heading { title: legible(title), facts: facts(engine)?, warnings: Vec::from_iter(warning), searched: true };
    page.finish(heading, engine.config().objectives(), &Vec::from_iter(engine.front()), picked)
}

/// A page that takes its schedules one at a time, and then all else.
struct FrontPage<'a> {
    page: Page<'a>,
    instance: &'a Instance,
    text: String,
    /// From the first start to the last end of the schedules so far.
    span: [Time; 2],
}

impl<'a> FrontPage<'a> {
    fn begin(output: &'a mut dyn Write, instance: &'a Instance) -> Result<Self> {
        let page = Page::begin(output, include_str!("web/front.html"))?;
        Ok(Self { page, instance, text: String::new(), span: [Time::MAX, Time::MIN] })
    }

    fn add(&mut self, plan: &Plan, checked: &CheckedSchedule) -> Result<()> {
        self.text.clear();
        pack(plan, checked, &mut self.text, &mut self.span)?;
        self.page.put(&["<script type=\"text/plain\" class=\"schedule\">", &self.text, "</script>\n"])
    }

    fn finish(self, heading: Heading<'_>, objectives: &[Objective], points: &[&[i64]], picked: usize) -> Result<()> {
        let objectives = objectives.iter().enumerate().map(|(axis, objective)| {
            let best = points.iter().map(|point| point[axis]).min().unwrap_or(0);
            ObjectiveData::new(&objective.to_string(), Some(objective.measure()), best.to_string())
        });
        let data = FrontData {
            heading,
            clock: ClockData::of(self.instance),
            objectives: objectives.collect(),
            points: points.iter().map(|point| point.iter().map(i64::to_string).collect()).collect(),
            picked,
            knee: knee(points).unwrap_or(0),
            span: self.span,
            plant: PlantData::of(self.instance),
        };
        self.page.finish(&data, MODULES)
    }
}

fn facts(engine: &Engine) -> Result<Vec<String>> {
    let (config, clock) = (engine.config(), Clock::new(engine.instance()));
    let limits = config
        .limits()
        .iter()
        .map(|(value, most)| legible(&format!("{value} at most {}", clock.value(value.measure(), *most))).into_owned());
    let (algorithm, seed, evaluations) =
        (config.algorithm().name(), config.get("seed")?, engine.statistics().evaluations);
    let search =
        format!("Shopfront {}: {algorithm}, seed {seed}, {evaluations} evaluations", env!("CARGO_PKG_VERSION"));
    Ok([format!("{} shop", engine.instance().shop())].into_iter().chain(limits).chain([search]).collect())
}

#[derive(Serialize)]
struct Heading<'a> {
    title: Cow<'a, str>,
    facts: Vec<String>,
    warnings: Vec<&'static str>,
    /// Whether the schedules are the best that a search found.
    searched: bool,
}

/// `Plan` in plan.js.
#[derive(Serialize)]
struct FrontData<'a> {
    #[serde(flatten)]
    heading: Heading<'a>,
    clock: ClockData,
    objectives: Vec<ObjectiveData>,
    points: Vec<Vec<String>>,
    picked: usize,
    knee: usize,
    span: [Time; 2],
    #[serde(flatten)]
    plant: PlantData<'a>,
}
