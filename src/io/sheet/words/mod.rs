//! The words that people put in headers, sheet names and cells.
//!
//! They stand in `languages/`, a file a language; `en.txt` explains the lines. To add a language, write its file
//! and name it in [`LANGUAGES`].

mod calendar;
mod field;
mod lexicon;
mod spelling;

use alloc::string::String;

pub use calendar::{Weekdays, is_weekday, month};
pub use field::{Field, Role, Status, Word};
pub use lexicon::{Fit, Term, mentions, terms};
pub use spelling::key;

use crate::TimeUnit;

/// Where two languages give a short form of a weekday different meanings, the earlier one stands.
const LANGUAGES: &[&str] = &[
    include_str!("languages/en.txt"),
    include_str!("languages/de.txt"),
    include_str!("languages/fr.txt"),
    include_str!("languages/es.txt"),
    include_str!("languages/it.txt"),
    include_str!("languages/pt.txt"),
    include_str!("languages/pl.txt"),
    include_str!("languages/tr.txt"),
    include_str!("languages/zh.txt"),
    include_str!("languages/ja.txt"),
    include_str!("languages/other.txt"),
    include_str!("languages/erp.txt"),
];

/// The words of `text`, each as its [`key`]. Numbers stand apart, and so do the known words of Chinese and Japanese.
pub fn tokens(text: &str) -> alloc::vec::Vec<String> {
    spelling::split(text, |word| !terms(word).is_empty())
}

/// How well the phrase with this [`key`] stands for `term`.
pub fn fit(key: &str, term: Term) -> Option<Fit> {
    terms(key).iter().filter(|entry| entry.0 == term).map(|entry| entry.1).max()
}

/// Whether `text` is the header of some field, but for what it has in brackets.
pub fn is_header(text: &str) -> bool {
    let mut words = tokens(text.split(['(', '[', '（']).next().unwrap_or_default());
    let is_known = |words: &[String]| terms(&words.concat()).iter().any(|entry| matches!(entry.0, Term::Field(_)));
    is_known(&words) || {
        words.retain(|word| !Word::Label.has(word));
        is_known(&words)
    }
}

/// The unit of time that has this [`key`], and whether the word can hardly mean anything else.
pub fn unit(key: &str) -> Option<(TimeUnit, Fit)> {
    terms(key).iter().find_map(|&(term, fit)| if let Term::Unit(unit) = term { Some((unit, fit)) } else { None })
}

impl Word {
    /// Whether the phrase with this [`key`] is one.
    pub fn has(self, key: &str) -> bool {
        fit(key, Term::Word(self)).is_some()
    }

    /// Whether all of `text` is one.
    pub fn is(self, text: &str) -> bool {
        // "-1" and "0.0" are numbers, whatever "1" and "00" may stand for.
        let is_number = text.trim().len() > 1 && text.trim().parse::<f64>().is_ok_and(f64::is_finite);
        !is_number && self.has(&key(text))
    }

    /// Whether one is among these [`tokens`].
    pub fn among(self, tokens: &[String]) -> bool {
        mentions(tokens, Term::Word(self))
    }

    /// Whether `text` has one in it.
    pub fn within(self, text: &str) -> bool {
        self.among(&tokens(text))
    }
}

/// What a tick box, or a word in its place, says.
pub fn yes_or_no(text: &str) -> Option<bool> {
    if Word::Yes.is(text) { Some(true) } else { Word::No.is(text).then_some(false) }
}

impl Status {
    /// What a status cell says: `Finished`, `90 - finished`, `not started`, or a row of codes like `REL PCNF PRT`.
    pub fn of(text: &str) -> Option<Self> {
        Self::named(&key(text)).or_else(|| {
            let mut words = tokens(text);
            words.retain(|word| !word.starts_with(|letter: char| letter.is_ascii_digit()));
            let (first, rest) = words.split_first()?;
            let of_rest = Self::named(&rest.concat());
            let are_codes = !text.contains(char::is_lowercase) && words.iter().all(|word| word.chars().count() <= 5);
            match () {
                () if rest.is_empty() => Self::named(first),
                () if Word::Not.has(first) => of_rest.map(|_| Self::Open),
                () if Word::Partly.has(first) => of_rest.map(|_| Self::Running),
                () if are_codes && !Word::Not.among(&words) => words.iter().filter_map(|word| Self::named(word)).max(),
                // "Waiting for steel" waits, but "finished cutting" is not finished.
                () => Self::named(&words.concat()).or_else(|| {
                    let start = |count: usize| Self::named(&words.get(..count)?.concat());
                    let end = words
                        .last()
                        .and_then(|last| Self::named(last))
                        .filter(|&it| it == Self::Held && !Word::Not.among(&words) && !Word::Closed.has(first));
                    start(2).or(start(1)).filter(|&status| status != Self::Done).or(end)
                }),
            }
        })
    }

    fn named(key: &str) -> Option<Self> {
        terms(key).iter().find_map(|entry| match *entry {
            (Term::Status(status), Fit::Strong) => Some(status),
            _ => None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_status_is_read_whole_and_not_from_a_word_in_it() {
        for (text, status) in [
            ("90 - Finished", Some(Status::Done)),
            ("not finished", Some(Status::Open)),
            ("NOT DONE", Some(Status::Open)),
            ("Partially completed", Some(Status::Running)),
            ("REL  PCNF PRT", Some(Status::Running)),
            ("FREI RÜCK", Some(Status::Done)),
            ("On hold: credit", Some(Status::Held)),
            ("未完成", Some(Status::Open)),
            ("İPTAL", Some(Status::Cancelled)),
            ("finished cutting", None),
        ] {
            assert_eq!(Status::of(text), status, "{text}");
        }
    }
}
