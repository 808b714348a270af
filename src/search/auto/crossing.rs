//! Two-point order crossover with a member of the archive.
//!
//! Searches for different goals find good stretches in different parts of an order, and this brings them together.

use alloc::vec::Vec;

use crate::memory::Memory;
use crate::rng::Rng;
use crate::shop::Context;
use crate::shop::orders::read_order;

pub(super) struct Crossing {
    mate: Vec<u32>,
    /// By job; all false between two crossings.
    is_drawn: Vec<bool>,
}

impl Crossing {
    pub fn new(jobs: usize, memory: &mut Memory) -> Self {
        Self { mate: memory.filled(jobs, 0), is_drawn: memory.filled(jobs, false) }
    }

    pub fn mate_with(&mut self, context: &Context, solution: &[u32]) {
        read_order(context, solution, &mut self.mate);
    }

    /// Puts the jobs of a random stretch of `order` in the mate's order.
    pub fn cross(&mut self, order: &mut [u32], rng: &mut Rng) {
        let (one, other) = rng.two_below(order.len());
        let stretch = &mut order[one.min(other)..=one.max(other)];
        stretch.iter().for_each(|&job| self.is_drawn[job as usize] = true);
        let drawn = self.mate.iter().filter(|&&job| core::mem::take(&mut self.is_drawn[job as usize]));
        stretch.iter_mut().zip(drawn).for_each(|(place, &job)| *place = job);
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec;

    use super::*;

    #[test]
    fn crossing_with_the_reverse_order_reverses_one_stretch() {
        let (mut crossing, rng) =
            (Crossing { mate: (0..9).rev().collect(), is_drawn: vec![false; 9] }, &mut Rng::new(1));
        for _ in 0..50 {
            let mut order: Vec<u32> = (0..9).collect();
            crossing.cross(&mut order, rng);
            let first = (0..9).find(|&place| order[place] != place as u32).unwrap();
            let last = order[first] as usize;
            order[first..=last].reverse();
            assert_eq!(order, [0, 1, 2, 3, 4, 5, 6, 7, 8]);
        }
    }
}
