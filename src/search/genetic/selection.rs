//! Ways to choose parents and survivors.

use alloc::vec::Vec;
use core::ops::Range;

use crate::memory::Memory;
use crate::pareto::{Archive, Point};
use crate::rng::Rng;

/// Binary tournament: the one of two members with the lower cost.
#[inline]
pub(super) fn tournament<T: PartialOrd>(rng: &mut Rng, costs: &[T]) -> usize {
    let (one, other) = rng.two_below(costs.len());
    if costs[other] < costs[one] { other } else { one }
}

/// Neighbours in a mating pool are couples, with a child each. The odd one out mates with the first.
#[inline]
pub(super) fn partner(place: usize, pool: Range<usize>) -> usize {
    let partner = pool.start + ((place - pool.start) ^ 1);
    if partner < pool.end { partner } else { pool.start }
}

/// The member of `elite` that has the same objective values as `point`.
pub(super) fn twin_of(elite: &Archive, point: &Point) -> Option<usize> {
    let objectives = ..elite.objectives();
    elite.members().binary_search_by(|member| member.point[objectives].cmp(&point[objectives])).ok()
}

/// Whether no member of `elite` dominates `point`.
pub(super) fn is_unbeaten(elite: &mut Archive, point: &Point) -> bool {
    elite.admits(point) || twin_of(elite, point).is_some()
}

/// Draws members with chances in proportion to their fitness.
pub(super) struct Roulette {
    /// Running sums of the fitness.
    edges: Vec<f64>,
}

impl Roulette {
    pub fn new(memory: &mut Memory, size: usize) -> Self {
        Self { edges: memory.empty(size) }
    }

    pub fn set(&mut self, fitness: impl Iterator<Item = f64>) {
        let mut total = 0.0;
        self.edges.clear();
        self.edges.extend(fitness.map(|fitness| {
            total += fitness.max(0.0);
            total
        }));
    }

    pub fn spin(&self, rng: &mut Rng) -> usize {
        let last = self.edges.len() - 1;
        if self.edges[last] == 0.0 {
            return rng.below(self.edges.len());
        }
        let ball = rng.unit() * self.edges[last];
        self.edges[..last].partition_point(|&edge| edge <= ball)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_roulette_draws_in_proportion_to_fitness() {
        let (mut roulette, rng) = (Roulette::new(&mut Memory::allocating(), 3), &mut Rng::new(1));
        let mut draws = [0; 3];
        roulette.set([1.0, 0.0, 3.0].into_iter());
        (0..4000).for_each(|_| draws[roulette.spin(rng)] += 1);
        assert!((900..1100).contains(&draws[0]) && draws[1] == 0, "{draws:?}");
    }
}
