//! JSON numbers, read exactly.

/// What a word is as a number.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Number {
    /// Also when written as `30.0` or `3e1`, as programs that keep numbers in floats do.
    Whole(i128),
    Fraction,
    /// A whole number of more than twenty digits.
    Huge,
}

fn is_digits(text: &[u8]) -> bool {
    !text.is_empty() && text.iter().all(u8::is_ascii_digit)
}

fn split<'a>(text: &'a [u8], marks: &[u8], otherwise: &'a [u8]) -> (&'a [u8], &'a [u8]) {
    text.iter().position(|byte| marks.contains(byte)).map_or((text, otherwise), |at| (&text[..at], &text[at + 1..]))
}

/// `None` unless `word` is a number by JSON's grammar.
pub(super) fn parse(word: &[u8]) -> Option<Number> {
    if let [b'1'..=b'9', ..] = word
        && word.len() <= 18
        && is_digits(word)
    {
        return Some(Number::Whole(word.iter().fold(0, |sum, digit| sum * 10 + i64::from(digit - b'0')).into()));
    }
    let (sign, unsigned) = word.strip_prefix(b"-").map_or((1, word), |rest| (-1, rest));
    let (mantissa, exponent) = split(unsigned, b"eE", b"0");
    let (whole, fraction) = split(mantissa, b".", b"0");
    let (direction, exponent) = match exponent {
        [b'-', rest @ ..] => (-1, rest),
        [b'+', rest @ ..] | rest => (1, rest),
    };
    if !(is_digits(whole) && is_digits(fraction) && is_digits(exponent)) || matches!(whole, [b'0', _, ..]) {
        return None;
    }
    let exponent = exponent.iter().fold(0, |sum, digit| (sum * 10 + i64::from(digit - b'0')).min(1 << 40));
    // The power of ten of each digit in turn.
    let mut power = whole.len() as i64 + direction * exponent;
    let mut value = 0;
    for digit in whole.iter().chain(fraction).map(|digit| i128::from(digit - b'0')) {
        power -= 1;
        match power {
            _ if digit == 0 => {}
            ..0 => return Some(Number::Fraction),
            0..20 => value += digit * 10_i128.pow(power as u32),
            20.. => return Some(Number::Huge),
        }
    }
    Some(Number::Whole(sign * value))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_numbers_are_exact_however_they_are_spelled() {
        let cases = [("0", 0), ("-0.0", 0), ("30.0", 30), ("1.8e12", 1_800_000_000_000), ("-2500E-2", -25)];
        for (word, value) in cases.into_iter().chain([("18446744073709551615", u64::MAX.into()), ("0e999999", 0)]) {
            assert_eq!(parse(word.as_bytes()), Some(Number::Whole(value)), "{word}");
        }
    }

    #[test]
    fn nothing_is_rounded_or_guessed() {
        assert_eq!(parse(b"30.000000000000000001"), Some(Number::Fraction));
        assert_eq!(parse(b"1e99999999999999999999"), Some(Number::Huge));
        for word in ["", "-", "01", "1.", ".5", "1e", "+1", "1e+-1", "0x10", "NaN", "1.2.3"] {
            assert_eq!(parse(word.as_bytes()), None, "{word}");
        }
    }
}
