//! What the reader tells the user, and what it asks.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use crate::Result;
use crate::error::error;
use crate::io::sheet::tables::{Column, Table};
use crate::io::sheet::value::text;
use crate::io::sheet::words::{Field, Role};

/// Words in the header of a column that is passed over, although a flag could make it the field.
const HINTS: &[(Field, &str)] = &[
    (Field::Due, "due deadline delivery needed promised required latest"),
    (Field::Release, "release earliest arrival"),
    (
        Field::Weight,
        "priority prio priorität priorité prioridad priorità prioridade priorytet öncelik importance penalty",
    ),
    (Field::Family, "colour color mould mold tool"),
];
/// The most warnings on one table.
const MOST_WARNINGS: usize = 24;

#[derive(Debug, Default)]
pub struct Remarks {
    sections: Vec<Section>,
    current: usize,
    on_the_plant: Vec<String>,
    noted: Vec<&'static str>,
    questions: Vec<(&'static str, String)>,
}

/// The notes on one table.
#[derive(Debug, Default)]
struct Section {
    table: String,
    holds: &'static str,
    notes: Vec<String>,
}

impl Remarks {
    /// Makes the next notes be about `table`.
    pub fn turn_to(&mut self, table: &Table) {
        let table = table.to_string();
        self.current = self.sections.iter().position(|section| section.table == table).unwrap_or(self.sections.len());
        if self.current == self.sections.len() {
            self.sections.push(Section { table, ..Section::default() });
        }
    }

    /// Says what a table was read as.
    pub fn holds(&mut self, table: &Table, holds: &'static str) {
        self.turn_to(table);
        self.sections[self.current].holds = holds;
    }

    pub fn note(&mut self, note: impl Display) {
        self.sections[self.current].notes.push(note.to_string());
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
        let own = &self.sections[self.current].notes;
        if own.len() < MOST_WARNINGS && !own.contains(&note) {
            self.note(note);
        }
    }

    /// Adds a note on the plant as a whole.
    pub fn state(&mut self, note: String) {
        self.on_the_plant.push(note);
    }

    /// Adds a question, unless there is one on the topic. Reading goes on, so that all are asked at once.
    pub fn ask(&mut self, topic: &'static str, question: impl FnOnce() -> String) {
        if self.questions.iter().all(|asked| asked.0 != topic) {
            self.questions.push((topic, question()));
        }
    }

    /// Asks about a column, of which there may be several to ask about.
    pub fn ask_about(&mut self, table: &Table, column: &Column, question: impl Display) {
        let ignore = column.flag(Field::Ignore);
        self.questions.push(("column", format!("{table}: {question}, or give {ignore} to plan without it")));
    }

    /// Says which of a table's columns were used and which ignored.
    pub fn describe(&mut self, table: &Table, role: Role) {
        let mut lines = Vec::new();
        let filled = || table.columns.iter().filter(|column| column.census.filled > 0 && role != Role::Settings);
        let used = |column: &Column| {
            column.used.get().filter(|&field| field != Field::Steps).map(|field| {
                let place = if column.heading.text.is_empty() { " in column" } else { "" };
                format!("{field}{place} {column}{}", if column.hidden { " (hidden)" } else { "" })
            })
        };
        let steps = text::list(filled().filter(|column| column.used.get() == Some(Field::Steps)));
        let ignored = || filled().filter(|column| column.used.get().is_none() && role != Role::Ignore);
        let across = if role == Role::Setups { "to" } else { "steps" };
        let named =
            text::list(filled().filter_map(used).chain((!steps.is_empty()).then(|| format!("{across} {steps}"))));
        for (label, columns) in [("used", named), ("ignored", text::list(ignored()))] {
            lines.extend((!columns.is_empty()).then(|| format!("{label}: {columns}")));
        }
        for &(field, words) in HINTS {
            let unread = filled().all(|column| column.used.get() != Some(field));
            let of_jobs = matches!(role, Role::Operations | Role::Jobs | Role::Ignore) && table.has(Field::Job);
            let hinted = |column: &&Column| column.is_free() && text::mentions(&column.heading.words, words);
            if let Some(column) = filled().find(hinted).filter(|_| unread && of_jobs) {
                let flag = column.flag(field);
                lines.push(match field {
                    Field::Weight => format!("if a higher {column} is more urgent, {flag} makes it the weight"),
                    _ => format!("{flag} would read it as the {field}"),
                });
            }
        }
        if let Some(code_page) = table.grid.code_page {
            let other = table.grid.other_code_page.map(|label| format!(" {label}")).unwrap_or_default();
            lines.push(format!("not Unicode, so read as {code_page}; if names look wrong, give --encoding{other}"));
        }
        self.turn_to(table);
        self.sections[self.current].notes.splice(..0, lines);
    }

    /// The notes, safe to print, or else the open questions as an error.
    pub fn conclude(self) -> Result<Vec<String>> {
        let on_tables = self.sections.iter().flat_map(|section| {
            let notes = section.notes.iter().map(|note| format!("  {note}"));
            [format!("{}: {}", section.table, section.holds)].into_iter().chain(notes)
        });
        match &self.questions[..] {
            [] => {
                Ok(on_tables.chain(self.on_the_plant).map(|note| error!(Syntax, "{note}").message().into()).collect())
            }
            [(_, question)] => Err(error!(Syntax, "{question}")),
            questions => {
                let numbered =
                    questions.iter().zip(1..).map(|((_, question), number)| format!(" ({number}) {question}."));
                Err(error!(Syntax, "{} things are open.{}", questions.len(), numbered.collect::<String>()))
            }
        }
    }
}
