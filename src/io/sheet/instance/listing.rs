//! Gathers each operation's row, its own columns and its reported progress.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::builder::total;
use crate::io::sheet::cells::{Kind, column_letters};
use crate::io::sheet::meaning::Entry;
use crate::io::sheet::meaning::draft::{Draft, OperationDraft};
use crate::io::sheet::tables::{Column, Table};
use crate::io::sheet::words::{Field, Status};
use crate::io::sheet::{Listing, Reported};
use crate::{Result, Time};

/// More columns than this are no longer a planner's, but a database's.
const MOST_COLUMNS: usize = 64;

fn is_own(column: &&Column) -> bool {
    let is_kept = matches!(
        column.used.get(),
        None | Some(Field::Product | Field::Position | Field::Quantity | Field::Description)
    );
    is_kept && column.census.filled > 0 && !column.hidden
}

fn header(column: &Column) -> String {
    if column.heading.text.is_empty() || column.repeated {
        [column.heading.text.clone(), column_letters(column.index)].join(" ").trim().into()
    } else {
        column.heading.text.clone()
    }
}

pub fn of(draft: &Draft, entries: &[Entry<'_>], ticks: &[Time], keeps_progress: bool) -> Result<Listing> {
    let mut listing = Listing::default();
    // Each table, with the index of its column under each header.
    let mut tables: Vec<(&Table, Vec<Option<usize>>)> = Vec::new();
    for table in entries.iter().flat_map(|entry| [Some(entry.line), entry.order]).flatten().map(|line| line.table) {
        if tables.iter().all(|known| !core::ptr::eq(known.0, table)) {
            let new: Vec<_> =
                table.columns.iter().filter(is_own).map(header).filter(|it| !listing.headers.contains(it)).collect();
            listing.headers.extend(new);
            listing.headers.truncate(MOST_COLUMNS);
            listing.tables.push(table.to_string());
            let index =
                |name: &String| table.columns.iter().filter(is_own).find(|it| header(it) == *name).map(|it| it.index);
            tables.push((table, listing.headers.iter().map(index).collect()));
        }
    }
    let position = |table: &Table| tables.iter().position(|known| core::ptr::eq(known.0, table)).unwrap_or(0);
    let count = listing.headers.len();
    for operation in draft.jobs.iter().flat_map(|job| &job.operations) {
        let entry = entries[operation.entry as usize];
        let lines =
            [Some(entry.line), entry.order].map(|line| line.map(|line| (line.row, &tables[position(line.table)].1)));
        let cell = |index: usize| lines.iter().flatten().find_map(|(row, columns)| row.get((*columns.get(index)?)?));
        let cells =
            (0..count).map(|index| cell(index).filter(|cell| cell.kind != Kind::Fault).map_or("", |cell| cell.raw));
        let reported = reported(operation, ticks).filter(|_| keeps_progress);
        listing.push((position(entry.line.table), entry.line.row.number()), reported, cells)?;
    }
    Ok(listing)
}

fn reported(operation: &OperationDraft, ticks: &[Time]) -> Option<Reported> {
    let terms = operation.terms.as_deref();
    Some(Reported {
        is_done: operation.status? == Status::Done,
        is_running: operation.status? == Status::Running,
        start: terms.and_then(|terms| terms.actual_start).map(|start| ticks[start.index()]),
        end: terms.and_then(|terms| terms.actual_end).map(|end| ticks[end.index()]),
        remaining: terms.and_then(|terms| terms.remaining).map(|sum| total(sum, ticks)),
    })
}
