//! Follows lateness back along critical chains.
//!
//! One thing lets each operation start: its job's step before it, a part, or the work ahead of it on its machine or a
//! resource. Going back from a job's end gives a chain. The job's tardiness is shared out over the time that the chain
//! spends in queues and closed hours, but no more than that time. Shares of waiting would not do: in a line, most of
//! it is at the first machine, wherever the slowest one stands.
//!
//! The shares go by the plant's working hours, so that a machine is not blamed for the weekend that falls on it.

use alloc::vec::Vec;

use super::Scene;
use super::queues::Queues;
use super::share::{Asset, Cause, Share};
use crate::model::{MachineId, OperationId, Placement, Time};
use crate::sort::Sort;
use crate::{Result, fallible};

/// Time that a chain loses: all of it, and that within the plant's working hours.
#[derive(Clone, Copy, Default)]
struct Loss {
    ticks: Time,
    working: Time,
}

impl core::ops::Add for Loss {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { ticks: self.ticks + other.ticks, working: self.working + other.working }
    }
}

#[derive(Clone, Copy)]
struct Link {
    operation: OperationId,
    /// The link before it in its chain.
    before: Option<usize>,
    /// Whether that is work ahead of it in a queue, rather than work that its job needs.
    is_queued: bool,
    /// What it waited for, and how long that adds to the chain.
    asset: Asset,
    wait: Loss,
    /// The closed hours within its own work.
    pause: Loss,
    /// The waits and pauses of the chain up to its start.
    delay: Loss,
}

/// One link for each operation, after the one before it.
pub(super) struct Chains {
    /// The machine whose shifts stand for the plant's: of those with work, the median by their hours.
    typical: Asset,
    links: Vec<Link>,
    link_of: Vec<usize>,
}

impl Chains {
    /// `shares_of` gives the shares of an operation.
    pub fn new<'a>(scene: &Scene<'_>, queues: &Queues, shares_of: impl Fn(OperationId) -> &'a [Share]) -> Result<Self> {
        let mut listed = fallible::collect(scene.plan.placements().iter().copied().zip(0_usize..))?;
        listed.sort_on(|(placement, position)| (placement.start, placement.end, *position));
        let span = scene.span(queues);
        let used = queues.turns.chunk_by(|left, right| left.machine == right.machine);
        let used = used.map(|turns| Asset::Machine(turns[0].machine));
        let mut hours =
            fallible::collect(used.map(|asset| (scene.calendars.of(asset).on_shift(span.0, span.1), asset)))?;
        hours.sort_all();
        let mut chains = Self {
            typical: hours.get(hours.len() / 2).map_or(Asset::Machine(MachineId(0)), |median| median.1),
            links: fallible::with_capacity(listed.len())?,
            link_of: fallible::filled(listed.len(), usize::MAX)?,
        };
        for &(placement, _) in &listed {
            let link = chains.link(scene, queues, placement, shares_of(placement.operation));
            chains.link_of[placement.operation.index()] = chains.links.len();
            chains.links.push(link);
        }
        Ok(chains)
    }

    fn link(&self, scene: &Scene<'_>, queues: &Queues, placement: Placement, shares: &[Share]) -> Link {
        let operation = placement.operation;
        let machine = Asset::Machine(placement.machine);
        let none = Loss::default();
        let mut link =
            Link { operation, before: None, is_queued: false, asset: machine, wait: none, pause: none, delay: none };
        let Some(turn) = queues.turns.get(queues.turn_of[operation.index()]) else { return link };
        let now = scene.instance.now();
        let team = scene.plan.resources(operation);
        let loss = |start: Time, end: Time, less: Time| Loss {
            ticks: (end - start - less).max(0),
            working: (scene.calendars.of(self.typical).on_shift(start, end) - less).max(0),
        };
        link.pause = loss(placement.start, placement.end, turn.duration);

        let mut before = scene.arrivals[turn.operation.index()].source;
        let mut since = turn.ready.max(now);
        let setup = turn.setup.map_or(0, |(_, setup)| setup.ticks);
        let set_up = scene.calendars.of(machine).finish(turn.free, setup).unwrap_or(turn.free);
        if let Some(shortage) = turn.shortage.filter(|shortage| shortage.end > since.max(set_up)) {
            before = Some(shortage.holder);
            link.asset = Asset::Resource(shortage.resource);
            link.is_queued = true;
        } else if let Some(ahead) = turn.before.filter(|_| set_up > since) {
            // Where the work ahead hands on a resource too, for which others stand still, that is the scarcer one.
            let is_scarce = |id: &&_| scene.plan.resources(ahead).contains(id) && queues.is_wanted(**id, turn.free);
            before = Some(ahead);
            link.asset = team.iter().find(is_scarce).map_or(machine, |&resource| Asset::Resource(resource));
            link.is_queued = true;
        } else {
            let closed = shares.iter().filter(|share| matches!(share.cause, Cause::Closed | Cause::Down));
            link.asset = closed.max_by_key(|share| share.ticks).map_or(machine, |share| share.asset);
        }

        link.before = before.map(|before| self.link_of[before.index()]).filter(|&index| index < self.links.len());
        if let Some(before) = link.before.map(|index| &self.links[index]) {
            since = if link.is_queued { scene.placement(before.operation).start.max(now) } else { since };
            link.delay = before.delay + if link.is_queued { none } else { before.pause };
        }
        let held: Time = shares.iter().filter(|share| share.cause == Cause::Held).map(|share| share.ticks).sum();
        link.wait = loss(since, placement.start, held);
        link.delay = link.delay + link.wait;
        link
    }

    /// Shares out the ticks that each of `ends` brings with it, and calls `credit` with the parts.
    pub fn trace(
        &self,
        scene: &Scene<'_>,
        ends: impl Iterator<Item = (OperationId, Time)>,
        mut credit: impl FnMut(Asset, f64),
    ) -> Result<()> {
        // What a working tick counts for: of a link's wait, and of its pause.
        let mut rates = fallible::filled(self.links.len(), (0.0, 0.0))?;
        for (operation, ticks) in ends {
            let index = self.link_of[operation.index()];
            let delay = self.links[index].delay + self.links[index].pause;
            let rate = ticks.min(delay.ticks) as f64 / delay.working.max(1) as f64;
            rates[index] = (rate, rate);
        }
        for (index, link) in self.links.iter().enumerate().rev() {
            let (of_wait, of_pause) = rates[index];
            credit(link.asset, of_wait * link.wait.working as f64);
            credit(Asset::Machine(scene.placement(link.operation).machine), of_pause * link.pause.working as f64);
            if let Some(before) = link.before {
                rates[before].0 += of_wait;
                rates[before].1 += if link.is_queued { 0.0 } else { of_wait };
            }
        }
        Ok(())
    }
}
