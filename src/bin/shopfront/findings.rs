//! What a search found, written as each kind of output.

use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};
use shopfront::Engine;
use shopfront::io::{json, report, sheet};

use crate::output::{Kind, Output};
use crate::terminal::counted;

/// The kinds of file that a front can be written as.
pub const KINDS: &[Kind] = &[Kind::Json, Kind::Txt, Kind::Csv, Kind::Xlsx, Kind::Html];

/// A front, with where it came from.
pub struct Findings<'a> {
    pub engine: &'a mut Engine,
    /// The instance file, and how it was read.
    pub source: (&'a Path, &'a json::Input),
    /// The picked row, unless the front has no such row.
    pub picked: Option<usize>,
}

impl Findings<'_> {
    /// Writes one output, and says what it holds.
    pub fn write(&mut self, output: &Output) -> Result<String> {
        let (count, (file, options)) = (self.engine.front().len(), self.source);
        match output.kind {
            Kind::Json => output.write(|out| Ok(json::write_result(self.engine, options, out)?))?,
            Kind::Html => {
                // The page may be passed on, so it names no folder.
                let title = file.file_name().unwrap_or_default().to_string_lossy();
                output.write(|out| Ok(report::write_front(out, self.engine, &title, self.picked.unwrap_or(0))?))?;
            }
            Kind::Txt => return output.write(|out| self.points(out)).map(|()| counted(count, "point")),
            Kind::Csv | Kind::Xlsx => return self.dispatch_list(output),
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

    fn dispatch_list(&mut self, output: &Output) -> Result<String> {
        let objectives = self.engine.config().objectives().to_vec();
        let points: Vec<_> = self.engine.front().map(<[i64]>::to_vec).collect();
        let picked = self.picked.and_then(|row| Some((row, self.engine.plan(row)?)));
        let (row, plan) = picked.with_context(|| format!("{} was not written", output.path.display()))?;
        output.write(|out| {
            let bytes = match output.kind {
                Kind::Csv => sheet::plan_csv(plan)?,
                _ => sheet::plan_workbook(plan, &objectives, &Vec::from_iter(points.iter().map(Vec::as_slice)), row)?,
            };
            Ok(out.write_all(&bytes)?)
        })?;
        Ok(format!("the dispatch list of row {}", row + 1))
    }
}
