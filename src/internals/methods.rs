//! Whole runs of the papers' methods, beside the plain decoding that they are to beat.

use alloc::format;
use alloc::vec::Vec;
use core::hint::black_box;

use crate::io::generate::{self, Kind, Recipe};
use crate::rng::Rng;
use crate::{Config, Engine, Instance};

const EVALUATIONS: u64 = 1_000_000;

pub(super) fn cases(bench: &mut super::Bench<'_>) {
    let instance = Recipe { jobs: Some(80), machines: Some(20), ..Recipe::new(Kind::Flow) }.build().unwrap();
    plain_decodes(bench, &instance);
    for method in ["nsga2", "spga", "mgspga"] {
        bench(&format!("million-80x20/{method}"), EVALUATIONS, &mut || {
            black_box(solve(&instance, method, "max-tardiness", EVALUATIONS));
        });
    }

    let instance = generate::taillard(81, Some(1)).unwrap();
    bench("to-its-end-100x20/pls", 1, &mut || {
        black_box(solve(&instance, "pls", "weighted-tardiness", u64::MAX));
    });
}

/// Minimises the makespan and `second`, engine creation included.
fn solve(instance: &Instance, method: &str, second: &str, evaluations: u64) -> usize {
    let mut config = Config::new();
    config.set_objectives(&["makespan".parse().unwrap(), second.parse().unwrap()]).unwrap();
    config.set_algorithm(method).unwrap();
    let mut engine = Engine::new(instance, &config).unwrap();
    engine.step(evaluations);
    engine.front().len()
}

/// The bare recurrence and both objectives, over orders that were made beforehand.
fn plain_decodes(bench: &mut super::Bench<'_>, instance: &Instance) {
    let durations: Vec<i64> = instance.operations().map(|operation| operation.durations()[0].1).collect();
    let dues: Vec<i64> = instance.jobs().map(|job| job.due().unwrap()).collect();
    let (machines, rng) = (instance.machines().len(), &mut Rng::new(1));
    let mut orders = alloc::vec![(0..dues.len()).collect::<Vec<_>>(); 200];
    orders.iter_mut().for_each(|order| rng.shuffle(order));
    let mut free = alloc::vec![0; machines];
    bench("million-80x20/plain-decodes", EVALUATIONS, &mut || {
        for order in orders.iter().cycle().take(EVALUATIONS as usize) {
            let mut tardiness = 0;
            free.fill(0);
            for &job in black_box(order) {
                let mut end = 0;
                for (free, duration) in free.iter_mut().zip(&durations[job * machines..][..machines]) {
                    // With the sum outside the maximum, the compiler branches, and this takes four times as long.
                    end = (end + duration).max(*free + duration);
                    *free = end;
                }
                tardiness = tardiness.max(end - dues[job]);
            }
            black_box((free[machines - 1], tardiness));
        }
    });
}
