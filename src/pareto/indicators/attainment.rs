//! The empirical attainment function of runs with two objectives (Grunert da Fonseca, Fonseca and Hall 2001).
//!
//! A run attains a place if one of its points is at least as good in both objectives.

use alloc::vec::Vec;

use super::points::{Coordinate, admit, order};
use crate::error::ensure;
use crate::{Result, fallible};

/// A rectangle that one method attains more often than another.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Patch<C> {
    /// Its least values, which belong to it.
    pub low: [C; 2],
    /// Where it ends on each axis, or `None` if it does not. These edges do not belong to it.
    pub high: [Option<C>; 2],
    /// The share of the first method's runs that attain it, less the share of the second's. Never 0.
    pub difference: f64,
}

/// The best corners, sorted, of the region that at least `level` of the runs attain.
///
/// Level 1 gives the best surface, `runs.len().div_ceil(2)` the median and `runs.len()` the worst.
///
/// ```
/// let runs = [[[1, 5], [4, 2]], [[2, 4], [5, 1]]];
/// assert_eq!(shopfront::indicators::attainment_surface(&runs, 2)?, [[2, 5], [4, 4], [5, 2]]);
/// # Ok::<(), shopfront::Error>(())
/// ```
pub fn attainment_surface<C: Coordinate, P: AsRef<[C]>>(runs: &[impl AsRef<[P]>], level: usize) -> Result<Vec<[C; 2]>> {
    let count = runs.len();
    ensure!((1..=count).contains(&level), InvalidConfig, "there is no attainment level {level} of {count} runs");
    let mut surface: Vec<[C; 2]> = Vec::new();
    sweep(runs.iter().map(AsRef::as_ref), |across, heights| match heights.get(level - 1) {
        Some(&(height, _)) if surface.last().is_none_or(|last| height < last[1]) => {
            fallible::push(&mut surface, [across, height])
        }
        _ => Ok(()),
    })?;
    Ok(surface)
}

/// Where the runs of `first` and `second` differ in how often they attain a place, as rectangles that do not
/// overlap (López-Ibáñez, Paquete and Stützle 2010). The two may have different numbers of runs.
pub fn attainment_differences<C: Coordinate, P: AsRef<[C]>>(
    first: &[impl AsRef<[P]>],
    second: &[impl AsRef<[P]>],
) -> Result<Vec<Patch<C>>> {
    ensure!(!first.is_empty() && !second.is_empty(), InvalidConfig, "each method needs at least one run");
    let mut patches: Vec<Patch<C>> = Vec::new();
    // The patches that reach the sweep line, from the bottom up, and those that reached it one step before.
    let (mut open, mut earlier) = (Vec::<usize>::new(), Vec::new());
    sweep(first.iter().map(AsRef::as_ref).chain(second.iter().map(AsRef::as_ref)), |across, heights| {
        core::mem::swap(&mut open, &mut earlier);
        open.clear();
        earlier.iter().for_each(|&index| patches[index].high[0] = Some(across));
        let mut attained = [0.0; 2];
        for (rank, &(bottom, run)) in heights.iter().enumerate() {
            attained[usize::from(run >= first.len())] += 1.0;
            let top = heights.get(rank + 1).map(|next| next.0);
            let difference = attained[0] / first.len() as f64 - attained[1] / second.len() as f64;
            if difference == 0.0 || top == Some(bottom) {
                continue;
            }
            let level = earlier.binary_search_by(|&index| order(&patches[index].low[1], &bottom)).ok();
            let goes_on = |&index: &usize| patches[index].high[1] == top && patches[index].difference == difference;
            let index = level.map(|at| earlier[at]).filter(goes_on).unwrap_or(patches.len());
            match patches.get_mut(index) {
                Some(patch) => patch.high[0] = None,
                None => fallible::push(&mut patches, Patch { low: [across, bottom], high: [None, top], difference })?,
            }
            fallible::push(&mut open, index)?;
        }
        Ok(())
    })?;
    Ok(patches)
}

/// Walks along the first objective. At each value it shows `visit` the least second value that each run has
/// reached so far, with the run's index, sorted.
fn sweep<'a, C: Coordinate, P: AsRef<[C]> + 'a>(
    runs: impl Iterator<Item = &'a [P]>,
    mut visit: impl FnMut(C, &[(C, usize)]) -> Result<()>,
) -> Result<()> {
    let mut points = Vec::new();
    for (run, front) in runs.enumerate() {
        for (index, point) in front.iter().map(AsRef::as_ref).enumerate() {
            admit(point, 2, format_args!("run {run}, point {index}"))?;
            fallible::push(&mut points, (point[0], point[1], run))?;
        }
    }
    points.sort_unstable_by(order);

    let mut heights: Vec<(C, usize)> = Vec::new();
    for column in points.chunk_by(|one, other| one.0 == other.0) {
        for &(_, height, run) in column {
            match heights.iter().position(|reached| reached.1 == run) {
                Some(at) if heights[at].0 <= height => continue,
                Some(at) => drop(heights.remove(at)),
                None => heights.try_reserve(1)?,
            }
            heights.insert(heights.partition_point(|reached| reached.0 < height), (height, run));
        }
        visit(column[0].0, &heights)?;
    }
    Ok(())
}
