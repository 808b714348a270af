//! The best idle time for a given line of jobs, when finishing early has a cost.
//!
//! Less the work ahead of it, a job's completion may not fall along the line, and its cost is convex: an isotonic
//! regression, solved in one pass with a heap of the points where the slope changes. Time is counted in open ticks,
//! so under a calendar the holds are a good guess and not the best; the schedule is scored by the placement rule.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

use super::change::Edit;
use super::lines::Lines;
use crate::memory::Memory;
use crate::model::Time;
use crate::shop::{Context, Shape};

/// How many jobs on each side of an edit are timed anew with it.
const MARGIN: usize = 12;

/// What waiting gains and costs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Timing {
    /// The cost of one unit of each sum and deviation.
    pub slopes: [f64; 4],
    /// No job waits so long that it passes this value of a maximum, or, where a count has one, turns late.
    pub ceilings: [Option<i64>; 4],
}

#[derive(Clone, Copy)]
struct Step {
    /// The setups and durations up to and including the job. The other two fields are completions less this.
    work: Time,
    earliest: Time,
    /// The best if no job followed.
    best: Time,
}

pub(crate) struct Idle {
    /// Where the slope of the cost so far changes, and the bits of by how much.
    bends: BinaryHeap<(Time, u64)>,
    steps: Vec<Step>,
}

impl Idle {
    pub fn new(context: &Context, memory: &mut Memory) -> Self {
        let jobs = if context.criteria.rewards_waiting() { context.problem().jobs.len() } else { 0 };
        Self { bends: memory.empty(jobs * context.criteria.list().len()).into(), steps: memory.empty(jobs) }
    }

    /// Times one machine's jobs anew, as an edit.
    pub fn time_line(&mut self, lines: &Lines<'_>, timing: &Timing, machine: usize, edit: &mut Edit) {
        edit.begin(machine, 0..lines.line(machine).len());
        edit.entries.extend(lines.entries(machine, edit.replaced.clone()));
        self.time_edit(lines, timing, edit);
    }

    /// Widens an edit by the jobs around it, and gives all their best holds.
    pub fn time_edit(&mut self, lines: &Lines<'_>, timing: &Timing, edit: &mut Edit) {
        let (machine, len) = (edit.machine, lines.line(edit.machine).len());
        let (start, end) = (edit.replaced.start.saturating_sub(MARGIN), len.min(edit.replaced.end + MARGIN));
        edit.entries.extend(lines.entries(machine, edit.replaced.end..end));
        edit.entries.extend(lines.entries(machine, start..edit.replaced.start));
        edit.entries.rotate_right(edit.replaced.start - start);
        edit.replaced = start..end;

        let (problem, criteria) = (lines.problem, &lines.context.criteria);
        let calendar = Some(&problem.machines[machine].calendar);
        let calendar = calendar.filter(|calendar| !calendar.is_always_open() && calendar.longest_stretch() > 0);
        let latest = criteria.latest_hold() + problem.horizon;
        let ticks = |time: Time| calendar.map_or(time, |calendar| calendar.open_before(time.clamp(0, latest)));
        let (mut state, mut work): (_, Time) = (lines.before(machine, start).0, 0);
        self.bends.clear();
        self.steps.clear();
        for entry in &mut edit.entries {
            let job = entry.job as usize;
            entry.ready = problem.jobs[job].ready;
            let slot = problem.place(entry.choice as usize, entry.ready, state);
            state = state.after(problem.tasks[job].family, slot.end);
            work += slot.setup + entry.duration;
            let (earliest, mut rise, mut deadline) = (ticks(slot.end) - work, 0.0, Time::MAX);
            for (axis, term) in criteria.terms(job).iter().enumerate().filter(|(_, term)| term.weight > 0) {
                let slope = timing.slopes[axis] * term.weight as f64;
                match (criteria.list()[axis].shape, timing.ceilings[axis]) {
                    (shape @ (Shape::Sum | Shape::Deviation), _) => {
                        let bend = if shape == Shape::Sum { slope } else { 2.0 * slope };
                        self.bends.push((ticks(term.offset) - work, bend.to_bits()));
                        rise += slope;
                    }
                    (Shape::Max, Some(ceiling)) => deadline = deadline.min(term.offset.saturating_add(ceiling)),
                    (Shape::Count, Some(_)) if slot.end <= term.offset => deadline = deadline.min(term.offset),
                    _ => {}
                }
            }
            self.flatten(rise);
            if deadline < latest {
                self.cut(earliest.max(ticks(deadline.max(0)) - work));
            }
            let best = self.bends.peek().map_or(earliest, |bend| bend.0.max(earliest));
            self.steps.push(Step { work, earliest, best });
        }

        // Jobs past the margin are not pushed back for the sake of waiting.
        let mut next = if end < len { ticks(lines.before(machine, end).0.free) - work } else { Time::MAX };
        for (entry, step) in edit.entries.iter_mut().zip(&self.steps).rev() {
            next = next.min(step.best);
            if next > step.earliest {
                let first = next + step.work - entry.duration;
                let hold = calendar.map_or(first, |calendar| calendar.tick(first));
                entry.ready = entry.ready.max(hold.min(criteria.latest_hold()));
            }
        }
    }

    /// Takes away the part of the cost that rises, which ends with a slope of `rise`.
    fn flatten(&mut self, mut rise: f64) {
        while let Some((time, bits)) = self.bends.pop() {
            rise -= f64::from_bits(bits);
            if rise < 0.0 {
                return self.bends.push((time, (-rise).to_bits()));
            }
        }
    }

    /// Makes the cost stop falling at `deadline`.
    fn cut(&mut self, deadline: Time) {
        let mut fall = 0.0;
        while self.bends.peek().is_some_and(|bend| bend.0 > deadline) {
            fall += self.bends.pop().map_or(0.0, |bend| f64::from_bits(bend.1));
        }
        if fall > 0.0 {
            self.bends.push((deadline, fall.to_bits()));
        }
    }
}
