//! The instances: a paper's own when its folder is given, and otherwise ones of the same size and ranges.

use std::fs;
use std::path::Path;

use shopfront::io::generate::{Kind, Recipe};
use shopfront::io::text::{self, Format};
use shopfront::{Config, Engine, Instance, InstanceBuilder, JobId, Objective};

use crate::Outcome;

pub type Front = Vec<Vec<i64>>;

pub struct Case {
    pub name: String,
    pub instance: Instance,
    /// Separated by commas.
    pub objectives: &'static str,
    /// The published front, if there is one.
    pub reference: Option<Front>,
}

impl Case {
    pub fn new(name: impl Into<String>, instance: Instance, objectives: &'static str) -> Self {
        Self { name: name.into(), instance, objectives, reference: None }
    }

    /// `method` is a name and then `key=value` settings, with spaces between.
    pub fn engine(&self, method: &str, seed: u64) -> Outcome<Engine> {
        let (mut config, mut words) = (Config::new(), method.split_whitespace());
        config.set_objectives(&self.objectives.split(',').map(str::parse).collect::<Result<Vec<Objective>, _>>()?)?;
        config.set_algorithm(words.next().unwrap_or_default())?;
        config.set("seed", &seed.to_string())?;
        for word in words {
            let (key, value) = word.split_once('=').ok_or(format!("{word:?} is not KEY=VALUE"))?;
            config.set(key, value)?;
        }
        Ok(Engine::new(&self.instance, &config)?)
    }
}

pub fn front_of(engine: &Engine) -> Front {
    engine.front().map(<[i64]>::to_vec).collect()
}

pub fn generated(kind: Kind, jobs: usize, machines: Option<usize>, stages: Option<usize>) -> Outcome<Instance> {
    let mut recipe = Recipe::new(kind);
    (recipe.jobs, recipe.machines, recipe.stages) = (Some(jobs), machines, stages);
    Ok(recipe.build()?)
}

/// The text of the file `name`, in `folder` or in a folder of it.
fn contents(folder: &Path, name: &str) -> Outcome<String> {
    let inner = fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    let places = [folder.to_owned()].into_iter().chain(inner.flatten().map(|entry| entry.path()));
    let path = places.map(|place| place.join(name)).filter(|path| path.is_file()).min();
    let path =
        path.ok_or(format!("{} holds no file {name}; name the studies that it has data for", folder.display()))?;
    Ok(fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()))?)
}

pub fn read(folder: &Path, name: &str, format: &str) -> Outcome<InstanceBuilder> {
    let reading = text::read(&contents(folder, name)?, Some(Format::named(format)?), None);
    Ok(reading.map_err(|error| format!("{name}: {error}"))?.builder)
}

/// The instance `FORMAT_SIZE.txt` with the front in `reference`.
pub fn published(folder: &Path, format: &str, size: &str, reference: &str, objectives: &'static str) -> Outcome<Case> {
    let name = format!("{format}_{size}");
    let instance = read(folder, &format!("{name}.txt"), format)?.finish()?;
    let points = contents(folder, reference)?;
    let rows = points.lines().filter(|line| !line.trim().is_empty());
    let front: Result<Front, _> = rows.map(|row| row.split_whitespace().map(str::parse).collect()).collect();
    let front = front.map_err(|error| format!("{reference}: {error}"))?;
    Ok(Case { reference: Some(front), ..Case::new(name, instance, objectives) })
}

pub fn with_common_due(instance: &Instance, due: i64) -> Outcome<Instance> {
    let mut builder = instance.to_builder()?;
    (0..instance.jobs().len()).try_for_each(|job| builder.set_due(JobId::new(job), due))?;
    Ok(builder.finish()?)
}

/// Taillard's flow shop `number` with due dates and weights: those of Minella, Ruiz and Ciavotta, or drawn as they
/// drew them.
pub fn dated_taillard(folder: Option<&Path>, number: usize) -> Outcome<(String, Instance)> {
    Ok(match folder {
        Some(folder) => {
            let name = format!("DD_Ta{number:03}");
            let instance = read(folder, &format!("{name}.txt"), "minella_dd")?.finish()?;
            (name, instance)
        }
        None => (format!("ta{number:03}"), shopfront::io::generate::taillard(number, Some(1))?),
    })
}
