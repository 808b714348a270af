//! Sets of machines, or of resources, with the work that cannot go anywhere else.
//!
//! A pool is taken as one fast machine that may interrupt its work. Its *clock* counts what all its units have had
//! to offer, so calendars, capacities and stages are all the one-machine problem on another clock.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::ops::Range;

use arrayvec::ArrayVec;

use crate::answers::meter::Meter;
use crate::answers::relaxation::{Mode, Relaxation};
use crate::memory::Memory;
use crate::model::problem::{Calendar, Features};
use crate::model::{MachineId, Need, Problem, Shop, Time};
use crate::sort::Sort;

/// The most lists of eligible machines, and the most of resources, that are tried as pools. Each takes a pass over
/// all steps, and plants have few.
const MOST_LISTS: usize = 64;
/// How many pools a step has room for, on average, for the lists of each kind.
const LISTS_A_STEP: usize = 2;
/// The greatest product of a pool's capacity and the span of the times. Sums of a few still fit 64 bits.
const MOST_SUPPLY: i128 = 1 << 57;
/// The most leaps towards the time at which a pool's clock reaches a value. Stopping short only weakens a bound.
const MOST_LEAPS: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// One machine, with the steps that have no other.
    Machine,
    /// Machines that steps link by their choices, with all that can run on them. No two share a machine.
    Group,
    /// The machines that some step can choose from.
    Stage,
    /// The resources that some need can choose from.
    Crew,
}

#[derive(Clone, Debug)]
pub(super) struct Pool {
    pub kind: Kind,
    units: Range<usize>,
    members: Range<usize>,
    /// What all its units offer in a tick in which they are open.
    pub capacity: i64,
    /// Whether its capacity limits how soon its work is done. If not, its clock must not be asked.
    pub is_limited: bool,
    /// Whether each unit is a machine that does one step at a time.
    pub is_serial: bool,
    /// The least ticks of setups that its work needs.
    pub setups: Time,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    /// The pool's place in an order in which the first pools are made.
    key: u32,
    pub step: u32,
    /// The least that it takes of the pool's clock.
    pub work: Time,
}

pub(super) struct Pools {
    pub list: Vec<Pool>,
    /// Machines or resources, pool by pool.
    units: Vec<u32>,
    /// Pool by pool, in the order of the steps.
    members: Vec<Member>,
    /// By machine: another of its group, or itself for the one that stands for the group.
    leaders: Vec<u32>,
    /// By machine or resource, whether it is in the pool that is being made.
    is_inside: Vec<bool>,
}

/// Work with a window on a pool's clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Piece {
    pub release: Time,
    pub due: Time,
    pub work: Time,
    pub weight: i64,
}

/// Room to schedule the pieces of one pool.
pub(super) struct Preemption {
    pub pieces: Vec<Piece>,
    pub waiting: BinaryHeap<(Time, Time)>,
    pub times: Vec<Time>,
}

impl Preemption {
    pub fn new(problem: &Problem, memory: &mut Memory) -> Self {
        // On a flow line a pool is one machine, which each job visits once at most.
        let steps = if problem.shop == Shop::Flow { problem.jobs.len() } else { problem.tasks.len() };
        Self { pieces: memory.empty(steps), waiting: memory.empty(steps).into(), times: memory.empty(steps) }
    }
}

/// The work of sorting so many items.
pub(super) fn sorting(count: usize) -> usize {
    2 * count * (count + 1).ilog2() as usize
}

/// The part of its machine's time that a mode takes. A load runs no shorter than the mean of its members by size.
pub(super) fn share(relaxation: &Relaxation, step: usize, mode: &Mode) -> Time {
    let Some(batch) = relaxation.batch(mode.machine) else { return mode.duration };
    let size = relaxation.instance.plant().size(relaxation.problem().tasks[step].operation).min(batch);
    (i128::from(mode.duration) * i128::from(size) / i128::from(batch)) as Time
}

/// Tells sets apart whatever their order. Two that collide cost a pool, and nothing else.
fn fingerprint(items: impl Iterator<Item = u32>) -> u64 {
    let mixed = items.map(|item| (u64::from(item) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    mixed.map(|bits| (bits ^ bits >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)).fold(0, u64::wrapping_add)
}

fn needs<'a>(relaxation: &'a Relaxation, step: usize, mode: &Mode) -> impl Iterator<Item = Need<'a>> + use<'a> {
    let machine = relaxation.instance.machine(MachineId(mode.machine));
    let operation = relaxation.instance.operation(relaxation.problem().tasks[step].operation);
    machine.into_iter().flat_map(|machine| machine.needs()).chain(operation.into_iter().flat_map(|step| step.needs()))
}

impl Pools {
    pub fn new(problem: &Problem, memory: &mut Memory) -> Self {
        let machines = problem.machines.len();
        let resources = problem.resources().map_or(0, |resources| resources.supplies.len());
        let has_choice = usize::from(problem.features.has(Features::MACHINE_CHOICE));
        let kinds = has_choice + resources.min(1);
        Self {
            list: memory.empty(2 * machines + kinds * MOST_LISTS),
            units: memory.empty(2 * machines + kinds * MOST_LISTS * (machines + resources).min(MOST_LISTS)),
            members: memory.empty(problem.tasks.len() * (1 + has_choice + kinds * LISTS_A_STEP)),
            leaders: memory.generated(machines, |machine| machine as u32),
            is_inside: memory.filled(machines.max(resources), false),
        }
    }

    pub fn members(&self, pool: &Pool) -> &[Member] {
        &self.members[pool.members.clone()]
    }

    pub fn units(&self, pool: &Pool) -> &[u32] {
        &self.units[pool.units.clone()]
    }

    pub async fn build(&mut self, relaxation: &Relaxation, meter: &mut Meter<'_>) {
        self.add_machines_and_groups(relaxation, meter).await;
        let mut seen = ArrayVec::<u64, MOST_LISTS>::new();
        for step in 0..relaxation.steps.len() {
            let machines = relaxation.modes(step).iter().map(|mode| mode.machine);
            let print = fingerprint(machines.clone());
            if machines.len() > 1 && !seen.contains(&print) && seen.try_push(print).is_ok() {
                self.add_list(relaxation, Kind::Stage, machines.clone(), meter).await;
            }
            meter.spend(machines.len() + seen.len() / 8).await;
        }
        seen.clear();
        for step in (0..relaxation.steps.len()).filter(|_| relaxation.problem().resources().is_some()) {
            for mode in relaxation.modes(step) {
                let lists: ArrayVec<_, { crate::MAX_NEEDS }> = needs(relaxation, step, mode).map(Need::from).collect();
                for list in lists {
                    let print = fingerprint(list.iter().map(|resource| resource.0));
                    if !seen.contains(&print) && seen.try_push(print).is_ok() {
                        self.add_list(relaxation, Kind::Crew, list.iter().map(|resource| resource.0), meter).await;
                    }
                }
                meter.spend(8).await;
            }
        }
    }

    fn leader(&mut self, mut machine: u32) -> u32 {
        while self.leaders[machine as usize] != machine {
            self.leaders[machine as usize] = self.leaders[self.leaders[machine as usize] as usize];
            machine = self.leaders[machine as usize];
        }
        machine
    }

    async fn add_machines_and_groups(&mut self, relaxation: &Relaxation, meter: &mut Meter<'_>) {
        let machines = self.leaders.len() as u32;
        for step in 0..relaxation.steps.len() {
            let modes = relaxation.modes(step);
            for mode in &modes[1..] {
                let leader = self.leader(modes[0].machine);
                let other = self.leader(mode.machine);
                self.leaders[other as usize] = leader;
                self.is_inside[mode.machine as usize] = true;
                self.is_inside[modes[0].machine as usize] = true;
            }
            meter.spend(2 * modes.len()).await;
        }
        for step in 0..relaxation.steps.len() {
            let modes = relaxation.modes(step);
            let machine = modes[0].machine;
            let work = modes.iter().map(|mode| share(relaxation, step, mode)).min().unwrap_or(0);
            let group = self.is_inside[machine as usize].then(|| machines + self.leader(machine));
            for key in (modes.len() == 1).then_some(machine).into_iter().chain(group) {
                // There is always room, unless only overtime gives steps a choice. Less work is still a bound.
                if self.members.len() < self.members.capacity() {
                    self.members.push(Member { key, step: step as u32, work });
                }
            }
            meter.spend(2 * modes.len() + 2).await;
        }
        self.is_inside.fill(false);
        self.members.sort_on(|member| (member.key, member.step));
        meter.spend(sorting(self.members.len())).await;

        let mut first = 0;
        while let Some(key) = self.members.get(first).map(|member| member.key) {
            let end = first + self.members[first..].partition_point(|member| member.key == key);
            let units = self.units.len();
            if key < machines {
                self.units.push(key);
            }
            for machine in (0..machines).take_while(|_| key >= machines) {
                if machines + self.leader(machine) == key {
                    self.units.push(machine);
                }
            }
            self.add_pool(relaxation, if key < machines { Kind::Machine } else { Kind::Group }, units, first..end);
            meter.spend(if key < machines { 8 } else { machines as usize }).await;
            first = end;
        }
    }

    /// Adds a stage or a crew, if there is room and it is not a whole group.
    async fn add_list(
        &mut self,
        relaxation: &Relaxation,
        kind: Kind,
        list: impl ExactSizeIterator<Item = u32> + Clone,
        meter: &mut Meter<'_>,
    ) {
        let is_same = |pool: &Pool| {
            let units = self.units(pool);
            pool.kind == Kind::Group
                && units.len() == list.len()
                && list.clone().take(1).all(|own| units.contains(&own))
        };
        let has_room = self.list.len() < self.list.capacity() && self.units.len() + list.len() <= self.units.capacity();
        if !has_room || (kind == Kind::Stage && self.list.iter().any(is_same)) {
            return;
        }
        let units = self.units.len();
        let first = self.members.len();
        self.units.extend(list.clone());
        list.clone().for_each(|unit| self.is_inside[unit as usize] = true);
        for step in 0..relaxation.steps.len() {
            let mut tried = 0;
            let works = relaxation.modes(step).iter().map(|mode| {
                tried += if kind == Kind::Crew { 8 } else { 1 };
                self.work_inside(relaxation, kind, step, mode)
            });
            let mut works = works.map(|work| Some(work).filter(|&work| work > 0));
            let work = works.try_fold(Time::MAX, |least, work| Some(least.min(work?)));
            if let Some(work) = work.filter(|_| self.members.len() < self.members.capacity()) {
                self.members.push(Member { key: 0, step: step as u32, work });
            }
            meter.spend(tried).await;
        }
        list.for_each(|unit| self.is_inside[unit as usize] = false);
        self.add_pool(relaxation, kind, units, first..self.members.len());
    }

    /// What a mode must take of the pool that is being made.
    fn work_inside(&self, relaxation: &Relaxation, kind: Kind, step: usize, mode: &Mode) -> Time {
        if kind == Kind::Stage {
            return if self.is_inside[mode.machine as usize] { share(relaxation, step, mode) } else { 0 };
        }
        let is_inside = |need: &Need<'_>| need.from().iter().all(|resource| self.is_inside[resource.index()]);
        needs(relaxation, step, mode).filter(is_inside).map(Need::amount).sum::<i64>().saturating_mul(mode.duration)
    }

    /// Its units are the last ones, from `units` on.
    fn add_pool(&mut self, relaxation: &Relaxation, kind: Kind, units: usize, members: Range<usize>) {
        let units = units..self.units.len();
        let mut pool = Pool { kind, units, members, capacity: 0, is_limited: true, is_serial: false, setups: 0 };
        pool.capacity = self.supplies(relaxation, &pool).map(|supply| supply.2).sum();
        if kind != Kind::Crew {
            let mut machines = self.units(&pool).iter().copied();
            pool.is_limited = machines.clone().all(|machine| !relaxation.is_loose(machine));
            pool.is_serial = pool.is_limited && machines.all(|machine| relaxation.batch(machine).is_none());
        }
        pool.is_limited &= i128::from(pool.capacity) * i128::from(relaxation.reach()) <= MOST_SUPPLY;
        self.list.push(pool);
    }

    /// Each unit's calendar, from when it is free, and its capacity.
    fn supplies<'a>(
        &'a self,
        relaxation: &'a Relaxation,
        pool: &Pool,
    ) -> impl Iterator<Item = (&'a Calendar, Time, i64)> + use<'a> {
        let resources = relaxation.problem().resources().filter(|_| pool.kind == Kind::Crew);
        let now = relaxation.instance.now() - relaxation.problem().origin;
        self.units[pool.units.clone()].iter().map(move |&unit| match resources {
            Some(resources) => {
                let supply = &resources.supplies[unit as usize];
                (&supply.calendar, now, supply.capacity)
            }
            None => (relaxation.calendar(unit), relaxation.free[unit as usize], 1),
        })
    }

    /// The pool's clock at `time`, which is within [`Relaxation::reach`] or before now.
    #[inline]
    pub fn clock(&self, relaxation: &Relaxation, pool: &Pool, time: Time) -> Time {
        let supplies = self.supplies(relaxation, pool);
        supplies.map(|(calendar, free, capacity)| capacity * calendar.open_before(time.max(free))).sum()
    }

    /// A time from `time` on, before which the clock is short of `clock`; and the work that it took to find.
    pub fn reaches(&self, relaxation: &Relaxation, pool: &Pool, mut time: Time, clock: Time) -> (Time, usize) {
        for leaps in 0..MOST_LEAPS {
            let short = clock - self.clock(relaxation, pool, time);
            if short <= 0 || time >= relaxation.reach() {
                return (time, 8 * (leaps + 1) * pool.units.len());
            }
            // Some unit has to have its share of what is short.
            let each = (short + pool.capacity - 1) / pool.capacity;
            let done = self.supplies(relaxation, pool).map(|(calendar, free, _)| {
                let is_in_reach = calendar.opens() && calendar.longest_time_for(each) <= relaxation.reach();
                if is_in_reach { calendar.finish(time.max(free), each) } else { time.max(free) + each }
            });
            time = done.min().unwrap_or(time).min(relaxation.reach());
        }
        (time, 8 * MOST_LEAPS * pool.units.len())
    }
}
