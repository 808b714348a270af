//! The columns that a hand-out adds to the dispatch list.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::HandOut;
use super::layout::Value;
use super::list::{HEADERS, List, typed};
use crate::io::sheet::Listing;
use crate::io::sheet::tables::Heading;
use crate::io::sheet::words::Field;
use crate::{BreachKind, Changes, Machine, Operation, OperationId, Placement, Result, Time, fallible};

/// Left empty, for the shop floor to fill in.
pub const PROGRESS: [&str; 3] = ["Status", "Actual start", "Actual end"];
/// What is read as progress, under those headers or others.
pub const PROGRESS_FIELDS: [Field; 5] =
    [Field::Status, Field::ActualStart, Field::ActualEnd, Field::Remaining, Field::Done];
/// Ends the header of a column of the planner's that has the name of one of ours.
pub const OWN_MARK: &str = " (as listed)";

/// A column, which is there if the instance can fill it.
#[derive(Clone, Copy)]
enum Column {
    Id,
    LatestStart,
    Load,
    Breach,
    Change,
}

impl Column {
    const ALL: [Self; 5] = [Self::Id, Self::LatestStart, Self::Load, Self::Breach, Self::Change];

    fn header(self) -> &'static str {
        match self {
            Self::Id => "Operation id",
            Self::LatestStart => "Latest start",
            Self::Load => "Load",
            Self::Breach => "Breach",
            Self::Change => "Change",
        }
    }
}

/// What the further columns show of a plan.
pub struct Further<'a> {
    list: &'a List<'a>,
    listing: Option<&'a Listing>,
    /// The headers of the planner's own columns.
    pub own_headers: Vec<String>,
    columns: Vec<Column>,
    /// The header of the last column of progress. It names the unit, since tomorrow's job list may have another.
    remaining: String,
    /// If there is an old plan.
    pub changes: Option<Changes>,
    /// These three are by operation.
    latest_starts: Vec<Time>,
    breaches: Vec<String>,
    moves: Vec<String>,
}

impl<'a> Further<'a> {
    pub fn new(hand_out: &'a HandOut<'a>) -> Result<Self> {
        let list = &hand_out.list;
        let instance = list.instance;
        let changes = instance.plant().has_planned().then(|| list.checked.changes()).transpose()?;
        let is_there = |column: &Column| match column {
            Column::Id => instance.operations().any(|operation| operation.external_id().is_some()),
            Column::LatestStart => true,
            Column::Load => instance.machines().any(|machine| machine.batch().is_some()),
            Column::Breach => {
                instance.operations().any(|operation| operation.max_wait().is_some())
                    || instance.machines().any(|machine| machine.forbidden().next().is_some())
            }
            Column::Change => changes.is_some(),
        };
        Ok(Self {
            list,
            listing: hand_out.listing,
            own_headers: hand_out
                .listing
                .iter()
                .flat_map(|listing| listing.headers())
                .map(|it| own_header(it))
                .collect(),
            columns: Column::ALL.into_iter().filter(is_there).collect(),
            remaining: match list.clock.symbol() {
                "" => "Remaining".into(),
                symbol => format!("Remaining ({symbol})"),
            },
            latest_starts: list.plan.latest_starts(hand_out.buffer, hand_out.limits)?,
            breaches: breaches(list)?,
            moves: moves(list, changes.as_ref())?,
            changes,
        })
    }

    pub fn headers(&self) -> Vec<&str> {
        let ours = self.columns.iter().map(|column| column.header()).chain(PROGRESS).chain([&self.remaining[..]]);
        ours.chain(self.own_headers.iter().map(String::as_str)).collect()
    }

    pub fn row(&self, placement: &Placement) -> Vec<Value<'a>> {
        let id = placement.operation;
        let operation = self.list.instance.operation(id);
        let text = |text: &str| (!text.is_empty()).then(|| String::from(text)).into();
        let cell = |column: &Column| match column {
            Column::Id => operation.and_then(Operation::external_id).map_or(Value::Empty, typed),
            Column::LatestStart => self.latest_start(id),
            Column::Load => self.load(id),
            Column::Breach => text(self.breach(id)),
            Column::Change => text(self.change(id)),
        };
        self.columns
            .iter()
            .map(cell)
            .chain(core::iter::repeat_n(Value::Empty, PROGRESS.len() + 1))
            .chain(self.own_cells(id))
            .collect()
    }

    /// One for each of the planner's own columns.
    pub fn own_cells(&self, operation: OperationId) -> Vec<Value<'a>> {
        let mut cells: Vec<_> = self.listing.into_iter().flat_map(|it| it.cells(operation)).map(typed).collect();
        cells.resize(self.own_headers.len(), Value::Empty);
        cells
    }

    /// Work that has begun has none.
    pub fn latest_start(&self, operation: OperationId) -> Value<'a> {
        let free = self.list.instance.operation(operation).filter(|operation| operation.fixed().is_none());
        free.map(|_| self.list.moment(self.latest_starts[operation.index()])).into()
    }

    pub fn load(&self, operation: OperationId) -> Value<'a> {
        self.list.checked.load(operation).map(|load| Value::Count(load.number() as i64)).into()
    }

    pub fn breach(&self, operation: OperationId) -> &str {
        &self.breaches[operation.index()]
    }

    pub fn change(&self, operation: OperationId) -> &str {
        &self.moves[operation.index()]
    }
}

/// A column that was not read in the job list must not be read when the hand-out comes back.
fn own_header(header: &str) -> String {
    let heading = Heading::new(header);
    let ours = HEADERS.iter().map(|ours| ours.trim_end_matches('?')).chain(Column::ALL.map(Column::header));
    let is_ours = ours.chain(["Op"]).any(|ours| ours.eq_ignore_ascii_case(heading.name()));
    let reports = PROGRESS_FIELDS.iter().any(|&field| heading.fit(field).is_some());
    if is_ours || reports { format!("{header}{OWN_MARK}") } else { header.into() }
}

/// Deadlines are left out, since they have a column of their own.
fn breaches(list: &List<'_>) -> Result<Vec<String>> {
    let mut texts = fallible::filled(list.instance.operations().len(), String::new())?;
    for breach in list.checked.breaches() {
        let text = match breach.kind() {
            BreachKind::Wait => format!("waits {} too long", list.instance.time_scale().duration(breach.amount())),
            BreachKind::Changeover => "forbidden changeover".into(),
            _ => continue,
        };
        let cell = &mut texts[breach.operation().index()];
        *cell = if cell.is_empty() { text } else { format!("{cell}; {text}") };
    }
    Ok(texts)
}

fn moves(list: &List<'_>, changes: Option<&Changes>) -> Result<Vec<String>> {
    let mut texts = fallible::filled(list.instance.operations().len(), String::new())?;
    for moved in changes.iter().flat_map(|changes| &changes.moves) {
        let from = list.instance.machine(moved.from.machine).map_or("another machine", Machine::name);
        let is_elsewhere = moved.from.machine != moved.to.machine;
        texts[moved.operation.index()] = if is_elsewhere { format!("moved from {from}") } else { "resequenced".into() };
    }
    Ok(texts)
}
