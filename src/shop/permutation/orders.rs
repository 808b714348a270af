//! Schedules given by an order of jobs, and the moves on such orders.

use core::ops::Range;

use crate::model::Shop;
use crate::pareto::Point;
use crate::shop::Context;

/// Scores orders of the jobs `0..jobs()`. Each shop has its own way from an order to a schedule.
///
/// An order may leave jobs out; its point then counts only those in it. A call scores at most
/// [`slice`](Self::slice) candidates, into as many `points`.
pub(crate) trait Orders: Send {
    fn jobs(&self) -> usize;

    /// How many candidates make a small piece of work. It is the same on every vector level.
    fn slice(&self) -> usize;

    fn score(&mut self, order: &[u32]) -> Point;

    /// Scores complete orders that lie end to end.
    fn score_batch(&mut self, orders: &[u32], points: &mut [Point]) {
        for (order, point) in orders.chunks_exact(self.jobs()).zip(points) {
            *point = self.score(order);
        }
    }

    /// Scores putting `job`, which `order` lacks, at each of `positions` within `0..=order.len()`.
    fn score_insertions(&mut self, order: &[u32], job: u32, positions: Range<usize>, points: &mut [Point]);

    /// Scores exchanging the job at `first` with that at each of the later positions `seconds`.
    fn score_exchanges(&mut self, order: &[u32], first: usize, seconds: Range<usize>, points: &mut [Point]);

    /// Writes the solution that a complete order stands for.
    fn write_solution(&mut self, order: &[u32], solution: &mut [u32]);
}

/// The jobs of a solution in the order in which their first tasks are listed.
pub(crate) fn read_order(context: &Context, solution: &[u32], order: &mut [u32]) {
    let (problem, sequence) = (context.problem(), &solution[..context.sequence_len()]);
    if problem.shop == Shop::Flow {
        return order.copy_from_slice(sequence);
    }
    let tasks = sequence.iter().map(|&choice| problem.choices[choice as usize].task as usize);
    let firsts = tasks.filter(|&task| problem.jobs[problem.tasks[task].job as usize].tasks().start == task);
    for (job, task) in order.iter_mut().zip(firsts) {
        *job = problem.tasks[task].job;
    }
}

/// Writes `order` with `job` put at `position`.
pub(crate) fn write_insertion(order: &[u32], job: u32, position: usize, target: &mut [u32]) {
    target[..position].copy_from_slice(&order[..position]);
    target[position] = job;
    target[position + 1..=order.len()].copy_from_slice(&order[position..]);
}

/// Cuts `positions` into runs of at most `slice`.
pub(crate) fn slices(positions: Range<usize>, slice: usize) -> impl Iterator<Item = Range<usize>> {
    positions.clone().step_by(slice).map(move |start| start..positions.end.min(start + slice))
}
