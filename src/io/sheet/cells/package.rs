//! Measures a zipped workbook before it is parsed, since the parser takes whatever memory the file asks for.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use crate::error::{ensure, error};
use crate::io::MAX_FILE_SIZE;
use crate::{Error, Result};

/// Far more than the 32,767 characters of a cell.
pub const LONGEST_TEXT: usize = 1 << 22;

/// The most XML tags in a part. The parser keeps something for each one, except in a worksheet.
fn most_tags(part: &str) -> u64 {
    match part.rsplit(['/', '\\']).next().unwrap_or_default() {
        "sharedstrings.xml" => 6_000_000,
        "styles.xml" | "workbook.xml" | "workbook.xml.rels" => 500_000,
        _ => u64::MAX,
    }
}

pub fn damaged(fault: impl core::fmt::Display) -> Error {
    error!(Syntax, "not a workbook, or a damaged one ({fault}); open it and save it again as .xlsx")
}

pub enum Package {
    Excel,
    OpenDocument,
}

/// Refuses a workbook that unpacks to more than an instance file may hold.
pub fn admit(bytes: &[u8]) -> Result<Package> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let is_binary = archive.index_for_name("xl/workbook.bin").is_some();
    ensure!(!is_binary, Unsupported, ".xlsb workbooks are not read; save it as .xlsx");
    let is_locked = archive.index_for_name("encrypted-package").is_some();
    ensure!(!is_locked, Unsupported, "the workbook has a password; save a copy without one");
    let claimed = archive.decompressed_size().unwrap_or(0);
    let fits = claimed <= MAX_FILE_SIZE as u128;
    ensure!(fits, TooLarge, "the workbook unpacks to {claimed} bytes; the limit is {MAX_FILE_SIZE}");

    // The sizes in the archive's directory need not be true.
    let (mut unpacked, mut buffer) = (0, alloc::vec![0; 1 << 16]);
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?;
        let name = alloc::string::String::from_utf8_lossy(part.name_raw()).to_lowercase();
        let (most, mut tags, mut untagged) = (most_tags(&name), 0, 0);
        while let count @ 1.. = part.read(&mut buffer).map_err(damaged)? {
            let opened = buffer[..count].iter().filter(|&&byte| byte == b'<').count() as u64;
            unpacked += count;
            tags += opened;
            untagged = if opened == 0 && name.ends_with(".xml") { untagged + count } else { 0 };
            ensure!(unpacked <= MAX_FILE_SIZE, TooLarge, "the workbook unpacks to more than {MAX_FILE_SIZE} bytes");
            ensure!(tags <= most, TooLarge, "the workbook's part {name} has more than {most} tags");
            ensure!(untagged <= LONGEST_TEXT, TooLarge, "the workbook has a text of more than {LONGEST_TEXT} bytes");
        }
    }
    Ok(if archive.index_for_name("content.xml").is_some() { Package::OpenDocument } else { Package::Excel })
}
