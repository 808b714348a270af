//! Jobs that wait for others: columns of predecessors and of parent orders, and the table of assemblies.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use std::collections::HashMap;

use super::Reader;
use super::draft::OperationDraft;
use super::list::{Entry, List};
use super::machines::split_list;
use crate::io::sheet::tables::{Column, Line, Table};
use crate::io::sheet::value::{number, text};
use crate::io::sheet::words::{self, Field, Term, Word};
use crate::suggest::Suggestion;
use crate::{Result, fallible};

/// A cell that names the jobs which a job waits for, or those that wait for it.
pub struct Link<'t> {
    line: Line<'t>,
    column: &'t Column,
    /// The column with the step of the parent that waits.
    parent_step: Option<&'t Column>,
    job: u32,
    /// The number of the step that the row is about, and its index among the entries.
    step: Option<(f64, u32)>,
    /// The row's own id, if a column has them.
    id: Option<String>,
}

/// A job, and perhaps one of its steps.
type Target = (u32, Option<(f64, u32)>);

fn place(operation: &OperationDraft) -> (f64, u32) {
    (operation.step, operation.entry)
}

impl<'t> Reader<'t, '_> {
    /// Reads rows that say which jobs a job waits for: at the step that they name, or else at its first.
    pub(super) fn read_assemblies(&mut self, table: &'t Table) -> Result<&'static str> {
        let key = self.require(table, Field::Job)?;
        let step = self.find(table, Field::Step);
        let parent = self.find(table, Field::Parent).filter(|_| !table.has(Field::After));
        let column = parent
            .or_else(|| self.find_headed(table, Field::After))
            .map_or_else(|| self.require(table, Field::After), Ok)?;
        let parent_step = parent.and_then(|_| self.find(table, Field::ParentStep).or(step));
        for line in self.lines(table, key)? {
            let name = self.name(line, Some(key))?.ok_or_else(|| line.missing(key, "job"))?;
            for job in self.listed_jobs(line, key, &name)? {
                let step = self.step_meant(line, job, step.filter(|_| parent.is_none()))?;
                fallible::push(&mut self.links, Link { line, column, parent_step, job, step, id: None })?;
            }
        }
        Ok("assemblies")
    }

    /// Notes the predecessors and parents that a list names. `steps` has each row's index in its job.
    pub(super) fn add_links(
        &mut self,
        list: List<'t>,
        entries: &[Entry<'t>],
        jobs: &[u32],
        steps: Option<&[usize]>,
    ) -> Result<()> {
        let table = list.table;
        let is_id = |column: &&Column| {
            !column.heading.tokens.is_empty() && column.heading.tokens.iter().all(|it| Word::Label.has(it))
        };
        let ids = table.unread().filter(is_id).find(|column| table.names_in(column).len() == column.census.filled);
        for field in [Field::After, Field::Parent] {
            let Some(column) = self.find(table, field).filter(|column| column.census.filled > 0) else { continue };
            let parent_step = self.find(table, Field::ParentStep).filter(|_| field == Field::Parent);
            for (index, (entry, &job)) in entries.iter().zip(jobs).enumerate() {
                let step = steps.map(|steps| place(&self.draft.jobs[job as usize].operations[steps[index]]));
                let id = entry.line.filled(ids)?.map(|(_, cell)| text::fold(cell.raw));
                fallible::push(&mut self.links, Link { line: entry.line, column, parent_step, job, step, id })?;
            }
        }
        Ok(())
    }

    /// The step of `job` that a row names, by its number in the job list or else by its position.
    pub(super) fn step_meant(&mut self, line: Line<'_>, job: u32, step: Option<&Column>) -> Result<Option<(f64, u32)>> {
        let Some((column, cell)) = line.filled(step)? else { return Ok(None) };
        let number = self.step_number(line, column)?;
        let found = self.draft.jobs[job as usize].operations.iter().find(|operation| operation.step == number);
        let name = self.draft.job_names.get(job);
        found
            .map(|it| Some(place(it)))
            .ok_or_else(|| line.fault(column, format_args!("job {name} has no step {}", cell.value())))
    }

    pub(super) fn settle_links(&mut self) -> Result<()> {
        let links = core::mem::take(&mut self.links);
        let ids: HashMap<_, Target> = links.iter().filter_map(|it| Some((it.id.clone()?, (it.job, it.step)))).collect();
        let mut stray_parent = None;
        let mut has_parent = false;
        for link in &links {
            let Link { line, column, .. } = *link;
            let Some(list) = self
                .name(line, Some(column))?
                .filter(|_| self.draft.jobs[link.job as usize].is_planned || self.draft.counts_steps)
            else {
                continue;
            };
            let is_whole = self.jobs_called(&list).is_some();
            if !is_whole && (Word::Nobody.is(&list) || list == "0") {
                continue;
            }
            let is_parent = column.used.get() == Some(Field::Parent);
            let list = if is_whole { list } else { list.replace(['+', '&', '、'], ",").replace(" and ", ",").into() };
            for name in if is_whole { alloc::vec![&list[..]] } else { split_list(&list) } {
                let Some(targets) = self.targets(link, name, &ids) else {
                    let hint = Suggestion(name, self.draft.job_names.iter());
                    let field = column.used.get().unwrap_or(Field::After);
                    let cause = format!("job {} has no operations in the job list{hint}", text::quoted(name));
                    let error = line.fault(
                        column,
                        format_args!(
                            "{cause}; if it is finished, clear the cell, or give --column {field}= to read none"
                        ),
                    );
                    if is_parent {
                        stray_parent.get_or_insert((error, line.table, column));
                    } else if self.draft.jobs[link.job as usize].is_planned {
                        return Err(error);
                    }
                    continue;
                };
                has_parent |= is_parent;
                for (job, step) in targets {
                    match is_parent {
                        true if job == link.job && step.is_none() => {}
                        true => {
                            let step = self.step_meant(line, job, link.parent_step)?.or(step);
                            self.add_wait(link, (job, step), (link.job, link.step.filter(|_| job == link.job)))?;
                        }
                        false => self.add_wait(link, (link.job, link.step), (job, step))?,
                    }
                }
            }
        }
        match stray_parent {
            Some((error, ..)) if has_parent => return Err(error),
            Some((_, table, column)) => {
                self.remarks.turn_to(table);
                self.remarks.note(format_args!("{column} names no job of the list, so nothing waits for these jobs"));
            }
            None => {}
        }
        Ok(())
    }

    /// What a name in a link stands for: a row's id, a step of its own job, another job, or a step like `A-20`.
    fn targets(&mut self, link: &Link<'_>, name: &str, ids: &HashMap<String, Target>) -> Option<Vec<Target>> {
        // A project planner's "3FS" is "finish to start", which is what is meant here too.
        let bare = name.strip_suffix("FS").filter(|id| id.ends_with(|it: char| it.is_ascii_digit())).unwrap_or(name);
        let step_of = |reader: &Self, job: u32, name: &str| {
            let names = &reader.draft.operation_names;
            let is_called = |label: Option<u32>| {
                label.is_some_and(|label| text::fold_code(names.get(label)) == text::fold_code(name))
            };
            let found =
                reader.draft.jobs[job as usize].operations.iter().find(|it| is_called(it.id) || is_called(it.name));
            found.map(|operation| alloc::vec![(job, Some(place(operation)))])
        };
        let own = step_of(self, link.job, bare).filter(|_| link.step.is_some() && !link.line.table.is_ours);
        let is_of_steps = [Field::Operation, Field::Step]
            .iter()
            .any(|&it| words::mentions(&link.column.heading.tokens, Term::Field(it)));
        let whole = |jobs: Vec<u32>| jobs.into_iter().map(|job| (job, None)).collect();
        let jobs = self.jobs_called(name).or_else(|| self.jobs_called(bare)).map(whole);
        let is_numbered_step = own.is_some()
            && (is_of_steps
                || number::numbered(bare).is_some_and(|it| it.0.is_empty())
                    && jobs.as_ref().is_none_or(|jobs: &Vec<Target>| jobs[0].0 == link.job));
        let by_id = ids.get(&text::fold(bare)).map(|&target| alloc::vec![target]);
        by_id.or(own.clone().filter(|_| is_numbered_step)).or(jobs).or(own).or_else(|| {
            let (job, step) = name.rsplit_once(['-', '/', '.', ':', ' ', '_'])?;
            let job = *self.jobs_called(job.trim())?.first()?;
            step_of(self, job, step.trim())
        })
    }

    fn add_wait(&mut self, link: &Link<'_>, (job, step): Target, (part, part_step): Target) -> Result<()> {
        let refuse = |cause: &str| Err(link.line.refuse(link.column, cause));
        if part == job
            && let Some((later, earlier)) = step.zip(part_step)
        {
            return if earlier < later {
                Ok(())
            } else {
                refuse("goes against the order of the job's steps; number them in the order they are done")
            };
        }
        let is_later = |operation: &OperationDraft| Some(place(operation)) > part_step;
        if part_step.is_some() && self.draft.jobs[part as usize].operations.iter().any(is_later) {
            return refuse(
                "is not the last step of its job, and work can wait only for a whole job; split that job, or give --column after=",
            );
        }
        let operations = &mut self.draft.jobs[job as usize].operations;
        let first = operations.iter().map(place).reduce(|first, other| if other < first { other } else { first });
        let step = step.or(first);
        // A list may repeat a job's predecessors in each of its rows.
        let waits = |operation: &OperationDraft| {
            Some(place(operation)) <= step && operation.terms.as_ref().is_some_and(|it| it.after.contains(&part))
        };
        if !link.line.table.is_ours && operations.iter().any(waits) {
            return Ok(());
        }
        let waiting = operations.iter_mut().find(|operation| Some(place(operation)) == step);
        waiting.map_or(Ok(()), |operation| fallible::push(&mut operation.terms().after, part))
    }
}
