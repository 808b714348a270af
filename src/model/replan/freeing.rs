//! Frees the work that the plan has begun but that cannot have, because something ahead of it was held up.

use super::floor::{Ending, Floor, State, Work};
use crate::Result;
use crate::error::error;
use crate::model::check::Named;
use crate::model::{JobId, Shop, Transfer};

impl<'a> Floor<'a> {
    /// `jobs` has each part ahead of its assemblies.
    pub fn free_what_cannot_have_begun(&mut self, jobs: &[JobId]) -> Result<()> {
        self.free_within_jobs(jobs)?;
        // Freeing only ever adds to what is free, so this ends.
        while self.free_on_machines()? || self.free_on_resources()? {
            self.free_within_jobs(jobs)?;
        }
        Ok(())
    }

    /// Refuses an overlap that the schedule itself has, unless it is a list from the shop.
    fn excuse_overlap(&self, earlier: &Work<'a>, later: &Work<'a>) -> Result<()> {
        let are_both_told = earlier.state == State::Told && later.state == State::Told;
        let is_a_fact = earlier.is_reported && later.is_reported;
        if (earlier.moved || later.moved || self.is_lenient) && !(are_both_told && is_a_fact) {
            return Ok(());
        }
        let start = self.scale.moment(later.at.start);
        Err(self
            .blame(later, error!(InvalidSchedule, "it starts at {start}, before {} ends", Named(earlier.operation))))
    }

    /// Frees the steps that their job cannot have reached.
    fn free_within_jobs(&mut self, jobs: &[JobId]) -> Result<()> {
        for job in jobs.iter().filter_map(|&job| self.instance.job(job)) {
            let mut is_broken_off = false;
            for operation in job.operations() {
                let Some(index) = self.index(operation) else { continue };
                let work = self.work[index];
                let cannot_have_begun = match work.state {
                    State::Told => is_broken_off && !work.is_reported,
                    State::Waiting => false,
                    State::Begun | State::Spoilt => !self.is_reached(&work)? || !self.has_its_parts(&work),
                };
                if cannot_have_begun {
                    self.work[index].state = State::Waiting;
                } else if work.is_fixed() {
                    self.wait_for_last_lot(index)?;
                }
                is_broken_off |= !self.work[index].is_fixed();
            }
        }
        Ok(())
    }

    /// Whether the step before lets `work` start when it does.
    fn is_reached(&self, work: &Work<'a>) -> Result<bool> {
        let Some(before) = self.step_before(work) else { return Ok(true) };
        let Some(earlier) = self.find(before).filter(Work::is_fixed) else { return Ok(false) };
        let arrival = work.at.start - before.lag();
        if before.lots() > 1 && arrival < earlier.at.end {
            let lot = (earlier.duration + before.lots() - 1) / before.lots();
            let has_a_lot =
                arrival >= earlier.at.start && self.hours(&earlier).open(earlier.at.start, arrival, lot)? >= lot;
            return Ok(has_a_lot || (!earlier.moved && work.at.start >= earlier.at.start));
        }
        if work.at.start < earlier.at.end {
            return self.excuse_overlap(&earlier, work).map(|()| false);
        }
        Ok(!earlier.moved || arrival >= earlier.at.end)
    }

    /// Work that overlaps a delayed step cannot end before it has done the last lot.
    fn wait_for_last_lot(&mut self, index: usize) -> Result<()> {
        let work = self.work[index];
        let before = self.step_before(&work).filter(|before| before.lots() > 1);
        let Some(earlier) = before.and_then(|before| self.find(before)).filter(|earlier| earlier.moved) else {
            return Ok(());
        };
        let is_known_to_be_done = match work.state {
            State::Told if work.is_reported => matches!(work.ending, Ending::Firm | Ending::Guessed),
            State::Told => work.at.end <= self.instance.now(),
            _ => false,
        };
        let lots = earlier.operation.lots();
        let last_arrives = earlier.at.end + earlier.operation.lag();
        let share_a_machine =
            work.at.machine == earlier.at.machine && !self.instance.plant().is_unlimited(work.at.machine);
        if is_known_to_be_done || share_a_machine || work.at.start >= last_arrives {
            return Ok(());
        }
        let end = self.hours(&work).finish(last_arrives, (work.duration + lots - 1) / lots)?;
        if let Some(end) = end.filter(|&end| end > work.at.end) {
            self.work[index].at.end = end;
            self.work[index].moved = true;
        }
        Ok(())
    }

    /// Whether the jobs that `work` waits for are there when it starts.
    fn has_its_parts(&self, work: &Work<'a>) -> bool {
        let start = work.at.start + i64::from(self.is_rounded);
        work.operation.after().iter().all(|&part| {
            let last = self.instance.job(part).and_then(|part| self.find(part.operations().next_back()?));
            last.is_some_and(|last| last.is_fixed() && start >= last.at.end + last.operation.lag())
        })
    }

    /// Frees the work that its machine cannot have taken up. Says whether there was any.
    fn free_on_machines(&mut self) -> Result<bool> {
        let mut changed = false;
        let mut last = None::<usize>;
        let mut stalled = false;
        for index in 0..self.work.len() {
            let work = self.work[index];
            if index > 0 && self.work[index - 1].at.machine != work.at.machine {
                last = None;
                stalled = false;
            }
            if let Some(earlier) = last.filter(|&last| work.is_fixed() && self.clash(&self.work[last], &work)) {
                self.excuse_overlap(&self.work[earlier], &work)?;
                // What is reported stands against the instance, and what that says against the plan.
                let standing = |work: &Work<'a>| (work.is_reported, work.state == State::Told);
                let yields = if standing(&work) > standing(&self.work[earlier]) { earlier } else { index };
                self.work[yields].state = State::Waiting;
                changed = true;
            } else if stalled && work.state == State::Begun {
                self.work[index].state = State::Waiting;
                changed = true;
            }
            let ends_later = |last: usize| !self.work[last].is_fixed() || self.work[last].at.end <= work.at.end;
            if self.work[index].is_fixed() && !work.is_timeless() && last.is_none_or(ends_later) {
                last = Some(index);
            }
            stalled |= self.stalls(&self.work[index]);
        }
        Ok(changed)
    }

    /// Whether no later work can have begun on the machine of `work`.
    fn stalls(&self, work: &Work<'a>) -> bool {
        let (job, step) = (work.operation.job(), work.operation.step());
        if work.is_fixed() {
            let next = job.operation(step + 1).and_then(|next| self.find(next));
            let stuck = next.is_some_and(|next| next.state == State::Waiting && next.at.start < self.now);
            return stuck && self.instance.transfer() == Transfer::Blocking;
        }
        // In a flow shop, no job passes one that has begun ahead of it.
        let begun = job.operation(0).and_then(|first| self.find(first)).is_some_and(|first| first.is_fixed());
        begun && self.instance.shop() == Shop::Flow
    }
}
