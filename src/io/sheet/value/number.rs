//! Decimal numbers with either decimal mark, and thousands set off in any of the usual ways.

use alloc::format;
use alloc::string::String;

use super::{DAY, Ratio};

/// The sign between a number's whole part and its decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Point,
    Comma,
}

/// More decimals than this are the noise of binary floating point, or a division that never ends.
const EXACT_PLACES: i32 = 9;

/// Reads `text` as a number whose decimal mark is `mark`.
pub fn parse(text: &str, mark: Mark) -> Option<Ratio> {
    if let Ok(whole) = text.parse() {
        return Some(Ratio::whole(whole));
    }
    let (decimal, thousands) = if mark == Mark::Point { ('.', ',') } else { (',', '.') };
    let unsigned = text.strip_prefix(['-', '−']);
    let sign = if unsigned.is_some() { -1 } else { 1 };
    let text = unsigned.or(text.strip_prefix('+')).unwrap_or(text);
    let (text, exponent) = match text.split_once(['e', 'E']) {
        Some((text, exponent)) => (text, i32::from(exponent.parse::<i16>().ok()?)),
        None => (text, 0),
    };
    let (whole, decimals) = text.split_once(decimal).unwrap_or((text, ""));
    let groups = whole.split([thousands, ' ', '\'', '’']);
    if groups.clone().nth(1).is_some() {
        let fits = |(index, group): (usize, &str)| match index {
            0 => (1..=3).contains(&group.len()) && !group.starts_with('0'),
            _ => group.len() == 3,
        };
        groups.clone().enumerate().all(fits).then_some(())?;
    }
    if whole.is_empty() && decimals.is_empty() {
        return None;
    }
    let (mut digits, mut places) = (0_i128, i32::try_from(decimals.len()).ok()? - exponent);
    for digit in groups.flat_map(str::chars).chain(decimals.chars()) {
        let digit = i128::from(digit.to_digit(10)?);
        if digits < 10_i128.pow(20) {
            digits = digits * 10 + digit;
        } else {
            places -= 1;
        }
    }
    Some(match places {
        ..=0 => Ratio::new(sign * digits * 10_i128.pow(places.unsigned_abs().min(16)), 1),
        1..=EXACT_PLACES => Ratio::new(sign * digits, 10_i128.pow(places as u32)),
        _ => denoised((sign * digits) as f64 / libm::pow(10.0, places.into())),
    })
}

/// 22.687999999999999 is 22.688, and 1.33333333333333 is 4/3.
fn denoised(value: f64) -> Ratio {
    let over = |denominator: i64| Ratio::new((value * denominator as f64).round() as i128, denominator.into());
    let close = |ratio: &Ratio| (ratio.approximate() - value).abs() <= value.abs() * 1e-12;
    [1_000_000, DAY].map(over).into_iter().find(close).unwrap_or_else(|| over(1_000_000_000_000))
}

/// A cell's number with the 15 digits that a spreadsheet shows of it.
pub fn spell(value: f64) -> String {
    let shown = if value.fract() == 0.0 { value } else { format!("{value:.14e}").parse().unwrap_or(value) };
    if shown.abs() < 1e21 && (shown == 0.0 || shown.abs() > 1e-9) { format!("{shown}") } else { format!("{shown:e}") }
}

/// Splits `Op 10` into `Op` and 10.
pub fn numbered(text: &str) -> Option<(&str, u64)> {
    let stem = text.trim_end_matches(|letter: char| letter.is_ascii_digit());
    Some((stem.trim_end(), text[stem.len()..].parse().ok()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spelling_is_read_under_the_marks_that_allow_it() {
        let ratio = |numerator, denominator| Some(Ratio::new(numerator, denominator));
        for (text, point, comma) in [
            ("12", ratio(12, 1), ratio(12, 1)),
            ("+007", ratio(7, 1), ratio(7, 1)),
            ("-3", ratio(-3, 1), ratio(-3, 1)),
            ("1,5", None, ratio(3, 2)),
            ("32.11", ratio(3211, 100), None),
            ("1,234", ratio(1234, 1), ratio(1234, 1000)),
            ("0,125", None, ratio(1, 8)),
            ("1.234,5", None, ratio(2469, 2)),
            ("1 234.5", ratio(2469, 2), None),
            ("-1.5E+2", ratio(-150, 1), None),
            ("22.687999999999999", ratio(22688, 1000), None),
            ("1.33333333333333", ratio(4, 3), None),
            ("12 5", None, None),
            ("NaN", None, None),
            ("-", None, None),
        ] {
            assert_eq!((parse(text, Mark::Point), parse(text, Mark::Comma)), (point, comma), "{text}");
        }
    }
}
