//! Replanning from day to day, while the order list and its clock change.

use serde_json::{Value, json};

use crate::desk::{BRIEFLY, Desk, SOLVE_PRESS};

pub const ORDERS: &str = "Order,Op,Machine,Hours\nA,10,Mill,4\nA,20,Mill,6\n";
pub const MONDAY: &str = "--origin 2026-03-02";

/// A desk on which [`ORDERS`] have been planned from Monday's midnight, and handed out in every form.
pub fn planned() -> Desk {
    let desk = Desk::new();
    desk.write("orders.csv", ORDERS);
    desk.run(&format!("solve orders.csv {MONDAY} {BRIEFLY} -o plan.json -o list.csv -o list.xlsx"));
    desk
}

const HANDED_OUT: [&str; 3] = ["plan.json", "list.csv", "list.xlsx"];

/// How each operation of an instance stands, with times in hours since its origin: `A 10 Mill 0-4` has ended,
/// `A 10 Mill 0-` runs, and others are `planned`, `frozen` or `new`.
pub fn states(instance: &Value) -> Vec<String> {
    let per_hour = instance["ticks_per_unit"].as_f64().unwrap_or(1.0);
    let hours = |time: &Value| time.as_f64().map(|ticks| (ticks / per_hour).to_string()).unwrap_or_default();
    let text = |value: &Value| value.as_str().unwrap_or("?").to_owned();
    let state = |operation: &Value| match (&operation["fixed"], &operation["planned"]) {
        (Value::Null, Value::Null) => "new".into(),
        (Value::Null, planned) => {
            let kind = if planned["frozen"] == true { "frozen" } else { "planned" };
            format!("{kind} {} {}", text(&planned["machine"]), hours(&planned["start"]))
        }
        (fixed, _) => format!("{} {}-{}", text(&fixed["machine"]), hours(&fixed["start"]), hours(&fixed["end"])),
    };
    let jobs = instance["jobs"].as_array().unwrap().iter();
    let operations = jobs.flat_map(|job| job["operations"].as_array().unwrap().iter().map(move |it| (job, it)));
    operations.map(|(job, it)| format!("{} {} {}", text(&job["name"]), text(&it["id"]), state(it))).collect()
}

#[track_caller]
pub fn replanned(desk: &Desk, arguments: &str) -> Vec<String> {
    states(&serde_json::from_str(&desk.run(&format!("replan {arguments}")).out).unwrap())
}

#[test]
fn a_row_that_shortens_the_tick_does_not_speed_up_the_old_plan() {
    let desk = planned();
    desk.write("orders.csv", format!("{ORDERS}B,10,Mill,1.5\n"));
    for old in HANDED_OUT {
        let states = replanned(&desk, &format!("orders.csv {old} {MONDAY} --now 2026-03-02T02:00"));
        assert_eq!(states, ["A 10 Mill 0-", "A 20 planned Mill 4", "B 10 new"], "{old}");
    }
}

#[test]
fn a_tick_that_grows_again_loses_no_half_hour() {
    let desk = Desk::new();
    desk.write("orders.csv", "Order,Op,Machine,Hours\nA,10,Mill,1.5\nA,20,Mill,6\n");
    desk.run(&format!("solve orders.csv {MONDAY} {BRIEFLY} -o plan.json -o list.csv -o list.xlsx"));
    desk.write("orders.csv", "Order,Op,Machine,Hours\nA,20,Mill,6\n");
    for old in HANDED_OUT {
        assert_eq!(replanned(&desk, &format!("orders.csv {old} {MONDAY} --now 2026-03-02T02:00")), ["A 20 Mill 1.5-"]);
    }
}

#[test]
fn the_old_plan_stays_on_its_dates_when_the_origin_moves() {
    let desk = planned();
    for old in HANDED_OUT {
        let states = replanned(&desk, &format!("orders.csv {old} --origin 2026-03-01 --now 2026-03-02T05:00"));
        assert_eq!(states, ["A 10 Mill 24-28", "A 20 Mill 28-"], "{old}");
        let states = replanned(&desk, &format!("orders.csv {old} --origin 2026-03-03 --now 2026-03-03T01:00"));
        assert_eq!(states, ["A 10 Mill -24--20", "A 20 Mill -20--14"], "{old}");
    }
}

#[test]
fn a_step_that_the_export_has_dropped_gives_its_times_to_no_other() {
    let desk = planned();
    desk.write("orders.csv", "Order,Op,Machine,Hours\nA,20,Mill,6\n");
    for old in HANDED_OUT {
        let states = replanned(&desk, &format!("orders.csv {old} {MONDAY} --now 2026-03-02T05:00"));
        assert_eq!(states, ["A 20 Mill 4-"], "{old}");
    }
}

#[test]
fn a_list_from_before_ids_finds_its_steps_by_machine_and_duration() {
    let desk = Desk::new();
    desk.write("old.csv", "Machine,Position,Job,Step,Start (h),Duration (h)\nMill,1,A,1,0,4\nMill,2,A,2,4,6\n");
    for (rows, expected) in [
        ("A,20,Mill,6\n", &["A 20 Mill 4-"][..]),
        ("A,10,Mill,4\n", &["A 10 Mill 0-4"]),
        ("A,10,Mill,4\nA,20,Mill,6\nA,30,Mill,1\n", &["A 10 Mill 0-4", "A 20 Mill 4-", "A 30 new"]),
    ] {
        desk.write("orders.csv", format!("Order,Op,Machine,Hours\n{rows}"));
        assert_eq!(replanned(&desk, "orders.csv old.csv --now 5"), expected);
    }
}

#[test]
fn replanning_follows_the_row_that_was_handed_out() {
    let desk = Desk::new();
    desk.run(&format!("{SOLVE_PRESS} --pick 3 -o front.json"));
    assert_eq!(desk.json("front.json")["picked"], 3);
    let followed = replanned(&desk, "press.json front.json --now 2");
    assert_eq!(followed, ["a ? planned Press 4", "b ? planned Press 5", "c ? Press 0-"]);
    let again = desk.run(&format!("{SOLVE_PRESS} --start-from front.json --pick 1 -o list.csv"));
    assert!(again.err.contains("No result records this pick"), "{}", again.err);
    let knee = replanned(&desk, "press.json front.json --now 2 --pick knee");
    assert_eq!(knee, ["a ? Press 0-1", "b ? planned Press 5", "c ? Press 1-"]);
}

#[test]
fn a_result_from_another_clock_is_checked_and_started_from() {
    let desk = planned();
    desk.write("orders.csv", "Order,Op,Machine,Minutes\nA,10,Mill,240\nA,20,Mill,360\n");
    desk.run("check orders.csv plan.json");
    desk.run(&format!("solve orders.csv {MONDAY} --start-from plan.json --evaluations 0 -o again.json"));
    assert_eq!(desk.front("again.json"), [[600, 600]]);
}

#[test]
fn a_common_due_date_stays_on_its_date_when_the_clock_changes() {
    let desk = planned();
    desk.run(&format!("solve orders.csv {MONDAY} {BRIEFLY} --due 2026-03-02T08:00 -o plan.json"));
    desk.write("orders.csv", format!("{ORDERS}B,10,Mill,1.5\n"));
    desk.run("replan orders.csv plan.json --origin 2026-03-01 --now 2026-03-02T02:00 -o later.json");
    let later = desk.json("later.json");
    assert_eq!(later["jobs"][0]["due"], 32 * later["ticks_per_unit"].as_i64().unwrap());
}

#[test]
fn a_result_without_a_clock_opens_unless_it_plainly_does_not_fit() {
    let desk = planned();
    let row = |step, start, end| json!({"job": "A", "step": step, "machine": "Mill", "start": start, "end": end});
    desk.write("old.json", json!({"front": [{"operations": [row(1, 0, 4), row(2, 4, 10)]}]}).to_string());
    let arguments = format!("orders.csv old.json {MONDAY} --now 2026-03-02T02:00");
    assert_eq!(replanned(&desk, &arguments), ["A 10 Mill 0-", "A 20 planned Mill 4"]);
    desk.write("orders.csv", format!("{ORDERS}B,10,Mill,1.5\n"));
    desk.refuses(1, &format!("replan {arguments}"), "old.json");
}

#[test]
fn now_and_a_breakdown_may_fall_between_the_hours_of_the_list() {
    let desk = planned();
    desk.run("replan orders.csv plan.json --now 2026-03-02T02:30 --down Mill=now+45min -o later.json");
    let later = desk.json("later.json");
    assert_eq!([&later["ticks_per_unit"], &later["now"]], [4, 10]);
    assert_eq!(later["machines"][0]["downtime"], json!([[10, 13]]));
}

#[test]
fn the_order_list_reports_progress_against_the_plan() {
    let desk = planned();
    desk.write("orders.csv", "Order,Op,Machine,Hours,Status\nA,10,Mill,4,running\nA,20,Mill,6,\n");
    let states = replanned(&desk, "orders.csv plan.json --now 2026-03-02T07:00");
    assert!(states[0].starts_with("A 10 Mill 0-") && states[1] == "A 20 planned Mill 4", "{states:?}");
    desk.write("orders.csv", "Order,Op,Machine,Hours,Status\nA,10,Mill,4,done\nA,20,Mill,6,not started\n");
    assert_eq!(
        replanned(&desk, "orders.csv plan.json --now 2026-03-02T07:00"),
        ["A 10 Mill 0-4", "A 20 planned Mill 4"]
    );
}

const TWO_MACHINES: &str = "Order,Op,Machine,Hours,Due\n\
    A,10,Mill,2,4\nA,20,Saw,2,4\nB,10,Mill,2,6\nC,10,Saw,2,2\nD,10,Mill | Saw,2,8\n";
const TWO_QUEUES: &str = "Order,Op,Machine,Start\nA,10,Mill,0\nB,10,Mill,2\nD,10,Mill,4\nC,10,Saw,0\nA,20,Saw,2\n";

fn two_machines() -> Desk {
    let desk = Desk::new();
    desk.write("orders.csv", TWO_MACHINES);
    desk.write("list.csv", TWO_QUEUES);
    desk
}

#[test]
fn a_freeze_spares_a_machine_that_is_down_and_what_waits_for_it() {
    let desk = two_machines();
    let frozen = |flags: &str| -> Vec<_> {
        let states = replanned(&desk, &format!("orders.csv list.csv --now 1 --freeze 2h {flags}"));
        states.into_iter().filter(|state| state.contains("frozen")).collect()
    };
    assert_eq!(frozen(""), ["A 20 frozen Saw 2", "B 10 frozen Mill 2"]);
    assert_eq!(frozen("--down Saw=now+4h"), ["B 10 frozen Mill 2"]);
    assert_eq!(frozen("--down Mill=now+4h"), [""; 0]);
    desk.refuses(2, "replan orders.csv list.csv --now 1 --freeze -2h", "--freeze");
}

#[test]
fn a_new_plan_says_what_it_changes_and_each_move_has_its_price() {
    // With the mill down from 2 to 6, B ends at 8, 2 late, and D at 10, 2 late, unless it moves to the saw.
    let desk = two_machines();
    desk.run("replan orders.csv list.csv --now 2 --down Mill=now+4h -o later.xlsx");
    let solve = format!("solve later.xlsx {BRIEFLY} --objectives moves,tardiness -o front.json -o new.csv");
    let kept = desk.run(&format!("{solve} --pick moves")).err;
    assert_eq!(desk.front("front.json"), [[0, 4], [1, 2]]);
    assert!(
        kept.contains("keeps every machine's order") && kept.contains("Now late:\n  B by 2 h\n  D by 2 h"),
        "{kept}"
    );
    let moved = desk.run(&format!("{solve} --pick tardiness")).err;
    assert!(moved.contains("D, step 10: from Mill at 4 h to Saw at 4 h\nNow late:\n  B by 2 h\n\n"), "{moved}");
    assert!(desk.read("new.csv").contains("moved from Mill"));
}

#[test]
fn moves_are_a_count_however_short_the_tick() {
    let desk = two_machines();
    desk.run("replan orders.csv list.csv --now 2 --down Mill=now+4:30 -o later.json");
    let run = desk.run(&format!("solve later.json {BRIEFLY} --objectives tardiness --limit moves=1"));
    assert_eq!(run.out.lines().nth(1).unwrap().split_whitespace().collect::<Vec<_>>(), ["1", "2.5", "1", "1"]);
}

#[test]
fn messages_have_dates_and_rows_and_no_ticks() {
    let desk = Desk::new();
    desk.write("plant.csv", "Order,Op,Machine,Hours,Fixed start\nA,10,Mill,4.5,2026-03-06 10:30\nA,20,Mill,6,\n");
    let error = desk.ends(1, &format!("solve plant.csv {MONDAY}")).err;
    assert!(error.contains("plant.csv, row 2") && error.contains("2026-03-06 10:30"), "{error}");

    // Work that is fixed in the order list lies before the --now that is given, though not before the list's own.
    desk.write("list.csv", "Order,Op,Machine,Start\nA,10,Mill,2026-03-06 10:30\nA,20,Mill,2026-03-06 15:00\n");
    let states = replanned(&desk, &format!("plant.csv list.csv {MONDAY} --now 2026-03-06T12:00"));
    assert_eq!(states, ["A 10 Mill 106.5-", "A 20 planned Mill 111"]);
}
