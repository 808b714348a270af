//! The balanced point of a front.

use super::points::{AXES, Coordinate};

/// The index of the point nearest to the best value of every objective, once each is scaled to the range that it
/// has among the points. The first of equals wins, and no points give `None`.
///
/// ```
/// assert_eq!(shopfront::indicators::knee([[10, 900], [12, 300], [20, 100]]), Some(1));
/// ```
pub fn knee<C: Coordinate>(points: impl IntoIterator<Item: AsRef<[C]>, IntoIter: Clone>) -> Option<usize> {
    let points = points.into_iter();
    let first = points.clone().next()?;
    let gaps = |point: &[C]| -> [f64; AXES] {
        core::array::from_fn(|axis| {
            point.get(axis).zip(first.as_ref().get(axis)).map_or(0.0, |(&to, &by)| to.minus(by))
        })
    };
    let (mut low, mut high) = ([0.0_f64; AXES], [0.0_f64; AXES]);
    for (axis, gap) in points.clone().flat_map(|point| gaps(point.as_ref()).into_iter().enumerate()) {
        (low[axis], high[axis]) = (low[axis].min(gap), high[axis].max(gap));
    }
    let distances = points.map(|point| {
        let (gaps, varying) = (gaps(point.as_ref()), (0..AXES).filter(|&axis| high[axis] > low[axis]));
        varying.map(|axis| (gaps[axis] - low[axis]) / (high[axis] - low[axis])).map(|share| share * share).sum::<f64>()
    });
    distances.enumerate().min_by(|one, other| one.1.total_cmp(&other.1)).map(|(index, _)| index)
}
