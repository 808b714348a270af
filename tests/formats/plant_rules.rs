//! Cases that plants meet, each worked out by hand and solved as every shop.

use serde_json::{Value, json};
use shopfront::io::generate::{Kind, Recipe};
use shopfront::{Placement, Shop};

use crate::{instance, schedule, solved, written};

/// Solves the plant for the least makespan, which must leave just this schedule.
#[track_caller]
fn assert_best(mut plant: Value, expected: &str) {
    for shop in Shop::ALL {
        plant["shop"] = json!(shop.name());
        let plant = instance(&plant);
        let mut engine = solved(&plant, "makespan,flowtime", 2_000);
        assert_eq!(engine.front().len(), 1, "{shop}");
        let mut found = engine.schedule(0).unwrap().to_vec();
        plant.check(&found).unwrap();
        found.sort_by_key(|placement| placement.operation);
        assert_eq!(found, schedule(&plant, expected), "{shop}");
    }
}

fn one_job(machine: Value, release: i64, duration: i64, pausable: bool) -> Value {
    let operations = json!([{"durations": {"M": duration}, "pausable": pausable}]);
    json!({"machines": [machine], "jobs": [{"name": "A", "release": release, "operations": operations}]})
}

fn day_shift(downtime: Value) -> Value {
    json!({"name": "M", "shifts": {"period": 1440, "open": [[360, 840]]}, "downtime": downtime})
}

fn painted(name: &str, family: Option<&str>, release: i64) -> Value {
    json!({"name": name, "family": family, "release": release, "operations": [{"durations": {"M": 10}}]})
}

#[test]
fn a_job_released_on_a_holiday_starts_at_the_next_opening() {
    assert_best(one_job(day_shift(json!([[1440, 2880]])), 2000, 60, true), "A1 M 3240 3300");
}

#[test]
fn work_that_ends_at_closing_time_does_not_end_the_next_morning() {
    assert_best(one_job(day_shift(json!([])), 780, 60, true), "A1 M 780 840");
    assert_best(one_job(day_shift(json!([])), 780, 60, false), "A1 M 780 840");
    assert_best(one_job(day_shift(json!([])), 780, 61, true), "A1 M 780 1801");
}

#[test]
fn a_night_shift_is_one_open_span() {
    for open in [json!([[1320, 1800]]), json!([[1320, 1440], [0, 360]])] {
        let machine = json!({"name": "M", "shifts": {"period": 1440, "open": open}});
        assert_best(one_job(machine, 0, 480, false), "A1 M 1320 1800");
    }
}

#[test]
fn overlapping_and_unsorted_downtime_counts_once() {
    let machine = json!({"name": "M", "downtime": [[30, 50], [10, 35], [12, 14], [50, 50]]});
    assert_best(one_job(machine, 0, 20, true), "A1 M 0 60");
}

#[test]
fn a_distant_opening_is_not_walked_to() {
    let machine = json!({"name": "M", "shifts": {"period": 2, "open": [[0, 1]]}, "downtime": [[0, 1_i64 << 46]]});
    assert_best(one_job(machine, 0, 1 << 40, true), &format!("A1 M {} {}", 1_i64 << 46, (1_i64 << 46) + (1 << 41) - 1));
}

#[test]
fn work_goes_to_the_machine_that_can_ever_finish_it() {
    let never = json!({"name": "O", "shifts": {"period": 10, "open": []}});
    let plant = instance(&json!({"machines": [day_shift(json!([])), {"name": "N"}, never], "jobs": [
        {"name": "A", "operations": [{"durations": {"M": 481, "N": 9000, "O": 1}, "pausable": false}]}]}));
    assert_eq!(solved(&plant, "makespan", 100).schedule(0).unwrap(), schedule(&plant, "A1 N 0 9000"));
}

#[test]
fn the_first_job_pays_the_setup_and_an_unused_machine_is_fine() {
    let machine = |name| json!({"name": name, "initial_family": "red", "setups": {"red": {"white": 45}}});
    assert_best(
        json!({"machines": [machine("M"), machine("N")], "jobs": [painted("A", Some("white"), 20)]}),
        "A1 M 45 55",
    );
}

#[test]
fn a_job_with_no_family_does_not_save_the_changeover() {
    let machine = json!({"name": "M", "setups": {"red": {"white": 45}, "white": {"red": 99}}});
    let jobs = [painted("A", Some("red"), 0), painted("B", None, 10), painted("C", Some("white"), 20)];
    assert_best(json!({"machines": [machine], "jobs": jobs}), "A1 M 0 10, B1 M 10 20, C1 M 65 75");
}

#[test]
fn setups_need_not_obey_the_triangle_inequality() {
    let setups = json!({"red": {"white": 90, "pink": 1}, "pink": {"white": 1}});
    let jobs = [painted("A", Some("white"), 0), painted("B", Some("pink"), 30)];
    let plant = json!({"machines": [{"name": "M", "initial_family": "red", "setups": setups}], "jobs": jobs});
    assert_best(plant, "A1 M 41 51, B1 M 30 40");
}

#[test]
fn fixed_work_keeps_its_place_also_when_it_ran_late_or_in_overtime() {
    let fixed =
        |name, fixed| json!({"name": name, "release": 500, "operations": [{"durations": {"M": 30}, "fixed": fixed}]});
    let (late, overtime) = (json!({"machine": "M", "start": 400, "end": 700}), json!({"machine": "M", "start": 900}));
    let mut plant =
        json!({"now": 1000, "machines": [day_shift(json!([]))], "jobs": [fixed("A", late), fixed("B", overtime)]});
    assert_best(plant.clone(), "A1 M 400 700, B1 M 900 1830");
    plant["jobs"].as_array_mut().unwrap().push(painted("C", None, 0));
    assert_best(plant, "A1 M 400 700, B1 M 900 1830, C1 M 1830 1840");
}

#[test]
fn moving_every_time_to_epoch_milliseconds_moves_the_schedules_by_as_much() {
    const SHIFT: i64 = 178_571_429 * 10_080;
    fn shift(value: &mut Value, moves: bool) {
        match value {
            Value::Number(number) if moves => *value = json!(number.as_i64().unwrap() + SHIFT),
            Value::Array(items) => items.iter_mut().for_each(|item| shift(item, moves)),
            Value::Object(members) => {
                if members.contains_key("operations") {
                    members.entry("release").or_insert(json!(0));
                }
                for (key, item) in members {
                    shift(item, ["now", "ready", "downtime", "release", "due", "start", "end"].contains(&key.as_str()));
                }
            }
            _ => {}
        }
    }

    for &shop in Shop::ALL {
        let mut recipe = Recipe::new(Kind::Plant);
        (recipe.jobs, recipe.machines, recipe.shop) = (Some(15), Some(12), Some(shop));
        let mut plant: Value = serde_json::from_str(&written(&recipe.build().unwrap())).unwrap();
        let mut early = solved(&instance(&plant), "makespan,weighted-tardiness", 5_000);
        shift(&mut plant, false);
        let mut late = solved(&instance(&plant), "makespan,weighted-tardiness", 5_000);
        let points = early.front().len();
        assert_eq!(points, late.front().len(), "{shop}");
        for index in 0..points {
            let moved = |at: &Placement| Placement::new(at.operation, at.machine, at.start + SHIFT, at.end + SHIFT);
            let expected: Vec<_> = early.schedule(index).unwrap().iter().map(moved).collect();
            assert_eq!(late.schedule(index).unwrap(), expected, "{shop}");
        }
    }
}
