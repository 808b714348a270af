//! What a solution says of a task's resources, and how that is written in genes.
//!
//! A task's genes are one for each need of its work and then of its setup: 0 for whichever resource ends it first, or
//! one more than a resource's index. Where setups need resources, two genes each follow for the earliest start of the
//! work and of the setup. A setup is placed with its task, so without these an earlier task could not leave it room.

use crate::model::problem::Resources;
use crate::model::{ResourceId, Time};

/// The hold that genes of 0 stand for. Setups may start before time 0, but never this early.
pub(crate) const NO_HOLD: Time = -(1 << 61);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    Work,
    Setup,
}

/// The wishes for a task's work or its setup. One that cannot be met is ignored.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wishes<'a> {
    picks: &'a [u32],
    pub hold: Time,
}

impl<'a> Wishes<'a> {
    /// The genes of a task.
    #[inline]
    pub fn width(resources: &Resources) -> usize {
        resources.most_needs + resources.most_setup_needs + if resources.most_setup_needs > 0 { 4 } else { 0 }
    }

    /// Where a phase's picks begin, and where its hold does.
    #[inline]
    fn places(resources: &Resources, phase: Phase) -> (usize, usize) {
        let holds = resources.most_needs + resources.most_setup_needs;
        if phase == Phase::Work { (0, holds) } else { (resources.most_needs, holds + 2) }
    }

    /// `genes` are a task's, or none.
    #[inline]
    pub fn read(resources: &Resources, genes: &'a [u32], phase: Phase) -> Self {
        let (picks, hold) = Self::places(resources, phase);
        let hold = match genes.get(hold..hold + 2) {
            Some(&[low, high]) => Time::from(low) | Time::from(high) << 32,
            _ => 0,
        };
        Self { picks: genes.get(picks..).unwrap_or_default(), hold: hold + NO_HOLD }
    }

    /// The resource that is wished for a need.
    #[inline]
    pub fn pick(&self, need: usize) -> Option<ResourceId> {
        self.picks.get(need)?.checked_sub(1).map(|index| ResourceId::new(index as usize))
    }

    pub fn set_pick(resources: &Resources, genes: &mut [u32], phase: Phase, need: usize, pick: Option<ResourceId>) {
        genes[Self::places(resources, phase).0 + need] = pick.map_or(0, |pick| (pick.index() as u32).wrapping_add(1));
    }

    /// Does nothing where no setup needs a resource. The hold must not be past the criteria's latest.
    pub fn set_hold(resources: &Resources, genes: &mut [u32], phase: Phase, hold: Time) {
        let place = Self::places(resources, phase).1;
        if let Some(genes) = genes.get_mut(place..place + 2) {
            let hold = hold.max(NO_HOLD) - NO_HOLD;
            genes.copy_from_slice(&[hold as u32, (hold >> 32) as u32]);
        }
    }
}
