//! Shifts that repeat with a period.

use alloc::vec::Vec;

use crate::model::Time;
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
pub(super) struct Cycle {
    pub period: Time,
    /// Open ticks in one period.
    pub open: Time,
    /// Sorted and apart; a night shift is split at the period's end.
    shifts: Vec<Shift>,
}

/// The union of `spans`, sorted and apart.
pub(super) fn merged(spans: impl Iterator<Item = (Time, Time)>) -> Result<Vec<(Time, Time)>> {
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

/// Saturates at `Time::MAX`.
pub(crate) fn least_common_multiple(left: Time, right: Time) -> Time {
    let (mut divisor, mut rest) = (left, right);
    while rest != 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    (left / divisor).saturating_mul(right)
}

impl Cycle {
    pub fn new(period: Time, spans: &[(Time, Time)]) -> Result<Self> {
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
    pub fn open_before(&self, time: Time) -> Time {
        let (cycles, rest) = (time.div_euclid(self.period), time.rem_euclid(self.period));
        let begun = &self.shifts[..self.shifts.partition_point(|shift| shift.start < rest)];
        cycles * self.open + begun.last().map_or(0, |shift| shift.open_before + rest.min(shift.end) - shift.start)
    }

    #[inline]
    pub fn tick(&self, number: Time) -> Time {
        let (cycles, rest) = (number.div_euclid(self.open), number.rem_euclid(self.open));
        let shift = self.shifts[self.shifts.partition_point(|shift| shift.open_before <= rest) - 1];
        cycles * self.period + shift.start + rest - shift.open_before
    }

    pub fn spans(&self) -> usize {
        self.shifts.len()
    }

    pub fn longest_stretch(&self) -> Time {
        let lengths = self.shifts.iter().enumerate().map(|(index, shift)| self.stretch_end(index) - shift.start);
        lengths.max().unwrap_or(0)
    }

    /// When the stretch that holds the tick at `time` ends, or `time` itself if that tick is closed.
    pub fn closes_after(&self, time: Time) -> Time {
        let rest = time.rem_euclid(self.period);
        let index = self.shifts.partition_point(|shift| shift.end <= rest);
        let is_open = self.shifts.get(index).is_some_and(|shift| shift.start <= rest);
        if is_open { time - rest + self.stretch_end(index) } else { time }
    }

    /// Where the stretch that holds the shift at `index` ends: the last shift may run on into the first.
    fn stretch_end(&self, index: usize) -> Time {
        let (end, first) = (self.shifts[index].end, self.shifts[0]);
        if end == self.period && first.start == 0 { end + first.end } else { end }
    }

    /// The earliest start from `time` on of `duration` unbroken ticks, which some stretch must hold.
    pub fn fit(&self, time: Time, duration: Time) -> Time {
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
    pub fn fit_back(&self, time: Time, duration: Time) -> Time {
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
