//! The nodes of a plan, and the rules between them.

use super::backward::Span;
use super::network::{Network, Node};
use crate::model::{CheckedSchedule, Operation, OperationId, Time, Transfer};
use crate::{Result, fallible};

/// How the time of one node, the source, bounds that of another, the target.
#[derive(Clone, Copy)]
pub(super) enum Rule {
    /// The target ends `lag` before the source starts.
    EndsBefore { lag: Time },
    /// The target's job blocks the source's machine until `lag` before the target starts.
    Unblocks { lag: Time },
    /// The target starts within `wait` of the source's end.
    StartsWithin { wait: Time },
    /// The target hands its `lots` on to the source.
    Feeds { lag: Time, lots: i64 },
}

#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub source: usize,
    pub target: usize,
    pub rule: Rule,
}

const UNBOUNDED: Span = (Time::MAX, Time::MAX);

impl Network<'_> {
    /// Adds them machine by machine, in the order they run.
    pub fn add_nodes(&mut self, checked: &CheckedSchedule) -> Result<()> {
        let plan = self.plan;
        let plant = plan.instance().plant();
        let leads = |operation: &&OperationId| {
            plant.fixed(**operation).is_none() && !checked.loads.follows_in_load(**operation)
        };
        for at in checked.queues.iter().filter(leads).filter_map(|&operation| plan.placement(operation)) {
            let alone = [at.operation];
            let members = checked.loads.members(at.operation).unwrap_or(&alone);
            let is_frozen = members.iter().any(|&member| plant.is_frozen(member));
            let deadline = members.iter().filter_map(|&member| plant.latest_end(member)).min();
            let present = (at.start, at.end);
            let work = Node {
                operation: at.operation,
                is_setup: false,
                machine: at.machine,
                resources: plan.resources(at.operation),
                ticks: checked.loads.length(at.operation).or(plant.duration_on(at.operation, at.machine)).unwrap_or(0),
                is_pausable: members.iter().all(|member| plant.operations[member.index()].pausable),
                present,
                own_bounds: if is_frozen { present } else { (Time::MAX, deadline.unwrap_or(Time::MAX).max(at.end)) },
            };
            if let Some(setup) = checked.setup(at.operation) {
                let present = (setup.start, setup.end);
                let resources = plan.setup_resources(at.operation);
                let own_bounds = if is_frozen { present } else { UNBOUNDED };
                self.node_of[at.operation.index()].1 = Some(self.nodes.len());
                let node = Node {
                    is_setup: true,
                    resources,
                    ticks: setup.ticks,
                    is_pausable: true,
                    present,
                    own_bounds,
                    ..work
                };
                fallible::push(&mut self.nodes, node)?;
            }
            members.iter().for_each(|member| self.node_of[member.index()].0 = Some(self.nodes.len()));
            fallible::push(&mut self.nodes, work)?;
        }
        Ok(())
    }

    pub fn add_arcs(&mut self, checked: &CheckedSchedule) -> Result<()> {
        let instance = self.plan.instance();
        for source in 1..self.nodes.len() {
            let machine = self.nodes[source].machine;
            if self.nodes[source - 1].machine == machine && !instance.plant().is_unlimited(machine) {
                fallible::push(&mut self.arcs, Arc { source, target: source - 1, rule: Rule::EndsBefore { lag: 0 } })?;
            }
        }
        instance.operations().try_for_each(|operation| self.add_job_arcs(operation))?;
        if instance.transfer() == Transfer::Blocking { self.add_blocking_arcs(checked) } else { Ok(()) }
    }

    fn work_node(&self, operation: Operation<'_>) -> Option<usize> {
        self.node_of[operation.id().index()].0
    }

    /// The arcs between an operation and what it waits for.
    fn add_job_arcs(&mut self, operation: Operation<'_>) -> Result<()> {
        let instance = self.plan.instance();
        let Some(node) = self.work_node(operation) else { return Ok(()) };
        for last in operation.after().iter().filter_map(|&part| instance.job(part)?.operations().next_back()) {
            if let Some(target) = self.work_node(last) {
                fallible::push(
                    &mut self.arcs,
                    Arc { source: node, target, rule: Rule::EndsBefore { lag: last.lag() } },
                )?;
            }
        }
        let Some(before) = operation.step().checked_sub(1).and_then(|step| operation.job().operation(step)) else {
            return Ok(());
        };
        let ended = self.plan.placement(before.id()).map_or(0, |at| at.end);
        let lag = before.lag();
        let may_not_wait = instance.transfer() == Transfer::NoWait && before.fixed().is_none();
        let max_wait = if may_not_wait { Some(0) } else { before.max_wait() };
        // A wait that is too long already may stay as long.
        let wait = max_wait.map(|max_wait| (lag + max_wait).max(self.nodes[node].present.0 - ended));
        let Some(earlier) = self.work_node(before) else {
            let latest_start = &mut self.nodes[node].own_bounds.0;
            *latest_start = wait.map_or(*latest_start, |wait| (ended + wait).min(*latest_start));
            return Ok(());
        };
        let rule = if before.lots() > 1 { Rule::Feeds { lag, lots: before.lots() } } else { Rule::EndsBefore { lag } };
        fallible::push(&mut self.arcs, Arc { source: node, target: earlier, rule })?;
        wait.map_or(Ok(()), |wait| {
            fallible::push(&mut self.arcs, Arc { source: earlier, target: node, rule: Rule::StartsWithin { wait } })
        })
    }

    /// A job must have left for its next machine before the next free work on this one, or its setup, begins.
    fn add_blocking_arcs(&mut self, checked: &CheckedSchedule) -> Result<()> {
        let instance = self.plan.instance();
        let mut next_free = None::<usize>;
        for at in checked.queues.iter().rev().filter_map(|&operation| checked.placement(operation)) {
            let source = next_free.filter(|&node| self.nodes[node].machine == at.machine);
            let target = instance.plant().step_after(at.operation).and_then(|next| self.node_of[next.index()].0);
            if let Some((source, target)) = source.zip(target) {
                let lag = instance.plant().operations[at.operation.index()].lag;
                fallible::push(&mut self.arcs, Arc { source, target, rule: Rule::Unblocks { lag } })?;
            }
            let (work, setup) = self.node_of[at.operation.index()];
            next_free = setup.or(work).or(next_free);
        }
        Ok(())
    }
}
