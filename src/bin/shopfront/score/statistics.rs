//! Quantiles, and a rank test that holds for ties, small samples and several comparisons.

/// The additions that an exact test may take. Past them, at about 45 runs a side, the normal curve is close.
const EXACT_WORK: usize = 1 << 25;

/// The quantile at `share`, interpolated as R and NumPy do by default. There must be a value.
pub fn quantile(values: &[f64], share: f64) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let place = share * (sorted.len() - 1) as f64;
    let (below, above) = (sorted[place.floor() as usize], sorted[place.ceil() as usize]);
    if below == above { below } else { below + place.fract() * (above - below) }
}

/// Vargha and Delaney's A: the share of pairs in which the value from `one` is the larger, a tie counting half.
pub fn share_larger(one: &[f64], other: &[f64]) -> f64 {
    one.iter().map(|&value| halves_below(value, other)).sum::<usize>() as f64 / (2 * one.len() * other.len()) as f64
}

fn halves_below(value: f64, others: &[f64]) -> usize {
    others.iter().map(|&other| usize::from(other < value) + usize::from(other <= value)).sum()
}

/// The two-sided p-value of Wilcoxon's rank-sum test: the share of all ways to deal the values into two such samples
/// that put the rank sum at least as far from its mean. Ties share their ranks.
pub fn rank_sum_test(one: &[f64], other: &[f64]) -> f64 {
    let (few, many) = if one.len() <= other.len() { (one, other) } else { (other, one) };
    let (all, drawn) = ([few, many].concat(), few.len());
    // Doubled, shared ranks are whole too.
    let mut ranks: Vec<usize> = all.iter().map(|&value| halves_below(value, &all) + 1).collect();
    let mean = drawn * (all.len() + 1);
    let distance = ranks[..drawn].iter().sum::<usize>().abs_diff(mean);
    if distance == 0 {
        return 1.0;
    }
    if (all.len() * drawn).saturating_mul(2 * mean) > EXACT_WORK {
        let count = all.len() as f64;
        let squares: f64 = ranks.iter().map(|&rank| (rank as f64 - count - 1.0).powi(2)).sum();
        let variance = squares * drawn as f64 * many.len() as f64 / (count * (count - 1.0));
        return libm::erfc((distance - 1) as f64 / (2.0 * variance).sqrt());
    }

    // `ways[size][sum]` counts the sets of so many of the ranks seen so far that have this sum.
    ranks.sort_unstable();
    let mut ways = vec![vec![0.0; 2 * mean + all.len() * drawn]; drawn + 1];
    ways[0][0] = 1.0;
    for (seen, &rank) in ranks.iter().enumerate() {
        for size in (0..drawn.min(seen + 1)).rev() {
            let (smaller, larger) = ways.split_at_mut(size + 1);
            larger[0][rank..].iter_mut().zip(&smaller[size][..=size * rank]).for_each(|(sum, more)| *sum += more);
        }
    }
    let extreme = ways[drawn].iter().enumerate().filter(|(sum, _)| sum.abs_diff(mean) >= distance);
    extreme.map(|(_, count)| count).sum::<f64>() / ways[drawn].iter().sum::<f64>()
}

/// Holm's adjustment: the chance that any true hypothesis among them is rejected stays below the level used.
pub fn holm(p_values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p_values.len()).collect();
    order.sort_by(|&one, &other| p_values[one].total_cmp(&p_values[other]));
    let (mut adjusted, mut floor) = (p_values.to_vec(), 0.0_f64);
    for (passed, &index) in order.iter().enumerate() {
        floor = floor.max(p_values[index] * (p_values.len() - passed) as f64);
        adjusted[index] = floor.min(1.0);
    }
    adjusted
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_close(found: f64, expected: f64) {
        assert!((found / expected - 1.0).abs() < 1e-9, "{found} is not {expected}");
    }

    fn series(count: u32, step: u32, modulus: u32, shift: f64) -> Vec<f64> {
        (0..count).map(|index| f64::from(index * step % modulus) + shift).collect()
    }

    #[test]
    fn small_samples_with_ties_match_dealing_out_every_split() {
        for (drawn, modulus) in [(1, 9), (2, 3), (4, 2), (5, 4), (5, 11), (7, 5)] {
            let mut all = series(10, 7, modulus, 0.0);
            all[..8].sort_by(f64::total_cmp);
            let lean = |mask: u32| {
                let side = |bit| (0..10).filter(|at| mask >> at & 1 == bit).map(|at| all[at]).collect::<Vec<_>>();
                (share_larger(&side(1), &side(0)) - 0.5).abs()
            };
            let splits = (0..1024_u32).filter(|mask| mask.count_ones() as usize == drawn);
            let extreme = splits.clone().filter(|&mask| lean(mask) > lean((1 << drawn) - 1) - 1e-9).count();
            assert_close(rank_sum_test(&all[..drawn], &all[drawn..]), extreme as f64 / splits.count() as f64);
        }
    }

    /// From SciPy 1.17's `mannwhitneyu`: exact for the first, asymptotic for the second.
    #[test]
    fn larger_samples_match_scipy() {
        assert_close(rank_sum_test(&series(30, 7, 31, 0.0), &series(25, 5, 29, 6.5)), 0.04099069471825323);
        assert_close(rank_sum_test(&series(80, 7, 11, 0.0), &series(70, 5, 13, 1.0)), 0.0016663752817286256);
    }

    #[test]
    fn three_runs_a_side_prove_nothing_and_equal_runs_differ_in_nothing() {
        assert_close(rank_sum_test(&[1.0, 2.0, 3.0], &[4.0, 5.0, f64::INFINITY]), 0.1);
        assert_eq!((rank_sum_test(&[2.0; 60], &[2.0; 60]), rank_sum_test(&[1.0], &[2.0])), (1.0, 1.0));
    }

    #[test]
    fn holm_steps_down_and_never_reorders() {
        assert_eq!(holm(&[0.25, 0.0625, 0.75, 0.078125]), [0.5, 0.25, 0.75, 0.25]);
        assert_eq!(holm(&[0.75, 0.625]), [1.0, 1.0]);
    }

    #[test]
    fn quantiles_interpolate_and_bear_infinity() {
        assert_eq!([0.25, 0.5, 1.0].map(|share| quantile(&[4.0, 1.0, 2.0, 3.0], share)), [1.75, 2.5, 4.0]);
        assert_eq!(
            [0.0, 0.25, 0.75].map(|share| quantile(&[1.0, f64::INFINITY, f64::INFINITY], share)),
            [1.0, f64::INFINITY, f64::INFINITY]
        );
    }
}
