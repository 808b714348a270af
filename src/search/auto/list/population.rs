//! A genetic search on justified lists (after Hartmann 1998), for the makespan.
//!
//! A child is its father with one stretch in its mother's order. No schedule is kept twice. When the
//! members have become alike, a larger population begins, so the search need not know its budget.

use alloc::vec::Vec;
use core::ops::Range;

use super::super::portfolio::TINY;
use super::aim::Aim;
use super::justification::Justification;
use super::moves::Moves;
use crate::Result;
use crate::memory::Memory;
use crate::model::Time;
use crate::pareto::Point;
use crate::search::Run;
use crate::shop::{Context, PartialSchedule};

/// The first population, and the factor by which the next is larger.
const FIRST_SIZE: u64 = 24;
const GROWTH: u64 = 3;
const MOST_MEMBERS: u64 = 648;
/// A population has become alike when so many children for each member have not bettered the best.
const PATIENCE: u64 = 40;
/// The moves for each task that make a new member of the best solution.
const SHAKES: f64 = 2.0;
/// The chance of one more move on a child.
const MUTATION: f64 = 0.5;
/// The most of a list that comes from the mother.
const LONGEST_STRETCH: f64 = 0.7;
/// How often a child that is no worse than its father takes his place, and not that of the worst member.
const CROWDING: f64 = 0.9;

struct Member {
    overrun: Time,
    point: Point,
    /// The sum of the completions, which tells most schedules apart.
    total: Time,
}

pub(super) struct Population<'a> {
    context: &'a Context,
    justification: Justification<'a>,
    moves: Moves<'a>,
    schedule: PartialSchedule,
    /// The members' lists, end to end.
    lists: Vec<u32>,
    members: Vec<Member>,
    size: usize,
    most_members: usize,
    /// The children since one bettered all members.
    idle: usize,
    /// A solution without holds or wishes.
    child: Vec<u32>,
    is_listed: Vec<bool>,
}

impl<'a> Population<'a> {
    /// Its members take about `workspace` bytes at most.
    pub fn new(context: &'a Context, workspace: u64, memory: &mut Memory) -> Result<Self> {
        let tasks = context.problem().tasks.len();
        let wanted = if tasks <= TINY { FIRST_SIZE } else { MOST_MEMBERS };
        let most_members =
            (workspace / (tasks * size_of::<u32>() + size_of::<Member>()) as u64).clamp(2, wanted) as usize;
        Ok(Self {
            context,
            justification: Justification::new(context, memory)?,
            moves: Moves::new(context, memory),
            schedule: PartialSchedule::new(context, memory),
            lists: memory.empty(most_members * tasks),
            members: memory.empty(most_members),
            size: most_members.min(FIRST_SIZE as usize),
            most_members,
            idle: 0,
            child: memory.filled(context.solution_len(), 0),
            is_listed: memory.filled(tasks, false),
        })
    }

    /// Makes one new member from `best`, or one child, and offers it. It places each task three times.
    pub fn breed(&mut self, run: &mut Run, aim: &Aim, best: &[u32]) {
        let len = self.context.sequence_len();
        if self.idle > PATIENCE as usize * self.size {
            self.size = self.most_members.min(self.size * GROWTH as usize);
            self.lists.clear();
            self.members.clear();
            self.idle = 0;
        }
        if self.members.len() < self.size {
            self.child[..len].copy_from_slice(&best[..len]);
            (0..(SHAKES * len as f64) as usize).for_each(|_| self.mutate(run));
            let member = self.score(run);
            self.members.push(member);
            return self.lists.extend_from_slice(&self.child[..len]);
        }

        let cost = |member: &Member| aim.cost(member.overrun, &member.point);
        let parents = [(); 2].map(|()| {
            let (one, other) = run.rng.two_below(self.size);
            if cost(&self.members[one]) <= cost(&self.members[other]) { one } else { other }
        });
        let length = 1 + run.rng.below((LONGEST_STRETCH * len as f64) as usize);
        let first = run.rng.below(len - length + 1);
        self.cross(parents, first..first + length);
        while run.rng.chance(MUTATION) {
            self.mutate(run);
        }
        let child = self.score(run);
        let costs = self.members.iter().map(cost);
        let worst = costs.clone().enumerate().max_by(|one, other| one.1.total_cmp(&other.1)).map_or(0, |worst| worst.0);
        self.idle = if cost(&child) < costs.fold(f64::INFINITY, f64::min) { 0 } else { self.idle + 1 };
        let is_like = |member: &Member| member.point == child.point && member.total == child.total;
        let like = self.members.iter().position(is_like);
        let replaced = like.unwrap_or(if cost(&child) <= cost(&self.members[parents[0]]) && run.rng.chance(CROWDING) {
            parents[0]
        } else {
            worst
        });
        if cost(&child) <= cost(&self.members[replaced]) {
            self.members[replaced] = child;
            self.lists[replaced * len..][..len].copy_from_slice(&self.child[..len]);
        }
    }

    /// Each part of the child takes the first tasks that it lacks from its parent, so none comes before one that it waits for.
    fn cross(&mut self, [father, mother]: [usize; 2], stretch: Range<usize>) {
        let choices = &self.context.problem().choices;
        let len = self.is_listed.len();
        self.is_listed.fill(false);
        for (parent, part) in [(father, 0..stretch.start), (mother, stretch.clone()), (father, stretch.end..len)] {
            let is_new = |choice: &&u32| {
                !core::mem::replace(&mut self.is_listed[choices[**choice as usize].task as usize], true)
            };
            let lacking = self.lists[parent * len..][..len].iter().filter(is_new);
            self.child[part].iter_mut().zip(lacking).for_each(|(gene, &choice)| *gene = choice);
        }
    }

    fn mutate(&mut self, run: &mut Run) {
        let len = self.context.sequence_len();
        let position = run.rng.below(len);
        self.moves.reorder(&mut run.rng, &mut self.child[position..len]);
    }

    fn score(&mut self, run: &mut Run) -> Member {
        let Self { context, schedule, child, .. } = self;
        self.justification.justify(schedule, child);
        schedule.clear(context);
        child[..context.sequence_len()].iter().for_each(|&choice| _ = schedule.append(context, choice as usize));
        run.archive
            .offer_overrunning(schedule.overrun(), &schedule.point(), |solution| solution.copy_from_slice(child));
        let total =
            (0..context.problem().jobs.len()).fold(0, |total: Time, job| total.wrapping_add(schedule.ready(job)));
        Member { overrun: schedule.overrun(), point: schedule.point(), total }
    }
}
