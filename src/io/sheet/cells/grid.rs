//! The filled cells of one sheet. Empty ones take no memory, however far apart the others lie.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::error::ensure;
use crate::io::sheet::value::text;
use crate::{MAX_MACHINES, Result, fallible};

/// Room for a column a machine, and as many others.
const MAX_COLUMNS: usize = 2 * MAX_MACHINES;
const MAX_CELLS: usize = 1 << 24;
const MAX_TEXT: usize = 1 << 28;

/// What the file says of a cell, beyond its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Anything that was typed.
    Text,
    /// A stored number, spelled with a decimal point.
    Number,
    /// An error value, or a formula without a value.
    Fault,
}

#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    pub raw: &'a str,
    pub kind: Kind,
}

impl<'a> Cell<'a> {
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
}

#[derive(Debug, Default)]
pub struct Grid {
    pub file: String,
    pub sheet: Option<String>,
    pub hidden: bool,
    /// Of a text file, what separates its fields.
    pub separator: Option<u8>,
    /// Of a text file that is not Unicode, the code page that was assumed.
    pub code_page: Option<&'static str>,
    /// Of a text file, each row's number and its count of fields, empty ones included.
    pub widths: Vec<(u32, u32)>,
    text: String,
    entries: Vec<Entry>,
    row_ends: Vec<u32>,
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
        room.cells += 1;
        room.text += cell.raw.len();
        ensure!(room.cells <= MAX_CELLS, TooLarge, "more than {MAX_CELLS} cells are filled");
        ensure!(room.text <= MAX_TEXT, TooLarge, "the cells hold more than {MAX_TEXT} bytes of text");
        let start = self.text.len() as u32;
        self.text.try_reserve(cell.raw.len())?;
        self.text.push_str(cell.raw);
        let end = self.text.len() as u32;
        fallible::push(&mut self.entries, Entry { row, column: column as u16, kind: cell.kind, start, end })
    }

    /// Sorts the cells into rows. Of two cells in one place, the first stays.
    pub fn seal(&mut self) -> Result<()> {
        self.entries.sort_unstable_by_key(|entry| (entry.row, entry.column, entry.start));
        self.entries.dedup_by_key(|entry| (entry.row, entry.column));
        self.row_ends.clear();
        let mut end = 0;
        for row in self.entries.chunk_by(|left, right| left.row == right.row) {
            end += row.len() as u32;
            fallible::push(&mut self.row_ends, end)?;
        }
        Ok(())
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
