//! Bounds on the makespan and the maximum tardiness, by refuting values.
//!
//! A value gives each job a latest completion, and so each step a window. If the work cannot fit the windows, no
//! schedule has that value or a lower one. Ever dearer tests are used to show it.

use super::Prover;
use super::line::Line;
use super::pools::{Kind, Piece, Pool, Preemption, sorting};
use super::windows::{OPEN, Windows};
use crate::answers::meter::Meter;
use crate::memory::Memory;
use crate::model::objective::Shape;
use crate::model::{MAX_OBJECTIVES, Problem, Time};
use crate::sort::Sort;

/// The dearest tests go up by this part of a schedule's length at a time. Their cost rises steeply towards the
/// optimum, so a bolder try could use up all the work that there is and show nothing.
const STRIDES: Time = 400;

pub(super) struct Maxima {
    windows: Windows,
    line: Line,
}

impl Maxima {
    /// It takes no memory unless it `is_needed`.
    pub fn new(problem: &Problem, is_needed: bool, memory: &mut Memory) -> Self {
        Self { windows: Windows::new(problem, is_needed, memory), line: Line::new(problem, is_needed, memory) }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Test {
    /// Each pool's work fits if it may be interrupted.
    Overload,
    /// The same, after edge finding has narrowed the windows.
    Edges,
    /// Branching on a flow line, and shaving elsewhere.
    Search,
}

impl Prover {
    /// A pool's work and setups, from its first start on, and then the shortest way to a job's end.
    pub(super) async fn bound_by_loads(&mut self, axis: usize, meter: &mut Meter<'_>) -> i128 {
        let Self { relaxation, pools, goals, .. } = self;
        let mut bound = Time::MIN;
        for pool in pools.list.iter().filter(|pool| pool.is_limited) {
            let mut first = Time::MAX;
            let mut tail = Time::MAX;
            let mut work = 0;
            let mut is_whole = true;
            for member in pools.members(pool) {
                let step = &relaxation.steps[member.step as usize];
                let term = goals[axis].term_of_step(relaxation, member.step as usize);
                is_whole &= term.is_some();
                if let Some(term) = term {
                    first = first.min(step.start);
                    tail = tail.min(step.tail - term.offset);
                    work += member.work;
                }
            }
            meter.spend(4 * pools.members(pool).len()).await;
            if first < Time::MAX {
                // Setups may be done before any job is there.
                let now = relaxation.instance.now() - relaxation.problem().origin;
                let with_setups = pools.clock(relaxation, pool, now) + work + if is_whole { pool.setups } else { 0 };
                let clock = with_setups.max(pools.clock(relaxation, pool, first) + work);
                bound = bound.max(pools.reaches(relaxation, pool, first, clock).0 + tail);
            }
        }
        bound.into()
    }

    pub(super) async fn refine_maxima(&mut self, meter: &mut Meter<'_>) {
        let mut strides = [0; MAX_OBJECTIVES];
        let length = self.relaxation.routes.iter().map(|route| route.completion).max().unwrap_or(0);
        for test in [Test::Overload, Test::Edges] {
            for (axis, stride) in strides.iter_mut().enumerate().take(self.goals.len()) {
                if self.goals[axis].shape == Shape::Max {
                    self.bisect(axis, test, meter).await;
                    let latest = self.maxima.windows.latest_end().max(length);
                    *stride = (latest / STRIDES).max(1);
                }
            }
        }
        // The objectives take turns, since one could go on for good.
        while strides.iter().any(|&stride| stride > 0) {
            for (axis, stride) in strides.iter_mut().enumerate().filter(|(_, stride)| **stride > 0) {
                if !self.refutes(axis, self.bounds[axis] + *stride - 1, Test::Search, meter).await {
                    *stride /= 2;
                }
            }
        }
    }

    /// Raises a bound to a value that `test` does not refute.
    async fn bisect(&mut self, axis: usize, test: Test, meter: &mut Meter<'_>) {
        if !self.refutes(axis, self.bounds[axis], test, meter).await {
            return;
        }
        let mut stride = self.relaxation.problem().mean_duration as Time;
        while self.refutes(axis, self.bounds[axis] + stride - 1, test, meter).await {
            stride *= 2;
        }
        let mut stands = self.bounds[axis] + stride - 1;
        while self.bounds[axis] < stands {
            let middle = self.bounds[axis] + (stands - self.bounds[axis]) / 2;
            if !self.refutes(axis, middle, test, meter).await {
                stands = middle;
            }
        }
    }

    /// Whether `test` shows that no schedule has `value` or less. If so, the bound is raised.
    async fn refutes(&mut self, axis: usize, value: i64, test: Test, meter: &mut Meter<'_>) -> bool {
        let Self { relaxation, pools, goals, maxima: Maxima { windows, line }, .. } = self;
        let goal = &goals[axis];
        let may_fit = if test == Test::Search && line.is_usable() {
            line.may_fit(relaxation, goal, value, meter).await
        } else {
            windows.open(relaxation, goal, value);
            let fits = windows.narrow(relaxation, pools, test >= Test::Edges, meter).await
                && (test < Test::Search || windows.shave(relaxation, pools, meter).await);
            fits && self.pools_fit(meter).await
        };
        if !may_fit {
            self.raise(axis, i128::from(value) + 1, meter);
        }
        !may_fit
    }

    async fn pools_fit(&mut self, meter: &mut Meter<'_>) -> bool {
        for index in 0..self.pools.list.len() {
            let pool = self.pools.list[index].clone();
            if !pool.is_limited {
                continue;
            }
            let windows = &self.maxima.windows;
            let pieces = self.pools.members(&pool).iter().map(|member| {
                let (release, due) = windows.of(member.step as usize);
                Piece { release, due, work: member.work, weight: 0 }
            });
            self.preemption.pieces.clear();
            self.preemption.pieces.extend(pieces.filter(|piece| piece.due < OPEN && piece.work > 0));
            let count = self.preemption.pieces.len();
            let fits = self.stage_fits(&pool) && self.fits_interrupted(&pool);
            meter.spend(3 * sorting(count) + 4 * count * self.pools.units(&pool).len()).await;
            if !fits {
                return false;
            }
        }
        true
    }

    /// Each machine that is used works between one step's earliest start and one's latest end, and no two machines
    /// share either (Santos, Hunsucker and Deal 1995).
    fn stage_fits(&mut self, pool: &Pool) -> bool {
        let Preemption { pieces, times, .. } = &mut self.preemption;
        pieces.sort_all();
        if !pool.is_serial || pool.kind == Kind::Machine || pieces.is_empty() {
            return true;
        }
        times.clear();
        times.extend(pieces.iter().map(|piece| piece.due));
        times.sort_all();
        let spans = pieces.iter().zip(times.iter().rev()).map(|(piece, due)| (due - piece.release).max(0));
        spans.take(pool.capacity as usize).sum::<Time>() >= pieces.iter().map(|piece| piece.work).sum()
    }

    /// Jackson's rule on the pool's clock: of the pieces that are there, the one that is due first runs. They come
    /// sorted by their releases.
    fn fits_interrupted(&mut self, pool: &Pool) -> bool {
        let Self { relaxation, pools, preemption: Preemption { pieces, waiting, .. }, .. } = self;
        let clock_at = |time| pools.clock(relaxation, pool, time);
        let mut clock = Time::MIN;
        waiting.clear();
        for piece in pieces.iter().map(Some).chain([None]) {
            let next = piece.map_or(Time::MAX, |piece| clock_at(piece.release));
            while let Some((less_due, left)) = waiting.pop() {
                if clock + left > -less_due {
                    return false;
                }
                if clock + left > next {
                    waiting.push((less_due, left - (next - clock)));
                    break;
                }
                clock += left;
            }
            clock = next;
            waiting.extend(piece.map(|piece| (-clock_at(piece.due), piece.work)));
        }
        true
    }
}
