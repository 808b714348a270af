//! A machine's open ticks, numbered in order. That number is the machine's *clock*, on which work simply adds up.
//!
//! Two lookups, from a time to the clock and back, answer every question. By rule each costs a division and two
//! binary searches, however far apart the times are. A [`Table`] answers in a few loads for the weeks that a plan covers.

use alloc::vec::Vec;

use super::cycle::Cycle;
use super::exceptions::exceptions;
use super::table::Table;
use crate::model::Time;
use crate::model::plant::MachineFacts;
use crate::{Result, fallible};

/// The most stretches between two outages that are measured. Beyond that, the longest of all is assumed to be there.
const MEASURED_STRETCHES: usize = 64;

/// A span in which the shifts are out of force: downtime, or overtime.
#[derive(Clone, Copy, Debug)]
struct Outage {
    start: Time,
    end: Time,
    is_overtime: bool,
    /// The number of the first open tick after it.
    resumes_at: Time,
    /// Shift ticks lost to this outage and all before it, less those gained by overtime.
    lost: Time,
    /// No unbroken open stretch between it and the next outage is longer.
    room: Time,
    /// The nearest later outage with more room, and one more than the nearest earlier one, or 0.
    next_roomier: u32,
    past_roomier: u32,
}

#[derive(Debug)]
pub(crate) struct Calendar {
    table: Table,
    is_always_open: bool,
    has_overtime: bool,
    /// `None` when the shifts leave no gap.
    cycle: Option<Cycle>,
    /// Sorted and apart.
    outages: Vec<Outage>,
    /// The plant's time at the search's time 0, and the open ticks before then.
    origin: Time,
    open_at_origin: Time,
    longest_stretch: Time,
}

impl Calendar {
    pub fn new(facts: &MachineFacts) -> Result<Self> {
        let cycle = facts.period.map(|period| Cycle::new(period, &facts.shifts)).transpose()?;
        let cycle = cycle.filter(|cycle| cycle.open < cycle.period);
        let shift_ticks = |time| cycle.as_ref().map_or(time, |cycle| cycle.open_before(time));
        let mut lost = 0;
        let spans = exceptions(&facts.downtime, if cycle.is_some() { &facts.overtime } else { &[] })?;
        let outages = fallible::collect(spans.into_iter().map(|(start, end, is_overtime)| {
            lost += shift_ticks(end) - shift_ticks(start) - if is_overtime { end - start } else { 0 };
            let resumes_at = shift_ticks(end) - lost;
            Outage { start, end, is_overtime, resumes_at, lost, room: Time::MAX, next_roomier: 0, past_roomier: 0 }
        }))?;
        let mut calendar = Self {
            table: Table::default(),
            is_always_open: cycle.is_none() && outages.is_empty(),
            has_overtime: outages.iter().any(|outage| outage.is_overtime),
            longest_stretch: cycle.as_ref().map_or(Time::MAX, Cycle::longest_stretch),
            cycle,
            outages,
            origin: 0,
            open_at_origin: 0,
        };
        if calendar.opens() && !calendar.has_overtime {
            calendar.measure_rooms();
        }
        Ok(calendar)
    }

    /// Links the outages by the room after them, so that work which may not pause skips years of short stretches.
    fn measure_rooms(&mut self) {
        let last = self.outages.len().saturating_sub(1);
        for index in 0..last {
            let next = self.outages[index + 1].start;
            let mut stretches = self.spans_from(self.outages[index].end).take_while(|span| span.0 < next);
            let longest = stretches.by_ref().take(MEASURED_STRETCHES).map(|(start, end)| end - start).max();
            let room = if stretches.next().is_some() { self.longest_stretch } else { longest.unwrap_or(0) };
            drop(stretches);
            let mut past = index;
            while past > 0 && self.outages[past - 1].room <= room {
                past = self.outages[past - 1].past_roomier as usize;
            }
            self.outages[index].room = room;
            self.outages[index].past_roomier = past as u32;
        }
        for index in (0..last).rev() {
            let mut next = index + 1;
            while self.outages[next].room <= self.outages[index].room {
                next = self.outages[next].next_roomier as usize;
            }
            self.outages[index].next_roomier = next as u32;
        }
    }

    /// Counts times and the clock from `origin`, and forgets downtime that is over by `ready`.
    pub fn rebase(&mut self, origin: Time, ready: Time) {
        if self.outages.last().is_some_and(|outage| outage.end <= ready) {
            self.outages.clear();
            self.is_always_open = self.cycle.is_none();
        }
        self.open_at_origin = self.open_before_by_rule(origin);
        self.origin = origin;
    }

    /// Makes lookups fast over the first so many open `spans`. It changes no answer, so firmware does without.
    pub fn tabulate(&mut self, spans: usize) -> Result<()> {
        if !cfg!(target_os = "none") && !self.is_always_open && self.opens() {
            self.table = Table::new(self.spans_from(0).take(spans))?;
        }
        Ok(())
    }

    #[inline]
    pub fn is_always_open(&self) -> bool {
        self.is_always_open
    }

    /// Whether the machine opens again and again. If not, it does only in overtime.
    #[inline]
    pub fn opens(&self) -> bool {
        self.longest_stretch > 0
    }

    /// The longest unbroken open stretch once all downtime is over.
    pub fn longest_stretch(&self) -> Time {
        self.longest_stretch
    }

    /// The shifts' period and the number of open spans in it.
    pub fn period(&self) -> Option<(Time, usize)> {
        self.cycle.as_ref().map(|cycle| (cycle.period, cycle.spans()))
    }

    /// When the last downtime or overtime ends.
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

    /// The unbroken open stretches from `time` on. The last may end at `Time::MAX`. The machine must open.
    fn spans_from(&self, time: Time) -> impl Iterator<Item = (Time, Time)> {
        let next = |&(_, end): &(Time, Time)| (end < Time::MAX).then(|| self.span_by_rule(end));
        core::iter::successors(Some(self.span_by_rule(time)), next)
    }

    /// The first open tick from `time` on, and when its stretch ends. Either is `Time::MAX` if there is none.
    #[inline]
    pub fn span_from(&self, time: Time) -> (Time, Time) {
        self.table.span_from(time).unwrap_or_else(|| self.span_by_rule(time))
    }

    #[inline(never)]
    fn span_by_rule(&self, time: Time) -> (Time, Time) {
        let clock = self.open_before(time);
        if !self.opens() && self.settles_at().is_none_or(|settled| clock >= self.open_before(settled)) {
            return (Time::MAX, Time::MAX);
        }
        let start = self.tick(clock);
        let mut end = start + self.origin;
        loop {
            let outage = self.outages.get(self.outages.partition_point(|outage| outage.end <= end));
            let next = outage.map_or(Time::MAX, |outage| outage.start);
            let further = match (outage.filter(|_| next <= end), &self.cycle) {
                (Some(outage), _) if outage.is_overtime => outage.end,
                (Some(_), _) => end,
                (None, Some(cycle)) => cycle.closes_after(end).min(next),
                (None, None) => next,
            };
            if further == Time::MAX {
                return (start, further);
            }
            if further == end || !self.has_overtime {
                return (start, further - self.origin);
            }
            end = further;
        }
    }

    /// Whether two machines that open have the same clock up to `time`, as far as `spans` of their spans show.
    pub fn agrees_with(&self, other: &Self, time: Time, spans: usize) -> bool {
        let clipped = |(start, end): (Time, Time)| (start.min(time), end.min(time));
        let pairs = self.spans_from(0).map(clipped).zip(other.spans_from(0).map(clipped));
        pairs.take(spans).take_while(|(own, others)| own.0.min(others.0) < time).all(|(own, others)| own == others)
    }

    /// The clock at `time`: the number of the first open tick from then on.
    #[inline(always)]
    pub fn open_before(&self, time: Time) -> Time {
        match self.table.open_before(time) {
            Some(clock) => clock,
            None if self.is_always_open => time,
            None => self.open_before_by_rule(time),
        }
    }

    #[inline(never)]
    fn open_before_by_rule(&self, time: Time) -> Time {
        let time = time + self.origin;
        let lost = match self.outages[..self.outages.partition_point(|outage| outage.start < time)].last() {
            Some(outage) if time <= outage.end => {
                return outage.resumes_at
                    - self.open_at_origin
                    - if outage.is_overtime { outage.end - time } else { 0 };
            }
            Some(outage) => outage.lost,
            None => 0,
        };
        self.cycle.as_ref().map_or(time, |cycle| cycle.open_before(time)) - lost - self.open_at_origin
    }

    /// When the open tick with this number begins. The machine must open.
    #[inline(always)]
    pub fn tick(&self, number: Time) -> Time {
        match self.table.tick(number) {
            Some(time) => time,
            None if self.is_always_open => number,
            None => self.tick_by_rule(number),
        }
    }

    #[inline(never)]
    fn tick_by_rule(&self, number: Time) -> Time {
        let number = number + self.open_at_origin;
        let (past, coming) = self.outages.split_at(self.outages.partition_point(|outage| outage.resumes_at <= number));
        if let Some(next) = coming.first().filter(|next| next.is_overtime)
            && next.resumes_at - number <= next.end - next.start
        {
            return next.end - (next.resumes_at - number) - self.origin;
        }
        let number = number + past.last().map_or(0, |outage| outage.lost);
        self.cycle.as_ref().map_or(number, |cycle| cycle.tick(number)) - self.origin
    }

    /// When the clock reaches `clock`: the end of the work that takes it there.
    #[inline(always)]
    pub fn reaches(&self, clock: Time) -> Time {
        self.tick(clock - 1) + 1
    }

    /// When `work` open ticks, begun at `time`, are done.
    #[inline]
    pub fn finish(&self, time: Time, work: Time) -> Time {
        if work == 0 { time } else { self.reaches(self.open_before(time) + work) }
    }

    fn is_unbroken(&self, clock: Time, duration: Time) -> bool {
        duration == 0 || self.reaches(clock + duration) - self.tick(clock) == duration
    }

    /// The first clock from `clock` on that begins `duration` unbroken ticks, at most [`Self::longest_stretch`].
    pub fn unbroken_from(&self, clock: Time, duration: Time) -> Time {
        if self.is_unbroken(clock, duration) {
            return clock;
        }
        if self.has_overtime {
            return self.unbroken_by_stretches(clock, duration, 0);
        }
        let mut start = self.tick(clock) + self.origin;
        loop {
            start = self.cycle.as_ref().map_or(start, |cycle| cycle.fit(start, duration));
            let next = self.outages.get(self.outages.partition_point(|outage| outage.end <= start));
            let Some(mut outage) = next.filter(|outage| outage.start < start + duration) else {
                return self.open_before(start - self.origin);
            };
            while outage.room < duration {
                outage = &self.outages[outage.next_roomier as usize];
            }
            start = outage.end;
        }
    }

    /// The last clock up to `clock` that begins `duration` unbroken ticks: the mirror of [`Self::unbroken_from`].
    pub fn unbroken_by(&self, clock: Time, duration: Time) -> Time {
        if self.is_unbroken(clock, duration) {
            return clock;
        }
        if self.has_overtime {
            return self.unbroken_by_stretches(clock, duration, duration);
        }
        let mut end = self.reaches(clock + duration) + self.origin;
        loop {
            end = self.cycle.as_ref().map_or(end, |cycle| cycle.fit_back(end, duration));
            let last = self.outages.partition_point(|outage| outage.start < end).checked_sub(1);
            let Some(mut index) = last.filter(|&last| self.outages[last].end > end - duration) else {
                return self.open_before(end - duration - self.origin);
            };
            while index > 0 && self.outages[index - 1].room < duration {
                index = self.outages[index - 1].past_roomier as usize;
            }
            end = self.outages[index].start;
        }
    }

    /// Overtime joins shifts, so the stretches are tried one by one. After a break in the work, the next try begins
    /// `back` ticks before that break.
    fn unbroken_by_stretches(&self, mut clock: Time, duration: Time, back: Time) -> Time {
        loop {
            let (start, end) = self.span_by_rule(self.tick(clock));
            if start + duration <= end {
                return clock;
            }
            clock += end - start - back;
        }
    }

    #[cfg(test)]
    pub(super) fn outages_passed(&self, duration: Time) -> usize {
        let next = |outage: &&Outage| (outage.room < duration).then(|| &self.outages[outage.next_roomier as usize]);
        core::iter::successors(self.outages.first(), next).count()
    }
}
