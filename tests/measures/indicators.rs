//! The indicators against moocore's values, which `record.py` wrote, and against counting cells.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, from_value};
use shopfront::ErrorKind;
use shopfront::indicators::*;

const NONE: &[[i64; 2]] = &[];

pub fn cases(section: &str) -> Vec<Value> {
    let expected: Value = serde_json::from_str(include_str!("expected.json")).unwrap();
    expected[section].as_array().filter(|cases| !cases.is_empty()).unwrap().clone()
}

macro_rules! field {
    ($case:expr, $key:literal as $kind:ty) => {
        from_value::<$kind>($case[$key].clone()).unwrap()
    };
}

#[track_caller]
fn assert_close(found: f64, case: &Value, key: &str) {
    let expected = case[key].as_f64().unwrap();
    assert!((found - expected).abs() <= 1e-11 * expected.abs(), "{}: {key} is {found}, not {expected}", case["name"]);
}

fn difference_at(patches: &[Patch<i64>], place: [i64; 2]) -> f64 {
    let holds = |patch: &&Patch<i64>| {
        (0..2).all(|axis| (patch.low[axis]..patch.high[axis].unwrap_or(i64::MAX)).contains(&place[axis]))
    };
    assert!(patches.iter().filter(holds).count() <= 1, "patches overlap at {place:?}");
    patches.iter().find(holds).map_or(0.0, |patch| patch.difference)
}

#[test]
fn every_measure_has_the_recorded_value() {
    for case in cases("fronts") {
        let (mut front, reference) =
            (field!(case, "front" as Vec<Vec<f64>>), field!(case, "reference" as Vec<Vec<f64>>));
        assert_close(hypervolume(&front, &field!(case, "corner" as Vec<f64>)).unwrap(), &case, "hypervolume");
        assert_close(additive_epsilon(&front, &reference).unwrap(), &case, "epsilon");
        assert_close(igd_plus(&front, &reference).unwrap(), &case, "igd_plus");
        assert_close(d1_r(&front, &reference).unwrap(), &case, "d1_r");
        assert_close(di_r(&front, &reference).unwrap(), &case, "d1_r");
        assert_close(gd(&front, &reference).unwrap(), &case, "gd");
        assert_close(sp(&front, &reference).unwrap(), &case, "sp");
        assert_close(rho(&front, &reference).unwrap() as f64, &case, "rho");
        keep_non_dominated(&mut front).unwrap();
        assert_close(front.len() as f64, &case, "non_dominated");
    }
}

#[test]
fn thousands_of_points_have_moocores_hypervolume() {
    for case in cases("large") {
        let objectives = field!(case, "objectives" as usize);
        let points = (0..field!(case, "count" as i64)).map(|index| {
            let steps = &[31, 577, 4099][..objectives - 1];
            let mut point: Vec<i64> = steps.iter().map(|step| (index * index * step + index) % 10007).collect();
            point.push(30021 - point.iter().sum::<i64>() + index % 7);
            point
        });
        assert_close(hypervolume(points, &vec![31000; objectives]).unwrap(), &case, "hypervolume");
    }
}

#[test]
fn surfaces_and_their_differences_are_moocores() {
    for case in cases("attainment") {
        let (first, second) =
            (field!(case, "first" as Vec<Vec<[i64; 2]>>), field!(case, "second" as Vec<Vec<[i64; 2]>>));
        for (level, surface) in (1..).zip(field!(case, "surfaces" as Vec<Vec<[i64; 2]>>)) {
            assert_eq!(attainment_surface(&first, level).unwrap(), surface);
        }
        let patches = attainment_differences(&first, &second).unwrap();
        let rectangles = field!(case, "rectangles" as Vec<[i64; 5]>);
        for (x, y) in (0..60).flat_map(|x| (0..60).map(move |y| (x, y))) {
            let inside = rectangles.iter().find(|it| (it[0]..it[2]).contains(&x) && (it[1]..it[3]).contains(&y));
            assert_eq!((difference_at(&patches, [x, y]) * 5.0).round() as i64, inside.map_or(0, |it| it[4]), "{x} {y}");
        }
    }
}

#[test]
fn no_points_are_worth_nothing_and_infinitely_far() {
    let reference = [[1, 2], [2, 1]];
    for objectives in 1..=4 {
        assert_eq!(hypervolume(Vec::<Vec<i64>>::new(), &vec![9; objectives]).map(f64::to_bits), Ok(0));
    }
    assert_eq!(hypervolume_in(NONE, &[9, 9], &mut []), Ok(0.0));
    for far in [additive_epsilon(NONE, &reference), igd_plus(NONE, &reference), gd(NONE, &reference)] {
        assert_eq!(far, Ok(f64::INFINITY));
    }
    assert_eq!((d1_r(NONE, &reference), rho(NONE, &reference)), (Ok(f64::INFINITY), Ok(0)));
    assert_eq!(sp(NONE, &reference), Ok(0.0));
    assert_eq!(attainment_surface(&[NONE, &reference], 2), Ok(vec![]));
}

#[test]
fn values_above_two_to_the_53_stay_apart() {
    let base = 1_i64 << 62;
    let front = [[base + 1, base + 3], [base + 2, base + 1]];
    assert_eq!(hypervolume(front, &[base + 4, base + 4]), Ok(7.0));
    assert_eq!(additive_epsilon(&front, &[[base, base]]), Ok(2.0));
    assert_eq!(hypervolume([[i64::MIN]], &[i64::MAX]), Ok(2_f64.powi(64)));
}

#[test]
fn the_knee_is_nearest_to_the_ideal_whatever_the_scales() {
    assert_eq!(knee([[0, 9_000, 5], [3, 3_000, 5], [5, 1_000, 5], [9, 0, 5]]), Some(1));
    assert_eq!(knee([[0, 10], [6, 6], [10, 0]].map(|point| point.map(|value| value + (1 << 62)))), Some(1));
    assert_eq!((knee([[1, 2], [2, 1]]), knee([[7]]), knee(NONE)), (Some(0), Some(0), None));
}

#[test]
fn bad_points_are_refused_by_name() {
    let message = |result: shopfront::Result<f64>| result.unwrap_err().to_string();
    assert_eq!(message(hypervolume([&[1, 2][..], &[1]], &[5, 5])), "point 1 has 1 values where 2 are expected");
    assert_eq!(message(hypervolume([[1; 5]], &[5; 5])), "the reference point has 5 values; give one to four");
    assert_eq!(message(hypervolume([[f64::NAN]], &[1.0])), "point 0 is not finite");
    assert_eq!(message(gd(&[[1.0]], &[[f64::INFINITY]])), "reference point 0 is not finite");
    assert_eq!(message(igd_plus(&[[1, 2]], NONE)), "the reference front has no points");
    assert_eq!(hypervolume([[0.0; 2]], &[1e200; 2]).unwrap_err().kind(), ErrorKind::TooLarge);
    assert_eq!(hypervolume_in([[1], [2]], &[5], &mut [0.0; 11]).unwrap_err().kind(), ErrorKind::TooLarge);
    assert!(attainment_surface(&[[[1, 2]]], 0).is_err() && attainment_surface(&[[[1, 2]]], 2).is_err());
    assert!(attainment_surface(&[[[1, 2, 3]]], 1).is_err());
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Default::default() })]

    #[test]
    fn hypervolume_counts_the_dominated_cells(objectives in 1..=4_usize, points in vec(vec(0..7_i64, 4), 0..30)) {
        let points: Vec<&[i64]> = points.iter().map(|point| &point[..objectives]).collect();
        let covers = |point: &[i64], cell: i64| point.iter().zip([1, 5, 25, 125]).all(|(&value, by)| value <= cell / by % 5);
        let cells = (0..5_i64.pow(objectives as u32)).filter(|&cell| points.iter().any(|point| covers(point, cell)));
        let (expected, corner) = (Ok(cells.count() as f64), vec![5; objectives]);
        prop_assert_eq!(&hypervolume(&points, &corner), &expected);
        let mut scratch = vec![f64::NAN; points.len() * HYPERVOLUME_SCRATCH];
        prop_assert_eq!(&hypervolume_in(&points, &corner, &mut scratch), &expected);
    }

    #[test]
    fn attainment_counts_the_runs_that_reach_a_place(
        first in vec(vec([0..8_i64, 0..8], 0..5), 1..5),
        second in vec(vec([0..8_i64, 0..8], 0..5), 1..4),
    ) {
        let patches = attainment_differences(&first, &second).unwrap();
        for place in (0..81).map(|cell| [cell / 9, cell % 9]) {
            let reaches = |run: &Vec<[i64; 2]>| run.iter().any(|point| point[0] <= place[0] && point[1] <= place[1]);
            let [ours, theirs] = [&first, &second].map(|runs| runs.iter().filter(|run| reaches(run)).count());
            let expected = ours as f64 / first.len() as f64 - theirs as f64 / second.len() as f64;
            prop_assert_eq!(difference_at(&patches, place), expected);
            for level in 1..=first.len() {
                prop_assert_eq!(reaches(&attainment_surface(&first, level).unwrap()), ours >= level);
            }
        }
    }
}
