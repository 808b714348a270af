//! The neighbourhood of tabu search, and the choice of its best move.
//!
//! Only a move on a critical path can shorten it. Within a block of that path, a task goes to the block's front or
//! back, or the first or last task goes inside (N7). With setups, neighbours inside it change places too. Any task of
//! the path may also change its machine. Moves are ranked by the longest path through the tasks they shift, estimated
//! from the heads and tails before the move.

use crate::model::Time;
use crate::rng::Rng;
use crate::shop::disjunctive::{Lengths, Move, Segment};

/// The most places on another machine that are estimated for one task.
const REACH: usize = 32;
/// The most tasks of a critical path whose moves are estimated in one step.
const STRETCH: usize = 128;

/// What a tick more of work counts against a change of machine. Where all machines are busy, it delays some other path.
/// Above 1 it keeps tasks from slower machines that stand idle.
const WORKLOAD: f64 = 0.5;

/// A move, with the stretch of the path that it reverses.
#[derive(Clone, Copy, Default)]
pub(super) struct Candidate {
    pub step: Move,
    /// The task's index on the path, and that of the farthest task it jumps over; its own for a change of machine.
    pub from: usize,
    pub to: usize,
}

pub(super) struct Selection<'s, B, const PLACED: bool> {
    lengths: Lengths<'s, PLACED>,
    path: &'s [u32],
    /// Whether a task may not run before another, or not take the choice that is the other's complement.
    is_banned: B,
    /// An estimate up to this promises a record, and overrides a ban.
    aspiration: Time,
    rng: &'s mut Rng,
    /// The best move so far that is allowed: by its estimate, then its change of duration, then at random.
    best: Option<Candidate>,
    score: (Time, Time),
    ties: usize,
    /// One of the banned moves at random.
    fallback: Option<Candidate>,
    banned: usize,
    estimates: usize,
}

impl<'s, B: Fn(u32, u32) -> bool, const PLACED: bool> Selection<'s, B, PLACED> {
    pub fn new(
        lengths: Lengths<'s, PLACED>,
        path: &'s [u32],
        is_banned: B,
        aspiration: Time,
        rng: &'s mut Rng,
    ) -> Self {
        let score = (Time::MAX, 0);
        Self {
            lengths,
            path,
            is_banned,
            aspiration,
            rng,
            best: None,
            score,
            ties: 0,
            fallback: None,
            banned: 0,
            estimates: 0,
        }
    }

    /// The move to make, and how many were estimated. `cursors` has an entry for each machine if there is a choice of them.
    pub fn choose(mut self, cursors: &mut [u32]) -> Option<(Candidate, usize)> {
        let (graph, path) = (self.lengths.graph, self.path);
        let skipped = if path.len() > STRETCH { self.rng.below(path.len()).saturating_sub(STRETCH / 2) } else { 0 };
        let stretch = skipped..path.len().min(skipped + STRETCH);
        let mut first = stretch.start;
        for last in stretch.clone() {
            if last + 1 == stretch.end || graph.node(path[last]).next != path[last + 1] {
                if first < last {
                    self.estimate_block(first, last);
                }
                first = last + 1;
            }
        }
        if !cursors.is_empty() {
            cursors.iter_mut().zip(0..).for_each(|(cursor, machine)| *cursor = graph.machine_anchor(machine));
            stretch.for_each(|index| self.estimate_reassignments(index, cursors));
        }
        Some((self.best.or(self.fallback)?, self.estimates))
    }

    /// The tasks that a move jumps over grow by one from each move to the next, so each takes constant time.
    fn estimate_block(&mut self, first: usize, last: usize) {
        let (lengths, path, graph) = (self.lengths, self.path, self.lengths.graph);
        let choice = graph.node(path[first]).choice;
        let setups = lengths.setups(choice);
        let alone = |index: usize| lengths.segment(path[index], graph.node(path[index]).choice);
        let ahead_of = |index: usize| lengths.up_to(graph.node(path[index]).prev, choice);
        let behind = |index: usize| lengths.from(graph.node(path[index]).next, choice);
        let join = |parts: [&Segment; 3]| parts[0].then(parts[1], setups).then(parts[2], setups);
        let (ahead, rest) = (ahead_of(first), behind(last));
        let (first_task, last_task) = (alone(first), alone(last));
        // What comes before and after the moved task, for each of the four kinds of move.
        let (mut before_first, mut after_last) = (ahead, rest);
        let (mut from_first, mut to_last) = (first_task, last_task);
        for far in 1..=last - first {
            let (inner, task) = (first + far, alone(first + far));
            let behind_inner = behind(inner);
            before_first = before_first.then(&task, setups);
            self.consider_shift(first, inner, join([&before_first, &first_task, &behind_inner]).longest);
            if far > 1 {
                let jumped = from_first.then(&behind_inner, setups);
                self.consider_shift(inner, first, join([&ahead, &task, &jumped]).longest);
            }
            from_first = from_first.then(&task, setups);
            if far == last - first {
                break;
            }
            let (inner, task) = (last - far, alone(last - far));
            let ahead_of_inner = ahead_of(inner);

            self.consider_shift(inner, last, join([&ahead_of_inner, &to_last, &task.then(&rest, setups)]).longest);
            to_last = task.then(&to_last, setups);
            after_last = task.then(&after_last, setups);
            if far > 1 {
                self.consider_shift(last, inner, join([&ahead_of_inner, &last_task, &after_last]).longest);
                if !setups.is_none() {
                    let swapped = alone(inner + 1).then(&task, setups);
                    self.consider_shift(
                        inner,
                        inner + 1,
                        join([&ahead_of_inner, &swapped, &behind(inner + 1)]).longest,
                    );
                }
            }
        }
    }

    /// Considers moving the path's task `from` just beyond its task `to`.
    #[inline(always)]
    fn consider_shift(&mut self, from: usize, to: usize, estimate: Time) {
        self.estimates += 1;
        if (estimate, 0) <= self.score {
            self.admit_shift(from, to, estimate);
        }
    }

    fn admit_shift(&mut self, from: usize, to: usize, estimate: Time) {
        let (lengths, graph) = (self.lengths, self.lengths.graph);
        let (task, far) = (self.path[from], self.path[to]);
        let (node, far_node) = (graph.node(task), graph.node(far));
        // A cycle needs a path between the far task and this one's neighbour in its job.
        let may_cycle = if from < to {
            let next = graph.node(node.job_next);
            next.rank <= far_node.rank
                && (node.job_next == far || lengths.tail(node.job_next) - next.duration >= lengths.tail(far))
        } else {
            let prev = graph.node(node.job_prev);
            graph.is_task(node.job_prev)
                && prev.rank >= far_node.rank
                && (node.job_prev == far || lengths.head(node.job_prev) - prev.duration >= lengths.head(far))
        };
        if may_cycle {
            return;
        }
        let is_banned = match from < to {
            true => self.path[from + 1..=to].iter().any(|&other| (self.is_banned)(other, task)),
            false => self.path[to..from].iter().any(|&other| (self.is_banned)(task, other)),
        };
        let step = Move { task, choice: node.choice, after: if from < to { far } else { far_node.prev } };
        self.admit(Candidate { step, from, to }, (estimate, 0), is_banned);
    }

    /// Estimates the best place on each other machine. It lies behind the tasks that end before this one is ready,
    /// and ahead of those with a shorter tail than its job; no place between the two closes a cycle. A machine's
    /// cursor is a node that ends no later than the task is ready.
    fn estimate_reassignments(&mut self, index: usize, cursors: &mut [u32]) {
        let (lengths, graph, task) = (self.lengths, self.lengths.graph, self.path[index]);
        let node = graph.node(task);
        let (ready, job_tail) = (lengths.job_head(task), lengths.job_tail(task));
        for choice in graph.problem.tasks[task as usize].choices().map(|choice| choice as u32) {
            let on = graph.problem.choices[choice as usize];
            let moved = lengths.segment(task, choice);
            if choice == node.choice || moved.longest > self.score.0 {
                continue;
            }
            let mut after = cursors[on.machine as usize];
            let mut next = graph.node(after).next;
            while graph.is_task(next) && lengths.head(next) <= ready {
                (after, next) = (next, graph.node(next).next);
            }
            cursors[on.machine as usize] = after;
            let setups = lengths.setups(choice);
            let mut best = (Time::MAX, after);
            for _ in 0..REACH {
                let through =
                    lengths.up_to(after, choice).then(&moved, setups).then(&lengths.from(next, choice), setups);
                best = if through.longest < best.0 { (through.longest, after) } else { best };
                if lengths.tail(next) <= job_tail || !graph.is_task(next) {
                    break;
                }
                (after, next) = (next, graph.node(next).next);
            }
            let added = on.duration - node.duration;
            let score = (best.0 + (WORKLOAD * added.max(0) as f64) as Time, added);
            self.estimates += 1;
            if score <= self.score {
                let candidate = Candidate { step: Move { task, choice, after: best.1 }, from: index, to: index };
                self.admit(candidate, score, (self.is_banned)(task, !choice));
            }
        }
    }

    /// Takes in a move that is no worse than the best.
    #[inline]
    fn admit(&mut self, candidate: Candidate, score: (Time, Time), is_banned: bool) {
        if is_banned && score.0 > self.aspiration {
            self.banned += 1;
            if self.best.is_none() && self.rng.below(self.banned) == 0 {
                self.fallback = Some(candidate);
            }
            return;
        }
        self.ties = if score == self.score { self.ties + 1 } else { 1 };
        if self.ties == 1 || self.rng.below(self.ties) == 0 {
            (self.best, self.score) = (Some(candidate), score);
        }
    }
}
