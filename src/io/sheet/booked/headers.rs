//! Which sheets of a file are read as a dispatch list, and which of their columns hold what.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use std::collections::HashMap;

use crate::error::{ensure, error};
use crate::io::sheet::tables::{Column, Table};
use crate::io::sheet::value::text;
use crate::io::sheet::words::Field;
use crate::io::sheet::write::{LIST_SHEET, OWN_MARK, PROGRESS_FIELDS};
use crate::{Instance, MachineId, Result};

/// How every list that we write begins.
const OUR_HEADERS: [&str; 4] = ["Machine", "Position", "Job", "Step"];

/// A moment in one column, or as a day in one and a time of day in another.
#[derive(Clone, Copy)]
pub struct When<'t> {
    pub column: &'t Column,
    pub time: Option<&'t Column>,
}

/// A table, with the columns that are read.
pub struct Sheet<'t> {
    pub table: &'t Table,
    /// Whether we wrote it, so that its steps count from 1.
    pub is_ours: bool,
    /// Whether it holds the plan. Other sheets only report progress.
    pub is_plan: bool,
    pub job: &'t Column,
    pub id: Option<&'t Column>,
    pub step: Option<&'t Column>,
    pub name: Option<&'t Column>,
    pub machine: Option<&'t Column>,
    /// The machine that the sheet is named after.
    pub own_machine: Option<MachineId>,
    pub position: Option<&'t Column>,
    pub start: Option<When<'t>>,
    pub end: Option<When<'t>>,
    pub duration: Option<&'t Column>,
    pub fixed: Option<&'t Column>,
    pub resources: Option<&'t Column>,
    pub setup_start: Option<When<'t>>,
    pub setup_end: Option<When<'t>>,
    pub setup_resources: Option<&'t Column>,
    pub status: Option<&'t Column>,
    /// A tick box.
    pub done: Option<&'t Column>,
    pub actual_machine: Option<&'t Column>,
    pub actual_start: Option<When<'t>>,
    pub actual_end: Option<When<'t>>,
    pub remaining: Option<&'t Column>,
}

/// The sheets that hold the plan, and then those that only report progress.
pub fn sheets<'t>(tables: &'t [Table], instance: &Instance) -> Result<Vec<Sheet<'t>>> {
    let has_ours = tables.iter().any(|table| table.grid.sheet.as_deref() == Some(LIST_SHEET));
    let mut sheets = Vec::new();
    for table in tables.iter().filter(|table| !table.grid.hidden && table.has(Field::Job)) {
        let may_be_plan = !has_ours || table.grid.sheet.as_deref() == Some(LIST_SHEET);
        if may_be_plan || PROGRESS_FIELDS.into_iter().any(|field| table.has(field)) {
            sheets.push(Finder { table, is_exact: has_ours || is_ours(table) }.sheet(instance, may_be_plan)?);
        }
    }
    sheets.iter().try_for_each(Sheet::admit)?;
    sheets.retain(|sheet| sheet.is_plan || sheet.reports_progress());
    sheets.sort_by_key(|sheet| !sheet.is_plan);
    ensure!(
        !sheets.is_empty(),
        Syntax,
        "it is neither a result nor a dispatch list, which has columns such as Job, Step, Machine and Start; its \
         columns are {}",
        tables.first().map(Table::headers).unwrap_or_default()
    );
    Ok(sheets)
}

fn is_ours(table: &Table) -> bool {
    OUR_HEADERS.iter().all(|header| table.columns.iter().any(|column| column.heading.text == *header))
        && table.columns.iter().any(|column| column.heading.text == "Fixed" || column.heading.name() == "Duration")
}

fn is_filled(column: &&Column) -> bool {
    column.census.filled > 0
}

struct Finder<'t> {
    table: &'t Table,
    /// In a file of ours, the planner's own columns must not be taken for the plan's.
    is_exact: bool,
}

impl<'t> Finder<'t> {
    fn sheet(&self, instance: &Instance, may_be_plan: bool) -> Result<Sheet<'t>> {
        let job = self.column("Job", Field::Job)?.ok_or_else(|| error!(Syntax, "{}: it lists no job", self.table))?;
        let needs_resources = instance.needs_resources();
        let resources = match self.named("Resources") {
            Some(column) if self.named("Machine").is_some() || needs_resources => Some(column),
            _ if needs_resources => self.column("Resources", Field::Resource)?,
            _ => None,
        };
        let machine = self.column("Machine", Field::Machine)?;
        let own_machine = self.table.grid.sheet.as_ref().and_then(|name| instance.find_machine(name));
        let mut position = self.named("Position");
        let mut step = match self.named("Op") {
            Some(column) if self.is_exact && !may_be_plan => Some(column),
            _ => self.column("Step", Field::Step)?,
        };
        if position.is_none() {
            position = step.take_if(|step| self.numbers_queues(step, machine));
        }
        Ok(Sheet {
            table: self.table,
            is_ours: is_ours(self.table),
            is_plan: may_be_plan && (machine.is_some() || own_machine.is_some()),
            job,
            id: self.column("Operation id", Field::Id)?,
            step,
            name: self.column("Operation", Field::Operation)?,
            machine,
            own_machine: own_machine.map(|machine| machine.id()),
            position,
            start: self.when("Start", Field::From)?.filter(|_| may_be_plan),
            end: self.when("End", Field::To)?.filter(|_| may_be_plan),
            duration: self.named("Duration").filter(|_| is_ours(self.table)),
            fixed: self.named("Fixed").filter(|_| self.is_exact),
            resources: resources.filter(|_| needs_resources),
            setup_start: self.named("Setup start").map(|column| When { column, time: None }),
            setup_end: self.named("Setup end").map(|column| When { column, time: None }),
            setup_resources: self.named("Setup resources"),
            status: self.column("Status", Field::Status)?,
            done: self.column("Done", Field::Done)?,
            actual_machine: self.named("Actual machine"),
            actual_start: self.when("Actual start", Field::ActualStart)?,
            actual_end: self.when("Actual end", Field::ActualEnd)?,
            remaining: self.column("Remaining", Field::Remaining)?,
        })
    }

    /// Whether a column like `Sequence` counts each machine's work from 1, and not the steps of a job.
    fn numbers_queues(&self, column: &Column, machine: Option<&Column>) -> bool {
        let mut queues: HashMap<_, Vec<_>> = HashMap::new();
        for row in self.table.rows() {
            let machine = machine.and_then(|machine| row.get(machine.index)).map(|cell| cell.raw);
            queues
                .entry(machine)
                .or_default()
                .push(row.get(column.index).and_then(|cell| cell.raw.trim().parse().ok()));
        }
        queues.values_mut().for_each(|numbers| numbers.sort_unstable());
        text::is_among(&column.heading.words, "seq sequence reihenfolge")
            && queues.values().all(|numbers| numbers.iter().copied().eq((1..=numbers.len()).map(Some)))
    }

    /// The first column with this header, with or without a unit, even if it is empty.
    fn headed(&self, header: &str) -> Option<&'t Column> {
        self.table.columns.iter().find(|column| column.heading.name().eq_ignore_ascii_case(header))
    }

    fn named(&self, header: &str) -> Option<&'t Column> {
        self.headed(header).filter(is_filled)
    }

    /// The filled columns that may hold `field`.
    fn candidates(&self, header: &str, field: Field) -> Vec<&'t Column> {
        match self.headed(header) {
            Some(column) if is_filled(&column) => [column].into(),
            _ if self.is_exact && !PROGRESS_FIELDS.contains(&field) => Vec::new(),
            // The planner may have added a column beside the one that we left empty.
            _ => {
                let is_own = |column: &&Column| column.heading.text.ends_with(OWN_MARK);
                self.table.candidates(field).into_iter().filter(is_filled).filter(|column| !is_own(column)).collect()
            }
        }
    }

    fn column(&self, header: &str, field: Field) -> Result<Option<&'t Column>> {
        match self.candidates(header, field)[..] {
            [] => Ok(None),
            [column] => Ok(Some(column)),
            ref several => Err(self.doubt(header, several)),
        }
    }

    fn when(&self, header: &str, field: Field) -> Result<Option<When<'t>>> {
        let mut found = self.candidates(header, field);
        found.retain(|column| !is_plain_day(column));
        let holds_days = |column: &Column| column.census.dates > 0 && column.census.timed_dates == 0;
        let day = self.table.columns.iter().find(|column| holds_days(column) && is_plain_day(column));
        Ok(match (&found[..], day) {
            ([], Some(column)) if field == Field::From && !self.is_exact => Some(When { column, time: None }),
            ([], _) => None,
            (&[time], Some(column)) if time.census.dates == 0 && !self.is_exact => {
                Some(When { column, time: Some(time) })
            }
            (&[column], _) => Some(When { column, time: None }),
            (&[column, time] | &[time, column], _) if holds_days(column) && time.census.dates == 0 => {
                Some(When { column, time: Some(time) })
            }
            (several, _) => return Err(self.doubt(header, several)),
        })
    }

    fn doubt(&self, header: &str, columns: &[&Column]) -> crate::Error {
        let columns = text::list(columns);
        error!(
            Syntax,
            "{}: the columns {columns} could each be the {header}; head the right one \"{header}\"", self.table
        )
    }
}

fn is_plain_day(column: &Column) -> bool {
    text::is_among(&column.heading.words, "date day datum tag jour fecha data 日期 日付")
}

impl<'t> Sheet<'t> {
    pub fn reports_progress(&self) -> bool {
        self.status.or(self.done).or(self.remaining).is_some() || self.actual_start.or(self.actual_end).is_some()
    }

    /// Refuses progress that is told only in pieces or in percent, which a dispatch list cannot turn into time.
    fn admit(&self) -> Result<()> {
        let fields = [Field::PercentDone, Field::DoneQuantity, Field::RemainingQuantity];
        let mut unread = fields.into_iter().flat_map(|field| self.table.candidates(field)).filter(is_filled);
        match unread.next().filter(|_| !self.is_ours && !self.reports_progress()) {
            Some(column) => Err(error!(
                Syntax,
                "{}: the column {column} is read only in the order list; move it there, or add a column Status",
                self.table
            )),
            None => Ok(()),
        }
    }

    /// The columns that hold moments.
    pub fn moments(&self) -> impl Iterator<Item = When<'t>> {
        [self.start, self.end, self.setup_start, self.setup_end, self.actual_start, self.actual_end]
            .into_iter()
            .flatten()
    }

    /// What the sheet is read as, and the columns that are used.
    pub fn description(&self) -> String {
        let holds = match (self.is_plan, self.start) {
            (true, Some(_)) => "a dispatch list",
            (true, None) => "each machine's order, with no starts",
            (false, _) => "progress",
        };
        let when = |when: Option<When<'t>>| when.map(|when| when.column);
        let plan = [("job", Some(self.job)), ("step", self.id.or(self.step).or(self.name)), ("machine", self.machine)];
        let plan = plan.into_iter().chain([("start", when(self.start)), ("resources", self.resources)]);
        let progress = [
            ("status", self.status),
            ("done", self.done),
            ("actual start", when(self.actual_start)),
            ("actual end", when(self.actual_end)),
            ("remaining", self.remaining),
        ];
        let columns = plan.filter(|_| !self.is_ours).chain(progress);
        match text::list(columns.filter_map(|(field, column)| Some(format!("{field} {}", column?)))) {
            used if used.is_empty() => format!("{}: {holds}", self.table),
            used => format!("{}: {holds}; used: {used}", self.table),
        }
    }
}
