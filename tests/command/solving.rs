//! `solve`: budgets, replay, limits, warm starts and picks.

use serde_json::json;
use shopfront::Algorithm;

use crate::desk::{BRIEFLY, Desk, SOLVE_PRESS};

#[test]
fn the_result_and_the_text_hold_the_front_and_the_check_passes() {
    let desk = Desk::new();
    desk.run(&format!("{SOLVE_PRESS} -o front.json --output front.TXT"));
    assert_eq!(desk.front("front.json"), [[11, 4], [13, 2], [16, 1]]);
    assert_eq!(desk.read("front.TXT"), "11 4\n13 2\n16 1\n");
    let checked = desk.run("check press.json front.json");
    assert_eq!(checked.out, "front.json: 3 schedules are valid, and their values are right.\n");
}

#[test]
fn the_flags_that_a_timed_run_names_give_its_result_again() {
    let desk = Desk::new();
    for flags in ["--threads 1", "--threads 3", "--algorithm tp-pls --threads 2"] {
        let timed = desk.run(&format!("solve line.json --seed 5 {flags} --time 150ms -o timed.json"));
        let advice = timed.err.split("run with ").nth(1).and_then(|rest| rest.split(" and no --time").next());
        desk.run(&format!("solve line.json --seed 5 {flags} {} -o again.json", advice.unwrap()));
        assert!(desk.read("timed.json") == desk.read("again.json"), "{flags}");
    }
}

#[test]
fn no_budget_at_all_still_gives_a_schedule() {
    let desk = Desk::new();
    for budget in ["--time 0s", "--evaluations 0"] {
        desk.run(&format!("solve plant.json {budget} -o front.json"));
        desk.run("check plant.json front.json");
    }
}

#[test]
fn the_default_is_a_thread_for_each_core_that_memory_has_room_for() {
    let desk = Desk::new();
    desk.run("solve press.json --evaluations 100 -o front.json");
    assert_eq!(desk.json("front.json")["threads"], std::thread::available_parallelism().unwrap().get().min(256));

    let instance = shopfront::io::json::read_instance(crate::desk::PRESS.as_bytes()).unwrap().finish().unwrap();
    let one = shopfront::Engine::memory_needed(&instance, &shopfront::Config::new()).unwrap();
    desk.run(&format!("solve press.json --evaluations 100 --set memory-limit={} -o front.json", one + one / 4));
    assert_eq!(desk.json("front.json")["threads"], 1);
}

#[test]
fn a_method_that_plans_is_told_its_share_unless_the_user_says_otherwise() {
    let desk = Desk::new();
    for (flags, planned) in [("", 4_000), ("--set planned-evaluations=7000", 7_000)] {
        desk.run(&format!("solve line.json --algorithm tp-pls --evaluations 8e3 --threads 2 {flags} -o front.json"));
        assert_eq!(desk.json("front.json")["parameters"]["planned-evaluations"], planned);
    }
}

#[test]
fn a_limit_keeps_only_the_schedules_within_it() {
    let desk = Desk::new();
    desk.run(&format!("{SOLVE_PRESS} --limit tardiness=2 -o front.json"));
    assert_eq!(desk.front("front.json"), [[13, 2], [16, 1]]);

    let run = desk.run(&format!("{SOLVE_PRESS} --limit makespan@north=3"));
    assert_eq!(
        run.out,
        "row  flowtime  tardiness  makespan@north  late orders\n  1        11          4               3            1\n"
    );
}

#[test]
fn a_limit_that_cannot_be_met_exits_3_says_how_near_it_came_and_still_writes() {
    let desk = Desk::new();
    let line = format!("{SOLVE_PRESS} --limit flowtime=9 -o front.json");
    desk.refuses(3, &line, "flowtime is 11, 2 over its limit of 9");
    assert_eq!(desk.json("front.json")["within_limits"], false);
    assert_eq!(desk.front("front.json"), [[11, 4]]);
    desk.run("check press.json front.json");
}

#[test]
fn limits_and_due_dates_are_in_the_users_unit_and_recorded_in_ticks() {
    let desk = Desk::new();
    let mut press = desk.json("press.json");
    (press["time_unit"], press["ticks_per_unit"], press["origin"]) =
        (json!("hour"), json!(4), json!("2026-03-02T06:00"));
    desk.write("press.json", press.to_string());
    let limits = "--limit tardiness=1.5 --limit makespan=2026-03-02T08:00";
    desk.run(&format!("solve press.json {BRIEFLY} --due 2026-03-02T07:00 {limits} -o front.json"));
    let result = desk.json("front.json");
    assert_eq!((&result["due"], &result["limits"]), (&json!(4), &json!({"tardiness": 6, "makespan": 8})));
    // The jobs end at 1, 3 and 7.
    assert_eq!(desk.front("front.json"), [[7, 3]]);
    desk.run("check press.json front.json");
}

#[test]
fn fronts_found_apart_are_merged() {
    let desk = Desk::new();
    desk.run(&format!("{SOLVE_PRESS} --limit flowtime=11 -o quick.json"));
    desk.run(&format!("{SOLVE_PRESS} --limit tardiness=2 -o punctual.json"));
    desk.run(&format!("{SOLVE_PRESS} --evaluations 0 --start-from quick.json --start-from punctual.json -o all.json"));
    assert_eq!(desk.front("all.json"), [[11, 4], [13, 2], [16, 1]]);
}

#[test]
fn a_warm_start_larger_than_the_archive_is_not_thinned() {
    // With each weight equal to its duration all orders have one weighted sum, so none dominates another.
    let job = |index: usize| {
        let agent = ["north", "south"][index % 2];
        json!({"name": index.to_string(), "agent": agent, "weight": 1 << index, "operations": [{"durations": {"M": 1 << index}}]})
    };
    let desk = Desk::new();
    desk.write("wide.json", json!({"machines": [{"name": "M"}], "jobs": Vec::from_iter((0..14).map(job))}).to_string());
    let solve = "solve wide.json --objectives weighted-flowtime@north,weighted-flowtime@south --threads 1";
    desk.run(&format!("{solve} --evaluations 60000 --set archive=1500 -o first.json"));
    desk.run(&format!("{solve} --evaluations 0 --start-from first.json -o second.json"));
    assert!(desk.front("first.json").len() > 1_000);
    assert_eq!(desk.front("second.json"), desk.front("first.json"));
}

#[test]
fn a_warm_start_of_other_jobs_is_refused() {
    let desk = Desk::new();
    desk.run(&format!("{SOLVE_PRESS} -o press-front.json"));
    desk.refuses(1, "solve line.json --start-from press-front.json", "press-front.json: none of its jobs");
}

#[test]
fn a_pick_chooses_the_schedule_of_the_dispatch_list() {
    let desk = Desk::new();
    for (pick, order) in [("", "acb"), ("--pick knee", "acb"), ("--pick 1", "abc"), ("--pick tardiness", "cab")] {
        desk.run(&format!("{SOLVE_PRESS} {pick} -o list.csv"));
        let list = desk.read("list.csv");
        let jobs: String = list.split([',', '\n']).filter(|cell| ["a", "b", "c"].contains(cell)).collect();
        assert_eq!(jobs, order, "{pick}");
    }
}

#[test]
fn a_row_that_the_front_lacks_loses_nothing_else() {
    let desk = Desk::new();
    desk.refuses(2, &format!("{SOLVE_PRESS} --pick 4 -o list.csv -o front.json"), "--pick 4: the front has 3 rows");
    assert_eq!(desk.front("front.json").len(), 3);
    assert!(!desk.path("list.csv").exists());
}

#[test]
fn the_workbook_and_the_page_are_written() {
    let desk = Desk::new();
    desk.run(&format!("solve plant.json {BRIEFLY} -o plan.xlsx -o plan.html"));
    assert!(std::fs::read(desk.path("plan.xlsx")).unwrap().starts_with(b"PK"));
    assert!(desk.read("plan.html").contains("plant.json"));
}

#[test]
fn algorithms_lists_every_method_with_its_shops_and_parameters() {
    let desk = Desk::new();
    let listed = desk.run("algorithms").out;
    for algorithm in Algorithm::all() {
        let entry = listed.split("\n\n").find(|entry| entry.starts_with(&format!("{}: ", algorithm.name()))).unwrap();
        assert!(algorithm.shops().iter().all(|shop| entry.contains(shop.name())), "{entry}");
        assert!(algorithm.parameters().iter().all(|parameter| entry.contains(parameter.help())), "{entry}");
    }
    assert!(!desk.run("algorithms nsga2").out.contains("auto: "));
}
