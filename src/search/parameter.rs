//! Named settings with a type, a default, a range and a line of help.
//!
//! Every value is kept as a whole number: a real in billionths, a choice by its position. So a value prints
//! as it was given and replays exactly, and firmware links no floating-point parser.

use core::fmt;

use crate::Result;
use crate::error::{ensure, error};
use crate::suggest::Suggestion;

const DECIMALS: usize = 9;
const ONE: u64 = 10_u64.pow(DECIMALS as u32);

/// The type of a [`Parameter`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParameterKind {
    /// A whole number that is not negative.
    Integer,
    /// A number that is not negative, with up to nine decimals.
    Real,
    /// One of these words.
    Choice(&'static [&'static str]),
}

/// The value of a [`Parameter`]. It displays as the text that sets it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Value {
    kind: ParameterKind,
    raw: u64,
}

impl Value {
    /// The number, if the parameter is an integer.
    pub fn as_integer(self) -> Option<u64> {
        (self.kind == ParameterKind::Integer).then_some(self.raw)
    }

    /// The number, if the parameter is a real.
    pub fn as_real(self) -> Option<f64> {
        (self.kind == ParameterKind::Real).then(|| self.raw as f64 / ONE as f64)
    }

    /// The word, if the parameter is a choice.
    pub fn as_choice(self) -> Option<&'static str> {
        match self.kind {
            ParameterKind::Choice(words) => words.get(self.raw as usize).copied(),
            _ => None,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind {
            ParameterKind::Integer => write!(formatter, "{}", self.raw),
            ParameterKind::Choice(_) => formatter.write_str(self.as_choice().unwrap_or_default()),
            ParameterKind::Real if self.raw.is_multiple_of(ONE) => write!(formatter, "{}", self.raw / ONE),
            ParameterKind::Real => {
                let (mut fraction, mut width) = (self.raw % ONE, DECIMALS);
                while fraction.is_multiple_of(10) {
                    (fraction, width) = (fraction / 10, width - 1);
                }
                write!(formatter, "{}.{fraction:0width$}", self.raw / ONE)
            }
        }
    }
}

/// A setting of the engine or of one algorithm, set by name with [`Config::set`](crate::Config::set).
#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    name: &'static str,
    help: &'static str,
    kind: ParameterKind,
    default: u64,
    min: u64,
    max: u64,
}

impl Parameter {
    pub(crate) const fn integer(name: &'static str, default: u64, [min, max]: [u64; 2], help: &'static str) -> Self {
        assert!(min <= default && default <= max);
        Self { name, help, kind: ParameterKind::Integer, default, min, max }
    }

    pub(crate) const fn real(name: &'static str, default: f64, [min, max]: [f64; 2], help: &'static str) -> Self {
        const fn raw(value: f64) -> u64 {
            (value * ONE as f64 + 0.5) as u64
        }
        Self { kind: ParameterKind::Real, ..Self::integer(name, raw(default), [raw(min), raw(max)], help) }
    }

    /// The first word is the default.
    pub(crate) const fn choice(name: &'static str, words: &'static [&'static str], help: &'static str) -> Self {
        Self { name, help, kind: ParameterKind::Choice(words), default: 0, min: 0, max: words.len() as u64 - 1 }
    }

    /// Its name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it does, in a line.
    pub fn help(&self) -> &'static str {
        self.help
    }

    /// Its type.
    pub fn kind(&self) -> ParameterKind {
        self.kind
    }

    /// Its value until it is set.
    pub fn default_value(&self) -> Value {
        self.value(self.default)
    }

    /// The least and the greatest value of a number; `None` for a choice.
    pub fn range(&self) -> Option<(Value, Value)> {
        (!matches!(self.kind, ParameterKind::Choice(_))).then(|| (self.value(self.min), self.value(self.max)))
    }

    fn value(&self, raw: u64) -> Value {
        Value { kind: self.kind, raw }
    }

    pub(crate) fn parse(&self, text: &str) -> Result<Value> {
        let name = self.name;
        let (raw, expected) = match self.kind {
            ParameterKind::Integer => (digits(text), "a whole number"),
            ParameterKind::Real => (billionths(text), "a number with at most nine decimals"),
            ParameterKind::Choice(words) => {
                let hint = Suggestion(text, words.iter().copied());
                let position = words.iter().position(|&word| word == text);
                let found = position.map(|position| self.value(position as u64));
                return found.ok_or_else(|| error!(InvalidConfig, "parameter {name}: unknown value \"{text}\"{hint}"));
            }
        };
        let (min, max) = (self.value(self.min), self.value(self.max));
        let fits = raw.is_some_and(|raw| (self.min..=self.max).contains(&raw));
        ensure!(fits, InvalidConfig, "parameter {name}: \"{text}\" is not {expected} from {min} to {max}");
        Ok(self.value(raw.unwrap_or(self.default)))
    }
}

fn digits(text: &str) -> Option<u64> {
    text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?
}

fn billionths(text: &str) -> Option<u64> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
    let whole = if whole.is_empty() { 0 } else { digits(whole)? };
    let significant = &fraction[..fraction.trim_end_matches('0').len().max(1).min(fraction.len())];
    let scale = 10_u64.pow(DECIMALS.checked_sub(significant.len())? as u32);
    whole.checked_mul(ONE)?.checked_add(digits(significant)? * scale).filter(|_| !text.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::string::ToString;

    const RATE: Parameter = Parameter::real("rate", 0.9, [0.0, 1.0], "");

    #[test]
    fn a_real_reads_back_as_it_was_given() {
        for (text, shown, number) in [("0.05", "0.05", 0.05), (".5", "0.5", 0.5), ("1.000", "1", 1.0), ("0", "0", 0.0)]
        {
            let value = RATE.parse(text).unwrap();
            assert_eq!((value.to_string().as_str(), value.as_real()), (shown, Some(number)));
        }
    }

    #[test]
    fn a_bad_real_is_refused_not_clamped_or_rounded() {
        for text in ["", ".", "1.01", "-0.1", "0.1234567891", "NaN", "0,5", "0.+5", "99999999999999999999", "0.é"] {
            let message = RATE.parse(text).unwrap_err().to_string();
            assert!(message.ends_with("is not a number with at most nine decimals from 0 to 1"), "{message}");
        }
    }
}
