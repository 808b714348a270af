//! `.xls` workbooks. The parser gives their values; their records are looked through for what it leaves out.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;
use std::collections::HashMap;
use std::io::{Cursor, Read};

use calamine::{Data, Reader, Xls};

use super::format::NumberFormat;
use super::package::damaged;
use super::workbook::{each_sheet, merged_rows};
use super::{Cell, Grid, Kind, Room};
use crate::Result;
use crate::error::ensure;
use crate::io::MAX_FILE_SIZE;

/// The most cells from A1 to each sheet's last row and column, for all sheets together. The parser holds them all.
const MAX_AREA: u64 = 1 << 22;

// Record types. One that holds a cell starts with its row, its column and its style.
const SHEET_START: u16 = 0x0809;
const SHEET_END: u16 = 0x000a;
const SHEET_ENTRY: u16 = 0x0085;
const FORMAT: u16 = 0x041e;
const STYLE: u16 = 0x00e0;
const ROW: u16 = 0x0208;
const COLUMNS: u16 = 0x007d;
const FORMULA: u16 = 0x0006;
const RUN_OF_NUMBERS: u16 = 0x00bd;
const CELLS: [u16; 8] = [FORMULA, RUN_OF_NUMBERS, 0x00d6, 0x00fd, 0x0203, 0x0204, 0x0205, 0x027e];

/// The formats that a workbook need not spell out, as far as they say anything here.
fn built_in_format(id: u16) -> &'static str {
    match id {
        9 | 10 => "0%",
        18..=21 | 32 | 33 | 45 | 47 => "h:mm",
        22 => "d/m/yy h:mm",
        46 => "[h]:mm",
        _ => "",
    }
}

#[derive(Default)]
struct Survey {
    formats: HashMap<u16, String>,
    /// Each style's format.
    styles: Vec<u16>,
    /// Where each sheet's records start, in the order of the workbook's list.
    starts: Vec<usize>,
    sheets: HashMap<usize, SheetSurvey>,
    has_computed_formula: bool,
}

#[derive(Default)]
struct SheetSurvey {
    rows: u64,
    columns: u64,
    styles: HashMap<(usize, usize), u16>,
    hidden_rows: Vec<u32>,
    hidden_columns: Vec<Range<usize>>,
    empty_formulas: Vec<(u32, usize)>,
}

/// With `trusts_formulas`, a formula stored as empty is so even if the workbook has no other.
pub fn read(name: &str, bytes: &[u8], trusts_formulas: bool, room: &mut Room) -> Result<Vec<Grid>> {
    let mut survey = survey(&records(bytes)?);
    let area: u64 = survey.sheets.values().map(|sheet| sheet.rows * sheet.columns).sum();
    ensure!(
        area <= MAX_AREA,
        TooLarge,
        "its sheets span {area} cells, and an .xls workbook may span {MAX_AREA}; clear far cells, or save it as .xlsx"
    );
    let code = |id: &u16| survey.formats.get(id).map_or(built_in_format(*id), String::as_str);
    let formats: Vec<_> = survey.styles.iter().map(code).map(NumberFormat::new).collect();
    let general = NumberFormat::default();
    let mut workbook = Xls::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = workbook.sheets_metadata().to_vec();
    each_sheet(name, &sheets, |grid, name| {
        let start = sheets.iter().position(|sheet| sheet.name == name).and_then(|index| survey.starts.get(index));
        let sheet = start.and_then(|start| survey.sheets.remove(start)).unwrap_or_default();
        let range = workbook.worksheet_range(name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        grid.counts_from_1904 = workbook.has_1904_epoch();
        for (row, column, data) in range.used_cells() {
            let place = (top as usize + row, left as usize + column);
            let format =
                sheet.styles.get(&place).and_then(|&style| formats.get(usize::from(style))).unwrap_or(&general);
            let (text, kind) = match data {
                Data::Int(value) => format.spell_number(*value as f64),
                Data::Float(value) => format.spell_number(*value),
                Data::DateTime(moment) => format.spell_days(moment.as_f64(), grid.epoch_serial()),
                Data::Error(_) => (data.to_string(), Kind::Fault),
                _ => (data.to_string(), Kind::Text),
            };
            grid.push(room, place.0 as u32 + 1, place.1, Cell { raw: &text, kind })?;
        }
        for &(row, column) in sheet.empty_formulas.iter().filter(|_| !survey.has_computed_formula && !trusts_formulas) {
            grid.push(room, row, column, Cell::LIKELY_UNCOMPUTED)?;
        }
        grid.hidden_rows = sheet.hidden_rows;
        grid.hidden_columns = sheet.hidden_columns;
        grid.spread(room, workbook.merge_cells_by_sheet_name(name).map_err(damaged)?.iter().map(merged_rows))
    })
}

fn records(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    ensure!(!file.exists("EncryptedPackage"), Unsupported, "the workbook has a password; save a copy without one");
    let name = if file.exists("Workbook") { "Workbook" } else { "Book" };
    let mut records = Vec::new();
    file.open_stream(name)
        .and_then(|stream| stream.take(MAX_FILE_SIZE as u64).read_to_end(&mut records))
        .map_err(damaged)?;
    Ok(records)
}

fn word(bytes: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

fn survey(records: &[u8]) -> Survey {
    let mut survey = Survey::default();
    let mut at = 0;
    let mut start = 0;
    let mut depth = 0_u32;
    while let Some((kind, length)) = word(records, at).zip(word(records, at + 2)) {
        let Some(body) = records.get(at + 4..at + 4 + usize::from(length)) else { break };
        match kind {
            SHEET_START => {
                // A chart starts and ends inside its sheet.
                start = if depth == 0 { at } else { start };
                depth += 1;
            }
            SHEET_END => depth = depth.saturating_sub(1),
            _ => drop(survey.note(start, kind, body)),
        }
        at += 4 + body.len();
    }
    survey
}

impl Survey {
    /// Notes a record of the sheet that starts at `start`. It gives `None` for one that is cut short.
    fn note(&mut self, start: usize, kind: u16, body: &[u8]) -> Option<()> {
        const ROW_IS_HIDDEN: u16 = 0x20;
        let first = word(body, 0)?;
        let second = word(body, 2)?;
        match kind {
            SHEET_ENTRY => self.starts.push(usize::from(first) | usize::from(second) << 16),
            STYLE => self.styles.push(second),
            FORMAT => {
                let text = body.get(5..)?;
                let units: Vec<u16> = match body[4] & 1 {
                    0 => text.iter().map(|&byte| byte.into()).collect(),
                    _ => (0..text.len() / 2).filter_map(|index| word(text, 2 * index)).collect(),
                };
                self.formats.insert(first, String::from_utf16_lossy(&units));
            }
            ROW if word(body, 12)? & ROW_IS_HIDDEN != 0 => {
                self.sheets.entry(start).or_default().hidden_rows.push(u32::from(first) + 1);
            }
            COLUMNS if word(body, 8)? & 1 != 0 => {
                self.sheets.entry(start).or_default().hidden_columns.push(first.into()..usize::from(second) + 1);
            }
            _ if CELLS.contains(&kind) => {
                let sheet = self.sheets.entry(start).or_default();
                let width = if kind == RUN_OF_NUMBERS { body.len().saturating_sub(6) / 6 } else { 1 };
                sheet.rows = sheet.rows.max(u64::from(first) + 1);
                sheet.columns = sheet.columns.max(u64::from(second) + width as u64);
                for index in (0..width).filter(|_| sheet.rows * sheet.columns <= MAX_AREA) {
                    sheet.styles.insert((first.into(), usize::from(second) + index), word(body, 4 + 6 * index)?);
                }
                match body.get(6..14).filter(|_| kind == FORMULA) {
                    Some([3, .., 0xff, 0xff]) => sheet.empty_formulas.push((u32::from(first) + 1, second.into())),
                    result => self.has_computed_formula |= result.is_some(),
                }
            }
            _ => {}
        }
        Some(())
    }
}
