//! First schedules for a job shop whose routes mostly run one way, such as from cutting to finishing.
//!
//! There the jobs should go through one after another, as in a flow shop, so that the later machines start early.
//! Priority rules advance all jobs together, and tabu search, which moves one task at a time, takes minutes to undo that.

use alloc::vec::Vec;

use crate::memory::Memory;
use crate::model::Problem;
use crate::rng::Rng;
use crate::shop::disjunctive::Graph;
use crate::sort::Sort;

/// The least root mean square of the machines' positions at which routes count as running one way. Random routes have
/// under 0.1, and two stages 0.25.
const LEAST_DIRECTION: f64 = 0.15;
/// The part of the schedule over which the jobs' starts are spread, and by how much it varies between members.
const SPREAD: f64 = 0.65;
const SPREAD_NOISE: f64 = 0.2;
/// The noise on the slope indexes, in mean durations.
const NOISE: f64 = 0.15;

pub(super) struct Staggering {
    /// For each machine, the mean place of its tasks in their jobs, from −½ to ½.
    positions: Vec<f64>,
    /// The jobs in their order with their keys, and then the same for the tasks.
    keys: Vec<(i64, u32)>,
}

fn place_in_job(problem: &Problem, task: usize) -> f64 {
    let tasks = problem.job_of(task).tasks();
    ((task - tasks.start) as f64 + 0.5) / tasks.len() as f64
}

impl Staggering {
    /// `None` if the routes run no one way.
    pub fn new(problem: &Problem, memory: &mut Memory) -> Option<Self> {
        let mut counts = memory.scratch(problem.machines.len(), 0.0)?;
        let mut positions = memory.scratch(problem.machines.len(), 0.0)?;
        for choice in &problem.choices {
            let machine = choice.machine as usize;
            counts[machine] += 1.0;
            positions[machine] +=
                (place_in_job(problem, choice.task as usize) - 0.5 - positions[machine]) / counts[machine];
        }
        let squares: f64 = positions.iter().map(|position| position * position).sum();
        let has_direction = squares > LEAST_DIRECTION * LEAST_DIRECTION * positions.len() as f64;
        has_direction.then(|| Self {
            positions: memory.generated(positions.len(), |machine| positions[machine]),
            keys: memory.empty(problem.tasks.len() + problem.jobs.len()),
        })
    }

    /// Writes the graph's choices with the jobs in the order of their slope indexes (Palmer 1965): those with more work
    /// on the later machines go first.
    pub fn write(&mut self, graph: &Graph<'_>, rng: &mut Rng, sequence: &mut [u32]) {
        const GRAIN: f64 = (1_u64 << 30) as f64;
        let (problem, jobs) = (graph.problem, graph.problem.jobs.len());
        self.keys.clear();
        for (job, facts) in (0..).zip(&problem.jobs) {
            let moment = |task: usize| {
                graph.node(task as u32).duration as f64 * self.positions[graph.machine(task as u32) as usize]
            };
            let slope = facts.tasks().map(moment).sum::<f64>() / problem.mean_duration + NOISE * rng.exponential();
            self.keys.push(((-slope * GRAIN) as i64, job));
        }
        self.keys.sort_once_on(|&key| key);
        let spread = SPREAD + SPREAD_NOISE * (rng.unit() - rng.unit());
        for rank in 0..jobs {
            for task in problem.jobs[self.keys[rank].1 as usize].tasks() {
                let time = spread * rank as f64 / jobs as f64 + (1.0 - spread) * place_in_job(problem, task);
                self.keys.push(((time * GRAIN) as i64, task as u32));
            }
        }
        self.keys[jobs..].sort_all();
        sequence.iter_mut().zip(&self.keys[jobs..]).for_each(|(gene, &(_, task))| *gene = graph.node(task).choice);
    }
}
