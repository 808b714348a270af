//! Worked examples of transfer lots, outside work, loads, longest waits and forbidden changeovers.

use serde_json::{Value, json};
use shopfront::{Shop, Time};

use crate::cases::{Case, assert_valid, plans};
use crate::plant_rules::{best, built, job, shifts, solved, spans};

fn machines(names: &[&str]) -> Value {
    names.iter().map(|name| json!({"name": name})).collect()
}

/// One job whose steps go down the machines A, B and C, each in six lots.
fn in_lots(durations: &[Time]) -> Value {
    let steps = durations.iter().zip(["A", "B", "C"]);
    let operations: Value =
        steps.map(|(duration, machine)| json!({"durations": {machine: duration}, "lots": 6})).collect();
    json!({"machines": machines(&["A", "B", "C"]), "jobs": [{"name": "a", "operations": operations}]})
}

fn overrun(instance: &Value) -> Time {
    best(instance, "makespan").check().unwrap().overrun()
}

#[test]
fn steps_overlap_by_lots_and_a_short_one_starts_late_enough_not_to_run_dry() {
    assert_eq!(spans(&best(&in_lots(&[120, 120, 120]), "makespan")), [(0, 120), (20, 140), (40, 160)]);
    assert_eq!(spans(&best(&in_lots(&[120, 12]), "makespan")), [(0, 120), (110, 122)]);
}

#[test]
fn a_step_under_two_calendars_finds_its_start_ages_after_its_first_lot() {
    // Both are open from 5 to 10 in every 20. The last lot comes at a multiple of 20, and 10 of the 12 ticks go before.
    let end: Time = 20 << 40;
    let mut instance = in_lots(&[end, 12]);
    instance["machines"][1]["shifts"] = shifts(20, 0, 10);
    instance["resources"] = json!([{"name": "Ann", "shifts": shifts(20, 5, 15)}]);
    instance["jobs"][0]["operations"][1]["needs"] = json!([{"from": ["Ann"]}]);
    assert_eq!(spans(&best(&instance, "makespan")), [(0, end), (end - 35, end + 7)]);
}

#[test]
fn fixed_work_hands_its_lots_on_and_its_wait_runs() {
    let mut instance = in_lots(&[120, 120]);
    instance["jobs"][0]["operations"][0]["fixed"] = json!({"machine": "A", "start": 0});
    instance["jobs"][0]["operations"][0]["max_wait"] = json!(5);
    assert_eq!(spans(&best(&instance, "makespan")), [(0, 120), (20, 140)]);
    instance["now"] = json!(130);
    assert_eq!(overrun(&instance), 5);
}

#[test]
fn a_subcontractor_does_all_orders_at_once() {
    let jobs = ["a", "b", "c"].map(|name| job(name, "Galvaniser", 50));
    let instance = json!({"machines": [{"name": "Galvaniser", "unlimited": true, "ready": 7}], "jobs": jobs});
    assert_eq!(spans(&best(&instance, "flowtime")), [(7, 57); 3]);
}

fn oven(orders: &[(&str, Time, Time)]) -> Value {
    let order = |(index, &(family, release, duration)): (usize, &(&str, Time, Time))| {
        let operations = json!([{"durations": {"Oven": duration}, "size": 5}]);
        json!({"name": format!("J{index}"), "family": family, "release": release, "operations": operations})
    };
    json!({"machines": [{"name": "Oven", "batch": 10}], "jobs": Value::from_iter(orders.iter().enumerate().map(order))})
}

#[test]
fn orders_of_one_family_share_a_load() {
    let makespan = |last| {
        let instance = oven(&[("red", 0, 60), ("red", 0, 60), ("red", 0, 50), (last, 0, 10)]);
        solved(&instance, "makespan").point(0).unwrap()[0]
    };
    assert_eq!([makespan("red"), makespan("white")], [110, 120]);
}

#[test]
fn a_half_full_oven_waits_only_where_that_pays() {
    let instance = oven(&[("red", 0, 60), ("red", 40, 60)]);
    assert_eq!(spans(&best(&instance, "makespan")), [(40, 100); 2]);
    assert_eq!(spans(&best(&instance, "flowtime")), [(0, 60), (60, 120)]);
}

#[test]
fn fixed_work_that_starts_together_is_one_load() {
    let mut instance = oven(&[("red", 0, 20), ("red", 0, 60), ("red", 0, 5)]);
    (0..2).for_each(|job| instance["jobs"][job]["operations"][0]["fixed"] = json!({"machine": "Oven", "start": 0}));
    assert_eq!(spans(&best(&instance, "makespan")), [(0, 60), (0, 60), (60, 65)]);
}

#[test]
fn every_method_holds_work_back_for_an_oven_that_opens_late() {
    let instance = built(&json!({
        "machines": [{"name": "Booth"}, {"name": "Oven", "shifts": shifts(200, 100, 200)}],
        "jobs": [{"name": "a", "operations": [{"durations": {"Booth": 30}, "max_wait": 10}, {"durations": {"Oven": 20}}]}]}));
    for algorithm in ["auto", "edd", "nsga2"] {
        let mut case = Case::new(instance.as_ref().unwrap(), "makespan");
        case.config.set_algorithm(algorithm).unwrap();
        assert_eq!(spans(&plans(&mut case.run(100))[0]), [(60, 90), (100, 120)], "{algorithm}");
    }
}

#[test]
fn grey_runs_between_black_and_white_and_without_it_the_overrun_is_one() {
    let order = |family: &str| json!({"name": family, "family": family, "operations": [{"durations": {"Mixer": 10}}]});
    let mixer = json!([{"name": "Mixer", "initial_family": "black", "forbidden": {"black": ["white"]}}]);
    let plan = best(&json!({"machines": mixer, "jobs": [order("white"), order("grey")]}), "makespan");
    assert_eq!((spans(&plan), plan.check().unwrap().overrun()), (vec![(10, 20), (0, 10)], 0));
    let instance = json!({"machines": mixer, "jobs": [order("white")]});
    assert_eq!(overrun(&instance), 1);
    assert!(!solved(&instance, "makespan").statistics().within_limits);
}

#[test]
fn a_line_with_a_process_is_no_flow_shop() {
    let mut instance = in_lots(&[10, 10]);
    assert_eq!(built(&instance).unwrap().shop(), Shop::HybridFlow);
    instance["shop"] = json!("flow");
    let message = "job a does not fit a flow shop: it has \"lots\"; ask for hybrid-flow";
    assert_eq!(built(&instance).unwrap_err().message(), message);
}

#[test]
fn jobs_that_may_not_wait_are_fitted_into_each_others_gaps() {
    // Whichever goes first, the other must wait for it to end unless the two cross: 20 against 40.
    let route = |name: &str, first: &str, second: &str| json!({"name": name, "operations": [{"durations": {first: 10}, "max_wait": 0}, {"durations": {second: 10}}]});
    let instance = json!({"machines": machines(&["A", "B"]), "jobs": [route("a", "A", "B"), route("b", "B", "A")]});
    let case = Case::new(&built(&instance).unwrap(), "makespan");
    let mut engine = case.run(2_000);
    assert_valid(&mut engine, &case);
    assert_eq!((engine.point(0).unwrap(), engine.statistics().within_limits), (&[20][..], true));
}
