//! What a plan changes of the one before it, as a sheet.

use alloc::vec::Vec;

use super::book::Book;
use super::layout::Value;
use super::list::{List, number};
use crate::{Changes, JobId, Move, Result};

const HEADERS: [&str; 11] = [
    "Change",
    "Job",
    "Op",
    "Operation?",
    "From machine",
    "From start",
    "To machine",
    "To start",
    "Job ends",
    "Due?",
    "Job late by?",
];

/// The orders come first, since they are few and matter most.
pub fn add_sheet(book: &mut Book, list: &List<'_>, changes: &Changes) -> Result<()> {
    let orders = [("now late", &changes.now_late), ("now on time", &changes.now_on_time)];
    let orders =
        orders.into_iter().flat_map(|(change, jobs)| jobs.iter().filter_map(move |&job| row(list, change, job)));
    let mut rows: Vec<_> = orders.chain(changes.moves.iter().filter_map(|moved| move_row(list, moved))).collect();
    if rows.is_empty() {
        rows.push(core::array::from_fn(|column| (column == 0).then_some("none").into()));
    }
    book.table("Changes", &HEADERS, rows.iter()).map(drop)
}

fn row<'a>(list: &List<'a>, change: &'a str, job: JobId) -> Option<[Value<'a>; 11]> {
    let job = list.instance.job(job)?;
    let mut row: [Value<'a>; 11] = Default::default();
    row[..2].clone_from_slice(&[change.into(), job.name().into()]);
    row[8..].clone_from_slice(&[list.moment(list.checked.completion(job.id())?), list.due(job), list.late_by(job)]);
    Some(row)
}

fn move_row<'a>(list: &List<'a>, moved: &Move) -> Option<[Value<'a>; 11]> {
    let operation = list.instance.operation(moved.operation)?;
    let mut row = row(list, "moved", operation.job().id())?;
    row[2..8].clone_from_slice(&[
        number(operation),
        operation.name().into(),
        list.machine(moved.from.machine),
        list.moment(moved.from.start),
        list.machine(moved.to.machine),
        list.moment(moved.to.start),
    ]);
    Some(row)
}
