//! Refutes a value on a flow line by branching on its one job order, from both ends (Gmys, Mezmaz, Melab and
//! Tuyttens 2020).
//!
//! With some jobs placed first and some last, each machine must fit the rest of its work between them. The end at
//! which fewer jobs pass that test is extended. Calendars, setups and blocking are left out, which only relaxes it.

use alloc::vec::Vec;
use core::ops::Range;

use super::goal::Goal;
use crate::answers::meter::Meter;
use crate::answers::relaxation::Relaxation;
use crate::memory::Memory;
use crate::model::{Problem, Shop, Time};

/// The most jobs times machines. A node takes a pass over them, and the tree a row of machines for each job.
const MOST_CELLS: usize = 12_000;

#[derive(Clone, Copy)]
struct Cell {
    machine: usize,
    duration: Time,
    /// The lag before it, and the lag after it.
    lags: [Time; 2],
    /// The least time before its start, and the least from its end to the objective's value.
    margins: [Time; 2],
}

/// An end of the order. The back is the front with time running the other way.
type End = usize;
const FRONT: End = 0;
const BACK: End = 1;

pub(super) struct Line {
    cells: Vec<Cell>,
    /// The cells of each job that counts, and whether it is placed.
    jobs: Vec<(Range<usize>, bool)>,
    /// For each depth a row of machines, with the time that is taken at each end.
    taken: Vec<[Time; 2]>,
    /// By machine, the work of the jobs that are not placed.
    left: Vec<Time>,
    /// The end and the job of each placement.
    path: Vec<(End, usize)>,
}

impl Line {
    pub fn new(problem: &Problem, is_needed: bool, memory: &mut Memory) -> Self {
        let jobs = problem.jobs.len();
        let is_fit = is_needed && problem.shop == Shop::Flow && jobs * problem.machines.len() <= MOST_CELLS;
        let size = |count: usize| if is_fit { count } else { 0 };
        Self {
            cells: memory.empty(size(problem.tasks.len())),
            jobs: memory.empty(size(jobs)),
            taken: memory.filled(size((jobs + 1) * problem.machines.len()), [0; 2]),
            left: memory.filled(size(problem.machines.len()), 0),
            path: memory.empty(size(jobs)),
        }
    }

    pub fn is_usable(&self) -> bool {
        !self.left.is_empty()
    }

    /// Whether some order of the jobs that count may have `value` or less.
    pub async fn may_fit(&mut self, relaxation: &Relaxation, goal: &Goal, value: i64, meter: &mut Meter<'_>) -> bool {
        self.lay_out(relaxation, goal);
        let mut resumed = None;
        while self.path.len() < self.jobs.len() {
            let mut work = self.left.len() + self.jobs.len();
            let (end, from) = resumed.take().unwrap_or_else(|| {
                let mut passing =
                    |end| self.open_jobs(0).filter(|&job| self.passes(job, end, value, &mut work)).count();
                let at_front = passing(FRONT);
                if at_front == 0 { (FRONT, self.jobs.len()) } else { (End::from(passing(BACK) < at_front), 0) }
            });
            let next = self.open_jobs(from).find(|&job| self.passes(job, end, value, &mut work));
            if let Some(job) = next {
                self.place(job, end);
            } else {
                let Some((end, job)) = self.path.pop() else { return false };
                self.set_placed(job, false);
                resumed = Some((end, job + 1));
            }
            meter.spend(work).await;
        }
        true
    }

    fn lay_out(&mut self, relaxation: &Relaxation, goal: &Goal) {
        self.cells.clear();
        self.jobs.clear();
        self.path.clear();
        self.left.fill(0);
        self.taken[..self.left.len()].fill([Time::MAX; 2]);
        for job in &relaxation.problem().jobs {
            let Some(term) = goal.term(job.id) else { continue };
            let first = self.cells.len();
            let mut lag_before = 0;
            for step in job.tasks() {
                let facts = &relaxation.steps[step];
                let machine = relaxation.modes(step)[0].machine as usize;
                let margins = [facts.start, facts.tail - term.offset];
                self.cells.push(Cell { machine, duration: facts.shortest, lags: [lag_before, facts.lag], margins });
                self.left[machine] += facts.shortest;
                self.taken[machine] = [FRONT, BACK].map(|end| self.taken[machine][end].min(margins[end]));
                lag_before = facts.lag;
            }
            self.jobs.push((first..self.cells.len(), false));
        }
    }

    fn open_jobs(&self, from: usize) -> impl Iterator<Item = usize> {
        (from..self.jobs.len()).filter(|&job| !self.jobs[job].1)
    }

    /// Times a job at one end, and tells `visit` how much is taken after each cell, for as long as it agrees.
    #[inline(always)]
    fn walk(cells: &[Cell], taken: &[[Time; 2]], end: End, mut visit: impl FnMut(&Cell, Time) -> bool) -> bool {
        let mut time = Time::MIN;
        let mut pass = |cell: &Cell, end: End| {
            time = (time + cell.lags[end]).max(cell.margins[end]).max(taken[cell.machine][end]) + cell.duration;
            visit(cell, time)
        };
        if end == FRONT {
            cells.iter().all(|cell| pass(cell, FRONT))
        } else {
            cells.iter().rev().all(|cell| pass(cell, BACK))
        }
    }

    #[inline]
    fn passes(&self, job: usize, end: End, value: i64, work: &mut usize) -> bool {
        let taken = &self.taken[self.path.len() * self.left.len()..][..self.left.len()];
        let other = FRONT + BACK - end;
        *work += 2;
        Self::walk(&self.cells[self.jobs[job].0.clone()], taken, end, |cell, time| {
            *work += 1;
            let rest = self.left[cell.machine] - cell.duration + taken[cell.machine][other];
            time + rest.max(cell.margins[other]) <= value
        })
    }

    fn place(&mut self, job: usize, end: End) {
        let machines = self.left.len();
        let (taken, next) = self.taken[self.path.len() * machines..][..2 * machines].split_at_mut(machines);
        next.copy_from_slice(taken);
        Self::walk(&self.cells[self.jobs[job].0.clone()], taken, end, |cell, time| {
            next[cell.machine][end] = time;
            true
        });
        self.path.push((end, job));
        self.set_placed(job, true);
    }

    fn set_placed(&mut self, job: usize, is_placed: bool) {
        self.jobs[job].1 = is_placed;
        for cell in &self.cells[self.jobs[job].0.clone()] {
            self.left[cell.machine] += if is_placed { -cell.duration } else { cell.duration };
        }
    }
}
