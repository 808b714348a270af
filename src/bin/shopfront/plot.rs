//! A small plot of a front's first two objectives, in plain ASCII so that any terminal or log shows it.

use unicode_width::UnicodeWidthStr;

const WIDTH: usize = 56;
const HEIGHT: usize = 12;

/// One axis: its title, and the text of its least and greatest value. All are already escaped.
pub struct Axis {
    pub title: String,
    pub ends: [String; 2],
}

/// Draws each `(x, y, mark)`. Where two fall on one cell, the later one shows.
pub fn draw(points: &[(i64, i64, char)], across: &Axis, up: &Axis) -> String {
    let (column, row) =
        (scale(points.iter().map(|point| point.0), WIDTH), scale(points.iter().map(|point| point.1), HEIGHT));
    let mut grid = [[' '; WIDTH]; HEIGHT];
    for &(x, y, mark) in points {
        grid[HEIGHT - 1 - row(y)][column(x)] = mark;
    }

    let margin = up.ends[0].len().max(up.ends[1].len());
    let mut lines = vec![format!("{:margin$} {}", "", up.title)];
    for (index, cells) in grid.iter().enumerate() {
        let label = match index {
            0 => &up.ends[1],
            _ if index == HEIGHT - 1 => &up.ends[0],
            _ => "",
        };
        lines.push(format!("{label:>margin$} | {}", String::from_iter(cells)).trim_end().into());
    }
    lines.push(format!("{:margin$} +-{}", "", "-".repeat(WIDTH)));
    let [least, most] = &across.ends;
    let room = WIDTH.saturating_sub(least.len() + most.len() + across.title.width()).max(2);
    let (before, after) = (room / 2, room - room / 2);
    lines.push(format!("{:margin$}   {least}{:before$}{}{:after$}{most}", "", "", across.title, ""));
    lines.join("\n")
}

/// Maps the range of `values` to the cells `0..cells`.
fn scale(values: impl Iterator<Item = i64> + Clone, cells: usize) -> impl Fn(i64) -> usize {
    let (least, most) = (values.clone().min().unwrap_or(0), values.max().unwrap_or(0));
    move |value| {
        (value.abs_diff(least) as f64 / most.abs_diff(least).max(1) as f64 * (cells - 1) as f64).round() as usize
    }
}
