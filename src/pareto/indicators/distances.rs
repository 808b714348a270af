//! Measures of a front against a reference front. None allocates.
//!
//! The reference front must hold a point. A front without one is infinitely far from it.

use super::points::{AXES, Coordinate, admit_all};
use crate::Result;
use crate::error::ensure;

/// The least amount that, taken off every value of `front`, makes it cover `reference` (Zitzler et al. 2003).
///
/// Smaller is better; it is negative when the front is better than the reference throughout.
pub fn additive_epsilon<C: Coordinate>(front: &[impl AsRef<[C]>], reference: &[impl AsRef<[C]>]) -> Result<f64> {
    admit_pair(front, reference)?;
    let shift = |target: &[C], point: &[C]| gaps(point, target).fold(f64::NEG_INFINITY, f64::max);
    Ok(nearest(reference, front, shift).fold(f64::NEG_INFINITY, f64::max))
}

/// IGD+ (Ishibuchi et al. 2015): the mean distance from a point of `reference` to the region that `front` dominates.
///
/// Smaller is better. The objectives are not scaled.
pub fn igd_plus<C: Coordinate>(front: &[impl AsRef<[C]>], reference: &[impl AsRef<[C]>]) -> Result<f64> {
    admit_pair(front, reference)?;
    let shortfall = |target: &[C], point: &[C]| squares(gaps(point, target).map(|gap| gap.max(0.0)));
    Ok(nearest(reference, front, shortfall).map(libm::sqrt).sum::<f64>() / reference.len() as f64)
}

/// Generational distance as in Chang, Chen and Lin 2005, equation 8: `√(Σ d²) / n` over the n points of `front`,
/// where d is the distance to the nearest point of `reference`.
///
/// Smaller is better. The objectives are not scaled. Other authors mean the mean of d by this name.
pub fn gd<C: Coordinate>(front: &[impl AsRef<[C]>], reference: &[impl AsRef<[C]>]) -> Result<f64> {
    admit_pair(front, reference)?;
    let sum = nearest(front, reference, |point, target| squares(gaps(point, target))).sum();
    Ok(if front.is_empty() { f64::INFINITY } else { libm::sqrt(sum) / front.len() as f64 })
}

/// D1_R (Chang, Chen and Liu 2007, equation 3.2): the mean Euclidean distance from a point of `reference` to the
/// nearest of `front`, with each objective scaled so that the reference spans 0 to 100.
///
/// Smaller is better. An objective in which the reference does not vary is left unscaled.
pub fn d1_r<C: Coordinate>(front: &[impl AsRef<[C]>], reference: &[impl AsRef<[C]>]) -> Result<f64> {
    admit_pair(front, reference)?;
    let scales = scales(reference);
    let distance = |target: &[C], point: &[C]| squares(gaps(point, target).zip(scales).map(|(gap, by)| gap * by));
    Ok(nearest(reference, front, distance).map(libm::sqrt).sum::<f64>() / reference.len() as f64)
}

/// DI_R of the two-agent hybrid flow shop paper, equation 3. It is [`d1_r`] under another name; that paper takes
/// the non-dominated points of all methods as the reference.
pub fn di_r<C: Coordinate>(front: &[impl AsRef<[C]>], reference: &[impl AsRef<[C]>]) -> Result<f64> {
    d1_r(front, reference)
}

/// ρ of the two-agent hybrid flow shop paper: how many points of `reference` are in `front`. Larger is better.
pub fn rho<C: Coordinate>(front: &[impl AsRef<[C]>], reference: &[impl AsRef<[C]>]) -> Result<usize> {
    admit_pair(front, reference)?;
    Ok(reference.iter().filter(|target| front.iter().any(|point| point.as_ref() == target.as_ref())).count())
}

/// SP of the two-agent hybrid flow shop paper, equation 4: the diagonal of the box around `front`, scaled as in
/// [`d1_r`].
///
/// Larger is better, and fewer than two points give 0. It is a front's extent, not Schott's spacing.
pub fn sp<C: Coordinate>(front: &[impl AsRef<[C]>], reference: &[impl AsRef<[C]>]) -> Result<f64> {
    admit_pair(front, reference)?;
    Ok(libm::sqrt(squares(extents(front).into_iter().zip(scales(reference)).map(|(extent, by)| extent * by))))
}

fn admit_pair<C: Coordinate>(front: &[impl AsRef<[C]>], reference: &[impl AsRef<[C]>]) -> Result<()> {
    ensure!(!reference.is_empty(), InvalidConfig, "the reference front has no points");
    let objectives = reference[0].as_ref().len();
    admit_all(reference, objectives, "reference point")?;
    admit_all(front, objectives, "point")
}

/// For each of `sources`, the least `distance` to one of `others`.
fn nearest<C: Coordinate>(
    sources: &[impl AsRef<[C]>],
    others: &[impl AsRef<[C]>],
    distance: impl Fn(&[C], &[C]) -> f64,
) -> impl Iterator<Item = f64> {
    sources.iter().map(move |source| {
        others.iter().map(|other| distance(source.as_ref(), other.as_ref())).fold(f64::INFINITY, f64::min)
    })
}

fn gaps<C: Coordinate>(point: &[C], target: &[C]) -> impl Iterator<Item = f64> {
    point.iter().zip(target).map(|(&value, &aim)| value.minus(aim))
}

fn squares(values: impl Iterator<Item = f64>) -> f64 {
    values.map(|value| value * value).sum()
}

fn extents<C: Coordinate>(points: &[impl AsRef<[C]>]) -> [f64; AXES] {
    let (mut low, mut high) = ([0.0_f64; AXES], [0.0_f64; AXES]);
    for point in points {
        for (axis, gap) in gaps(point.as_ref(), points[0].as_ref()).enumerate() {
            (low[axis], high[axis]) = (low[axis].min(gap), high[axis].max(gap));
        }
    }
    core::array::from_fn(|axis| high[axis] - low[axis])
}

fn scales<C: Coordinate>(reference: &[impl AsRef<[C]>]) -> [f64; AXES] {
    extents(reference).map(|extent| if extent > 0.0 { 100.0 / extent } else { 1.0 })
}
