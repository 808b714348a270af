//! The filled cells of one sheet. Empty ones take no memory, however far apart the others lie.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::error::ensure;
use crate::io::sheet::value::date::EPOCH_SERIAL;
use crate::io::sheet::value::text;
use crate::{MAX_JOBS, MAX_MACHINES, MAX_OPERATIONS, Result, fallible};

/// Room for a column a machine, and as many others.
const MAX_COLUMNS: usize = 2 * MAX_MACHINES;
const MAX_CELLS: usize = 1 << 24;
const MAX_TEXT: usize = 1 << 28;
/// The rows at which a long sheet is looked over: a little past the limits, and a few times between them.
const CHECKPOINTS: [usize; 5] = [MAX_JOBS + 100, 3 * MAX_JOBS, 8 * MAX_JOBS, MAX_OPERATIONS + 100, 2 * MAX_OPERATIONS];
/// The days from 1900's day 0 to 1904's.
const DAYS_TO_1904: i64 = 1_462;

/// What the file says of a cell, beyond its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Anything that was typed.
    Text,
    /// A stored number, spelled with a decimal point.
    Number,
    /// A stored time of a day or more, whose format does not show the days. It may be a plain number in a wrong format.
    Wrapped,
    /// An error value, or a formula without a value.
    Fault,
}

#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    pub raw: &'a str,
    pub kind: Kind,
}

impl<'a> Cell<'a> {
    pub const UNCOMPUTED: Self =
        Self { raw: "a formula that was never computed; open the workbook and save it again", kind: Kind::Fault };
    pub const LIKELY_UNCOMPUTED: Self = Self {
        raw: "a formula that was never computed, it seems; open the workbook and save it again, or give --assume \
              formulas-computed",
        kind: Kind::Fault,
    };

    pub fn name(self) -> Cow<'a, str> {
        text::clean(self.raw)
    }

    pub fn value(self) -> Cow<'a, str> {
        text::plain(self.raw)
    }

    pub fn is_dash(self) -> bool {
        text::is_dash(self.raw)
    }
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    row: u32,
    column: u16,
    kind: Kind,
    start: u32,
    end: u32,
}

/// What all the files of one reading have used of the limits.
#[derive(Debug, Default)]
pub struct Room {
    cells: usize,
    text: usize,
    /// Looks over the first rows of a long sheet, and may refuse it.
    pub watch: Option<fn(&Grid) -> Result<()>>,
}

impl Room {
    /// Counts a text toward the limit.
    pub fn admit(&mut self, length: usize) -> Result<()> {
        self.text += length;
        ensure!(self.text <= MAX_TEXT, TooLarge, "the cells hold more than {MAX_TEXT} bytes of text");
        Ok(())
    }
}

#[derive(Debug, Default)]
pub struct Grid {
    pub file: String,
    pub sheet: Option<String>,
    pub hidden: bool,
    /// The numbers of the rows that a filter or a person has hidden.
    pub hidden_rows: Vec<u32>,
    pub hidden_columns: Vec<Range<usize>>,
    pub counts_from_1904: bool,
    /// Of a text file, what separates its fields.
    pub separator: Option<u8>,
    /// Of a text file that is not Unicode, the code page that was assumed.
    pub code_page: Option<&'static str>,
    /// Of such a file, another encoding that its bytes fit.
    pub other_code_page: Option<&'static str>,
    /// Of a text file, each row's number and its count of fields, empty ones included.
    pub widths: Vec<(u32, u32)>,
    text: String,
    entries: Vec<Entry>,
    row_ends: Vec<u32>,
    checkpoints_passed: usize,
}

/// A row with at least one filled cell.
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    text: &'a str,
    entries: &'a [Entry],
}

impl Grid {
    pub fn new(file: &str, sheet: Option<&str>) -> Self {
        Self { file: file.into(), sheet: sheet.map(String::from), ..Self::default() }
    }

    /// Adds a cell unless it is blank. Rows count from 1 and columns from 0.
    pub fn push(&mut self, room: &mut Room, row: u32, column: usize, cell: Cell<'_>) -> Result<()> {
        if text::is_blank(cell.raw) {
            return Ok(());
        }
        ensure!(
            column < MAX_COLUMNS,
            TooLarge,
            "cell {}{row} is in column {}, and a table has at most {MAX_COLUMNS} columns; clear the cell",
            column_letters(column),
            column + 1
        );
        if CHECKPOINTS.get(self.checkpoints_passed).is_some_and(|&checkpoint| row as usize > checkpoint) {
            self.checkpoints_passed += 1;
            self.seal()?;
            room.watch.filter(|_| self.len() > MAX_JOBS).map_or(Ok(()), |watch| watch(self))?;
        }
        room.cells += 1;
        ensure!(room.cells <= MAX_CELLS, TooLarge, "more than {MAX_CELLS} cells are filled");
        room.admit(cell.raw.len())?;
        let start = self.text.len() as u32;
        self.text.try_reserve(cell.raw.len())?;
        self.text.push_str(cell.raw);
        let end = self.text.len() as u32;
        fallible::push(&mut self.entries, Entry { row, column: column as u16, kind: cell.kind, start, end })
    }

    /// Sorts the cells into rows. Of two cells in one place, a fault stays, or else the first.
    pub fn seal(&mut self) -> Result<()> {
        self.entries.sort_unstable_by_key(|entry| (entry.row, entry.column, entry.kind != Kind::Fault, entry.start));
        self.entries.dedup_by_key(|entry| (entry.row, entry.column));
        self.hidden_rows.sort_unstable();
        self.row_ends.clear();
        let mut end = 0;
        for row in self.entries.chunk_by(|left, right| left.row == right.row) {
            end += row.len() as u32;
            fallible::push(&mut self.row_ends, end)?;
        }
        Ok(())
    }

    /// Seals the grid, with the value of a cell that is merged downward repeated in each row it covers. Each of the
    /// `merged` is a column with its first and last row.
    pub fn spread(&mut self, room: &mut Room, merged: impl Iterator<Item = (usize, u32, u32)>) -> Result<()> {
        self.seal()?;
        self.checkpoints_passed = CHECKPOINTS.len();
        let mut copies = Vec::new();
        for (column, top, bottom) in merged {
            let rows = self.index_of(top)..self.index_of(bottom.saturating_add(1));
            let first = rows.clone().next().map(|index| self.row(index)).filter(|row| row.number() == top);
            if let Some(cell) = first.and_then(|row| row.get(column)).filter(|_| rows.len() > 1) {
                fallible::push(&mut copies, (fallible::string(cell.raw)?, cell.kind, column, rows))?;
            }
        }
        for (text, kind, column, rows) in copies {
            for index in rows.skip(1) {
                self.push(room, self.row(index).number(), column, Cell { raw: &text, kind })?;
            }
        }
        self.seal()
    }

    /// The number that its workbook gives to 1970-01-01.
    pub fn epoch_serial(&self) -> i64 {
        if self.counts_from_1904 { EPOCH_SERIAL - DAYS_TO_1904 } else { EPOCH_SERIAL }
    }

    pub fn is_hidden(&self, row: Row<'_>) -> bool {
        self.hidden_rows.binary_search(&row.number()).is_ok()
    }

    /// The number of rows that are not empty.
    pub fn len(&self) -> usize {
        self.row_ends.len()
    }

    pub fn row(&self, index: usize) -> Row<'_> {
        let start = index.checked_sub(1).map_or(0, |previous| self.row_ends[previous]);
        Row { text: &self.text, entries: &self.entries[start as usize..self.row_ends[index] as usize] }
    }

    /// The index of the first row numbered `number` or higher.
    pub fn index_of(&self, number: u32) -> usize {
        self.row_ends.partition_point(|&end| self.entries[end as usize - 1].row < number)
    }

    /// The file's name without its folders.
    pub fn file_name(&self) -> &str {
        self.file.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    /// The file's name without its folders and its extension.
    pub fn file_stem(&self) -> &str {
        self.file_name().rsplit_once('.').map_or(self.file_name(), |(stem, _)| stem)
    }

    /// The sheet's name, or else the file's.
    pub fn name(&self) -> &str {
        self.sheet.as_deref().unwrap_or(self.file_stem())
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.file)?;
        self.sheet.as_ref().map_or(Ok(()), |sheet| write!(formatter, ", sheet \"{sheet}\""))
    }
}

impl<'a> Row<'a> {
    /// The number that a spreadsheet or an editor shows beside it.
    pub fn number(self) -> u32 {
        self.entries[0].row
    }

    pub fn cells(self) -> impl ExactSizeIterator<Item = (usize, Cell<'a>)> + Clone {
        self.entries.iter().map(move |entry| (entry.column.into(), self.cell(entry)))
    }

    pub fn get(self, column: usize) -> Option<Cell<'a>> {
        let found = self.entries.binary_search_by_key(&column, |entry| entry.column.into());
        found.ok().map(|index| self.cell(&self.entries[index]))
    }

    pub fn first(self) -> (usize, Cell<'a>) {
        (self.entries[0].column.into(), self.cell(&self.entries[0]))
    }

    fn cell(self, entry: &Entry) -> Cell<'a> {
        Cell { raw: &self.text[entry.start as usize..entry.end as usize], kind: entry.kind }
    }
}

/// `A` for column 0, `AA` for column 26.
pub fn column_letters(column: usize) -> String {
    let mut letters = (column / 26).checked_sub(1).map_or_else(String::new, column_letters);
    letters.push(char::from(b'A' + (column % 26) as u8));
    letters
}
