//! The random moves that annealing tries around one task.

use crate::model::Time;
use crate::model::problem::Features;
use crate::rng::Rng;
use crate::shop::disjunctive::{Graph, Move, Trial};
use crate::shop::old_order::start_at_home;

/// The most places that a task is moved along a machine in search of its family.
const FAMILY_REACH: usize = 12;
/// The most tasks of a job or a batch that move together.
const GROUP: usize = 12;

/// Shares of the moves, each of those that the ones before it leave: to another machine, to the task's family, and of
/// a whole job, which is dear. The rest pass neighbours, and some of those do so at the next steps too.
const REASSIGNMENTS: f64 = 0.3;
const FAMILY_MOVES: f64 = 0.3;
const JOB_MOVES: f64 = 0.05;
const FOLLOW_UPS: f64 = 0.2;
/// The chance of going one place further. Near moves are likelier to pay.
const FURTHER: f64 = 0.4;
/// Of the reassignments: those that land a place off, and those that send a displaced task back, which keeps the loads.
const OFF_PLACE: f64 = 0.1;
const TRADES: f64 = 0.4;
/// Of the family moves: those that go later, that seek the family and not just the next gap, and that take all the batch.
const LATER: f64 = 0.4;
const TO_KIN: f64 = 0.7;
const WHOLE_BATCHES: f64 = 0.6;

pub(super) struct Proposer<'p, 'a> {
    pub graph: &'p mut Graph<'a>,
    pub trial: &'p mut Trial,
    pub rng: &'p mut Rng,
}

impl Proposer<'_, '_> {
    /// Pushes moves that may let `task`, or what waits for it, end sooner. It may push none.
    pub fn relieve(&mut self, task: u32) {
        let (problem, node) = (self.graph.problem, *self.graph.node(task));
        let queued = self.graph.is_task(node.prev) && self.graph.cause(task) == node.prev;
        if problem.tasks[task as usize].choices().len() > 1 && (!queued || self.rng.chance(REASSIGNMENTS)) {
            self.reassign(task);
        } else if problem.features.has(Features::SETUPS) && self.rng.chance(FAMILY_MOVES) {
            self.join_family(task);
        } else if self.rng.chance(JOB_MOVES) {
            self.shift_job(task, queued);
        } else if self.graph.is_task(node.prev) {
            let (places, later) = (self.places(), self.rng.chance(0.5));
            let mover = if later { node.prev } else { task };
            let passed = self.walk(mover, places, later);
            self.pass(mover, passed, later);
            if self.rng.chance(FOLLOW_UPS) {
                self.follow_up(task, node.prev);
            }
        }
    }

    /// Pushes one move of any kind. Chains of these reach every schedule.
    pub fn wander(&mut self, task: u32) {
        if self.graph.problem.tasks[task as usize].choices().len() > 1 && self.rng.chance(0.5) {
            return self.reassign(task);
        }
        let (places, later) = (self.places(), self.rng.chance(0.5));
        self.pass(task, self.walk(task, places, later), later);
    }

    /// Puts a task back on its planned machine, between those that were before and after it there, if it has left that place.
    pub fn put_back(&mut self, task: u32) -> bool {
        let problem = self.graph.problem;
        let Some(choice) = problem.planned().and_then(|planned| planned.choice(task as usize)) else { return false };
        let planned = |task: u32| start_at_home(problem, self.graph.node(task).choice as usize);
        let start = start_at_home(problem, choice);
        let machine = problem.choices[choice].machine;
        let mut after = if machine == self.graph.machine(task) {
            self.graph.node(task).prev
        } else {
            self.graph.last_before(task, machine)
        };
        let this = &*self;
        let along = |from: u32, later: bool| {
            let nodes = core::iter::successors(Some(from), move |&node| this.neighbour(node, later));
            nodes.filter(move |&node| this.graph.is_task(node) && node != task && planned(node).is_some())
        };
        if let Some(passed) = along(after, false).take_while(|&other| planned(other) > start).last() {
            after = self.graph.node(passed).prev;
        } else if let Some(passed) = along(after, true).take_while(|&other| planned(other) < start).last() {
            after = passed;
        }
        self.put(task, choice as u32, after)
    }

    /// Mostly 1, and each further number less often.
    fn places(&mut self) -> usize {
        let mut places = 1;
        while places < 16 && self.rng.chance(FURTHER) {
            places += 1;
        }
        places
    }

    fn neighbour(&self, node: u32, later: bool) -> Option<u32> {
        let node = self.graph.node(node);
        Some(if later { node.next } else { node.prev }).filter(|&other| self.graph.is_task(other))
    }

    /// The task so many places along the machine, or the last that there is.
    fn walk(&self, task: u32, places: usize, later: bool) -> u32 {
        (0..places).fold(task, |task, _| self.neighbour(task, later).unwrap_or(task))
    }

    /// Moves `task` just beyond `passed` on its own machine.
    fn pass(&mut self, task: u32, passed: u32, later: bool) -> bool {
        let after = if later { passed } else { self.graph.node(passed).prev };
        self.put(task, self.graph.node(task).choice, after)
    }

    fn put(&mut self, task: u32, choice: u32, after: u32) -> bool {
        self.trial.push(self.graph, Move { task, choice, after })
    }

    /// When one job has overtaken another, lets it gain a place at its next steps too, or the other lose one.
    fn follow_up(&mut self, mut winner: u32, mut loser: u32) {
        let later = self.rng.chance(0.5);
        for _ in 0..self.places() {
            (winner, loser) = (self.graph.node(winner).job_next, self.graph.node(loser).job_next);
            let mover = if later { loser } else { winner };
            if !self.graph.is_task(mover) {
                return;
            }
            self.pass(mover, self.walk(mover, 1, later), later);
        }
    }

    /// Puts `task` on another machine at about its time. A task that it displaces there may take its old place.
    fn reassign(&mut self, task: u32) {
        let (problem, node) = (self.graph.problem, *self.graph.node(task));
        let (choices, home) = (problem.tasks[task as usize].choices(), self.graph.machine(task));
        let mut choice = choices.start + self.rng.below(choices.len() - 1);
        choice += usize::from(choice >= node.choice as usize);
        let on = problem.choices[choice];

        let ready = self.graph.ready(task);
        let wanted = self.rng.between(ready, ready.max(self.graph.start(task)) + on.duration);
        let mut after = self.graph.last_before(task, on.machine);
        while self.graph.is_task(after) && self.graph.end(after) > wanted {
            after = self.graph.node(after).prev;
        }
        while let Some(next) = self.neighbour(after, true).filter(|&next| self.graph.end(next) <= wanted) {
            after = next;
        }
        if problem.features.has(Features::SETUPS) && self.rng.chance(0.5) {
            let later = self.rng.chance(0.5);
            after = self.kin(task, after, later, 4).unwrap_or(after);
        } else if self.rng.chance(OFF_PLACE) {
            let later = self.rng.chance(0.5);
            after = if later {
                self.walk(after, 1, true)
            } else if self.graph.is_task(after) {
                self.graph.node(after).prev
            } else {
                after
            };
        }
        if self.put(task, choice as u32, after) && self.rng.chance(TRADES) {
            let later = self.rng.chance(0.5);
            if let Some(other) = self.neighbour(task, later)
                && let Some(choice) = problem.choice_on(other as usize, home)
            {
                self.put(other, choice as u32, node.prev);
            }
        }
    }

    /// The first task of the family of `task` within `reach` places, from the node `from` on.
    fn kin(&self, task: u32, from: u32, later: bool, reach: usize) -> Option<u32> {
        let along = core::iter::successors(Some(from), |&other| self.neighbour(other, later));
        along.take(reach).find(|&other| self.is_kin(task, other))
    }

    fn is_kin(&self, task: u32, other: u32) -> bool {
        let tasks = &self.graph.problem.tasks;
        tasks.get(other as usize).is_some_and(|other| other.family == tasks[task as usize].family)
    }

    /// Moves `task`, with those of its batch on one side of it, next to its family's nearest other batch, or else past
    /// the neighbouring batch.
    fn join_family(&mut self, task: u32) {
        let later = self.rng.chance(LATER);
        let batch_end = |this: &Self, task: u32| {
            let along = core::iter::successors(Some(task), |&other| this.neighbour(other, later));
            along.take(GROUP).take_while(|&other| this.is_kin(task, other)).last().unwrap_or(task)
        };
        let mut mover = batch_end(self, task);
        let Some(stranger) = self.neighbour(mover, later) else { return };
        let mut passed = match self.kin(task, stranger, later, FAMILY_REACH).filter(|_| self.rng.chance(TO_KIN)) {
            Some(kin) => self.walk(kin, 1, !later),
            None => batch_end(self, stranger),
        };
        let whole = self.rng.chance(WHOLE_BATCHES);
        for _ in 0..GROUP {
            let follower = self.neighbour(mover, !later).filter(|&follower| self.is_kin(task, follower));
            if !self.pass(mover, passed, later) {
                return;
            }
            let Some(follower) = follower.filter(|_| whole || mover != task) else { return };
            (passed, mover) = (self.walk(mover, 1, !later), follower);
        }
    }

    /// Moves a whole job in time: that of `task` earlier, or the one that it queues behind later.
    fn shift_job(&mut self, task: u32, queued: bool) {
        let later = queued && self.rng.chance(0.5);
        let (problem, prev) = (self.graph.problem, self.graph.node(task).prev);
        let pivot = if later { prev } else { task } as usize;
        let tasks = problem.jobs[problem.tasks[pivot].job as usize].tasks();
        let first = tasks.start.max(pivot.saturating_sub(GROUP / 2).min(tasks.end.saturating_sub(GROUP)));
        let tasks = first as u32..tasks.end.min(first + GROUP) as u32;
        let span = self.graph.node(task).duration + self.graph.node(prev).duration;
        let shift = self.rng.between(0, span * 3);
        if later {
            for task in (pivot as u32..tasks.end).rev() {
                let wanted = self.graph.ready(task).max(self.graph.start(task)) + shift;
                self.pass_while(task, true, |end| end <= wanted);
            }
            return;
        }
        let mut ready = self.graph.ready(tasks.start);
        for task in tasks {
            let node = *self.graph.node(task);
            let wanted = ready.max(self.graph.start(task) - shift) + node.duration / 2;
            self.pass_while(task, false, |end| end > wanted);
            ready = ready.max(self.graph.end(self.graph.node(task).prev))
                + node.duration
                + problem.tasks[task as usize].lag;
        }
    }

    /// Moves `task` past the neighbours whose ends are to be passed.
    fn pass_while(&mut self, task: u32, later: bool, passes: impl Fn(Time) -> bool) {
        let along = core::iter::successors(self.neighbour(task, later), |&other| self.neighbour(other, later));
        if let Some(passed) = along.take(GROUP).take_while(|&other| passes(self.graph.end(other))).last() {
            self.pass(task, passed, later);
        }
    }
}
