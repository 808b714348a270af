//! The pieces of free work, and the lowering of their times until all arcs between them hold.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::arcs::{Arc, Rule};
use super::backward::{Calendars, Span};
use super::units::Units;
use crate::model::{CheckedSchedule, JobId, MachineId, OperationId, Plan, ResourceId, Time};
use crate::sort::Sort;
use crate::{Result, fallible};

/// How often a node is lowered before it is left where the plan has it. Longest waits can close a circle of arcs, and
/// round one that crosses different calendars times may sink by a tick a turn.
const MOST_LOWERINGS: u32 = 1024;

/// An operation, a load or a setup.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    /// For a load its first member, and for a setup the operation after it.
    pub operation: OperationId,
    pub is_setup: bool,
    pub machine: MachineId,
    pub resources: &'a [ResourceId],
    pub ticks: Time,
    pub is_pausable: bool,
    /// Where it is known to be valid.
    pub present: Span,
    /// The latest start and the latest end that no other node has a say in.
    pub own_bounds: Span,
}

/// A node while times are lowered.
#[derive(Clone, Copy, Default)]
struct State {
    span: Span,
    /// The latest start and the latest end.
    bounds: Span,
    /// Its place in the order of visits.
    rank: usize,
    lowerings: u32,
    /// Whether it has been placed, and is not waiting to be placed again.
    is_settled: bool,
    /// The newest arc that its resources have given it.
    last_unit_arc: Option<usize>,
}

pub(super) struct Network<'a> {
    pub plan: &'a Plan,
    calendars: &'a Calendars,
    pub nodes: Vec<Node<'a>>,
    /// By operation, the node of its work and that of its setup.
    pub node_of: Vec<(Option<usize>, Option<usize>)>,
    /// Sorted by their sources.
    pub arcs: Vec<Arc>,
    /// By node, where its arcs begin.
    first_arcs: Vec<usize>,
    /// A node that must end before the source starts, and the source's arc before this one.
    unit_arcs: Vec<(usize, Option<usize>)>,
    states: Vec<State>,
    /// The nodes that are to be placed again, latest first.
    unsettled: BinaryHeap<Reverse<(usize, usize)>>,
}

impl<'a> Network<'a> {
    pub fn new(plan: &'a Plan, checked: &CheckedSchedule, calendars: &'a Calendars) -> Result<Self> {
        let mut network = Self {
            plan,
            calendars,
            nodes: Vec::new(),
            node_of: fallible::filled(plan.placements().len(), (None, None))?,
            arcs: Vec::new(),
            first_arcs: Vec::new(),
            unit_arcs: Vec::new(),
            states: Vec::new(),
            unsettled: BinaryHeap::new(),
        };
        network.add_nodes(checked)?;
        network.add_arcs(checked)?;
        network.arcs.sort_on(|arc| (arc.source, arc.target));
        let count = network.nodes.len();
        network.first_arcs = fallible::filled(count + 1, 0)?;
        network.arcs.iter().for_each(|arc| network.first_arcs[arc.source + 1] += 1);
        (0..count).for_each(|node| network.first_arcs[node + 1] += network.first_arcs[node]);
        network.states = fallible::filled(count, State::default())?;
        network.unsettled.try_reserve(count)?;
        Ok(network)
    }

    /// Whether some resource can serve several pieces of work at once, so that there is a choice of who follows whom.
    pub fn has_crews(&self) -> bool {
        let plant = self.plan.instance().plant();
        plant.has_needs() && plant.resources.iter().any(|resource| resource.capacity > 1)
    }

    /// The node of a job's last step, unless that is fixed.
    fn last_node(&self, job: JobId) -> Option<usize> {
        self.node_of[self.plan.instance().plant().route(job).last()?.index()].0
    }

    /// When a job with free work ends at present, and when it would after the latest lowering.
    pub fn ends(&self, job: JobId) -> Option<(Time, Time)> {
        self.last_node(job).map(|node| (self.nodes[node].present.1, self.states[node].span.1))
    }

    /// The present spans of a free operation and of its setup.
    pub fn times(&self, operation: OperationId) -> (Option<Span>, Option<Span>) {
        let (work, setup) = self.node_of[operation.index()];
        (work.map(|node| self.nodes[node].present), setup.map(|node| self.nodes[node].present))
    }

    /// Makes the outcome of the latest lowering the present. Says whether anything has moved.
    pub fn accept(&mut self) -> bool {
        let mut has_moved = false;
        for (node, state) in self.nodes.iter_mut().zip(&self.states) {
            has_moved |= core::mem::replace(&mut node.present, state.span) != state.span;
        }
        has_moved
    }

    /// Finds the latest times at which each job ends by its entry of `latest_ends`.
    pub fn lower_from(&mut self, latest_ends: &[Time]) -> Result<()> {
        let horizon = latest_ends.iter().copied().max().unwrap_or(0);
        let mut order =
            fallible::collect(self.nodes.iter().enumerate().map(|(index, node)| Reverse((node.present.1, index))))?;
        order.sort_all();
        for (rank, &Reverse((_, index))) in order.iter().enumerate() {
            let (start, end) = self.nodes[index].own_bounds;
            self.states[index] = State { bounds: (start, end.min(horizon)), rank, ..State::default() };
        }
        for (job, &end) in latest_ends.iter().enumerate() {
            if let Some(node) = self.last_node(JobId::new(job)) {
                self.bound(node, (Time::MAX, end));
            }
        }
        self.unit_arcs.clear();
        let mut units = Units::new(self.plan.instance().plant())?;
        for Reverse((_, node)) in order {
            self.place_with_units(node, &mut units)?;
            self.pass_on(node);
            while let Some(Reverse((_, node))) = self.unsettled.pop() {
                self.place(node);
                self.pass_on(node);
            }
        }
        Ok(())
    }

    /// Places a node for the first time, ahead of the work that holds its resources next.
    fn place_with_units(&mut self, index: usize, units: &mut Units) -> Result<()> {
        let node = self.nodes[index];
        let plant = self.plan.instance().plant();
        let holds = node.holds(plant);
        // Only work that follows it at present may be put after it, so that the present times keep every arc.
        let next_start = |nodes: &[Node<'a>], states: &[State], other: usize| {
            (nodes[other].present.0 >= node.present.1).then_some(states[other].span.0)
        };
        for &(resource, amount) in &holds {
            let end = units.free_until(resource, amount, &|other| next_start(&self.nodes, &self.states, other));
            self.bound(index, (Time::MAX, end.max(node.present.1)));
        }
        self.place(index);
        let end = self.states[index].span.1;
        for &(resource, amount) in &holds {
            for follower in units.take(resource, amount, index, (node.present.0, end))? {
                let earlier = self.states[follower].last_unit_arc.replace(self.unit_arcs.len());
                fallible::push(&mut self.unit_arcs, (index, earlier))?;
            }
        }
        Ok(())
    }

    /// Puts a node as late as its bounds allow.
    fn place(&mut self, index: usize) {
        let Node { machine, resources, ticks, is_pausable, present, .. } = self.nodes[index];
        let state = &mut self.states[index];
        let (latest_start, latest_end) = state.bounds;
        let unbroken = if is_pausable && ticks > 0 { Time::MAX } else { latest_start.saturating_add(ticks) };
        let room = (present.0, latest_end.min(unbroken));
        let span = match self.calendars.latest(machine, resources, ticks, is_pausable, room) {
            Some((start, _)) if start > latest_start => {
                self.calendars.latest_begun_in(machine, resources, ticks, (present.0, latest_start + 1))
            }
            span => span,
        };
        state.lowerings += 1;
        state.span = span.filter(|_| state.lowerings <= MOST_LOWERINGS).unwrap_or(present);
        state.is_settled = true;
    }

    /// Tightens a node's bounds, and unsettles it if it now breaks them.
    fn bound(&mut self, node: usize, (start, end): Span) {
        let present = self.nodes[node].present;
        let state = &mut self.states[node];
        state.bounds = (state.bounds.0.min(start).max(present.0), state.bounds.1.min(end).max(present.1));
        if state.is_settled && (state.span.0 > state.bounds.0 || state.span.1 > state.bounds.1) {
            state.is_settled = false;
            self.unsettled.push(Reverse((state.rank, node)));
        }
    }

    /// Bounds all nodes that depend on `source`.
    fn pass_on(&mut self, source: usize) {
        let (start, end) = self.states[source].span;
        for index in self.first_arcs[source]..self.first_arcs[source + 1] {
            let Arc { target, rule, .. } = self.arcs[index];
            let bounds = match rule {
                Rule::EndsBefore { lag } => (Time::MAX, start - lag),
                Rule::Unblocks { lag } => (start + lag, Time::MAX),
                Rule::StartsWithin { wait } => (end + wait, Time::MAX),
                Rule::Feeds { lag, lots } => {
                    let first_lot_begins = self.lot_begins(target, lots, start - lag);
                    (first_lot_begins, self.lot_begins(source, lots, end) - lag)
                }
            };
            self.bound(target, bounds);
        }
        let mut next = self.states[source].last_unit_arc;
        while let Some((target, earlier)) = next.map(|arc| self.unit_arcs[arc]) {
            self.bound(target, (Time::MAX, start));
            next = earlier;
        }
    }

    /// The latest time from which a node works one of its `lots` by `end`.
    fn lot_begins(&self, node: usize, lots: i64, end: Time) -> Time {
        let Node { machine, resources, ticks, present, .. } = self.nodes[node];
        let lot = (ticks + lots - 1) / lots;
        self.calendars.latest(machine, resources, lot, true, (present.0, end)).map_or(present.0, |span| span.0)
    }
}
