//! The methods to compare, each with its settings.

use anyhow::{Context, Result};
use shopfront::{Algorithm, Config, Engine, Instance};

use crate::budget::PLANNED;
use crate::goal;
use crate::status::{refusal, usage};

/// Stands for every method that runs on the instance.
const ALL: &str = "all";

/// A method as it will be run, but for its seed.
pub struct Entrant {
    /// As the user wrote it: `NAME[:KEY=VALUE]...`.
    pub name: String,
    pub config: Config,
    /// Whether the user has set [`PLANNED`].
    pub is_planned: bool,
    /// The bytes that a run takes.
    pub memory: u64,
}

/// Finds every fault in the list before anything runs. A `shared` setting goes to each method that has its key.
pub fn entrants(
    list: &[String],
    shared: &[(String, String)],
    instance: &Instance,
    base: &Config,
) -> Result<Vec<Entrant>> {
    let mut entrants: Vec<Entrant> = Vec::new();
    for name in list.iter().map(|name| name.trim()).filter(|&name| name != ALL) {
        if entrants.iter().any(|earlier| earlier.name == name) {
            return Err(usage(format!("--algorithms: {name} is given twice")));
        }
        entrants.push(Entrant::new(name, shared, instance, base).with_context(|| format!("--algorithms {name}"))?);
    }
    if list.iter().any(|name| name.trim() == ALL) {
        for name in Algorithm::all().map(Algorithm::name) {
            let mut plain = base.clone();
            plain.set_algorithm(name)?;
            // A method may also refuse these objectives. `auto` refuses only what all would, so its reason is shown.
            let runs = name == base.algorithm().name() || Engine::memory_needed(instance, &plain).is_ok();
            if runs && entrants.iter().all(|earlier| earlier.name != name) {
                entrants.push(Entrant::new(name, shared, instance, base).context(name)?);
            }
        }
    }
    for (key, _) in shared {
        if let (Err(unknown), true) =
            (entrants[0].config.get(key), entrants.iter().all(|one| one.config.get(key).is_err()))
        {
            return Err(usage(format!("--set {key} fits none of the methods: {unknown}")));
        }
    }
    Ok(entrants)
}

impl Entrant {
    fn new(name: &str, shared: &[(String, String)], instance: &Instance, base: &Config) -> Result<Self> {
        let (mut parts, mut config) = (name.split(':'), base.clone());
        config.set_algorithm(parts.next().unwrap_or_default()).map_err(refusal)?;
        let mut settings: Vec<_> = shared.iter().filter(|(key, _)| config.get(key).is_ok()).cloned().collect();
        for part in parts {
            settings.push(goal::setting(part).map_err(usage)?);
        }
        let sets = |wanted| settings.iter().any(|(key, _)| key == wanted);
        if sets("seed") || sets("threads") {
            return Err(usage("each run has its own seed and one thread; see --seed and --threads"));
        }
        goal::configure(&mut config, &settings)?;
        let memory = Engine::memory_needed(instance, &config).map_err(refusal)?;
        Ok(Self { name: name.into(), is_planned: sets(PLANNED), config, memory })
    }
}
