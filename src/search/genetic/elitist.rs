//! The generation of NSGA-II and SPEA2: parents and children compete, and the survivors breed by tournament.

use alloc::vec::Vec;

use super::breeder::Breeder;
use super::population::Population;
use super::selection::{partner, tournament};
use crate::pareto::Point;
use crate::search::{Launch, Run};
use crate::sort::Sort;

pub(super) struct Generation {
    pub children: Population,
    parents: Population,
    /// The fitness of each parent so far; lower is better.
    standing: Vec<u64>,
    /// The children's points and then the parents'. Children come first and so win ties, which lets the
    /// population drift along a plateau.
    union: Vec<Point>,
    fitness: Vec<u64>,
    ranked: Vec<(u64, u32)>,
    pool: Vec<u32>,
}

impl Generation {
    pub fn new(breeder: &Breeder<'_>, launch: &mut Launch, parents: usize, children: usize) -> Self {
        Self {
            children: breeder.population(launch, children),
            parents: breeder.population(launch, parents),
            standing: launch.memory.empty(parents),
            union: launch.memory.empty(parents + children),
            fitness: launch.memory.empty(parents + children),
            ranked: launch.memory.empty(parents + children),
            pool: launch.memory.filled(children, 0),
        }
    }

    /// The points of all that compete, and their fitness to be filled in.
    pub fn union(&mut self) -> (&[Point], &mut [u64]) {
        self.union.clear();
        self.union.extend_from_slice(&self.children.points);
        self.union.extend_from_slice(&self.parents.points[..self.standing.len()]);
        self.fitness.resize(self.union.len(), 0);
        (&self.union, &mut self.fitness)
    }

    /// Keeps the fittest of the union as parents. Only children are copied, into the places of those who go.
    pub async fn survive(&mut self, run: &mut Run, breeder: &mut Breeder<'_>) {
        let (children, survivors) = (self.children.len(), self.parents.len().min(self.union.len()));
        self.ranked.clear();
        self.ranked.extend(self.fitness.iter().copied().zip(0..));
        let last = *self.ranked.select(survivors - 1);
        let fitness = &self.fitness;
        let survives = |member: usize| fitness.get(member).is_some_and(|&fitness| (fitness, member as u32) <= last);

        let mut newcomers = (0..children).filter(|&child| survives(child));
        self.standing.clear();
        for place in 0..survivors {
            let mut member = children + place;
            if !survives(member)
                && let Some(child) = newcomers.next()
            {
                self.parents.adopt(place, &self.children, child);
                breeder.meter.worked(run, self.parents.width()).await;
                member = child;
            }
            self.standing.push(fitness[member]);
        }
    }

    pub async fn reproduce(&mut self, run: &mut Run, breeder: &mut Breeder<'_>) {
        self.pool.fill_with(|| tournament(&mut run.rng, &self.standing) as u32);
        let (pool, parents) = (&self.pool, &self.parents);
        let couple = |child| [child, partner(child, 0..pool.len())].map(|place| parents.genes(pool[place] as usize));
        breeder.breed(run, &mut self.children, couple).await;
    }
}
