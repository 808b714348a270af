//! How far each row's work has come: its status, and the time or the pieces that are left.

use alloc::format;
use alloc::vec::Vec;
use std::collections::{HashMap, HashSet};

use super::draft::{Choice, OperationDraft};
use super::list::{Entry, Joined, List};
use super::times::{Edge, Figure};
use super::work::Work;
use super::work_columns::WorkColumns;
use super::{Reader, rivals};
use crate::error::ensure;
use crate::io::sheet::options::Assumption;
use crate::io::sheet::tables::{self, Column, Line};
use crate::io::sheet::value::{Ratio, date, text};
use crate::io::sheet::words::{self, Field, Fit, Role, Status, Term};
use crate::suggest::Suggestion;
use crate::{MAX_JOBS, MAX_OPERATIONS, Result, fallible};

#[derive(Clone, Copy)]
pub enum Left {
    Time(Figure),
    Share(Ratio),
}

#[derive(Clone, Copy, Default)]
pub struct Progress {
    pub status: Option<Status>,
    pub left: Option<Left>,
    /// Whether its setup is behind it.
    pub is_set_up: bool,
}

#[derive(Default)]
pub struct ProgressColumns<'t> {
    statuses: Vec<Joined<'t>>,
    /// Columns whose ticks or dates mean a status.
    marks: Vec<(Joined<'t>, Status)>,
    time_left: Option<Joined<'t>>,
    pieces_left: Option<Joined<'t>>,
    pieces_done: Option<Joined<'t>>,
    share_done: Option<Joined<'t>>,
    start: Option<Joined<'t>>,
    end: Option<Joined<'t>>,
}

impl<'t> Reader<'t, '_> {
    /// Only a row that is one step can say how much of a step is left, so `is_step` tells whether rows are.
    pub(super) fn progress_columns(
        &mut self,
        list: List<'t>,
        work: &WorkColumns<'t>,
        is_step: bool,
    ) -> ProgressColumns<'t> {
        let mut columns = ProgressColumns::default();
        for (table, of_order) in list.of_orders() {
            let filled = |field| table.candidates(field).into_iter().filter(|column| column.census.filled > 0);
            let take = |column: &'t Column, field| Joined { column: column.take(field), of_order };
            let is_worded = |column: &&Column| column.mostly(column.census.statuses);
            for field in [Field::Status, Field::OrderStatus] {
                columns.statuses.extend(filled(field).map(|column| take(column, field)));
            }
            columns.statuses.extend(filled(Field::PercentDone).filter(is_worded).map(|it| take(it, Field::Status)));
            columns.marks.extend(filled(Field::Held).map(|column| {
                (
                    take(column, Field::Held),
                    Status::of(&column.heading.text).filter(|&it| it == Status::Cancelled).unwrap_or(Status::Held),
                )
            }));
            for column in filled(Field::Done) {
                match () {
                    () if is_worded(&column) => columns.statuses.push(take(column, Field::Status)),
                    () if table.names_in(column).iter().any(|cell| cell.ends_with('%'))
                        || column.heading.text.contains('%') =>
                    {
                        columns.share_done = Some(take(column, Field::PercentDone));
                    }
                    () if column.is_ticks() || !column.holds_lengths() => {
                        columns.marks.push((take(column, Field::Done), Status::Done))
                    }
                    () if work.quantity.is_some() && column.heading.unit.is_none() => {
                        columns.pieces_done = Some(take(column, Field::DoneQuantity))
                    }
                    () => {}
                }
            }
        }
        if work.quantity.is_some() {
            columns.pieces_left = self.find_joined(list, Field::RemainingQuantity);
            columns.pieces_done = columns.pieces_done.or_else(|| self.find_joined(list, Field::DoneQuantity));
        }
        let is_own = |field| is_step && list.products.is_none() && !rivals(list.table, field).is_empty();
        if is_own(Field::PercentDone) {
            columns.share_done = columns.share_done.or_else(|| self.find_joined(list, Field::PercentDone));
        }
        if let Some(left) = list.peek(Field::Remaining) {
            let column = left.column;
            let is_time = column.mapped.is_some()
                || column.heading.unit.is_some()
                || column.heading.fit(Field::Remaining) == Some(Fit::Strong);
            let is_time = is_time || work.quantity.is_none() || column.census.lengths > column.census.numbers;
            match () {
                () if column.is_ticks() && !is_time => {}
                () if is_time && is_own(Field::Remaining) => {
                    columns.time_left = self.find_joined(list, Field::Remaining)
                }
                () if !is_time && work.whole.is_none() && columns.pieces_left.is_none() => {
                    columns.pieces_left = Some(Joined { column: column.take(Field::RemainingQuantity), ..left });
                }
                () => {}
            }
        }
        columns.start = is_own(Field::ActualStart).then(|| self.find_joined(list, Field::ActualStart)).flatten();
        columns.end = self.find_joined(list, Field::ActualEnd);
        let told = [columns.time_left, columns.pieces_left, columns.pieces_done, columns.share_done, columns.end];
        self.draft.counts_steps |=
            told.iter().any(Option::is_some) || !columns.statuses.is_empty() || !columns.marks.is_empty();
        columns
    }

    /// Whether `--where` or a filter of the sheet leaves the row out.
    pub(super) fn is_filtered_out(&self, line: Line<'_>) -> bool {
        let filters = &self.options.filters;
        let fails = |column: &Column| {
            let own = || filters.iter().filter(|filter| tables::is_headed(column, &filter.header));
            let value = line.row.get(column.index).map(|cell| text::fold(cell.raw)).unwrap_or_default();
            let mut wanted = own().filter(|filter| filter.keeps).peekable();
            own().any(|filter| !filter.keeps && filter.value == value)
                || (wanted.peek().is_some() && wanted.all(|it| it.value != value))
        };
        (!filters.is_empty() && line.table.columns.iter().any(fails))
            || (line.table.grid.is_hidden(line.row) && self.options.assumes(Assumption::HiddenRowsLeftOut))
    }

    /// The status of each entry, with the rows that are filtered out as cancelled.
    pub(super) fn statuses(
        &mut self,
        list: List<'t>,
        entries: &[Entry<'t>],
        jobs: &[u32],
        columns: &ProgressColumns<'t>,
    ) -> Result<Vec<Option<Status>>> {
        let mut statuses = alloc::vec![None; entries.len()];
        for &joined in &columns.statuses {
            let mut known: HashMap<&str, Status> = HashMap::new();
            let mut own = Vec::new();
            for entry in entries {
                own.push(match entry.at(Some(joined))?.filter(|at| !self.is_filtered_out(at.0)) {
                    Some((line, column)) => {
                        let raw = line.row.get(column.index).map_or("", |cell| cell.raw);
                        Some(*known.entry(raw).or_insert_with(|| self.status(line, column, raw)))
                    }
                    None => None,
                });
            }
            spread_over_jobs(&mut own, jobs, joined.column);
            statuses.iter_mut().zip(own).for_each(|(status, own)| *status = own.max(*status));
        }
        let mut filtered = 0;
        let mut first_of_job = 0;
        for (index, (entry, status)) in entries.iter().zip(&mut statuses).enumerate() {
            let ends = columns
                .end
                .map(|end| (end, Status::Done))
                .into_iter()
                .chain(columns.start.map(|start| (start, Status::Running)));
            for (joined, meaning) in columns.marks.iter().copied().chain(ends) {
                let cell = entry.at(Some(joined))?.and_then(|(line, column)| line.row.get(column.index));
                let is_blank = |value: &str| {
                    words::yes_or_no(value) == Some(false) || date::is_placeholder(value) || value == "0:00:00"
                };
                *status = cell.filter(|cell| !is_blank(&cell.value())).map(|_| meaning).max(*status);
            }
            // A row that only continues its job has that job's cells.
            first_of_job = if index > 0 && jobs[index - 1] == jobs[index] { first_of_job } else { index };

            let is_continued = |line: Line<'_>| {
                line.table
                    .columns
                    .iter()
                    .any(|it| it.used.get() == Some(Field::Job) && line.row.get(it.index).is_none())
            };
            let first = Some(first_of_job)
                .filter(|_| !self.options.filters.is_empty() && is_continued(entry.line))
                .map(|first| entries[first].line);
            if (self.is_filtered_out(entry.line) && first.is_none_or(|first| self.is_filtered_out(first)))
                || entry.order.is_some_and(|order| self.is_filtered_out(order))
            {
                *status = Some(Status::Cancelled);
                filtered += 1;
            }
        }
        self.check_filters()?;
        ensure!(filtered < entries.len().max(1), InvalidConfig, "{}: the filter leaves no row to plan", list.table);
        if filtered > 0 {
            self.draft.counts_steps = true;
            self.remarks.note(format_args!("the filter leaves out {filtered} of {} rows", entries.len()));
        }
        Ok(statuses)
    }

    fn check_filters(&self) -> Result<()> {
        let tables = [self.having(Role::Operations), self.having(Role::Jobs)].concat();
        let columns = || tables.iter().flat_map(|table| &table.columns);
        for header in self.options.filters.iter().map(|filter| &filter.header) {
            let hint = Suggestion(header, columns().map(|column| &column.heading.text[..]));
            let is_there = columns().any(|column| tables::is_headed(column, header));
            ensure!(is_there, InvalidConfig, "--where: no column of the job list is called \"{header}\"{hint}");
        }
        Ok(())
    }

    fn status(&mut self, line: Line<'_>, column: &Column, raw: &str) -> Status {
        let folded = text::fold(raw);
        if let Some(told) = self.options.statuses.iter().rfind(|told| told.0 == folded) {
            return told.1;
        }
        let is_chosen = self
            .options
            .filters
            .iter()
            .any(|it| it.keeps && it.value == folded && tables::is_headed(column, &it.header));
        let key = words::key(raw);
        // "Confirmed" is an order that is firm, but beside "partly confirmed" it is work that is done.
        let may_be_done = words::fit(&key, Term::Status(Status::Done)) == Some(Fit::Weak);
        let is_partly = |other: &str| Status::of(other) == Some(Status::Running) && words::key(other).contains(&key);
        let cells = || line.table.rows().filter_map(|row| row.get(column.index)).map(|cell| cell.raw);
        match Status::of(raw) {
            _ if may_be_done && cells().any(is_partly) => Status::Done,
            Some(Status::Held) | None if is_chosen => Status::Open,
            Some(status) => status,
            None => {
                let is_unknown = |raw: &&str| {
                    Status::of(raw).is_none() && self.options.statuses.iter().all(|it| it.0 != text::fold(raw))
                };
                self.remarks.ask("status", || {
                    let unknown: alloc::collections::BTreeSet<_> = cells().filter(is_unknown).map(text::quoted).collect();
                    format!(
                        "{}: what do the statuses {} mean? Say so of each, as in --status {} (open, running, held, done or \
                         cancelled), or give --column {}= to plan every row",
                        line.place(column),
                        text::list(unknown),
                        text::quoted(&format!("{}=open", text::clean(raw))),
                        column.used.get().unwrap_or(Field::Status)
                    )
                });
                Status::Open
            }
        }
    }

    /// Adds to a row's status what its time or its pieces say.
    pub(super) fn progress(
        &mut self,
        work: Work<'_, 't>,
        columns: &ProgressColumns<'t>,
        status: Option<Status>,
    ) -> Result<Progress> {
        let mut progress = Progress { status, left: None, is_set_up: false };
        if status > Some(Status::Running) {
            return Ok(progress);
        }
        let (entry, one) = (work.entry, Ratio::whole(1));
        if let Some((line, column)) = entry.at(columns.time_left)? {
            progress.left = self.figure(line, Some(column), None)?.map(Left::Time);
        } else if let Some((line, column)) = entry.at(columns.pieces_left)?.or(entry.at(columns.pieces_done)?) {
            let share = self.number(line, Some(column))?.zip(self.quantity(work)?);
            let share = share.and_then(|(some, all)| some.quotient(all).or(Some(some).filter(|it| it.is_zero())));
            let is_done = column.used.get() == Some(Field::DoneQuantity);
            progress.left = share.map(|share| Left::Share(if is_done { one.minus(share) } else { share }));
        } else if let Some((line, column)) = entry.at(columns.share_done)? {
            progress.left = self.share(line, Some(column))?.map(|share| Left::Share(one.minus(share)));
        }
        match progress.left {
            // Some systems fill in what remains only once the work has begun.
            Some(Left::Time(Figure { amount, .. })) if amount.is_zero() && status == Some(Status::Open) => {
                progress.left = None
            }
            Some(Left::Time(Figure { amount: left, .. }) | Left::Share(left))
                if left.is_zero() || left.is_negative() =>
            {
                progress.status = Some(Status::Done);
            }
            Some(Left::Share(share)) if share == one => progress.left = None,
            _ => {}
        }
        progress.is_set_up = status == Some(Status::Running) && progress.left.is_some();
        Ok(progress)
    }

    /// Whether work of this status is in the instance.
    pub(super) fn is_kept(&self, status: Option<Status>) -> bool {
        status <= Some(Status::Running) || (status == Some(Status::Done) && self.options.keeps_progress)
    }

    /// The durations of a row that is kept: what is left of them, or else all, with the rest reported.
    pub(super) fn kept_choices(
        &mut self,
        work: Work<'_, 't>,
        group: u32,
        columns: &ProgressColumns<'t>,
        operation: &mut OperationDraft,
    ) -> Result<Vec<Choice>> {
        let left = self.choices(work, group)?;
        if !self.options.keeps_progress {
            return Ok(left);
        }
        for (joined, edge) in [(columns.start, Edge::Start), (columns.end.filter(|end| !end.of_order), Edge::End)] {
            if let Some((line, column)) = work.entry.at(joined)? {
                let terms = operation.terms();
                *(if edge == Edge::Start { &mut terms.actual_start } else { &mut terms.actual_end }) =
                    self.moment(line, Some(column), edge)?;
            }
        }
        let all = self.choices(Work { progress: None, ..work }, group)?;
        if operation.status == Some(Status::Done) {
            return Ok(if all.is_empty() { alloc::vec![(group, Default::default())] } else { all });
        }
        // Work that is partly done and said to be running goes on; other work is simply shorter.
        if operation.status != Some(Status::Running) || all.is_empty() {
            return Ok(left);
        }
        operation.terms().remaining =
            left.first().map(|choice| choice.1).filter(|_| work.progress.is_some_and(|it| it.left.is_some()));
        Ok(all)
    }

    /// Adds an operation to its job, within the limits if it is to be planned.
    pub(super) fn add_operation(&mut self, line: Line<'_>, job: u32, operation: OperationDraft) -> Result<()> {
        let is_kept = self.is_kept(operation.status);
        let draft = &mut self.draft;
        let job = &mut draft.jobs[job as usize];
        draft.operations += usize::from(is_kept);
        draft.planned_jobs += usize::from(is_kept && !job.is_planned);
        job.is_planned |= is_kept;
        let (table, row) = (line.table, line.row.number());
        ensure!(draft.planned_jobs <= MAX_JOBS, TooLarge, "{table}, row {row}: more than {MAX_JOBS} jobs");
        ensure!(
            draft.operations <= MAX_OPERATIONS,
            TooLarge,
            "{table}, row {row}: more than {MAX_OPERATIONS} operations"
        );
        fallible::push(&mut job.operations, operation)
    }
}

/// Gives all rows of a job a status that stands only in its first, where that is the order's and not the step's.
fn spread_over_jobs(statuses: &mut [Option<Status>], jobs: &[u32], column: &Column) {
    let mut firsts: HashMap<u32, Option<Status>> = HashMap::new();
    let mut told_later = HashSet::new();
    for (&status, &job) in statuses.iter().zip(jobs) {
        if firsts.contains_key(&job) && status.is_some() {
            told_later.insert(job);
        }
        firsts.entry(job).or_insert(status);
    }
    let is_of_orders = column.used.get() == Some(Field::OrderStatus)
        || (told_later.is_empty()
            && firsts.values().all(Option::is_some)
            && firsts.values().any(|&it| it == Some(Status::Open)));
    for (status, job) in statuses.iter_mut().zip(jobs) {
        let spreads = |first: &Status| *first == Status::Cancelled || (is_of_orders && *first > Status::Running);
        *status = status.or(firsts[job].filter(|first| spreads(first) && !told_later.contains(job)));
        // An order that is under way says nothing of each step.
        *status = status.filter(|&status| status != Status::Running || column.used.get() != Some(Field::OrderStatus));
    }
}
