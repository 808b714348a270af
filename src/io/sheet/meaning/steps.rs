//! Puts each job's steps in order, leaves out those that are not to be planned, and gives the others their ids.

use alloc::format;
use alloc::string::ToString;
use alloc::vec::Vec;
use std::collections::{HashMap, HashSet};

use super::Reader;
use super::draft::{JobDraft, OperationDraft};
use crate::error::ensure;
use crate::io::sheet::options::Assumption;
use crate::io::sheet::value::text;
use crate::io::sheet::words::Status;
use crate::{Result, Shop, fallible};

/// The machine on which a job spends the lag after its last step, or ends once its parts have.
const WAITING: &str = "(waiting)";

impl Reader<'_, '_> {
    pub(super) fn settle_steps(&mut self, file: &str) -> Result<()> {
        for job in 0..self.draft.jobs.len() {
            self.draft.jobs[job].operations.sort_by(|left, right| left.step.total_cmp(&right.step));
            self.branch(job)?;
        }
        (0..self.draft.jobs.len()).try_for_each(|job| self.give_ids(job))?;
        self.hold_what_follows();
        self.note_left_out();
        let keeps_progress = self.options.keeps_progress;
        let is_kept = |operation: &OperationDraft| {
            !operation.choices.is_empty()
                && (keeps_progress || operation.status <= Some(Status::Running))
                && operation.status != Some(Status::Held)
        };
        for job in &mut self.draft.jobs {
            // What a cancelled step waited for, the next one waits for.
            let mut parts = Vec::new();
            for operation in &mut job.operations {
                if operation.status == Some(Status::Cancelled) {
                    parts.append(&mut operation.terms().after);
                } else if !parts.is_empty() {
                    operation.terms().after.append(&mut parts);
                }
            }
            job.operations.retain(is_kept);
        }
        let is_left: Vec<_> = self.draft.jobs.iter().map(|job| !job.operations.is_empty()).collect();
        ensure!(is_left.contains(&true), Syntax, "{file}: no work is left to plan; --column status= plans every row");
        let terms = self.draft.jobs.iter_mut().flat_map(|job| &mut job.operations).filter_map(|it| it.terms.as_mut());
        terms.for_each(|terms| terms.after.retain(|&part| is_left[part as usize]));
        self.count_last_lags()
    }

    /// An id is the step's number as it was written. Steps that share one add their names.
    fn give_ids(&mut self, job: usize) -> Result<()> {
        let draft = &mut self.draft;
        let operations = &mut draft.jobs[job].operations;
        let mut uses: HashMap<u32, usize> = HashMap::new();
        operations.iter().filter_map(|operation| operation.id).for_each(|id| *uses.entry(id).or_default() += 1);
        let is_counted = draft.counts_steps && !self.tables.iter().any(|table| table.is_ours);
        let mut given = HashSet::new();
        for (operation, position) in operations.iter_mut().zip(1_usize..) {
            let names = &mut draft.operation_names;
            let name = operation.name.map_or(format!("#{position}"), |name| names.get(name).into());
            let id = match operation.id {
                Some(id) if uses[&id] == 1 => names.get(id).into(),
                Some(id) => format!("{} {name}", names.get(id)),
                None if !is_counted => continue,
                None if uses.is_empty() && operation.name.is_none() => position.to_string(),
                None => name,
            };
            let id = if given.contains(&id) { format!("{id} #{position}") } else { id };
            operation.id = Some(names.intern(&id)?);
            given.insert(id);
        }
        Ok(())
    }

    /// Work that is held keeps back its job's later steps, and the jobs that wait for it.
    fn hold_what_follows(&mut self) {
        let jobs = &mut self.draft.jobs;
        let is_held = |operation: &OperationDraft| operation.status == Some(Status::Held);
        let mut waiting: HashMap<u32, Vec<(usize, usize)>> = HashMap::new();
        let mut open = Vec::new();
        for (index, job) in jobs.iter().enumerate() {
            open.extend(job.operations.iter().position(is_held).map(|step| (index, step)));
            for (step, operation) in job.operations.iter().enumerate().filter(|it| it.1.status <= Some(Status::Running))
            {
                let parts = operation.terms.iter().flat_map(|terms| &terms.after);
                parts.for_each(|&part| waiting.entry(part).or_default().push((index, step)));
            }
        }
        while let Some((job, step)) = open.pop() {
            jobs[job].operations[step..].iter_mut().for_each(|it| it.status = it.status.max(Some(Status::Held)));
            open.extend(waiting.remove(&(job as u32)).unwrap_or_default());
        }
    }

    fn note_left_out(&mut self) {
        let draft = &self.draft;
        for (status, state) in [
            (Status::Done, "finished"),
            (Status::Cancelled, "cancelled or filtered out"),
            (Status::Held, "on hold or waiting for what is"),
        ] {
            let count = |job: &JobDraft| job.operations.iter().filter(|it| it.status == Some(status)).count();
            let steps: usize = draft.jobs.iter().map(count).sum();
            if steps > 0 && !self.is_kept(Some(status)) {
                let jobs = text::list(
                    draft.jobs.iter().zip(draft.job_names.iter()).filter(|it| count(it.0) > 0).map(|it| it.1),
                );
                self.remarks.state(format!(
                    "left out as {state}: {steps} step{}, of {jobs}",
                    if steps == 1 { "" } else { "s" }
                ));
            }
        }
    }

    /// The group of the machine that takes any number of jobs and does nothing to them.
    pub(super) fn waiting_room(&mut self) -> Result<u32> {
        let machine = self.add_machine(WAITING)?;
        self.draft.machines[machine as usize].is_unlimited = true;
        self.stage_of(machine)
    }

    /// A job is complete only when the lag after its last step has passed, so that becomes a step of its own.
    fn count_last_lags(&mut self) -> Result<()> {
        if self.draft.is_last_lag_idle || self.options.assumes(Assumption::LastLagIgnored) {
            return Ok(());
        }
        let operations = self.draft.jobs.iter().flat_map(|job| &job.operations);
        let parts: HashSet<u32> =
            operations.flat_map(|it| it.terms.iter().flat_map(|terms| &terms.after)).copied().collect();
        for job in (0..self.draft.jobs.len() as u32).filter(|job| !parts.contains(job)) {
            let has_lag = |last: &&OperationDraft| last.lag.iter().flatten().any(|&lag| !self.times.is_zero(lag));
            let last = self.draft.jobs[job as usize].operations.last().filter(has_lag);
            let Some(&OperationDraft { entry, lag, .. }) = last.filter(|_| !self.draft.lags_between.contains(&job))
            else {
                continue;
            };
            let line = self.entries[entry as usize].line;
            let row = line.row.number();
            if self.options.shop.or(self.draft.shop).is_some_and(|shop| shop != Shop::Job) {
                self.remarks.ask("last lag", || {
                    format!("{}, row {row}: this shop cannot count the Lag after a job's last step; give --shop job, or --assume last-lag-ignored", line.table)
                });
                continue;
            }
            self.remarks.turn_to(line.table);
            self.remarks.note_once("last lag", || {
                format!("a lag after a job's last step, as in row {row}, is a further step on the machine {WAITING}; --assume last-lag-ignored leaves it out")
            });
            let choices = alloc::vec![(self.waiting_room()?, lag)];
            let id = Some(self.draft.operation_names.intern(WAITING)?);
            let operations = &mut self.draft.jobs[job as usize].operations;
            let id = id.filter(|_| operations.iter().any(|operation| operation.id.is_some()));
            if let Some(last) = operations.last_mut() {
                last.lag = Default::default();
                last.terms.iter_mut().for_each(|terms| terms.lots = None);
            }
            fallible::push(operations, OperationDraft { entry, id, choices, ..OperationDraft::default() })?;
        }
        Ok(())
    }
}
