//! Runs methods over seeds, and prints the mean of some measures for each.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use shopfront::indicators;

use crate::cases::{Case, Front, front_of};
use crate::{Options, Outcome};

#[derive(Clone, Copy)]
pub enum Measure {
    Gd,
    D1R,
    Rho,
    Sp,
    Points,
    /// As a share of the reference front's.
    Hypervolume,
    Evaluations,
}

pub struct Run {
    pub front: Front,
    pub evaluations: u64,
}

/// What the runs of one case are measured against.
pub struct Scale {
    reference: Front,
    corner: Vec<f64>,
}

impl Scale {
    /// The reference is the published front, or else the best of all `runs`. Volumes are taken up to half of its
    /// range beyond its worst values.
    pub fn new<'a>(case: &Case, runs: impl Iterator<Item = &'a Run>) -> Outcome<Self> {
        let mut reference = case.reference.clone().unwrap_or_else(|| runs.flat_map(|run| run.front.clone()).collect());
        indicators::keep_non_dominated(&mut reference)?;
        let corner = (0..reference.first().ok_or("the reference front is empty")?.len()).map(|axis| {
            let values = reference.iter().map(|point| point[axis]);
            let (best, worst) = (values.clone().min().unwrap_or(0), values.max().unwrap_or(0));
            worst as f64 + ((worst - best) as f64 / 2.0).max(1.0)
        });
        Ok(Self { corner: corner.collect(), reference })
    }

    fn volume(&self, front: &Front) -> Outcome<f64> {
        let points = front.iter().map(|point| point.iter().map(|&value| value as f64).collect::<Vec<_>>());
        Ok(indicators::hypervolume(points, &self.corner)?)
    }

    pub fn measure(&self, measure: Measure, run: &Run) -> Outcome<f64> {
        let (front, reference) = (&run.front, &self.reference);
        Ok(match measure {
            Measure::Gd => indicators::gd(front, reference)?,
            Measure::D1R => indicators::d1_r(front, reference)?,
            Measure::Rho => indicators::rho(front, reference)? as f64,
            Measure::Sp => indicators::sp(front, reference)?,
            Measure::Points => front.len() as f64,
            Measure::Hypervolume => self.volume(front)? / self.volume(reference)?,
            Measure::Evaluations => run.evaluations as f64 / 1e6,
        })
    }
}

impl Measure {
    /// Its heading and its decimals.
    fn column(self) -> (&'static str, usize) {
        match self {
            Self::Gd => ("GD", 1),
            Self::D1R => ("D1_R", 1),
            Self::Rho => ("ρ", 1),
            Self::Sp => ("SP", 0),
            Self::Points => ("points", 1),
            Self::Hypervolume => ("hypervolume", 3),
            Self::Evaluations => ("million evaluations", 2),
        }
    }
}

pub struct Comparison<'a> {
    pub methods: &'a [&'a str],
    pub runs: u64,
    /// The most for one run; a method may end sooner.
    pub evaluations: u64,
    pub measures: &'a [Measure],
}

impl Comparison<'_> {
    pub fn print(&self, options: &Options, case: &Case) -> Outcome {
        if !case.name.contains(&options.only) {
            return Ok(());
        }
        let given: Vec<&str> = options.methods.iter().map(String::as_str).collect();
        let methods = if given.is_empty() { self.methods } else { &given };
        let seeds = options.runs.unwrap_or(self.runs) as usize;
        let runs = on_all_cores(methods.len() * seeds, |index| {
            let mut engine = case.engine(methods[index / seeds], (index % seeds) as u64 + 1)?;
            engine.step(self.evaluations);
            Ok(Run { front: front_of(&engine), evaluations: engine.statistics().evaluations })
        })?;
        let scale = Scale::new(case, runs.iter())?;

        let against = if case.reference.is_some() { "the published front" } else { "the best of all runs" };
        println!(
            "{}: {}; mean and standard deviation of {seeds} runs, against {against}\n",
            case.name, case.objectives
        );
        let headings: Vec<_> = self.measures.iter().map(|measure| measure.column().0).collect();
        println!("| method | {} |\n|---{}|", headings.join(" | "), "|---".repeat(headings.len()));
        for (method, runs) in methods.iter().zip(runs.chunks(seeds)) {
            print!("| {method} |");
            for &measure in self.measures {
                let values = runs.iter().map(|run| scale.measure(measure, run)).collect::<Outcome<Vec<_>>>()?;
                let mean = values.iter().sum::<f64>() / seeds as f64;
                let variance =
                    values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (seeds - 1).max(1) as f64;
                print!(" {mean:.decimals$} ± {:.decimals$} |", variance.sqrt(), decimals = measure.column().1);
            }
            println!();
        }
        println!();
        Ok(())
    }
}

/// `run(0)` to `run(count - 1)`, in that order whichever thread did them.
fn on_all_cores(count: usize, run: impl Fn(usize) -> Outcome<Run> + Sync) -> Outcome<Vec<Run>> {
    let next = AtomicUsize::new(0);
    let work = || -> Vec<_> {
        let indexes = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        indexes.take_while(|&index| index < count).map(|index| (index, run(index))).collect()
    };
    let mut done: Vec<_> = thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let workers: Vec<_> = (0..cores).map(|_| scope.spawn(work)).collect();
        workers.into_iter().flat_map(|worker| worker.join().expect("a run panicked")).collect()
    });
    done.sort_by_key(|entry| entry.0);
    done.into_iter().map(|entry| entry.1).collect()
}
