//! Text with commas, semicolons, tabs or bars between its fields.

use alloc::vec::Vec;

use csv::{ReaderBuilder, StringRecord};
use encoding_rs::{BIG5, Encoding, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254};

use super::{Cell, Grid, Kind, Room};
use crate::error::{ensure, error};
use crate::io::encoding::likely_double_byte;
use crate::io::sheet::Options;
use crate::io::sheet::value::text::unguarded;
use crate::io::sheet::words;
use crate::io::{Decoded, decode};
use crate::{Result, fallible};

/// On a tie the last one wins.
const SEPARATORS: [u8; 4] = [b'|', b',', b';', b'\t'];
/// The bytes of a file's start that decide its separator.
const SAMPLE: usize = 1 << 16;
/// The longest row. The parser holds one whole, with a word for each field.
const LONGEST_ROW: usize = 1 << 22;

pub fn read(name: &str, bytes: &[u8], options: &Options, room: &mut Room) -> Result<Grid> {
    // Fixed-width exports pad their fields with zero bytes. UTF-16 has some among its first bytes.
    let padded =
        bytes.contains(&0) && core::str::from_utf8(bytes).is_ok() && bytes.iter().take(8).all(|&byte| byte != 0);
    let unpadded = padded.then(|| fallible::collect(bytes.iter().copied().filter(|&byte| byte != 0))).transpose()?;
    let bytes = unpadded.as_deref().unwrap_or(bytes);
    let guessed = if options.encoding.is_none() { telling_code_page(bytes) } else { None };
    let Decoded { text, assumed } = decode(bytes, options.encoding.or(guessed).map(Encoding::name))?;
    let markup = ["<!doctype", "<html", "<?xml", "<table"];
    let starts = |tag: &&str| text.trim_start().get(..tag.len()).is_some_and(|start| start.eq_ignore_ascii_case(tag));
    ensure!(!markup.iter().any(starts), Syntax, "this is a web page or XML; open it and save it as .xlsx or .csv");
    let told = text.strip_prefix("sep=").and_then(|rest| rest.bytes().next()).filter(u8::is_ascii);
    let separator = told.unwrap_or_else(|| likeliest_separator(text.as_bytes()));
    let tidy = tidied(text.as_bytes(), separator)?;
    drop(text);

    let mut grid = Grid::new(name, None);
    grid.separator = Some(separator);
    grid.code_page = guessed.map(Encoding::name).or(assumed);
    grid.other_code_page = assumed.and_then(|_| likely_double_byte(bytes));
    let (mut reader, mut record) = (parser(&tidy, separator), StringRecord::new());
    while reader.read_record(&mut record).map_err(|fault| error!(Syntax, "{fault}"))? {
        let (line, byte) = record.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
        let row = (line + tidy[byte..].iter().take_while(|&&byte| byte == b'\n').count()) as u32;
        if (row == 1 && told.is_some()) || (record.len() == 1 && record[0].starts_with("```")) {
            continue;
        }
        fallible::push(&mut grid.widths, (row, record.len() as u32))?;
        for (column, field) in record.iter().enumerate() {
            grid.push(room, row, column, Cell { raw: unguarded(field), kind: Kind::Text })?;
        }
    }
    grid.seal()?;
    Ok(grid)
}

/// For a file that is not Unicode, a code page in which more of its headers are known than in the usual one.
fn telling_code_page(bytes: &[u8]) -> Option<&'static Encoding> {
    const LINES: usize = 10;
    if bytes.contains(&0) || Encoding::for_bom(bytes).is_some() || core::str::from_utf8(bytes).is_ok() {
        return None;
    }
    let known = |encoding: &&'static Encoding| {
        let (text, is_broken) = encoding.decode_without_bom_handling(&bytes[..bytes.len().min(SAMPLE)]);
        let fields = text.lines().take(LINES).flat_map(|line| line.split(SEPARATORS.map(char::from)));
        if is_broken && bytes.len() <= SAMPLE { 0 } else { fields.filter(|field| words::is_header(field)).count() }
    };
    let best = [BIG5, SHIFT_JIS, GBK, WINDOWS_1254, WINDOWS_1250, WINDOWS_1252].into_iter().max_by_key(known);
    best.filter(|&encoding| encoding != WINDOWS_1252)
}

fn parser(bytes: &[u8], separator: u8) -> csv::Reader<&[u8]> {
    ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(bytes)
}

/// The separator that yields the most known headers, and then the most rows as wide as the header.
fn likeliest_separator(bytes: &[u8]) -> u8 {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let merit = |&separator: &u8| {
        let records: Vec<_> = parser(sample, separator).into_records().take(60).flatten().collect();
        let merit = |record: &StringRecord| {
            let known = record.iter().filter(|field| words::is_header(field)).count();
            (known, records.iter().filter(|other| other.len() == record.len()).count(), record.len())
        };
        records.iter().filter(|record| record.len() > 1).map(merit).max()
    };
    SEPARATORS.into_iter().max_by_key(merit).unwrap_or(b',')
}

/// Makes all line ends alike and drops spaces before an opening quote. It refuses a quote that is never closed,
/// for which the parser would take the rest of the file as one field.
fn tidied(bytes: &[u8], separator: u8) -> Result<Vec<u8>> {
    let mut tidy = fallible::with_capacity(bytes.len())?;
    let (mut line, mut row_start, mut opened) = (1, 0, None);
    // Where the field starts, for as long as it has only spaces.
    let mut blank_since = Some(0);
    let mut bytes = bytes.iter().copied().peekable();
    while let Some(mut byte) = bytes.next() {
        if byte == b'\r' {
            bytes.next_if_eq(&b'\n');
            byte = b'\n';
        }
        match (byte, opened, blank_since) {
            (b'"', Some(_), _) if bytes.next_if_eq(&b'"').is_some() => tidy.push(b'"'),
            (b'"', Some(start), _) => {
                let ends_field = bytes.peek().is_none_or(|next| [separator, b'\r', b'\n', b' '].contains(next));
                ensure!(ends_field || start == line, Syntax, "row {start}: a quote (\") is opened and not closed");
                opened = None;
            }
            (b'"', None, Some(start)) => {
                tidy.truncate(start);
                (opened, blank_since) = (Some(line), None);
            }
            (b'\n', None, _) => (blank_since, row_start) = (Some(tidy.len() + 1), tidy.len()),
            (_, None, _) if byte == separator => blank_since = Some(tidy.len() + 1),
            (b' ', ..) => {}
            _ => blank_since = None,
        }
        line += usize::from(byte == b'\n');
        tidy.push(byte);
        let fits = tidy.len() - row_start <= LONGEST_ROW;
        ensure!(fits, TooLarge, "row {} is longer than {LONGEST_ROW} bytes", opened.unwrap_or(line));
    }
    opened.map_or(Ok(tidy), |start| Err(error!(Syntax, "row {start}: a quote (\") is opened and not closed")))
}
