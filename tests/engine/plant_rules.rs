//! Worked examples of dates, assemblies and resources.

use serde_json::{Value, json};
use shopfront::io::json::read_instance;
use shopfront::{Engine, ErrorKind, Instance, OperationId, Placement, Plan, Result, Shop, Time};

use crate::cases::{Case, assert_valid, plans, with_further_rules};

pub fn built(instance: &Value) -> Result<Instance> {
    read_instance(instance.to_string().as_bytes())?.finish()
}

pub fn solved(instance: &Value, objectives: &str) -> Engine {
    let case = Case::new(&built(instance).unwrap(), objectives);
    let mut engine = case.run(5_000);
    assert_valid(&mut engine, &case);
    engine
}

pub fn best(instance: &Value, objective: &str) -> Plan {
    plans(&mut solved(instance, objective)).remove(0)
}

/// Each operation's start and end, in the order of the instance.
pub fn spans(plan: &Plan) -> Vec<(Time, Time)> {
    let placements = plan.instance().operations().map(|operation| plan.placement(operation.id()).unwrap());
    placements.map(|placement| (placement.start, placement.end)).collect()
}

fn resource_names(plan: &Plan, operation: usize) -> Vec<&str> {
    plan.resources(OperationId::new(operation)).iter().map(|&id| plan.instance().resource(id).unwrap().name()).collect()
}

pub fn shifts(period: Time, start: Time, end: Time) -> Value {
    json!({"period": period, "open": [[start, end]]})
}

pub fn job(name: &str, machine: &str, duration: Time) -> Value {
    json!({"name": name, "operations": [{"durations": {machine: duration}}]})
}

/// A lathe that is always open, its people, and one job.
fn lathe(from: &[&str], release: Time, duration: Time) -> Value {
    json!({
        "resources": [{"name": "Day", "shifts": shifts(24, 8, 16)}, {"name": "Night", "shifts": shifts(24, 22, 30)}],
        "machines": [{"name": "Lathe", "needs": [{"from": from}]}],
        "jobs": [{"name": "a", "release": release, "operations": [{"durations": {"Lathe": duration}}]}]})
}

#[test]
fn work_pauses_overnight_with_its_operator_and_takes_the_night_operator_at_night() {
    assert_eq!(spans(&best(&lathe(&["Day"], 12, 6), "makespan")), [(12, 34)]);
    let plan = best(&lathe(&["Day", "Night"], 23, 6), "makespan");
    assert_eq!((spans(&plan), resource_names(&plan, 0)), (vec![(23, 29)], vec!["Night"]));
}

#[test]
fn overtime_opens_a_machine_and_a_resource_and_downtime_wins() {
    let mut instance = lathe(&["Day"], 12, 6);
    instance["resources"][0]["overtime"] = json!([[16, 20]]);
    assert_eq!(spans(&best(&instance, "makespan")), [(12, 18)]);
    instance["machines"][0] =
        json!({"name": "Lathe", "shifts": shifts(24, 8, 14), "overtime": [[14, 22]], "downtime": [[15, 17]]});
    assert_eq!(spans(&best(&instance, "makespan")), [(12, 20)]);
}

#[test]
fn someone_who_works_only_overtime_is_taken_while_there() {
    let mut instance = lathe(&["Night", "Day"], 17, 3);
    instance["resources"][1] = json!({"name": "Night", "shifts": {"period": 24, "open": []}, "overtime": [[18, 22]]});
    assert_eq!(spans(&best(&instance, "makespan")), [(18, 21)]);
    instance["jobs"][0]["release"] = json!(20);
    assert_eq!(spans(&best(&instance, "makespan")), [(32, 35)]);
}

#[test]
fn two_needs_on_one_resource_add_up() {
    let need = json!({"from": ["Crew"]});
    for (capacity, makespan) in [(2, 9), (3, 5)] {
        let instance = json!({
            "resources": [{"name": "Crew", "capacity": capacity}],
            "machines": [{"name": "Saw", "needs": [need]}, {"name": "Press", "needs": [need]}],
            "jobs": [{"name": "a", "operations": [{"durations": {"Saw": 5}, "needs": [need]}]}, job("b", "Press", 4)]});
        assert_eq!(solved(&instance, "makespan").point(0), Some(&[makespan][..]));
    }
}

#[test]
fn an_unused_or_ample_resource_changes_no_value_of_the_front() {
    let dated =
        |name, duration, due| json!({"name": name, "due": due, "operations": [{"durations": {"Press": duration}}]});
    let mut instance =
        json!({"machines": [{"name": "Press"}], "jobs": [dated("a", 1, 9), dated("b", 2, 9), dated("c", 4, 3)]});
    // The front of the six orders.
    let front = [[11, 4], [13, 2], [16, 1]];
    instance["resources"] = json!([{"name": "Crew", "capacity": 50}]);
    assert_eq!(solved(&instance, "flowtime,tardiness").front().collect::<Vec<_>>(), front);
    instance["machines"][0]["needs"] = json!([{"from": ["Crew"]}]);
    assert_eq!(solved(&instance, "flowtime,tardiness").front().collect::<Vec<_>>(), front);
}

#[test]
fn the_setup_is_done_before_the_setter_leaves_and_the_work_runs_at_night() {
    let instance = json!({
        "now": 13,
        "resources": [{"name": "Setter", "shifts": shifts(24, 8, 16)}],
        "machines": [{"name": "Press", "initial_family": "red", "setups": {"red": {"white": 2}},
                      "setup_needs": [{"from": ["Setter"]}]}],
        "jobs": [{"name": "a", "family": "white", "release": 22, "operations": [{"durations": {"Press": 5}}]}]});
    let plan = best(&instance, "makespan");
    assert_eq!((plan.setup(OperationId::new(0)), spans(&plan)), (Some((13, 15)), vec![(22, 27)]));
}

#[test]
fn fixed_work_holds_its_resources_and_pauses_with_them() {
    let mut instance = lathe(&["Day"], 0, 6);
    instance["now"] = json!(13);
    instance["jobs"][0]["operations"][0]["fixed"] = json!({"machine": "Lathe", "start": 12, "resources": ["Day"]});
    instance["machines"].as_array_mut().unwrap().push(json!({"name": "Saw", "needs": [{"from": ["Day"]}]}));
    instance["jobs"].as_array_mut().unwrap().push(job("b", "Saw", 1));
    assert_eq!(spans(&best(&instance, "makespan")), [(12, 34), (34, 35)]);
}

#[test]
fn assemblies_wait_for_a_shared_part_at_their_own_steps_and_for_a_fixed_one() {
    let instance = json!({
        "machines": [{"name": "A"}, {"name": "B"}, {"name": "C"}, {"name": "D"}],
        "jobs": [
            {"name": "first", "operations": [{"durations": {"A": 2}, "after": ["part"]}]},
            {"name": "third", "operations": [
                {"durations": {"B": 1}}, {"durations": {"B": 1}, "after": ["bought"]}, {"durations": {"B": 1}, "after": ["part"]}]},
            {"name": "part", "operations": [{"durations": {"C": 7}, "lag": 3}]},
            {"name": "bought", "operations": [{"durations": {"D": 4}, "lag": 1, "fixed": {"machine": "D", "start": 0}}]}]});
    assert_eq!(spans(&best(&instance, "flowtime")), [(10, 12), (0, 1), (5, 6), (10, 11), (0, 7), (0, 4)]);
}

#[test]
fn a_chain_of_ten_thousand_jobs_needs_no_deep_stack() {
    let link = |index: usize| {
        let after = Vec::from_iter((index < 9_999).then(|| format!("J{}", index + 1)));
        json!({"name": format!("J{index}"), "operations": [{"durations": {"A": 1, "B": 2}, "after": after}]})
    };
    let chain = json!({"machines": [{"name": "A"}, {"name": "B"}], "jobs": Vec::from_iter((0..10_000).map(link))});
    let solve = move || {
        let instance = built(&chain).unwrap();
        for algorithm in ["auto", "edd", "nsga2"] {
            let mut case = Case::new(&instance, "makespan");
            case.config.set_algorithm(algorithm).unwrap();
            let mut engine = case.engine();
            engine.start_from(&[]).unwrap();
            engine.step(if algorithm == "auto" { 20_000 } else { 3 });
            assert_valid(&mut engine, &case);
            assert_eq!(engine.point(0), Some(&[10_000][..]), "{case}");
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(solve).unwrap().join().unwrap();
}

#[test]
fn free_work_goes_on_around_an_appointment() {
    for shop in ["parallel", "flow", "job"] {
        let appointment =
            json!({"name": "visit", "operations": [{"durations": {"M": 2}, "release": 5, "deadline": 7}]});
        let instance = json!({"shop": shop, "machines": [{"name": "M"}], "jobs": [job("a", "M", 6), job("b", "M", 5), appointment]});
        assert_eq!(spans(&best(&instance, "makespan")), [(7, 13), (0, 5), (5, 7)], "{shop}");
        assert!(solved(&instance, "makespan").statistics().within_limits);
    }
}

#[test]
fn the_least_overrun_comes_before_the_objectives_and_the_limits() {
    let bound = |name, duration, deadline| json!({"name": name, "deadline": deadline, "operations": [{"durations": {"M": duration}}]});
    let instance =
        json!({"machines": [{"name": "M"}], "jobs": [job("short", "M", 1), bound("a", 4, 4), bound("b", 3, 5)]});
    let mut case = Case::new(&built(&instance).unwrap(), "makespan");
    case.config.set_limit("flowtime".parse().unwrap(), 13).unwrap();
    for threads in ["1", "2"] {
        let mut engine = case.with("threads", threads).run(5_000);
        let plan = &plans(&mut engine)[0];
        assert_eq!((plan.check().unwrap().overrun(), spans(plan)), (2, vec![(7, 8), (0, 4), (4, 7)]));
        assert!(!engine.statistics().within_limits);
    }
}

#[test]
fn cost_and_workload_count_setups_and_durations() {
    let either = |name| json!({"name": name, "family": "white", "operations": [{"durations": {"Old": 4, "New": 3}}]});
    let instance = json!({
        "machines": [{"name": "Old", "initial_family": "red", "setups": {"red": {"white": 1}}}, {"name": "New", "rate": 3}],
        "jobs": [either("a"), either("b")]});
    assert_eq!(solved(&instance, "cost,max-workload").front().collect::<Vec<_>>(), [[9, 9], [14, 5]]);
}

#[test]
fn what_can_never_run_is_refused_by_job_and_step() {
    let refusal = |instance: &Value| built(instance).unwrap_err().message().to_owned();
    let mut instance = lathe(&["Day"], 0, 6);
    instance["jobs"][0]["operations"][0]["needs"] = json!([{"from": ["Night"]}]);
    assert_eq!(
        refusal(&instance),
        "job a, step 1: machine Lathe and the resources that it needs are never open together"
    );
    instance["resources"][1]["overtime"] = json!([[8, 16]]);
    assert!(refusal(&instance).ends_with("never open together"));
    instance["jobs"][0]["operations"][0]["needs"] = json!([{"from": ["Day"]}]);
    assert!(refusal(&instance).starts_with("job a, step 1: it needs more than there is"));

    let mut instance = lathe(&["Day"], 0, 9);
    instance["jobs"][0]["operations"][0]["pausable"] = json!(false);
    assert!(refusal(&instance).ends_with("never open together for as long as it takes without a pause"));

    let mut instance = lathe(&["Day"], 0, 6);
    instance["jobs"][0]["family"] = json!("white");
    instance["machines"][0] = json!({"name": "Lathe", "shifts": shifts(24, 8, 16), "setups": {"red": {"white": 1}},
                                     "initial_family": "red", "setup_needs": [{"from": ["Night"]}]});
    assert!(refusal(&instance).ends_with("the resources that its setup needs are never open together"));
    instance["jobs"][0]["operations"][0]["after"] = json!(["a"]);
    assert!(refusal(&instance).starts_with("job a, step 1: \"after\" goes in a circle"));
}

#[test]
fn periods_that_share_no_factor_take_little_memory() {
    let periods = [1_000_003, 999_983, 1_000_033];
    let resources = periods.map(|period| json!({"name": format!("R{period}"), "shifts": shifts(period, 10, 600_000)}));
    let needs = periods.map(|period| json!({"from": [format!("R{period}")]}));
    let instance = json!({
        "resources": resources,
        "machines": [{"name": "M", "shifts": shifts(1439, 0, 1000), "needs": needs}],
        "jobs": [job("a", "M", 900), job("b", "M", 500_000)]});
    let engine = solved(&instance, "flowtime");
    assert!(engine.statistics().memory < 1 << 20);

    // These two share one tick in 10,007 × 10,009.
    let mut rare = lathe(&["Day"], 1, 1);
    rare["resources"][0]["shifts"] = shifts(10_007, 0, 1);
    rare["machines"][0]["shifts"] = shifts(10_009, 0, 1);
    let mut engine = Case::new(&built(&rare).unwrap(), "makespan").run(1);
    assert_eq!(spans(engine.plan(0).unwrap()), [(10_007 * 10_009, 10_007 * 10_009 + 1)]);
    rare["resources"][0]["shifts"] = shifts(1_000_000_007, 0, 1);
    rare["machines"][0]["shifts"] = shifts(1_000_000_009, 0, 1);
    let error = built(&rare).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
    assert!(error.message().starts_with("job a, step 1: ") && error.message().contains("too seldom"), "{error}");
}

#[test]
fn a_resource_that_opens_once_in_ages_overflows_no_objective() {
    let mut instance = lathe(&["Day", "Night"], 1, 6);
    instance["resources"][1]["shifts"] = shifts(1 << 47, 0, 1);
    instance["jobs"][0]["weight"] = json!(1_i64 << 40);
    assert_eq!(solved(&instance, "weighted-flowtime").point(0), Some(&[13 << 40][..]));
}

#[test]
fn the_calls_that_know_only_placements_work_unless_resources_are_needed() {
    let case = Case::new(&with_further_rules(Shop::Flow), "makespan");
    let schedule = case.run(100).schedule(0).unwrap().to_vec();
    case.instance.check(&schedule).unwrap();
    case.engine().start_from(&schedule).unwrap();

    let case = Case::new(&with_further_rules(Shop::Job), "makespan");
    let mut engine = case.run(100);
    assert_eq!(engine.schedule(0), None);
    let schedule = engine.plan(0).unwrap().placements().to_vec();
    assert_eq!(case.engine().start_from(&schedule).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn a_warm_start_with_lost_resources_and_assemblies_before_their_parts_is_repaired() {
    let earlier = lathe(&["Night"], 0, 2);
    let mut later = lathe(&["Day"], 0, 2);
    later["resources"].as_array_mut().unwrap().pop();
    later["jobs"][0]["operations"][0]["after"] = json!(["b"]);
    later["jobs"].as_array_mut().unwrap().push(job("b", "Lathe", 3));
    let case = Case::new(&built(&later).unwrap(), "makespan");
    let mut wild = Plan::new(&case.instance).unwrap();
    let lathe = case.instance.machines().next().unwrap().id();
    wild.place(Placement::new(OperationId::new(0), lathe, -(1 << 60), 0), &[]).unwrap();
    wild.place(Placement::new(OperationId::new(1), lathe, 1 << 60, 1 << 60), &[]).unwrap();
    for plan in [best(&earlier, "makespan"), wild] {
        let mut engine = case.engine();
        engine.start_from_plan(&plan).unwrap();
        engine.step(0);
        assert_eq!(spans(engine.plan(0).unwrap()), [(11, 13), (8, 11)]);
    }
}

#[test]
fn three_jobs_on_unrelated_machines_trade_places_in_a_ring() {
    let either = |name: &str, durations: Value| json!({"name": name, "operations": [{"durations": durations}]});
    let instance = json!({
        "machines": [{"name": "Lathe"}, {"name": "Mill"}, {"name": "Router"}],
        "jobs": [either("a", json!({"Lathe": 6, "Router": 9})), either("b", json!({"Mill": 4, "Router": 7})),
                 either("c", json!({"Lathe": 5, "Mill": 8}))]});
    assert_eq!(solved(&instance, "makespan").point(0).unwrap(), [8]);
}
