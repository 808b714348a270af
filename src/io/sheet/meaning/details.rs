//! The optional columns of jobs and of operations, in whichever table they stand.

use alloc::boxed::Box;

use super::Reader;
use super::draft::{JobDraft, OperationDraft};
use super::times::Edge;
use crate::error::ensure;
use crate::io::sheet::tables::{Column, Line, Table};
use crate::io::sheet::value::length;
use crate::io::sheet::value::text::{self, quoted};
use crate::io::sheet::words::Field;
use crate::suggest::Suggestion;
use crate::{MAX_JOBS, MAX_OPERATIONS, Result, TimeUnit, fallible};

pub struct JobColumns<'t> {
    release: Option<&'t Column>,
    due: Option<&'t Column>,
    deadline: Option<&'t Column>,
    weight: Option<&'t Column>,
    agent: Option<&'t Column>,
    pub family: Option<&'t Column>,
}

pub struct OperationColumns<'t> {
    unit: Option<&'t Column>,
    setup: Option<&'t Column>,
    lag: Option<&'t Column>,
    pausable: Option<&'t Column>,
    family: Option<&'t Column>,
    release: Option<&'t Column>,
    deadline: Option<&'t Column>,
}

pub struct FixedColumns<'t> {
    machine: Option<&'t Column>,
    start: Option<&'t Column>,
    end: Option<&'t Column>,
    resources: Option<&'t Column>,
}

impl OperationColumns<'_> {
    /// The unit of a row's lengths of time.
    pub fn unit(&self, line: Line<'_>) -> Result<Option<TimeUnit>> {
        let Some((column, cell)) = line.filled(self.unit)? else { return Ok(None) };
        let unknown = || line.fault(column, format_args!("{} is not a unit of time", quoted(cell.raw)));
        length::unit(&cell.value()).ok_or_else(unknown).map(Some)
    }
}

impl Reader<'_> {
    /// Reads a table with a row a job that adds due dates and the like to the job list.
    pub(super) fn read_jobs(&mut self, table: &Table) -> Result<&'static str> {
        let (key, columns) = (self.job_column(table)?, self.job_columns(table));
        let mut listed = alloc::vec![false; self.draft.jobs.len()];
        for line in self.lines(table, key)? {
            let name = self.name(line, Some(key))?.ok_or_else(|| line.missing(key, "job"))?;
            let job = self.listed_job(line, key, &name)?;
            listed[job as usize] = true;
            self.read_job_details(line, &columns, job)?;
        }
        let absent = text::list(self.draft.job_names.iter().zip(listed).filter(|entry| !entry.1).map(|entry| entry.0));
        if !absent.is_empty() {
            self.remarks.note(format_args!("it has no row for {absent}"));
        }
        Ok("job details")
    }

    /// The job called `name`, which the job list must have.
    pub(super) fn listed_job(&mut self, line: Line<'_>, column: &Column, name: &str) -> Result<u32> {
        self.draft.job_names.find(name).ok_or_else(|| {
            let hint = Suggestion(name, self.draft.job_names.iter());
            line.fault(column, format_args!("job {} has no operations in the job list{hint}", quoted(name)))
        })
    }

    /// The job called `name`, which is added if it is new.
    pub(super) fn job(&mut self, line: Line<'_>, name: &str) -> Result<u32> {
        let job = self.draft.job_names.intern(name)?;
        if job as usize == self.draft.jobs.len() {
            let (table, row) = (line.table, line.row.number());
            ensure!(self.draft.jobs.len() < MAX_JOBS, TooLarge, "{table}, row {row}: more than {MAX_JOBS} jobs");
            fallible::push(&mut self.draft.jobs, JobDraft { row, ..JobDraft::default() })?;
        }
        Ok(job)
    }

    pub(super) fn add_operation(&mut self, line: Line<'_>, job: u32, operation: OperationDraft) -> Result<()> {
        self.draft.operations += 1;
        let (table, row) = (line.table, line.row.number());
        ensure!(
            self.draft.operations <= MAX_OPERATIONS,
            TooLarge,
            "{table}, row {row}: more than {MAX_OPERATIONS} operations"
        );
        fallible::push(&mut self.draft.jobs[job as usize].operations, operation)
    }

    pub(super) fn job_columns<'t>(&mut self, table: &'t Table) -> JobColumns<'t> {
        let fields = [Field::Release, Field::Due, Field::Deadline, Field::Weight, Field::Agent, Field::Family];
        let [release, due, deadline, weight, agent, family] = fields.map(|field| self.find(table, field));
        self.draft.has_family_column |= family.is_some();
        JobColumns { release, due, deadline, weight, agent, family }
    }

    pub(super) fn read_job_details(&mut self, line: Line<'_>, columns: &JobColumns<'_>, job: u32) -> Result<()> {
        let release = self.moment(line, columns.release, Edge::Start)?;
        let due = self.moment(line, columns.due, Edge::End)?;
        let deadline = self.moment(line, columns.deadline, Edge::End)?;
        let weight = self.weight(line, columns.weight)?;
        let agent = self.name(line, columns.agent)?.map(|name| self.draft.agents.intern(&name)).transpose()?;
        let family = self.family(line, columns.family)?;
        let (name, job) = (self.draft.job_names.get(job), &mut self.draft.jobs[job as usize]);
        let owner = format_args!("job {name}");
        line.agree(columns.release, owner, &mut job.release, release)?;
        line.agree(columns.due, owner, &mut job.due, due)?;
        line.agree(columns.deadline, owner, &mut job.deadline, deadline)?;
        line.agree(columns.weight, owner, &mut job.weight, weight)?;
        line.agree(columns.agent, owner, &mut job.agent, agent)?;
        line.agree(columns.family, owner, &mut job.family, family)
    }

    pub(super) fn operation_columns<'t>(&mut self, table: &'t Table) -> OperationColumns<'t> {
        // A column of units may be about pieces, and a setup time may already be part of the duration.
        let names_time = |column: &&Column| {
            table
                .rows()
                .filter_map(|row| row.get(column.index))
                .any(|cell| length::unit(&cell.value()).is_some_and(|_| cell.raw.trim() != "m"))
        };
        let is_mapped = |column: &&Column| column.mapped.is_some();
        let wanted = [(Field::Unit, &names_time as &dyn Fn(&&Column) -> bool), (Field::Setup, &is_mapped)];
        let [unit, setup] = wanted
            .map(|(field, test)| table.candidates(field).iter().any(test).then(|| self.find(table, field)).flatten());
        let [lag, pausable, family, release, deadline] =
            [Field::Lag, Field::Pausable, Field::OperationFamily, Field::StepRelease, Field::StepDeadline]
                .map(|field| self.find(table, field));
        self.draft.has_family_column |= family.is_some();
        OperationColumns { unit, setup, lag, pausable, family, release, deadline }
    }

    pub(super) fn read_operation_details(
        &mut self,
        line: Line<'_>,
        columns: &OperationColumns<'_>,
        operation: &mut OperationDraft,
    ) -> Result<()> {
        let (unit, owner) = (columns.unit(line)?, "this step");
        line.agree(columns.setup, owner, &mut operation.setup, self.length(line, columns.setup, unit)?)?;
        line.agree(columns.lag, owner, &mut operation.lag, self.length(line, columns.lag, unit)?)?;
        line.agree(columns.pausable, owner, &mut operation.pausable, line.yes_or_no(columns.pausable)?)?;
        let release = self.moment(line, columns.release, Edge::Start)?;
        let deadline = self.moment(line, columns.deadline, Edge::End)?;
        if release.or(deadline).is_some() {
            let terms = operation.terms.get_or_insert_default();
            line.agree(columns.release, owner, &mut terms.release, release)?;
            line.agree(columns.deadline, owner, &mut terms.deadline, deadline)?;
        }
        line.agree(columns.family, owner, &mut operation.family, self.family(line, columns.family)?)
    }

    pub(super) fn fixed_columns<'t>(&mut self, table: &'t Table) -> FixedColumns<'t> {
        let [machine, start, end, resources] =
            [Field::FixedMachine, Field::FixedStart, Field::FixedEnd, Field::FixedResources]
                .map(|field| self.find(table, field));
        FixedColumns { machine, start, end, resources }
    }

    /// Reads where and when an operation was begun. `group` holds the machines that its row names.
    pub(super) fn read_fixed(
        &mut self,
        line: Line<'_>,
        columns: &FixedColumns<'_>,
        group: u32,
        operation: &mut OperationDraft,
    ) -> Result<()> {
        let (start, end) = (self.moment(line, columns.start, Edge::Start)?, self.moment(line, columns.end, Edge::End)?);
        let Some((column, start)) = columns.start.zip(start) else {
            let stray = line.filled(columns.machine)?.or(line.filled(columns.end)?).or(line.filled(columns.resources)?);
            return stray.map_or(Ok(()), |(column, _)| Err(line.fault(column, "fixed work needs a fixed start")));
        };
        let group = self.machines_in(line, columns.machine)?.unwrap_or(group);
        let [machine] = self.draft.groups[group as usize][..] else {
            return Err(line.fault(column, "several machines can do this step, so name one under \"Fixed machine\""));
        };
        let held = self.resources_in(line, columns.resources)?;
        if !held.is_empty() {
            line.agree(columns.resources, "this step", &mut operation.terms.get_or_insert_default().held, Some(held))?;
        }
        line.agree(Some(column), "this step", &mut operation.fixed, Some(Box::new((machine, start, end))))
    }
}
