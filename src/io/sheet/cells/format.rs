//! What a number format says of a stored number: a date, a time, a unit or leading zeros.

use alloc::format;
use alloc::string::String;

use super::Kind;
use crate::io::sheet::value::basis::Dimension;
use crate::io::sheet::value::{DAY, date, number};
use crate::io::sheet::words::Word;

/// A cell formatted as a time counts days. Below this it holds a length of time, not a day in 1900.
const FIRST_DATE: f64 = 1_000.0;

#[derive(Clone, Debug, Default)]
pub struct NumberFormat {
    pub shows_time: bool,
    /// Whether it counts past 24 hours, like `[h]:mm`.
    pub is_elapsed: bool,
    pub is_percent: bool,
    /// The digits that a whole number is padded to.
    pub width: usize,
    /// Text beside the number that bears on its meaning.
    label: String,
}

impl NumberFormat {
    /// Reads a code like `0.0" h"` or `d.m.yyyy h.mm`.
    pub fn new(code: &str) -> Self {
        let mut signs = String::new();
        let mut literal = String::new();
        let mut is_elapsed = false;
        let mut letters = code.chars();
        while let Some(letter) = letters.next() {
            match letter {
                ';' => break,
                '"' => literal.extend(letters.by_ref().take_while(|&letter| letter != '"')),
                '\\' => literal.extend(letters.next()),
                '_' | '*' => drop(letters.next()),
                '[' => {
                    let inner: String = letters.by_ref().take_while(|&letter| letter != ']').collect();
                    is_elapsed |= inner.chars().all(|letter| "hmsHMS".contains(letter));
                }
                ' ' | '/' => literal.push(letter),
                _ if !letter.is_ascii() => literal.push(letter),
                _ => signs.push(letter.to_ascii_lowercase()),
            }
        }
        let shows_time = is_elapsed || signs.contains(['h', 's']);
        let mut format = Self {
            shows_time,
            is_elapsed: is_elapsed || (shows_time && signs.contains('d') && !signs.contains('y')),
            is_percent: signs.contains('%'),
            width: if signs.bytes().all(|sign| sign == b'0') { signs.len() } else { 0 },
            label: String::new(),
        };
        format.set_label(&literal);
        format
    }

    /// Keeps the text that is shown beside the number, if it is a unit of time or marks a calendar week.
    pub fn set_label(&mut self, text: &str) {
        if Dimension::of(text).unit.is_some() && text.trim() != "m" || (text.trim().len() > 1 && Word::Week.is(text)) {
            self.label = text.trim().into();
        }
    }

    /// A number that is not shown as a date or a time.
    pub fn spell_number(&self, value: f64) -> (String, Kind) {
        let text = match () {
            () if self.is_percent => format!("{}%", number::spell(value * 100.0)),
            () if !self.label.is_empty() => format!("{} {}", number::spell(value), self.label),
            () if self.width > 1 && value >= 0.0 && value.fract() == 0.0 => {
                format!("{value:0width$}", width = self.width)
            }
            () => number::spell(value),
        };
        (text, Kind::Number)
    }

    /// A count of days as `h:mm:ss` or an ISO date. Midnight is spelled out only if the cell shows a time.
    pub fn spell_days(&self, days: f64, epoch_serial: i64) -> (String, Kind) {
        if self.is_elapsed || (days < FIRST_DATE && self.shows_time) {
            let is_as_shown = self.is_elapsed || days < 1.0;
            return (spell_length(days), if is_as_shown { Kind::Text } else { Kind::Wrapped });
        }
        let seconds = ((days * DAY as f64).round() as i64).saturating_sub(epoch_serial * DAY);
        let spelled =
            if self.shows_time || seconds % DAY != 0 { date::spell(seconds) } else { date::spell_day(seconds) };
        spelled
            .filter(|_| days >= FIRST_DATE)
            .map_or_else(|| (number::spell(days), Kind::Number), |it| (it, Kind::Text))
    }
}

fn spell_length(days: f64) -> String {
    let milliseconds = (days.abs() * (DAY * 1_000) as f64).round() as u64;
    let sign = if days < 0.0 { "-" } else { "" };
    let minutes = milliseconds / 60_000;
    let seconds = (milliseconds % 60_000) as f64 / 1_000.0;
    format!("{sign}{}:{:02}:{}{seconds}", minutes / 60, minutes % 60, if seconds < 10.0 { "0" } else { "" })
}
