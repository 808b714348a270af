//! From a sheet's rows to bookings and reports.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::headers::Sheet;
use super::matching::{self, Clues, Names, Numbering};
use super::moments::Timing;
use super::{Booking, DispatchList, Report, ticks};
use crate::io::sheet::tables::{Column, Line};
use crate::io::sheet::value::text::{self, quoted};
use crate::io::sheet::words::Status;
use crate::suggest::Suggestion;
use crate::{Instance, Job, Machine, MachineId, Operation, Resource, ResourceId, Result, WorkStatus, fallible};

/// The rows that a note names before it only counts them.
const MOST_NAMED: usize = 5;

pub struct Reading<'i> {
    instance: &'i Instance,
    timing: Timing<'i>,
    jobs: Names<'i, Job<'i>>,
    machines: Names<'i, MachineId>,
    resources: Names<'i, ResourceId>,
    list: DispatchList,
    /// Whether the plan's starts are dates.
    is_dated: bool,
    /// What the rows name that the instance lacks.
    strange_work: Vec<String>,
    strange_machines: BTreeMap<String, String>,
}

/// A row whose job the instance has.
struct Row<'t, 'i> {
    line: Line<'t>,
    job: Job<'i>,
    clues: Clues,
}

impl<'i> Reading<'i> {
    pub fn new(instance: &'i Instance, timing: Timing<'i>) -> Result<Self> {
        let count = instance.operations().len();
        let list = DispatchList {
            bookings: Vec::new(),
            reports: fallible::filled(count, Report::default())?,
            places: fallible::filled(count, None)?,
            ticks_per_unit: instance.ticks_per_unit(),
            notes: Vec::new(),
        };
        Ok(Self {
            instance,
            timing,
            jobs: Names::new(instance.jobs().map(|job| (job.name(), job))),
            machines: Names::new(instance.machines().map(|machine| (machine.name(), machine.id()))),
            resources: Names::new(instance.resources().map(|resource| (resource.name(), resource.id()))),
            list,
            is_dated: false,
            strange_work: Vec::new(),
            strange_machines: BTreeMap::new(),
        })
    }

    pub fn read(&mut self, sheet: &Sheet<'_>) -> Result<()> {
        self.list.notes.push(sheet.description());
        self.is_dated |= sheet.start.is_some_and(|start| start.column.census.dates > 0);
        let rows = self.rows(sheet)?;
        let numbering = match sheet.is_ours {
            true => Numbering::Places,
            false => Numbering::of(rows.iter().map(|row| (row.job, &row.clues))),
        };
        let mut by_job: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        rows.iter().enumerate().for_each(|(index, row)| by_job.entry(row.job.id()).or_default().push(index));
        let mut operations = fallible::filled(rows.len(), None)?;
        for indexes in by_job.values() {
            let clues: Vec<_> = indexes.iter().map(|&index| &rows[index].clues).collect();
            let found = matching::operations(rows[indexes[0]].job, &clues, numbering);
            indexes.iter().zip(found).for_each(|(&index, operation)| operations[index] = operation);
        }
        for (row, operation) in rows.iter().zip(operations) {
            match operation {
                Some(operation) => self.read_row(sheet, row, operation)?,
                None if sheet.is_plan || has_report(sheet, row.line) => {
                    let Clues { id, step, name, .. } = &row.clues;
                    let label = id.as_deref().or(step.as_deref()).or(name.as_deref()).unwrap_or("with no step");
                    self.strange_work.push(format!("{} {label} (row {})", row.job.name(), row.line.row.number()));
                }
                None => {}
            }
        }
        Ok(())
    }

    fn rows<'t>(&mut self, sheet: &Sheet<'t>) -> Result<Vec<Row<'t, 'i>>> {
        let mut rows = Vec::new();
        let mut machine_above = sheet.own_machine;
        for line in sheet.table.lines() {
            // A printed list may name a machine once, above its work or beside the first of it.
            let machine = self.machine(line, sheet.machine)?.or(machine_above);
            machine_above = machine;
            let Some(name) = line.cell(sheet.job)? else {
                let names_a_step = line.filled(sheet.id.or(sheet.step))?.is_some();
                if names_a_step { return Err(line.missing(sheet.job, "job")) } else { continue }
            };
            let Some(job) = self.jobs.find(name.raw) else {
                if !text::is_total(name.raw) && (sheet.is_plan || has_report(sheet, line)) {
                    self.strange_work.push(format!("{} (row {})", name.name(), line.row.number()));
                }
                continue;
            };
            let label = |column| Ok::<_, crate::Error>(line.filled(column)?.map(|(_, cell)| String::from(cell.name())));
            let start = self.timing.moment(line, sheet.start, self.is_dated)?.map(|start| start.units.approximate());
            let duration = self.timing.length(line, sheet.duration.filter(|_| sheet.id.is_none()))?;
            let duration = duration.map(|units| ticks(self.instance, units));
            let clues = Clues {
                id: label(sheet.id)?,
                step: label(sheet.step)?,
                name: label(sheet.name)?,
                machine,
                duration,
                start,
            };
            fallible::push(&mut rows, Row { line, job, clues: clues.numbered() })?;
        }
        Ok(rows)
    }

    /// A machine that the instance lacks gets an id that is out of range.
    fn machine(&self, line: Line<'_>, column: Option<&Column>) -> Result<Option<MachineId>> {
        Ok(line.filled(column)?.map(|(_, cell)| self.machines.find(cell.raw).unwrap_or(MachineId::GONE)))
    }

    fn read_row(&mut self, sheet: &Sheet<'_>, row: &Row<'_, 'i>, operation: Operation<'i>) -> Result<()> {
        let Row { line, ref clues, .. } = *row;
        let place = format!("{}, row {}", sheet.table, line.row.number());
        let slot = &mut self.list.places[operation.id().index()];
        match slot {
            Some(earlier) if sheet.is_plan => {
                return Err(line.fault(sheet.job, format_args!("this step of {} is in {earlier} too", row.job.name())));
            }
            Some(_) if !has_report(sheet, line) => return Ok(()),
            _ => *slot = Some(place.clone()),
        }
        for column in [sheet.machine, sheet.actual_machine] {
            if let Some((_, cell)) = line.filled(column)?.filter(|(_, cell)| self.machines.find(cell.raw).is_none()) {
                self.strange_machines.entry(cell.name().into()).or_insert(place.clone());
            }
        }
        if sheet.is_plan {
            let machine = clues.machine.ok_or_else(|| line.missing(sheet.machine.unwrap_or(sheet.job), "machine"))?;
            let booking = self.booking(sheet, line, operation, machine)?;
            fallible::push(&mut self.list.bookings, booking)?;
        }
        let named_machine = clues.machine.filter(|_| sheet.is_plan || sheet.machine.is_some());
        let report = self.report(sheet, line, self.machine(line, sheet.actual_machine)?.or(named_machine))?;
        let known = &mut self.list.reports[operation.id().index()];
        *known = merged(*known, report).ok_or_else(|| {
            line.fault(sheet.job, "another row reports something else of this step; clear one of them")
        })?;
        Ok(())
    }

    fn booking(
        &mut self,
        sheet: &Sheet<'_>,
        line: Line<'_>,
        operation: Operation<'_>,
        machine: MachineId,
    ) -> Result<Booking> {
        let mut moment = |when| self.timing.moment(line, when, self.is_dated);
        let start = moment(sheet.start)?.map(|start| start.units);
        let end = moment(sheet.end)?.filter(|end| !end.is_day).map(|end| end.units);
        let setup = moment(sheet.setup_start)?.zip(moment(sheet.setup_end)?);
        let position = line.filled(sheet.position)?.map(|(column, cell)| {
            let refusal = |_| line.fault(column, format_args!("{} is not a position", quoted(cell.raw)));
            cell.value().replace(',', ".").parse().map_err(refusal)
        });
        Ok(Booking {
            operation: operation.id(),
            machine,
            position: position.transpose()?,
            start,
            end,
            was_fixed: line.yes_or_no(sheet.fixed)? == Some(true),
            resources: self.resources(line, sheet.resources)?,
            setup: setup.map(|(start, end)| (start.units, end.units)),
            setup_resources: self.resources(line, sheet.setup_resources)?,
        })
    }

    fn resources(&self, line: Line<'_>, column: Option<&Column>) -> Result<Vec<ResourceId>> {
        let Some((column, cell)) = line.filled(column)? else { return Ok(Vec::new()) };
        self.resources.find_all(cell.raw).map_err(|name| {
            let hint = Suggestion(name, self.instance.resources().map(Resource::name));
            line.fault(column, format_args!("the instance has no person or tool {}{hint}", quoted(name)))
        })
    }

    fn report(&mut self, sheet: &Sheet<'_>, line: Line<'_>, machine: Option<MachineId>) -> Result<Report> {
        let start = self.timing.moment(line, sheet.actual_start, self.is_dated)?;
        let end = self.timing.moment(line, sheet.actual_end, self.is_dated)?;
        let remaining = self.timing.length(line, sheet.remaining)?;
        // Systems call an order open until it is closed, so that word gives way to a time.
        let stated =
            status(line, sheet.status)?.filter(|&status| status != WorkStatus::NotStarted || start.or(end).is_none());
        // A day alone says that it happened, and the plan says when.
        let by_day = [(end, WorkStatus::Done), (start.filter(|_| end.is_none()), WorkStatus::Running)];
        let by_day = by_day.into_iter().find_map(|(moment, status)| moment?.is_day.then_some(status));
        let [start, end] = [start, end].map(|moment| moment.filter(|moment| !moment.is_day).map(|moment| moment.units));
        let ticked = (line.yes_or_no(sheet.done)? == Some(true)).then_some(WorkStatus::Done);
        let status = ticked.or(stated).or(by_day);
        let remaining = remaining.filter(|_| status != Some(WorkStatus::NotStarted));
        let report = Report { status, machine: None, start, end, remaining };
        let has_begun = report != Report::default() && status != Some(WorkStatus::NotStarted);
        Ok(Report { machine: machine.filter(|&machine| has_begun && machine != MachineId::GONE), ..report })
    }

    pub fn finish(mut self) -> DispatchList {
        let notes = &mut self.list.notes;
        notes.append(&mut self.timing.notes);
        if !self.strange_work.is_empty() {
            let named = self.strange_work[..self.strange_work.len().min(MOST_NAMED)].join(", ");
            let more = self.strange_work.len().saturating_sub(MOST_NAMED);
            let rest = if more > 0 { format!(" and {more} more") } else { String::new() };
            notes.push(format!("  left out, as the instance has no such work: {named}{rest}"));
        }
        for (name, place) in self.strange_machines.iter().take(MOST_NAMED) {
            let hint = Suggestion(name, self.instance.machines().map(Machine::name));
            notes.push(format!("  {place}: the instance has no machine {}{hint}", quoted(name)));
        }
        DispatchList { ticks_per_unit: self.timing.ticks_per_unit, ..self.list }
    }
}

fn has_report(sheet: &Sheet<'_>, line: Line<'_>) -> bool {
    let moments = [sheet.actual_start, sheet.actual_end].map(|when| when.map(|when| when.column));
    moments
        .into_iter()
        .chain([sheet.status, sheet.done, sheet.remaining])
        .flatten()
        .any(|column| line.row.get(column.index).is_some())
}

fn status(line: Line<'_>, column: Option<&Column>) -> Result<Option<WorkStatus>> {
    let Some((column, cell)) = line.filled(column)? else { return Ok(None) };
    let refusal = |cause: &str| Err(line.fault(column, format_args!("{} {cause}", quoted(cell.raw))));
    match Status::of(cell.raw) {
        Some(Status::Open) => Ok(Some(WorkStatus::NotStarted)),
        Some(Status::Running) => Ok(Some(WorkStatus::Running)),
        Some(Status::Done) => Ok(Some(WorkStatus::Done)),
        Some(_) => refusal("belongs in the order list, which says what there is to do; mark the work there"),
        None => refusal("is not a status like open, running or done"),
    }
}

/// Both reports together, unless they contradict each other.
fn merged(one: Report, other: Report) -> Option<Report> {
    fn either<T: PartialEq + Copy>(one: Option<T>, other: Option<T>) -> Option<Option<T>> {
        one.zip(other).is_none_or(|(one, other)| one == other).then_some(one.or(other))
    }
    Some(Report {
        status: either(one.status, other.status)?,
        machine: either(one.machine, other.machine)?,
        start: either(one.start, other.start)?,
        end: either(one.end, other.end)?,
        remaining: either(one.remaining, other.remaining)?,
    })
}
