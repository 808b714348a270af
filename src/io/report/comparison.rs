//! The page that compares methods over several runs.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use std::io::Write;

use serde::Serialize;
use serde_json::{Number, json};

use super::page::{ClockData, ObjectiveData, Page, legible};
use crate::error::ensure;
use crate::indicators::{Coordinate, attainment_surface};
use crate::{Instance, MAX_OBJECTIVES, Objective, Result};

/// A page with the spread of a score, attainment surfaces and their differences, for any two of the objectives.
///
/// ```
/// use shopfront::io::report::Comparison;
///
/// let runs = [vec![vec![7, 1], vec![11, 0]], vec![vec![8, 1]]];
/// let mut page = Comparison::new("Line 4", &["makespan", "tardiness"], "hypervolume");
/// page.add_method("auto", &runs, &[11.0, 8.0])?;
/// page.write(std::io::sink())?;
/// # Ok::<(), shopfront::Error>(())
/// ```
#[derive(Debug)]
pub struct Comparison<'a, C> {
    title: String,
    objectives: Vec<String>,
    score: String,
    clock: Option<ClockData>,
    facts: Vec<String>,
    tables: Vec<serde_json::Value>,
    methods: Vec<Method<'a, C>>,
}

#[derive(Debug)]
struct Method<'a, C> {
    name: String,
    runs: &'a [Vec<Vec<C>>],
    scores: Vec<f64>,
}

/// `Study` in comparison.js.
#[derive(Serialize)]
struct Study<'a> {
    title: &'a str,
    facts: &'a [String],
    clock: ClockData,
    score: &'a str,
    objectives: Vec<ObjectiveData>,
    planes: &'a [[usize; 2]],
    methods: Vec<MethodData<'a>>,
    tables: &'a [serde_json::Value],
}

/// Points, as their distances from each objective's base.
type Offsets = Vec<Vec<Number>>;

#[derive(Serialize)]
struct MethodData<'a> {
    name: &'a str,
    runs: Vec<Offsets>,
    scores: &'a [f64],
    surfaces: Vec<Vec<Offsets>>,
}

impl<'a, C: Coordinate> Comparison<'a, C> {
    /// An empty page. `score` names the figure that each run will be given.
    pub fn new(title: &str, objectives: &[impl AsRef<str>], score: &str) -> Self {
        Self {
            title: legible(title).into(),
            objectives: objectives.iter().map(|name| name.as_ref().into()).collect(),
            score: legible(score).into(),
            clock: None,
            facts: Vec::new(),
            tables: Vec::new(),
            methods: Vec::new(),
        }
    }

    /// Takes the points to be ticks of `instance`, and labels the axes in its unit.
    pub fn set_units(&mut self, instance: &Instance) {
        self.clock = Some(ClockData::of(instance));
    }

    /// Adds a few words to the line under the title.
    pub fn add_fact(&mut self, fact: &str) {
        self.facts.push(legible(fact).into());
    }

    /// Adds a table, whose first row is its header, with a note below it.
    pub fn add_table(&mut self, caption: &str, rows: &[Vec<String>], note: &str) {
        let rows: Vec<Vec<_>> = rows.iter().map(|row| row.iter().map(|cell| legible(cell)).collect()).collect();
        self.tables.push(json!({"caption": legible(caption), "rows": rows, "note": legible(note)}));
    }

    /// Adds a method's runs, each a list of points, and their scores. The page opens on the differences between the
    /// first two methods.
    pub fn add_method(&mut self, name: &str, runs: &'a [Vec<Vec<C>>], scores: &[f64]) -> Result<()> {
        let count = self.objectives.len();
        ensure!((1..=MAX_OBJECTIVES).contains(&count), InvalidConfig, "there are {count} objectives; give one to four");
        ensure!(!runs.is_empty(), InvalidConfig, "{name} has no runs");
        ensure!(runs.len() == scores.len(), InvalidConfig, "{name} needs one score for each run");
        let fits = |point: &Vec<C>| point.len() == count && point.iter().all(|&value| value.minus(value) == 0.0);
        ensure!(runs.iter().flatten().all(fits), InvalidConfig, "{name} has a point that is not {count} finite values");
        self.methods.push(Method { name: legible(name).into(), runs, scores: scores.to_vec() });
        Ok(())
    }

    /// Writes the page. The output is buffered.
    pub fn write(&self, mut output: impl Write) -> Result<()> {
        let points = self.methods.iter().flat_map(|method| method.runs).flatten();
        ensure!(points.clone().next().is_some(), WrongState, "a comparison needs a run with a point");
        let axes = 0..self.objectives.len();
        let least =
            |axis| points.clone().map(|point| point[axis]).reduce(|one, next| if next < one { next } else { one });
        let bases: Vec<C> = axes.clone().filter_map(least).collect();
        let planes: Vec<_> =
            axes.clone().flat_map(|across| (across + 1..axes.end).map(move |up| [across, up])).collect();

        let objectives = self.objectives.iter().zip(&bases).map(|(name, base)| {
            let measure = self.clock.and(name.parse::<Objective>().ok()).map(|objective| objective.measure());
            ObjectiveData::new(name, measure, base.to_string())
        });
        let study = Study {
            title: &self.title,
            facts: &self.facts,
            clock: self.clock.unwrap_or(ClockData::PLAIN),
            score: &self.score,
            objectives: objectives.collect(),
            planes: &planes,
            methods: self.methods.iter().map(|method| method.data(&bases, &planes)).collect::<Result<_>>()?,
            tables: &self.tables,
        };
        let page = Page::begin(&mut output, include_str!("web/comparison.html"))?;
        page.finish(&study, &[include_str!("web/comparison.js")])
    }
}

impl<C: Coordinate> Method<'_, C> {
    fn data(&self, bases: &[C], planes: &[[usize; 2]]) -> Result<MethodData<'_>> {
        let surfaces = planes.iter().map(|plane| {
            let project = |point: &[C]| plane.map(|axis| point[axis]);
            let runs: Vec<Vec<_>> =
                self.runs.iter().map(|run| run.iter().map(|point| project(point)).collect()).collect();
            let surface = |level| Ok(offsets(&attainment_surface(&runs, level)?, &project(bases)));
            [1, runs.len().div_ceil(2), runs.len()].into_iter().map(surface).collect()
        });
        Ok(MethodData {
            name: &self.name,
            runs: self.runs.iter().map(|run| offsets(run, bases)).collect(),
            scores: &self.scores,
            surfaces: surfaces.collect::<Result<_>>()?,
        })
    }
}

fn offsets<C: Coordinate>(points: &[impl AsRef<[C]>], bases: &[C]) -> Offsets {
    // Whole numbers are written without their `.0`.
    let short = |offset: f64| {
        Number::from_f64(offset).filter(|_| offset as u64 as f64 != offset).unwrap_or((offset as u64).into())
    };
    let shifted = |point: &[C]| point.iter().zip(bases).map(|(value, &base)| short(value.minus(base))).collect();
    points.iter().map(|point| shifted(point.as_ref())).collect()
}
