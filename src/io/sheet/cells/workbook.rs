//! `.xlsx` and `.xlsm` workbooks.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use std::collections::{HashMap, HashSet};
use std::io::Cursor;

use calamine::{DataRef, Dimensions, Reader, Sheet, SheetType, SheetVisible, Xlsx};
use zip::ZipArchive;

use super::format::NumberFormat;
use super::package::damaged;
use super::xml::{self, Node};
use super::{Cell, Grid, Kind, Room};
use crate::{Result, fallible};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// With `trusts_formulas`, a formula's stored 0 is its value even if the workbook asks to be computed anew.
pub fn read(name: &str, bytes: &[u8], trusts_formulas: bool, room: &mut Room) -> Result<Vec<Grid>> {
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (parts, is_stale) = sheet_parts(&mut archive)?;
    let sheets = workbook.sheets_metadata().to_vec();
    each_sheet(name, &sheets, |grid, sheet| {
        grid.counts_from_1904 = workbook.has_1904_epoch();
        read_cells(&mut workbook, sheet, grid, room)?;
        let xml = xml::part(&mut archive, parts.get(sheet).map_or("", String::as_str))?;
        if ["hidden=", "<f", ":f"].iter().any(|sign| xml.contains(sign)) {
            read_layout(&xml, is_stale && !trusts_formulas, grid, room)?;
        }
        let is_merged = xml.is_empty() || xml.contains("mergeCell");
        let merged = if is_merged { workbook.merge_cells_by_sheet_name(sheet).map_err(damaged)? } else { Vec::new() };
        grid.spread(room, merged.iter().map(merged_rows))
    })
}

pub fn merged_rows(area: &Dimensions) -> (usize, u32, u32) {
    (area.start.1 as usize, area.start.0.saturating_add(1), area.end.0.saturating_add(1))
}

pub fn each_sheet(
    file: &str,
    sheets: &[Sheet],
    mut fill: impl FnMut(&mut Grid, &str) -> Result<()>,
) -> Result<Vec<Grid>> {
    let grids = sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).map(|sheet| {
        let mut grid = Grid::new(file, Some(&sheet.name));
        grid.hidden = sheet.visible != SheetVisible::Visible;
        fill(&mut grid, &sheet.name).map_err(|error| error.at(format_args!("sheet \"{}\"", sheet.name)))?;
        Ok(grid)
    });
    grids.collect()
}

fn read_cells(workbook: &mut Workbook<'_>, sheet: &str, grid: &mut Grid, room: &mut Room) -> Result<()> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let codes = cells.styles().iter().map(|style| style.number_format.as_ref().map_or("", |it| &it.format_code));
    let formats: Vec<_> = codes.map(NumberFormat::new).collect();
    let general = NumberFormat::default();
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
        let (row, column) = cell.get_position();
        let format = formats.get(style).unwrap_or(&general);
        let (text, kind) = match cell.get_value() {
            DataRef::Int(value) => (value.to_string(), Kind::Number),
            DataRef::Float(value) => format.spell_number(*value),
            DataRef::SharedString(text) => ((*text).into(), Kind::Text),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                (text.into(), Kind::Text)
            }
            DataRef::Bool(value) => (value.to_string(), Kind::Text),
            DataRef::DateTime(moment) => format.spell_days(moment.as_f64(), grid.epoch_serial()),
            DataRef::Error(fault) => (fault.to_string(), Kind::Fault),
            DataRef::Empty => continue,
        };
        grid.push(room, row.saturating_add(1), column as usize, Cell { raw: &text, kind })?;
    }
    Ok(())
}

/// The part that holds each sheet, and whether the workbook asks to be computed when it is opened.
fn sheet_parts(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Result<(HashMap<String, String>, bool)> {
    let mut targets = HashMap::new();
    xml::walk(&xml::part(archive, "xl/_rels/workbook.xml.rels")?, |node| {
        if let Node::Open(tag) = node
            && let Some((id, target)) = tag.get("Id").zip(tag.get("Target"))
        {
            targets.insert(id.into_owned(), target.strip_prefix('/').map_or(format!("xl/{target}"), String::from));
        }
        Ok(())
    })?;
    let mut parts = HashMap::new();
    let mut is_stale = false;
    xml::walk(&xml::part(archive, "xl/workbook.xml")?, |node| {
        if let Node::Open(tag) = node {
            is_stale |= tag.is_set("fullCalcOnLoad");
            parts.extend(tag.get("name").map(String::from).zip(tag.get("id").and_then(|id| targets.remove(&*id))));
        }
        Ok(())
    })?;
    Ok((parts, is_stale))
}

/// The column of a reference like `AB12`, from 0.
fn column_of(reference: &str) -> usize {
    let letters = reference.bytes().take_while(u8::is_ascii_uppercase).take(3);
    letters.fold(0, |column, letter| column * 26 + usize::from(letter - b'A') + 1).saturating_sub(1)
}

/// Finds hidden rows and columns, and the formulas that the program which wrote them left without a value. If the
/// workbook `is_stale`, so are those of a column in which every one has the value 0.
fn read_layout(xml: &str, is_stale: bool, grid: &mut Grid, room: &mut Room) -> Result<()> {
    let mut row = 0_u32;
    let mut next_column = 0;
    let mut has_formula = false;
    let mut is_text = false;
    let mut in_value = false;
    let mut value = String::new();
    let mut zeros = Vec::new();
    let mut computed = HashSet::new();
    xml::walk(xml, |node| {
        match node {
            Node::Open(tag) => match tag.name() {
                "col" if tag.is_set("hidden") => {
                    let [first, last] = ["min", "max"].map(|end| tag.number(end).unwrap_or(0) as usize);
                    fallible::push(&mut grid.hidden_columns, first.saturating_sub(1)..last)?;
                }
                "row" => {
                    row = tag.number("r").unwrap_or(row.saturating_add(1));
                    next_column = 0;
                    if tag.is_set("hidden") {
                        fallible::push(&mut grid.hidden_rows, row)?;
                    }
                }
                "c" => {
                    next_column = tag.get("r").map_or(next_column, |reference| column_of(&reference)) + 1;
                    is_text = matches!(tag.get("t").as_deref(), Some("str" | "s" | "inlineStr" | "b"));
                    has_formula = false;
                    value.clear();
                }
                "f" => has_formula = true,
                "v" => in_value = true,
                _ => {}
            },
            Node::Text(text) if in_value => value.push_str(text),
            Node::Close("v") => in_value = false,
            Node::Close("c") if has_formula => match (is_text, value.trim(), next_column.saturating_sub(1)) {
                (false, "", column) => grid.push(room, row, column, Cell::UNCOMPUTED)?,
                (false, "0", column) => fallible::push(&mut zeros, (row, column))?,
                (.., column) => drop(computed.insert(column)),
            },
            _ => {}
        }
        Ok(())
    })?;
    zeros.retain(|(_, column)| is_stale && !computed.contains(column));
    zeros.into_iter().try_for_each(|(row, column)| grid.push(room, row, column, Cell::LIKELY_UNCOMPUTED))
}
