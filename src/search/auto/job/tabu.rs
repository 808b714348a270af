//! Tabu search for a criterion that is a maximum, on a problem without setups or calendars.
//!
//! Only a move on a critical path can shorten it. Within a block of that path, a task goes to the block's front or
//! back, or the first or last task goes inside (N7). Any task of the path may also change its machine. Moves are
//! ranked by the longest path through the tasks they shift, estimated from the heads and tails before the move.

use alloc::vec::Vec;

use crate::memory::Memory;
use crate::model::{Problem, Time};
use crate::rng::Rng;
use crate::search::Run;
use crate::shop::graph::{Graph, Move};

/// The tail of a node that nothing depends on.
const NO_TAIL: Time = -(1 << 60);
/// The most tasks that a move jumps over.
const REACH: usize = 32;
/// The most tasks of a critical path whose moves are estimated in one step.
const STRETCH: usize = 128;

/// A move, with the stretch of the path that it reverses.
#[derive(Clone, Copy, Default)]
struct Candidate {
    step: Move,
    /// The task's index on the path, and that of the farthest task it jumps over; its own for a change of machine.
    from: usize,
    to: usize,
}

/// The best move so far that is allowed, and one of the others at random.
struct Ballot {
    best: Option<Candidate>,
    /// The estimate, then the change of duration.
    score: (Time, Time),
    ties: usize,
    fallback: Option<Candidate>,
    banned: usize,
    estimates: usize,
}

pub(super) struct Tabu {
    tails: Vec<Time>,
    /// A critical path, from its start.
    path: Vec<u32>,
    /// For each machine, a node that ends no later than the task in hand is ready.
    cursors: Vec<u32>,
    /// The step at which each ban ends, by the hash of what is banned. A collision only bans a little more.
    bans: Vec<u32>,
    clock: u32,
    tenure: usize,
    axis: usize,
    /// The best solution of the present search, and its value.
    pub best: Vec<u32>,
    pub record: i64,
}

impl Tabu {
    pub fn new(problem: &Problem, workspace: u64, memory: &mut Memory) -> Self {
        let flexible = problem.choices.len() > problem.tasks.len();
        Self {
            tails: memory.filled(Graph::size(problem), NO_TAIL),
            path: memory.empty(problem.tasks.len()),
            cursors: memory.filled(if flexible { problem.machines.len() } else { 0 }, 0),
            bans: memory.filled(if workspace >= 64 << 10 { 1 << 12 } else { 1 << 8 }, 0),
            clock: 0,
            tenure: if flexible { 4 } else { 7 } + (problem.jobs.len() / problem.machines.len()).min(8),
            axis: 0,
            best: memory.filled(problem.tasks.len(), 0),
            record: i64::MAX,
        }
    }

    /// Searches from a timed graph until `patience` steps bring no record, or the count reaches `until`.
    pub async fn search(&mut self, run: &mut Run, graph: &mut Graph<'_>, axis: usize, patience: u64, until: u64) {
        let criteria = &graph.context.criteria;
        for job in 0..graph.problem.jobs.len() {
            self.tails[graph.job_anchor(job) as usize] = -criteria.terms(job)[axis].offset;
        }
        graph.retail(&mut self.tails, graph.tasks());
        self.bans.fill(0);
        (self.axis, self.record, self.clock) = (axis, i64::MAX, 0);
        let mut stalled = 0;
        loop {
            let value = graph.maximum(axis);
            stalled += 1;
            if value < self.record {
                (self.record, stalled) = (value, 0);
                graph.write(&mut self.best);
            }
            if stalled == 0 || criteria.list().len() > 1 {
                run.archive.offer(&graph.point(), |solution| graph.write(solution));
            }
            let done = stalled >= patience || run.spent() >= until;
            let estimates = if done { None } else { self.step(graph, value, &mut run.rng) };
            run.spend(estimates.unwrap_or(1).min(1024)).await;
            if estimates.is_none() {
                return;
            }
        }
    }

    /// Makes the best move, and returns how many were estimated; `None` if there is none.
    fn step(&mut self, graph: &mut Graph<'_>, value: i64, rng: &mut Rng) -> Option<usize> {
        self.clock = self.clock.wrapping_add(1);
        self.trace(graph, value, rng);
        let mut ballot = Ballot { best: None, score: (Time::MAX, 0), ties: 0, fallback: None, banned: 0, estimates: 0 };
        let skipped =
            if self.path.len() > STRETCH { rng.below(self.path.len()).saturating_sub(STRETCH / 2) } else { 0 };
        let stretch = skipped..self.path.len().min(skipped + STRETCH);
        let mut first = stretch.start;
        for last in stretch.clone() {
            if last + 1 == stretch.end || graph.node(self.path[last]).next != self.path[last + 1] {
                self.estimate_block(graph, first, last, &mut ballot, rng);
                first = last + 1;
            }
        }
        if !self.cursors.is_empty() {
            self.cursors.iter_mut().zip(0..).for_each(|(cursor, machine)| *cursor = graph.machine_anchor(machine));
            stretch.for_each(|index| self.estimate_reassignments(graph, index, &mut ballot, rng));
        }
        let chosen = ballot.best.or(ballot.fallback)?;
        self.make(graph, chosen, rng);
        Some(ballot.estimates)
    }

    /// Finds a critical path, taking either way at random where two meet.
    fn trace(&mut self, graph: &Graph<'_>, value: i64, rng: &mut Rng) {
        let (jobs, mut coins) = (graph.problem.jobs.len(), rng.bits());
        let first = rng.below(jobs);
        let lasts = (first..jobs).chain(0..first).map(|job| graph.last_task(job));
        let mut lasts = lasts.filter(|&last| graph.end(last) + self.tails[graph.node(last).job_next as usize] == value);
        self.path.clear();
        let Some(mut task) = lasts.next() else { return };
        while graph.is_task(task) {
            self.path.push(task);
            coins = coins.rotate_left(1);
            let node = graph.node(task);
            let queued = graph.end(node.prev) + Time::from(coins & 1 == 1) > graph.ready(task);
            task = core::hint::select_unpredictable(queued, node.prev, node.job_prev);
        }
        self.path.reverse();
    }

    /// The longest path from a task's end through the rest of its job.
    #[inline]
    fn job_tail(&self, graph: &Graph<'_>, task: u32) -> Time {
        let next = graph.node(task).job_next;
        self.tails[next as usize] + graph.node(next).lag
    }

    #[inline]
    fn estimate_block(&self, graph: &Graph<'_>, first: usize, last: usize, ballot: &mut Ballot, rng: &mut Rng) {
        if last == first + 1 {
            return self.estimate_shift::<true>(graph, first, last, ballot, rng);
        }
        for inner in first..last {
            self.estimate_shift::<true>(graph, inner, last, ballot, rng);
            self.estimate_shift::<false>(graph, inner + 1, first, ballot, rng);
        }
        for inner in first + 2..last {
            self.estimate_shift::<true>(graph, first, inner, ballot, rng);
            self.estimate_shift::<false>(graph, last, inner - 1, ballot, rng);
        }
    }

    /// Estimates moving the path's task `from` just beyond its task `to`, which is `LATER` or earlier.
    #[inline]
    fn estimate_shift<const LATER: bool>(
        &self,
        graph: &Graph<'_>,
        from: usize,
        to: usize,
        ballot: &mut Ballot,
        rng: &mut Rng,
    ) {
        let (task, far) = (self.path[from], self.path[to]);
        let (node, far_node) = (graph.node(task), graph.node(far));
        let jumped = if LATER { &self.path[from + 1..=to] } else { &self.path[to..from] };
        // A cycle needs a path between the far task and this one's neighbour in its job.
        let may_cycle = if LATER {
            let next = graph.node(node.job_next);
            next.rank <= far_node.rank
                && (node.job_next == far
                    || self.tails[node.job_next as usize] - next.duration >= self.tails[far as usize])
        } else {
            let prev = graph.node(node.job_prev);
            graph.is_task(node.job_prev)
                && prev.rank >= far_node.rank
                && (node.job_prev == far || graph.end(node.job_prev) - prev.duration >= graph.end(far))
        };
        if may_cycle || jumped.len() > REACH {
            return;
        }
        let (mut free, behind) = match LATER {
            true => (graph.end(node.prev), far_node.next),
            false => (graph.end(far_node.prev), node.next),
        };
        let mut longest = NO_TAIL;
        let mut append = |task: u32| {
            free = free.max(graph.ready(task)) + graph.node(task).duration;
            longest = longest.max(free + self.job_tail(graph, task));
        };
        if !LATER {
            append(task);
        }
        jumped.iter().copied().for_each(&mut append);
        if LATER {
            append(task);
        }
        let estimate = longest.max(free + self.tails[behind as usize]);
        let step = Move { task, choice: node.choice, after: if LATER { far } else { far_node.prev } };
        let banned = || {
            jumped.iter().any(|&other| if LATER { self.is_banned(other, task) } else { self.is_banned(task, other) })
        };
        self.vote(ballot, Candidate { step, from, to }, (estimate, 0), banned, rng);
    }

    /// Estimates the best place on each other machine. It lies behind the tasks that end before this one is ready,
    /// and ahead of those with a shorter tail than its job; no place between the two closes a cycle.
    fn estimate_reassignments(&mut self, graph: &Graph<'_>, index: usize, ballot: &mut Ballot, rng: &mut Rng) {
        let task = self.path[index];
        let (node, ready, job_tail) = (graph.node(task), graph.ready(task), self.job_tail(graph, task));
        for choice in graph.problem.tasks[task as usize].choices().filter(|&choice| choice != node.choice as usize) {
            let on = graph.problem.choices[choice];
            if ready + on.duration + job_tail > ballot.score.0 {
                continue;
            }
            let mut after = self.cursors[on.machine as usize];
            let mut next = graph.node(after).next;
            while graph.is_task(next) && graph.end(next) <= ready {
                (after, next) = (next, graph.node(next).next);
            }
            self.cursors[on.machine as usize] = after;
            let mut best = (Time::MAX, after);
            for _ in 0..REACH {
                let through = ready.max(graph.end(after)) + job_tail.max(self.tails[next as usize]);
                best = if through < best.0 { (through, after) } else { best };
                if self.tails[next as usize] <= job_tail || !graph.is_task(next) {
                    break;
                }
                (after, next) = (next, graph.node(next).next);
            }
            let step = Move { task, choice: choice as u32, after: best.1 };
            let score = (best.0 + on.duration, on.duration - node.duration);
            let banned = || self.is_banned(task, !step.choice);
            self.vote(ballot, Candidate { step, from: index, to: index }, score, banned, rng);
        }
    }

    #[inline]
    fn vote(
        &self,
        ballot: &mut Ballot,
        candidate: Candidate,
        score: (Time, Time),
        banned: impl Fn() -> bool,
        rng: &mut Rng,
    ) {
        ballot.estimates += 1;
        if score > ballot.score {
            return;
        }
        if score.0 >= self.record && banned() {
            ballot.banned += 1;
            if ballot.best.is_none() && rng.below(ballot.banned) == 0 {
                ballot.fallback = Some(candidate);
            }
            return;
        }
        ballot.ties = if score == ballot.score { ballot.ties + 1 } else { 1 };
        if ballot.ties == 1 || rng.below(ballot.ties) == 0 {
            (ballot.best, ballot.score) = (Some(candidate), score);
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
            graph.retime(ranks.start);
            graph.retail(&mut self.tails, ranks.end);
        }
    }

    /// Where the ban on `task` running before the task `other` is kept, or on its taking the choice `!other`.
    #[inline]
    fn slot(&self, task: u32, other: u32) -> usize {
        let hash = (u64::from(task) << 32 | u64::from(other)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (hash >> 52) as usize & (self.bans.len() - 1)
    }

    #[inline]
    fn is_banned(&self, task: u32, other: u32) -> bool {
        self.bans[self.slot(task, other)] > self.clock
    }
}
