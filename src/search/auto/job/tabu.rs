//! Tabu search for a criterion that is a maximum.

use alloc::vec::Vec;

use super::tabu_moves::{Candidate, Selection};
use crate::memory::Memory;
use crate::model::problem::Features;
use crate::model::{Problem, Time};
use crate::rng::Rng;
use crate::search::Run;
use crate::shop::disjunctive::{Graph, Paths};

/// The least steps that a ban lasts, with and without a choice of machines, and those added for each job a machine, up
/// to a most. Longer blocks have more ways to come back.
const FLEXIBLE_TENURE: u64 = 5;
const FLEXIBLE_TENURE_A_JOB: f64 = 0.75;
const TENURE: u64 = 6;
const TENURE_A_JOB: f64 = 2.5;
const MOST_ADDED_TENURE: u64 = 14;
/// The most steps by which a ban on going back to a machine lasts longer.
const MACHINE_TENURE: u64 = 18;
/// The slots for bans, with room to spare and without. A long jump bans many arcs, and must not find them all taken.
const BANS: [usize; 2] = [1 << 13, 1 << 8];

pub(super) struct Tabu {
    paths: Paths,
    /// A critical path, from its start.
    path: Vec<u32>,
    /// Room for [`Selection::choose`].
    cursors: Vec<u32>,
    /// The step at which each ban ends, by the hash of what is banned. A collision only bans a little more.
    bans: Vec<u32>,
    clock: u32,
    tenure: usize,
    /// An estimate up to this promises a record.
    aspiration: Time,
    /// The best solution of the present search, and its value.
    pub best: Vec<u32>,
    pub record: i64,
}

impl Tabu {
    pub fn new(problem: &Problem, workspace: u64, memory: &mut Memory) -> Self {
        let flexible = problem.features.has(Features::MACHINE_CHOICE);
        let (tenure, a_job) = if flexible { (FLEXIBLE_TENURE, FLEXIBLE_TENURE_A_JOB) } else { (TENURE, TENURE_A_JOB) };
        Self {
            paths: Paths::new(problem, memory),
            path: memory.empty(problem.tasks.len()),
            cursors: memory.filled(if flexible { problem.machines.len() } else { 0 }, 0),
            bans: memory.filled(BANS[usize::from(workspace < 8 * BANS[0] as u64)], 0),
            clock: 0,
            tenure: (tenure
                + MOST_ADDED_TENURE.min((a_job * problem.jobs.len() as f64 / problem.machines.len() as f64) as u64))
                as usize,
            aspiration: 0,
            best: memory.filled(problem.tasks.len(), 0),
            record: i64::MAX,
        }
    }

    /// Searches from a timed graph until `patience` steps bring no record, or the count reaches `until`.
    pub async fn search(&mut self, run: &mut Run, graph: &mut Graph<'_>, axis: usize, patience: u64, until: u64) {
        let criteria = &graph.context.criteria;
        let is_additive = graph.problem.features.within(Features::ADDITIVE);
        self.paths.begin(graph);
        self.paths.aim(graph, axis, 0);
        // With no other search waiting, this one is not cut short. Otherwise it ends on the count, which also keeps islands
        // in step: one that is still annealing, whose evaluations are dear, would keep the others waiting.
        let until = if criteria.list().len() == 1 && !self.paths.is_placed { u64::MAX } else { until };
        self.bans.fill(0);
        (self.record, self.aspiration, self.clock) = (i64::MAX, Time::MAX, 0);
        let mut stalled = 0;
        loop {
            stalled += 1;
            let (excess, last) = self.latest_job(graph, &mut run.rng);
            if excess <= self.aspiration && !self.paths.times_graph() {
                graph.retime(0);
            }
            if excess <= self.aspiration && graph.maximum(axis) < self.record {
                (self.record, stalled) = (graph.maximum(axis), 0);
                graph.write(&mut self.best);
                // Only without calendars do all paths miss another target by the same amount more.
                self.aspiration = if is_additive { self.record - 1 } else { 0 };
                if !is_additive {
                    self.paths.aim(graph, axis, self.record - 1);
                }
            }
            if stalled == 0 || (criteria.list().len() > 1 && self.paths.times_graph()) {
                run.archive.offer(&graph.point(), |solution| graph.write(solution));
            }
            let done = stalled >= patience || run.spent() >= until || self.record == criteria.base()[axis];
            let estimates = if done { None } else { self.step(graph, last, &mut run.rng) };
            run.spend(estimates.unwrap_or(1).min(1024)).await;
            if estimates.is_none() {
                return;
            }
        }
    }

    /// Makes the best move, and returns how many were estimated; `None` if there is none.
    fn step(&mut self, graph: &mut Graph<'_>, last: u32, rng: &mut Rng) -> Option<usize> {
        self.clock = self.clock.wrapping_add(1);
        let (chosen, estimates) = match self.paths.is_placed {
            true => self.choose::<true>(graph, last, rng),
            false => self.choose::<false>(graph, last, rng),
        }?;
        self.make(graph, chosen, rng);
        Some(estimates)
    }

    /// By how much the latest job misses the target, and its last task. Ties go to any.
    fn latest_job(&self, graph: &Graph<'_>, rng: &mut Rng) -> (Time, u32) {
        let jobs = graph.problem.jobs.len();
        let first = rng.below(jobs);
        let lengths = self.paths.lengths::<false>(graph);
        let excess = |job: usize| lengths.head(graph.last_task(job)) + lengths.tail(graph.job_anchor(job));
        let latest = (first..jobs).chain(0..first).max_by_key(|&job| excess(job)).unwrap_or(first);
        (excess(latest), graph.last_task(latest))
    }

    /// Finds a critical path to `task`, taking either way at random where two meet, and the best move on it.
    fn choose<const PLACED: bool>(
        &mut self,
        graph: &Graph<'_>,
        mut task: u32,
        rng: &mut Rng,
    ) -> Option<(Candidate, usize)> {
        let Self { paths, path, bans, clock, .. } = self;
        let lengths = paths.lengths::<PLACED>(graph);
        let mut coins = rng.bits();
        path.clear();
        while graph.is_task(task) {
            path.push(task);
            coins = coins.rotate_left(1);
            let node = graph.node(task);
            task = core::hint::select_unpredictable(lengths.is_queued(task, coins & 1 == 1), node.prev, node.job_prev);
        }
        path.reverse();
        let is_banned = |task, other| bans[slot(bans, task, other)] > *clock;
        Selection::new(lengths, path, is_banned, self.aspiration, rng).choose(&mut self.cursors)
    }

    /// Makes a move and bans its reversal. One that closes a cycle, as zero durations allow, is banned itself.
    fn make(&mut self, graph: &mut Graph<'_>, Candidate { step, from, to }: Candidate, rng: &mut Rng) {
        let old = *graph.node(step.task);
        let ranks = graph.apply(step);
        let until = self.clock.wrapping_add((self.tenure + rng.below(self.tenure)) as u32);
        if from == to {
            let until = until.wrapping_add(rng.below(MACHINE_TENURE as usize) as u32);
            let slot = slot(&self.bans, step.task, !if ranks.is_some() { old.choice } else { step.choice });
            self.bans[slot] = until;
        }
        for index in (from.min(to)..=from.max(to)).filter(|&index| index != from) {
            let (other, was_ahead) = (self.path[index], (from < to) == ranks.is_some());
            let slot = if was_ahead { slot(&self.bans, step.task, other) } else { slot(&self.bans, other, step.task) };
            self.bans[slot] = until;
        }
        if let Some(ranks) = ranks {
            self.paths.update(graph, ranks);
        }
    }

    pub fn is_placed(&self) -> bool {
        self.paths.is_placed
    }
}

/// Where the ban on `task` running before the task `other` is kept, or on its taking the choice `!other`.
#[inline]
fn slot(bans: &[u32], task: u32, other: u32) -> usize {
    let hash = (u64::from(task) << 32 | u64::from(other)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (hash >> 48) as usize & (bans.len() - 1)
}
