//! The second stage: a grid seen as a table: a header, columns that hold fields, and rows of data.

mod column;
mod header;
mod heading;
mod line;
mod role;
mod shape;
mod size;

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display};
use std::collections::HashMap;

use column::Census;
pub use column::Column;
pub use heading::Heading;
pub use line::Line;
pub use role::assign_roles;

use super::Options;
use super::cells::{self, Cell, Grid, Kind, Room, Row, column_letters};
use super::value::text;
use super::words::{Field, Fit, Role};
use crate::error::error;
use crate::suggest::Suggestion;
use crate::{Error, Result};

/// Lists repeat their cells, so the census of so many is kept.
const MOST_REMEMBERED: usize = 1 << 16;
/// The setting that lists the planner's own columns in a workbook of ours.
pub const OWN_COLUMNS: &str = "Own columns";

#[derive(Debug)]
pub struct Table {
    pub grid: Grid,
    pub columns: Vec<Column>,
    /// The header's index among the grid's rows.
    pub header: usize,
    /// Whether its workbook was written from an instance, so that its names and times mean just what they say.
    pub is_ours: bool,
    body: Vec<u32>,
    /// The fields that only an option may give a column.
    settled: Vec<Field>,
}

/// The tables of `files`, each a name and its content.
pub fn load(files: &[(&str, &[u8])], options: &Options) -> Result<Vec<Table>> {
    let mut tables = Vec::new();
    let mut room = Room::default();
    if options.sheets.is_empty() && options.filters.is_empty() && options.columns.iter().all(|it| it.0 != Field::Job) {
        room.watch = Some(size::check);
    }
    for (name, bytes) in files {
        let grids = cells::load(name, bytes, options, &mut room).map_err(|error| error.at(name))?;
        let is_ours = setting(&grids, "Ticks per unit").is_some();
        let own = setting(&grids, OWN_COLUMNS).and_then(|row| row.get(1)).map_or(String::new(), |cell| cell.raw.into());
        for grid in grids.into_iter().filter(|grid| grid.len() > 0) {
            let mut table = Table::new(grid, is_ours);
            let is_own = |column: &&mut Column| own.split(" | ").any(|header| header == column.heading.text);
            if !own.is_empty() && table.grid.name() == "Operations" {
                table.columns.iter_mut().filter(is_own).for_each(|column| column.mapped = Some(Field::Ignore));
            }
            tables.push(table);
        }
    }
    Ok(tables)
}

/// The row of a setting, where a workbook of ours has it.
fn setting<'g>(grids: &'g [Grid], name: &str) -> Option<Row<'g>> {
    let settings = grids.iter().find(|grid| grid.sheet.as_deref() == Some("Settings"))?;
    (0..settings.len()).map(|index| settings.row(index)).find(|row| row.first().1.raw == name)
}

impl Table {
    /// `grid` has at least one row.
    fn new(grid: Grid, is_ours: bool) -> Self {
        let starts_with_header = is_ours && grid.row(0).cells().all(|(_, cell)| cell.kind == Kind::Text);
        let is_plain = starts_with_header && Heading::new(grid.row(0).first().1.raw).is_known();
        let header = if is_plain { 0 } else { header::find_header(&grid) };
        let bare = header::first_of_bare_dates(&grid, header);
        let mut columns = BTreeMap::new();
        let mut uses: BTreeMap<String, usize> = BTreeMap::new();
        for (index, cell) in grid.row(header).cells().filter(|_| bare.is_none()) {
            *uses.entry(text::fold(cell.raw)).or_default() += 1;
            columns.insert(index, Column { index, heading: Heading::new(cell.raw), ..Column::default() });
        }
        columns.values_mut().for_each(|column| column.repeated = uses[&text::fold(&column.heading.text)] > 1);

        let mut body = Vec::new();
        let mut known: HashMap<(&str, Kind), Census> = HashMap::new();
        let texts = |index: usize| grid.row(index).cells().map(|(at, cell)| (at, cell.raw));
        for index in bare.unwrap_or(header + 1)..grid.len() {
            let row = grid.row(index);
            let is_guessed = !is_plain && bare.is_none();
            let is_units = is_guessed && index == header + 1 && header::holds_units(row, grid.row(header));
            // Printed reports repeat the header on every page.
            if is_guessed && texts(index).eq(texts(header)) {
                continue;
            }
            for (index, cell) in row.cells() {
                let column = columns.entry(index).or_insert_with(|| Column { index, ..Column::default() });
                if is_units {
                    column.heading.add_unit(cell.raw);
                } else if known.len() < MOST_REMEMBERED {
                    column.census.add(known.entry((cell.raw, cell.kind)).or_insert_with(|| Census::of(cell)));
                } else {
                    column.census.add(&known.get(&(cell.raw, cell.kind)).copied().unwrap_or_else(|| Census::of(cell)));
                }
            }
            body.extend((!is_units).then_some(index as u32));
        }
        for column in columns.values_mut() {
            column.hidden = grid.hidden_columns.iter().any(|hidden| hidden.contains(&column.index));
        }
        Self { grid, columns: columns.into_values().collect(), header, is_ours, body, settled: Vec::new() }
    }

    /// Whether an option says which column holds `field`, or that none does.
    pub fn is_settled(&self, field: Field) -> bool {
        self.settled.contains(&field)
    }

    /// The filled columns that nothing has been said or read of.
    pub fn unread(&self) -> impl Iterator<Item = &Column> + Clone {
        self.columns.iter().filter(|column| column.is_free() && column.census.filled > 0)
    }

    /// The rows under the header.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        self.body.iter().map(|&index| self.grid.row(index as usize))
    }

    pub fn lines(&self) -> impl ExactSizeIterator<Item = Line<'_>> + Clone {
        self.rows().map(|row| Line { table: self, row })
    }

    /// What the cells of `column`, or else those of the other times, give away: the one of two habits they keep.
    pub fn habit(&self, column: &Column, signs: impl Fn(&Column) -> [bool; 2]) -> [bool; 2] {
        let others = self.columns.iter().filter(|other| other.used.get().is_some_and(|field| field.is_time()));
        match signs(column) {
            [false, false] => others.map(signs).fold([false; 2], |seen, own| [seen[0] || own[0], seen[1] || own[1]]),
            own => own,
        }
    }

    /// The columns that could hold `field`: those that an option names, or else those whose headers fit best.
    pub fn candidates(&self, field: Field) -> Vec<&Column> {
        let mapped: Vec<_> = self.columns.iter().filter(|column| column.mapped == Some(field)).collect();
        if !mapped.is_empty() || self.settled.contains(&field) {
            return mapped;
        }
        let fit = |column: &Column| {
            let free = column.mapped.is_none() && column.used.get().is_none_or(|used| used == field);
            column.heading.fit(field).filter(|&fit| free && (fit == Fit::Strong || column.suits(field)))
        };
        let best = self.columns.iter().filter_map(fit).max();
        self.columns.iter().filter(|column| best.is_some() && fit(column) == best).collect()
    }

    /// The column whose header is just the field's name. Words like "Amount" mean a field only on their own sheet.
    pub fn headed(&self, field: Field) -> Option<&Column> {
        self.columns
            .iter()
            .find(|column| column.mapped.is_none() && column.heading.words == field.name().replace('-', " "))
    }

    pub fn has(&self, field: Field) -> bool {
        !self.candidates(field).is_empty()
    }

    /// The first column, if it has names under no header of its own, as in a matrix.
    pub fn corner(&self) -> Option<&Column> {
        let filled = || self.columns.iter().filter(|column| column.census.filled > 0);
        let unheaded = |column: &&Column| column.heading.text.is_empty() && 2 * column.census.filled > self.body.len();
        filled().next().filter(unheaded).or(filled().next_back().filter(unheaded).filter(|last| !last.holds_lengths()))
    }

    /// The columns, for a message.
    pub fn headers(&self) -> String {
        text::list(&self.columns)
    }

    /// The cell of `column` in `row`, unless it is empty. A cell that holds an error is refused.
    pub fn cell<'a>(&self, row: Row<'a>, column: &Column) -> Result<Option<Cell<'a>>> {
        match row.get(column.index) {
            Some(Cell { raw, kind: Kind::Fault }) => Err(self.fault(row, column, format_args!("the cell holds {raw}"))),
            // A text file has a spreadsheet's errors as text, and #N/A is not n/a.
            Some(Cell { raw, .. })
                if !self.is_ours
                    && matches!(raw.trim(), "#N/A" | "#NV" | "#REF!" | "#VALUE!" | "#DIV/0!" | "#NAME?") =>
            {
                Err(self.fault(row, column, format_args!("the cell holds {raw}")))
            }
            cell => Ok(cell),
        }
    }

    pub fn place(&self, row: Row<'_>, column: &Column) -> String {
        format!("{self}, row {}, column {column}", row.number())
    }

    pub fn fault(&self, row: Row<'_>, column: &Column, cause: impl Display) -> Error {
        // A column without a single time in it probably has a header that means something else.
        let is_foreign = column.mapped.is_none() && column.census.lengths + column.census.dates == 0;
        let essential = [Field::Job, Field::Machine, Field::Duration, Field::Steps, Field::From, Field::To];
        let field = column.used.get().filter(|field| is_foreign && field.is_time() && !essential.contains(field));
        let way_out = field.map(|_| format!("; {} passes the column over", column.flag(Field::Ignore)));
        error!(Syntax, "{}: {cause}{}", self.place(row, column), way_out.unwrap_or_default())
    }
}

impl Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.grid.fmt(formatter)
    }
}

/// Gives the columns that the options name their fields, in every table that has them.
pub fn map_columns(tables: &mut [Table], options: &Options) -> Result<()> {
    for (field, header) in &options.columns {
        if header.is_empty() || !field.is_shared() {
            tables.iter_mut().for_each(|table| table.settled.push(*field));
        }
        if header.is_empty() || map_column(tables, options, *field, header) {
            continue;
        }
        for header in if matches!(field, Field::Steps | Field::Ignore) {
            header.split(',').collect()
        } else {
            alloc::vec![&header[..]]
        } {
            if !map_column(tables, options, *field, header) {
                let known = tables.iter().flat_map(|table| &table.columns).map(|column| &column.heading.text[..]);
                let hint = Suggestion(header, known.filter(|known| !known.is_empty()));
                return Err(error!(InvalidConfig, "--column {field}: no column is called \"{header}\"{hint}"));
            }
        }
    }
    Ok(())
}

/// Whether `header` is how an option may call `column`.
pub fn is_headed(column: &Column, header: &str) -> bool {
    let words = text::words(header).replace(' ', "");
    text::fold(&column.heading.text) == text::fold(header)
        || (!words.is_empty() && column.heading.words.replace(' ', "") == words)
}

/// Tells whether a column has that header, or else, in the job list's table, that letter.
fn map_column(tables: &mut [Table], options: &Options, field: Field, header: &str) -> bool {
    let (folded, words) = (text::fold(header), text::words(header).replace(' ', ""));
    let listed =
        |table: &Table| options.sheets.iter().any(|(role, name)| *role == Role::Operations && table.is_called(name));
    let main = tables
        .iter()
        .position(listed)
        .or_else(|| tables.iter().position(|it| it.lists_jobs() && it.has_work()))
        .unwrap_or(0);
    type Test<'a> = &'a dyn Fn(usize, &Column) -> bool;
    let tests: [Test<'_>; 3] = [
        &|_, column| text::fold(&column.heading.text) == folded,
        &|_, column| !words.is_empty() && column.heading.words.replace(' ', "") == words,
        &|table, column| table == main && column_letters(column.index) == header.trim(),
    ];
    tests.iter().any(|test| {
        let mut found = false;
        for (index, table) in tables.iter_mut().enumerate() {
            let rank = table.columns.iter().filter(|column| column.mapped.is_some()).count();
            for column in table.columns.iter_mut().filter(|column| test(index, column)) {
                (column.mapped, column.rank, found) = (Some(field), rank, true);
            }
        }
        found
    })
}
