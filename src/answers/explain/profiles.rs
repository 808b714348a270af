//! How much of each resource is held, over time.

use alloc::vec::Vec;

use super::bookings::Bookings;
use super::share::Asset;
use crate::model::{OperationId, ResourceId, Time};
use crate::sort::Sort;
use crate::{Result, fallible};

/// From `time` until the next level, so much of a resource is held.
#[derive(Clone, Copy)]
struct Level {
    resource: ResourceId,
    time: Time,
    held: i128,
    /// An operation that lets go of it then, if any does.
    operation: OperationId,
}

/// A span in which a resource has too little left.
#[derive(Clone, Copy)]
pub(super) struct Shortage {
    pub start: Time,
    pub end: Time,
    pub resource: ResourceId,
    /// The operation whose end, or whose setup's, ends it.
    pub holder: OperationId,
}

/// Sorted by resource and time. The last level of each resource is 0.
pub(super) struct Profiles(Vec<Level>);

impl Profiles {
    pub fn new(bookings: &Bookings) -> Result<Self> {
        let mut levels = Vec::new();
        for booking in bookings.all() {
            let Asset::Resource(resource) = booking.asset else { continue };
            for (time, change) in [(booking.start, booking.amount), (booking.end, -booking.amount)] {
                let level = Level { resource, time, held: change.into(), operation: booking.operation };
                fallible::push(&mut levels, level)?;
            }
        }
        levels.sort_on(|level| (level.resource, level.time, level.held, level.operation));
        let mut held = 0;
        for level in &mut levels {
            held += level.held;
            level.held = held;
        }
        levels.dedup_by(|next, kept| {
            let is_same = (next.resource, next.time) == (kept.resource, kept.time);
            kept.held = if is_same { next.held } else { kept.held };
            is_same
        });
        Ok(Self(levels))
    }

    /// The parts of `span` in which more than `most` of `resource` is held, in order.
    pub fn shortages(&self, resource: ResourceId, most: i64, span: (Time, Time)) -> impl Iterator<Item = Shortage> {
        let first = self.0.partition_point(|level| (level.resource, level.time) <= (resource, span.0));
        let pairs = self.0[first.saturating_sub(1)..].windows(2);
        let begun = pairs.take_while(move |pair| (pair[0].resource, pair[0].time) < (resource, span.1));
        begun.filter(move |pair| pair[0].resource == resource && pair[0].held > most.max(0).into()).map(move |pair| {
            let start = pair[0].time.max(span.0);
            Shortage { start, end: pair[1].time.min(span.1), resource, holder: pair[1].operation }
        })
    }
}
