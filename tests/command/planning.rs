//! `check` and `replan`.

use serde_json::{Value, json};

use crate::desk::{BRIEFLY, Desk, PRESS, SOLVE_PRESS};

fn schedule(rows: &[(&str, i64, i64)]) -> String {
    let row = |&(job, start, end)| json!({"job": job, "step": 1, "machine": "Press", "start": start, "end": end});
    json!({"front": [{"operations": Vec::from_iter(rows.iter().map(row))}]}).to_string()
}

fn fixed(instance: &Value) -> Vec<(&str, i64)> {
    let jobs = instance["jobs"].as_array().unwrap().iter();
    jobs.filter_map(|job| Some((job["name"].as_str()?, job["operations"][0]["fixed"]["start"].as_i64()?))).collect()
}

#[test]
fn a_result_with_a_wrong_value_fails_the_check() {
    let desk = Desk::new();
    desk.run(&format!("{SOLVE_PRESS} -o front.json"));
    desk.write("front.json", desk.read("front.json").replace("[13, 2]", "[12, 2]"));
    desk.refuses(1, "check press.json front.json", "front.json: point 2");
}

#[test]
fn a_schedule_from_elsewhere_is_checked_and_scored() {
    let desk = Desk::new();
    desk.write("today.json", schedule(&[("b", 0, 2), ("c", 2, 6), ("a", 9, 10)]));
    insta::assert_snapshot!(desk.run("check press.json today.json").out, @r"
    today.json: 1 schedule is valid.
    row  makespan  flowtime  weighted-flowtime  tardiness  weighted-tardiness  max-tardiness  tardy-jobs  deviation  setup-time  cost  max-workload
      1        10        18                 18          4                   4              3           2         11           0     7             7
    ");
    desk.write("today.json", schedule(&[("b", 0, 2), ("c", 1, 5), ("a", 9, 10)]));
    desk.refuses(1, "check press.json today.json", "Press");
}

#[test]
fn deadlines_that_clash_give_the_least_overrun_and_name_the_job() {
    let desk = Desk::new();
    desk.write("clash.json", PRESS.replace(r#""due": 9"#, r#""deadline": 2"#));
    let run = desk.ends(3, "solve clash.json --objectives makespan --evaluations 3000 --threads 1 -o front.json");
    assert!(run.err.contains("misses the deadlines of 1 job, by 1 in all:\n  b by 1"), "{}", run.err);
    let result = desk.json("front.json");
    assert_eq!((result["overrun"].as_i64(), result["within_limits"].as_bool()), (Some(1), Some(false)));
}

#[test]
fn replanning_fixes_what_the_picked_row_has_begun() {
    let desk = Desk::new();
    desk.run(&format!("{SOLVE_PRESS} -o front.json"));
    let picks: [(_, &[_]); 3] =
        [("1", &[("a", 0), ("b", 1)]), ("knee", &[("a", 0), ("c", 1)]), ("tardiness", &[("c", 0)])];
    for (pick, begun) in picks {
        desk.run(&format!("replan press.json front.json --now 2 --pick {pick} -o later.json"));
        assert_eq!(fixed(&desk.json("later.json")), begun);
    }
}

#[test]
fn a_breakdown_delays_the_work_in_hand_and_all_after_it() {
    let desk = Desk::new();
    desk.write("today.json", schedule(&[("c", 0, 4), ("a", 4, 5), ("b", 5, 7)]));
    desk.run("replan press.json today.json --now 2 --down Press=12 -o later.json");
    desk.run(&format!("solve later.json {BRIEFLY} --objectives makespan --start-from today.json -o front.json"));
    assert_eq!(desk.front("front.json"), [[17]]);
    desk.refuses(2, "replan press.json today.json --now 2 --down Pres=12", "no such machine");
    desk.refuses(2, "replan press.json today.json --now 2 --down Press=2", "not after --now");
}

#[test]
fn the_sample_plant_is_replanned_by_dates() {
    let desk = Desk::new();
    desk.run(&format!("solve plant.json {BRIEFLY} -o front.json"));
    desk.run(r#"replan plant.json front.json --now 2026-03-02T10:00 --down "Drill 1=2026-03-02T14:00" -o later.json"#);
    assert_eq!(desk.json("later.json")["now"], 600);
    desk.run(&format!("solve later.json {BRIEFLY} --start-from front.json -o later-front.json"));
    desk.run("check later.json later-front.json");
}

#[test]
fn a_plan_with_people_is_checked_and_replanned_and_its_missed_deadlines_are_named() {
    let desk = Desk::new();
    desk.write("shop.json", include_str!("../formats/fixtures/workshop.json"));
    desk.write("today.json", include_str!("../formats/fixtures/workshop-plan.json"));
    desk.run("convert shop.json -o shop.xlsx");
    insta::assert_snapshot!(desk.run("check shop.xlsx today.json --objectives makespan").out, @r"
    today.json: 1 schedule is valid.
    Row 1 misses the deadlines of 1 job, by 20 min in all:
      Bike by 20 min
    row  makespan (min)
      1            1820
    ");
    desk.run("replan shop.json today.json --now 610 --down Jig=700 -o later.json");
    let later = desk.json("later.json");
    assert_eq!(later["resources"][2]["downtime"], json!([[0, 500], [610, 700]]));
    assert_eq!(later["jobs"][2]["operations"][0]["fixed"]["resources"], json!(["Fitters", "Jig"]));
}

#[test]
fn a_breakdown_may_count_from_now_and_is_echoed_as_dates() {
    let desk = Desk::new();
    desk.run(&format!("solve plant.json {BRIEFLY} -o front.json"));
    let replan = "replan plant.json front.json --now 2026-03-02T10:00 --down";
    for (until, end) in [("now+4h", "14:00"), ("NOW + 90", "11:30"), ("+12h", "12:00"), ("2026-03-02T10:05", "10:05")] {
        let run = desk.run(&format!(r#"{replan} "Drill 1={until}""#));
        let echo = format!("Drill 1 is down from 2026-03-02 10:00 until 2026-03-02 {end}.");
        assert!(run.err.contains(&echo), "{}", run.err);
    }
    desk.refuses(2, &format!(r#"{replan} "Drill 1=+4h""#), "now+4h counts from now");
}
