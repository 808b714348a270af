//! One header cell, and the search for the row of them.

use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;
use std::collections::HashMap;
use std::sync::LazyLock;

use super::field::{Field, SYNONYMS};
use crate::TimeUnit;
use crate::io::sheet::file::{Cell, Grid, Row};
use crate::io::sheet::value::{length, text};

/// How well a header names a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Weak,
    Strong,
}

/// The rows in which the header is looked for.
const SEARCHED: usize = 60;
/// What may follow the name of a thing in the header of its names.
const SUFFIXES: [&str; 9] = ["id", "ids", "no", "nr", "num", "number", "nummer", "code", "name"];

static MEANINGS: LazyLock<HashMap<String, Vec<(Field, Fit)>>> = LazyLock::new(|| {
    let mut meanings: HashMap<_, Vec<_>> = HashMap::new();
    for &(field, strong, weak) in SYNONYMS {
        for (headers, fit) in [(strong, Fit::Strong), (weak, Fit::Weak)] {
            for header in headers.split_terminator('|') {
                meanings.entry(header.replace(' ', "")).or_default().push((field, fit));
            }
        }
    }
    meanings
});

fn meanings(words: &str) -> &'static [(Field, Fit)] {
    MEANINGS.get(&words.replace(' ', "")).map_or(&[], Vec::as_slice)
}

/// A column's header, taken apart: `Run time (min)` has the words `run time` and the unit minute.
#[derive(Clone, Debug, Default)]
pub struct Heading {
    pub text: String,
    pub words: String,
    /// The words in brackets, or in the row of units.
    pub remark: String,
    pub unit: Option<TimeUnit>,
    meanings: Vec<(Field, Fit)>,
}

impl Heading {
    pub fn new(header: &str) -> Self {
        let plain = text::plain(header);
        let (name, remark) = plain.split_once(['(', '[']).filter(|(name, _)| !name.is_empty()).unwrap_or((&plain, ""));
        let mut heading = Self { text: text::clean(header).into(), words: text::words(name), ..Self::default() };
        heading.unit = length::unit(&heading.words).filter(|_| heading.words.len() > 2);
        if let Some((rest, last)) = heading.words.rsplit_once(' ')
            && let Some(unit) = length::unit(last)
            && let rest = rest.trim_end_matches(" in")
            && meanings(&heading.words).is_empty()
            // "Oven D" is an oven, but "Duration d" counts days.
            && (last.len() > 2 || meanings(rest).iter().any(|meaning| meaning.0.is_time()))
        {
            (heading.unit, heading.words) = (Some(unit), rest.into());
        }
        heading.add_remark(remark);
        heading.meanings = meanings(&heading.words).into();
        if heading.meanings.is_empty() {
            let things = SUFFIXES.iter().filter_map(|suffix| heading.words.strip_suffix(suffix)).flat_map(meanings);
            heading.meanings = things.copied().filter(|(field, _)| !field.is_time()).collect();
        }
        heading
    }

    pub fn add_remark(&mut self, remark: &str) {
        let remark = text::words(remark);
        if !remark.is_empty() {
            self.unit = length::unit(remark.trim_start_matches("in ")).or(self.unit);
            self.remark = remark;
        }
    }

    pub fn is_known(&self) -> bool {
        !self.meanings.is_empty()
    }

    pub fn fit(&self, field: Field) -> Option<Fit> {
        // "Weight (kg)" is the part's, not the job's.
        if field == Field::Weight && text::mentions(&self.remark, "kg g t lb lbs ton tons tonnes oz") {
            return None;
        }
        let own = self.meanings.iter().find(|meaning| meaning.0 == field).map(|meaning| meaning.1);
        own.or_else(|| self.qualifies(field).then_some(Fit::Strong))
    }

    /// Whether it is a longer name for a duration or a due date, like `Net processing time`.
    fn qualifies(&self, field: Field) -> bool {
        let endings: &[&str] = match field {
            Field::Duration => &[" duration", " processing time", " process time", " run time", " runtime"],
            Field::Due => &[" due date", " deadline", " delivery date"],
            Field::Release => &[" release date"],
            _ => &[],
        };
        endings.iter().any(|ending| self.words.ends_with(ending))
            && !self.is_known()
            && !text::mentions(&self.words, "actual before after until to past per")
    }

    /// The header as the name of a machine or a family: without a unit in brackets.
    pub fn name(&self) -> &str {
        let bare = self.text.rsplit_once(['(', '[']).filter(|(_, remark)| length::unit(&text::words(remark)).is_some());
        bare.map_or(&self.text, |(name, _)| name.trim_end())
    }
}

fn is_wordy(cell: Cell<'_>) -> bool {
    cell.raw.chars().any(char::is_alphabetic) && !cell.value().starts_with(|letter: char| letter.is_ascii_digit())
}

/// The index of the header among the grid's rows: the row with the most known headers, and then with the most words.
pub fn find_header(grid: &Grid) -> usize {
    let rows = || (0..grid.len().min(SEARCHED)).map(|index| (index, grid.row(index)));
    if text::fold(grid.row(0).first().1.raw) == "setting" {
        return 0;
    }
    let widest = rows().map(|(_, row)| row.cells().len()).max().unwrap_or(0);
    let merit = |&(index, row): &(usize, Row<'_>)| {
        let headings: Vec<_> =
            row.cells().filter(|cell| is_wordy(cell.1)).map(|cell| Heading::new(cell.1.raw)).collect();
        let (width, known) = (row.cells().len(), headings.iter().filter(|heading| heading.is_known()).count());
        let names_jobs = headings.iter().any(|heading| heading.fit(Field::Job) == Some(Fit::Strong));
        let is_wide = 2 * width >= widest && width > 1;
        let telling = known > 1 || (is_wide && (headings.len() == width || names_jobs));
        // Words beside numbers are data, unless they are known.
        let wordy = if is_wide && headings.len() == width { width } else { 0 };
        (if telling { known } else { 0 }, wordy, is_wide, Reverse(index))
    };
    let best = rows().max_by_key(merit);
    let Some((index, row)) = best else { return 0 };
    // A matrix whose columns have numbers for names shows its header only by the empty corner.
    let has_corner = |above: Row<'_>| above.first().0 > row.first().0 && above.cells().len() + 1 >= widest;
    if index > 0 && matches!(merit(&(index, row)), (0, 0, ..)) && has_corner(grid.row(index - 1)) {
        index - 1
    } else {
        index
    }
}

/// Whether a row under the header holds only units, like `h`, `[min]` or `-`.
pub fn holds_units(row: Row<'_>, header: Row<'_>) -> bool {
    let is_unit = |cell: Cell<'_>| {
        let value = cell.value();
        let known = "pcs pc pieces ea qty no id text date kg g t mm eur usd mm ss hh yyyy dd";
        cell.is_dash()
            || length::unit(&value).is_some()
            || (value.starts_with(['(', '[']) && value.ends_with([')', ']']))
            || text::words(&value).split(' ').all(|word| word.is_empty() || text::mentions(word, known))
    };
    // A job or a machine may well be called "H".
    let (start, first) = row.first();
    let is_name = start <= header.first().0 && (row.cells().len() == 1 || first.raw.starts_with(char::is_alphabetic));
    !is_name && row.cells().all(|(_, cell)| is_unit(cell) && !cell.raw.contains(|letter: char| letter.is_ascii_digit()))
}
