//! The criteria that count the machines' work, task by task: cost, workload and moves.

use alloc::vec::Vec;

use crate::memory::Memory;
use crate::model::Time;
use crate::model::objective::Term;
use crate::model::problem::Allocation;
use crate::pareto::Point;
use crate::shop::old_order::{OldOrder, Turn};
use crate::shop::{Context, Shape, rate};

pub(super) struct Tally {
    /// Machine by machine, one for each criterion. Empty unless one is a workload.
    pub workloads: Vec<i64>,
    /// For each criterion that counts moves, with its axis.
    orders: Vec<(usize, OldOrder)>,
    /// The tasks that are still to come.
    left: usize,
}

impl Tally {
    pub fn new(context: &Context, memory: &mut Memory) -> Self {
        let problem = context.problem();
        let list = context.criteria.list();
        let loaded = if context.criteria.has(Shape::Workload) { problem.machines.len() } else { 0 };
        let axes = (0..list.len()).filter(|&axis| list[axis].shape == Shape::Moves && problem.planned().is_some());
        Self {
            workloads: memory.filled(loaded * list.len(), 0),
            orders: memory.mapped(axes, |axis, memory| (axis, OldOrder::new(problem, memory))),
            left: 0,
        }
    }

    /// Leaves only the frozen work, and adds that to `point`.
    pub fn clear(&mut self, context: &Context, point: &mut Point) {
        let problem = context.problem();
        self.workloads.fill(0);
        self.left = problem.tasks.len();
        self.orders.iter_mut().for_each(|(_, order)| order.clear());
        for (index, work) in problem.frozen_work().iter().enumerate().filter(|_| context.criteria.counts_work()) {
            let terms = context.criteria.frozen_terms(index);
            let machine = work.placement.machine.index();
            self.add_work(context, point, terms, machine, work.setup_ticks + work.work_ticks);
            for (axis, order) in &mut self.orders {
                point[*axis] += order.take(problem, Turn::of_frozen(problem, work, terms[*axis].weight > 0));
            }
        }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.workloads.copy_from_slice(&other.workloads);
        self.orders.iter_mut().zip(&other.orders).for_each(|(own, others)| own.1.copy_from(&others.1));
        self.left = other.left;
    }

    /// Adds `choice`, which has just been `placed`. A load's work is charged to its first task.
    #[inline]
    pub fn add(&mut self, context: &Context, point: &mut Point, choice: usize, placed: &Allocation) {
        let problem = context.problem();
        let facts = problem.choices[choice];
        let machine = facts.machine as usize;
        let job = problem.tasks[facts.task as usize].job;
        let (payer, ticks) =
            placed.joined.map_or((job, placed.slot.setup + facts.duration), |load| (load.leader, load.growth));
        // A frozen load does not grow, and its leader need not be an open job.
        if ticks > 0 {
            self.add_work(context, point, context.criteria.terms(payer as usize), machine, ticks);
        }
        self.left -= 1;
        for (axis, order) in self.orders.iter_mut().filter(|_| cfg!(feature = "old-plans")) {
            let counts = context.criteria.terms(job as usize)[*axis].weight > 0;
            point[*axis] += order.take(problem, Turn::of_choice(problem, choice, placed.joined.is_some(), counts));
            point[*axis] += if self.left == 0 { order.finish() } else { 0 };
        }
    }

    #[inline]
    fn add_work(&mut self, context: &Context, point: &mut Point, terms: &[Term], machine: usize, ticks: Time) {
        let list = context.criteria.list();
        for (axis, (criterion, term)) in list.iter().zip(terms).enumerate() {
            if criterion.shape == Shape::Cost {
                point[axis] += rate(&context.instance, machine as u32) * term.weight * ticks;
            } else if criterion.shape == Shape::Workload {
                let workload = &mut self.workloads[machine * list.len() + axis];
                *workload += term.weight * ticks;
                point[axis] = point[axis].max(*workload);
            }
        }
    }
}
