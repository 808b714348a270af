//! Planned and frozen work, the objective `moves`, and the caller's own machine orders.

use serde_json::{Value, json};
use shopfront::io::generate::Kind;
use shopfront::{Engine, Instance, MachineId, OperationId, Plan, Planned, Shop, Time};

use crate::cases::{Case, assert_valid, generated, plans};
use crate::plant_rules::{best, built, solved, spans};

/// An order of one step, planned on `machine` for `start`.
fn order(name: &str, machine: &str, duration: Time, due: Time, start: Time) -> Value {
    let planned = json!({"machine": machine, "start": start});
    json!({"name": name, "due": due, "operations": [{"durations": {machine: duration}, "planned": planned}]})
}

/// A mill that is down for the first 10 ticks, and whose last order is the most urgent.
fn mill() -> Value {
    let jobs = [order("a", "Mill", 10, 100, 0), order("b", "Mill", 10, 100, 10), order("c", "Mill", 10, 30, 20)];
    json!({"machines": [{"name": "Mill", "downtime": [[0, 10]]}], "jobs": jobs})
}

fn handed_out(instance: &Instance, plan: &Plan) -> Instance {
    let mut builder = instance.to_builder().unwrap();
    for placement in plan.placements().iter().filter(|own| instance.operation(own.operation).unwrap().fixed().is_none())
    {
        builder.set_planned(placement.operation, Planned::new(placement.machine, placement.start, false)).unwrap();
        builder.set_planned_resources(placement.operation, plan.resources(placement.operation)).unwrap();
    }
    builder.finish().unwrap()
}

fn moves(engine: &mut Engine, point: usize) -> i64 {
    engine.plan(point).unwrap().check().unwrap().value(&"moves".parse().unwrap()).unwrap()
}

#[test]
fn the_first_step_pushes_the_old_plan_back_and_one_move_buys_the_rest() {
    let case = Case::new(&built(&mill()).unwrap(), "moves,tardiness");
    assert_eq!(spans(&plans(&mut case.run(0))[0]), [(10, 20), (20, 30), (30, 40)]);
    assert_eq!(case.run(2_000).front().collect::<Vec<_>>(), [[0, 10], [1, 0]]);
}

#[test]
fn with_no_news_the_first_step_has_the_old_values_without_a_move() {
    for &shop in Shop::ALL {
        let instance = generated(Kind::Plant, Some(shop), 30, 6);
        let mut engine = Case::new(&instance, "weighted-tardiness").run(20_000);
        let later = handed_out(&instance, &plans(&mut engine)[0]);
        let first = Case::new(&later, "moves,weighted-tardiness").run(0);
        assert_eq!(first.point(0).unwrap(), [0, engine.point(0).unwrap()[0]], "{shop}");
    }
}

#[test]
fn a_new_plan_changes_nothing_that_gains_nothing() {
    // The lathe's orders are on time in any order, and no rule would run them as planned.
    let mut instance = mill();
    instance["machines"].as_array_mut().unwrap().push(json!({"name": "Lathe"}));
    let lathe =
        (0..40).map(|turn| order(&format!("L{turn}"), "Lathe", 1 + turn * 7 % 5, 900 - turn * 11 % 40, turn * 5));
    instance["jobs"].as_array_mut().unwrap().extend(lathe);
    for shop in ["parallel", "job", "hybrid-flow"] {
        instance["shop"] = json!(shop);
        let mut engine = Case::new(&built(&instance).unwrap(), "tardiness").run(50_000);
        assert_eq!((engine.point(0).unwrap()[0], moves(&mut engine, 0)), (0, 1), "{shop}");
    }
}

#[test]
fn the_search_on_a_plant_counts_moves_as_the_checker_does() {
    for shop in [Shop::Parallel, Shop::HybridFlow, Shop::Job] {
        let instance = generated(Kind::Plant, Some(shop), 60, 6);
        let plan = plans(&mut Case::new(&instance, "makespan").run(0)).remove(0);
        let case = Case::new(&handed_out(&instance, &plan), "moves,weighted-tardiness");
        let mut engine = case.run(30_000);
        assert_valid(&mut engine, &case);
        assert!(engine.points() > 1 && engine.point(0).unwrap()[0] == 0, "{case}");
    }
}

#[test]
fn frozen_work_goes_first_and_no_earlier_than_planned() {
    let mut instance = mill();
    instance["jobs"][1]["operations"][0]["planned"] = json!({"machine": "Mill", "start": 15, "frozen": true});
    assert_eq!(spans(&best(&instance, "tardiness")), [(35, 45), (15, 25), (25, 35)]);
    instance["jobs"][1]["deadline"] = json!(20);
    assert!(!solved(&instance, "tardiness").statistics().within_limits);
}

#[test]
fn frozen_work_that_waits_for_free_or_later_work_is_refused() {
    let step = |start: Time, frozen: bool| json!({"durations": {"Mill": 5}, "planned": {"machine": "Mill", "start": start, "frozen": frozen}});
    let refusal = |first: Value| {
        let instance =
            json!({"machines": [{"name": "Mill"}], "jobs": [{"name": "a", "operations": [first, step(10, true)]}]});
        built(&instance).unwrap_err().message().to_owned()
    };
    assert_eq!(refusal(step(0, false)), "job a, step 2: frozen, but it waits for job a, step 1, which is free");
    assert_eq!(
        refusal(step(20, true)),
        "job a, step 2: frozen at 10, but it waits for job a, step 1, which is planned at 20"
    );
}

/// The job a goes from machine A to B, and b the other way.
fn crossing() -> Instance {
    let route = |name: &str, first: &str, second: &str| json!({"name": name, "operations": [{"durations": {first: 10}}, {"durations": {second: 5}}]});
    built(&json!({"machines": [{"name": "A"}, {"name": "B"}], "jobs": [route("a", "A", "B"), route("b", "B", "A")]}))
        .unwrap()
}

fn from_queues(instance: &Instance, queues: [&[usize]; 2]) -> Result<Plan, String> {
    let [first, second] = queues.map(|queue| Vec::from_iter(queue.iter().map(|&index| OperationId::new(index))));
    let plan = Plan::from_queues(instance, &[(MachineId::new(0), &first), (MachineId::new(1), &second)]);
    plan.map_err(|error| error.message().to_owned())
}

#[test]
fn given_queues_are_timed_by_the_rules() {
    assert_eq!(spans(&from_queues(&crossing(), [&[0, 3], &[1, 2]]).unwrap()), [(0, 10), (10, 15), (15, 25), (25, 30)]);
}

#[test]
fn queues_that_deadlock_or_lack_work_are_refused_by_name() {
    let circle = "job a, step 1: the queues wait in a circle: it is behind job b, step 2 on machine A; that waits for job \
                  b, step 1; that is behind job a, step 2 on machine B; that waits for job a, step 1";
    assert_eq!(from_queues(&crossing(), [&[3, 0], &[1, 2]]).unwrap_err(), circle);
    assert_eq!(from_queues(&crossing(), [&[0], &[1, 2]]).unwrap_err(), "job b, step 2: it is in no machine's queue");
    assert_eq!(from_queues(&crossing(), [&[0, 1], &[2]]).unwrap_err(), "job a, step 2: machine A cannot do it");
}
