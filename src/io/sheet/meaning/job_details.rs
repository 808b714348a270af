//! What is said of whole jobs: in the job list, or in a table of orders or of products.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use std::collections::{HashMap, HashSet};

use super::list::{Entry, List};
use super::times::{Edge, Stamp};
use super::{Reader, rivals};
use crate::Result;
use crate::io::sheet::tables::{Column, Line, Table};
use crate::io::sheet::value::text;
use crate::io::sheet::words::{Field, Role, Status, Word};

#[derive(Default)]
pub struct JobColumns<'t> {
    /// The release, the due date and the deadline.
    moments: [Option<&'t Column>; 3],
    weight: Option<&'t Column>,
    agent: Option<&'t Column>,
    pub family: Option<&'t Column>,
}

const EDGES: [Edge; 3] = [Edge::Start, Edge::End, Edge::End];

impl<'t> Reader<'t, '_> {
    /// Reads a table with a row a job that adds due dates and the like to the job list.
    pub(super) fn read_jobs(&mut self, table: &'t Table) -> Result<&'static str> {
        let mut rows = Vec::new();
        if let Some(index) = self.routed.iter().position(|routed| core::ptr::eq(routed.0, table)) {
            let jobs = self.routed.remove(index).1;
            rows.extend(table.lines().filter_map(|line| Some((line, *jobs.get(&line.row.number())?))));
            return self.read_details(table, &rows).map(|()| "orders");
        }
        let key = self.job_column(table)?;
        let product = rivals(table, Field::Product).first().copied();
        let status =
            table.columns.iter().find(|column| matches!(column.used.get(), Some(Field::Status | Field::OrderStatus)));
        for line in self.lines(table, key)? {
            let name = self.name(line, Some(key))?.ok_or_else(|| line.missing(key, "job"))?;
            let is_over = line.filled(status)?.is_some_and(|(_, cell)| !self.is_kept(Status::of(cell.raw)));
            if (is_over || self.is_filtered_out(line)) && self.jobs_called(&name).is_none() {
                continue;
            }
            let mut jobs = self.listed_jobs(line, key, &name)?;
            let made = line.filled(product)?.map(|(_, cell)| text::fold_code(cell.raw));
            if jobs.len() > 1 && jobs.iter().any(|&job| made.is_some() && self.draft.jobs[job as usize].product == made)
            {
                jobs.retain(|&job| self.draft.jobs[job as usize].product == made);
            }
            rows.extend(jobs.into_iter().map(|job| (line, job)));
        }
        let listed: HashSet<_> = rows.iter().map(|row| row.1).collect();
        let is_absent = |&job: &u32| !listed.contains(&job) && self.draft.jobs[job as usize].is_planned;
        let absent =
            text::list((0..self.draft.jobs.len() as u32).filter(is_absent).map(|job| self.draft.job_names.get(job)));
        if !absent.is_empty() {
            self.remarks.note(format_args!("it has no row for {absent}"));
        }
        self.read_details(table, &rows).map(|()| "job details")
    }

    /// Reads a table with a row a product, whose family, tool or size holds for each job that makes it.
    pub(super) fn read_products(&mut self, table: &'t Table) -> Result<&'static str> {
        let key = self.require(table, Field::Product)?;
        let lines: HashMap<String, Line<'t>> =
            table.lines().filter_map(|line| Some((text::fold_code(line.row.get(key.index)?.raw), line))).collect();
        let jobs = self.draft.jobs.iter().zip(0..);
        let rows: Vec<_> = jobs.filter_map(|(job, index)| Some((*lines.get(job.product.as_ref()?)?, index))).collect();
        self.read_details(table, &rows).map(|()| "products")
    }

    /// Reads rows that each speak of a whole job.
    fn read_details(&mut self, table: &'t Table, rows: &[(Line<'t>, u32)]) -> Result<()> {
        let columns = self.job_columns(table, true);
        let material = self.find(table, Field::StepRelease);
        let needs = self.need_columns(table);
        let has_loads = self.draft.machines.iter().any(|machine| machine.batch.is_some());
        let size = self.find_if(table, Field::Size, |column| has_loads && column.used.get().is_none());
        for &(line, job) in rows.iter().filter(|row| self.draft.jobs[row.1 as usize].is_planned).collect::<Vec<_>>() {
            for (index, moment) in self.moments(line, &columns)?.into_iter().enumerate() {
                self.set_moment(line, &columns, job, index, moment)?;
            }
            self.read_job_details(line, &columns, job)?;
            let release = self.moment(line, material, Edge::Start)?;
            let size = self.number(line, size)?.filter(|size| !size.is_zero());
            let mut operations = core::mem::take(&mut self.draft.jobs[job as usize].operations);
            operations.sort_by(|left, right| left.step.total_cmp(&right.step));
            for operation in operations.iter_mut().filter(|it| !it.choices.is_empty()) {
                self.read_row_needs(line, &needs, operation)?;
                if size.is_some()
                    && self.draft.machines_of(operation).any(|it| self.draft.machines[it as usize].batch.is_some())
                {
                    operation.terms().size = size;
                }
            }
            if let Some(first) = operations.first_mut().filter(|_| release.is_some()) {
                line.agree(material, "this job", &mut first.terms().release, release)?;
            }
            self.draft.jobs[job as usize].operations = operations;
        }
        let entries: Vec<_> = rows.iter().map(|&(line, _)| Entry { line, order: None }).collect();
        let jobs: Vec<_> = rows.iter().map(|row| row.1).collect();
        self.add_links(List { table, orders: None, products: None }, &entries, &jobs, None)
    }

    /// A routing has no dates, so for one `is_of_orders` is false.
    pub(super) fn job_columns(&mut self, table: &'t Table, is_of_orders: bool) -> JobColumns<'t> {
        let family = self.find(table, Field::Family).or_else(|| self.column_of_families(table));
        self.draft.has_family_column |= family.is_some();
        if !is_of_orders {
            return JobColumns { family, ..JobColumns::default() };
        }
        let is_deadline = |column: &&Column| Word::Deadline.is(&column.heading.words) && column.mapped.is_none();
        if let [one, other] = rivals(table, Field::Due)[..]
            && is_deadline(&one) != is_deadline(&other)
            && !table.has(Field::Deadline)
            && !table.is_settled(Field::Deadline)
        {
            [one, other].iter().filter(|it| is_deadline(it)).for_each(|column| column.used.set(Some(Field::Deadline)));
        }
        let hard = table.columns.iter().find(|column| column.used.get() == Some(Field::Deadline));
        let moments = [
            self.find(table, Field::Release),
            self.find(table, Field::Due),
            self.find(table, Field::Deadline).or(hard),
        ];
        JobColumns { moments, weight: self.find(table, Field::Weight), agent: self.find(table, Field::Agent), family }
    }

    /// The one column whose names are those of a table of setups.
    fn column_of_families(&self, table: &'t Table) -> Option<&'t Column> {
        let setups = self.having(Role::Setups);
        let cells =
            setups.iter().flat_map(|setups| (0..setups.grid.len()).flat_map(|index| setups.grid.row(index).cells()));
        let labels: HashSet<_> =
            cells.filter(|cell| cell.1.raw.contains(char::is_alphabetic)).map(|cell| text::fold(cell.1.raw)).collect();
        let is_spare = |column: &&Column| {
            column.mapped.is_none() && matches!(column.used.get(), None | Some(Field::Product | Field::Tool))
        };
        let fits = |column: &&Column| {
            let names = table.names_in(column);
            let shared = names.intersection(&labels).count();
            shared > 1 && 2 * shared > names.len()
        };
        let is_wanted = !labels.is_empty() && !self.draft.has_family_column && !table.is_settled(Field::Family);
        let is_wanted = is_wanted
            && !self
                .tables
                .iter()
                .any(|other| other.has(Field::Family) && !setups.iter().any(|it| core::ptr::eq(*it, other)));
        match table.columns.iter().filter(|_| is_wanted).filter(is_spare).filter(fits).collect::<Vec<_>>()[..] {
            [only] if only.used.get().is_some() => Some(only),
            [only] => Some(only.take(Field::Family)),
            _ => None,
        }
    }

    fn moments(&mut self, line: Line<'_>, columns: &JobColumns<'_>) -> Result<[Option<Stamp>; 3]> {
        let [release, due, deadline] = [0, 1, 2].map(|index| self.moment(line, columns.moments[index], EDGES[index]));
        Ok([release?, due?, deadline?])
    }

    fn set_moment(
        &mut self,
        line: Line<'_>,
        columns: &JobColumns<'_>,
        job: u32,
        index: usize,
        moment: Option<Stamp>,
    ) -> Result<()> {
        let (name, job) = (self.draft.job_names.get(job), &mut self.draft.jobs[job as usize]);
        let slots = [&mut job.release, &mut job.due, &mut job.deadline];
        line.agree(columns.moments[index], format_args!("job {name}"), slots[index], moment)
    }

    fn read_job_details(&mut self, line: Line<'_>, columns: &JobColumns<'_>, job: u32) -> Result<()> {
        let weight = self.weight(line, columns.weight)?;
        let agent = self.name(line, columns.agent)?.map(|name| self.draft.agents.intern(&name)).transpose()?;
        let family = self.family(line, columns.family)?;
        let (name, job) = (self.draft.job_names.get(job), &mut self.draft.jobs[job as usize]);
        let owner = format_args!("job {name}");
        line.agree(columns.weight, owner, &mut job.weight, weight)?;
        line.agree(columns.agent, owner, &mut job.agent, agent)?;
        line.agree(columns.family, owner, &mut job.family, family)
    }

    /// Reads what the job list says of its jobs. With each row's index in its job, a job's dates may differ by step.
    pub(super) fn read_listed_jobs(
        &mut self,
        list: List<'t>,
        entries: &[Entry<'t>],
        jobs: &[u32],
        steps: Option<&[usize]>,
        columns: &JobColumns<'t>,
    ) -> Result<()> {
        if let Some(orders) = list.orders.filter(|_| list.products.is_some()) {
            let rows = entries.iter().zip(jobs).filter_map(|(entry, &job)| Some((entry.order?.row.number(), job)));
            self.routed.push((orders, rows.collect()));
        }
        let mut rows = Vec::new();
        let mut firsts: HashMap<(u32, usize), Stamp> = HashMap::new();
        let mut differs = HashSet::new();
        for (index, (entry, &job)) in entries.iter().zip(jobs).enumerate() {
            if self.draft.jobs[job as usize].is_planned {
                let moments = self.moments(entry.line, columns)?;
                for (which, moment) in moments.iter().enumerate().filter_map(|(which, it)| Some((which, (*it)?))) {
                    differs.extend((*firsts.entry((job, which)).or_insert(moment) != moment).then_some((job, which)));
                }
                self.read_job_details(entry.line, columns, job)?;
                let step = steps.map(|steps| self.draft.jobs[job as usize].operations[steps[index]].step);
                rows.push((step.unwrap_or(0.0), index, moments));
            }
        }
        rows.sort_by(|left, right| left.0.total_cmp(&right.0));
        for (_, index, moments) in rows {
            let (line, job) = (entries[index].line, jobs[index]);
            for (which, moment) in moments.into_iter().enumerate().filter(|entry| entry.1.is_some()) {
                let Some(steps) = steps.filter(|_| differs.contains(&(job, which))) else {
                    self.set_moment(line, columns, job, which, moment)?;
                    continue;
                };
                let draft = &mut self.draft.jobs[job as usize];
                let (slot, topic, note) = match which {
                    0 => (
                        &mut draft.operations[steps[index]].terms().release,
                        "releases",
                        "each step has its own release",
                    ),
                    1 => (
                        &mut draft.due,
                        "dues",
                        "the steps have due dates of their own, and the last one's is the job's",
                    ),
                    _ => (
                        &mut draft.operations[steps[index]].terms().deadline,
                        "deadlines",
                        "each step has its own deadline",
                    ),
                };
                *slot = moment;
                self.remarks.note_once(topic, || format!("in job {}, {note}", self.draft.job_names.get(job)));
            }
        }
        Ok(())
    }
}
