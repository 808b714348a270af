//! A job list with one duration in each row: a row an operation, or a row a job for alike machines.

use alloc::format;
use std::collections::HashMap;

use super::Reader;
use super::draft::OperationDraft;
use crate::Result;
use crate::error::{ensure, error};
use crate::io::sheet::tables::{Column, Line, Table};
use crate::io::sheet::value::number;
use crate::io::sheet::value::text::{self, quoted};
use crate::io::sheet::words::Field;

/// The columns that say which operation a row is about.
struct Keys<'t> {
    job: &'t Column,
    /// Numbers that order a job's operations.
    step: Option<&'t Column>,
    name: Option<&'t Column>,
    machine: Option<&'t Column>,
}

/// Whether a column holds numbers, or labels like `Op 10` and `Op 20` that differ in their number alone.
fn is_numbered(table: &Table, column: &Column) -> bool {
    let stem = |text: &str| number::numbered(&text::fold(text)).map(|(stem, _)| alloc::string::String::from(stem));
    let mut stems = table.rows().filter_map(|row| row.get(column.index)).map(|cell| stem(cell.raw));
    column.holds_lengths()
        || stems.next().flatten().is_some_and(|first| stems.all(|other| other.as_ref() == Some(&first)))
}

/// Says all that a table lacks to be a job list.
fn check_essentials(table: &Table) -> Result<()> {
    let (has_job, has_duration) = (table.has(Field::Job) || table.corner().is_some(), table.has(Field::Duration));
    let (missing, flags) = match (has_job, has_duration) {
        (true, true) => return Ok(()),
        (true, false) => ("duration column", "--column duration=HEADER"),
        (false, true) => ("job column", "--column job=HEADER"),
        (false, false) => ("job column and no duration column", "--column job=HEADER --column duration=HEADER"),
    };
    let counts = |column: &Column| text::mentions(&column.heading.words, "pieces pcs qty quantity");
    let from_rates = !has_duration && table.columns.iter().any(counts);
    let remark = if from_rates { " (durations are not worked out from quantities)" } else { "" };
    Err(error!(
        Syntax,
        "{table}: no {missing} among {}; add what is missing{remark}, or name it with {flags}",
        table.headers()
    ))
}

impl Reader<'_> {
    fn keys<'t>(&mut self, table: &'t Table) -> Result<Keys<'t>> {
        let job = self.job_column(table)?;
        let mut machine = self.find(table, Field::Machine);
        if let Some(line) = machine.filter(|it| it.mapped.is_none() && it.heading.words == "line" && it.holds_lengths())
        {
            self.remarks.ask("machine", || {
                let [machine, ignore] = [Field::Machine, Field::Ignore].map(|field| line.flag(field));
                format!(
                    "{table}: give {machine} if these are production lines, or {ignore} if they are an order's lines"
                )
            });
        }
        let mut labels = [Field::Step, Field::Stage, Field::Operation].map(|field| self.find(table, field));
        if machine.is_none() {
            machine = labels[1].take();
        }
        let step = labels.into_iter().flatten().find(|column| is_numbered(table, column));
        let name = labels.into_iter().rev().flatten().find(|column| step.is_none_or(|step| step.index != column.index));
        labels.into_iter().flatten().for_each(|column| column.used.set(None));
        for (column, field) in [(step, Field::Step), (name, Field::Operation), (machine, Field::Machine)] {
            column.inspect(|column| column.used.set(Some(field)));
        }
        Ok(Keys { job, step, name, machine })
    }

    pub(super) fn read_operation_rows(&mut self, table: &Table) -> Result<&'static str> {
        check_essentials(table)?;
        let keys = self.keys(table)?;
        let duration_column = self.require(table, Field::Duration)?;
        let (mut jobs, operations, fixed) =
            (self.job_columns(table), self.operation_columns(table), self.fixed_columns(table));
        let family = jobs.family.take();
        let alike = if keys.machine.is_none() { Some(self.alike_machines(table)?) } else { None };
        let unused = alike.is_none() && self.options.machines.is_some();
        ensure!(
            !unused,
            InvalidConfig,
            "{table} names its machines, so --machines N does not apply; --machines NAME=N makes N of one"
        );

        let earlier_jobs = self.draft.jobs.len() as u32;
        let mut steps: HashMap<(u32, u64), usize> = HashMap::new();
        let mut above: Option<(u32, f64)> = None;
        for line in self.lines(table, keys.job)? {
            let step = keys.step.map(|column| self.step_number(line, column)).transpose()?;
            let job = self.job_of_row(line, &keys, step, above)?;
            let owner = self.draft.job_names.get(job);
            if job < earlier_jobs {
                return Err(line.fault(keys.job, format_args!("job {owner} is in another job list too")));
            }
            let named = || self.machines_in(line, keys.machine);
            let group = alike.map_or_else(named, |alike| Ok(Some(alike)))?;
            let group = group.ok_or_else(|| line.missing(keys.machine.unwrap_or(keys.job), "machine"))?;
            let duration = self.length(line, Some(duration_column), operations.unit(line)?)?;
            let duration = duration.ok_or_else(|| line.missing(duration_column, "duration"))?;
            let name = self.name(line, keys.name)?.map(|name| self.draft.operation_names.intern(&name)).transpose()?;
            self.check_repeat(line, &keys, job, name, group)?;

            self.draft.jobs[job as usize].is_numbered = step.is_some();
            let count = self.draft.jobs[job as usize].operations.len();
            let step = step.unwrap_or(count as f64);
            steps.try_reserve(1)?;
            let index = *steps.entry((job, step.to_bits())).or_insert(count);
            if index == count {
                self.add_operation(line, job, OperationDraft { step, ..OperationDraft::default() })?;
            } else {
                self.remarks
                    .note_once("alternatives", || "rows with the same job and step are a choice of machines".into());
            }
            let mut operation = core::mem::take(&mut self.draft.jobs[job as usize].operations[index]);
            if operation.choices.iter().any(|choice| choice.0 == group) {
                return Err(line.fault(keys.job, "an earlier row has the same job, step and machine"));
            }
            crate::fallible::push(&mut operation.choices, (group, duration))?;
            operation.name = operation.name.or(name);
            line.agree(family, "this step", &mut operation.row_family, self.family(line, family)?)?;
            self.read_operation_details(line, &operations, &mut operation)?;
            self.read_fixed(line, &fixed, group, &mut operation)?;
            self.draft.jobs[job as usize].operations[index] = operation;
            self.read_job_details(line, &jobs, job)?;
            above = Some((job, step));
        }
        Ok(if alike.is_some() { "a row a job, for alike machines" } else { "a row an operation" })
    }

    pub(super) fn step_number(&mut self, line: Line<'_>, column: &Column) -> Result<f64> {
        let cell = line.cell(column)?.ok_or_else(|| line.missing(column, "step"))?;
        let number = match column.holds_lengths() {
            true => self.with_mark(line, column, cell, number::parse).map(|number| number.approximate()),
            false => number::numbered(&text::fold(cell.raw)).map(|(_, number)| number as f64),
        };
        number.ok_or_else(|| line.fault(column, format_args!("{} is not a step's number", quoted(cell.raw))))
    }

    /// A list may name a job in its first row only, if the steps' numbers show where it ends.
    fn job_of_row(
        &mut self,
        line: Line<'_>,
        keys: &Keys<'_>,
        step: Option<f64>,
        above: Option<(u32, f64)>,
    ) -> Result<u32> {
        match (self.name(line, Some(keys.job))?, step, above) {
            (Some(name), ..) => self.job(line, &name),
            (None, Some(step), Some((job, earlier))) if step > earlier => {
                let row = line.row.number();
                self.remarks
                    .note_once("ditto", || format!("a row without a job, like row {row}, continues the job above it"));
                Ok(job)
            }
            (None, ..) => Err(line.missing(keys.job, "job")),
        }
    }

    /// Refuses a job's further row where the list does not show what that row is.
    fn check_repeat(&mut self, line: Line<'_>, keys: &Keys<'_>, job: u32, name: Option<u32>, group: u32) -> Result<()> {
        let (owner, job) = (self.draft.job_names.get(job), &self.draft.jobs[job as usize]);
        let Some(last) = job.operations.last() else { return Ok(()) };
        let (table, row) = (line.table, line.row.number());
        if keys.machine.is_none() {
            let (first, headers) = (job.row, table.headers());
            return Err(error!(
                Syntax,
                "{table}, row {row}: job {owner} is in row {first} too; if these are its steps, the list needs a \
                 machine column: add one, or name one of {headers} with --column machine=HEADER"
            ));
        }
        if keys.step.is_none() {
            let twice = name.is_some() && name == last.name && last.choices[0].0 != group;
            ensure!(
                !twice,
                Syntax,
                "{table}, row {row}: job {owner} has this operation on two machines; add a Step column, with one \
                 number for a choice of machines and two for two steps"
            );
            self.remarks.note_once("row order", || {
                "no column numbers the steps, so a job's rows are done from top to bottom".into()
            });
        }
        Ok(())
    }
}
