//! The measures that a run is given.

use anyhow::Result;
use clap::ValueEnum;
use shopfront::indicators::{self, Coordinate};

use super::fronts::Run;
use super::number::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Measure {
    /// The number of points; larger is better
    Points,
    /// The volume dominated, up to the reference point; larger is better
    #[value(alias = "hv")]
    Hypervolume,
    /// The hypervolume over that of the reference front; larger is better
    HvRatio,
    /// Additive epsilon; smaller is better
    Epsilon,
    /// IGD+; smaller is better
    #[value(name = "igd+", alias = "igd-plus")]
    IgdPlus,
    /// Generational distance; smaller is better
    Gd,
    /// The mean scaled distance from the reference front; smaller is better
    #[value(name = "d1_r", alias = "d1r")]
    D1R,
    /// The points shared with the reference front; larger is better
    Rho,
    /// The same as d1_r
    #[value(name = "di_r", alias = "dir")]
    DiR,
    /// The scaled extent; larger is better
    Sp,
}

impl Measure {
    pub fn name(self) -> String {
        self.to_possible_value().map_or_else(String::new, |value| value.get_name().into())
    }

    pub fn larger_is_better(self) -> bool {
        matches!(self, Self::Points | Self::Hypervolume | Self::HvRatio | Self::Rho | Self::Sp)
    }
}

/// A run's value of each measure.
pub struct Scores(Vec<f64>);

impl Scores {
    pub fn get(&self, measure: Measure) -> f64 {
        self.0[measure as usize]
    }
}

/// What runs are measured against.
pub struct Reference<C> {
    pub front: Run<C>,
    pub corner: Vec<C>,
    pub volume: f64,
}

impl<C: Value> Reference<C> {
    pub fn new(front: Run<C>, corner: Vec<C>) -> Result<Self> {
        Ok(Self { volume: indicators::hypervolume(&front, &corner)?, front, corner })
    }

    pub fn score(&self, run: &Run<C>) -> Result<Scores> {
        let front = &self.front;
        let (volume, distance) = (indicators::hypervolume(run, &self.corner)?, indicators::d1_r(run, front)?);
        let values = Measure::value_variants().iter().map(|measure| match measure {
            Measure::Points => Ok(run.len() as f64),
            Measure::Hypervolume => Ok(volume),
            Measure::HvRatio => Ok(if volume == 0.0 { 0.0 } else { volume / self.volume }),
            Measure::Epsilon => indicators::additive_epsilon(run, front),
            Measure::IgdPlus => indicators::igd_plus(run, front),
            Measure::Gd => indicators::gd(run, front),
            Measure::D1R | Measure::DiR => Ok(distance),
            Measure::Rho => indicators::rho(run, front).map(|count| count as f64),
            Measure::Sp => indicators::sp(run, front),
        });
        Ok(Scores(values.collect::<shopfront::Result<_>>()?))
    }

    /// Scores the runs of each method, if asked with the objectives scaled so that the front spans 0 to 1.
    pub fn score_all(&self, methods: &[Vec<Run<C>>], normalise: bool) -> Result<Vec<Vec<Scores>>> {
        if !normalise {
            return methods.iter().map(|runs| runs.iter().map(|run| self.score(run)).collect()).collect();
        }
        let ranges = ranges(self.front.iter());
        let scale = |(value, &(best, worst)): (&C, &(C, C))| {
            value.minus(best) / if worst > best { worst.minus(best) } else { 1.0 }
        };
        let point = |point: &Vec<C>| -> Vec<f64> { point.iter().zip(&ranges).map(scale).collect() };
        let scaled = Reference::new(self.front.iter().map(point).collect(), point(&self.corner))?;
        methods
            .iter()
            .map(|runs| runs.iter().map(|run| scaled.score(&run.iter().map(point).collect())).collect())
            .collect()
    }
}

/// The best and the worst value of each objective.
pub fn ranges<'a, C: Coordinate + 'a>(points: impl Iterator<Item = &'a Vec<C>>) -> Vec<(C, C)> {
    let mut ranges: Vec<(C, C)> = Vec::new();
    for (axis, &value) in points.flat_map(|point| point.iter().enumerate()) {
        match ranges.get_mut(axis) {
            Some((best, _)) if value < *best => *best = value,
            Some((_, worst)) if value > *worst => *worst = value,
            Some(_) => {}
            None => ranges.push((value, value)),
        }
    }
    ranges
}
