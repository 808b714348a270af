//! Hours that hold from one date to another, where either date may be missing.

use alloc::format;

use super::Reader;
use super::shift_columns::ShiftColumns;
use crate::io::sheet::cells::Row;
use crate::io::sheet::tables::{Column, Line};
use crate::io::sheet::value::DAY;
use crate::io::sheet::words::Field;

/// Hours that last ten years past the plan's start are taken to have no end.
const FOR_GOOD: i64 = 3_660 * DAY;

impl Reader<'_, '_> {
    /// The first and the last midnight of a row's hours, as far as they bear on the plan. `None` is every week.
    pub(super) fn validity(
        &mut self,
        line: Line<'_>,
        columns: &ShiftColumns<'_>,
        first: Option<i64>,
        last: Option<i64>,
    ) -> Option<(i64, i64)> {
        let place = || format!("{}, row {}", line.table, line.row.number());
        let Some(origin) = self.options.origin.or(self.times.origin) else {
            let dates = first.zip(last).filter(|(first, last)| last - first <= FOR_GOOD);
            if dates.is_none() {
                self.remarks.ask("validity", || {
                    format!(
                        "{} holds from or until a date, so say when the plan starts, as in --origin 2026-03-02",
                        place()
                    )
                });
            }
            return dates;
        };
        let today = origin - origin.rem_euclid(DAY);
        if let Some(last) = last.filter(|last| last - today <= FOR_GOOD) {
            // Last night's shift may still run, and a calendar that has run out repeats its last week.
            let earliest = (today - DAY).min(last - 6 * DAY);
            return Some((first.map_or(earliest, |first| first.max(earliest)), last));
        }
        let doubt = match () {
            () if first.is_some_and(|first| first > today) => "begins after the plan does, and has no end",
            () if columns.last_date.is_none() && has_other_start(line, columns) => {
                "may replace the hours that hold from another date, or add to them"
            }
            () => return None,
        };
        self.remarks.ask("validity", || {
            format!(
                "{} {doubt}; put the rows' last dates in a column \"Valid to\", or give --assume plain-shifts if \
                 every row holds in every week",
                place()
            )
        });
        None
    }
}

/// Whether the same machine or person has a row that holds from another date.
fn has_other_start(line: Line<'_>, columns: &ShiftColumns<'_>) -> bool {
    let owner = line.table.columns.iter().find(|it| matches!(it.used.get(), Some(Field::Machine | Field::Resource)));
    let raw = |row, column: Option<&Column>| column.and_then(|column| Row::get(row, column.index)).map(|cell| cell.raw);
    let mut own = line.table.rows().filter(|&row| raw(row, owner) == raw(line.row, owner));
    own.any(|row| raw(row, columns.first_date) != raw(line.row, columns.first_date))
}
