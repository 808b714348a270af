use serde_json::{Value, json};
use shopfront::io::json::ResultReader;
use shopfront::{ErrorKind, MAX_TIME, MachineId, OperationId, Placement};

use crate::{INSTANCE_1, RESULT_1, assert_refused, edited, instance, read, schedule};

fn line(transfer: &str) -> Value {
    json!({"shop": "flow", "transfer": transfer, "machines": [{"name": "M"}, {"name": "N"}, {"name": "O"}], "jobs": [
        {"name": "A", "operations": [{"durations": {"M": 2}}, {"durations": {"N": 5}}]},
        {"name": "B", "operations": [{"durations": {"M": 1}, "lag": 1}, {"durations": {"N": 1}}]},
        {"name": "C", "operations": [{"durations": {"M": 1}}]}]})
}

fn outcome(value: &Value, text: &str) -> shopfront::Result<()> {
    let plant = instance(value);
    plant.check(&schedule(&plant, text)).map(drop)
}

#[test]
fn a_worked_schedule_has_the_values_and_setups_found_by_hand() {
    let (plant, mut reader) = (read(INSTANCE_1).unwrap(), ResultReader::from_bytes(RESULT_1.as_bytes()).unwrap());
    let checked = plant.check(reader.next_schedule(&plant).unwrap().unwrap().schedule).unwrap();
    let completions: Vec<_> = plant.jobs().filter_map(|job| checked.completion(job.id())).collect();
    assert_eq!(completions, [525, 825, 220]);
    for (objective, value) in [
        ("makespan", 825),
        ("makespan@north", 525),
        ("flowtime", 525 + 405 + 220),
        ("weighted-flowtime", 2 * 525 + 3 * 405 + 220),
        ("tardiness", 125),
        ("weighted-tardiness", 3 * 125),
        ("max-tardiness@north", 0),
        ("tardy-jobs", 1),
        ("deviation", 75 + 125),
        ("setup-time", 45 + 20),
        ("setup-time@north", 0),
    ] {
        assert_eq!(checked.value(&objective.parse().unwrap()), Ok(value), "{objective}");
    }
    let setups = plant.operations().map(|step| checked.setup(step.id()).map(|setup| (setup.start, setup.end)));
    assert_eq!(setups.collect::<Vec<_>>(), [None, None, Some((420, 465)), Some((785, 805)), None]);
}

#[test]
fn each_rule_of_a_plant_is_held() {
    const VALID: &str = "A1 M 0 4, A2 N 6 9, B1 M 8 24, C1 M 24 24, D1 N 9 12";
    let plant = json!({"now": 1, "machines": [
        {"name": "M", "shifts": {"period": 20, "open": [[0, 10]]}, "setups": {"red": {"blue": 3}}},
        {"name": "N", "ready": 3, "downtime": [[14, 16]]}], "jobs": [
        {"name": "A", "family": "red", "operations": [
            {"durations": {"M": 4, "N": 4}, "lag": 2, "fixed": {"machine": "M", "start": 0}}, {"durations": {"N": 3}}]},
        {"name": "B", "family": "blue", "release": 5, "operations": [{"durations": {"M": 6}}]},
        {"name": "C", "operations": [{"durations": {"M": 0}}]},
        {"name": "D", "operations": [{"durations": {"N": 3}, "pausable": false}]}]});
    assert_eq!(outcome(&plant, VALID), Ok(()));
    assert_eq!(outcome(&plant, &edited(VALID, "C1 M 24 24", "C1 M 35 35")), Ok(()));
    for (from, to, message) in [
        (", C1 M 24 24", "", "job C, step 1: it is missing"),
        ("C1 M 24 24", "C1 M 24 24, C1 M 25 25", "job C, step 1: it is placed twice"),
        ("C1 M 24 24", "C1 N 24 24", "job C, step 1: machine N cannot do it"),
        ("C1 M 24 24", "C1 M 15 15", "while job B, step 1 holds machine M until 24"),
        ("C1 M 24 24", "C1 M 0 0", "job C, step 1: it starts at 0, before now (1)"),
        ("C1 M 24 24", "C1 M 34 35", "it ends at 35, but its 0 on machine M are done at 34"),
        ("A1 M 0 4", "A1 N 0 4", "it is fixed on machine M, but runs on N"),
        ("A1 M 0 4", "A1 M 1 5", "it is fixed to start at 0, but starts at 1"),
        ("A2 N 6 9", "A2 N 5 8", "job A, step 2: it starts at 5, before the step before lets it at 6"),
        ("A2 N 6 9", "A2 N 9 6", "it ends at 6, before its start at 9"),
        ("B1 M 8 24", "B1 M 4 10", "job B, step 1: it starts at 4, before its release at 5"),
        ("B1 M 8 24", "B1 M 6 22", "the setup from red to blue takes 3 on machine M, but gets 2 from 4 to 6"),
        ("B1 M 8 24", "B1 M 8 14", "it takes 6 on machine M, but gets 2 from 8 to 14"),
        ("B1 M 8 24", "B1 M 39 46", "it starts at 39, while machine M is closed"),
        ("B1 M 8 24", "B1 M 24 40", "it ends at 40, but its 6 on machine M are done at 30"),
        ("D1 N 9 12", "D1 N 12 17", "job D, step 1: it may not pause"),
        ("D1 N 9 12", "D1 N 2 5", "it starts at 2, before machine N is ready at 3"),
    ] {
        assert_refused(outcome(&plant, &edited(VALID, from, to)), message);
    }
}

#[test]
fn each_transfer_is_held() {
    const BUFFERED: &str = "A1 M 0 2, A2 N 2 7, B1 M 2 3, B2 N 7 8, C1 M 3 4";
    assert_eq!(outcome(&line("buffered"), BUFFERED), Ok(()));
    assert_refused(outcome(&line("no-wait"), BUFFERED), "job B, step 2: it waits from 4 to 7");
    assert_eq!(outcome(&line("no-wait"), &edited(BUFFERED, "B1 M 2 3", "B1 M 5 6")), Ok(()));
    assert_refused(outcome(&line("blocking"), BUFFERED), "while job B, step 1 holds machine M until 6");
    assert_eq!(outcome(&line("blocking"), &edited(BUFFERED, "C1 M 3 4", "C1 M 6 7")), Ok(()));
}

#[test]
fn a_flow_shop_has_one_job_order_even_where_no_two_jobs_meet_twice() {
    let mut plant = line("buffered");
    assert_refused(outcome(&plant, "A1 M 0 2, A2 N 5 10, B1 M 2 3, B2 N 4 5, C1 M 3 4"), "one job order");
    plant["jobs"][1]["operations"][1] = json!({"durations": {"O": 1}});
    plant["jobs"][2]["operations"] = json!([{"durations": {"N": 1}}, {"durations": {"O": 1}}]);
    let circle = "A1 M 0 2, B1 M 2 3, B2 O 4 5, C2 O 5 6, C1 N 0 1, A2 N 2 7";
    assert_refused(outcome(&plant, circle), "one job order");
    plant["shop"] = json!("hybrid-flow");
    assert_eq!(outcome(&plant, circle), Ok(()));
}

#[test]
fn operations_that_tie_run_in_the_order_they_are_listed() {
    let job = |name| json!({"name": name, "family": name, "operations": [{"durations": {"M": 0}}]});
    let plant = json!({"machines": [{"name": "M", "setups": {"A": {"B": 1}}}], "jobs": [job("A"), job("B")]});
    assert_eq!(outcome(&plant, "B1 M 0 0, A1 M 0 0"), Ok(()));
    assert_refused(outcome(&plant, "A1 M 0 0, B1 M 0 0"), "the setup from A to B");
}

#[test]
fn wild_numbers_are_errors_not_overflows() {
    let plant = instance(&json!({"machines": [{"name": "M", "shifts": {"period": 1, "open": [[0, 1]]}}],
        "jobs": [{"name": "A", "weight": MAX_TIME, "due": -MAX_TIME, "operations": [{"durations": {"M": 1}}]}]}));
    let at = |operation, machine, start, end| {
        plant.check(&[Placement::new(OperationId::new(operation), MachineId::new(machine), start, end)])
    };
    assert_refused(at(0, 0, i64::MIN, i64::MAX), "beyond ±2^60");
    assert_refused(at(0, 1, 0, 1), "a machine that the instance does not have");
    assert_eq!(at(1, 0, 0, 1).unwrap_err().kind(), ErrorKind::BadIndex);
    let far = at(0, 0, (1 << 60) - 1, 1 << 60).unwrap();
    assert_eq!(far.value(&"tardiness".parse().unwrap()), Ok((1 << 60) + MAX_TIME));
    assert_refused(far.value(&"weighted-tardiness".parse().unwrap()), "past the limit of 2^63");
}
