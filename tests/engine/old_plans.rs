//! Planned and frozen work, the objective `moves`, and the caller's own machine orders.

use serde_json::{Value, json};
use shopfront::io::generate::Kind;
use shopfront::{Engine, Instance, MachineId, OperationId, Plan, Planned, Shop, Time, Transfer};

use crate::cases::{Case, Outcome, assert_valid, generated, plans};
use crate::plant_rules::{best, built, job, shifts, solved, spans};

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
        // All orders are late, so that the old plan leaves something to gain.
        let plant = generated(Kind::Plant, Some(shop), 60, 6);
        let mut builder = plant.to_builder().unwrap();
        plant.jobs().for_each(|job| builder.set_due(job.id(), job.release()).unwrap());
        let instance = builder.finish().unwrap();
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

fn frozen(machine: &str, duration: Time, start: Time) -> Value {
    json!({"durations": {machine: duration}, "planned": {"machine": machine, "start": start, "frozen": true}})
}

fn line(transfer: Transfer, jobs: Value) -> Value {
    json!({"shop": "flow", "transfer": transfer.to_string(), "machines": [{"name": "A"}, {"name": "B"}], "jobs": jobs})
}

#[test]
fn frozen_steps_of_a_line_that_tie_take_the_order_that_fits() {
    let route =
        |name: &str, start: Time| json!({"name": name, "operations": [frozen("A", 0, 0), frozen("B", 5, start)]});
    let plan = best(&line(Transfer::Buffered, json!([route("a", 5), route("b", 0)])), "makespan");
    assert_eq!(spans(&plan), [(0, 0), (5, 10), (0, 0), (0, 5)]);
}

#[test]
fn frozen_work_on_a_line_is_not_held_for_its_due_date() {
    for &transfer in Transfer::ALL {
        let jobs = json!([{"name": "a", "due": 100, "operations": [frozen("A", 5, 0), frozen("B", 5, 5)]}]);
        assert_eq!(spans(&best(&line(transfer, jobs), "deviation")), [(0, 5), (5, 10)], "{transfer}");
    }
}

#[test]
fn given_queues_may_leave_out_the_frozen_work_of_a_line() {
    let free = |machine: &str| json!({"durations": {machine: 5}});
    let route = |name: &str, first: Value| json!({"name": name, "operations": [first, free("B")]});
    for &transfer in Transfer::ALL {
        let jobs = json!([route("a", free("A")), route("b", free("A")), route("c", frozen("A", 5, 10))]);
        let plan = from_queues(&built(&line(transfer, jobs)).unwrap(), [&[2, 0], &[5, 3, 1]]).unwrap();
        assert_eq!(spans(&plan), [(20, 25), (25, 30), (15, 20), (20, 25), (10, 15), (15, 20)], "{transfer}");
    }
}

#[test]
fn frozen_work_waits_for_its_planned_resource_however_soon_another_could_serve() {
    let mut step = frozen("Mill", 5, 0);
    step["needs"] = json!([{"from": ["Robot", "Ann"]}]);
    step["planned"]["resources"] = json!(["Ann"]);
    let instance = json!({
        "resources": [{"name": "Robot"}, {"name": "Ann", "shifts": shifts(1000, 900, 1000)}],
        "machines": [{"name": "Mill"}], "jobs": [{"name": "a", "operations": [step]}]});
    assert_eq!(spans(&best(&instance, "makespan")), [(900, 905)]);
}

#[test]
fn free_work_joins_a_frozen_load_just_if_it_is_done_with_it() {
    // The load works 10 ticks around a breakdown. A job on another machine lets time begin before the load does.
    for (duration, span, has_saw) in [(10, (0, 15), false), (10, (0, 15), true), (15, (15, 30), true)] {
        let mut jobs = vec![json!({"name": "a", "operations": [frozen("Oven", 10, 0)]}), job("b", "Oven", duration)];
        jobs.extend(has_saw.then(|| job("c", "Saw", 1)));
        let machines = json!([{"name": "Oven", "batch": 2, "downtime": [[3, 8]]}, {"name": "Saw"}]);
        assert_eq!(spans(&best(&json!({"machines": machines, "jobs": jobs}), "flowtime"))[..2], [(0, 15), span]);
    }
}

#[test]
fn islands_show_a_restored_plan_however_they_are_sliced() {
    let instance = generated(Kind::Plant, Some(Shop::Job), 12, 4);
    let plan = plans(&mut Case::new(&instance, "makespan").run(0)).remove(0);
    let case = Case::new(&handed_out(&instance, &plan), "tardy-jobs").with("threads", "2");
    let mut sliced = case.engine();
    for total in (1..=12).map(|steps| steps * 1_000) {
        (0..50).for_each(|_| _ = sliced.step(20));
        assert_eq!(Outcome::of(&mut sliced), Outcome::of(&mut case.run(total)), "after {total}");
    }
}

#[test]
fn a_line_keeps_its_old_order_where_steps_tie() {
    let step = |machine: &str, duration: Time, start: Time| json!({"durations": {machine: duration}, "planned": {"machine": machine, "start": start}});
    let route = |name: &str, start: Time| json!({"name": name, "operations": [step("A", 0, 0), step("B", 5, start)]});
    let instance = built(&line(Transfer::Buffered, json!([route("a", 5), route("b", 0)]))).unwrap();
    assert_eq!(Case::new(&instance, "moves").run(0).point(0).unwrap(), [0]);
}
