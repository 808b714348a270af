use std::hint::black_box;

use shopfront::io::generate::{Kind, Recipe};
use shopfront::{Algorithm, Engine, ErrorKind, InstanceBuilder, ParameterKind, Shop, Step};

use crate::allocations::counted;
use crate::cases::{self, Case, Outcome, assert_valid, generated};

/// The most that a step may overshoot its grant.
const SLICE: u64 = 1024;

/// Enough for `auto` to reach each of its parts, and for the others to go through some generations.
fn budget(case: &Case) -> u64 {
    match (case.config.algorithm().name(), case.instance.jobs().len()) {
        ("auto", 30..) => 200_000,
        ("auto", _) => 30_000,
        _ => 4_000,
    }
}

#[test]
fn stepping_and_reading_never_touch_the_allocator() {
    for case in cases::all() {
        let mut engine = case.engine();
        let mut kept = shopfront::Plan::new(engine.instance()).unwrap();
        let ((), tally) = counted(|| {
            for evaluations in [0, 1, 100, budget(&case)] {
                engine.step(evaluations);
                black_box((engine.statistics(), engine.front().last(), engine.limited_value(0, 0)));
                black_box(engine.schedule(engine.points() - 1));
                black_box(engine.schedule(usize::MAX));
                kept.copy_from(engine.plan(0).unwrap()).unwrap();
            }
        });
        assert_eq!(tally.calls, 0, "{case}");
    }
}

#[test]
fn a_run_is_the_same_however_it_is_sliced_and_each_step_stops_within_a_slice() {
    for case in cases::all() {
        let total = budget(&case);
        let whole = Outcome::of(&mut case.run(total));
        let (mut engine, mut granted) = (case.engine(), 0);
        for size in [1, 0, 7, 1, 300, 2, 1500].into_iter().cycle() {
            let size = size.min(total - granted);
            let step = engine.step(size);
            granted += size;
            let spent = engine.statistics().evaluations;
            assert!(
                spent < granted + SLICE && (spent >= granted || step == Step::Finished),
                "{case}: {spent} of {granted}"
            );
            black_box(engine.schedule(0));
            if granted == total {
                break;
            }
        }
        assert_eq!(Outcome::of(&mut engine), whole, "{case}");
        assert_eq!(Outcome::of(&mut case.run(whole.evaluations)), whole, "{case}: its reported count");
    }
}

#[test]
fn on_a_huge_plant_a_step_ends_in_the_middle_of_a_chromosome() {
    let plants = [(Kind::Job, 2_000, 20), (Kind::Unrelated, 11_000, 50), (Kind::HybridFlow, 44_000, 3)];
    for (kind, jobs, machines) in plants {
        let mut recipe = Recipe::new(kind);
        (recipe.jobs, recipe.machines) = (Some(jobs), Some(machines));
        recipe.stages = (kind == Kind::HybridFlow).then_some(3);
        let instance = recipe.build().unwrap();
        for (algorithm, population) in [("spt", None), ("cps-scpc", Some("4"))] {
            let mut case = Case::new(&instance, "makespan,flowtime");
            case.config.set_algorithm(algorithm).unwrap();
            population.inspect(|size| case.config.set("population", size).unwrap());
            let mut engine = case.run(0);
            let stand_in = Outcome::of(&mut engine).front;
            engine.step(1);
            assert!(Outcome::of(&mut engine).front == stand_in, "{case}: the first step decoded it whole");
            let ((), tally) = counted(|| (1..20).for_each(|_| _ = engine.step(1)));
            assert_eq!(tally.calls, 0, "{case}");
            let outcome = Outcome::of(&mut engine);
            assert!(outcome.front != stand_in && outcome == Outcome::of(&mut case.run(20)), "{case}");
            assert_valid(&mut engine, &case);
        }
    }
}

#[test]
fn a_dispatch_rule_takes_one_evaluation_on_any_plant_of_the_usual_size() {
    let plants = Shop::ALL.iter().map(|&shop| generated(Kind::Plant, Some(shop), 1_000, 50));
    for instance in plants.chain([generated(Kind::Unrelated, None, 6_000, 50)]) {
        let mut case = Case::new(&instance, "makespan,flowtime");
        case.config.set_algorithm("spt").unwrap();
        let statistics = case.run(u64::MAX).statistics();
        assert_eq!((statistics.evaluations, statistics.finished), (1, true), "{case}");
    }
}

#[test]
fn every_vector_level_gives_the_same_run() {
    let simd = shopfront::Parameter::common().iter().find(|parameter| parameter.name() == "simd").unwrap();
    let ParameterKind::Choice(levels) = simd.kind() else { panic!("simd is a choice") };
    let mut seen = Vec::new();
    for case in cases::all().into_iter().filter(|case| case.instance.now() == 0) {
        let scalar = Outcome::of(&mut case.with("simd", "scalar").run(budget(&case)));
        for &level in levels.iter().filter(|&&level| level != "scalar" && level != "auto") {
            match Engine::new(&case.instance, &case.with("simd", level).config) {
                Ok(mut engine) => {
                    engine.step(budget(&case));
                    assert_eq!(Outcome::of(&mut engine), scalar, "{case} on {level}");
                    seen.push(engine.statistics().simd);
                }
                Err(error) => assert_eq!(error.kind(), ErrorKind::Unsupported, "{case} on {level}"),
            }
        }
    }
    let widest = cases::of_auto()[0].engine().statistics().simd;
    assert!(widest == "scalar" || seen.contains(&widest));
}

#[test]
fn there_is_a_valid_front_after_any_step() {
    for case in cases::all() {
        let mut engine = case.engine();
        assert_eq!((engine.points(), engine.schedule(0)), (0, None), "{case}");
        for evaluations in [0, 1, 200, budget(&case)] {
            engine.step(evaluations);
            assert_valid(&mut engine, &case);
        }
    }
}

#[test]
fn a_cancellation_ends_one_step_and_the_search_goes_on_as_if_it_had_not_been() {
    for case in cases::of_auto().into_iter().step_by(4) {
        let mut engine = case.run(500);
        let (before, canceller) = (engine.statistics().evaluations, engine.canceller());
        canceller.cancel();
        assert_eq!((engine.step(u64::MAX), engine.statistics().evaluations), (Step::Cancelled, before), "{case}");
        std::thread::scope(|scope| {
            scope.spawn(|| canceller.cancel());
            assert_eq!(engine.step(u64::MAX), Step::Cancelled, "{case}");
        });
        assert_eq!(engine.step(2_000), Step::Paused, "{case}");
        let outcome = Outcome::of(&mut engine);
        assert_eq!(Outcome::of(&mut case.run(outcome.evaluations)), outcome, "{case}");
    }
}

#[test]
fn the_order_in_which_families_are_first_named_changes_nothing() {
    for &shop in Shop::ALL {
        let built = generated(Kind::Plant, Some(shop), 40, 4);
        let mut text = Vec::new();
        shopfront::io::json::write_instance(&built, &mut text).unwrap();
        let read = shopfront::io::json::read_instance(&text).unwrap().finish().unwrap();
        let [built, read] =
            [built, read].map(|instance| Outcome::of(&mut Case::new(&instance, "makespan,setup-time").run(3_000)));
        assert_eq!(built, read, "{shop}");
    }
}

#[test]
fn another_seed_is_another_search() {
    let case = Case::new(&generated(Kind::Flow, None, 40, 10), "makespan,flowtime");
    assert_ne!(Outcome::of(&mut case.run(100_000)).front, Outcome::of(&mut case.with("seed", "2").run(100_000)).front);
}

#[test]
fn the_smallest_instances_trouble_no_algorithm() {
    for (jobs, duration, &shop) in [(1, 5), (1, 0), (2, 0), (3, 1 << 47)]
        .into_iter()
        .flat_map(|(jobs, duration)| Shop::ALL.iter().map(move |shop| (jobs, duration, shop)))
    {
        let mut builder = InstanceBuilder::new();
        builder.set_shop(shop);
        let machine = builder.add_machine("Saw").unwrap();
        builder.add_machine("Unused").unwrap();
        for index in 0..jobs {
            let job = builder.add_job(&format!("J{index}")).unwrap();
            builder.add_operation(job, &[(machine, duration)]).unwrap();
        }
        let instance = builder.finish().unwrap();
        for algorithm in Algorithm::all().filter(|algorithm| algorithm.shops().contains(&shop)) {
            let mut case = Case::new(&instance, "makespan,deviation");
            case.config.set_algorithm(algorithm.name()).unwrap();
            let mut engine = case.run(2_000);
            assert_valid(&mut engine, &case);
            assert_eq!(engine.front().collect::<Vec<_>>(), [[jobs * duration, 0]], "{case}");
        }
    }
}
