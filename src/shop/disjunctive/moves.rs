//! The objective `moves` on a graph. Only the queues that a trial has changed are counted again.

use alloc::vec::Vec;

use super::Graph;
use crate::memory::Memory;
use crate::shop::old_order::{OldOrder, Turn};
use crate::shop::{Context, Shape};

pub(super) struct MoveCount {
    pub axis: usize,
    order: OldOrder,
    /// By machine, as the graph was last kept.
    kept: Vec<i64>,
    /// The machines that a trial has changed, with their moves now.
    changed: Vec<(u32, i64)>,
}

impl MoveCount {
    /// For the first criterion that counts moves. A trial changes `most_changed` machines at most.
    pub fn new(context: &Context, most_changed: usize, memory: &mut Memory) -> Option<Self> {
        let problem = context.problem();
        problem.planned()?;
        Some(Self {
            axis: context.criteria.list().iter().position(|criterion| criterion.shape == Shape::Moves)?,
            order: OldOrder::new(problem, memory),
            kept: memory.filled(problem.machines.len(), 0),
            changed: memory.empty(most_changed),
        })
    }

    /// The moves of the whole graph.
    pub fn begin(&mut self, graph: &Graph<'_>) -> i64 {
        self.changed.clear();
        for machine in 0..self.kept.len() {
            self.kept[machine] = self.count(graph, machine as u32);
        }
        self.kept.iter().sum()
    }

    /// How many more moves there are, now that the queues of `machines` have changed.
    pub fn rise(&mut self, graph: &Graph<'_>, machines: impl Iterator<Item = u32>) -> i64 {
        self.changed.clear();
        for machine in machines {
            if self.changed.iter().all(|entry| entry.0 != machine) {
                let moves = self.count(graph, machine);
                self.changed.push((machine, moves));
            }
        }
        self.changed.iter().map(|&(machine, moves)| moves - self.kept[machine as usize]).sum()
    }

    pub fn keep(&mut self) {
        self.changed.drain(..).for_each(|(machine, moves)| self.kept[machine as usize] = moves);
    }

    fn count(&mut self, graph: &Graph<'_>, machine: u32) -> i64 {
        let problem = graph.problem;
        let criteria = &graph.context.criteria;
        self.order.clear_machine(machine as usize);
        let frozen = problem.frozen_work().iter().enumerate();
        let frozen = frozen.filter(|(_, work)| work.placement.machine.index() == machine as usize);
        let frozen = frozen
            .map(|(index, work)| Turn::of_frozen(problem, work, criteria.frozen_terms(index)[self.axis].weight > 0));
        let queue = core::iter::successors(Some(graph.machine_anchor(machine)), |&node| Some(graph.node(node).next));
        let tasks = queue.skip(1).take_while(|&node| graph.is_task(node)).map(|task| {
            let counts = criteria.terms(problem.tasks[task as usize].job as usize)[self.axis].weight > 0;
            Turn::of_choice(problem, graph.node(task).choice as usize, false, counts)
        });
        frozen.chain(tasks).map(|turn| self.order.take(problem, turn)).sum()
    }
}
