//! Exact hypervolume, by dimension sweep.
//!
//! Each point becomes a box from the origin whose sides are its distances to the reference point. Three objectives
//! are swept over a staircase (Beume et al. 2009); four add one box at a time to a union of three-dimensional ones
//! (Guerreiro, Fonseca and Emmerich 2012). Sorted arrays stand in for the papers' trees and lists: they need no
//! allocator, and lose only on fronts far larger than an archive.

use super::points::{AXES, Coordinate, admit};
use crate::error::{ensure, error};
use crate::sort::Sort;
use crate::{Result, fallible};

/// The values of scratch that [`hypervolume_in`] needs for each point.
pub const HYPERVOLUME_SCRATCH: usize = 6;

/// A box's sides; 1 on the axes that are not used.
type Sides = [f64; AXES];

/// The volume that `points` dominate, up to `reference`. Larger is better.
///
/// A point that is not below the reference on every axis adds nothing, and no points give 0. Time grows with
/// n log n for two objectives, about so for three, and with n² for four. This call allocates 48 bytes a point;
/// [`hypervolume_in`] allocates nothing.
pub fn hypervolume<C: Coordinate>(points: impl IntoIterator<Item: AsRef<[C]>>, reference: &[C]) -> Result<f64> {
    let mut boxes = alloc::vec::Vec::new();
    for_each_box(points, reference, |sides| fallible::push(&mut boxes, sides))?;
    let mut corners = fallible::filled(boxes.len(), [0.0; 2])?;
    union(&mut boxes, &mut corners, reference.len())
}

/// [`hypervolume`] in the caller's memory: [`HYPERVOLUME_SCRATCH`] values for each point.
///
/// It allocates nothing but the message of an error. Too little scratch is
/// [`TooLarge`](crate::ErrorKind::TooLarge).
pub fn hypervolume_in<C: Coordinate>(
    points: impl IntoIterator<Item: AsRef<[C]>>,
    reference: &[C],
    scratch: &mut [f64],
) -> Result<f64> {
    let room = scratch.len() / HYPERVOLUME_SCRATCH;
    let (boxes, corners) = scratch.split_at_mut(room * AXES);
    let (boxes, mut count) = (boxes.as_chunks_mut().0, 0);
    for_each_box(points, reference, |sides| {
        *boxes.get_mut(count).ok_or_else(|| error!(TooLarge, "the scratch has room for only {room} points"))? = sides;
        count += 1;
        Ok(())
    })?;
    union(&mut boxes[..count], corners.as_chunks_mut().0, reference.len())
}

fn for_each_box<C: Coordinate>(
    points: impl IntoIterator<Item: AsRef<[C]>>,
    reference: &[C],
    mut take: impl FnMut(Sides) -> Result<()>,
) -> Result<()> {
    admit(reference, reference.len(), format_args!("the reference point"))?;
    for (index, point) in points.into_iter().enumerate() {
        let point = point.as_ref();
        admit(point, reference.len(), format_args!("point {index}"))?;
        let sides = core::array::from_fn(|axis| reference.get(axis).map_or(1.0, |bound| bound.minus(point[axis])));
        if sides.iter().all(|&side| side > 0.0) {
            take(sides)?;
        }
    }
    Ok(())
}

fn union(boxes: &mut [Sides], corners: &mut [[f64; 2]], objectives: usize) -> Result<f64> {
    // Longest first on the last axis. Positive floats order as their bits do.
    boxes.sort_once_on(|sides| core::cmp::Reverse([3, 2, 1, 0].map(|axis| sides[axis].to_bits())));
    let mut stairs = Staircase { corners, len: 0 };
    let volume = if objectives < AXES {
        boxes.iter().fold(0.0, |volume, sides| volume + stairs.add(sides[0], sides[1]) * sides[2])
    } else {
        union_of_four(boxes, &mut stairs)
    };
    ensure!(volume.is_finite(), TooLarge, "the hypervolume is too large for a float; scale the points");
    Ok(volume)
}

fn union_of_four(boxes: &mut [Sides], stairs: &mut Staircase<'_>) -> f64 {
    // `boxes[..kept]` are the swept boxes that lie in no other on the first three axes, longest first on the third.
    let (mut kept, mut volume) = (0, 0.0);
    for index in 0..boxes.len() {
        let new = boxes[index];
        let Some(added) = uncovered(&new, &boxes[..kept], stairs) else { continue };
        volume += added * new[3];

        let place = boxes[..kept].partition_point(|old| old[2] > new[2]);
        let (mut carried, mut end) = (new, place);
        for at in place..kept {
            let old = boxes[at];
            if old[0] > new[0] || old[1] > new[1] {
                boxes[end] = core::mem::replace(&mut carried, old);
                end += 1;
            }
        }
        boxes[end] = carried;
        kept = end + 1;
    }
    volume
}

/// The volume of `new` on the first three axes that `others` leave free, or `None` if it lies inside one of them.
fn uncovered(new: &Sides, others: &[Sides], stairs: &mut Staircase<'_>) -> Option<f64> {
    stairs.len = 0;
    let mut free = new[0] * new[1] * new[2];
    for other in others {
        let hides_the_rest = other[0] >= new[0] && other[1] >= new[1];
        if hides_the_rest && other[2] >= new[2] {
            return None;
        }
        free -= stairs.add(other[0].min(new[0]), other[1].min(new[1])) * other[2].min(new[2]);
        if hides_the_rest {
            break;
        }
    }
    Some(free)
}

/// A union of rectangles from the origin, as its outer corners: widths rise and heights fall.
struct Staircase<'a> {
    corners: &'a mut [[f64; 2]],
    len: usize,
}

impl Staircase<'_> {
    /// Adds a rectangle, and returns the area that this gains.
    fn add(&mut self, width: f64, height: f64) -> f64 {
        let corners = &self.corners[..self.len];
        let wider = corners.partition_point(|corner| corner[0] < width);
        let mut floor = corners.get(wider).map_or(0.0, |corner| corner[1]);
        if floor >= height {
            return 0.0;
        }
        let end = wider + usize::from(corners.get(wider).is_some_and(|corner| corner[0] == width));
        let (mut start, mut right, mut gained) = (wider, width, 0.0);
        while start > 0 && corners[start - 1][1] <= height {
            start -= 1;
            gained += (right - corners[start][0]) * (height - floor);
            [right, floor] = corners[start];
        }
        let left = corners[..start].last().map_or(0.0, |corner| corner[0]);
        self.corners.copy_within(end..self.len, start + 1);
        self.corners[start] = [width, height];
        self.len = self.len - end + start + 1;
        gained + (right - left) * (height - floor)
    }
}
