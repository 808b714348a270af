//! What a figure counts: `min`, `h/100 pcs`, `Stück pro Stunde`, `秒/個`.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::TimeUnit;
use crate::io::sheet::words::{self, Fit, Word};

/// What a time is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    /// The whole quantity.
    Whole,
    /// So many pieces.
    Pieces(i64),
    /// It is no time, but the pieces made in one unit of time.
    Speed,
    /// It is no time of a job, but money an hour or hours a day.
    Other,
}

/// A figure's unit of time and its basis, as far as they are told.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dimension {
    pub unit: Option<TimeUnit>,
    pub basis: Option<Basis>,
}

impl Dimension {
    /// What a cell of units, or the text after a number, says.
    pub fn of(text: &str) -> Self {
        let tokens = tokens(text);
        match &tokens[..] {
            [word] => Self { unit: words::unit(word).map(|unit| unit.0), basis: None },
            _ => Self::find(&tokens).map(|found| found.0).unwrap_or_default(),
        }
    }

    /// This, with what it leaves open taken from `other`.
    pub fn or(self, other: Self) -> Self {
        Self { unit: self.unit.or(other.unit), basis: self.basis.or(other.basis) }
    }

    /// A phrase like `min / 100 pcs` or `hours each` among [`tokens`], and where it stands.
    pub fn find(tokens: &[String]) -> Option<(Self, Range<usize>)> {
        let is_per = |index: &usize| tokens[*index] == "/" || Word::Per.has(&tokens[*index]);
        (0..tokens.len()).filter(is_per).find_map(|index| quotient(tokens, index)).or_else(|| each(tokens))
    }
}

/// The words of `text`, with each slash as one of them, and `1,000` as one number.
pub fn tokens(text: &str) -> Vec<String> {
    let mut tokens: Vec<String> = Vec::new();
    for (index, part) in text.split(['/', '／']).enumerate() {
        tokens.extend((index > 0).then(|| "/".into()));
        for token in words::tokens(part) {
            match tokens.last_mut() {
                Some(last) if token == "000" && count(last).is_some() => last.push_str(&token),
                _ => tokens.push(token),
            }
        }
    }
    tokens
}

fn count(token: &str) -> Option<i64> {
    token.parse().ok().filter(|&count| count > 0)
}

/// In a quotient, "m" is a metre.
fn time_unit(token: &str) -> Option<TimeUnit> {
    words::unit(token).filter(|_| token != "m").map(|unit| unit.0)
}

fn quotient(tokens: &[String], per: usize) -> Option<(Dimension, Range<usize>)> {
    let before = per.checked_sub(1).map_or("", |index| &tokens[index]);
    let pieces = tokens.get(per + 1).and_then(|token| count(token));
    let last = per + 1 + usize::from(pieces.is_some());
    let after = tokens.get(last).map_or("", String::as_str);
    let unit = time_unit(before);
    let is_counted = Word::Piece.has(before) || count(before).is_some();
    let (unit, basis) = match time_unit(after) {
        Some(_) if unit.is_some() || Word::Money.has(before) || count(before).is_some() => (None, Basis::Other),
        Some(_) if pieces.is_some_and(|count| count > 1) => (None, Basis::Other),
        Some(unit) => (Some(unit), Basis::Speed),
        None if Word::Money.has(before) => (None, Basis::Other),
        None if Word::Whole.has(after) && pieces.is_none() => (unit, Basis::Whole),
        None if Word::Piece.has(after) || (unit.is_some() && (pieces.is_some() || !after.is_empty())) => {
            (unit, Basis::Pieces(pieces.unwrap_or(1)))
        }
        // "Press 550/1020" is a machine.
        None if pieces.is_some() && after.is_empty() && Word::Time.within(before) => (None, Basis::Pieces(pieces?)),
        None => return None,
    };
    let first = per - usize::from(time_unit(before).is_some() || (basis == Basis::Speed && is_counted));
    Some((Dimension { unit, basis: Some(basis) }, first..tokens.len().min(last + 1)))
}

/// `Minutes each`, `temps unitaire`, `adet başına`, `100個あたり`.
fn each(tokens: &[String]) -> Option<(Dimension, Range<usize>)> {
    let index = tokens.iter().position(|token| Word::Each.has(token)).filter(|_| tokens.len() > 1)?;
    let counted = tokens[..index].iter().rev().take_while(|it| Word::Piece.has(it) || count(it).is_some()).count();
    let pieces = tokens[index - counted..index].iter().find_map(|token| count(token));
    let is_money = Word::Money.among(tokens);
    let unit = tokens.iter().filter_map(|token| words::unit(token)).find(|unit| unit.1 == Fit::Strong);
    let basis = if is_money { Basis::Other } else { Basis::Pieces(pieces.unwrap_or(1)) };
    Some((Dimension { unit: unit.map(|unit| unit.0), basis: Some(basis) }, index - counted..index + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quotient_tells_its_unit_and_its_basis() {
        use TimeUnit::*;
        for (text, unit, basis) in [
            ("min/pc", Some(Minute), Some(Basis::Pieces(1))),
            ("Std. je 1.000 Stk", Some(Hour), Some(Basis::Pieces(1_000))),
            ("min/m", Some(Minute), Some(Basis::Pieces(1))),
            ("m/min", Some(Minute), Some(Basis::Speed)),
            ("秒/個", Some(Second), Some(Basis::Pieces(1))),
            ("h per order", Some(Hour), Some(Basis::Whole)),
            ("h/day", None, Some(Basis::Other)),
            ("1/100 h", None, Some(Basis::Other)),
            ("550/1020", None, None),
            ("STD", Some(Hour), None),
        ] {
            assert_eq!(Dimension::of(text), Dimension { unit, basis }, "{text}");
        }
    }
}
