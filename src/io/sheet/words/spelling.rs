//! Words without their case, accents and punctuation.

use alloc::string::String;
use alloc::vec::Vec;

use unicode_normalization::UnicodeNormalization;

/// The most characters in a word of a script that has no spaces.
const LONGEST_WORD: usize = 10;

/// Whether a letter is of Chinese or Japanese.
pub fn is_unspaced(letter: char) -> bool {
    matches!(letter, '\u{3040}'..='\u{30ff}' | '\u{3400}'..='\u{9fff}')
}

/// `text` in lower case and without accents.
fn plain(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase().replace('%', " percent ");
    }
    let mut plain = String::new();
    for letter in text.nfkd().flat_map(char::to_lowercase) {
        match letter {
            '\u{300}'..='\u{36f}' | '\u{ad}' | '\u{200b}' => {}
            'ß' => plain.push_str("ss"),
            'ł' => plain.push('l'),
            'ı' => plain.push('i'),
            '%' => plain.push_str(" percent "),
            _ => plain.push(letter),
        }
    }
    plain.nfc().collect()
}

/// What all spellings of a phrase have in common: its letters and digits, or else its signs.
pub fn key(text: &str) -> String {
    let mut key = plain(text);
    key.retain(char::is_alphanumeric);
    if key.is_empty() { text.trim().trim_end_matches('\u{fe0f}').into() } else { key }
}

/// The words of `text`. Where a script has no spaces, they are the longest that are known, or else single characters.
pub fn split(text: &str, is_known: impl Fn(&str) -> bool) -> Vec<String> {
    let letters: Vec<char> = plain(text).chars().collect();
    let script = |letter: &char| (letter.is_alphanumeric(), letter.is_ascii_digit(), is_unspaced(*letter));
    let mut words = Vec::new();
    for mut run in letters.chunk_by(|left, right| script(left) == script(right)).filter(|run| script(&run[0]).0) {
        while let Some(&first) = run.first() {
            let known = |length: &usize| is_known(&String::from_iter(&run[..*length]));
            let longest = || (2..=run.len().min(LONGEST_WORD)).rev().find(known).unwrap_or(1);
            let (word, rest) = run.split_at(if is_unspaced(first) { longest() } else { run.len() });
            words.push(String::from_iter(word));
            run = rest;
        }
    }
    words
}
