//! Jobs that wait for other jobs.

use alloc::vec::Vec;
use core::fmt;

use super::plant::Plant;
use super::problem::Digraph;
use super::{JobId, OperationId};
use crate::error::error;
use crate::{Result, fallible};

/// The most jobs of a circle that its refusal names.
const MOST_NAMED: usize = 8;

impl Plant {
    /// Whether any operation waits for another job.
    pub fn has_assemblies(&self) -> bool {
        cfg!(feature = "assemblies") && self.links > 0
    }

    /// Drops the names that an `after` list repeats, and refuses a circle.
    pub(super) fn settle_assemblies(&mut self) -> Result<()> {
        if !self.has_assemblies() {
            return Ok(());
        }
        let mut last_list = fallible::filled(self.jobs.len(), usize::MAX)?;
        for (list, terms) in self.terms.iter_mut().enumerate() {
            terms.after.retain(|part| core::mem::replace(&mut last_list[part.index()], list) != list);
        }
        self.links = self.terms.iter().map(|terms| terms.after.len()).sum();
        self.parts_first().map(drop)
    }

    /// All jobs, each after those that it waits for.
    pub fn parts_first(&self) -> Result<Vec<JobId>> {
        let edges = self.waits().map(|(operation, part)| (part.0, self.operations[operation.index()].job.0));
        let order = Digraph::new(self.jobs.len(), edges)?.topological_order()?;
        if order.len() < self.jobs.len() {
            self.refuse_circle(&order)?;
        }
        fallible::collect(order.into_iter().map(JobId))
    }

    /// Each operation that waits for a job, with that job.
    fn waits(&self) -> impl Iterator<Item = (OperationId, JobId)> + Clone {
        self.routes.iter().flat_map(|&operation| self.after(operation).iter().map(move |&part| (operation, part)))
    }

    /// Each job that `order` leaves out waits for another such job, so following them ends up in a circle.
    fn refuse_circle(&self, order: &[u32]) -> Result<()> {
        let mut is_stuck = fallible::filled(self.jobs.len(), true)?;
        order.iter().for_each(|&job| is_stuck[job as usize] = false);
        let mut waits = fallible::filled(self.jobs.len(), None)?;
        for (operation, part) in self.waits().filter(|(_, part)| is_stuck[part.index()]) {
            waits[self.operations[operation.index()].job.index()].get_or_insert((operation, part));
        }
        let follow = |from| core::iter::successors(from, |&(_, part): &(OperationId, JobId)| waits[part.index()]);
        let inside = follow(waits.iter().find_map(|&wait| wait)).nth(waits.len());
        let Some(first) = follow(inside).take(waits.len()).min() else { return Ok(()) };
        let length = 1 + follow(Some(first)).skip(1).take_while(|&wait| wait != first).count();
        let parts = fallible::collect(follow(Some(first)).take(length).map(|(_, part)| self.job_names.get(part.0)))?;
        Err(self.blame(first.0, error!(InvalidInstance, "\"after\" goes in a circle: {}", Circle(&parts))))
    }
}

/// Displays jobs of which each waits for the next, and the last for the first.
struct Circle<'a>(&'a [&'a str]);

impl fmt::Display for Circle<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((last, others)) = self.0.split_last() else { return Ok(()) };
        write!(formatter, "{last} waits for ")?;
        others.iter().take(MOST_NAMED).try_for_each(|name| write!(formatter, "{name}, which waits for "))?;
        if others.len() > MOST_NAMED {
            write!(formatter, "{} more in turn, and the last of those for ", others.len() - MOST_NAMED)?;
        }
        formatter.write_str(last)
    }
}
