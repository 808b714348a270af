//! Iterated greedy and Pareto local search on an order of jobs, for any shop that can score one.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::frame::{Pace, Specialist};
use super::goal::Goal;
use crate::Result;
use crate::memory::Memory;
use crate::pareto::Point;
use crate::search::Run;
use crate::shop::orders::{read_order, slices, write_insertion};
use crate::shop::{Context, Orders};

pub(crate) struct Greedy<'a> {
    context: &'a Context,
    orders: Box<dyn Orders + 'a>,
    order: Vec<u32>,
    accepted: Vec<u32>,
    jobs: Vec<u32>,
    candidate: Vec<u32>,
    points: Vec<Point>,
}

impl<'a> Greedy<'a> {
    pub fn new(context: &'a Context, orders: Box<dyn Orders + 'a>, memory: &mut Memory) -> Result<Self> {
        let jobs = orders.jobs();
        Ok(Self {
            context,
            order: memory.generated(jobs, |job| job as u32)?,
            accepted: memory.filled(jobs, 0)?,
            jobs: memory.generated(jobs, |job| job as u32)?,
            candidate: memory.filled(jobs, 0)?,
            points: memory.filled(orders.slice().min(jobs), Point::default())?,
            orders,
        })
    }

    /// Puts `job` where it costs least, and returns that cost.
    async fn insert(&mut self, run: &mut Run, goal: &Goal, job: u32) -> f64 {
        let Self { orders, order, points, candidate, .. } = self;
        let mut best = (0, f64::INFINITY);
        for positions in slices(0..order.len() + 1, orders.slice()) {
            let points = &mut points[..positions.len()];
            orders.score_insertions(order, job, positions.clone(), points);
            if order.len() + 1 == orders.jobs() {
                run.archive.offer_all(points, |index, solution| {
                    write_insertion(order, job, positions.start + index, candidate);
                    orders.write_solution(candidate, solution);
                });
            }
            let (index, cost) = goal.cheapest(points);
            if cost < best.1 {
                best = (positions.start + index, cost);
            }
            run.spend(points.len()).await;
        }
        order.insert(best.0, job);
        best.1
    }

    async fn reinsert_each(&mut self, run: &mut Run, goal: &Goal) -> f64 {
        let mut cost = f64::INFINITY;
        run.rng.shuffle(&mut self.jobs);
        for index in 0..self.jobs.len() {
            let job = self.jobs[index];
            self.order.retain(|&other| other != job);
            cost = self.insert(run, goal, job).await;
        }
        cost
    }
}

impl Specialist for Greedy<'_> {
    fn pace(&self) -> Pace {
        let sweep = (self.orders.jobs() as u64).pow(2);
        Pace {
            first_effort: 4 * sweep,
            most_effort: 4000 * sweep,
            growth: 50,
            end_effort: 100,
            sums: 4,
            gaps: 2,
            explore_effort: 100,
            merge_interval: 256 * self.orders.slice() as u64,
        }
    }

    async fn seed(&mut self, run: &mut Run) {
        let point = self.orders.score(&self.order);
        run.archive.offer(&point, |solution| self.orders.write_solution(&self.order, solution));
        run.spend(1).await;
    }

    async fn improve(&mut self, run: &mut Run, goal: &Goal, start: &[u32], effort: u64) {
        let until = run.spent() + effort;
        let temperature = goal.cost_of_slip(&self.context.criteria, 2.0);
        read_order(self.context, start, &mut self.accepted);
        let mut accepted = f64::INFINITY;
        while run.spent() < until {
            self.order.copy_from_slice(&self.accepted);
            let mut removed = arrayvec::ArrayVec::<u32, 4>::new();
            while !removed.is_full() && !self.order.is_empty() {
                removed.push(self.order.remove(run.rng.below(self.order.len())));
            }
            for job in removed {
                self.insert(run, goal, job).await;
            }
            let cost = self.reinsert_each(run, goal).await;
            if run.rng.accepts(cost - accepted, temperature) {
                self.accepted.copy_from_slice(&self.order);
                accepted = cost;
            }
        }
    }

    async fn explore(&mut self, run: &mut Run, member: &[u32]) {
        for position in 0..self.orders.jobs() {
            read_order(self.context, member, &mut self.order);
            let job = self.order.remove(position);
            self.insert(run, &Goal::only(0), job).await;
        }
    }
}
