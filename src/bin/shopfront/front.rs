//! A front as the terminal shows it: the table, the plot, and what it gains over doing no search.

use std::io::{self, IsTerminal};

use anyhow::Result;
use shopfront::indicators::knee;
use shopfront::io::sheet::Clock;
use shopfront::{Engine, Measure, Objective};

use crate::advice;
use crate::baseline::Baseline;
use crate::plot::{self, Axis};
use crate::rows::Rows;
use crate::table::{Align, Table};
use crate::terminal::{escaped, figure, note, print};
use crate::units::title;

/// The rows that leave room for the plot on a screen.
const SCREEN_ROWS: usize = 15;
/// A line says as much as a plot of fewer points.
const FEWEST_PLOTTED: usize = 3;

/// An engine's front, read once.
pub struct Front<'a> {
    engine: &'a Engine,
    points: &'a [Vec<i64>],
    rows: Rows,
    clock: Clock,
    knee: usize,
    /// The row that `--pick` named, if it was given.
    picked: Option<usize>,
    baseline: Option<Baseline>,
    advice: Vec<String>,
}

impl<'a> Front<'a> {
    pub fn new(engine: &'a mut Engine, points: &'a [Vec<i64>], picked: Option<usize>) -> Self {
        let clock = Clock::new(engine.instance());
        let knee = knee(points).unwrap_or(0);
        let mut rows = Rows::of(engine);
        let baseline = Baseline::of(engine);
        baseline.iter().for_each(|baseline| rows.note_punctual(&baseline.plan));
        let chosen = picked.unwrap_or(knee);
        let objectives = engine.config().objectives().to_vec();
        let advice = [
            advice::punctual_row(&rows, chosen, clock),
            engine.plan(chosen).and_then(|plan| advice::needless_lateness(plan, &rows, &objectives)),
            advice::unpriced_moves(engine.instance(), engine.config()),
            advice::unused_weights(engine.instance(), engine.config()),
        ];
        let advice = advice.into_iter().flatten().collect();
        Self { engine, points, rows, clock, knee, picked, baseline, advice }
    }

    /// The table goes to standard output, in full unless that is a screen. The rest is for people, on standard error.
    pub fn show(&self) -> Result<()> {
        let engine = self.engine;
        let count = engine.points();
        let rows = self.rows(if io::stdout().is_terminal() { SCREEN_ROWS } else { count });
        note!("");
        let table = self.table(&rows).to_string();
        // Programs read a schedule from each line of standard output, so the line of bounds goes with the messages.
        let footer =
            table.trim_end().rfind('\n').filter(|_| !engine.bounds().is_empty()).map_or(table.len(), |end| end + 1);
        let printed = print(&table[..footer]);
        if footer < table.len() {
            figure(table[footer..].trim_end());
        }
        if rows.len() < count {
            note!("({} of {count} rows; a pipe or a file gets them all)", rows.len());
        }
        // Without a table between them, two blank lines would meet.
        if io::stdout().is_terminal() {
            note!("");
        }
        if let Some(plot) = self.plot() {
            figure(format_args!("{plot}\n"));
        }
        if let Some(comparison) = self.comparison() {
            figure(comparison);
        }
        self.advice.iter().for_each(|advice| note!("{advice}\n"));
        if !engine.statistics().within_limits && !engine.config().limits().is_empty() {
            note!("{}\n", self.shortfall());
        }
        printed
    }

    fn objectives(&self) -> &'a [Objective] {
        self.engine.config().objectives()
    }

    /// The rows that fit in about `most` lines: evenly spread, with the marked ones and each objective's best.
    fn rows(&self, most: usize) -> Vec<usize> {
        let count = self.points.len();
        if count <= most {
            return (0..count).collect();
        }
        let best = |axis| (0..count).min_by_key(|&row| self.points[row][axis]);
        let mut rows: Vec<_> =
            (0..self.objectives().len()).filter_map(best).chain([self.knee]).chain(self.picked).collect();
        let spread = most.saturating_sub(rows.len()).max(1);
        rows.extend((0..=spread).map(|step| step * (count - 1) / spread));
        rows.sort_unstable();
        rows.dedup();
        rows
    }

    /// The objectives, the other limited values, the date on which all work ends, and the count of late orders. A
    /// last line has the bounds, if there are any.
    fn table(&self, rows: &[usize]) -> Table {
        let (objectives, limits) = (self.objectives(), self.engine.config().limits());
        let others =
            || limits.iter().map(|limit| &limit.0).enumerate().filter(|(_, value)| !objectives.contains(value));
        let makespan = objectives.iter().position(|objective| *objective == Measure::Makespan.into());
        let end = |row: usize| Some(self.points[row][makespan?]).filter(|&tick| self.clock.seconds(tick).is_some());
        let end = |row| end(row).map(|tick| self.clock.moment(tick));

        let values = objectives.iter().chain(others().map(|(_, value)| value));
        let counts_late = values.clone().any(|value| *value == Measure::TardyJobs.into());
        let late = |row: usize| self.rows.all.get(row).filter(|_| !counts_late).map(|row| row.late.to_string());
        let mut columns = vec![("row".into(), Align::Right)];
        columns.extend(values.map(|value| (title(self.clock, value), Align::Point)));
        columns.extend(end(0).map(|_| ("work ends".into(), Align::Left)));
        columns.extend(late(0).map(|_| ("late orders".into(), Align::Right)));
        columns.push((String::new(), Align::Left));
        let width = columns.len();
        let mut table = Table::new(columns);
        for &row in rows {
            let limited = others().filter_map(|(limit, value)| Some((value, self.engine.limited_value(row, limit)?)));
            let values = objectives.iter().zip(self.points[row].iter().copied()).chain(limited);
            let cells = values.map(|(objective, value)| self.clock.value(objective.measure(), value));
            let cells = cells.chain(end(row)).chain(late(row)).chain([self.marks(row)]);
            table.row([(row + 1).to_string()].into_iter().chain(cells));
        }
        if !self.engine.bounds().is_empty() {
            let bounds = objectives.iter().zip(self.engine.bounds());
            let mut cells = vec![">=".into()];
            cells.extend(bounds.map(|(objective, &bound)| self.clock.value(objective.measure(), bound)));
            cells.resize(width - 1, String::new());
            table.row(
                cells.into_iter().chain([format!("<- lower bound{}", if objectives.len() > 1 { "s" } else { "" })]),
            );
        }
        table
    }

    fn marks(&self, row: usize) -> String {
        let marks = [(row == self.knee && self.points.len() > 1, "knee"), (Some(row) == self.picked, "picked")];
        let marks: Vec<_> = marks.into_iter().filter_map(|(applies, mark)| applies.then_some(mark)).collect();
        if marks.is_empty() { String::new() } else { format!("<- {}", marks.join(", ")) }
    }

    /// The first two objectives against each other, with a legend.
    fn plot(&self) -> Option<String> {
        let [across, up, ..] = self.objectives() else { return None };
        let marked = [(self.knee, 'K')].into_iter().chain(self.picked.map(|row| (row, 'P')));
        let marks = (0..self.points.len()).map(|row| (row, 'o')).chain(marked);
        let dots: Vec<_> = marks.map(|(row, mark)| (self.points[row][0], self.points[row][1], mark)).collect();
        let axis = |objective: &Objective, axis: usize| {
            let values = self.points.iter().map(|point| point[axis]);
            let ends =
                [values.clone().min(), values.max()].map(|end| self.clock.value(objective.measure(), end.unwrap_or(0)));
            Axis { title: escaped(title(self.clock, objective)), ends }
        };
        (self.points.len() >= FEWEST_PLOTTED).then(|| {
            let picked = self.picked.map(|row| format!("   P picked, row {}", row + 1)).unwrap_or_default();
            let drawn = plot::draw(&dots, &axis(across, 0), &axis(up, 1));
            format!("{drawn}\n\nK knee, the best balance: row {}{picked}", self.knee + 1)
        })
    }

    /// The chosen row and each objective's best, beside the baseline.
    fn comparison(&self) -> Option<Table> {
        let baseline = self.baseline.as_ref()?;
        let chosen = self.picked.unwrap_or(self.knee);
        let titles =
            [baseline.name.clone(), format!("row {}", chosen + 1), String::new(), "best row".into(), String::new()];
        let width = if self.points.len() > 1 { titles.len() } else { 3 };
        let columns = titles.into_iter().take(width).map(|title| (title, Align::Right));
        let mut table = Table::new([("Compared with".into(), Align::Left)].into_iter().chain(columns));
        for (axis, (objective, &base)) in self.objectives().iter().zip(&baseline.point).enumerate() {
            let best = self.points.iter().map(|point| point[axis]).min()?;
            // A makespan is a moment, so its change is measured against the time from now.
            let zero = if objective.measure() == Measure::Makespan { self.start() } else { 0 };
            let cells = [self.points[chosen][axis], best]
                .map(|value| [self.clock.value(objective.measure(), value), change(base - zero, value - zero)]);
            let row = [title(self.clock, objective), self.clock.value(objective.measure(), base)];
            table.row(row.into_iter().chain(cells.into_iter().flatten()));
        }
        Some(table)
    }

    fn start(&self) -> i64 {
        let instance = self.engine.instance();
        instance.jobs().map(|job| job.release()).min().unwrap_or(0).max(instance.now())
    }

    /// How near the front comes to each limit that it misses.
    fn shortfall(&self) -> String {
        let row = self.picked.unwrap_or(self.knee);
        let mut text = format!("No schedule was found within the limits. These come nearest; in row {}:", row + 1);
        for (limit, (value, most)) in self.engine.config().limits().iter().enumerate() {
            let reached = self.engine.limited_value(row, limit).unwrap_or(*most);
            let shown = |number| self.clock.value(value.measure(), number);
            let verdict = if reached > *most {
                format!("{} over", shown(reached.saturating_sub(*most)))
            } else {
                "within".into()
            };
            let name = escaped(title(self.clock, value));
            text += &format!("\n  {name} is {}, {verdict} its limit of {}", shown(reached), shown(*most));
        }
        text
    }
}

fn change(from: i64, to: i64) -> String {
    match from {
        _ if from == to => "same".into(),
        ..=0 => String::new(),
        _ => format!("{:+.1}%", 100.0 * (to as f64 - from as f64) / from as f64),
    }
}
