//! The files of words, read once into tables.

use alloc::string::String;
use alloc::vec::Vec;
use std::collections::HashMap;
use std::sync::LazyLock;

use super::spelling::{is_unspaced, key};
use super::{Field, LANGUAGES, Role, Status, Word};
use crate::TimeUnit;

/// What a phrase can stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Field(Field),
    /// A word in a header that suggests a field.
    Sign(Field),
    Sheet(Role),
    Status(Status),
    Unit(TimeUnit),
    /// Monday is 0.
    Weekday(u8),
    /// January is 1.
    Month(u8),
    Word(Word),
}

/// How well a phrase stands for a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Weak,
    Strong,
}

/// The most words in a phrase that is looked for within a longer text.
const LONGEST_PHRASE: usize = 4;

/// A phrase that may be part of a word.
enum Part {
    Start(String),
    End(String),
    /// In a script without spaces.
    Anywhere(String),
}

#[derive(Default)]
pub struct Lexicon {
    phrases: HashMap<String, Vec<(Term, Fit)>>,
    parts: HashMap<Term, Vec<Part>>,
    /// The names of the weekdays, language by language.
    pub weekdays: Vec<Vec<(String, u8)>>,
    pub months: Vec<(String, u8)>,
}

pub static LEXICON: LazyLock<Lexicon> = LazyLock::new(|| {
    let of_kind = |kind| LANGUAGES.iter().flat_map(|file| entries(file)).filter(move |entry| entry.0 == kind);
    let fillers: Vec<_> = of_kind(Term::Word(Word::Filler)).map(|entry| entry.2).collect();
    let mut lexicon = Lexicon::default();
    for file in LANGUAGES {
        lexicon.weekdays.push(Vec::new());
        entries(file).for_each(|(term, fit, phrase)| lexicon.add(term, fit, phrase, &fillers));
    }
    lexicon
});

fn lines(file: &str) -> impl Iterator<Item = &str> {
    file.lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
}

fn entries(file: &str) -> impl Iterator<Item = (Term, Fit, &str)> {
    lines(file)
        .filter_map(parse_line)
        .flat_map(|(term, fit, list)| list.split('|').map(move |it| (term, fit, it.trim())))
}

fn parse_line(line: &str) -> Option<(Term, Fit, &str)> {
    let (meaning, phrases) = line.split_once(':')?;
    let (meaning, fit) = meaning.strip_suffix('?').map_or((meaning, Fit::Strong), |meaning| (meaning, Fit::Weak));
    let term = match (meaning.split_once(' '), meaning.strip_suffix('~')) {
        (None, None) => Term::Field(meaning.parse().ok()?),
        (None, Some(field)) => Term::Sign(field.parse().ok()?),
        (Some(("sheet", role)), _) => Term::Sheet(role.parse().ok()?),
        (Some(("status", status)), _) => Term::Status(status.parse().ok()?),
        (Some(("unit", unit)), _) => Term::Unit(unit.parse().ok()?),
        (Some(("day", day)), _) => Term::Weekday(day.parse::<u8>().ok()?.checked_sub(1)?),
        (Some(("month", month)), _) => Term::Month(month.parse().ok()?),
        (Some(("word", word)), _) => Term::Word(word.parse().ok()?),
        _ => return None,
    };
    Some((term, fit, phrases))
}

impl Lexicon {
    fn add(&mut self, term: Term, fit: Fit, phrase: &str, fillers: &[&str]) {
        self.add_spelling(term, fit, phrase);
        if phrase.contains(['ä', 'ö', 'ü']) {
            self.add_spelling(term, fit, &phrase.replace('ä', "ae").replace('ö', "oe").replace('ü', "ue"));
        }
        // "Temps de réglage" is also written "Temps réglage". "Setups of" is not "Setups".
        let words: Vec<_> = phrase.split([' ', '\'']).collect();
        if let (Term::Field(_), [first, middle @ .., last]) = (term, &words[..])
            && middle.iter().any(|word| fillers.contains(word))
        {
            let kept = middle.iter().filter(|word| !fillers.contains(word));
            self.add_spelling(term, fit, &[first].into_iter().chain(kept).chain([last]).copied().collect::<String>());
        }
    }

    fn add_spelling(&mut self, term: Term, fit: Fit, phrase: &str) {
        let key = key(phrase);
        match term {
            Term::Weekday(day) => self.weekdays.last_mut().into_iter().for_each(|days| days.push((key.clone(), day))),
            Term::Month(month) => self.months.push((key.clone(), month)),
            _ => {}
        }
        let part = match phrase {
            "*" => None,
            _ if phrase.ends_with('*') => Some(Part::Start(key.clone())),
            _ if phrase.starts_with('*') => Some(Part::End(key.clone())),
            _ => phrase.starts_with(is_unspaced).then(|| Part::Anywhere(key.clone())),
        };
        if let Some(part) = part {
            self.parts.entry(term).or_default().push(part);
        }
        self.phrases.entry(key).or_default().push((term, fit));
    }
}

/// What the phrase with this [`key`] can stand for.
pub fn terms(key: &str) -> &'static [(Term, Fit)] {
    LEXICON.phrases.get(key).map_or(&[], Vec::as_slice)
}

/// Whether a phrase for `term` is among these [`tokens`](super::tokens).
pub fn mentions(tokens: &[String], term: Term) -> bool {
    let mut phrases = (1..=LONGEST_PHRASE).flat_map(|length| tokens.windows(length));
    let whole = tokens.concat();
    let is_there = |part: &Part| match part {
        Part::Start(start) => tokens.iter().any(|token| token.starts_with(start)),
        Part::End(end) => tokens.iter().any(|token| token.ends_with(end)),
        Part::Anywhere(part) => whole.contains(part),
    };
    phrases.any(|phrase| terms(&phrase.concat()).iter().any(|entry| entry.0 == term))
        || LEXICON.parts.get(&term).is_some_and(|parts| parts.iter().any(is_there))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_of_every_language_has_a_known_meaning() {
        for line in LANGUAGES.iter().flat_map(|file| lines(file)) {
            let (.., phrases) = parse_line(line).unwrap_or_else(|| panic!("{line}"));
            let is_sound =
                |phrase: &str| phrase == "*" || (!phrase.is_empty() && !phrase.trim_matches('*').contains('*'));
            assert!(phrases.split('|').map(str::trim).all(is_sound), "{line}");
        }
    }

    #[test]
    fn no_phrase_names_two_statuses_or_two_units() {
        for (phrase, terms) in &LEXICON.phrases {
            let strong = || terms.iter().filter(|entry| entry.1 == Fit::Strong).map(|entry| entry.0);
            let statuses: Vec<_> = strong().filter(|term| matches!(term, Term::Status(_))).collect();
            let units: Vec<_> =
                terms.iter().map(|entry| entry.0).filter(|term| matches!(term, Term::Unit(_))).collect();
            assert!([statuses, units].iter().all(|all| all.windows(2).all(|pair| pair[0] == pair[1])), "{phrase}");
        }
    }
}
