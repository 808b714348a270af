//! What the reader tells the user, and what it asks.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::Result;
use crate::error::error;
use crate::io::sheet::tables::{Column, Table};
use crate::io::sheet::value::text;
use crate::io::sheet::words::{Field, Role};

/// Words in the header of a column that is passed over, although a flag could make it the field.
const HINTS: &[(Field, &str)] = &[
    (Field::Due, "due deadline delivery needed promised required"),
    (Field::Release, "release earliest arrival"),
    (Field::Weight, "priority prio priorität importance penalty"),
    (Field::Family, "colour color mould mold tool"),
    (Field::Setup, "setup changeover rüstzeit"),
];

#[derive(Debug, Default)]
pub struct Remarks {
    notes: Vec<String>,
    /// Where the notes on the table being read begin.
    described: usize,
    noted: Vec<&'static str>,
    questions: Vec<(&'static str, String)>,
}

impl Remarks {
    pub fn note(&mut self, note: impl core::fmt::Display) {
        self.notes.push(format!("  {note}"));
    }

    /// Adds a note, unless there is one on the topic.
    pub fn note_once(&mut self, topic: &'static str, note: impl FnOnce() -> String) {
        if !self.noted.contains(&topic) {
            self.noted.push(topic);
            self.note(note());
        }
    }

    /// Adds a note, unless the table being read has the same one, or has many.
    pub fn warn(&mut self, note: String) {
        let own = &self.notes[self.described..];
        if own.len() < 24 && own.iter().all(|old| old.trim_start() != note) {
            self.note(note);
        }
    }

    /// Adds a note on the plant as a whole.
    pub fn state(&mut self, note: String) {
        self.notes.push(note);
    }

    /// Adds a question, unless there is one on the topic. Reading goes on, so that all are asked at once.
    pub fn ask(&mut self, topic: &'static str, question: impl FnOnce() -> String) {
        if self.questions.iter().all(|asked| asked.0 != topic) {
            self.questions.push((topic, question()));
        }
    }

    /// Says what a table was read as, and which of its columns were used and which ignored.
    pub fn describe(&mut self, table: &Table, holds: &str, role: Role) {
        let mut lines = alloc::vec![format!("{table}: {holds}")];
        let filled = || table.columns.iter().filter(|column| column.census.filled > 0 && role != Role::Settings);
        let used = |column: &Column| {
            column.used.get().filter(|&field| field != Field::Steps).map(|field| {
                let place = if column.heading.text.is_empty() { " in column" } else { "" };
                format!("{field}{place} {column}")
            })
        };
        let steps = text::list(filled().filter(|column| column.used.get() == Some(Field::Steps)));
        let ignored = || filled().filter(|column| column.used.get().is_none() && role != Role::Ignore);
        let across = if role == Role::Setups { "to" } else { "steps" };
        let named =
            text::list(filled().filter_map(used).chain((!steps.is_empty()).then(|| format!("{across} {steps}"))));
        for (label, columns) in [("used", named), ("ignored", text::list(ignored()))] {
            lines.extend((!columns.is_empty()).then(|| format!("  {label}: {columns}")));
        }
        for &(field, words) in HINTS {
            let unread = filled().all(|column| column.used.get() != Some(field));
            let of_jobs = matches!(role, Role::Operations | Role::Jobs | Role::Ignore) && table.has(Field::Job);
            let hinted = |column: &&Column| column.is_free() && text::mentions(&column.heading.words, words);
            if let Some(column) = filled().find(hinted).filter(|_| unread && of_jobs) {
                let flag = column.flag(field);
                lines.push(match field {
                    Field::Weight => format!("  if a higher {column} is more urgent, {flag} makes it the weight"),
                    Field::Setup if role != Role::Operations => continue,
                    Field::Setup => format!("  {flag} would add it to each duration"),
                    _ => format!("  {flag} would read it as the {field}"),
                });
            }
        }
        if let Some(code_page) = table.grid.code_page {
            lines.push(format!("  not Unicode, so read as {code_page}; if names look wrong, give --encoding"));
        }
        self.notes.splice(self.described..self.described, lines);
        self.described = self.notes.len();
    }

    /// The notes, safe to print, or else the open questions as an error.
    pub fn conclude(self) -> Result<Vec<String>> {
        match &self.questions[..] {
            [] => Ok(self.notes.iter().map(|note| error!(Syntax, "{note}").message().into()).collect()),
            [(_, question)] => Err(error!(Syntax, "{question}")),
            questions => {
                let numbered =
                    questions.iter().zip(1..).map(|((_, question), number)| format!(" ({number}) {question}."));
                Err(error!(Syntax, "{} things are open.{}", questions.len(), numbered.collect::<String>()))
            }
        }
    }
}
