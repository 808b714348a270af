//! Priority rules, as one formula with coefficients.
//!
//! A task's priority is the logarithm of the apparent tardiness cost with setups (ATCS), with a few more terms.
//! The classic rules are corners of that space, and a search can move through it.

use crate::rng::Rng;
use crate::shop::{Criteria, Shape};

/// Times are in mean durations. A term that is 0 plays no part.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct PriorityRule {
    /// For the logarithm of the job's weight.
    pub weight: f32,
    /// Against the logarithm of the task's duration.
    pub duration: f32,
    /// Against the logarithm of the job's remaining work.
    pub remainder: f32,
    /// For the job's remaining work.
    pub backlog: f32,
    /// For the work that follows the task in its job.
    pub tail: f32,
    /// Against the job's due date.
    pub due: f32,
    /// Against the job's slack, while it has any.
    pub slack: f32,
    /// The time that the slack allows for each tick of remaining work.
    pub lead: f32,
    /// Against the time that the machine would lose to a setup.
    pub setup: f32,
    /// Against the time that it would stand idle, or take longer than the fastest machine.
    pub waste: f32,
    /// How long before its job is ready a task may be chosen.
    pub foresight: f32,
    /// How much sooner another machine must finish a task to take it over.
    pub loyalty: f32,
    /// For the logarithm of a random number.
    pub noise: f32,
    /// The criterion whose weights and due dates it goes by, and whose jobs go first. Without one it serves them all.
    pub focus: Option<u8>,
}

impl PriorityRule {
    const TERMS: usize = 13;
    pub const GENES: usize = Self::TERMS + 1;
    const NONE: Self = Self::from_array([0.0; Self::TERMS]);
    /// Earliest due date.
    pub const EDD: Self = Self { due: 1.0, ..Self::NONE };
    /// Shortest processing time.
    pub const SPT: Self = Self { duration: 1.0, ..Self::NONE };
    /// Most work remaining.
    pub const MWKR: Self = Self { backlog: 1.0, setup: 4.0, waste: 4.0, ..Self::NONE };
    /// Longest tail, which is Jackson's rule for the one machine.
    pub const JACKSON: Self = Self { backlog: 0.0, tail: 1.0, ..Self::MWKR };
    /// Apparent tardiness cost.
    pub const ATC: Self = Self { weight: 1.0, duration: 1.0, slack: 0.3, lead: 2.0, ..Self::NONE };
    /// Apparent tardiness cost with setups.
    pub const ATCS: Self = Self { slack: 0.1, setup: 5.0, waste: 3.0, foresight: 0.3, ..Self::ATC };
    /// The greatest weight for the least remaining work.
    pub const WLWKR: Self = Self { duration: 0.3, remainder: 0.7, slack: 0.0, ..Self::ATCS };
    /// The shortest setup.
    pub const SST: Self = Self { setup: 200.0, ..Self::ATCS };
    /// Earliest due date, then most work remaining: on a makespan, the longest processing time rule.
    const EDD_MWKR: Self = Self { due: 64.0, ..Self::MWKR };

    /// The classic rule for the criterion on `axis`.
    pub fn classic(criteria: &Criteria, axis: usize) -> Self {
        let rule = match criteria.list()[axis].shape {
            Shape::Max => Self::EDD_MWKR,
            Shape::Count => Self::EDD,
            Shape::Setup | Shape::Cost | Shape::Workload | Shape::Moves => Self::SST,
            Shape::Sum | Shape::Deviation => Self::ATCS,
        };
        Self { focus: Some(axis as u8), ..rule }
    }

    /// About the size at which each term begins to matter.
    const SCALES: [f32; Self::TERMS] = [0.3, 0.2, 0.2, 0.03, 0.03, 0.003, 0.02, 0.5, 1.0, 1.0, 0.2, 0.5, 0.01];

    const fn from_array(terms: [f32; Self::TERMS]) -> Self {
        let [weight, duration, remainder, backlog, tail, due, slack, lead, setup, waste, foresight, loyalty, noise] =
            terms;
        Self {
            weight,
            duration,
            remainder,
            backlog,
            tail,
            due,
            slack,
            lead,
            setup,
            waste,
            foresight,
            loyalty,
            noise,
            focus: None,
        }
    }

    fn to_array(self) -> [f32; Self::TERMS] {
        let Self {
            weight,
            duration,
            remainder,
            backlog,
            tail,
            due,
            slack,
            lead,
            setup,
            waste,
            foresight,
            loyalty,
            noise,
            ..
        } = self;
        [weight, duration, remainder, backlog, tail, due, slack, lead, setup, waste, foresight, loyalty, noise]
    }

    pub fn read(genes: &[u32]) -> Self {
        let focus = genes[Self::TERMS].try_into().ok();
        Self { focus, ..Self::from_array(core::array::from_fn(|term| f32::from_bits(genes[term]))) }
    }

    pub fn write(self, genes: &mut [u32]) {
        genes[..Self::TERMS].copy_from_slice(&self.to_array().map(f32::to_bits));
        genes[Self::TERMS] = self.focus.map_or(u32::MAX, u32::from);
    }

    /// A rule nearby: about a third of the terms grow or shrink by a factor.
    pub fn varied(self, rng: &mut Rng) -> Self {
        let (mut terms, reach) = (self.to_array(), rng.unit() * 2.0);
        for (term, scale) in terms.iter_mut().zip(Self::SCALES) {
            if rng.chance(0.35) {
                let factor = libm::exp(reach * (rng.unit() - rng.unit())) as f32;
                *term = ((*term + scale) * factor - scale).clamp(0.0, 1000.0 * scale);
            }
        }
        Self { focus: self.focus, ..Self::from_array(terms) }
    }
}
