//! What only a workbook has: stored dates, formulas, merged cells and hidden sheets.

use std::io::{Cursor, Write};

use rust_xlsxwriter::{Format, Formula, Worksheet};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::support::{assert_refused, assert_says, jobs, minutes, read, workbook};

fn edited(rows: &str, edit: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut book = workbook(&[("Orders", rows)]);
    edit(book.worksheet_from_index(0).unwrap());
    book.save_to_buffer().unwrap()
}

fn formatted(sheet: &mut Worksheet, row: u32, column: u16, value: f64, code: &str) {
    sheet.write_number_with_format(row, column, value, &Format::new().set_num_format(code)).unwrap();
}

#[test]
fn stored_dates_and_times_are_read_as_they_are_shown() {
    let book = edited("Job,Duration,Due\nA\nB\nC,22.687999999999999", |sheet| {
        formatted(sheet, 1, 1, 1.5 / 24.0, "h:mm");
        formatted(sheet, 2, 1, 30.0 / 24.0, "[h]:mm");
        // 46083 is 2026-03-02.
        formatted(sheet, 1, 2, 46_083.0, "d-m-yyyy");
        formatted(sheet, 2, 2, 46_083.75, "d-m-yyyy h:mm");
        formatted(sheet, 3, 2, 46_084.0, "d-m-yyyy h:mm");
    });
    let expected = "A due 24: Machine 1 1.5; B due 18: Machine 1 30; C due 24: Machine 1 22.688";
    assert_eq!(jobs(book, &["unit=hour", "origin=2026-03-02"]), expected);
}

#[test]
fn a_due_column_of_midnights_holds_plain_dates() {
    let book = edited("Job,Hours,Due\nA,1", |sheet| formatted(sheet, 1, 2, 46_083.0, "yyyy-mm-dd hh:mm:ss"));
    assert_eq!(jobs(book, &["origin=2026-03-02"]), "A due 24: Machine 1 1");
}

#[test]
fn a_formula_counts_by_its_value_and_an_error_is_refused() {
    let with_due = |result: &str| {
        edited("Job,Duration,Due\nA,1", |sheet| {
            drop(sheet.write_formula(1, 2, Formula::new("B2*8").set_result(result)))
        })
    };
    assert_eq!(jobs(with_due("8"), &[]), "A due 8: Machine 1 1");
    assert_refused(with_due("#DIV/0!"), &[], &["sheet \"Orders\", row 2, column \"Due\"", "#DIV/0!"]);
    let (mut original, mut copy) =
        (ZipArchive::new(Cursor::new(with_due("8"))).unwrap(), ZipWriter::new(Cursor::new(Vec::new())));
    for index in 0..original.len() {
        let part = original.by_index(index).unwrap();
        copy.start_file(String::from_utf8_lossy(part.name_raw()), SimpleFileOptions::default()).unwrap();
        copy.write_all(std::io::read_to_string(part).unwrap().replace("<v>8</v>", "<v/>").as_bytes()).unwrap();
    }
    let uncomputed = copy.finish().unwrap().into_inner();
    assert_refused(uncomputed, &[], &["never computed"]);
}

#[test]
fn a_merged_cell_counts_for_each_of_its_rows() {
    let book = edited("Job,Machine,Duration\n,Saw,1\n,Drill,2\nB,Saw,3", |sheet| {
        drop(sheet.merge_range(1, 0, 2, 0, "A", &Format::new()))
    });
    assert_eq!(jobs(book, &[]), "A: Saw 1, Drill 2; B: Saw 3");
}

#[test]
fn a_hidden_sheet_is_read_only_when_named() {
    let mut book = workbook(&[("New", "Job,Time\nA,1"), ("Old", "Job,Time\nB,2")]);
    book.worksheet_from_index(1).unwrap().set_hidden(true);
    let book = book.save_to_buffer().unwrap();
    assert_eq!([jobs(&book, &[]), jobs(&book, &["sheet=Old"])], ["A: Machine 1 1", "B: Machine 1 2"]);
}

#[test]
fn a_cut_off_workbook_is_refused() {
    let book = edited("Job,Time\nA,1", |_| ());
    (4..book.len()).step_by(97).for_each(|length| assert_refused(&book[..length], &[], &["damaged"]));
}

#[test]
fn a_column_of_formulas_stored_as_0_was_never_computed() {
    let book = edited("Job,Saw,Drill,Oven\nA,1,,2", |sheet| drop(sheet.write_formula(1, 2, "B2*8")));
    assert_refused(&book, &[], &["column \"Drill\"", "never computed", "--assume formulas-computed"]);
    assert_eq!(jobs(&book, &["assume=formulas-computed"]), "A: Saw 1, Drill 0, Oven 2");
}

#[test]
fn a_number_format_gives_a_unit_and_leading_zeros_but_makes_no_date_of_hours() {
    let book = edited("Job,Hours\n,1\nB\nC\nD", |sheet| {
        formatted(sheet, 1, 0, 17.0, "00000");
        formatted(sheet, 2, 1, 30.0, "0.0\" min\"");
        formatted(sheet, 3, 1, 3.0, "dd/mm/yyyy");
        formatted(sheet, 4, 1, 2.5, "yyyy-mm-dd hh:mm");
    });
    let expected = "00017: Machine 1 60; B: Machine 1 30; C: Machine 1 180; D: Machine 1 150";
    assert_eq!(minutes(&read(book, &[]).builder.finish().unwrap()), expected);
}

#[test]
fn hidden_rows_are_counted_and_a_hidden_machine_is_asked_about() {
    let book = edited("Job,Saw,Drill\nA,1,2\nB,3,4", |sheet| drop(sheet.set_row_hidden(2)));
    assert_says(&read(&book, &[]).notes.concat(), &["1 hidden row is planned too"]);
    assert_eq!(jobs(&book, &["assume=hidden-rows-left-out"]), "A: Saw 1, Drill 2");
    let book = edited("Job,Saw,Helper,Drill\nA,1,9,2", |sheet| drop(sheet.set_column_hidden(2)));
    assert_refused(&book, &[], &["hidden column \"Helper\""]);
}

#[test]
fn an_open_document_has_repeats_times_dates_and_comments() {
    let text = |text: &str| format!("<t:table-cell o:value-type='string'><x:p>{text}</x:p></t:table-cell>");
    let header = ["Job", "Saw", "Drill", "Due"].map(text).concat();
    let content = format!(
        "<o:document-content><t:table t:name='Orders'><t:table-row>{header}</t:table-row><t:table-row>\
         <t:table-cell><o:annotation><x:p>Ask Ann</x:p></o:annotation><x:p>A<x:s/>&amp; B</x:p></t:table-cell>\
         <t:table-cell t:number-columns-repeated='2' o:value-type='time' o:time-value='PT01H30M00S'/>\
         <t:table-cell o:value-type='date' o:date-value='2026-03-02'><x:p>02.03.26</x:p></t:table-cell></t:table-row>\
         <t:table-row t:number-rows-repeated='1048574'><t:table-cell t:number-columns-repeated='16384'/></t:table-row>\
         </t:table></o:document-content>"
    );
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("content.xml", SimpleFileOptions::default()).unwrap();
    archive.write_all(content.as_bytes()).unwrap();
    assert_eq!(
        jobs(archive.finish().unwrap().into_inner(), &["origin=2026-03-02"]),
        "A & B due 1440: Saw 90, Drill 90"
    );
}
