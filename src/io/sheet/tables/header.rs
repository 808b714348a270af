//! The search for the row of headers, and for a row of units under it.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::Heading;
use crate::io::sheet::cells::{Cell, Grid, Row};
use crate::io::sheet::value::basis::Dimension;
use crate::io::sheet::value::{date, length, text};
use crate::io::sheet::words::{self, Field, Fit, Status, Word};

/// The rows in which the header is looked for.
const SEARCHED: usize = 60;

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
        // Cells like "A", "done" and "Break" are data as often as headers.
        let is_telling = |heading: &&Heading| {
            let text = &heading.text;
            heading.is_known() && words::key(text).len() > 1 && Status::of(text).is_none() && !Word::Break.is(text)
        };
        let width = row.cells().len();
        let known = headings.iter().filter(is_telling).count();
        let names_jobs = headings.iter().any(|heading| heading.fit(Field::Job) == Some(Fit::Strong));
        let known = if names_jobs || 3 * headings.len() > 2 * width { known } else { known.min(1) };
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

/// Where a list of dates starts that has no header, or only a title, if `header` is one of its rows or stands below.
pub fn first_of_bare_dates(grid: &Grid, header: usize) -> Option<usize> {
    let is_date =
        |cell: Cell<'_>| date::parse(&cell.value(), date::Order::Dmy).or(date::settled(&cell.value())).is_some();
    let (column, _) = grid.row(header).cells().find(|(_, cell)| cell.raw.len() > 5 && is_date(*cell))?;
    let has_date = |index: &usize| grid.row(*index).get(column).is_some_and(is_date);
    (header..grid.len()).all(|index| has_date(&index)).then(|| (0..=header).rev().take_while(has_date).last())?
}

/// Whether a row under the header holds only units, like `h`, `[min]` or `-`.
pub fn holds_units(row: Row<'_>, header: Row<'_>) -> bool {
    let is_unit = |cell: Cell<'_>| {
        let value = cell.value();
        let known = "pcs pc pieces ea qty no id text date kg g t mm eur usd mm ss hh yyyy dd d h min s tt jjjj stk";
        cell.is_dash()
            || length::unit(&value).is_some()
            || Dimension::of(&value).unit.is_some()
            || (value.starts_with(['(', '[']) && (Word::Piece.is(&value) || Word::Time.is(&value)))
            || text::words(&value).split(' ').all(|word| word.is_empty() || text::mentions(word, known))
    };
    // A job or a machine may well be called "H".
    let (start, first) = row.first();
    let is_name = start <= header.first().0 && (row.cells().len() == 1 || first.raw.starts_with(char::is_alphabetic));
    !is_name && row.cells().all(|(_, cell)| is_unit(cell) && !cell.raw.contains(|letter: char| letter.is_ascii_digit()))
}
