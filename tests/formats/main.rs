//! The model's rules and refusals, and the files that it is read from and written to.

#![cfg(all(feature = "io", feature = "shops", feature = "resources", feature = "assemblies"))]
#![cfg(all(feature = "processes", feature = "old-plans"))]

mod changes;
mod checker;
mod dice;
mod generate;
mod instances;
mod late;
mod matching;
mod plans;
mod plant_rules;
mod processes;
mod progress;
mod random_plans;
mod refusals;
mod replan;
mod resources;
mod results;
mod schemas;
mod text;
mod weeks;

use serde_json::Value;
use shopfront::io::json;
use shopfront::{Config, Engine, Instance, OperationId, Placement, Plan};

/// Files of the first release. They are never edited: every later release must open them.
const INSTANCE_1: &str = include_str!("fixtures/instance-1.json");
const RESULT_1: &str = include_str!("fixtures/result-1.json");
/// Dates, assemblies and resources, with a plan worked out by hand.
const WORKSHOP: &str = include_str!("fixtures/workshop.json");
const WORKSHOP_PLAN: &str = include_str!("fixtures/workshop-plan.json");

fn read(text: &str) -> shopfront::Result<Instance> {
    json::read_instance(text.as_bytes())?.finish()
}

fn instance(value: &Value) -> Instance {
    read(&value.to_string()).unwrap()
}

fn written(instance: &Instance) -> String {
    let mut file = Vec::new();
    json::write_instance(instance, &mut file).unwrap();
    String::from_utf8(file).unwrap()
}

/// `text` with one change, which must be possible.
fn edited(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "{from} is not there");
    text.replacen(from, to, 1)
}

fn config(objectives: &str) -> Config {
    let mut config = Config::new();
    config.set_objectives(&objectives.split(',').map(|name| name.parse().unwrap()).collect::<Vec<_>>()).unwrap();
    config
}

fn solved(instance: &Instance, objectives: &str, evaluations: u64) -> Engine {
    let mut engine = Engine::new(instance, &config(objectives)).unwrap();
    engine.step(evaluations);
    engine
}

/// A schedule written `A1 M 0 5, A2 N 5 9`: a job of one letter and its step, the machine, the start and the end.
fn schedule(instance: &Instance, text: &str) -> Vec<Placement> {
    let placement = |row: &str| {
        let [name, machine, start, end] = row.split(' ').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let operation = instance.find_job(&name[..1]).unwrap().operation(name[1..].parse::<usize>().unwrap() - 1);
        let machine = instance.find_machine(machine).unwrap();
        Placement::new(operation.unwrap().id(), machine.id(), start.parse().unwrap(), end.parse().unwrap())
    };
    text.split(", ").map(placement).collect()
}

/// The plan of a [`schedule`].
fn listed(instance: &Instance, text: &str) -> Plan {
    let mut plan = Plan::new(instance).unwrap();
    schedule(instance, text).into_iter().for_each(|placement| plan.place(placement, &[]).unwrap());
    plan
}

/// An operation as a [`schedule`] names it.
fn label(instance: &Instance, operation: OperationId) -> String {
    let operation = instance.operation(operation).unwrap();
    format!("{}{}", operation.job().name(), operation.step() + 1)
}

/// The fixed operations, as `A1 0-10, B1 10-`.
fn fixed(plant: &Instance) -> String {
    let shown = plant.operations().filter_map(|operation| {
        let fixed = operation.fixed()?;
        let end = fixed.end.map(|end| end.to_string()).unwrap_or_default();
        Some(format!("{} {}-{end}", label(plant, operation.id()), fixed.start))
    });
    shown.collect::<Vec<_>>().join(", ")
}

/// A job shop whose jobs are called `A`, `B` and so on, each given as its operations or as an object.
fn shop(machines: Value, jobs: Value) -> Value {
    let named = ('A'..).zip(jobs.as_array().unwrap()).map(|(name, job)| {
        let mut job = if job.is_array() { serde_json::json!({"operations": job}) } else { job.clone() };
        job["name"] = name.to_string().into();
        job
    });
    serde_json::json!({"shop": "job", "machines": machines, "jobs": Vec::from_iter(named)})
}

/// The first schedule of a result.
fn plan(instance: &Instance, result: &str) -> shopfront::Result<Plan> {
    let mut plan = Plan::new(instance)?;
    plan.copy_from(json::ResultReader::from_bytes(result.as_bytes())?.next_schedule(instance)?.unwrap().plan)?;
    Ok(plan)
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(outcome: shopfront::Result<T>, message: &str) {
    let error = outcome.expect_err(message);
    assert!(error.message().contains(message), "expected: {message}\n     got: {error}");
}
