//! What fixed work settles of a flow shop's one job order.
//!
//! On each machine the fixed operations run in their order, and before all free ones. Usually that
//! puts the begun jobs in one line ahead of the rest: they are *pinned*. Where jobs skip machines,
//! only some pairs are ordered, and a decoder has to repair the orders that it is given.

use alloc::vec::Vec;

use super::digraph::Digraph;
use super::machine_orders::MachineOrders;
use crate::error::error;
use crate::model::plant::Plant;
use crate::model::{JobId, OperationId, Placement};
use crate::sort::Sort;
use crate::{Result, fallible};

#[derive(Debug, Default)]
pub(crate) struct BegunOrder {
    /// How many of the last open jobs run ahead of all others.
    pub pinned: usize,
    /// Edges lead to what must come earlier. The sequenced jobs are the first nodes; the others only pass order on.
    pub(super) earlier: Digraph,
}

impl BegunOrder {
    /// Orders the open jobs as [`Problem::jobs`](super::Problem::jobs) lists them, pinned jobs last.
    /// Fixed operations that tie in time, and `frozen` ones that tie in their planned starts, are put in an order that fits.
    pub(super) fn new(
        plant: &Plant,
        fixed: &mut Vec<Placement>,
        frozen: &mut [OperationId],
        open: &mut Vec<JobId>,
    ) -> Result<Self> {
        // Frozen work has its turn after all fixed work, at times that serve only to order it.
        let count = fixed.len();
        let tie = |&operation: &OperationId| {
            (plant.planned(operation).map(|planned| planned.start), plant.durations(operation)[0].1 > 0)
        };
        for (tied, turn) in frozen.chunk_by(|one, other| tie(one) == tie(other)).zip(plant.settings.now + 1..) {
            for &operation in tied {
                fallible::push(fixed, Placement::new(operation, plant.durations(operation)[0].0, turn, turn))?;
            }
        }
        let order = Self::of_work(plant, fixed, open);
        frozen.iter_mut().zip(&fixed[count..]).for_each(|(operation, placement)| *operation = placement.operation);
        fixed.truncate(count);
        order
    }

    fn of_work(plant: &Plant, fixed: &mut [Placement], open: &mut Vec<JobId>) -> Result<Self> {
        if fixed.is_empty() {
            return Ok(Self::default());
        }
        let job_of = |placement: &Placement| plant.operations[placement.operation.index()].job.0;
        let order = with_ties_open(plant, fixed)?.topological_order()?;
        let mut rank = fallible::filled(plant.jobs.len(), usize::MAX)?;
        for (position, &node) in order.iter().enumerate().filter(|&(_, &node)| (node as usize) < plant.jobs.len()) {
            rank[node as usize] = position;
        }
        if let Some(stuck) = fixed.iter().find(|placement| rank[job_of(placement) as usize] == usize::MAX) {
            let work = if fixed.iter().any(|work| plant.is_frozen(work.operation)) { "frozen" } else { "fixed" };
            let error = error!(InvalidInstance, "{work} work makes jobs pass each other in a flow shop");
            return Err(plant.blame(stuck.operation, error));
        }
        fixed.sort_once_on(|placement| {
            let step = plant.operations[placement.operation.index()].step;
            (placement.start, placement.end, rank[job_of(placement) as usize], step)
        });

        let mut last = fallible::filled(plant.machines.len(), None)?;
        let mut edges = Vec::new();
        for placement in fixed.iter() {
            if let Some(earlier) = last[placement.machine.index()].replace(job_of(placement)) {
                fallible::push(&mut edges, (earlier, job_of(placement)))?;
            }
        }
        for (job, machine) in free_steps(plant) {
            if let Some(earlier) = last[machine] {
                fallible::push(&mut edges, (earlier, job))?;
            }
        }
        Self::pin(plant.jobs.len(), &edges, open)
    }

    /// Peels off jobs while only one open job can come next, and keeps the edges among the rest.
    fn pin(jobs: usize, edges: &[(u32, u32)], open: &mut Vec<JobId>) -> Result<Self> {
        const PEELED: u32 = u32::MAX;
        let graph = Digraph::new(jobs, edges.iter().copied())?;
        let mut waiting = graph.in_degrees()?;
        let is_open = |job: u32| open.binary_search(&JobId(job)).is_ok();
        let (mut finished, mut next) = (fallible::with_capacity(jobs)?, fallible::with_capacity(jobs)?);
        for job in (0..jobs as u32).filter(|&job| waiting[job as usize] == 0) {
            if is_open(job) { next.push(job) } else { finished.push(job) }
        }
        let mut pinned = Vec::new();
        // The last open job stays sequenced, so that there is always an order to search.
        let can_pin = |next: &[u32], pinned: &[JobId]| next.len() == 1 && pinned.len() + 1 < open.len();
        while let Some(job) = finished.pop().or_else(|| if can_pin(&next, &pinned) { next.pop() } else { None }) {
            if is_open(job) {
                fallible::push(&mut pinned, JobId(job))?;
            }
            waiting[job as usize] = PEELED;
            for &later in graph.successors(job) {
                waiting[later as usize] -= 1;
                if waiting[later as usize] == 0 {
                    if is_open(later) { next.push(later) } else { finished.push(later) }
                }
            }
        }

        let left = |job: &u32| waiting[*job as usize] != PEELED;
        let sequenced = open.iter().map(|job| job.0).filter(left);
        let passing_on = (0..jobs as u32).filter(|job| left(job) && !is_open(*job));
        let mut node = fallible::filled(jobs, 0)?;
        let nodes = sequenced.chain(passing_on).zip(0..).map(|(job, index)| node[job as usize] = index).count();
        let kept = edges.iter().filter(|edge| left(&edge.0));
        let earlier = Digraph::new(nodes, kept.map(|&(from, to)| (node[to as usize], node[from as usize])))?;
        open.retain(|job| left(&job.0));
        open.extend_from_slice(&pinned);
        Ok(Self { pinned: pinned.len(), earlier: if earlier.has_edges() { earlier } else { Digraph::default() } })
    }

    /// The size of the graph of what must come earlier; 0 when any order of the sequenced jobs will do.
    pub fn nodes(&self) -> usize {
        self.earlier.nodes()
    }
}

/// The job and machine of each operation that is neither fixed nor frozen.
fn free_steps(plant: &Plant) -> impl Iterator<Item = (u32, usize)> {
    let free =
        plant.routes.iter().filter(|&&operation| plant.fixed(operation).is_none() && !plant.is_frozen(operation));
    free.map(|&operation| (plant.operations[operation.index()].job.0, plant.durations(operation)[0].0.index()))
}

/// The order that the machines impose on jobs, leaving open that of operations which tie in time.
fn with_ties_open(plant: &Plant, fixed: &[Placement]) -> Result<Digraph> {
    let mut orders = MachineOrders::new(plant.jobs.len(), plant.machines.len(), plant.operations.len())?;
    for placement in fixed {
        let job = plant.operations[placement.operation.index()].job.0;
        orders.append(placement.machine.index(), job, (placement.start, placement.end))?;
    }
    free_steps(plant).try_for_each(|(job, machine)| orders.put_behind(machine, job))?;
    orders.graph()
}
