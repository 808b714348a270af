//! The criteria that count the machines' work, task by task: cost, workload and moves.

use alloc::vec::Vec;

use crate::memory::Memory;
use crate::model::Time;
use crate::model::objective::Term;
use crate::model::problem::Allocation;
use crate::pareto::Point;
use crate::shop::old_order::{OldOrder, start_at_home};
use crate::shop::{Context, Shape, rate};

pub(super) struct Tally {
    /// Machine by machine, one for each criterion. Empty unless one is a workload.
    pub workloads: Vec<i64>,
    /// For each criterion that counts moves, with its axis.
    orders: Vec<(usize, OldOrder)>,
    /// The tasks that are still to come.
    left: usize,
}

/// What the moves need to know of a task or a piece of frozen work.
#[derive(Clone, Copy)]
struct Turn {
    machine: usize,
    joins: bool,
    is_planned: bool,
    start_at_home: Option<Time>,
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
        for (_, order) in &mut self.orders {
            (0..problem.machines.len()).for_each(|machine| order.clear(machine));
        }
        for (index, work) in problem.frozen_work().iter().enumerate().filter(|_| context.criteria.counts_work()) {
            let terms = context.criteria.frozen_terms(index);
            let machine = work.placement.machine.index();
            let start_at_home = Some(work.planned_start - problem.origin);
            self.add_work(context, point, terms, machine, work.setup_ticks + work.work_ticks);
            self.add_turn(context, point, terms, Turn { machine, joins: work.joins, is_planned: true, start_at_home });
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
        let Some(planned) = problem.planned().filter(|_| !self.orders.is_empty()) else { return };
        let turn = Turn {
            machine,
            joins: placed.joined.is_some(),
            is_planned: planned.pasts[facts.task as usize].is_some(),
            start_at_home: start_at_home(problem, choice),
        };
        self.add_turn(context, point, context.criteria.terms(job as usize), turn);
        self.left -= 1;
        for (axis, order) in self.orders.iter_mut().filter(|_| self.left == 0) {
            point[*axis] += (0..problem.machines.len()).map(|machine| order.settle(machine)).sum::<i64>();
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

    /// The members of a load are counted when the next load begins, or with the last task of all.
    #[inline]
    fn add_turn(&mut self, context: &Context, point: &mut Point, terms: &[Term], turn: Turn) {
        let Turn { machine, joins, is_planned, start_at_home } = turn;
        let processes = context.problem().processes();
        let runs_loads = processes.is_some_and(|processes| processes.batch(machine).is_some());
        for (axis, order) in &mut self.orders {
            if runs_loads && !joins {
                point[*axis] += order.settle(machine);
            }
            match start_at_home {
                _ if !is_planned || terms[*axis].weight == 0 => {}
                None => point[*axis] += 1,
                Some(_) if processes.is_some_and(|processes| processes.is_unlimited(machine)) => {}
                Some(start) => {
                    order.add(machine, start);
                    point[*axis] += if runs_loads { 0 } else { order.settle(machine) };
                }
            }
        }
    }
}
