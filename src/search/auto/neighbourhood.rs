//! What the searches on queues of work share: cheap random draws, and batches of one family.

use crate::rng::Rng;

/// Small draws, cut from one random word.
pub(super) struct Dice(u64);

impl Dice {
    #[inline]
    pub fn new(rng: &mut Rng) -> Self {
        Self(rng.bits())
    }

    /// A number in `0..bound`. The draws of one word should multiply to well below 2^64.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        let product = u128::from(self.0) * bound as u128;
        self.0 = product as u64;
        (product >> 64) as usize
    }

    /// A number in `0..=last`: mostly `centre` or next to it, and rarely far off.
    #[inline]
    pub fn near(&mut self, centre: usize, last: usize) -> usize {
        let reach = [0, 0, 0, 1, 1, 1, 1, 1, 2, 2, 2, 4, 4, 8, 16, last][self.below(16)];
        let reach = if reach > 32 { reach >> self.below(reach.ilog2() as usize - 3) } else { reach };
        let (low, high) = (centre.saturating_sub(reach).min(last), last.min(centre + reach));
        low + self.below(high - low + 1)
    }
}
