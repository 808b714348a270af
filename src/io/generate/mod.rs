//! Instances made from a seed, for trying things out and for tuning. They are the same on every platform.
//!
//! ```
//! use shopfront::io::generate::{Kind, Recipe};
//!
//! let mut recipe = Recipe::new(Kind::Plant);
//! recipe.jobs = Some(200);
//! assert_eq!(recipe.build()?.operations().len(), 1_200);
//! # Ok::<(), shopfront::Error>(())
//! ```

mod people;
mod plant;
mod processes;
mod taillard;
mod textbook;

use alloc::vec::Vec;
use core::ops::Range;

pub use taillard::taillard;

use super::numbered::{self, admit};
use crate::Result;
use crate::error::ensure;
use crate::model::{Instance, InstanceBuilder, MAX_JOBS, MAX_MACHINES, MAX_OPERATIONS, MAX_RESOURCES, Shop, keyword};
use crate::rng::Rng;

keyword! {
    /// A kind of random instance.
    pub enum Kind: "kind of instance", InvalidConfig {
        /// Identical parallel machines.
        Parallel = "parallel",
        /// Unrelated parallel machines.
        Unrelated = "unrelated",
        /// A flow shop.
        Flow = "flow",
        /// Stages of identical machines.
        HybridFlow = "hybrid-flow",
        /// Stages of unrelated machines, shared by the agents `A` and `B`.
        TwoAgent = "two-agent",
        /// A job shop.
        Job = "job",
        /// A job shop with a choice of machines.
        Flexible = "flexible",
        /// Any shop, with shifts, downtime, setups, lags and work in progress.
        Plant = "plant",
    }
}

/// How a [`Kind`] is made.
struct Maker {
    summary: &'static str,
    /// Whether the number of stages can be chosen.
    staged: bool,
    make: fn(&Recipe, &mut Rng) -> Result<InstanceBuilder>,
}

impl Kind {
    fn maker(self) -> Maker {
        let maker = |summary, staged, make| Maker { summary, staged, make };
        match self {
            Self::Parallel => maker("Identical parallel machines; 50 jobs on 5", false, textbook::parallel),
            Self::Unrelated => maker("Unrelated parallel machines; 50 jobs on 5", false, textbook::unrelated),
            Self::Flow => maker("Flow shop; 50 jobs on 10 machines", false, textbook::flow),
            Self::HybridFlow => maker("Hybrid flow shop; 50 jobs, 5 stages of 3 machines", true, textbook::hybrid),
            Self::TwoAgent => maker("Hybrid flow shop of agents A and B; 40 jobs, 5 stages", true, textbook::two_agent),
            Self::Job => maker("Job shop; 15 jobs on 15 machines", true, textbook::job),
            Self::Flexible => maker("Flexible job shop; 20 jobs on 10 machines", true, textbook::flexible),
            Self::Plant => maker("Any shop with shifts, setups and begun work; 1000 jobs on 50", true, plant::plant),
        }
    }

    /// What it is and its usual size, in a line.
    pub fn summary(self) -> &'static str {
        self.maker().summary
    }
}

/// What to generate. A size that is left out is the kind's usual one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recipe {
    /// The kind of instance.
    pub kind: Kind,
    /// The number of jobs.
    pub jobs: Option<usize>,
    /// The number of machines, over all stages.
    pub machines: Option<usize>,
    /// The number of stages or, in a job shop or plant, of a job's steps.
    pub stages: Option<usize>,
    /// The shop. A plant is laid out to fit it, and is a job shop otherwise; other kinds must fit it as they are.
    pub shop: Option<Shop>,
    /// The same seed gives the same instance.
    pub seed: u64,
    /// A plant's operators, on an early and a late shift. Each tends two machines.
    pub operators: usize,
    /// A plant's setters, whom every setup then needs.
    pub setters: usize,
    /// A plant's tools, of which each pressing and milling step then needs one.
    pub tools: usize,
    /// How many in a hundred of a plant's jobs are assemblies or their parts.
    pub assemblies: usize,
    /// Ovens that work in loads, added to a plant that is a job shop.
    pub ovens: usize,
    /// Subcontractors, added to a plant that is a job shop.
    pub subcontractors: usize,
    /// How many in a hundred of a plant's steps hand their pieces on in lots, as far as steps can.
    pub lots: usize,
    /// How many in a hundred of a plant's steps have a longest wait, as far as steps can.
    pub waits: usize,
}

impl Recipe {
    /// The kind's usual size, with seed 1, and without resources, assemblies or processes.
    pub const fn new(kind: Kind) -> Self {
        Self {
            kind,
            jobs: None,
            machines: None,
            stages: None,
            shop: None,
            seed: 1,
            operators: 0,
            setters: 0,
            tools: 0,
            assemblies: 0,
            ovens: 0,
            subcontractors: 0,
            lots: 0,
            waits: 0,
        }
    }

    /// Makes the instance. Every job has a due date.
    pub fn build(&self) -> Result<Instance> {
        let (kind, maker) = (self.kind, self.kind.maker());
        ensure!(maker.staged || self.stages.is_none(), InvalidConfig, "kind {kind} has no number of stages to choose");
        admit("jobs", self.jobs.unwrap_or(1), MAX_JOBS)?;
        admit("machines", self.machines.unwrap_or(1), MAX_MACHINES)?;
        admit("stages", self.stages.unwrap_or(1), MAX_OPERATIONS)?;
        let resources = self.operators.saturating_add(self.setters).saturating_add(self.tools);
        admit("resources", resources.max(1), MAX_RESOURCES)?;
        ensure!(
            self.assemblies <= 100,
            InvalidConfig,
            "assemblies: {} per cent is more than all jobs",
            self.assemblies
        );
        let is_plain = resources == 0 && self.assemblies == 0;
        ensure!(
            is_plain || kind == Kind::Plant,
            InvalidConfig,
            "kind {kind} has no operators, setters, tools or assemblies"
        );
        ensure!(
            is_plain || self.shop != Some(Shop::Flow),
            InvalidConfig,
            "a flow shop has no operators, setters, tools or assemblies"
        );
        let has_processes = self.admit_processes()?;
        let rng = &mut Rng::new(self.seed);
        let mut builder = (maker.make)(self, rng)?;
        if has_processes {
            processes::add(&mut builder, self, rng)?;
        }
        if let Some(shop) = self.shop {
            builder.set_shop(shop);
        }
        builder.finish()
    }

    /// Says whether any are asked for.
    fn admit_processes(&self) -> Result<bool> {
        const WHAT: &str = "ovens, subcontractors, lots or waits";
        let machines = self.ovens.saturating_add(self.subcontractors);
        if machines == 0 && self.lots == 0 && self.waits == 0 {
            return Ok(false);
        }
        admit("machines", machines.max(1), MAX_MACHINES)?;
        for (name, percent) in [("lots", self.lots), ("waits", self.waits)] {
            ensure!(percent <= 100, InvalidConfig, "{name}: {percent} per cent is more than all steps");
        }
        ensure!(self.kind == Kind::Plant, InvalidConfig, "kind {} has no {WHAT}", self.kind);
        let shop = self.shop.unwrap_or(Shop::Job);
        ensure!(shop != Shop::Flow, InvalidConfig, "a flow shop has no {WHAT}");
        ensure!(
            machines == 0 || shop == Shop::Job,
            InvalidConfig,
            "ovens and subcontractors are added only to a job shop"
        );
        Ok(true)
    }
}

/// Deals `machines` out to `stages` as evenly as can be.
fn even_stages(machines: usize, stages: usize) -> Result<Vec<Range<usize>>> {
    ensure!(stages <= machines, InvalidConfig, "{stages} stages need at least as many machines, not {machines}");
    admit("machines", machines, MAX_MACHINES)?;
    Ok(numbered::stages((0..stages).map(|stage| machines / stages + usize::from(stage < machines % stages))))
}
