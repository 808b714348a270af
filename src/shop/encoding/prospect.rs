//! When would a job complete if it came next? Dispatch rules that look at the schedule so far ask this.

use alloc::vec::Vec;

use crate::memory::Memory;
use crate::model::problem::MachineState;
use crate::model::{Problem, Time};
use crate::shop::decoder::run_job;

/// The machines after the jobs appended so far, each of which ran all its tasks where they ended first.
pub(crate) struct Prospect<'a> {
    problem: &'a Problem,
    states: Vec<MachineState>,
    trial: Vec<MachineState>,
}

impl<'a> Prospect<'a> {
    pub fn new(problem: &'a Problem, memory: &mut Memory) -> Self {
        let mut states = || memory.filled(problem.machines.len(), MachineState::default());
        Self { problem, states: states(), trial: states() }
    }

    /// Goes back to before the first sequenced job.
    pub fn reset(&mut self) {
        self.problem.reset(&mut self.states);
        (self.problem.sequenced_jobs()..self.problem.jobs.len()).for_each(|pinned| self.append(pinned));
    }

    pub fn append(&mut self, job: usize) {
        run_job(self.problem, job, 0, &mut self.states, &mut |_, _| {});
    }

    pub fn completion(&mut self, job: usize) -> Time {
        self.trial.copy_from_slice(&self.states);
        run_job(self.problem, job, 0, &mut self.trial, &mut |_, _| {}).0
    }
}
