//! Numbers, lists and sentences in few letters; `Numbers` in plan.js reads them.
//!
//! Numbers are spelled as in the encoded polyline format: five bits a letter, from `?` to `~`, so there is nothing to
//! escape. A list is its length and then its items, and a sentence is a list of indexes into the page's words.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use std::collections::HashMap;

use super::page::legible;

#[derive(Default)]
pub(super) struct Letters(String);

impl Letters {
    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn number(&mut self, number: i64) {
        let mut rest = ((number << 1) ^ (number >> 63)) as u64;
        while rest >= 32 {
            self.0.push(char::from(b'?' + 32 + (rest % 32) as u8));
            rest /= 32;
        }
        self.0.push(char::from(b'?' + rest as u8));
    }

    pub fn index(&mut self, index: usize) {
        self.number(index as i64);
    }

    pub fn list<T>(&mut self, items: impl IntoIterator<Item = T>, mut spell: impl FnMut(&mut Self, T)) {
        let items = Vec::from_iter(items);
        self.index(items.len());
        items.into_iter().for_each(|item| spell(self, item));
    }

    pub fn sentence(&mut self, sentence: impl Display, words: &mut Words) {
        self.list(legible(&sentence.to_string()).split(' '), |text, word| text.index(words.index_of(word)));
    }
}

/// The words of all sentences on a page. A front says much the same of each schedule, so each word is held once.
#[derive(Default)]
pub(super) struct Words(HashMap<String, usize>);

impl Words {
    fn index_of(&mut self, word: &str) -> usize {
        let next = self.0.len();
        self.0.get(word).copied().unwrap_or_else(|| *self.0.entry(word.into()).or_insert(next))
    }

    pub fn in_order(&self) -> Vec<&str> {
        let mut words = Vec::from_iter(self.0.keys().map(String::as_str));
        words.sort_by_cached_key(|&word| self.0[word]);
        words
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_spelled_as_in_the_polyline_formats_own_example() {
        let mut text = Letters::default();
        [3_850_000, -12_020_000, 220_000, -75_000].into_iter().for_each(|number| text.number(number));
        assert_eq!(text.as_str(), "_p~iF~ps|U_ulLnnqC");
    }

    #[test]
    fn a_word_is_held_once() {
        let mut text = Letters::default();
        let mut words = Words::default();
        text.sentence("waited for Kiln", &mut words);
        text.sentence("waited for Saw", &mut words);
        assert_eq!(words.in_order(), ["waited", "for", "Kiln", "Saw"]);
        assert_eq!(text.as_str(), "E?ACE?AE");
    }
}
