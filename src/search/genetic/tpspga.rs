//! TPSPGA (Chang, Chen and Lin 2005), algorithm 1: independent sub-populations, then one population in which each
//! member is judged by random weights of its own.
//!
//! Equations 5 and 6 give 1 to the best value while the text prefers the smaller. Here the better always wins.

use super::breeder::Breeder;
use super::selection::Roulette;
use super::settings::{CROSSOVER, CROSSOVER_RATE, ENCODING, MACHINES, MUTATION, POPULATION, mutation_rate, population};
use super::sub_populations::{ELITISM, SUB_POPULATIONS, SubPopulations, sub_populations};
use super::weights::{self, Scale};
use crate::Result;
use crate::model::Shop;
use crate::pareto::{Archive, Limits};
use crate::search::{Algorithm, Launch, Parameter, entry_point};
use crate::shop::Context;

const PHASE_ONE: Parameter = Parameter::integer("phase-one", 400, [0, u64::MAX], "Generations in sub-populations");
const PHASE_TWO: Parameter = Parameter::integer("phase-two", 600, [0, u64::MAX], "Generations in one population");

pub(super) const TPSPGA: Algorithm = Algorithm {
    name: "tpspga",
    summary: "Two-phase sub-population genetic algorithm: fixed weights in small parts, then random weights in one",
    shops: Shop::ALL,
    refusal: "",
    keeps_further_rules: true,
    parameters: &[
        population(300),
        sub_populations(30),
        PHASE_ONE,
        PHASE_TWO,
        ELITISM,
        CROSSOVER_RATE,
        mutation_rate(0.5),
        CROSSOVER,
        MUTATION,
        ENCODING,
        MACHINES,
    ],
    start: entry_point!(search),
};

/// The most non-dominated chromosomes that one sub-population remembers.
const PART_ELITE: usize = 64;

async fn search(context: &Context, mut launch: Launch) -> Result<()> {
    let (size, count) = (launch.settings.count(&POPULATION), launch.settings.count(&SUB_POPULATIONS));
    let (phase_one, phase_two) = (launch.settings.integer(&PHASE_ONE), launch.settings.integer(&PHASE_TWO));
    let breeder = &mut Breeder::new(context, &mut launch)?;
    let mut parts = SubPopulations::new(breeder, &mut launch)?;
    let (objectives, capacity, width) =
        (breeder.objectives, PART_ELITE.min(launch.archive_capacity), breeder.genome.len());
    let mut elites =
        launch.memory.each(count, |memory| Archive::new(memory, objectives, capacity, width, Limits::NONE));
    let mut merged = breeder.elite_set(&mut launch);
    let mut roulette = Roulette::new(&mut launch.memory, size);
    let run = &mut launch.ready().await;

    breeder.populate(run, &mut parts.members).await;
    for _ in 0..phase_one {
        for (part, elite) in elites.iter_mut().enumerate() {
            breeder.record(run, &parts.members, parts.range(part), elite).await;
        }
        parts.assess();
        parts.select(&mut run.rng, &elites);
        parts.breed(run, breeder, &elites).await;
        parts.replace_all();
    }

    for elite in &elites {
        for index in 0..elite.len() {
            breeder.enrol(run, elite.genes(index), elite.point(index), &mut merged).await;
        }
    }
    for _ in 0..phase_two {
        breeder.record(run, &parts.members, 0..size, &mut merged).await;
        let (points, rng) = (&parts.members.points, &mut run.rng);
        let scale = Scale::of(points);
        // Equation 7.
        roulette.set(points.iter().map(|point| 1.0 - scale.cost(&weights::random(rng, objectives), point)));
        parts.fill_pool(rng, 0..size, (0, &merged), |rng| roulette.spin(rng));
        parts.breed(run, breeder, core::slice::from_ref(&merged)).await;
        parts.replace_all();
    }
    run.finish().await
}
