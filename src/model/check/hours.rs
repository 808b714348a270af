//! When a machine or a resource is open, worked out from what it was told and apart from the decoders' calendar.
//!
//! All follows from one count, the open ticks before a moment; where a moment is wanted, it is bisected for.

use alloc::vec::Vec;

use crate::model::Time;
use crate::sort::Sort;
use crate::{Result, fallible};

/// The greatest magnitude of a time in a schedule. No engine goes near it, and sums of a few cannot overflow.
pub(in crate::model) const FARTHEST: Time = 1 << 60;

#[derive(Clone, Copy)]
struct Span {
    start: Time,
    end: Time,
    /// What the spans before it add up to.
    before: Time,
}

/// Spans that are sorted and apart.
struct Spans(Vec<Span>);

impl Spans {
    /// The union of `spans`. `size` says what a stretch adds to the total.
    fn new(spans: impl Iterator<Item = (Time, Time)>, size: impl Fn(Time, Time) -> Time) -> Result<Self> {
        let filled = spans.filter(|(start, end)| start < end);
        let mut spans = fallible::collect(filled.map(|(start, end)| Span { start, end, before: 0 }))?;
        spans.sort_once_on(|span| span.start);
        spans.dedup_by(|next, kept| {
            let joins = next.start <= kept.end;
            kept.end = if joins { kept.end.max(next.end) } else { kept.end };
            joins
        });
        let mut total = 0;
        for span in &mut spans {
            span.before = total;
            total += size(span.start, span.end);
        }
        Ok(Self(spans))
    }

    /// The last span that starts before `time`.
    fn last_before(&self, time: Time) -> Option<Span> {
        self.0[..self.0.partition_point(|span| span.start < time)].last().copied()
    }

    /// The first start or end of a span after `time`.
    fn next_edge(&self, time: Time) -> Option<Time> {
        let span = self.0.get(self.0.partition_point(|span| span.end <= time))?;
        Some(if span.start > time { span.start } else { span.end })
    }

    fn total_before(&self, time: Time, size: impl Fn(Time, Time) -> Time) -> Time {
        self.last_before(time).map_or(0, |span| span.before + size(span.start, span.end.min(time)))
    }
}

fn length(start: Time, end: Time) -> Time {
    end - start
}

pub(crate) struct Hours {
    /// The period, and the shifts folded into it.
    shifts: Option<(Time, Spans)>,
    overtime: Spans,
    downtime: Spans,
}

impl Hours {
    pub fn new(
        shifts: Option<(Time, &[(Time, Time)])>,
        overtime: &[(Time, Time)],
        downtime: &[(Time, Time)],
    ) -> Result<Self> {
        let mut hours = Self { shifts: None, overtime: Spans(Vec::new()), downtime: Spans(Vec::new()) };
        if let Some((period, open)) = shifts {
            let folded = open.iter().flat_map(|&(start, end)| [(start, end.min(period)), (0, end - period)]);
            hours.shifts = Some((period, Spans::new(folded, length)?));
        }
        hours.overtime = Spans::new(overtime.iter().copied(), |start, end| hours.off_shift(start, end))?;
        hours.downtime = Spans::new(downtime.iter().copied(), |start, end| hours.on_shift(start, end))?;
        Ok(hours)
    }

    pub fn period(&self) -> Option<Time> {
        self.shifts.as_ref().map(|shifts| shifts.0)
    }

    pub fn is_always_open(&self) -> bool {
        self.shifts.is_none() && self.downtime.0.is_empty()
    }

    /// When downtime or overtime next begins or ends after `time`.
    pub fn next_exception(&self, time: Time) -> Option<Time> {
        self.overtime.next_edge(time).into_iter().chain(self.downtime.next_edge(time)).min()
    }

    /// When a shift or a period next begins or ends after `time`.
    pub fn next_shift_edge(&self, time: Time) -> Option<Time> {
        let (period, spans) = self.shifts.as_ref()?;
        let phase = time.rem_euclid(*period);
        Some(time - phase + spans.next_edge(phase).unwrap_or(*period))
    }

    /// The ticks of `[start, end)` that lie in no shift.
    fn off_shift(&self, start: Time, end: Time) -> Time {
        let Some((period, spans)) = &self.shifts else { return 0 };
        let each = spans.total_before(*period, length);
        let until = |time: Time| time.div_euclid(*period) * each + spans.total_before(time.rem_euclid(*period), length);
        end - start - (until(end) - until(start))
    }

    /// The ticks of `[start, end)` that lie in a shift or in overtime.
    pub fn on_shift(&self, start: Time, end: Time) -> Time {
        let gained = |time| self.overtime.total_before(time, |start, end| self.off_shift(start, end));
        end - start - self.off_shift(start, end) + (gained(end) - gained(start))
    }

    /// The ticks of `[start, end)` that lie in a shift or in overtime, and in no downtime.
    pub fn open(&self, start: Time, end: Time) -> Time {
        let lost = |time| self.downtime.total_before(time, |start, end| self.on_shift(start, end));
        self.on_shift(start, end) - (lost(end) - lost(start))
    }

    /// If the machine is down at `tick`, when that began.
    pub fn down_since(&self, tick: Time) -> Option<Time> {
        self.downtime.last_before(tick + 1).filter(|span| tick < span.end).map(|span| span.start)
    }

    /// When work that begins at `start` has had `ticks` open ticks; `None` if it never does.
    pub fn finish(&self, start: Time, ticks: Time) -> Option<Time> {
        least_reach(ticks, FARTHEST - start, |reach| self.open(start, start + reach)).map(|reach| start + reach)
    }

    /// Like [`finish`](Self::finish), as if there were no downtime.
    pub fn finish_on_shift(&self, start: Time, ticks: Time) -> Option<Time> {
        least_reach(ticks, FARTHEST - start, |reach| self.on_shift(start, start + reach)).map(|reach| start + reach)
    }

    /// The latest start from which work has had `ticks` open ticks by `end`.
    pub fn latest_start(&self, end: Time, ticks: Time) -> Option<Time> {
        least_reach(ticks, FARTHEST + end, |reach| self.open(end - reach, end)).map(|reach| end - reach)
    }
}

/// The least reach, up to `most`, that `holds` as many as `ticks`. A reach holds no more than its length.
fn least_reach(ticks: Time, most: Time, holds: impl Fn(Time) -> Time) -> Option<Time> {
    let (mut short, mut enough) = (ticks - 1, ticks);
    while holds(enough) < ticks {
        if enough >= most {
            return None;
        }
        (short, enough) = (enough, most.min(2 * enough));
    }
    while short + 1 < enough {
        let middle = short.midpoint(enough);
        if holds(middle) < ticks { short = middle } else { enough = middle }
    }
    Some(enough)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rng::Rng;

    #[test]
    fn agrees_with_a_walk_over_the_ticks() {
        let mut rng = Rng::new(1);
        for _ in 0..200 {
            let mut span = |from, to, longest| Some(rng.between(from, to)).map(|at| (at, at + rng.between(0, longest)));
            let shifts = [span(0, 11, 12).unwrap(), span(0, 11, 4).unwrap(), (5, 6)];
            let downtime = [(); 3].map(|()| span(-30, 30, 15).unwrap());
            let overtime = [(); 2].map(|()| span(-30, 30, 15).unwrap());
            let hours = Hours::new(Some((12, &shifts)), &overtime, &downtime).unwrap();

            let on_shift = |tick: Time| shifts.iter().any(|&(start, end)| (tick - start).rem_euclid(12) < end - start);
            let within = |spans: &[(Time, Time)], tick| spans.iter().any(|&(start, end)| (start..end).contains(&tick));
            let open = |&tick: &Time| (on_shift(tick) || within(&overtime, tick)) && !within(&downtime, tick);
            let (at, ticks) = (rng.between(-40, 40), rng.below(20));
            assert_eq!(hours.open(at, at + 25), (at..at + 25).filter(open).count() as Time);
            assert_eq!(hours.finish(at, ticks as Time + 1), (at..).filter(open).nth(ticks).map(|last| last + 1));
            assert_eq!(hours.latest_start(at, ticks as Time + 1), (-999..at).rev().filter(open).nth(ticks));
        }
    }
}
