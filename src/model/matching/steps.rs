//! Which operation of its job an old row is.

use alloc::vec::Vec;

use super::{OldRow, OldRows};
use crate::model::check::Checker;
use crate::model::{Instance, JobId, OperationId, Time};
use crate::sort::Sort;
use crate::{Result, fallible};

/// What speaks for a row and an operation being the same. Each outweighs all that follow it.
const SAME_ID: u32 = 8;
const SAME_NAME: u32 = 4;
const SAME_DURATION: u32 = 2;
const ELIGIBLE: u32 = 1;
/// The most pairs of an old and a new step that are weighed for one job: a thousand steps each.
const MOST_PAIRS: usize = 1 << 20;

/// For each row its operation, if it has one.
type Matches = Vec<Option<OperationId>>;

impl OldRows {
    /// Matches by id where both sides have one, and by step otherwise.
    pub(super) fn match_by_id_or_step(&self, instance: &Instance) -> Result<Matches> {
        let plant = instance.plant();
        let mut by_id = fallible::collect(instance.operations().filter_map(|operation| {
            Some(((operation.job().id(), self.texts.find(operation.external_id()?)?), operation.id()))
        }))?;
        by_id.sort_all();
        let find = |row: &OldRow| {
            let index = by_id.binary_search_by_key(&(row.job, row.id?), |entry| entry.0).ok()?;
            Some(by_id[index].1)
        };
        let mut matches = fallible::collect(self.rows.iter().map(find))?;
        let mut is_claimed = fallible::filled(plant.operations.len(), false)?;
        matches.iter().flatten().for_each(|operation| is_claimed[operation.index()] = true);
        for (row, found) in self.rows.iter().zip(&mut matches).filter(|pair| pair.1.is_none()) {
            let may_be = |operation: &OperationId| {
                !is_claimed[operation.index()] && (row.id.is_none() || plant.external_id(*operation).is_none())
            };
            *found = plant.route(row.job).get(row.step).copied().filter(may_be);
        }
        Ok(matches)
    }

    /// Mends the matches of the jobs that lack ids and whose steps have shifted. Gives those for which the evidence
    /// does not decide, each with its earliest start.
    pub(super) fn realign(
        &self,
        instance: &Instance,
        checker: &Checker<'_>,
        matches: &mut Matches,
    ) -> Result<Vec<(JobId, Time)>> {
        let mut order = fallible::collect(0..self.rows.len())?;
        order.sort_on(|&index| (self.rows[index].job, self.rows[index].step, index));
        let mut doubtful = Vec::new();
        for indexes in order.chunk_by(|&left, &right| self.rows[left].job == self.rows[right].job) {
            let job = self.rows[indexes[0]].job;
            let route = Route { old: self, instance, checker, indexes, steps: instance.plant().route(job) };
            if !route.realign(matches)? {
                let start = indexes.iter().map(|&index| self.rows[index].span.0).fold(Time::MAX, Time::min);
                fallible::push(&mut doubtful, (job, start))?;
            }
        }
        Ok(doubtful)
    }
}

/// One job's old rows, by step, and its present steps.
struct Route<'a> {
    old: &'a OldRows,
    instance: &'a Instance,
    checker: &'a Checker<'a>,
    indexes: &'a [usize],
    steps: &'a [OperationId],
}

impl Route<'_> {
    fn rows(&self) -> impl Iterator<Item = &OldRow> + Clone {
        self.indexes.iter().map(|&index| &self.old.rows[index])
    }

    /// Says whether the matches can be trusted.
    fn realign(&self, matches: &mut Matches) -> Result<bool> {
        let plant = self.instance.plant();
        let has_ids =
            self.rows().all(|row| row.id.is_some()) && self.steps.iter().all(|&step| plant.external_id(step).is_some());
        // A step that is listed twice is for the checker to name.
        let repeats = self.rows().zip(self.rows().skip(1)).any(|(row, next)| row.step == next.step);
        if has_ids || repeats {
            return Ok(true);
        }
        let old_count = self.rows().last().map_or(0, |last| last.step + 1);
        let has_lost_steps = old_count > self.steps.len();
        let weights =
            self.indexes.iter().map(|&index| matches[index].map_or(0, |step| self.weight(&self.old.rows[index], step)));
        let is_unchanged = weights.clone().all(|weight| weight & SAME_DURATION > 0);
        if (is_unchanged && old_count == self.steps.len() && self.rows().all(|row| row.name.is_none()))
            || self.indexes.len().saturating_mul(self.steps.len()) > MOST_PAIRS
        {
            return Ok(old_count == self.steps.len());
        }
        let (best, earliest) = self.align(false)?;
        // Finished steps get dropped, but none is put in ahead of begun work. So unless some are lost, a tie is no
        // doubt.
        if weights.clone().sum::<u32>() >= best && !has_lost_steps {
            return Ok(true);
        }
        // As many steps as before, on the same machines, may only have been given other durations.
        let has_shifted = old_count != self.steps.len()
            || weights.clone().any(|weight| weight == 0)
            || self
                .rows()
                .zip(&earliest)
                .any(|(row, step)| step.is_some_and(|step| self.weight(row, step) >= SAME_NAME));
        if !has_shifted || best == 0 || self.align(true)?.1 != earliest {
            return Ok(false);
        }
        self.indexes.iter().zip(earliest).for_each(|(&index, step)| matches[index] = step);
        Ok(true)
    }

    /// How much speaks for `row` being `step`.
    fn weight(&self, row: &OldRow, step: OperationId) -> u32 {
        let Some(operation) = self.instance.operation(step) else { return 0 };
        let agree = |old: Option<u32>, new: Option<&str>| Some(self.old.texts.get(old?) == new?);
        let identity = match (agree(row.id, operation.external_id()), agree(row.name, operation.name())) {
            (Some(true), _) => SAME_ID,
            (None, Some(true)) => SAME_NAME,
            (None, None) => 0,
            _ => return 0,
        };
        let duration = self.instance.plant().duration_on(step, row.machine);
        // A load may last longer than its member.
        let is_in_load = |duration| {
            self.instance.plant().batch(row.machine).is_some() && row.span.1.saturating_sub(row.span.0) > duration
        };
        let lasts = |duration| row.lasts(duration, self.checker) || (duration > 0 && is_in_load(duration));
        identity + duration.map_or(0, |duration| ELIGIBLE + SAME_DURATION * u32::from(lasts(duration)))
    }

    /// The weightiest matching that keeps the order of steps, and its weight. Among equals it pairs the earliest rows
    /// and steps, or `from_the_end` the latest; if both give the same, there is no other.
    fn align(&self, from_the_end: bool) -> Result<(u32, Matches)> {
        let rows = self.indexes.len();
        let steps = self.steps.len();
        let turned = |index: usize, count: usize| if from_the_end { count - 1 - index } else { index };
        let weight =
            |row, step| self.weight(&self.old.rows[self.indexes[turned(row, rows)]], self.steps[turned(step, steps)]);
        // The most that the rows and steps from each pair on can weigh.
        let mut most = fallible::filled((rows + 1) * (steps + 1), 0)?;
        let cell = |row: usize, step: usize| row * (steps + 1) + step;
        for (row, step) in (0..rows).rev().flat_map(|row| (0..steps).rev().map(move |step| (row, step))) {
            let paired = weight(row, step) + most[cell(row + 1, step + 1)];
            most[cell(row, step)] = paired.max(most[cell(row + 1, step)]).max(most[cell(row, step + 1)]);
        }
        let mut matches = fallible::filled(rows, None)?;
        let mut first_free = 0;
        for row in 0..rows {
            let is_best = |&step: &usize| {
                weight(row, step) > 0
                    && weight(row, step) + most[cell(row + 1, step + 1)] == most[cell(row, first_free)]
            };
            if let Some(step) = (first_free..steps).find(is_best) {
                matches[turned(row, rows)] = Some(self.steps[turned(step, steps)]);
                first_free = step + 1;
            }
        }
        Ok((most[0], matches))
    }
}
