//! NSGA-II (Deb, Pratap, Agarwal and Meyarivan 2002), the baseline of three of the papers.
//!
//! The defaults are those of Chang, Chen and Liu 2007. Copies are not weeded out, as in the paper.

use super::breeder::Breeder;
use super::elitist::Generation;
use super::ranking::Ranking;
use super::settings::{CROSSOVER, CROSSOVER_RATE, ENCODING, MUTATION, MUTATION_RATE, POPULATION, machines};
use crate::Result;
use crate::model::Shop;
use crate::pareto::Limits;
use crate::search::{Algorithm, Parameter, Setup, launch};
use crate::shop::Context;

const LIMITS: Parameter = Parameter::choice(
    "limits",
    &["filter", "steer"],
    "Whether limits only filter the output, or also rank what breaks them last",
);

pub(super) const NSGA2: Algorithm = Algorithm {
    name: "nsga2",
    summary: "NSGA-II: parents and children survive by non-dominated sorting and crowding distance",
    shops: Shop::ALL,
    refusal: "",
    parameters: &[
        POPULATION,
        CROSSOVER_RATE,
        MUTATION_RATE,
        CROSSOVER,
        MUTATION,
        ENCODING,
        machines(&["auto", "earliest-finish", "genes"]),
        LIMITS,
    ],
    launch: launch!(search),
};

pub(super) fn ranking(context: &Context, setup: &mut Setup, size: usize) -> Ranking {
    let limits = if setup.settings.choice(&LIMITS) == "steer" { *context.criteria.limits() } else { Limits::NONE };
    Ranking::new(&mut setup.memory, 2 * size, context.criteria.objectives(), limits)
}

async fn search(context: &Context, mut setup: Setup) -> Result<()> {
    let size = setup.settings.count(&POPULATION);
    let breeder = &mut Breeder::new(context, &mut setup)?;
    let mut generation = Generation::new(breeder, &mut setup, size, size);
    let mut ranking = ranking(context, &mut setup, size);
    let run = &mut setup.ready().await;

    breeder.populate(run, &mut generation.children).await;
    loop {
        let (points, fitness) = generation.union();
        ranking.sort(run, &mut breeder.meter, points, points, fitness).await;
        ranking.crowd(run, &mut breeder.meter, points, size, fitness).await;
        generation.survive(run, breeder).await;
        generation.reproduce(run, breeder).await;
    }
}
