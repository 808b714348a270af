//! A job list with one duration in each row: a row an operation, or a row a job for alike machines.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use std::collections::{HashMap, HashSet};

use super::draft::OperationDraft;
use super::job_names::Rows;
use super::list::{Entry, List};
use super::work::Work;
use super::{Reader, rivals};
use crate::error::{ensure, error};
use crate::io::sheet::options::Assumption;
use crate::io::sheet::tables::{Column, Line, Table};
use crate::io::sheet::value::{number, text};
use crate::io::sheet::words::{Field, Role, Status, Term, Word};
use crate::{Result, Shop, fallible};

/// The columns that say which operation a row is about.
struct Keys<'t> {
    /// Numbers that order a job's operations.
    step: Option<&'t Column>,
    id: Option<&'t Column>,
    name: Option<&'t Column>,
    /// What tells two operations under one number apart.
    label: Option<&'t Column>,
    machine: Option<&'t Column>,
}

/// Whether a column holds numbers, or labels like `Op 10` and `Op 20` that differ in their number alone.
fn is_numbered(table: &Table, column: &Column) -> bool {
    let stem = |text: &str| number::numbered(&text::fold(text)).map(|(stem, _)| String::from(stem));
    let mut stems = table.rows().filter_map(|row| row.get(column.index)).map(|cell| stem(cell.raw));
    column.holds_lengths()
        || stems.next().flatten().is_some_and(|first| stems.all(|other| other.as_ref() == Some(&first)))
}

impl<'t> Reader<'t, '_> {
    fn keys(&mut self, table: &'t Table, has_job: bool) -> Keys<'t> {
        let id = self.find_if(table, Field::Id, |column| {
            table.is_ours || (column.heading.text == "Operation id" && table.has(Field::Step))
        });
        // Business Central heads the number of a work centre or a machine just "No.".
        let is_export = table.columns.iter().any(|column| Word::Piecewise.is(&column.heading.text));
        let numbers = table
            .unread()
            .find(|column| is_export && column.heading.words == "no" && !table.is_settled(Field::Machine));
        let mut machine = self.find(table, Field::Machine).or(numbers);
        if let Some(line) = machine.filter(|it| it.mapped.is_none() && it.heading.words == "line" && it.holds_lengths())
        {
            self.remarks.ask("machine", || {
                let [machine, ignore] = [Field::Machine, Field::Ignore].map(|field| line.flag(field));
                format!(
                    "{table}: give {machine} if these are production lines, or {ignore} if they are an order's lines"
                )
            });
        }
        // "Op" beside "Description" and "Task" may be the number, and a leading "OP" the production order.
        let mut names = table.candidates(Field::Operation);
        names.retain(|column| column.census.filled > 0);
        let numbers = match names[..] {
            [first, _, ..] if !has_job && first.index == table.columns[0].index => {
                first.take(Field::Job).used.get().and(None)
            }
            [one, other] => [one, other]
                .into_iter()
                .find(|it| it.holds_lengths())
                .filter(|_| one.holds_lengths() != other.holds_lengths()),
            _ => None,
        };
        let step = self.find(table, Field::Step).or(numbers).map(|column| column.take(Field::Step));
        let ids = table.candidates(Field::Id).into_iter().find(|it| it.is_free() && is_numbered(table, it));
        let step = step.or_else(|| ids.map(|column| column.take(Field::Step)));
        let mut labels = [step, self.find(table, Field::Stage), self.find(table, Field::Operation)];
        if machine.is_none() {
            machine = labels[1].take();
        }
        let step = labels.into_iter().flatten().find(|column| is_numbered(table, column));
        let name = labels.into_iter().rev().flatten().find(|column| step.is_none_or(|step| step.index != column.index));
        // Where nothing names a machine, the work queues for the people.
        let people = rivals(table, Field::Resource).first().copied().filter(|it| it.mapped.is_none());
        let is_unplaced = machine.is_none() && self.options.machines.is_none() && self.draft.machine_list.is_none();
        let machine = machine
            .or(people.filter(|_| is_unplaced && self.draft.resources.is_empty() && !table.is_settled(Field::Machine)));
        labels.into_iter().flatten().for_each(|column| column.used.set(None));
        for (column, field) in [(step, Field::Step), (name, Field::Operation), (machine, Field::Machine)] {
            column.inspect(|column| column.used.set(Some(field)));
        }
        let label = name.or(table.candidates(Field::Description).first().copied());
        Keys { step, id, name, label, machine }
    }

    pub(super) fn read_operation_rows(&mut self, list: List<'t>) -> Result<&'static str> {
        let table = list.table;
        let key = list.products.map(|products| products.0).or_else(|| self.named_job_column(table));
        let keys = self.keys(table, key.is_some());
        let key = key.or(table.columns.iter().find(|column| column.used.get() == Some(Field::Job)));
        let mut work = self.work_columns(list)?;
        let facts = self.machine_fact_columns(table, Role::Operations, keys.machine);
        let mut details = self.operation_columns(list, true);
        let mut job_columns = self.job_columns(table, list.products.is_none());
        let family = job_columns.family.take();
        let progress = self.progress_columns(list, &work, true);
        let outside = self.outside_columns(table, keys.machine, &mut work);
        let key = key.map_or_else(|| self.guess_job_column(table, keys.step), |key| Ok(Some(key)))?;
        let entries = self.entries(list, key)?;
        self.settle_work(list, &entries, &mut work);
        self.pair_units(table);
        self.read_listed_machine_facts(&entries, keys.machine, &facts)?;
        self.add_size_column(list, &mut details);

        let alike = if keys.machine.is_none() { Some(self.alike_machines(table)?) } else { None };
        let unused = alike.is_none() && self.options.machines.is_some();
        ensure!(
            !unused,
            InvalidConfig,
            "{table} names its machines, so --machines N does not apply; --machines NAME=N makes N of one"
        );
        let mut steps = fallible::with_capacity(entries.len())?;
        for entry in &entries {
            steps.push(
                entry.line.filled(keys.step)?.map(|(column, _)| self.step_number(entry.line, column)).transpose()?,
            );
        }
        let rows = match (keys.step, keys.machine) {
            (Some(_), _) => Rows::Numbered(&steps),
            (None, Some(_)) => Rows::InTurn(keys.name.is_some()),
            (None, None) => Rows::Single,
        };
        let jobs = self.add_jobs(list, &entries, key, rows)?;
        self.forget_unfilled_steps(&entries, &jobs, &keys, &mut steps);
        let statuses = self.statuses(list, &entries, &jobs, &progress)?;

        let mut places = HashMap::new();
        let mut indexes = fallible::with_capacity(entries.len())?;
        for (index, &entry) in entries.iter().enumerate() {
            let (line, job) = (entry.line, jobs[index]);
            let mut work = Work { entry, columns: &work, job, progress: None };
            let so_far = self.progress(work, &progress, statuses[index])?;
            work.progress = Some(so_far);
            let place = self.place_row(list, entry, job, steps[index], &keys, &mut places, so_far.status)?;
            indexes.push(place);
            if !self.is_kept(so_far.status) {
                continue;
            }
            let named = self
                .outside_machines(line, &outside)?
                .map_or_else(|| self.machines_in(line, keys.machine), |it| Ok(Some(it)))?;
            let group = match named.or(alike) {
                Some(group) => group,
                None if so_far.status == Some(Status::Done) => continue,
                None => return Err(line.missing(keys.machine.unwrap_or(&table.columns[0]), "machine")),
            };
            let mut operation = core::mem::take(&mut self.draft.jobs[job as usize].operations[place]);
            let choices = self.kept_choices(work, group, &progress, &mut operation)?;
            let blamed = work.columns.whole.or(work.columns.piece).or(keys.machine).unwrap_or(&table.columns[0]);
            if choices.is_empty() {
                return Err(line.missing(blamed, "duration"));
            }
            if operation.choices.iter().any(|old| choices.iter().any(|new| new.0 == old.0)) {
                let cause = "an earlier row has the same job, step and machine; if both are to be done, give --assume rows-in-turn";
                return Err(line.fault(key.unwrap_or(blamed), cause));
            }
            choices.into_iter().try_for_each(|choice| fallible::push(&mut operation.choices, choice))?;
            line.agree(family, "this step", &mut operation.row_family, self.family(line, family)?)?;
            self.read_operation_details(work, &details, group, &mut operation)?;
            self.draft.jobs[job as usize].operations[place] = operation;
        }
        let has_steps = keys.step.or(keys.name).is_some();
        self.read_listed_jobs(list, &entries, &jobs, Some(&indexes[..]).filter(|_| has_steps), &job_columns)?;
        self.add_links(list, &entries, &jobs, Some(&indexes))?;
        Ok(if alike.is_some() { "a row a job, for alike machines" } else { "a row an operation" })
    }

    pub(super) fn step_number(&mut self, line: Line<'_>, column: &Column) -> Result<f64> {
        let cell = line.cell(column)?.ok_or_else(|| line.missing(column, "step"))?;
        let number = match column.holds_lengths() {
            true => self.with_mark(line, column, cell, number::parse).map(|number| number.approximate()),
            false => number::numbered(&text::fold(cell.raw)).map(|(_, number)| number as f64),
        };
        number.ok_or_else(|| line.refuse(column, "is not a step's number"))
    }

    /// A system that leaves 0 in steps that were never numbered has it twice in one job, for different operations.
    fn forget_unfilled_steps(
        &mut self,
        entries: &[Entry<'t>],
        jobs: &[u32],
        keys: &Keys<'t>,
        steps: &mut [Option<f64>],
    ) {
        let mut labels: HashMap<u32, HashSet<_>> = HashMap::new();
        let mut numbered = HashSet::new();
        let mut is_unfilled = false;
        for ((entry, &job), step) in entries.iter().zip(jobs).zip(steps.iter()) {
            if *step != Some(0.0) {
                numbered.insert(job);
                continue;
            }
            let label = keys
                .label
                .or(keys.machine.filter(|_| numbered.contains(&job)))
                .and_then(|it| entry.line.row.get(it.index));
            let seen = labels.entry(job).or_default();
            seen.extend(label.map(|cell| text::fold(cell.raw)));
            is_unfilled |= seen.len() > 1;
        }
        if is_unfilled && !self.options.assumes(Assumption::SameStepIsChoice) {
            steps.iter_mut().for_each(|step| *step = step.filter(|&step| step != 0.0));
        }
    }

    /// The index in its job of the operation that a row is about. It is added unless the row is a further choice.
    #[expect(clippy::too_many_arguments, reason = "they are one row's keys")]
    fn place_row(
        &mut self,
        list: List<'t>,
        entry: Entry<'t>,
        job: u32,
        step: Option<f64>,
        keys: &Keys<'t>,
        places: &mut HashMap<(u32, u64), Vec<(String, usize)>>,
        status: Option<Status>,
    ) -> Result<usize> {
        let line = entry.line;
        let row = line.row.number();
        let name = self.name(line, keys.name)?.map(|name| self.draft.operation_names.intern(&name)).transpose()?;
        let is_parallel = self.options.shop.or(self.draft.shop) == Some(Shop::Parallel) && keys.step.is_none();
        let operations = &self.draft.jobs[job as usize].operations;
        let count = operations.len();
        let above = operations.last().map(|operation| operation.step);
        if count > 0 && !is_parallel && self.is_kept(status) {
            self.check_repeat(list, line, keys, job, name)?;
        }
        let label = line.filled(keys.label)?.map(|(_, cell)| cell.raw).filter(|label| !Word::Alternative.within(label));
        let is_choice = self.options.assumes(Assumption::SameStepIsChoice) || is_parallel || line.table.is_ours;
        let label = label.filter(|_| !is_choice).map(text::fold).unwrap_or_default();
        let key = step.or(is_parallel.then_some(0.0)).filter(|_| !self.options.assumes(Assumption::RowsInTurn));
        if let Some(key) = key {
            places.try_reserve(1)?;
            let sharing = places.entry((job, key.to_bits())).or_default();
            if let Some(&(_, place)) =
                sharing.iter().find(|other| other.0 == label || label.is_empty() || other.0.is_empty())
            {
                self.remarks.note_once("alternatives", || {
                    "rows with the same job and step are a choice of machines; --assume rows-in-turn does them all"
                        .into()
                });
                let operation = &mut self.draft.jobs[job as usize].operations[place];
                operation.name = operation.name.or(name);
                // Work that is done on one of its machines is done, and one that is cancelled is no choice.
                let told = [operation.status, status].into_iter().filter(|&it| it != Some(Status::Cancelled));
                operation.status = told.max().unwrap_or(status);
                return Ok(place);
            }
            if !sharing.is_empty() {
                self.remarks.note_once("same step", || {
                    format!("operations that share a step's number, as in row {row}, are all done, side by side, as parts of their job; --assume rows-in-turn or same-step-is-choice reads them so")
                });
            }
            sharing.push((label, count));
        } else if step.is_none() && keys.step.is_some() {
            self.remarks.note_once("unnumbered", || {
                format!("a step without a number, like row {row}, follows the one above it")
            });
        }
        let written = keys.id.or(keys.step.filter(|_| step.is_some()));
        let id = self.name(line, written)?.map(|id| self.draft.operation_names.intern(&id)).transpose()?;
        let step = step.or(above.filter(|_| keys.step.is_some())).unwrap_or(if keys.step.is_some() {
            f64::MIN
        } else {
            (count + 1) as f64
        });
        let operation =
            OperationDraft { entry: self.entries.len() as u32, step, id, status, name, ..OperationDraft::default() };
        fallible::push(&mut self.entries, entry)?;
        self.add_operation(line, job, operation).map(|()| count)
    }

    /// Refuses a job's further row where the list does not show what that row is.
    fn check_repeat(
        &mut self,
        list: List<'t>,
        line: Line<'_>,
        keys: &Keys<'_>,
        job: u32,
        name: Option<u32>,
    ) -> Result<()> {
        let (owner, job) = (self.draft.job_names.get(job), &self.draft.jobs[job as usize]);
        let (table, row) = (line.table, line.row.number());
        let Some(machine) = keys.machine else {
            let (first, headers) = (job.row, table.headers());
            return Err(error!(
                Syntax,
                "{table}, row {row}: job {owner} is in row {first} too; if these are its steps, the list needs a \
                 machine column: add one, or name one of {headers} with --column machine=HEADER"
            ));
        };
        if keys.step.is_some() || self.options.assumes(Assumption::RowsInTurn) {
            return Ok(());
        }
        let place = |line: Line<'_>| line.row.get(machine.index).map(|cell| text::fold(cell.raw));
        let is_moved =
            |last: &OperationDraft| name == last.name && place(self.entries[last.entry as usize].line) != place(line);
        ensure!(
            name.is_none() || !job.operations.last().is_some_and(is_moved),
            Syntax,
            "{table}, row {row}: job {owner} has this operation on two machines; add a Step column, with one number for \
             a choice of machines and two for two steps, or give --assume rows-in-turn"
        );
        if list.products.is_some() && keys.name.is_none() && !table.is_about(Term::Sheet(Role::Routes)) {
            self.remarks.ask("row order", || {
                format!("{table}: a product has several machines; give --shop parallel if it needs one of them, or --assume rows-in-turn if it visits each")
            });
        }
        self.remarks.note_once("row order", || {
            "no column numbers the steps, so a job's rows are done from top to bottom".into()
        });
        Ok(())
    }
}
