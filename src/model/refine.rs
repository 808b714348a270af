//! The same instance in shorter ticks.

use super::plant::MachineFacts;
use super::{Instance, MAX_TIME, Time};
use crate::Result;
use crate::error::ensure;

impl Instance {
    /// The same instance with `factor` ticks for each of its own, so that times between those can be told. Ids stay the
    /// same, and a plan for this instance is [converted](super::Plan::matched_to) where it meets the other.
    pub fn refined(&self, factor: i64) -> Result<Self> {
        ensure!(factor > 0, InvalidConfig, "the factor {factor} is not positive");
        let mut plant = self.plant().try_clone()?;
        let mut is_in_range = true;
        let refine = &mut |time: &mut Time| {
            *time = time.saturating_mul(factor);
            is_in_range &= (-MAX_TIME..=MAX_TIME).contains(time);
        };
        refine(&mut plant.settings.ticks_per_unit);
        refine(&mut plant.settings.now);
        let calendars = plant.resources.iter_mut().map(|resource| &mut resource.calendar);
        plant.machines.iter_mut().chain(calendars).flat_map(MachineFacts::times).for_each(&mut *refine);
        for job in &mut plant.jobs {
            let deadline = job.deadline().map(|_| &mut job.latest_end);
            [Some(&mut job.release), job.due.as_mut(), deadline].into_iter().flatten().for_each(&mut *refine);
        }
        plant.operations.iter_mut().for_each(|operation| refine(&mut operation.lag));
        plant.durations.iter_mut().for_each(|entry| refine(&mut entry.1));
        for fixed in &mut plant.fixed {
            fixed.end.iter_mut().chain([&mut fixed.start]).for_each(&mut *refine);
        }
        for terms in &mut plant.terms {
            let max_wait = terms.process.get_mut().and_then(|process| process.max_wait.as_mut());
            let planned = terms.planned.get_mut().and_then(|facts| facts.place.as_mut()).map(|place| &mut place.start);
            [terms.release.as_mut(), terms.deadline.as_mut(), max_wait, planned]
                .into_iter()
                .flatten()
                .for_each(&mut *refine);
        }
        ensure!(is_in_range, TooLarge, "with {factor} times as many ticks, times are outside the limit of ±2^47");
        Self::new(plant)
    }
}

impl MachineFacts {
    fn times(&mut self) -> impl Iterator<Item = &mut Time> {
        let spans = self.shifts.iter_mut().chain(&mut self.overtime).chain(&mut self.downtime);
        let setups = self.setups.iter_mut().map(|setup| &mut setup.duration);
        spans.flat_map(|(start, end)| [start, end]).chain(setups).chain(&mut self.period).chain(&mut self.ready)
    }
}
