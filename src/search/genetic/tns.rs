//! TNS, the two-phase neighbourhood search for two-agent hybrid flow shops: a walk with one variable neighbourhood
//! for the job order and one for the machines, which in its second phase restarts from the front after each round.
//!
//! The paper names N2 twice; the order is swap, insert, insert1. It resets k1 and k2 inside its loop, which would
//! leave three neighbourhoods unused, so they are set once. Limits filter only the output, as in its step 4.

use alloc::vec::Vec;

use super::breeder::Breeder;
use super::genome::Genome;
use super::operators::{Mutation, rotate_three};
use super::selection::{is_unbeaten, twin_of};
use super::settings::{ENCODING, machines};
use crate::Result;
use crate::model::Shop;
use crate::pareto::{Archive, Point, dominates};
use crate::rng::Rng;
use crate::search::{Algorithm, Launch, Parameter, Run, entry_point};
use crate::shop::Context;

const PHASE_ONE: Parameter =
    Parameter::integer("phase-one", 100_000, [0, u64::MAX], "Evaluations before perturbation begins (m_it1)");
const ITERATIONS: Parameter =
    Parameter::integer("iterations", 0, [0, u64::MAX], "Evaluations after which it ends (m_it); 0 for no end");

pub(super) const TNS: Algorithm = Algorithm {
    name: "tns",
    summary: "Two-phase neighbourhood search: variable neighbourhoods on order and machines, then restarts from the front",
    shops: Shop::ALL,
    refusal: "",
    keeps_further_rules: true,
    parameters: &[PHASE_ONE, ITERATIONS, ENCODING, machines(&["genes", "earliest-finish", "auto"])],
    start: entry_point!(search),
};

#[derive(Clone, Copy)]
enum Neighbourhood {
    Swap,
    Insert,
    Insert1,
    Change(usize),
}

const ON_THE_ORDER: &[Neighbourhood] = &[Neighbourhood::Swap, Neighbourhood::Insert, Neighbourhood::Insert1];
const ON_THE_MACHINES: &[Neighbourhood] = &[Neighbourhood::Change(1), Neighbourhood::Change(2)];

impl Neighbourhood {
    fn apply(self, genome: &Genome<'_>, rng: &mut Rng, chromosome: &mut [u32]) {
        let sequence = &mut chromosome[..genome.sequence_len()];
        match self {
            Self::Swap => Mutation::Exchange.apply(rng, sequence),
            Self::Insert => Mutation::Shift.apply(rng, sequence),
            Self::Insert1 => rotate_three(rng, sequence),
            Self::Change(tasks) => (0..tasks).for_each(|_| genome.reassign(rng, chromosome)),
        }
    }
}

async fn search(context: &Context, mut launch: Launch) -> Result<()> {
    let (phase_one, iterations) = (launch.settings.integer(&PHASE_ONE), launch.settings.integer(&ITERATIONS));
    let breeder = Breeder::new(context, &mut launch)?;
    let mechanisms = [ON_THE_ORDER, ON_THE_MACHINES].into_iter().take(1 + usize::from(breeder.genome.has_machines()));
    let mut walk = Walk {
        front: breeder.elite_set(&mut launch),
        current: launch.memory.filled(breeder.genome.len(), 0),
        point: Point::default(),
        trial: launch.memory.filled(breeder.genome.len(), 0),
        breeder,
    };
    let run = &mut launch.ready().await;

    walk.start(run).await;
    let mut turns = [0; 2];
    while iterations == 0 || run.spent() < iterations {
        for (index, neighbourhoods) in mechanisms.clone().enumerate() {
            let replaced = walk.try_neighbour(run, neighbourhoods[turns[index]]).await;
            turns[index] = if replaced { 0 } else { (turns[index] + 1) % neighbourhoods.len() };
        }
        if run.spent() > phase_one {
            walk.perturb(run).await;
        }
    }
    run.finish().await
}

struct Walk<'a> {
    breeder: Breeder<'a>,
    /// The paper's Ω.
    front: Archive,
    current: Vec<u32>,
    point: Point,
    trial: Vec<u32>,
}

impl Walk<'_> {
    /// Starts from a random chromosome, or from the members of a warm start.
    async fn start(&mut self, run: &mut Run) {
        let warm = run.archive.len();
        for member in 0..warm.max(1) {
            if warm == 0 {
                self.breeder.genome.randomise(&mut run.rng, &mut self.trial);
            } else {
                self.breeder.genome.read(run.archive.genes(member % run.archive.len()), &mut self.trial);
            }
            let point = self.breeder.score(run, &self.trial).await;
            self.move_on(point);
        }
    }

    async fn try_neighbour(&mut self, run: &mut Run, neighbourhood: Neighbourhood) -> bool {
        self.trial.copy_from_slice(&self.current);
        neighbourhood.apply(&self.breeder.genome, &mut run.rng, &mut self.trial);
        let point = self.breeder.score(run, &self.trial).await;
        let replaces = replaces(&mut self.front, &self.point, &point);
        if replaces {
            self.move_on(point);
        }
        replaces
    }

    async fn perturb(&mut self, run: &mut Run) {
        self.trial.copy_from_slice(self.front.genes(run.rng.below(self.front.len())));
        Neighbourhood::Swap.apply(&self.breeder.genome, &mut run.rng, &mut self.trial);
        let point = self.breeder.score(run, &self.trial).await;
        self.move_on(point);
    }

    /// Makes the trial the current solution, and updates Ω. Of two with the same values Ω keeps the later.
    fn move_on(&mut self, point: Point) {
        core::mem::swap(&mut self.current, &mut self.trial);
        self.point = point;
        match twin_of(&self.front, &point) {
            Some(twin) => self.front.genes_mut(twin).copy_from_slice(&self.current),
            None => _ = self.front.offer(&point, |genes| genes.copy_from_slice(&self.current)),
        }
    }
}

/// The replacement principle: from a member of the front, no member may dominate the neighbour. From elsewhere,
/// only the current solution may not.
fn replaces(front: &mut Archive, current: &Point, neighbour: &Point) -> bool {
    !dominates(current, neighbour, front.objectives())
        && (twin_of(front, current).is_none() || is_unbeaten(front, neighbour))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::memory::Memory;
    use crate::pareto::Limits;

    #[test]
    fn a_walk_leaves_the_front_only_by_perturbation() {
        let front = &mut Archive::new(&mut Memory::allocating(), 2, 4, 0, Limits::NONE);
        front.offer_all(&[[1, 5, 0, 0], [4, 2, 0, 0]], |_, _| {});
        let (member, outsider) = ([1, 5, 0, 0], [2, 7, 0, 0]);
        for (neighbour, from_member, from_outsider) in
            [([3, 3], true, true), ([4, 2], true, true), ([5, 3], false, true), ([3, 7], false, false)]
        {
            let neighbour = [neighbour[0], neighbour[1], 0, 0];
            assert_eq!(replaces(front, &member, &neighbour), from_member);
            assert_eq!(replaces(front, &outsider, &neighbour), from_outsider);
        }
    }
}
