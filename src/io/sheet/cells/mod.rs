//! The first stage: from the bytes of a file to grids of cells.

mod delimited;
mod format;
mod grid;
mod legacy;
mod open_document;
mod package;
mod workbook;
mod xml;

use alloc::vec::Vec;

pub use grid::{Cell, Grid, Kind, Room, Row, column_letters};

use super::Options;
use super::options::Assumption;
use crate::Result;
use crate::error::ensure;
use crate::io::admit_file;
use package::Package;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

/// The sheets of a file, whose kind is told by its content: exports often carry the wrong extension.
pub fn load(name: &str, bytes: &[u8], options: &Options, room: &mut Room) -> Result<Vec<Grid>> {
    admit_file(bytes)?;
    let trusts_formulas = options.assumes(Assumption::FormulasComputed);
    let grids = if bytes.starts_with(ZIP) {
        match package::admit(bytes)? {
            Package::Excel => workbook::read(name, bytes, trusts_formulas, room)?,
            Package::OpenDocument => open_document::read(name, bytes, room)?,
        }
    } else if bytes.starts_with(COMPOUND_FILE) {
        legacy::read(name, bytes, trusts_formulas, room)?
    } else {
        alloc::vec![delimited::read(name, bytes, options, room)?]
    };
    ensure!(grids.iter().any(|grid| grid.len() > 0), Syntax, "the file is empty");
    Ok(grids)
}
