//! A column: its header, a census of its cells, and what it was read as.

use alloc::format;
use alloc::string::{String, ToString};
use core::cell::Cell as Slot;
use core::fmt;
use core::ops::Range;

use super::Heading;
use crate::io::sheet::cells::{Cell, Kind, column_letters};
use crate::io::sheet::value::basis::Dimension;
use crate::io::sheet::value::date::{self, Order};
use crate::io::sheet::value::length::{self, Length};
use crate::io::sheet::value::number::Mark;
use crate::io::sheet::value::shift;
use crate::io::sheet::value::text;
use crate::io::sheet::words::{self, Field, Status, Word};

/// The numbers that a spreadsheet gives to the days from 2009 to 2064.
const SERIALS: Range<f64> = 40_000.0..60_000.0;

/// From here up, a whole number is more likely a code than a time.
const FIRST_CODE: f64 = 10_000.0;
/// An efficiency may be above 1, but not by much.
const LARGEST_SHARE: f64 = 1.5;
/// No status, unit or tick has more bytes.
const LONGEST_WORD: usize = 40;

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
    /// Bare numbers that are too large to be shares of 1.
    pub large: usize,
    /// Whole numbers too long to be a job's time, such as drawing numbers.
    pub codes: usize,
    /// Cells like `done`, `X` and `n/a`, and error values, which may stand in place of a time.
    pub signs: usize,
    /// Cells that say yes or no.
    pub ticks: usize,
    /// Cells that name a unit of time.
    pub units: usize,
    /// Cells that name a status.
    pub statuses: usize,
    /// Working hours like `06:00-14:00`.
    pub spans: usize,
    pub dates: usize,
    /// Dates with a time other than midnight.
    pub timed_dates: usize,
    /// Whether some number can be read only with a decimal point, or only with a decimal comma.
    pub marks: [bool; 2],
    /// Whether some date can be read only with its day first, or only with its month first.
    pub orders: [bool; 2],
}

impl Census {
    /// The census of one cell.
    pub fn of(cell: Cell<'_>) -> Self {
        let mut census = Self::default();
        census.count(cell);
        census
    }

    fn count(&mut self, cell: Cell<'_>) {
        if cell.is_dash() {
            return;
        }
        self.filled += 1;
        let value = cell.value();
        self.ticks += usize::from(matches!(&*value, "0" | "1"));
        if cell.kind == Kind::Fault {
            self.signs += 1;
            return;
        }
        if !value.contains(|letter: char| letter.is_ascii_digit()) {
            return self.count_word(&value);
        }
        if date::is_placeholder(&value) {
            self.filled -= 1;
            return;
        }
        let (value, _) = date::split_offset(&value);
        let value = if cell.kind == Kind::Number { value.split(' ').next().unwrap_or(value) } else { value };
        let point = length::parse(value, Mark::Point);
        let typed = cell.kind == Kind::Text && value.contains(['.', ',']);
        let comma = if typed { length::parse(value, Mark::Comma) } else { point };
        if let Some(length) = point.or(comma) {
            self.lengths += 1;
            self.marks = [self.marks[0] || comma.is_none(), self.marks[1] || point.is_none()];
            if let Length::Plain(number) = length {
                let compact = (2e7..2.1e7).contains(&number.approximate()) && date::settled(value).is_some();
                self.numbers += 1;
                self.large += usize::from(number.approximate() > LARGEST_SHARE);
                self.codes += usize::from(number.exact().is_some() && number.approximate() >= FIRST_CODE);
                self.serials += usize::from(SERIALS.contains(&number.approximate()));
                self.compact_dates += usize::from(compact);
            }
        } else if (6..50).contains(&value.len()) {
            let [day, month] = [Order::Dmy, Order::Mdy].map(|order| date::parse(value, order));
            if let Some(date) = day.or(month) {
                self.dates += 1;
                self.timed_dates += usize::from(date.start() != date.midnight);
                // 26-03-04 may as well start with its year.
                if value.split(' ').next().is_some_and(|day| day.len() > 8 || !day.contains('-')) {
                    self.orders = [self.orders[0] || month.is_none(), self.orders[1] || day.is_none()];
                }
                return;
            }
        }
        if point.or(comma).is_none() {
            let is_timed = value.contains([':', '-', '–', '~', '〜', '/']) || value.contains(' ');
            self.spans += usize::from(is_timed && shift::timetable(value, None).is_some());
            self.count_word(value);
        }
    }

    fn count_word(&mut self, value: &str) {
        if value.len() <= LONGEST_WORD {
            let status = Status::of(value);
            self.statuses += usize::from(status.is_some());
            self.signs += usize::from(status == Some(Status::Done) || Word::Cannot.is(value) || Word::Yes.is(value));
            self.ticks += usize::from(words::yes_or_no(value).is_some());
            self.units += usize::from(value != "m" && value != "M" && Dimension::of(value).unit.is_some());
        }
    }

    /// Adds what another census found.
    pub fn add(&mut self, other: &Self) {
        let either = |ours: [bool; 2], theirs: [bool; 2]| [ours[0] || theirs[0], ours[1] || theirs[1]];
        *self = Self {
            filled: self.filled + other.filled,
            lengths: self.lengths + other.lengths,
            numbers: self.numbers + other.numbers,
            serials: self.serials + other.serials,
            compact_dates: self.compact_dates + other.compact_dates,
            large: self.large + other.large,
            codes: self.codes + other.codes,
            signs: self.signs + other.signs,
            ticks: self.ticks + other.ticks,
            units: self.units + other.units,
            statuses: self.statuses + other.statuses,
            spans: self.spans + other.spans,
            dates: self.dates + other.dates,
            timed_dates: self.timed_dates + other.timed_dates,
            marks: either(self.marks, other.marks),
            orders: either(self.orders, other.orders),
        };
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
    pub hidden: bool,
    /// The index of the column that has the unit of each of its cells.
    pub units: Slot<Option<usize>>,
}

impl Column {
    /// Whether it mostly holds lengths of time, so that a cell which does not is a mistake.
    pub fn holds_lengths(&self) -> bool {
        self.census.lengths > 0 && 2 * self.census.lengths >= self.census.filled
    }

    /// Like [`holds_lengths`](Self::holds_lengths), but for the cells that say "done" or "cannot".
    pub fn holds_times(&self) -> bool {
        self.census.lengths > 0 && 2 * self.census.lengths + self.census.signs >= self.census.filled
    }

    /// Whether at least half of its cells are counted by `count`.
    pub fn mostly(&self, count: usize) -> bool {
        count > 0 && 2 * count >= self.census.filled
    }

    pub fn holds_codes(&self) -> bool {
        self.mostly(self.census.codes)
    }

    pub fn holds_dates(&self) -> bool {
        self.mostly(self.census.dates)
    }

    pub fn holds_spans(&self) -> bool {
        self.mostly(self.census.spans)
    }

    /// Whether every cell says yes or no.
    pub fn is_ticks(&self) -> bool {
        self.census.ticks > 0 && self.census.ticks == self.census.filled
    }

    /// Whether its cells bear out a header that means `field` only at times.
    pub fn suits(&self, field: Field) -> bool {
        use Field::{After, Base, Duration, Headcount, Lag, Move, Quantity, Rate, Remaining, Resource, Size, Speed};
        match field {
            Field::Places | Duration | Lag | Move | Remaining | Quantity | Base | Speed | Size | Headcount | Rate => {
                self.holds_lengths()
            }
            Field::Status => self.census.statuses > 0,
            Resource => !self.holds_lengths(),
            After => !self.holds_dates() && !self.is_ticks(),
            _ => true,
        }
    }

    /// Marks it as read for `field`.
    pub fn take(&self, field: Field) -> &Self {
        self.used.set(Some(field));
        self
    }

    pub fn is_free(&self) -> bool {
        self.mapped.is_none() && self.used.get().is_none()
    }

    /// The flag that makes it `field`.
    pub fn flag(&self, field: Field) -> String {
        // A message cuts a long header short, and a shell would act on these signs.
        let spelled = self.to_string();
        let is_spoilt = spelled.ends_with("...\"") || self.heading.text.contains(['"', '$', '`', '\\', '!']);
        format!("--column {field}={}", if is_spoilt { column_letters(self.index) } else { spelled })
    }
}

/// Its header in quotes, or its letter where the header does not tell it apart.
impl fmt::Display for Column {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let by_letter = self.heading.text.is_empty() || self.repeated;
        formatter.write_str(&if by_letter { column_letters(self.index) } else { text::quoted(&self.heading.text) })
    }
}
