//! How much of a resource is taken, over time.

use alloc::vec::Vec;

use crate::memory::Memory;
use crate::model::Time;

/// From `time` until the next step, `load` is taken.
#[derive(Clone, Copy, Debug)]
struct Step {
    time: Time,
    load: i64,
}

/// A step function. Its first step is at the beginning of time, its last at the end, and neighbours differ.
pub(crate) struct Profile(Vec<Step>);

impl Profile {
    /// With room for so many bookings. It is of no use until it has been [cleared](Self::clear).
    pub fn new(bookings: usize, memory: &mut Memory) -> Self {
        Self(memory.empty(2 * bookings + 2))
    }

    pub fn clear(&mut self) {
        self.0.clear();
        self.0.extend([Step { time: Time::MIN, load: 0 }, Step { time: Time::MAX, load: -1 }]);
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.0.clear();
        self.0.extend_from_slice(&other.0);
    }

    /// The step that holds `time`. Work mostly goes near the end, so that is looked at first.
    #[inline]
    fn step_at(&self, time: Time) -> usize {
        const NEAR: usize = 8;
        let near = self.0.len().saturating_sub(NEAR);
        if self.0[near].time <= time {
            return near + self.0[near + 1..].iter().filter(|step| step.time <= time).count();
        }
        self.0[..near].partition_point(|step| step.time <= time) - 1
    }

    /// `start` if the load stays within `room` until `end`. Otherwise a later time, before which no work can start
    /// that lasts `duration` or more and ends no sooner. `room` must not be negative.
    #[inline]
    pub fn fit(&self, (mut start, mut end): (Time, Time), duration: Time, room: i64) -> Time {
        for pair in self.0[self.step_at(start)..].windows(2) {
            if pair[0].time >= end {
                break;
            }
            if pair[0].load > room {
                start = pair[1].time;
                end = start + duration;
            }
        }
        start
    }

    /// Takes `amount` over a span that is not empty.
    #[inline]
    pub fn book(&mut self, (start, end): (Time, Time), amount: i64) {
        let mut first = self.step_at(start);
        let steps = &mut self.0;
        if steps[first].time < start {
            first += 1;
            steps.insert(first, Step { time: start, load: steps[first - 1].load });
        }
        let mut next = first;
        while steps[next].time < end {
            steps[next].load += amount;
            next += 1;
        }
        if steps[next].time > end {
            steps.insert(next, Step { time: end, load: steps[next - 1].load - amount });
        } else if steps[next].load == steps[next - 1].load {
            steps.remove(next);
        }
        if first > 0 && steps[first].load == steps[first - 1].load {
            steps.remove(first);
        }
    }
}
