//! A pool of tabu search's results, recombined by path relinking.
//!
//! A child lies halfway between two members, and is improved by tabu search. It competes with the members that it
//! resembles, so the pool stays spread. How near counts as alike shrinks to nothing over an era. The next era starts
//! afresh but for the best, and is longer, so whenever the search stops a good part of it has borne fruit.

use alloc::vec::Vec;

use super::staggering::Staggering;
use super::tabu::Tabu;

use crate::memory::Memory;
use crate::model::Problem;
use crate::rng::Rng;
use crate::search::Run;
use crate::search::auto::annealing::between;
use crate::search::auto::construction::Construction;
use crate::search::auto::frame::end_slice;
use crate::shop::disjunctive::{Graph, Move};
use crate::shop::generation::PriorityRule;

const MOST_MEMBERS: u64 = 30;
/// How many tasks behind it on its machine each task is compared with.
const SIGHT: usize = 12;

/// The steps a task without a record after which a tabu search ends in the first era, and their growth with each.
const PATIENCE: f64 = 16.0;
const PATIENCE_GROWTH: f64 = 1.5;
/// Enough to make the first members unlike each other.
const NOISE: f32 = 2.0;
/// The members of the first era, which each era adds two to, and the children of an era for each member.
const FOUNDERS: u64 = 3;
const CHILDREN: u64 = 7;

pub(super) struct Elites {
    /// The members' solutions, one after another.
    solutions: Vec<u32>,
    values: Vec<i64>,
    capacity: usize,
    /// Each task's rank and choice in the member last studied.
    guide: Vec<(u32, u32)>,
    staggering: Option<Staggering>,
    era: u32,
    /// The children of this era.
    born: usize,
    /// The mean distance between this era's first members.
    spread: usize,
}

impl Elites {
    /// Takes at most `workspace` bytes. With room for fewer than two members, it only perturbs the best.
    pub fn new(problem: &Problem, workspace: u64, memory: &mut Memory) -> Self {
        let tasks = problem.tasks.len();
        let capacity = (workspace / (4 * tasks as u64 + 8)).saturating_sub(2).min(MOST_MEMBERS) as usize;
        let capacity = if capacity < 2 { 0 } else { capacity };
        Self {
            solutions: memory.filled(capacity * tasks, 0),
            values: memory.empty(capacity),
            capacity,
            guide: memory.filled(if capacity > 0 { tasks } else { 0 }, (0, 0)),
            staggering: if capacity > 0 { Staggering::new(problem, memory) } else { None },
            era: 0,
            born: 0,
            spread: 0,
        }
    }

    fn size(&self) -> usize {
        (FOUNDERS as usize + 2 * self.era as usize).min(self.capacity)
    }

    fn children(&self) -> usize {
        self.size() * CHILDREN as usize
    }

    fn member(&self, index: usize) -> &[u32] {
        &self.solutions[index * self.guide.len()..][..self.guide.len()]
    }

    /// Lowers the maximum on `axis` for about `effort` evaluations. The graph holds the best solution known.
    pub async fn evolve(
        &mut self,
        run: &mut Run,
        graph: &mut Graph<'_>,
        tabu: &mut Tabu,
        construction: &mut Construction<'_>,
        axis: usize,
        effort: u64,
    ) {
        let (until, tasks) = (run.spent() + effort, graph.tasks() as u64);
        // With nothing else to do, a search is not cut short. Otherwise it ends on the count, so that islands
        // stay in step: one that is still annealing, whose evaluations are dear, would keep the others waiting.
        let deadline = if graph.context.criteria.list().len() == 1 { u64::MAX } else { until };
        // What another search has found joins the pool, if it beats every member.
        let mut is_news = self.values.iter().all(|&value| graph.maximum(axis) < value)
            && (self.era == 0 || self.born > 0)
            && self.capacity > 0;
        while run.spent() < until {
            if core::mem::take(&mut is_news) {
                graph.sort_by_time();
            } else if self.capacity == 0 {
                shake(graph, &mut run.rng);
            } else if self.values.len() < self.size() {
                let rule = PriorityRule { noise: NOISE, ..PriorityRule::MWKR };
                graph.load(construction.build(run, rule).await);
                if let Some(staggering) = self.staggering.as_mut() {
                    staggering.write(graph, &mut run.rng, &mut tabu.best);
                    graph.load(&tabu.best);
                }
            } else {
                let (start, guide) = run.rng.two_below(self.values.len());
                graph.load(self.member(start));
                self.study(graph, guide);
                self.relink(run, graph).await;
                self.born += 1;
            }
            let patience = (PATIENCE * tasks as f64 * between(1.0, PATIENCE_GROWTH, self.era.min(12).into())) as u64;
            end_slice(run, graph.context).await;
            tabu.search(run, graph, axis, patience, deadline).await;
            graph.load(&tabu.best);
            if self.capacity > 0 {
                self.admit(run, graph, tabu.record).await;
            }
        }
    }

    fn study(&mut self, graph: &Graph<'_>, member: usize) {
        let tasks = self.guide.len();
        for (rank, &choice) in (0..).zip(&self.solutions[member * tasks..][..tasks]) {
            self.guide[graph.problem.choices[choice as usize].task as usize] = (rank, choice);
        }
    }

    /// The tasks that the guide has on other machines, plus the pairs on one machine that it has in the other order.
    fn distance(&self, graph: &Graph<'_>) -> usize {
        let differences = |&task: &u32| {
            let (rank, choice) = self.guide[task as usize];
            if choice != graph.node(task).choice {
                return 1;
            }
            let behind = core::iter::successors(Some(graph.node(task).next), |&other| Some(graph.node(other).next));
            let behind = behind.take_while(|&other| graph.is_task(other)).take(SIGHT);
            behind
                .filter(|&other| {
                    self.guide[other as usize].0 < rank && self.guide[other as usize].1 == graph.node(other).choice
                })
                .count()
        };
        graph.order().iter().map(differences).sum()
    }

    /// Walks about half the way to the guide, by swapping neighbours and changing machines at random.
    async fn relink(&self, run: &mut Run, graph: &mut Graph<'_>) {
        let distance = self.distance(graph);
        let mut steps = distance / 2;
        for attempt in 0..graph.tasks() * 64 {
            if steps == 0 {
                break;
            }
            let task = run.rng.below(graph.tasks()) as u32;
            let (node, (rank, choice)) = (graph.node(task), self.guide[task as usize]);
            let after = if choice != node.choice {
                Some(graph.last_before(task, graph.problem.choices[choice as usize].machine))
            } else {
                Some(node.next).filter(|&next| self.guide.get(next as usize).is_some_and(|guide| guide.0 < rank))
            };
            steps -= usize::from(after.and_then(|after| graph.apply(Move { task, choice, after })).is_some());
            if attempt % 1024 == 1023 {
                run.spend(64).await;
            }
        }
        graph.retime(0);
        if distance < 8 {
            shake(graph, &mut run.rng);
        }
        graph.sort_by_time();
    }

    /// Lets the graph's solution replace the worst member, or those like it if it beats them all.
    async fn admit(&mut self, run: &mut Run, graph: &Graph<'_>, value: i64) {
        let (tasks, founding) = (graph.tasks(), self.born == 0 && self.values.len() < self.size());
        let left = self.children().saturating_sub(self.born);
        let alike = if founding { 0 } else { self.spread / 3 * left / self.children() };
        let (mut nearest, mut total, mut outdone) = (None, 0, false);
        for member in 0..self.values.len() {
            self.study(graph, member);
            let distance = self.distance(graph);
            total += distance;
            if distance <= alike && !founding {
                outdone |= self.values[member] < value;
                nearest = Some(nearest.map_or((distance, member), |nearest| (distance, member).min(nearest)));
            }
            run.spend(1).await;
        }
        let slot = if self.values.len() < self.capacity && founding {
            self.spread = total / self.values.len().max(1);
            self.values.push(value);
            Some(self.values.len() - 1)
        } else {
            let worst = (0..self.values.len()).max_by_key(|&member| self.values[member]);
            nearest.map(|(_, member)| member).or(worst).filter(|&member| !outdone && value <= self.values[member])
        };
        if let Some(slot) = slot {
            self.values[slot] = value;
            graph.write(&mut self.solutions[slot * tasks..][..tasks]);
        }
        if left == 0 {
            let best = (0..self.values.len()).min_by_key(|&member| self.values[member]).unwrap_or(0);
            self.solutions.copy_within(best * tasks..(best + 1) * tasks, 0);
            self.values.swap(0, best);
            self.values.truncate(1);
            (self.era, self.born) = (self.era.saturating_add(1), 0);
        }
    }
}

/// Swaps some neighbours at random.
fn shake(graph: &mut Graph<'_>, rng: &mut Rng) {
    for _ in 0..(graph.tasks() / 4 + 2).min(256) {
        let task = rng.below(graph.tasks()) as u32;
        let node = graph.node(task);
        if graph.is_task(node.next) {
            graph.apply(Move { task, choice: node.choice, after: node.next });
        }
    }
    graph.retime(0);
}
