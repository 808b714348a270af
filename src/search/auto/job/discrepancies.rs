//! A search for a schedule that meets the simplest lower bound on the makespan, by departures from Jackson's rule.
//!
//! Where machines and jobs both have next to no slack, one wrong choice leaves a machine idle, its jobs miss their turns
//! elsewhere, and the rest of the schedule falls apart. The wreck says nothing of the first fault, so local search is
//! lost. But the fault shows at once as a breach of the bound, and few choices were open just before it.

use alloc::vec::Vec;

use crate::memory::Memory;
use crate::model::{Problem, Time};
use crate::search::Run;
use crate::search::auto::construction::Construction;
use crate::search::auto::frame::end_slice;
use crate::shop::disjunctive::Graph;
use crate::shop::generation::PriorityRule;

/// How many of the last choices before a breach are tried the other way.
const CHOICES_TRIED: usize = 24;
/// The most departures, for each thousand tasks. A bound that can be met needs a few.
const DEPARTURES: usize = 20;

pub(super) struct Discrepancies {
    /// The work that is left: by machine, then by job.
    remaining: Vec<Time>,
    /// The tasks that were passed over before the breach, in the order of time.
    passed_over: Vec<u32>,
}

impl Discrepancies {
    pub fn new(problem: &Problem, construction: &mut Construction<'_>, memory: &mut Memory) -> Self {
        *construction.favoured() = memory.empty(most_departures(problem));
        Self {
            remaining: memory.filled(problem.machines.len() + problem.jobs.len(), 0),
            passed_over: memory.empty(problem.tasks.len()),
        }
    }

    /// Puts the first breach off, again and again, and offers each schedule.
    pub async fn search(&mut self, run: &mut Run, graph: &mut Graph<'_>, construction: &mut Construction<'_>) {
        let mut breach = Self::dispatch(run, graph, construction, &mut self.remaining).await;
        for _ in 0..most_departures(graph.problem) {
            let Some(time) = breach else { break };
            let is_passed_over = |&&task: &&u32| {
                let ahead = graph.node(task).prev;
                graph.is_task(ahead) && graph.ready(task) <= graph.start(ahead).min(time)
            };
            self.passed_over.clear();
            self.passed_over.extend(graph.order().iter().filter(is_passed_over));
            for &task in self.passed_over.iter().rev().take(CHOICES_TRIED) {
                toggle(construction.favoured(), task);
                let next = Self::dispatch(run, graph, construction, &mut self.remaining).await;
                if next.is_none_or(|next| next > time) {
                    breach = next;
                    break;
                }
                toggle(construction.favoured(), task);
            }
            if breach == Some(time) {
                break;
            }
        }
        construction.favoured().clear();
    }

    /// Loads the rule's schedule. Returns the time at which it first falls behind the bound.
    async fn dispatch(
        run: &mut Run,
        graph: &mut Graph<'_>,
        construction: &mut Construction<'_>,
        remaining: &mut [Time],
    ) -> Option<Time> {
        graph.load(construction.build(run, PriorityRule::JACKSON).await);
        run.archive.offer(&graph.point(), |solution| graph.write(solution));
        run.spend(1).await;
        end_slice(run, graph.context).await;
        let problem = graph.problem;
        let owners = |task: u32| {
            [graph.machine(task) as usize, problem.machines.len() + problem.tasks[task as usize].job as usize]
        };
        remaining.fill(0);
        for &task in graph.order() {
            owners(task).into_iter().for_each(|owner| remaining[owner] += graph.node(task).duration);
        }
        let bound = remaining.iter().copied().max().unwrap_or(0);
        let mut breach = None;
        for &task in graph.order() {
            for owner in owners(task) {
                if graph.start(task) + remaining[owner] > bound {
                    breach = Some(breach.unwrap_or(Time::MAX).min(bound - remaining[owner]));
                }
                remaining[owner] -= graph.node(task).duration;
            }
        }
        breach
    }
}

fn most_departures(problem: &Problem) -> usize {
    DEPARTURES * problem.tasks.len().div_ceil(1000)
}

fn toggle(sorted: &mut Vec<u32>, task: u32) {
    match sorted.binary_search(&task) {
        Ok(place) => _ = sorted.remove(place),
        Err(place) => sorted.insert(place, task),
    }
}
