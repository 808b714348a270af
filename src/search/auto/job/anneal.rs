//! Simulated annealing on the critical tree, for any goal under any rules.
//!
//! The rise in cost that a move may bring is drawn before it is scored, so that scoring can stop as soon as the move
//! is seen to cost more.

use super::proposals::Proposer;
use super::waiting::{Proposal, Waiting};
use super::{LARGE, TINY, end_slice, power};
use crate::memory::Memory;
use crate::pareto::Point;
use crate::rng::Rng;
use crate::search::Run;
use crate::search::auto::goal::Goal;
use crate::shop::graph::{CriticalTree, Graph, Trial, mean_duration};
use crate::shop::{Context, Criteria, Shape};

/// The most moves, and about the most tasks retimed, between two counts.
pub(super) const SLICE_MOVES: usize = 64;
pub(super) const SLICE_WORK: u64 = 1 << 13;

pub(super) struct Annealer {
    pub trial: Trial,
    tree: CriticalTree,
    waiting: Waiting,
    mean_duration: f64,
    /// The values of the present solution, with its idle time.
    point: Point,
    /// The work at which the tree was grown, if a move has been kept since.
    stale_since: Option<u64>,
    /// The work at which a solution was last written.
    written_at: u64,
}

impl Annealer {
    pub fn new(context: &Context, memory: &mut Memory) -> Self {
        Self {
            trial: Trial::new(context.problem(), memory),
            tree: CriticalTree::new(context.problem(), memory),
            waiting: Waiting::new(context, memory),
            mean_duration: mean_duration(context.problem()),
            point: Point::default(),
            stale_since: None,
            written_at: 0,
        }
    }

    /// Cools from a random heat for `effort` moves. The graph holds the start, and `holds` has its idle time.
    pub async fn anneal(&mut self, run: &mut Run, graph: &mut Graph<'_>, goal: &Goal, holds: &[u32], effort: u64) {
        self.begin(run, graph, goal, holds).await;
        let (hottest, coldest) = self.temperatures(graph, goal, effort, &mut run.rng);
        let mut done = 0;
        while done < effort.max(1) {
            let temperature = hottest * power(coldest / hottest, done as f64 / effort.max(1) as f64);
            if self.refresh_tree(graph, goal, &mut run.rng) {
                end_slice(run, graph).await;
            }
            let (mut moves, until) = (0, self.work() + SLICE_WORK);
            while moves < SLICE_MOVES && self.work() < until {
                let allowance = temperature * run.rng.exponential();
                self.try_move(run, graph, goal, Some(allowance));
                moves += 1;
            }
            done += moves as u64;
            if done >= effort {
                self.offer_kept(run, graph);
            }
            run.spend(moves).await;
        }
        self.waiting.sweep(run, graph, self.trial.point(), 16).await;
    }

    /// Offers a sample of the neighbours of `member`, which the graph holds.
    pub async fn explore(&mut self, run: &mut Run, graph: &mut Graph<'_>, member: &[u32]) {
        let goal = Goal { weights: core::array::from_fn(|_| run.rng.unit() + 0.1), ..Goal::only(0) };
        self.begin(run, graph, &goal, member).await;
        self.waiting.sweep(run, graph, self.trial.point(), 4).await;
        for _ in 0..(3 * graph.tasks()).clamp(64, 512) {
            self.try_move(run, graph, &goal, None);
            run.spend(1).await;
        }
    }

    fn work(&self) -> u64 {
        self.trial.work() + self.waiting.work()
    }

    async fn begin(&mut self, run: &mut Run, graph: &mut Graph<'_>, goal: &Goal, holds: &[u32]) {
        end_slice(run, graph).await;
        graph.sort_by_time();
        end_slice(run, graph).await;
        self.trial.begin(graph);
        self.point = self.waiting.begin(graph, self.trial.point(), goal, holds, &mut run.rng);
        end_slice(run, graph).await;
        self.grow_tree(graph, goal, &mut run.rng);
        end_slice(run, graph).await;
    }

    fn grow_tree(&mut self, graph: &Graph<'_>, goal: &Goal, rng: &mut Rng) {
        // Mostly leave out the paths that only break ties.
        let share = if rng.chance(0.1) { 0.0 } else { 0.02 };
        self.tree.grow(graph, self.trial.point(), goal.slopes(&self.point), share, rng);
        self.stale_since = None;
    }

    /// Grows the tree anew if that costs no more than the moves since it went stale. Returns whether it did.
    #[inline]
    fn refresh_tree(&mut self, graph: &Graph<'_>, goal: &Goal, rng: &mut Rng) -> bool {
        let is_due = self.stale_since.is_some_and(|since| self.work() >= since + graph.tasks() as u64);
        if is_due {
            self.grow_tree(graph, goal, rng);
        }
        is_due
    }

    /// Where cooling starts and ends, in terms of what it costs when one job slips by a mean duration.
    fn temperatures(&self, graph: &Graph<'_>, goal: &Goal, effort: u64, rng: &mut Rng) -> (f64, f64) {
        let slip = slip(&graph.context.criteria, goal, self.mean_duration);
        // Heat undoes what a short run cannot redo.
        let sweeps = (effort as f64 / graph.tasks() as f64 / 40.0).min(1.0);
        let tiny = graph.tasks() <= TINY && rng.chance(0.25);
        let hottest = slip * if tiny { 8.0 } else { sweeps * power(0.25, rng.unit()) };
        (hottest.max(f64::MIN_POSITIVE), (slip * 0.08 * sweeps).max(f64::MIN_POSITIVE))
    }

    /// Scores and offers one random neighbour, and moves to it if it costs no more than `allowance` more.
    fn try_move(&mut self, run: &mut Run, graph: &mut Graph<'_>, goal: &Goal, allowance: Option<f64>) {
        let (tasks, rng) = (graph.tasks(), &mut run.rng);
        let is_large = tasks >= LARGE;
        self.refresh_tree(graph, goal, rng);
        let wanders = self.propose(graph, rng);
        let waits = self.waiting.is_wanted();
        if self.trial.is_empty() && !waits {
            return;
        }
        let is_bound = !graph.problem.has_calendars && !graph.context.criteria.has(Shape::Count);
        // Where the bound is only an estimate, a small shop can afford to do without it.
        let cuts = !waits && (is_large || (!wanders && is_bound));
        let cut = allowance.filter(|_| cuts).map(|allowance| (&self.tree, allowance));
        let Some(earliest) = self.trial.score(graph, cut) else { return self.trial.undo(graph) };
        let point = self.waiting.score(graph, &earliest);

        // On a large plant most kept moves improve the front, and writing each would take most of the time.
        let accepted = allowance.is_some_and(|allowance| goal.cost(&point) - goal.cost(&self.point) <= allowance);
        if (!is_large || self.work() >= self.written_at + tasks as u64)
            && run.archive.offer(&point, |solution| self.waiting.write(graph, solution))
        {
            self.written_at = self.work();
        }
        self.waiting.settle(accepted);
        if accepted {
            self.trial.keep(graph, earliest, Some(&mut self.tree));
            self.point = point;
            self.stale_since.get_or_insert(self.trial.work());
        } else {
            self.trial.undo(graph);
        }
    }

    /// Pushes a move or changes the idle time. Returns whether the move was made without regard to the tree.
    fn propose(&mut self, graph: &mut Graph<'_>, rng: &mut Rng) -> bool {
        let (movable, tasks) = (self.tree.movable(), graph.tasks());
        let hindered = self.waiting.propose(graph, rng);
        let aimless = if graph.context.criteria.has(Shape::Setup) { 0.4 } else { 0.05 };
        let wanders = movable.is_empty() || rng.chance(if tasks <= TINY { 0.3 } else { aimless });
        let task = if wanders { rng.below(tasks) as u32 } else { movable[rng.below(movable.len())] };
        let relieves = !wanders || (graph.problem.has_setups && rng.chance(0.5));
        let mut proposer = Proposer { graph, trial: &mut self.trial, rng };
        match hindered {
            Some(Proposal::Retimed) => {}
            Some(Proposal::Relieve(task)) => proposer.relieve(task),
            None if relieves => proposer.relieve(task),
            None => proposer.wander(task),
        }
        wanders
    }

    fn offer_kept(&mut self, run: &mut Run, graph: &Graph<'_>) {
        let point = self.waiting.score(graph, self.trial.point());
        run.archive.offer(&point, |solution| self.waiting.write(graph, solution));
    }
}

/// About what it costs when one job slips by `ticks`.
pub(super) fn slip(criteria: &Criteria, goal: &Goal, ticks: f64) -> f64 {
    let slips = criteria.list().iter().enumerate().map(|(axis, criterion)| {
        let slip = match criterion.shape {
            Shape::Max | Shape::Setup => ticks * 0.3,
            Shape::Sum | Shape::Deviation => ticks * criterion.total_weight as f64 / criterion.members.max(1) as f64,
            Shape::Count => 0.5,
        };
        slip * (goal.weights[axis] + goal.penalties[axis] * 0.1)
    });
    slips.sum::<f64>().max(f64::MIN_POSITIVE)
}
