//! An earlier schedule, as far as it tells the order of the present tasks.
//!
//! It may lack operations, name machines that cannot do them any more, and break any rule.

use alloc::vec::Vec;

use super::machine_orders::MachineOrders;
use super::{FurtherRules, Problem};
use crate::model::plant::Plant;
use crate::model::{OperationId, Placement, Shop, Time};
use crate::sort::Sort;
use crate::{Result, fallible};

/// Where a task stood.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Past {
    pub start: Time,
    /// `None` if its machine cannot do it.
    pub choice: Option<u32>,
}

#[derive(Debug, Default)]
pub(crate) struct Precedent {
    /// By task; `None` for a new one.
    pub pasts: Vec<Option<Past>>,
    /// All tasks, each after those that it waits for; in a flow shop, the sequenced jobs.
    pub order: Vec<u32>,
    /// By job, whether it is new and tied to no other.
    pub newcomers: Vec<bool>,
}

/// Tasks are sorted by these fields, in this order.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    start: Time,
    end: Time,
    /// Its place in the schedule's list, which settles ties.
    listed: usize,
    /// Above 0 for a task that has taken the turn of one that it waits for.
    depth: usize,
    task: usize,
}

impl Precedent {
    /// Of what the instance says is `planned`.
    pub(super) fn planned(problem: &Problem, plant: &Plant) -> Result<Self> {
        Self::new(problem, |operation| {
            let planned = plant.planned(operation)?;
            let end = planned.start + plant.duration_on(operation, planned.machine).unwrap_or(0);
            Some((Placement::new(operation, planned.machine, planned.start, end), 0))
        })
    }

    /// `recall` gives an operation's placement, and its place in the schedule's list.
    pub fn new(problem: &Problem, recall: impl Fn(OperationId) -> Option<(Placement, usize)>) -> Result<Self> {
        let local = |time: Time| time.saturating_sub(problem.origin).clamp(-(1 << 60), 1 << 60);
        let mut pasts = fallible::filled(problem.tasks.len(), None)?;
        let mut turns = fallible::filled(problem.tasks.len(), Turn::default())?;
        for (task, facts) in problem.tasks.iter().enumerate() {
            if let Some((placement, listed)) = recall(facts.operation) {
                let start = local(placement.start);
                let choice = problem.choice_on(task, placement.machine.0).map(|choice| choice as u32);
                pasts[task] = Some(Past { start, choice });
                turns[task] = Turn { start, end: local(placement.end), listed, depth: 0, task };
            }
        }
        let newcomers = fallible::collect((0..problem.jobs.len()).map(|job| is_newcomer(problem, &pasts, job)))?;
        let mut precedent = Self { pasts, order: Vec::new(), newcomers };
        precedent.estimate_the_rest(problem, &mut turns)?;
        turns.sort_once_on(|&turn| turn);
        precedent.order = fallible::collect(turns.iter().map(|turn| turn.task as u32))?;
        if problem.shop == Shop::Flow {
            precedent.order = precedent.job_order(problem)?;
        }
        Ok(precedent)
    }

    /// The choice that did a task, if it still can.
    #[inline]
    pub fn choice(&self, task: usize) -> Option<usize> {
        Some(self.pasts[task]?.choice? as usize)
    }

    /// Dates the new tasks, and makes each task sort after those that it waits for. A new job begins in time for its
    /// due date with as much again to spare, or without one after all others have begun.
    fn estimate_the_rest(&self, problem: &Problem, turns: &mut [Turn]) -> Result<()> {
        let last_start = turns.iter().map(|turn| turn.start).max().unwrap_or(0);
        let users_first = problem.assemblies().map(|further| further.parts_of_jobs.topological_order()).transpose()?;
        for turn in 0..problem.jobs.len() {
            let index = users_first.as_ref().map_or(turn, |order| order[order.len() - 1 - turn] as usize);
            let job = &problem.jobs[index];
            let is_new = self.pasts[job.tasks()].iter().all(Option::is_none);
            let claim = problem.further().map(|further| further.claims[index]);
            let due = job.due.into_iter().chain(claim.map(|claim| claim.due.min(claim.deadline))).min();
            let wanted = due.map_or(last_start, |due| last_start.min(due - 2 * problem.work(index)));
            let mut ready = if is_new { job.ready.max(wanted) } else { job.ready };
            for task in job.tasks() {
                if self.pasts[task].is_none() {
                    let start = ready.max(problem.release(task));
                    turns[task] =
                        Turn { start, end: start + problem.shortest(task), listed: usize::MAX, depth: 0, task };
                }
                if let Some(earlier) = problem.predecessors(task).map(|earlier| turns[earlier]).max() {
                    turns[task] = turns[task].max(Turn { depth: earlier.depth + 1, task, ..earlier });
                }
                ready = turns[task].end + problem.tasks[task].lag;
            }
        }
        Ok(())
    }

    /// The one job order that agrees with every machine's. If there is none, jobs go by their first starts.
    /// A new job follows the job that began last before it.
    fn job_order(&self, problem: &Problem) -> Result<Vec<u32>> {
        let tasks = self.order.iter().map(|&task| task as usize);
        // Planned starts do not tell the order of steps that take no time and start together.
        let agreed = match self.agreed_order(problem, false)? {
            None => self.agreed_order(problem, true)?,
            strict => strict,
        };
        let mut rank = fallible::filled(problem.jobs.len(), (0, 0))?;
        agreed.iter().flatten().zip(1..).for_each(|(&job, place)| rank[job as usize].0 = place);
        let mut latest = 0;
        for (begun, task) in tasks.filter(|&task| problem.job_of(task).tasks().start == task).enumerate() {
            let rank = &mut rank[problem.tasks[task].job as usize];
            latest = if self.pasts[task].is_none() { latest } else { rank.0 };
            *rank = (latest, begun);
        }
        let mut jobs = fallible::collect(0..problem.sequenced_jobs() as u32)?;
        jobs.sort_once_on(|&job| rank[job as usize]);
        Ok(jobs)
    }

    /// An order of the jobs that keeps every machine's, perhaps but for its ties. `None` if there is none.
    fn agreed_order(&self, problem: &Problem, opens_ties: bool) -> Result<Option<Vec<u32>>> {
        let jobs = problem.jobs.len();
        let mut orders = MachineOrders::new(jobs, problem.machines.len(), problem.tasks.len())?;
        for task in self.order.iter().map(|&task| task as usize) {
            let Some(past) = self.pasts[task] else { continue };
            let facts = &problem.tasks[task];
            let choice = problem.choices[facts.choices().start];
            let is_open = opens_ties && choice.duration == 0;
            orders.append(choice.machine as usize, facts.job, (past.start, (!is_open).then_some(task)))?;
        }
        let graph = orders.graph()?;
        let mut order = graph.topological_order()?;
        let is_complete = order.len() == graph.nodes();
        order.retain(|&node| (node as usize) < jobs);
        Ok(is_complete.then_some(order))
    }
}

fn is_newcomer(problem: &Problem, pasts: &[Option<Past>], job: usize) -> bool {
    let is_tied = |further: &FurtherRules| {
        !further.uses(job).is_empty() || !further.parts_of_jobs.successors(job as u32).is_empty()
    };
    pasts[problem.jobs[job].tasks()].iter().all(Option::is_none) && !problem.assemblies().is_some_and(is_tied)
}
