//! The local methods as a caller meets them.

use alloc::format;
use alloc::vec::Vec;

use super::METHODS;
use crate::model::{Instance, InstanceBuilder, Shop, Time};
use crate::rng::Rng;
use crate::search::genetic::tests::{self as shared, Front, config, engine, exact_front, flow_shop, front_of};
use crate::testing::Recipe;
use crate::{Engine, Step};

fn finished(instance: &Instance, objectives: &str, method: &str) -> Engine {
    let mut engine = engine(instance, objectives, method);
    assert_eq!(engine.step(50_000_000), Step::Finished, "{method}");
    engine
}

/// The jobs of a point's schedule, in the order in which they start.
fn order_of(engine: &mut Engine, point: usize) -> Vec<usize> {
    let instance = engine.instance().clone();
    let mut schedule = engine.schedule(point).unwrap().to_vec();
    schedule.sort_by_key(|placement| placement.start);
    let operations = schedule.iter().map(|placement| instance.operation(placement.operation).unwrap());
    let firsts = operations.filter(|operation| operation.job().operation(0).unwrap().id() == operation.id());
    firsts.map(|operation| operation.job().id().index()).collect()
}

/// A flow shop of jobs with their durations, due date and weight.
fn line<const MACHINES: usize>(jobs: &[([Time; MACHINES], Time, i64)]) -> Instance {
    let mut builder = InstanceBuilder::new();
    let machines: Vec<_> = (0..MACHINES).map(|index| builder.add_machine(&format!("M{index}")).unwrap()).collect();
    for (index, &(durations, due, weight)) in jobs.iter().enumerate() {
        let job = builder.add_job(&format!("J{index}")).unwrap();
        builder.set_due(job, due).unwrap();
        builder.set_weight(job, weight).unwrap();
        for (&machine, duration) in machines.iter().zip(durations) {
            builder.add_operation(job, &[(machine, duration)]).unwrap();
        }
    }
    builder.finish().unwrap()
}

fn covers(front: &Front, other: &Front) -> bool {
    other.iter().all(|point| front.iter().any(|own| own.iter().zip(point).all(|(own, value)| own <= value)))
}

#[test]
fn any_settings_give_valid_schedules_under_any_rules() {
    shared::assert_any_settings_give_valid_schedules(METHODS);
}

#[test]
fn an_order_that_fixed_work_settles_is_kept() {
    shared::assert_a_settled_order_is_kept(METHODS);
}

/// The orders were worked out on paper from the formulas.
#[test]
fn each_dispatch_rule_follows_its_formula() {
    let instance = line(&[([8], 10, 1), ([1], 4, 3), ([2], 7, 2), ([6], 3, 3)]);
    for (method, order) in [
        ("edd", [3, 1, 2, 0]),
        ("spt", [1, 2, 3, 0]),
        ("neh heuristic=ewdd", [3, 0, 1, 2]),
        ("neh heuristic=lwdd", [2, 1, 0, 3]),
        ("neh heuristic=ewddp", [0, 3, 2, 1]),
        ("neh heuristic=lwddp", [1, 2, 3, 0]),
        ("neh heuristic=mwdd", [0, 2, 1, 3]),
        ("neh heuristic=mwddp", [0, 3, 2, 1]),
        ("neh heuristic=wslack", [3, 1, 0, 2]),
        ("neh heuristic=wslackp", [3, 1, 2, 0]),
    ] {
        assert_eq!(order_of(&mut finished(&instance, "weighted-tardiness", method), 0), order, "{method}");
    }
}

/// The example of Nawaz, Enscore and Ham, whose heuristic ends at the order 4, 3, 1, 2 and a makespan of 54.
#[test]
fn neh_solves_its_own_example() {
    let jobs = [[5, 9, 8, 10, 1], [9, 3, 10, 1, 8], [9, 4, 5, 8, 6], [4, 8, 8, 7, 2]];
    let mut engine = finished(&line(&jobs.map(|durations| (durations, 0, 1))), "makespan", "neh");
    assert_eq!((order_of(&mut engine, 0), front_of(&engine)), ([3, 2, 0, 1].into(), [[54].into()].into()));
}

#[test]
fn iterated_greedy_finds_each_end_with_any_local_search() {
    let (instance, objectives) = (flow_shop(1, 7), "makespan,flowtime,weighted-tardiness");
    let ends = |front: &Front| [0, 1, 2].map(|axis| front.iter().map(|point| point[axis]).min());
    let exact = ends(&exact_front(&instance, objectives));
    for search in ["auto", "none", "insertion", "swap", "swap-insert-one", "swap-exchange-one"] {
        let engine = finished(&instance, objectives, &format!("ig iterations=200 local-search={search}"));
        assert_eq!(ends(&front_of(&engine)), exact, "{search}");
    }
}

#[test]
fn no_neighbour_of_what_pareto_local_search_ends_with_belongs_on_the_front() {
    let jobs: Vec<([Time; 4], Time, i64)> = {
        let rng = &mut Rng::new(3);
        (0..10).map(|_| (core::array::from_fn(|_| rng.between(1, 999)), rng.between(0, 7000), 1)).collect()
    };
    let point = |order: &[usize]| {
        let (mut ends, mut tardiness) = ([0; 4], 0);
        for &(durations, due, _) in order.iter().map(|&job| &jobs[job]) {
            (0..4).for_each(|step: usize| ends[step] = ends[step].max(ends[step.saturating_sub(1)]) + durations[step]);
            tardiness += (ends[3] - due).max(0);
        }
        [ends[3], tardiness].to_vec()
    };
    for method in ["pls seeds=random", "tp-pls iterations=2"] {
        let mut engine = finished(&line(&jobs), "makespan,tardiness", method);
        let front = front_of(&engine);
        for order in (0..front.len()).map(|index| order_of(&mut engine, index)) {
            for (from, to) in (0..100).map(|pair| (pair / 10, pair % 10)) {
                let (mut exchanged, mut moved) = (order.clone(), order.clone());
                exchanged.swap(from, to);
                let job = moved.remove(from);
                moved.insert(to, job);
                assert!(covers(&front, &[point(&exchanged), point(&moved)].into()), "{method}");
            }
        }
    }
}

#[test]
fn pareto_local_search_ends_with_a_full_archive() {
    for (seed, objectives) in
        (0..12).zip(["makespan,tardiness", "makespan,flowtime,tardiness,deviation"].iter().cycle())
    {
        assert!(finished(&flow_shop(seed, 16), objectives, "pls archive=4").statistics().evaluations < 1_000_000);
    }
    let engine = finished(&flow_shop(1, 16), "makespan,flowtime,tardiness,deviation", "pls archive=4");
    assert!(engine.statistics().archive_was_full);
}

#[test]
fn each_last_phase_adds_to_what_went_before() {
    let instance = flow_shop(2, 25);
    let [alone, stepped, searched] = ["tpls", "tp-pls last-phase=cw-step", "tp-pls"]
        .map(|method| finished(&instance, "makespan,weighted-tardiness", &format!("{method} iterations=3")));
    for later in [&stepped, &searched] {
        assert!(covers(&front_of(later), &front_of(&alone)) && front_of(later) != front_of(&alone));
    }
    assert!(stepped.statistics().evaluations < searched.statistics().evaluations);
}

#[test]
fn two_phase_search_keeps_to_its_plan_in_every_variant() {
    let instance = flow_shop(3, 20);
    for variant in ["strategy=two-phase", "strategy=restart", "direction=double", "weights=anytime"] {
        for objectives in ["makespan", "makespan,flowtime", "makespan,flowtime,tardiness"] {
            let engine = finished(&instance, objectives, &format!("tpls planned-evaluations=30000 {variant}"));
            assert!((30_000..30_300).contains(&engine.statistics().evaluations), "{variant}: {engine:?}");
        }
    }
}

#[test]
fn a_job_shop_and_a_doubled_anytime_course_are_refused_with_the_reason() {
    let job_shop = Recipe::plain(Shop::Job, 4, 3).build(&mut Rng::new(1));
    for (instance, method, reason) in [
        (job_shop, "pls", "an order on each machine"),
        (flow_shop(1, 4), "tpls direction=double weights=anytime", "no direction to double"),
    ] {
        let error = Engine::new(&instance, &config("makespan,flowtime", method).unwrap()).unwrap_err();
        assert!(error.message().contains(reason), "{error}");
    }
}
