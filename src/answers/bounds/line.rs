//! Refutes a value on a flow line by branching on its one job order, from both ends (Gmys, Mezmaz, Melab and
//! Tuyttens 2020).
//!
//! With some jobs placed first and some last, each machine must fit the rest of its work between them. The end at
//! which fewer jobs pass that test is extended. Calendars, setups and blocking are left out, which only relaxes it.

use alloc::vec::Vec;
use core::ops::Range;

use super::goal::Goal;
use crate::answers::meter::Meter;
use crate::answers::relaxation::{Relaxation, Step};
use crate::memory::Memory;
use crate::model::{Problem, Shop, Time};

/// The most jobs times machines. A node of the tree takes a pass over them.
const MOST_CELLS: usize = 12_000;

/// An end of the order. The back is the front with time running the other way.
type End = usize;
const FRONT: End = 0;
const BACK: End = 1;

/// A job that counts.
struct Entry {
    steps: Range<usize>,
    /// What its completion is measured from.
    offset: Time,
    is_placed: bool,
}

impl Entry {
    /// The least time before a step's start, and the least from its end to the objective's value.
    #[inline]
    fn margins(&self, step: &Step) -> [Time; 2] {
        [step.start, step.tail - self.offset]
    }

    /// Passes its steps in their order from `end`. `visit` is given each with the earliest time at which it can begin,
    /// and answers with when it is done, or with none to stop. Returns whether it went through.
    #[inline(always)]
    fn walk(&self, steps: &[Step], end: End, mut visit: impl FnMut(&Step, Time) -> Option<Time>) -> bool {
        let mut steps = steps[self.steps.clone()].iter();
        let done = match end {
            FRONT => steps.try_fold(Time::MIN, |time, step| Some(visit(step, time.max(step.start))? + step.lag)),
            _ => steps.try_rfold(Time::MIN, |time, step| visit(step, (time + step.lag).max(self.margins(step)[BACK]))),
        };
        done.is_some()
    }
}

pub(super) struct Line {
    jobs: Vec<Entry>,
    /// By machine, the time that is taken at each end.
    taken: Vec<[Time; 2]>,
    /// By machine, the work of the jobs that are not placed.
    left: Vec<Time>,
    /// The end and the job of each placement.
    path: Vec<(End, usize)>,
    /// For each step that is placed, what was taken of its machine before it.
    trail: Vec<Time>,
}

impl Line {
    pub fn new(problem: &Problem, is_needed: bool, memory: &mut Memory) -> Self {
        let jobs = problem.jobs.len();
        let machines = problem.machines.len();
        let is_fit = is_needed && problem.shop == Shop::Flow && jobs * machines <= MOST_CELLS;
        let size = |count: usize| if is_fit { count } else { 0 };
        Self {
            jobs: memory.empty(size(jobs)),
            taken: memory.filled(size(machines), [0; 2]),
            left: memory.filled(size(machines), 0),
            path: memory.empty(size(jobs)),
            trail: memory.empty(size(problem.tasks.len())),
        }
    }

    pub fn is_usable(&self) -> bool {
        !self.left.is_empty()
    }

    /// Whether some order of the jobs that count may have `value` or less.
    pub async fn may_fit(&mut self, relaxation: &Relaxation, goal: &Goal, value: i64, meter: &mut Meter<'_>) -> bool {
        self.lay_out(relaxation, goal);
        let steps = &relaxation.steps[..];
        let mut resumed = None;
        while self.path.len() < self.jobs.len() {
            let mut work = self.left.len() + self.jobs.len();
            let mut passes = |job: &Entry, end| !job.is_placed && self.passes(steps, job, end, value, &mut work);
            let (end, from) = resumed.take().unwrap_or_else(|| {
                let mut passing = |end| self.jobs.iter().filter(|job| passes(job, end)).count();
                let at_front = passing(FRONT);
                if at_front == 0 { (FRONT, self.jobs.len()) } else { (End::from(passing(BACK) < at_front), 0) }
            });
            if let Some(job) = (from..self.jobs.len()).find(|&job| passes(&self.jobs[job], end)) {
                self.place(steps, job, end);
            } else {
                let Some((end, job)) = self.take_back(steps) else { return false };
                resumed = Some((end, job + 1));
            }
            meter.spend(work).await;
        }
        true
    }

    fn lay_out(&mut self, relaxation: &Relaxation, goal: &Goal) {
        self.jobs.clear();
        self.path.clear();
        self.trail.clear();
        self.left.fill(0);
        self.taken.fill([Time::MAX; 2]);
        for job in &relaxation.problem().jobs {
            let Some(term) = goal.term(job.id) else { continue };
            let entry = Entry { steps: job.tasks(), offset: term.offset, is_placed: false };
            for step in &relaxation.steps[job.tasks()] {
                let taken = &mut self.taken[step.machine()];
                *taken = [FRONT, BACK].map(|end| taken[end].min(entry.margins(step)[end]));
                self.left[step.machine()] += step.shortest;
            }
            self.jobs.push(entry);
        }
    }

    #[inline]
    fn passes(&self, steps: &[Step], job: &Entry, end: End, value: i64, work: &mut usize) -> bool {
        let other = FRONT + BACK - end;
        *work += 2;
        job.walk(steps, end, |step, ready| {
            *work += 1;
            let taken = &self.taken[step.machine()];
            let done = ready.max(taken[end]) + step.shortest;
            let rest = self.left[step.machine()] - step.shortest + taken[other];
            (done + rest.max(job.margins(step)[other]) <= value).then_some(done)
        })
    }

    fn place(&mut self, steps: &[Step], job: usize, end: End) {
        self.jobs[job].walk(steps, end, |step, ready| {
            let taken = &mut self.taken[step.machine()][end];
            self.trail.push(*taken);
            *taken = ready.max(*taken) + step.shortest;
            self.left[step.machine()] -= step.shortest;
            Some(*taken)
        });
        self.jobs[job].is_placed = true;
        self.path.push((end, job));
    }

    /// Undoes the last placement, and returns it.
    fn take_back(&mut self, steps: &[Step]) -> Option<(End, usize)> {
        let (end, job) = self.path.pop()?;
        let entry = &mut self.jobs[job];
        entry.is_placed = false;
        let mut before = self.trail.drain(self.trail.len() - entry.steps.len()..);
        entry.walk(steps, end, |step, ready| {
            self.taken[step.machine()][end] = before.next()?;
            self.left[step.machine()] += step.shortest;
            Some(ready)
        });
        Some((end, job))
    }
}
