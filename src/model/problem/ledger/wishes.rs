//! What a solution says of a task besides its machine and its turn, and how that is written in genes.
//!
//! Genes of 0 wish for nothing, and a problem has only the genes that its rules call for:
//!
//! - One for each need of the work and of the setup: one more than a resource's index, or else whichever ends it first.
//! - Two for the earliest start of the work, which a longest wait calls for. Where setups need resources the setup has two
//!   as well. It is placed with its task, so without these an earlier task could not leave it room.
//! - One for whether it joins its machine's last load.

use core::ops::Range;

use crate::model::problem::{Features, Resources};
use crate::model::{ResourceId, Time};

/// The hold that genes of 0 stand for. Setups may start before time 0, but never this early.
pub(crate) const NO_HOLD: Time = -(1 << 61);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    Work,
    Setup,
}

/// Whether a task joins the last load of its machine, if it can.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Joining {
    /// If the load gains by it.
    #[default]
    ByRule,
    Always,
    Never,
}

impl Joining {
    pub const ALL: [Self; 3] = [Self::ByRule, Self::Always, Self::Never];
}

/// The wishes for a task's work or its setup.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wish<'a> {
    /// Genes.
    pub picks: &'a [u32],
    pub hold: Time,
}

impl Wish<'_> {
    pub const NONE: Self = Self { picks: &[], hold: NO_HOLD };

    /// The gene that picks a resource.
    pub fn gene(pick: ResourceId) -> u32 {
        (pick.index() as u32).wrapping_add(1)
    }

    /// The resource that is wished for a need.
    #[inline]
    pub fn pick(&self, need: usize) -> Option<ResourceId> {
        self.picks.get(need)?.checked_sub(1).map(|index| ResourceId::new(index as usize))
    }
}

/// All wishes for a task. One that cannot be met is ignored.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wishes<'a> {
    pub work: Wish<'a>,
    pub setup: Wish<'a>,
    pub joining: Joining,
}

impl Wishes<'_> {
    pub const NONE: Self = Self { work: Wish::NONE, setup: Wish::NONE, joining: Joining::ByRule };
}

/// Where each wish is among a task's genes.
#[derive(Clone, Debug, Default)]
pub(crate) struct WishLayout {
    /// By phase.
    picks: [Range<usize>; 2],
    holds: [Range<usize>; 2],
    joining: Range<usize>,
}

impl WishLayout {
    pub fn new(features: Features, resources: Option<&Resources>) -> Self {
        let needs = resources.map_or([0, 0], |resources| [resources.most_needs, resources.most_setup_needs]);
        let has_setters = needs[1] > 0;
        let is_held = [has_setters || features.has(Features::WAITS), has_setters];
        let mut width = 0;
        let mut take = |genes: usize| {
            width += genes;
            width - genes..width
        };
        Self {
            picks: needs.map(&mut take),
            holds: is_held.map(|is_held| take(2 * usize::from(is_held))),
            joining: take(features.has(Features::LOADS).into()),
        }
    }

    /// The genes of a task.
    #[inline]
    pub fn width(&self) -> usize {
        self.joining.end
    }

    pub fn has_holds(&self) -> bool {
        !self.holds[Phase::Work as usize].is_empty()
    }

    #[inline]
    pub fn wish<'a>(&self, genes: &'a [u32], phase: Phase) -> Wish<'a> {
        let hold = match genes[self.holds[phase as usize].clone()] {
            [low, high] => Time::from(low) | Time::from(high) << 32,
            _ => 0,
        };
        Wish { picks: &genes[self.picks[phase as usize].clone()], hold: hold + NO_HOLD }
    }

    #[inline]
    pub fn joining(&self, genes: &[u32]) -> Joining {
        genes.get(self.joining.start).map_or(Joining::ByRule, |&gene| Joining::ALL[gene as usize])
    }

    #[inline]
    pub fn read<'a>(&self, genes: &'a [u32]) -> Wishes<'a> {
        let joining = self.joining(genes);
        Wishes { work: self.wish(genes, Phase::Work), setup: self.wish(genes, Phase::Setup), joining }
    }

    /// This and the next two do nothing where the problem has no such gene.
    pub fn set_pick(&self, genes: &mut [u32], phase: Phase, need: usize, pick: Option<ResourceId>) {
        if let Some(gene) = genes[self.picks[phase as usize].clone()].get_mut(need) {
            *gene = pick.map_or(0, Wish::gene);
        }
    }

    /// The hold must not be past the criteria's latest.
    #[inline]
    pub fn set_hold(&self, genes: &mut [u32], phase: Phase, hold: Time) {
        if let [low, high] = &mut genes[self.holds[phase as usize].clone()] {
            let hold = hold.max(NO_HOLD) - NO_HOLD;
            (*low, *high) = (hold as u32, (hold >> 32) as u32);
        }
    }

    pub fn set_joining(&self, genes: &mut [u32], joining: Joining) {
        genes[self.joining.clone()].fill(joining as u32);
    }
}
