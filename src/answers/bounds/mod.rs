//! Lower bounds: for each objective, a value that no schedule goes below.
//!
//! They are worked out beside the search, a slice at a time, and paid for by its evaluations. So they replay as it
//! does, and it never learns of them. The plain ones come first and cheaply: each job alone, and the load on each
//! pool of machines or resources. Refining them gets a few per cent of the run.

mod edge_finding;
mod goal;
mod line;
mod maxima;
mod pools;
mod sums;
mod windows;
mod workloads;

use arrayvec::ArrayVec;
use spin::mutex::SpinMutex;
use triomphe::Arc;

use super::meter::{Account, Meter};
use super::relaxation::Relaxation;
use crate::memory::Memory;
use crate::model::objective::Shape;
use crate::model::problem::Features;
use crate::model::{Instance, MAX_OBJECTIVES, Objective, Problem, Shop};
use crate::pareto::Point;
use crate::search::Coroutine;
use crate::{Result, fallible};
use goal::Goal;
use maxima::Maxima;
use pools::{Pools, Preemption};

/// The units of work that an evaluation buys for the plain bounds: the usual plant has them after a few thousand.
const GRANT: u64 = 256;
/// The first units of refining cost no more. They take half a millisecond, and are all that a small plant needs.
const ALLOWANCE: u64 = 1 << 18;

/// What a unit of refining costs of that grant. It is to take under 5% of a run where evaluations are cheapest:
/// a third of a nanosecond a machine on a flow line, some tens in other shops, and some hundreds in a plant.
fn price(problem: &Problem) -> u64 {
    let is_plant = problem.features.has(Features::of(&[Features::CALENDARS, Features::FURTHER]));
    match problem.shop {
        Shop::Flow if is_plant => GRANT,
        Shop::Flow => 256 * GRANT / problem.stages.min(256) as u64,
        _ if is_plant => GRANT / 4,
        Shop::Job => GRANT,
        _ => 2 * GRANT,
    }
}

/// The bounds of one engine.
pub(crate) struct Bounds {
    work: Coroutine,
    account: Arc<SpinMutex<Account>>,
    values: Point,
}

struct Prover {
    relaxation: Relaxation,
    goals: ArrayVec<Goal, MAX_OBJECTIVES>,
    pools: Pools,
    preemption: Preemption,
    maxima: Maxima,
    entries: workloads::Entries,
    bounds: Point,
}

impl Bounds {
    pub fn new(instance: &Instance, objectives: &[Objective], memory: &mut Memory) -> Result<Self> {
        let relaxation = Relaxation::new(instance, memory)?;
        let goals: ArrayVec<_, MAX_OBJECTIVES> =
            objectives.iter().map(|own| Goal::new(instance, own, memory)).collect();
        let problem = instance.problem();
        let mut prover = Prover {
            pools: Pools::new(problem, memory),
            preemption: Preemption::new(problem, memory),
            maxima: Maxima::new(problem, goals.iter().any(|goal| goal.shape == Shape::Max), memory),
            entries: workloads::Entries::new(problem, memory),
            relaxation,
            goals,
            bounds: [i64::MIN; MAX_OBJECTIVES],
        };
        if !memory.is_measuring() {
            prover.bound_jobs_alone();
        }
        let values = prover.bounds;
        let account = fallible::shared(SpinMutex::new(Account { bounds: values, ..Account::default() }))?;
        let link = account.clone();
        let work = Coroutine::new(move || async move {
            let mut meter = Meter::new(Some(&link));
            prover.run(&mut meter).await;
            meter.finish().await
        })?;
        memory.count((size_of::<Account>() + 16 + work.size()) as u64);
        Ok(Self { work, account, values })
    }

    pub fn values(&self) -> &Point {
        &self.values
    }

    /// Does the work that `evaluations` in all have paid for. If the search `is_brief`, the plain bounds are free.
    pub fn advance(&mut self, evaluations: u64, is_brief: bool) {
        let paid = evaluations.saturating_mul(GRANT);
        loop {
            let mut account = self.account.lock();
            account.granted = if is_brief && !account.is_refining { u64::MAX } else { paid };
            self.values = account.bounds;
            if account.spent >= account.granted {
                return;
            }
            drop(account);
            assert!(self.work.resume().is_pending(), "the bounds end by awaiting `Meter::finish`");
        }
    }
}

impl Prover {
    async fn run(&mut self, meter: &mut Meter<'_>) {
        if !self.relaxation.is_understood() {
            return;
        }
        self.relaxation.build(meter).await;
        self.bound_jobs_alone();
        meter.publish(self.bounds);
        self.pools.build(&self.relaxation, meter).await;
        self.find_setups(meter).await;
        for axis in 0..self.goals.len() {
            let bound = match self.goals[axis].shape {
                Shape::Max => self.bound_by_loads(axis, meter).await,
                _ => self.bound_work(axis, meter).await,
            };
            self.raise(axis, bound, meter);
        }

        meter.begin_refining(ALLOWANCE, price(self.relaxation.problem())).await;
        for axis in 0..self.goals.len() {
            if self.goals[axis].shape.sums_completions() {
                self.refine_sum(axis, meter).await;
            }
        }
        self.refine_maxima(meter).await;
    }

    fn bound_jobs_alone(&mut self) {
        for (bound, goal) in self.bounds.iter_mut().zip(&self.goals) {
            *bound = clamped(goal.alone(&self.relaxation)).max(*bound);
        }
    }

    fn raise(&mut self, axis: usize, bound: i128, meter: &Meter<'_>) {
        self.bounds[axis] = clamped(bound).max(self.bounds[axis]);
        meter.publish(self.bounds);
    }
}

/// An engine refuses objectives that could leave this range.
fn clamped(value: i128) -> i64 {
    value.clamp(i64::MIN.into(), i64::MAX.into()) as i64
}
