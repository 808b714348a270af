//! L-NSGA (Dugardin, Yalaoui and Amodeo 2010), as the two-agent paper uses it: NSGA-II ranked by Lorenz dominance.
//!
//! Lorenz dominance prefers even values, so the population gathers in the middle of the front. Objectives are
//! normalised over parents and children in each generation, and crowding is measured on the objectives themselves.

use super::breeder::Breeder;
use super::elitist::Generation;
use super::nsga2::{self, NSGA2};
use super::settings::POPULATION;
use super::weights::Scale;
use crate::Result;
use crate::pareto::Point;
use crate::search::{Algorithm, Launch, entry_point};
use crate::shop::Context;
use crate::sort::Sort;

pub(super) const LNSGA: Algorithm = Algorithm {
    name: "lnsga",
    summary: "L-NSGA: NSGA-II ranked by Lorenz dominance, which seeks the fair middle of the front",
    start: entry_point!(search),
    ..NSGA2
};

/// The running sums of the normalised values, worst first. They are in fixed point, so that the sums are exact.
fn lorenz(scale: &Scale, point: &Point, objectives: usize) -> Point {
    let mut values = scale.normalised(point).map(|value| (value * (1_u64 << 40) as f64) as i64);
    values[objectives..].fill(0);
    values.sort_once_on(|&value| -value);
    for axis in 1..objectives {
        values[axis] += values[axis - 1];
    }
    values
}

async fn search(context: &Context, mut launch: Launch) -> Result<()> {
    let size = launch.settings.count(&POPULATION);
    let breeder = &mut Breeder::new(context, &mut launch)?;
    let mut generation = Generation::new(breeder, &mut launch, size, size);
    let mut ranking = nsga2::ranking(context, &mut launch, size);
    let mut vectors = launch.memory.empty(2 * size);
    let run = &mut launch.ready().await;

    breeder.populate(run, &mut generation.children).await;
    loop {
        let (points, fitness) = generation.union();
        let scale = Scale::of(points);
        vectors.clear();
        vectors.extend(points.iter().map(|point| lorenz(&scale, point, breeder.objectives)));
        ranking.sort(run, &mut breeder.meter, &vectors, points, fitness).await;
        ranking.crowd(run, &mut breeder.meter, points, size, fitness).await;
        generation.survive(run, breeder).await;
        generation.reproduce(run, breeder).await;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pareto::dominates;

    #[test]
    fn an_even_point_beats_an_uneven_one_of_the_same_sum_but_not_of_a_smaller() {
        let scale = Scale::of(&[[0; 4], [8, 8, 0, 0]]);
        let [even, uneven, smaller] = [[3, 3, 0, 0], [1, 5, 0, 0], [1, 4, 0, 0]].map(|point| lorenz(&scale, &point, 2));
        assert!(dominates(&even, &uneven, 2));
        assert!(!dominates(&even, &smaller, 2) && !dominates(&smaller, &even, 2));
    }
}
