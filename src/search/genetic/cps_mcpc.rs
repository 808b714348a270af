//! CPS-MCPC (Esquivel, Ferrero and Gallard), section 4: each couple is crossed several times, and of its children
//! those go on that no known solution dominates.

use alloc::vec::Vec;

use super::cps::{CROSSOVER, CROSSOVER_RATE, Cps, GENERATIONS, MUTATION, MUTATION_RATE, PRESSURE, SIZE};
use super::selection::is_unbeaten;
use super::settings::{ENCODING, MACHINES};
use crate::Result;
use crate::model::Shop;
use crate::pareto::{Archive, Limits, Point, dominates};
use crate::rng::Rng;
use crate::search::{Algorithm, Launch, Parameter, entry_point};
use crate::shop::Context;

const CROSSOVERS: Parameter =
    Parameter::integer("crossovers", 4, [1, 32], "Crossovers per couple, of two children each");

pub(super) const CPS_MCPC: Algorithm = Algorithm {
    name: "cps-mcpc",
    summary: "Cooperative population search with multiple crossovers per couple, which keeps non-dominated children",
    shops: Shop::ALL,
    refusal: "",
    keeps_further_rules: true,
    parameters: &[
        SIZE,
        GENERATIONS,
        CROSSOVERS,
        PRESSURE,
        CROSSOVER_RATE,
        MUTATION_RATE,
        CROSSOVER,
        MUTATION,
        ENCODING,
        MACHINES,
    ],
    start: entry_point!(search),
};

async fn search(context: &Context, mut launch: Launch) -> Result<()> {
    let crossovers = launch.settings.count(&CROSSOVERS);
    let mut cps = Cps::new(context, &mut launch, crossovers)?;
    // The paper's P_current. No one breeds from it, so it holds no genes.
    let mut front = Archive::new(&mut launch.memory, cps.breeder.objectives, launch.archive_capacity, 0, Limits::NONE);
    let mut chosen = launch.memory.empty(2 * crossovers);
    let run = &mut launch.ready().await;

    cps.breeder.populate(run, &mut cps.members).await;
    while cps.begin_generation(run).await {
        for point in &cps.members.points {
            cps.breeder.enrol(run, &[], point, &mut front).await;
        }
        while cps.has_room() {
            cps.mate(run).await;
            choose(&mut run.rng, &mut front, &cps.brood.points, &mut chosen);
            chosen.iter().for_each(|&child| cps.insert(child));
        }
        cps.end_generation();
    }
    run.finish().await
}

/// The children that are globally non-dominated. If none is, half of the brood: first those that no sibling
/// dominates, and then others at random.
fn choose(rng: &mut Rng, front: &mut Archive, brood: &[Point], chosen: &mut Vec<usize>) {
    chosen.clear();
    chosen.extend((0..brood.len()).filter(|&child| is_unbeaten(front, &brood[child])));
    if chosen.is_empty() {
        let is_beaten =
            |child: usize| brood.iter().any(|sibling| dominates(sibling, &brood[child], front.objectives()));
        chosen.extend((0..brood.len()).filter(|&child| !is_beaten(child)));
        let best = chosen.len();
        chosen.extend((0..brood.len()).filter(|&child| is_beaten(child)));
        rng.shuffle(&mut chosen[..best]);
        rng.shuffle(&mut chosen[best..]);
        chosen.truncate(brood.len() / 2);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::memory::Memory;

    #[test]
    fn globally_non_dominated_children_go_on_or_else_the_better_half() {
        let front = &mut Archive::new(&mut Memory::allocating(), 2, 4, 0, Limits::NONE);
        front.offer(&[3, 3, 0, 0], |_| {});
        let mut chosen_of = |brood: [[i64; 2]; 4]| {
            let mut chosen = Vec::new();
            choose(&mut Rng::new(1), front, &brood.map(|[first, second]| [first, second, 0, 0]), &mut chosen);
            chosen.sort_unstable();
            chosen
        };
        assert_eq!(chosen_of([[4, 4], [2, 9], [3, 3], [9, 1]]), [1, 2, 3]);
        assert_eq!(chosen_of([[7, 7], [4, 6], [8, 6], [6, 4]]), [1, 3]);
    }
}
