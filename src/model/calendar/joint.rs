//! When several calendars are all open.
//!
//! Their common period may be astronomical, so it is never written out. Work goes from one common stretch to the next.

use arrayvec::ArrayVec;

use super::cycle::least_common_multiple;
use super::open_ticks::Calendar;
use crate::model::{MAX_NEEDS, Time};

/// The most leaps that one piece of work may take from stretch to stretch: centuries of shifts, or some milliseconds.
const MOST_LEAPS: usize = 1 << 17;
/// No sample of a pattern goes further, so that times cannot overflow.
const LONGEST_SAMPLE: Time = 1 << 54;
/// Each look back from a time reaches so many times as far as the last. With one shift a day, two looks do.
const WIDENING: Time = 8;

/// When a walk through the calendars gives up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Patience {
    /// The latest end that is of use.
    pub end: Time,
    /// The most leaps in a row that gain nothing, and the most in all.
    idle_leaps: usize,
    leaps: usize,
}

impl Patience {
    /// For calendars whose [`Meeting`] holds the work.
    pub const ENDLESS: Self = Self { end: Time::MAX, idle_leaps: usize::MAX, leaps: usize::MAX };
    /// For work that is placed once.
    pub const LONG: Self = Self { end: 1 << 57, idle_leaps: MOST_LEAPS, leaps: MOST_LEAPS };
    /// For calendars that may never meet. It is enough for a year of shifts that miss each other.
    pub const SHORT: Self = Self { idle_leaps: 1024, ..Self::LONG };

    pub fn until(self, end: Time) -> Self {
        Self { end: end.min(self.end), ..self }
    }
}

/// What calendars have in common, again and again, once all downtime and overtime are over.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Meeting {
    /// They share `open` ticks in a `period`, which takes so many `leaps` to walk.
    period: Time,
    open: Time,
    leaps: usize,
    longest_stretch: Time,
    /// Whether the whole pattern was seen, and not a sample of it.
    pub is_exact: bool,
}

impl Meeting {
    /// Whether work of this kind can always be done.
    pub fn holds(&self, duration: Time, pausable: bool) -> bool {
        self.longest_stretch >= if pausable { duration.min(1) } else { duration }
    }

    /// Whether a walk through the work takes a small piece of time.
    pub fn is_in_reach(&self, duration: Time) -> bool {
        i128::from(duration) * self.leaps as i128 <= i128::from(self.open) * MOST_LEAPS as i128
    }

    /// As [`Calendar::longest_time_for`].
    pub fn longest_time_for(&self, work: Time) -> Time {
        if work == 0 { 0 } else { (work / self.open.max(1) + 3).saturating_mul(self.period) }
    }
}

/// A machine's calendar with those of some resources. Those that are always open are left out.
#[derive(Clone, Default)]
pub(crate) struct Joint<'a>(ArrayVec<&'a Calendar, { MAX_NEEDS + 1 }>);

impl<'a> Joint<'a> {
    #[inline]
    pub fn add(&mut self, calendar: &'a Calendar) {
        if !calendar.is_always_open() {
            self.0.push(calendar);
        }
    }

    /// No common tick lies between `time` and the start that this gives. If the end is later, all are open until then.
    #[inline]
    fn leap(&self, time: Time) -> (Time, Time) {
        let spans = self.0.iter().map(|calendar| calendar.span_from(time));
        spans.fold((time, Time::MAX), |(start, end), span| (start.max(span.0), end.min(span.1)))
    }

    /// The earliest start from `from` on, and the end, of work that takes some time.
    #[inline]
    pub fn place(&self, from: Time, duration: Time, pausable: bool, patience: Patience) -> Option<(Time, Time)> {
        let span = match self.0[..] {
            [] => (from, from + duration),
            [only] if pausable && only.opens() => {
                let clock = only.open_before(from);
                if only.longest_time_for(duration) > patience.end.max(Patience::LONG.end) {
                    return None;
                }
                (only.tick(clock), only.reaches(clock + duration))
            }
            _ => self.walk(from, duration, pausable, patience)?,
        };
        (span.1 <= patience.end).then_some(span)
    }

    /// The earliest time from `from` on that has no more than so many open `ticks` between it and `to`. It is `to` if
    /// that takes too long to find.
    pub fn first_within(&self, from: Time, to: Time, ticks: Time) -> Time {
        // Several calendars must be walked, and `from` may be ages back, so the search widens from `to`.
        let mut reach = if self.0.len() > 1 { ticks + 1 } else { to - from };
        loop {
            let start = from.max(to - reach);
            let Some(open) = self.open_between(start, to) else { return to };
            if open > ticks {
                return self.place(start, open - ticks, true, Patience::LONG).map_or(to, |span| span.1);
            }
            if start == from {
                return from;
            }
            reach *= WIDENING;
        }
    }

    /// The ticks from `from` to `to` in which all are open, if a walk gets there.
    fn open_between(&self, mut from: Time, to: Time) -> Option<Time> {
        if let [only] = self.0[..] {
            return Some(only.open_before(to) - only.open_before(from));
        }
        let mut open = 0;
        for _ in 0..MOST_LEAPS {
            let (start, end) = self.leap(from);
            open += (end.min(to) - start.min(to)).max(0);
            from = start.max(end);
            if from >= to {
                return Some(open);
            }
        }
        None
    }

    fn walk(&self, mut time: Time, duration: Time, pausable: bool, patience: Patience) -> Option<(Time, Time)> {
        let mut began = None;
        let mut left = duration;
        let mut idle_leaps = 0;
        for _ in 0..patience.leaps {
            let (start, end) = self.leap(time);
            if start > patience.end - left || idle_leaps >= patience.idle_leaps {
                break;
            }
            if start + left <= end {
                return Some((began.unwrap_or(start), start + left));
            }
            if pausable && start < end {
                began.get_or_insert(start);
                left -= end - start;
                idle_leaps = 0;
            } else {
                idle_leaps += 1;
            }
            time = start.max(end);
        }
        None
    }

    /// Walks one common period from `settled`, when no calendar has downtime or overtime left. Of a pattern too long
    /// for that it takes two samples, and trusts only what both show.
    pub fn meeting(&self, settled: Time) -> Meeting {
        let mut cycles = self.0.iter().filter_map(|calendar| Some((*calendar, calendar.period()?.0)));
        let period = cycles.clone().fold(1, |common, (_, period)| least_common_multiple(common, period));
        if cycles.clone().nth(1).is_none() || self.0.iter().any(|calendar| !calendar.opens()) {
            let longest_stretch = self.0.iter().map(|calendar| calendar.longest_stretch()).min().unwrap_or(Time::MAX);
            let open_in_period =
                |(only, own): (&Calendar, Time)| only.open_before(settled + own) - only.open_before(settled);
            let leaps = self.0.iter().filter_map(|calendar| Some(calendar.period()?.1)).sum();
            let open = cycles.next().map_or(1, open_in_period);
            return Meeting { period, open, leaps, longest_stretch, is_exact: true };
        }
        // Begins where a stretch ends, so that none is cut in two.
        let from = self.leap(settled).1;
        let first = self.sample(from, period);
        if first.is_exact {
            return first;
        }
        let second = self.sample(from + first.period, period);
        Meeting {
            period: first.period.max(second.period),
            open: first.open.min(second.open),
            longest_stretch: first.longest_stretch.min(second.longest_stretch),
            ..first
        }
    }

    fn sample(&self, from: Time, period: Time) -> Meeting {
        let mut meeting = Meeting { period: 0, open: 0, leaps: 0, longest_stretch: 0, is_exact: false };
        while meeting.period < period.min(LONGEST_SAMPLE) && meeting.leaps < MOST_LEAPS {
            let (start, end) = self.leap(from + meeting.period);
            meeting.longest_stretch = meeting.longest_stretch.max(end - start);
            meeting.open += (end - start).max(0);
            meeting.period = start.max(end) - from;
            meeting.leaps += 1;
        }
        Meeting { is_exact: meeting.period >= period, ..meeting }
    }
}
