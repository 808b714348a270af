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
use crate::search::{Algorithm, Launch, Parameter, entry_point};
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
    keeps_further_rules: true,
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
    start: entry_point!(search),
};

pub(super) fn ranking(context: &Context, launch: &mut Launch, size: usize) -> Ranking {
    let limits = if launch.settings.choice(&LIMITS) == "steer" { *context.criteria.limits() } else { Limits::NONE };
    Ranking::new(&mut launch.memory, 2 * size, context.criteria.objectives(), limits)
}

async fn search(context: &Context, mut launch: Launch) -> Result<()> {
    let size = launch.settings.count(&POPULATION);
    let breeder = &mut Breeder::new(context, &mut launch)?;
    let mut generation = Generation::new(breeder, &mut launch, size, size);
    let mut ranking = ranking(context, &mut launch, size);
    let run = &mut launch.ready().await;

    breeder.populate(run, &mut generation.children).await;
    loop {
        let (points, fitness) = generation.union();
        ranking.sort(run, &mut breeder.meter, points, points, fitness).await;
        ranking.crowd(run, &mut breeder.meter, points, size, fitness).await;
        generation.survive(run, breeder).await;
        generation.reproduce(run, breeder).await;
    }
}
