//! The page of a front, with a Gantt chart for each point.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use std::io::Write;

use serde::Serialize;

use super::packed::{pack, usual_work};
use super::page::{ClockData, ObjectiveData, Page, legible};
use crate::error::ensure;
use crate::indicators::knee;
use crate::io::sheet::Clock;
use crate::model::Checker;
use crate::{Engine, Job, Machine, Operation, Result, Time, Transfer};

const MODULES: &[&str] = &[
    include_str!("web/plan.js"),
    include_str!("web/paint.js"),
    include_str!("web/details.js"),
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

fn write(output: &mut dyn Write, engine: &mut Engine, title: &str, picked: usize) -> Result<()> {
    let (instance, count) = (engine.instance().clone(), engine.points());
    ensure!(count > 0, WrongState, "there is no front before the first step");
    ensure!(picked < count, BadIndex, "there is no point with index {picked}; there are {count}");

    let mut page = Page::begin(output, include_str!("web/front.html"))?;
    let (checker, mut text, mut span) = (Checker::new(&instance)?, String::new(), [Time::MAX, Time::MIN]);
    for index in 0..count {
        text.clear();
        let Some(plan) = engine.plan(index) else { break };
        pack(&instance, &checker.check(plan)?, &mut text, &mut span)?;
        page.put(&["<script type=\"text/plain\" class=\"schedule\">", &text, "</script>\n"])?;
    }

    let objectives = engine.config().objectives().iter().enumerate().map(|(axis, objective)| {
        let best = engine.front().map(|point| point[axis]).min().unwrap_or(0);
        ObjectiveData::new(&objective.to_string(), Some(objective.measure()), best.to_string())
    });
    let plan = Plan {
        title: legible(title),
        facts: facts(engine)?,
        warnings: warnings(engine),
        clock: ClockData::of(&instance),
        objectives: objectives.collect(),
        points: engine.front().map(|point| point.iter().map(i64::to_string).collect()).collect(),
        picked,
        knee: knee(engine.front()).unwrap_or(0),
        now: instance.now(),
        span,
        blocking: instance.transfer() == Transfer::Blocking,
        machines: instance.machines().map(MachineData::of).collect(),
        jobs: instance.jobs().map(JobData::of).collect(),
    };
    page.finish(&plan, MODULES)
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

fn warnings(engine: &Engine) -> Vec<&'static str> {
    let over = "No schedule was found within the limits. These are the ones that come nearest.";
    (!engine.statistics().within_limits).then_some(over).into_iter().collect()
}

/// This and the types that it holds are described in plan.js.
#[derive(Serialize)]
struct Plan<'a> {
    title: Cow<'a, str>,
    facts: Vec<String>,
    warnings: Vec<&'static str>,
    clock: ClockData,
    objectives: Vec<ObjectiveData>,
    points: Vec<Vec<String>>,
    picked: usize,
    knee: usize,
    now: Time,
    span: [Time; 2],
    blocking: bool,
    machines: Vec<MachineData<'a>>,
    jobs: Vec<JobData<'a>>,
}

#[derive(Serialize)]
struct MachineData<'a> {
    name: Cow<'a, str>,
    shifts: Option<(Time, &'a [(Time, Time)])>,
    downtime: &'a [(Time, Time)],
    ready: Option<Time>,
}

#[derive(Serialize)]
struct JobData<'a> {
    name: Cow<'a, str>,
    release: Time,
    weight: i64,
    #[serde(skip_serializing_if = "Option::is_none")]
    due: Option<Time>,
    #[serde(skip_serializing_if = "Option::is_none")]
    agent: Option<Cow<'a, str>>,
    operations: Vec<OperationData<'a>>,
}

#[derive(Serialize)]
struct OperationData<'a> {
    duration: Time,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    family: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lag: Option<Time>,
    #[serde(skip_serializing_if = "core::ops::Not::not")]
    fixed: bool,
}

impl<'a> MachineData<'a> {
    fn of(machine: Machine<'a>) -> Self {
        Self {
            name: legible(machine.name()),
            shifts: machine.shifts(),
            downtime: machine.downtime(),
            ready: machine.ready(),
        }
    }
}

impl<'a> JobData<'a> {
    fn of(job: Job<'a>) -> Self {
        Self {
            name: legible(job.name()),
            release: job.release(),
            weight: job.weight(),
            due: job.due(),
            agent: job.agent().map(legible),
            operations: job.operations().map(OperationData::of).collect(),
        }
    }
}

impl<'a> OperationData<'a> {
    fn of(operation: Operation<'a>) -> Self {
        Self {
            duration: usual_work(operation),
            name: operation.name().map(legible),
            family: operation.family().map(legible),
            lag: Some(operation.lag()).filter(|&lag| lag != 0),
            fixed: operation.fixed().is_some(),
        }
    }
}
