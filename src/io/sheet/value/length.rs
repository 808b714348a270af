//! Lengths of time: `90`, `1,5`, `1:30`, `1h 30min`.

use super::number::{self, Mark};
use super::{DAY, Ratio};
use crate::TimeUnit;
use crate::io::sheet::words;

/// A length of time as it was spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    /// A bare number, whose unit is told elsewhere.
    Plain(Ratio),
    /// Seconds, from a spelling that carries its own unit.
    Seconds(Ratio),
}

/// The unit that `word` names or abbreviates.
pub fn unit(word: &str) -> Option<TimeUnit> {
    let word = word.trim().trim_end_matches(['.', ',']).trim_end_matches("(s)");
    words::unit(&words::key(word)).filter(|_| word.chars().all(char::is_alphabetic)).map(|(unit, _)| unit)
}

/// The short form of a unit.
pub fn symbol(unit: TimeUnit) -> &'static str {
    match unit {
        TimeUnit::Second => "s",
        TimeUnit::Minute => "min",
        TimeUnit::Hour => "h",
        TimeUnit::Day => "d",
    }
}

/// Reads a number, a fraction, `h:mm`, `h:mm:ss`, `PT1H30M`, or numbers that each have a unit.
pub fn parse(text: &str, mark: Mark) -> Option<Length> {
    let plain = number::parse(text, mark).or_else(|| fraction(text));
    plain
        .map(Length::Plain)
        .or_else(|| on_the_clock(text).or_else(|| iso(text)).or_else(|| with_units(text, mark)).map(Length::Seconds))
}

fn fraction(text: &str) -> Option<Ratio> {
    let (numerator, denominator) = text.split_once('/')?;
    let denominator = denominator.parse::<i64>().ok().filter(|&denominator| denominator > 0)?;
    Some(Ratio::whole(numerator.parse().ok()?).over(denominator))
}

/// The seconds in `h:mm` or `h:mm:ss`.
pub fn on_the_clock(text: &str) -> Option<Ratio> {
    let mut parts = text.splitn(3, ':');
    let (hours, minutes) = (parts.next()?, parts.next()?);
    let (hours, minutes) = (hours.parse::<u32>().ok()?, minutes.parse::<u8>().ok().filter(|_| minutes.len() == 2)?);
    let seconds = number::parse(&parts.next().unwrap_or("0").replace(',', "."), Mark::Point)?;
    let whole = Ratio::whole(i64::from(hours) * 3_600 + i64::from(minutes) * 60);
    (minutes < 60 && (0.0..60.0).contains(&seconds.approximate())).then(|| whole.plus(seconds))
}

/// The seconds in an ISO 8601 duration of weeks or less, like `P1DT2H30M`.
pub fn iso(text: &str) -> Option<Ratio> {
    let text = text.strip_prefix('P')?;
    let (days, time) = text.split_once('T').unwrap_or((text, ""));
    let mut total = None;
    for (mut rest, units) in [(days, &[('W', 7 * DAY), ('D', DAY)][..]), (time, &[('H', 3_600), ('M', 60), ('S', 1)])] {
        for &(letter, seconds) in units {
            if let Some((amount, later)) = rest.split_once(letter) {
                let amount = number::parse(&amount.replace(',', "."), Mark::Point)?.times(seconds);
                total = Some(total.map_or(amount, |total: Ratio| total.plus(amount)));
                rest = later;
            }
        }
        rest.is_empty().then_some(())?;
    }
    total
}

fn with_units(mut text: &str, mark: Mark) -> Option<Ratio> {
    let mut total = None;
    while !text.is_empty() {
        let (amount, rest) = text.split_at(text.find(char::is_alphabetic).filter(|&at| at > 0)?);
        let (word, rest) = rest.split_at(rest.find(|letter: char| letter.is_ascii_digit()).unwrap_or(rest.len()));
        let (amount, unit) = (amount.trim(), unit(word)?);
        let seconds = on_the_clock(amount).filter(|_| unit == TimeUnit::Hour);
        let seconds = seconds.or_else(|| Some(number::parse(amount, mark)?.times(unit.seconds())))?;
        total = Some(total.map_or(seconds, |total: Ratio| total.plus(seconds)));
        // French leaves the minutes of 1h30 without a unit.
        if let Some(minutes) = rest.parse::<u8>().ok().filter(|&minutes| word == "h" && rest.len() == 2 && minutes < 60)
        {
            return total.map(|total| total.plus(Ratio::whole(i64::from(minutes) * 60)));
        }
        text = rest;
    }
    total
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_hour_and_a_half_has_many_spellings() {
        for text in ["1:30", "01:30:00", "90 min", "1.5h", "1h 30m", "1:30 h", "5400 s", "PT1H30M", "1h30", "90分钟"]
        {
            assert_eq!(parse(text, Mark::Point), Some(Length::Seconds(Ratio::whole(5_400))), "{text}");
        }
        assert_eq!(parse("3/2", Mark::Point), Some(Length::Plain(Ratio::new(3, 2))));
        for text in ["1:75", "1:3", "about 5", "5 pieces", "1h 30", "1/0", ""] {
            assert_eq!(parse(text, Mark::Point), None, "{text}");
        }
    }
}
