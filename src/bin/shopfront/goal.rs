//! The flags that say what to minimise, and those that set parameters.

use anyhow::{Context, Result};
use shopfront::io::sheet::Clock;
use shopfront::{Config, Instance, Objective};

use crate::status::{refusal, usage};

/// A build without bounds may lack this parameter.
const STOP_WHEN_PROVEN: &str = "stop-when-proven";

/// Objectives and limits.
#[derive(Clone, Debug, clap::Args)]
pub struct Goal {
    /// One to four values to minimise [default: makespan,tardiness, or makespan,flowtime without due dates]
    ///
    /// Each is makespan, flowtime, weighted-flowtime, tardiness, weighted-tardiness, max-tardiness, tardy-jobs,
    /// deviation, setup-time, cost, max-workload or moves. NAME@AGENT counts only that agent's jobs.
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = objective)]
    objectives: Vec<Objective>,

    /// Keep only schedules whose value is at most this, in the unit of the table; may be repeated
    ///
    /// The value need not be an objective. A makespan may be a date. When no schedule meets the limits, the nearest
    /// are shown and written, and the exit status is 3.
    #[arg(long = "limit", value_name = "NAME=VALUE", value_parser = limit)]
    limits: Vec<(Objective, String)>,
}

impl Goal {
    /// A configuration with these objectives and limits, or else the instance's default objectives.
    pub fn config(&self, instance: &Instance) -> Result<Config> {
        let (mut config, defaults) = (Config::new(), instance.default_objectives());
        config
            .set_objectives(if self.objectives.is_empty() { &defaults } else { &self.objectives })
            .map_err(refusal)?;
        for (value, text) in &self.limits {
            if config.limits().iter().any(|(earlier, _)| earlier == value) {
                return Err(usage(format!("--limit {value} is given twice")));
            }
            let most = Clock::new(instance)
                .parse_value(value.measure(), text)
                .map_err(usage)
                .with_context(|| format!("--limit {value}"))?;
            config.set_limit(value.clone(), most).map_err(refusal)?;
        }
        Ok(config)
    }
}

/// Sets each parameter of `settings`, which [`setting`] has read.
pub fn configure(config: &mut Config, settings: &[(String, String)]) -> Result<()> {
    settings.iter().try_for_each(|(name, value)| config.set(name, value).map_err(refusal))
}

/// Lets the search end as soon as its front is proven, which a library's caller must ask for.
pub fn stop_when_proven(config: &mut Config) -> Result<()> {
    if config.get(STOP_WHEN_PROVEN).is_ok() {
        config.set(STOP_WHEN_PROVEN, "yes")?;
    }
    Ok(())
}

/// Sets a whole-number parameter to a `value` that the command has worked out, or to the nearest that it takes.
pub fn set_nearest(config: &mut Config, name: &str, value: u64) -> Result<()> {
    let range = config.parameters().find(|(found, _)| found.name() == name).and_then(|(found, _)| found.range());
    let (least, most) =
        range.and_then(|(least, most)| least.as_integer().zip(most.as_integer())).unwrap_or((0, u64::MAX));
    Ok(config.set(name, &value.clamp(least, most).to_string())?)
}

/// Reads `KEY=VALUE`.
pub fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write it as KEY=VALUE; `shopfront algorithms` lists the keys")?;
    Ok((name.trim().into(), value.trim().into()))
}

/// Reads one of a list of objectives.
pub fn objective(text: &str) -> shopfront::Result<Objective> {
    text.trim().parse()
}

fn limit(text: &str) -> Result<(Objective, String), String> {
    // An agent's name may hold `=`; a value never does.
    let (name, value) = text.rsplit_once('=').ok_or("write it as NAME=VALUE, such as makespan=900")?;
    Ok((objective(name).map_err(|error| error.to_string())?, value.trim().into()))
}
