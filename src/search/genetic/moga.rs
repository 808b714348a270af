//! MOGA (Murata and Ishibuchi 1995), a baseline of Chang, Chen and Lin 2005, with that paper's population and rates.
//!
//! It is not Fonseca and Fleming's method of the same name. Objectives are normalised over the population before they
//! are weighted.

use super::breeder::Breeder;
use super::selection::{Roulette, partner};
use super::settings::{
    CROSSOVER, CROSSOVER_RATE, ENCODING, MACHINES, MOST_MEMBERS, MUTATION, POPULATION, mutation_rate, population,
};
use super::weights::{self, Scale, weighted};
use crate::Result;
use crate::error::ensure;
use crate::model::Shop;
use crate::search::{Algorithm, Launch, Parameter, entry_point};
use crate::shop::Context;

const ELITES: Parameter =
    Parameter::integer("elites", 3, [0, MOST_MEMBERS], "Non-dominated chromosomes put back into each generation");

pub(super) const MOGA: Algorithm = Algorithm {
    name: "moga",
    summary: "Murata and Ishibuchi's MOGA: roulette selection on fresh random weights for each couple",
    shops: Shop::ALL,
    refusal: "",
    keeps_further_rules: true,
    parameters: &[population(300), ELITES, CROSSOVER_RATE, mutation_rate(0.5), CROSSOVER, MUTATION, ENCODING, MACHINES],
    start: entry_point!(search),
};

async fn search(context: &Context, mut launch: Launch) -> Result<()> {
    let (size, elites) = (launch.settings.count(&POPULATION), launch.settings.count(&ELITES));
    ensure!(elites <= size, InvalidConfig, "parameter elites: {elites} is more than the population of {size}");
    let breeder = &mut Breeder::new(context, &mut launch)?;
    let (mut parents, mut children) = (breeder.population(&mut launch, size), breeder.population(&mut launch, size));
    let mut elite = breeder.elite_set(&mut launch);
    let mut normalised = launch.memory.filled(size, [0.0; 4]);
    let mut costs = launch.memory.filled(size, 0.0);
    let mut pool = launch.memory.filled(size, 0);
    let mut roulette = Roulette::new(&mut launch.memory, size);
    let run = &mut launch.ready().await;

    breeder.populate(run, &mut children).await;
    loop {
        core::mem::swap(&mut parents, &mut children);
        breeder.record(run, &parents, 0..size, &mut elite).await;
        for _ in 0..elites {
            let chosen = run.rng.below(elite.len());
            parents.put(run.rng.below(size), elite.genes(chosen), elite.point(chosen));
            breeder.meter.worked(run, parents.width()).await;
        }

        let scale = Scale::of(&parents.points);
        normalised.iter_mut().zip(&parents.points).for_each(|(values, point)| *values = scale.normalised(point));
        for couple in pool.chunks_mut(2) {
            let weights = weights::random(&mut run.rng, breeder.objectives);
            costs.iter_mut().zip(&normalised).for_each(|(cost, values)| *cost = weighted(&weights, values));
            let worst = costs.iter().fold(0.0, |worst, &cost| if cost > worst { cost } else { worst });
            roulette.set(costs.iter().map(|cost| worst - cost));
            couple.fill_with(|| roulette.spin(&mut run.rng));
            breeder.meter.worked(run, 4 * size).await;
        }
        let couple = |child| [child, partner(child, 0..size)].map(|place| parents.genes(pool[place]));
        breeder.breed(run, &mut children, couple).await;
    }
}
