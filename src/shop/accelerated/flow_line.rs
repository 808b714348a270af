//! Flow shops on the vector path.

use alloc::boxed::Box;
use core::ops::Range;

use super::reduction::Reduction;
use crate::Result;
use crate::kernel::Level;
use crate::kernel::lanes::{ForLanes, Lanes};
use crate::kernel::line::{Candidates, Line, Scorer};
use crate::kernel::taillard::{Relocator, Taillard};
use crate::memory::Memory;
use crate::pareto::Point;
use crate::shop::{Context, Orders};

/// About how many cells of the recurrence one slice of candidates fills.
const SLICE_WORK: usize = 1 << 19;

/// Scores job orders with the line kernel.
pub(crate) struct FlowOrders<'a> {
    context: &'a Context,
    lanes: Box<dyn Scorer>,
    base: Point,
    slice: usize,
}

struct MakeLine<'a>(&'a Reduction<'a>, &'a mut Memory);

impl ForLanes for MakeLine<'_> {
    type Output = Result<Box<dyn Scorer>>;

    #[cold]
    fn make<V: Lanes>(self, token: V::Token) -> Self::Output {
        Ok(self.1.boxed(|memory| Line::<V>::new(token, self.0.layout.clone(), self.0, memory))?)
    }
}

struct MakeTaillard<'a>(&'a Reduction<'a>, &'a mut Memory);

impl ForLanes for MakeTaillard<'_> {
    type Output = Result<Box<dyn Relocator>>;

    fn make<V: Lanes>(self, token: V::Token) -> Self::Output {
        let Self(line, memory) = self;
        Ok(memory.boxed(|memory| Taillard::<V>::new(token, line.layout.jobs, line.layout.machines, line, memory))?)
    }
}

/// Taillard's acceleration on `level`. The reduction must [be simple](Reduction::is_simple).
pub(crate) fn relocator(reduction: &Reduction<'_>, level: Level, memory: &mut Memory) -> Result<Box<dyn Relocator>> {
    level.with_lanes(reduction.latest.max(reduction.layout.jobs as u64 + 4), 0, MakeTaillard(reduction, memory))
}

impl<'a> FlowOrders<'a> {
    pub fn new(context: &'a Context, reduction: &Reduction<'_>, memory: &mut Memory) -> Result<Self> {
        Ok(Self {
            context,
            lanes: context.level.with_lanes(reduction.latest, reduction.largest_sum, MakeLine(reduction, memory))?,
            base: reduction.base,
            slice: (SLICE_WORK / (reduction.layout.jobs * reduction.layout.machines))
                .next_multiple_of(32)
                .clamp(16, 512),
        })
    }
}

impl Orders for FlowOrders<'_> {
    fn jobs(&self) -> usize {
        self.context.problem().sequenced_jobs()
    }

    fn slice(&self) -> usize {
        self.slice
    }

    fn score(&mut self, order: &[u32]) -> Point {
        let mut point = [self.base];
        self.lanes.score(Candidates::One { order }, &self.base, &mut point);
        point[0]
    }

    fn score_batch(&mut self, orders: &[u32], points: &mut [Point]) {
        let len = self.jobs();
        let count = points.len().min(orders.len() / len);
        self.lanes.score(Candidates::Batch { orders, len }, &self.base, &mut points[..count]);
    }

    fn score_insertions(&mut self, order: &[u32], job: u32, positions: Range<usize>, points: &mut [Point]) {
        let points = &mut points[..positions.len()];
        self.lanes.score(Candidates::Insertions { order, job, positions }, &self.base, points);
    }

    fn score_exchanges(&mut self, order: &[u32], first: usize, seconds: Range<usize>, points: &mut [Point]) {
        let points = &mut points[..seconds.len()];
        self.lanes.score(Candidates::Exchanges { order, first, seconds }, &self.base, points);
    }

    fn write_solution(&mut self, order: &[u32], solution: &mut [u32]) {
        self.context.sequence_mut(solution).copy_from_slice(order);
    }
}
