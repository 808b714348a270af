//! The best idle time for a chain of completions, when finishing early has a cost.
//!
//! Less the work ahead of it, a job's completion may not fall along the chain, and its cost is convex: an isotonic
//! regression (Garey, Tarjan and Wilfong 1988), solved in one pass with a heap of the points where the slope changes.
//! Time is the machine's clock, so under a calendar the result is a good guess and not the best.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

use super::{Context, Shape, Slopes};
use crate::memory::Memory;
use crate::model::problem::Calendar;
use crate::model::{MAX_OBJECTIVES, Time};

/// What waiting gains and costs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Timing {
    pub slopes: Slopes,
    /// No job waits so long that it passes this value of a maximum, or, where a count has one, turns late.
    pub ceilings: [Option<i64>; MAX_OBJECTIVES],
}

/// A job's completion in a chain.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Link {
    pub job: u32,
    /// The least ticks of the clock since the completion before.
    pub gap: Time,
    /// When it completes if nothing waits, and the time beyond which it does not wait.
    pub earliest: Time,
    pub latest: Time,
    /// Whether the maxima without a ceiling are charged to it, as the chain's last.
    pub is_last: bool,
}

/// The other two fields are clocks less `work`, which is the sum of the gaps so far.
#[derive(Clone, Copy)]
struct Fitted {
    job: u32,
    work: Time,
    earliest: Time,
    /// The best if no job followed.
    best: Time,
}

pub(crate) struct IdleFit {
    /// Where the slope of the cost so far changes, and the bits of by how much.
    bends: BinaryHeap<(Time, u64)>,
    chain: Vec<Fitted>,
}

impl IdleFit {
    /// Takes no memory unless the criteria reward waiting.
    pub fn new(context: &Context, memory: &mut Memory) -> Self {
        let jobs = if context.criteria.rewards_waiting() { context.problem().jobs.len() } else { 0 };
        Self { bends: memory.empty(jobs * context.criteria.list().len()).into(), chain: memory.empty(jobs) }
    }

    pub fn clear(&mut self) {
        self.bends.clear();
        self.chain.clear();
    }

    /// Adds to the chain. Without a `calendar`, the clock is the time.
    pub fn push(&mut self, context: &Context, timing: &Timing, calendar: Option<&Calendar>, link: Link) {
        let criteria = &context.criteria;
        let latest = criteria.latest_hold() + context.problem().horizon;
        let work = self.chain.last().map_or(0, |before| before.work) + link.gap;
        let shifted = |time: Time| calendar.map_or(time, |calendar| calendar.open_before(time.clamp(0, latest))) - work;
        let mut rise = 0.0;
        let mut deadline = link.latest;
        for (axis, term) in criteria.terms(link.job as usize).iter().enumerate().filter(|(_, term)| term.weight > 0) {
            let slope = timing.slopes[axis] * term.weight as f64;
            let bend = match (criteria.list()[axis].shape, timing.ceilings[axis]) {
                (Shape::Sum, _) => slope,
                (Shape::Deviation, _) => 2.0 * slope,
                (Shape::Max, None) if link.is_last => slope,
                (shape, Some(ceiling)) => {
                    deadline = deadline.min(match shape {
                        Shape::Max => term.offset.saturating_add(ceiling),
                        Shape::Count if link.earliest <= term.offset => term.offset,
                        _ => Time::MAX,
                    });
                    continue;
                }
                _ => continue,
            };
            self.bends.push((shifted(term.offset), bend.to_bits()));
            rise += slope;
        }
        self.flatten(rise);
        let earliest = shifted(link.earliest);
        if deadline < latest {
            self.cut(earliest.max(shifted(deadline.max(0))));
        }
        let best = self.bends.peek().map_or(earliest, |bend| bend.0.max(earliest));
        self.chain.push(Fitted { job: link.job, work, earliest, best });
    }

    /// From the last job to the first, each with the clock at which it had best complete, if that is later than it
    /// could. The last does not wait beyond the clock `latest`.
    pub fn completions(&self, latest: Time) -> impl Iterator<Item = (usize, Option<Time>)> {
        let mut next = latest.saturating_sub(self.chain.last().map_or(0, |last| last.work));
        self.chain.iter().rev().map(move |fitted| {
            next = next.min(fitted.best).max(fitted.earliest);
            (fitted.job as usize, (next > fitted.earliest).then_some(next + fitted.work))
        })
    }

    /// Takes away the part of the cost that rises, which ends with a slope of `rise`.
    fn flatten(&mut self, mut rise: f64) {
        /// Rounding leaves slopes of less than this part of a bend where there are none.
        const ROUNDING: f64 = 1e-9;
        while let Some((time, bend)) = self.bends.pop().map(|(time, bits)| (time, f64::from_bits(bits))) {
            rise -= bend;
            if rise < -ROUNDING * bend {
                return self.bends.push((time, (-rise).to_bits()));
            }
        }
    }

    /// Makes the cost stop falling at `deadline`.
    fn cut(&mut self, deadline: Time) {
        let mut fall = 0.0;
        while self.bends.peek().is_some_and(|bend| bend.0 > deadline) {
            fall += self.bends.pop().map_or(0.0, |bend| f64::from_bits(bend.1));
        }
        if fall > 0.0 {
            self.bends.push((deadline, fall.to_bits()));
        }
    }
}
