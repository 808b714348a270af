//! What the indicators accept as a point.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;

use crate::Result;
use crate::error::ensure;

/// The most values in a point.
pub(super) const AXES: usize = 4;

mod sealed {
    pub trait Sealed {}
    impl Sealed for i64 {}
    impl Sealed for f64 {}
}

/// The type of a point's values: `i64` or `f64`.
pub trait Coordinate: Copy + PartialOrd + fmt::Display + sealed::Sealed {
    /// `self − other`. Integers are subtracted before they are rounded, so values above 2^53 stay apart.
    fn minus(self, other: Self) -> f64;
}

impl Coordinate for i64 {
    fn minus(self, other: Self) -> f64 {
        let distance = self.abs_diff(other) as f64;
        if self < other { -distance } else { distance }
    }
}

impl Coordinate for f64 {
    fn minus(self, other: Self) -> f64 {
        self - other
    }
}

/// A total order, once [`admit`] has ruled out NaN.
pub(super) fn order<T: PartialOrd + ?Sized>(one: &T, other: &T) -> Ordering {
    one.partial_cmp(other).unwrap_or(Ordering::Equal)
}

/// Refuses a point unless it has `objectives` values, one to four, all finite.
pub(super) fn admit<C: Coordinate>(point: &[C], objectives: usize, place: fmt::Arguments<'_>) -> Result<()> {
    let count = point.len();
    ensure!((1..=AXES).contains(&count), InvalidConfig, "{place} has {count} values; give one to four");
    ensure!(count == objectives, InvalidConfig, "{place} has {count} values where {objectives} are expected");
    ensure!(point.iter().all(|&value| value.minus(value) == 0.0), InvalidConfig, "{place} is not finite");
    Ok(())
}

pub(super) fn admit_all<C: Coordinate>(points: &[impl AsRef<[C]>], objectives: usize, noun: &str) -> Result<()> {
    let mut points = points.iter().enumerate();
    points.try_for_each(|(index, point)| admit(point.as_ref(), objectives, format_args!("{noun} {index}")))
}

/// Sorts the points, and removes those that repeat or are dominated. It does not allocate.
///
/// Applied to the union of all runs, this gives the usual reference front.
pub fn keep_non_dominated<C: Coordinate, P: AsRef<[C]>>(points: &mut Vec<P>) -> Result<()> {
    let objectives = points.first().map_or(0, |point| point.as_ref().len());
    admit_all(points, objectives, "point")?;
    points.sort_unstable_by(|one, other| order(one.as_ref(), other.as_ref()));
    let mut kept = 0_usize;
    for index in 0..points.len() {
        // Only an earlier point can cover this one, and with two objectives the last one kept does if any does.
        let rivals = &points[if objectives <= 2 { kept.saturating_sub(1) } else { 0 }..kept];
        let covers = |rival: &P| rival.as_ref().iter().zip(points[index].as_ref()).all(|(one, other)| one <= other);
        if !rivals.iter().rev().any(covers) {
            points.swap(kept, index);
            kept += 1;
        }
    }
    points.truncate(kept);
    Ok(())
}
