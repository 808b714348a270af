use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use crate::support::{assert_refused, jobs, workbook};

fn zipped(part: &str, content: &[u8]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file(part, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
    archive.write_all(content).unwrap();
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_cell_in_the_far_corner_is_refused() {
    let mut book = workbook(&[("Orders", "Job,Time\nA,1")]);
    book.worksheet_from_index(0).unwrap().write(1_048_575, 16_383, 1).unwrap();
    assert_refused(book.save_to_buffer().unwrap(), &[], &["XFD1048576", "at most 8192 columns"]);
}

#[test]
fn a_workbook_that_claims_gigabytes_is_refused_unread() {
    let mut book = zipped("xl/worksheets/sheet1.xml", b"<worksheet/>");
    let entry = book.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    book[entry + 24..][..4].copy_from_slice(&4_000_000_000_u32.to_le_bytes());
    assert_refused(book, &[], &["unpacks to 4000000000 bytes; the limit is 268435456"]);
}

#[test]
fn parts_that_would_swell_in_memory_are_refused() {
    assert_refused(zipped("xl/styles.xml", &b"<xf/>".repeat(600_000)), &[], &["more than 500000 tags"]);
    assert_refused(zipped("xl/sharedStrings.xml", &vec![b'a'; 5 << 20]), &[], &["a text of more than 4194304 bytes"]);
}

#[test]
fn too_many_jobs_or_machines_are_refused_with_the_figure() {
    let rows =
        |count, row: fn(usize) -> String| "Job,Machine,Time\n".to_owned() + &(0..count).map(row).collect::<String>();
    assert_refused(rows(50_001, |job| format!("J{job},Saw,1\n")), &[], &["row 50002: more than 50000 jobs"]);
    assert_refused(rows(4_097, |machine| format!("A,M{machine},1\n")), &[], &["row 4098", "more than 4096 machines"]);
}

#[test]
fn a_list_far_past_the_limits_is_refused_before_its_end_is_read() {
    let jobs: String = (0..51_000).map(|job| format!("J{job},Saw,1\n")).collect();
    let too_wide = ",".repeat(9_000);
    assert_refused(format!("Job,Machine,Time\n{jobs}{too_wide}x\n"), &[], &["row 50002: more than 50000 jobs"]);
}

/// An `.xls` workbook of one sheet, with a text in each `(row, column)`.
fn legacy(cells: &[(u16, u16, &str)]) -> Vec<u8> {
    let record = |kind: u16, body: &[u8]| [&kind.to_le_bytes(), &(body.len() as u16).to_le_bytes(), body].concat();
    let start = |kind: u8| record(0x0809, &[0, 6, kind, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    // The sheet is called S, and starts at byte 37.
    let mut records =
        [start(0x05), record(0x0085, &[37, 0, 0, 0, 0, 0, 1, 0, b'S']), record(0x000a, &[]), start(0x10)].concat();
    for &(row, column, text) in cells {
        let head = [row, column, 0, text.len() as u16].map(u16::to_le_bytes).concat();
        records.extend(record(0x0204, &[&head[..], &[0], text.as_bytes()].concat()));
    }
    records.extend(record(0x000a, &[]));
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook").unwrap().write_all(&records).unwrap();
    file.into_inner().into_inner()
}

#[test]
fn an_xls_workbook_is_read_unless_it_has_a_far_cell() {
    let cells = [(0, 0, "Job"), (0, 1, "Time"), (1, 0, "A"), (1, 1, "2"), (65_535, 255, "x")];
    assert_eq!(jobs(legacy(&cells[..4]), &[]), "A: Machine 1 2");
    assert_refused(legacy(&cells), &[], &["span 16777216 cells", "may span 4194304"]);
}
