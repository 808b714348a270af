//! The critical tree: which tasks a cost depends on, and how much.
//!
//! Each task waits for one node, its cause, so the causes form a forest. A job's price is what one tick of its
//! completion costs, and a task's *shadow price* is the sum of the prices of the jobs that wait for it. For the makespan
//! alone that marks one critical path.

use alloc::vec::Vec;

use super::Graph;
use crate::memory::Memory;
use crate::model::Problem;
use crate::model::problem::Features;
use crate::pareto::Point;
use crate::rng::Rng;
use crate::shop::{Shape, Slopes};

pub(crate) struct CriticalTree {
    pub(super) shadow_prices: Vec<f32>,
    pub(super) causes: Vec<u32>,
    /// The cost of one unit of each criterion.
    pub(super) slopes: Slopes,
    /// The first `count` are the tasks with a shadow price that a move could bring forward.
    movable: Vec<u32>,
    count: usize,
}

impl CriticalTree {
    pub fn new(problem: &Problem, memory: &mut Memory) -> Self {
        Self {
            shadow_prices: memory.filled(Graph::size(problem), 0.0),
            causes: memory.filled(problem.tasks.len(), 0),
            slopes: [0.0; 4],
            movable: memory.filled(problem.tasks.len(), 0),
            count: 0,
        }
    }

    /// Grows the tree of a timed graph whose values are `point`. A task counts as movable only if its shadow price is
    /// above `share` of the highest price.
    pub fn grow(&mut self, graph: &Graph<'_>, point: &Point, slopes: Slopes, share: f32, rng: &mut Rng) {
        let (problem, criteria) = (graph.problem, &graph.context.criteria);
        let (shadow_prices, jobs) = (&mut self.shadow_prices[..], problem.jobs.len());
        shadow_prices.fill(0.0);
        for (axis, criterion) in criteria.list().iter().enumerate() {
            let slope = slopes[axis] as f32;
            let (mut ties, mut latest) = (0, 0);
            for job in 0..jobs {
                let (last, term) = (graph.last_task(job), criteria.terms(job)[axis]);
                let late = graph.end(last) - term.offset;
                match criterion.shape {
                    Shape::Max if late == point[axis] => {
                        ties += 1;
                        latest = if ties == 1 || rng.below(ties) == 0 { last } else { latest };
                    }
                    Shape::Sum | Shape::Deviation => {
                        shadow_prices[last as usize] += slope * (term.weight * i64::from(late > 0)) as f32;
                    }
                    Shape::Count if late > 0 => shadow_prices[last as usize] += slope / late as f32,
                    _ => {}
                }
            }
            shadow_prices[latest as usize] += if ties > 0 { slope } else { 0.0 };
        }
        let prices = (0..jobs).map(|job| shadow_prices[graph.last_task(job) as usize]);
        let least = share * prices.fold(0.0, |highest, price| if price > highest { price } else { highest });

        let (flexible, mut count) =
            (problem.features.has(Features::of(&[Features::MACHINE_CHOICE, Features::SETUPS])), 0);
        for &task in graph.order().iter().rev() {
            let (cause, shadow_price) = (graph.cause(task), shadow_prices[task as usize]);
            self.causes[task as usize] = cause;
            shadow_prices[cause as usize] += shadow_price;
            self.movable[count] = task;
            let queued = (cause == graph.node(task).prev) & graph.is_task(cause);
            count += usize::from((shadow_price > least) & (flexible | queued));
        }
        (self.slopes, self.count) = (slopes, count);
    }

    pub fn movable(&self) -> &[u32] {
        &self.movable[..self.count]
    }
}
