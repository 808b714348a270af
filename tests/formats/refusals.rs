//! What the model refuses, and how it says so.

use serde_json::{Value, json};
use shopfront::{Engine, InstanceBuilder, MAX_JOBS, MAX_MACHINES, MAX_OPERATIONS, MAX_TIME, Objective, Shop};

use crate::{INSTANCE_1, assert_refused, config, edited, instance, read};

/// Jobs `A`, `B`, … on the machines `M`, `N` and `O`. A route is its steps with spaces between, each its machines.
fn routed(routes: &[&str]) -> Value {
    let step = |machines: &str| json!({"durations": machines.chars().map(|name| (name, 1)).collect::<Value>()});
    let job = |(route, name): (&&str, char)| json!({"name": name, "operations": route.split(' ').map(step).collect::<Value>()});
    json!({"machines": [{"name": "M"}, {"name": "N"}, {"name": "O"}], "jobs": routes.iter().zip('A'..).map(job).collect::<Value>()})
}

#[test]
fn a_bad_value_is_refused_by_name() {
    for (from, to, message) in [
        ("\"Lathe\": 300", "\"Lathe\": -3", "job PO-18, step 1: machine Lathe: duration -3 is negative"),
        ("\"Lathe\": 300", "", "job PO-18, step 1: no eligible machine"),
        ("\"PO-9\"", "\"PO-17\"", "job PO-17: the name is used twice"),
        ("\"PO-9\"", "\"\"", "the job name is empty"),
        ("{\"name\": \"Oven\"}", "{\"name\": \"Lathe\"}", "machine Lathe: the name is used twice"),
        ("\"jobs\": [", "\"jobs\": [{\"name\": \"X\", \"operations\": []},", "job X: it has no operations"),
        ("\"weight\": 2", "\"weight\": -2", "job PO-17: weight -2 is negative"),
        ("\"white\": 45", "\"white\": -45", "machine Lathe: from red to white: setup -45 is negative"),
        ("\"due\": 600", "\"due\": 140737488355329", "job PO-17: due 140737488355329 is outside the limit of ±2^47"),
        ("\"due\": 600", "\"due\": 9223372036854775808", "job PO-17: the number 9223372036854775808 is out of range"),
        ("\"period\": 1440", "\"period\": 0", "machine Lathe: shift period 0 is not positive"),
        ("[750, 1320]", "[1440, 1500]", "machine Lathe: shift [1440, 1500] starts outside its period"),
        ("[780, 790]", "[790, 780]", "machine Lathe: downtime [790, 780] ends before it starts"),
        ("\"now\"", "\"transfer\": \"no-wait\", \"now\"", "transfer no-wait is for flow shops only"),
    ] {
        assert_refused(read(&edited(INSTANCE_1, from, to)), message);
    }
    assert_refused(read(r#"{"machines": [], "jobs": []}"#), "the instance has no jobs");
}

#[test]
fn work_that_can_never_be_done_is_refused_by_name() {
    let unbroken = edited(INSTANCE_1, "{\"Lathe\": 300}", "{\"Lathe\": 571}, \"pausable\": false");
    assert_refused(read(&unbroken), "job PO-18, step 1: it may not pause and takes 9.517 h on machine Lathe");
    let closed = edited(INSTANCE_1, "\"ready\": 410", "\"shifts\": {\"period\": 5, \"open\": [[2, 2]]}");
    assert_refused(read(&closed), "job PO-18, step 2: machine Fräse is never open");
}

#[test]
fn fixed_work_that_cannot_have_happened_is_refused_by_name() {
    let fix = |machine| format!("\"fixed\": {{\"machine\": \"{machine}\", \"start\": 400}}");
    for (from, to, message) in [
        (
            "\"start\": 390",
            "\"start\": 401".into(),
            "job PO-17, step 1: fixed to start at 2026-03-02 06:41, after now (2026-03-02 06:40)",
        ),
        ("\"machine\": \"Lathe\"", "\"machine\": \"Oven\"".into(), "fixed on machine Oven, which cannot do it"),
        (
            "\"pausable\": false",
            fix("Oven"),
            "job PO-17, step 2: fixed at 2026-03-02 06:40, overlapping step 1 until 2026-03-02 07:00",
        ),
        ("\"family\": \"red\"}", fix("Fräse") + "}", "job PO-18, step 2: fixed, but step 1 before it is free"),
        (
            "300}",
            format!("300}}, {}", fix("Lathe")),
            "job PO-18, step 1: fixed at 2026-03-02 06:40 on machine Lathe, overlapping job PO-17",
        ),
    ] {
        assert_refused(read(&edited(INSTANCE_1, from, &to)), message);
    }

    let mut line = routed(&["M N", "M N"]);
    line["now"] = json!(9);
    for (job, step, machine, start) in [(0, 0, "M", 0), (1, 0, "M", 1), (1, 1, "N", 2)] {
        line["jobs"][job]["operations"][step]["fixed"] = json!({"machine": machine, "start": start});
    }
    line["shop"] = json!("flow");
    assert_refused(read(&line.to_string()), "fixed work makes jobs pass each other in a flow shop");
}

#[test]
fn the_first_shop_that_fits_is_taken() {
    for (routes, shop) in [
        (&["MN", "O"][..], Shop::Parallel),
        (&["O M N", "O N", "M"], Shop::Flow),
        (&["MN O", "N O", "O"], Shop::HybridFlow),
        (&["M N", "N M"], Shop::Job),
        (&["M N", "N O", "O M"], Shop::Job),
        (&["M N M"], Shop::Job),
        (&["MN NO"], Shop::Job),
    ] {
        assert_eq!(instance(&routed(routes)).shop(), shop, "{routes:?}");
    }
}

#[test]
fn a_shop_that_does_not_fit_names_the_first_job_that_breaks_it() {
    for (routes, shop, job) in [
        (&["M", "M N", "N M"], "parallel", 'B'),
        (&["M N", "MN", "N M"], "flow", 'B'),
        (&["M N", "N O", "O M"], "flow", 'C'),
        (&["MN O", "O", "O N"], "hybrid-flow", 'C'),
    ] {
        let mut plant = routed(routes);
        plant["shop"] = json!(shop);
        assert_refused(read(&plant.to_string()), &format!("job {job} does not fit a {shop} shop"));
    }
}

#[test]
fn an_unknown_objective_or_agent_is_refused_with_the_nearest() {
    assert_refused("tardyness".parse::<Objective>(), "unknown objective \"tardyness\"; did you mean \"tardiness\"?");
    assert_refused(Engine::new(&read(INSTANCE_1).unwrap(), &config("makespan@nord")), "did you mean \"north\"?");
}

#[test]
fn each_count_is_refused_just_past_its_limit() {
    let mut builder = InstanceBuilder::new();
    let machine = (0..MAX_MACHINES).map(|index| builder.add_machine(&index.to_string()).unwrap()).max().unwrap();
    assert_refused(builder.add_machine("X"), "machine X: more than 4096 machines");
    let job = (0..MAX_JOBS).map(|index| builder.add_job(&index.to_string()).unwrap()).max().unwrap();
    assert_refused(builder.add_job("X"), "job X: more than 50000 jobs");
    assert!((0..MAX_OPERATIONS).all(|_| builder.add_operation(job, &[(machine, 1)]).is_ok()));
    assert_refused(builder.add_operation(job, &[(machine, 1)]), "more than 1000000 operations");
}

#[test]
fn sums_that_could_overflow_are_refused_with_the_figure() {
    let long = json!({"durations": {"M": MAX_TIME}});
    let plant = |steps| json!({"machines": [{"name": "M"}], "jobs": [{"name": "A", "weight": MAX_TIME, "operations": vec![&long; steps]}]});
    assert_refused(read(&plant(513).to_string()), &format!("a schedule could span {} ticks", 513 * MAX_TIME));
    let heavy = instance(&plant(1));
    assert!(Engine::new(&heavy, &config("flowtime")).is_ok());
    assert_refused(Engine::new(&heavy, &config("weighted-flowtime")), &format!("could reach {}", 1_u128 << 94));
}
