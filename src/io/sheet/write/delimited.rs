//! One table as CSV.

use alloc::vec::Vec;

use super::layout::{self, Purpose, Value};
use crate::Result;
use crate::error::error;
use crate::io::sheet::Clock;
use crate::io::sheet::value::text;

pub fn table<'a, R: AsRef<[Value<'a>]>>(
    clock: Clock,
    purpose: Purpose,
    headers: &[&str],
    rows: impl Iterator<Item = R> + Clone,
) -> Result<Vec<u8>> {
    let columns = layout::columns(clock, purpose, headers, rows.clone());
    let mut writer = csv::Writer::from_writer(Vec::new());
    let failed = |fault: &dyn core::fmt::Display| error!(Io, "{fault}");
    writer.write_record(columns.iter().map(|column| text::guarded(&column.header))).map_err(|fault| failed(&fault))?;
    for row in rows {
        let field = |column: &layout::Column| match &row.as_ref()[column.index] {
            Value::Text(name) => text::guarded(name),
            value => value.spell(column.with_seconds).into(),
        };
        writer.write_record(columns.iter().map(field)).map_err(|fault| failed(&fault))?;
    }
    let mut bytes = writer.into_inner().map_err(|fault| failed(&fault))?;
    // Excel takes a file without a byte order mark for a legacy code page.
    if !bytes.is_ascii() {
        bytes.splice(..0, "\u{feff}".bytes());
    }
    Ok(bytes)
}
