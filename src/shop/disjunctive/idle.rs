//! Idle time, for `deviation`: the holds that bring early jobs of a given graph nearer to their due dates.
//!
//! 1. On each machine alone, the best ends of its last tasks are an isotonic regression.
//!    This settles how late a job may become for the sake of early ones ahead of it.
//! 2. A backward pass over the graph finds how late each task can run within those ends.
//! 3. A forward pass by the placement rule holds each job up to then, but not past its due date.
//!
//! Without calendars that is optimal wherever last tasks delay only last tasks, as on parallel machines and hybrid
//! flow shops. Elsewhere it is close, and a search reaches the rest by [pinning](Idler::pin) completions.

use alloc::vec::Vec;

use super::Graph;
use super::timing::UNBOUNDED;
use crate::memory::Memory;
use crate::model::Time;
use crate::pareto::Point;
use crate::shop::timing::{IdleFit, Link, Timing};
use crate::shop::{Context, Shape, Slopes};

/// How much waiting is wanted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Waits {
    /// No job that counts toward a makespan, or without one no job at all, waits to end later than this.
    pub ceiling: Time,
    /// The cost of one unit of each criterion. A job does not wait if that costs more than it saves.
    pub slopes: Slopes,
}

#[derive(Clone, Copy, Default)]
struct Wish {
    /// The completion to wait for, if any.
    target: Option<Time>,
    /// The latest completion that it accepts.
    limit: Time,
    pin: Option<Time>,
    hold: Time,
}

pub(crate) struct Idler {
    wishes: Vec<Wish>,
    /// For each node, its latest start, and then its end.
    times: Vec<Time>,
    /// Whether in the latest schedule a task is held back by the next on its machine.
    blocked: Vec<bool>,
    fit: IdleFit,
}

impl Idler {
    /// Takes no memory unless the criteria reward waiting.
    pub fn new(context: &Context, memory: &mut Memory) -> Self {
        let (problem, needed) = (context.problem(), usize::from(context.criteria.rewards_waiting()));
        let jobs = needed * problem.jobs.len();
        Self {
            wishes: memory.filled(jobs, Wish::default()),
            times: memory.filled(needed * Graph::size(problem), 0),
            blocked: memory.filled(needed * problem.tasks.len(), false),
            fit: IdleFit::new(context, memory),
        }
    }

    /// Asks for a job to complete at a given time, as far as the others allow, and returns the pin it had.
    pub fn pin(&mut self, job: usize, completion: Option<Time>) -> Option<Time> {
        core::mem::replace(&mut self.wishes[job].pin, completion)
    }

    /// A task's end in the schedule last scored.
    pub fn end(&self, task: u32) -> Time {
        self.times[task as usize]
    }

    pub fn is_blocked(&self, task: u32) -> bool {
        self.blocked[task as usize]
    }

    /// Writes the solution last scored.
    pub fn write(&self, graph: &Graph<'_>, solution: &mut [u32]) {
        graph.write(solution);
        self.wishes.iter().enumerate().for_each(|(job, wish)| graph.context.set_hold(solution, job, wish.hold));
    }

    /// The values with idle time of a timed graph, whose values without are `earliest`.
    pub fn score(&mut self, graph: &Graph<'_>, earliest: &Point, waits: &Waits) -> Point {
        (0..self.wishes.len()).for_each(|job| self.wish(graph, job, earliest, waits));
        (0..graph.problem.machines.len()).for_each(|machine| self.balance(graph, machine as u32, waits));
        self.run_backward(graph);
        self.run_forward(graph, earliest)
    }

    /// Takes a solution's holds as they are, and scores them.
    pub fn score_holds(&mut self, graph: &Graph<'_>, earliest: &Point, solution: &[u32]) -> Point {
        self.wishes.iter_mut().enumerate().for_each(|(job, wish)| wish.hold = graph.context.hold(solution, job));
        self.run_forward(graph, earliest)
    }

    fn wish(&mut self, graph: &Graph<'_>, job: usize, earliest: &Point, waits: &Waits) {
        let (criteria, soonest) = (&graph.context.criteria, graph.end(graph.last_task(job)));
        let has_makespan = criteria.list().iter().any(|criterion| criterion.is_makespan());
        let (mut target, mut limit, mut gain) = (None, if has_makespan { UNBOUNDED } else { waits.ceiling }, 0.0);
        let (mut free_until, mut lateness_cost) = (UNBOUNDED, 0.0);
        let terms = criteria.list().iter().zip(criteria.terms(job)).enumerate();
        for (axis, (criterion, term)) in terms.filter(|(_, (_, term))| term.weight > 0) {
            let price = waits.slopes[axis] * term.weight as f64;
            match (criterion.shape, criterion.is_makespan()) {
                (Shape::Deviation, _) => (target, gain) = (Some(term.offset), gain + price),
                (_, true) => limit = limit.min(earliest[axis].max(waits.ceiling)),
                (Shape::Max, _) => limit = limit.min(term.offset + earliest[axis]),
                (Shape::Sum | Shape::Count, _) => {
                    (free_until, lateness_cost) = (free_until.min(term.offset), lateness_cost + price);
                }
                (Shape::Setup | Shape::Cost | Shape::Workload | Shape::Moves, _) => {}
            }
        }
        if lateness_cost > gain {
            limit = limit.min(free_until);
        }
        let wish = &mut self.wishes[job];
        (wish.target, wish.limit) = (wish.pin.or(target), wish.pin.unwrap_or(limit).max(soonest));
    }

    /// Lowers the limits of a machine's waiting jobs to their best ends on that machine alone.
    fn balance(&mut self, graph: &Graph<'_>, machine: u32, waits: &Waits) {
        let list = graph.context.criteria.list();
        let deviates = |axis: usize| list.get(axis).is_some_and(|criterion| criterion.shape == Shape::Deviation);
        let slopes =
            core::array::from_fn(|axis| if deviates(axis) { waits.slopes[axis].max(f64::MIN_POSITIVE) } else { 0.0 });
        let timing = Timing { slopes, ceilings: Default::default() };
        let calendar = Some(&graph.problem.machines[machine as usize].calendar).filter(|calendar| calendar.opens());
        let mut task = graph.node(graph.machine_anchor(machine)).next;
        let mut gap = 0;
        self.fit.clear();
        while graph.is_task(task) {
            let node = graph.node(task);
            let job = graph.problem.tasks[task as usize].job;
            gap += node.duration + graph.setup(task);
            if !graph.is_task(node.job_next)
                && matches!(self.wishes[job as usize], Wish { target: Some(_), pin: None, .. })
            {
                let latest = self.wishes[job as usize].limit;
                let link =
                    Link { job, gap: core::mem::take(&mut gap), earliest: graph.end(task), latest, is_last: false };
                self.fit.push(graph.context, &timing, calendar, link);
            }
            task = node.next;
        }
        for (job, best) in self.fit.completions(Time::MAX) {
            let best = best.map_or(0, |clock| calendar.map_or(clock, |calendar| calendar.reaches(clock)));
            let wish = &mut self.wishes[job];
            // The backward pass makes a job early only if it must be.
            wish.limit = wish.limit.min(best.max(wish.target.unwrap_or(0)).max(graph.end(graph.last_task(job))));
        }
    }

    fn run_backward(&mut self, graph: &Graph<'_>) {
        let latest_hold = graph.context.criteria.latest_hold();
        self.times[graph.tasks()..].fill(UNBOUNDED);
        for (job, wish) in self.wishes.iter().enumerate() {
            self.times[graph.job_anchor(job) as usize] = wish.limit;
        }
        for &task in graph.order().iter().rev() {
            let (end, is_blocked) = graph.latest_end(task, |node| self.times[node as usize]);
            self.times[task as usize] = graph.latest_start(task, end.max(graph.end(task)));
            self.blocked[task as usize] = is_blocked;
        }
        for (job, wish) in self.wishes.iter_mut().enumerate() {
            let last = graph.last_task(job);
            let on_time = |target: Time| graph.latest_start(last, target.max(graph.end(last)));
            wish.hold = wish.target.map_or(0, on_time).min(self.times[last as usize]).clamp(0, latest_hold);
        }
    }

    fn run_forward(&mut self, graph: &Graph<'_>, earliest: &Point) -> Point {
        let (problem, criteria) = (graph.problem, &graph.context.criteria);
        self.times[graph.tasks()..].copy_from_slice(&graph.ends[graph.tasks()..]);
        // Until its turn, a task's time is its hold.
        self.times[..graph.tasks()].fill(0);
        for (job, wish) in self.wishes.iter().enumerate() {
            self.times[graph.last_task(job) as usize] = wish.hold;
        }
        for &task in graph.order() {
            let node = graph.node(task);
            let ready = (self.times[node.job_prev as usize] + node.lag).max(self.times[task as usize]);
            let free = self.times[node.prev as usize];
            self.times[task as usize] = match graph.slots.get(node.prev as usize) {
                // A task that nothing holds back keeps its earliest end.
                _ if ready <= graph.ready(task) && free == graph.end(node.prev) => graph.end(task),
                Some(before) => {
                    let state = before.state().held_until(problem.calendar(node.choice as usize), free);
                    problem.place(node.choice as usize, ready, state).end
                }
                None => ready.max(free) + node.duration,
            };
        }
        let mut point = criteria.base();
        for job in 0..self.wishes.len() {
            criteria.add(&mut point, job, self.end(graph.last_task(job)), 0);
        }
        for (axis, _) in criteria.list().iter().enumerate().filter(|(_, criterion)| criterion.shape == Shape::Setup) {
            point[axis] = earliest[axis];
        }
        point
    }
}
