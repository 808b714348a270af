//! The steps that the sub-population algorithms share, under their names in Chang, Chen and Lin's algorithm 1.
//!
//! Each step is done for all sub-populations before the next, so that their children are scored together.
//! Objectives are normalised by the best and worst values in the whole population, since a converged
//! sub-population has no range of its own. The lower cost is the better.

use alloc::vec::Vec;
use core::ops::Range;

use super::breeder::Breeder;
use super::population::Population;
use super::selection::{partner, tournament};
use super::settings::{MOST_MEMBERS, POPULATION};
use super::weights::{self, Scale, Weights};
use crate::Result;
use crate::error::ensure;
use crate::pareto::{Archive, Point};
use crate::rng::Rng;
use crate::search::{Launch, Parameter, Run};

pub(super) const fn sub_populations(default: u64) -> Parameter {
    let help = "Parts of the population, each with its own weights on the objectives";
    Parameter::integer("sub-populations", default, [1, MOST_MEMBERS], help)
}

pub(super) const SUB_POPULATIONS: Parameter = sub_populations(20);
pub(super) const ELITISM: Parameter =
    Parameter::real("elitism", 0.2, [0.0, 1.0], "Share of a mating pool drawn from the non-dominated chromosomes");

/// A place in a mating pool.
#[derive(Clone, Copy)]
enum Parent {
    Member(u16),
    /// A member of one of the elite sets.
    Elite {
        set: u16,
        index: u32,
    },
}

pub(super) struct SubPopulations {
    pub members: Population,
    /// Each member's weighted sum.
    pub costs: Vec<f64>,
    scale: Scale,
    children: Population,
    weights: Vec<Weights>,
    elitism: f64,
    pool: Vec<Parent>,
    partners: Vec<u16>,
}

impl SubPopulations {
    /// *DividePopulation* and *AssignWeightToEachObjectives*.
    pub fn new(breeder: &Breeder<'_>, launch: &mut Launch) -> Result<Self> {
        let (size, count) = (launch.settings.count(&POPULATION), launch.settings.count(&SUB_POPULATIONS));
        ensure!(
            count <= size,
            InvalidConfig,
            "parameter sub-populations: {count} is more than the population of {size}"
        );
        Ok(Self {
            members: breeder.population(launch, size),
            costs: launch.memory.filled(size, 0.0),
            scale: Scale::default(),
            children: breeder.population(launch, size),
            weights: launch.memory.table(count, [0.0; 4], |weights| weights::spread(breeder.objectives, weights)),
            elitism: launch.settings.real(&ELITISM),
            pool: launch.memory.filled(size, Parent::Member(0)),
            partners: launch.memory.filled(size, 0),
        })
    }

    pub fn count(&self) -> usize {
        self.weights.len()
    }

    /// The members of the sub-population `part`.
    pub fn range(&self, part: usize) -> Range<usize> {
        part * self.members.len() / self.count()..(part + 1) * self.members.len() / self.count()
    }

    #[inline]
    fn cost(&self, part: usize, point: &Point) -> f64 {
        self.scale.cost(&self.weights[part], point)
    }

    /// *Fitness*.
    pub fn assess(&mut self) {
        self.scale = Scale::of(&self.members.points);
        for part in 0..self.count() {
            for member in self.range(part) {
                self.costs[member] = self.cost(part, &self.members.points[member]);
            }
        }
    }

    /// *Elitism* and *Selection* by binary tournament, in each sub-population. `elites` holds a set for each, or
    /// one for all.
    pub fn select(&mut self, rng: &mut Rng, elites: &[Archive]) {
        for part in 0..self.count() {
            let (range, set) = (self.range(part), part.min(elites.len() - 1));
            let costs = core::mem::take(&mut self.costs);
            let winner = |rng: &mut Rng| range.start + tournament(rng, &costs[range.clone()]);
            self.fill_pool(rng, range.clone(), (set, &elites[set]), winner);
            self.costs = costs;
        }
    }

    /// Fills the mating pool `places` from the elite set with the given index, and with what `select` picks.
    pub fn fill_pool(
        &mut self,
        rng: &mut Rng,
        places: Range<usize>,
        (set, elite): (usize, &Archive),
        select: impl Fn(&mut Rng) -> usize,
    ) {
        let pool = &mut self.pool[places.clone()];
        let (drawn, selected) = pool.split_at_mut((self.elitism * places.len() as f64 + 0.5) as usize);
        drawn.fill_with(|| Parent::Elite { set: set as u16, index: rng.below(elite.len()) as u32 });
        selected.fill_with(|| Parent::Member(select(rng) as u16));
        rng.shuffle(pool);
        places.clone().for_each(|place| self.partners[place] = partner(place, places.clone()) as u16);
    }

    /// *Crossover* and *Mutation*.
    pub async fn breed(&mut self, run: &mut Run, breeder: &mut Breeder<'_>, elites: &[Archive]) {
        let genes = |place: usize| match self.pool[place] {
            Parent::Member(member) => self.members.genes(member.into()),
            Parent::Elite { set, index } => elites[usize::from(set)].genes(index as usize),
        };
        breeder.breed(run, &mut self.children, |child| [genes(child), genes(self.partners[child].into())]).await;
    }

    /// *FindPareto* on the children, of which not all may become members.
    pub async fn record_children(&self, run: &mut Run, breeder: &mut Breeder<'_>, elite: &mut Archive) {
        breeder.record(run, &self.children, 0..self.children.len(), elite).await;
    }

    /// *Replacement* of the whole generation.
    pub fn replace_all(&mut self) {
        core::mem::swap(&mut self.members, &mut self.children);
    }

    /// *Replacement* once the search is to converge: a child takes its parent's place only if it is better. The
    /// child of an elite, who has no place, is set against the worst member.
    pub async fn replace_worse(&mut self, run: &mut Run, breeder: &mut Breeder<'_>) {
        for part in 0..self.count() {
            for child in self.range(part) {
                let rival = match self.pool[child] {
                    Parent::Member(member) => member.into(),
                    Parent::Elite { .. } => self.worst(part),
                };
                let cost = self.cost(part, &self.children.points[child]);
                if cost < self.costs[rival] {
                    self.members.adopt(rival, &self.children, child);
                    self.costs[rival] = cost;
                }
                breeder.meter.worked(run, self.members.width() / 4 + self.range(part).len()).await;
            }
        }
    }

    /// Lets a chromosome take the place of the worst member of `part`, if it is better.
    pub fn challenge(&mut self, part: usize, genes: &[u32], point: &Point) {
        let (worst, cost) = (self.worst(part), self.cost(part, point));
        if cost < self.costs[worst] {
            self.members.put(worst, genes, point);
            self.costs[worst] = cost;
        }
    }

    fn worst(&self, part: usize) -> usize {
        let range = self.range(part);
        range.clone().fold(range.start, |worst, next| if self.costs[next] > self.costs[worst] { next } else { worst })
    }
}
