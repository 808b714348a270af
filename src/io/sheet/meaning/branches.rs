//! Different operations under one step's number, which may run side by side.
//!
//! A job's operations follow one another, so each of these becomes a part of its own, and so does what comes before.
//! The job itself keeps the steps after the last of them, and waits for its parts.

use alloc::format;
use alloc::vec::Vec;

use super::Reader;
use super::draft::{JobDraft, OperationDraft};
use crate::io::sheet::options::Assumption;
use crate::io::sheet::words::Status;
use crate::{Result, fallible};

fn share_a_step(left: &OperationDraft, right: &OperationDraft) -> bool {
    left.step == right.step && left.id.is_some() && right.id.is_some()
}

impl Reader<'_, '_> {
    /// Splits a job whose operations are in order, if some of them share a step.
    pub(super) fn branch(&mut self, job: usize) -> Result<()> {
        let operations = &self.draft.jobs[job].operations;
        let sizes: Vec<_> = operations.chunk_by(share_a_step).map(<[_]>::len).collect();
        if sizes.len() == operations.len() || self.options.assumes(Assumption::RowsInTurn) {
            return Ok(());
        }
        let line = self.entries[operations[0].entry as usize].line;
        let flows = |operation: &OperationDraft| {
            operation.terms.as_ref().is_some_and(|it| it.lots.is_some() || it.max_wait.is_some())
        };
        if operations.iter().any(flows) {
            let name = self.draft.job_names.get(job as u32);
            self.remarks.ask("branches", || {
                format!("{}: steps of job {name} share a number, which does not go with transfer lots or longest waits; give --assume rows-in-turn", line.table)
            });
        }
        let has_gaps = operations.iter().any(|operation| operation.status == Some(Status::Cancelled));
        let status =
            operations.iter().map(|operation| operation.status).min().flatten().filter(|&it| it > Status::Running);
        let entry = operations[operations.len() - 1].entry;
        let family = self.draft.jobs[job].family();
        let mut rest = core::mem::take(&mut self.draft.jobs[job].operations).into_iter();
        let mut stretch: Vec<OperationDraft> = Vec::new();
        let mut awaited = Vec::new();
        for size in sizes {
            let step: Vec<_> = rest.by_ref().take(size).collect();
            if size == 1 {
                stretch.extend(step);
                continue;
            }
            let before = Vec::from_iter((!stretch.is_empty()).then(|| core::mem::take(&mut stretch)));
            for parts in [before, step.into_iter().map(|operation| alloc::vec![operation]).collect()] {
                let added = parts
                    .into_iter()
                    .map(|part| self.add_part(job, family, part, &awaited))
                    .collect::<Result<Vec<_>>>()?;
                // Past a step that is cancelled, work still waits for the one before.
                awaited.retain(|_| has_gaps || added.is_empty());
                awaited.extend(added);
            }
        }
        if stretch.is_empty() {
            let choices = alloc::vec![(self.waiting_room()?, Default::default())];
            stretch.push(OperationDraft { entry, status, choices, ..OperationDraft::default() });
        }
        stretch[0].terms().after.extend(awaited);
        self.draft.jobs[job].operations = stretch;
        self.draft.jobs[job].family = family;
        Ok(())
    }

    fn add_part(
        &mut self,
        job: usize,
        family: Option<u32>,
        mut operations: Vec<OperationDraft>,
        awaited: &[u32],
    ) -> Result<u32> {
        let draft = &mut self.draft;
        let last = &operations[operations.len() - 1];
        let label = [last.id, last.name]
            .into_iter()
            .flatten()
            .map(|label| draft.operation_names.get(label))
            .collect::<Vec<_>>()
            .join(" ");
        let mut name = format!("{} / {label}", draft.job_names.get(job as u32));
        while draft.job_names.contains(&name) {
            name.push('+');
        }
        operations[0].terms().after.extend(awaited);
        let JobDraft { row, release, agent, .. } = draft.jobs[job];
        fallible::push(
            &mut draft.jobs,
            JobDraft { row, release, agent, family, weight: Some(0), operations, ..JobDraft::default() },
        )?;
        draft.job_names.intern(&name)
    }
}
