//! When a machine and the resources of a piece of work are all open.
//!
//! Nothing is tabled, so periods that share no factor cost no memory. The calendar of the shortest period is counted,
//! the others are walked from edge to edge, and where all of them repeat, whole common periods are passed over.

use arrayvec::ArrayVec;

use super::hours::{FARTHEST, Hours};
use crate::Result;
use crate::error::ensure;
use crate::model::{MAX_NEEDS, Time};

/// The most edges that are walked for one piece of work: thousands of years of shifts.
const MOST_EDGES: usize = 1 << 24;

#[derive(Clone)]
pub(crate) struct JointHours<'a> {
    counted: &'a Hours,
    walked: ArrayVec<&'a Hours, MAX_NEEDS>,
    heeds_downtime: bool,
}

/// How far a piece of work has got.
struct Progress {
    at: Time,
    had: Time,
    wanted: Time,
    edges: usize,
}

impl<'a> JointHours<'a> {
    pub fn new(machine: &'a Hours, resources: impl Iterator<Item = &'a Hours>) -> Self {
        let mut joint = Self { counted: machine, walked: ArrayVec::new(), heeds_downtime: true };
        for mut hours in resources.filter(|_| cfg!(feature = "resources")) {
            if hours.period().unwrap_or(Time::MAX) < joint.counted.period().unwrap_or(Time::MAX) {
                core::mem::swap(&mut hours, &mut joint.counted);
            }
            joint.walked.extend(Some(hours).filter(|hours| !hours.is_always_open()));
        }
        joint
    }

    /// The hours as a plan saw them that knew of no downtime.
    pub fn without_downtime(&self) -> Self {
        Self { heeds_downtime: false, ..self.clone() }
    }

    fn all(&self) -> impl Iterator<Item = &'a Hours> {
        self.walked.iter().copied().chain([self.counted])
    }

    /// Whether any of them is down at `tick`.
    pub fn is_down(&self, tick: Time) -> bool {
        self.all().any(|hours| hours.down_since(tick).is_some())
    }

    /// The open ticks of `[start, end)`, counted no further than `most`.
    pub fn open(&self, start: Time, end: Time, most: Time) -> Result<Time> {
        if self.is_single() {
            return Ok(self.ticks(self.counted, start, end).min(most));
        }
        Ok(self.work(start, most, end)?.had.min(most))
    }

    /// When work that begins at `start` has had `ticks` open ticks; `None` if it never does.
    pub fn finish(&self, start: Time, ticks: Time) -> Result<Option<Time>> {
        if self.is_single() {
            return Ok(self.finish_counted(start, ticks));
        }
        let progress = self.work(start, ticks, FARTHEST)?;
        Ok((progress.had >= ticks).then_some(progress.at))
    }

    fn finish_counted(&self, start: Time, ticks: Time) -> Option<Time> {
        if self.heeds_downtime { self.counted.finish(start, ticks) } else { self.counted.finish_on_shift(start, ticks) }
    }

    fn is_single(&self) -> bool {
        !cfg!(feature = "resources") || self.walked.is_empty()
    }

    fn ticks(&self, hours: &Hours, start: Time, end: Time) -> Time {
        if self.heeds_downtime { hours.open(start, end) } else { hours.on_shift(start, end) }
    }

    /// Works from `start` until `wanted` ticks are had, or else until `end`.
    fn work(&self, start: Time, wanted: Time, end: Time) -> Result<Progress> {
        let mut progress = Progress { at: start, had: 0, wanted, edges: 0 };
        let period = self.all().filter_map(Hours::period).try_fold(1, common_multiple);
        while progress.had < wanted && progress.at < end {
            let repeats_until = self.all().filter_map(|hours| hours.next_exception(progress.at)).fold(end, Time::min);
            if let Some(period) = period.filter(|&period| (repeats_until - progress.at) / 2 >= period) {
                let before = progress.had;
                let first_ends = progress.at + period;
                self.walk(&mut progress, first_ends)?;
                let each = progress.had - before;
                let short_of_done = (wanted - progress.had - 1).max(0).checked_div(each).unwrap_or(Time::MAX);
                let periods = short_of_done.min((repeats_until - progress.at) / period);
                progress.at += periods * period;
                progress.had += periods * each;
            }
            self.walk(&mut progress, repeats_until)?;
        }
        Ok(progress)
    }

    /// Goes from one shift's edge to the next. No downtime or overtime may begin or end before `end`.
    fn walk(&self, progress: &mut Progress, end: Time) -> Result<()> {
        while progress.had < progress.wanted && progress.at < end {
            progress.edges += 1;
            let is_in_reach = progress.edges <= MOST_EDGES;
            ensure!(is_in_reach, TooLarge, "its calendars open and close more than {MOST_EDGES} times while it lasts");
            let at = progress.at;
            let next_edge = |hours: &&Hours| hours.next_shift_edge(at).map_or(end, |edge| edge.min(end));
            let closed = self.walked.iter().filter(|hours| self.ticks(hours, at, at + 1) == 0);
            if let Some(closed_until) = closed.map(next_edge).max() {
                progress.at = closed_until;
                continue;
            }
            let edge = self.walked.iter().map(next_edge).min().unwrap_or(end);
            let left = progress.wanted - progress.had;
            let gained = self.ticks(self.counted, at, edge).min(left);
            progress.had += gained;
            progress.at = if gained == left { self.finish_counted(at, left).unwrap_or(edge) } else { edge };
        }
        Ok(())
    }
}

/// The least one, unless it is past 64 bits.
fn common_multiple(left: Time, right: Time) -> Option<Time> {
    let mut pair = (left, right);
    while pair.1 > 0 {
        pair = (pair.1, pair.0 % pair.1);
    }
    (left / pair.0).checked_mul(right)
}

#[cfg(all(test, feature = "resources"))]
mod tests {
    use alloc::vec::Vec;

    use super::*;
    use crate::rng::Rng;

    #[test]
    fn agrees_with_a_walk_over_the_ticks() {
        const END: Time = 1500;
        let mut rng = Rng::new(1);
        for _ in 0..150 {
            let mut calendar = || {
                let period = rng.between(2, 6);
                let mut span = |from, to, longest| {
                    let start = rng.between(from, to);
                    (start, start + rng.between(1, longest))
                };
                (period, span(0, period - 1, period), span(-20, 200, 30), span(-20, 200, 30))
            };
            let told = [calendar(), calendar(), calendar()];
            let hours =
                told.map(|(period, shift, over, down)| Hours::new(Some((period, &[shift])), &[over], &[down]).unwrap());
            let joint = JointHours::new(&hours[0], hours[1..].iter());
            let is_open = |&tick: &Time| {
                told.iter().all(|&(period, shift, over, down)| {
                    let on_shift = (tick - shift.0).rem_euclid(period) < shift.1 - shift.0;
                    (on_shift || (over.0..over.1).contains(&tick)) && !(down.0..down.1).contains(&tick)
                })
            };
            let start = rng.between(-30, 100);
            let open: Vec<Time> = (start..END).filter(is_open).collect();
            assert_eq!(joint.open(start, END, END * 2).unwrap(), open.len() as Time, "{told:?}");
            let ticks = rng.below(open.len() + 1);
            let expected = ticks.checked_sub(1).map_or(start, |last| open[last] + 1);
            assert_eq!(joint.finish(start, ticks as Time).unwrap(), Some(expected), "{told:?}");
        }
    }

    #[test]
    fn long_work_and_calendars_that_never_meet_take_no_time() {
        let hours = |period, shift| Hours::new(Some((period, &[shift])), &[], &[]).unwrap();
        let even = hours(2, (0, 1));
        let never = hours(4, (1, 2));
        assert_eq!(JointHours::new(&even, [&never].into_iter()).finish(0, 1).unwrap(), None);
        // Only the multiples of 2 × 1,000,003 are open to both.
        let prime = hours(1_000_003, (0, 1));
        let done = JointHours::new(&even, [&prime].into_iter()).finish(0, 1 << 30).unwrap();
        assert_eq!(done, Some(((1 << 30) - 1) * 2_000_006 + 1));
    }
}
