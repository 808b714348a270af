//! The table of assemblies, and the steps that a row of another table names.

use alloc::vec::Vec;

use super::Reader;
use super::draft::OperationDraft;
use super::machines::split_list;
use crate::io::sheet::tables::{Column, Line, Table};
use crate::io::sheet::words::Field;
use crate::{JobId, Result, fallible};

impl Reader<'_> {
    /// Reads rows that say which jobs a job waits for: at the step that they name, or else at its first.
    pub(super) fn read_assemblies(&mut self, table: &Table) -> Result<&'static str> {
        let key = self.require(table, Field::Job)?;
        let step = self.find(table, Field::Step);
        let after = self.find_headed(table, Field::After).map_or_else(|| self.require(table, Field::After), Ok)?;
        for line in self.lines(table, key)? {
            let list = self.name(line, Some(after))?.ok_or_else(|| line.missing(after, "job that it waits for"))?;
            let names = if self.draft.job_names.contains(&list) { alloc::vec![&list[..]] } else { split_list(&list) };
            for name in names {
                let part = JobId(self.listed_job(line, after, name)?);
                let steps = self.steps_meant(line, key, step)?;
                let first = steps.into_iter().min_by(|left, right| left.step.total_cmp(&right.step));
                first.map_or(Ok(()), |first| fallible::push(&mut first.terms.get_or_insert_default().after, part))?;
            }
        }
        Ok("assemblies")
    }

    /// The step that a row names, or else all steps of its job.
    pub(super) fn steps_meant(
        &mut self,
        line: Line<'_>,
        job: &Column,
        step: Option<&Column>,
    ) -> Result<Vec<&mut OperationDraft>> {
        let name = self.name(line, Some(job))?.ok_or_else(|| line.missing(job, "job"))?;
        let index = self.listed_job(line, job, &name)? as usize;
        let Some((column, cell)) = line.filled(step)? else {
            return Ok(self.draft.jobs[index].operations.iter_mut().collect());
        };
        let number = self.step_number(line, column)?;
        let draft = &mut self.draft.jobs[index];
        let wanted = if draft.is_numbered { number } else { number - 1.0 };
        let found = draft.operations.iter_mut().find(|operation| operation.step == wanted);
        let fault = || line.fault(column, format_args!("job {name} has no step {}", cell.value()));
        found.map(|operation| alloc::vec![operation]).ok_or_else(fault)
    }
}
