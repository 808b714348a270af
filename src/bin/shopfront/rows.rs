//! What the table and the notes need to know of each row's plan, beyond its values.

use shopfront::{Engine, Job, Plan, Time};

/// One row of a front.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    /// The orders that end after their due dates.
    pub late: usize,
    /// When the last order ends.
    pub end: Time,
}

/// The rows of a front, read in one pass. There are none if no order has a due date.
#[derive(Debug, Default)]
pub struct Rows {
    pub all: Vec<Row>,
    /// By job: whether some row has it on time.
    pub can_be_on_time: Vec<bool>,
}

impl Rows {
    pub fn of(engine: &mut Engine) -> Self {
        let instance = engine.instance().clone();
        if instance.jobs().all(|job| job.due().is_none()) {
            return Self::default();
        }
        let mut rows = Self { all: Vec::new(), can_be_on_time: vec![false; instance.jobs().len()] };
        for index in 0..engine.points() {
            let Some(plan) = engine.plan(index) else { break };
            rows.note_punctual(plan);
            let end = instance.jobs().filter_map(|job| plan.completion(job.id())).max().unwrap_or(0);
            rows.all.push(Row { late: late_jobs(plan).count(), end });
        }
        rows
    }

    /// Remembers the orders that `plan` has on time.
    pub fn note_punctual(&mut self, plan: &Plan) {
        for (job, can) in plan.instance().jobs().zip(&mut self.can_be_on_time) {
            *can |= plan.lateness(job.id()).is_some_and(|lateness| lateness <= 0);
        }
    }
}

/// The orders that end after their due dates.
pub fn late_jobs(plan: &Plan) -> impl Iterator<Item = Job<'_>> + Clone {
    plan.instance().jobs().filter(|job| plan.lateness(job.id()).is_some_and(|lateness| lateness > 0))
}
