//! What a page tells of the search that found its schedules.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::page::legible;
use crate::io::sheet::Clock;
use crate::{Engine, Objective, Result};

#[derive(Clone, Debug)]
pub(super) struct Search {
    pub objectives: Vec<Objective>,
    pub within_limits: bool,
    pub bounds: Vec<i64>,
    pub proven: bool,
    /// The limits, and what a replay needs.
    pub facts: Vec<String>,
}

impl Search {
    pub fn of(engine: &Engine) -> Result<Self> {
        let config = engine.config();
        let statistics = engine.statistics();
        let clock = Clock::new(engine.instance());
        let limits = config.limits().iter().map(|(value, most)| {
            legible(&format!("{value} at most {}", clock.value(value.measure(), *most))).into_owned()
        });
        let threads = config.get("threads")?.as_integer().unwrap_or(1);
        let run = format!(
            "Shopfront {}: {}, seed {}, {threads} thread{}, {} evaluations",
            env!("CARGO_PKG_VERSION"),
            config.algorithm().name(),
            config.get("seed")?,
            if threads == 1 { "" } else { "s" },
            statistics.evaluations
        );
        Ok(Self {
            objectives: config.objectives().to_vec(),
            within_limits: statistics.within_limits,
            bounds: engine.bounds().to_vec(),
            proven: statistics.proven,
            facts: limits.chain([run]).collect(),
        })
    }
}
