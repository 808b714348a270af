//! A flow shop's order with the state of the line along it, so that a change is scored from where it begins.
//!
//! Scoring stops when the line is back in step with the old order, or when the caller has seen enough.

use alloc::vec::Vec;
use core::ops::Range;

use crate::memory::Memory;
use crate::model::Time;
use crate::model::problem::MachineState;
use crate::pareto::Point;
use crate::shop::{Context, PartialSchedule, Shape};

/// The most machine states that are kept: 3 MiB. A longer line has its checkpoints further apart.
const MOST_STATES: usize = 1 << 17;
/// Copying the states takes about as long as placing a task on one in so many machines.
const COPIES_A_TASK: usize = 2;

/// The line before every so many jobs, and after the last.
struct Checkpoints {
    states: Vec<MachineState>,
    points: Vec<Point>,
}

pub(crate) struct Line<'a> {
    context: &'a Context,
    schedule: PartialSchedule,
    order: Vec<u32>,
    /// The order with the change on trial; the same between trials.
    pub candidate: Vec<u32>,
    stride: usize,
    kept: Checkpoints,
    tried: Checkpoints,
    /// The checkpoints that the trial has written.
    written: Range<usize>,
    /// The tasks placed so far, about.
    pub work: u64,
}

impl<'a> Line<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let problem = context.problem();
        let (jobs, machines) = (problem.sequenced_jobs(), problem.machines.len());
        let stride = (jobs * machines).div_ceil(MOST_STATES.min(COPIES_A_TASK * problem.tasks.len())).max(2);
        let count = jobs.div_ceil(stride) + 1;
        let mut checkpoints = || Checkpoints {
            states: memory.filled(count * machines, MachineState::default()),
            points: memory.filled(count, Point::default()),
        };
        let (kept, tried) = (checkpoints(), checkpoints());
        let schedule = PartialSchedule::new(context, memory);
        Self {
            context,
            schedule,
            order: memory.filled(jobs, 0),
            candidate: memory.filled(jobs, 0),
            stride,
            kept,
            tried,
            written: 0..0,
            work: 0,
        }
    }

    #[inline]
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    #[inline]
    pub fn point(&self) -> &Point {
        &self.kept.points[self.kept.points.len() - 1]
    }

    /// About when the job at `place` completes: when the line is clear at the next checkpoint.
    pub fn time_at(&self, place: usize) -> Time {
        let machines = self.schedule.states().len();
        let states = &self.kept.states[(place / self.stride + 1) * machines..][..machines];
        let worked =
            states.iter().zip(&self.context.problem().machines).filter(|(state, station)| **state != station.initial);
        worked.map(|(state, _)| state.free).max().unwrap_or(0)
    }

    pub fn load(&mut self, order: &[u32]) {
        self.candidate.copy_from_slice(order);
        self.schedule.clear_to_pinned(self.context);
        self.kept.states[..self.schedule.states().len()].copy_from_slice(self.schedule.states());
        self.kept.points[0] = self.schedule.point();
        self.score(0..order.len(), |_| false);
        self.keep(0..order.len());
    }

    /// Scores the candidate, which differs from the order at `changed`. Behind the change, `gives_up` is told again and
    /// again what the values would be if the rest cost what it did.
    #[inline]
    pub fn score(&mut self, changed: Range<usize>, mut gives_up: impl FnMut(&Point) -> bool) -> Option<Point> {
        let machines = self.schedule.states().len();
        let (first, last) = (changed.start / self.stride, self.kept.points.len() - 1);
        let steps = (self.context.problem().tasks.len() / self.order.len()) as u64;
        self.schedule.resume(&self.kept.states[first * machines..][..machines], self.kept.points[first]);
        for (checkpoint, jobs) in (first + 1..).zip(self.candidate[first * self.stride..].chunks(self.stride)) {
            jobs.iter().for_each(|&job| _ = self.schedule.append_job(self.context, job as usize));
            self.work += steps * jobs.len() as u64;
            let (states, point) = (checkpoint * machines..(checkpoint + 1) * machines, self.schedule.point());
            self.tried.states[states.clone()].copy_from_slice(self.schedule.states());
            self.tried.points[checkpoint] = point;
            self.written = first + 1..checkpoint + 1;
            if checkpoint * self.stride >= changed.end && checkpoint < last {
                let (old, whole) = (&self.kept.points[checkpoint], &self.kept.points[last]);
                let projected = core::array::from_fn(|axis| whole[axis] + (point[axis] - old[axis]));
                let list = self.context.criteria.list();
                let is_exact = |axis: usize| list[axis].shape != Shape::Max || point[axis] == old[axis];
                if self.schedule.states() == &self.kept.states[states] && (0..list.len()).all(is_exact) {
                    return Some(projected);
                }
                if gives_up(&projected) {
                    return None;
                }
            }
        }
        Some(self.schedule.point())
    }

    /// Takes the candidate, which has been scored to the end.
    pub fn keep(&mut self, changed: Range<usize>) {
        let (machines, last) = (self.schedule.states().len(), self.written.end - 1);
        let (new, old) = (self.tried.points[last], self.kept.points[last]);
        for point in &mut self.kept.points[self.written.end..] {
            *point = core::array::from_fn(|axis| point[axis] + (new[axis] - old[axis]));
        }
        let states = self.written.start * machines..self.written.end * machines;
        self.kept.states[states.clone()].copy_from_slice(&self.tried.states[states]);
        self.kept.points[self.written.clone()].copy_from_slice(&self.tried.points[self.written.clone()]);
        self.order[changed.clone()].copy_from_slice(&self.candidate[changed]);
    }

    #[inline]
    pub fn undo(&mut self, changed: Range<usize>) {
        self.candidate[changed.clone()].copy_from_slice(&self.order[changed]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::Level;
    use crate::model::Shop;
    use crate::rng::Rng;
    use crate::shop::Decoder;
    use crate::testing::{Recipe, context};

    #[test]
    fn changes_score_as_the_decoder_does_under_any_rules() {
        let (rng, memory) = (&mut Rng::new(1), &mut Memory::allocating());
        for round in 0..120 {
            let jobs = 2 + rng.below(30);
            let instance = Recipe::any(rng, Shop::Flow, jobs, 3).build(rng);
            let objectives = ["weighted-tardiness,setup-time", "makespan@A,tardy-jobs,max-tardiness,deviation"];
            let context = context(&instance, objectives[round % 2], Level::Scalar);
            let (mut line, mut decoder) = (Line::new(&context, memory), Decoder::new(&context, memory));
            line.load(&(0..jobs as u32).collect::<Vec<_>>());
            for _ in 0..100 {
                let first = rng.below(jobs);
                let changed = first..jobs.min(first + 1 + rng.below(5));
                rng.shuffle(&mut line.candidate[changed.clone()]);
                let gives_up = rng.chance(0.2);
                let scored = line.score(changed.clone(), |_| gives_up);
                assert!(scored.map_or(gives_up, |point| point == decoder.score_jobs(&context, &line.candidate)));
                if scored.is_some() && rng.chance(0.5) {
                    line.keep(changed)
                } else {
                    line.undo(changed)
                }
                assert_eq!(*line.point(), decoder.score_jobs(&context, line.order()));
            }
        }
    }
}
