//! What to minimise, and how.

use alloc::boxed::Box;
use alloc::vec::Vec;

use arrayvec::ArrayVec;

use crate::Result;
use crate::error::{ensure, error};
use crate::kernel::LEVEL_NAMES;
use crate::memory::Memory;
use crate::model::{Instance, MAX_OBJECTIVES, Objective};
use crate::search::{Algorithm, Parameter, Settings, Value};
use crate::suggest::Suggestion;

pub(super) const SEED: Parameter =
    Parameter::integer("seed", 1, [0, u64::MAX], "Seed of the random numbers; the same seed gives the same search");
pub(super) const THREADS: Parameter =
    Parameter::integer("threads", 1, [1, 256], "Searches that run side by side and merge their fronts");
pub(super) const ARCHIVE: Parameter = Parameter::integer(
    "archive",
    0,
    [0, 100_000],
    "Most schedules kept, at least one an objective; 0 is 1000 (3000 above two objectives), fewer for a large plant",
);
pub(super) const MEMORY_LIMIT: Parameter =
    Parameter::integer("memory-limit", 1 << 32, [1, u64::MAX], "Bytes above which an engine is refused");
pub(super) const SIMD: Parameter =
    Parameter::choice("simd", LEVEL_NAMES, "Vector instructions to use; all levels give the same result");
pub(super) const STOP_WHEN_PROVEN: Parameter = Parameter::choice(
    "stop-when-proven",
    &["no", "yes"],
    "Whether the search finishes once the front meets its lower bounds, limits and deadlines",
);

impl Parameter {
    /// The parameters that every algorithm has.
    pub fn common() -> &'static [Self] {
        if cfg!(feature = "bounds") {
            &[SEED, THREADS, ARCHIVE, MEMORY_LIMIT, SIMD, STOP_WHEN_PROVEN]
        } else {
            &[SEED, THREADS, ARCHIVE, MEMORY_LIMIT, SIMD]
        }
    }
}

/// The objectives, limits, algorithm and parameters of an [`Engine`](super::Engine).
///
/// A refused call changes nothing.
///
/// ```
/// let mut config = shopfront::Config::new();
/// config.set_objectives(&["makespan@north".parse()?, "tardiness@south".parse()?])?;
/// config.set_limit("makespan@north".parse()?, 900)?;
/// config.set("seed", "7")?;
/// assert!(config.set("threads", "0").is_err());
/// # Ok::<(), shopfront::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Config {
    objectives: ArrayVec<Objective, MAX_OBJECTIVES>,
    limits: ArrayVec<(Objective, i64), MAX_OBJECTIVES>,
    algorithm: &'static Algorithm,
    pub(super) settings: Settings,
}

impl Default for Config {
    fn default() -> Self {
        let algorithm = Algorithm::auto();
        let settings = Settings { own: algorithm.parameters, values: Vec::new() };
        Self { objectives: ArrayVec::new(), limits: ArrayVec::new(), algorithm, settings }
    }
}

impl Config {
    /// `auto` on the instance's default objectives, with no limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the one to four values to minimise.
    pub fn set_objectives(&mut self, objectives: &[Objective]) -> Result<()> {
        let count = objectives.len();
        ensure!(
            (1..=MAX_OBJECTIVES).contains(&count),
            InvalidConfig,
            "{count} objectives were given; give one to four"
        );
        let mut list = ArrayVec::new();
        for objective in objectives {
            ensure!(!list.contains(objective), InvalidConfig, "objective {objective} is given twice");
            list.push(objective.try_clone()?);
        }
        admit(&list, self.limits.iter().map(|limit| &limit.0))?;
        self.objectives = list;
        Ok(())
    }

    /// The objectives; none until they are set, which stands for the instance's defaults.
    pub fn objectives(&self) -> &[Objective] {
        &self.objectives
    }

    /// Keeps only schedules whose `value` is at most `most`, in place of any earlier limit on it.
    ///
    /// The value need not be an objective, but objectives and limited values together number at most four.
    pub fn set_limit(&mut self, value: Objective, most: i64) -> Result<()> {
        if let Some(limit) = self.limits.iter_mut().find(|limit| limit.0 == value) {
            limit.1 = most;
            return Ok(());
        }
        admit(&self.objectives, self.limits.iter().map(|limit| &limit.0).chain([&value]))?;
        self.limits.push((value, most));
        Ok(())
    }

    /// The limits, in the order they were first set.
    pub fn limits(&self) -> &[(Objective, i64)] {
        &self.limits
    }

    /// Chooses the algorithm. Choose it before setting its parameters: those of another algorithm are forgotten.
    pub fn set_algorithm(&mut self, name: &str) -> Result<()> {
        let algorithm = Algorithm::named(name)?;
        if algorithm.name != self.algorithm.name {
            self.settings.values.retain(|(name, _)| Parameter::common().iter().any(|common| common.name() == *name));
            self.settings.own = algorithm.parameters;
            self.algorithm = algorithm;
        }
        Ok(())
    }

    /// The chosen algorithm.
    pub fn algorithm(&self) -> &'static Algorithm {
        self.algorithm
    }

    /// Sets a parameter from its text. A value out of range is refused, never clamped.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let parameter = self.find(name)?;
        let value = parameter.parse(value)?;
        self.settings.values.try_reserve(1)?;
        self.settings.values.retain(|(set, _)| *set != name);
        self.settings.values.push((parameter.name(), value));
        Ok(())
    }

    /// The value of a parameter.
    pub fn get(&self, name: &str) -> Result<Value> {
        self.find(name).map(|parameter| self.settings.value(parameter))
    }

    /// The common parameters and then the algorithm's own, each with its value.
    pub fn parameters(&self) -> impl Iterator<Item = (&'static Parameter, Value)> + Clone {
        let all = Parameter::common().iter().chain(self.algorithm().parameters());
        all.map(|parameter| (parameter, self.settings.value(parameter)))
    }

    fn find(&self, name: &str) -> Result<&'static Parameter> {
        let mut all = self.parameters().map(|(parameter, _)| parameter);
        let hint = Suggestion(name, all.clone().map(Parameter::name));
        let found = all.find(|parameter| parameter.name() == name);
        found.ok_or_else(|| error!(InvalidConfig, "{} has no parameter \"{name}\"{hint}", self.algorithm().name))
    }

    /// `auto` with the same common parameters, and no objectives or limits. It stops when its front is proven.
    pub(crate) fn for_trials(&self) -> Result<Self> {
        let mut copy = Self { algorithm: self.algorithm, settings: self.settings.try_clone()?, ..Self::new() };
        copy.set_algorithm(Algorithm::auto().name)?;
        if cfg!(feature = "bounds") {
            copy.set(STOP_WHEN_PROVEN.name(), "yes")?;
        }
        Ok(copy)
    }

    /// A copy in which the instance's default objectives stand in if no objectives were set.
    #[inline(never)]
    pub(super) fn resolved(&self, instance: &Instance, memory: &mut Memory) -> Result<Box<Self>> {
        let defaults = &instance.default_objectives();
        let mut copy = memory.boxed(|_| Self::new())?;
        copy.algorithm = self.algorithm;
        copy.settings = self.settings.try_clone()?;
        for (value, most) in &self.limits {
            copy.limits.push((value.try_clone()?, *most));
        }
        copy.set_objectives(if self.objectives.is_empty() { defaults } else { &self.objectives })?;
        let agents = copy.objectives.iter().chain(copy.limits.iter().map(|limit| &limit.0));
        let texts = agents.filter_map(Objective::agent).map(str::len).sum::<usize>();
        memory.count((texts + size_of_val(&copy.settings.values[..])) as u64);
        Ok(copy)
    }
}

fn admit<'a>(objectives: &[Objective], limited: impl Iterator<Item = &'a Objective>) -> Result<()> {
    let count = objectives.len() + limited.filter(|value| !objectives.contains(value)).count();
    ensure!(count <= MAX_OBJECTIVES, InvalidConfig, "objectives and limited values number {count}; the most is four");
    Ok(())
}
