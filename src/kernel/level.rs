//! Which vector instructions the kernels use. Every level gives the same results.

use crate::Result;
use crate::error::error;

pub(crate) const LEVEL_NAMES: &[&str] = &["auto", "scalar", "sse2", "avx2", "avx512", "neon"];

#[derive(Clone, Copy, Debug)]
pub(crate) enum Level {
    Scalar,
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Sse2(fearless_simd::Sse2),
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx2(fearless_simd::Avx2),
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx512(fearless_simd::Avx512),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
}

impl Level {
    /// The levels that this processor has, from the narrowest to the widest.
    pub fn available() -> impl Iterator<Item = Self> + Clone {
        let found = fearless_simd::Level::try_detect().unwrap_or(fearless_simd::Level::baseline());
        let levels = [
            Some(Self::Scalar),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            found.as_sse2().map(Self::Sse2),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            found.as_avx2().map(Self::Avx2),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            found.as_avx512().map(Self::Avx512),
            #[cfg(target_arch = "aarch64")]
            found.as_neon().map(Self::Neon),
        ];
        levels.into_iter().flatten().take(if found.is_fallback() { 1 } else { usize::MAX })
    }

    /// The level called `name`, or the widest for `auto`.
    pub fn named(name: &str) -> Result<Self> {
        let widest = Self::available().last().unwrap_or(Self::Scalar);
        let level = if name == "auto" { Some(widest) } else { Self::available().find(|level| level.name() == name) };
        level
            .ok_or_else(|| error!(Unsupported, "parameter simd: this processor lacks {name}; it has {}", widest.name()))
    }

    /// Runs `kernel`, which must be inlined, with the level's instructions open to the compiler.
    #[inline(always)]
    pub fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        match self {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2(token) => fearless_simd::Simd::vectorize(token, kernel),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx512(token) => fearless_simd::Simd::vectorize(token, kernel),
            _ => kernel(),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Scalar => "scalar",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Sse2(_) => "sse2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2(_) => "avx2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx512(_) => "avx512",
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => "neon",
        }
    }
}
