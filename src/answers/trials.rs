//! A row of searches of equal effort, run a step at a time.

use crate::error::ensure;
use crate::{Engine, Plan, Result, Step};

pub(super) struct Trials {
    /// The evaluations that each gets.
    effort: u64,
    /// The most that a trial which is over was granted. One that is proven ends early.
    most_spent: u64,
    count: usize,
    /// How many are over.
    done: usize,
    /// The one that runs, with what it has been granted.
    running: Option<(Engine, u64)>,
}

impl Trials {
    pub fn new(count: usize, effort: u64) -> Result<Self> {
        ensure!(effort > 0, InvalidConfig, "a trial needs at least one evaluation");
        Ok(Self { effort, most_spent: 0, count, done: 0, running: None })
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The number of the trial that runs or is next, from 0.
    pub fn current(&self) -> Option<usize> {
        (self.done < self.count).then_some(self.done)
    }

    /// Gives the current trial up to `evaluations`, and returns its engine if that ends it. It stays the current one
    /// until it is [closed](Self::close), so that a failure in between loses nothing.
    pub fn step(&mut self, evaluations: u64, start: impl FnOnce() -> Result<Engine>) -> Result<Option<&mut Engine>> {
        let running = match self.running.take() {
            Some(running) => running,
            None => (start()?, 0),
        };
        let (engine, granted) = self.running.insert(running);
        let more = evaluations.min(self.effort - *granted);
        *granted += more;
        let is_over = engine.step(more) == Step::Finished || *granted == self.effort;
        Ok(is_over.then_some(engine))
    }

    pub fn close(&mut self) {
        if let Some((_, granted)) = self.running.take() {
            self.most_spent = self.most_spent.max(granted);
        }
        self.done += 1;
    }

    /// Makes the effort the most that any trial has had so far.
    pub fn settle_effort(&mut self) {
        self.effort = self.running.as_ref().map_or(0, |running| running.1).max(self.most_spent).max(1);
    }

    pub fn effort(&self) -> u64 {
        self.effort
    }

    /// The evaluations that are behind, and all that there are.
    pub fn progress(&self) -> (u64, u64) {
        let granted = self.running.as_ref().map_or(0, |running| running.1);
        let done = self.effort.saturating_mul(self.done as u64).saturating_add(granted);
        (done, self.effort.saturating_mul(self.count as u64))
    }
}

/// A copy of the plan at `index` of an engine that has stepped.
pub(super) fn plan_of(engine: &mut Engine, index: usize) -> Result<Plan> {
    let mut plan = Plan::new(engine.instance())?;
    plan.copy_from(engine.plan(index).expect("the index is that of a point"))?;
    Ok(plan)
}
