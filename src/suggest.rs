//! The tail of an "unknown name" message: the nearest known name, or else the list of them.

use core::fmt;

/// Longer words are compared by their first bytes.
const LONGEST: usize = 40;
const MOST_LISTED: usize = 24;

/// Displays as `; did you mean "due"?`, or as `; expected one of a, b` when nothing is near.
pub(crate) struct Suggestion<'a, I>(pub &'a str, pub I);

impl<'k, I: Iterator<Item = &'k str> + Clone> fmt::Display for Suggestion<'_, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        suggest(formatter, self.0, &mut self.1.clone(), &mut self.1.clone())
    }
}

/// `known` and `listed` are the same names. It is not generic, so that it is compiled once.
fn suggest(
    formatter: &mut fmt::Formatter<'_>,
    word: &str,
    known: &mut dyn Iterator<Item = &str>,
    listed: &mut dyn Iterator<Item = &str>,
) -> fmt::Result {
    match known.map(|name| (distance(word, name), name)).min_by_key(|&(edits, _)| edits) {
        None => Ok(()),
        Some((edits, name)) if edits <= 2.max(word.len() / 3) && edits < word.len() => {
            write!(formatter, "; did you mean \"{name}\"?")
        }
        Some(_) => {
            for (index, name) in listed.enumerate().take(MOST_LISTED + 1) {
                formatter.write_str(if index == 0 { "; expected one of " } else { ", " })?;
                formatter.write_str(if index == MOST_LISTED { "..." } else { name })?;
            }
            Ok(())
        }
    }
}

/// Levenshtein's distance in bytes, ignoring ASCII case.
fn distance(left: &str, right: &str) -> usize {
    let mut row: [u8; LONGEST + 1] = core::array::from_fn(|column| column as u8);
    for ours in left.bytes().take(LONGEST) {
        let mut diagonal = row[0];
        row[0] += 1;
        for (column, theirs) in right.bytes().take(LONGEST).enumerate() {
            let replaced = diagonal + u8::from(!ours.eq_ignore_ascii_case(&theirs));
            diagonal = row[column + 1];
            row[column + 1] = replaced.min(diagonal + 1).min(row[column] + 1);
        }
    }
    row[right.len().min(LONGEST)].into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::string::ToString;

    #[test]
    fn names_a_near_word_and_otherwise_lists_them_all() {
        let known = ["release", "due", "weight"].into_iter();
        assert_eq!(Suggestion("wieght", known.clone()).to_string(), "; did you mean \"weight\"?");
        assert_eq!(Suggestion("colour", known).to_string(), "; expected one of release, due, weight");
    }

    #[test]
    fn kitten_is_three_edits_from_sitting() {
        assert_eq!(distance("kitten", "Sitting"), 3);
    }
}
