//! Weighted sums of normalised objectives.

use crate::pareto::{Point, bounds};
use crate::rng::Rng;
use crate::sort::Sort;

/// One for each objective, then zeros. They add up to 1.
pub(crate) type Weights = [f64; 4];

/// Maps the range of some points to 0 to 1 on each axis.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scale {
    low: Point,
    factors: [f64; 4],
}

impl Scale {
    pub fn of<'a>(points: impl IntoIterator<Item = &'a Point>) -> Self {
        let (low, high) = bounds(points.into_iter());
        Self { low, factors: core::array::from_fn(|axis| 1.0 / high[axis].abs_diff(low[axis]).max(1) as f64) }
    }

    #[inline]
    pub fn normalised(&self, point: &Point) -> [f64; 4] {
        core::array::from_fn(|axis| (point[axis] - self.low[axis]) as f64 * self.factors[axis])
    }

    /// The weighted sum, from 0 for the best values in the range to 1 for the worst.
    #[inline]
    pub fn cost(&self, weights: &Weights, point: &Point) -> f64 {
        weighted(weights, &self.normalised(point))
    }
}

#[inline]
pub(crate) fn weighted(weights: &Weights, values: &[f64; 4]) -> f64 {
    (weights[0] * values[0] + weights[1] * values[1]) + (weights[2] * values[2] + weights[3] * values[3])
}

/// Any weights, all equally likely: the pieces of a unit stick broken at random.
pub(crate) fn random(rng: &mut Rng, objectives: usize) -> Weights {
    let mut breaks = [1.0; 4];
    breaks[..objectives - 1].fill_with(|| rng.unit());
    breaks[..objectives - 1].sort_once_on(|place| place.to_bits());
    core::array::from_fn(|axis| breaks[axis] - axis.checked_sub(1).map_or(0.0, |before| breaks[before]))
}

/// Fills `weights` evenly from the inside of a simplex lattice, starting near the first objective. For two
/// objectives that is equation 1 of Chang, Chen and Lin: the n-th of N gives the second objective n / (N + 1).
pub(crate) fn spread(objectives: usize, weights: &mut [Weights]) {
    if objectives == 1 {
        return weights.fill([1.0, 0.0, 0.0, 0.0]);
    }
    let size = |steps: usize| (1..objectives).fold(1, |size, axis| size * (steps + axis) / axis);
    let count = weights.len();
    let steps = (0..count).find(|&steps| size(steps) >= count).unwrap_or(0);
    let up_to = move |axis: usize, used: usize| 0..=if axis < objectives { steps - used } else { 0 };
    let lattice = up_to(3, 0).flat_map(|fourth| {
        up_to(2, fourth).flat_map(move |third| {
            up_to(1, third + fourth).map(move |second| [steps - second - third - fourth, second, third, fourth])
        })
    });
    // A lattice seldom has just as many points as are wanted. Those left out are spread evenly over it.
    let total = size(steps);
    for (index, shares) in lattice.enumerate() {
        let share = |axis: usize| if axis < objectives { shares[axis] + 1 } else { 0 };
        if let Some(entry) = weights.get_mut(index * count / total) {
            *entry = core::array::from_fn(|axis| share(axis) as f64 / (steps + objectives) as f64);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_objectives_get_the_weights_of_equation_one() {
        let mut weights = [[0.0; 4]; 3];
        spread(2, &mut weights);
        assert_eq!(weights, [[0.75, 0.25, 0.0, 0.0], [0.5, 0.5, 0.0, 0.0], [0.25, 0.75, 0.0, 0.0]]);
    }

    #[test]
    fn weights_add_up_to_one_and_those_of_a_lattice_differ() {
        for (objectives, count) in [(2, 1), (3, 1), (3, 20), (3, 21), (4, 14), (4, 30)] {
            let mut weights = alloc::vec![[0.0; 4]; count];
            spread(objectives, &mut weights);
            weights.push(random(&mut Rng::new(1), objectives));
            for (index, entry) in weights.iter().enumerate() {
                assert!(entry[..objectives].iter().all(|&weight| weight > 0.0) && !weights[..index].contains(entry));
                assert!((entry[..objectives].iter().sum::<f64>() - 1.0).abs() < 1e-12);
            }
        }
    }
}
