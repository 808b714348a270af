//! Simulated annealing on the critical tree, for any goal under any rules.
//!
//! The rise in cost that a move may bring is drawn before it is scored, so that scoring can stop as soon as the move
//! is seen to cost more.

use super::idle::{IdleTime, Proposal};
use super::proposals::Proposer;
use crate::memory::Memory;
use crate::model::problem::Features;
use crate::pareto::Point;
use crate::rng::Rng;
use crate::search::Run;
use crate::search::auto::annealing::{Cooling, Heat, between};
use crate::search::auto::frame::end_slice;
use crate::search::auto::goal::Goal;
use crate::search::auto::portfolio::{HUGE, LARGE, TINY};
use crate::shop::disjunctive::{CriticalTree, Graph, Trial};
use crate::shop::{Context, Shape};

/// The most moves, and about the most tasks retimed, between two counts.
const SLICE_MOVES: usize = 64;
const SLICE_WORK: u64 = 1 << 13;
/// The greatest heat. A cooling starts at down to a quarter of it, and ends at [`COLDEST`] of it.
const HEAT: Heat = Heat { maxima: 0.3, sums: 1.0 };
const COLDEST: f64 = 0.08;
/// With fewer moves a task it is cooler in proportion: a short run cannot repair what a hot start breaks.
const MOVES_FOR_FULL_HEAT: f64 = 40.0;
/// On a tiny shop, this share of the coolings starts so many times hotter, which forgets the start.
const RESTARTS: f64 = 0.25;
const RESTART_HEAT: f64 = 8.0;
/// How much of a cap's penalty counts toward the temperature.
const PENALTY_SHARE: f64 = 0.1;
/// Paths with less than this part of the highest shadow price only break ties, and this share of the trees has them.
const TIE_BREAKING: f32 = 0.02;
const FULL_TREES: f64 = 0.1;
/// The share of moves that ignore the tree: usually, on a tiny shop, and where setups count, which no path shows.
const WANDERING: f64 = 0.05;
const WANDERING_IF_TINY: f64 = 0.3;
const WANDERING_FOR_SETUPS: f64 = 0.4;

/// Where moves count, the share that put a task back, and the most tasks that are drawn to find one that has moved.
const PUTTING_BACK: f64 = 0.25;
const DRAWS: usize = 32;

pub(super) struct ExactAnnealing {
    trial: Trial,
    tree: CriticalTree,
    idle: IdleTime,
    /// The values of the present solution, with its idle time.
    point: Point,
    /// The work at which the tree was grown, if a move has been kept since.
    stale_since: Option<u64>,
    /// The work at which a solution was last written.
    written_at: u64,
}

impl ExactAnnealing {
    pub fn new(context: &Context, memory: &mut Memory) -> Self {
        Self {
            trial: Trial::new(context, memory),
            tree: CriticalTree::new(context.problem(), memory),
            idle: IdleTime::new(context, memory),
            point: Point::default(),
            stale_since: None,
            written_at: 0,
        }
    }

    /// A cooling of `effort` moves, from a random heat.
    pub fn cooling(context: &Context, goal: &Goal, effort: u64, rng: &mut Rng) -> Cooling {
        let tasks = context.problem().tasks.len();
        let slopes = core::array::from_fn(|axis| goal.weights[axis] + PENALTY_SHARE * goal.penalties[axis]);
        let unit = HEAT.temperature(context, &slopes);
        let full = unit * (effort.max(1) as f64 / tasks as f64 / MOVES_FOR_FULL_HEAT).min(1.0);
        let restarts = tasks <= TINY && rng.chance(RESTARTS);
        let hottest = if restarts { RESTART_HEAT * unit } else { full * between(1.0, 0.25, rng.unit()) };
        Cooling { hottest, coldest: COLDEST * full, effort }
    }

    /// The graph holds the start, and `holds` has its idle time.
    pub async fn anneal(&mut self, run: &mut Run, graph: &mut Graph<'_>, goal: &Goal, holds: &[u32], cooling: Cooling) {
        self.begin(run, graph, goal, holds).await;
        cooling
            .anneal(run, &mut |run, stage| {
                if self.refresh_tree(graph, goal, &mut run.rng) && graph.tasks() >= HUGE {
                    return 1;
                }
                let until = self.work() + SLICE_WORK;
                let mut moves = 0;
                while moves < SLICE_MOVES && self.work() < until {
                    let allowance = stage.allowance(run);
                    self.try_move(run, graph, goal, Some(allowance));
                    moves += 1;
                }
                moves
            })
            .await;
        self.offer_kept(run, graph);
        run.spend(1).await;
        self.idle.sweep(run, graph, self.trial.point(), 16).await;
    }

    /// Offers a sample of the neighbours of `member`, which the graph holds.
    pub async fn explore(&mut self, run: &mut Run, graph: &mut Graph<'_>, member: &[u32]) {
        let goal = Goal { weights: core::array::from_fn(|_| run.rng.unit() + 0.1), ..Goal::only(0) };
        self.begin(run, graph, &goal, member).await;
        self.idle.sweep(run, graph, self.trial.point(), 4).await;
        for _ in 0..(3 * graph.tasks()).clamp(64, 512) {
            self.try_move(run, graph, &goal, None);
            run.spend(1).await;
        }
    }

    fn work(&self) -> u64 {
        self.trial.work() + self.idle.work()
    }

    async fn begin(&mut self, run: &mut Run, graph: &mut Graph<'_>, goal: &Goal, holds: &[u32]) {
        end_slice(run, graph.context).await;
        graph.sort_by_time();
        end_slice(run, graph.context).await;
        self.trial.begin(graph);
        self.point = self.idle.begin(graph, self.trial.point(), goal, holds, &mut run.rng);
        end_slice(run, graph.context).await;
        self.grow_tree(graph, goal, &mut run.rng);
        end_slice(run, graph.context).await;
    }

    fn grow_tree(&mut self, graph: &Graph<'_>, goal: &Goal, rng: &mut Rng) {
        let share = if rng.chance(FULL_TREES) { 0.0 } else { TIE_BREAKING };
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

    /// Scores and offers one random neighbour, and moves to it if it costs no more than `allowance` more.
    fn try_move(&mut self, run: &mut Run, graph: &mut Graph<'_>, goal: &Goal, allowance: Option<f64>) {
        let (tasks, rng) = (graph.tasks(), &mut run.rng);
        let is_large = tasks >= LARGE;
        self.refresh_tree(graph, goal, rng);
        let wanders = self.propose(graph, rng);
        let waits = self.idle.is_wanted();
        if self.trial.is_empty() && !waits {
            return;
        }
        let is_bound = !graph.context.has(Features::CALENDARS) && !graph.context.criteria.has(Shape::Count);
        // Where the bound is only an estimate, a small shop can afford to do without it.
        let cuts = !waits && (is_large || (!wanders && is_bound));
        let cut = allowance.filter(|_| cuts).map(|allowance| (&self.tree, allowance));
        let Some(earliest) = self.trial.score(graph, cut) else { return self.trial.undo(graph) };
        let point = self.idle.score(graph, &earliest);

        // On a large plant most kept moves improve the front, and writing each would take most of the time.
        let accepted = allowance.is_some_and(|allowance| goal.cost(&point) - goal.cost(&self.point) <= allowance);
        if (!is_large || self.work() >= self.written_at + tasks as u64)
            && run.archive.offer(&point, |solution| self.idle.write(graph, solution))
        {
            self.written_at = self.work();
        }
        self.idle.settle(accepted);
        if accepted {
            self.trial.keep(graph, earliest, &mut self.tree);
            self.point = point;
            self.stale_since.get_or_insert(self.trial.work());
        } else {
            self.trial.undo(graph);
        }
    }

    /// Pushes a move or changes the idle time. Returns whether the move was made without regard to the tree.
    fn propose(&mut self, graph: &mut Graph<'_>, rng: &mut Rng) -> bool {
        let (movable, tasks) = (self.tree.movable(), graph.tasks());
        let hindered = self.idle.propose(graph, rng);
        let aimless = if graph.context.criteria.has(Shape::Setup) { WANDERING_FOR_SETUPS } else { WANDERING };
        let wanders = movable.is_empty() || rng.chance(if tasks <= TINY { WANDERING_IF_TINY } else { aimless });
        let task = if wanders { rng.below(tasks) as u32 } else { movable[rng.below(movable.len())] };
        let relieves = !wanders || (graph.problem.features.has(Features::SETUPS) && rng.chance(0.5));
        let puts_back =
            cfg!(feature = "old-plans") && graph.context.criteria.has(Shape::Moves) && rng.chance(PUTTING_BACK);
        let mut proposer = Proposer { graph, trial: &mut self.trial, rng };
        for _ in 0..if puts_back { DRAWS } else { 0 } {
            let task = proposer.rng.below(tasks) as u32;
            if proposer.put_back(task) {
                return true;
            }
        }
        match hindered {
            Some(Proposal::Retimed) => {}
            Some(Proposal::Relieve(task)) => proposer.relieve(task),
            None if relieves => proposer.relieve(task),
            None => proposer.wander(task),
        }
        wanders
    }

    fn offer_kept(&mut self, run: &mut Run, graph: &Graph<'_>) {
        let point = self.idle.score(graph, self.trial.point());
        run.archive.offer(&point, |solution| self.idle.write(graph, solution));
    }
}
