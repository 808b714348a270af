//! SPGA as Chang, Chen and Liu 2007 describe it in section 2.3: sub-populations that each minimise a weighted sum,
//! and share one set of non-dominated chromosomes.
//!
//! The paper does not say after how many generations the sub-populations are made to converge. The default is two
//! fifths of its run, as for the first phase of `tpspga`.

use super::breeder::Breeder;
use super::settings::{CROSSOVER, CROSSOVER_RATE, ENCODING, MACHINES, MUTATION, MUTATION_RATE, POPULATION};
use super::sub_populations::{ELITISM, SUB_POPULATIONS, SubPopulations};
use crate::Result;
use crate::model::Shop;
use crate::pareto::Archive;
use crate::search::{Algorithm, Launch, Parameter, Run, entry_point};
use crate::shop::Context;

pub(super) const CONVERGE_AFTER: Parameter = Parameter::integer(
    "converge-after",
    2000,
    [0, u64::MAX],
    "Generations after which a child replaces its parent only if it is better",
);

pub(super) const SPGA: Algorithm = Algorithm {
    name: "spga",
    summary: "Sub-population genetic algorithm: each part of the population minimises its own weighted sum",
    shops: Shop::ALL,
    refusal: "",
    keeps_further_rules: true,
    parameters: &[
        POPULATION,
        SUB_POPULATIONS,
        ELITISM,
        CONVERGE_AFTER,
        CROSSOVER_RATE,
        MUTATION_RATE,
        CROSSOVER,
        MUTATION,
        ENCODING,
        MACHINES,
    ],
    start: entry_point!(search),
};

pub(super) struct Spga<'a> {
    pub breeder: Breeder<'a>,
    pub parts: SubPopulations,
    pub elite: Archive,
    /// The generations so far.
    pub generations: u64,
    converge_after: u64,
}

impl<'a> Spga<'a> {
    pub fn new(context: &'a Context, launch: &mut Launch) -> Result<Self> {
        let breeder = Breeder::new(context, launch)?;
        let (parts, elite) = (SubPopulations::new(&breeder, launch)?, breeder.elite_set(launch));
        Ok(Self { breeder, parts, elite, generations: 0, converge_after: launch.settings.integer(&CONVERGE_AFTER) })
    }

    pub async fn initialise(&mut self, run: &mut Run) {
        let Self { breeder, parts, elite, .. } = self;
        breeder.populate(run, &mut parts.members).await;
        breeder.record(run, &parts.members, 0..parts.members.len(), elite).await;
        parts.assess();
    }

    pub async fn evolve(&mut self, run: &mut Run) {
        let Self { breeder, parts, elite, .. } = self;
        parts.select(&mut run.rng, core::slice::from_ref(elite));
        parts.breed(run, breeder, core::slice::from_ref(elite)).await;
        parts.record_children(run, breeder, elite).await;
        if self.generations < self.converge_after {
            parts.replace_all();
        } else {
            parts.replace_worse(run, breeder).await;
        }
        parts.assess();
        self.generations += 1;
    }
}

async fn search(context: &Context, mut launch: Launch) -> Result<()> {
    let mut spga = Spga::new(context, &mut launch)?;
    let run = &mut launch.ready().await;
    spga.initialise(run).await;
    loop {
        spga.evolve(run).await;
    }
}
