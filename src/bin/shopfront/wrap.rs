//! Breaks long lines between words.

use unicode_width::UnicodeWidthStr;

/// How much further than its first line the rest of a line is indented.
const HANGING: &str = "  ";

/// `text` with each line broken to fit `width` columns. A word that is wider than that stays whole.
pub fn wrapped(text: &str, width: usize) -> String {
    let lines: Vec<_> = text.split('\n').map(|line| wrapped_line(line, width)).collect();
    lines.join("\n")
}

fn wrapped_line(line: &str, width: usize) -> String {
    if line.width() <= width {
        return line.into();
    }
    let body = line.trim_start_matches(' ');
    let indent = &line[..line.len() - body.len()];
    let mut text = String::from(indent);
    let mut used = indent.len();
    for (index, word) in words(body, width / 2).into_iter().enumerate() {
        if index > 0 && used + 1 + word.width() > width {
            text.extend(["\n", indent, HANGING]);
            used = indent.len() + HANGING.len();
        } else if index > 0 {
            text.push(' ');
            used += 1;
        }
        text.push_str(&word);
        used += word.width();
    }
    text
}

/// A flag with its value, and a name in quotes, count as one word up to `most` columns, so that they can be copied.
fn words(line: &str, most: usize) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    for piece in line.split(' ') {
        let is_open =
            |word: &str| word.matches('"').count() % 2 == 1 || (word.starts_with("--") && !word.contains(' '));
        match words.last_mut() {
            Some(word) if is_open(word) && word.width() + piece.width() < most => word.extend([" ", piece]),
            _ => words.push(piece.into()),
        }
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_breaks_between_words_and_hangs_under_its_start() {
        assert_eq!(wrapped("short\n  one two three four", 12), "short\n  one two\n    three\n    four");
        assert_eq!(wrapped("旋盤 旋盤 旋盤", 10), "旋盤 旋盤\n  旋盤");
    }

    #[test]
    fn a_flag_stays_with_its_value() {
        let note = "if that is the day they are due, give --column due=\"Needed on\" to say so";
        assert_eq!(wrapped(note, 56), "if that is the day they are due, give\n  --column due=\"Needed on\" to say so");
    }
}
