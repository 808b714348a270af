//! Writing to standard output and standard error without a panic, and keeping users' text harmless there.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use anyhow::{Context, Result};
use terminal_size::{Height, Width, terminal_size_of};

use crate::wrap::wrapped;

/// Writes sentences to standard error, broken between words if that is a terminal. A log gets whole lines.
macro_rules! note {
    ($($message:tt)*) => {
        $crate::terminal::sentences(&format!($($message)*))
    };
}

pub(crate) use note;

/// What [`note`] calls.
pub fn sentences(text: &str) {
    figure(fitted(text, terminal_size_of(io::stderr())));
}

/// Writes a table or a plot to standard error as it is. A message that cannot be written is no reason to stop.
pub fn figure(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

/// Writes sentences to standard output, as [`note`] does to standard error.
pub fn say(text: impl Display) -> Result<()> {
    print(fitted(&text.to_string(), terminal_size_of(io::stdout())) + "\n")
}

fn fitted(text: &str, screen: Option<(Width, Height)>) -> String {
    screen.map_or_else(|| text.into(), |(Width(width), _)| wrapped(text, width.into()))
}

/// `text` with the characters escaped that could move the cursor or reorder the line.
pub fn escaped(text: impl Display) -> String {
    let mut safe = String::new();
    for letter in text.to_string().chars() {
        if letter.is_control() || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            safe.extend(letter.escape_default());
        } else {
            safe.push(letter);
        }
    }
    safe
}

/// Like [`escaped`], for text of several lines.
pub fn escaped_lines(text: impl Display) -> String {
    text.to_string().lines().map(escaped).collect::<Vec<_>>().join("\n")
}

/// Writes `text` to standard output.
pub fn print(text: impl Display) -> Result<()> {
    stream(|out| Ok(write!(out, "{text}")?))
}

/// Lets `write` fill standard output. A reader that has left, as `head` does, is not a fault.
pub fn stream(write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let mut out = BufWriter::new(UntilClosed(io::stdout().lock()));
    write(&mut out).and_then(|()| Ok(out.flush()?)).context("standard output")
}

/// Drops what is written to a closed pipe.
struct UntilClosed<W>(W);

fn unless_closed<T>(outcome: io::Result<T>, closed: T) -> io::Result<T> {
    outcome.or_else(|error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(closed) } else { Err(error) })
}

impl<W: Write> Write for UntilClosed<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_closed(self.0.write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_closed(self.0.flush(), ())
    }
}

/// `word` as a shell takes it: in quotes if it needs them.
pub fn shell_word(word: &str) -> String {
    let is_plain = |letter: char| letter.is_alphanumeric() || "-_.,:/=@+".contains(letter);
    match word {
        _ if !word.is_empty() && word.chars().all(is_plain) => word.into(),
        // Double quotes also work in the shells of Windows.
        _ if !word.contains(['"', '$', '`', '\\', '!']) => format!("\"{word}\""),
        _ => format!("'{}'", word.replace('\'', r"'\''")),
    }
}

/// An indented line for each of the first `most` of `lines`, and one that counts the rest. It begins with a line break.
pub fn listed(lines: impl IntoIterator<Item = String>, most: usize) -> String {
    let mut lines = lines.into_iter();
    let shown: String = lines.by_ref().take(most).flat_map(|line| ["\n  ".into(), line]).collect();
    match lines.count() {
        0 => shown,
        more => format!("{shown}\n  and {} more", grouped(more as u64)),
    }
}

/// `count` with commas between its thousands.
pub fn grouped(count: u64) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// `1 job`, `2,000 jobs`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_a_terminal_would_act_on_is_spelled_out() {
        assert_eq!(escaped("Øl\u{1b}[2J\r\u{9b}\u{202e}"), r"Øl\u{1b}[2J\r\u{9b}\u{202e}");
    }

    #[test]
    fn a_word_is_quoted_only_as_far_as_a_shell_needs() {
        let words = ["makespan,tardiness@north", "due=Needed on", "", "it's $5"].map(shell_word);
        assert_eq!(words, ["makespan,tardiness@north", "\"due=Needed on\"", "\"\"", r"'it'\''s $5'"]);
    }

    #[test]
    fn counts_read_as_people_write_them() {
        assert_eq!([counted(1, "job"), counted(1_002_030, "job")], ["1 job", "1,002,030 jobs"]);
    }
}
