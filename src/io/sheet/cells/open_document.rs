//! `.ods` workbooks. A cell has its value and also the text that is shown, which stands in for its number format.

use alloc::string::String;
use alloc::vec::Vec;
use std::collections::HashSet;
use std::io::Cursor;

use zip::ZipArchive;

use super::format::NumberFormat;
use super::package::damaged;
use super::xml::{self, Node, Tag};
use super::{Cell, Grid, Kind, Room};
use crate::error::ensure;
use crate::io::sheet::value::date::{self, EPOCH_SERIAL};
use crate::io::sheet::value::{DAY, length, text};
use crate::{Result, fallible};

/// The most spaces that one element stands for, as many as a cell holds.
const MOST_SPACES: u32 = 32_767;

/// A cell whose text is being gathered.
struct Pending {
    kind: String,
    value: Option<String>,
    has_formula: bool,
    repeats: usize,
    rows_spanned: u32,
    shown: Option<String>,
}

#[derive(Default)]
struct Document {
    grids: Vec<Grid>,
    counts_from_1904: bool,
    style: String,
    hidden_styles: HashSet<String>,
    /// The rows above the one being read, and the columns left of the next cell.
    row: u32,
    column: usize,
    row_repeats: u32,
    row_is_hidden: bool,
    cells: Vec<(usize, usize, String, Kind)>,
    merged: Vec<(usize, u32, u32)>,
    cell: Option<Pending>,
    in_paragraph: bool,
    /// How deep the reader is within comments and drawings.
    aside: u32,
}

pub fn read(name: &str, bytes: &[u8], room: &mut Room) -> Result<Vec<Grid>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let is_locked = xml::part(&mut archive, "META-INF/manifest.xml")?.contains("encryption-data");
    ensure!(!is_locked, Unsupported, "the workbook has a password; save a copy without one");
    let mut document = Document::default();
    let is_aside = |name: &str| matches!(name, "annotation" | "frame" | "shapes" | "custom-shape" | "dde-link");
    xml::walk(&xml::part(&mut archive, "content.xml")?, |node| {
        match node {
            Node::Open(tag) if is_aside(tag.name()) => document.aside += 1,
            Node::Close(name) if is_aside(name) => document.aside = document.aside.saturating_sub(1),
            _ if document.aside > 0 => {}
            Node::Open(tag) => document.open(name, &tag)?,
            Node::Text(text) => document.append(text)?,
            Node::Close(name) => document.close(name, room)?,
        }
        Ok(())
    })?;
    Ok(document.grids)
}

impl Document {
    fn open(&mut self, file: &str, tag: &Tag<'_>) -> Result<()> {
        let is_hidden = || tag.get("visibility").is_some_and(|visibility| visibility != "visible");
        let repeats = || tag.number("number-columns-repeated").unwrap_or(1) as usize;
        match tag.name() {
            "null-date" => self.counts_from_1904 = tag.get("date-value").is_some_and(|day| day.starts_with("1904")),
            "style" => self.style = tag.get("name").unwrap_or_default().into(),
            "table-properties" if tag.get("display").as_deref() == Some("false") => {
                self.hidden_styles.insert(self.style.clone());
            }
            "table" => {
                let mut grid = Grid::new(file, Some(&tag.get("name").unwrap_or_default()));
                grid.hidden = tag.get("style-name").is_some_and(|style| self.hidden_styles.contains(&*style));
                grid.counts_from_1904 = self.counts_from_1904;
                fallible::push(&mut self.grids, grid)?;
                self.row = 0;
                self.column = 0;
            }
            "table-column" => {
                let columns = self.column..self.column.saturating_add(repeats());
                self.column = columns.end;
                if let Some(grid) = self.grids.last_mut().filter(|_| is_hidden()) {
                    fallible::push(&mut grid.hidden_columns, columns)?;
                }
            }
            "table-row" => {
                self.row_repeats = tag.number("number-rows-repeated").unwrap_or(1);
                self.row_is_hidden = is_hidden();
                self.column = 0;
            }
            "table-cell" | "covered-table-cell" => {
                let values = ["value", "date-value", "time-value", "boolean-value"];
                self.cell = Some(Pending {
                    kind: tag.get("value-type").unwrap_or_default().into(),
                    value: values.iter().find_map(|name| tag.get(name)).map(String::from),
                    has_formula: tag.get("formula").is_some(),
                    repeats: repeats(),
                    rows_spanned: tag.number("number-rows-spanned").unwrap_or(1),
                    shown: None,
                });
            }
            "p" => {
                self.in_paragraph = true;
                if let Some(cell) = &mut self.cell {
                    cell.shown = Some(cell.shown.take().map_or_else(String::new, |above| above + "\n"));
                }
            }
            "s" => self.append(&" ".repeat(tag.number("c").unwrap_or(1).min(MOST_SPACES) as usize))?,
            "tab" => self.append("\t")?,
            "line-break" => self.append("\n")?,
            _ => {}
        }
        Ok(())
    }

    fn append(&mut self, text: &str) -> Result<()> {
        if let Some(shown) = self.cell.as_mut().and_then(|cell| cell.shown.as_mut()).filter(|_| self.in_paragraph) {
            let longest = super::package::LONGEST_TEXT;
            ensure!(shown.len() < longest, TooLarge, "the workbook has a text of more than {longest} bytes");
            shown.push_str(text);
        }
        Ok(())
    }

    fn close(&mut self, name: &str, room: &mut Room) -> Result<()> {
        let Some(grid) = self.grids.last_mut() else { return Ok(()) };
        let top = self.row.saturating_add(1);
        match name {
            "p" => self.in_paragraph = false,
            "table-cell" | "covered-table-cell" => {
                let Some(cell) = self.cell.take() else { return Ok(()) };
                let (text, kind) = cell.spell();
                if cell.rows_spanned > 1 {
                    fallible::push(&mut self.merged, (self.column, top, self.row.saturating_add(cell.rows_spanned)))?;
                }
                if !text::is_blank(&text) {
                    room.admit(text.len())?;
                    fallible::push(&mut self.cells, (self.column, cell.repeats, text, kind))?;
                }
                self.column = self.column.saturating_add(cell.repeats);
            }
            "table-row" => {
                self.row = self.row.saturating_add(self.row_repeats);
                self.cells.retain(|cell| cell.1 > 0);
                for row in (top..=self.row).take_while(|_| !self.cells.is_empty()) {
                    for (first, repeats, text, kind) in &self.cells {
                        let mut columns = *first..first.saturating_add(*repeats).max(1);
                        columns.try_for_each(|column| grid.push(room, row, column, Cell { raw: text, kind: *kind }))?;
                    }
                    if self.row_is_hidden {
                        fallible::push(&mut grid.hidden_rows, row)?;
                    }
                }
                self.cells.clear();
            }
            "table" => grid.spread(room, self.merged.drain(..))?,
            _ => {}
        }
        Ok(())
    }
}

impl Pending {
    fn spell(&self) -> (String, Kind) {
        let shown = self.shown.as_deref().unwrap_or_default();
        let value = self.value.as_deref().unwrap_or_default();
        let mut format = NumberFormat::default();
        let stored = match self.kind.as_str() {
            "error" => Some((shown.into(), Kind::Fault)),
            "" if self.has_formula && self.shown.is_none() => Some((Cell::UNCOMPUTED.raw.into(), Kind::Fault)),
            "boolean" => Some((value.into(), Kind::Text)),
            "float" | "percentage" | "currency" => value.parse().ok().map(|number| {
                format.is_percent = self.kind == "percentage";
                format.width = if shown.bytes().all(|byte| byte.is_ascii_digit()) { shown.len() } else { 0 };
                format.set_label(shown.trim_matches(|letter: char| !letter.is_alphabetic()));
                format.spell_number(number)
            }),
            "date" => date::settled(value).map(|date| {
                format.shows_time = date.time.is_some() || shown.contains(':');
                format.spell_days(date.start() as f64 / DAY as f64 + EPOCH_SERIAL as f64, EPOCH_SERIAL)
            }),
            "time" => length::iso(value).map(|seconds| {
                format.is_elapsed = true;
                format.spell_days(seconds.approximate() / DAY as f64, EPOCH_SERIAL)
            }),
            _ => None,
        };
        stored.unwrap_or_else(|| (shown.into(), Kind::Text))
    }
}
