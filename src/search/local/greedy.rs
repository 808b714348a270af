//! Iterated greedy (Ruiz and Stützle 2007) as Dubois-Lacoste adapts it to each objective: algorithm 3 and table 2.
//!
//! The thesis's Metropolis exponent lacks its minus sign, and its `100 / (Tp · f(s))` is the inverse of the
//! temperature: a solution that is worse by Tp per cent is accepted with probability 1/e.

use alloc::vec::Vec;

use super::aim::Aim;
use super::descent::{Descent, LocalSearch};
use super::heuristics::Constructor;
use super::sequencer::{Candidate, Sequencer};
use crate::Result;
use crate::memory::Memory;
use crate::model::Measure;
use crate::search::{Launch, Parameter, Run, Settings};
use crate::shop::Context;
use crate::shop::orders::read_order;

pub(super) const DESTRUCTION: Parameter = Parameter::integer(
    "destruction",
    0,
    [0, 1000],
    "Jobs that iterated greedy removes at once; 0 is 4 for makespan or tardiness alone, and 5 otherwise",
);
pub(super) const TEMPERATURE: Parameter = Parameter::real(
    "temperature",
    0.0,
    [0.0, 1000.0],
    "Tp of iterated greedy's acceptance; 0 is 0.4 for makespan alone, 0.7 for tardiness alone, and 0.5 otherwise",
);
pub(super) const LOCAL_SEARCH: Parameter = Parameter::choice(
    "local-search",
    &["auto", "none", "insertion", "swap", "swap-insert-one", "swap-exchange-one"],
    "What follows each reconstruction; auto is insertion for makespan, swap-insert-one for tardiness, else swap",
);

/// A row of table 2.
#[derive(Clone, Copy)]
struct Tuning {
    /// What Tp is multiplied by, or `None` for one per cent of the present cost.
    unit: Option<f64>,
    tp: f64,
    destruction: usize,
    local_search: LocalSearch,
}

/// The settings that replace those of the table.
#[derive(Clone, Copy)]
struct Overrides {
    tp: Option<f64>,
    destruction: Option<usize>,
    local_search: Option<LocalSearch>,
}

impl Overrides {
    fn new(settings: &Settings) -> Self {
        Self {
            tp: Some(settings.real(&TEMPERATURE)).filter(|&tp| tp > 0.0),
            destruction: Some(settings.count(&DESTRUCTION)).filter(|&jobs| jobs > 0),
            local_search: match settings.choice(&LOCAL_SEARCH) {
                "none" => Some(LocalSearch::None),
                "insertion" => Some(LocalSearch::Insertion),
                "swap" => Some(LocalSearch::Swap),
                "swap-insert-one" => Some(LocalSearch::SwapInsertOne),
                "swap-exchange-one" => Some(LocalSearch::SwapExchangeOne),
                _ => None,
            },
        }
    }
}

/// Where a search stands.
pub(super) struct Walk {
    pub current: Candidate,
    pub best: Candidate,
}

impl Walk {
    pub fn new(context: &Context, memory: &mut Memory) -> Self {
        Self { current: Candidate::new(context, memory), best: Candidate::new(context, memory) }
    }

    pub fn start_at(&mut self, start: &Candidate) {
        self.current.copy_from(start);
        self.best.copy_from(start);
    }
}

/// A search ends after so many iterations, or once so many evaluations are spent in all.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub iterations: u64,
    pub until: u64,
}

impl Stop {
    pub fn after(iterations: u64) -> Self {
        Self { iterations, until: u64::MAX }
    }
}

pub(super) struct IteratedGreedy<'a> {
    pub sequencer: Sequencer<'a>,
    constructor: Constructor,
    descent: Descent,
    overrides: Overrides,
    mean_duration: f64,
    trial: Candidate,
    removed: Vec<u32>,
}

impl<'a> IteratedGreedy<'a> {
    pub fn new(context: &'a Context, launch: &mut Launch) -> Result<Self> {
        let (problem, sequencer) = (context.problem(), Sequencer::new(context, launch)?);
        let work: f64 = (0..problem.tasks.len()).map(|task| problem.shortest(task) as f64).sum();
        Ok(Self {
            constructor: Constructor::new(context, launch),
            descent: Descent::new(&sequencer, &mut launch.memory),
            overrides: Overrides::new(&launch.settings),
            mean_duration: work / problem.tasks.len() as f64,
            trial: Candidate::new(context, &mut launch.memory),
            removed: launch.memory.empty(sequencer.jobs()),
            sequencer,
        })
    }

    fn tuning(&self, aim: &Aim) -> Tuning {
        let (criteria, tenth) = (&self.sequencer.context.criteria, self.mean_duration / 10.0);
        let alone = if let Aim::End(axis) = *aim { Some(criteria.list()[axis]) } else { None };
        let (unit, tp, destruction, local_search) = match alone.map(|criterion| (criterion.measure, criterion)) {
            Some((Measure::Makespan, _)) => (Some(tenth), 0.4, 4, LocalSearch::Insertion),
            Some((Measure::Flowtime | Measure::WeightedFlowtime, criterion)) => {
                (Some(tenth * criterion.total_weight as f64), 0.5, 5, LocalSearch::Swap)
            }
            Some(_) => (None, 0.7, 4, LocalSearch::SwapInsertOne),
            None => (None, 0.5, 5, LocalSearch::Swap),
        };
        Tuning {
            unit,
            tp: self.overrides.tp.unwrap_or(tp),
            destruction: self.overrides.destruction.unwrap_or(destruction),
            local_search: self.overrides.local_search.unwrap_or(local_search),
        }
    }

    /// Starts `walk` from the constructive heuristic. If `warm`, a better member of the engine's archive is taken.
    pub async fn begin(&mut self, run: &mut Run, aim: &Aim, walk: &mut Walk, warm: bool) {
        let Self { sequencer, constructor, trial, .. } = self;
        constructor.construct(run, sequencer, aim, trial).await;
        walk.start_at(trial);
        let cost = |member: &usize| aim.cost(run.archive.point(*member));
        let members = (0..run.archive.len()).filter(|_| warm);
        if let Some(member) = members.min_by(|one, other| cost(one).total_cmp(&cost(other))) {
            read_order(sequencer.context, run.archive.genes(member), &mut trial.order);
            sequencer.present(run, trial).await;
            if aim.cost(&trial.point) < aim.cost(&walk.best.point) {
                walk.start_at(trial);
            }
        }
    }

    /// Goes on with `walk`, and offers each new best to the engine's archive.
    pub async fn iterate(&mut self, run: &mut Run, aim: &Aim, walk: &mut Walk, stop: Stop) {
        let Tuning { unit, tp, destruction, local_search } = self.tuning(aim);
        let Self { sequencer, descent, trial, removed, .. } = self;
        for _ in 0..stop.iterations {
            if run.spent() >= stop.until || sequencer.jobs() < 2 {
                return;
            }
            trial.copy_from(&walk.current);
            for _ in 0..destruction.min(sequencer.jobs()) {
                removed.push(trial.order.remove(run.rng.below(trial.order.len())));
            }
            for job in removed.drain(..) {
                sequencer.insert(run, aim, trial, job).await;
            }
            descent.improve(run, sequencer, (local_search, stop.until), aim, trial).await;

            let (cost, present) = (aim.cost(&trial.point), aim.cost(&walk.current.point));
            if cost < aim.cost(&walk.best.point) {
                walk.best.copy_from(trial);
                sequencer.offer(run, trial);
            }
            if run.rng.accepts(cost - present, tp * unit.unwrap_or(present / 100.0)) {
                core::mem::swap(&mut walk.current, trial);
            }
        }
    }
}
