//! A time window: the tasks up to some rank, with prices in place of all that comes later.
//!
//! A move in a large plant may shift thousands of tasks, and a gain on one critical path is lost to the next, so
//! exact scores are both dear and flat. Here the critical tree is blurred: a task passes its pressure to both its
//! predecessors, the more to one the later it ends, and a job that is nearly late has nearly its price. Each arc that
//! leaves the window then costs its pressure times an exponential of its delay, which rewards time saved on every
//! nearly critical path. Calendars can turn a short delay into a long one, which no price foresees, so each task also
//! has a deadline: the latest start that keeps the jobs about as punctual as they are.

use alloc::vec::Vec;

use super::timing::UNBOUNDED;
use super::{Graph, mean_duration};
use crate::memory::Memory;
use crate::model::{Problem, Time};
use crate::pareto::Point;

use crate::shop::Shape;

/// What a node outside the window charges. A task's arcs are from its job and its machine.
#[derive(Clone, Copy, Default)]
struct Toll {
    /// When each arc let it start, in its machine's open ticks; for a job's anchor, the completion and its bound.
    inputs: [Time; 2],
    pressures: [f32; 2],
    /// The charge for the window as it was last kept.
    charged: f64,
}

pub(crate) struct Window {
    tolls: Vec<Toll>,
    pressures: Vec<f32>,
    /// Each task's latest start, and at each job's anchor its latest completion.
    latest: Vec<Time>,
    /// The charges of the trial in hand.
    quotes: Vec<(u32, f64)>,
    slopes: [f64; 4],
    mean_duration: f32,
    /// One over the ticks of slack that halve a price.
    per_tick: f32,
    thrift: f64,
}

impl Window {
    pub fn new(problem: &Problem, memory: &mut Memory) -> Self {
        Self {
            tolls: memory.filled(Graph::size(problem), Toll::default()),
            pressures: memory.filled(Graph::size(problem), 0.0),
            quotes: memory.empty(problem.machines.len() + problem.jobs.len()),
            slopes: [0.0; 4],
            mean_duration: mean_duration(problem) as f32,
            per_tick: 1.0,
            thrift: 0.0,
            latest: memory.filled(Graph::size(problem), 0),
        }
    }

    /// What it costs to delay a task by one tick.
    #[inline]
    pub fn pressure(&self, task: u32) -> f32 {
        self.pressures[task as usize]
    }

    /// Sets the prices and deadlines for a timed graph with values `point`. `blur` is in mean durations. Each job
    /// outside the window may become later by what costs `leeway`.
    pub fn price(&mut self, graph: &Graph<'_>, point: &Point, slopes: [f64; 4], blur: f32, leeway: f64) {
        (self.slopes, self.per_tick) = (slopes, 1.0 / (blur * self.mean_duration));
        self.pressures.fill(0.0);
        self.latest[graph.tasks()..].fill(UNBOUNDED);
        self.price_jobs(graph, point, leeway);
        for &task in graph.order().iter().rev() {
            let (node, inputs, pressure) = (graph.node(task), graph.inputs(task), self.pressure(task));
            let odds = power(((inputs[0] - inputs[1]) as f32 * self.per_tick).clamp(-20.0, 20.0));
            let pressures =
                [odds, 1.0].map(|share| if pressure > 1e-20 { pressure * share / (1.0 + odds) } else { 0.0 });
            self.pressures[node.job_prev as usize] += pressures[0];
            self.pressures[node.prev as usize] += pressures[1];
            self.latest[task as usize] = graph.latest_start(task, &self.latest).0;
            let charged = self.setup_cost(graph, task, graph.setup(task));
            self.tolls[task as usize] = Toll { inputs, pressures, charged };
        }
    }

    fn price_jobs(&mut self, graph: &Graph<'_>, point: &Point, leeway: f64) {
        let (criteria, jobs, per_tick) = (&graph.context.criteria, 0..graph.problem.jobs.len(), self.per_tick);
        for job in jobs.clone() {
            let end = graph.end(graph.last_task(job));
            let charged = self.completion_cost(graph, job, end);
            self.tolls[graph.job_anchor(job) as usize] =
                Toll { inputs: [end, UNBOUNDED], pressures: [0.0; 2], charged };
        }
        for (axis, criterion) in criteria.list().iter().enumerate() {
            let (is_maximum, slope) = (criterion.shape == Shape::Max, self.slopes[axis]);
            let counts =
                |&job: &usize| criteria.terms(job)[axis].weight > 0 && criterion.shape != Shape::Setup && slope > 0.0;
            // Where this criterion begins to charge a job, and how near the job is to that, from 0 to 1.
            let edge = |job: usize| criteria.terms(job)[axis].offset + if is_maximum { point[axis] } else { 0 };
            let nearness = |job: usize| {
                let last = graph.last_task(job);
                power((graph.clock(last, graph.end(last)) - graph.clock(last, edge(job))).min(0) as f32 * per_tick)
            };
            let rivals: f32 = jobs.clone().filter(|job| is_maximum && counts(job)).map(nearness).sum();
            for job in jobs.clone().filter(counts) {
                let (last, anchor) = (graph.last_task(job), graph.job_anchor(job) as usize);
                let late = (graph.end(last) - edge(job)).max(0);
                let price = match criterion.shape {
                    Shape::Count => slope / (f64::from(self.mean_duration) + late as f64),
                    _ => slope * criteria.terms(job)[axis].weight as f64,
                };
                let pressure = price as f32 * nearness(job) / rivals.max(1.0);
                self.pressures[last as usize] += pressure;
                self.tolls[anchor].pressures[0] += if is_maximum { pressure } else { 0.0 };
                let give = ((leeway / price) as Time).min(graph.problem.horizon);
                self.latest[anchor] = self.latest[anchor].min(edge(job) + late + give);
                let wall = &mut self.tolls[anchor].inputs[1];
                *wall = if is_maximum { (*wall).min(edge(job) + give) } else { *wall };
            }
        }
    }

    /// Puts a least price on every tick by which a machine leaves the window later. Without it, the search
    /// would fritter away all slack.
    pub fn set_thrift(&mut self, price: f64) {
        self.thrift = price;
    }

    #[inline]
    fn delay_cost(&self, pressure: f32, delay: Time) -> f64 {
        let per_tick = self.per_tick / 2.0;
        f64::from(pressure * (power(delay as f32 * per_tick) - 1.0) / (per_tick * core::f32::consts::LN_2))
    }

    /// What a job's completion costs in the criteria that are sums.
    fn completion_cost(&self, graph: &Graph<'_>, job: usize, completion: Time) -> f64 {
        let criteria = &graph.context.criteria;
        let terms = criteria.list().iter().zip(criteria.terms(job)).zip(self.slopes);
        let costs = terms.map(|((criterion, &term), slope)| match criterion.shape {
            Shape::Max => 0.0,
            // An early job can wait.
            Shape::Deviation => slope * Shape::Sum.part(term, completion, 0) as f64,
            shape => slope * shape.part(term, completion, 0) as f64,
        });
        costs.sum()
    }

    #[inline]
    pub(super) fn setup_cost(&self, graph: &Graph<'_>, task: u32, setup: Time) -> f64 {
        if setup == 0 { 0.0 } else { graph.setup_cost(task, setup, &self.slopes) }
    }

    /// By how much a task outside the window raises its charge, now that its predecessors have been retimed.
    #[inline]
    pub(super) fn quote_task(&mut self, graph: &Graph<'_>, task: u32) -> f64 {
        let (toll, inputs, latest) = (&self.tolls[task as usize], graph.inputs(task), self.latest[task as usize]);
        let delays = [0, 1].map(|arc| inputs[arc] - toll.inputs[arc]);
        let start = inputs[0].max(inputs[1]);
        if start > toll.inputs[0].max(toll.inputs[1]) && latest < UNBOUNDED / 2 && start > graph.clock(task, latest) {
            return f64::INFINITY;
        }
        let charge = self.delay_cost(toll.pressures[0], delays[0])
            + self.delay_cost(toll.pressures[1], delays[1])
            + self.thrift * delays[1] as f64
            + self.setup_cost(graph, task, graph.next_setup(task));
        self.quote(task, charge)
    }

    /// The same for the job whose last task this is.
    #[inline]
    pub(super) fn quote_job(&mut self, graph: &Graph<'_>, last: u32) -> f64 {
        let (anchor, end) = (graph.node(last).job_next, graph.end(last));
        let Toll { inputs: [old_end, deadline], pressures, .. } = self.tolls[anchor as usize];
        if end > deadline {
            return f64::INFINITY;
        }
        let delay = graph.clock(last, end) - graph.clock(last, old_end);
        let job = graph.problem.tasks[last as usize].job as usize;
        self.quote(anchor, self.delay_cost(pressures[0], delay) + self.completion_cost(graph, job, end))
    }

    fn quote(&mut self, node: u32, charge: f64) -> f64 {
        self.quotes.push((node, charge));
        charge - self.tolls[node as usize].charged
    }

    /// Ends a trial.
    #[inline]
    pub fn settle(&mut self, kept: bool) {
        for (node, charge) in self.quotes.drain(..).filter(|_| kept) {
            self.tolls[node as usize].charged = charge;
        }
    }
}

/// About 2 to the power of `level`: a float's exponent, and a parabola for the rest.
#[inline]
fn power(level: f32) -> f32 {
    let biased = level.clamp(-80.0, 60.0) + 127.0;
    let (whole, part) = (biased as u32, biased - (biased as u32) as f32);
    f32::from_bits(whole << 23) * (1.0 + part * (2.0 + part) / 3.0)
}
