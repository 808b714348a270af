//! Measures an `.xls` workbook before it is parsed, since the parser holds its empty cells too.

use alloc::vec::Vec;
use std::io::{Cursor, Read};

use super::workbook::damaged;
use crate::Result;
use crate::error::ensure;
use crate::io::MAX_FILE_SIZE;

/// The most cells from A1 to each sheet's last row and column, for all sheets together.
const MAX_AREA: u64 = 1 << 22;

// Record types. One that holds a cell starts with its row and its column.
const SHEET_START: u16 = 0x0809;
const SHEET_END: u16 = 0x000a;
const RUN_OF_NUMBERS: u16 = 0x00bd;
const CELLS: [u16; 8] = [0x0006, RUN_OF_NUMBERS, 0x00d6, 0x00fd, 0x0203, 0x0204, 0x0205, 0x027e];

pub fn admit(bytes: &[u8]) -> Result<()> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    ensure!(!file.exists("EncryptedPackage"), Unsupported, "the workbook has a password; save a copy without one");
    let name = if file.exists("Workbook") { "Workbook" } else { "Book" };
    let mut records = Vec::new();
    file.open_stream(name)
        .and_then(|stream| stream.take(MAX_FILE_SIZE as u64).read_to_end(&mut records))
        .map_err(damaged)?;
    let area = area(&records);
    ensure!(
        area <= MAX_AREA,
        TooLarge,
        "its sheets span {area} cells, and an .xls workbook may span {MAX_AREA}; clear far cells, or save it as .xlsx"
    );
    Ok(())
}

fn area(mut records: &[u8]) -> u64 {
    let word = |bytes: &[u8], at: usize| Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?));
    let (mut total, mut rows, mut columns, mut depth) = (0, 0, 0, 0_u32);
    while let Some((kind, length)) = word(records, 0).zip(word(records, 2)) {
        let Some((body, rest)) = records[4..].split_at_checked(length.into()) else { break };
        if kind == SHEET_START {
            // A chart starts and ends inside its sheet.
            if depth == 0 {
                (total, rows, columns) = (total + rows * columns, 0, 0);
            }
            depth += 1;
        } else if kind == SHEET_END {
            depth = depth.saturating_sub(1);
        } else if let Some((row, column)) = word(body, 0).zip(word(body, 2)).filter(|_| CELLS.contains(&kind)) {
            let width = if kind == RUN_OF_NUMBERS { body.len().saturating_sub(6) / 6 } else { 1 };
            rows = rows.max(u64::from(row) + 1);
            columns = columns.max(u64::from(column) + width as u64);
        }
        records = rest;
    }
    total + rows * columns
}
