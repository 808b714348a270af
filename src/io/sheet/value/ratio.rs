//! Exact fractions, so that scaling to ticks loses nothing.

/// A fraction in lowest terms with a positive denominator.
///
/// Arithmetic saturates, far beyond any time that an instance accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ratio {
    numerator: i128,
    denominator: i128,
}

fn gcd(left: i128, right: i128) -> i128 {
    if right == 0 { left.saturating_abs() } else { gcd(right, left % right) }
}

impl Ratio {
    pub fn new(numerator: i128, denominator: i128) -> Self {
        let common = gcd(numerator, denominator);
        Self { numerator: numerator / common, denominator: denominator / common }
    }

    pub fn whole(value: i64) -> Self {
        Self { numerator: value.into(), denominator: 1 }
    }

    pub fn times(self, factor: i64) -> Self {
        Self::new(self.numerator.saturating_mul(factor.into()), self.denominator)
    }

    pub fn over(self, divisor: i64) -> Self {
        Self::new(self.numerator, self.denominator.saturating_mul(divisor.into()))
    }

    pub fn plus(self, other: Self) -> Self {
        let ours = self.numerator.saturating_mul(other.denominator);
        let sum = ours.saturating_add(other.numerator.saturating_mul(self.denominator));
        Self::new(sum, self.denominator.saturating_mul(other.denominator))
    }

    pub fn minus(self, other: Self) -> Self {
        self.plus(other.times(-1))
    }

    pub fn product(self, other: Self) -> Self {
        Self::new(self.numerator.saturating_mul(other.numerator), self.denominator.saturating_mul(other.denominator))
    }

    /// The quotient, if `divisor` is positive.
    pub fn quotient(self, divisor: Self) -> Option<Self> {
        (divisor.numerator > 0)
            .then(|| self.product(Self { numerator: divisor.denominator, denominator: divisor.numerator }))
    }

    pub fn is_zero(self) -> bool {
        self.numerator == 0
    }

    /// The least whole number that is not below it.
    pub fn ceiling(self) -> i64 {
        Self::new(self.numerator.saturating_add(self.denominator - 1).div_euclid(self.denominator), 1).rounded()
    }

    pub fn is_negative(self) -> bool {
        self.numerator < 0
    }

    /// The value, if it is whole.
    pub fn exact(self) -> Option<i64> {
        (self.denominator == 1).then(|| self.rounded())
    }

    /// The nearest whole number; halves go up.
    pub fn rounded(self) -> i64 {
        let nearest = self.numerator.saturating_add(self.denominator / 2).div_euclid(self.denominator);
        nearest.clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }

    pub fn approximate(self) -> f64 {
        match (i64::try_from(self.numerator), self.denominator) {
            // The processor converts 64 bits; 128 take a call.
            (Ok(whole), 1) => whole as f64,
            _ => self.numerator as f64 / self.denominator as f64,
        }
    }

    /// The least multiple of `scale` that makes this whole when multiplied by it.
    pub fn refine(self, scale: i64) -> i64 {
        let missing = self.denominator / gcd(self.denominator, scale.into());
        i64::try_from(missing).map_or(i64::MAX, |missing| scale.saturating_mul(missing))
    }
}
