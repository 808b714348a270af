//! Scores orders and their neighbours a slice at a time, and counts them.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::aim::Aim;
use crate::Result;
use crate::memory::Memory;
use crate::pareto::Point;
use crate::search::genetic::meter::Meter;
use crate::search::{Launch, Run};
use crate::shop::orders::slices;
use crate::shop::{Context, Orders, accelerated};

/// An order of jobs with its point.
pub(super) struct Candidate {
    pub order: Vec<u32>,
    pub point: Point,
}

impl Candidate {
    pub fn new(context: &Context, memory: &mut Memory) -> Self {
        let order = memory.generated(context.problem().sequenced_jobs(), |job| job as u32);
        Self { order, point: Point::default() }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.order.copy_from_slice(&other.order);
        self.point = other.point;
    }
}

pub(super) struct Sequencer<'a> {
    pub context: &'a Context,
    pub orders: Box<dyn Orders + 'a>,
    /// Room for one slice.
    pub points: Vec<Point>,
    pub meter: Meter,
}

impl<'a> Sequencer<'a> {
    pub fn new(context: &'a Context, launch: &mut Launch) -> Result<Self> {
        let orders = accelerated::orders(context, &mut launch.memory)?;
        let points = launch.memory.filled(orders.slice().min(orders.jobs()).max(1), Point::default());
        launch.merge_interval = 512 * orders.slice() as u64;
        Ok(Self { context, orders, points, meter: Meter::default() })
    }

    pub fn jobs(&self) -> usize {
        self.context.problem().sequenced_jobs()
    }

    pub async fn score(&mut self, run: &mut Run, order: &[u32]) -> Point {
        let point = self.orders.score(order);
        self.meter.scored(run, 1).await;
        point
    }

    /// Scores a complete order, and offers it to the engine's archive.
    pub async fn present(&mut self, run: &mut Run, candidate: &mut Candidate) {
        candidate.point = self.orders.score(&candidate.order);
        self.offer(run, candidate);
        self.meter.scored(run, 1).await;
    }

    pub fn offer(&mut self, run: &mut Run, candidate: &Candidate) {
        run.archive.offer(&candidate.point, |solution| self.orders.write_solution(&candidate.order, solution));
    }

    /// Puts `job` at the first of the positions where it costs least.
    pub async fn insert(&mut self, run: &mut Run, aim: &Aim, candidate: &mut Candidate, job: u32) {
        let (mut best, mut least) = (0, f64::INFINITY);
        for positions in slices(0..candidate.order.len() + 1, self.points.len()) {
            let points = &mut self.points[..positions.len()];
            self.orders.score_insertions(&candidate.order, job, positions.clone(), points);
            for (position, point) in positions.zip(points.iter()) {
                let cost = aim.cost(point);
                if cost < least {
                    (best, least, candidate.point) = (position, cost, *point);
                }
            }
            self.meter.scored(run, points.len()).await;
        }
        candidate.order.insert(best, job);
    }
}
