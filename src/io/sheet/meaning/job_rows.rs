//! A job list with a row a job, and its steps side by side.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use std::collections::HashMap;

use super::Reader;
use super::draft::{Choice, OperationDraft};
use super::job_names::Rows;
use super::list::List;
use super::machine_columns::Step;
use super::work::Work;
use super::work_columns::WorkColumns;
use crate::error::error;
use crate::io::sheet::options::Assumption;
use crate::io::sheet::tables::{Column, Line, Table};
use crate::io::sheet::value::text;
use crate::io::sheet::words::{self, Field, Status, Term, Word};
use crate::{Result, Shop, fallible};

/// The column with a step's own setup: `Saw setup` for `Saw`, or `Setup 2` for `Time 2`.
fn own_setup<'t>(table: &'t Table, step: &Step<'t>) -> Option<&'t Column> {
    let name = |column: &Column| -> Vec<String> {
        let is_name = |word: &&String| {
            let word = core::slice::from_ref(*word);
            let is_work = [Term::Sign(Field::Setup), Term::Field(Field::Duration), Term::Word(Word::Time)]
                .map(|it| words::mentions(word, it));
            !is_work.contains(&true) && words::unit(&word[0]).is_none()
        };
        words::tokens(column.heading.name()).iter().filter(is_name).cloned().collect()
    };
    let own = name(step.duration);
    let mut setups =
        table.unread().filter(|column| column.heading.suggests(Field::Setup) && !table.is_settled(Field::Setup));
    setups.find(|column| !own.is_empty() && name(column) == own).map(|column| column.take(Field::Setup))
}

impl<'t> Reader<'t, '_> {
    pub(super) fn read_job_rows(
        &mut self,
        list: List<'t>,
        routes: Option<&'t Table>,
        steps: &[Step<'t>],
    ) -> Result<&'static str> {
        let table = list.table;
        steps
            .iter()
            .flat_map(|step| [Some(step.duration), step.machine])
            .flatten()
            .for_each(|it| it.used.set(Some(Field::Steps)));
        // The corner of a table of times often says what the table holds, not what its first column does.
        let corner = table
            .unread()
            .find(|column| column.heading.fit(Field::Duration).is_some())
            .filter(|_| !table.has(Field::Job));
        let key = list
            .products
            .map(|it| it.0)
            .or(corner.map(|it| it.take(Field::Job)))
            .or_else(|| self.named_job_column(table));
        let shared =
            WorkColumns { setup: self.find_if(table, Field::Setup, |_| false), ..self.shared_work_columns(list) };
        let columns = |step: &Step<'t>| WorkColumns {
            whole: Some(step.duration),
            setup: own_setup(table, step).or(shared.setup),
            ..shared
        };
        let mut works: Vec<_> = steps.iter().map(columns).collect();
        self.doubt_line_times(list, &mut works);
        let job_columns = self.job_columns(table, list.products.is_none());
        let mut details = self.operation_columns(list, false);
        self.add_size_column(list, &mut details);
        let progress = self.progress_columns(list, &shared, false);
        self.pair_units(table);
        let key = key.map_or_else(|| self.guess_job_column(table, None), |key| Ok(Some(key)))?;
        let mut route_rows = routes.map(|routes| self.route_rows(routes)).transpose()?;
        let headed = steps.iter().all(|step| step.machine.is_none());
        let groups = if headed { self.header_machines(table, steps)? } else { Vec::new() };
        let is_choice = headed && self.options.shop.or(self.draft.shop) == Some(Shop::Parallel);
        let entries = self.entries(list, key)?;
        let jobs = self.add_jobs(list, &entries, key, Rows::Single)?;
        let statuses = self.statuses(list, &entries, &jobs, &progress)?;
        let blamed = key.unwrap_or(steps[0].duration);

        for ((&entry, &job), status) in entries.iter().zip(&jobs).zip(statuses) {
            let line = entry.line;
            let name = String::from(self.draft.job_names.get(job));
            let draft = &self.draft.jobs[job as usize];
            if !draft.operations.is_empty() {
                return Err(line.fault(blamed, format_args!("job {name} is in row {} too", draft.row)));
            }
            let route = match (&mut route_rows, routes) {
                (Some(rows), Some(routes)) => {
                    let missing = || line.fault(blamed, format_args!("job {name} has no row in {routes}"));
                    let own = line.row.get(blamed.index).map(|cell| text::fold(cell.raw)).unwrap_or_default();
                    (if list.products.is_some() { rows.get(&own).copied() } else { rows.remove(&own) })
                        .ok_or_else(missing)?
                }
                _ => line,
            };
            let work = Work { entry, columns: &shared, job, progress: None };
            let so_far = self.progress(work, &progress, status)?;
            let mut found: Vec<(Vec<Choice>, Option<Status>)> = Vec::new();
            // An order that is under way says nothing of each step.
            let status = so_far.status.filter(|&status| status != Status::Running || is_choice);
            for (index, step) in
                steps.iter().enumerate().filter(|_| self.options.keeps_progress || status <= Some(Status::Running))
            {
                let work = Work {
                    columns: &works[index],
                    progress: Some(so_far).filter(|_| status != Some(Status::Done)),
                    ..work
                };
                let (choices, own) = self.step_choices(work, route, step, groups.get(index).copied())?;
                found.extend((!choices.is_empty()).then_some((choices, own.max(status))));
            }
            if is_choice && !found.is_empty() {
                found = alloc::vec![self.one_of(line, found)];
            }
            if found.is_empty() && status <= Some(Status::Running) {
                return Err(line.fault(blamed, format_args!("job {name} has no duration in any column")));
            } else if found.is_empty() {
                found.push((Vec::new(), status));
            }
            let last = found.len();
            for ((choices, status), step) in found.into_iter().zip(1..) {
                let mut operation = OperationDraft {
                    entry: self.entries.len() as u32,
                    step: step as f64,
                    status,
                    choices,
                    ..OperationDraft::default()
                };
                if let Some(&(group, _)) = operation.choices.first() {
                    self.read_operation_details(work, &details, group, &mut operation)?;
                }
                // One cell for all steps means the time between them.
                self.draft.lags_between.extend((step == last).then_some(job));
                self.add_operation(line, job, operation)?;
            }
            fallible::push(&mut self.entries, entry)?;
        }
        let unlisted = route_rows.into_iter().flatten().map(|entry| entry.1).filter(|_| list.products.is_none());
        if let Some(line) = unlisted.min_by_key(|line| line.row.number()) {
            return Err(error!(Syntax, "{}, row {}: this job has no row in {table}", line.table, line.row.number()));
        }
        self.read_listed_jobs(list, &entries, &jobs, None, &job_columns)?;
        self.add_links(list, &entries, &jobs, None)?;
        if headed && !is_choice {
            self.remarks.note(
                "each job visits these machines in this order; with --shop parallel it would need just one of them",
            );
        }
        Ok(if headed { "a row a job, a column a machine" } else { "a row a job, with its steps side by side" })
    }

    /// Asks about a setup that is no step's own, and about a product's times that may be for one piece.
    fn doubt_line_times(&mut self, list: List<'t>, works: &mut [WorkColumns<'t>]) {
        let table = list.table;
        let is_setup = |column: &&Column| column.heading.fit(Field::Setup).is_some() && column.holds_lengths();
        if let Some(setup) = table.unread().find(is_setup).filter(|_| !table.is_settled(Field::Setup)) {
            let mut all: Vec<_> = works.iter().filter_map(|work| work.whole).chain([setup]).collect();
            all.sort_by_key(|column| column.index);
            let all = all.iter().map(|column| &column.heading.text[..]).collect::<Vec<_>>().join(",");
            let flag = setup.flag(Field::Setup);
            self.remarks.ask_about(
                table,
                setup,
                format_args!("give {flag} to add it to every step, --column steps=\"{all}\" if it is a machine"),
            );
        }
        let is_unmarked = works.iter().all(|work| work.whole.is_some_and(|whole| whole.heading.basis.is_none()));
        let Some(quantity) = works[0].quantity.map(|joined| joined.column).filter(|_| is_unmarked) else { return };
        if quantity.mapped.is_some() {
            works.iter_mut().for_each(|work| work.piece = work.whole.take().map(|column| column.take(Field::PerPiece)));
        } else if list.products.is_some() {
            let flag = quantity.flag(Field::Quantity);
            self.remarks.ask("duration", || {
                format!(
                    "{table}: give {flag} if its times are for one piece, or --column quantity= if for the whole order"
                )
            });
        }
    }

    /// One step's machines and durations, or none if the job skips it, and the status that its cell tells.
    fn step_choices(
        &mut self,
        work: Work<'_, 't>,
        route: Line<'t>,
        step: &Step<'t>,
        headed: Option<u32>,
    ) -> Result<(Vec<Choice>, Option<Status>)> {
        let (line, column) = (work.entry.line, step.duration);
        let row = line.row.number();
        let group = self.machines_in(route, step.machine)?.or(headed);
        let word = line.cell(column)?.map(|cell| cell.raw).filter(|raw| !raw.contains(|it: char| it.is_ascii_digit()));
        // Among alternatives, an endless time bars a machine too.
        let is_choice = self.options.shop.or(self.draft.shop) == Some(Shop::Parallel);
        let is_barred = word.is_some_and(|word| Word::Cannot.is(word) || (is_choice && Word::Unlimited.is(word)));
        if let Some(word) = word.filter(|word| {
            !is_barred && (Status::of(word) == Some(Status::Done) || Word::Yes.is(word) || text::fold(word) == "ok")
        }) {
            self.draft.counts_steps = true;
            self.remarks.note_once("done", || format!("a step whose cell says {} is finished", text::quoted(word)));
            return Ok((Vec::from_iter(group.map(|group| (group, Default::default()))), Some(Status::Done)));
        }
        let has_time = !is_barred && line.cell(column)?.is_some();
        match (step.machine, group) {
            (_, Some(group)) if has_time => return Ok((self.choices(work, group)?, None)),
            (Some(column), None) if has_time => return Err(route.missing(column, "machine")),
            (Some(_), Some(_)) if !is_barred => return Err(line.missing(column, "duration")),
            (Some(_), _) => {}
            (None, _) => self.remarks.note_once("skip", || {
                format!("a job does not use a machine whose cell has no time, as in row {row}, column {column}")
            }),
        }
        Ok((Vec::new(), None))
    }

    /// A row's steps as the choices of one. Beside real times, a 0 says that the machine cannot do it.
    fn one_of(&mut self, line: Line<'_>, steps: Vec<(Vec<Choice>, Option<Status>)>) -> (Vec<Choice>, Option<Status>) {
        let status = steps.iter().map(|step| step.1).max().flatten();
        let mut choices: Vec<_> = steps.into_iter().flat_map(|step| step.0).collect();
        let is_zero = |choice: &Choice| choice.1[1].is_some_and(|run| self.times.is_zero(run));
        if !choices.iter().all(is_zero) && choices.iter().any(is_zero) && !self.options.assumes(Assumption::ZeroIsTime)
        {
            choices.retain(|choice| !is_zero(choice));
            let row = line.row.number();
            self.remarks.note_once("zero", || {
                format!("a machine with the time 0, as in row {row}, cannot do the job; --assume zero-is-time lets it")
            });
        }
        (choices, status)
    }

    fn header_machines(&mut self, table: &Table, steps: &[Step<'_>]) -> Result<Vec<u32>> {
        let header = Line { table, row: table.grid.row(table.header) };
        steps
            .iter()
            .map(|step| self.stage(step.duration.heading.name()).map_err(|cause| header.fault(step.duration, cause)))
            .collect()
    }

    /// The rows of a table of routes, by their job's folded name.
    fn route_rows(&mut self, routes: &'t Table) -> Result<HashMap<String, Line<'t>>> {
        let first = routes.columns.iter().find(|column| column.is_free() && !routes.has(Field::Job));
        let key = first.map_or_else(|| self.job_column(routes), Ok)?;
        key.used.set(Some(Field::Job));
        let mut rows = HashMap::new();
        for line in self.lines(routes, key)? {
            let name = self.name(line, Some(key))?.ok_or_else(|| line.missing(key, "job"))?;
            if let Some(first) = rows.insert(text::fold(&name), line) {
                return Err(line.fault(key, format_args!("job {name} is in row {} too", first.row.number())));
            }
        }
        Ok(rows)
    }
}
