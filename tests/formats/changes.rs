//! Planned and frozen work, moves, and what has changed against an old plan.

use serde_json::{Value, json};
use shopfront::{Instance, Measure, Replanning, Time};

use crate::{assert_refused, fixed, instance, label, listed, read, shop, written};

const OLD: &str = "A1 M 0 10, B1 M 10 20, C1 M 20 30, D1 M 30 40";

/// Four jobs of ten ticks on `M` or `N`, due at 10, 20, 30 and 35.
fn plant() -> Value {
    let job = |due| json!({"due": due, "operations": [{"durations": {"M": 10, "N": 10}}]});
    shop(json!([{"name": "M"}, {"name": "N"}]), json!([job(10), job(20), job(30), job(35)]))
}

fn replanned(value: &Value, old: &str, now: Time, freeze: Time) -> Instance {
    let plant = instance(value);
    let mut news = Replanning::new(now);
    news.set_freeze(freeze).unwrap();
    plant.replan_with(&listed(&plant, old), &news).unwrap().instance
}

fn frozen(plant: &Instance) -> String {
    let frozen = plant.operations().filter(|step| step.planned().is_some_and(|planned| planned.frozen));
    Vec::from_iter(frozen.map(|step| label(plant, step.id()))).join(" ")
}

#[test]
fn the_changes_are_the_moves_and_the_orders_that_cross_their_due_dates() {
    let later = replanned(&plant(), OLD, 0, 0);
    assert_eq!(written(&read(&written(&later)).unwrap()), written(&later));
    for (new, moved, now_late, now_on_time) in [
        (OLD, "", "", ""),
        ("A1 M 0 10, B1 M 15 25, C1 M 25 35, D1 M 35 45", "", "BC", ""),
        ("D1 M 0 10, A1 M 10 20, B1 M 20 30, C1 M 30 40", "D1 30>0", "ABC", "D"),
        ("A1 M 0 10, B1 N 0 10, C1 M 10 20, D1 M 20 30", "B1 10>0", "", "D"),
    ] {
        let checked = listed(&later, new).check().unwrap();
        let changes = checked.changes().unwrap();
        assert_eq!(changes, checked.changes_from(&listed(&instance(&plant()), OLD)).unwrap());
        let moves =
            changes.moves.iter().map(|it| format!("{} {}>{}", label(&later, it.operation), it.from.start, it.to.start));
        let names = |jobs: &[_]| String::from_iter(jobs.iter().map(|&job| later.job(job).unwrap().name()));
        assert_eq!(
            [String::from_iter(moves), names(&changes.now_late), names(&changes.now_on_time)],
            [moved, now_late, now_on_time]
        );
        assert_eq!(checked.value(&Measure::Moves.into()), Ok(changes.moves.len() as i64));
    }
}

#[test]
fn the_order_in_a_load_or_on_an_unlimited_machine_is_no_move() {
    for (key, value, new, moves) in [
        ("unlimited", json!(true), "D1 M 0 10, C1 M 1 11, B1 M 2 12, A1 M 3 13", 0),
        ("batch", json!(2), "B1 M 0 10, A1 M 0 10, D1 M 10 20, C1 M 10 20", 0),
        ("batch", json!(2), "D1 M 0 10, A1 M 0 10, B1 M 10 20, C1 M 10 20", 1),
    ] {
        let mut plant = plant();
        plant["machines"][0][key] = value;
        let checked = listed(&replanned(&plant, OLD, 0, 0), new).check().unwrap();
        assert_eq!(checked.value(&Measure::Moves.into()), Ok(moves), "{new}");
    }
}

#[test]
fn an_order_that_a_breakdown_makes_late_was_on_time() {
    let mut plant = plant();
    plant["machines"][0]["downtime"] = json!([[20, 25]]);
    let later = replanned(&plant, OLD, 0, 0);
    let changes = listed(&later, "A1 M 0 10, B1 M 10 20, C1 M 25 35, D1 M 35 45").check().unwrap().changes().unwrap();
    assert_eq!(changes.now_late, [later.find_job("C").unwrap().id()]);
}

#[test]
fn frozen_work_keeps_its_machine_its_turn_and_its_earliest_start() {
    let later = replanned(&plant(), OLD, 5, 20);
    assert_eq!((fixed(&later).as_str(), frozen(&later).as_str()), ("A1 0-", "B1 C1"));
    let check = |rest: &str| listed(&later, &format!("A1 M 0 10, {rest}")).check();
    check("B1 M 12 22, C1 M 22 32, D1 N 5 15").unwrap();
    assert_refused(
        check("B1 N 10 20, C1 M 20 30, D1 M 30 40"),
        "job B, step 1: it is frozen on machine M, but runs on N",
    );
    assert_refused(
        check("C1 M 10 20, B1 M 20 30, D1 M 30 40"),
        "it is frozen to start no earlier than 20, but starts at 10",
    );
    assert_refused(
        check("B1 M 10 20, D1 M 20 30, C1 M 30 40"),
        "job C, step 1: it is frozen, but job D, step 1 passes it",
    );
    assert_eq!(frozen(&later.replan_from(&listed(&later, OLD), 6).unwrap()), "");
}

#[test]
fn work_on_a_machine_that_is_down_and_work_that_waits_for_it_is_not_frozen() {
    let route = |first: &str| json!([{"durations": {first: 10}}, {"durations": {"O": 5}}]);
    let machines = json!([{"name": "M"}, {"name": "N"}, {"name": "O"}]);
    let mut plant =
        shop(machines, json!([route("M"), route("M"), route("N"), [{"durations": {"N": 5}, "after": ["B"]}]]));
    let old = "A1 M 0 10, B1 M 10 20, C1 N 6 16, A2 O 10 15, C2 O 16 21, B2 O 21 26, D1 N 26 31";
    assert_eq!(frozen(&replanned(&plant, old, 5, 30)), "A2 B1 B2 C1 C2 D1");
    for (downtime, expected) in [([5, 50], "C1 C2"), ([12, 14], "C1 C2"), ([22, 50], "A2 B1 B2 C1 C2 D1")] {
        plant["machines"][0]["downtime"] = json!([downtime]);
        assert_eq!(frozen(&replanned(&plant, old, 5, 30)), expected, "{downtime:?}");
    }
}
