//! Tells a file's format from its content, and hands it to that format's reader.

use anyhow::{Context, Result, ensure};
use clap::builder::{PossibleValue, PossibleValuesParser};
use shopfront::InstanceBuilder;
use shopfront::io::sheet::Listing;
use shopfront::io::text::{self, Format};
use shopfront::io::{self, json, sheet};

use super::{Input, name};
use crate::status::usage;
use crate::terminal::{escaped, note};

const JSON: &str = "json";
const SHEET: &str = "sheet";
/// How a zip archive (.xlsx, .ods) and a compound file (.xls) begin.
const WORKBOOKS: [&[u8]; 2] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"];
/// The lines that show whether a text is a table.
const SAMPLE: usize = 20;

/// Reads `--format`, and lists its values for help and completion.
pub fn formats() -> PossibleValuesParser {
    let own = [
        PossibleValue::new(JSON).help("Shopfront's own"),
        PossibleValue::new(SHEET).help("A job list in CSV, TSV, Excel or OpenDocument").aliases(sheet::EXTENSIONS),
    ];
    let benchmarks = Format::all().map(|format| PossibleValue::new(format.name()).help(format.summary()));
    PossibleValuesParser::new(own.into_iter().chain(benchmarks))
}

pub fn read(input: &Input, bytes: &[u8], keeps_progress: bool) -> Result<(InstanceBuilder, Listing)> {
    let (file, format) = (name(&input.file), input.format.as_deref());
    let has_extension = |known: &str| input.file.extension().is_some_and(|found| found.eq_ignore_ascii_case(known));
    let is_sheet = match format {
        Some(format) => format == SHEET || sheet::EXTENSIONS.contains(&format),
        None => WORKBOOKS.iter().any(|start| bytes.starts_with(start)),
    };
    if is_sheet {
        return job_list(input, bytes, keeps_progress);
    }

    let is_named_list = format.is_none() && sheet::EXTENSIONS.iter().copied().any(has_extension);
    let decoded = match io::decode(bytes, input.sheet.encoding()) {
        // A list's headers may tell its code page.
        Err(_) if is_named_list => return job_list(input, bytes, keeps_progress),
        decoded => decoded.context(file.clone())?,
    };
    let content = decoded.text.trim_start();
    ensure!(!content.is_empty(), "{file}: the file is empty");
    let is_json = format.map_or(content.starts_with('{') || has_extension(JSON), |format| format == JSON);
    let may_be_list = format.is_none() && !is_json;
    if may_be_list && (input.sheet.first_given().is_some() || is_named_list) {
        return job_list(input, bytes, keeps_progress);
    }
    if let Some(flag) = input.sheet.first_given() {
        return Err(usage(format!("--{} is for job lists, and {file} is not one", flag.trim_start_matches('-'))));
    }

    let builder = if is_json {
        only_instance(input)?;
        json::read_instance(decoded.text.as_bytes()).context(file.clone())?
    } else {
        match text::read(&decoded.text, format.map(Format::named).transpose()?, input.instance) {
            Ok(reading) => {
                let (format, count) = (reading.format.name(), reading.instances);
                let which = format!(", instance {} of {count}; --instance chooses", input.instance.unwrap_or(1));
                note!("{}: read as --format {format}{}", escaped(&file), if count > 1 { &which } else { "" });
                reading.builder
            }
            // Excel saves "Unicode text" as .txt, and a pipe has no name at all.
            Err(_) if may_be_list && is_table(content) => return job_list(input, bytes, keeps_progress),
            Err(error) => return Err(error).context(file),
        }
    };
    if let Some(encoding) = decoded.assumed {
        note!("{}: not UTF-8, so read as {encoding}; --encoding names another", escaped(&file));
    }
    Ok((builder, Listing::default()))
}

fn job_list(input: &Input, bytes: &[u8], keeps_progress: bool) -> Result<(InstanceBuilder, Listing)> {
    only_instance(input)?;
    let list = input.sheet.read(&input.file, bytes, input.shop, keeps_progress)?;
    list.notes.iter().for_each(|line| note!("{line}"));
    Ok((list.builder, list.listing))
}

fn only_instance(input: &Input) -> Result<()> {
    match input.instance {
        None | Some(1) => Ok(()),
        Some(number) => Err(usage(format!("--instance {number}: {} holds only one", name(&input.file)))),
    }
}

/// Whether most lines are cells, and some have words. A benchmark file has bare numbers, but for a title or two.
fn is_table(text: &str) -> bool {
    let lines = || text.lines().filter(|line| !line.trim().is_empty() && !line.starts_with('#')).take(SAMPLE);
    let cells = || lines().filter(|line| line.contains([',', ';', '\t']));
    2 * cells().count() > lines().count() && cells().any(|line| line.contains(char::is_alphabetic))
}
