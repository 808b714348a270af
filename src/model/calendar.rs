//! When a machine is open.
//!
//! The open ticks are numbered in order. Two lookups, from a time to a number and back, answer every
//! question; each costs one division and two binary searches, however far apart the times are.

use alloc::vec::Vec;

use super::Time;
use super::plant::MachineFacts;
use crate::sort::Sort;
use crate::{Result, fallible};

/// An open span of the period.
#[derive(Clone, Copy, Debug)]
struct Shift {
    start: Time,
    end: Time,
    /// Open ticks of the period before `start`.
    open_before: Time,
}

#[derive(Debug)]
struct Cycle {
    period: Time,
    /// Open ticks in one period.
    open: Time,
    /// Sorted and apart; a night shift is split at the period's end.
    shifts: Vec<Shift>,
}

#[derive(Clone, Copy, Debug)]
struct Outage {
    start: Time,
    end: Time,
    /// The number of the first open tick after it.
    resumes_at: Time,
    /// Shift ticks lost to this outage and all before it.
    lost: Time,
}

#[derive(Debug)]
pub(crate) struct Calendar {
    /// `None` when the shifts leave no gap.
    cycle: Option<Cycle>,
    /// Sorted and apart.
    outages: Vec<Outage>,
    /// The plant's time at the search's time 0.
    origin: Time,
    longest_stretch: Time,
}

fn merged(spans: impl Iterator<Item = (Time, Time)>) -> Result<Vec<(Time, Time)>> {
    let mut spans = fallible::collect(spans.filter(|(start, end)| start < end))?;
    spans.sort_once_on(|&item| item);
    spans.dedup_by(|next, kept| {
        let touches = next.0 <= kept.1;
        if touches {
            kept.1 = kept.1.max(next.1);
        }
        touches
    });
    Ok(spans)
}

impl Cycle {
    fn new(period: Time, spans: &[(Time, Time)]) -> Result<Self> {
        let halves = spans.iter().flat_map(|&(start, end)| [(start, end.min(period)), (0, end - period)]);
        let mut open = 0;
        let shifts = fallible::collect(merged(halves)?.into_iter().map(|(start, end)| {
            let open_before = open;
            open += end - start;
            Shift { start, end, open_before }
        }))?;
        Ok(Self { period, open, shifts })
    }

    #[inline]
    fn open_before(&self, time: Time) -> Time {
        let (cycles, rest) = (time.div_euclid(self.period), time.rem_euclid(self.period));
        let begun = &self.shifts[..self.shifts.partition_point(|shift| shift.start < rest)];
        cycles * self.open + begun.last().map_or(0, |shift| shift.open_before + rest.min(shift.end) - shift.start)
    }

    #[inline]
    fn tick(&self, number: Time) -> Time {
        let (cycles, rest) = (number.div_euclid(self.open), number.rem_euclid(self.open));
        let shift = self.shifts[self.shifts.partition_point(|shift| shift.open_before <= rest) - 1];
        cycles * self.period + shift.start + rest - shift.open_before
    }

    /// Where the stretch that holds the shift at `index` ends: the last shift may run on into the first.
    fn stretch_end(&self, index: usize) -> Time {
        let (end, first) = (self.shifts[index].end, self.shifts[0]);
        if end == self.period && first.start == 0 { end + first.end } else { end }
    }

    /// The earliest start from `time` on of `duration` unbroken ticks, which some stretch must hold.
    fn fit(&self, time: Time, duration: Time) -> Time {
        let rest = time.rem_euclid(self.period);
        let mut base = time - rest;
        let mut index = self.shifts.partition_point(|shift| shift.end <= rest);
        loop {
            if index == self.shifts.len() {
                (base, index) = (base + self.period, 0);
            }
            let start = time.max(base + self.shifts[index].start);
            if start + duration <= base + self.stretch_end(index) {
                return start;
            }
            index += 1;
        }
    }

    /// The latest end up to `time` of `duration` unbroken ticks, which some stretch must hold.
    fn fit_back(&self, time: Time, duration: Time) -> Time {
        let rest = time.rem_euclid(self.period);
        let (mut base, last) = (time - rest, self.shifts[self.shifts.len() - 1]);
        let mut begun = self.shifts.partition_point(|shift| shift.start < rest);
        loop {
            if begun == 0 {
                (base, begun) = (base - self.period, self.shifts.len());
            }
            begun -= 1;
            let shift = self.shifts[begun];
            let opens =
                if shift.start == 0 && last.end == self.period { last.start - self.period } else { shift.start };
            let end = time.min(base + shift.end);
            if end - duration >= base + opens {
                return end;
            }
        }
    }
}

impl Calendar {
    pub fn new(facts: &MachineFacts) -> Result<Self> {
        let cycle = facts.period.map(|period| Cycle::new(period, &facts.shifts)).transpose()?;
        let cycle = cycle.filter(|cycle| cycle.open < cycle.period);
        let longest_stretch = cycle.as_ref().map_or(Time::MAX, |cycle| {
            let lengths = cycle.shifts.iter().enumerate().map(|(index, shift)| cycle.stretch_end(index) - shift.start);
            lengths.max().unwrap_or(0)
        });
        let shift_ticks = |time| cycle.as_ref().map_or(time, |cycle| cycle.open_before(time));
        let mut lost = 0;
        let outages = fallible::collect(merged(facts.downtime.iter().copied())?.into_iter().map(|(start, end)| {
            let resumes_at = shift_ticks(start) - lost;
            lost += shift_ticks(end) - shift_ticks(start);
            Outage { start, end, resumes_at, lost }
        }))?;
        Ok(Self { cycle, outages, origin: 0, longest_stretch })
    }

    /// Counts all times from `origin`, and forgets downtime that is over by `ready`.
    pub fn rebase(&mut self, origin: Time, ready: Time) {
        self.origin = origin;
        if self.outages.last().is_some_and(|outage| outage.end <= ready) {
            self.outages.clear();
        }
    }

    #[inline]
    pub fn is_always_open(&self) -> bool {
        self.cycle.is_none() && self.outages.is_empty()
    }

    /// The longest unbroken open stretch once all downtime is over; 0 for a machine that never opens.
    pub fn longest_stretch(&self) -> Time {
        self.longest_stretch
    }

    /// The shifts' period and the number of open spans in it.
    pub fn period(&self) -> Option<(Time, usize)> {
        self.cycle.as_ref().map(|cycle| (cycle.period, cycle.shifts.len()))
    }

    /// When the last downtime ends.
    pub fn settles_at(&self) -> Option<Time> {
        self.outages.last().map(|outage| outage.end - self.origin)
    }

    /// An upper bound on the time that `work` open ticks take once all downtime is over, with the
    /// wait for a stretch that holds them unbroken.
    pub fn longest_time_for(&self, work: Time) -> Time {
        match &self.cycle {
            Some(cycle) if work > 0 => (work / cycle.open.max(1) + 3).saturating_mul(cycle.period),
            _ => work,
        }
    }

    /// The number of the first open tick at or after `time`. A difference of two counts the open ticks between.
    #[inline]
    pub fn open_before(&self, time: Time) -> Time {
        let time = time + self.origin;
        let lost = match self.outages[..self.outages.partition_point(|outage| outage.start < time)].last() {
            Some(outage) if time <= outage.end => return outage.resumes_at,
            Some(outage) => outage.lost,
            None => 0,
        };
        self.cycle.as_ref().map_or(time, |cycle| cycle.open_before(time)) - lost
    }

    /// When the open tick with this number begins. The machine must open at some time.
    #[inline]
    pub fn tick(&self, number: Time) -> Time {
        let past = &self.outages[..self.outages.partition_point(|outage| outage.resumes_at <= number)];
        let number = number + past.last().map_or(0, |outage| outage.lost);
        self.cycle.as_ref().map_or(number, |cycle| cycle.tick(number)) - self.origin
    }

    /// When `work` open ticks, begun at `time`, are done.
    #[inline]
    pub fn finish(&self, time: Time, work: Time) -> Time {
        if work == 0 { time } else { self.tick(self.open_before(time) + work - 1) + 1 }
    }

    /// The earliest start from `time` on of `duration` unbroken open ticks, at most [`Self::longest_stretch`].
    pub fn fit(&self, time: Time, duration: Time) -> Time {
        let mut start = time + self.origin;
        loop {
            start = self.cycle.as_ref().map_or(start, |cycle| cycle.fit(start, duration));
            match self.outages.get(self.outages.partition_point(|outage| outage.end <= start)) {
                Some(outage) if outage.start < start + duration => start = outage.end,
                _ => return start - self.origin,
            }
        }
    }

    /// The latest start of `duration` unbroken open ticks that end by `time`: the mirror of [`Self::fit`].
    pub fn fit_back(&self, time: Time, duration: Time) -> Time {
        let mut end = time + self.origin;
        loop {
            end = self.cycle.as_ref().map_or(end, |cycle| cycle.fit_back(end, duration));
            match self.outages[..self.outages.partition_point(|outage| outage.start < end)].last() {
                Some(outage) if outage.end > end - duration => end = outage.start,
                _ => return end - duration - self.origin,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rng::Rng;

    #[test]
    fn lookups_agree_with_walking_tick_by_tick() {
        let mut rng = Rng::new(5);
        for _ in 0..300 {
            let period = 2 + rng.below(12) as Time;
            let mut span = |starts: Time, longest: Time| {
                let start = rng.below(starts as usize) as Time;
                (start, start + 1 + rng.below(longest as usize) as Time)
            };
            let facts = MachineFacts {
                period: Some(period),
                shifts: alloc::vec![span(period, period), span(period, 2)],
                downtime: alloc::vec![span(40, 9), span(40, 9), span(40, 2)],
                ..MachineFacts::default()
            };
            let open = |time: Time| {
                facts.shifts.iter().any(|&(start, end)| (time - start).rem_euclid(period) < end - start)
                    && !facts.downtime.iter().any(|&(start, end)| (start..end).contains(&time))
            };
            let calendar = Calendar::new(&facts).unwrap();
            for (time, work) in (-15..60).flat_map(|time| (1..5).map(move |work| (time, work))) {
                let last = (time..).filter(|&tick| open(tick)).nth(work as usize - 1).unwrap();
                assert_eq!(calendar.finish(time, work), last + 1, "{facts:?} from {time}");
                let unbroken = (time..200).find(|&start| (start..start + work).all(open));
                if work <= calendar.longest_stretch() {
                    assert_eq!(Some(calendar.fit(time, work)), unbroken, "{facts:?} from {time}");
                    let latest = (-200..=time - work).rfind(|&start| (start..start + work).all(open));
                    assert_eq!(Some(calendar.fit_back(time, work)), latest, "{facts:?} by {time}");
                } else {
                    assert_eq!(unbroken, None);
                }
            }
        }
    }
}
