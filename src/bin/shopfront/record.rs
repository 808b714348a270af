//! A file that holds plans: a result, or a dispatch list in its place.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use shopfront::io::json::ResultReader;
use shopfront::io::sheet::{self, DispatchList};
use shopfront::{Instance, Plan};

use crate::input::{self, Input, name, open_result};
use crate::pick::Pick;
use crate::terminal::note;

/// The bytes that tell JSON from a table.
const OPENING: u64 = 4_096;

/// An open result or dispatch list.
pub struct Record<'a> {
    pub path: &'a Path,
    /// `None` for a dispatch list, which can be read only for an instance.
    pub result: Option<ResultReader<'static>>,
}

/// A plan of a result.
pub struct Picked {
    /// Counted from 1.
    pub row: usize,
    /// Whether it is the one that the result names as handed out.
    pub was_handed_out: bool,
    pub plan: Plan,
}

impl<'a> Record<'a> {
    pub fn open(path: &'a Path) -> Result<Self> {
        Ok(Self { path, result: if is_list(path) { None } else { Some(open_result(path)?) } })
    }

    /// `input`, with the flags that were left out taken from a result.
    pub fn completing(&self, input: Input) -> Result<Input> {
        match &self.result {
            Some(result) => input.or_recorded(result.header()),
            None => Ok(input),
        }
    }
}

fn is_list(path: &Path) -> bool {
    let has_extension = |known: &str| path.extension().is_some_and(|found| found.eq_ignore_ascii_case(known));
    let is_named_so = sheet::EXTENSIONS.iter().copied().any(has_extension);
    // A pipe can be read only once.
    if has_extension("json") || !path.is_file() {
        return is_named_so;
    }
    let mut opening = Vec::new();
    let _ = File::open(path).and_then(|file| file.take(OPENING).read_to_end(&mut opening));
    opening.iter().find(|byte| byte.is_ascii_graphic()).map_or(is_named_so, |first| !b"{[".contains(first))
}

/// Reads a dispatch list, and says how it was understood.
pub fn read_list(path: &Path, instance: &Instance, input: &Input) -> Result<DispatchList> {
    let list = DispatchList::read(&name(path), &input::open(path)?, instance, &input.sheet_options()?)?;
    list.notes().iter().for_each(|line| note!("{line}"));
    Ok(list)
}

/// The plan that `pick` names, or else the one that was handed out, or else the knee. It may be of an earlier version
/// of `instance`.
pub fn picked(result: &mut ResultReader, instance: &Instance, pick: Option<&Pick>) -> Result<Picked> {
    result.rewind()?;
    let mut points = Vec::new();
    while let Some(entry) = result.next_earlier_schedule(instance)? {
        points.push(entry.values.to_vec());
    }
    ensure!(!points.is_empty(), "it holds no schedule");
    let handed_out = result.header().input.picked;
    let count = points.len();
    if let Some(row) = handed_out.filter(|_| pick.is_none()) {
        ensure!((1..=count).contains(&row), "it names row {row} as picked, and has {count}; --pick names another");
    }
    let pick = pick.cloned().or(handed_out.map(Pick::Row)).unwrap_or_default();
    let row = pick.among(&points, &result.header().objectives)? + 1;
    result.rewind()?;
    for _ in 1..row {
        result.next_earlier_schedule(instance)?;
    }
    let entry = result.next_earlier_schedule(instance)?.context("it changed while it was read")?;
    ensure!(!entry.schedule.is_empty(), "none of its jobs is in this instance; jobs are matched by name");
    let mut plan = Plan::new(instance)?;
    plan.copy_from(entry.plan)?;
    Ok(Picked { row, was_handed_out: handed_out == Some(row), plan })
}
