//! Points, dominance, the archive and the quality indicators. Nothing here knows of schedules.

mod archive;
pub mod indicators;
mod limits;
mod thinning;

pub(crate) use archive::{Archive, Member};
pub(crate) use limits::Limits;

/// A candidate's values: the objectives, then any other limited values, then zeros.
pub(crate) type Point = [i64; 4];

/// Whether `point` is at least as good as `other` in each of the first `objectives` values.
#[inline]
pub(crate) fn covers(point: &Point, other: &Point, objectives: usize) -> bool {
    (0..point.len()).fold(true, |covered, axis| covered & ((point[axis] <= other[axis]) | (axis >= objectives)))
}

/// Whether `point` covers `other` and is better in one of the first `objectives` values.
#[inline]
pub(crate) fn dominates(point: &Point, other: &Point, objectives: usize) -> bool {
    covers(point, other, objectives) && !covers(other, point, objectives)
}

/// The least and the greatest value on each axis, or zeros for no points.
pub(crate) fn bounds<'a>(mut points: impl Iterator<Item = &'a Point>) -> (Point, Point) {
    let first = points.next().copied().unwrap_or_default();
    points.fold((first, first), |(low, high), point| {
        (
            core::array::from_fn(|axis| low[axis].min(point[axis])),
            core::array::from_fn(|axis| high[axis].max(point[axis])),
        )
    })
}
