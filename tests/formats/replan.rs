use serde_json::{Value, json};
use shopfront::{Instance, MachineId};

use crate::{assert_refused, edited, fixed, instance, schedule, written};

const PLAN: &str = "A1 M 0 10, A2 N 10 20, B1 M 10 20, B2 N 20 30, C1 M 20 30, C2 N 30 40";

/// Three jobs of ten ticks on `M` and then ten on `N`.
fn plant(shop: &str) -> Value {
    let job = |name| json!({"name": name, "operations": [{"durations": {"M": 10}}, {"durations": {"N": 10}}]});
    json!({"shop": shop, "machines": [{"name": "M"}, {"name": "N"}], "jobs": [job("A"), job("B"), job("C")]})
}

fn replanned(value: &Value, plan: &str, now: i64) -> Instance {
    let plant = instance(value);
    plant.replan(&schedule(&plant, plan), now).unwrap()
}

fn state(plant: &Instance) -> (Option<&str>, Option<i64>) {
    plant.find_machine("M").map(|machine| (machine.initial_family(), machine.ready())).unwrap()
}

#[test]
fn what_starts_before_now_is_fixed_and_what_is_done_has_its_end() {
    assert_eq!(fixed(&replanned(&plant("flow"), PLAN, 0)), "");
    assert_eq!(fixed(&replanned(&plant("flow"), PLAN, 10)), "A1 0-10");
    assert_eq!(fixed(&replanned(&plant("flow"), PLAN, 11)), "A1 0-10, A2 10-, B1 10-");
}

#[test]
fn replanning_twice_comes_to_the_same_as_once() {
    let earlier = replanned(&plant("flow"), PLAN, 11);
    let later = earlier.replan(&schedule(&earlier, PLAN), 25).unwrap();
    assert_eq!(written(&later), written(&replanned(&plant("flow"), PLAN, 25)));
}

#[test]
fn pausable_work_that_is_hit_ends_later_and_holds_up_what_follows() {
    let mut plant = plant("job");
    plant["machines"][0]["downtime"] = json!([[15, 18]]);
    assert_eq!(fixed(&replanned(&plant, PLAN, 22)), "A1 0-10, A2 10-20, B1 10-");
    assert_eq!(fixed(&replanned(&plant, PLAN, 25)), "A1 0-10, A2 10-20, B1 10-23");
}

#[test]
fn work_that_may_not_pause_is_freed_with_the_rest_of_its_job() {
    let mut plant = plant("job");
    plant["jobs"][1]["operations"][0]["pausable"] = json!(false);
    plant["machines"][0]["downtime"] = json!([[15, 18]]);
    assert_eq!(fixed(&replanned(&plant, PLAN, 12)), "A1 0-10, A2 10-");
    assert_eq!(fixed(&replanned(&plant, PLAN, 25)), "A1 0-10, A2 10-20, C1 20-");
}

#[test]
fn work_left_running_by_an_earlier_replanning_can_still_be_hit() {
    for (pausable, expected) in [(true, "A1 0-"), (false, "B1 10-")] {
        let mut plant = plant("job");
        plant["jobs"][0]["operations"][0]["pausable"] = json!(pausable);
        let mut later: Value = serde_json::from_str(&written(&replanned(&plant, PLAN, 2))).unwrap();
        later["machines"][0]["downtime"] = json!([[5, 9]]);
        assert_eq!(fixed(&replanned(&later, PLAN, 12)), expected);
    }
}

#[test]
fn in_a_flow_shop_no_job_passes_one_that_is_held_up() {
    let mut plant = plant("flow");
    plant["jobs"][0]["operations"][1]["pausable"] = json!(false);
    plant["machines"][1]["downtime"] = json!([[10, 12]]);
    assert_eq!(fixed(&replanned(&plant, PLAN, 25)), "A1 0-10, B1 10-20, C1 20-");
    plant["transfer"] = json!("blocking");
    assert_eq!(fixed(&replanned(&plant, PLAN, 25)), "A1 0-10");
}

#[test]
fn what_the_instance_says_stands_against_the_plan() {
    let mut plant = plant("job");
    plant["jobs"][0]["operations"][0]["fixed"] = json!({"machine": "M", "start": 0, "end": 14});
    assert_eq!(fixed(&replanned(&plant, PLAN, 25)), "A1 0-14, C1 20-");
    plant["jobs"][2]["release"] = json!(50);
    assert_eq!(fixed(&replanned(&plant, PLAN, 25)), "A1 0-14");
}

#[test]
fn new_jobs_stay_free_and_work_on_a_lost_machine_is_freed_unless_it_is_done() {
    let plant = instance(&plant("job"));
    let mut plan = schedule(&plant, "B1 M 0 10, B2 N 10 20");
    plan[1].machine = MachineId::new(usize::MAX);
    assert_eq!(fixed(&plant.replan(&plan, 15).unwrap()), "B1 0-10");
    assert_refused(plant.replan(&plan, 20), "job B, step 2: it was done on a machine that the instance no longer has");
}

#[test]
fn a_schedule_that_overlaps_itself_and_a_step_back_in_time_are_refused() {
    let plant = instance(&plant("job"));
    let overlapping = schedule(&plant, &edited(PLAN, "B1 M 10 20", "B1 M 9 19"));
    assert_refused(plant.replan(&overlapping, 25), "job B, step 1: it starts at 9, before job A, step 1 ends");
    assert_refused(plant.replan(&schedule(&plant, PLAN), -1), "now (-1) is before the instance's now (0)");
}

const PAINTING: &str = "A1 M 5 15, B1 M 40 50";

/// The setup before `B` takes 20 ticks, and must run from 15 to 25 and from 30 to 40.
fn paint_shop(white_to_white: i64) -> Value {
    let job = |name, family| json!({"name": name, "family": family, "operations": [{"durations": {"M": 10}}]});
    let setups = json!({"blue": {"red": 2}, "red": {"white": 20}, "white": {"white": white_to_white, "red": 7}});
    let machine = json!({"name": "M", "ready": 3, "initial_family": "blue", "setups": setups, "downtime": [[25, 30]]});
    json!({"machines": [machine], "jobs": [job("A", "red"), job("B", "white")]})
}

#[test]
fn a_machines_family_and_ready_time_move_on_with_it() {
    for (now, expected) in [
        (2, (Some("blue"), Some(3))),
        (3, (Some("blue"), None)),
        (4, (Some("red"), Some(5))),
        (15, (None, None)),
        (16, (Some("white"), Some(40))),
        (27, (Some("white"), Some(40))),
        (40, (Some("white"), None)),
        (41, (None, None)),
    ] {
        let later = replanned(&paint_shop(0), PAINTING, now);
        assert_eq!(state(&later), expected, "at {now}");
        later.check(&schedule(&later, PAINTING)).unwrap();
    }
}

#[test]
fn a_setup_under_way_is_not_paid_again_where_like_follows_like_at_a_cost() {
    let later = replanned(&paint_shop(9), PAINTING, 39);
    assert_eq!(state(&later), (Some("white (set up)"), Some(40)));
    let row = later.find_machine("M").unwrap().setups().filter(|setup| setup.0 == "white (set up)");
    assert_eq!(row.collect::<Vec<_>>(), [("white (set up)", "red", 7)]);
    later.check(&schedule(&later, PAINTING)).unwrap();
}

#[test]
fn a_setup_that_is_hit_by_new_downtime_ends_later() {
    let mut plant = paint_shop(0);
    plant["machines"][0]["downtime"] = json!([[25, 30], [35, 100]]);
    assert_eq!(state(&replanned(&plant, PAINTING, 35)), (Some("white"), Some(105)));
}
