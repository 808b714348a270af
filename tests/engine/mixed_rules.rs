//! All rules mixed at random, against brute force and the checker.

use shopfront::{Algorithm, Plan, Shop, Time};

use crate::brute_force;
use crate::cases::{Case, assert_covered, assert_valid, covers, plans};
use crate::draws::{always_open, drawn, with_old_plan, with_processes};

const OBJECTIVES: [&str; 5] = [
    "makespan,weighted-tardiness",
    "flowtime,cost,setup-time",
    "max-workload,tardy-jobs,makespan@A",
    "cost@A,max-workload@A,max-tardiness,weighted-flowtime",
    "deviation,makespan",
];

/// The least overrun, the front that has it, and some of all schedules.
fn proven(case: &Case, waits: bool) -> (Time, Vec<Vec<i64>>, Vec<Plan>) {
    let (mut least, mut front, mut samples) = (Time::MAX, Vec::<Vec<i64>>::new(), Vec::new());
    let mut seen = 0_u32;
    brute_force::schedules(&case.instance, waits, &mut |plan| {
        let checked = match plan.check() {
            Err(_) if brute_force::guesses(&case.instance) => return,
            checked => checked.unwrap_or_else(|error| panic!("{case}: {error}")),
        };
        let values: Vec<_> =
            case.config.objectives().iter().map(|objective| checked.value(objective).unwrap()).collect();
        if checked.overrun() < least {
            least = checked.overrun();
            front.clear();
        }
        let is_new = checked.overrun() == least && !front.iter().any(|point| covers(point, &values));
        if is_new {
            front.retain(|point| !covers(&values, point));
            front.push(values);
        }
        seen += 1;
        if is_new || seen.is_power_of_two() {
            samples.push(Plan::new(&case.instance).unwrap());
            samples.last_mut().unwrap().copy_from(plan).unwrap();
        }
    });
    front.sort();
    (least, front, samples)
}

#[test]
fn auto_finds_the_front_of_brute_force_and_a_warm_start_covers_any_schedule() {
    for seed in 0..300 {
        let objectives = OBJECTIVES[seed as usize % OBJECTIVES.len()];
        let waits = objectives.contains("deviation");
        let shop = [Shop::Job, Shop::Job, Shop::Parallel, Shop::HybridFlow][seed as usize % 4];
        let case = Case::new(&drawn(seed, if waits { 3 } else { 4 }, shop), objectives);
        let (overrun, front, samples) = proven(&case, waits);
        let mut engine = case.run(20_000);
        assert_valid(&mut engine, &case);
        assert_eq!(engine.plan(0).unwrap().check().unwrap().overrun(), overrun, "seed {seed}: {case}");
        assert_eq!(engine.front().collect::<Vec<_>>(), front, "seed {seed}: {case}");
        for plan in &samples {
            let mut engine = case.engine();
            engine.start_from_plan(plan).unwrap();
            engine.step(0);
            assert_covered(&mut engine, plan, &case);
        }
    }
}

#[test]
fn every_method_keeps_all_rules_or_names_one_that_it_cannot() {
    for (seed, algorithm) in (0..).zip(Algorithm::all().cycle().take(340)) {
        let shop = Shop::ALL[seed as usize / 2 % 4];
        let mut case = Case::new(&drawn(seed, 12, shop), OBJECTIVES[1 + seed as usize % 3]);
        case.config.set_algorithm(algorithm.name()).unwrap();
        match shopfront::Engine::new(&case.instance, &case.config) {
            Ok(mut engine) => {
                engine.step(600);
                assert_valid(&mut engine, &case);
            }
            Err(error) => {
                let cause = if algorithm.shops().contains(&shop) { "cannot plan with" } else { "does not run on" };
                assert!(error.message().starts_with(&format!("{} {cause} ", algorithm.name())), "{case}: {error}");
                assert!(!algorithm.shops().contains(&Shop::Job), "{case}: {error}");
            }
        }
    }
}

#[test]
fn larger_mixes_give_valid_plans_that_a_warm_start_covers() {
    for seed in 0..240 {
        let instance = drawn(seed, 6 + seed as usize % 35, Shop::ALL[seed as usize % 4]);
        for algorithm in ["auto", "edd", "spt", "nsga2"] {
            let mut case = Case::new(&instance, OBJECTIVES[seed as usize % OBJECTIVES.len()]);
            case.config.set_algorithm(algorithm).unwrap();
            let mut engine = case.run(if algorithm == "auto" { 3_000 } else { 300 });
            assert_valid(&mut engine, &case);
            for plan in plans(&mut engine).iter().take(3) {
                let mut warm = case.engine();
                warm.start_from_plan(plan).unwrap();
                warm.step(0);
                assert_covered(&mut warm, plan, &case);
            }
        }
    }
}

#[test]
fn under_processes_auto_is_as_good_as_brute_force_and_a_warm_start_covers_any_schedule() {
    for seed in 0..240 {
        let shop = [Shop::Job, Shop::Job, Shop::Parallel, Shop::HybridFlow][seed as usize % 4];
        let instance = with_processes(seed, 3 + seed as usize % 7 / 4, shop);
        assert_matches_brute_force(seed, &Case::new(&instance, OBJECTIVES[seed as usize / 4 % 4]));
    }
}

#[test]
fn with_an_old_plan_auto_is_as_good_as_brute_force() {
    for seed in 0..160 {
        let shop = [Shop::Job, Shop::Parallel][seed as usize % 2];
        let instance = if seed % 4 < 2 { drawn(seed, 4, shop) } else { with_processes(seed, 3, shop) };
        let objectives = ["moves,weighted-tardiness", "moves@A,makespan,moves"][seed as usize / 4 % 2];
        assert_matches_brute_force(seed, &Case::new(&with_old_plan(seed, &instance, false), objectives));
    }
}

/// Brute force holds work back only so far, so the engine may do better.
fn assert_matches_brute_force(seed: u64, case: &Case) {
    let (overrun, _, samples) = proven(case, false);
    let mut engine = case.run(20_000);
    assert_valid(&mut engine, case);
    assert!(overrun < Time::MAX, "seed {seed}: {case}");
    for plan in &samples {
        assert_covered(&mut engine, plan, case);
        let mut warm = case.engine();
        warm.start_from_plan(plan).unwrap();
        warm.step(0);
        assert_covered(&mut warm, plan, case);
    }
}

#[test]
fn larger_mixes_with_processes_and_frozen_work_give_valid_plans_that_a_warm_start_covers() {
    for seed in 0..400 {
        let shop = Shop::ALL[seed as usize % 4];
        let operations = 6 + seed as usize % 45;
        let is_plain = shop == Shop::Flow || seed % 5 == 0;
        let mut instance =
            if is_plain { drawn(seed, operations, shop) } else { with_processes(seed, operations, shop) };
        let mut objectives = OBJECTIVES[seed as usize / 4 % OBJECTIVES.len()];
        if is_plain || seed % 3 == 0 {
            instance = with_old_plan(seed, &instance, true);
            objectives = if seed % 7 < 2 { "moves,tardiness,moves@A" } else { objectives };
        }
        for algorithm in ["auto", "edd", "nsga2"] {
            let mut case = Case::new(&instance, objectives);
            case.config.set_algorithm(algorithm).unwrap();
            let mut engine = case.run(if algorithm == "auto" { 4_000 } else { 300 });
            assert_valid(&mut engine, &case);
            for plan in plans(&mut engine).iter().take(3) {
                let mut warm = case.engine();
                warm.start_from_plan(plan).unwrap();
                warm.step(0);
                assert_covered(&mut warm, plan, &case);
            }
        }
    }
}

#[test]
fn the_search_on_a_network_gives_valid_plans_at_any_scale() {
    let objectives = ["makespan", "max-tardiness,setup-time", "makespan@A,weighted-flowtime", "tardy-jobs,makespan"];
    for seed in 0..48 {
        let unit = if seed % 5 == 0 { 1 << 41 } else { 1 };
        let mut instance = always_open(seed, 45 + seed as usize % 30, unit);
        if seed % 3 == 0 && unit == 1 {
            instance = with_old_plan(seed, &instance, seed % 2 == 0);
        }
        let case = Case::new(&instance, objectives[seed as usize % objectives.len()]);
        assert_valid(&mut case.run(6_000), &case);
    }
}
