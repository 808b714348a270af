//! Dates, assemblies and resources: what is refused, and what the checker holds a plan to.

use serde_json::{Value, json};
use shopfront::io::json::{ResultReader, write_plan};
use shopfront::{ErrorKind, InstanceBuilder, MAX_RESOURCES, Measure, Shop};

use crate::{WORKSHOP, WORKSHOP_PLAN, assert_refused, edited, instance, plan, read, written};

/// Jobs of one step each on machine M, and the rest of `plant`.
fn steps(mut plant: Value, operations: &[Value]) -> Value {
    let job = |(name, operation): (char, &Value)| {
        let mut operation = operation.clone();
        operation.as_object_mut().unwrap().entry("durations").or_insert(json!({"M": 2}));
        json!({"name": name.to_string(), "operations": [operation]})
    };
    plant["jobs"] = ('A'..).zip(operations).map(job).collect();
    plant.as_object_mut().unwrap().entry("machines").or_insert(json!([{"name": "M"}, {"name": "N"}]));
    plant
}

#[test]
fn a_workshop_and_its_plan_are_written_as_they_were_read() {
    let workshop = read(WORKSHOP).unwrap();
    assert_eq!(written(&workshop), WORKSHOP);
    assert_eq!(written(&workshop.to_builder().unwrap().build().unwrap()), WORKSHOP);
    // This puts the keys in the order of the alphabet, so jobs and machines name resources that are yet to come.
    assert_eq!(written(&instance(&serde_json::from_str(WORKSHOP).unwrap())), WORKSHOP);

    let mut file = Vec::new();
    write_plan(&plan(&workshop, WORKSHOP_PLAN).unwrap(), &mut file).unwrap();
    let scale =
        "\"time_unit\": \"minute\",\n  \"ticks_per_unit\": 1,\n  \"origin\": \"2026-03-02T00:00\",\n  \"overrun\"";
    assert_eq!(String::from_utf8(file).unwrap(), edited(WORKSHOP_PLAN, "\"overrun\"", scale));
}

#[test]
fn a_worked_plan_has_the_setup_and_the_overrun_found_by_hand() {
    let workshop = read(WORKSHOP).unwrap();
    let bike = workshop.find_job("Bike").unwrap();
    let checked = plan(&workshop, WORKSHOP_PLAN).unwrap().check().unwrap();
    // The fitters leave at 840 with 20 minutes to go, and are back at 1800.
    assert_eq!(checked.value(&Measure::Makespan.into()), Ok(1820));
    assert_eq!(Vec::from_iter(checked.missed_deadlines()), [(bike.operation(1).unwrap().id(), 20)]);
    assert_eq!(checked.overrun(), 20);
    let setup = checked.setup(bike.operation(0).unwrap().id()).unwrap();
    assert_eq!((setup.ticks, setup.start, setup.end), (45, 420, 465));
}

#[test]
fn each_new_rule_is_held() {
    let setup = r#""setup": {"start": 420, "end": 465, "resources": ["Setter"]}"#;
    let changes_to_the_plan = [
        (r#"["Fitters", "Jig"]"#, r#"["Fitters"]"#, "job Bike, step 1: it takes 1 resources for 2 needs"),
        (r#"["Fitters", "Jig"]"#, r#"["Jig", "Fitters"]"#, "job Bike, step 1: resource Jig does not serve its need 1"),
        (r#"["Fitters", "Jig"]"#, r#"["Fitters", "Jog"]"#, "no resource \"Jog\"; did you mean \"Jig\"?"),
        (r#"["Fitters", "Jig"]"#, r#"["Fitters", "Jig", "Jig"]"#, "more resources than it has needs"),
        (r#"420, "resources": ["Fitters"]"#, "420", "job Frame, step 1: it is fixed with other resources"),
        (
            r#"420, "end": 520"#,
            r#"419, "end": 519"#,
            "job Wheel, step 1: it takes resource Fitters to 3 at 2026-03-02 06:59",
        ),
        (
            r#"600, "end": 620"#,
            r#"599, "end": 619"#,
            "job Bike, step 1: it starts at 2026-03-02 09:59, before its own release",
        ),
        (
            r#"620, "end": 1820"#,
            r#"620, "end": 860"#,
            "it takes 240 min on machine Bench, but gets 220 min with its resources",
        ),
        (r#"620, "end": 1820"#, r#"620, "end": 1821"#, "its 240 min on machine Bench are done at 2026-03-03 06:20"),
        (
            r#"620, "end": 1820"#,
            r#"850, "end": 2040"#,
            "it starts at 2026-03-02 14:10, while resource Fitters is closed",
        ),
        (setup, r#""note": 1"#, "job Bike, step 1: its setup: it needs resources, but is given no time"),
        (
            r#"420, "end": 465"#,
            r#"419, "end": 465"#,
            "its setup: it starts at 2026-03-02 06:59, before machine Press is free at 2026-03-02 07:00",
        ),
        (
            r#"420, "end": 465"#,
            r#"556, "end": 601"#,
            "its setup: it ends at 2026-03-02 10:01, after the operation starts at 2026-03-02 10:00",
        ),
        (r#"420, "end": 465"#, r#"420, "end": 464"#, "its setup: it takes 45 min on machine Press, but gets 44 min"),
        (r#"["Setter"]"#, r#"["Fitters"]"#, "its setup: resource Fitters does not serve its need 1"),
    ];
    let workshop = read(WORKSHOP).unwrap();
    for (from, to, message) in changes_to_the_plan {
        assert_refused(plan(&workshop, &edited(WORKSHOP_PLAN, from, to)).and_then(|plan| plan.check()), message);
    }
    let changes_to_the_plant = [
        (
            r#""lag": 60"#,
            r#""lag": 181"#,
            "job Bike, step 1: it starts at 2026-03-02 10:00, before job Frame is there at 2026-03-02 10:01",
        ),
        ("[[420, 960]]", "[[421, 960]]", "its setup: it starts at 2026-03-02 07:00, while resource Setter is closed"),
        ("[[780, 900]]", "[[780, 830]]", "but gets 230 min"),
        (r#""after": ["Wheel"]"#, r#""pausable": false"#, "it may not pause, but resource Fitters closes"),
        (r#"["Fitters"], "amount": 2}"#, r#"["Fitters"], "amount": 2}, {"from": ["Jig"]}"#, "1 resources for 2 needs"),
    ];
    for (from, to, message) in changes_to_the_plant {
        let changed = read(&edited(WORKSHOP, from, to)).unwrap();
        assert_refused(plan(&changed, WORKSHOP_PLAN).unwrap().check(), message);
    }
}

#[test]
fn a_result_must_own_up_to_its_overrun() {
    let workshop = read(WORKSHOP).unwrap();
    let check = |header: &str| {
        let text = edited(WORKSHOP_PLAN, r#""overrun": 20,"#, header);
        ResultReader::from_bytes(text.as_bytes())?.check(&workshop)
    };
    assert_eq!(check(r#""overrun": 20, "within_limits": false,"#), Ok(1));
    assert_eq!(check(""), Ok(1), "a schedule from elsewhere claims nothing");
    assert_refused(check(r#""overrun": 19,"#), "its overrun is given as 19, but the schedule has 20");
    assert_refused(check(r#""within_limits": false,"#), "its overrun is given as 0");
    assert_refused(check(r#""overrun": 20, "within_limits": true,"#), "it has an overrun, but");
}

#[test]
fn fixed_work_may_overbook_a_resource_but_free_work_may_not_join_it() {
    let fixed = |machine: &str| json!({"durations": {machine: 2}, "fixed": {"machine": machine, "start": 0, "resources": ["Ann"]}});
    let machines = ["M", "N", "O"].map(|name| json!({"name": name, "needs": [{"from": ["Ann"]}]}));
    let plant = json!({"resources": [{"name": "Ann"}], "machines": machines});
    let outcome = |start: i64, duration: i64| {
        let plant = instance(&steps(plant.clone(), &[fixed("M"), fixed("N"), json!({"durations": {"O": duration}})]));
        let row = |job, machine, start, end| json!({"job": job, "step": 1, "machine": machine, "start": start, "end": end, "resources": ["Ann"]});
        let rows = [row("A", "M", 0, 2), row("B", "N", 0, 2), row("C", "O", start, start + duration)];
        plan(&plant, &json!({"front": [{"operations": rows}]}).to_string())?.check()
    };
    outcome(2, 1).unwrap();
    outcome(1, 0).unwrap();
    assert_refused(outcome(1, 1), "job C, step 1: it takes resource Ann to 3 at 1, beyond its capacity of 1");
}

#[test]
fn a_need_beyond_the_capacity_is_refused_by_job_and_step() {
    let crews = json!({"resources": [{"name": "Crew", "capacity": 3}, {"name": "Ann"}, {"name": "Bob"}]});
    let outcome = |needs: Value| read(&steps(crews.clone(), &[json!({"needs": needs})]).to_string());
    let ann_or_bob = json!({"from": ["Ann", "Bob"]});
    let two = json!({"from": ["Crew", "Ann"], "amount": 2});
    assert_refused(
        outcome(json!([{"from": ["Ann"]}, {"from": ["Crew"], "amount": 4}])),
        "job A, step 1: it needs more than there is on machine M: 4 of Crew (capacity 3)",
    );
    assert_refused(outcome(json!([two, two])), "2 of Crew (capacity 3) or Ann (capacity 1), and 2 of Crew");
    assert_refused(outcome(json!([ann_or_bob, ann_or_bob, ann_or_bob])), "needs more than there is");
    // The first need must leave Ann to the second.
    outcome(json!([ann_or_bob, {"from": ["Ann"]}, two, {"from": ["Crew"]}])).unwrap();

    let mut plant = crews.clone();
    plant["machines"] = json!([
        {"name": "M", "setups": {"red": {"blue": 1}}, "setup_needs": [{"from": ["Ann"], "amount": 2}]}, {"name": "N"}]);
    let outcome = |operation: Value| read(&steps(plant.clone(), &[operation]).to_string());
    assert_refused(
        outcome(json!({"family": "blue"})),
        "job A, step 1: its setup needs more than there is on machine M",
    );
    outcome(json!({"family": "red"})).unwrap();
    outcome(json!({"family": "blue", "durations": {"M": 1, "N": 1}})).unwrap();
}

#[test]
fn bad_resources_and_needs_are_refused_where_they_stand() {
    for (from, to, message) in [
        (r#""name": "Jig""#, r#""name": "Setter""#, "line 12, column 14: resource Setter: the name is used twice"),
        (r#""capacity": 2"#, r#""capacity": 0"#, "resource Fitters: capacity 0 is not positive"),
        ("[[960, 1080]]", "[[960, 900]]", "resource Setter: overtime [960, 900] ends before it starts"),
        (r#""rate": 3"#, r#""rate": -3"#, "machine Press: rate -3 is negative"),
        (r#"["Setter"]}]"#, r#"["Seter"]}]"#, "line 18, column 32: machine Press: unknown resource \"Seter\"; did you"),
        (r#"["Jig"]"#, "[]", "job Bike, step 1: a need names no resource"),
        (r#"["Jig"]"#, r#"["Jig", "Jig"]"#, "job Bike, step 1: a need lists resource Jig twice"),
        (r#""amount": 2"#, r#""amount": 0"#, "job Wheel, step 1: amount 0 is not positive"),
        (r#""amount": 2"#, r#""amuont": 2"#, "job Wheel, step 1: unknown key \"amuont\"; did you mean \"amount\"?"),
        (r#"["Wheel"]"#, r#"["Weel"]"#, "job Bike, step 2: unknown job \"Weel\"; did you mean \"Wheel\"?"),
        (r#""resources": ["Fitters"]"#, r#""resources": ["Jig"]"#, "job Frame, step 1: fixed with resource Jig, which"),
        (r#""resources": ["Fitters"]"#, r#""resources": ["Fitters", "Jig"]"#, "fixed with 2 resources for 1 needs"),
    ] {
        assert_refused(read(&edited(WORKSHOP, from, to)), message);
    }
}

#[test]
fn the_limits_on_resources_needs_and_parts_are_exact() {
    let mut builder = InstanceBuilder::new();
    let all = Vec::from_iter((0..MAX_RESOURCES).map(|index| builder.add_resource(&index.to_string()).unwrap()));
    assert_refused(builder.add_resource("one more"), "more than 4096 resources");
    let machine = builder.add_machine("M").unwrap();
    let jobs = ["A", "B"].map(|name| builder.add_job(name).unwrap());
    let [part, whole] = jobs.map(|job| builder.add_operation(job, &[(machine, 1)]).unwrap());
    assert_refused(builder.add_machine_need(machine, &all[..257], 1), "a need names 257 resources; the limit is 256");
    (0..8).for_each(|_| builder.add_machine_need(machine, &all[..256], 1).unwrap());
    assert_refused(builder.add_machine_need(machine, &all[..1], 1), "machine M: more than 8 needs");
    (0..1_000_000).for_each(|_| builder.add_after(whole, jobs[0]).unwrap());
    assert_eq!(builder.add_after(whole, jobs[0]).unwrap_err().kind(), ErrorKind::TooLarge);
    assert_eq!(builder.build().unwrap().operation(whole).unwrap().after(), [jobs[0]]);
    builder.add_operation_need(part, &all[..1], 1).unwrap();
    assert_refused(builder.finish(), "job A, step 1: it has 9 needs with those of machine M; the limit is 8");
}

#[test]
fn a_circle_is_refused_by_name_and_a_chain_of_ten_thousand_jobs_is_not() {
    let after = |names: &[&str]| {
        let operations = Vec::from_iter(names.iter().map(|name| json!({"after": [name]})));
        read(&steps(json!({}), &operations).to_string())
    };
    assert_refused(after(&["A"]), "job A, step 1: \"after\" goes in a circle: A waits for A");
    assert_refused(
        after(&["C", "D", "B", "C"]),
        "job B, step 1: \"after\" goes in a circle: B waits for D, which waits for C, which waits for B",
    );

    let mut builder = InstanceBuilder::new();
    let machine = builder.add_machine("M").unwrap();
    let jobs = Vec::from_iter((0..10_000).map(|index| builder.add_job(&format!("J{index}")).unwrap()));
    let steps = Vec::from_iter(jobs.iter().map(|&job| builder.add_operation(job, &[(machine, 1)]).unwrap()));
    steps.iter().zip(&jobs[1..]).for_each(|(&step, &part)| builder.add_after(step, part).unwrap());
    assert_eq!(builder.build().unwrap().shop(), Shop::Parallel);
    builder.add_after(steps[9_999], jobs[0]).unwrap();
    assert_refused(builder.finish(), "J8, which waits for 9991 more in turn, and the last of those for J0");
}

#[test]
fn a_flow_shop_takes_neither_assemblies_nor_needs() {
    let line = |change: &dyn Fn(&mut Value)| {
        let job = |name| json!({"name": name, "operations": [{"durations": {"M": 1}}, {"durations": {"N": 1}}]});
        let mut line = json!({"resources": [{"name": "Ann"}], "machines": [{"name": "M"}, {"name": "N"}], "jobs": [job("A"), job("B")]});
        change(&mut line);
        line
    };
    let need = json!([{"from": ["Ann"]}]);
    assert_eq!(instance(&line(&|line| line["jobs"][0]["deadline"] = json!(3))).shop(), Shop::Flow);
    for (mut line, cause) in [
        (
            line(&|line| line["jobs"][1]["operations"][1]["after"] = json!(["A"])),
            "job B does not fit a flow shop: it waits for",
        ),
        (
            line(&|line| line["jobs"][1]["operations"][0]["needs"] = need.clone()),
            "job B does not fit a flow shop: it needs",
        ),
        (line(&|line| line["machines"][1]["setup_needs"] = need.clone()), "job A does not fit a flow shop: it needs"),
    ] {
        assert_eq!(instance(&line).shop(), Shop::HybridFlow);
        line["shop"] = json!("flow");
        assert_refused(read(&line.to_string()), cause);
    }
}
