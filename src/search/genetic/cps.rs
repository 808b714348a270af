//! Cooperative population search (Esquivel, Ferrero and Gallard): one population, ranked by each objective apart,
//! in which each parent of a couple is chosen by another objective.
//!
//! The paper does not say how steep its ranking selection is; it is linear here. With three or four objectives each
//! couple draws two of them.

use alloc::vec::Vec;

use super::breeder::Breeder;
use super::population::Population;
use super::settings::{POPULATION, crossover, crossover_rate, mutation, mutation_rate, population};
use crate::Result;
use crate::error::ensure;
use crate::search::{Launch, Parameter, Run};
use crate::shop::Context;
use crate::sort::Sort;

pub(super) const SIZE: Parameter = population(100);
pub(super) const CROSSOVER_RATE: Parameter = crossover_rate(0.7);
pub(super) const MUTATION_RATE: Parameter = mutation_rate(0.05);
pub(super) const CROSSOVER: Parameter = crossover(&["order", "two-point"]);
pub(super) const MUTATION: Parameter = mutation(&["exchange", "shift"]);
pub(super) const GENERATIONS: Parameter =
    Parameter::integer("generations", 1000, [0, u64::MAX], "Generations after which it ends; 0 for no end");
pub(super) const PRESSURE: Parameter =
    Parameter::real("pressure", 2.0, [1.0, 2.0], "How much likelier than the average the best is to be a parent");

pub(super) struct Cps<'a> {
    pub breeder: Breeder<'a>,
    pub members: Population,
    /// The children of the latest couple.
    pub brood: Population,
    next: Population,
    filled: usize,
    /// For each objective in turn, the members' values and indexes from the best down.
    rankings: Vec<(i64, u32)>,
    pressure: f64,
    /// `None` for no end.
    generations_left: Option<u64>,
}

impl<'a> Cps<'a> {
    pub fn new(context: &'a Context, launch: &mut Launch, crossovers: usize) -> Result<Self> {
        let (size, breeder) = (launch.settings.count(&POPULATION), Breeder::new(context, launch)?);
        let objectives = breeder.objectives;
        ensure!(
            size > objectives,
            InvalidConfig,
            "parameter population: {size} leaves no room beside the best on each of {objectives} objectives"
        );
        Ok(Self {
            members: breeder.population(launch, size),
            brood: breeder.population(launch, 2 * crossovers),
            next: breeder.population(launch, size),
            filled: 0,
            rankings: launch.memory.filled(size * objectives, (0, 0)),
            pressure: launch.settings.real(&PRESSURE),
            generations_left: Some(launch.settings.integer(&GENERATIONS)).filter(|&count| count > 0),
            breeder,
        })
    }

    /// Ranks the members, and carries the best on each objective over. Returns false after the last generation.
    pub async fn begin_generation(&mut self, run: &mut Run) -> bool {
        match &mut self.generations_left {
            Some(0) => return false,
            Some(left) => *left -= 1,
            None => {}
        }
        let size = self.members.len();
        for (axis, ranking) in self.rankings.chunks_exact_mut(size).enumerate() {
            for (member, entry) in ranking.iter_mut().enumerate() {
                *entry = (self.members.points[member][axis], member as u32);
            }
            // Of equals the later comes first, so a child as good as the elite takes over from it.
            ranking.sort_once_on(|&(value, member)| (value, !member));
            self.next.adopt(axis, &self.members, ranking[0].1 as usize);
            self.breeder.meter.worked(run, 32 * size).await;
        }
        self.filled = self.breeder.objectives;
        true
    }

    pub fn has_room(&self) -> bool {
        self.filled < self.next.len()
    }

    /// Chooses a couple and fills the brood with its children.
    pub async fn mate(&mut self, run: &mut Run) {
        let (size, rng) = (self.members.len(), &mut run.rng);
        let parents = <[usize; 2]>::from(rng.two_below(self.breeder.objectives)).map(|axis| {
            // The lesser of two draws falls linearly with the rank; mixing in single draws flattens the slope.
            let rank = rng.below(size);
            let rank = if rng.chance(self.pressure - 1.0) { rank.min(rng.below(size)) } else { rank };
            self.members.genes(self.rankings[axis * size + rank].1 as usize)
        });
        self.breeder.breed(run, &mut self.brood, |child| [parents[child % 2], parents[1 - child % 2]]).await;
    }

    /// Puts a child of the brood into the next generation, if there is room.
    pub fn insert(&mut self, child: usize) {
        if self.has_room() {
            self.next.adopt(self.filled, &self.brood, child);
            self.filled += 1;
        }
    }

    pub fn end_generation(&mut self) {
        core::mem::swap(&mut self.members, &mut self.next);
    }
}
