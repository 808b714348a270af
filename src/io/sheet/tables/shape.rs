//! What a table's columns look like together: machines side by side, a matrix, a week.

use alloc::string::String;
use alloc::vec::Vec;
use std::collections::HashSet;

use super::{Column, Table};
use crate::io::sheet::value::basis::Basis;
use crate::io::sheet::value::{number, text};
use crate::io::sheet::words::{self, Field, Fit, Term, Weekdays, Word};

/// The initials of the weekdays in the languages that head columns with them.
const INITIALS: [&str; 6] = ["mtwtfss", "mdmdfss", "lmxjvsd", "lmmjvsd", "lmmgvsd", "stqqssd"];
/// Fields whose words also name what a machine does, like "Cooling", "Finish" and "Preparation".
const ALSO_PROCESSES: [Field; 7] =
    [Field::Lag, Field::Move, Field::To, Field::Setup, Field::Product, Field::Resource, Field::Duration];

impl Column {
    /// Whether its header names a machine or a process.
    pub fn names_process(&self) -> bool {
        self.heading.says(Word::Process)
    }

    /// Whether its header says that its numbers are no machine's times.
    fn is_figure(&self) -> bool {
        // "Press no. 2" and "Cut to length" are machines; "Order qty" and "Total time" are not.
        let heading = &self.heading;
        let name = words::tokens(&heading.words);
        let last = name.last().filter(|_| !heading.words.contains(" to "));
        let is_timed = heading.unit.is_some();
        let is_figure = |word: &String| {
            let word = core::slice::from_ref(word);
            Word::Figure.among(word) && !(Word::Process.among(word) && (is_timed || !self.holds_codes()))
        };
        let is_counted = !is_timed && heading.remark.split(' ').any(|word| word.len() > 1 && Word::Figure.is(word));
        let is_tagged = name.len() > 1 && name.last().is_some_and(|word| word.len() > 1 && Word::Label.has(word));
        name.first().into_iter().chain(last).any(is_figure)
            || is_counted
            || is_tagged
            || heading.basis == Some(Basis::Other)
    }

    /// Whether its header could be a machine's name, for all that it means otherwise.
    fn may_be_machine(&self) -> bool {
        let heading = &self.heading;
        let is_one_word = words::tokens(&heading.words).len() == 1;
        let is_process =
            is_one_word && self.names_process() && ALSO_PROCESSES.iter().any(|&it| heading.fit(it).is_some());
        !heading.words.is_empty()
            && !self.is_figure()
            && (!heading.is_known() || is_process)
            && !heading.says(Word::Actual)
    }
}

impl Table {
    /// Whether its sheet's name has a word for this `term`. A sheet with a default name goes by its file's.
    pub fn is_about(&self, term: Term) -> bool {
        let default = number::numbered(self.grid.name()).is_some();
        let names = [Some(self.grid.name()), default.then(|| self.grid.file_stem())];
        names.into_iter().flatten().any(|name| words::mentions(&words::tokens(name), term))
    }

    /// The columns that could each be a machine, with a job's time on it.
    pub fn step_columns(&self) -> Vec<&Column> {
        let mut mapped = self.candidates(Field::Steps);
        if !mapped.is_empty() {
            mapped.sort_by_key(|column| column.rank);
            return mapped;
        }
        let has_start = self.has(Field::From);
        let is_step = |column: &&Column| {
            let timeline = has_start && column.heading.fit(Field::To).is_some();
            let is_ticked_off = column.census.signs == column.census.filled && column.census.filled > 0;
            let holds_times = column.holds_times() || (is_ticked_off && column.names_process());
            column.is_free()
                && holds_times
                && column.may_be_machine()
                && !timeline
                && !column.heading.suggests(Field::Setup)
        };
        self.columns.iter().filter(is_step).collect()
    }

    /// The columns headed like `Op 1`, `Op 2`, whose stems pass `test`, in the order of their numbers.
    pub fn numbered_columns(&self, test: impl Fn(&str) -> bool) -> Vec<(u64, &Column)> {
        let numbered = self.columns.iter().filter(|column| column.mapped != Some(Field::Ignore)).filter_map(|column| {
            number::numbered(&column.heading.words).filter(|(stem, _)| test(stem)).map(|(_, number)| (number, column))
        });
        let mut numbered: Vec<_> = numbered.collect();
        numbered.sort_by_key(|entry| entry.0);
        numbered
    }

    pub fn lists_jobs(&self) -> bool {
        self.has(Field::Job) || self.corner().is_some()
    }

    /// Whether a column says for certain that it holds jobs, and not just names or products.
    pub fn names_jobs(&self) -> bool {
        let is_sure = |column: &&Column| column.mapped.is_some() || column.heading.fit(Field::Job) == Some(Fit::Strong);
        self.candidates(Field::Job).iter().any(is_sure)
    }

    /// Whether a column says how long work takes.
    pub fn has_work(&self) -> bool {
        [Field::Duration, Field::PerPiece, Field::Total].into_iter().any(|field| self.has(field))
            || self
                .candidates(Field::Speed)
                .iter()
                .any(|column| column.heading.basis.is_some() || column.mapped.is_some())
    }

    /// The folded names in a column.
    pub fn names_in(&self, column: &Column) -> HashSet<String> {
        self.rows().filter_map(|row| row.get(column.index)).map(|cell| text::fold(cell.raw)).collect()
    }

    /// The column whose names are also the headers of the others, as in a matrix.
    pub fn matrix_labels(&self) -> Option<&Column> {
        let headers: HashSet<_> = self.columns.iter().map(|column| text::fold(column.heading.name())).collect();
        let across = |column: &&Column| {
            let labels = self.rows().filter_map(|row| row.get(column.index));
            let labels = labels.filter(|label| !text::is_total(label.raw) && label.raw.trim() != "*");
            let found: Option<HashSet<_>> = labels.map(|label| headers.get(&text::fold(label.raw))).collect();
            found.is_some_and(|found| found.len() > 1)
        };
        self.columns.iter().find(across)
    }

    /// Whether it is a matrix of names. Jobs 1 to 5 on machines 1 to 5 are not.
    pub fn is_setup_matrix(&self) -> bool {
        let jobs = self.candidates(Field::Job);
        self.matrix_labels()
            .is_some_and(|labels| !labels.holds_lengths() && jobs.iter().all(|job| job.index == labels.index))
    }

    pub fn shares_steps_with(&self, other: &Table) -> bool {
        let steps = |table: &Table| -> HashSet<String> {
            table.numbered_columns(|_| true).iter().map(|entry| entry.1.heading.words.clone()).collect()
        };
        steps(self).intersection(&steps(other)).count() > 1
    }

    /// The columns that are headed by weekdays, each with its days. Monday is 0.
    pub fn weekday_columns(&self) -> Vec<(&Column, Vec<i64>)> {
        let columns: Vec<_> = self.columns.iter().filter(|column| column.mapped.is_none()).collect();
        let keys: Vec<_> = columns.iter().map(|column| words::key(column.heading.name())).collect();
        let spells_week = |run: &[String]| INITIALS.iter().any(|week| week[..run.len()] == run.concat());
        for count in (5..=7).rev() {
            if let Some(first) = keys.windows(count).position(spells_week) {
                return columns[first..][..count]
                    .iter()
                    .zip(0..)
                    .map(|(&column, day)| (column, alloc::vec![day]))
                    .collect();
            }
        }
        let language = Weekdays::of(&Vec::from_iter(columns.iter().flat_map(|it| it.heading.tokens.clone())));
        let days = |column: &Column| {
            let name = column.heading.name();
            let days = crate::io::sheet::value::shift::days(name, language)?;
            let is_own = column.heading.tokens.iter().any(|word| language.own(word).is_some());
            days.filter(|days| name.starts_with(char::is_alphabetic) && (is_own || days.len() == 2))
        };
        let found: Vec<_> = columns.iter().filter_map(|&column| Some((column, days(column)?))).collect();
        if found.iter().map(|entry| entry.1.len()).sum::<usize>() >= 3 { found } else { Vec::new() }
    }

    /// Whether it has a column of working hours like `06:00-14:00`, or a column a weekday.
    pub fn has_timetable(&self) -> bool {
        self.columns.iter().any(Column::holds_spans) || !self.weekday_columns().is_empty()
    }
}
