//! Bounds on the objectives that count work rather than completions.

use alloc::vec::Vec;

use super::Prover;
use super::goal::Goal;
use super::pools::{Kind, Pool, Pools, share, sorting};
use crate::answers::meter::Meter;
use crate::answers::relaxation::{Mode, Relaxation};
use crate::memory::Memory;
use crate::model::objective::Shape;
use crate::model::problem::{Features, NO_FAMILY};
use crate::model::{MachineId, Placement, Problem, Time};
use crate::sort::Sort;

/// Room to find the setups that a pool cannot avoid, and to add up the frozen work.
pub(super) struct Entries {
    /// By family: the cheapest change to it in the pool, or 0 if that is not yet known.
    cheapest: Vec<i128>,
    /// By family, whether a job that does not count has it, and so may be the one that bears its setup.
    is_shared: Vec<bool>,
    found: Vec<i128>,
    /// By machine, the ticks of frozen work and its setups that count.
    frozen: Vec<i128>,
}

impl Entries {
    pub fn new(problem: &Problem, memory: &mut Memory) -> Self {
        let families = if problem.features.has(Features::SETUPS) { problem.families + 1 } else { 0 };
        Self {
            cheapest: memory.filled(families, 0),
            is_shared: memory.filled(families, false),
            found: memory.empty(families),
            frozen: memory.filled(problem.frozen().map_or(0, |_| problem.machines.len()), 0),
        }
    }

    /// From now on only the setups count that `goal`'s jobs must bear; with none, all do.
    pub fn count_for(&mut self, relaxation: &Relaxation, goal: Option<&Goal>) {
        self.is_shared.fill(false);
        let Some(goal) = goal.filter(|goal| !goal.is_of_all && !self.is_shared.is_empty()) else { return };
        for (step, task) in relaxation.problem().tasks.iter().enumerate() {
            self.is_shared[task.family as usize] |= goal.term_of_step(relaxation, step).is_none();
        }
    }

    /// Each family of a pool's work is changed to on one of its machines at least, except for the first family of a
    /// machine that has none yet. A tick on a machine costs its `rate`. Returns the work that it took, too.
    pub fn least(
        &mut self,
        relaxation: &Relaxation,
        pools: &Pools,
        pool: &Pool,
        rate: impl Fn(u32) -> i64,
    ) -> (i128, usize) {
        if self.cheapest.is_empty() || pool.kind == Kind::Crew {
            return (0, 0);
        }
        let steps = pools.members(pool).iter().map(|member| member.step as usize);
        let modes = steps.flat_map(|step| relaxation.changeovers(step).iter().zip(relaxation.modes(step)));
        let modes = modes.map(|(own, mode)| (own, mode.machine)).filter(|(own, _)| own.family != NO_FAMILY);
        modes.clone().for_each(|(mode, _)| self.cheapest[mode.family as usize] = i128::MAX);
        let mut work = 0;
        for (mode, machine) in modes.clone() {
            let cheapest = &mut self.cheapest[mode.family as usize];
            *cheapest = (i128::from(mode.entry) * i128::from(rate(machine))).min(*cheapest);
            work += 4;
        }
        self.found.clear();
        for (mode, _) in modes.filter(|(mode, _)| !self.is_shared[mode.family as usize]) {
            self.found.extend(Some(core::mem::take(&mut self.cheapest[mode.family as usize])).filter(|&cost| cost > 0));
        }
        self.found.sort_all();
        let stations = pools.units(pool).iter().map(|&machine| &relaxation.problem().machines[machine as usize]);
        let unset = stations.filter(|station| station.initial.family == NO_FAMILY).count();
        (self.found.iter().rev().skip(unset).sum(), work + sorting(self.found.len()))
    }
}

impl Prover {
    /// The bound of an objective that counts work, and otherwise none.
    pub(super) async fn bound_work(&mut self, axis: usize, meter: &mut Meter<'_>) -> i128 {
        match self.goals[axis].shape {
            Shape::Setup => self.add_up_frozen(axis, false) + self.bound_setups(axis, |_, _| 1, meter).await,
            Shape::Cost => {
                let rate = |relaxation: &Relaxation, machine| {
                    relaxation.instance.machine(MachineId(machine)).map_or(0, |machine| machine.rate())
                };
                let mut cost = self.bound_setups(axis, rate, meter).await;
                self.add_up_frozen(axis, true);
                for (machine, &ticks) in (0..).zip(&self.entries.frozen) {
                    cost += i128::from(rate(&self.relaxation, machine)) * ticks;
                }
                for step in 0..self.relaxation.steps.len() {
                    let modes = self.relaxation.modes(step);
                    let price = |mode: &Mode| i128::from(rate(&self.relaxation, mode.machine));
                    cost += modes.iter().map(|mode| price(mode) * self.work(axis, step, mode)).min().unwrap_or(0);
                    meter.spend(4 * modes.len()).await;
                }
                cost
            }
            Shape::Workload => self.bound_workload(axis, meter).await,
            Shape::Moves => {
                meter.spend(4 * self.relaxation.steps.len()).await;
                (0..self.relaxation.steps.len()).filter(|&step| self.must_move(axis, step)).count() as i128
            }
            Shape::Max | Shape::Sum | Shape::Count | Shape::Deviation => i128::MIN,
        }
    }

    /// Whether a step counts, and is planned on a machine that cannot do it.
    fn must_move(&self, axis: usize, step: usize) -> bool {
        let relaxation = &self.relaxation;
        let planned = relaxation.instance.plant().planned(relaxation.problem().tasks[step].operation);
        let is_stranded = |machine: MachineId| relaxation.modes(step).iter().all(|mode| mode.machine != machine.0);
        self.goals[axis].term_of_step(relaxation, step).is_some() && planned.is_some_and(|own| is_stranded(own.machine))
    }

    /// Adds up, by machine and in all, the setups of the frozen work that counts, and its work if that `is_counted`.
    fn add_up_frozen(&mut self, axis: usize, is_counted: bool) -> i128 {
        let plant = self.relaxation.instance.plant();
        self.entries.frozen.fill(0);
        for work in self.relaxation.problem().frozen_work() {
            let Placement { operation, machine, .. } = work.placement;
            // Which member of a load bears it depends on the order in which a plan lists them.
            let is_borne = self.goals[axis].is_of_all || plant.batch(machine).is_none();
            if is_borne && self.goals[axis].term(plant.operations[operation.index()].job).is_some() {
                let ticks = work.setup_ticks + if is_counted { work.work_ticks } else { 0 };
                self.entries.frozen[machine.index()] += i128::from(ticks);
            }
        }
        self.entries.frozen.iter().sum()
    }

    /// The least that a mode adds to the work of the jobs that count. A load falls on one member, whose job may not.
    fn work(&self, axis: usize, step: usize, mode: &Mode) -> i128 {
        let goal = &self.goals[axis];
        let may_ride_along = self.relaxation.batch(mode.machine).is_some()
            && (!goal.is_of_all || self.relaxation.is_loose(mode.machine));
        let counts = goal.term_of_step(&self.relaxation, step).is_some() && !may_ride_along;
        if counts { share(&self.relaxation, step, mode).into() } else { 0 }
    }

    /// Single machines share no setup with each other, nor do groups, so either kind adds up.
    async fn bound_setups(
        &mut self,
        axis: usize,
        rate: impl Fn(&Relaxation, u32) -> i64,
        meter: &mut Meter<'_>,
    ) -> i128 {
        let Self { relaxation, pools, entries, goals, .. } = self;
        entries.count_for(relaxation, Some(&goals[axis]));
        let is_grouped = |pool: &Pool| {
            let mut groups = pools.list.iter().filter(|other| other.kind == Kind::Group);
            groups.any(|group| pools.units(group).contains(&pools.units(pool)[0]))
        };
        let mut by_machines = 0;
        let mut by_groups = 0;
        for pool in pools.list.iter().filter(|pool| matches!(pool.kind, Kind::Machine | Kind::Group)) {
            let (least, work) = entries.least(relaxation, pools, pool, |machine| rate(relaxation, machine));
            by_machines += if pool.kind == Kind::Machine { least } else { 0 };
            by_groups += if pool.kind == Kind::Group || (least > 0 && !is_grouped(pool)) { least } else { 0 };
            meter.spend(work + pools.list.len()).await;
        }
        by_machines.max(by_groups)
    }

    /// No machine of a pool has less than their mean, and some machine has the longest step.
    async fn bound_workload(&mut self, axis: usize, meter: &mut Meter<'_>) -> i128 {
        self.entries.count_for(&self.relaxation, Some(&self.goals[axis]));
        self.add_up_frozen(axis, true);
        let mut bound = self.entries.frozen.iter().copied().max().unwrap_or(0);
        for index in (0..self.pools.list.len()).filter(|&index| self.pools.list[index].kind != Kind::Crew) {
            let pool = &self.pools.list[index];
            let (mut total, work) = self.entries.least(&self.relaxation, &self.pools, pool, |_| 1);
            total +=
                self.pools.units(pool).iter().filter_map(|&unit| self.entries.frozen.get(unit as usize)).sum::<i128>();
            meter.spend(work).await;
            for step in self.pools.members(pool).iter().map(|member| member.step as usize) {
                let modes = self.relaxation.modes(step);
                let least = modes.iter().map(|mode| self.work(axis, step, mode)).min().unwrap_or(0);
                total += least;
                bound = bound.max(least);
                meter.spend(4 * modes.len()).await;
            }
            let machines = i128::from(pool.capacity);
            bound = bound.max((total + machines - 1) / machines);
        }
        bound
    }

    /// Sets each pool's [`setups`](Pool::setups).
    pub(super) async fn find_setups(&mut self, meter: &mut Meter<'_>) {
        self.entries.count_for(&self.relaxation, None);
        for index in 0..self.pools.list.len() {
            let (ticks, work) = self.entries.least(&self.relaxation, &self.pools, &self.pools.list[index], |_| 1);
            self.pools.list[index].setups = ticks as Time;
            meter.spend(work).await;
        }
    }
}
