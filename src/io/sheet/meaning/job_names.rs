//! Which job each row of a list is about.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use std::collections::{HashMap, HashSet};

use super::draft::JobDraft;
use super::list::{Entry, Joined, List};
use super::{Reader, rivals};
use crate::error::error;
use crate::io::sheet::cells::Row;
use crate::io::sheet::tables::{Column, Line, Table};
use crate::io::sheet::value::text::{self, quoted};
use crate::io::sheet::words::{Field, Word};
use crate::suggest::Suggestion;
use crate::{Result, fallible};

/// What tells a job's rows apart.
#[derive(Clone, Copy)]
pub enum Rows<'a> {
    /// A job has one row.
    Single,
    /// Their order, and whether their operations have names.
    InTurn(bool),
    Numbered(&'a [Option<f64>]),
}

impl<'t> Reader<'t, '_> {
    /// The column of the jobs' names, which may have no header.
    pub(super) fn job_column(&mut self, table: &'t Table) -> Result<&'t Column> {
        self.named_job_column(table).map_or_else(|| self.require(table, Field::Job), Ok)
    }

    pub(super) fn named_job_column(&mut self, table: &'t Table) -> Option<&'t Column> {
        let columns = rivals(table, Field::Job);
        // Beside a sales order or a lot, a part is what is made.
        let is_order = |column: &&Column| {
            column.heading.fit(Field::Product).is_none() && !column.heading.tokens.iter().all(|it| Word::Label.has(it))
        };
        let is_product = |column: &&Column| column.heading.fit(Field::Product).is_some();
        if let ([order], others) = (
            &Vec::from_iter(columns.iter().copied().filter(is_order))[..],
            columns.len() - columns.iter().filter(|it| is_product(it)).count(),
        ) && others == 1
        {
            return Some(order.take(Field::Job));
        }
        let unheaded = || table.corner().filter(|_| !table.is_settled(Field::Job));
        let product = || table.candidates(Field::Product).first().copied().filter(|_| !table.is_settled(Field::Job));
        self.find(table, Field::Job).or_else(|| unheaded().or_else(product).map(|column| column.take(Field::Job)))
    }

    /// For a list that has no known header over its jobs, once its other columns are in use: the first column, if it
    /// can tell jobs apart, or else none, and the rows are numbered.
    pub(super) fn guess_job_column(&mut self, table: &'t Table, step: Option<&Column>) -> Result<Option<&'t Column>> {
        let tells_apart = |column: &&Column| {
            let raw = |row, column: &Column| Some(Row::get(row, column.index)?.raw);
            let keys: HashSet<_> =
                table.rows().map(|row| (raw(row, column), step.and_then(|step| raw(row, step)))).collect();
            keys.len() == table.rows().len() && column.census.dates == 0
        };
        let may_name = |column: &&Column| {
            let is_label = [Field::Description, Field::Position, Field::Operation]
                .iter()
                .any(|&it| column.heading.fit(it).is_some());
            (!column.heading.is_known() || is_label)
                && (!column.holds_lengths() || column.index == table.columns[0].index)
        };
        if table.is_settled(Field::Job) {
            return Ok(None);
        }
        let mut columns = table.unread().filter(may_name);
        let has_headers =
            table.columns.iter().all(|column| !column.heading.text.starts_with(|it: char| it.is_ascii_digit()));
        match columns.next() {
            Some(first) if has_headers && first.index == table.columns[0].index && tells_apart(&first) => {
                Ok(Some(first.take(Field::Job)))
            }
            None if has_headers => Ok(None),
            _ => Err(error!(
                Syntax,
                "{table}: no job column among {}; name it with --column job=HEADER, or give --column job= to number the rows",
                table.headers()
            )),
        }
    }

    /// Adds the jobs of a list, and gives each entry's.
    pub(super) fn add_jobs(
        &mut self,
        list: List<'t>,
        entries: &[Entry<'t>],
        key: Option<&'t Column>,
        rows: Rows<'_>,
    ) -> Result<Vec<u32>> {
        let (key, product) = match list.orders.zip(list.products) {
            Some((orders, (_, products))) => {
                let column = self.find(orders, Field::Job).unwrap_or(products);
                (Some(Joined { column, of_order: true }), Some(Joined { column: products, of_order: true }))
            }
            None => {
                let own = rivals(list.table, Field::Product).first().map(|&column| Joined { column, of_order: false });
                (key.map(|column| Joined { column, of_order: false }), own.or(list.peek(Field::Product)))
            }
        };
        let orders = self.order_names(entries, key, rows)?;
        let parts = match list.products {
            Some(_) => parts_of_orders(entries, &orders, product)?,
            None => self.parts(list.table, entries, &orders, rows)?,
        };
        let earlier = self.draft.jobs.len() as u32;
        let mut jobs = fallible::with_capacity(entries.len())?;
        for (index, (entry, order)) in entries.iter().zip(&orders).enumerate() {
            let part = parts.get(index).filter(|part| !part.is_empty() && *part != order);
            let name = part.map(|part| format!("{order} / {part}"));
            let job = self.draft.job_names.intern(name.as_ref().unwrap_or(order))?;
            if job as usize == self.draft.jobs.len() {
                let product = entry.at(product)?.and_then(|(line, column)| line.row.get(column.index));
                let product = product.map(|cell| text::fold_code(cell.raw));
                fallible::push(
                    &mut self.draft.jobs,
                    JobDraft { row: entry.line.row.number(), product, ..JobDraft::default() },
                )?;
                if part.is_some() || text::fold_code(order) != text::fold(order) {
                    self.draft.jobs_of.entry(text::fold_code(order)).or_default().push(job);
                }
            } else if job < earlier {
                return Err(error!(
                    Syntax,
                    "{}, row {}: job {order} is in another job list too",
                    list.table,
                    entry.line.row.number()
                ));
            }
            jobs.push(job);
        }
        Ok(jobs)
    }

    /// A list may name an order in its first row only, if its steps show where it ends.
    fn order_names(&mut self, entries: &[Entry<'t>], key: Option<Joined<'t>>, rows: Rows<'_>) -> Result<Vec<String>> {
        let mut names: Vec<String> = fallible::with_capacity(entries.len())?;
        let mut count = self.draft.jobs.len();
        for (index, entry) in entries.iter().enumerate() {
            let goes_on = index > 0
                && match rows {
                    Rows::Numbered(steps) => {
                        steps[index - 1].zip(steps[index]).is_some_and(|(above, step)| step > above)
                    }
                    Rows::InTurn(is_named) => is_named && key.is_some(),
                    Rows::Single => false,
                };
            let names_part =
                || rivals(entry.line.table, Field::Product).iter().any(|it| entry.line.row.get(it.index).is_some());
            let line = entry.order.filter(|_| key.is_some_and(|key| key.of_order)).unwrap_or(entry.line);
            let row = line.row.number();
            names.push(match (self.name(line, key.map(|key| key.column))?, key) {
                (Some(name), _) => name.into(),
                (None, Some(key)) if goes_on || (index > 0 && (key.of_order || names_part())) => {
                    self.remarks.note_once("ditto", || {
                        format!("a row without a job, like row {row}, continues the job above it")
                    });
                    names[index - 1].clone()
                }
                (None, Some(key)) => return Err(line.missing(key.column, "job")),
                (None, None) => {
                    self.remarks.note_once("numbered", || "no column names the jobs, so they are numbered".into());
                    count += usize::from(!goes_on);
                    format!("Job {count}")
                }
            });
        }
        Ok(names)
    }

    /// The part that each entry is for, if some order has several that go their own ways. Otherwise none.
    fn parts(
        &mut self,
        table: &'t Table,
        entries: &[Entry<'t>],
        orders: &[String],
        rows: Rows<'_>,
    ) -> Result<Vec<String>> {
        for field in [Field::Product, Field::Position] {
            let Some(&column) = rivals(table, field).first() else { continue };
            let mut parts: Vec<String> = Vec::new();
            for (index, entry) in entries.iter().enumerate() {
                let above = || parts.last().filter(|_| orders[index - 1] == orders[index]).cloned();
                parts.push(entry.line.cell(column)?.map(|cell| cell.name().into()).or_else(above).unwrap_or_default());
            }
            // With numbers, only a step that two parts have shows that they are not made one into the other.
            let step =
                |index: usize| if let Rows::Numbered(steps) = rows { steps[index].map(f64::to_bits) } else { Some(0) };
            let mut first_parts = HashMap::new();
            let mut sizes: HashMap<_, usize> = HashMap::new();
            let mut has_parts = false;
            for (index, part) in parts.iter().enumerate().filter(|entry| !entry.1.is_empty()) {
                let first = first_parts.entry((&orders[index], step(index))).or_insert_with(|| text::fold(part));
                has_parts |= step(index).is_some() && *first != text::fold(part);
                *sizes.entry((&orders[index], text::fold(part))).or_default() += 1;
            }
            let has_routings = sizes.values().any(|&rows| rows > 1);
            let is_sure =
                column.mapped.is_some() || (field == Field::Product && column.heading.fit(Field::Job).is_some());
            let is_mixed = sizes.len() > sizes.keys().map(|key| key.0).collect::<HashSet<_>>().len();
            if (has_parts && (is_sure || has_routings || !matches!(rows, Rows::InTurn(_))))
                || (is_mixed && column.mapped.is_some())
            {
                self.remarks.note(format_args!(
                    "each {column} of an order is a job of its own; --column {field}= keeps them together"
                ));
                column.take(field);
                return Ok(parts);
            }
            if is_mixed && has_routings && is_sure {
                let flag = column.flag(field);
                self.remarks.ask("parts", || {
                    format!("{table}: some orders have several {column}; give {flag} if each is a job of its own, or --column {field}= if they are made one after the other")
                });
            }
        }
        Ok(Vec::new())
    }

    /// The jobs called `name`, which the job list must have: one, or the parts of an order.
    pub(super) fn listed_jobs(&mut self, line: Line<'_>, column: &Column, name: &str) -> Result<Vec<u32>> {
        self.jobs_called(name).ok_or_else(|| {
            let hint = Suggestion(name, self.draft.job_names.iter());
            line.fault(column, format_args!("job {} has no operations in the job list{hint}", quoted(name)))
        })
    }

    pub(super) fn jobs_called(&mut self, name: &str) -> Option<Vec<u32>> {
        let draft = &mut self.draft;
        let own = draft.job_names.find(name).map(|job| alloc::vec![job]);
        let code = text::fold_code(name);
        own.or_else(|| draft.jobs_of.get(&code).cloned())
            .or_else(|| draft.job_names.find(&code).filter(|_| !draft.job_names.exact).map(|job| alloc::vec![job]))
    }
}

/// The product of each entry, if some order has several rows. A product that it has twice is numbered.
fn parts_of_orders<'t>(entries: &[Entry<'t>], orders: &[String], product: Option<Joined<'t>>) -> Result<Vec<String>> {
    let mut parts: Vec<String> = Vec::new();
    let mut counts: HashMap<(String, String), usize> = HashMap::new();
    let mut names = HashSet::new();
    let mut has_parts = false;
    for (index, entry) in entries.iter().enumerate() {
        let row = |entry: &Entry<'_>| entry.order.map(|order| order.row.number());
        if index > 0 && row(entry) == row(&entries[index - 1]) {
            parts.push(parts[index - 1].clone());
            continue;
        }
        let cell = entry.at(product)?.and_then(|(line, column)| line.row.get(column.index));
        let part = cell.map(|cell| cell.name().to_string()).unwrap_or_default();
        let count = counts.entry((text::fold(&orders[index]), text::fold(&part))).or_default();
        *count += 1;
        has_parts |= !names.insert(text::fold(&orders[index]));
        parts.push(match *count {
            1 => part,
            count if part == orders[index] => count.to_string(),
            count => format!("{part} ({count})"),
        });
    }
    Ok(if has_parts { parts } else { Vec::new() })
}
