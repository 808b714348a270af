//! Tabu search for a criterion that is a maximum.
//!
//! Only a move on a critical path can shorten it. Within a block of that path, a task goes to the block's front or
//! back, or the first or last task goes inside (N7). With setups, neighbours inside it change places too.
//! Any task of the path may also change its machine. Moves are
//! ranked by the longest path through the tasks they shift, estimated from the heads and tails before the move.

use alloc::vec::Vec;

use crate::memory::Memory;
use crate::model::problem::Features;
use crate::model::{Problem, Time};
use crate::rng::Rng;
use crate::search::Run;
use crate::shop::disjunctive::{Graph, Move, Paths, Segment};

/// The most places on another machine that are estimated for one task.
const REACH: usize = 32;
/// The most tasks of a critical path whose moves are estimated in one step.
const STRETCH: usize = 128;
/// The least steps that a ban lasts, with and without a choice of machines. Longer queues add to it.
const FLEXIBLE_TENURE: u64 = 4;
const TENURE: u64 = 7;
const MOST_ADDED_TENURE: u64 = 8;
/// The slots for bans, with room to spare and without. A long jump bans many arcs, and must not find them all taken.
const BANS: [usize; 2] = [1 << 15, 1 << 8];

/// A move, with the stretch of the path that it reverses.
#[derive(Clone, Copy, Default)]
struct Candidate {
    step: Move,
    /// The task's index on the path, and that of the farthest task it jumps over; its own for a change of machine.
    from: usize,
    to: usize,
}

/// The best move so far that is allowed, and one of the others at random.
struct Selection {
    best: Option<Candidate>,
    /// The estimate, then the change of duration.
    score: (Time, Time),
    ties: usize,
    fallback: Option<Candidate>,
    banned: usize,
    estimates: usize,
}

pub(super) struct Tabu {
    paths: Paths,
    /// A critical path, from its start.
    path: Vec<u32>,
    /// For each machine, a node that ends no later than the task in hand is ready.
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
        Self {
            paths: Paths::new(problem, memory),
            path: memory.empty(problem.tasks.len()),
            cursors: memory.filled(if flexible { problem.machines.len() } else { 0 }, 0),
            bans: memory.filled(BANS[usize::from(workspace < 8 * BANS[0] as u64)], 0),
            clock: 0,
            tenure: (if flexible { FLEXIBLE_TENURE } else { TENURE }
                + ((problem.jobs.len() / problem.machines.len()) as u64).min(MOST_ADDED_TENURE))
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
        self.trace(graph, last, rng);
        let mut selection =
            Selection { best: None, score: (Time::MAX, 0), ties: 0, fallback: None, banned: 0, estimates: 0 };
        let skipped =
            if self.path.len() > STRETCH { rng.below(self.path.len()).saturating_sub(STRETCH / 2) } else { 0 };
        let stretch = skipped..self.path.len().min(skipped + STRETCH);
        let mut first = stretch.start;
        for last in stretch.clone() {
            if last + 1 == stretch.end || graph.node(self.path[last]).next != self.path[last + 1] {
                self.estimate_block(graph, first, last, &mut selection, rng);
                first = last + 1;
            }
        }
        if !self.cursors.is_empty() {
            self.cursors.iter_mut().zip(0..).for_each(|(cursor, machine)| *cursor = graph.machine_anchor(machine));
            stretch.for_each(|index| self.estimate_reassignments(graph, index, &mut selection, rng));
        }
        let chosen = selection.best.or(selection.fallback)?;
        self.make(graph, chosen, rng);
        Some(selection.estimates)
    }

    /// By how much the latest job misses the target, and its last task. Ties go to any.
    fn latest_job(&self, graph: &Graph<'_>, rng: &mut Rng) -> (Time, u32) {
        let jobs = graph.problem.jobs.len();
        let first = rng.below(jobs);
        let excess = |job: usize| self.paths.head(graph, graph.last_task(job)) + self.paths.tail(graph.job_anchor(job));
        let latest = (first..jobs).chain(0..first).max_by_key(|&job| excess(job)).unwrap_or(first);
        (excess(latest), graph.last_task(latest))
    }

    /// Finds a critical path to `task`, taking either way at random where two meet.
    fn trace(&mut self, graph: &Graph<'_>, mut task: u32, rng: &mut Rng) {
        let mut coins = rng.bits();
        self.path.clear();
        while graph.is_task(task) {
            self.path.push(task);
            coins = coins.rotate_left(1);
            let node = graph.node(task);
            task = core::hint::select_unpredictable(
                self.paths.is_queued(graph, task, coins & 1 == 1),
                node.prev,
                node.job_prev,
            );
        }
        self.path.reverse();
    }

    /// The tasks that a move jumps over grow by one from each move to the next, so each takes constant time.
    #[inline]
    fn estimate_block(&self, graph: &Graph<'_>, first: usize, last: usize, selection: &mut Selection, rng: &mut Rng) {
        if first == last {
            return;
        }
        let setups = &graph.problem.machines[graph.machine(self.path[first]) as usize].setups;
        let alone = |index: usize| self.paths.segment(graph, self.path[index], graph.node(self.path[index]).choice);
        let mut shift = |from, to, jumped: &Segment| self.estimate_shift(graph, [from, to], jumped, selection, rng);
        let (mut after_first, mut from_first) = (alone(first + 1), alone(first));
        let (mut to_last, mut before_last) = (alone(last), alone(last - 1));
        shift(first, first + 1, &after_first);
        for far in 2..=last - first {
            after_first = after_first.then(&alone(first + far), setups);
            shift(first, first + far, &after_first);
            from_first = from_first.then(&alone(first + far - 1), setups);
            shift(first + far, first, &from_first);
            shift(last + 1 - far, last, &to_last);
            to_last = alone(last + 1 - far).then(&to_last, setups);
            if far < last - first {
                before_last = alone(last - far).then(&before_last, setups);
                shift(last, last - far, &before_last);
                if !setups.is_none() {
                    shift(first + far - 1, first + far, &alone(first + far));
                }
            }
        }
    }

    /// Estimates moving the path's task `from` just beyond its task `to`.
    #[inline(always)]
    fn estimate_shift(
        &self,
        graph: &Graph<'_>,
        [from, to]: [usize; 2],
        jumped: &Segment,
        selection: &mut Selection,
        rng: &mut Rng,
    ) {
        let (paths, is_later) = (&self.paths, from < to);
        let (task, far) = (self.path[from], self.path[to]);
        let (node, far_node) = (graph.node(task), graph.node(far));
        // A cycle needs a path between the far task and this one's neighbour in its job.
        let may_cycle = if is_later {
            let next = graph.node(node.job_next);
            next.rank <= far_node.rank
                && (node.job_next == far || paths.tail(node.job_next) - next.duration >= paths.tail(far))
        } else {
            let prev = graph.node(node.job_prev);
            graph.is_task(node.job_prev)
                && prev.rank >= far_node.rank
                && (node.job_prev == far || paths.head(graph, node.job_prev) - prev.duration >= paths.head(graph, far))
        };
        if may_cycle {
            return;
        }
        let setups = &graph.problem.machines[graph.machine(task) as usize].setups;
        let moved = paths.segment(graph, task, node.choice);
        let (ahead, middle, behind) = match is_later {
            true => (node.prev, jumped.then(&moved, setups), far_node.next),
            false => (far_node.prev, moved.then(jumped, setups), node.next),
        };
        let whole = paths
            .up_to(graph, ahead, node.choice)
            .then(&middle, setups)
            .then(&paths.from(graph, behind, node.choice), setups);
        let step = Move { task, choice: node.choice, after: if is_later { far } else { far_node.prev } };
        let banned = || match is_later {
            true => self.path[from + 1..=to].iter().any(|&other| self.is_banned(other, task)),
            false => self.path[to..from].iter().any(|&other| self.is_banned(task, other)),
        };
        self.consider(selection, Candidate { step, from, to }, (whole.longest, 0), banned, rng);
    }

    /// Estimates the best place on each other machine. It lies behind the tasks that end before this one is ready,
    /// and ahead of those with a shorter tail than its job; no place between the two closes a cycle.
    fn estimate_reassignments(&mut self, graph: &Graph<'_>, index: usize, selection: &mut Selection, rng: &mut Rng) {
        let task = self.path[index];
        let (paths, node) = (&self.paths, graph.node(task));
        let (ready, job_tail) = (paths.job_head(graph, task), paths.job_tail(graph, task));
        for choice in graph.problem.tasks[task as usize].choices().filter(|&choice| choice != node.choice as usize) {
            let on = graph.problem.choices[choice];
            let moved = paths.segment(graph, task, choice as u32);
            let setups = &graph.problem.machines[on.machine as usize].setups;
            if moved.longest > selection.score.0 {
                continue;
            }
            let mut after = self.cursors[on.machine as usize];
            let mut next = graph.node(after).next;
            while graph.is_task(next) && paths.head(graph, next) <= ready {
                (after, next) = (next, graph.node(next).next);
            }
            self.cursors[on.machine as usize] = after;
            let mut best = (Time::MAX, after);
            for _ in 0..REACH {
                let ahead = paths.up_to(graph, after, choice as u32).then(&moved, setups);
                let through = ahead.then(&paths.from(graph, next, choice as u32), setups).longest;
                best = if through < best.0 { (through, after) } else { best };
                if paths.tail(next) <= job_tail || !graph.is_task(next) {
                    break;
                }
                (after, next) = (next, graph.node(next).next);
            }
            let step = Move { task, choice: choice as u32, after: best.1 };
            let score = (best.0, on.duration - node.duration);
            let banned = || self.is_banned(task, !step.choice);
            self.consider(selection, Candidate { step, from: index, to: index }, score, banned, rng);
        }
    }

    #[inline]
    fn consider(
        &self,
        selection: &mut Selection,
        candidate: Candidate,
        score: (Time, Time),
        banned: impl Fn() -> bool,
        rng: &mut Rng,
    ) {
        selection.estimates += 1;
        if score > selection.score {
            return;
        }
        if score.0 > self.aspiration && banned() {
            selection.banned += 1;
            if selection.best.is_none() && rng.below(selection.banned) == 0 {
                selection.fallback = Some(candidate);
            }
            return;
        }
        selection.ties = if score == selection.score { selection.ties + 1 } else { 1 };
        if selection.ties == 1 || rng.below(selection.ties) == 0 {
            (selection.best, selection.score) = (Some(candidate), score);
        }
    }

    /// Makes a move and bans its reversal. One that closes a cycle, as zero durations allow, is banned itself.
    fn make(&mut self, graph: &mut Graph<'_>, Candidate { step, from, to }: Candidate, rng: &mut Rng) {
        let old = *graph.node(step.task);
        let ranks = graph.apply(step);
        let until = self.clock.wrapping_add((self.tenure + rng.below(self.tenure)) as u32);
        if from == to {
            let until = until.wrapping_add(rng.below(10) as u32);
            let slot = self.slot(step.task, !if ranks.is_some() { old.choice } else { step.choice });
            self.bans[slot] = until;
        }
        for index in (from.min(to)..=from.max(to)).filter(|&index| index != from) {
            let (other, was_ahead) = (self.path[index], (from < to) == ranks.is_some());
            let slot = if was_ahead { self.slot(step.task, other) } else { self.slot(other, step.task) };
            self.bans[slot] = until;
        }
        if let Some(ranks) = ranks {
            self.paths.update(graph, ranks);
        }
    }

    /// Where the ban on `task` running before the task `other` is kept, or on its taking the choice `!other`.
    #[inline]
    fn slot(&self, task: u32, other: u32) -> usize {
        let hash = (u64::from(task) << 32 | u64::from(other)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (hash >> 48) as usize & (self.bans.len() - 1)
    }

    #[inline]
    fn is_banned(&self, task: u32, other: u32) -> bool {
        self.bans[self.slot(task, other)] > self.clock
    }
}
