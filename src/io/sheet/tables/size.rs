//! Refuses a list that is past the limits as soon as its first rows show it, without reading the rest.

use alloc::vec::Vec;
use std::collections::HashSet;

use super::{Heading, header};
use crate::error::ensure;
use crate::io::sheet::cells::{Grid, Row};
use crate::io::sheet::value::text;
use crate::io::sheet::words::{Field, Fit, Word};
use crate::{MAX_JOBS, MAX_MACHINES, MAX_OPERATIONS, Result};

/// Rows of a list with one of these may be left out, so they cannot be counted yet.
const THINNING: [Field; 8] = {
    use Field::*;
    [Status, OrderStatus, Done, Held, Remaining, RemainingQuantity, DoneQuantity, ActualEnd]
};

/// Looks over the rows of `grid` that have been read so far.
pub fn check(grid: &Grid) -> Result<()> {
    let header = header::find_header(grid);
    let headings: Vec<_> = grid.row(header).cells().map(|(at, cell)| (at, Heading::new(cell.raw))).collect();
    let best = |field| headings.iter().rev().filter(|it| it.1.fit(field).is_some()).max_by_key(|it| it.1.fit(field));
    let column = |field| best(field).map(|heading| heading.0);
    let has_times = column(Field::Duration).is_some() || headings.iter().any(|it| it.1.says(Word::Process));
    let job = best(Field::Job).filter(|job| job.1.fit(Field::Job) == Some(Fit::Strong) || job.0 == 0).map(|job| job.0);
    if grid.hidden || job.is_none() || !has_times || THINNING.iter().any(|&field| column(field).is_some()) {
        return Ok(());
    }
    let step = column(Field::Step).or(column(Field::Operation));
    let machine = column(Field::Machine);
    let counts_operations = grid.len() > MAX_OPERATIONS;
    let mut jobs = HashSet::new();
    let mut machines = HashSet::new();
    let mut operations = HashSet::new();
    let mut seen = HashSet::new();
    for row in (header + 1..grid.len()).map(|index| grid.row(index)) {
        let (number, name) = (row.number(), raw(row, job));
        if !name.is_empty() && seen.insert((job, name)) && !text::is_total(name) {
            jobs.insert(text::fold(name));
        }
        let place = raw(row, machine);
        if seen.insert((machine, place)) && place.chars().all(|letter| letter.is_alphanumeric() || letter == '-') {
            machines.extend((!place.is_empty()).then(|| text::fold(place)));
        }
        if counts_operations {
            operations.insert((name, raw(row, step), if step.is_some() { 0 } else { number }));
        }
        ensure!(jobs.len() <= MAX_JOBS, TooLarge, "row {number}: more than {MAX_JOBS} jobs");
        ensure!(machines.len() <= MAX_MACHINES, TooLarge, "row {number}: more than {MAX_MACHINES} machines");
        ensure!(operations.len() <= MAX_OPERATIONS, TooLarge, "row {number}: more than {MAX_OPERATIONS} operations");
    }
    Ok(())
}

fn raw(row: Row<'_>, column: Option<usize>) -> &str {
    column.and_then(|column| row.get(column)).map_or("", |cell| cell.raw)
}
