//! Tables in aligned columns, with no rules between them, so that `awk` and `cut` can read them too.

use std::fmt::{self, Display};

use unicode_width::UnicodeWidthStr;

use crate::terminal::escaped;

/// The side of its column that a cell keeps to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
    /// To the right, with the decimal points under each other.
    Point,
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

/// The length of a number's point and the digits after it.
fn decimals(cell: &str) -> usize {
    cell.find('.').map_or(0, |point| cell.len() - point)
}

impl Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = vec![String::new(); self.rows.len()];
        for (column, &align) in self.aligns.iter().enumerate() {
            let mut cells: Vec<_> = self.rows.iter().map(|row| row.get(column).cloned().unwrap_or_default()).collect();
            if align == Align::Point {
                let most = cells[1..].iter().map(|cell| decimals(cell)).max().unwrap_or(0);
                cells[1..].iter_mut().for_each(|cell| *cell += &" ".repeat(most - decimals(cell)));
            }
            let width = cells.iter().map(|cell| cell.width()).max().unwrap_or(0);
            for (line, cell) in lines.iter_mut().zip(&cells) {
                let gap = " ".repeat(width - cell.width());
                line.extend(if align == Align::Left { [cell, &gap, "  "] } else { [&gap, cell.as_str(), "  "] });
            }
        }
        lines.iter().try_for_each(|line| writeln!(formatter, "{}", line.trim_end()))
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

    #[test]
    fn decimal_points_line_up() {
        let mut table = Table::new([("hours", Align::Point)]);
        ["1.25", "10", "0.5"].into_iter().for_each(|number| table.row([number]));
        assert_eq!(table.to_string(), "hours\n 1.25\n10\n 0.5\n");
    }
}
