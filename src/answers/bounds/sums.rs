//! Bounds on sums over jobs, beyond what each job costs alone.
//!
//! Each job's due date is moved to its earliest completion if that is later, which leaves a tardiness to be added. On
//! a pool, the k-th job is through no sooner than under the rule of the shortest remaining work, and the least
//! tardiness pairs these times with the due dates in order (Chu 1992). Weights are peeled off in layers.

use super::Prover;
use super::pools::{Piece, Pool, Preemption, sorting};
use crate::answers::meter::Meter;
use crate::model::Time;
use crate::model::objective::{Offset, Shape};
use crate::sort::Sort;

/// The most layers of weights. Each takes a pass over all pools.
const MOST_LAYERS: usize = 16;
/// A layer begins at a weight at least this part above the last one's. Weights between are rounded down.
const LAYER_PART: i64 = 4;

impl Prover {
    pub(super) async fn refine_sum(&mut self, axis: usize, meter: &mut Meter<'_>) {
        let alone = self.goals[axis].alone(&self.relaxation);
        let mut added = 0;
        let mut below = 0;
        for _ in 0..MOST_LAYERS {
            let jobs = &self.relaxation.problem().jobs;
            let weights = jobs.iter().filter_map(|job| Some(self.goals[axis].term(job.id)?.weight));
            let Some(weight) = weights.filter(|&weight| weight > below + below / LAYER_PART).min() else { break };
            let mut most = 0;
            for index in 0..self.pools.list.len() {
                let pool = self.pools.list[index].clone();
                if !pool.is_limited {
                    continue;
                }
                self.gather_jobs(axis, &pool, weight);
                let (least, work) = match self.goals[axis].shape {
                    Shape::Count => self.fewest_late(&pool),
                    _ => self.least_tardiness(&pool),
                };
                most = most.max(least);
                self.raise(axis, alone + added + i128::from(weight - below) * most, meter);
                if below == 0 && self.goals[axis].offset == Offset::Release {
                    self.gather_jobs(axis, &pool, weight);
                    let weighted = self.least_weighted_delay(&pool);
                    self.raise(axis, alone + weighted, meter);
                }
                meter
                    .spend(work + 8 * self.pools.members(&pool).len() + 3 * sorting(self.preemption.pieces.len()))
                    .await;
            }
            added += i128::from(weight - below) * most;
            below = weight;
        }
    }

    /// Makes a piece of each job of at least `weight` that has work in the pool. Its times are not yet on the clock.
    /// It is due when that work must end for the job to cost no more than it does alone.
    fn gather_jobs(&mut self, axis: usize, pool: &Pool, weight: i64) {
        let relaxation = &self.relaxation;
        let goal = &self.goals[axis];
        let job_of = |step: u32| relaxation.problem().job_of(step as usize).id;
        self.preemption.pieces.clear();
        for members in self.pools.members(pool).chunk_by(|left, right| job_of(left.step) == job_of(right.step)) {
            let job = job_of(members[0].step);
            let Some(term) = goal.term(job).filter(|term| term.weight >= weight) else { continue };
            let earliest = relaxation.routes[job.index()].completion;
            if goal.shape == Shape::Count && earliest > term.offset {
                continue;
            }
            let due = if goal.offset == Offset::Due { earliest.max(term.offset) } else { earliest };
            let steps = members.iter().map(|member| &relaxation.steps[member.step as usize]);
            self.preemption.pieces.push(Piece {
                release: steps.clone().map(|step| step.start).min().unwrap_or(0),
                due: due - steps.map(|step| step.tail).min().unwrap_or(0),
                work: members.iter().map(|member| member.work).sum(),
                weight: term.weight,
            });
        }
    }

    fn least_tardiness(&mut self, pool: &Pool) -> (i128, usize) {
        let Self { relaxation, pools, preemption: Preemption { pieces, waiting, times }, .. } = self;
        times.clear();
        times.extend(pieces.iter().map(|piece| piece.due));
        times.sort_all();
        pieces.sort_all();
        let Some(mut time) = pieces.first().map(|piece| piece.release) else { return (0, 0) };
        pieces.iter_mut().for_each(|piece| piece.release = pools.clock(relaxation, pool, piece.release));

        let mut clock = Time::MIN;
        let mut coming = pieces.iter().peekable();
        let mut dues = times.iter();
        let mut tardiness = 0;
        let mut work = 4 * pieces.len() * pools.units(pool).len();
        waiting.clear();
        while let Some(next) = coming.peek().map(|piece| piece.release).or(waiting.peek().map(|_| Time::MAX)) {
            match waiting.pop() {
                Some((less_left, _)) if clock - less_left <= next => {
                    clock -= less_left;
                    let (reached, spent) = pools.reaches(relaxation, pool, time, clock);
                    time = reached;
                    work += spent;
                    tardiness += dues.next().map_or(0, |&due| i128::from((time - due).max(0)));
                }
                running => {
                    waiting.extend(running.map(|(less_left, _)| (less_left + (next - clock), 0)));
                    waiting.extend(coming.next().map(|piece| (-piece.work, 0)));
                    clock = next;
                }
            }
        }
        (tardiness, work)
    }

    /// The rule of Moore (1968), with all jobs there when the first is.
    fn fewest_late(&mut self, pool: &Pool) -> (i128, usize) {
        let Self { relaxation, pools, preemption: Preemption { pieces, waiting, .. }, .. } = self;
        let Some(first) = pieces.iter().map(|piece| piece.release).min() else { return (0, 0) };
        pieces.retain(|piece| piece.due <= relaxation.reach());
        pieces.sort_on(|piece| (piece.due, piece.work));
        let mut clock = pools.clock(relaxation, pool, first);
        let mut late = 0;
        waiting.clear();
        for piece in pieces.iter() {
            clock += piece.work;
            waiting.push((piece.work, 0));
            if clock > pools.clock(relaxation, pool, piece.due.max(first)) {
                clock -= waiting.pop().map_or(0, |longest| longest.0);
                late += 1;
            }
        }
        (late, 4 * pieces.len() * pools.units(pool).len())
    }

    /// The rule of Smith (1956), with all jobs there when the first is and nothing ever closed.
    fn least_weighted_delay(&mut self, pool: &Pool) -> i128 {
        let pieces = &mut self.preemption.pieces;
        let Some(first) = pieces.iter().map(|piece| piece.release).min() else { return 0 };
        let product = |left: &Piece, right: &Piece| i128::from(left.work) * i128::from(right.weight);
        pieces.sort_unstable_by(|left, right| product(left, right).cmp(&product(right, left)).then(left.cmp(right)));
        let mut done = 0;
        let delays = pieces.iter().map(|piece| {
            done += piece.work;
            i128::from(piece.weight) * i128::from(first + done / pool.capacity - piece.due)
        });
        delays.sum()
    }
}
