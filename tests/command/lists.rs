//! Dispatch lists in the place of a result.

use crate::desk::{BRIEFLY, Desk};
use crate::week::{MONDAY, planned, replanned};

/// Our CSV list, with `cells` typed into the row of step `step`, each under its header.
fn typed(list: &str, step: usize, cells: &[(&str, &str)]) -> String {
    let mut rows: Vec<Vec<_>> = list.lines().map(|line| line.split(',').collect()).collect();
    for (header, text) in cells {
        let column = rows[0].iter().position(|known| known == header).unwrap();
        rows[step][column] = text;
    }
    rows.iter().map(|row| row.join(",") + "\n").collect()
}

#[track_caller]
fn makespan(desk: &Desk, arguments: &str) -> String {
    desk.run(&format!("check {arguments} --objectives makespan")).out.split_whitespace().last().unwrap().into()
}

#[test]
fn the_lists_that_we_write_check_with_the_values_of_their_row() {
    let desk = Desk::new();
    desk.run("generate plant --jobs 8 --machines 4 --operators 3 --setters 1 --tools 2 -o people.json");
    for file in ["press.json", "plant.json", "people.json"] {
        desk.run(&format!("solve {file} --evaluations 300 --threads 1 --pick 1 -o plan.json -o list.csv -o list.xlsx"));
        let values = |result: &str| {
            let run = desk.run(&format!("check {file} {result} --objectives makespan,flowtime,setup-time"));
            assert!(!run.err.contains("differ") && !run.err.contains("left out"), "{}", run.err);
            run.out.lines().nth(2).unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
        };
        assert_eq!([values("list.csv"), values("list.xlsx")], [values("plan.json"), values("plan.json")], "{file}");
        let run = desk.run(&format!("solve {file} --start-from list.xlsx --evaluations 0 -o again.json"));
        let (first, again) = (&desk.front("plan.json")[0], desk.front("again.json"));
        assert!(again.iter().any(|point| point[0] <= first[0] && point[1] <= first[1]), "{file}\n{}", run.err);
    }
}

#[test]
fn the_plants_own_list_is_read_in_its_usual_shapes() {
    let desk = planned();
    for list in [
        "Order,Op,Machine,Start\nA,10,Mill,2026-03-02 01:00\nA,20,Mill,2026-03-02 06:00\n",
        "Job,Step,Work centre,Planned start\na,2,MILL,2026-03-02 06:00\na,1,mill,2026-03-02 01:00\n",
        "Auftrag;Vorgang;Arbeitsplatz;Start\nA;0010;Mill;02.03.2026 01:00\nA;0020;Mill;02.03.2026 06:00\n",
        "Order,Operation,Machine,Start\nA,10,Mill,3/2/2026 1:00\nA,20,Mill,3/2/2026 6:00 AM\n",
        "Machine,Order,Date,Start\nMill,A,2026-03-02,06:00\n,A,2026-03-02,01:00\n",
        "Order,Op,Machine,Start date,Start time\nA,10,Mill,2026-03-02,01:00\nA,20,Mill,2026-03-02,06:00\n",
        "Order,Op,Machine,Start (min)\nA,10,Mill,70\nA,20,Mill,360\n",
    ] {
        desk.write("own.csv", list);
        assert_eq!(makespan(&desk, &format!("orders.csv own.csv {MONDAY}")), "12", "{list}");
    }
}

#[test]
fn a_start_that_is_moved_by_hand_takes_its_end_along() {
    let desk = planned();
    desk.write("list.csv", typed(&desk.read("list.csv"), 2, &[("Start", "2026-03-02 11:00")]));
    let run = desk.run(&format!("check orders.csv list.csv {MONDAY} --objectives makespan"));
    assert!(
        run.out.ends_with(" 17\n") && run.err.contains("list.csv, row 3: the work ends at 2026-03-02 17:00"),
        "{run:?}"
    );
    let states = replanned(&desk, &format!("orders.csv list.csv {MONDAY} --now 2026-03-02T12:00"));
    assert_eq!(states, ["A 10 Mill 0-4", "A 20 Mill 11-"]);
}

#[test]
fn what_is_typed_into_the_list_stands_against_the_plan() {
    let desk = planned();
    let list = desk.read("list.csv");
    let cases: [(&[_], _, _); 6] = [
        (&[("Actual start", "2026-03-02 01:00"), ("Actual end", "2026-03-02 06:30")], "07:00", "A 10 Mill 1-6.5"),
        (&[("Status", "done")], "03:00", "A 10 Mill 0-3"),
        (&[("Status", "open")], "05:00", "A 10 planned Mill 0"),
        (&[("Actual start", "2026-03-02 03:00")], "05:00", "A 10 Mill 3-"),
        (&[("Status", "running"), ("Remaining (h)", "2")], "07:00", "A 10 Mill 0-9"),
        (&[("Actual end", "2026-03-02")], "03:00", "A 10 Mill 0-3"),
    ];
    for (cells, now, first) in cases {
        desk.write("back.csv", typed(&list, 1, cells));
        let states = replanned(&desk, &format!("orders.csv back.csv {MONDAY} --now 2026-03-02T{now}"));
        assert_eq!(states, [first, "A 20 planned Mill 4"], "{cells:?}");
    }
}

#[test]
fn running_work_never_ends_before_now() {
    let desk = planned();
    desk.write("report.csv", "Order,Op,Status\nA,10,running\n");
    desk.run("replan orders.csv plan.json --progress report.csv --now 2026-03-02T09:00 -o later.json");
    desk.run(&format!("solve later.json {BRIEFLY} -o front.json"));
    let operations = &desk.json("front.json")["front"][0]["operations"];
    assert!(operations[0]["end"].as_i64() >= Some(9) && operations[1]["start"].as_i64() >= Some(9), "{operations}");
}

#[test]
fn bookings_that_overlap_a_little_and_work_on_another_machine_are_accepted_with_a_note() {
    let desk = planned();
    desk.write("orders.csv", "Order,Op,Machine,Hours\nA,10,Mill,4\nB,10,Mill,2\nC,10,Mill,2\nD,10,Saw,2\n");
    desk.write(
        "back.csv",
        "Order,Machine,Start,Actual start,Actual end\nA,Mill,0,0,4:05\nB,Mill,4,4,6\nC,Saw,6,1,3\nD,Saw,8,,\n",
    );
    for line in [format!("replan orders.csv back.csv {MONDAY} --now 7"), format!("check orders.csv back.csv {MONDAY}")]
    {
        let notes = desk.run(&line).err;
        let notes = notes.split_once("made to fit:").unwrap().1;
        assert!(notes.contains("back.csv, row 4") && (notes.contains("row 2") || notes.contains("row 3")), "{notes}");
    }
    assert!(replanned(&desk, &format!("orders.csv back.csv {MONDAY} --now 7")).contains(&"C 10 Saw 1-3".into()));
}

#[test]
fn a_search_does_not_start_from_a_list_whose_progress_it_would_lose() {
    let desk = planned();
    desk.write("back.csv", typed(&desk.read("list.csv"), 1, &[("Status", "done")]));
    desk.refuses(
        1,
        &format!("solve orders.csv {MONDAY} --start-from back.csv"),
        "shopfront replan orders.csv back.csv",
    );
    desk.run(&format!("replan orders.csv back.csv {MONDAY} --now 5 -o later.xlsx"));
    desk.run(&format!("solve later.xlsx {BRIEFLY} --start-from back.csv"));
}

const CROSSING: &str = "Order,Op,Machine,Hours\nA,10,Mill,4\nA,20,Saw,1\nB,10,Saw,2\nB,20,Mill,3\n";

#[test]
fn machine_orders_alone_are_timed_and_scored_and_a_circle_is_named() {
    let desk = Desk::new();
    desk.write("orders.csv", CROSSING);
    desk.write("mine.csv", "Machine,Order\nMill,A\nMill,B\nSaw,B\nSaw,A\n");
    assert_eq!(makespan(&desk, "orders.csv mine.csv -o timed.csv -o timed.json -o timed.xlsx -o timed.html"), "7");
    for timed in ["timed.csv", "timed.json", "timed.xlsx"] {
        assert_eq!(makespan(&desk, &format!("orders.csv {timed}")), "7");
    }
    desk.write("mine.csv", "Machine,Position,Order\nMill,1,A\nMill,2,B\nSaw,2,B\nSaw,1,A\n");
    assert_eq!(makespan(&desk, "orders.csv mine.csv"), "10");
    assert_eq!(makespan(&desk, "orders.csv mine.csv --order row"), "7");

    desk.write("mine.csv", "Machine,Order\nMill,B\nMill,A\nSaw,A\nSaw,B\n");
    let error = desk.ends(1, "check orders.csv mine.csv").err;
    assert!(["circle", "job A", "job B"].iter().all(|word| error.contains(word)), "{error}");
}

#[test]
fn every_fault_is_listed_with_its_row_and_the_hint_mends_them() {
    let desk = Desk::new();
    desk.write("orders.csv", CROSSING);
    desk.write("mine.csv", "Order,Op,Machine,Start\nA,10,Mill,0\nB,20,Mill,3\nB,10,Saw,0\nA,20,Saw,2\n");
    let check = format!("check orders.csv mine.csv {MONDAY}");
    desk.refuses(1, &check, "--all lists this and 1 more fault");
    let run = desk.ends(1, &format!("{check} --all"));
    for expected in ["mine.csv, row 3: job B", "mine.csv, row 5: job A", "2026-03-02 03:00"] {
        assert!(run.out.contains(expected), "{}", run.out);
    }
    assert!(run.err.contains("--order start"), "{}", run.err);
    assert_eq!(makespan(&desk, "orders.csv mine.csv --order start"), "7");
}

#[test]
fn a_list_that_cannot_be_trusted_is_refused_by_its_row() {
    let desk = planned();
    let dated = "Order,Op,Machine,Start,Status,Actual end\nA,10,Mill,2026-03-02 00:00";
    for (list, message) in [
        (format!("{dated},maybe,\n"), r#"row 2, column "Status": "maybe" is not a status"#),
        (format!("{dated},,14:30\n"), r#"row 2, column "Actual end": "14:30" needs its date"#),
        (format!("{dated},,\nA,10,Mill,2026-03-02 05:00,,\n"), "is in back.csv, row 2 too"),
        ("Order,Op,Machine,Start\nZ,10,Mill,0\n".into(), "none of its jobs"),
        ("Colour,Size\nred,4\n".into(), "neither a result nor a dispatch list"),
    ] {
        desk.write("back.csv", list);
        desk.refuses(1, &format!("replan orders.csv back.csv {MONDAY} --now 5"), message);
    }
    desk.refuses(1, "check orders.csv list.csv", "give --origin");
    desk.refuses(2, "check orders.csv plan.json --order row", "is for dispatch lists");
}
