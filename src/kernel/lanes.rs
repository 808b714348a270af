//! The few vector operations that the kernels need, on 16- and 32-bit lanes and on one 64-bit scalar.
//!
//! A kernel is written once against [`Lanes`]. Its `u64` instance is the scalar twin, which also serves
//! times too long for 32 bits. Everything is unsigned, so a 16-bit lane holds times up to 65,535.

use fearless_simd::prelude::*;

use super::Level;

pub(crate) trait Lanes: Copy + Send + 'static {
    /// Proof that the processor has the instructions.
    type Token: Copy + Send;
    /// One lane.
    type Cell: Copy + Default + Send;
    /// A value laid out so that broadcasting it is a plain load: 16 bits are stored twice.
    type Word: Copy + Default + Send;
    type Mask: Copy;
    /// Lanes of at least twice the width.
    type Sum: Copy + Send;
    const LEN: usize;
    const MAX: u64;

    /// Runs `kernel`, which must be inlined, with the instructions enabled.
    fn enter<R>(token: Self::Token, kernel: impl FnOnce() -> R) -> R;
    /// Values above [`Self::MAX`] become it.
    fn cell(value: u64) -> Self::Cell;
    fn word(value: u64) -> Self::Word;
    fn value(word: Self::Word) -> u64;
    fn broadcast(token: Self::Token, word: Self::Word) -> Self;
    fn load(token: Self::Token, cells: &[Self::Cell]) -> Self;
    fn lane(&self, lane: usize) -> u64;
    fn set_lane(&mut self, lane: usize, value: u64);
    /// Wraps.
    fn plus(self, other: Self) -> Self;
    /// Wraps.
    fn minus(self, other: Self) -> Self;
    /// Wraps.
    fn scaled(self, factor: Self) -> Self;
    /// `max(self − other, 0)`.
    fn excess(self, other: Self) -> Self;
    fn larger(self, other: Self) -> Self;
    fn smaller(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn equals(self, other: Self) -> Self::Mask;
    fn below(self, other: Self) -> Self::Mask;
    fn any(mask: Self::Mask) -> bool;
    fn select(mask: Self::Mask, then: Self, otherwise: Self) -> Self;
    /// The lanes of both in turn: the first half of them, and the second.
    fn interleave(self, other: Self) -> (Self, Self);
    fn widened(self) -> Self::Sum;
    fn times(self, other: Self) -> Self::Sum;
    fn add_sums(left: Self::Sum, right: Self::Sum) -> Self::Sum;
    fn splat_sum(token: Self::Token, value: u64) -> Self::Sum;
    fn sum_lane(sum: &Self::Sum, lane: usize) -> u64;

    #[inline(always)]
    fn splat(token: Self::Token, value: u64) -> Self {
        Self::broadcast(token, Self::word(value))
    }
}

macro_rules! vector_lanes {
    ($(#[$doc:meta])* $name:ident, $cell:ty, $vector:ident, $sum:ident, $repeat:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub(crate) struct $name<S: Simd>(S::$vector);

        impl<S: Simd> Lanes for $name<S> {
            type Token = S;
            type Cell = $cell;
            type Word = u32;
            type Mask = <S::$vector as SimdBase<S>>::Mask;
            type Sum = [S::$sum; 2];
            const LEN: usize = S::$vector::LEN;
            const MAX: u64 = <$cell>::MAX as u64;

            #[inline(always)]
            fn enter<R>(token: S, kernel: impl FnOnce() -> R) -> R {
                token.vectorize(kernel)
            }
            #[inline(always)]
            fn cell(value: u64) -> $cell {
                value.min(Self::MAX) as $cell
            }
            #[inline(always)]
            fn word(value: u64) -> u32 {
                value.min(Self::MAX) as u32 * $repeat
            }
            #[inline(always)]
            fn value(word: u32) -> u64 {
                u64::from(word) & Self::MAX
            }
            #[inline(always)]
            fn broadcast(token: S, word: u32) -> Self {
                Self(S::u32s::splat(token, word).bitcast())
            }
            #[inline(always)]
            fn load(token: S, cells: &[$cell]) -> Self {
                Self(S::$vector::from_slice(token, &cells[..Self::LEN]))
            }
            #[inline(always)]
            fn lane(&self, lane: usize) -> u64 {
                self.0.as_slice()[lane].into()
            }
            #[inline(always)]
            fn set_lane(&mut self, lane: usize, value: u64) {
                self.0.as_mut_slice()[lane] = Self::cell(value);
            }
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                Self(self.0 + other.0)
            }
            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                Self(self.0 - other.0)
            }
            #[inline(always)]
            fn scaled(self, factor: Self) -> Self {
                Self(self.0 * factor.0)
            }
            #[inline(always)]
            fn any(mask: Self::Mask) -> bool {
                mask.any_true()
            }
            #[inline(always)]
            fn excess(self, other: Self) -> Self {
                Self(self.0.saturating_sub(other.0))
            }
            #[inline(always)]
            fn larger(self, other: Self) -> Self {
                Self(self.0.max(other.0))
            }
            #[inline(always)]
            fn smaller(self, other: Self) -> Self {
                Self(self.0.min(other.0))
            }
            #[inline(always)]
            fn and(self, other: Self) -> Self {
                Self(self.0 & other.0)
            }
            #[inline(always)]
            fn equals(self, other: Self) -> Self::Mask {
                self.0.simd_eq(other.0)
            }
            #[inline(always)]
            fn below(self, other: Self) -> Self::Mask {
                self.0.simd_lt(other.0)
            }
            #[inline(always)]
            fn select(mask: Self::Mask, then: Self, otherwise: Self) -> Self {
                Self(mask.select(then.0, otherwise.0))
            }
            #[inline(always)]
            fn interleave(self, other: Self) -> (Self, Self) {
                let (first, second) = self.0.interleave(other.0);
                (Self(first), Self(second))
            }
            #[inline(always)]
            fn widened(self) -> Self::Sum {
                self.0.widen().into()
            }
            #[inline(always)]
            fn times(self, other: Self) -> Self::Sum {
                self.0.widening_mul(other.0).into()
            }
            #[inline(always)]
            fn add_sums(left: Self::Sum, right: Self::Sum) -> Self::Sum {
                [left[0] + right[0], left[1] + right[1]]
            }
            #[inline(always)]
            fn splat_sum(token: S, value: u64) -> Self::Sum {
                [S::$sum::splat(token, value as _); 2]
            }
            #[inline(always)]
            fn sum_lane(sum: &Self::Sum, lane: usize) -> u64 {
                sum[lane / S::$sum::LEN].as_slice()[lane % S::$sum::LEN].into()
            }
        }
    };
}

vector_lanes! {
    /// A whole register of 16-bit lanes.
    Narrow, u16, u16s, u32s, 0x1_0001
}
vector_lanes! {
    /// A whole register of 32-bit lanes.
    Wide, u32, u32s, u64s, 1
}

impl Lanes for u64 {
    type Token = ();
    type Cell = u64;
    type Word = u64;
    type Mask = bool;
    type Sum = u64;
    const LEN: usize = 1;
    const MAX: u64 = u64::MAX;

    #[inline(never)]
    fn enter<R>((): (), kernel: impl FnOnce() -> R) -> R {
        kernel()
    }
    #[inline(always)]
    fn cell(value: u64) -> u64 {
        value
    }
    #[inline(always)]
    fn word(value: u64) -> u64 {
        value
    }
    #[inline(always)]
    fn value(word: u64) -> u64 {
        word
    }
    #[inline(always)]
    fn broadcast((): (), word: u64) -> Self {
        word
    }
    #[inline(always)]
    fn load((): (), cells: &[u64]) -> Self {
        cells[0]
    }
    #[inline(always)]
    fn lane(&self, _: usize) -> u64 {
        *self
    }
    #[inline(always)]
    fn set_lane(&mut self, _: usize, value: u64) {
        *self = value;
    }
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.wrapping_add(other)
    }
    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self.wrapping_sub(other)
    }
    #[inline(always)]
    fn scaled(self, factor: Self) -> Self {
        self.wrapping_mul(factor)
    }
    #[inline(always)]
    fn any(mask: bool) -> bool {
        mask
    }
    #[inline(always)]
    fn excess(self, other: Self) -> Self {
        self.saturating_sub(other)
    }
    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        self.max(other)
    }
    #[inline(always)]
    fn smaller(self, other: Self) -> Self {
        self.min(other)
    }
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        self & other
    }
    #[inline(always)]
    fn equals(self, other: Self) -> bool {
        self == other
    }
    #[inline(always)]
    fn below(self, other: Self) -> bool {
        self < other
    }
    #[inline(always)]
    fn select(mask: bool, then: Self, otherwise: Self) -> Self {
        if mask { then } else { otherwise }
    }
    #[inline(always)]
    fn interleave(self, other: Self) -> (Self, Self) {
        (self, other)
    }
    #[inline(always)]
    fn widened(self) -> u64 {
        self
    }
    #[inline(always)]
    fn times(self, other: Self) -> u64 {
        self.wrapping_mul(other)
    }
    #[inline(always)]
    fn add_sums(left: u64, right: u64) -> u64 {
        left.wrapping_add(right)
    }
    #[inline(always)]
    fn splat_sum((): (), value: u64) -> u64 {
        value
    }
    #[inline(always)]
    fn sum_lane(sum: &u64, _: usize) -> u64 {
        *sum
    }
}

/// The most lanes of any level.
pub(crate) const MOST_LANES: usize = 32;

/// Something to be made for whichever lanes are chosen at run time.
pub(crate) trait ForLanes {
    type Output;

    fn make<V: Lanes>(self, token: V::Token) -> Self::Output;
}

impl Level {
    /// Makes `maker` for the narrowest lanes in which times up to `latest` and sums up to `largest_sum` fit.
    /// A lane's greatest value stays free, to mark what is absent.
    pub fn with_lanes<M: ForLanes>(self, latest: u64, largest_sum: u64, maker: M) -> M::Output {
        match if latest < u16::MAX.into() && largest_sum <= u32::MAX.into() { self } else { Self::Scalar } {
            Self::Scalar => self.with_wide_lanes(latest, maker),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Sse2(token) => maker.make::<Narrow<_>>(token),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2(token) => maker.make::<Narrow<_>>(token),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx512(token) => maker.make::<Narrow<_>>(token),
            #[cfg(target_arch = "aarch64")]
            Self::Neon(token) => maker.make::<Narrow<_>>(token),
        }
    }

    /// The same for a kernel that has no use for 16-bit lanes, and is not compiled for them.
    pub fn with_wide_lanes<M: ForLanes>(self, latest: u64, maker: M) -> M::Output {
        match if latest < u32::MAX.into() { self } else { Self::Scalar } {
            Self::Scalar => maker.make::<u64>(()),
            // SSE2 has no maximum of 32-bit lanes, and only four of them.
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Sse2(_) => maker.make::<u64>(()),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2(token) => maker.make::<Wide<_>>(token),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx512(token) => maker.make::<Wide<_>>(token),
            #[cfg(target_arch = "aarch64")]
            Self::Neon(token) => maker.make::<Wide<_>>(token),
        }
    }
}
