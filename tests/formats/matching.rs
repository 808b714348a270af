//! An old plan meets an instance whose steps or ticks have changed.

use serde_json::{Value, json};
use shopfront::io::json::{ResultReader, write_plan};
use shopfront::{Instance, JobId, Plan, Result, Time};

use crate::dice::Dice;
use crate::{assert_refused, fixed, instance, listed, shop, written};

/// One order with these steps, in hours from 2 March.
fn order(steps: Value) -> Value {
    let mut plant = shop(json!([{"name": "M"}, {"name": "N"}]), json!([steps]));
    plant["time_unit"] = json!("hour");
    plant["origin"] = json!("2026-03-02");
    plant
}

fn step(id: Option<&str>, hours: Time) -> Value {
    json!({"id": id, "durations": {"M": hours}})
}

fn milling() -> Value {
    order(json!([step(Some("10"), 4), step(Some("20"), 6)]))
}

const MILLING: &str = "A1 M 0 4, A2 M 4 10";

fn result(plan: &Plan) -> String {
    let mut file = Vec::new();
    write_plan(plan, &mut file).unwrap();
    String::from_utf8(file).unwrap()
}

fn from_result(text: &str, plant: &Instance, now: Time) -> Result<String> {
    let mut reader = ResultReader::from_bytes(text.as_bytes())?;
    Ok(fixed(&plant.replan_from(reader.next_earlier_schedule(plant)?.unwrap().plan, now)?))
}

/// What is fixed at `now`, which must be the same from the plan and from its file.
fn replanned(old: &Value, plan: &str, new: &Value, now: Time) -> Result<String> {
    let plan = listed(&instance(old), plan);
    let new = instance(new);
    let direct = new.replan_from(&plan, now).map(|later| fixed(&later));
    assert_eq!(from_result(&result(&plan), &new, now), direct);
    direct
}

#[test]
fn a_plan_keeps_its_dates_when_the_tick_shrinks_or_the_origin_moves() {
    let mut tenths = order(json!([step(Some("10"), 40), step(Some("20"), 60)]));
    tenths["ticks_per_unit"] = json!(10);
    assert_eq!(replanned(&milling(), MILLING, &tenths, 20).unwrap(), "A1 0-");
    let old = result(&listed(&instance(&milling()), MILLING));
    assert_eq!(ResultReader::from_bytes(old.as_bytes()).unwrap().check(&instance(&tenths)), Ok(1));
    assert_eq!(
        fixed(
            &instance(&milling())
                .refined(10)
                .unwrap()
                .replan_from(&listed(&instance(&milling()), MILLING), 45)
                .unwrap()
        ),
        "A1 0-40, A2 40-"
    );

    for (origin, now, expected) in [("2026-03-01", 29, "A1 24-28, A2 28-"), ("2026-03-03", -19, "A1 -24--20, A2 -20-")]
    {
        let mut moved = milling();
        moved["origin"] = json!(origin);
        assert_eq!(replanned(&milling(), MILLING, &moved, now).unwrap(), expected);
    }
}

#[test]
fn times_between_ticks_are_rounded_so_that_nothing_begun_is_lost_and_nothing_running_has_ended() {
    let mut minutes = order(json!([step(Some("10"), 240), step(Some("20"), 360)]));
    minutes["time_unit"] = json!("minute");
    for (now, expected) in [(0, ""), (1, "A1 0-5"), (4, "A1 0-5"), (5, "A1 0-4, A2 4-11"), (11, "A1 0-4, A2 4-11")] {
        assert_eq!(replanned(&minutes, "A1 M 30 270, A2 M 270 630", &milling(), now).unwrap(), expected, "at {now}");
    }
}

#[test]
fn a_step_is_found_by_its_id_when_others_are_dropped_or_put_in() {
    assert_eq!(replanned(&milling(), MILLING, &order(json!([step(Some("20"), 6)])), 5).unwrap(), "A1 4-");
    let longer = order(json!([step(Some("10"), 4), step(Some("15"), 6), step(Some("20"), 6)]));
    assert_eq!(replanned(&milling(), MILLING, &longer, 5).unwrap(), "A1 0-4");
}

#[test]
fn without_ids_machines_and_durations_tell_which_step_is_gone_or_else_nothing_is_guessed() {
    let steps = |hours: &[Time]| order(hours.iter().map(|&hours| step(None, hours)).collect());
    for (new, expected) in
        [(&[6][..], "A1 4-"), (&[4], "A1 0-4"), (&[4, 7], "A1 0-4, A2 4-"), (&[4, 6, 4], "A1 0-4, A2 4-")]
    {
        assert_eq!(replanned(&steps(&[4, 6]), MILLING, &steps(new), 5).unwrap(), expected, "{new:?}");
    }
    let alike = "A1 M 2 6, A2 M 6 10";
    assert_refused(
        replanned(&steps(&[4, 4]), alike, &steps(&[4]), 7),
        "job A: it has begun and its steps have changed",
    );
    assert_eq!(replanned(&steps(&[4, 4]), alike, &steps(&[4]), 2).unwrap(), "");

    let named = |names: &[&str]| {
        instance(&order(names.iter().map(|name| json!({"name": name, "durations": {"M": 4}})).collect()))
    };
    let later = named(&["finish"]).replan_from(&listed(&named(&["rough", "finish"]), alike), 7).unwrap();
    assert_eq!(fixed(&later), "A1 6-");
}

#[test]
fn a_result_of_the_first_release_opens_unless_it_plainly_has_other_ticks() {
    let row = |step, start, end| json!({"job": "A", "step": step, "machine": "M", "start": start, "end": end});
    let old = json!({"input": {"origin": "2026-03-02"}, "front": [{"operations": [row(1, 0, 4), row(2, 4, 10)]}]})
        .to_string();
    assert_eq!(from_result(&old, &instance(&milling()), 5).unwrap(), "A1 0-4, A2 4-");
    assert_eq!(from_result(&old, &instance(&order(json!([step(Some("20"), 6)]))), 5).unwrap(), "A1 4-");
    let mut moved = milling();
    moved["origin"] = json!("2026-03-01");
    assert_eq!(from_result(&old, &instance(&moved), 26).unwrap(), "A1 24-");
    assert_refused(
        from_result(&old, &instance(&milling()).refined(10).unwrap(), 20),
        "2 of 2 operations have the wrong length, such as job A, step 1 (operation 10), which takes 4 h but would last 0.4 h",
    );
}

#[test]
fn an_instance_without_some_jobs_is_the_one_that_never_had_them() {
    for seed in 0..30 {
        let mut told = Dice(seed).workshop();
        let smaller = instance(&told).without_jobs(&[JobId::new(2), JobId::new(0)]).unwrap();
        let is_dropped = |name: &Value| name == "J0" || name == "J2";
        let jobs = told["jobs"].as_array_mut().unwrap();
        jobs.retain(|job| !is_dropped(&job["name"]));
        for step in jobs.iter_mut().flat_map(|job| job["operations"].as_array_mut().unwrap()) {
            step["after"].as_array_mut().into_iter().for_each(|parts| parts.retain(|part| !is_dropped(part)));
        }
        assert_eq!(written(&smaller), written(&instance(&told)), "seed {seed}");
    }
    assert_refused(instance(&milling()).without_jobs(&[JobId::new(1)]), "there is no job with index 1");
    assert!(instance(&milling()).without_jobs(&[JobId::new(0)]).is_err());
}
