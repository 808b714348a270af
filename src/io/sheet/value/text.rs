//! Text without the differences that nobody sees or means.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;

use unicode_normalization::UnicodeNormalization;

use crate::error::is_unprintable;
use crate::io::sheet::words::{self, Word};

/// Padding that takes no room.
fn is_invisible(letter: char) -> bool {
    matches!(letter, '\0' | '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}')
}

pub fn is_blank(text: &str) -> bool {
    text.chars().all(|letter| letter.is_whitespace() || is_invisible(letter))
}

/// Whether `text` is only a sign for "nothing here".
pub fn is_dash(text: &str) -> bool {
    matches!(text.trim(), "-" | "--" | "–" | "—")
}

/// A name with its accents composed, no padding, and single plain spaces.
pub fn clean(text: &str) -> Cow<'_, str> {
    let trimmed = text.trim();
    if trimmed.bytes().all(|byte| matches!(byte, b' '..=b'~')) && !trimmed.contains("  ") {
        return trimmed.into();
    }
    let visible: String = text.chars().filter(|&letter| !is_invisible(letter)).nfc().collect();
    visible.split_whitespace().collect::<Vec<_>>().join(" ").into()
}

/// Like [`clean`], and with full-width digits and letters as plain ones.
pub fn plain(text: &str) -> Cow<'_, str> {
    let cleaned = clean(text);
    if cleaned.is_ascii() { cleaned } else { cleaned.nfkc().collect::<String>().into() }
}

/// What all spellings of a name have in common: `Drill 1`, `DRILL1` and `drill 1.`, or `350` and `350.0`.
pub fn fold(name: &str) -> String {
    let mut folded = plain(name).to_lowercase();
    folded.retain(|letter| letter != ' ');
    let number = folded.strip_suffix(".0").filter(|whole| whole.bytes().all(|byte| byte.is_ascii_digit()));
    folded.truncate(number.unwrap_or(folded.trim_end_matches('.')).len());
    folded
}

/// Like [`fold`], and without the leading zeros of a number, which one sheet may show and another not.
pub fn fold_code(name: &str) -> String {
    let folded = fold(name);
    if folded.bytes().all(|byte| byte.is_ascii_digit()) { folded.trim_start_matches('0').into() } else { folded }
}

/// The words of `text` in lower case, with one space between them.
pub fn words(text: &str) -> String {
    split_words(&plain(text).to_lowercase()).collect::<Vec<_>>().join(" ")
}

fn split_words(text: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
    text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty())
}

/// Whether one of the words in `text` is among `known`. Both are separated by spaces.
pub fn mentions(text: &str, known: &str) -> bool {
    text.split(' ').any(|word| is_among(word, known))
}

/// Whether `word` is one of the words in `known`. Every row asks this, and the search for a substring soon says no.
pub fn is_among(word: &str, known: &str) -> bool {
    known.contains(word) && known.split(' ').any(|known| known == word)
}

/// `a, b, c`, cut short with a count when there are many.
pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    const MOST: usize = 24;
    let mut items = items.into_iter();
    let shown = items.by_ref().take(MOST).map(|item| format!("{item}")).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// `text` in quotes, cut short if it is long.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("\"{}...\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// Whether `label` heads a row of sums, like `Total`, `Grand total:` or `PO-17 Total`.
pub fn is_total(label: &str) -> bool {
    let tokens = words::tokens(label);
    let says_total = |word: Option<&String>| word.is_some_and(|word| Word::Total.has(word));
    // "Total Energies 17" is an order; "Total week 10" and "Summe KW 10" are not.
    let is_of_rows = |word: &String| {
        is_among(word, "jobs orders general geral generale")
            || Word::Week.has(word)
            || Word::Time.has(word)
            || words::unit(word).is_some()
    };
    says_total(tokens.last()) || (says_total(tokens.first()) && tokens[1..].iter().any(is_of_rows))
}

/// A spreadsheet computes a field of a text file that starts with one of these, unless an apostrophe comes first.
const FORMULA_STARTS: [char; 4] = ['=', '+', '-', '@'];

/// A name as a field of a text file that neither a spreadsheet nor a terminal will act on.
pub fn guarded(name: &str) -> String {
    let (mut field, mut at_start) = (String::new(), true);
    for letter in name.chars() {
        if at_start && FORMULA_STARTS.contains(&letter) {
            field.push('\'');
        }
        if is_unprintable(letter) {
            field.extend(letter.escape_default())
        } else {
            field.push(letter)
        }
        // In many regions a spreadsheet starts a new cell at a semicolon.
        at_start = letter == ';' || (at_start && matches!(letter, ' ' | '"'));
    }
    field
}

/// Takes off what exports put around text to keep a spreadsheet from computing it: `'=1+1` and `="007"`.
pub fn unguarded(field: &str) -> &str {
    let formula = field.strip_prefix('\'').filter(|rest| rest.starts_with(FORMULA_STARTS));
    formula.or_else(|| field.strip_prefix("=\"")?.strip_suffix('"')).unwrap_or(field)
}
