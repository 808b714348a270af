//! A column: its header, a census of its cells, and what it was read as.

use alloc::format;
use alloc::string::String;
use core::cell::Cell as Slot;
use core::fmt;
use core::ops::Range;

use super::Heading;
use crate::io::sheet::cells::{Cell, Kind, column_letters};
use crate::io::sheet::value::date::{self, Order};
use crate::io::sheet::value::length::{self, Length};
use crate::io::sheet::value::number::Mark;
use crate::io::sheet::value::text;
use crate::io::sheet::words::Field;

/// The numbers that a spreadsheet gives to the days from 2009 to 2064.
const SERIALS: Range<f64> = 40_000.0..60_000.0;

/// How many cells of each sort a column has, and what they give away about their spelling.
#[derive(Clone, Copy, Debug, Default)]
pub struct Census {
    pub filled: usize,
    /// Lengths of time in any spelling, bare numbers among them.
    pub lengths: usize,
    pub numbers: usize,
    /// Bare numbers that could be a spreadsheet's count of days.
    pub serials: usize,
    /// Bare numbers that spell a date, like 20260302.
    pub compact_dates: usize,
    pub dates: usize,
    /// Dates with a time other than midnight.
    pub timed_dates: usize,
    /// Whether some number can be read only with a decimal point, or only with a decimal comma.
    pub marks: [bool; 2],
    /// Whether some date can be read only with its day first, or only with its month first.
    pub orders: [bool; 2],
}

impl Census {
    pub fn count(&mut self, cell: Cell<'_>) {
        if cell.is_dash() {
            return;
        }
        self.filled += 1;
        let value = cell.value();
        if !value.contains(|letter: char| letter.is_ascii_digit()) {
            return;
        }
        let point = length::parse(&value, Mark::Point);
        let typed = cell.kind == Kind::Text && value.contains(['.', ',']);
        let comma = if typed { length::parse(&value, Mark::Comma) } else { point };
        if let Some(length) = point.or(comma) {
            self.lengths += 1;
            self.marks = [self.marks[0] || comma.is_none(), self.marks[1] || point.is_none()];
            if let Length::Plain(number) = length {
                let compact = (2e7..2.1e7).contains(&number.approximate()) && date::settled(&value).is_some();
                self.numbers += 1;
                self.serials += usize::from(SERIALS.contains(&number.approximate()));
                self.compact_dates += usize::from(compact);
            }
        } else if (6..50).contains(&value.len()) {
            let [day, month] = [Order::Dmy, Order::Mdy].map(|order| date::parse(&value, order));
            if let Some(date) = day.or(month) {
                self.dates += 1;
                self.timed_dates += usize::from(date.start() != date.midnight);
                // 26-03-04 may as well start with its year.
                if value.split(' ').next().is_some_and(|day| day.len() > 8 || !day.contains('-')) {
                    self.orders = [self.orders[0] || month.is_none(), self.orders[1] || day.is_none()];
                }
            }
        }
    }
}

#[derive(Debug, Default)]
pub struct Column {
    pub index: usize,
    pub heading: Heading,
    pub census: Census,
    /// The field that an option gave it.
    pub mapped: Option<Field>,
    /// Its place among the columns that options name.
    pub rank: usize,
    /// The field that it was read as.
    pub used: Slot<Option<Field>>,
    /// Whether another column has the same header.
    pub repeated: bool,
}

impl Column {
    /// Whether it mostly holds lengths of time, so that a cell which does not is a mistake.
    pub fn holds_lengths(&self) -> bool {
        self.census.lengths > 0 && 2 * self.census.lengths >= self.census.filled
    }

    pub fn is_free(&self) -> bool {
        self.mapped.is_none() && self.used.get().is_none()
    }

    /// The flag that makes it `field`.
    pub fn flag(&self, field: Field) -> String {
        format!("--column {field}={self}")
    }
}

/// Its header in quotes, or its letter where the header does not tell it apart.
impl fmt::Display for Column {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let by_letter = self.heading.text.is_empty() || self.repeated;
        formatter.write_str(&if by_letter { column_letters(self.index) } else { text::quoted(&self.heading.text) })
    }
}
