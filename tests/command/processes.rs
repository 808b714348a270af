//! Breaches, loads and starting late.

use serde_json::json;

use crate::desk::{BRIEFLY, Desk};

/// The cells of a CSV file under `header`.
fn column(list: &str, header: &str) -> Vec<String> {
    let index = list.lines().next().unwrap().split(',').position(|known| known == header).unwrap();
    list.lines().skip(1).map(|line| line.split(',').nth(index).unwrap().into()).collect()
}

#[test]
fn each_breach_that_is_left_is_named_and_the_status_is_3() {
    let desk = Desk::new();
    let booth = json!({"name": "Booth", "initial_family": "black", "forbidden": {"black": ["white"]}});
    let steps = json!([
        {"durations": {"Mixer": 10}, "max_wait": 10, "fixed": {"machine": "Mixer", "start": 0}},
        {"durations": {"Booth": 5}, "release": 50},
    ]);
    let door = json!({"name": "Door", "family": "white", "operations": steps});
    desk.write("paint.json", json!({"machines": [{"name": "Mixer"}, booth], "jobs": [door]}).to_string());
    let run = desk.ends(3, &format!("solve paint.json {BRIEFLY} -o front.json -o list.csv"));
    let checked = desk.run("check paint.json front.json").out;
    for said in [&run.err, &checked] {
        for expected in ["has 1 wait too long, by 30 in all:\n  job Door", "has 1 forbidden changeover:\n  job Door"] {
            assert!(said.contains(expected), "{said}");
        }
    }
    assert_eq!(column(&desk.read("list.csv"), "Breach")[1].split("; ").count(), 2);
}

#[test]
fn a_baseline_that_breaks_what_the_front_keeps_is_marked() {
    let desk = Desk::new();
    let job = |(name, due, deadline)| json!({"name": name, "due": due, "deadline": deadline, "operations": [{"durations": {"M": 5}}]});
    let jobs = [("a", 5, 99), ("b", 10, 5)].map(job);
    desk.write("two.json", json!({"machines": [{"name": "M"}], "jobs": jobs}).to_string());
    let run = desk.run(&format!("solve two.json {BRIEFLY}"));
    assert!(run.err.contains("earliest due date first (with more breaches)"), "{}", run.err);
}

#[test]
fn the_dispatch_list_numbers_the_loads() {
    let desk = Desk::new();
    let job = |(name, duration)| json!({"name": name, "operations": [{"durations": {"Oven": duration}, "size": 5}]});
    let jobs = [("a", 60), ("b", 60), ("c", 50), ("d", 10)].map(job);
    desk.write("oven.json", json!({"machines": [{"name": "Oven", "batch": 10}], "jobs": jobs}).to_string());
    desk.run(&format!("solve oven.json {BRIEFLY} --objectives makespan -o front.json -o list.csv"));
    assert_eq!(desk.front("front.json"), [[110]]);
    assert_eq!(column(&desk.read("list.csv"), "Load"), ["1", "1", "2", "2"]);
    assert!(desk.run("check oven.json list.csv --objectives makespan").out.ends_with(" 110\n"));
}

#[test]
fn starting_late_ends_at_the_due_date_less_the_buffer() {
    let desk = Desk::new();
    desk.write("orders.csv", "Order,Op,Machine,Hours,Due\nA,10,Saw,2,2026-03-18\nA,20,Mill,1,2026-03-18\n");
    desk.write("shifts.csv", "Machine,Days,From,To\nall,Mon-Fri,07:00,15:00\n");
    let solve = format!("solve orders.csv --with shifts.csv --origin 2026-03-02 {BRIEFLY} -o list.csv -o front.json");
    desk.run(&solve);
    assert_eq!(column(&desk.read("list.csv"), "Latest start"), ["2026-03-18 12:00", "2026-03-18 14:00"]);
    for (flag, day, end) in [("--start-late", 18, 16 * 24 + 15), ("--start-late 1d", 17, 15 * 24 + 15)] {
        let run = desk.run(&format!("{solve} {flag}"));
        assert_eq!(column(&desk.read("list.csv"), "Start")[0], format!("2026-03-{day} 12:00"));
        assert_eq!(desk.front("front.json"), [[end, 0]]);
        assert!(run.out.contains(&format!("2026-03-{day} 15:00")), "{}", run.out);
        desk.run("check orders.csv front.json");
    }
    desk.refuses(2, &format!("{solve} --start-late soon"), "--start-late");
}

#[test]
fn a_front_that_is_started_late_is_filtered_again_and_the_saving_is_stated() {
    // Sawing at once, the order would wait 48 hours for the mill.
    let desk = Desk::new();
    let steps = json!([{"durations": {"Saw": 12}}, {"durations": {"Mill": 12}, "release": 60}]);
    let machines = json!([{"name": "Saw"}, {"name": "Mill"}]);
    let jobs = json!([{"name": "A", "due": 100, "operations": steps}]);
    desk.write("one.json", json!({"time_unit": "hour", "machines": machines, "jobs": jobs}).to_string());
    let run = desk.run(&format!("solve one.json {BRIEFLY} --start-late"));
    assert!(run.err.contains("mean time in the shop 1.0 days, was 3.0"), "{}", run.err);

    // Started late, both orders of these two jobs end at the last due date, and only the punctual one is left.
    desk.write("two.csv", "Job,Saw,Drill,Due\nframe,5,1,6\npanel,1,5,20\n");
    desk.run(&format!("solve two.csv {BRIEFLY} -o early.json"));
    desk.run(&format!("solve two.csv {BRIEFLY} --start-late --limit makespan=30 -o late.json"));
    assert_eq!(desk.front("early.json"), [[7, 1], [11, 0]]);
    assert_eq!(desk.front("late.json").last().unwrap(), &[20, 0]);
    desk.run("check two.csv late.json");
}

#[test]
fn the_page_has_the_command_that_makes_its_plans_again() {
    let desk = Desk::new();
    let flags = "--seed 7 --objectives flowtime,tardiness --limit makespan=99 --start-late";
    desk.run(&format!("solve ./press.json {flags} --time 50ms --threads 2 --pick 1 -o plan.html -o first.json"));
    let page = desk.read("plan.html");
    let command = page.split_once("shopfront solve ").unwrap().1.split(['"', '<']).next().unwrap();
    assert!(command.starts_with("press.json --") && command.ends_with("--threads 2"), "{command}");
    desk.run(&format!("solve {command} --pick 1 -o again.json"));
    assert_eq!(desk.json("first.json"), desk.json("again.json"));
}
