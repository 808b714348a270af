//! What a search found, or one plan, written as each kind of output.

use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};
use shopfront::io::json;
use shopfront::io::report::Report;
use shopfront::io::sheet::{HandOut, Listing};
use shopfront::{Engine, Objective, Plan, Time};

use crate::output::{Kind, Output};
use crate::terminal::counted;

/// The kinds of file that a front can be written as.
pub const KINDS: &[Kind] = &[Kind::Json, Kind::Txt, Kind::Csv, Kind::Xlsx, Kind::Html];
/// The kinds of file that one plan can be written as.
pub const PLAN_KINDS: &[Kind] = &[Kind::Json, Kind::Csv, Kind::Xlsx, Kind::Html];

/// What a page or a hand-out is called. It may be passed on, so it names no folder.
pub fn title(file: &Path) -> String {
    file.file_name().unwrap_or_default().to_string_lossy().into()
}

/// What a hand-out shows besides its plan.
#[derive(Clone, Copy)]
pub struct Paper<'a> {
    pub title: &'a str,
    pub listing: &'a Listing,
    /// What the latest starts keep to.
    pub buffer: Time,
    pub limits: &'a [(Objective, i64)],
}

impl Paper<'_> {
    /// Writes a plan that stands alone.
    pub fn write_plan(self, output: &Output, plan: &Plan) -> Result<()> {
        match output.kind {
            Kind::Json => output.write(|out| Ok(json::write_plan(plan, out)?)),
            Kind::Html => output.write(|out| Ok(Report::new(self.title).write(out, [Ok(plan)], 0)?)),
            _ => {
                let checked = plan.check()?;
                let objectives = plan.instance().default_objectives();
                let point = objectives.iter().map(|objective| checked.value(objective)).collect::<Result<_, _>>()?;
                self.hand_out(output, plan, &objectives, &[point], 0)
            }
        }
    }

    fn hand_out(
        self,
        output: &Output,
        plan: &Plan,
        objectives: &[Objective],
        points: &[Vec<i64>],
        row: usize,
    ) -> Result<()> {
        output.write(|out| {
            let mut hand_out = HandOut::new(plan, self.title)?;
            hand_out.set_listing(self.listing);
            hand_out.set_margins(self.buffer, self.limits);
            let bytes = match output.kind {
                Kind::Csv => hand_out.csv()?,
                _ => hand_out.workbook(objectives, &Vec::from_iter(points.iter().map(Vec::as_slice)), row)?,
            };
            Ok(out.write_all(&bytes)?)
        })
    }
}

/// A front, with where it came from.
pub struct Findings<'a> {
    pub engine: &'a mut Engine,
    /// How the instance was read, and the picked row if the front has it.
    pub options: &'a json::Input,
    pub paper: Paper<'a>,
    pub report: &'a Report,
}

impl Findings<'_> {
    /// Writes one output, and says what it holds.
    pub fn write(&mut self, output: &Output) -> Result<String> {
        let count = self.engine.points();
        let picked = self.options.picked.map(|row| row - 1);
        match output.kind {
            Kind::Json => output.write(|out| Ok(json::write_result(self.engine, self.options, out)?))?,
            Kind::Html => output.write(|out| Ok(self.report.write_front(out, self.engine, picked.unwrap_or(0))?))?,
            Kind::Txt => return output.write(|out| self.points(out)).map(|()| counted(count, "point")),
            Kind::Csv | Kind::Xlsx => return self.dispatch_list(output, picked),
        }
        Ok(counted(count, "schedule"))
    }

    /// A point a line, in ticks, as moocore reads it.
    fn points(&self, out: &mut dyn Write) -> Result<()> {
        for point in self.engine.front() {
            writeln!(out, "{}", point.iter().map(i64::to_string).collect::<Vec<_>>().join(" "))?;
        }
        Ok(())
    }

    fn dispatch_list(&mut self, output: &Output, picked: Option<usize>) -> Result<String> {
        let objectives = self.engine.config().objectives().to_vec();
        let points: Vec<_> = self.engine.front().map(<[i64]>::to_vec).collect();
        let picked = picked.and_then(|row| Some((row, self.engine.plan(row)?)));
        let (row, plan) = picked.with_context(|| format!("{} was not written", output.path.display()))?;
        let title = format!("{}, row {}", self.paper.title, row + 1);
        Paper { title: &title, ..self.paper }.hand_out(output, plan, &objectives, &points, row)?;
        Ok(format!("the dispatch list of row {}", row + 1))
    }
}
