//! The names of weekdays and months, whole or cut short.

use alloc::string::String;

use super::lexicon::LEXICON;

/// The value of the name that is `word`, or else of the only ones that start with it.
fn abbreviated(names: &[(String, u8)], word: &str, shortest: usize) -> Option<u8> {
    let exact = names.iter().find(|name| name.0 == word).map(|name| name.1);
    let mut started = names.iter().filter(|name| word.chars().count() >= shortest && name.0.starts_with(word));
    exact.or_else(|| started.next().map(|name| name.1).filter(|&first| started.all(|other| other.1 == first)))
}

/// The month that has this [`key`](super::key), with January as 1.
pub fn month(key: &str) -> Option<u8> {
    abbreviated(&LEXICON.months, key, 3)
}

/// Whether some language has a weekday with this [`key`](super::key).
pub fn is_weekday(key: &str) -> bool {
    LEXICON.weekdays.iter().any(|names| abbreviated(names, key, 2).is_some())
}

/// The weekdays of one language. "Do" is Thursday beside "Mi" and "Fr", and Sunday beside "Lu" and "Vi".
#[derive(Clone, Copy, Debug, Default)]
pub struct Weekdays {
    language: usize,
}

impl Weekdays {
    /// Those of the language that knows the most of these [`tokens`](super::tokens).
    pub fn of(tokens: &[String]) -> Self {
        let known = |&language: &usize| tokens.iter().filter(|word| Self { language }.own(word).is_some()).count();
        Self { language: (0..LEXICON.weekdays.len()).rev().max_by_key(known).unwrap_or(0) }
    }

    /// The day that has this [`key`](super::key) in this language, with Monday as 0.
    pub fn own(self, key: &str) -> Option<u8> {
        abbreviated(&LEXICON.weekdays[self.language], key, 2)
    }

    /// Like [`own`](Self::own), or else the day that another language calls so.
    pub fn day(self, key: &str) -> Option<u8> {
        let foreign = || (0..LEXICON.weekdays.len()).find_map(|language| Self { language }.own(key));
        self.own(key).or_else(|| foreign().filter(|_| key.len() > 1))
    }
}
