//! Which job, step, machine and resource a row means.

use alloc::string::String;
use alloc::vec::Vec;
use std::collections::{HashMap, HashSet};

use crate::io::sheet::value::{number, text};
use crate::{Job, MachineId, Operation, Time};

/// What is left of a name after a trip through CSV and a spreadsheet, which drops the zeros before a number.
fn key(name: &str) -> String {
    let folded = text::fold(text::unguarded(&text::guarded(text::unguarded(name))));
    let is_number = folded.bytes().all(|byte| byte.is_ascii_digit());
    if is_number { folded.trim_start_matches('0').into() } else { folded }
}

/// Finds things by their names: exactly, or else by a spelling that fits only one.
pub struct Names<'i, T> {
    exact: HashMap<&'i str, T>,
    near: HashMap<String, Option<T>>,
}

impl<'i, T: Copy> Names<'i, T> {
    pub fn new(things: impl Iterator<Item = (&'i str, T)>) -> Self {
        let exact: HashMap<_, _> = things.collect();
        let mut near = HashMap::new();
        for (name, &thing) in &exact {
            near.entry(key(name)).and_modify(|found| *found = None).or_insert(Some(thing));
        }
        Self { exact, near }
    }

    pub fn find(&self, name: &str) -> Option<T> {
        self.exact.get(name).copied().or_else(|| *self.near.get(&key(name))?)
    }

    /// The things in a list like `Ann, Jig 4`, whose names may hold commas themselves; or else the rest that is unknown.
    pub fn find_all<'l>(&self, mut list: &'l str) -> Result<Vec<T>, &'l str> {
        let mut found = Vec::new();
        while !text::is_blank(list) {
            let ends = list.match_indices([',', ';', '|', '+']).map(|(end, _)| end).chain([list.len()]).rev();
            let (end, thing) =
                ends.into_iter().find_map(|end| Some((end, self.find(&list[..end])?))).ok_or(list.trim())?;
            found.push(thing);
            list = list.get(end + 1..).unwrap_or_default();
        }
        Ok(found)
    }
}

/// What a row says of its operation.
#[derive(Clone, Debug, Default)]
pub struct Clues {
    pub id: Option<String>,
    /// A place in the job, an id, or a name.
    pub step: Option<String>,
    pub name: Option<String>,
    pub machine: Option<MachineId>,
    /// In ticks, if the list is ours.
    pub duration: Option<Time>,
    /// Orders a job's rows where nothing else tells them apart.
    pub start: Option<f64>,
}

impl Clues {
    /// Whether the row's machine can do `operation`, and in the row's duration.
    fn fit(&self, operation: Operation<'_>) -> bool {
        let fits =
            |&(machine, ticks): &(_, _)| Some(machine) == self.machine && self.duration.is_none_or(|own| own == ticks);
        operation.durations().iter().any(fits)
    }

    /// Takes a name that is a number, as under the header `Op`, for the operation's number.
    pub fn numbered(mut self) -> Self {
        let number = self.name.take_if(|name| name.bytes().all(|byte| byte.is_ascii_digit()));
        let slot = if self.step.is_none() { &mut self.step } else { &mut self.id };
        *slot = slot.take().or(number);
        self
    }
}

/// What the numbers in a column of steps are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numbering {
    /// 1 is a job's first step.
    Places,
    /// The ids of operations that have them.
    Ids,
}

/// The number in `20` or `Op 20`.
fn step_number(label: &str) -> Option<u64> {
    let label = text::fold(label);
    label.parse().ok().or_else(|| number::numbered(&label).map(|(_, number)| number))
}

fn by_id<'i>(job: Job<'i>, label: &str) -> Option<Operation<'i>> {
    let having = |fits: &dyn Fn(&str) -> bool| only(job.operations().filter(|it| it.external_id().is_some_and(fits)));
    having(&|id| id == label).or_else(|| having(&|id| key(id) == key(label))).or_else(|| {
        let number = step_number(label)?;
        having(&|id| step_number(id) == Some(number))
    })
}

fn by_place<'i>(job: Job<'i>, label: &str) -> Option<Operation<'i>> {
    job.operation(usize::try_from(step_number(label)?).ok()?.checked_sub(1)?)
}

fn only<T>(mut found: impl Iterator<Item = T>) -> Option<T> {
    found.next().filter(|_| found.next().is_none())
}

impl Numbering {
    /// Ids, unless far more of the rows fit as places. An export that has lost its first steps still fits by id.
    pub fn of<'i, 'c>(rows: impl Iterator<Item = (Job<'i>, &'c Clues)> + Clone) -> Self {
        let labels = rows.filter_map(|(job, clues)| Some((job, clues.step.as_deref()?)));
        let as_ids = labels.clone().filter(|&(job, label)| by_id(job, label).is_some()).count();
        let as_places = labels.filter(|&(job, label)| by_place(job, label).is_some()).count();
        if as_places > 2 * as_ids { Self::Places } else { Self::Ids }
    }
}

/// The operation of each of a job's `rows`, if it has one.
pub fn operations<'i>(job: Job<'i>, rows: &[&Clues], numbering: Numbering) -> Vec<Option<Operation<'i>>> {
    let has_ids = job.operations().any(|operation| operation.external_id().is_some());
    let by_name =
        |name: &str| only(job.operations().filter(|it| it.name().is_some_and(|known| key(known) == key(name))));
    let numbers: Vec<_> = rows.iter().filter_map(|clues| step_number(clues.step.as_deref()?)).collect();
    let is_whole = numbers.len() == job.operations().len();
    let is_in_place = |clues: &&Clues| {
        let operation = clues.step.as_deref().and_then(|label| by_place(job, label));
        clues.duration.is_none() || operation.is_some_and(|operation| clues.fit(operation))
    };
    let have_shifted = !is_whole && !rows.iter().all(is_in_place);
    let named = |clues: &Clues| match (clues.id.as_deref().filter(|_| has_ids), clues.step.as_deref()) {
        (Some(id), _) => Some(by_id(job, id)),
        (None, Some(label)) if has_ids && numbering == Numbering::Ids => Some(by_id(job, label).or(by_name(label))),
        // Places shift when an export drops or adds a step, and names do not.
        (None, _) if !is_whole && clues.name.is_some() && has_distinct_names(job) => {
            Some(by_name(clues.name.as_deref()?))
        }
        (None, Some(_)) if have_shifted => None,
        (None, Some(label)) => Some(by_name(label).or_else(|| {
            let number = step_number(label)?;
            let rank = numbers.iter().filter(|&&other| other < number).count();
            if is_whole { job.operation(rank) } else { by_place(job, label) }
        })),
        (None, None) => {
            let name = clues.name.as_deref()?;
            let found = by_name(name).or_else(|| by_id(job, name));
            (found.is_some() || has_distinct_names(job)).then_some(found)
        }
    };

    let named: Vec<_> = rows.iter().map(|clues| named(clues)).collect();
    let mut found: Vec<_> = named.iter().map(|operation| operation.flatten()).collect();
    let unnamed = (0..rows.len()).filter(|&row| named[row].is_none()).collect();
    match_by_machine(job, rows, unnamed, &mut found);
    found
}

/// A row that names no step is the job's next one that its machine can do. If there are more rows than steps, the
/// first ones are work that an export has dropped, so they are matched from the end.
fn match_by_machine<'i>(job: Job<'i>, rows: &[&Clues], mut unnamed: Vec<usize>, found: &mut [Option<Operation<'i>>]) {
    let start = |row: usize| rows[row].start.unwrap_or(0.0);
    unnamed.sort_by(|&left, &right| start(left).total_cmp(&start(right)));
    let taken: HashSet<_> = found.iter().flatten().map(|operation| operation.id()).collect();
    let mut left: Vec<_> = job.operations().filter(|operation| !taken.contains(&operation.id())).collect();
    let is_whole = unnamed.len() == left.len();
    if unnamed.len() > left.len() {
        unnamed.reverse();
        left.reverse();
    }
    for &row in &unnamed {
        found[row] = left.iter().position(|&operation| rows[row].fit(operation)).map(|index| left.remove(index));
    }
    // What remains was done on a machine outside its routing.
    unnamed.retain(|&row| is_whole && found[row].is_none());
    unnamed.into_iter().zip(left).for_each(|(row, operation)| found[row] = Some(operation));
}

fn has_distinct_names(job: Job<'_>) -> bool {
    let names: HashSet<_> = job.operations().filter_map(Operation::name).collect();
    names.len() == job.operations().len()
}
