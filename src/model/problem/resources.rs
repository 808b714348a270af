//! The resources as free work finds them, and what each choice and each setup asks of them.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Calendar, Joint, Problem};
use crate::model::plant::{NeedFact, Plant};
use crate::model::{ResourceId, Time};
use crate::{Result, fallible};

/// How many open spans a resource's table has for each piece of work that it may serve, and besides.
const SPANS_A_USE: usize = 2;
const LEAST_SPANS: usize = 64;

/// A need of one choice or setup.
#[derive(Clone, Debug)]
pub(crate) struct Demand {
    pub amount: i64,
    /// With the fallbacks of the work's other needs, this resource can always serve it.
    pub fallback: ResourceId,
    pub(super) candidates: Range<u32>,
}

#[derive(Debug)]
pub(crate) struct Supply {
    pub capacity: i64,
    pub calendar: Calendar,
    /// The most pieces of work, fixed ones and setups included, that one schedule can give it.
    pub most_uses: usize,
}

#[derive(Debug)]
pub(crate) struct Resources {
    pub supplies: Vec<Supply>,
    /// What fixed and frozen work holds beyond `now`: a resource, an amount, and a span.
    pub held: Vec<(ResourceId, i64, (Time, Time))>,
    /// The most needs of a choice, and of a setup.
    pub most_needs: usize,
    pub most_setup_needs: usize,
    candidates: Vec<ResourceId>,
    pub(super) demands: Vec<Demand>,
    /// Where the demands of each choice, and of each machine's setups, are.
    pub(super) of_choices: Vec<Range<u32>>,
    pub(super) of_setups: Vec<Range<u32>>,
    /// By choice, a bound on the time that its setup and its work take once nothing else is in the way.
    pub(super) longest_times: Vec<Time>,
}

impl Resources {
    /// Without any demands yet.
    pub(super) fn new(plant: &Plant) -> Result<Self> {
        Ok(Self {
            supplies: fallible::try_map(&plant.resources, |facts| {
                Ok(Supply { capacity: facts.capacity, calendar: Calendar::new(&facts.calendar)?, most_uses: 0 })
            })?,
            held: Vec::new(),
            most_needs: plant.most_needs,
            most_setup_needs: plant.most_setup_needs,
            candidates: fallible::copied(&plant.candidates)?,
            demands: Vec::new(),
            of_choices: Vec::new(),
            of_setups: fallible::filled(plant.machines.len(), 0..0)?,
            longest_times: Vec::new(),
        })
    }

    #[inline]
    pub fn of_choice(&self, choice: usize) -> &[Demand] {
        self.slice(&self.of_choices[choice])
    }

    #[inline]
    pub fn of_setup(&self, machine: u32) -> &[Demand] {
        self.slice(&self.of_setups[machine as usize])
    }

    #[inline]
    fn slice(&self, range: &Range<u32>) -> &[Demand] {
        &self.demands[range.start as usize..range.end as usize]
    }

    /// Some may be too small, or never open with the machine.
    #[inline]
    pub fn candidates(&self, demand: &Demand) -> &[ResourceId] {
        &self.candidates[demand.candidates.start as usize..demand.candidates.end as usize]
    }

    /// When a `machine` and the resources that fixed work has `held` are all open.
    pub(super) fn hours<'a>(resources: Option<&'a Self>, machine: &'a Calendar, held: &[ResourceId]) -> Joint<'a> {
        let mut joint = Joint::default();
        joint.add(machine);
        if let Some(resources) = resources {
            held.iter().for_each(|resource| joint.add(&resources.supplies[resource.index()].calendar));
        }
        joint
    }

    /// Takes one of `held` for each of `needs` over `span`.
    pub(super) fn hold<'a>(
        &mut self,
        needs: impl Iterator<Item = &'a NeedFact>,
        held: &[ResourceId],
        span: (Time, Time),
    ) -> Result<()> {
        for (need, &resource) in needs.zip(held).filter(|_| span.0 < span.1) {
            self.supplies[resource.index()].most_uses += 1;
            fallible::push(&mut self.held, (resource, need.amount, span))?;
        }
        Ok(())
    }

    /// Counts time from the problem's origin, and counts the uses.
    pub(super) fn settle(&mut self, problem: &Problem, now: Time) -> Result<()> {
        self.held.iter_mut().for_each(|(_, _, span)| *span = (span.0 - problem.origin, span.1 - problem.origin));
        let mut last_user = fallible::filled(self.supplies.len(), [usize::MAX; 2])?;
        for (index, choice) in problem.choices.iter().enumerate() {
            for (kind, range) in [&self.of_choices[index], &self.of_setups[choice.machine as usize]].iter().enumerate()
            {
                let demands = &self.demands[range.start as usize..range.end as usize];
                for place in demands.iter().flat_map(|demand| demand.candidates.clone()) {
                    let resource = self.candidates[place as usize].index();
                    let before = core::mem::replace(&mut last_user[resource][kind], choice.task as usize);
                    self.supplies[resource].most_uses += usize::from(before != choice.task as usize);
                }
            }
        }
        for supply in &mut self.supplies {
            supply.calendar.rebase(problem.origin, now);
            supply.calendar.tabulate(supply.most_uses * SPANS_A_USE + supply.most_uses.min(1) * LEAST_SPANS)?;
        }
        Ok(())
    }

    /// When no resource has fixed work, downtime or overtime left.
    pub(super) fn settles_at(&self) -> Option<Time> {
        let calendars = self.supplies.iter().filter_map(|supply| supply.calendar.settles_at());
        calendars.chain(self.held.iter().map(|(_, _, span)| span.1)).max()
    }
}
