//! Objective values from files, which stay exact for as long as all of them are whole.

use std::fmt::{self, Display};
use std::str::FromStr;

use shopfront::indicators::Coordinate;

/// The default reference point lies one part in this many of the range past the worst value.
const MARGIN_PARTS: u64 = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Whole(i64),
    Real(f64),
}

impl FromStr for Number {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim();
        let digits = text.split_once('.').filter(|(_, rest)| rest.bytes().all(|byte| byte == b'0'));
        if let Ok(whole) = digits.map_or(text, |(digits, _)| digits).parse() {
            return Ok(Self::Whole(whole));
        }
        match text.parse::<f64>() {
            Ok(real) if real.fract() == 0.0 && real.abs() < i64::MAX as f64 => Ok(Self::Whole(real as i64)),
            Ok(real) if real.is_finite() => Ok(Self::Real(real)),
            _ => Err(format!("\"{}\" is not a number", text.chars().take(40).collect::<String>())),
        }
    }
}

impl Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole(whole) => whole.fmt(formatter),
            Self::Real(real) => real.fmt(formatter),
        }
    }
}

/// What the measures are computed in.
pub trait Value: Coordinate {
    fn of(number: Number) -> Self;

    /// The reference point's default on an axis whose values run from `best` to `worst`.
    fn beyond(best: Self, worst: Self) -> Self;
}

impl Value for i64 {
    fn of(number: Number) -> Self {
        match number {
            Number::Whole(whole) => whole,
            Number::Real(real) => real as Self,
        }
    }

    fn beyond(best: Self, worst: Self) -> Self {
        worst.saturating_add_unsigned(worst.abs_diff(best).div_ceil(MARGIN_PARTS).max(1))
    }
}

impl Value for f64 {
    fn of(number: Number) -> Self {
        match number {
            Number::Whole(whole) => whole as Self,
            Number::Real(real) => real,
        }
    }

    fn beyond(best: Self, worst: Self) -> Self {
        worst + if worst > best { (worst - best) / MARGIN_PARTS as Self } else { 1.0 }
    }
}

/// `value` to so many significant `digits`, but with all of its whole part unless that is very long.
pub fn figure(value: f64, digits: usize) -> String {
    let size = value.abs();
    if size == 0.0 {
        "0".into()
    } else if (1e-4..1e15).contains(&size) {
        let decimals = (digits as f64 - 1.0 - size.log10().floor()).max(0.0) as usize;
        let text = format!("{value:.decimals$}");
        if decimals == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').into() }
    } else {
        format!("{value:.*e}", digits - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_whole_number_stays_exact_however_it_is_spelled() {
        let read = ["9007199254740993", "9007199254740993.0", "4.28e3", "-0.5"].map(|text| text.parse().unwrap());
        let big = Number::Whole((1 << 53) + 1);
        assert_eq!([big, big, Number::Whole(4280), Number::Real(-0.5)], read);
        assert!(["", ".", "inf", "NaN", "1e999", "1,5"].iter().all(|text| text.parse::<Number>().is_err()));
    }

    #[test]
    fn figures_keep_their_significant_digits() {
        let shown =
            [-0.0, 0.99996, 1200.0, 123_456.7, -0.012_345_6, 1.5e-7, f64::INFINITY].map(|value| figure(value, 4));
        assert_eq!(shown, ["0", "1", "1200", "123457", "-0.01235", "1.500e-7", "inf"]);
    }
}
