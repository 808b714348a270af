//! The holds with which a list keeps its longest waits.
//!
//! Each pass decodes the list, and then holds back every task that ended too long before its next step. Holds only rise,
//! so if the list's order lets all waits be kept, the passes end at the earliest schedule that keeps them.

use alloc::vec::Vec;

use super::PartialSchedule;
use crate::memory::Memory;
use crate::model::Time;
use crate::model::problem::Phase;
use crate::shop::Context;

pub(crate) struct HoldBack {
    /// By task, as it was last decoded.
    pub spans: Vec<(Time, Time)>,
}

impl HoldBack {
    pub fn new(context: &Context, memory: &mut Memory) -> Self {
        Self { spans: memory.filled(context.problem().tasks.len(), (0, 0)) }
    }

    /// Lets all tasks with a longest wait after them start as early as they can, without a look ahead.
    pub fn release(context: &Context, solution: &mut [u32]) {
        let Some((processes, layout)) = context.problem().processes().zip(context.wish_layout()) else { return };
        for task in (0..context.problem().tasks.len()).filter(|&task| processes.max_wait(task).is_some()) {
            layout.set_hold(&mut solution[context.wish_genes(task)], Phase::Work, 0);
        }
    }

    /// Makes the schedule of `solution`.
    pub fn decode(&mut self, context: &Context, schedule: &mut PartialSchedule, solution: &[u32]) {
        schedule.decode_spans(context, solution, &mut self.spans);
    }

    /// Raises the holds of the solution that was decoded last. Returns whether any rose; the spans are then of no use.
    pub fn tighten(&mut self, context: &Context, solution: &mut [u32]) -> bool {
        let problem = context.problem();
        let Some((processes, layout)) = problem.processes().zip(context.wish_layout()) else { return false };
        let mut is_changed = false;
        for position in (0..self.spans.len()).rev() {
            let choice = solution[position] as usize;
            let task = problem.choices[choice].task as usize;
            let next_start = self.spans.get(task + 1).map_or(0, |next| next.0);
            let hold = processes.hold_to_meet(problem, choice, self.spans[task], next_start);
            if let Some(hold) = hold.filter(|&hold| hold <= context.criteria.latest_hold()) {
                layout.set_hold(&mut solution[context.wish_genes(task)], Phase::Work, hold);
                self.spans[task].0 = hold;
                is_changed = true;
            }
        }
        is_changed
    }
}
