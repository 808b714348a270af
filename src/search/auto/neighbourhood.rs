//! What the searches on queues of work share: cheap random draws, and batches of one family.

use core::ops::Range;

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

    /// True in about `share` of the draws. It uses six bits.
    #[inline]
    pub fn chance(&mut self, share: f64) -> bool {
        (self.below(64) as f64) < share * 64.0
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

/// The places around `place` of up to `longest` tasks of its family in a row: mostly all, else those on one side.
#[inline]
pub(super) fn batch(
    place: usize,
    len: usize,
    longest: usize,
    dice: &mut Dice,
    is_kin: impl Fn(usize) -> bool,
) -> Range<usize> {
    let side = dice.below(6);
    let ahead =
        (0..place).rev().take(if side == 0 { 0 } else { longest - 1 }).take_while(|&other| is_kin(other)).count();
    let behind =
        (place + 1..len).take(if side == 1 { 0 } else { longest - 1 - ahead }).take_while(|&other| is_kin(other));
    place - ahead..place + 1 + behind.count()
}

/// The nearest place within `reach` of `from`, looking one way, that has a task of the family.
#[inline]
pub(super) fn kin_near(
    from: usize,
    len: usize,
    reach: usize,
    dice: &mut Dice,
    is_kin: impl Fn(usize) -> bool,
) -> Option<usize> {
    match dice.below(2) {
        0 => (from..len).take(reach).find(|&other| is_kin(other)),
        _ => (0..from.min(len)).rev().take(reach).find(|&other| is_kin(other)),
    }
}
