//! The plan that a plant would follow with no search, to compare a front with.

use anyhow::{Context, Result};
use shopfront::{Config, Engine, Instance, Measure, Objective, Plan};

use crate::changes::has_old_plan;

/// The old plan pushed back as far as the news forces, or else earliest-due-date dispatching.
pub struct Baseline {
    pub name: String,
    pub plan: Plan,
    /// Its values of the engine's objectives.
    pub point: Vec<i64>,
}

impl Baseline {
    /// There is none for a first plan without due dates, or one that is itself dispatched by them.
    pub fn of(engine: &mut Engine) -> Option<Self> {
        let overrun = engine.plan(0)?.check().ok()?.overrun();
        let instance = engine.instance();
        let objectives = engine.config().objectives();
        let is_dispatched = engine.config().algorithm().name() == "edd";
        let (name, plan) = match has_old_plan(instance) {
            true => ("the old plan, mended", mended(instance).ok()?),
            false if is_dispatched || instance.jobs().all(|job| job.due().is_none()) => return None,
            false => ("earliest due date first", dispatched(instance, objectives).ok()?),
        };
        let checked = plan.check().ok()?;
        let point = objectives.iter().map(|objective| checked.value(objective).ok()).collect::<Option<_>>()?;
        // Its values may be the better ones only because it breaks what the front keeps.
        let name = if checked.overrun() > overrun { format!("{name} (with more breaches)") } else { name.into() };
        Some(Self { name, plan, point })
    }
}

/// The instance's old plan, pushed back only as far as the news forces.
pub fn mended(instance: &Instance) -> Result<Plan> {
    first_plan(instance, "auto", &[Measure::Moves.into()], 0)
}

fn dispatched(instance: &Instance, objectives: &[Objective]) -> Result<Plan> {
    first_plan(instance, "edd", objectives, u64::MAX)
}

fn first_plan(instance: &Instance, algorithm: &str, objectives: &[Objective], evaluations: u64) -> Result<Plan> {
    let mut config = Config::new();
    config.set_objectives(objectives)?;
    config.set_algorithm(algorithm)?;
    config.set("archive", &objectives.len().to_string())?;
    let mut engine = Engine::new(instance, &config)?;
    engine.step(evaluations);
    Ok(engine.plan(0).context("the search found no plan")?.matched_to(instance)?)
}
