//! The front as a sheet with a chart.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use rust_xlsxwriter::{Chart, ChartMarker, ChartMarkerType, ChartSolidFill, ChartType};

use super::book::{Book, unwritable};
use super::layout::Value;
use crate::io::sheet::Clock;
use crate::{Measure, Objective, Result};

pub fn add_sheet(
    book: &mut Book,
    clock: Clock,
    objectives: &[Objective],
    front: &[&[i64]],
    picked: usize,
) -> Result<()> {
    const SHEET: &str = "Front";
    let names: Vec<String> = objectives.iter().map(ToString::to_string).collect();
    let headers: Vec<&str> = ["Point"].into_iter().chain(names.iter().map(String::as_str)).chain(["Chosen"]).collect();
    let value = |(objective, &value): (&Objective, &i64)| match objective.measure() {
        Measure::TardyJobs | Measure::Cost | Measure::Moves => Value::Count(value),
        _ => Value::shown(clock, value),
    };
    let rows = front.iter().enumerate().map(|(index, point)| {
        let (number, chosen) = (Value::Count(index as i64 + 1), (index == picked).then_some("yes").into());
        [number].into_iter().chain(objectives.iter().zip(*point).map(value)).chain([chosen]).collect::<Vec<_>>()
    });
    let sheet = book.table(SHEET, &headers, rows)?;

    // A lone objective is drawn against the point's number.
    let (across, up) = if objectives.len() > 1 { (1, 2) } else { (0, 1) };
    let mut chart = Chart::new(ChartType::Scatter);
    let series = [
        ("Front", 1, front.len(), ChartMarkerType::Circle, 7, 0x0072b2),
        ("Chosen", picked + 1, picked + 1, ChartMarkerType::Diamond, 12, 0xd55e00),
    ];
    for (name, first, last, shape, size, colour) in series {
        let cells = |column: u16| (SHEET, first as u32, column, last as u32, column);
        let mut marker = ChartMarker::new();
        marker.set_type(shape).set_size(size).set_format(ChartSolidFill::new().set_color(colour));
        chart.add_series().set_name(name).set_categories(cells(across)).set_values(cells(up)).set_marker(&marker);
    }
    chart.title().set_name("Lower is better");
    chart.x_axis().set_name((SHEET, 0, across));
    chart.y_axis().set_name((SHEET, 0, up));
    sheet.insert_chart(1, headers.len() as u16 + 1, chart.set_width(720).set_height(440)).map_err(unwritable)?;
    Ok(())
}
