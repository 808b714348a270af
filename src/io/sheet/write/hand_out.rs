//! A sheet to print for each machine: the work that is still to do there, with room to report on it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, ProtectionOptions, Worksheet, XlsxError};

use super::HandOut;
use super::book::{self, Book, Style, unwritable};
use super::further::{Further, PROGRESS};
use super::layout::{self, Column, Purpose, Value};
use super::list::{List, number};
use crate::{Operation, Placement, Result};

const BEFORE_OWN: [&str; 4] = ["No.", "Job", "Op", "Operation?"];
const AFTER_OWN: [&str; 9] = ["Family?", "Load?", "With?", "Setup?", "Start", "End", "Latest start?", "Due?", "Note?"];
/// The widths, in characters, of the status, the actual start and the actual end, which are written by hand.
const WRITING_ROOM: [usize; 3] = [8, 15, 15];
/// Longer text is wrapped.
const WIDEST_TEXT: usize = 22;
/// The characters across a landscape page at about 7 points. The planner's own columns are shown as far as they fit.
const PAGE_WIDTH: usize = 200;
/// The characters in `Wed 30 Sep`, and in ` 06:00`.
const DAY_WIDTH: usize = 10;
const TIME_WIDTH: usize = 6;
/// In points: a line of text, and the least that leaves room for a pen.
const LINE_HEIGHT: f64 = 13.5;
const ROW_HEIGHT: f64 = 24.0;
/// The title and a line about the plan stand above it.
const HEADER_ROW: u32 = 2;

pub fn add_sheets(book: &mut Book, hand_out: &HandOut<'_>, further: &Further<'_>) -> Result<()> {
    let list = &hand_out.list;
    let own = further.own_headers.iter().map(|header| format!("{header}?"));
    let headers: Vec<_> =
        BEFORE_OWN.map(String::from).into_iter().chain(own).chain(AFTER_OWN.map(String::from)).collect();
    let headers: Vec<_> = headers.iter().map(String::as_str).collect();
    for queue in list.by_machine.chunk_by(|left, right| left.machine == right.machine) {
        let open =
            queue.iter().filter_map(|placement| Some((list.instance.operation(placement.operation)?, placement)));
        let open =
            open.filter(|(operation, placement)| operation.fixed().is_none() || placement.end > list.instance.now());
        let rows: Vec<_> =
            open.zip(1..).map(|((operation, at), place)| row(list, further, operation, at, place)).collect();
        let Some(machine) = list.instance.machine(queue[0].machine).filter(|_| !rows.is_empty()) else { continue };
        let columns = layout::columns(list.clock, Purpose::Showing, &headers, rows.iter());
        let page = Page::new(columns, &rows, BEFORE_OWN.len()..headers.len() - AFTER_OWN.len());
        let titles = [machine.name(), &subtitle(hand_out)];
        page.fill(book.sheet(machine.name())?, titles).map_err(unwritable)?;
    }
    Ok(())
}

fn subtitle(hand_out: &HandOut<'_>) -> String {
    let instance = hand_out.list.instance;
    format!("{}; as of {}", hand_out.title, instance.time_scale().moment(instance.now()))
}

fn row<'a>(
    list: &List<'a>,
    further: &Further<'a>,
    operation: Operation<'a>,
    placement: &Placement,
    place: i64,
) -> Vec<Value<'a>> {
    let id = operation.id();
    let job = operation.job();
    let mut row = alloc::vec![Value::Count(place), job.name().into(), number(operation), operation.name().into()];
    row.extend(further.own_cells(id));
    row.extend([
        operation.family().into(),
        further.load(id),
        list.names(list.plan.resources(id)),
        list.checked.setup(id).map(|setup| list.length(setup.ticks)).into(),
        list.moment(placement.start),
        list.moment(placement.end),
        further.latest_start(id),
        list.due(job),
        note(list, further, operation),
    ]);
    row
}

fn note<'a>(list: &List<'_>, further: &Further<'_>, operation: Operation<'_>) -> Value<'a> {
    let is_late = list.plan.lateness(operation.job().id()).is_some_and(|lateness| lateness > 0);
    let marks = [
        (operation.fixed().is_some(), "begun"),
        (operation.planned().is_some_and(|planned| planned.frozen), "frozen"),
        (is_late, "late"),
    ];
    let marks = marks.into_iter().filter_map(|(applies, mark)| applies.then_some(mark));
    let texts = [further.change(operation.id()), further.breach(operation.id())];
    let notes: Vec<_> = marks.chain(texts).filter(|text| !text.is_empty()).collect();
    (!notes.is_empty()).then(|| notes.join(", ")).into()
}

/// One machine's table, with the widths that it is printed in.
struct Page<'r, 'a> {
    columns: Vec<Column>,
    rows: &'r [Vec<Value<'a>>],
}

impl<'r, 'a> Page<'r, 'a> {
    /// Of the planner's `own` columns, it drops the last ones until the rest fit.
    fn new(mut columns: Vec<Column>, rows: &'r [Vec<Value<'a>>], own: core::ops::Range<usize>) -> Self {
        for column in &mut columns {
            let longest_word = column.header.split(' ').map(|word| word.chars().count()).max().unwrap_or(0);
            let cells = rows.iter().map(|row| printed_width(&row[column.index], column.with_seconds));
            column.width = cells.fold(longest_word, usize::max).min(WIDEST_TEXT) + 2;
        }
        let width = |columns: &[Column]| columns.iter().map(|column| column.width).chain(WRITING_ROOM).sum::<usize>();
        while width(&columns) > PAGE_WIDTH
            && let Some(last) = columns.iter().rposition(|column| own.contains(&column.index))
        {
            columns.remove(last);
        }
        Self { columns, rows }
    }

    fn fill(&self, sheet: &mut Worksheet, [title, subtitle]: [&str; 2]) -> Result<(), XlsxError> {
        let ruled = Format::new().set_font_size(10).set_text_wrap().set_align(FormatAlign::VerticalCenter);
        let ruled = ruled.set_align(FormatAlign::Left).set_border(FormatBorder::Thin).set_border_color(0xa0a0a0);
        let style = Style::new(ruled.clone(), "ddd d mmm");
        let blank = ruled.set_unlocked();
        let heading = book::heading().set_font_size(10).set_text_wrap().set_align(FormatAlign::VerticalCenter);

        sheet.write_string_with_format(0, 0, title, &Format::new().set_bold().set_font_size(18))?;
        sheet.write_string(1, 0, subtitle)?.set_row_height(0, 2.0 * LINE_HEIGHT)?;
        let ours = self.columns.iter().map(|column| (&column.header[..], column.width));
        for ((header, width), at) in ours.chain(PROGRESS.into_iter().zip(WRITING_ROOM)).zip(0..) {
            sheet.write_string_with_format(HEADER_ROW, at, header, &heading)?.set_column_width(at, width as f64)?;
        }
        for (row, number) in self.rows.iter().zip(HEADER_ROW + 1..) {
            let mut lines = 1;
            for (column, at) in self.columns.iter().zip(0..) {
                let value = &row[column.index];
                style.write(sheet, (number, at), value, column.with_seconds)?;
                lines = lines.max(printed_lines(value, column.width));
            }
            for at in self.columns.len()..self.columns.len() + WRITING_ROOM.len() {
                sheet.write_blank(number, at as u16, &blank)?;
            }
            sheet.set_row_height(number, ROW_HEIGHT.max(lines as f64 * LINE_HEIGHT + 2.0))?;
        }

        // The plan is read back from the dispatch list alone, so an edit here would be lost. There is no password.
        let options = ProtectionOptions {
            format_cells: true,
            format_columns: true,
            format_rows: true,
            ..ProtectionOptions::new()
        };
        sheet.protect_with_options(&options).set_screen_gridlines(false);
        sheet.set_freeze_panes(HEADER_ROW + 1, 0)?.set_repeat_rows(0, HEADER_ROW)?;
        sheet.set_landscape().set_print_fit_to_pages(1, 0).set_margins(0.4, 0.4, 0.5, 0.6, 0.3, 0.3).set_footer("&R&P");
        Ok(())
    }
}

/// In characters. Those of East Asian scripts count twice.
fn text_width(text: &str) -> usize {
    text.chars().map(|letter| if letter >= '\u{2e80}' { 2 } else { 1 }).sum()
}

fn printed_width(value: &Value<'_>, with_seconds: bool) -> usize {
    match value {
        Value::Day(_) => DAY_WIDTH,
        Value::Moment(_) => DAY_WIDTH + TIME_WIDTH + if with_seconds { ":00".len() } else { 0 },
        _ => text_width(&value.spell(false)),
    }
}

/// The lines that a cell takes when it is wrapped between words.
fn printed_lines(value: &Value<'_>, width: usize) -> usize {
    let Value::Text(text) = value else { return 1 };
    let mut lines = 1;
    let mut used = 0;
    for word in text.split(' ').map(text_width) {
        if used > 0 && used + word > width {
            lines += 1;
            used = 0;
        }
        lines += word.saturating_sub(1) / width;
        used += word % width + 1;
    }
    lines
}
