//! Who follows whom on each unit of a resource's capacity, decided from the last piece of work to the first.
//!
//! Work takes the units that are needed soonest after it, which leaves those with more room to the work that is still
//! to be placed. Fixed work plays no part: it has begun by now, so moving free work later never runs into it.

use alloc::vec::Vec;

use arrayvec::ArrayVec;

use super::network::Node;
use crate::model::plant::Plant;
use crate::model::{MAX_NEEDS, ResourceId, Time};
use crate::sort::Sort;
use crate::{Result, fallible};

/// An amount of a resource that one node is the next to hold, or none is.
#[derive(Clone, Copy)]
struct Share {
    amount: i64,
    next: Option<usize>,
    /// When the node at hand must give it up.
    free_until: Time,
    /// When the next node starts at present. Unlike its new start, that cannot be lowered later.
    needed_at: Time,
}

pub(super) struct Units {
    /// By resource, shares that add up to its capacity.
    shares: Vec<Vec<Share>>,
    /// Whether longest waits can pull work back after it has been placed.
    can_be_lowered: bool,
}

impl Node<'_> {
    /// Each resource that it holds, once, with the whole amount.
    pub fn holds(&self, plant: &Plant) -> ArrayVec<(ResourceId, i64), MAX_NEEDS> {
        let mut holds = ArrayVec::<(ResourceId, i64), MAX_NEEDS>::new();
        if self.resources.is_empty() || self.ticks == 0 {
            return holds;
        }
        let machine = &plant.machines[self.machine.index()];
        let lists = if self.is_setup {
            [&machine.setup_needs[..], &[]]
        } else {
            [&machine.needs, plant.own_needs(self.operation)]
        };
        for (need, &resource) in lists.into_iter().flatten().zip(self.resources) {
            match holds.iter_mut().find(|hold| hold.0 == resource) {
                Some(hold) => hold.1 += need.amount,
                None => holds.push((resource, need.amount)),
            }
        }
        holds
    }
}

impl Units {
    pub fn new(plant: &Plant) -> Result<Self> {
        let whole =
            |amount| fallible::filled(1, Share { amount, next: None, free_until: Time::MAX, needed_at: Time::MAX });
        let shares = fallible::try_map(&plant.resources, |resource| whole(resource.capacity))?;
        let can_be_lowered = plant.has_needs() && plant.routes.iter().any(|&step| plant.max_wait(step).is_some());
        Ok(Self { shares, can_be_lowered })
    }

    /// Until when `amount` of a resource is free. `next_start` gives the start of a node that may follow.
    pub fn free_until(
        &mut self,
        resource: ResourceId,
        amount: i64,
        next_start: &dyn Fn(usize) -> Option<Time>,
    ) -> Time {
        let shares = &mut self.shares[resource.index()];
        for share in shares.iter_mut() {
            share.free_until = share.next.map_or(Time::MAX, |node| next_start(node).unwrap_or(Time::MIN));
        }
        shares.sort_on(|share| (share.free_until, share.next));
        let mut wanted = amount;
        let last_needed = shares.iter().rev().find(|share| {
            wanted -= share.amount;
            wanted <= 0
        });
        last_needed.map_or(Time::MIN, |share| share.free_until)
    }

    /// After [`free_until`](Self::free_until), gives `amount` to a node that will hold it until `end`, and names the
    /// nodes that have it next.
    pub fn take(
        &mut self,
        resource: ResourceId,
        amount: i64,
        node: usize,
        (present_start, end): (Time, Time),
    ) -> Result<Vec<usize>> {
        let shares = &mut self.shares[resource.index()];
        if self.can_be_lowered {
            // First the units that are sure to be free for long enough, and then those most likely to be.
            shares.sort_on(|share| (share.needed_at < end, share.needed_at.abs_diff(end), share.next));
        }
        let mut followers = Vec::new();
        let mut wanted = amount;
        for share in shares.iter_mut().filter(|share| share.free_until >= end) {
            let taken = share.amount.min(wanted);
            share.amount -= taken;
            wanted -= taken;
            if let Some(next) = share.next.filter(|_| taken > 0) {
                fallible::push(&mut followers, next)?;
            }
        }
        shares.retain(|share| share.amount > 0);
        fallible::push(shares, Share { amount, next: Some(node), free_until: Time::MIN, needed_at: present_start })?;
        Ok(followers)
    }
}
