//! The critical tree: which tasks a cost depends on, and how much.
//!
//! Each task waits for one node, its cause, so the causes form a forest. A job's price is what one tick of its
//! completion costs, and a task's *pressure* is the sum of the prices of the jobs that wait for it. For the makespan
//! alone that marks one critical path.

use alloc::vec::Vec;

use super::Graph;
use crate::memory::Memory;
use crate::model::Problem;
use crate::pareto::Point;
use crate::rng::Rng;
use crate::shop::Shape;

pub(crate) struct CriticalTree {
    pub(super) pressures: Vec<f32>,
    pub(super) causes: Vec<u32>,
    /// The cost of one unit of each criterion.
    pub(super) slopes: [f64; 4],
    /// The first `count` are the tasks under pressure that a move could bring forward.
    movable: Vec<u32>,
    count: usize,
}

impl CriticalTree {
    pub fn new(problem: &Problem, memory: &mut Memory) -> Self {
        Self {
            pressures: memory.filled(Graph::size(problem), 0.0),
            causes: memory.filled(problem.tasks.len(), 0),
            slopes: [0.0; 4],
            movable: memory.filled(problem.tasks.len(), 0),
            count: 0,
        }
    }

    /// Grows the tree of a timed graph whose values are `point`. A task counts as movable only if its pressure is
    /// above `share` of the highest price.
    pub fn grow(&mut self, graph: &Graph<'_>, point: &Point, slopes: [f64; 4], share: f32, rng: &mut Rng) {
        let (problem, criteria) = (graph.problem, &graph.context.criteria);
        let (pressures, jobs) = (&mut self.pressures[..], problem.jobs.len());
        pressures.fill(0.0);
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
                        pressures[last as usize] += slope * (term.weight * i64::from(late > 0)) as f32;
                    }
                    Shape::Count if late > 0 => pressures[last as usize] += slope / late as f32,
                    _ => {}
                }
            }
            pressures[latest as usize] += if ties > 0 { slope } else { 0.0 };
        }
        let prices = (0..jobs).map(|job| pressures[graph.last_task(job) as usize]);
        let least = share * prices.fold(0.0, |highest, price| if price > highest { price } else { highest });

        let (flexible, mut count) = (problem.choices.len() > problem.tasks.len() || problem.has_setups, 0);
        for &task in graph.order().iter().rev() {
            let (cause, pressure) = (graph.cause(task), pressures[task as usize]);
            self.causes[task as usize] = cause;
            pressures[cause as usize] += pressure;
            self.movable[count] = task;
            let queued = (cause == graph.node(task).prev) & graph.is_task(cause);
            count += usize::from((pressure > least) & (flexible | queued));
        }
        (self.slopes, self.count) = (slopes, count);
    }

    pub fn movable(&self) -> &[u32] {
        &self.movable[..self.count]
    }
}
