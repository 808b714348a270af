//! The one source of random numbers. Its draws are the same on every target.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng as _, SeedableRng};

#[derive(Clone, Debug)]
pub(crate) struct Rng(Xoshiro256PlusPlus);

impl Rng {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// The stream of one of several islands that share a seed. Streams do not overlap.
    pub fn for_island(seed: u64, island: usize) -> Self {
        let mut rng = Self::new(seed);
        (0..island).for_each(|_| rng.0.jump());
        rng
    }

    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A number in `0..bound`, which must not be empty. The bias is below `bound / 2^64`.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        debug_assert!(bound > 0);
        ((u128::from(self.bits()) * bound as u128) >> 64) as usize
    }

    /// A number in `low..=high`.
    #[inline]
    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        low + ((u128::from(self.bits()) * (u128::from(high.abs_diff(low)) + 1)) >> 64) as i64
    }

    /// Two different numbers in `0..bound`, or `(0, 0)` when there is only one.
    #[inline]
    pub fn two_below(&mut self, bound: usize) -> (usize, usize) {
        if bound < 2 {
            return (0, 0);
        }
        let (first, second) = (self.below(bound), self.below(bound - 1));
        (first, second + usize::from(second >= first))
    }

    /// A number in `[0, 1)`.
    #[inline]
    pub fn unit(&mut self) -> f64 {
        (self.bits() >> 11) as f64 / (1_u64 << 53) as f64
    }

    #[inline]
    pub fn chance(&mut self, probability: f64) -> bool {
        self.unit() < probability
    }

    /// A draw from about the exponential distribution: a logarithm that is straight between powers of two.
    #[inline]
    pub fn exponential(&mut self) -> f64 {
        let uniform = ((self.bits() >> 11) as i64 + 1) as f64;
        (((1023_i64 + 53) << 52) - uniform.to_bits() as i64) as f64 * (core::f64::consts::LN_2 / (1_u64 << 52) as f64)
    }

    /// Metropolis's rule: always takes what is no worse, and what is worse by `temperature` with chance 1/e.
    #[inline]
    pub fn accepts(&mut self, worsening: f64, temperature: f64) -> bool {
        worsening <= 0.0 || (worsening < 30.0 * temperature && self.chance(libm::exp(-worsening / temperature)))
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected values come from a separate rendering of SplitMix64 and xoshiro256++ in Python.
    #[test]
    fn draws_are_pinned() {
        let mut rng = Rng::new(1);
        assert_eq!(
            (rng.bits(), rng.below(1000), rng.between(-50, 50), rng.unit()),
            (14_971_601_782_005_023_387, 747, -40, 0.7462168706168104)
        );
    }
}
