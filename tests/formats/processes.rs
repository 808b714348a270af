//! The checker and the files under transfer lots, unlimited machines, loads, longest waits and forbidden changeovers.

use serde_json::{Value, json};
use shopfront::{Instance, Plan};

use crate::dice::Dice;
use crate::{assert_refused, instance, label, listed, read, schedule, shop, solved, written};

fn two_machines() -> Value {
    json!([{"name": "M"}, {"name": "N"}])
}

fn breaches(plant: &Instance, text: &str) -> Vec<(String, i64)> {
    let plan = listed(plant, text);
    let checked = plan.check().unwrap();
    assert_eq!(plant.jobs().map(|job| plan.overrun(job.id())).sum::<i64>(), checked.overrun());
    checked.breaches().map(|breach| (breach.to_string(), breach.amount())).collect()
}

#[test]
fn a_step_has_its_first_lot_when_it_starts_and_does_not_run_dry() {
    let check = |second: i64, lag: i64, row: &str| {
        let steps = json!([{"durations": {"M": 120}, "lots": 6, "lag": lag}, {"durations": {"N": second}}]);
        listed(&instance(&shop(two_machines(), json!([steps]))), &format!("A1 M 0 120, A2 N {row}")).check()
    };
    check(120, 0, "20 140").unwrap();
    check(12, 0, "110 122").unwrap();
    check(200, 5, "25 225").unwrap();
    assert_refused(check(200, 5, "24 224"), "job A, step 2: it starts at 24, before the first of 6 lots is there");
    assert_refused(
        check(12, 0, "109 121"),
        "it runs dry: it ends at 121, too soon after the last of 6 lots arrives at 120",
    );
    // A sixth of 13 is rounded up to 3.
    assert_refused(check(13, 0, "109 122"), "it runs dry");
}

fn kiln(last_family: &str) -> Instance {
    let job = |duration, family| json!({"family": family, "operations": [{"durations": {"K": duration}, "size": 5}]});
    let machine =
        json!({"name": "K", "batch": 10, "rate": 2, "initial_family": "blue", "setups": {"blue": {"red": 3}}});
    instance(&shop(json!([machine]), json!([job(60, "red"), job(60, "red"), job(50, "red"), job(10, last_family)])))
}

#[test]
fn a_load_runs_as_long_as_its_longest_member_and_counts_once() {
    let plant = kiln("red");
    let loaded = "B1 K 3 63, A1 K 3 63, C1 K 63 113, D1 K 63 113";
    let checked = listed(&plant, loaded).check().unwrap();
    let loads = checked.loads().map(|load| {
        let members = Vec::from_iter(load.members().iter().map(|&member| label(&plant, member))).join(" ");
        format!(
            "{}: {members} from {} to {}, {} of {}",
            load.number(),
            load.start(),
            load.end(),
            load.size(),
            load.capacity()
        )
    });
    assert_eq!(Vec::from_iter(loads), ["1: B1 A1 from 3 to 63, 10 of 10", "2: C1 D1 from 63 to 113, 10 of 10"]);
    let values = ["cost", "max-workload", "setup-time"].map(|name| checked.value(&name.parse().unwrap()).unwrap());
    assert_eq!(values, [226, 113, 3]);

    let mut by_starts = Plan::new(&plant).unwrap();
    schedule(&plant, loaded)
        .iter()
        .for_each(|at| by_starts.place_from(at.operation, at.machine, at.start, &[]).unwrap());
    assert_refused(by_starts.check(), "job D, step 1: it takes 50 on machine K, but gets 10");
    by_starts.join_loads().unwrap();
    assert_eq!(by_starts, listed(&plant, loaded));

    assert_refused(listed(&kiln("blue"), loaded).check(), "with job C, step 1, but its family is blue and not red");
    let crowded = listed(&plant, "A1 K 3 63, B1 K 3 63, C1 K 3 63, D1 K 63 73");
    assert_refused(crowded.check(), "job A, step 1: its load has a size of 15, but machine K holds 10");
}

#[test]
fn an_unlimited_machine_does_any_number_at_once_from_its_ready_time() {
    let job = json!([{"durations": {"G": 10}}]);
    let plant = instance(&shop(json!([{"name": "G", "unlimited": true, "ready": 2}]), json!([job, job, job])));
    listed(&plant, "A1 G 2 12, B1 G 2 12, C1 G 5 15").check().unwrap();
    assert_refused(listed(&plant, "A1 G 1 11, B1 G 2 12, C1 G 5 15").check(), "before machine G is ready at 2");
}

#[test]
fn each_breach_is_named_with_its_amount() {
    let machines = json!([{"name": "M", "initial_family": "black", "forbidden": {"black": ["white"]}}, {"name": "N"}]);
    let steps = json!([{"durations": {"M": 5}, "lag": 2, "max_wait": 10}, {"durations": {"N": 5}}]);
    let grey = json!({"family": "grey", "operations": [{"durations": {"M": 5}}]});
    let plant = instance(&shop(machines, json!([{"family": "white", "deadline": 27, "operations": steps}, grey])));
    assert_eq!(breaches(&plant, "B1 M 0 5, A1 M 5 10, A2 N 22 27"), []);
    let expected = [
        ("job A, step 1: white follows black on machine M, which is forbidden", 1),
        ("job A, step 2: it ends 3 after its deadline of 27", 3),
        ("job A, step 2: it waits 18 after the step before, which allows 10", 8),
    ];
    assert_eq!(
        breaches(&plant, "A1 M 0 5, B1 M 5 10, A2 N 25 30"),
        expected.map(|(text, amount)| (text.into(), amount))
    );
}

#[test]
fn every_fault_is_listed_with_its_operation() {
    let steps = json!([{"durations": {"M": 5}, "id": "0010"}, {"durations": {"N": 5}, "id": "2"}]);
    let plant = instance(&shop(two_machines(), json!([steps, steps])));
    let plan = listed(&plant, "A1 M 0 4, A2 N 3 8, B1 M 2 7");
    let faults = plan.faults().unwrap();
    let expected = [
        ("A1", "job A, step 1 (operation 0010): it takes 5 on machine M, but gets 4 from 0 to 4"),
        ("B2", "job B, step 2: it is missing"),
        ("A2", "job A, step 2: it starts at 3, before the step before lets it at 4"),
        (
            "B1",
            "job B, step 1 (operation 0010): it starts at 2, while job A, step 1 (operation 0010) holds machine M until 4",
        ),
    ];
    let found = Vec::from_iter(faults.iter().map(|fault| (label(&plant, fault.operation().unwrap()), fault.message())));
    assert_eq!(found, expected.map(|(operation, text)| (operation.to_string(), text)));
    assert_eq!(plan.check().unwrap_err(), faults[0]);
}

#[test]
fn mixes_without_a_meaning_are_refused_by_name() {
    let needs = json!([{"from": ["Ann"]}]);
    let oven = json!({"batch": 4});
    let frozen = json!({"machine": "M", "start": 0, "frozen": true});
    for (machine, first, second, message) in [
        (
            json!({"unlimited": true, "batch": 2}),
            json!({}),
            json!({}),
            "machine N: it is \"unlimited\", so it takes no \"batch\"",
        ),
        (json!({"unlimited": true, "setups": {"a": {"b": 1}}}), json!({}), json!({}), "so it takes no \"setups\""),
        (json!({"unlimited": true, "forbidden": {"a": ["b"]}}), json!({}), json!({}), "so it takes no \"forbidden\""),
        (json!({"batch": 4, "needs": needs}), json!({}), json!({}), "machine N: it works in loads"),
        (
            oven.clone(),
            json!({}),
            json!({"needs": needs}),
            "job A, step 2: machine N works in loads (\"batch\"), so it takes no \"needs\"",
        ),
        (oven.clone(), json!({}), json!({"lots": 2}), "so it takes no \"lots\""),
        (oven.clone(), json!({"lots": 2}), json!({}), "so the step before it takes no \"lots\""),
        (oven, json!({}), json!({"size": 5}), "job A, step 2: its size of 5 fits no machine; the largest load is 4"),
        (json!({"batch": 0}), json!({}), json!({}), "machine N: batch 0 is not positive"),
        (json!({}), json!({"lots": 0}), json!({}), "job A, step 1: lots 0 is not positive"),
        (json!({}), json!({"max_wait": -1}), json!({}), "max_wait -1 is negative"),
        (json!({}), json!({"id": "x"}), json!({"id": "x"}), "job A, step 2 (operation x): step 1 has the id \"x\" too"),
        (json!({}), json!({}), json!({"planned": frozen}), "job A, step 2: frozen on machine M, which cannot do it"),
    ] {
        let with = |mut object: Value, key: &str, value: Value| {
            object[key] = value;
            object
        };
        let steps = [with(first, "durations", json!({"M": 1})), with(second, "durations", json!({"N": 1}))];
        let mut plant = shop(json!([{"name": "M"}, with(machine, "name", json!("N"))]), json!([steps]));
        plant["resources"] = json!([{"name": "Ann"}]);
        assert_refused(read(&plant.to_string()), message);
    }
}

#[test]
fn plants_with_all_rules_are_written_as_they_were_read() {
    for seed in 0..30 {
        let told = Dice(seed).workshop();
        let text = written(&instance(&told));
        assert_eq!(written(&read(&text).unwrap()), text);
        let back: Value = serde_json::from_str(&text).unwrap();
        for pointer in
            ["/machines/1/forbidden", "/machines/2/batch", "/machines/3/unlimited", "/jobs/0/operations/0/lots"]
        {
            assert_eq!(back.pointer(pointer), told.pointer(pointer), "seed {seed}");
        }
    }
}

#[test]
fn the_circuit_board_shop_uses_all_five_rules_and_has_a_plan_that_keeps_them() {
    let plant = read(include_str!("../../examples/instances/circuit_boards.json")).unwrap();
    assert!(
        plant.machines().any(|machine| machine.is_unlimited())
            && plant.machines().any(|machine| machine.forbidden().len() > 0)
    );
    assert!(plant.operations().any(|step| step.lots() > 1) && plant.operations().any(|step| step.max_wait().is_some()));
    let checked = solved(&plant, "makespan,tardiness", 2_000).plan(0).unwrap().check().unwrap();
    assert_eq!(checked.overrun(), 0);
    assert!(checked.loads().any(|load| load.members().len() > 1));
}
