//! Changes to a solution from some position of its list on. Each leaves every task behind those that it waits for.

use alloc::vec::Vec;
use core::ops::Range;

use super::super::portfolio::TINY;
use crate::memory::Memory;
use crate::model::problem::{Joining, NO_HOLD, Phase, Resources, WishLayout};
use crate::model::{Problem, Shop, Time};
use crate::rng::Rng;
use crate::shop::{Context, PartialSchedule};

/// The shares of the moves, each of those that are left, where they apply. The rest change the order alone.
const HOLD_SHARE: f64 = 0.35;
const MACHINE_SHARE: f64 = 0.35;
/// A resource is mostly best left to the placement rule, but a tiny front needs every choice.
const WISH_SHARE: f64 = 0.1;
const TINY_WISH_SHARE: f64 = 0.3;
/// Of the moves at an oven, those that change its loads; and of those, the ones that bring two tasks together.
const LOAD_SHARE: f64 = 0.5;
const PAIRING_SHARE: f64 = 0.6;
/// A task that changes its machine also changes its place in the list this often.
const RELOCATION_SHARE: f64 = 0.5;
/// How often it trades machines with a task there, which keeps the loads even.
const TRADE_SHARE: f64 = 0.3;
/// The most machines that are drawn to take the fastest of.
const MOST_DRAWS: usize = 16;
/// How often a rival is any near task, and not one on the same machine: with resources, and in a short list without.
const NEIGHBOUR_SHARE: f64 = 0.5;
const TINY_NEIGHBOUR_SHARE: f64 = 0.2;
/// The chance that a task goes past one more rival.
const FURTHER_RIVAL: f64 = 0.5;
/// No task moves further in the list, so that a move is short beside its scoring.
pub(super) const LONGEST_REACH: usize = 256;

/// The genes that a move has changed.
#[derive(Clone, Debug, Default)]
pub(super) struct Change {
    pub listed: Range<usize>,
    pub others: Range<usize>,
}

impl Change {
    pub fn copy(&self, from: &[u32], to: &mut [u32]) {
        for genes in [&self.listed, &self.others] {
            to[genes.clone()].copy_from_slice(&from[genes.clone()]);
        }
    }
}

pub(super) struct Moves<'a> {
    context: &'a Context,
    problem: &'a Problem,
    /// By task, whether it goes along with the one that moves. All false between moves.
    is_carried: Vec<bool>,
    carried: Vec<u32>,
}

impl<'a> Moves<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let problem = context.problem();
        let is_carried = memory.filled(problem.tasks.len(), false);
        Self { context, problem, is_carried, carried: memory.empty(problem.tasks.len().min(LONGEST_REACH + 1)) }
    }

    /// Changes `solution` from `position` on. Outside a flow shop, `prefix` has the tasks before that.
    pub fn apply(&mut self, rng: &mut Rng, solution: &mut [u32], position: usize, prefix: &PartialSchedule) -> Change {
        let len = self.context.sequence_len();
        let is_line = self.problem.shop == Shop::Flow;
        if self.context.criteria.rewards_waiting() && rng.chance(HOLD_SHARE) {
            let job = if is_line { rng.below(self.problem.jobs.len()) } else { self.job(solution[position]) };
            return self.hold(rng, solution, job);
        }
        if is_line {
            return reorder_jobs(rng, &mut solution[..len], position);
        }
        let machine = self.machine(solution[position]) as usize;
        if let Some(layout) = self.context.wish_layout()
            && self.problem.processes().is_some_and(|processes| processes.batch(machine).is_some())
            && rng.chance(LOAD_SHARE)
        {
            return self.reload(rng, layout, solution, position);
        }
        if let Some((resources, layout)) = self.problem.resources().zip(self.context.wish_layout())
            && rng.chance(if len <= TINY { TINY_WISH_SHARE } else { WISH_SHARE })
            && let Some(change) = self.wish(rng, resources, layout, solution, solution[position] as usize, prefix)
        {
            return change;
        }
        let changed = self.reorder(rng, &mut solution[position..len]);
        Change { listed: position..position + changed, others: 0..0 }
    }

    /// Changes the order or the machines at the front of a list of choices. Returns how many may have changed.
    pub fn reorder(&mut self, rng: &mut Rng, list: &mut [u32]) -> usize {
        let reach = list.len().min(LONGEST_REACH + 1);
        let list = &mut list[..reach];
        let is_pulled = rng.chance(0.5);
        if rng.chance(MACHINE_SHARE)
            && let Some(changed) = self.reassign(rng, list, is_pulled)
        {
            return changed;
        }
        let rival = self.rival(rng, list, list[0]);
        self.shift(&mut list[..=rival], is_pulled)
    }

    fn task(&self, choice: u32) -> usize {
        self.problem.choices[choice as usize].task as usize
    }

    fn job(&self, choice: u32) -> usize {
        self.problem.tasks[self.task(choice)].job as usize
    }

    fn machine(&self, choice: u32) -> u32 {
        self.problem.choices[choice as usize].machine
    }

    /// The index of a later entry that may compete with `choice`, mostly a near one; 0 if there is none.
    fn rival(&self, rng: &mut Rng, list: &[u32], choice: u32) -> usize {
        let is_any = match self.problem.resources() {
            Some(_) => rng.chance(NEIGHBOUR_SHARE),
            None => list.len() <= TINY && rng.chance(TINY_NEIGHBOUR_SHARE),
        };
        if is_any {
            let reach = 1 + rng.below(list.len().min(TINY));
            return (1 + rng.below(reach)).min(list.len() - 1);
        }
        let mut found = 0;
        for index in (1..list.len()).filter(|&index| self.machine(list[index]) == self.machine(choice)) {
            found = index;
            if !rng.chance(FURTHER_RIVAL) {
                break;
            }
        }
        if found == 0 && self.problem.resources().is_some() { rng.below(list.len().min(TINY)) } else { found }
    }

    /// Gives a task another machine: the first of `list`, or if `is_pulled` a later one that then comes first. Returns
    /// how many entries may have changed, or `None` if the task has no other machine.
    fn reassign(&mut self, rng: &mut Rng, list: &mut [u32], is_pulled: bool) -> Option<usize> {
        let relocates = rng.chance(RELOCATION_SHARE);
        let index = if relocates && is_pulled { rng.below(list.len().min(TINY)) } else { 0 };
        let old = list[index];
        let choices = Some(self.problem.tasks[self.task(old)].choices()).filter(|choices| choices.len() > 1)?;
        // The fastest of a few, so that a wide choice is not mostly of slow machines.
        let draws = 1 + rng.below(choices.len().min(MOST_DRAWS));
        let others = (0..draws).map(|_| (choices.start + rng.below(choices.len() - 1)) as u32);
        list[index] = others.map(|other| other + u32::from(other >= old)).min_by_key(|&other| self.duration(other))?;
        if index > 0 {
            return Some(self.shift(&mut list[..=index], true));
        }
        let rival = self.rival(rng, list, list[0]);
        if rival > 0
            && rng.chance(TRADE_SHARE)
            && let Some(traded) = self.problem.choice_on(self.task(list[rival]), self.machine(old))
        {
            list[rival] = traded as u32;
        }
        Some(if relocates { self.shift(&mut list[..=rival], false) } else { rival + 1 })
    }

    fn duration(&self, choice: u32) -> Time {
        self.problem.choices[choice as usize].duration
    }

    /// Pulls the last of `list` to its front with the tasks that it waits for, or pushes the first to its end with
    /// those that wait for it. Returns the length.
    pub fn shift(&mut self, list: &mut [u32], is_pulled: bool) -> usize {
        if is_pulled {
            list.reverse();
        }
        let mut kept = 0;
        for index in 0..list.len() {
            let task = self.task(list[index]);
            let is_carried = |other: usize| self.is_carried[other];
            let is_tied = if is_pulled {
                self.problem.successors(task).any(is_carried)
            } else {
                self.problem.predecessors(task).any(is_carried)
            };
            if index == 0 || is_tied {
                self.is_carried[task] = true;
                self.carried.push(list[index]);
            } else {
                list[kept] = list[index];
                kept += 1;
            }
        }
        list[kept..].copy_from_slice(&self.carried);
        for choice in self.carried.drain(..) {
            self.is_carried[self.problem.choices[choice as usize].task as usize] = false;
        }
        if is_pulled {
            list.reverse();
        }
        list.len()
    }

    /// Has a later task of its family join the task at `position`, which is at an oven; or changes whether that joins.
    fn reload(&mut self, rng: &mut Rng, layout: &WishLayout, solution: &mut [u32], position: usize) -> Change {
        let reach = self.context.sequence_len().min(position + LONGEST_REACH);
        let list = &mut solution[position..reach];
        let leader = list[0];
        let family = |choice: u32| self.problem.tasks[self.task(choice)].family;
        let mut partners = (1..list.len()).filter_map(|index| {
            let choice = self.problem.choice_on(self.task(list[index]), self.machine(leader))?;
            (family(list[index]) == family(leader)).then_some((index, choice as u32))
        });
        let partner = rng.chance(PAIRING_SHARE).then(|| partners.find(|_| !rng.chance(FURTHER_RIVAL))).flatten();
        let Some((index, choice)) = partner else {
            let others = self.context.wish_genes(self.task(leader));
            layout.set_joining(&mut solution[others.clone()], Joining::ALL[rng.below(Joining::ALL.len())]);
            return Change { listed: 0..0, others };
        };
        list[index] = choice;
        // They meet at the later one's turn or at the earlier one's, with all that waits for the leader behind them.
        if rng.chance(0.5) {
            self.shift(&mut list[..index], false);
        }
        let behind = 1 + list.iter().position(|&other| other == leader).unwrap_or(0);
        self.shift(&mut list[behind..=index], true);
        let others = self.context.wish_genes(self.task(choice));
        layout.set_joining(&mut solution[others.clone()], Joining::Always);
        Change { listed: position..position + index + 1, others }
    }

    /// Drops a job's hold, aims it at the due date, or moves it a little.
    fn hold(&self, rng: &mut Rng, solution: &mut [u32], job: usize) -> Change {
        let facts = &self.problem.jobs[job];
        let choices = self.problem.tasks[facts.tasks().end - 1].choices();
        let due = facts.due.unwrap_or(0).max(0);
        let on_time = self.problem.latest_start(choices.start + rng.below(choices.len()), due);
        let reach = 1 + rng.between(0, self.problem.mean_duration as Time);
        let hold = match rng.below(5) {
            0 => 0,
            1 => on_time,
            2 => rng.between(0, on_time.max(0) + reach),
            _ => self.context.hold(solution, job) + rng.between(-reach, reach),
        };
        self.context.set_hold(solution, job, hold);
        let first = self.context.sequence_len() + 2 * job;
        Change { listed: 0..0, others: first..first + 2 }
    }

    /// Picks a resource for one need of `choice`, leaves it to the placement rule again, or holds its setup back.
    fn wish(
        &self,
        rng: &mut Rng,
        resources: &Resources,
        layout: &WishLayout,
        solution: &mut [u32],
        choice: usize,
        prefix: &PartialSchedule,
    ) -> Option<Change> {
        let machine = self.machine(choice as u32);
        let others = self.context.wish_genes(self.task(choice as u32));
        let genes = &mut solution[others.clone()];
        let setters = resources.of_setup(machine);
        let (phase, demands) = match !setters.is_empty() && rng.chance(0.5) {
            true => (Phase::Setup, setters),
            false => (Phase::Work, resources.of_choice(choice)),
        };
        let wishes = layout.wish(genes, phase);
        if wishes.hold > NO_HOLD && rng.chance(0.5) {
            layout.set_hold(genes, phase, NO_HOLD);
        } else if phase == Phase::Setup && rng.chance(0.5) {
            let free = prefix.states()[machine as usize].free;
            let latest = prefix.ready(self.job(choice as u32)).max(free) + self.problem.mean_setup as Time;
            layout.set_hold(genes, phase, rng.between(free, latest).min(self.context.criteria.latest_hold()));
        } else {
            let need = rng.below(demands.len().max(1));
            let candidates =
                Some(resources.candidates(demands.get(need)?)).filter(|candidates| candidates.len() > 1)?;
            let is_dropped = wishes.pick(need).is_some() && rng.chance(0.5);
            let pick = (!is_dropped).then(|| candidates[rng.below(candidates.len())]);
            layout.set_pick(genes, phase, need, pick);
        }
        Some(Change { listed: 0..0, others })
    }
}

/// Moves the job at `position` of a flow shop's order later, moves a later one there, or exchanges the two.
fn reorder_jobs(rng: &mut Rng, order: &mut [u32], position: usize) -> Change {
    let reach = 1 + rng.below((order.len() - position).min(LONGEST_REACH));
    let listed = position..order.len().min(position + 2 + rng.below(reach));
    let jobs = &mut order[listed.clone()];
    match rng.below(3) {
        0 => jobs.rotate_left(1),
        1 => jobs.rotate_right(1),
        _ => jobs.swap(0, jobs.len() - 1),
    }
    Change { listed, others: 0..0 }
}
