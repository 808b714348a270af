//! CPS-SCPC, the baseline of Esquivel, Ferrero and Gallard: each couple is crossed once, and both children go on.

use super::cps::{CROSSOVER, CROSSOVER_RATE, Cps, GENERATIONS, MUTATION, MUTATION_RATE, PRESSURE, SIZE};
use super::settings::{ENCODING, MACHINES};
use crate::Result;
use crate::model::Shop;
use crate::search::{Algorithm, Launch, entry_point};
use crate::shop::Context;

pub(super) const CPS_SCPC: Algorithm = Algorithm {
    name: "cps-scpc",
    summary: "Cooperative population search: one parent for each objective, and a single crossover per couple",
    shops: Shop::ALL,
    refusal: "",
    keeps_further_rules: true,
    parameters: &[SIZE, GENERATIONS, PRESSURE, CROSSOVER_RATE, MUTATION_RATE, CROSSOVER, MUTATION, ENCODING, MACHINES],
    start: entry_point!(search),
};

async fn search(context: &Context, mut launch: Launch) -> Result<()> {
    let mut cps = Cps::new(context, &mut launch, 1)?;
    let run = &mut launch.ready().await;

    cps.breeder.populate(run, &mut cps.members).await;
    while cps.begin_generation(run).await {
        while cps.has_room() {
            cps.mate(run).await;
            cps.insert(0);
            cps.insert(1);
        }
        cps.end_generation();
    }
    run.finish().await
}
