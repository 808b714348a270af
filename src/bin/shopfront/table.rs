//! Tables in aligned columns, with no rules between them, so that `awk` and `cut` can read them too.

use std::fmt::{self, Display};

use unicode_width::UnicodeWidthStr;

use crate::terminal::escaped;

/// The side of its column that a cell keeps to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
}

/// A header and rows. Every cell is escaped, so it may hold users' text.
#[derive(Debug)]
pub struct Table {
    aligns: Vec<Align>,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new<T: Display>(columns: impl IntoIterator<Item = (T, Align)>) -> Self {
        let (header, aligns) = columns.into_iter().map(|(title, align)| (escaped(title), align)).unzip();
        Self { aligns, rows: vec![header] }
    }

    /// Adds a row. It may have fewer cells than there are columns.
    pub fn row<T: Display>(&mut self, cells: impl IntoIterator<Item = T>) {
        self.rows.push(cells.into_iter().map(escaped).collect());
    }
}

impl Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let widest =
            |column| self.rows.iter().filter_map(|row| row.get(column)).map(|cell: &String| cell.width()).max();
        let widths: Vec<_> = (0..self.aligns.len()).map(|column| widest(column).unwrap_or(0)).collect();
        for row in &self.rows {
            let mut line = String::new();
            for ((cell, align), width) in row.iter().zip(&self.aligns).zip(&widths) {
                let gap = " ".repeat(width - cell.width());
                line.extend(if *align == Align::Left { [cell, &gap, "  "] } else { [&gap, cell.as_str(), "  "] });
            }
            writeln!(formatter, "{}", line.trim_end())?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_line_up_by_their_width_on_the_screen() {
        let mut table = Table::new([("job", Align::Left), ("due", Align::Right)]);
        table.row(["旋盤", "5"]);
        table.row(["a\n", "1200"]);
        assert_eq!(table.to_string(), "job    due\n旋盤     5\na\\n   1200\n");
    }
}
